"""The exact meaning of the operators on a loop L(s) e^(-Ts) and its Nyquist plot. T may be 0."""

from __future__ import annotations

from ..._algebra import truth
from ..._algebra.band import NoClosedForm, ratio
from ..._algebra.dead_time import AXIS, Delayed
from ..._algebra.functions import log, sqrt
from ..._algebra.poly import Poly
from ..._algebra.scalar import ZERO, Scalar, rational
from ..._algebra.signs import signs
from ..._algebra.truth import Truth
from ..._algebra.zero import constant_sign, is_zero
from ..._base.errors import MathError, Undecided
from ..._search import angles, contour, dead_time, margins
from ..certificates import frequency as frequency_certificates
from ..certificates import nyquist as certificates
from ..values import INFINITY, Value, anything, condition, entrywise, scalar, scalars_in, variable
from .frequency import band_of, crossovers_of, frequencies_of, sides
from .registry import certified, float_checked, primitive

Numbers = tuple[Scalar, ...]


def unit_loop(L: Scalar, name: str, T: Scalar) -> tuple[Delayed, Scalar]:
    """A loop with dead time as one without parameters, and the positive gain that multiplies it."""
    above, below = sides(L, name)
    gain = above[above.degree]
    if T.symbols or below.symbols or above.monic().symbols or signs(gain) not in ({1}, {-1}):
        raise Undecided(
            "with dead time only the loop's gain can stay a letter, and its sign must be assumed; "
            "give the other parameters values. For the longest delay that a loop bears, ask for its margins"
        )
    gain = gain * min(signs(gain))
    return Delayed(above.scaled(ratio(rational(1), gain)), below, T), gain


def _in_numbers(L: Scalar, name: str, T: Scalar) -> Delayed:
    if (L.symbols | T.symbols) - {name}:
        raise NoClosedForm("with dead time this has no closed form in the parameters; give them values")
    return Delayed(*sides(L, name), T)


@certified("unstable_poles", scalar, variable)
def _unstable_poles(p: Scalar, name: str) -> Scalar:
    """Like `unstable_roots`, but also with parameters whose signs settle the count."""
    count = rational(contour.unstable_poles(band_of(name), Poly.of(p, name)))
    certificates.unstable_poles(band_of(name), Poly.of(p, name), count)
    return count


@certified("encirclements", scalar, variable, scalar)
def _encirclements(L: Scalar, name: str, T: Scalar) -> Value:
    """The clockwise turns round -1; none if the plot passes through it."""
    band, (above, below) = band_of(name), sides(L, name)
    if band.discrete and above.degree > below.degree:
        raise MathError("Nyquist's criterion needs a causal loop")
    if T and L:
        turns = dead_time.encirclements(_in_numbers(L, name, T), INFINITY)
        certificates.encirclements(band, above, below, T, *crossovers_of(L, name), turns)
    else:
        turns = contour.encirclements(band, above, below)
        certificates.encirclements(band, above, below, ZERO, (), (), turns)
    return turns


@primitive("count_plus", anything, scalar)
def _count_plus(count: Value, more: Scalar) -> Value:
    """A count that does not exist, or is infinite, stays so."""
    return count if count is None or count == INFINITY else scalar(count) + more


@certified("stable_with_delay", scalar, variable, scalar)
def _stable_with_delay(L: Scalar, name: str, T: Scalar) -> Truth:
    """Whether 1/(1 + L) is stable."""
    if not L:
        return truth.TRUE
    if (L.symbols | T.symbols) - {name}:
        verdict = dead_time.stable_gains(*unit_loop(L, name, T))
        certificates.stable_with_delay(*sides(L, name), T, (), (), verdict)
    else:
        verdict = truth.truth(dead_time.is_stable(_in_numbers(L, name, T)))
        certificates.stable_with_delay(*sides(L, name), T, *crossovers_of(L, name), verdict)
    return verdict


def first_crossing(loop: Delayed) -> tuple[Scalar, Scalar]:
    """The least frequency above zero at which L is real, and its value there."""
    w = loop.first_real_frequency
    for x in frequencies_of(AXIS, AXIS.power(loop.above))[:1]:
        if constant_sign(w - sqrt(x)) >= 0:
            return sqrt(x), ZERO
    return w, angles.magnitude(AXIS, loop.above, loop.below, w) * loop.side(w)


@certified("axis_crossings", scalar, variable, scalar)
def _axis_crossings(L: Scalar, name: str, T: Scalar) -> Value:
    """The finite real values of L above frequency zero; with dead time the first. None for a whole line."""
    band, (above, below) = band_of(name), sides(L, name)
    if T and L:
        unit, gain = unit_loop(L, name, T)
        return (first_crossing(unit)[1] * gain,)
    if name not in L.symbols:
        return (L,)
    (across, up), size = band.product(above, below), band.power(below)
    if not up.coefficients:
        return None
    found = tuple(contour.places(band, band.product(above.monic(), below)[1]))
    frequency_certificates.all_frequencies(band, up, found)
    inner = dict.fromkeys((*found, *([rational(-1)] if band.discrete else [])))
    return tuple(ratio(across(x), size(x)) for x in inner if not is_zero(size(x)))


def _critical_points(L: Scalar, name: str, T: Scalar) -> list[tuple[Scalar, Scalar | None]]:
    """Each gain that takes L to -1, and the frequency unless that is infinite.

    With dead time there is no end of them. The list then stops at a gain past which the loop stays unstable.
    """
    band, loop = band_of(name), _in_numbers(L, name, T)
    if T and L:
        certificates.phase_crossovers(loop.above, loop.below, T, dead_time.phase_crossovers(loop))
        return dead_time.critical_points(loop)
    found = [(gain, x) for _, gain, x in margins.critical_points(band, loop.above, loop.below)]
    crossings = frequencies_of(band, band.product(loop.above, loop.below)[1])
    points = ((gain,) if x is None else (gain, x) for gain, x in found)
    certificates.critical_places(band, loop.above, loop.below, crossings, *points)
    finite = [(gain, band.frequency(x)) for gain, x in found if x is not None]
    return [*finite, *((gain, None) for gain, x in found if x is None)]


@certified("critical_gains", scalar, variable, scalar)
def _critical_gains(L: Scalar, name: str, T: Scalar) -> Numbers:
    return tuple(gain for gain, _ in _critical_points(L, name, T))


@certified("critical_frequencies", scalar, variable, scalar)
def _critical_frequencies(L: Scalar, name: str, T: Scalar) -> Numbers:
    """Those of the `critical_gains`. A last gain that has none here is at infinite frequency."""
    return tuple(w for _, w in _critical_points(L, name, T) if w is not None)


@certified("gain_crossovers", scalar, variable)
def _gain_crossovers(L: Scalar, name: str) -> Numbers:
    """Each w^2, or cos w, at which |L| is 1."""
    _in_numbers(L, name, ZERO)
    return crossovers_of(L, name)[0]


@certified("phase_crossover", scalar, variable, condition)
def _phase_crossover(L: Scalar, name: str, stable: Truth) -> Value:
    """The frequency of the `gain_margin`."""
    band, (above, below) = band_of(name), sides(L, name)
    with truth.assuming(stable):
        w = margins.phase_crossover(band, above, below, INFINITY)
        certificates.phase_crossover(
            band, above, below, margins.gain_limit(band, above, below, 1, INFINITY), w
        )
    return w


@float_checked("decibels", anything)
def _decibels(size: Value) -> Value:
    """Of a gain, which may be infinite. Zero has none."""
    if size == INFINITY:
        return size
    if size is None or not all(scalars_in(size)):
        return None
    return entrywise(lambda x: log(x) * 20 / log(rational(10)), size)
