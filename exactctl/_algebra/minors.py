"""The minors of a transfer matrix. In named numbers, multiplying out its denominators would be slow."""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from functools import cache

from .abridging import abridged
from .atoms import SYMBOL
from .facts import remembered
from .linear import determinant
from .matrix import Matrix
from .poly import Poly
from .scalar import Scalar, inner_products

_MOST_ROWS = 5  # that are expanded by cofactors


def minors(G: Matrix, size: int) -> Iterator[Scalar]:
    choices = (itertools.combinations(range(count), size) for count in G.shape)
    return (_minor(G.take(*spots)) for spots in itertools.product(*choices))


@remembered
def _minor(G: Matrix) -> Scalar:
    """det G. For G = N/d it is det N/d^n, where all but one d cancel if d is that of a state model."""
    variables = {atom for x in G for atom in x.atoms if atom.symbols}
    if not 1 < G.rows <= _MOST_ROWS or len(variables) != 1 or not any(x.frame.abridged for x in G):
        return determinant(G)
    variable, short = variables.pop(), G.map(abridged)
    denominators = {x.denominator for x in short if x}
    if variable.kind != SYMBOL or len(denominators) != 1:
        return determinant(G)
    name, below = variable.name, denominators.pop()
    above = Poly.of(by_cofactors(short.map(lambda x: x.numerator)), name)
    power = G.rows
    while power > 1:
        whole, rest = divmod(above, Poly.of(below, name))
        if rest.coefficients:
            break
        above, power = whole, power - 1
    return above.expression(name) / below**power


def by_cofactors(N: Matrix) -> Scalar:
    """The determinant. For a few rows of polynomials in named numbers, this takes the fewest products."""

    @cache
    def of_last_rows(columns: tuple[int, ...]) -> Scalar:
        row = N.entries[N.rows - len(columns)]
        if len(columns) == 1:
            return row[columns[0]]
        used = [i for i, j in enumerate(columns) if row[j]]
        cofactors = [of_last_rows(columns[:i] + columns[i + 1 :]) * (-1) ** i for i in used]
        return inner_products([[row[columns[i]] for i in used]], [cofactors])[0][0]

    return of_last_rows(tuple(range(N.square())))
