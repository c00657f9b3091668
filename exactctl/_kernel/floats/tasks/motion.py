"""NumPy on the tasks about how the state moves."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import numpy as np
from numpy.linalg import matrix_power, solve

from ...posed import varying
from .. import methods
from ..formulas.transforms import step_times
from ..judging import Unsure
from ..sample import Check, Comparisons, Sample
from ..values import Array
from . import varying as in_time
from .possible import is_in_the_span, ruled_out, seems


def _eigen(x: Sample) -> Comparisons:
    A, T, J = x["A"], x.answer("T"), x.answer("J")
    yield "eigenvalues", x.from_roots(x.answer("eigenvalues")), x.charpoly(A)
    yield "T", T @ J, A @ T
    yield "J", J, solve(T, A @ T)
    yield "diagonalizable", x.answer("diagonalizable"), _is_diagonalizable(A)


def _is_diagonalizable(A: Array) -> bool | Unsure:
    """It is beyond doubt where the eigenvalues lie further apart than rounding can move them."""
    roots, vectors = np.linalg.eig(A)
    independence = methods.distance_from_rank_loss(vectors)
    gap = np.min(np.abs(roots[:, None] - roots)[np.triu_indices(len(A), 1)], initial=np.inf)
    if gap * independence > 1e-6 * methods.size(A):
        return True
    return Unsure(independence > 1e-5)


def _power(x: Sample) -> Comparisons:
    yield "Phi", x.answer("Phi"), x.flow(x["A"], x.t)


def _transition(x: Sample) -> Comparisons:
    time, tau = x.question.time, x.symbol("tau")
    if x.discrete:
        Phi = np.eye(x.n)
        for A in x.given_on("A", time, np.arange(tau, x.t)):
            Phi = A @ Phi
        yield "Phi", x.answer("Phi"), Phi
        return
    transition, soon = partial(x.answer_on, "Phi", time), np.array([tau * 1.01])
    yield "Phi", transition(np.array([tau])), np.eye(x.n)
    yield "Phi", methods.derivative(transition, soon[0]), x.given_on("A", time, soon) @ transition(soon)


def _inputs(x: Sample, times: Array) -> Array:
    """A stack of columns. A continuous impulse is over once t > 0."""
    u = x.question.givens.get("u", "zero")
    if isinstance(u, str):
        pulse = np.where(times == 0, x.dc, 0.0)
        shape = {"zero": 0 * times, "step": 0 * times + 1, "ramp": times, "impulse": pulse}[u]
        return shape[:, None, None] * np.ones((x.m, 1))
    found = x.given_on("u", x.question.time, times)
    columns = np.minimum(times, u.cols - 1).astype(int)  # of a list of samples
    return found[np.arange(len(times)), :, columns][..., None]


def _state(x: Sample, x0: Array, time: float, inputs: Callable[[Array], Array]) -> Array:
    """By stepping, or by the convolution integral."""
    A = x["A"]
    if not x.has("B"):
        return x.flow(A, time) @ x0
    B = x["B"]
    if x.discrete:
        for u in inputs(np.arange(time)) if time else ():
            x0 = A @ x0 + B @ u
        return x0
    if x.question.givens.get("u") == "impulse":
        x0 = x0 + B.sum(axis=1, keepdims=True)
    forced = methods.integral(lambda times: methods.flows(A, time - times) @ B @ inputs(times), 0.0, time)
    return x.flow(A, time) @ x0 + forced


def _output(x: Sample, state: Array, time: float) -> Array:
    return x["C"] @ state + (x["D"] @ _inputs(x, np.array([time]))[0] if x.has("B") else 0)


def _delayed_response(x: Sample) -> Comparisons:
    """A while after each step of the input has arrived."""
    A, B, delay = x["A"], x["B"], float(x["delay"]) if x.has("delay") else 0.0
    starts = step_times(x.floats, x.question.givens["u"])
    for since in (start + x.t for start in starts):
        ends = [*(start for start in starts if start < since), since]

        def effect(times: Array, since: float = since) -> Array:
            return methods.flows(A, since - times) @ B @ _inputs(x, times)

        state = x.flow(A, since + delay) @ x["x0"] + methods.integral(effect, *ends)
        if x.question.givens["u"] == "impulse":
            state = state + x.flow(A, since) @ B.sum(axis=1, keepdims=True)
        now = np.array([since + delay])
        yield "x", x.answer_on("x", "t", now)[0], state
        if x.has("C"):
            yield "y", x.answer_on("y", "t", now)[0], _output(x, state, since)


def _response(x: Sample) -> Comparisons:
    if varying(x.question):
        yield from in_time.response(x, partial(_inputs, x))
        return
    if x.has("samples"):
        counts = np.arange(float(x.question.givens["samples"].integer))
        states = [_state(x, x["x0"], i, partial(_inputs, x)) for i in counts]
        seen = [_output(x, state, i) for state, i in zip(states, counts)] if x.has("C") else states
        yield "samples", x.answer("samples"), np.hstack(seen)
    if x.has("delay") or len(step_times(x.floats, x.question.givens.get("u"))) > 1:
        yield from _delayed_response(x)
        return
    state = _state(x, x["x0"], x.t, partial(_inputs, x))
    yield "x", x.answer("x"), state
    if x.has("C"):
        yield "y", x.answer("y"), _output(x, state, x.t)


def _steer(x: Sample) -> Comparisons:
    """The input reaches the target, with the energy that the Gramian gives as the least."""
    if varying(x.question):
        yield from in_time.steer(x)
        return
    A, B, T = x["A"], x["B"], float(x["horizon"])
    if x.discrete:
        u = x.answer("u")
        yield "u", _state(x, x["x0"], T, lambda _: u.T[..., None]), x["target"]
        yield "energy", x.answer("energy"), np.sum(u**2)
        effects = np.hstack([matrix_power(A, i) @ B for i in range(round(T))])
        W = effects @ effects.T
    else:
        inputs = partial(x.answer_on, "u", "t")
        yield "u", _state(x, x["x0"], T, inputs), x["target"]
        yield (
            "energy",
            x.answer("energy"),
            methods.integral(lambda t: np.sum(inputs(t) ** 2, axis=(1, 2)), 0.0, T),
        )
        W = methods.integral(lambda t: (M := methods.flows(A, t) @ B) @ M.swapaxes(1, 2), 0.0, T)
    gap = x["target"] - x.flow(A, T) @ x["x0"]
    if methods.least_rank(W, 1e3 * methods.size(W)) == x.n:
        yield "energy", x.answer("energy"), gap.T @ solve(W, gap)


def _no_steering(x: Sample) -> Comparisons:
    if varying(x.question):
        yield from in_time.no_steering(x)
        return
    A, B, T = x["A"], x["B"], float(x["horizon"])
    reach = methods.krylov(A / (np.linalg.norm(A, 2) or 1.0), B)
    if x.discrete:
        reach = reach[:, : round(T) * x.m]
    yield ruled_out(is_in_the_span(reach, x["target"] - x.flow(A, T) @ x["x0"], methods.size(B)))


def _measured(x: Sample, moments: Array) -> tuple[Array, Array]:
    """Times and the outputs at them: those of a list of samples, or else of these moments."""
    y, time = x.question.givens["y"], x.question.time
    if x.discrete and (y.cols > 1 or time not in y.symbols):
        return np.arange(float(y.cols)), x["y"].T[..., None]
    return moments, x.given_on("y", time, moments)


def _no_reconstruction(x: Sample) -> Comparisons:
    """One state must fit. Floats are sure of that only where there is no measurement to spare."""
    times, seen = _measured(x, np.arange(2.0 * x.n + 2) / (1 if x.discrete else x.n + 1))
    flows = [x.flow(x["A"], t) for t in times]
    effects = np.vstack([x["C"] @ Phi for Phi in flows])
    scale = methods.size(x["C"]) * methods.size(flows)
    if methods.least_rank(effects, scale) < x.n:
        yield ruled_out(Unsure(False))
        return
    at_rest = np.zeros((x.n, 1))
    forced = np.array([_output(x, _state(x, at_rest, t, partial(_inputs, x)), t) for t in times])
    fits = is_in_the_span(effects, (seen - forced).reshape(-1, 1), scale)
    yield ruled_out(fits if x.discrete else seems(fits))


def _reconstruct(x: Sample) -> Comparisons:
    times, seen = _measured(x, np.arange(float(x.n)) if x.discrete else x.t * np.array([0.3, 1.0]))
    states = [_state(x, x.answer("x0"), t, partial(_inputs, x)) for t in times]
    yield "x0", np.array([_output(x, state, t) for state, t in zip(states, times)]), seen


CHECKS: dict[tuple[str, str], Check] = {
    ("eigen", "solved"): _eigen,
    ("power", "solved"): _power,
    ("transition", "solved"): _transition,
    ("response", "solved"): _response,
    ("steer", "solved"): _steer,
    ("steer", "impossible"): _no_steering,
    ("reconstruct", "solved"): _reconstruct,
    ("reconstruct", "impossible"): _no_reconstruction,
}
