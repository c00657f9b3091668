"""The table of operators, each with the ground on which its results are trusted."""

from __future__ import annotations

import importlib
import inspect
from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum
from functools import cached_property, partial
from pathlib import Path
from typing import TypeVar

from ..._base.lazy import LazyTable
from ..values import Value

Coercion = Callable[[Value], Value]
Function = TypeVar("Function", bound=Callable[..., Value])


class Trust(Enum):
    PRIMITIVE = "primitive"  # logic, selection and naming: the code is the definition
    CERTIFIED = "certified"  # the result passes an exact check before it is returned
    FLOAT_CHECKED = "checked in floats"  # a formula in exact arithmetic, which NumPy repeats


@dataclass(frozen=True)
class Operator:
    function: Callable[..., Value]
    trust: Trust
    coercions: tuple[Coercion, ...]  # one for each operand; the last serves any further ones
    whole_cases: bool  # it takes Cases as they are, rather than branch by branch

    @cached_property
    def least(self) -> int:
        """The number of operands."""
        return sum(p.default is p.empty and p.kind != p.VAR_POSITIONAL for p in self._operands)

    @cached_property
    def most(self) -> int | None:
        return None if self._operands[-1].kind == inspect.Parameter.VAR_POSITIONAL else len(self._operands)

    @cached_property
    def _operands(self) -> list[inspect.Parameter]:
        return [p for p in inspect.signature(self.function).parameters.values() if p.kind != p.KEYWORD_ONLY]


OPERATORS: LazyTable[Operator] = LazyTable(
    (file.stem for file in Path(__file__).parent.glob("[a-z]*.py")),
    lambda module: importlib.import_module(f"{__package__}.{module}"),
    first=("arithmetic", "analysis", "arrays", "transfer", "nonlinear", "flows", "riccati", "design"),
)


def _operator(
    trust: Trust, name: str, *coercions: Coercion, whole_cases: bool = False
) -> Callable[[Function], Function]:
    def register(function: Function) -> Function:
        OPERATORS[name] = Operator(function, trust, coercions, whole_cases)
        return function

    return register


primitive = partial(_operator, Trust.PRIMITIVE)
certified = partial(_operator, Trust.CERTIFIED)
float_checked = partial(_operator, Trust.FLOAT_CHECKED)
