"""NumPy on models whose matrices depend on time, by stepping or by integrating their equations."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache, partial

import numpy as np
from numpy.linalg import inv, solve

from .. import methods
from ..formulas.transforms import step_times
from ..judging import Unsure
from ..sample import Comparisons, Sample
from ..values import Array
from .possible import is_in_the_span, ruled_out

Signal = Callable[[Array], Array]  # a stack of values, for many times
_STAGES = 10


@cache
def _gauss_rule() -> tuple[Array, Array, Array]:
    """Nodes, weights, and a matrix whose row i integrates from -1 to node i, given values at the nodes."""
    legendre = np.polynomial.legendre
    nodes, weights = legendre.leggauss(_STAGES)
    integrals = legendre.legint(inv(legendre.legvander(nodes, _STAGES - 1)), lbnd=-1)
    return nodes, weights, legendre.legval(nodes, integrals).T


def _collocated(A: Signal, drive: Signal, state: Array, ends: list[float], pieces: int) -> Array:
    """By the implicit Runge-Kutta rule of Gauss."""
    nodes, weights, up_to_nodes = _gauss_rule()
    edges = np.concatenate([*(np.linspace(a, b, pieces + 1)[:-1] for a, b in zip(ends, ends[1:])), ends[-1:]])
    halves, size = np.diff(edges) / 2, _STAGES * len(state)
    times = (edges[:-1, None] + halves[:, None] * (nodes + 1)).ravel()
    for half, M, f in zip(halves, np.split(A(times), len(halves)), np.split(drive(times), len(halves))):
        coupling = np.einsum("ij,iab->iajb", up_to_nodes, M).reshape(size, size)
        slopes = solve(np.eye(size) - half * coupling, (M @ state + f).reshape(size, -1))
        state = state + half * np.tensordot(weights, slopes.reshape(_STAGES, *state.shape), 1)
    return state


def _integrated(A: Signal, drive: Signal, start: Array, *ends: float) -> Array:
    """The solution of x' = A(t) x + drive(t), from the first of the ends to the last."""
    fine, coarse = (_collocated(A, drive, start, list(ends), pieces) for pieces in (7, 4))
    return methods.settled(fine, coarse, methods.size(start))


def _nothing(times: Array) -> Array:
    return np.zeros((len(times), 1, 1))


def given(x: Sample, name: str) -> Signal:
    return partial(x.given_on, name, x.question.time)


def given_at(x: Sample, name: str, time: float) -> Array:
    return given(x, name)(np.array([float(time)]))[0]


def _state(x: Sample, start: Array, time: float, drive: Signal) -> Array:
    if x.discrete:
        for k in range(round(time)):
            start = given_at(x, "A", k) @ start + drive(np.array([float(k)]))[0]
        return start
    steps = {step for name in "uB" for step in step_times(x.floats, x.question.givens.get(name))}
    return _integrated(given(x, "A"), drive, start, *sorted(a for a in steps if 0 <= a < time), time)


def response(x: Sample, inputs: Signal) -> Comparisons:
    def motion(time: float) -> tuple[Array, Array]:
        """The state, and the output if there is one."""
        start = x["x0"]
        if x.question.givens.get("u") == "impulse" and not x.discrete:
            start = start + given_at(x, "B", 0).sum(axis=1, keepdims=True)
        state = _state(x, start, time, (lambda t: given(x, "B")(t) @ inputs(t)) if x.has("B") else _nothing)
        passed = given_at(x, "D", time) @ inputs(np.array([time]))[0] if x.has("D") else 0
        return state, given_at(x, "C", time) @ state + passed if x.has("C") else state

    if x.has("samples"):
        counts = np.arange(float(x.question.givens["samples"].integer))
        yield "samples", x.answer("samples"), np.hstack([motion(k)[1] for k in counts])
    for start in {step for name in "uB" for step in step_times(x.floats, x.question.givens.get(name))}:
        for name, value in zip("xy" if x.has("C") else "x", motion(start + x.t)):
            yield name, x.answer_on(name, x.question.time, np.array([start + x.t]))[0], value


def _effects(x: Sample) -> Array:
    """Side by side from the last step back, what each input adds to the final state."""
    found = np.zeros((x.n, 0))
    for k in range(round(float(x["horizon"]))):
        found = np.hstack([given_at(x, "B", k), given_at(x, "A", k) @ found])
    return found


def _gramian(x: Sample, start: float, T: float) -> Array:
    """In continuous time from W' = AW + WA' + BB', with the entries of W in one column."""
    if x.discrete:
        return _effects(x) @ _effects(x).T

    def operator(times: Array) -> Array:
        return np.array([np.kron(A, np.eye(x.n)) + np.kron(np.eye(x.n), A) for A in given(x, "A")(times)])

    def source(times: Array) -> Array:
        B = given(x, "B")(times)
        return (B @ B.swapaxes(1, 2)).reshape(-1, x.n**2, 1)

    return _integrated(operator, source, np.zeros((x.n**2, 1)), start, T).reshape(x.n, x.n)


def _gap(x: Sample, T: float) -> Array:
    return x["target"] - _state(x, x["x0"], T, _nothing)


def _costate(x: Sample, T: float) -> Comparisons:
    first, last = x.answer_on("costate", "t", np.array([0.0, T]))
    yield "costate", last, _integrated(lambda t: -given(x, "A")(t).swapaxes(1, 2), _nothing, first, 0.0, T)


def steer(x: Sample) -> Comparisons:
    """The input reaches the target, with the energy that the Gramian gives as the least."""
    T = float(x["horizon"])

    def inputs(times: Array) -> Array:
        return x.answer("u").T[times.astype(int), :, None] if x.discrete else x.answer_on("u", "t", times)

    def drive(times: Array) -> Array:
        return given(x, "B")(times) @ inputs(times)

    W, gap = _gramian(x, 0.0, T), _gap(x, T)
    yield "u", _state(x, 0 * gap, T, drive), gap
    if x.discrete:
        yield "energy", x.answer("energy"), np.sum(x.answer("u") ** 2)
    else:
        spent = methods.integral(lambda t: np.sum(inputs(t) ** 2, axis=(1, 2)), 0.0, T)
        yield "energy", x.answer("energy"), spent
        yield "x", x.answer_on("x", "t", np.array([T / 3]))[0], _state(x, x["x0"], T / 3, drive)
        yield from _costate(x, T)
    if methods.least_rank(W, 1e3 * methods.size(W)) == x.n:
        yield "energy", x.answer("energy"), gap.T @ solve(W, gap)


def no_steering(x: Sample) -> Comparisons:
    T = float(x["horizon"])
    W = _gramian(x, 0.0, T)
    yield ruled_out(is_in_the_span(W, _gap(x, T), 1e3 * methods.size(W)))
    if "costate" in x.answers:
        yield from _costate(x, T)


def controllability(x: Sample) -> Comparisons:
    """The rank is that of the Gramian."""
    if x.discrete:
        yield "matrix", x.answer("matrix"), _effects(x)
    else:
        blocks, now = partial(x.answer_on, "matrix", "t"), np.array([x.t])
        following = given_at(x, "A", x.t) @ blocks(now)[0] - methods.derivative(blocks, x.t)
        yield "matrix", blocks(now)[0], np.hstack([given_at(x, "B", x.t), following[:, : -x.m]])
    W, rank = _gramian(x, x.t, 1.25 * x.t + 0.5), x.answer("rank")
    found = methods.least_rank(W, 1e3 * methods.size(W))
    yield "rank", rank, found if found > rank or found == x.n else Unsure(found)
    yield "controllable", x.answer("controllable"), found == x.n or Unsure(False)


def kalman_bucy(x: Sample) -> Comparisons:
    """P = Y X^-1, where [X; Y] obeys the linear equation with the Hamiltonian matrix."""

    def noise(name: str, weight: str, time: float) -> Array:
        M = methods.symmetric(given_at(x, name if x.has(name) else weight, time))
        return M if x.has(name) else inv(M)

    def hamiltonian(time: float) -> Array:
        A, C, Bw = (given_at(x, name, time) for name in ("A", "C", "Bw"))
        seen, spread = C.T @ solve(noise("Rv", "Qo", time), C), Bw @ noise("Qw", "Ro", time) @ Bw.T
        return np.block([[-A.T, seen], [spread, A]])

    start, now = np.vstack([np.eye(x.n), methods.symmetric(x["P0"])]), min(x.t, 1.0)
    Z = _integrated(lambda times: np.array([hamiltonian(t) for t in times]), _nothing, start, 0.0, now)
    P = Z[x.n :] @ inv(Z[: x.n])
    yield "P", x.answer_on("P", "t", np.array([now]))[0], P
    L = P @ given_at(x, "C", now).T @ inv(noise("Rv", "Qo", now))
    yield "L", x.answer_on("L", "t", np.array([now]))[0], L
