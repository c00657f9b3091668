"""Typed work: set as maths, read from a file, and checked. The results are plain data for JSON."""

from __future__ import annotations

import bisect
from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache, partial
from pathlib import Path, PurePosixPath
from typing import Any

from ..._base.terms import Term
from ..._kernel.record import Part
from ..._marking.assignment import Assignment, Spot
from ..._marking.documents import document_of
from ..._marking.findings import Finding, Mark, Remark, Submission
from ..._marking.reading.statements import Heading
from ..._marking.submission import check_text
from ..._render.documents import feedback
from ..._render.documents.echo import as_maths, echo
from ..._render.documents.formats import Format
from ..._render.maths.usermaths import Formula
from ..._render.templates import Inline
from ..._render.theme import Theme, with_theme
from ..keys import Key, assignment_of
from ..workers import run, run_in_each
from .service import Service

Data = dict[str, Any]
_SPARE_WORKERS = 1  # so that an endless job leaves a loaded worker for each core
_FIRST_WORK = "A = [1 2; 3 0]\nA^2 = [1 4; 9 0]\ndet(sI - A) = s^2 - s - 6\nB = inv(A)\nAB = I\n"


def typeset(service: Service, work: str) -> Data:
    return {"lines": run(echo, work, seconds=service.line_seconds)}


def read_file(service: Service, name: str, data: bytes) -> Data:
    """The text of a file that was sent. Of its name only the ending is used."""
    ending = PurePosixPath(name).suffix
    return {"text": run(partial(_text_of, Path(f"work{ending}")), data, seconds=service.seconds)}


def check(service: Service, work: str, key: Key | None, *, hints: bool) -> Data:
    return run(partial(_check, service, key, hints), work, seconds=service.seconds)


def check_boxes(service: Service, key: Key, problem: int, boxes: list[str], *, solutions: bool) -> Data:
    """The work on each part of one problem. It is checked together, so that a slip is charged once."""
    job = partial(_check_boxes, service, key, solutions, problem)
    return run(job, boxes, seconds=service.seconds)


def keep_loaded(service: Service, key: Key | None) -> None:
    """Start the workers that are missing, and keep the others from ending for want of work."""
    run_in_each(partial(_load, service), key, _SPARE_WORKERS)


# The rest runs in workers.


@lru_cache(8)
def _load(service: Service, key: Key | None) -> None:
    echo(_FIRST_WORK)
    _check(service, None, False, _FIRST_WORK)
    if key is None:
        return
    for i, problem in enumerate(key.record.open().problems):
        _check_boxes(service, key, False, i, [_FIRST_WORK] * len(problem.parts))


def _text_of(path: Path, data: bytes) -> str:
    return document_of(data, path).text


def _check(service: Service, key: Key | None, hints: bool, work: str) -> Data:
    assignment = assignment_of(key) if key else None
    with with_theme(Theme(service.templates, assignment.homework.notation if assignment else {})):
        wording = partial(feedback.wording, hints=hints, as_maths=as_maths)
        found = check_text(work, "", assignment, wording, service.line_seconds)
        return {
            "lines": list(map(_verdict, found.findings)),
            "summary": feedback.summary(found),
            "marks": [_mark(mark, with_rows=True) for mark in found.marks or ()],
        }


class _Boxes(Assignment):
    """Its parts are chosen by the headings put before the boxes, and by nothing that is typed in one."""

    def __init__(self, assignment: Assignment, problem: int) -> None:
        vars(self).update(vars(assignment), names=assignment.names, labels=assignment.labels)
        parts = assignment.homework.problems[problem].parts
        self.spots = {f"Part ({x.label}) in box {j}": (problem, j) for j, x in enumerate(parts)}

    def select(self, heading: Heading, current: Spot | None, *, under_title: bool) -> Spot | None:
        return self.spots.get(heading.title)


def _check_boxes(service: Service, key: Key, solutions: bool, problem: int, boxes: list[str]) -> Data:
    assignment, lines, starts = _Boxes(assignment_of(key), problem), list[str](), []
    breaks: list[int] = []
    for title, box in zip(assignment.spots, boxes):
        if box.strip():
            breaks += [len(lines), len(lines) + 1]
            lines.append(f"## {title}")
        starts.append(len(lines))
        lines += [*box.split("\n"), ""] if box.strip() else []

    def in_box(line: int) -> tuple[int, int]:
        box = max(bisect.bisect_left(starts, line) - 1, 0)
        return box, line - starts[box]

    labels = [part.label for part in assignment.homework.problems[problem].parts]

    def wording(remarks: list[Remark], part: Part | None) -> list[Inline]:
        def cited(line: int) -> str:
            box, number = in_box(line)
            return f"{number} of ({labels[box]})" if len(labels) > 1 else str(number)

        remarks = [_with_lines(x if solutions else _without_values(x), cited) for x in remarks]
        return feedback.wording(remarks, part, hints=not solutions, as_maths=as_maths)

    with with_theme(Theme(service.templates, assignment.homework.notation)):
        found = check_text("\n".join(lines), "", assignment, wording, service.line_seconds, tuple(breaks))
        parts = []
        for j, mark in enumerate(
            x for spot, x in zip(assignment.parts, found.marks or ()) if spot[0] == problem
        ):
            own = [replace(x, line=in_box(x.line)[1]) for x in found.findings if in_box(x.line)[0] == j]
            summary = feedback.summary(Submission("", own))
            marks = [_mark(mark, with_rows=solutions)]
            parts.append({"lines": list(map(_verdict, own)), "summary": summary, "marks": marks})
        return {"parts": parts}


def _with_lines(remark: Remark, cited: Callable[[int], str]) -> Remark:
    """With the lines that it speaks of as the page numbers them."""
    about = dict(remark.about)
    if "lines" in about:
        about["lines"] = list(map(cited, about["lines"]))
    if about.get("line"):
        about["line"] = cited(about["line"])
    return replace(remark, about=about)


def _without_values(remark: Remark) -> Remark:
    """Hints leave out whatever holds a value, and why a line is undecided, since that may quote the key."""
    terms = (x for x in remark.about.values() if isinstance(x, Term))
    if any(node.op == "value" for x in terms for node in x.walk()):
        return replace(remark, telling=True, is_hint=False)
    if remark.key == "undecided":
        return Remark("not-understood")
    return remark


def _pieces(message: list[Inline]) -> list[Data]:
    out = Format()
    return [{"maths": out.maths(x)} if isinstance(x, Term | Formula) else {"text": str(x)} for x in message]


def _verdict(finding: Finding) -> Data:
    return {"line": finding.line, "verdict": finding.verdict, "message": _pieces(finding.message)}


def _mark(mark: Mark, *, with_rows: bool) -> Data:
    """The rows of a rubric name the steps of the solution, and an author's own say what the answer is."""
    rows = [row | {"step": _pieces(row["step"])} for row in feedback.rows_of(mark)] if with_rows else []
    is_incomplete = not mark.missing and any(step.standing == "missing" for step in mark.steps)
    return feedback.figures_of(mark) | {"rows": rows, "incomplete": is_incomplete}
