"""A Lyapunov equation, written out entry by entry and solved."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from ..._algebra.matrix import Matrix
from ..._algebra.scalar import Scalar, symbol
from ..._algebra.truth import FALSE
from ..._base.terms import Term, call, literal, matrix, ref, sym, term
from ..._kernel.notation import (
    block,
    det,
    entry,
    gt,
    listed,
    same,
)
from ..._kernel.record import Level, Look
from ..derivation import Derivation, Unanswerable, in_unknowns
from .arithmetic import BY_HAND, expansion
from .working import numbers, solved_in_turn, worked

_MOST_ENTRIES_MULTIPLIED = 12  # of A, other than 0; past them the products are left to the equations


class SymmetricUnknown:
    """A symmetric matrix of fresh symbols, such as p_11, p_12, p_22."""

    def __init__(self, d: Derivation, letter: str, n: int) -> None:
        self.n = n
        self.spots = [(i, j) for i in range(n) for j in range(i, n)]
        self.names = [d.fresh(f"{letter}_{i + 1}{j + 1}") for i, j in self.spots]
        self.labels = [f"({i + 1},{j + 1})" for i, j in self.spots]
        self.matrix = Matrix(self.arranged([symbol(name) for name in self.names]))

    def arranged(self, entries: list[Any]) -> list[list[Any]]:
        by_spot = dict(zip(self.spots, entries))
        return [[by_spot[min(i, j), max(i, j)] for j in range(self.n)] for i in range(self.n)]

    def entries(self, M: Matrix) -> list[Scalar]:
        return [M[spot] for spot in self.spots]

    def equations(self, sides: list[Scalar]) -> Callable[..., list[Term]]:
        return lambda *unknowns: [
            same(in_unknowns(x, dict(zip(self.names, unknowns))), 0) for x in sides if x
        ]


def solve_lyapunov(
    d: Derivation,
    name: str,
    A: Term,
    Q: Term,
    *,
    level: Level = Level.BRIEF,
    look: Look = Look.PLAIN,
    marks: int = 0,
    slips: dict[str, Term] | None = None,
) -> Term:
    """X of AX + XA' + Q = 0, or in discrete time of AXA' - X + Q = 0."""

    def residual(X: Term) -> Term:
        return A * X * A.T - X + Q if d.discrete else A * X + X * A.T + Q

    n, formula = d[A].rows, call("lyapunov", A, Q, d.s)
    in_turn = False
    if n <= BY_HAND:
        unknown = SymmetricUnknown(d, name[0].lower(), n)
        sides = unknown.entries(d[residual(literal(unknown.matrix))])
        equations = unknown.equations(sides)
        _multiplied_out(d, sym(name), unknown, A)
        whole = d.let(None, formula, level=Level.HIDDEN)
        values = listed(*(entry(whole, i, j) for i, j in unknown.spots))
        *entries, solution = d.unknowns(unknown.names, values, equations, "entries")
        if n == 1:
            d.step_of(entries[0]).written = sym(name)
        d.claim(
            "lyapunov-equations",
            *equations(*entries),
            about={
                "unknown": literal(unknown.matrix),
                "letter": name,
                "put_in": _in_numbers(d, A, Q, sym(name)) if n == 1 else None,
                "labels": [label for label, x in zip(unknown.labels, sides) if x],
            },
            look=Look.CLAIMS,
            marks=2,
        )
        in_turn = 1 < n < BY_HAND and solved_in_turn(d, sides, unknown.names, solution, unknown.labels)
        formula = matrix(unknown.arranged(entries))
    return d.let(
        name,
        formula,
        "lyapunov-solved",
        claims=lambda X: [same(residual(X), 0)],
        about={"size": n * (n + 1) // 2, "in_turn": in_turn},
        level=level,
        look=look | Look.VALUE,
        marks=marks,
        slips=slips,
    )


def _in_numbers(d: Derivation, A: Term, Q: Term, x: Term) -> Term:
    """The left side of the equation of one state."""
    a, q = (literal(d[M][0, 0]) for M in (A, Q))
    return a**2 * x - x + q if d.discrete else Term("mul", (term(2), a, x), "dot") + q


def _multiplied_out(d: Derivation, X: Term, unknown: SymmetricUnknown, A: Term) -> None:
    """The products in the equation, in the entries of the unknown."""
    if unknown.n == 1:
        return
    U, F = literal(unknown.matrix), numbers(d, A)
    is_long = d.discrete or d.question.decimal or unknown.n == BY_HAND
    needs_names = is_long and not d[A].symbols and any(sum(map(bool, row)) > 2 for row in d[A].entries)
    if needs_names or sum(map(bool, d[A])) > _MOST_ENTRIES_MULTIPLIED:
        d.aside("lyapunov-unknown", about={"letter": X, "unknown": U})
        return
    if d.discrete:
        lines = [(A * X, F * U), (A * X * A.T, numbers(d, F * U) * numbers(d, A.T))]
    else:
        lines = [(A * X, F * U)]
    look = Look.PLAIN if unknown.n == 2 else Look.VALUE
    worked(d, "lyapunov-product", *lines, about={"letter": X, "unknown": U}, look=look)
    if unknown.n > 2:  # the entries that follow are those of the sum
        d.aside("lyapunov-transposed", about={"other": X * A.T})
        return
    left = A * X * A.T - X if d.discrete else A * X + X * A.T
    value = F * U * F.T - U if d.discrete else F * U + U * F.T
    worked(d, "lyapunov-sum", (left, value), about={"other": X * A.T}, look=Look.VALUE)


def lyapunov_matrix(d: Derivation, F: Term) -> Term:
    """P of F'P + PF = -Q, or of F'PF - P = -Q, as an answer."""
    Q = ref("Q")
    slips = {
        "lyapunov-transposed": call("lyapunov", F, Q, d.s),
        "lyapunov-sign": call("lyapunov", F.T, -Q, d.s),
    }
    return solve_lyapunov(d, "P", F.T, Q, level=Level.ANSWER, look=Look.BOX, marks=2, slips=slips)


def require_symmetric_weight(d: Derivation) -> None:
    if not d.holds(same(ref("Q"), ref("Q").T)):
        raise Unanswerable("Q", "Q must be symmetric")


def leading_minors(d: Derivation, M: Term, key: str, letter: str = "Delta") -> None:
    """Those of Sylvester's test, up to the first that fails it."""
    for k in range(1, d[M].rows + 1):
        corner = block(M, 0, k, 0, k)
        worked = (det(literal(d[corner])), *expansion(d[corner])) if 1 < k < BY_HAND else ()
        look = Look.VALUE | (Look.ALWAYS_BEFORE if k == 2 else Look.DECIMALS)
        minor = d.let(
            f"{letter}_{k}", det(corner), key if k == 1 else "", before=worked, about={"matrix": M}, look=look
        )
        if d[gt(minor, 0)] == FALSE:
            return
