"""The turns round -1 and the critical gains of a loop with dead time."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cmp_to_key
from typing import Any

from .._algebra.balls import enclose
from .._algebra.band import minus
from .._algebra.counting import root_counts
from .._algebra.dead_time import AXIS, Delayed, rational_near
from .._algebra.facts import NEGATIVE, POSITIVE, remembered
from .._algebra.functions import absolute, sqrt
from .._algebra.poly import Poly
from .._algebra.scalar import ONE, PI_VALUE, ZERO, Scalar, rational
from .._algebra.truth import Truth, all_of, any_of, compare
from .._algebra.zero import constant_sign
from . import angles
from .contour import beside, places


@dataclass(frozen=True)
class Stretch:
    """A range of frequencies on which |L| > 1, with the phases at its ends."""

    start: Scalar  # a value of x; from 0, the range includes any small arc round the origin
    end: Scalar
    first: Scalar
    last: Scalar

    @property
    def turns(self) -> int:
        """Clockwise, with those of its mirror image. A start on the real axis belongs to both."""
        before = 2 * _level(self.first) if self.start else int((self.first / PI_VALUE).q)
        return before - 2 * _level(self.last)


def _order(a: Scalar, b: Scalar) -> int:
    return constant_sign(a - b)


def _nearest_whole(x: Scalar) -> int:
    return int((enclose(x).real.mid() + 0.5).floor().unique_fmpz())


def _level(phase: Scalar) -> int:
    """0 between -pi and pi, and one more past each odd multiple of pi."""
    return _nearest_whole(phase / PI_VALUE / 2)


def phase_at(loop: Delayed, x: Scalar) -> Scalar:
    """Followed up from frequency zero."""
    roughly = angles.phase(AXIS, loop.above, loop.below, rational_near(sqrt(x)))
    return angles.nearest(angles.lag(AXIS, loop.above, loop.below, x) - PI_VALUE, roughly) - sqrt(x) * loop.T


def half_turns(loop: Delayed, w: Scalar) -> int:
    """The phase over pi, at a frequency where the loop is real."""
    near = rational_near(w)
    return _nearest_whole((angles.phase(AXIS, loop.above, loop.below, near) - near * loop.T) / PI_VALUE)


def _starting_phase(loop: Delayed) -> Scalar:
    """At a small positive s, on the branch that `angles.phase` goes on from."""
    zeros, poles = (next(i for i, c in enumerate(p.coefficients) if c) for p in (loop.above, loop.below))
    if zeros == poles:
        return angles.phase(AXIS, loop.above, loop.below, ZERO)
    if constant_sign(loop.above[zeros] * loop.below[poles]) > 0:
        return ZERO
    return -PI_VALUE if zeros > poles else PI_VALUE


def excess(loop: Delayed) -> Poly:
    """It has the sign of |L| - 1."""
    return minus(AXIS.power(loop.above), AXIS.power(loop.below))


def final_excess(loop: Delayed) -> int:
    """The sign of |L| - 1 in the limit of high frequencies."""
    top = max(loop.above.degree, loop.below.degree)
    return constant_sign(loop.above[top] ** 2 - loop.below[top] ** 2)


@remembered
def stretches(loop: Delayed) -> list[Stretch]:
    """For a loop whose gain ends below 1."""
    ends = [ZERO, *places(AXIS, excess(loop))]
    return [
        Stretch(start, end, phase_at(loop, start) if start else _starting_phase(loop), phase_at(loop, end))
        for start, end in zip(ends, ends[1:])
        if beside(AXIS, excess(loop), start)[2] > 0
    ]


def encirclements(loop: Delayed, endless: Any) -> Any:
    """None if the plot passes through -1, or comes ever closer to it."""
    if final_excess(loop) >= 0:
        return endless if final_excess(loop) else None
    if not constant_sign(loop.above[0] + loop.below[0]):
        return None
    for phase in (phase_at(loop, x) for x in places(AXIS, excess(loop))):
        if any(not constant_sign(phase - PI_VALUE * (2 * _level(phase) + side)) for side in (-1, 1)):
            return None
    return rational(sum(stretch.turns for stretch in stretches(loop)))


@remembered
def _gain_at(loop: Delayed, w: Scalar) -> Scalar:
    return ONE / angles.magnitude(AXIS, loop.above, loop.below, w)


def final_gain(loop: Delayed) -> Scalar | None:
    """The factor that takes |L| to 1 in the limit of high frequencies."""
    if loop.above.degree != loop.below.degree:
        return ZERO if loop.above.degree > loop.below.degree else None
    return ONE / absolute(loop.above[loop.above.degree])


def falls(loop: Delayed) -> bool:
    """Whether |L| falls at high frequencies."""
    return constant_sign(loop.gain_slope[loop.gain_slope.degree]) < 0


@remembered
def phase_crossovers(loop: Delayed) -> tuple[Scalar, ...]:
    """The frequencies at which L is finite and negative, from 0 until the rest can decide nothing.

    The last is past every turning point of the gain and the phase. If the gain falls, its critical gain is
    also above 1 and above that of each anticlockwise pass, unless no later one is.
    """
    turning = [sqrt(x) for p in (loop.gain_slope, loop.phase_slope) for x in places(AXIS, p)]
    horizon = max(turning, key=cmp_to_key(_order), default=ZERO)
    high, limit = rational_near(horizon + rational(8) / loop.T), final_gain(loop)
    at_rest = [ZERO] if constant_sign(loop.above[0] * loop.below[0]) < 0 else []
    while True:
        found, to_pass = [], [ONE]
        for w in (*at_rest, *(w for w in loop.real_frequencies(high) if loop.side(w) < 0)):
            found.append(w)
            gain = _gain_at(loop, w)
            if constant_sign(loop.phase_slope(w * w)) >= 0:
                to_pass.append(gain)
            within_reach = (k for k in to_pass if limit is None or constant_sign(limit - k) > 0)
            is_last = not falls(loop) or all(constant_sign(gain - k) > 0 for k in within_reach)
            if is_last and constant_sign(w - horizon) > 0:
                return tuple(found)
        high *= 2


@remembered
def critical_points(loop: Delayed) -> list[tuple[Scalar, Scalar | None]]:
    """Each critical gain up to the last that matters, with its frequency; None for an infinite one."""
    found: list[tuple[Scalar, Scalar | None]] = [(_gain_at(loop, w), w) for w in phase_crossovers(loop)]
    limit = found[-1][0] if falls(loop) else final_gain(loop)
    assert limit is not None
    if limit and not falls(loop):
        found.append((limit, None))
    return [(gain, w) for gain, w in found if constant_sign(limit - gain) >= 0]


def is_stable(loop: Delayed) -> bool:
    return bool(encirclements(loop, None) == -root_counts(loop.below, False)[0])


def stable_gains(unit: Delayed, gain: Scalar) -> Truth:
    """Where a positive gain times the loop is stable. That can change only at a critical gain."""
    critical = dict.fromkeys(k for k, _ in critical_points(unit))
    edges = [ZERO, *sorted(critical, key=cmp_to_key(_order))]
    return any_of(
        all_of([compare(gain - low, POSITIVE), compare(gain - high, NEGATIVE)])
        for low, high in zip(edges, edges[1:])
        if is_stable(Delayed(unit.above.scaled(rational_near((low + high) / 2)), unit.below, unit.T))
    )
