"""The signature of every task. Validation, flags, help and the task reference are all read from here.

This package imports no mathematics, so that `--help` and `tasks` answer at once.
"""

from __future__ import annotations

from . import (
    calculation,
    core,
    design,
    diagrams,
    ellipsoids,
    feedback,
    frequency,
    loops,
    matrices,
    models,
    motion,
    multivariable,
    operation,
    optimization,
    regulators,
    sketches,
    stability,
    transforms,
)
from .signature import CONVENTIONS, MODEL, OTHER_MODELS, STYLES, TIME, Input, Task

__all__ = ["CONVENTIONS", "MODEL", "OTHER_MODELS", "STYLES", "TIME", "Input", "Task"]

_TOPICS = (
    core,
    models,
    motion,
    transforms,
    stability,
    ellipsoids,
    feedback,
    optimization,
    regulators,
    operation,
    diagrams,
    loops,
    frequency,
    sketches,
    design,
    matrices,
    multivariable,
    calculation,
)
TITLES = {module.__name__.rpartition(".")[2]: module.TITLE for module in _TOPICS}
TASKS: dict[str, Task] = {
    task.name: task._replace(topic=topic) for topic, module in zip(TITLES, _TOPICS) for task in module.TASKS
}
_OF_TASKS = (option for task in TASKS.values() for option in task.inputs)
# Outside the task that takes a function V, that name is free for a matrix of the author's own.
_V = Input("V", "matrix", "a Lyapunov function of the states, or a matrix that a formula uses")
ALL_INPUTS = (*MODEL, *OTHER_MODELS, TIME, *(_V if option.name == "V" else option for option in _OF_TASKS))
INPUT_NAMES = tuple(dict.fromkeys(option.name for option in ALL_INPUTS if option.kind != "lines"))
DETAILS = ("answers", "brief", "full")
NUMBERS = ("auto", "exact", "decimal")
SOLVE_DETAILS = ("questions", *DETAILS)  # the first is the homework sheet
DIALECTS = ("github", "jupyter")


def accepted(task: Task) -> dict[str, Input]:
    """All that a part may state: the task's own inputs, and the model in any of its forms."""
    return {option.name: option for option in (*MODEL, *OTHER_MODELS, TIME, *task.inputs)}
