"""NumPy on the tasks about transient specifications and classical compensators."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ...._algebra.functions import substitute
from ...._algebra.scalar import Scalar, rational
from ...record import CONCLUSION
from .. import methods
from ..judging import CannotTell, Unsure
from ..sample import Check, Comparisons, Sample
from ..values import Array, Floats
from .loops import entry_polynomials, plant_polynomials

_MOST_POINTS = 400_000


class _Simulation:
    """The error y/y(oo) - 1 after a unit step, from a companion form and with no partial fractions."""

    def __init__(self, above: Array, below: Array, *, discrete: bool) -> None:
        n, dc = len(below) - 1, float(discrete)
        above = (
            np.concatenate([np.zeros(n + 1), above])[-n - 1 :] * np.polyval(below, dc) / np.polyval(above, dc)
        )
        self.A = np.eye(n, k=-1)
        self.A[0] = -below[1:] / below[0]
        self.C = (above - above[0] * below / below[0])[1:] / below[0]
        self.start = np.linalg.solve(self.A - dc * np.eye(n), np.eye(n)[0])
        poles = np.linalg.eigvals(self.A)
        if methods.growth(poles, discrete).max() >= 0:
            raise CannotTell
        if discrete:
            count = int((25 + 3 * n) / -np.log(max(np.abs(poles).max(), 0.1))) + n
            self.times, self.errors = np.arange(count), self._run(self.A, count)
            return
        grids = [(0.1 / abs(pole), int(10 * (25 + 3 * n) * abs(pole) / -pole.real)) for pole in poles]
        errors = np.concatenate([self._run(methods.expm(self.A * step), count) for step, count in grids])
        self.times, order = np.unique(np.concatenate([h * np.arange(k) for h, k in grids]), return_index=True)
        self.errors = errors[order]

    def _run(self, step: Array, count: int) -> Array:
        if count > _MOST_POINTS:
            raise CannotTell
        states = self.start[:, None]
        while states.shape[1] < count:
            states, step = np.hstack([states, step @ states]), step @ step
        return (self.C @ states)[:count]

    def at(self, time: float) -> float:
        return float(self.C @ methods.expm(self.A * time) @ self.start)

    def slope(self, time: float) -> float:
        return float(self.C @ self.A @ methods.expm(self.A * time) @ self.start)

    def is_near_a_turn(self, level: float) -> bool:
        """Whether the error turns so near a level that the grid may miss a crossing."""
        turns = self.errors[1:-1][np.diff(self.errors[:-1]) * np.diff(self.errors[1:]) < 0]
        return bool(np.any(np.abs(turns - level) < 3e-3 * abs(level)))


def _bisected(is_early: Callable[[float], bool], low: float, high: float) -> float:
    for _ in range(32):
        middle = (low + high) / 2
        low, high = (middle, high) if is_early(middle) else (low, middle)
    return low


def _transient(x: Sample, run: _Simulation) -> Comparisons:
    times, errors, band = run.times, run.errors, float(np.squeeze(x["band"]))

    def reaching(level: float) -> float:
        i = int(np.argmax(errors >= level - 1e-12))
        return i if x.discrete or not i else _bisected(lambda t: run.at(t) < level, times[i - 1], times[i])

    top = int(np.argmax(errors >= errors.max() - 1e-12 * abs(errors.max())))
    peak, height = float(times[top]), errors[top]
    if not x.discrete and height > 0:
        ends = times[max(top - 2, 0)], times[min(top + 2, len(times) - 1)]
        peak = _bisected(lambda t: run.slope(t) > 0, *ends)
        height = run.at(peak)
    yield "overshoot", x.answer("overshoot") + 100, 100 * max(height, 0.0) + 100
    yield "peak_time", x.answer("peak_time"), peak if height > 1e-9 else Unsure(None)
    if "rise_time" not in x.answers:
        return
    rise = reaching(-0.1) - reaching(-0.9)
    yield (
        "rise_time",
        x.answer("rise_time"),
        Unsure(rise) if any(map(run.is_near_a_turn, (-0.1, -0.9))) else rise,
    )
    last = max(np.flatnonzero(np.abs(errors) > band + 1e-12), default=-1)
    settling = last + 1.0
    if last >= 0 and not x.discrete:
        settling = _bisected(lambda t: abs(run.at(t)) > band, *times[last : last + 2])
    is_doubtful = any(map(run.is_near_a_turn, (band, -band)))
    yield "settling_time", x.answer("settling_time"), Unsure(settling) if is_doubtful else settling


def _step_info(x: Sample) -> Comparisons:
    above, below = entry_polynomials(x, 0, 0)
    final = np.polyval(above, x.dc) / np.polyval(below, x.dc)
    yield "final_value", x.answer("final_value"), final
    if "zeta" in x.answers and len(below) == 3:
        poles = np.roots(below)
        w = np.sqrt(np.prod(poles).real)
        yield "natural_frequency", x.answer("natural_frequency"), w
        yield "zeta", x.answer("zeta"), -np.sum(poles).real / (2 * w)
    if "overshoot" not in x.answers:
        return
    if x.answer("overshoot") is None or len(below) == 1:
        for name in ("overshoot", "peak_time", "rise_time", "settling_time"):
            yield name, x.answer(name), None if abs(final) < 1e-12 or name == "peak_time" else 0.0
        return
    yield from _transient(x, _Simulation(above, below, discrete=x.discrete))


def _no_step_info(x: Sample) -> Comparisons:
    above, below = entry_polynomials(x, 0, 0)
    if len(above) <= len(below):
        decays = x.is_stable(methods.companion(below))
        yield CONCLUSION, False, decays


def _pole_region(x: Sample) -> Comparisons:
    """The limits, from the response of a pair on each edge."""

    def overshoot(pole: complex) -> float:
        return float(100 * np.exp(np.pi * pole.real / pole.imag)) if pole.imag else 0.0

    if x.has("overshoot"):
        zeta = float(np.squeeze(x.answer("zeta")))
        pole = complex(-zeta, np.sqrt(max(1 - zeta**2, 0.0)))
        yield "zeta", abs(pole), 1.0
        yield "zeta", overshoot(pole), x["overshoot"]
    band = float(np.squeeze(x["band"])) if x.has("band") else 0.02
    constants = {0.01: 4.6, 0.02: 4.0, 0.05: 3.0}.get(round(band, 10), -np.log(band))
    times: dict[str, tuple[str, float, Callable[[complex], float]]] = {
        "settling_time": ("sigma", constants, lambda pole: -pole.real),
        "peak_time": ("damped_frequency", np.pi, lambda pole: pole.imag),
        "rise_time": ("natural_frequency", 1.8, abs),
    }
    times = {given: rule for given, rule in times.items() if x.has(given)}
    for given, (name, product, _) in times.items():
        yield name, product / x.answer(name), x[given]
    if "radius" in x.answers:
        yield "radius", x.answer("radius") ** (x["settling_time"] / x["h"]), np.exp(-constants)
    if "poles" not in x.answers:
        return
    if (poles := x.answer("poles")) is None:
        spare = [
            1.8 / x["rise_time"] - product / x[given]
            for given, (_, product, _) in times.items()
            if x.has("rise_time")
        ]
        yield "poles", True, bool(min(spare) < 1e-12 if spare else x["overshoot"] == 0)
        return
    upper = complex(max(np.ravel(poles), key=np.imag))
    yield "poles", np.sum(poles), 2 * upper.real
    if x.has("overshoot"):
        yield "poles", overshoot(upper), x["overshoot"]
    for given, (_, product, part) in times.items():
        yield "poles", product / part(upper), x[given]
    if x.has("h"):
        yield "z_poles", x.from_roots(x.answer("z_poles")), x.from_roots(np.exp(poles * x["h"]))


def _wanted(x: Sample) -> Array:
    return (
        x.coefficients(x.question.givens["polynomial"]) if x.has("polynomial") else np.poly(x["poles"]).real
    )


def _form(x: Sample, values: dict[str, Scalar]) -> tuple[Array, Array]:
    """The numerator and the denominator of the given controller, at exact values of its unknowns."""
    givens = x.question.givens
    below = givens["controller_denominator"][0, 0]
    above, below = (
        x.coefficients(substitute(p, values)) for p in (givens["controller"][0, 0] * below, below)
    )
    return above, below


def _half_period(x: Sample) -> float:
    return float(x["h"]) / 2 if x.has("h") else 0.5


def _crossover(x: Sample) -> float:
    """In z, that of the w-plane."""
    w = float(np.squeeze(x["crossover"]))
    return float(np.tan(w * _half_period(x))) / _half_period(x) if x.discrete else w


def _point(x: Sample, w: complex) -> complex:
    """The s or z of a point of that plane."""
    return (1 + w * _half_period(x)) / (1 - w * _half_period(x)) if x.discrete else w


def _loop_at_crossover(x: Sample, above: Array, below: Array, stretch: float = 1.0) -> tuple[Array, Array]:
    """The values of the plant and of the controller."""
    point = _point(x, 1j * _crossover(x) * stretch)
    return x.plant(np.array([point])).item(), np.polyval(above, point) / np.polyval(below, point)


def _compensator(x: Sample) -> Comparisons:
    controller = x.answers["controller"]
    above, below = x.coefficients(controller.numerator), x.coefficients(controller.denominator)
    if x.option("kind") == "poles":
        unknowns = x.names("unknowns")
        above, below = _form(x, {name: x.answers[name] for name in unknowns})
        yield "controller", x.answer("controller"), np.polyval(above, x.s) / np.polyval(below, x.s)
    elif x.option("kind") == "lead":
        plant, lead = _loop_at_crossover(x, above, below)
        yield (
            "controller",
            np.array([abs(plant * lead), np.degrees(np.angle(-plant * lead))]),
            np.array([1.0, float(np.squeeze(x["phase_margin"]))]),
        )
        lower, higher = (np.angle(_loop_at_crossover(x, above, below, k)[1]) for k in (0.5, 2.0))
        yield "controller", lower, higher  # the phase of a lead is symmetric about its peak
    else:
        zero, factor = _crossover(x) / 10, float(np.squeeze(x["factor"]))
        for w in (0, 1j * zero, 10j * zero):
            found = np.polyval(above, _point(x, w)) / np.polyval(below, _point(x, w))
            yield "controller", found, (w + zero) / (w + zero / factor)
    top, bottom = plant_polynomials(x)
    closed: Array = np.polyadd(np.polymul(top, above), np.polymul(bottom, below))
    closed = np.trim_zeros(closed, "f")
    yield "polynomial", x.answer("polynomial"), np.polyval(closed, x.s) / closed[0]
    yield "stable", x.answer("stable"), x.is_stable(methods.companion(closed))
    for name in x.names("unknowns") if x.option("kind") == "poles" else ():
        yield name, closed, np.polymul(np.polydiv(closed, _wanted(x))[0], _wanted(x))


def _no_compensator(x: Sample) -> Comparisons:
    if x.option("kind") == "lead":
        plant, _ = _loop_at_crossover(x, np.ones(1), np.ones(1))
        missing = (float(np.squeeze(x["phase_margin"])) - np.degrees(np.angle(-plant))) % 360
        yield CONCLUSION, False, bool(1e-6 < missing < 90 - 1e-6)
        return
    yield CONCLUSION, False, x.option("kind") == "lag" or _can_be_matched(x)


def _can_be_matched(x: Sample) -> bool:
    """Whether Gauss-Newton steps find values for which the wanted polynomial divides the closed loop."""
    x = Sample(x.question, x.answers, Floats(x.floats.point))  # shaken anew at each step, none would settle
    unknowns, wanted, (top, bottom) = x.names("unknowns"), _wanted(x), plant_polynomials(x)

    def misfit(values: Array) -> Array:
        above, below = _form(
            x, {name: rational(*float(v).as_integer_ratio()) for name, v in zip(unknowns, values)}
        )
        closed = np.polyadd(np.polymul(top, above), np.polymul(bottom, below))
        if len(closed) < len(wanted) or abs(closed[0]) < 1e-6:
            raise CannotTell
        return (closed - np.polymul(np.polydiv(closed, wanted)[0], wanted)) / closed[0]

    def is_reached_from(values: Array) -> bool:
        for _ in range(12):
            here = misfit(values)
            slopes = np.array([(misfit(values + step) - here) / 1e-6 for step in 1e-6 * np.eye(len(values))])
            values = values - np.linalg.lstsq(slopes.T, here, rcond=None)[0]
        is_met = methods.size(misfit(values)) < 1e-12 * methods.size(wanted / wanted[0])
        return is_met and methods.size(values) < 1e6

    start = 1.3 + 0.7 * np.arange(len(unknowns))
    return any(map(is_reached_from, (start, 3 * start[::-1], -start)))


CHECKS: dict[tuple[str, str], Check] = {
    ("step-info", "solved"): _step_info,
    ("step-info", "impossible"): _no_step_info,
    ("pole-region", "solved"): _pole_region,
    ("compensator", "solved"): _compensator,
    ("compensator", "impossible"): _no_compensator,
}
