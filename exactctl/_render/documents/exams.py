"""The documents of an exam: a version's paper and key, and the summary of all versions."""

from __future__ import annotations

import csv
import io
import re
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any

from ..._exams.effort import Effort, effort_of
from ..._exams.roster import Student
from ..._kernel.check import assumptions
from ..._kernel.record import Homework, Part, Problem
from ..._kernel.values import Value
from ..._solving.points import points_of
from ..._values.names import Family, Names
from ..._values.present import Presenter
from ..._values.saving import names_for, plain_number
from ..maths.latex import Latex
from ..maths.notation import Notation
from ..templates import Inline, blamed, sentences
from ..theme import Theme, with_theme
from . import choices, posing, proofs, prose
from .closing import closing_line
from .examparts import Answer, Asker, Marker, Table, own_rubric, picked
from .feedback import spreadsheet_cell
from .page import Block, Shown, plain_paragraphs, plain_sentence
from .punctuation import punctuate
from .solution import View
from .writing import Document, Options, render, view_for, writer

_ROOM_A_POINT, _LEAST_ROOM, _MOST_ROOM, _PIECE = 1.5, 3, 20, 20  # centimetres
_ROOM_FOR_A_CHOICE = 6  # for the working behind it
_SHORT = 9  # a problem with no more room than this shares its pages with its neighbours
_SIDE_BY_SIDE, _TABLE_WIDTH = 4, 0.85
Questions = list[list[Block]]  # those of one problem, part by part


@dataclass
class ExamPart:
    label: str
    points: float | None
    question: list[Block]
    room: list[float] = field(default_factory=list)  # centimetres, in pieces that each fit a page
    solution: list[Block | Table] = field(default_factory=list)
    inner: bool = False  # a part of a part


@dataclass
class ExamProblem:
    id: str
    number: int
    title: list[Inline]
    text: list[Block]
    parts: list[ExamPart]
    points: float
    new_page: bool = True

    @property
    def is_short(self) -> bool:
        return sum(sum(part.room) for part in self.parts) <= _SHORT


@dataclass
class Answers:
    """What the summary shows of one version: by problem, each answer's row label, cell and width."""

    problems: list[tuple[list[Inline], list[Answer]]]
    effort: Effort
    points: float = 0


def latex_of(value: Value) -> str:
    """A value as the author would type it between dollars."""
    written = Latex()(Notation(Presenter(), {}, []).value(value))
    return " ".join(re.sub(r"(?<=\\\\)\[\w+\]", "", written).split())


def _word(key: str, **context: Any) -> list[Inline]:
    return [sentences().text(key, **context)]


def _total(parts: list[Part]) -> float:
    return plain_number(sum((points_of(part) or Fraction(0) for part in parts), Fraction(0)))


def _problem(problem: Problem, number: int, parts: list[ExamPart]) -> ExamProblem:
    total = _total([part for part in problem.parts if not part.bonus])
    parts = posing.grouped(problem.parts, parts, lambda label, stem: ExamPart(label, None, stem))
    return ExamProblem(
        problem.id, number, prose.inlines(problem.title), plain_paragraphs(problem.text), parts, total
    )


def _part(part: Part, question: list[Block], **more: Any) -> ExamPart:
    points = points_of(part)
    punctuate(question)
    punctuate(more.get("solution", []))
    number = None if points is None else plain_number(points)
    return ExamPart(posing.shown_label(part), number, question, inner=bool(part.group), **more)


def _headings(headings: dict[str, str]) -> dict[str, list[Inline]]:
    return {"title": _word("exam-title")} | {key: prose.inlines(value) for key, value in headings.items()}


def _room(part: Part, space: Fraction | None) -> list[float]:
    usual = min(max(float(points_of(part) or 0) * _ROOM_A_POINT, _LEAST_ROOM), _MOST_ROOM)
    if part.choice:
        usual = min(usual, _ROOM_FOR_A_CHOICE) if part.choice.values else 0
    if part.blank and not part.question:
        usual = _LEAST_ROOM
    whole, rest = divmod(usual if space is None else float(space), _PIECE)
    pieces = [float(_PIECE)] * int(whole)
    return [*pieces, round(rest, 1)] if rest else pieces


def _whose(key: str, homework: Homework, student: Student | None) -> list[Inline]:
    """The line under the title, and at the foot of each page."""
    version = _word(key, number=homework.headings["version"])
    if student is None:
        return version
    number = student.id if student.id != student.name else ""
    return _word("exam-student", name=student.name, id=number, version=version[0])


def class_table(students: list[Student], ending: str) -> bytes:
    """Who has which version. A byte order mark tells a spreadsheet how the names are spelt."""
    known = [x for x in ("name", "id", "login", "email", "version") if any(getattr(y, x) for y in students)]
    rows = [[*known, "paper", "key"]]
    for student in students:
        files = [f"{kind}-{student.stem}.{ending}" for kind in ("paper", "key")]
        rows.append([*(getattr(student, x) for x in known), *files])
    out = io.StringIO()
    csv.writer(out, lineterminator="\n").writerows(map(spreadsheet_cell, row) for row in rows)
    return out.getvalue().encode("ascii" if out.getvalue().isascii() else "utf-8-sig")


def paper(
    homework: Homework,
    spaces: list[list[Fraction | None]],
    name: str,
    options: Options,
    student: Student | None = None,
) -> tuple[Document, dict[int, Questions]]:
    """Its layout is given the questions alone, so no template can put an answer in it.

    With it come, by the number of their problem, the questions that the key can repeat as they are:
    those that name no number, explain nothing once only, and have no `draw`.
    """
    with with_theme(Theme(options.templates, homework.notation, homework.typesetting)), blamed():
        out, problems = writer(name, options), []
        view, repeatable = view_for(out, options, homework), {}
        for number, (problem, rooms) in enumerate(zip(homework.problems, spaces), 1):
            asker = Asker(view.of(problem), names_for(problem))
            questions = [asker(part) for part in problem.parts]
            if not asker.names.families and view.shown == Shown() and not any(x.draw for x in problem.parts):
                repeatable[number] = questions
            parts = [
                _part(part, question, room=_room(part, room))
                for part, question, room in zip(problem.parts, questions, rooms)
            ]
            problems.append(_problem(problem, number, parts))
        for before, after in zip(problems, problems[1:]):
            after.new_page = not before.is_short and not after.is_short
        lines = sentences().text("exam-signature" if student else "exam-name-lines")
        rows: list[list[list[Inline]]] = [[[str(x.number)], x.title, [f"{x.points:g}"], []] for x in problems]
        rows.append([_word("exam-total"), [], [f"{sum(x.points for x in problems):g}"], []])
        if bonus := _total([part for part in homework.parts() if part.bonus]):
            rows.append([_word("exam-bonus"), [], [f"{bonus:g}"], []])
        table = Table([_word("exam-problem"), [], _word("exam-points"), _word("exam-score")], rows, "clcc")
        document = render(
            "paper",
            out,
            options,
            headings=_headings(homework.headings),
            version=_whose("exam-version", homework, student),
            name_lines=[[x.strip()] for x in lines.split("|")],
            instructions=plain_paragraphs(homework.headings.get("instructions", ""))
            or [plain_sentence("exam-instructions")],
            points=table,
            problems=problems,
        )
        return document, repeatable


def _keyed(
    problem: Problem, view: View, notation: dict[str, str], questions: Questions | None
) -> tuple[list[ExamPart], list[Answer]]:
    names: Names = names_for(problem)
    asker, noted, parts, answers = Asker(view, names), list[Family](), [], []
    for i, part in enumerate(problem.parts):
        solution: list[Block | Table] = [*plain_paragraphs(part.solution)]
        if part.choice and not part.question:
            solution[:0] = choices.verdict(part)
            answers.append(picked(part))
        elif part.proof:
            solution = [*proofs.argument(part.proof, view.printer)]
        elif part.question:
            with assumptions(part.question):
                marker = Marker(part, view, names, noted, notation)
                solution = marker.blocks()
                answers += [picked(part)] if part.choice else marker.answers()
        elif part.solution:
            solution.append(plain_sentence("not-checked"))
        if not part.question:
            solution += [*posing.remark(part), *own_rubric(part)]
        if questions:
            asked = questions[i]
        else:
            asked = asker(replace(part, draw="") if part.blank else part)  # nobody sketches in the key
        parts.append(_part(part, asked, solution=solution))
    return parts, answers


def key(
    homework: Homework,
    name: str,
    options: Options,
    student: Student | None = None,
    questions: dict[int, Questions] | None = None,
) -> tuple[Document, Answers]:
    """`questions` are those that the paper has worded already."""
    with with_theme(Theme(options.templates, homework.notation, homework.typesetting)), blamed():
        out, problems = writer(name, options), []
        view = view_for(out, options, replace(homework, figures=bool(homework.figures)))
        answers = Answers([], Effort())
        for number, problem in enumerate(homework.problems, 1):
            worded = questions.get(number) if questions else None
            parts, cells = _keyed(problem, view.of(problem), homework.notation, worded)
            problems.append(_problem(problem, number, parts))
            answers.problems.append((problems[-1].title, cells))
        for part in homework.parts():
            if part.question:
                with assumptions(part.question):
                    answers.effort += effort_of(part)
        answers.points = sum(x.points for x in problems)
        others = [part.fallback[1] for part in homework.parts() if part.fallback]
        document = render(
            "key",
            out,
            options,
            headings=_headings(homework.headings),
            version=_whose("exam-key", homework, student),
            effort=plain_sentence("exam-effort", effort=answers.effort, points=f"{answers.points:g}"),
            problems=problems,
            closing=closing_line(Homework([*homework.problems, Problem("", others)])),
        )
        return document, answers


def _tables(columns: list[list[Answer]]) -> list[Table]:
    """As many versions side by side as fit the page."""
    widest = max(cell[2] for column in columns for cell in column) + 0.03
    across = min(max(int(_TABLE_WIDTH / widest), 1), _SIDE_BY_SIDE)
    tables = []
    for start in range(0, len(columns), across):
        group = columns[start : start + across]
        header = [[], *(_word("exam-version", number=start + i + 1) for i in range(len(group)))]
        labels = list({repr(label): label for column in group for label, _, _ in column}.values())
        rows = [
            [label, *(next((x for own, x, _ in column if own == label), []) for column in group)]
            for label in labels
        ]
        tables.append(Table(header, rows, "l" + "c" * len(group)))
    return tables


def summary(
    headings: dict[str, str], notation: dict[str, str], versions: list[Answers], name: str, options: Options
) -> Document:
    with with_theme(Theme(options.templates, notation)), blamed():
        sections = [
            (
                [*_word("exam-problem"), f" {number}", *([": ", *found[0][0]] if found[0][0] else [])],
                _tables([x[1] for x in found]),
            )
            for number, found in enumerate(zip(*(x.problems for x in versions)), 1)
            if found[0][1]
        ]
        efforts: list[list[Answer]] = [
            [
                (_word(f"exam-{what}"), [str(getattr(x.effort, what))], 0.0)
                for what in ("operations", "largest", "work")
            ]
            for x in versions
        ]
        sections.append((_word("exam-efforts"), _tables(efforts)))
        return render(
            "summary",
            writer(name, options),
            options,
            headings=_headings(headings),
            version=_word("exam-summary"),
            sections=sections,
        )
