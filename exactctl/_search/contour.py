"""How often the Nyquist plot of a rational loop goes round -1, by where it meets the real axis.

The contour passes each pole on the boundary on its unstable side. A pass to the left of -1 is clockwise if
it goes upwards. A plot that lies along the axis is taken to run just above it for positive frequencies.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

from .._algebra.band import Band, ratio
from .._algebra.counting import root_counts, sign_changes
from .._algebra.facts import NEGATIVE, NULL, POSITIVE, remembered
from .._algebra.poly import Poly
from .._algebra.scalar import ONE, ZERO, Scalar, rational
from .._algebra.signs import signs
from .._algebra.stability import is_stable, real_factors, to_half_plane
from .._algebra.truth import FALSE, TRUE, Truth, all_of, any_of, assuming, compare, negation, piecewise
from .._base.errors import Undecided
from .frequencies import band_roots

OPEN_SHAPE = (
    "the shape of the Nyquist plot changes with the parameters; give them values, "
    "or assume their signs and which is the larger"
)


@dataclass(frozen=True)
class Pass:
    """A place where the plot meets the real axis, or leaves on an arc at infinity."""

    x: Scalar | None  # None at infinite frequency
    value: Scalar | None  # None at a pole
    order: int  # of that pole
    turns: int  # clockwise, if it is to the left of -1; with those of its mirror image
    is_end: bool  # of the band of frequencies, and so its own mirror image
    from_above: bool  # where the plot comes from
    to_above: bool


def _sign(x: Scalar) -> int:
    if len(possible := signs(x)) > 1:
        raise Undecided(OPEN_SHAPE)
    return min(possible)


def beside(band: Band, p: Poly, x: Scalar | None) -> tuple[int, int, int]:
    """How many times x is a root of p, and the signs of p at frequencies just below and just above."""
    if x is None:
        return -p.degree, _sign(p[p.degree]), _sign(p[p.degree])
    times = 0
    while not (sign := _sign(p(x))):
        p, times = p.derivative(), times + 1
    other = sign * (-1) ** times
    return (times, sign, other) if band.discrete else (times, other, sign)


def places(band: Band, p: Poly) -> list[Scalar]:
    """The roots of p that stand for a frequency above zero, for all values of the parameters."""
    found = band_roots(band, p)
    if any(where != TRUE for where, _ in found):
        raise Undecided(OPEN_SHAPE)
    return [x for _, x in found]


def _arc_turns(order: int, real: int, before: int, after: int) -> int:
    """How often an arc of `order` clockwise half turns crosses the negative real axis.

    `real` is the sign of the real part if the plot leaves along that axis, and else 0. The others are the
    signs of the imaginary part. Angles are counted in quarter turns, and an odd one stands for a half-plane.
    """
    if real:
        start = 1 - real + real * before
        end = 1 - real - 2 * order + real * (-1) ** order * after
    else:
        start, end = before, before - 2 * order
    return (start + 2) // 4 - (end + 2) // 4


def _pass_at(band: Band, above: Poly, below: Poly, x: Scalar | None, *, is_end: bool) -> Pass:
    (across, up), size = band.product(above, below), band.power(below)
    flatness, before, after = beside(band, up, x) if up.coefficients else (None, 1, 1)
    if is_end:
        before, after = (-after, after) if x == band.start else (before, -before)
    order = max(above.degree - below.degree, 0) if x is None else beside(band, size, x)[0]
    copies, sides = 1 if is_end else 2, (is_end, before > 0, after > 0)
    if not order:
        if is_end:
            value = above[below.degree] if x is None else ratio(above(x), below(x))
        else:
            assert x is not None
            value = ratio(across(x), size(x))
        return Pass(x, value, 0, copies * (after - before) // 2, *sides)
    order, real = order // copies, 0
    if across.coefficients:
        times, real_before, real_after = beside(band, across, x)
        is_flat = flatness is None or flatness > times
        leaves_along_axis = order % 2 == 0 if is_end else is_flat
        if leaves_along_axis:
            real = real_after if x == band.start else real_before
    return Pass(x, None, order, copies * _arc_turns(order, real, before, after), *sides)


@remembered
def passes(band: Band, above: Poly, below: Poly) -> list[Pass]:
    """From frequency zero up. `below` is monic."""
    up = band.product(above, below)[1]
    last = -ONE if band.discrete else None
    inner = [x for x in places(band, up if up.coefficients else band.power(below)) if x != last]
    ends = [_pass_at(band, above, below, x, is_end=True) for x in (band.start, last)]
    return [ends[0], *(_pass_at(band, above, below, x, is_end=False) for x in inner), ends[1]]


def by_sign_of_gain(band: Band, above: Poly, below: Poly) -> list[tuple[Truth, list[Pass]]]:
    """The passes for a positive and for a negative gain, as far as it can have these signs."""
    gain, found = above[above.degree], []
    for sign in sorted(signs(gain) - NULL, reverse=True):
        unit = passes(band, above.monic().scaled(ONE * sign), below)
        scaled = [x if x.value is None else replace(x, value=x.value * gain * sign) for x in unit]
        found.append((compare(gain * sign, POSITIVE), scaled))
    return found


def runs_through(band: Band, above: Poly, below: Poly) -> Truth:
    """Whether the plot lies along the real axis and has -1 on it."""
    if band.product(above, below)[1].coefficients:
        return FALSE
    across, size = band.product(above, below)[0], band.power(below)
    return any_of(where for where, _ in band_roots(band, (across + size) // across.gcd(size)))


def _counts(found: list[Pass], where: Truth, turns: int) -> list[tuple[Truth, int]]:
    """The turns under each condition in which none of the passes is at -1."""
    if where == FALSE or not found:
        return [(where, turns)]
    first, *rest = found
    if first.value is None:
        return _counts(rest, where, turns + first.turns)
    left, right = (all_of([where, compare(first.value + 1, side)]) for side in (NEGATIVE, POSITIVE))
    return _counts(rest, right, turns) + _counts(rest, left, turns + first.turns)


def encirclements(band: Band, above: Poly, below: Poly) -> Any:
    """Clockwise, and by cases. None where the plot passes through -1."""
    branches = [(compare(above[above.degree], NULL), 0)]
    for where, found in by_sign_of_gain(band, above, below):
        with assuming(where):
            clear = negation(runs_through(band, above, below))
        branches += _counts(found, all_of([where, clear]), 0)
    counts = dict.fromkeys(turns for where, turns in branches if where != FALSE)
    merged = [(any_of(where for where, n in branches if n == turns), rational(turns)) for turns in counts]
    return piecewise([*merged, (TRUE, None)])


def unstable_poles(band: Band, p: Poly) -> int:
    """Factor by factor, and with parameters by the signs in Routh's table."""
    return sum(_unstable_roots(band, f) * times for f, times in (real_factors(p) if p.degree else ()))


def _unstable_roots(band: Band, f: Poly) -> int:
    if not f.symbols:
        return root_counts(f, band.discrete)[0]
    if is_stable(f, band.discrete) == TRUE:
        return 0
    f = to_half_plane(f) if band.discrete else f
    if f.degree == 2 and not f[1]:
        return int(_sign(f[0] * f[2]) < 0)
    upper, lower = list(f.coefficients[::-1][::2]), list(f.coefficients[::-1][1::2])
    column = [upper[0]]
    while lower:
        if not _sign(lower[0]):
            raise Undecided(OPEN_SHAPE)
        column.append(lower[0])
        upper, lower = lower, [a - upper[0] / lower[0] * b for a, b in zip(upper[1:], [*lower[1:], ZERO])]
    return sign_changes([rational(_sign(x)) for x in column])
