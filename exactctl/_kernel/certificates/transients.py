"""That a time of a step response is the first, the greatest or the last of its kind.

Up to a horizon, roots are counted in balls, or samples compared one by one. Past it the modes are bounded.
"""

from __future__ import annotations

from typing import Any

import flint

from ..._algebra import atoms
from ..._algebra.balls import enclose, midpoint
from ..._algebra.functions import derivative, equal, substitute
from ..._algebra.isolation import count_roots
from ..._algebra.scalar import ZERO, Rational, Scalar
from ..._algebra.transients import BITS, Transient
from ..._algebra.zero import constant_sign

_START = Rational(0)


def _beside(x: Scalar, side: int, bits: int = 40) -> Any:
    """A rational just to one side of a positive number."""
    with flint.ctx.workprec(BITS):
        ball = enclose(x, None, BITS).real
        edge = midpoint(ball.upper() if side > 0 else ball.lower())
    return edge * (1 + Rational(side, 2**bits))


def _is_root(f: Scalar, time: Scalar) -> bool:
    if constant_sign(time) <= 0:
        return False
    if time.atom and time.atom.kind == atoms.ISOLATED:
        return time.atom.definition == f
    return equal(substitute(f, {"t": time}), ZERO)


def _stays_below(f: Scalar, low: Any, high: Any) -> bool:
    """Whether f < 0 after `low`, up to `high`."""
    return (
        not count_roots(f, "t", low, high)
        and enclose(substitute(f, {"t": Scalar(high)}), None, BITS).real < 0
    )


def _is_step(time: Scalar) -> bool:
    return time.integer is not None and time.integer >= 0


def _samples(first: int, end: Any) -> range:
    return range(first, int(end.ceil()) + 1)


def is_first(e: Transient, level: Scalar, time: Scalar) -> bool:
    if e.discrete:
        k = time.integer or 0
        return _is_step(time) and e.side(k, level) >= 0 and all(e.side(i, level) < 0 for i in range(k))
    if constant_sign(e.at(ZERO) - level) >= 0:
        return not time
    return (
        _is_root(e.error - level, time) and count_roots(e.error - level, "t", _START, _beside(time, 1)) == 1
    )


def is_settled(e: Transient, band: Scalar, time: Scalar) -> bool:
    """Whether this is the least time from which on |e| is at most the band."""
    if e.discrete:
        k = time.integer or 0

        def is_inside(i: int) -> bool:
            return e.side(i, band) <= 0 <= e.side(i, -band)

        later = _samples(k, e.within_from(band, Rational(k + 1)))
        return _is_step(time) and (not k or not is_inside(k - 1)) and all(map(is_inside, later))
    if not time:
        end = e.within_from(band, Rational(1, 2**20))
        return all(_stays_below(x - band, _START, end) for x in (e.error, -e.error))
    edges = (e.error - band, e.error + band)
    if not any(_is_root(f, time) for f in edges):
        return False
    start = _beside(time, -1)
    end = e.within_from(band, start)
    return sum(count_roots(f, "t", start, end) for f in edges) == 1


def is_peak(e: Transient, time: Scalar | None) -> bool:
    """Whether e is positive and greatest at this time, and at none before; for None, never positive."""
    if time is None:
        return _is_never_positive(e)
    if (e.discrete and not _is_step(time)) or constant_sign(time) < 0 or constant_sign(e.at(time)) <= 0:
        return False
    height = e.at(time)
    if e.discrete:
        k = time.integer or 0
        later = _samples(k + 1, e.within_from(height, Rational(k + 1)))
        return all(e.side(i, height) < 0 for i in range(k)) and all(e.side(i, height) <= 0 for i in later)
    if not time:
        return _stays_below(e.error - height, _START, e.within_from(height, Rational(1, 2**20)))
    slope, level = derivative(e.error, "t"), Scalar(_beside(height, -1, 100))
    before, after = _beside(time, -1, 16), _beside(time, 1, 16)
    return (
        _is_root(slope, time)
        and count_roots(slope, "t", before, after) == 1
        and _stays_below(e.error - level, _START, before)
        and _stays_below(e.error - level, after, e.within_from(level, after))
    )


def _is_never_positive(e: Transient) -> bool:
    if e.is_outweighed():
        return all(e.side(i, ZERO) <= 0 for i in range(e.pulses_end))
    if (end := e.negative_from()) is None:
        return False
    if e.discrete:
        return all(e.side(i, ZERO) <= 0 for i in _samples(0, end))
    return not e.modes or _stays_below(e.error, _START, end)
