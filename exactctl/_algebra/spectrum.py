"""Factors and roots of a polynomial: radicals where they are tidy, numbered roots otherwise."""

from __future__ import annotations

from dataclasses import dataclass

from . import atoms
from .atoms import Atom
from .facts import NEGATIVE, remembered
from .functions import approximate, conjugate, equal, radical, sqrt
from .poly import Poly
from .scalar import ONE, J, Scalar, flipped, from_atom
from .signs import is_complex, signs

_X = "?x"


@dataclass(frozen=True)
class Eigenvalue:
    value: Scalar
    multiplicity: int
    # 1 for the upper of two conjugates, -1 for the lower, 0 for a root that is real or has no known partner.
    side: int = 0


@remembered
def irreducible_factors(p: Poly) -> list[tuple[Poly, int]]:
    """Monic factors with their multiplicities."""
    algebraic = any(atom.degree or atom.abridged for c in p.coefficients for atom in c.atoms)
    found = []
    for piece, times in _square_free(p.monic()) if algebraic else [(p, 1)]:
        for f, power in formal_factors(piece):
            found += [(g, power * times) for g in (_split_by_norm(f) if algebraic else [f])]
    return sorted(found, key=lambda pair: (pair[0].degree, _order(-pair[0][pair[0].degree - 1])))


def has_formal_roots(p: Poly) -> bool:
    """Whether some roots depend on parameters, and have no closed form in them."""
    return any(a.kind == atoms.ROOT and a.symbols for root in spectrum(p) for a in root.value.atoms)


def formal_factors(p: Poly) -> list[tuple[Poly, int]]:
    factors = p.expression(_X).numerator.factors()[1]
    return [(Poly.of(f, _X).monic(), power) for f, power in factors if _X in f.symbols]


def _square_free(p: Poly) -> list[tuple[Poly, int]]:
    found, times = [], 1
    repeated = p.gcd(p.derivative())
    distinct = p // repeated
    while distinct.degree > 0:
        again = distinct.gcd(repeated)
        if again.degree < distinct.degree:
            found.append((distinct // again, times))
        distinct, repeated, times = again, repeated // again, times + 1
    return found


def _split_by_norm(f: Poly) -> list[Poly]:
    """Factors that need the square roots in the coefficients, from the factors of the norm."""
    norm = f.expression(_X).numerator
    for _ in range(4 if f.degree > 1 else 0):
        if atom := next((a for a in reversed(norm.atoms) if a.kind == atoms.RADICAL and a.degree == 2), None):
            norm = (norm * flipped(norm, atom)).numerator
    if f.degree < 2 or not norm or len(factors := formal_factors(Poly.of(norm, _X))) == 1:
        return [f]
    found = []
    for g, _ in factors:
        if (common := f.gcd(g)).degree > 0:
            found.append(common)
            f //= common
    return [*found, f] if f.degree > 0 else found


def _roots(f: Poly) -> list[Scalar]:
    if f.degree == 1:
        return [-f[0]]
    if f.degree == 2:
        offset = radical(f[1] ** 2 - f[0] * 4, 2, either_sign=True)
        return [(offset - f[1]) / 2, (-offset - f[1]) / 2]
    if f.degree == 4 and not f[1] and not f[3] and not any(map(is_complex, f.coefficients)):
        if signs(f[2] ** 2 - f[0] * 4) == NEGATIVE:
            middle = sqrt(sqrt(f[0]) * 2 - f[2])
            return [root for b in (middle, -middle) for root in _roots(Poly([sqrt(f[0]), b, ONE]))]
        halves = [radical(y, 2, either_sign=True) for y in _roots(Poly([f[0], f[2], ONE]))]
        return [root for half in halves for root in (half, -half)]
    return [from_atom(Atom(atoms.ROOT, *f.coefficients[:-1], index=i)) for i in range(f.degree)]


def real_root_and_pair(p: Poly) -> list[Eigenvalue] | None:
    """The roots of a real cubic with formal roots, if its discriminant shows that just one is real."""
    if p.degree != 3 or any(map(is_complex, p.coefficients)) or not has_formal_roots(p):
        return None
    c, b, a, _ = p.monic().coefficients
    if signs(a * a * b * b - b**3 * 4 - a**3 * c * 4 - c * c * 27 + a * b * c * 18) != NEGATIVE:
        return None
    real = from_atom(Atom(atoms.ROOT, c, b, a, index=0))
    across = -(a + real) / 2
    up = sqrt(b + real * (a + real) - across * across)
    return [Eigenvalue(real, 1), Eigenvalue(across + J * up, 1, 1), Eigenvalue(across - J * up, 1, -1)]


def _order(x: Scalar) -> tuple[object, ...]:
    """Numbers from the right to the left of the plane, then expressions in parameters."""
    if x.symbols:
        return (1, [atom.order for atom in x.atoms])
    z = approximate(x)
    return (0, -round(z.real, 12), abs(round(z.imag, 12)), -z.imag)


@remembered
def spectrum(p: Poly) -> list[Eigenvalue]:
    """The distinct roots, for generic parameters. A complex root stands just before its conjugate."""
    groups: list[list[Eigenvalue]] = []
    left = [(root, power) for f, power in irreducible_factors(p) for root in _roots(f)]
    while left:
        root, power = left.pop(0)
        free = any(
            atom.kind == atoms.ROOT and (atom.symbols or any(map(is_complex, atom.args)))
            for atom in root.atoms
        )
        partner = root if free else conjugate(root)
        twin = next((pair for pair in left if pair[1] == power and equal(pair[0], partner)), None)
        if twin is None:
            groups.append([Eigenvalue(root, power)])
            continue
        left.remove(twin)
        upper, lower = sorted(
            [root, partner if root.frame.abridged else twin[0]], key=lambda x: -approximate(x).imag
        )
        groups.append([Eigenvalue(upper, power, 1), Eigenvalue(lower, power, -1)])
    numbered = [group for group in groups if (atom := group[0].value.atom) and atom.kind == atoms.ROOT]
    plain = sorted(
        (group for group in groups if group not in numbered), key=lambda group: _order(group[0].value)
    )
    return [eigenvalue for group in plain + numbered for eigenvalue in group]
