"""The goals of the tasks of linear algebra."""

from __future__ import annotations

import itertools

from ..._algebra.matrix import Matrix
from ..._algebra.signs import is_complex
from ..._algebra.zero import is_zero
from ..._base.terms import Term, call, const, matrix, ref, sym
from ..evaluate import Evaluator
from ..notation import block, both, entry, eq, exp, eye, generic, ne, negation, provided, rank, same, subs
from ..record import Question
from ..values import matrix as as_matrix
from ..values import scalars_in
from .models import plant
from .setting import Claims, Goal, Setting, sized

M = ref("M")


def adjoint(value: Evaluator, X: Term) -> Term:
    """The conjugate transpose, which for a real matrix is written as the transpose."""
    return call("conj", X).T if any(map(is_complex, scalars_in(value(X)))) else X.T


def frequency_point(question: Question) -> Term:
    """The value of s or z at the given frequency."""
    turned = const("j") * ref("w")
    return exp(turned) if question.discrete else turned


def is_finite(value: Evaluator, question: Question, G: Term) -> Term:
    """The condition that no entry of G has a pole at the given frequency."""
    s = sym(question.variable)
    below = subs(call("denominators", G, s), s, frequency_point(question))
    spots = itertools.product(*map(range, value(below).shape))
    return both(*(ne(entry(below, i, j), 0) for i, j in spots))


def at_frequency(question: Question, G: Term) -> Term:
    s = sym(question.variable)
    return subs(call("lowest_terms", G, s), s, frequency_point(question))


def is_basis(X: Term, rows: int, count: int) -> Claims:
    """So many independent columns."""
    if count:
        yield from (sized(X, rows, count), provided(eq(rank(X), count)))
    else:
        yield same(X, call("zeros", rows, 0))


def falling_values(values: Term, count: int) -> Claims:
    """A column of numbers in falling order, none of them negative."""
    yield sized(values, count, 1)
    entries = [entry(values, i, 0) for i in range(count)]
    yield from (provided(call("ge", x, 0)) for x in entries)
    yield from (provided(call("ge", x**2, y**2)) for x, y in itertools.pairwise(entries))


def _is_echelon_form(g: Setting, R: Term, r: int) -> Claims:
    """Its r pivots move right and stand alone in their columns, and its rows span those of M."""
    rows, cols = g.value(M).shape
    yield sized(R, rows, cols)
    value: Matrix = as_matrix(g.value(R))
    leading = (next((j for j, x in enumerate(row) if not is_zero(x)), None) for row in value.entries)
    pivots = sorted({j for j in leading if j is not None})
    yield same(len(pivots), r)
    if r < rows:
        yield same(block(R, r, rows, 0, cols), 0)
    if pivots:
        own, given = (matrix([[block(X, 0, rows, j, j + 1) for j in pivots]]) for X in (R, M))
        yield same(own, block(eye(rows), 0, rows, 0, r))
        yield from (same(block(R, i, i + 1, 0, j), 0) for i, j in enumerate(pivots) if j)
        yield same(given * block(R, 0, r, 0, cols), M)


def _subspaces(g: Setting) -> Claims:
    (rows, cols), r = g.value(M).shape, g.count(rank(M))
    yield from (same(g["rank"], generic(rank(M))), provided(eq(rank(M), r)))
    yield from _is_echelon_form(g, g["rref"], r)
    yield from is_basis(g["range"], rows, r)
    if r:
        yield same(generic(rank(matrix([[M, g["range"]]]))), r)
    for name, X, size in (("kernel", M, cols), ("left_kernel", M.T, rows)):
        yield from is_basis(g[name], size, size - r)
        if size > r:
            yield same(X * g[name], 0)


def _least_squares(g: Setting) -> Claims:
    """Penrose's equations define the pseudoinverse X, and XM projects on the row space."""
    X, x, b = g["pinv"], g["x"], ref("b")
    rows, cols = g.value(M).shape
    yield from (sized(X, cols, rows), sized(x, cols, 1), sized(b, rows, 1))
    yield from (same(M * X * M, M), same(X * M * X, X))
    yield from (same(adjoint(g.value, product), product) for product in (M * X, X * M))
    other = adjoint(g.value, M)
    yield from (same(other * M * x, other * b), same(X * M * x, x))
    yield same(g["residual"], call("norm", M * x - b))


def _svd(g: Setting) -> Claims:
    X = M
    if not g.has("M"):
        yield provided(is_finite(g.value, g.question, plant(g.question)))
        X = at_frequency(g.question, plant(g.question))
    rows, cols = g.value(X).shape
    count, U, V, values = min(rows, cols), g["U"], g["V"], g["singular_values"]
    yield from falling_values(values, count)
    for Q, size in ((U, rows), (V, cols)):
        yield from (sized(Q, size, size), same(adjoint(g.value, Q) * Q, eye(size)))
    yield same(X * block(V, 0, cols, 0, count), block(U, 0, rows, 0, count) * call("diag", values))
    if cols > count:
        yield same(X * block(V, 0, cols, count, cols), 0)
    largest, least = entry(values, 0, 0), entry(values, count - 1, 0)
    if g.holds(same(least, 0)):
        yield same(g["condition"], const("oo"))
    else:
        yield from (provided(ne(least**2, 0)), same(g["condition"] * least, largest))


def _no_svd(g: Setting) -> Claims:
    yield provided(negation(is_finite(g.value, g.question, plant(g.question))))


GOALS: dict[tuple[str, str], Goal] = {
    ("subspaces", "solved"): _subspaces,
    ("least-squares", "solved"): _least_squares,
    ("svd", "solved"): _svd,
    ("svd", "impossible"): _no_svd,
}
