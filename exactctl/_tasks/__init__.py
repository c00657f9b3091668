"""The tasks, one module a topic. Each writes its derivation into a record; the kernel then checks it."""

from __future__ import annotations

import importlib
from collections.abc import Callable

from .._catalog import TASKS
from .derivation import Answers, Derivation

Solver = Callable[[Derivation], Answers]


class _Solvers(dict[str, Solver]):
    """A task's module is loaded when it is first needed. Its function is NAME_task, or else NAME."""

    def __missing__(self, task: str) -> Solver:
        module, name = importlib.import_module(f"{__name__}.{TASKS[task].solver}"), task.replace("-", "_")
        solver: Solver = getattr(module, f"{name}_task", None) or getattr(module, name)
        return solver


SOLVERS = _Solvers()
