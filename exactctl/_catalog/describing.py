"""A task's inputs as its help, its reference and its form list them."""

from __future__ import annotations

import re

from .signature import MODEL, Input, Task


def inputs_of(task: Task) -> list[Input]:
    """The model's matrices that the task can use, then its own inputs."""
    needs = [*task.needs, *(x for option in task.inputs for x in option.needs_if.values())]
    used = {*re.findall(r"\w+", " ".join(needs)), *task.uses}
    return list({x.name: x for x in (*(x for x in MODEL if x.name in used), *task.inputs)}.values())


def choices(option: Input) -> str:
    return f"{option.about}: {option.default_choice} (default), {', '.join(option.choices[1:])}"


def describe(task: Task, option: Input) -> str:
    if option.choices:
        return choices(option)
    if option.inherited:
        return f"{option.about}; by default the latest one found"
    if option.required or option.name in task.needs:
        return f"{option.about} (required)"
    if option.default:
        return f"{option.about} (default {option.default})"
    return option.about
