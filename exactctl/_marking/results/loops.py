"""The figures of a loop: crossovers, margins, error constants, the root locus and Nyquist's counts."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction

from ..._algebra.functions import conjugate, imaginary_part, real_part, substitute
from ..._algebra.poly import Poly
from ..._algebra.scalar import ONE, ZERO, J, Scalar, rational, symbol
from ..._algebra.signs import signs
from ..._base.terms import call, literal, sym
from ..._kernel.values import Value
from ..._values.names import certified
from ..equations.solutions import roots
from .data import LARGEST, Data, Found

CROSSOVER = r"(?:omega|w|W)(?:gc|cg|pc|cp|c|g|p|pi|180|cr|u)"
PHASE_MARGIN, GAIN_MARGIN = r"PM|Pm|gamma|(?:var)?phi(?:m|M|PM|pm)", r"GM|Gm|Kg"
LIMITING_GAIN = r"[Kk](?:c|cr|crit|max|u|mar|lim)?"
ERROR_CONSTANT, ERROR = "[Kk][pva]", r"e(?:ss|inf|\(oo\))"
CENTROID = "sigma[aA0c]?|[Cc]entroid"
_DIGITS = 12  # of a crossover at which a margin is worked out, if it is no fraction


def _loops(data: Data) -> list[Scalar]:
    """Those with numbers for coefficients."""
    found = (L for L in data.loops() if L.symbols == {"s"} and all(a.name == "s" for a in L.atoms))
    return [L for L in found if Poly.of(L.denominator, "s").degree <= LARGEST]


def _locus_functions(data: Data) -> list[Scalar]:
    """The loops that have a factor K, without it."""
    found = (L / symbol(gain) for L in data.loops() for gain in L.symbols & {"K", "k"})
    return [L for L in found if L.symbols == {"s"} and Poly.of(L.denominator, "s").degree <= LARGEST]


def _positive_roots(data: Data, x: Scalar) -> list[Scalar]:
    if not x.numerator.symbols:
        return []
    found = data.sheet.evaluate(call("real_roots", literal(x.numerator), sym("s")))
    return [omega for omega in found if signs(omega) == {1}]


def _on_the_axis(L: Scalar, omega: Scalar) -> Scalar:
    return substitute(L, {"s": J * omega})


def _gain_crossovers(data: Data, L: Scalar) -> list[Scalar]:
    response = _on_the_axis(L, symbol("s"))
    return _positive_roots(data, response * conjugate(response) - 1)


def _phase_crossovers(data: Data, L: Scalar) -> Iterator[tuple[Scalar, Scalar]]:
    """Each with the gain margin there."""
    inverse = _on_the_axis(ONE / L, symbol("s"))
    for omega in _positive_roots(data, imaginary_part(inverse)):
        margin = -substitute(real_part(inverse), {"s": omega})
        if signs(margin) == {1}:
            yield omega, margin


def crossover(data: Data, name: str, _written: Value) -> Found:
    """Books differ on which of the two is called ω_cg or ω_g."""
    for L in _loops(data) if not name.endswith(("pc", "pi", "180")) else ():
        yield from (("gain-crossover", omega) for omega in _gain_crossovers(data, L))
    for L in _loops(data) + _locus_functions(data) if not name.endswith("gc") else ():
        yield from (("phase-crossover", omega) for omega, _ in _phase_crossovers(data, L))


def phase_margin(data: Data, _name: str, _written: Value) -> Found:
    for L in _loops(data):
        for omega in _gain_crossovers(data, L):
            near = omega if omega.q is not None else rational(Fraction(certified(omega, _DIGITS)[0]))
            margin = data.worked_out("arg", -_on_the_axis(L, near))
            yield from (("phase-margin", x) for x in (margin, data.worked_out("deg", margin)))


def gain_margin(data: Data, _name: str, _written: Value) -> Found:
    for L in _loops(data):
        for _, margin in _phase_crossovers(data, L):
            yield from (("gain-margin", x) for x in (margin, data.worked_out("db", margin)))


def limiting_gain(data: Data, _name: str, written: Value) -> Found:
    for L in _locus_functions(data) if written != ONE else ():
        yield from (("limiting-gain", margin) for _, margin in _phase_crossovers(data, L))


def _error_constant(L: Scalar, order: int) -> Scalar | None:
    """Nothing if it is zero or infinite."""
    x = L * symbol("s") ** order
    above, below = (substitute(side, {"s": ZERO}) for side in (x.numerator, x.denominator))
    return above / below if above and below else None


def error_constant(data: Data, name: str, written: Value) -> Found:
    """K_p may be a controller's gain too, and one is met by chance."""
    constants = (_error_constant(L, "pva".index(name[1])) for L in data.loops() if written != ONE)
    yield from (("error-constant", x) for x in constants if x)


def steady_error(data: Data, _name: str, written: Value) -> Found:
    """For the unit step, ramp or parabola that leaves a finite one."""
    for L in data.loops() if written != ONE else ():
        for order in range(3):
            constant = _error_constant(L, order)
            if constant and constant != -1:
                yield "steady-error", ONE / (constant if order else constant + 1)


def centroid(data: Data, _name: str, written: Value) -> Found:
    for L in _loops(data) + _locus_functions(data) if written else ():
        zeros, poles = (Poly.of(x, "s").monic() for x in (L.numerator, L.denominator))
        if poles.degree > zeros.degree + 1:
            sums = [-p[p.degree - 1] if p.degree else ZERO for p in (poles, zeros)]
            yield "centroid", (sums[0] - sums[1]) / (poles.degree - zeros.degree)


def nyquist_count(data: Data, name: str, written: Value) -> Found:
    """Small numbers are met by chance, so there must be one loop only that could be meant."""
    if not isinstance(written, Scalar) or written.integer is None or len({*data.functions()}) != 1:
        return
    for L in _loops(data)[:1]:
        P, Z = (_unstable_roots(data, x) for x in (L.denominator, (L + 1).numerator))
        counts = {"P": [P], "Z": [Z], "N": [Z - P, P - Z]}
        yield from (("nyquist-count", rational(n)) for n in counts[name])


def _unstable_roots(data: Data, x: Scalar) -> int:
    return sum(signs(real_part(root)) == {1} for root in roots(data.sheet, Poly.of(x, "s")))
