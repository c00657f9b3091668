"""What `exactctl tasks` prints, and the task reference in docs/, both from the catalog."""

from __future__ import annotations

import textwrap

from .._catalog import MODEL, OTHER_MODELS, TASKS, TITLES, Task
from .._catalog.describing import describe, inputs_of
from .._catalog.notes import NOTES
from .._catalog.theorems import CHAPTER_OF, THEOREMS


def task_list() -> str:
    width = max(map(len, TASKS))
    lines = []
    for topic, title in TITLES.items():
        tasks = (task for task in TASKS.values() if task.topic == topic)
        lines += ["", title, *(f"  {task.name.ljust(width)}  {task.summary}" for task in tasks)]
    return "\n".join([*lines[1:], "", "For inputs, answers and an example: exactctl tasks TASK"]) + "\n"


def theorem_list() -> str:
    lines, width = [], max(map(len, THEOREMS))
    for chapter in dict.fromkeys(CHAPTER_OF.values()):
        names = [name for name in THEOREMS if CHAPTER_OF[name] == chapter]
        lines += [*(f"{name.ljust(width)}  {THEOREMS[name]}" for name in names), ""]
    return "\n".join([*lines, "For one proof: exactctl prove THEOREM. For all: exactctl prove all"]) + "\n"


def example_command(task: Task) -> str:
    return " ".join(
        [f"exactctl {task.name}", *(f'--{name} "{value}"' for name, value in task.example.items())]
    )


def example_file(task: Task) -> str:
    model = [option.name for option in (*MODEL, *OTHER_MODELS)]
    given = [f"      {name}: {value}" for name, value in task.example.items() if name in model]
    own = [f"        {name}: {value}" for name, value in task.example.items() if name not in model]
    lines = ["problems:", "  - id: example"]
    if given:
        lines += ["    given:", *given]
    return "\n".join([*lines, "    parts:", f"      - task: {task.name}", *own])


def task_page(task: Task) -> str:
    def table(rows: dict[str, str]) -> list[str]:
        return [f"  {name.ljust(max(map(len, rows)))}  {text}" for name, text in rows.items()]

    inputs = table({option.name: describe(task, option) for option in inputs_of(task)})
    sections = [
        f"{task.name}: {task.summary}",
        "",
        "Inputs",
        *inputs,
        "",
        "Answers",
        *table(task.answers),
        "",
    ]
    sections += [x for note in NOTES.get(task.name, ()) for x in (textwrap.fill(note, 88), "")]
    return "\n".join(
        [*sections, "Example", f"  {example_command(task)}", "", "As a problem file", example_file(task), ""]
    )


def task_reference() -> str:
    lines = [
        "# Task reference",
        "",
        "Generated from the code by `python reports/make.py`. A task takes `time: discrete` unless it is",
        "of one kind of time by nature, and `G` or `ode` wherever it needs A, B and C.",
    ]
    for task in TASKS.values():
        heading = f"## {TITLES[task.topic]}"
        if heading not in lines:
            lines += ["", heading]
        lines += ["", f"### {task.name}", "", task.summary[0].upper() + task.summary[1:] + ".", ""]
        lines += [
            "| input | meaning |",
            "|---|---|",
            *(f"| `{i.name}` | {describe(task, i)} |" for i in inputs_of(task)),
        ]
        lines += [
            "",
            "| answer | meaning |",
            "|---|---|",
            *(f"| `{name}` | {text} |" for name, text in task.answers.items()),
        ]
        lines += [x for note in NOTES.get(task.name, ()) for x in ("", textwrap.fill(note, 110))]
        lines += ["", "```sh", example_command(task), "```"]
    return "\n".join(lines) + "\n"
