"""What makes each task's answers right, whatever the method that found them.

A goal is a list of claims about the givens and the answers alone. A claim must hold for all values
of the parameters, unless it is marked `provided`: then it becomes a condition of the answer.
Each topic of the catalog has a module here, whose GOALS are entered by task and status.
"""

from __future__ import annotations

import importlib

from ..._catalog import TASKS
from .setting import Claims, Goal, Setting

__all__ = ["Claims", "Goal", "Setting", "goal_of"]


def goal_of(task: str, status: str) -> Goal | None:
    goals: dict[tuple[str, str], Goal] = importlib.import_module(f"{__name__}.{TASKS[task].topic}").GOALS
    return goals.get((task, status))
