"""Common factors of a quotient in named numbers, which hide from the formal gcd behind different names."""

from __future__ import annotations

from . import atoms, enclosing
from .atoms import Atom
from .poly import Poly
from .scalar import J_ATOM, ONE, ZERO, Scalar, flipped, from_monomial, total


@enclosing.cached(4096)
def cancelled(x: Scalar) -> Scalar:
    """x without the factors in a single symbol that its numerator and denominator share."""
    above, below = x.numerator, x.denominator
    for variable in below.atoms:
        if variable.kind != atoms.SYMBOL or variable not in above.atoms:
            continue
        common = _gcd([p for side in (below, above) for _, p in _in_powers_of(variable, side)])
        if J_ATOM not in below.atoms and any(J_ATOM in c.atoms for c in common.coefficients):
            common = common.gcd(Poly(flipped(c, J_ATOM) for c in common.coefficients))  # keep it real
        if common.degree > 0:
            return _divided(above, common, variable) / _divided(below, common, variable)
    return x


def _in_powers_of(variable: Atom, x: Scalar) -> list[tuple[Scalar, Poly]]:
    """Each monomial in all else that varies, with its coefficient as a polynomial in the variable."""
    groups: dict[Scalar, dict[int, Scalar]] = {}
    for monomial, c in x.collect(lambda atom: bool(atom.symbols)):
        power = monomial.pop(variable, 0)
        groups.setdefault(from_monomial(monomial) if monomial else ONE, {})[power] = c
    return [(rest, Poly(found.get(k, ZERO) for k in range(max(found) + 1))) for rest, found in groups.items()]


def _gcd(polynomials: list[Poly]) -> Poly:
    common, *others = sorted(polynomials, key=lambda p: p.degree)
    for p in others:
        if common.degree > 0:
            common = p.gcd(common)
    return common


def _divided(x: Scalar, factor: Poly, variable: Atom) -> Scalar:
    return total(rest * (p // factor).expression(variable.name) for rest, p in _in_powers_of(variable, x))
