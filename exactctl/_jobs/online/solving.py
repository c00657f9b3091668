"""A visitor's task or problem file, as live pages or as a file to download."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import Any

from ..._render.documents.online import live_pages
from ..._render.options import Options
from ..lms.packing import zipped
from ..output import ending_of
from ..requests import Given, TaskRequest
from ..solve import Solved, document, solve
from ..workers import run
from ..writing import failures_in, write_what_can_be
from .service import Service

_STEM = "solution"


def solve_task(service: Service, task: str, inputs: dict[str, str]) -> Solved:
    """A fault is placed by the name of its input."""
    given = {name: Given(name, text) for name, text in inputs.items()}
    return solve(TaskRequest(task, given, service.part_seconds), service.seconds)


def _options(service: Service, solved: Solved, detail: str) -> Options:
    return Options(detail, templates=service.templates, bare=isinstance(solved.request, TaskRequest))


def pages(service: Service, solved: Solved, detail: str) -> dict[str, Any]:
    return run(partial(_pages, _options(service, solved, detail)), solved, seconds=service.seconds)


def download(service: Service, solved: Solved, detail: str, format: str) -> tuple[str, bytes]:
    """The name of the file, and its content. LaTeX that has figures beside it comes as a ZIP."""
    options = replace(_options(service, solved, detail), stem=_STEM if format == "latex" else None)
    written = document(solved, format, options, seconds=service.seconds)
    name = f"{_STEM}.{ending_of(format)}"
    content = written.content.encode() if isinstance(written.content, str) else written.content
    if not written.files:
        return name, content
    return f"{_STEM}.zip", zipped({name: content} | written.files)


def _pages(options: Options, solved: Solved) -> dict[str, Any]:
    """Runs in a worker."""
    write = partial(live_pages, options=options)
    html, shown = write_what_can_be(solved.homework(), write, solved.request.seconds)
    return {"html": html, "warnings": [*solved.warnings, *failures_in(shown)]}
