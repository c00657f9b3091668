"""The squared gain and the singular values of a transfer matrix, along the band of frequencies."""

from __future__ import annotations

from collections.abc import Sequence

from .._base.errors import Undecided
from .band import Band
from .facts import remembered
from .functions import derivative, substitute
from .linear import characteristic, determinant
from .matrix import Matrix
from .minors import by_cofactors, minors
from .poly import Poly, sylvester
from .scalar import ONE, Scalar, product, symbol, total

POINT, POWER = "?x", "?p"


def as_written(x: Scalar, name: str) -> tuple[Poly, Poly]:
    """The numerator and the denominator, with no further factor cancelled."""
    return Poly.of(x.numerator, name), Poly.of(x.denominator, name)


def total_power(band: Band, entries: Sequence[tuple[Poly, Poly]]) -> Scalar:
    """The sum of the squared magnitudes, in POINT."""
    return total(band.power(p).expression(POINT) / band.power(q).expression(POINT) for p, q in entries)


@remembered
def singular_polynomial(band: Band, G: Matrix, name: str) -> Scalar:
    """The monic polynomial in POWER whose roots are the squared singular values at POINT."""
    if any(x.frame.abridged for x in G):  # by Cauchy and Binet, each coefficient is a sum of squared minors
        sizes = range(min(G.shape), 0, -1)
        sums = (total_power(band, [as_written(x, name) for x in minors(G, k)]) * (-1) ** k for k in sizes)
        return Poly([*sums, ONE]).expression(POWER)
    mirror = {name: ONE / symbol(name) if band.discrete else -symbol(name)}
    other = G.T.map(lambda x: substitute(x, mirror))
    found = []
    for c in characteristic(G @ other if G.rows <= G.cols else other @ G):
        above, below = as_written(c, name)
        found.append(band.product(above, below)[0].expression(POINT) / band.power(below).expression(POINT))
    return Poly(found).expression(POWER)


@remembered
def stationary(polynomial: Scalar) -> Scalar:
    """A polynomial in POINT that is zero wherever a root in POWER is stationary."""
    found = []
    for f, _ in polynomial.numerator.factors()[1]:
        if {POINT, POWER} <= f.symbols:
            p = Poly.of(f, POWER)
            moved = Poly.of(derivative(f, POINT), POWER)
            found.append(derivative(p[0] / p[1], POINT) if p.degree == 1 else _resultant(p, moved))
            if p.degree > 1 and Poly.of(found[-1], POINT).degree < 0:
                raise Undecided("the singular values could not be told apart")
    poles = [f for f, _ in polynomial.denominator.factors()[1]]
    factors = (f for x in found for f, _ in x.numerator.factors()[1])
    return product(dict.fromkeys(f for f in factors if POINT in f.symbols and f not in poles))


def _resultant(p: Poly, q: Poly) -> Scalar:
    M = Matrix(sylvester(p, q))
    return by_cofactors(M) if any(x.frame.abridged for x in M) else determinant(M)


def rows_of(polynomial: Scalar) -> list[Poly]:
    """The coefficients of a singular polynomial by rising POWER, as polynomials in POINT."""
    return [Poly.of(c, POINT) for c in Poly.of(polynomial.numerator, POWER).coefficients]


def singular_values_at(polynomial: Scalar, x: Scalar | None) -> Poly:
    """The polynomial of the squared singular values at x, or for None at infinity."""
    rows = rows_of(polynomial)
    return Poly(row[rows[-1].degree] if x is None else row(x) for row in rows)
