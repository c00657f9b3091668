"""The square roots of a matrix's eigenvalues in falling order, and orthogonal eigenvectors for them."""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from functools import cmp_to_key

from ..._algebra import linear
from ..._algebra.functions import conjugate
from ..._algebra.matrix import Matrix, eye
from ..._algebra.scalar import ONE, Scalar
from ..._algebra.truth import FALSE
from ..._base.errors import Undecided
from ..._base.terms import Term, add, call, literal, matrix, sym
from ..._kernel.goals.matrices import adjoint
from ..._kernel.notation import I, entry, ne, provided, same
from ..._kernel.record import Level, Look
from ..._values.names import has_named
from ..derivation import About, Derivation
from .eigenvalues import eigenvalues

_LARGEST_WHOLE = 99  # in a direction that has surds, or comes of decimal data


def square_roots(d: Derivation, S: Term, key: str, name: str) -> tuple[list[Term], Term]:
    """The steps for σ_1, σ_2 and so on, and for their column. No eigenvalue of S may be negative."""
    squares = d.call(eigenvalues, S)
    if has_named(d[squares]) and any(x.symbols for x in d[squares]):
        raise Undecided("the eigenvalues have no closed form in the parameters; give these values")

    def order(i: int, j: int) -> int:
        first, second = entry(squares, 0, i), entry(squares, 0, j)
        if d.holds(call("ge", first, second)):
            return -1
        return 1 if d.holds(call("ge", second, first)) or d[call("gt", first, second)] == FALSE else 0

    falling = [entry(squares, 0, i) for i in sorted(range(len(d[squares])), key=cmp_to_key(order))]
    sigmas = [
        d.let(
            d.fresh(f"sigma_{i + 1}"),
            call("sqrt", square),
            "" if i else key,
            about={"several": len(falling) > 1},
            look=Look.DECIMALS,
            slips={"singular-squared": square},
        )
        for i, square in enumerate(falling)
    ]
    for larger, smaller in itertools.pairwise(falling):
        if not d.holds(claim := call("ge", larger, smaller)):
            d.aside("axes-order", provided(claim))
    column = d.let(
        d.fresh("sigma"),
        matrix(zip(sigmas)),
        "axes-values",
        name=name,
        look=Look.VALUE | Look.DECIMALS,
        marks=2,
        slips={"singular-squared": matrix(zip(falling))},
    )
    return sigmas, column


def simplest(d: Derivation, vector: Matrix) -> Matrix:
    """The multiple that a person would write: in small whole numbers, or else with a leading 1."""
    if not has_named(vector):
        vector = linear.primitive(vector)
        largest = max(abs(c) for x in vector for c in x.coefficients())
        is_plain = vector.domain is not None and not d.question.decimal
        if vector.symbols or is_plain or largest <= _LARGEST_WHOLE:
            return vector
    return vector * linear.rationalized(ONE / next(x for x in vector if x))


def independent_equations(d: Derivation, N: Matrix, letter: str) -> list[Term]:
    """Those rows of Nx = 0 that do not follow from the ones above, written out."""
    unknowns = [sym(d.fresh(f"{letter}_{j + 1}")) for j in range(N.cols)]
    rows = [N.entries[i] for i in linear.pivots(N.T)]
    return [call("eq", add(*(literal(c) * x for c, x in zip(row, unknowns) if c)), 0) for row in rows]


def _orthogonal_basis(d: Derivation, N: Matrix, weight: Matrix) -> list[Matrix]:
    """Of the null space, by Gram-Schmidt in the inner product x'Wy."""

    def inner(x: Matrix, y: Matrix) -> Scalar:
        return (x.T.map(conjugate) @ weight @ y)[0, 0]

    found: list[Matrix] = []
    for column in linear.null_space(N).columns():
        for earlier in found:
            column -= earlier * (inner(earlier, column) / inner(earlier, earlier))
        found.append(simplest(d, column))
    return found


def null_vectors(
    d: Derivation, N: Term, letter: str, first: int, key: str, about: About, weight: Term | None = None
) -> list[Term]:
    """Steps for orthogonal solutions of Nx = 0, numbered from `first`."""
    found: list[Term] = []

    def claims(x: Term) -> Iterator[Term]:
        yield from (same(N * x, 0), provided(ne(x, 0)))
        for earlier in found:
            yield same(adjoint(d.evaluate, earlier) * (weight * x if weight else x), 0)

    vectors = _orthogonal_basis(d, d[N], d[weight] if weight else eye(d[N].cols))
    equations = independent_equations(d, d[N], "x") if d[N].domain is not None else []
    about = {**about, "count": len(vectors), "weight": weight, "equations": equations}
    for i, vector in enumerate(vectors):
        symbol = d.fresh(f"{letter}_{first + i}")
        found.append(
            d.choose(symbol, vector, claims, "" if i else key, about=about, look=Look.DECIMALS, marks=1)
        )
    return found


def eigenvectors(
    d: Derivation, S: Term, sigmas: list[Term], letter: str, weight: Term | None = None
) -> list[Term]:
    """One for each σ². Those of a repeated value are orthogonal, with the weight if there is one."""
    found: list[Term] = []
    while len(found) < len(sigmas):
        sigma = sigmas[len(found)]
        written, square = S - sigma**2 * I, d[sigma**2]
        is_long = not square.symbols and (has_named([square]) or square.frame.exponential)
        level = Level.HIDDEN if d[S].rows == 1 else Level.BRIEF
        formula = call("named", written) if is_long else written
        about = {"index": len(found) + 1, "square": sigma**2}
        N = d.let(written, formula, "axes-shifted", about=about, level=level, look=Look.VALUE)
        vectors = null_vectors(d, N, letter, len(found) + 1, "axes-null", {"single": d[S].rows == 1}, weight)
        if not vectors:
            raise Undecided("an eigenvector could not be found")
        found += vectors
    return found
