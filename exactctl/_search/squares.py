"""Writing a function of the state as a sum of squares with weights, as it is done by hand."""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from .._algebra import atoms
from .._algebra.direct_method import Square, Squares
from .._algebra.functions import substitute
from .._algebra.poly import Poly
from .._algebra.regions import EPSILON, MOST_ORDER, Region, are_zero, common_zeros, leading_term
from .._algebra.scalar import ONE, ZERO, Monomial, Scalar, from_monomial, symbol, total
from .._base.errors import MathError

Terms = list[Square] | None
_LONG = 30  # terms, past which no square is completed
_FEW = 4  # states, up to which the square is completed in every order


def decompositions(x: Scalar, region: Region) -> Iterator[Squares]:
    """The ways that were found to show that x is nowhere negative in the region."""
    for where, form in region.forms(x):
        if where.stand_ins and (found := _leading_part(x, region)):
            yield found
        depth = len(region.states) + 1 if form.size <= _LONG else 0
        if (terms := _squares(form, where, depth)) is not None:
            yield Squares(where, tuple(terms))
    if found := _leading_part(x, region):
        yield found


def _leading_part(x: Scalar, region: Region) -> Squares | None:
    """The orders are those that make the lowest power of each state alone equally small."""
    if region.is_global or not x or not region.is_continuous(x, smooth=True):
        return None
    origin, small = dict.fromkeys(region.states, ZERO), symbol(EPSILON)
    leads = {name: leading_term(x, origin | {name: small}) for name in region.states if name in x.symbols}
    powers = {name: lead[0] for name, lead in leads.items() if lead and lead[0]}
    if not powers or powers.keys() != leads.keys() or (order := math.lcm(*powers.values())) > MOST_ORDER:
        return None
    orders = {name: order // power for name, power in powers.items()}
    lead = leading_term(x, {name: symbol(name) * small**n for name, n in orders.items()})
    whole = replace(region, is_global=True)
    terms = _squares(lead[1], whole, len(orders) + 1) if lead else None
    found = Squares(region, tuple(terms or ()), orders)
    return found if terms and are_zero(list(orders), common_zeros(found.roots(), whole, {})) else None


def _squares(x: Scalar, region: Region, depth: int) -> Terms:
    if not x:
        return []
    for rule in (_by_axes, _by_factors, _by_terms, _by_completing):
        with suppress(MathError):
            if (found := rule(x, region, depth)) is not None:
                return found
    return None


def _by_axes(x: Scalar, region: Region, depth: int) -> Terms:
    """A sum of functions of one state each."""
    states = region.states
    parts = [y for name in states if (y := substitute(x, {other: ZERO for other in states if other != name}))]
    if parts and total(parts) != x and region.moves(x.denominator):
        parts = [parts[0], x - parts[0]]  # a common denominator may have hidden the two
    if len(parts) < 2 or total(parts) != x:
        return None
    found = [_squares(y, region, depth) for y in parts]
    return None if None in found else [term for terms in found for term in terms or ()]


def _by_factors(x: Scalar, region: Region, depth: int) -> Terms:
    """Take out the squares, and the factors that keep their sign."""
    weight, factors = x.factors()
    root = rest = ONE
    for factor, power in factors:
        is_plain = not region.moves(factor) or (factor.atom and factor.atom.kind == atoms.RADICAL)
        if is_plain or power < 0 or region.is_nonzero(factor):
            weight *= factor**power
        else:
            root, rest = root * factor ** (power // 2), rest * factor ** (power % 2)
    if rest == ONE:
        return [Square(weight, root)] if region.is_nonnegative(weight) else None
    if root == ONE and not region.moves(weight):
        return None
    if not region.is_nonnegative(weight):
        weight, rest = -weight, -rest
    inner = _squares(rest, region, depth) if region.is_nonnegative(weight) else None
    return inner and [Square(weight * y.weight, root * y.root) for y in inner]


def _by_terms(x: Scalar, region: Region, depth: int) -> Terms:
    """Gather each term under one of the lowest even powers."""

    def divides(a: Monomial, b: Monomial) -> bool:
        return all(b.get(atom, 0) >= e for atom, e in a.items())

    terms = x.collect(lambda atom: atom.kind == atoms.SYMBOL and atom.name in region.states)
    even = [m for m, _ in terms if not any(e % 2 for e in m.values())]
    found = []
    for lowest in (m for m in even if not any(other != m and divides(other, m) for other in even)):
        gathered = total(c * from_monomial(m) for m, c in terms if divides(lowest, m))
        terms = [(m, c) for m, c in terms if not divides(lowest, m)]
        root = from_monomial({atom: e // 2 for atom, e in lowest.items()}) if lowest else ONE
        found.append(Square(gathered / root**2 / x.denominator, root))
    return found if not terms and all(region.is_nonnegative(y.weight) for y in found) else None


def _by_completing(x: Scalar, region: Region, depth: int) -> Terms:
    """Complete the square in a state, or in a power of it."""
    options = []
    for name in (name for name in region.states if name in x.symbols and depth):
        with suppress(MathError):
            p = Poly.of(x.numerator, name)
            for n in range(1, p.degree // 2 + 1):
                if p[n] and region.is_positive(weight := p[2 * n] / x.denominator):
                    options.append(Square(weight, symbol(name) ** n + p[n] / p[2 * n] / 2))
            if p.degree > 2 and p.degree % 2 == 0 and p[p.degree - 1]:  # half the top power takes up the next
                root = symbol(name) ** (p.degree // 2 - 1) * (symbol(name) + p[p.degree - 1] / p[p.degree])
                if region.is_positive(weight := p[p.degree] / x.denominator / 2):
                    options.append(Square(weight, root))
    for square in options if len(region.states) <= _FEW else options[:1]:
        if region.is_finite(square.root) and (left := x - square.value).size <= _LONG:
            rest = _squares(left, region, depth - 1)
            if rest is not None:
                return [square, *rest]
    return None
