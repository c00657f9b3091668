"""NumPy on the tasks about observers, references and integral action."""

from __future__ import annotations

import numpy as np
from numpy.linalg import solve

from .. import methods
from ..judging import Unsure
from ..sample import Check, Comparisons, Sample
from ..values import Array
from .possible import ROOM, can_place, can_stabilize, has_full_row_rank, is_in_the_span, ruled_out
from .shared import hidden_modes, placed, plain_riccati, wanted_polynomial


def _is_current(x: Sample) -> bool:
    return x.question.observer_kind == "current"


def _error_matrix(x: Sample, L: Array) -> Array:
    return x["A"] - (x["A"] @ L if _is_current(x) else L) @ x["C"]


def _augmented(x: Sample) -> tuple[Array, Array]:
    plant = np.block([[x["A"], np.zeros((x.n, x.p))], [x["C"], x.dc * np.eye(x.p)]])
    return plant, np.vstack([x["B"], x["D"]])


def _at_rest(x: Sample) -> tuple[Array, float]:
    """The matrix from a constant state and input to the state's change and the output, and its scale."""
    M = np.block([[x["A"] - x.dc * np.eye(x.n), x["B"]], [x["C"], x["D"]]])
    return M, max(methods.size(M), x.dc)


def controller(x: Sample, K: Array, L: Array, Ki: Array | None = None) -> tuple[Array, Array, Array, Array]:
    """The four matrices from y to u, for gains of u = -Kx - Ki xi.

    The observer is written with the innovation e = y - C xhat - Du, which is then solved for with u.
    """
    A, B, C, D = (x[name] for name in "ABCD")
    at_once, into = (L, A @ L) if _is_current(x) else (0 * L, L)
    coupling = np.block([[np.eye(x.m), K @ at_once], [D, np.eye(x.p)]])
    from_y, driven = np.vstack([np.zeros((x.m, x.p)), np.eye(x.p)]), np.hstack([B, into])
    from_state, F, G = np.vstack([-K, -C]), A, np.zeros((x.n, x.p))
    if Ki is not None:
        from_state = np.hstack([from_state, np.vstack([-Ki, np.zeros((x.p, x.p))])])
        F = np.block([[A, np.zeros((x.n, x.p))], [np.zeros((x.p, x.n)), x.dc * np.eye(x.p)]])
        G, driven = np.vstack([G, np.eye(x.p)]), np.vstack([driven, np.zeros((x.p, x.m + x.p))])
    from_state, from_y = solve(coupling, from_state), solve(coupling, from_y)
    return F + driven @ from_state, G + driven @ from_y, from_state[: x.m], from_y[: x.m]


def _given_controller(x: Sample) -> tuple[Array, Array, Array, Array]:
    return controller(x, x.gain(x["K"]), x["L"], x.gain(x["Ki"]) if x.has("Ki") else None)


def _observer(x: Sample) -> Comparisons:
    error = _error_matrix(x, x.answer("L"))
    yield "error_dynamics", x.answer("error_dynamics"), error
    yield "polynomial", x.answer("polynomial"), x.charpoly(error)
    yield from placed(x, "L", error)


def _no_observer(x: Sample) -> Comparisons:
    seen = x["C"] @ x["A"] if _is_current(x) else x["C"]
    yield ruled_out(can_place(x, x["A"].T, seen.T, x.n))
    yield from hidden_modes(x, "unobservable_modes", x["A"].T, seen.T)


def _no_reduced_observer(x: Sample) -> Comparisons:
    A, C = x["A"], x["C"]
    yield ruled_out(can_place(x, A.T, C.T, x.n - int(np.linalg.matrix_rank(C))))
    yield from hidden_modes(x, "unobservable_modes", A.T, C.T)


def _reduced_observer(x: Sample) -> Comparisons:
    F, Gy, Mw, My, T = map(x.answer, ("F", "Gy", "Mw", "My", "T"))
    for name in ("T", "Gy"):
        yield name, F @ T + Gy @ x["C"], T @ x["A"]
    for name in ("Mw", "My"):
        yield name, Mw @ T + My @ x["C"], np.eye(x.n)
    if x.has("B"):
        yield "Gu", x.answer("Gu"), T @ x["B"] - Gy @ x["D"]
    yield from placed(x, "F", F)


def _separation(x: Sample) -> Comparisons:
    """The loop is closed in the states of plant and controller, and not in those of the error."""
    (F, G, H, J), A, B, C, D = _given_controller(x), *(x[name] for name in "ABCD")
    to_u = solve(np.eye(x.m) - J @ D, np.hstack([J @ C, H]))
    whole = np.block([[A, np.zeros((x.n, len(F)))], [G @ C, F]]) + np.vstack([B, G @ D]) @ to_u
    yield "polynomial", x.answer("polynomial"), x.charpoly(whole)
    yield "closed_loop", x.charpoly(x.answer("closed_loop")), x.charpoly(whole)
    yield "stable", x.answer("stable"), x.is_stable(whole)
    if "controller" in x.answers:
        yield "controller", x.answer("controller"), methods.transfer(F, G, H, J, x.s)


def _tracking(x: Sample) -> Comparisons:
    Nx, Nu = x.answer("Nx"), x.answer("Nu")
    rest = np.vstack([x["A"] @ Nx - x.dc * Nx + x["B"] @ Nu, x["C"] @ Nx + x["D"] @ Nu])
    for name in ("Nx", "Nu"):
        yield name, rest, np.vstack([np.zeros((x.n, x.p)), np.eye(x.p)])
    yield "N", x.answer("N"), Nu + x.gain(x["K"]) @ Nx


def _no_tracking(x: Sample) -> Comparisons:
    M, scale = _at_rest(x)
    yield ruled_out(is_in_the_span(M, np.eye(x.n + x.p)[:, x.n :], scale))


def _integral_action(x: Sample) -> Comparisons:
    (plant, inputs), gain = _augmented(x), x.gain(np.hstack([x.answer("K"), x.answer("Ki")]))
    yield "polynomial", x.answer("polynomial"), x.charpoly(plant - inputs @ gain)
    if x.has("Q"):
        equation = plain_riccati(x, plant, inputs, x["Q"], x["R"])
        yield from equation.solved_by("P", x.answer("P"))
        for name in ("K", "Ki"):
            yield name, gain, equation.gain(x.answer("P"))
        return
    for name in ("K", "Ki"):
        yield from placed(x, name, plant - inputs @ gain)


def _no_integral_action(x: Sample) -> Comparisons:
    plant, inputs = _augmented(x)
    if x.has("Q"):
        designable = can_stabilize(x, plain_riccati(x, plant, inputs, x["Q"], x["R"]))
    else:
        designable = can_place(x, plant, inputs, len(plant))
    yield ruled_out(methods.both(has_full_row_rank(*_at_rest(x)), designable))
    if "uncontrollable_modes" in x.answers:
        yield from hidden_modes(x, "uncontrollable_modes", plant, inputs)


def _zero_assignment(x: Sample) -> Comparisons:
    (F, G, H, J), M, N = _given_controller(x), x.answer("M"), x.answer("N")
    yield from placed(x, "M", F - M @ solve(N, H))
    A, B, C, D = (x[name] for name in "ABCD")
    rest, none = x.dc * np.eye(x.n), np.zeros((x.n, x.n))
    loop = np.block([[rest - A, none, -B], [-G @ C, rest - F, -G @ D], [-J @ C, -H, np.eye(x.m) - J @ D]])
    state, _, u = np.split(solve(loop, np.vstack([np.zeros((x.n, x.p)), M, N])), [x.n, 2 * x.n])
    yield "N", C @ state + D @ u, np.eye(x.p)


def _anti_windup(x: Sample) -> Comparisons:
    F, _, H, _ = _given_controller(x)
    yield "F", x.answer("F"), F
    yield from placed(x, "M", F - x.answer("M") @ H)


def _no_zero_assignment(x: Sample) -> Comparisons:
    """A zero at DC, of the plant or among the wanted ones, leaves no gain there."""
    (F, _, H, _), wanted = _given_controller(x), wanted_polynomial(x)
    has_gain = abs(np.polyval(wanted, x.dc)) > ROOM * methods.size(wanted) and x.m == x.p
    at_dc = has_full_row_rank(*_at_rest(x)) if has_gain else Unsure(False)
    yield ruled_out(methods.both(can_place(x, F.T, H.T, x.n), at_dc))
    if "unobservable_modes" in x.answers:
        yield from hidden_modes(x, "unobservable_modes", F.T, H.T)


def _no_anti_windup(x: Sample) -> Comparisons:
    F, _, H, _ = _given_controller(x)
    yield ruled_out(can_place(x, F.T, H.T, len(F)))
    yield from hidden_modes(x, "unobservable_modes", F.T, H.T)


CHECKS: dict[tuple[str, str], Check] = {
    ("observer", "solved"): _observer,
    ("observer", "impossible"): _no_observer,
    ("reduced-observer", "solved"): _reduced_observer,
    ("reduced-observer", "impossible"): _no_reduced_observer,
    ("separation", "solved"): _separation,
    ("tracking", "solved"): _tracking,
    ("tracking", "impossible"): _no_tracking,
    ("integral-action", "solved"): _integral_action,
    ("integral-action", "impossible"): _no_integral_action,
    ("zero-assignment", "solved"): _zero_assignment,
    ("zero-assignment", "impossible"): _no_zero_assignment,
    ("anti-windup", "solved"): _anti_windup,
    ("anti-windup", "impossible"): _no_anti_windup,
}
