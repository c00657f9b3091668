"""What the page in the browser shows of a record: a sheet with a box for each part, or the solutions."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

from ..._kernel.record import Homework, Part, Problem
from ..._solving.points import points_of
from ..._syntax.choices import TRUE_FALSE
from ..._values.saving import plain_number
from ..options import Options
from ..templates import blamed
from ..theme import Theme, with_theme
from . import posing, prose
from .closing import closing_line
from .page import Block, Paragraph, plain_paragraphs
from .problems import PartView, ProblemView, problem_view
from .questions import sheet_view
from .writing import render, view_for, writer


@dataclass
class Box:
    """A part as a student meets it. The head of a group of parts has no `position`, and takes no work."""

    asked: PartView
    position: int | None
    points: float | None
    options: list[str]
    solution: list[Block]
    is_bonus: bool = False


def _box(asked: PartView, position: int | None, parts: list[Part], solution: list[Block]) -> Box:
    if position is None:
        return Box(asked, None, None, [], [])
    part = parts[position]
    points, choice = points_of(part), part.choice
    options = [choice.name(i) for i in range(choice.size)] if choice else []
    if choice and choice.kind == TRUE_FALSE:  # the buttons say it
        kept = [x for x in asked.question if not (isinstance(x, Paragraph) and x.role == "option")]
        asked = replace(asked, question=kept)
    return Box(asked, position, plain_number(points) if points else None, options, solution, part.bonus)


def _boxes(problem: Problem, asked: ProblemView, worked: ProblemView | None) -> list[Box]:
    positions: list[int | None] = list(range(len(problem.parts)))
    return [
        _box(asked.parts[i], position, problem.parts, worked.parts[i].solution if worked else [])
        for i, position in enumerate(posing.grouped(problem.parts, positions, lambda label, stem: None))
    ]


def _theme(homework: Homework, options: Options) -> Theme:
    return Theme(options.templates, homework.notation, homework.typesetting)


def class_page(homework: Homework, options: Options, *, solutions: bool, **context: Any) -> str:
    """Without `solutions` its layout is given the questions alone, so no template can put an answer in it."""
    with with_theme(_theme(homework, options)), blamed():
        out, problems = writer("html", options), []
        asking, working = view_for(out, options, homework), view_for(out, options, homework)
        for number, problem in enumerate(homework.problems, 1):
            asked = sheet_view(problem, number, asking)
            worked = problem_view(problem, number, working) if solutions else None
            problems.append((asked, _boxes(problem, asked, worked)))
        headings = {key: prose.inlines(value) for key, value in homework.headings.items()}
        instructions = plain_paragraphs(homework.headings.get("instructions", ""))
        context |= {"headings": headings, "instructions": instructions, "problems": problems}
        return render("serve-class", out, options, solutions=solutions, **context).content


def live_pages(homework: Homework, options: Options) -> str:
    """The worked solutions as a piece of a page."""
    with with_theme(_theme(homework, options)), blamed():
        out = writer("html", options)
        view, is_sheet = view_for(out, options, homework), options.detail == "questions"
        shown = sheet_view if is_sheet else problem_view
        return render(
            "serve-pages",
            out,
            options,
            headings={key: prose.inlines(value) for key, value in homework.headings.items()},
            problems=[shown(problem, number, view) for number, problem in enumerate(homework.problems, 1)],
            closing=None if is_sheet else closing_line(homework),
        ).content
