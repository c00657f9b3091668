"""The states that can be brought to zero, and the present states that past outputs leave open."""

from __future__ import annotations

from ..._base.terms import Term, matrix
from ..notation import block, ctrb, eq, eye, generic, rank, same
from .setting import A, B, C, Claims, Setting


def _passage(g: Setting) -> Term:
    """What n steps do to a state. In continuous time the flow is invertible and keeps both subspaces."""
    return A**g.n if g.question.discrete else eye(g.n)


def _has_rank(M: Term, size: int) -> Term:
    return same(generic(rank(M)), size)


def null_controllable_subspace(g: Setting) -> Claims:
    """The free motion takes it into the reachable subspace, and a count of dimensions leaves no more."""
    V, W, ahead = g["null_basis"], ctrb(A, B), _passage(g)
    reached = g.count(rank(W))
    size = g.n - g.count(rank(matrix([[W, ahead]]))) + reached
    yield from (same(V, block(V, 0, g.n, 0, size)), _has_rank(V, size))
    yield _has_rank(matrix([[W, ahead * V]]), reached)


def unreconstructible_subspace(g: Setting) -> Claims:
    """It is the set of V for which [0; V] is an image of [W; A^n]."""
    V, W = g["unreconstructible_basis"], ctrb(A.T, C.T).T
    both = matrix([[W], [_passage(g)]])
    size = g.count(rank(both)) - g.count(rank(W))
    yield from (same(V, block(V, 0, g.n, 0, size)), _has_rank(V, size))
    if size:
        yield _has_rank(matrix([[W, 0], [_passage(g), V]]), g.count(rank(both)))
    yield same(g["reconstructible"], eq(rank(both), rank(W)))
