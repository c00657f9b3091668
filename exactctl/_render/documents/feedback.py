"""The report on checked submissions: its sentences, its documents, JSON and a table of marks."""

from __future__ import annotations

import csv
import io
import itertools
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from typing import Any

from ..._base.terms import Term, ref
from ..._kernel.record import Part, Step, Style
from ..._marking.findings import Finding, Mark, Remark, Submission
from ..._syntax.lexer import APART
from ..._values import saving
from ..._values.names import Names
from ..._values.present import Presenter
from ..maths import text
from ..maths.notation import Notation
from ..maths.usermaths import Formula
from ..templates import Inline, Phrase, sentences
from ..theme import Theme, with_theme
from .page import Page, Paragraph, flat_equation, plain_sentence
from .writing import Options, render, writer

Cells = Mapping[int, tuple[int, ...]]
_SHOWN_CHARACTERS = 400
_QUOTED_CHARACTERS = 160
# Control characters, those that turn the direction of writing, and undecodable bytes of a file's name.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")


def printable(words: str) -> str:
    return _UNPRINTABLE.sub(lambda match: " " if match[0] in "\t\n" else "?", words)


def _shortened(words: object, most: int) -> str:
    words = str(words).replace(APART, "")
    return printable(words[:most]) + ("..." if len(words) > most else "")


def line_label(number: int, cells: Cells) -> int | str:
    """In a notebook a line goes by its cell and its place in that, as 3:2."""
    return ":".join(map(str, cells[number])) if number in cells else number


def wording(
    remarks: list[Remark],
    part: Part | None,
    *,
    hints: bool,
    cells: Cells | None = None,
    as_maths: Callable[[str], Formula | None] | None = None,
) -> list[Inline]:
    """Remarks as words and terms. Hints leave out what gives a value away, and keep the hints instead.

    `as_maths` sets a side that is quoted from the writer's line, which is otherwise left as it was typed.
    """
    remarks = [r for r in remarks if not (r.telling if hints else r.is_hint)]
    if not remarks:
        return []
    decimal = bool(part and part.question and part.question.decimal) or any(r.in_decimals for r in remarks)
    style = part.question.style if part and part.question else Style()
    write = Notation(
        Presenter(Names(), decimal, style), part.values() if part else {}, part.steps if part else []
    )
    write.instead |= {name: x.written for name, x in write.steps.items() if x.written and not x.symbol}
    page, found = Page(text.Text(), write, set(), {}), list[Inline]()
    for remark in remarks:
        about = {k: ref(x.name) if isinstance(x, Step) else x for k, x in remark.about.items()}
        about = {
            k: Phrase(partial(_shortened, x, _QUOTED_CHARACTERS)) if k in ("head", "name", "reason") else x
            for k, x in about.items()
        }
        if as_maths and (head := as_maths(remark.about.get("head", ""))):
            about["head"] = Phrase(partial(replace, head))
        if cells and "lines" in about:
            about["lines"] = [line_label(x, cells) for x in remark.about["lines"]]
        if cells and about.get("line"):
            about["line"] = line_label(remark.about["line"], cells)
        words = page.words(_sentence(remark, hints=hints), **about)
        found += [" ", *words] if found else words
    for family in write.families:
        found += [x for equation in page.decimals(family) for x in (" (", flat_equation(equation), ")")]
    return found


def _sentence(remark: Remark, *, hints: bool) -> str:
    """A step without a symbol is named as in a rubric, but not in hints: that name may tell its outcome."""
    in_rubric = f"rubric-{remark.about.get('kind')}"
    is_named = remark.key == "unnamed-step" and not hints and in_rubric in sentences().texts
    return in_rubric if is_named else f"check-{remark.key}"


def flat_text(message: list[Inline]) -> str:
    return "".join(text.Text()(x) if isinstance(x, Term) else str(x) for x in message)


@dataclass
class Section:
    heading: str
    findings: list[Finding]


@dataclass
class SubmissionView:
    file: str
    sections: list[Section]
    notes: list[Paragraph]
    marks: list[dict[str, Any]]


def figures_of(mark: Mark) -> dict[str, Any]:
    numbers = {"score": saving.plain_number(mark.score), "points": saving.plain_number(mark.points)}
    return (
        {"problem": mark.problem, "label": mark.label}
        | numbers
        | {"missing": mark.missing, "by_hand": mark.by_hand}
        | ({"bonus": True} if mark.bonus else {})
    )


def _totals(marks: list[Mark]) -> dict[str, Any]:
    """A bonus adds to the score, but not to the points that it is out of."""
    score = sum((mark.score for mark in marks), Fraction(0))
    points = sum((mark.points for mark in marks if not mark.bonus), Fraction(0))
    return {"score": saving.plain_number(score), "points": saving.plain_number(points)}


def _summary(submission: Submission) -> Paragraph:
    findings, marks = submission.findings, submission.marks
    lines: dict[str, Any] = {
        verdict: [line_label(x.line, submission.cells) for x in findings if x.verdict == verdict]
        for verdict in ("wrong", "unchecked")
    }
    homeless = marks is not None and any(not x.part for x in findings)
    totals = _totals(marks) if marks is not None else None
    return plain_sentence(
        "check-summary",
        error=submission.error,
        count=len(findings),
        total=totals,
        homeless=homeless,
        in_cells=bool(submission.cells) and not submission.files,
        **lines,
    )


def summary(submission: Submission) -> str:
    return flat_text(_summary(submission).inlines)


def notes_on_files(submission: Submission) -> list[Paragraph]:
    named = {"check-joined": submission.files, "check-unread": submission.unread}
    return [
        plain_sentence(key, names=[_shortened(x, _QUOTED_CHARACTERS) for x in names])
        for key, names in named.items()
        if names
    ]


def _place(submission: Submission, line: int) -> dict[str, Any]:
    place = submission.cells.get(line, ())
    if not submission.files or not place:
        return dict(zip(("cell", "cell_line"), place))
    names = ("cell", "cell_line") if len(place) > 2 else ("file_line",)
    return {"file": submission.files[place[0] - 1]} | dict(zip(names, place[1:]))


def _view(submission: Submission) -> SubmissionView:
    findings, marks = submission.findings, submission.marks
    shown = [
        replace(
            x, text=_shortened(x.text, _SHOWN_CHARACTERS), label=str(line_label(x.line, submission.cells))
        )
        for x in findings
    ]
    sections = [Section(heading, list(run)) for heading, run in itertools.groupby(shown, lambda x: x.part)]
    notes = [_summary(submission), *notes_on_files(submission)]
    for mark in marks or ():
        names = [(name, step) for name, step in mark.recognized if flat_text(step) != name]
        words: list[Inline] = [x for name, step in names for x in (", ", f"{name} = ", *step)][1:]
        lead = plain_sentence("check-recognized", problem=mark.problem, label=mark.label).inlines
        if names:
            notes.append(Paragraph([*lead, " ", *words, "."], "note"))
    figures = [figures_of(mark) | _step_figures(mark) | {"rows": rows_of(mark)} for mark in marks or ()]
    return SubmissionView(printable(submission.file), sections, notes, figures)


def rows_of(mark: Mark) -> list[dict[str, Any]]:
    """The marks of a part as a report lists them: each step, and what other slips cost."""
    rows = [
        {
            "marks": f"{saving.plain_number(x.score)} of {saving.plain_number(x.points)}",
            "step": x.name,
            "note": sentences().text(
                "check-by-hand" if x.standing == "unmarked" else "check-standing", standing=x.standing
            ),
        }
        for x in mark.steps
    ]
    if mark.deduction:
        slips = sentences().text("check-other-slips")
        rows.append({"marks": f"-{saving.plain_number(mark.deduction)}", "step": [slips], "note": ""})
    return rows


def _step_figures(mark: Mark) -> dict[str, Any]:
    steps = [
        {
            "step": x.name,
            "standing": x.standing,
            "score": saving.plain_number(x.score),
            "points": saving.plain_number(x.points),
        }
        for x in mark.steps
    ]
    return {"steps": steps, "deduction": saving.plain_number(mark.deduction)}


def _part_data(mark: Mark) -> dict[str, Any]:
    figures = _step_figures(mark)
    for step in figures["steps"]:
        step["step"] = flat_text(step["step"])
    recognized = {name: flat_text(step) for name, step in mark.recognized}
    return figures_of(mark) | {"recognized": recognized} | figures


def as_data(submission: Submission) -> dict[str, Any]:
    lines = [
        {"line": x.line, "verdict": x.verdict, "message": flat_text(x.message)}
        | ({"slip": x.slip} if x.slip else {})
        | _place(submission, x.line)
        for x in submission.findings
    ]
    data: dict[str, Any] = {"file": submission.file, "first_error": submission.first_error, "lines": lines}
    data |= {x: getattr(submission, x) for x in ("student", "version") if getattr(submission, x)}
    data |= {"unread": list(submission.unread)} if submission.unread else {}
    if submission.marks is not None:
        data["parts"] = list(map(_part_data, submission.marks))
    return data | ({"error": submission.error} if submission.error else {})


def spreadsheet_cell(value: object) -> object:
    """An apostrophe keeps a spreadsheet from taking text for a formula, also one that splits at `;`."""
    if not isinstance(value, str):
        return value
    return re.sub(r"(^|;)(?=[\s\"]*[-=+@＝＋－＠])", r"\1'", printable(value))


def _columns(submissions: list[Submission]) -> list[tuple[str, str]]:
    """Every part that was marked. Versions that draw from a pool may have different ones."""
    papers = {tuple((m.problem, m.label) for m in s.marks): None for s in submissions if s.marks}
    parts = list(dict.fromkeys(part for paper in papers for part in paper))
    problems = [problem for problem, _ in parts]
    return sorted(parts, key=lambda x: (problems.index(x[0]), x[1])) if len(papers) > 1 else parts


def _first_error(submission: Submission) -> int | str:
    """Of several files it names the one, since a spreadsheet would take 2:5 for a time."""
    line = submission.first_error
    return ":".join(map(str, _place(submission, line).values())) if line and submission.files else line or ""


def marks_table(submissions: list[Submission]) -> str:
    parts = _columns(submissions)
    whose = [x for x in ("student", "version") if any(getattr(s, x) for s in submissions)]
    totals = ("score", "points") if parts else ()
    out = io.StringIO()
    rows: list[list[object]] = [
        [
            "file",
            *whose,
            *(f"{problem} ({label})" for problem, label in parts),
            *totals,
            "first_error",
            "wrong",
            "unchecked",
            "note",
        ]
    ]
    for s in submissions:
        marks = s.marks or []
        earned = {(m.problem, m.label): saving.plain_number(m.score) for m in marks}
        scores = (
            [*(earned.get(part, "") for part in parts), *_totals(marks).values()]
            if marks
            else [""] * (len(parts) + len(totals))
        )
        counts = [sum(x.verdict == verdict for x in s.findings) for verdict in ("wrong", "unchecked")]
        lists: dict[str, Any] = {
            k: [f"{m.problem} ({m.label})" for m in marks if getattr(m, k)] for k in ("missing", "by_hand")
        }
        note = plain_sentence("check-note", error=s.error, **lists).inlines[0]
        if s.unread:
            note = "; ".join(filter(None, (str(note), flat_text(notes_on_files(s)[-1].inlines))))
        owner = [getattr(s, x) or "" for x in whose]
        rows.append([s.file, *owner, *scores, _first_error(s), *(["", ""] if s.error else counts), note])
    csv.writer(out, lineterminator="\n").writerows([map(spreadsheet_cell, row) for row in rows])
    return out.getvalue()


def report(
    submissions: list[Submission],
    name: str,
    options: Options | None = None,
    notation: Mapping[str, str] | None = None,
) -> Any:
    """Text, or the bytes of a PDF."""
    options = options or Options()
    with with_theme(Theme(options.templates, notation or {})):
        if name == "csv":
            return marks_table(submissions)
        if name == "json":
            return saving.dumps({"format": 1, "submissions": list(map(as_data, submissions))}) + "\n"
        return render(
            "feedback", writer(name, options), options, submissions=list(map(_view, submissions))
        ).content
