"""What `exactctl tasks` prints, and the task reference in docs/, both from the catalog."""

from __future__ import annotations

from ._catalog import MODEL, NEEDED_BY_CHOICE, TASKS, Input, Task


def task_list() -> str:
    width = max(map(len, TASKS))
    lines = [f"{task.name.ljust(width)}  {task.summary}" for task in TASKS.values()]
    return "\n".join([*lines, "", "For inputs, answers and an example: exactctl tasks TASK"]) + "\n"


def inputs_of(task: Task) -> list[Input]:
    """The model's matrices that the task can use, then its own inputs."""
    by_choice = "".join(NEEDED_BY_CHOICE.get(name, "") for option in task.inputs for name in option.choices)
    used = {name for need in task.needs for name in need.split("|")} | set(task.uses + by_choice)
    return [*(option for option in MODEL if option.name in used), *task.inputs]


def describe(task: Task, option: Input) -> str:
    if option.choices:
        return f"{option.about}: {option.choices[0]} (default), {', '.join(option.choices[1:])}"
    return option.about + " (required)" * (option.required or option.name in task.needs)


def example_command(task: Task) -> str:
    return " ".join(
        [f"exactctl {task.name}", *(f'--{name} "{value}"' for name, value in task.example.items())]
    )


def example_file(task: Task) -> str:
    model = [option.name for option in MODEL]
    given = [f"      {name}: {value}" for name, value in task.example.items() if name in model]
    own = [f"        {name}: {value}" for name, value in task.example.items() if name not in model]
    return "\n".join(
        [
            "problems:",
            "  - id: example",
            "    given:",
            *given,
            "    parts:",
            f"      - task: {task.name}",
            *own,
        ]
    )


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
    return "\n".join(
        [*sections, "Example", f"  {example_command(task)}", "", "As a problem file", example_file(task), ""]
    )


def task_reference() -> str:
    lines = [
        "# Task reference",
        "",
        "Generated from the code by `python reports/make.py`. Every task takes `time: discrete`.",
    ]
    for task in TASKS.values():
        lines += ["", f"## {task.name}", "", task.summary[0].upper() + task.summary[1:] + ".", ""]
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
        lines += ["", "```sh", example_command(task), "```"]
    return "\n".join(lines) + "\n"
