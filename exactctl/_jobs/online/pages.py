"""The pages and the style sheet that are the same for every visitor, with the catalog and the examples."""

from __future__ import annotations

import re
from functools import partial
from pathlib import Path
from typing import Any

from ..._catalog import OTHER_MODELS, TASKS, TIME, TITLES, Input, Task
from ..._catalog.describing import describe, inputs_of
from ..._render.defaults import TEMPLATES
from ..._render.documents.writing import render, writer
from ..._render.options import Options
from ..._render.templates import blamed, layouts
from ..._render.theme import Theme, with_theme
from ..workers import run
from .service import Service

KATEX = Path(__file__).parents[2] / "_render" / "katex"
_EXAMPLES = TEMPLATES.with_name("examples")  # both are inside the wheel's package, and beside a checkout's
_DRAWS = re.compile(r"^[ -]+(?:vary|random):", re.M)
_TITLE = re.compile(r'^title: "?(.*?)"?$', re.M)
_OF_ANY_TASK = (
    Input("assume", "conditions", "such as k > 0, M > 0"),
    Input("values", "values", "such as k = 2, M = 1/2"),
)


def open_pages(service: Service) -> dict[str, str]:
    """The pages `check` and `solve`."""
    return run(_open_pages, service)


def style_sheet(service: Service) -> str:
    return run(_style_sheet, service)


# The rest runs in workers.


def _open_pages(service: Service) -> dict[str, str]:
    options = Options(templates=service.templates)
    work, problem = ((_EXAMPLES / name).read_text("utf-8") for name in ("work.txt", "quiz.yaml"))
    forms = {name: _form(task) for name, task in TASKS.items()}
    with with_theme(Theme(service.templates)):
        page = partial(render, out=writer("html", options), options=options)
        return {
            "check": page("serve-check", example={"work": work, "problem": problem}).content,
            "solve": page("serve-solve", topics=TITLES, forms=forms, examples=_examples()).content,
        }


def _style_sheet(service: Service) -> str:
    with with_theme(Theme(service.templates)), blamed():
        return layouts("Html").get_template("serve.css.j2").render(paper="")


def _examples() -> list[dict[str, str]]:
    """Those that `solve` takes, which an exam is not."""
    texts = {path.stem: path.read_text("utf-8") for path in sorted(_EXAMPLES.glob("*.yaml"))}
    titles = {name: _TITLE.search(text) for name, text in texts.items() if not _DRAWS.search(text)}
    return [{"name": name, "title": x[1] if x else name, "text": texts[name]} for name, x in titles.items()]


def _form(task: Task) -> dict[str, Any]:
    """The inputs that the example has come first, and the others fold away."""
    own = inputs_of(task)
    models = OTHER_MODELS if any(x.name == "A" for x in own) else ()
    inputs: dict[str, Input] = {}
    for option in (*own, *models, *(() if task.time else (TIME,)), *_OF_ANY_TASK):
        inputs.setdefault(option.name, option)
    for name in task.example.keys() - inputs.keys():  # a calculation's givens have names of its own
        inputs[name] = Input(name, "matrix", "a given")
    fields = [
        {
            "name": x.name,
            "about": x.about if x.choices else describe(task, x),
            "choices": x.choices,
            "is_long": x.kind == "lines",
            "example": task.example.get(x.name, ""),
        }
        for x in inputs.values()
    ]
    return {"topic": task.topic, "summary": task.summary, "fields": fields}
