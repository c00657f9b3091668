"""The exact meaning of the operators on frequency responses.

Their variable x stands for w^2, or for cos w if the transfer function is in z.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from ..._algebra import gains, truth
from ..._algebra.band import Band, minus, ratio
from ..._algebra.facts import NONNEGATIVE, knowing, remembered
from ..._algebra.functions import equal, sqrt, substitute
from ..._algebra.matrix import Matrix
from ..._algebra.poly import Poly, plainly_coprime
from ..._algebra.scalar import ONE, ZERO, Scalar, rational, symbol, total
from ..._algebra.stability import is_stable
from ..._algebra.truth import Truth
from ..._algebra.zero import is_zero
from ..._base.errors import MathError, Undecided
from ..._search import angles, margins, peaks
from ..._search.frequencies import band_roots, least
from ..certificates import frequency as certificates
from ..certificates.evidence import certify
from ..values import INFINITY, Value, anything, condition, matrix, scalar, variable
from .registry import certified, float_checked, primitive
from .transfer import sides as lowest_sides


@remembered
def sides(x: Scalar, name: str) -> tuple[Poly, Poly]:
    """In lowest terms, with a monic denominator."""
    above, below = Poly.of(x.numerator, name), Poly.of(x.denominator, name)
    if not plainly_coprime(above, below):
        return lowest_sides(x, name)
    return above.scaled(ratio(ONE, below[below.degree])), below.monic()


def band_of(name: str) -> Band:
    return Band(name == "z")


def _power(G: Matrix, name: str) -> Scalar:
    return gains.total_power(band_of(name), [sides(x, name) for x in G])


@float_checked("squared_gain", matrix, variable, variable)
def _squared_gain(G: Matrix, name: str, x: str) -> Scalar:
    """Summed over the entries."""
    return substitute(_power(G, name), {gains.POINT: symbol(x)})


def _part(G: Scalar, name: str, x: str, *, which: int) -> Scalar:
    (above, below), band = sides(G, name), band_of(name)
    return band.product(above, below)[which].expression(x) / band.power(below).expression(x)


float_checked("real_response", scalar, variable)(partial(_part, which=0))
float_checked("imaginary_response", scalar, variable)(partial(_part, which=1))  # over w, or over sin w


@float_checked("cleared", scalar, variable)
def _cleared(f: Scalar, x: str) -> Scalar:
    """The numerator, less the factors that are free of x."""
    p = Poly.of(f.numerator, x)
    found = f.numerator
    for factor, times in found.factors()[1] if p.degree > 0 and p.symbols else ():
        if x not in factor.symbols:
            found /= factor**times
    if found.frame.abridged and found.symbols <= {x}:  # its rational factor depends on how it was named
        return Poly.of(found, x).monic().expression(x)
    return found / rational(found.content())


def frequencies_of(band: Band, p: Poly) -> tuple[Scalar, ...]:
    return tuple(x for _, x in band_roots(band, p))


@certified("band_root", scalar, variable, variable, anything)
def _band_root(p: Scalar, x: str, name: str, index: Value) -> Scalar:
    """One of the roots that can stand for a frequency above zero."""
    found = frequencies_of(band_of(name), Poly.of(p, x))
    certificates.all_frequencies(band_of(name), Poly.of(p, x), found)
    if (i := scalar(index).integer) is None or not 0 <= i < len(found):
        raise MathError("there is no such frequency")
    return found[i]


def _sides_at(f: Scalar, x: str, at: Value) -> tuple[Scalar, Scalar]:
    above, below = Poly.of(f.numerator, x), Poly.of(f.denominator, x)
    if at == INFINITY and above.degree <= below.degree:
        return above[below.degree], below[below.degree]
    return above(scalar(at)), below(scalar(at))


@float_checked("ratio_at", scalar, variable, anything)
def _ratio_at(f: Scalar, x: str, at: Value) -> Scalar:
    return ratio(*_sides_at(f, x, at))


@float_checked("critical_gain", scalar, variable, anything)
def _critical_gain(f: Scalar, x: str, at: Value) -> Value:
    """-1/f, or none if f is never negative there."""
    top, bottom = _sides_at(f, x, at)
    return None if margins.is_negative(top, bottom) == truth.FALSE else margins.critical_gain(top, bottom)


def _magnitude(G: Scalar, name: str, w: Scalar) -> Value:
    """At a pole it is infinite."""
    band, (above, below) = band_of(name), sides(G, name)
    if _vanishes_at(band, above, w):
        return ZERO
    if _vanishes_at(band, below, w):
        return INFINITY
    size = angles.magnitude(band, above, below, w)
    certificates.magnitude(above.expression(name) / below.expression(name), name, w, size)
    return size


def _phase(G: Scalar, name: str, w: Scalar) -> Value:
    """At a pole or a zero there is none."""
    band, (above, below) = band_of(name), sides(G, name)
    if _vanishes_at(band, above, w) or _vanishes_at(band, below, w):
        return None
    angle = angles.phase(band, above, below, w)
    certificates.phase(band, above, below, w, angle)
    return angle


def _vanishes_at(band: Band, p: Poly, w: Scalar) -> bool:
    return is_zero(band.power(p)(band.place(w)[0]))


def _at_frequency(G: Value, name: str, w: Scalar, *, of_entry: Callable[..., Value]) -> Value:
    with knowing([(w, NONNEGATIVE)] if w.symbols else []):
        if not isinstance(G, Matrix) or G.shape == (1, 1):
            return of_entry(scalar(G), name, w)
        found = [[of_entry(x, name, w) if x else ZERO for x in row] for row in G.entries]
    if not all(isinstance(x, Scalar) for row in found for x in row):
        raise Undecided("an entry has a pole or a zero at this frequency; ask for the entries one by one")
    return Matrix(found)


certified("magnitude", anything, variable, scalar)(partial(_at_frequency, of_entry=_magnitude))
certified("phase", anything, variable, scalar)(partial(_at_frequency, of_entry=_phase))


@certified("bandwidth", matrix, variable)
def _bandwidth(G: Matrix, name: str) -> Value:
    power = _power(G, name)
    w = peaks.bandwidth(band_of(name), power)
    certificates.bandwidth(band_of(name), *gains.as_written(power, gains.POINT), w)
    return w


@certified("angle_from_minus_one", scalar, variable, scalar)
def _angle_from_minus_one(L: Scalar, name: str, x: Scalar) -> Scalar:
    angle = angles.lag(band_of(name), *sides(L, name), x)
    certificates.lag(band_of(name), *sides(L, name), x, angle)
    return angle


@float_checked("time_per_radian", scalar, variable)
def _time_per_radian(x: Scalar, name: str) -> Scalar:
    return margins.period(band_of(name), x)


def _gain_limit(L: Scalar, name: str, stable: Truth, *, way: int) -> Value:
    """Like the other margins, it holds where the closed loop is `stable`."""
    band, (above, below) = band_of(name), sides(L, name)
    with truth.assuming(stable):
        limit = margins.gain_limit(band, above, below, way, INFINITY if way > 0 else ZERO)
        crossings = frequencies_of(band, band.product(above, below)[1])
        certificates.gain_limit(band, above, below, crossings, limit, way)
    return limit


certified("gain_margin", scalar, variable, condition)(partial(_gain_limit, way=1))
certified("lower_gain_margin", scalar, variable, condition)(partial(_gain_limit, way=-1))


def crossovers_of(L: Scalar, name: str) -> tuple[tuple[Scalar, ...], tuple[Scalar, ...]]:
    """Each x at which |L| is 1, and the angle of -L there."""
    found = margins.crossovers(band_of(name), *sides(L, name))
    places, turns = tuple(c.x for c in found), tuple(c.angle for c in found)
    certificates.crossovers(band_of(name), *sides(L, name), places, turns)
    return places, turns


@certified("phase_margin", scalar, variable, condition)
def _phase_margin(L: Scalar, name: str, stable: Truth) -> Value:
    with truth.assuming(stable):
        degrees = margins.phase_margin(band_of(name), *sides(L, name), frequency=False, otherwise=INFINITY)
        certificates.phase_margin(crossovers_of(L, name)[1], degrees)
    return degrees


@certified("crossover", scalar, variable, condition)
def _crossover(L: Scalar, name: str, stable: Truth) -> Value:
    with truth.assuming(stable):
        w = margins.phase_margin(band_of(name), *sides(L, name), frequency=True, otherwise=None)
        certificates.crossover(band_of(name), *crossovers_of(L, name), w)
    return w


@certified("delay_margin", scalar, variable, condition)
def _delay_margin(L: Scalar, name: str, stable: Truth) -> Value:
    with truth.assuming(stable):
        delay = margins.delay_margin(band_of(name), *sides(L, name), INFINITY)
        certificates.delay_margin(band_of(name), *sides(L, name), *crossovers_of(L, name), delay)
    return delay


@float_checked("bounded", matrix, variable)
def _bounded(G: Matrix, name: str) -> Truth:
    """Every entry is proper and has stable poles."""
    pairs = [sides(x, name) for x in G]
    proper = (truth.vanishes(c) for p, q in pairs for c in p.coefficients[q.degree + 1 :])
    return truth.all_of([*proper, *(is_stable(q, name == "z") for q in dict.fromkeys(q for _, q in pairs))])


def _singular(G: Matrix, name: str) -> Scalar:
    if min(G.shape) == 1:
        return symbol(gains.POWER) - _power(G, name)
    found: Scalar = gains.singular_polynomial(band_of(name), G, name)
    return found


@float_checked("singular_polynomial", matrix, variable, variable, variable)
def _singular_polynomial(G: Matrix, name: str, x: str, power: str) -> Scalar:
    return substitute(_singular(G, name), {gains.POINT: symbol(x), gains.POWER: symbol(power)})


@primitive("stationary_polynomial", scalar, variable, variable)
def _stationary_polynomial(p: Scalar, power: str, x: str) -> Scalar:
    """It is zero wherever a root of p is stationary in x."""
    own = substitute(p, {x: symbol(gains.POINT), power: symbol(gains.POWER)})
    return substitute(gains.stationary(own), {gains.POINT: symbol(x)})


@certified("largest_root_at", scalar, variable, variable, anything)
def _largest_root_at(p: Scalar, power: str, x: str, at: Value) -> Scalar:
    own = substitute(p, {x: symbol(gains.POINT), power: symbol(gains.POWER)})
    here = gains.singular_values_at(own, None if at == INFINITY else scalar(at))
    root = peaks.largest_of(here)
    certificates.largest_root(here, root)
    return root


def _peak(G: Matrix, name: str, outcome: Callable[[Scalar | None, Scalar], Value]) -> Value:
    """The outcome for the x at which the gain is highest, or None for infinity, and for the squared gain."""
    if (bounded := _bounded(G, name)) == truth.FALSE:
        raise MathError("an unstable system has no peak gain")
    band, singular = band_of(name), _singular(G, name)
    with truth.assuming(bounded):
        found = peaks.peaks(band, singular)
        stationary = tuple(x for _, x, _ in found if x is not None)

        def at_candidate(i: int) -> Value:
            _, x, power = found[i]
            certificates.peak(band, power, x, stationary, *gains.rows_of(singular))
            return outcome(x, power)

        options = [(where, -power) for where, _, power in found]
        return least(options, at_candidate, outcome(*found[-1][1:]))


@certified("peak_power", matrix, variable)
def _peak_power(G: Matrix, name: str) -> Value:
    return _peak(G, name, lambda _, power: power)


@certified("peak_gain", matrix, variable)
def _peak_gain(G: Matrix, name: str) -> Value:
    return _peak(G, name, lambda _, power: sqrt(power))


@certified("peak_frequency", matrix, variable)
def _peak_frequency(G: Matrix, name: str) -> Value:
    return _peak(G, name, lambda x, _: INFINITY if x is None else band_of(name).frequency(x))


@float_checked("reciprocal", scalar)
def _reciprocal(x: Scalar) -> Value:
    """Of a size, and so infinite for zero."""
    return INFINITY if is_zero(x) else ratio(ONE, x)


@certified("mean_power", matrix, variable)
def _mean_power(G: Matrix, name: str) -> Scalar:
    """The squared H2 norm of a stable G, less its constant in continuous time."""
    return total(_mean_power_of(*sides(x, name), name) for x in G)


def _mean_power_of(above: Poly, below: Poly, name: str) -> Scalar:
    """If |above/below|^2 is the real part of a stable p/below, its mean is read off at infinity."""
    band = band_of(name)
    if not band.discrete:
        above %= below
    p = peaks.with_real_part(band, band.power(above), below)
    size = below.degree + 1 if band.discrete else below.degree
    misfit = minus(band.product(p, below)[0], band.power(above))
    certify(p.degree < size and all(equal(c, ZERO) for c in misfit.coefficients), "an H2 norm")
    return p[size - 1] if band.discrete else p[size - 1] / 2
