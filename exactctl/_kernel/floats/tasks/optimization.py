"""NumPy on the tasks that minimize a cost."""

from __future__ import annotations

import numpy as np

from ...._algebra.costs import degree_in
from ...record import CONCLUSION
from .. import methods
from ..judging import Unsure
from ..sample import Check, Comparisons, Sample, real_if_close
from ..values import Array
from .equations import Motion, Place, jacobian, value_at
from .possible import ROOM, Possible, ruled_out
from .quadratic_value import found_value

_PROBES = 200


def _values(x: Sample, given: str, points: Array) -> Array:
    """A row for each point."""
    moved = dict(zip(x.names("variables"), points.T))
    return real_if_close(x.floats.on_grid(x.question.givens[given], moved))[:, :, 0]


def _feasible_near(x: Sample, points: Array) -> Array:
    """Those points that Newton's method takes onto the constraints."""
    if not x.has("constraints"):
        return points
    for _ in range(12):
        misfits = _values(x, "constraints", points)
        steps = 1e-7 * np.eye(points.shape[1])
        slopes = np.stack([(_values(x, "constraints", points + h) - misfits) / 1e-7 for h in steps], axis=2)
        points = points - (np.linalg.pinv(np.nan_to_num(slopes)) @ misfits[..., None])[..., 0]
    return points[np.abs(_values(x, "constraints", points)).max(axis=1) < 1e-13]


def _minimize(x: Sample) -> Comparisons:
    best, least = np.ravel(x.answer("minimizer")), x.answer("minimum")
    yield "minimum", least, _values(x, "cost", best[None])
    if x.has("constraints"):
        yield "minimizer", _values(x, "constraints", best[None]), 0.0
    spreads = np.geomspace(1e-2, 30, _PROBES)[:, None] * (1 + methods.size(best))
    probes = _feasible_near(
        x, best + spreads * np.random.default_rng(0).standard_normal((_PROBES, len(best)))
    )
    lowest = np.min(_values(x, "cost", probes), initial=np.inf) if len(probes) else np.inf
    yield "minimizer", True, bool(lowest > least - 1e-4 * (1 + abs(least)))


def _curves_upwards(x: Sample) -> Possible:
    """Of a quadratic cost, along linear constraints that are independent. Differences are exact for both."""
    unit = np.eye(len(x.names("variables")))
    origin = np.zeros((1, len(unit)))
    corners = _values(x, "cost", (unit[:, None] + unit).reshape(-1, len(unit))).reshape(unit.shape)
    edges, centre = _values(x, "cost", unit), _values(x, "cost", origin)
    H, free = corners - edges - edges.T + centre, unit
    if x.has("constraints"):
        moved = _values(x, "constraints", unit)
        slopes = (moved - _values(x, "constraints", origin)).T
        if methods.least_rank(slopes, 1e3 * methods.size(moved)) < len(slopes):
            return Unsure(False)
        free = np.linalg.svd(slopes)[2][len(slopes) :]
    least = np.linalg.eigvalsh(free @ H @ free.T).min(initial=np.inf)
    return True if least > ROOM * max(map(methods.size, (corners, edges, centre))) else Unsure(False)


def _no_minimum(x: Sample) -> Comparisons:
    givens, variables = x.question.givens, x.names("variables")
    is_flat = all(degree_in(g, variables) <= 1 for g in givens.get("constraints", ()))
    if is_flat and degree_in(givens["cost"][0, 0], variables) <= 2:
        yield ruled_out(_curves_upwards(x))
    if "ray" not in x.answers:
        return
    points = x.answer_on("ray", "t", np.array([1e2, 1e3, 1e4])).reshape(3, -1)
    costs = _values(x, "cost", points)[:, 0]
    falls = bool(costs[2] < min(costs[0], costs[1], 0))
    for name in ("ray", CONCLUSION):
        yield name, True, False if _ends_high(x) else Unsure(falls)


def _ends_high(x: Sample) -> bool:
    """Whether the cost is positive very far along the ray, by more than its terms can lose in rounding."""
    far = x.answer_on("ray", "t", np.array([1e25])).reshape(-1, 1)
    cost, bound = x.floats.moving(dict(zip(x.names("variables"), far)))(x.question.givens["cost"])
    return bool(np.all(cost.real > 1e-3 * bound) and bound > 1e20)


def _hjb(x: Sample) -> Comparisons:
    motion, givens, time = Motion(x), x.question.givens, x.question.time
    here = {name: x.symbol(name) for name in (*motion.states, time)}
    if not x.has("value"):
        givens = givens | {"value": x.answers["V"]}
        yield from found_value(x, motion)

    def terms(u: Array) -> Array:
        """Those whose sum is the residual."""
        place: Place = motion.solved(here | dict(zip(motion.inputs, u)))
        cost, rates = value_at(x, givens["cost"], place)[0], motion.rates(place)
        if x.discrete:
            following = dict(zip(motion.states, rates)) | {time: here[time] + 1}
            later, now = (value_at(x, givens["value"], at)[0] for at in (following, here))
            return np.array([cost, later, -now])
        slopes = jacobian(x, givens["value"], here, [*motion.states, time])[0]
        return np.array([cost, *(slopes * [*rates, 1])])

    u = x.answer("u")[:, 0]
    least = terms(u).sum()
    steps = (1 + methods.size(u)) * np.eye(len(u))
    nearby = np.array([[terms(u + step), terms(u - step)] for step in steps])
    scale = methods.size(np.abs(nearby).sum(axis=2))
    # The terms may cancel, so each side is compared at their size.
    yield "residual", x.answer("residual") + 2 * scale, least + 2 * scale
    yield "u", nearby[:, 0].sum(axis=1) + 2 * scale, nearby[:, 1].sum(axis=1) + 2 * scale
    gaps = [least]
    if x["horizon"] != np.inf:
        final = value_at(x, givens["terminal"], here)[0] if x.has("terminal") else 0.0
        gaps.append(value_at(x, givens["value"], here | {time: x["horizon"]})[0] - final)
    yield "solves", x.answer("solves"), False if methods.size(gaps) > 1e-5 * scale else Unsure(True)


CHECKS: dict[tuple[str, str], Check] = {
    ("minimize", "solved"): _minimize,
    ("minimize", "impossible"): _no_minimum,
    ("hjb", "solved"): _hjb,
}
