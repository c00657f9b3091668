"""What a key must know of a model to say whether a gain is the only right one."""

from __future__ import annotations

from .._algebra.linear import rank
from .._algebra.matrix import Matrix, krylov
from .._kernel.record import Question


def is_controllable(question: Question) -> bool:
    A, B = question.givens.get("A"), question.givens.get("B")
    return isinstance(A, Matrix) and isinstance(B, Matrix) and rank(krylov(A, B)) == A.rows


def is_observable(question: Question) -> bool:
    """A current observer sees the state through CA."""
    A, C = question.givens["A"], question.givens["C"]
    seen = C @ A if question.options.get("kind") == "current" else C
    return bool(rank(krylov(A.T, seen.T)) == A.rows)
