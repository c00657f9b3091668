"""Controllability and observability as the two sides of one duality."""

from __future__ import annotations

from dataclasses import dataclass

from .._algebra import linear
from .._kernel.goals import WORDS
from .._kernel.notation import both, generic, rank, same
from .._kernel.record import Level
from .._terms import Term, matrix, ref
from .arithmetic import BY_HAND, rank_of
from .derivation import Derivation


@dataclass(frozen=True)
class Side:
    """What is written for B in columns is written for C in rows."""

    given: str
    subscript: str

    @property
    def dual(self) -> bool:
        return self.given == "C"

    @property
    def words(self) -> tuple[str, str, str]:
        return WORDS[self.given]

    def times(self, A: Term, B: Term) -> Term:
        return B * A if self.dual else A * B

    def stacked(self, blocks: list[Term]) -> Term:
        return matrix([[x] for x in blocks] if self.dual else [blocks])

    def turned(self, x: Term) -> Term:
        return x.T if self.dual else x

    @property
    def pair(self) -> tuple[Term, Term]:
        """The pair whose controllability is meant."""
        return self.turned(ref("A")), self.turned(ref(self.given))


INPUT, OUTPUT = Side("B", "c"), Side("C", "o")


def krylov(d: Derivation, side: Side, A: Term, B: Term, symbol: str = "") -> Term:
    """The controllability or observability matrix, block by block."""
    n, blocks = d[A].rows, [B]
    level = Level.FULL if n <= 2 * BY_HAND else Level.HIDDEN
    for k in range(1, n):
        formula = side.times(A, blocks[-1])
        blocks.append(d.let(side.times(A**k, B), formula, "krylov-blocks" * (k == 1), level=level, dual=side.dual))
    width = d[side.turned(B)].cols
    ends = tuple(range(width, n * width, width)) if width > 1 else ()
    cuts = (ends, ()) if side.dual else ((), ends)
    return d.let(symbol or f"W_{side.subscript}", side.stacked(blocks), "krylov", cuts=cuts, marks=2, dual=side.dual)


def rank_test(d: Derivation, side: Side, A: Term | None = None, B: Term | None = None) -> tuple[Term, Term]:
    W = d.call(krylov, side, A or ref("A"), B or ref(side.given))
    return W, d.call(rank_of, W)


def subspace(d: Derivation, side: Side, W: Term) -> Term:
    """A basis of the reachable subspace, or of the unobservable one."""
    if side.dual:
        basis = linear.null_space(d[W])
        size = basis.cols
        return d.choose(
            "N", basis, lambda N: [both(same(W * N, 0), same(generic(rank(N)), size), same(generic(rank(W)), d.n - size))],
            "unobservable-subspace", name="basis", size=size, marks=1,
        )  # fmt: skip
    basis = linear.column_space(d[W])
    size = basis.cols
    return d.choose(
        "V", basis, lambda V: [both(*(same(generic(rank(M)), size) for M in (V, W, matrix([[V, W]]))))],
        "reachable-subspace", name="basis", size=size, marks=1,
    )  # fmt: skip
