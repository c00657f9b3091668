"""When a step response reaches a level, peaks and settles. Floats find the place, and the root is named."""

from __future__ import annotations

from functools import lru_cache
from typing import Any

import numpy as np

from .._algebra.functions import approximate, derivative, imaginary_part, log
from .._algebra.isolation import root_between
from .._algebra.scalar import PI_VALUE, ZERO, Rational, Scalar, rational
from .._algebra.transients import MOST_SAMPLES, Transient

_TIE = 1e-13  # a value this close to a level is taken to be on it
_USUAL, _DEEPEST = 40, 600  # how many time constants of each mode are looked at


def values(e: Transient, times: Any, *, slope: bool = False) -> Any:
    """The error, or its derivative, in floats."""
    found = np.zeros(len(times), complex)
    with np.errstate(all="ignore"):
        for mode in e.modes:
            n, pole = mode.power, approximate(mode.pole)
            wave = approximate(mode.size) * (pole**times if e.discrete else np.exp(pole * times))
            found += wave * (pole * times**n + n * times ** max(n - 1, 0) if slope else times**n)
    for i in np.flatnonzero(times < e.pulses_end):
        found[i] = approximate(e.at(rational(int(times[i]))))
    return found.real


@lru_cache(8)
def _course(e: Transient, depth: int = _USUAL) -> tuple[Any, Any]:
    """Times, and the error at them. In continuous time they include its turning points."""
    poles = np.array([approximate(mode.pole) for mode in e.modes])
    if e.discrete:
        span = (depth + 3 * len(poles)) / min(-np.log(np.abs(poles)), default=np.inf)
        times = np.arange(min(int(span) + e.pulses_end + 2, MOST_SAMPLES), dtype=float)
        return times, values(e, times)
    grids = [np.zeros(1)]
    for pole in {x for x in poles if x.imag >= 0}:
        span = (depth + 3 * len(poles)) / -pole.real
        grids.append(np.linspace(0, span, min(int(8 * span * abs(pole)), 4 * MOST_SAMPLES)))
    times = np.unique(np.concatenate(grids))
    rises = values(e, times, slope=True) > 0
    turns = np.flatnonzero(rises[:-1] != rises[1:])
    low, high = times[turns], times[turns + 1]
    for _ in range(40):
        middle = (low + high) / 2
        is_early = (values(e, middle, slope=True) > 0) == rises[turns]
        low, high = np.where(is_early, middle, low), np.where(is_early, high, middle)
    times = np.unique(np.concatenate([times, low]))
    return times, values(e, times)


def _root(f: Scalar, low: float, high: float) -> Scalar:
    ends = (Scalar(Rational(*x.as_integer_ratio())) for x in (low * (1 - 1e-9), high * (1 + 1e-9)))
    return root_between(f, "t", *ends)


def _crossing(e: Transient, level: Scalar, low: float, high: float) -> Scalar:
    if len(e.modes) == 1 and not e.modes[0].power:
        return log(e.modes[0].size / level) / -e.modes[0].pole
    return _root(e.error - level, low, high)


def first_time(e: Transient, level: Scalar) -> Scalar:
    """At which the error is at least a negative level."""
    times, errors = _course(e)
    i = int(np.argmax(errors >= approximate(level).real - _TIE))
    return rational(i) if e.discrete or not i else _crossing(e, level, times[i - 1], times[i])


def settling_time(e: Transient, band: Scalar) -> Scalar:
    times, errors = _course(e)
    outside = np.flatnonzero(np.abs(errors[:-1]) > approximate(band).real + _TIE)
    if not outside.size:
        return ZERO
    i = int(outside[-1])
    if e.discrete:
        return rational(i + 1)
    return _crossing(e, band if errors[i] > 0 else -band, times[i], times[i + 1])


def peak_time(e: Transient) -> Scalar | None:
    """The first at which the error is greatest; None if it is never positive."""
    for depth in (_USUAL, _DEEPEST):
        times, errors = _course(e, depth)
        noise = _TIE * _envelope(e, times)
        if np.any(errors > noise):
            break
    else:
        return None
    errors = np.where(errors > noise, errors, 0.0)
    i = int(np.argmax(errors >= errors.max() * (1 - _TIE)))
    if e.discrete or not i:
        return rational(i)
    slope = derivative(e.error, "t")
    if len(e.modes) == 2 and e.below.degree == 2 and not e.above.degree:
        return PI_VALUE / max((imaginary_part(x.pole) for x in e.modes), key=lambda x: approximate(x).real)
    return _root(slope, times[i] * (1 - 1e-5), times[i] * (1 + 1e-5))


def _envelope(e: Transient, times: Any) -> Any:
    """The sum of the sizes of the modes, to which rounding is proportional."""
    found = np.full(len(times), 1e-280)
    for mode in e.modes:
        pole = approximate(mode.pole)
        growth = np.log(abs(pole)) if e.discrete else pole.real
        found += abs(approximate(mode.size)) * times**mode.power * np.exp(growth * times)
    return found
