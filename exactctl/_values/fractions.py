"""A transfer matrix over the denominators that it was written with."""

from __future__ import annotations

from .._algebra.matrix import Matrix
from .._algebra.poly import Poly, numerator_over
from .._base.terms import Term, literal, matrix
from .._kernel.typed import Typed


def as_written(G: Matrix, denominators: Matrix, name: str) -> Term:
    """With its common factors still in it."""
    cells = [
        literal(numerator_over(x, Poly.of(d, name), name).expression(name)) / literal(d)
        if (x or G.shape == (1, 1)) and Poly.of(x.denominator, name).degree < Poly.of(d, name).degree
        else literal(x)
        for x, d in zip(G, denominators)
    ]
    written = matrix(cells[i : i + G.cols] for i in range(0, len(cells), G.cols))
    Typed({}).confirm(written, G)
    return cells[0] if len(cells) == 1 else written
