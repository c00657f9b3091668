"""The homework sheet: the questions alone, worded so that no part gives away an earlier answer."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from ..._kernel.record import FORMAT, Homework, Part, Problem
from ..._values.saving import names_for, plain_number
from ..maths.layout import Display
from ..templates import sentences
from . import posing, prose
from .examparts import Asker
from .formats import Format
from .page import Paragraph, plain_paragraphs
from .problems import PartView, ProblemView, part_view
from .solution import View


def sheet_view(problem: Problem, number: int, view: View) -> ProblemView:
    names = names_for(problem)
    asker = Asker(view.of(problem), names)

    def asked(part: Part) -> PartView:
        if part.status == "failed":  # it has no data to print, and the sheet must say so
            return part_view(part, view, names, [])
        points = None if part.points is None else plain_number(part.points)
        return PartView(posing.shown_label(part), points, asker(part), [], bool(part.group))

    title, text = prose.inlines(problem.title), plain_paragraphs(problem.text)
    views = [asked(part) for part in problem.parts]
    parts = posing.grouped(problem.parts, views, lambda label, stem: PartView(label, None, stem, []))
    return ProblemView(problem.id, number, title, text, parts, [sentences().text("heading-problem")])


def sheet_data(homework: Homework, view: View, out: Format) -> dict[str, Any]:
    """For JSON. Each question is written by `out`, and a block diagram as its equations."""
    if any(part.question and "signals" in part.question.givens for part in homework.parts()):
        view = replace(view, can_draw=False)

    def part_data(part: PartView) -> dict[str, Any]:
        blocks = [
            out.display(x) if isinstance(x, Display) else out.inline(x.inlines).strip()
            for x in part.question
            if isinstance(x, Display | Paragraph)
        ]
        return {"label": part.label, "points": part.points, "question": "\n\n".join(blocks)}

    problems = [
        {
            "id": x.id,
            "title": x.title,
            "text": x.text,
            "parts": list(map(part_data, sheet_view(x, i, view).parts)),
        }
        for i, x in enumerate(homework.problems, 1)
    ]
    return {"format": FORMAT} | homework.headings | homework.typesetting.as_keys() | {"problems": problems}
