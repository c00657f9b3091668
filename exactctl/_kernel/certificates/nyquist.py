"""Certificates for the turns of a Nyquist plot round -1, and for the gains that take it through -1."""

from __future__ import annotations

from ..._algebra.band import Band, minus
from ..._algebra.counting import root_counts
from ..._algebra.dead_time import AXIS, Delayed
from ..._algebra.functions import sqrt
from ..._algebra.poly import Poly
from ..._algebra.scalar import ONE, PI_VALUE, ZERO, Scalar, rational
from ..._algebra.truth import Truth, truth
from ..._algebra.zero import constant_sign
from ..._base.errors import Undecided
from ..values import INFINITY, Value
from .evidence import certificate, certify, is_null, sign_of
from .frequency import Numbers, all_frequencies
from .roots import only_roots


@certificate
def unstable_poles(band: Band, p: Poly, count: Scalar) -> None:
    certify(count == root_counts(p, band.discrete)[0], "a count of poles")


def _closed_poles(band: Band, above: Poly, below: Poly) -> Value:
    """How many are unstable, or None if one is on the boundary. In z, infinity is an unstable place."""
    closed = above + below
    lost = max(above.degree, below.degree) - closed.degree
    if closed.degree < 0 or (lost and not band.discrete):
        return None
    beyond, on = root_counts(closed, band.discrete)
    return None if on else beyond + lost


def _delayed_poles(above: Poly, below: Poly, T: Scalar, places: Numbers, angles: Numbers) -> Value:
    """The same with dead time, by following the poles as the delay grows from zero.

    A pair crosses the axis whenever the lag turns a gain crossover onto -1: to the right if |L| falls there.
    """
    top = max(above.degree, below.degree)
    if (high := sign_of(lambda a, b: a * a - b * b, above[top], below[top])) >= 0:
        return INFINITY if high else None
    if is_null(lambda a, b: a + b, above[0], below[0]):
        return None
    count = root_counts(above + below, False)[0]
    falling = minus(AXIS.power(below), AXIS.power(above)).derivative()
    for x, angle in zip(places, angles, strict=True):
        if not (way := sign_of(lambda p, x: p(x), falling, x)):
            raise Undecided("the gain only touches 1")
        left = sqrt(x) * T - (angle if constant_sign(angle) >= 0 else angle + PI_VALUE * 2)
        count += 2 if way < 0 and not constant_sign(angle) else 0  # this pair starts on the axis
        while (side := constant_sign(left)) > 0:
            count, left = count + 2 * way, left - PI_VALUE * 2
        if not side:
            return None
    return count


@certificate
def encirclements(
    band: Band, above: Poly, below: Poly, T: Scalar, places: Numbers, angles: Numbers, turns: Value
) -> None:
    """They are the unstable poles of the closed loop less those of the open one, which are counted."""
    closed = _delayed_poles(above, below, T, places, angles) if T else _closed_poles(band, above, below)
    if isinstance(closed, int):
        closed -= root_counts(below, band.discrete)[0]
    certify(turns == closed, "a count of turns")


@certificate
def stable_with_delay(
    above: Poly, below: Poly, T: Scalar, places: Numbers, angles: Numbers, verdict: Truth
) -> None:
    certify(verdict == truth(_delayed_poles(above, below, T, places, angles) == 0), "a loop's stability")


def _takes_to_minus_one(band: Band, above: Poly, below: Poly, gain: Scalar, x: Scalar) -> bool:
    """Whether the real part of 1 + gain L is zero, at a place that is no pole."""
    size, across = band.power(below), band.product(above, below)[0]
    is_zero = is_null(lambda size, across, x, gain: size(x) + gain * across(x), size, across, x, gain)
    return is_zero and sign_of(lambda size, x: size(x), size, x) > 0


@certificate
def critical_places(band: Band, above: Poly, below: Poly, crossings: Numbers, *points: Numbers) -> None:
    """A gain, and but for infinity its x, for just those places at which L is finite and negative."""
    across, up = band.product(above, below)
    all_frequencies(band, up, crossings)
    finite = dict.fromkeys((band.start, *crossings, *([-ONE] if band.discrete else [])))
    negative = [x for x in finite if sign_of(lambda p, x: p(x), across, x) < 0]
    wanted: list[Numbers] = [(x,) for x in negative]
    last = above[below.degree]
    wanted += [()] if not band.discrete and above.degree == below.degree and constant_sign(last) < 0 else []
    fit = (
        _takes_to_minus_one(band, above, below, gain, *at) if at else not constant_sign(gain * last + 1)
        for gain, *at in points
    )
    certify(sorted(map(repr, wanted)) == sorted(repr(x[1:]) for x in points) and all(fit), "a critical gain")


@certificate
def phase_crossovers(above: Poly, below: Poly, T: Scalar, found: Numbers) -> None:
    """None is missed up to the last, and from there on the gain and the phase have no turning point.

    If the gain falls, then at the last it is below 1, and below that of each anticlockwise pass, as far as
    its limit is.
    """
    loop, last = Delayed(above, below, T), found[-1]
    earlier = [w for w in loop.real_frequencies(last * rational(1025, 1024)) if constant_sign(last - w) >= 0]
    at_rest = [ZERO] if constant_sign(above[0] * below[0]) < 0 else []
    certify(list(found) == [*at_rest, *(w for w in earlier if loop.side(w) < 0)], "a list of crossovers")
    for slope in (loop.gain_slope, loop.phase_slope):
        if slope.degree > 0:
            only_roots(slope, [], last * last, None)
    if sign_of(lambda p, w: p(w * w), loop.gain_slope, last) < 0:
        top, bottom = AXIS.power(above), AXIS.power(below)
        rising = [w for w in found if sign_of(lambda p, w: p(w * w), loop.phase_slope, w) >= 0]
        powers = [ONE, *(top(w * w) / bottom(w * w) for w in rising)]
        reached, limit = top(last * last) / bottom(last * last), top[bottom.degree]
        passed = (constant_sign(x - reached) > 0 or constant_sign(x - limit) <= 0 for x in powers)
        certify(all(passed), "a list of crossovers")


@certificate
def phase_crossover(band: Band, above: Poly, below: Poly, gain: Value, w: Value) -> None:
    """The gain takes L to -1 at this frequency."""
    if gain == INFINITY or w is None:
        fits = gain == INFINITY and w is None
    elif w == INFINITY:
        fits = not band.discrete and is_null(lambda a, gain: gain * a + 1, above[below.degree], gain)
    else:
        x, up = band.place(w)[0], band.product(above, below)[1] * band.squared_height
        fits = is_null(lambda p, x: p(x), up, x) and _takes_to_minus_one(band, above, below, gain, x)
    certify(fits, "a phase crossover")
