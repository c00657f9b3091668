"""NumPy's checks of balancing, of directions and of pairings."""

from __future__ import annotations

import itertools

import numpy as np

from ...record import CONCLUSION
from .. import methods
from ..judging import TOLERANCE, CannotTell, Unsure
from ..sample import Check, Comparisons, Sample
from ..values import Array
from .matrices import frequency_point, has_pole, response

_CIRCLE = np.exp(2j * np.pi * (np.arange(32) + 0.3) / 32)
_HIGHEST_ORDER = 12  # of a pole that a circle of so many points can show


def _gramian(x: Sample, A: Array, B: Array) -> Array:
    unit = np.eye(len(A))
    acting = np.kron(A, A) - np.kron(unit, unit) if x.discrete else np.kron(A, unit) + np.kron(unit, A)
    return np.linalg.solve(acting, -(B @ B.T).ravel()).reshape(A.shape)


def _balance(x: Sample) -> Comparisons:
    """By the square-root method: the singular values of the product of the Gramians' Cholesky factors."""
    A, B, C = x["A"], x["B"], x["C"]
    W_c, W_o = _gramian(x, A, B), _gramian(x, A.T, C.T)
    values = np.linalg.svd(np.linalg.cholesky(W_o).T @ np.linalg.cholesky(W_c), compute_uv=False)
    yield "hankel_values", x.answer("hankel_values"), values
    r = round(float(np.squeeze(x["order"]))) if x.has("order") else x.n
    yield "bound", x.answer("bound"), 2 * values[r:].sum()
    yield "D", x.answer("D"), x["D"]
    back = x.answer("T") if x.option("coordinates") == "x = Tz" else np.linalg.inv(x.answer("T"))
    into = np.linalg.inv(back)
    yield "T", into @ W_c @ into.T, np.diag(values)
    yield "T", back.T @ W_o @ back, np.diag(values)
    yield "A", x.answer("A"), (into @ A @ back)[:r, :r]
    yield "B", x.answer("B"), (into @ B)[:r]
    yield "C", x.answer("C"), (C @ back)[:, :r]


def _not_balanced(x: Sample) -> Comparisons:
    A = x["A"]
    is_minimal = all(methods.reachable(F, G)[1] == x.n for F, G in ((A, x["B"]), (A.T, x["C"].T)))
    yield CONCLUSION, False, methods.both(x.is_stable(A), is_minimal or Unsure(False))


def _leading_term(around: Array) -> tuple[int, Array]:
    """From a function's values on a circle: the order of its pole at the centre, and that term."""
    for order in range(_HIGHEST_ORDER, 0, -1):
        term = np.mean(around * _CIRCLE[:, None, None] ** order, axis=0)
        if methods.size(term) > TOLERANCE * methods.size(around):
            return order, term
    return 0, np.mean(around, axis=0)


def _in_range(name: str, vector: Array, R: Array) -> Comparisons:
    unit = vector / np.linalg.norm(vector)
    yield name, unit, R @ np.linalg.pinv(R, methods.CLEAR) @ unit


def _all_roots(x: Sample, roots: Array) -> Comparisons:
    """log |det G| is a constant plus multiples of log |s - root|, unless a root is missing."""
    reach = 1 + methods.size(roots)
    points = np.concatenate([reach * size * _CIRCLE for size in (0.137, 0.61, 1.7)])
    heights = np.log(np.abs(np.linalg.det(response(x, points))))
    terms = np.column_stack([np.ones(len(points)), np.log(np.abs(points[:, None] - roots))])
    fitted = terms @ np.linalg.lstsq(terms, heights, rcond=None)[0]
    for name in ("zeros", "poles"):
        yield name, np.exp(fitted - heights), np.ones(len(points))


def _directions(x: Sample) -> Comparisons:
    """By Laurent series round each root. A zero is a pole of the inverse."""
    found = {
        kind: np.ravel(x.answer(kind)) if x.answers[kind] else np.zeros(0) for kind in ("zeros", "poles")
    }
    roots = np.concatenate(list(found.values()))
    yield from _all_roots(x, roots)
    for kind, prefix in (("zeros", ""), ("poles", "pole_")):
        inputs, outputs = f"{prefix}input_directions", f"{prefix}output_directions"
        if not x.answers[kind]:
            yield from ((name, x.answers[name].cols, 0) for name in (inputs, outputs))
        for i, root in enumerate(found[kind]):
            gaps = np.abs(roots - root)
            radius = gaps[gaps > 1e-10 * abs(root)].min(initial=1 + abs(root)) / 5
            around = response(x, root + radius * _CIRCLE)
            order, R = _leading_term(around if kind == "poles" else np.linalg.inv(around))
            yield kind, True, order > 0 or Unsure(False)
            if not order:
                raise CannotTell
            u, y = x.answer(inputs)[:, i], x.answer(outputs)[:, i]
            own_order, value = _leading_term(around)
            if kind == "zeros" and not own_order:
                value = value / methods.size(around)
                yield inputs, np.linalg.norm(value @ u) / np.linalg.norm(u), 0.0
                yield outputs, np.linalg.norm(y.conj() @ value) / np.linalg.norm(y), 0.0
            else:
                R = R if kind == "poles" else R.conj().T
                yield from _in_range(outputs, y, R)
                yield from _in_range(inputs, u, R.conj().T)


def _relative_gains(x: Sample, points: Array) -> Array:
    G = response(x, points)
    return G * np.linalg.inv(G).transpose(0, 2, 1)


def _rga(x: Sample) -> Comparisons:
    """Beside the frequency, since G may have a pole at it."""
    point = frequency_point(x)
    fine, coarse = (_relative_gains(x, point + size * _CIRCLE).mean(axis=0) for size in (1e-6, 1e-4))
    gains = methods.settled(fine, coarse)
    yield "rga", x.answer("rga"), gains
    if "pairing" not in x.answers:
        return
    outputs = np.arange(x.p)
    paired = {order: gains[outputs, order] for order in itertools.permutations(range(x.p))}
    costs = {order: np.abs(own - 1).sum() for order, own in paired.items() if own.real.min() > TOLERANCE}
    if (answer := x.answer("pairing")) is None:
        yield "pairing", False, bool(costs)
        return
    chosen = tuple(round(j) - 1 for j in np.ravel(answer))
    yield "pairing", True, chosen in paired and bool(paired[chosen].real.min() > -TOLERANCE)
    if chosen in paired:
        cost = np.abs(paired[chosen] - 1).sum()
        yield "pairing", 1 + cost, 1 + min([cost, *costs.values()])


def _no_rga(x: Sample) -> Comparisons:
    """G is singular at the frequency. At a pole, it is singular everywhere or the gains are unbounded."""
    point, is_infinite = frequency_point(x), has_pole(x)
    at, beside = response(x, point + np.array([0.37 if is_infinite else 0, 0.013]))
    is_singular = methods.least_rank(at, max(methods.size(at), methods.size(beside))) < x.p
    if is_singular or not is_infinite:
        yield CONCLUSION, True, is_singular
    else:
        order = methods.near_point(lambda shifts: _relative_gains(x, point + shifts), 0.0)[0]
        yield CONCLUSION, True, Unsure(order < 0)


CHECKS: dict[tuple[str, str], Check] = {
    ("balance", "solved"): _balance,
    ("balance", "impossible"): _not_balanced,
    ("directions", "solved"): _directions,
    ("rga", "solved"): _rga,
    ("rga", "impossible"): _no_rga,
}
