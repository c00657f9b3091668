"""NumPy on the tasks that make one form of a model from another."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.linalg import det, inv, solve

from ...._algebra.rates import rate, rates
from ...values import matrix, symbols_in
from .. import methods
from ..judging import Unsure
from ..sample import Check, Comparisons, Sample, real_if_close
from ..values import Array
from . import sampling
from .equations import Motion, jacobian, value_at
from .loops import poles
from .possible import is_proper, ruled_out

_STARTS = 12  # of Newton's method


def _linearize(x: Sample) -> Comparisons:
    motion = Motion(x)
    place = motion.at_rest(x.answer("x_eq")[:, 0], x.answer("u_eq")[:, 0] if motion.inputs else [])
    for name in x.answers.keys() & {"x_eq", "u_eq"}:
        yield name, value_at(x, motion.F, place), 0.0
    variables = [*motion.states, *motion.inputs]
    seen = np.eye(x.n, len(variables))
    if x.has("outputs"):
        seen = jacobian(x, x.question.givens["outputs"], place, variables)
    for name, slope in zip("ABCD", (*motion.slopes(place), seen[:, : x.n], seen[:, x.n :])):
        if name in x.answers:
            yield name, x.answer(name) + 1e-3, slope + 1e-3  # differences leave a trace where the slope is 0


def _fixed(x: Sample) -> dict[str, Any]:
    at = x.question.givens.get("at")
    return {min(name.symbols): x.floats.precisely(value) for name, value in at.entries} if at else {}


def _no_equilibrium(x: Sample) -> Comparisons:
    """Floats are sure only of a simple solution, with a free variable for each equation."""
    motion = Motion(x)
    variables = [*motion.states, *motion.inputs]
    fixed = _fixed(x) if x.has("at") or x.has("near") else dict.fromkeys(variables, 0.0)
    later = [name for name in motion.states if name in map(rate, motion.states)]
    free = [name for name in variables if name not in fixed and name not in later]
    if any(name in fixed and (x.discrete or fixed[name] != 0) for name in later) and x.has("at"):
        if not x.discrete:
            yield ruled_out(False)
    elif free:
        is_found = bool(len(_rest_points(x, free, {k: v for k, v in fixed.items() if k not in later})))
        yield ruled_out(True if is_found and len(free) >= len(motion.tops) else Unsure(is_found))
    else:
        state, held = ([fixed.get(name, 0.0) for name in group] for group in (motion.states, motion.inputs))
        misfit = value_at(x, motion.F, motion.at_rest(state, held))
        yield ruled_out(Unsure(methods.size(misfit) < 1e-11))


def _equilibria(x: Sample) -> Comparisons:
    motion, fixed = Motion(x), _fixed(x)
    held = [real_if_close(fixed.get(name, 0.0)) for name in motion.inputs]
    for i, (state, word) in enumerate(zip(x.answer("equilibria"), x.answer("verdicts"))):
        place = motion.at_rest(state, held)
        yield "equilibria", value_at(x, motion.F, place), 0.0
        A = motion.slopes(place)[0]
        growth = methods.growth(np.linalg.eigvals(A), x.discrete).max()
        is_clear = abs(growth) > 1e-3 * max(methods.size(A), 1e-3)
        found = "unstable" if growth > 0 else "stable"
        yield "verdicts", word, found if is_clear else Unsure("inconclusive" if abs(growth) < 1e-5 else found)
        if "kinds" in x.answers:
            yield "kinds", x.answer("kinds")[i], _kind(A, x.discrete)
    positions = [name for name in motion.states if name not in map(rate, motion.states)]
    if free := [name for name in positions if name not in fixed]:
        listed = x.answer("equilibria").reshape(-1, len(motion.states))
        listed = listed[:, [motion.states.index(name) for name in free]]
        reached = _rest_points(x, free, dict.fromkeys(motion.inputs, 0.0) | fixed)
        yield "equilibria", True, all(_is_among(point, listed) for point in reached)


def _kind(A: Array, discrete: bool) -> str | Unsure:
    roots, scale = np.linalg.eigvals(A), max(methods.size(A), 1e-3)
    growth, turning = methods.growth(roots, discrete), abs(roots[0].imag) > 1e-3 * scale
    if np.abs(growth).min() < 1e-5 * scale:
        return Unsure("centre" if turning else "degenerate")
    kind = "focus" if turning else "node"
    if growth[0] * growth[1] < 0:
        kind = "saddle"
    is_clear = min(np.abs(growth).min(), abs(roots[0] - roots[1]) / 10) > 1e-3 * scale
    return kind if is_clear else Unsure(kind)


def _is_among(point: Array, listed: Array) -> bool:
    """Up to whole turns, since an angle is listed only once."""
    gaps = np.abs(np.exp(1j * (listed - point)) - 1)
    return bool(np.any(np.all(gaps < 1e-4 * (1 + np.abs(point)), axis=1)))


def _rest_points(x: Sample, free: list[str], fixed: dict[str, Any]) -> Array:
    """The simple equilibria at which Newton's method settles from a few starts, as rows."""
    motion = Motion(x)

    def misfits(points: Array) -> Array:
        place = {name: np.full(len(points), value) for name, value in fixed.items()}
        place |= dict(zip(free, points.T))
        for name in list(place):
            while name in motion.states:
                place[rate(name)] = place[name] if x.discrete else np.zeros(len(points))
                name = rate(name)
        return np.nan_to_num(x.floats.on_grid(matrix(motion.F), place)[:, :, 0], nan=1.0)

    points = 2 * np.random.default_rng(0).standard_normal((_STARTS, len(free)))
    for _ in range(20):
        here = misfits(points)
        slopes = np.stack(
            [(misfits(points + h) - here).real / 1e-7 for h in 1e-7 * np.eye(len(free))], axis=2
        )
        steps = (np.linalg.pinv(slopes) @ here.real[..., None])[..., 0]
        points = np.clip(points - steps, -100, 100)
    is_simple = np.linalg.svd(slopes, compute_uv=False)[:, -1] > 1e-3
    has_settled = np.abs(np.hstack([here, steps])).max(axis=1) < 1e-11
    return points[is_simple & has_settled]


def _trackable_states(x: Sample) -> Comparisons:
    """One shift of a state can show that the equations depend on it, but not that they never do."""
    motion = Motion(x)
    variables = [*motion.states, *motion.inputs]
    here = {name: abs(x.symbol(name)) for name in variables}
    claimed, found = [round(i) for i in x.answer("indices")], []
    drift, shift, is_refuted = motion.rates(motion.solved(here)), 0.37, False
    scale = 1 + methods.size(drift)
    for i, name in enumerate(motion.states):
        there = here | {name: here[name] + shift}
        gaps = [motion.rates(motion.solved(there)) - drift]
        if x.discrete:
            gaps[0][i] -= shift
        if x.has("outputs"):
            slopes = [jacobian(x, x.question.givens["outputs"], place, variables) for place in (here, there)]
            gaps.append(slopes[1] - slopes[0])
            scale = max(scale, methods.size(slopes[0]))
        gap = max(map(methods.size, gaps))
        if gap < 1e-7:
            found.append(i + 1)
        elif gap > 1e-3 * scale and i + 1 in claimed:
            is_refuted = True
    yield "indices", str(claimed), str(found) if is_refuted else Unsure(str(found))


def _transfer_function(x: Sample) -> Comparisons:
    points = x.s * np.array([1.0, 0.3 + 0.8j])
    G, found, zeros = x.plant(points), x.answer("poles"), x.answer("zeros")
    yield "G", x.answer("G"), G[0]
    if x.m == x.p and methods.least_rank(G[0], 1e3 * methods.size(G[0])) == x.m:
        shapes = np.array([np.prod(s - zeros) / np.prod(s - found) for s in points])
        for name in ("poles", "zeros"):
            yield name, shapes[0] / shapes[1], det(G[0]) / det(G[1])
    else:
        yield from _roots_of_a_matrix(x, found, zeros)
    yield "dc_gain", x.answer("dc_gain"), methods.limit(x.plant, x.dc, x.answer("dc_gain"), None)


def _roots_of_a_matrix(x: Sample, found: Array, zeros: Array) -> Comparisons:
    """Where there is no determinant: poles are among the modes, and at a zero the rank drops."""
    modes = poles(x)
    for pole in found:
        yield "poles", True, Unsure(np.min(np.abs(modes - pole)) < 1e-4 * (1 + abs(pole)))
    usual = x.plant(np.array([x.s]))[0]
    rank = methods.least_rank(usual, methods.size(usual))
    for zero in zeros:
        yield (
            "zeros",
            True,
            Unsure(methods.least_rank(x.plant(np.array([zero]))[0], methods.size(usual)) < rank),
        )
    if not len(zeros):
        near_poles = np.concatenate([modes, [0.0]]) + 1e-3
        yield "zeros", True, Unsure(all(np.linalg.matrix_rank(G) == rank for G in x.plant(near_poles)))


def _of_linear_equations(x: Sample, s: float) -> Array:
    """G, from what the equations and the outputs make of exponential signals."""
    givens, inputs = x.question.givens, x.names("inputs")
    positions = [name for name in x.names("states") if name not in map(rate, x.names("states"))]
    held = frozenset().union(*(symbols_in(givens.get(name)) for name in ("ode", "outputs")))
    chains = {name: list(rates(name, len(givens["states"]) + 8)) for name in (*positions, *inputs)}
    rest = {name: 0.0 for chain in chains.values() for name in chain if name in held}

    def acting(function: Any, names: Any) -> Array:
        places = [rest | {rate: s**k for k, rate in enumerate(chains[name])} for name in names]
        return np.array([value_at(x, function, place) for place in places]).T

    moved = -solve(acting(givens["ode"], positions), acting(givens["ode"], inputs))
    if not x.has("outputs"):
        return moved
    return acting(givens["outputs"], positions) @ moved + acting(givens["outputs"], inputs)


def _same_transfer_function(x: Sample) -> Comparisons:
    G = _of_linear_equations(x, x.s) if x.has("ode") else x.plant(np.array([x.s]))[0]
    A, B, C, D = map(x.answer, "ABCD")
    for name in "ABCD":
        yield name, methods.transfer(A, B, C, D, x.s), G


def _improper(x: Sample) -> Comparisons:
    if x.has("ode"):
        near, far = (np.abs(_of_linear_equations(x, s)) for s in (1e5, 1e6))
        yield ruled_out(Unsure(bool(np.all(far <= 3 * near))))
    else:
        yield ruled_out(not x.has("G") or is_proper(x, "G"))


def _minimal(x: Sample) -> Comparisons:
    yield from _same_transfer_function(x)
    degree, found = x.answer("degree"), 0
    if x.n:
        A, B, C = (x[name] / (np.linalg.norm(x[name], 2) or 1.0) for name in "ABC")
        found = methods.least_rank(methods.krylov(A.T, C.T).T @ methods.krylov(A, B), 1.0)
    yield "degree", degree, found if found > degree else Unsure(found)
    yield "is_minimal", x.answer("is_minimal"), True if found == x.n else Unsure(False)


def _transform(x: Sample) -> Comparisons:
    V = x["T"] if x.option("coordinates") == "x = Tz" else inv(x["T"])
    yield "A", V @ x.answer("A"), x["A"] @ V
    if x.has("B"):
        yield "B", V @ x.answer("B"), x["B"]
    if x.has("C"):
        yield "C", x.answer("C"), x["C"] @ V
    if x.has("D"):
        yield "D", x.answer("D"), x["D"]


CHECKS: dict[tuple[str, str], Check] = {
    ("linearize", "solved"): _linearize,
    ("linearize", "impossible"): _no_equilibrium,
    ("equilibria", "solved"): _equilibria,
    ("transfer-function", "solved"): _transfer_function,
    ("realize", "solved"): _same_transfer_function,
    ("realize", "impossible"): _improper,
    ("minimal", "solved"): _minimal,
    ("transform", "solved"): _transform,
    ("discretize", "solved"): sampling.discretize,
    ("discretize", "impossible"): sampling.no_discrete_model,
    ("trackable-states", "solved"): _trackable_states,
}
