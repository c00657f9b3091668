"""NumPy on the tasks that decide stability from the roots."""

from __future__ import annotations

import numpy as np

from ...record import CONCLUSION
from .. import methods
from ..judging import Unsure
from ..sample import Check, Comparisons, Sample
from ..values import Array
from .loops import plant_polynomials
from .shared import wanted_polynomial


def _stability(x: Sample) -> Comparisons:
    A = x["A"]
    beyond, near = methods.sides(A, x.discrete)
    yield "stable", x.answer("stable"), x.is_stable(A)
    if beyond or not near:
        yield "verdict", x.answer("verdict"), "unstable" if beyond else "stable"
    else:
        yield "verdict", x.answer("verdict"), Unsure("marginal" if _stays_bounded(x, A) else "unstable")
    if "bibo_stable" in x.answers:
        decays = x.is_stable(methods.minimal_part(A, x["B"], x["C"]))
        all_inside = not beyond and not near
        is_sure = all_inside or (decays is False and _is_surely_minimal(A, x["B"], x["C"]))
        yield "bibo_stable", x.answer("bibo_stable"), decays if is_sure else Unsure(decays is True)


def _stays_bounded(x: Sample, A: Array) -> bool:
    """Whether the eigenvectors of the eigenvalues near the boundary are independent."""
    roots, vectors = np.linalg.eig(A)
    near = np.abs(methods.growth(roots, x.discrete)) < 1e-4 * (methods.size(A) or 1.0)
    return methods.distance_from_rank_loss(vectors[:, near]) > 1e-4


def _is_surely_minimal(A: Array, B: Array, C: Array) -> bool:
    return methods.reachable(A, B)[1] == methods.reachable(A.T, C.T)[1] == len(A)


def _table(x: Sample) -> Comparisons:
    A = methods.companion(x.coefficients(x.question.givens["polynomial"])) if x.has("polynomial") else x["A"]
    yield "stable", x.answer("stable"), x.is_stable(A)
    if "unstable_roots" in x.answers:
        beyond, near = methods.sides(A, x.discrete)
        yield "unstable_roots", x.answer("unstable_roots"), Unsure(beyond) if near else beyond
        yield "boundary_roots", x.answer("boundary_roots"), Unsure(near) if near else 0


def _pid_loop(x: Sample, kp: float, ki: float, kd: float) -> Array:
    """The polynomial of the closed loop."""
    h, is_design = x["h"] if x.has("h") else 1.0, x.has("poles") or x.has("polynomial")
    terms = x.option("terms") if is_design else [c for c in "id" if x.question.givens.get(f"k{c}")]
    if x.discrete:
        sums, differs = ([1, -1] if "i" in terms else [1]), ([1, 0] if "d" in terms else [1])
        below = np.polymul(sums, differs)
        above = np.polyadd(kp * below, ki * h * np.polymul([1, 0], differs))
        above = np.polyadd(above, kd / h * np.polymul([1, -1], sums))
    else:
        above, below = map(np.array, ([kd, kp, ki], [1, 0]) if "i" in terms else ([kd, kp], [1]))
    numerator, denominator = plant_polynomials(x)
    return np.polyadd(np.polymul(below, denominator), np.polymul(above, numerator))


def _no_pid(x: Sample) -> Comparisons:
    """Gains that give the wanted polynomial, with a loop of its full degree, refute the claim."""
    wanted = wanted_polynomial(x)
    rest = np.trim_zeros(_pid_loop(x, 0, 0, 0), "f")
    units = [unit for unit, term in zip(np.eye(3), "pid") if term in x.option("terms")]
    each = [np.trim_zeros(np.polysub(_pid_loop(x, *unit), rest), "f") for unit in units]
    length = max(map(len, (wanted, rest, *each)))
    *columns, constant = (np.pad(p, (length - len(p), 0)) for p in (*each, -wanted, rest))
    found = np.linalg.lstsq(np.column_stack(columns), -constant, rcond=None)[0]
    is_met = methods.size(np.column_stack(columns) @ found + constant) < 1e-11 * methods.size(constant)
    is_reached = is_met and 1e-3 < abs(found[-1]) * methods.size(wanted) / methods.size(constant) < 1e3
    yield CONCLUSION, True, False if is_reached and len(wanted) >= len(rest) else Unsure(not is_reached)


def _pid(x: Sample) -> Comparisons:
    kp, ki, kd = map(x.answer, ("kp", "ki", "kd"))
    h, z = x["h"] if x.has("h") else 1.0, x.symbol("z")
    if "controller" in x.answers:
        yield "controller", x.answer("controller"), kp + ki * h * z / (z - 1) + kd * (z - 1) / (h * z)
    closed = _pid_loop(x, kp, ki, kd)
    exact = x.coefficients(x.answers["polynomial"])
    closed = closed[-len(exact) :] / closed[-len(exact)]  # higher powers have the coefficient 0
    yield "polynomial", exact, closed
    yield "stable", x.answer("stable"), x.is_stable(methods.companion(closed))
    for name in ("kp", "ki", "kd"):
        if x.has("poles"):
            yield name, closed, np.poly(x["poles"])
        elif x.has("polynomial"):
            wanted = x.coefficients(x.question.givens["polynomial"])
            yield name, closed, wanted / wanted[0]
        else:
            yield name, x.answer(name), x[name] if x.has(name) else 0.0


CHECKS: dict[tuple[str, str], Check] = {
    ("stability", "solved"): _stability,
    ("routh", "solved"): _table,
    ("jury", "solved"): _table,
    ("pid", "solved"): _pid,
    ("pid", "impossible"): _no_pid,
}
