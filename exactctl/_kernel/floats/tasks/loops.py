"""NumPy on the tasks about a loop under unit negative feedback."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import numpy as np
from numpy.linalg import inv

from .. import methods
from ..judging import CannotTell, Unsure
from ..sample import Check, Comparisons, Sample
from ..values import Array
from .possible import ROOM, Possible, decays, ruled_out


def _through_states(x: Sample) -> bool:
    return x.option("loop") == "state"


def loop(x: Sample, points: Array) -> Array:
    """L at many values of s or z."""
    if _through_states(x):
        return methods.transfer(x["A"], x["B"], x.gain(x["K"]), 0.0, points)
    return x.plant(points) @ x.given_on("controller", x.question.variable, points)


def _as_written(x: Sample, name: str) -> tuple[Array, Array]:
    givens = x.question.givens
    G, below = givens[name][0, 0], x.coefficients(givens[f"{name}_denominator"][0, 0])
    cancelled = np.polydiv(below, x.coefficients(G.denominator))[0]
    return np.polymul(x.coefficients(G.numerator), cancelled), below


def _of_model(A: Array, B: Array, C: Array, D: Array) -> tuple[Array, Array]:
    """By the Markov parameters, in which a coefficient that is zero comes out as zero more often."""
    below = np.atleast_1d(np.poly(A)) if A.size else np.ones(1)
    markov = [np.sum(D), *(C @ methods.krylov(A, B))[0, : len(A)]]
    return np.convolve(markov, below)[: len(below)], below


def plant_polynomials(x: Sample) -> tuple[Array, Array]:
    """The numerator and the denominator for one input and one output, with nothing cancelled."""
    return _as_written(x, "G") if x.has("G") else _of_model(*(x[name] for name in "ABCD"))


def entry_polynomials(x: Sample, i: int, j: int) -> tuple[Array, Array]:
    """Those of one entry of the transfer matrix."""
    if x.has("G"):
        G = x.question.givens["G"][i, j]
        return x.coefficients(G.numerator), x.coefficients(G.denominator)
    return _of_model(x["A"], x["B"][:, [j]], x["C"][[i]], x["D"][i, j])


def loop_polynomials(x: Sample) -> tuple[Array, Array]:
    if _through_states(x):
        return _of_model(x["A"], x["B"], x.gain(x["K"]), 0.0)
    (a, b), (c, d) = plant_polynomials(x), _as_written(x, "controller")
    return np.polymul(a, c), np.polymul(b, d)


def poles(x: Sample) -> Array:
    """Of the plant and any other transfer function that is given."""
    found: list[Array] = [np.linalg.eigvals(x["A"])] if x.has("A") and x.n else []
    for name in filter(x.has, ("G_denominator", "controller_denominator", "uncertainty_denominator")):
        found += [np.roots(x.coefficients(p)) for p in x.question.givens[name]]
    return np.concatenate([[], *found])


def band(x: Sample, roots: Array) -> list[float]:
    """The ends of the band of frequencies, and between them those at which the roots act."""
    found = np.abs(np.angle(roots) if x.discrete else roots)
    top = np.pi if x.discrete else np.inf
    inner = {float(f"{w:.10g}") for w in found if 1e-6 < w < top - 1e-6}
    return [0.0, *sorted(inner or {1.0}), top]


def is_internally_stable(x: Sample) -> Possible:
    if _through_states(x):
        B, K = x["B"], x.gain(x["K"])
        return decays(x, x["A"] - B @ K, methods.size(B) * methods.size(K))
    if (x.m, x.p) != (1, 1):
        raise CannotTell
    above, below = loop_polynomials(x)
    terms = np.trim_zeros(np.array(np.polyadd(np.abs(above), np.abs(below))), "f")
    closed = np.array(np.polyadd(above, below))[-len(terms) :]
    if abs(closed[0]) < ROOM * terms[0]:  # the loop is not well posed
        return Unsure(False)
    return decays(x, methods.companion(closed), methods.size(methods.companion(terms)))


def _sensitivity(x: Sample, points: Array) -> Array:
    L = loop(x, points)
    return inv(np.eye(L.shape[-1]) + L)


def _system_type(x: Sample, polynomial: Array) -> int | Unsure:
    """A root close to DC looks like one at it. So only the type 0 is sure, with no pole of S nearby."""
    order, value = methods.near_point(partial(_sensitivity, x), x.dc)
    if order == 0 and methods.size(value) > 1e-3 and np.all(np.abs(np.roots(polynomial) - x.dc) > 1e-2):
        return 0
    return Unsure(max(order, 0))


def _feedback(x: Sample) -> Comparisons:
    here = np.array([x.s])
    L, S, polynomial = loop(x, here)[0], _sensitivity(x, here)[0], x.coefficients(x.answers["polynomial"])
    yield "loop", x.answer("loop"), L
    yield "sensitivity", x.answer("sensitivity"), S
    yield "complementary", x.answer("complementary"), L @ S
    if _through_states(x):
        yield "polynomial", x.answer("polynomial"), x.charpoly(x["A"] - x["B"] @ x.gain(x["K"]))
    elif (x.m, x.p) == (1, 1):
        closed = np.polyadd(*loop_polynomials(x))
        yield "polynomial", x.answer("polynomial"), np.polyval(closed, x.s) / closed[-len(polynomial)]
    decays = x.is_stable(methods.companion(polynomial))
    far = [methods.size(S) for S in _sensitivity(x, np.array([1e5j, 1e6j]))]
    is_proper = True if far[1] < 1.1 * far[0] else Unsure(False)
    yield "internally_stable", x.answer("internally_stable"), methods.both(decays, is_proper)
    errors: dict[str, Callable[[Array], Array]] = {
        "step_error": partial(_sensitivity, x),
        "ramp_error": lambda points: _sensitivity(x, points) / (points - x.dc)[:, None, None],
    }
    yield "system_type", x.answer("system_type"), _system_type(x, polynomial)
    is_clear = (x.m, x.p) == (1, 1) and np.all(np.abs(np.roots(polynomial) - x.dc) > 1e-2)
    for name, error in errors.items():
        exact = x.answer(name)
        if not x.answer("internally_stable"):
            yield name, exact, None
        elif is_clear and exact is not None and not np.any(exact):  # only a slow pole could hide a zero
            order, value = methods.near_point(error, x.dc)
            yield name, exact, np.inf if order < 0 else value
        else:
            yield name, exact, methods.limit(error, x.dc, exact, np.inf)


def _bode_integral(x: Sample) -> Comparisons:
    def log_sensitivity(w: Array) -> Array:
        gains = np.linalg.eigvals(np.nan_to_num(loop(x, x.boundary(w)), posinf=0.0, neginf=0.0))
        near, far = np.log1p(2 * gains.real + np.abs(gains) ** 2) / 2, np.log(np.abs(1 + gains))
        return -np.sum(np.where(np.abs(gains) < 0.5, near, far), axis=1)

    closed: Array = []
    if _through_states(x):
        closed = np.linalg.eigvals(x["A"] - x["B"] @ x.gain(x["K"]))
    elif (x.m, x.p) == (1, 1):
        closed = np.roots(np.polyadd(*loop_polynomials(x)))
    ends = band(x, np.concatenate([poles(x), closed]))
    area = methods.integral(log_sensitivity, *ends)
    scale = ends[-2] + 1  # the area is often zero
    yield "integral", x.answer("integral") + 10 * scale, area + 10 * scale


def _no_bode_integral(x: Sample) -> Comparisons:
    """It exists for a stable loop that is strictly proper."""
    if not _through_states(x) and (x.m, x.p) == (1, 1):
        above, below = (np.trim_zeros(p, "f") for p in loop_polynomials(x))
        if len(above) >= len(below):
            yield ruled_out(False)
            return
    yield ruled_out(is_internally_stable(x))


CHECKS: dict[tuple[str, str], Check] = {
    ("feedback", "solved"): _feedback,
    ("bode-integral", "solved"): _bode_integral,
    ("bode-integral", "impossible"): _no_bode_integral,
}
