"""The versions of a question, from which a platform draws one."""

from __future__ import annotations

from dataclasses import dataclass
from decimal import Decimal

from ..._render.documents.quizzes import Question


@dataclass(frozen=True)
class Pool:
    name: str
    versions: dict[int, Question]  # by their numbers; of those that are alike, the first

    @property
    def first(self) -> Question:
        return next(iter(self.versions.values()))

    @property
    def points(self) -> str:
        return f"{float(self.first.points):g}"


def spelled(x: Decimal) -> str:
    """Without an exponent, and without zeros at the end of its decimals."""
    return f"{x.normalize():f}" if x else "0"
