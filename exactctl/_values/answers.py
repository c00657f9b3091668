"""The results of one part as SymPy's objects."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from .._algebra.truth import Junction
from .._base.errors import Rejected
from .._kernel.check import assumptions
from .._kernel.record import Problem
from .._kernel.values import Value
from .present import Presenter
from .saving import names_for
from .symbolic import to_sympy


class SympyAnswers:
    """Of a problem with one part. `symbols` holds the caller's own symbols, with their assumptions."""

    def __init__(self, problem: Problem, symbols: Mapping[str, Any]) -> None:
        (self.part,) = problem.parts
        self.symbols, self.presenter = symbols, Presenter(names_for(problem))

    def converted(self, value: Value) -> Any:
        assert self.part.question
        with assumptions(self.part.question):
            try:
                return to_sympy(value, self.presenter, self.symbols)
            except Rejected as error:
                raise RuntimeError(f"a fault in exactctl: {error}") from None

    def answers(self) -> dict[str, Any]:
        return {name: self.converted(value) for name, value in self.part.answer_values().items()}

    def conditions(self) -> list[Any]:
        """All of them hold."""
        whole = self.part.unassumed_conditions
        conditions = whole.parts if isinstance(whole, Junction) and whole.every else [whole]
        return [self.converted(condition) for condition in conditions]
