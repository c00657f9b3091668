"""NumPy on `discretize`: a hold by one larger exponential, and the other methods by their definitions."""

from __future__ import annotations

import numpy as np
from numpy.linalg import inv

from ...._algebra.transforms import ratio
from ...values import scalar
from .. import methods
from ..judging import CannotTell
from ..sample import Comparisons, Sample
from ..values import Array
from .possible import has_full_row_rank, ruled_out

_WEIGHTS = {"euler": 0.0, "tustin": 0.5, "backward": 1.0}  # of the later end of a step
Model = tuple[Array, Array, Array, Array]


def discretize(x: Sample) -> Comparisons:
    method, h, z = x.option("method"), float(x["h"]), x.symbol("z")
    delay = float(x["delay"]) if x.has("delay") else 0.0
    count = int(np.ceil(delay / h - 1e-9))
    if x.has("A"):
        model = _by_rule(x) if method in _WEIGHTS else _held(x, max(count * h - delay, 0.0))
        for name, M in zip("ABCD", model):
            if name in x.answers:
                yield name, x.answer(name), M
        if "poles" in x.answers:
            yield "poles", np.poly(x.answer("poles")), np.poly(model[0])
    if "G" not in x.answers:
        return
    if method == "matched":
        G = _matched(x)
    elif method in _WEIGHTS:
        s = (z - 1) / (_step(x) * (1 + _WEIGHTS[method] * (z - 1)))
        G = x.plant(np.array([s]))[0]
    else:
        G = methods.transfer(*model, z)
    yield "G", x.answer("G") * z**count, G


def _step(x: Sample) -> float:
    return float(2 / x["prewarp"] * np.tan(x["prewarp"] * x["h"] / 2) if x.has("prewarp") else x["h"])


def _model(x: Sample) -> Model:
    B = x["B"] if x.has("B") else np.zeros((x.n, 0))
    return x["A"], B, x["C"] if x.has("C") else np.zeros((0, x.n)), x["D"]


def _by_rule(x: Sample) -> Model:
    (A, B, C, D), h, weight = _model(x), _step(x), _WEIGHTS[x.option("method")]
    M = inv(np.eye(x.n) - weight * h * A)
    return np.eye(x.n) + h * M @ A, h * M @ B, C @ M, D + weight * h * C @ M @ B


def _held(x: Sample, ahead: float) -> Model:
    """The input and its rise over a period are further states. The output is read so long after a sample."""
    (A, B, C, D), h, n, m = _model(x), float(x["h"]), x.n, x.m
    whole = np.zeros((n + 2 * m, n + 2 * m))
    whole[:n, : n + m] = np.hstack([A, B])
    if x.option("method") == "foh":
        whole[n : n + m, n + m :] = np.eye(m) / h
    Phi, level, rise = np.hsplit(methods.expm(whole * h)[:n], [n, n + m])
    seen = np.hstack([C, D, 0 * D]) @ methods.expm(whole * ahead)
    of_state, of_level, of_rise = np.hsplit(seen, [n, n + m])
    direct = of_level + of_state @ rise + (x.symbol("z") - 1) * of_rise
    return Phi, level + (Phi - np.eye(n)) @ rise, of_state, direct


def _matched(x: Sample) -> Array:
    """Each factor s - r becomes (z - e^(rh)) r/(e^(rh) - 1), which is the same at s = 0."""
    h, z = float(x["h"]), x.symbol("z")
    if x.has("G"):
        above, below = (x.coefficients(p.expression("s")) for p in ratio(scalar(x.question.givens["G"]), "s"))
    elif x.n:
        below = np.poly(x["A"])
        above = np.poly(x["A"] - x["B"] @ x["C"]) + (x["D"][0, 0] - 1) * below
        above = np.trim_zeros(np.where(np.abs(above) > 1e-11 * methods.size(below), above, 0), "f")
    else:
        return x["D"]
    if not len(above):
        raise CannotTell

    def image(p: Array) -> Array:
        roots = np.roots(p) * h
        scale = np.where(np.abs(roots) < 1e-12, 1, roots / np.expm1(np.where(roots == 0, 1, roots)))
        return p[0] * np.prod((z - np.exp(roots)) * scale / h)

    return np.real(image(above) / image(below))


def no_discrete_model(x: Sample) -> Comparisons:
    step = _WEIGHTS.get(x.option("method"), 0.0) * _step(x) * x["A"]
    yield ruled_out(has_full_row_rank(np.eye(x.n) - step, 1 + methods.size(step)))
