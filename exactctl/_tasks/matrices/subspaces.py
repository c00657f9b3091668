"""The rank, the echelon form, and bases of the range, the kernel and the left kernel."""

from __future__ import annotations

from collections.abc import Iterator

from ..._algebra import linear
from ..._algebra.matrix import Matrix
from ..._algebra.truth import FALSE, realness
from ..._base.terms import Term, call, literal, matrix, ref, sym
from ..._kernel.goals.matrices import is_basis
from ..._kernel.notation import eq, generic, provided, rank, same
from ..._kernel.record import Level, Look
from ..derivation import Answers, Derivation
from ..shared.arithmetic import by_hand, row_reduce
from ..shared.principal_axes import multiplied_out
from ..shared.subspaces import read_rows

M = ref("M")


def solve(d: Derivation) -> Answers:
    rows, cols = d[M].shape
    d.say("subspaces-plan")
    pivots = linear.pivots(d[call("rref", M)])
    r = len(pivots)
    numbers = [j + 1 for j in pivots]
    formula = rank(M)
    if not d.holds(eq(formula, r)):
        d.aside("subspaces-generic", provided(eq(formula, r)))
        formula = generic(formula)
    R = _echelon_form(d, M, d.fresh("R", "E"), marks=2)
    count = d.let(None, formula, "subspaces-rank", name="rank", about={"pivots": numbers}, marks=1)

    def spans_the_columns(X: Term) -> Iterator[Term]:
        yield from is_basis(X, rows, r)
        if r:
            yield same(generic(rank(matrix([[M, X]]))), r)

    span = d.choose(
        d.fresh("X", "Z"),
        d[M].take(cols=pivots),
        spans_the_columns,
        "subspaces-range",
        name="range",
        about={"pivots": numbers, "whole": r == rows},
        look=Look.PLAIN if r else Look.QUIET | Look.VERDICT,
        marks=2,
        spellings="image Im col",
    )
    if r:
        d.steps[-1].slips = {"range-of-echelon": literal(d[R].take(cols=pivots))}
    kernel = _kernel(d, M, d[R], d.fresh("N", "K"), "kernel", "x")
    if r < rows and d[M] == d[M].T:
        d.say("subspaces-symmetric")
        turned = d[R]
    elif r < rows:
        d.say("subspaces-left", about={"size": rows, "rank": r})
        turned = d[_echelon_form(d, M.T, None, marks=1)]
    else:
        turned = linear.rref(d[M].T)[0]
    left = _kernel(d, M.T, turned, d.fresh("Y", "L"), "left_kernel", "y")
    d.box(R, count, *(X for X in (span, kernel, left) if d[X].cols))
    products = [x for x, basis in ((M * kernel, kernel), (left.T * M, left)) if d[basis].cols]
    is_worked = multiplied_out(d, *products)
    about = {"rank": r, "rows": rows, "cols": cols, "worked": is_worked}
    look = Look.PLAIN if is_worked else Look.CHECK
    d.aside("subspaces-check", *(same(x, 0) for x in products), about=about, look=look)
    return {"rank": count, "rref": R, "range": span, "kernel": kernel, "left_kernel": left}


def _echelon_form(d: Derivation, X: Term, symbol: str | None, marks: int) -> Term:
    last = row_reduce(d, X) if by_hand(d[X]) else call("rref", X)
    return d.let(
        symbol,
        call("rref", X),
        "subspaces-echelon" if symbol else "subspaces-echelon-transposed",
        name="rref" if symbol else "reduced",
        claims=lambda R: [same(R, last)],
        about={"already": last == X},
        marks=marks,
    )


def _kernel(d: Derivation, X: Term, reduced: Matrix, symbol: str, name: str, letter: str) -> Term:
    """A basis of the solutions of Xx = 0, with a column for each free unknown, which is positive there."""
    free = [j for j in range(reduced.cols) if j not in linear.pivots(reduced)]
    columns = [-x if x[j, 0].content() < 0 else x for j, x in zip(free, linear.null_space(d[X]).columns())]
    is_real = FALSE not in map(realness, d[X])
    for i, (j, x) in enumerate(zip(free, columns)):
        # Clearing a denominator such as 1 + j or cos(a) leaves a complex factor.
        if FALSE in map(realness, x if is_real else [x[j, 0]]):
            columns[i] = x * x[j, 0] ** -1
    basis = linear.side_by_side(columns, reduced.cols)

    def claims(N: Term) -> Iterator[Term]:
        yield from is_basis(N, *basis.shape)
        if basis.cols:
            yield same(X * N, 0)

    about = {**read_rows(reduced, d.fresh(letter, "v", "w")), "left": X != M}
    about["cleared"] = any(x[j, 0] != 1 for j, x in zip(free, columns))
    return d.choose(
        sym(symbol),
        basis,
        claims,
        "subspaces-kernel" if basis.cols else "subspaces-no-kernel",
        name=name,
        about=about,
        level=Level.ANSWER,
        look=Look.PLAIN if basis.cols else Look.QUIET | Look.VERDICT,
        marks=2 if basis.cols else 1,
        spellings="ker null nullspace" if X == M else "",
    )
