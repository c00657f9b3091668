"""NumPy on the tasks that rest on a Lyapunov function."""

from __future__ import annotations

import numpy as np
from numpy.linalg import solve

from ...record import CONCLUSION
from .. import methods
from ..sample import Check, Comparisons, Sample
from ..values import Array
from .direct_method import lyapunov_function
from .possible import decays, has_full_row_rank, is_stabilizable, ruled_out
from .shared import change, hidden_modes


def _lyapunov(x: Sample) -> Comparisons:
    P = x.answer("P")
    yield "P", -change(x, x["A"], P), x["Q"]
    yield "positive_definite", x.answer("positive_definite"), methods.is_definite(P)


def _no_lyapunov(x: Sample) -> Comparisons:
    """There is just one solution if the equation, as a linear map of the entries of P, is invertible."""
    A, unit, scale = x["A"], np.eye(x.n), methods.size(x["A"])
    if x.discrete:
        yield ruled_out(has_full_row_rank(np.kron(A, A) - np.kron(unit, unit), 1 + scale**2))
    else:
        yield ruled_out(has_full_row_rank(np.kron(A, unit) + np.kron(unit, A), scale))


def _no_saturation(x: Sample) -> Comparisons:
    A, B, K = x["A"], x["B"], x.gain(x["K"])
    yield ruled_out(decays(x, A - B @ K, methods.size(B) * methods.size(K)))


def _saturation(x: Sample) -> Comparisons:
    A, B, K, P, limits = x["A"], x["B"], x.gain(x["K"]), x.answer("P"), x["u_max"][:, 0]
    yield "P", -change(x, A - B @ K, P), x["Q"]
    yield "level", x.answer("level"), np.min(limits**2 / np.diag(K @ solve(P, K.T)))
    if x.n > 1:
        return

    def shrinkage(states: Array) -> Array:
        """Positive where the saturated loop moves towards the origin."""
        moved = A[0, 0] * states - (B @ np.clip(K * states, -limits[:, None], limits[:, None]))[0]
        return 1 - np.abs(moved) / states if x.discrete else -moved / states

    radius = x.answer("radius")
    inside = np.geomspace(1e-6, 1e6, 60) if radius == np.inf else radius * np.linspace(0.02, 0.98, 49)
    yield "radius", True, bool(np.all(shrinkage(inside) > -methods.CLEAR))
    if radius != np.inf:
        yield "radius", shrinkage(np.array([radius])), 0.0


def _limited_signals(x: Sample) -> tuple[Array, Array]:
    """H and b, such that the entries of H[x; u] are limited by those of b."""
    whole = np.eye(x.n + x.m)
    signals = {"x_max": whole[: x.n], "u_max": whole[x.n :]}
    if x.has("y_max"):
        signals["y_max"] = np.hstack([x["C"], x["D"]])
    given = [name for name in signals if x.has(name)]
    return np.vstack([whole[:0], *(signals[name] for name in given)]), np.array(
        [b for name in given for b in x[name][:, 0]]
    )


def _faster(x: Sample, A: Array) -> Array:
    """A matrix that is stable just when A decays faster than is asked."""
    return A / (1 - x["decay"]) if x.discrete else A + x["decay"] * np.eye(x.n)


def _lmi(x: Sample) -> Comparisons:
    Q, K = x.answer("Q"), x.gain(x.answer("K"))
    faster = _faster(x, x["A"] - x["B"] @ K)
    yield "Y", x.answer("Y"), x.answer("K") @ Q
    yield "Q", True, methods.both(methods.is_definite(Q), methods.is_definite(-change(x, faster.T, Q)))
    yield "K", True, x.is_stable(faster)
    if x.has("x0"):
        yield "Q", max((x["x0"].T @ solve(Q, x["x0"]))[0, 0], 1.0), 1.0
    H, limits = _limited_signals(x)
    seen = H @ np.vstack([np.eye(x.n), -K])
    yield "K", np.maximum(np.diag(seen @ Q @ seen.T), limits**2), limits**2


def _no_lmi(x: Sample) -> Comparisons:
    if "Z" not in x.answers:
        yield ruled_out(is_stabilizable(x, _faster(x, x["A"]), x["B"]))
        yield from hidden_modes(x, "uncontrollable_modes", x["A"], x["B"])
        return
    (H, limits), Z, W, weights = _limited_signals(x), x.answer("Z"), x.answer("W"), x.answer("Lambda")
    step, stay, decay = np.hstack([x["A"], x["B"]]), np.eye(x.n, x.n + x.m), x["decay"]
    if x.discrete:
        growth = step.T @ Z @ step - (1 - decay) ** 2 * stay.T @ Z @ stay
    else:
        growth = step.T @ Z @ stay + stay.T @ Z @ step + 2 * decay * stay.T @ Z @ stay
    least = np.linalg.eigvalsh(growth + H.T @ weights @ H - stay.T @ W @ stay)[0]
    needed, allowed = (x["x0"].T @ W @ x["x0"])[0, 0], limits @ weights @ limits
    for name in ("Z", "W", "Lambda", CONCLUSION):
        yield name, min(least, 0.0), 0.0
        yield name, min(needed, allowed), allowed


CHECKS: dict[tuple[str, str], Check] = {
    ("lyapunov", "solved"): _lyapunov,
    ("lyapunov", "impossible"): _no_lyapunov,
    ("lyapunov-function", "solved"): lyapunov_function,
    ("saturation", "solved"): _saturation,
    ("saturation", "impossible"): _no_saturation,
    ("lmi", "solved"): _lmi,
    ("lmi", "impossible"): _no_lmi,
}
