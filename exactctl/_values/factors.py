"""The order and the scale in which the factors of a ratio of polynomials are written."""

from __future__ import annotations

from typing import Any

from .._algebra import atoms
from .._algebra.atoms import Atom
from .._algebra.poly import Poly
from .._algebra.scalar import ONE, Scalar, from_atom, product, rational

MAX_DECIMAL_DIGITS = 24
_VARIABLES = ("s", "z", "t", "tau")


def main_variable(x: Scalar) -> Atom | None:
    """The variable by whose powers x is ordered. Beside a step count k, tau is just another count."""
    names = (name for name in _VARIABLES if name != "tau" or "k" not in x.symbols)
    return next((a for name in names for a in x.atoms if a.kind == atoms.SYMBOL and a.name == name), None)


def as_ratio(x: Scalar) -> tuple[str, Poly, Poly] | None:
    """The variable, numerator and monic denominator of a rational function of s or z."""
    name = next((name for name in "sz" if name in x.symbols), "")
    if not name or any(name in a.symbols and a.kind != atoms.SYMBOL for a in x.atoms):
        return None
    above, below = Poly.of(x.numerator, name), Poly.of(x.denominator, name)
    return name, above.scaled(ONE / below[below.degree]), below.scaled(ONE / below[below.degree])


def by_roots(factors: list[tuple[Scalar, int]]) -> list[tuple[Scalar, int]]:
    """With factors such as s + 2 and s + 10 in the order of their numbers, and the others in their places."""
    numbers = {
        f: (f - from_atom(f.atoms[0])).q
        for f, _ in factors
        if f.size == 2 and len(f.atoms) == 1 and f.atoms[0].kind == atoms.SYMBOL
    }
    linear = [pair for pair in factors if numbers.get(pair[0]) is not None]
    if len({f.atoms[0] for f, _ in linear}) != 1:
        return factors
    ordered = iter(sorted(linear, key=lambda pair: numbers[pair[0]]))
    return [next(ordered) if pair in linear else pair for pair in factors]


def is_in_whole_numbers(above: list[tuple[Scalar, int]], below: list[tuple[Scalar, int]]) -> bool:
    """Whether a sum in z stands over a factor such as 7z - 3, which has no monic form in decimals."""
    if any(f.symbols != {"z"} or len(f.atoms) > 1 for f, _ in (*above, *below)):
        return False
    leads = (Poly.of(f, "z").coefficients[-1] for f, _ in below)
    return any(f.size > 1 for f, _ in above) and any(lead != 1 for lead in leads)


def is_first_order_ratio(above: list[tuple[Scalar, int]], below: list[tuple[Scalar, int]]) -> bool:
    """Whether one sum of first degree in s or z stands over another."""
    if [e for _, e in above] != [1] or [e for _, e in below] != [1]:
        return False
    return all(
        f.size == 2
        and is_in_one_symbol(f)
        and f.symbols <= {"s", "z"}
        and Poly.of(f, min(f.symbols)).degree == 1
        for f, _ in (*above, *below)
    )


def made_monic(above: list[tuple[Scalar, int]], below: list[tuple[Scalar, int]]) -> Any:
    """Writes z + 0.4K - 0.6 for 5z + 2K - 3, if decimals do that for all factors. Returns their leads."""
    name = next((name for name in "sz" if any(name in f.symbols for f, _ in below)), "")
    if not name or any(a.kind != atoms.SYMBOL for f, _ in (*above, *below) for a in f.atoms):
        return 1
    leads = {f: decimal_lead(f, name) for f, _ in (*above, *below) if name in f.symbols}
    if any(Poly.of(f / leads[f], name).coefficients[-1] != 1 for f, _ in below if f in leads):
        return 1
    if all(leads.get(f, ONE) == 1 for f, _ in below):
        return 1
    upper, lower = (product(leads.get(f, ONE) ** e for f, e in side) for side in (above, below))
    for side in (above, below):
        side[:] = [(f / leads.get(f, ONE), e) for f, e in side]
    return (upper / lower).q


def ending_in_one(factors: list[tuple[Scalar, int]]) -> Any:
    """Writes 2.3K + 1 for 23K + 10, where decimals do that. Returns the number that was taken out."""
    taken = ONE
    for place, (f, power) in enumerate(factors):
        if any(c.q != 1 for c in f.coefficients()):
            continue
        terms = sorted(f.terms(), key=lambda pair: sum(pair[1].values()))
        last, is_monic = abs(terms[0][0]), any(abs(c) == 1 for c, _ in terms)
        if last >= 10 and not 10**MAX_DECIMAL_DIGITS % last.p and not is_monic:
            factors[place], taken = (f / rational(last), power), taken * rational(last) ** power
    return taken.q


def with_parameters_in_front(x: Scalar) -> tuple[Any, list[tuple[Scalar, int]]] | None:
    """A polynomial in z whose terms share parameters, as T^2 (z + 1)."""
    if "z" not in x.symbols or len(x.symbols) < 2 or x.size < 2:
        return None
    monomials = [m for _, m in x.terms()]
    letters = (a for a in x.atoms if a.kind == atoms.SYMBOL and a.name != "z")
    shared = [(from_atom(a), e) for a in letters if (e := min(m.get(a, 0) for m in monomials))]
    rest = x / product(f**e for f, e in shared) / rational(x.content())
    return (x.content(), [*shared, (rest, 1)]) if shared else None


def leads_with_minus(x: Scalar) -> bool:
    """Whether it is a polynomial in s or z whose highest power has a negative number before it."""
    ratio = as_ratio(x)
    lead = ratio[1][ratio[1].degree].q if ratio else None
    return lead is not None and lead < 0


def decimal_lead(x: Scalar, name: str) -> Scalar:
    """The leading coefficient if dividing by it leaves decimals, as z - 0.7408 for 625z - 463; or else 1."""
    p = Poly.of(x, name)
    lead = p[p.degree]
    return lead if lead.integer and 10**MAX_DECIMAL_DIGITS % lead.integer == 0 else ONE


def is_in_one_symbol(x: Scalar) -> bool:
    return x.denominator == 1 and [atom.kind for atom in x.atoms] == [atoms.SYMBOL]
