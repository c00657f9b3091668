"""Certificates for frequencies, margins, bandwidths and peaks. `_algebra.band` explains the variable x."""

from __future__ import annotations

import math

from ..._algebra import atoms
from ..._algebra.balls import midpoint
from ..._algebra.band import Band, minus
from ..._algebra.facts import NONNEGATIVE, NONPOSITIVE
from ..._algebra.functions import equal, sqrt, substitute
from ..._algebra.poly import Poly
from ..._algebra.scalar import ONE, PI_VALUE, ZERO, J, Scalar, rational
from ..._algebra.signs import signs
from ..._algebra.stability import is_stable
from ..._algebra.truth import TRUE
from ..values import INFINITY, Value
from .evidence import Shortfall, certificate, certify, exp, in_balls, is_null, note, sign_of
from .roots import multiplicity, only_roots

Numbers = tuple[Scalar, ...]
_INSIDE = rational(2, 7), rational(5, 11)  # values of x in either kind of band


def _difference(a: Scalar, b: Scalar) -> int:
    return sign_of(lambda a, b: a - b, a, b)


def _ends(band: Band) -> tuple[Scalar, Scalar | None]:
    return (-ONE, ONE) if band.discrete else (ZERO, None)


@certificate
def all_frequencies(band: Band, p: Poly, found: Numbers) -> None:
    """They are all the roots of p that stand for a frequency above zero, in rising order of that."""
    if p.degree < 1:
        certify(not found, "a list of frequencies")
        return
    times = only_roots(p, found, *_ends(band))
    way = -1 if band.discrete else 1
    rising = all(_difference(b, a) == way for a, b in zip((band.start, *found), found))
    certify(rising and all(times[x] for x in found), "a list of frequencies")
    if band.discrete:
        last = _difference(found[-1], -ONE) if found else 1
        certify(last >= 0 and (last == 0) == bool(multiplicity(p, -ONE)), "a list of frequencies")


@certificate
def gain_limit(band: Band, above: Poly, below: Poly, crossings: Numbers, limit: Value, way: int) -> None:
    """A pole of the closed loop reaches the boundary at this gain, and at none between it and 1.

    It can do so only where L is real: at the `crossings`, and at the ends of the band.
    """
    (across, up), size = band.product(above, below), band.power(below)
    all_frequencies(band, up, crossings)
    places = [(size, across, x) for x in (band.start, *crossings)]
    if band.discrete:
        places.append((size, across, -ONE))
    else:
        top = max(above.degree, below.degree)
        places.append((Poly([below[top]]), Poly([above[top]]), ZERO))

    def side(place: tuple[Poly, Poly, Scalar], gain: Value) -> int:
        """That of 1 + gain L."""
        if gain == INFINITY:
            return sign_of(lambda across, x: across(x), *place[1:])
        return sign_of(lambda size, across, x, gain: size(x) + gain * across(x), *place, gain)

    sides = [side(place, limit) * start for place in places if (start := side(place, ONE))]
    certify(-1 not in sides, "a gain margin")
    if limit != (INFINITY if way > 0 else ZERO):
        certify(
            0 in sides and _difference(limit, ONE) == way and _difference(limit, ZERO) > 0, "a gain margin"
        )
        inside = _rational_near(limit + (1 - limit) / 1000)
        certify(is_stable(below + above.scaled(inside), band.discrete) == TRUE, "a gain margin")


def _rational_near(x: Scalar) -> Scalar:
    return Scalar(midpoint(in_balls(x).real, 200))


def _points_along(angle: Scalar, across: Poly, up: Poly, x: Scalar, height: Scalar) -> bool:
    """Whether across + j height up has this angle. Doubled, an arctangent needs no square root."""

    def misfit(angle: Scalar, across: Poly, up: Poly, x: Scalar, height: Scalar, j: Scalar) -> Scalar:
        a, b = across(x), j * height * up(x)
        return exp(j * angle * 2) * (a - b) - (a + b)

    def length(angle: Scalar, across: Poly, up: Poly, x: Scalar, height: Scalar, j: Scalar) -> Scalar:
        return exp(-j * angle) * (across(x) + j * height * up(x))

    operands = (angle, across, up, x, height, J)
    return is_null(misfit, *operands) and sign_of(length, *operands) > 0


@certificate
def lag(band: Band, above: Poly, below: Poly, x: Scalar, angle: Scalar) -> None:
    """L is a positive multiple of -e^(j angle), and the angle lies in (-pi, pi]."""
    across, up = band.product(above.scaled(-ONE), below)
    in_range = _difference(angle, -PI_VALUE) > 0 >= _difference(angle, PI_VALUE)
    certify(in_range and _points_along(angle, across, up, x, sqrt(band.squared_height(x))), "an angle")


@certificate
def phase(band: Band, above: Poly, below: Poly, w: Scalar, angle: Scalar) -> None:
    """Up to whole turns."""
    certify(_points_along(angle, *band.product(above, below), *band.place(w)), "a phase")


def magnitude(G: Scalar, name: str, w: Scalar, size: Scalar) -> None:
    """Its square is G times G at the conjugate point, for all values of the parameters."""
    points = (exp(J * w), exp(-J * w)) if name == "z" else (J * w, -J * w)

    def squared(side: Scalar) -> Scalar:
        return substitute(side, {name: points[0]}) * substitute(side, {name: points[1]})

    certify(equal(size * size * squared(G.denominator), squared(G.numerator)), "a magnitude")
    is_principal_root = size.atom is not None and size.atom.kind == atoms.RADICAL and size.atom.index == 2
    if not size.symbols:
        certify(_difference(size, ZERO) > 0, "a magnitude")
    elif not is_principal_root and not signs(size) <= NONNEGATIVE:
        certify(not signs(size) <= NONPOSITIVE, "a magnitude")
        note(Shortfall.UNCERTIFIED)


@certificate
def crossovers(band: Band, above: Poly, below: Poly, places: Numbers, angles: Numbers) -> None:
    """All the x at which |L| is 1, each with the angle of -L."""
    all_frequencies(band, minus(band.power(below), band.power(above)), places)
    for x, angle in zip(places, angles, strict=True):
        lag(band, above, below, x, angle)


def _size(angle: Scalar) -> Scalar:
    return angle * _difference(angle, ZERO)


@certificate
def phase_margin(angles: Numbers, degrees: Value) -> None:
    if degrees == INFINITY:
        certify(not angles, "a phase margin")
        return
    gaps = [_difference(_size(angle) * 180, degrees * PI_VALUE) for angle in angles]
    certify(0 in gaps and -1 not in gaps, "a phase margin")


@certificate
def crossover(band: Band, places: Numbers, angles: Numbers, w: Scalar | None) -> None:
    """The frequency of the crossover whose angle is the least."""
    if w is None:
        certify(not places, "a crossover")
        return
    own = [angle for x, angle in zip(places, angles) if _difference(band.frequency(x), w) == 0]
    certify(bool(own) and all(_difference(_size(x), _size(own[0])) >= 0 for x in angles), "a crossover")


@certificate
def delay_margin(
    band: Band, above: Poly, below: Poly, places: Numbers, angles: Numbers, delay: Value
) -> None:
    """The least delay that turns a crossover onto -1. It is 0 if |L| does not end below 1."""
    top = max(above.degree, below.degree)
    if not band.discrete and sign_of(lambda a, b: a * a - b * b, above[top], below[top]) >= 0:
        certify(delay == ZERO, "a delay margin")
        return
    if delay == INFINITY:
        certify(not places, "a delay margin")
        return
    gaps = []
    for x, angle in zip(places, angles):
        turn = angle + PI_VALUE * 2 if _difference(angle, ZERO) < 0 else angle
        gaps.append(sign_of(lambda turn, w, delay: turn - w * delay, turn, band.frequency(x), delay))
    certify(0 in gaps and -1 not in gaps, "a delay margin")


@certificate
def bandwidth(band: Band, above: Poly, below: Poly, w: Scalar | None) -> None:
    """The power above/below is half that at DC there, and at no lower frequency."""
    top, bottom = above(band.start), below(band.start)
    if is_null(lambda top, bottom: top * bottom, top, bottom):
        certify(w is None, "a bandwidth")
        return
    gap = minus(above.scaled(bottom * 2), below.scaled(top))
    if w is None:
        all_frequencies(band, gap, ())
        return
    x = band.place(w)[0]
    certify(_difference(w, ZERO) > 0 and (not band.discrete or _difference(w, PI_VALUE) <= 0), "a bandwidth")
    low, high = (x, ONE) if band.discrete else (ZERO, x)
    certify(only_roots(gap, [x], low, high)[x] > 0, "a bandwidth")


@certificate
def peak(band: Band, power: Scalar, x: Scalar | None, stationary: Numbers, *rows: Poly) -> None:
    """The squared gain `power` is attained at x, or for None at infinity, and is passed nowhere.

    The squared singular values are the roots in p of the sum of rows[i] p^i, and all are real. So none
    is above `power` where all the Taylor coefficients about it have the sign of the last.
    """
    low, high = _ends(band)
    if x is None:
        certify(high is None, "a peak gain")
    else:
        certify(_difference(x, low) >= 0 and (high is None or _difference(x, high) <= 0), "a peak gain")
    for order in range(len(rows) - 1):
        coefficient = Poly([])
        for i, row in enumerate(rows[order:], order):
            coefficient += row.scaled(power ** (i - order) * math.comb(i, order))
        if coefficient.degree < 0:
            continue
        if order == 0:
            reached = coefficient.degree < rows[-1].degree if x is None else multiplicity(coefficient, x) > 0
            certify(reached, "a peak gain")
        times = only_roots(coefficient, stationary, low, high)
        inner = [y for y in times if y not in (low, high)]
        sides = [sign_of(lambda p, q, y: p(y) * q(y), coefficient, rows[-1], y) for y in _INSIDE]
        certify(not any(times[y] % 2 for y in inner) and max(sides) > 0, "a peak gain")


@certificate
def largest_root(p: Poly, root: Scalar) -> None:
    certify(only_roots(p, [root], root, None)[root] > 0, "a largest root")
