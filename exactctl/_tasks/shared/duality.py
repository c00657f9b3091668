"""Controllability and observability as the two sides of one duality."""

from __future__ import annotations

from typing import NamedTuple

from ..._algebra import linear
from ..._algebra.matrix import Matrix
from ..._algebra.truth import Cases
from ..._base.terms import Term, add, call, literal, matrix, ref, sym
from ..._kernel.goals.core import WORDS
from ..._kernel.notation import generic, rank, same
from ..._kernel.record import Level, Look
from ..derivation import Derivation
from .arithmetic import BY_HAND, by_hand, rank_of


class Side(NamedTuple):
    """What is written for B in columns is written for C in rows."""

    given: str
    subscript: str

    @property
    def dual(self) -> bool:
        return self.given == "C"

    @property
    def words(self) -> tuple[str, str, str]:
        """The names of the answers: the property, its weaker form, and the modes that lack it."""
        return WORDS[self.given]

    def times(self, A: Term, B: Term) -> Term:
        """AB, or on the output side BA."""
        return B * A if self.dual else A * B

    def stacked(self, blocks: list[Term]) -> Term:
        """Side by side, or on the output side one under the other."""
        return matrix([[x] for x in blocks] if self.dual else [blocks])

    def turned(self, x: Term) -> Term:
        """Transposed on the output side."""
        return x.T if self.dual else x

    @property
    def pair(self) -> tuple[Term, Term]:
        """The pair whose controllability is meant."""
        return self.turned(ref("A")), self.turned(ref(self.given))


INPUT, OUTPUT = Side("B", "c"), Side("C", "o")


class Pair(NamedTuple):
    """A with a B, whose loop is A - BK, or on the output side with a C, whose loop is A - LC."""

    A: Term
    B: Term
    side: Side = INPUT
    negative: bool = True  # or else the loop has a plus

    def closed(self, gain: Term) -> Term:
        return self.A + self.signed(self.side.times(self.B, gain), flipped=True)

    def signed(self, x: Term, *, flipped: bool = False) -> Term:
        """x for a loop with a minus and -x for one with a plus; `flipped` asks for the opposite."""
        return x if self.negative != flipped else -x

    @property
    def columns(self) -> tuple[Term, Term]:
        """The pair whose controllability is meant."""
        return self.side.turned(self.A), self.side.turned(self.B)


def krylov(d: Derivation, side: Side, A: Term, B: Term, symbol: str = "") -> Term:
    """The controllability or observability matrix, block by block."""
    n, blocks = d[A].rows, [B]
    level = Level.FULL if n <= 2 * BY_HAND else Level.HIDDEN
    for k in range(1, n):
        formula = side.times(A, call("paren", blocks[-1]))
        blocks.append(
            d.let(
                side.times(A**k, B),
                formula,
                "krylov-blocks" if k == 1 else "",
                about={"dual": side.dual, "matrix": A},
                level=level,
            )
        )
    width = d[side.turned(B)].cols
    ends = tuple(range(width, n * width, width)) if width > 1 else ()
    cuts = (ends, ()) if side.dual else ((), ends)
    return d.let(
        symbol or f"W_{side.subscript}",
        side.stacked(blocks) if n > 1 else B,
        "krylov",
        about={"dual": side.dual},
        cuts=cuts,
        marks=2,
    )


def rank_test(d: Derivation, side: Side, A: Term | None = None, B: Term | None = None) -> tuple[Term, Term]:
    """The controllability or observability matrix and its rank; by default the model's."""
    pair = A or ref("A"), B or ref(side.given)
    W = d.call(krylov, side, *pair)
    # Two plants can share this matrix. A rubric counts the steps as if the rank were then recalled.
    return W, d.call(rank_of, W, of=() if d.question.keeps_released_steps else pair)


def subspace(d: Derivation, side: Side, W: Term) -> Term:
    """A basis of the reachable subspace, or of the unobservable one."""
    basis = linear.null_space(d[W]) if side.dual else linear.column_space(d[W])
    n, size = basis.shape

    def claims(V: Term) -> list[Term]:
        ranks = {V: size, W: n - size} if side.dual else dict.fromkeys((V, W, matrix([[V, W]])), size)
        spans = [same(generic(rank(M)), count) for M, count in ranks.items()]
        return [same(W * V, 0), *spans] if side.dual else spans

    symbol, key = ("N", "unobservable-subspace") if side.dual else ("V", "reachable-subspace")
    varies = isinstance(d[rank(W)], Cases)
    pivots = linear.pivots(d[W]) if 0 < size < n and by_hand(d[W]) else ()
    V = d.choose(
        symbol,
        basis,
        claims,
        key,
        name="basis",
        about={
            "size": size,
            "n": n,
            "varies": varies,
            "pivots": [j + 1 for j in pivots],
            "free": [sym(f"x_{j + 1}") for j in range(n) if pivots and j not in pivots],
        },
        look=Look.QUIET,
        marks=int(0 < size < n),
    )
    if pivots and not side.dual and not d.question.keeps_released_steps:  # a rubric's labels count the steps
        show_combinations(d, d[W], basis, side)
    return V


def show_combinations(d: Derivation, W: Matrix, basis: Matrix, side: Side) -> None:
    """How the columns of a basis come from the pivot columns of W, unless they are those columns."""
    columns = W.take(cols=linear.pivots(W))
    if columns == basis or not by_hand(W):
        return

    def written(column: Matrix) -> Term:
        return literal(column.T if side.dual else column)

    claims = []
    for vector in (x for x in basis.columns() if x not in columns.columns()):
        weights = linear.solve(columns, vector)
        assert weights is not None, "the pivot columns span the same space"
        pieces = (literal(c) * written(x) for c, x in zip(weights, columns.columns()) if c)
        claims.append(same(written(vector), add(*pieces)))
    if claims:
        about = {"dual": side.dual, "size": basis.cols}
        d.claim("basis-combinations", *claims, about=about, look=Look.CLAIMS)
