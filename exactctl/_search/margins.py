"""The margins of a loop that is stable when closed."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from .._algebra.atoms import STABLE
from .._algebra.balls import enclose
from .._algebra.band import Band, NoClosedForm, X, minus, ratio
from .._algebra.facts import NEGATIVE, NONNEGATIVE, POSITIVE, remembered
from .._algebra.functions import sqrt
from .._algebra.poly import Poly, in_named_numbers
from .._algebra.scalar import ONE, PI_VALUE, ZERO, Scalar
from .._algebra.signs import signs
from .._algebra.truth import FALSE, TRUE, Truth, all_of, assuming, compare, negation, truth
from .._algebra.zero import is_zero
from .angles import lag
from .frequencies import Option, band_roots, least


@dataclass(frozen=True)
class Crossover:
    where: Truth
    x: Scalar
    angle: Scalar  # of -L, in (-pi, pi]
    leads: bool  # that angle is negative


def is_negative(top: Scalar, bottom: Scalar) -> Truth:
    if top.symbols or bottom.symbols:
        return compare(top * bottom, NEGATIVE)
    return truth(min(signs(top)) * min(signs(bottom)) < 0)


@remembered
def critical_gain(top: Scalar, bottom: Scalar) -> Scalar:
    """The factor that takes top/bottom to -1. A tower of named numbers is slow to clear, so it stays."""
    tower = any(in_named_numbers(*atom.args) or atom.kind == STABLE for atom in top.atoms)
    return -bottom / top if tower else -ratio(bottom, top)


@remembered
def critical_points(band: Band, above: Poly, below: Poly) -> list[tuple[Truth, Scalar, Scalar | None]]:
    """The positive k for which 1 + kL is zero on the boundary, with their x, or None at infinity."""
    across, up = band.product(above, below)
    ends = [band.start, -ONE] if band.discrete else [band.start]
    points: list[tuple[Truth, Scalar, Scalar, Scalar | None]] = [(TRUE, above(s), below(s), s) for s in ends]
    if not band.discrete and above.degree <= below.degree:
        points.append((TRUE, above[below.degree], ONE, None))
    size = band.power(below)
    points += [(where, across(x), size(x), x) for where, x in band_roots(band, up) if x not in ends]
    found = []
    for where, top, bottom, x in points:
        with assuming(where):
            negative = is_negative(top, bottom)
        if (where := all_of([where, negative])) != FALSE:
            found.append((where, critical_gain(top, bottom), x))
    return found


def _gains_beyond(band: Band, above: Poly, below: Poly, way: int) -> list[Option]:
    """Each critical gain times the way, where it lies on that side of 1."""
    options = []
    for where, k, _ in critical_points(band, above, below):
        with assuming(where):
            beyond = compare((k - 1) * way, POSITIVE)
        options.append((all_of([where, beyond]), k * way))
    return options


def gain_limit(band: Band, above: Poly, below: Poly, way: int, otherwise: Any) -> Any:
    """The nearest critical gain above 1, or for the way -1 below it."""
    found = critical_points(band, above, below)
    return least(_gains_beyond(band, above, below, way), lambda i: found[i][1], otherwise)


def phase_crossover(band: Band, above: Poly, below: Poly, infinite: Any) -> Any:
    """The frequency of the nearest critical gain above 1."""
    found = critical_points(band, above, below)

    def frequency(i: int) -> Any:
        x = found[i][2]
        return infinite if x is None else band.frequency(x)

    return least(_gains_beyond(band, above, below, 1), frequency, None)


@remembered
def crossovers(band: Band, above: Poly, below: Poly) -> list[Crossover]:
    """Each place at which |L| is 1, split into cases where the sign of its angle depends on parameters."""
    found, up = [], band.product(above, below)[1]
    for where, x in band_roots(band, minus(band.power(below), band.power(above))):
        with assuming(where):
            ahead = compare(up(x), POSITIVE) if band.squared_height(x) else FALSE
        for leads, side in ((False, negation(ahead)), (True, ahead)):
            if (own := all_of([where, side])) != FALSE:
                with assuming(own):
                    found.append(Crossover(own, x, lag(band, above, below, x), leads))
    if any(
        a.angle.symbols and all_of([a.where, b.where]) != FALSE for a in found for b in found if a is not b
    ):
        raise NoClosedForm("which crossover has the least margin depends on the parameters")
    return found


def phase_margin(band: Band, above: Poly, below: Poly, *, frequency: bool, otherwise: Any) -> Any:
    """The least turn, in degrees and either way, that takes the loop through -1; or else its `frequency`."""
    found = crossovers(band, above, below)
    sizes = [(c.where, -c.angle if c.leads else c.angle) for c in found]

    def outcome(i: int) -> Scalar:
        return band.frequency(found[i].x) if frequency else sizes[i][1] * 180 / PI_VALUE

    return least(sizes, outcome, otherwise)


def period(band: Band, x: Scalar) -> Scalar:
    """One over the frequency, with a nested root kept whole."""
    return sqrt(ratio(ONE, x)) if x.size > 1 and not band.discrete else ONE / band.frequency(x)


def _in_samples(band: Band, above: Poly, below: Poly, x: Scalar, delay: Scalar) -> Scalar:
    """The delay as a whole number n, if z^n + L is zero at the crossover."""
    n = enclose(delay).real.unique_fmpz() if band.discrete and not delay.symbols else None
    if n is None or not is_zero(band.power(X ** int(n) * below + above)(x)):
        return delay
    return ONE * int(n)


def delay_margin(band: Band, above: Poly, below: Poly, otherwise: Any) -> Any:
    """A continuous loop whose gain does not fall below 1 stands no delay at all."""
    options = []
    for c in crossovers(band, above, below):
        with assuming(c.where):
            turn = c.angle + PI_VALUE * 2 if c.leads else c.angle
            delay = turn * period(band, c.x)
            options.append((c.where, _in_samples(band, above, below, c.x, delay)))
    if band.discrete:
        return least(options, lambda i: options[i][1], otherwise)
    high = TRUE if above.degree > below.degree else compare(above[below.degree] ** 2 - 1, NONNEGATIVE)
    options = [(high, ZERO), *((all_of([where, negation(high)]), x) for where, x in options)]
    return least(options, lambda i: options[i][1], otherwise)
