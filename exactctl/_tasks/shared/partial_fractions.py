"""Partial fractions by covering up, in the real forms that the table of transforms has."""

from __future__ import annotations

import math
from dataclasses import dataclass

from ..._algebra import functions
from ..._algebra.poly import Poly
from ..._algebra.scalar import Scalar, rational, symbol
from ..._algebra.spectrum import Eigenvalue, irreducible_factors, spectrum
from ..._algebra.transforms import delayed_parts, ratio
from ..._base.terms import Term, add, call, equalities, literal, mul, sym, term
from ..._kernel.notation import diff, same, subs
from ..._kernel.record import Look
from ..._search.motion import residues
from ..._values.names import has_named
from ..derivation import Derivation
from .arithmetic import dot, terminates
from .factor_by_factor import briefly
from .working import page_rounds

_PLAIN_BELOW = 100  # among decimals, a fraction with as much below the line is rounded


@dataclass(frozen=True)
class Fractions:
    """Each piece is one entry of the table of transforms, times a number."""

    pieces: tuple[Term, ...]

    @property
    def whole(self) -> Term:
        return add(*self.pieces)


def partial_fractions(d: Derivation, F: Term, variable: str, *, over_z: bool = False) -> Fractions:
    """Real partial fractions of a ratio of polynomials, after the steps that find their coefficients."""
    above, below = ratio(d[F], variable)
    poles = [pole for pole in spectrum(below) if pole.side >= 0] if below.degree else []
    whole = [literal((above // below).expression(variable))] if above.degree >= below.degree else []
    if not poles or (len(poles) == 1 and not above.degree and not poles[0].side):
        return Fractions((literal(d[F]),))
    if len(poles) == 1 and poles[0].side and _has_entries(poles[0].multiplicity, variable) and not whole:
        found_at_once = enumerate(residues(above, below, poles[0]), 1)
        entries = [x for order, r in found_at_once for x in _pair(d, r, poles[0], order, variable)]
        if poles[0].multiplicity == 1 or len(entries) == 1:
            return Fractions(tuple(entries))
    letter = d.fresh("r_1", "c_1", "a_1")[0]
    spots = [(pole, order) for pole in poles for order in range(pole.multiplicity, 0, -1)]
    wanted = [(pole, order, f"{letter}_{i}") for i, (pole, order) in enumerate(spots, 1)]
    shape = add(*whole, *(x for pole, order, name in wanted for x in _unknown(pole, order, name, variable)))
    factored = _quotient(
        above.expression(variable) / below[below.degree], _factors(below, variable), variable
    )
    sides = (F, factored, shape) if F.names("ref") else (factored, shape)
    is_numerical = _has_decimals(d) and any(map(_is_numerical, poles))
    about = {"displayed": [equalities(*sides)], "over_z": over_z, "numerical": is_numerical}
    d.claim("fractions-wanted", same(F, factored), about=about)
    is_repeated = any(pole.multiplicity > 1 for pole in poles)
    d.say(
        "fractions-covered", about={"repeated": is_repeated, "sloped": any(_needs_slope(d, x) for x in poles)}
    )
    pieces = list(whole)
    found = [_residue(d, above, below, *spot, variable) for spot in wanted]
    for (pole, order, _), step in zip(wanted, found):
        residue = d[step]
        if pole.side:
            if _has_entries(order, variable) and residue and not has_named([pole.value, residue]):
                _join_pair(d, step, literal(pole.value), order, sym(variable))
            pieces += _pair(d, residue, pole, order, variable)
        elif residue:
            pieces.append(_over(d, residue, literal(symbol(variable) - pole.value) ** order))
    return Fractions(tuple(pieces))


def is_simple_fraction(F: Scalar, variable: str) -> bool:
    """Whether it needs no partial fractions: a number over one real factor, or a line over a quadratic."""
    above, below = ratio(F, variable)
    if not F or above.degree >= below.degree:
        return False
    pole, *others = (x for x in spectrum(below) if x.side >= 0)
    return not others and (pole.multiplicity == 1 if pole.side else not above.degree)


def round_if_untidy(d: Derivation, F: Scalar) -> None:
    """In a part with decimals, surds and long fractions are then all rounded, and not just some of them.

    Poles that have no formula turn any part to decimals.
    """
    for part in delayed_parts(F, d.s.data).values() if F.symbols == {d.s.data} else ():
        _round_if_untidy(d, part)


def _round_if_untidy(d: Derivation, F: Scalar) -> None:
    above, below = ratio(F / d[d.s] if d.discrete else F, d.s.data)
    poles = spectrum(below) if below.degree else ()
    if any(map(_is_numerical, poles)) and d.question.style.numbers != "exact":
        d.steps[-1].look |= Look.DECIMAL_PART
    if not _has_decimals(d):
        return
    is_untidy = any(not _is_tidy(x.value) and not _is_tidy(x.value**2) for x in poles)
    is_untidy |= d.discrete and not all(_has_plain_radius(x.value) for x in poles if x.side)
    is_untidy |= _are_untidy([c / below[below.degree] for p in (above, below) for c in p.coefficients])
    if is_untidy or _are_untidy([x for pole in poles for x in residues(above % below, below, pole)]):
        d.steps[-1].look |= Look.NO_FRACTIONS


def _are_untidy(coefficients: list[Scalar]) -> bool:
    """Also if some would be decimals and others fractions, as 0.75 and 6/7."""
    if not all(map(_is_tidy, coefficients)):
        return True
    parts = (part(x) for x in coefficients for part in (functions.real_part, functions.imaginary_part))
    return len({terminates(x) for x in parts if x.integer is None}) > 1


def _is_tidy(x: Scalar) -> bool:
    if has_named([x]):
        return False
    parts = functions.real_part(x), functions.imaginary_part(x)
    return all(y.q is not None and (y.q.q < _PLAIN_BELOW or terminates(y)) for y in parts)


def _has_plain_radius(pole: Scalar) -> bool:
    """Such as 0.8 or √2/2."""
    if has_named([pole]):
        return False
    square = pole * functions.conjugate(pole)
    return (square * 4).integer is not None or functions.sqrt(square).q is not None


def _has_decimals(d: Derivation) -> bool:
    return d.question.decimal or any(Look.DECIMAL_PART in step.look for step in d.steps)


def _is_rounded(d: Derivation) -> bool:
    is_asked = _has_decimals(d) and any(Look.NO_FRACTIONS in step.look for step in d.steps)
    return is_asked and d.question.style.numbers != "exact"


def _has_entries(order: int, variable: str) -> bool:
    """Whether the table has entries for complex poles of this order."""
    return order == 1 or (order == 2 and variable == "s")


def _is_numerical(pole: Eigenvalue) -> bool:
    return has_named([pole.value]) and not pole.value.symbols


def _needs_slope(d: Derivation, pole: Eigenvalue) -> bool:
    """A root without a formula has no factor to cover up."""
    return _is_numerical(pole) and pole.multiplicity == 1 and _has_decimals(d)


def _quotient(top: Scalar, factors: list[Term], variable: str) -> Term:
    """If the numerator starts with a minus, that stands before the fraction."""
    if not factors:
        return literal(top)
    lead = Poly.of(top, variable).coefficients[-1]
    is_turned = lead.size == 1 and lead.content() < 0
    return -(literal(-top) / mul(*factors)) if is_turned else literal(top) / mul(*factors)


def _factors(p: Poly, variable: str) -> list[Term]:
    """The monic ones, with the variable itself first."""
    found = sorted(irreducible_factors(p), key=lambda pair: bool(pair[0][0])) if p.degree else []
    return [literal(f.expression(variable)) ** power for f, power in found]


def _unknown(pole: Eigenvalue, order: int, name: str, variable: str) -> list[Term]:
    own = sym(name) / literal(symbol(variable) - pole.value) ** order
    other = literal(symbol(variable) - functions.conjugate(pole.value)) ** order if pole.side else None
    return [own, call("conj", sym(name)) / other] if other else [own]


def _residue(
    d: Derivation, above: Poly, below: Poly, pole: Eigenvalue, order: int, name: str, variable: str
) -> Term:
    """By covering up the pole's factor, and differentiating what is left for each lower power."""
    s, top, count = sym(variable), above.expression(variable), pole.multiplicity - order
    exact = call("residue", literal(top), literal(below.expression(variable)), s, literal(pole.value), order)
    if _needs_slope(d, pole):
        lead, bottom = below[below.degree], below.expression(variable)
        sloped = literal(top / lead) / literal(functions.derivative(bottom / lead, variable))
        line = subs(sloped, s, briefly(pole.value))
        return d.let(name, exact, before=(line,), look=Look.VALUE | Look.DECIMALS | Look.BY_HAND, marks=1)
    is_long = count > 1 and has_named([*above.coefficients, *below.coefficients])
    if is_long or has_named([pole.value]):
        return d.let(name, exact, look=Look.VALUE | Look.DECIMALS, marks=1)
    others = [x for x in spectrum(below) if x.value != pole.value]
    own_pair = [x for x in others if pole.side and x.value == functions.conjugate(pole.value)]
    factors = [literal(symbol(variable) - x.value) ** x.multiplicity for x in own_pair]
    rest = below.monic() // Poly.from_roots(
        [x.value for x in (pole, *own_pair) for _ in range(x.multiplicity)]
    )
    factors = [*_factors(rest, variable), *factors]
    covered = _quotient(top / below[below.degree], factors, variable)
    for _ in range(count):
        covered = diff(covered, s)

    def at_pole(x: Term) -> Term:
        there = subs(x, s, literal(pole.value))
        return there if count < 2 else term(1) / math.factorial(count) * there

    before: tuple[Term, ...] = ()
    if count and variable in d[covered].symbols:
        raised = [_raised(x, count) for x in factors]
        before = (at_pole(_quotient(d[mul(covered, *raised)], raised, variable)),)
    return d.let(name, at_pole(covered), value=d[exact], before=before, look=Look.NO_NUMBERS, marks=1)


def _raised(factor: Term, count: int) -> Term:
    """Each derivative raises the power of a factor below the line by one."""
    if factor.op == "pow":
        return factor.args[0] ** (int(factor.args[1].data) + count)
    return factor ** (count + 1)


def _join_pair(d: Derivation, residue: Term, pole: Term, order: int, s: Term) -> None:
    """Two conjugate fractions over their common denominator."""
    a, b, sigma, omega = (d[call(part, x)] for x in (residue, pole) for part in ("re", "im"))
    shifted, square = literal(d[s] - sigma), literal(omega * omega)
    own, other = (literal(d[s - x]) ** order for x in (pole, call("conj", pole)))
    number = briefly if _is_rounded(d) else literal
    even = [term(2), number(a), shifted if order == 1 else shifted**2 - square]
    odd = [term(2 * order), number(b), number(omega), *[shifted] * (order - 1)]
    above = [dot(*even)] if a else []
    above += [-dot(*odd)] if b else []
    joined = add(*above) / (shifted**2 + square) ** order
    about = {"variable": s, "real": sym(d.fresh("a", "p", "u")), "imaginary": sym(d.fresh("b", "q", "v"))}
    key = "fractions-pair" if order == 1 else "fractions-double-pair"
    is_again = d.steps[-1].key == key
    d.aside(
        key,
        same(residue / own + call("conj", residue) / other, joined),
        about=about | {"vanishing": "" if a and b else "imaginary" if a else "real", "again": is_again},
        look=Look.CLAIMS if _is_rounded(d) else Look.CLAIMS | Look.ROUNDED_ALIKE,
    )


def _over(d: Derivation, top: Scalar, bottom: Term, factor: Term | None = None) -> Term:
    """top * factor / bottom, with the sign in front."""
    is_rounded = _is_rounded(d)
    is_negative = top.numerator.size == 1 and top.content() < 0
    if not top.symbols and (is_rounded or not top.frame.exponential):
        is_negative = functions.approximate(top).real < 0
    size = literal(-top if is_negative else top)
    is_rounded = is_rounded or (top.q is not None and page_rounds(d, top))
    if top.q is not None and top.q.q != 1 and not (is_rounded or (_has_decimals(d) and terminates(top))):
        size, bottom = literal(rational(abs(top.q.p))), literal(rational(top.q.q)) * bottom
    elif top.denominator != 1:
        size, bottom = literal(d[size] * top.denominator), literal(top.denominator) * bottom
    above = size if factor is None else size * factor
    return -(above / bottom) if is_negative else above / bottom


def _pair(d: Derivation, residue: Scalar, pole: Eigenvalue, order: int, variable: str) -> list[Term]:
    """The fractions of two conjugate poles together, over a completed square."""
    s = symbol(variable)
    sigma, omega = functions.real_part(pole.value), functions.imaginary_part(pole.value)
    bottom = (literal(s - sigma) ** 2 + literal(omega * omega)) ** order
    if not _has_entries(order, variable) or (variable == "z" and d.question.keeps_released_steps):
        top = functions.real_part(residue * (s - functions.conjugate(pole.value)) ** order) * 2
        return [literal(top) / bottom] if top else []
    even, odd = functions.real_part(residue) * 2, functions.imaginary_part(residue) * omega * -2
    shifted = literal(s - sigma)
    pieces = [(even, shifted), (odd, None)]
    if order == 2:  # the entries for t times a cosine and a sine
        pieces = [(even, shifted**2 - literal(omega * omega)), (odd * 2, shifted)]
    return [_over(d, top, bottom, factor) for top, factor in pieces if top]
