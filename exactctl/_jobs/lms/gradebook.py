"""Filling one column of Canvas's gradebook or of Moodle's grading worksheet. All other cells are kept."""

from __future__ import annotations

import csv
import io
import re
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

from ..._base import limits
from ..._base.errors import Place, bad_input, no_such
from ..._exams.roster import folded, words_of
from ..._marking.findings import Submission
from ..._render.documents.feedback import printable
from ..._syntax.files import decoded, read_bytes
from .bulk import CANVAS, MOODLE, Bundle

Rows = list[list[str]]
_ASSIGNMENT = re.compile(r"(.*) \(([0-9]+)\)", re.S)
_PARTICIPANT = re.compile(r"[^0-9]+([0-9]+)")
_NUMBER = re.compile(r"([0-9]{1,9}|[0-9]{1,3}[ \xa0.,][0-9]{3}(?=[.,]))(?:([.,])([0-9]{1,9}))?")
_MOST_TITLE_ROWS = 10


@dataclass(frozen=True)
class Gradebook:
    rows: Rows
    platform: str
    heading: str  # of the column that is filled
    column: int
    students: dict[str, int]  # the row of each, by the number that the names of their files hold
    maximum: Fraction | None
    decimal_sign: str
    separator: str
    line_end: str
    has_bom: bool

    def filled(self, marked: list[tuple[Bundle | None, Submission]]) -> tuple[bytes, list[str]]:
        """The table, and a line for all that its reader should know before uploading it."""
        rows, notes, count = [list(row) for row in self.rows], [], 0
        totals = set()
        for bundle, submission in marked:
            who = printable(bundle.title if bundle else submission.file)
            row = self._row_of(bundle)
            if row is None:
                notes.append(f"{who}: has no row in the gradebook")
                continue
            before = rows[row][self.column].strip()
            if why := "is excused" if before.upper() == "EX" else _why_not_graded(submission):
                notes.append(f"{who}: {why}; the grade is left as it was")
                continue
            marks = submission.marks or []
            points = sum((x.points for x in marks if not x.bonus), Fraction(0))
            rows[row][self.column] = grade = self._grade(sum((x.score for x in marks), Fraction(0)), points)
            count += 1
            totals.add(points)
            if _number(before) not in (None, _number(grade)):
                notes.append(f"{who}: {grade} replaces the grade {before}")
            if any(x.by_hand for x in marks):
                notes.append(f"{who}: {grade} so far; some of the work is to be read by hand")
        if self.maximum:
            scale = f"the gradebook's {float(self.maximum):g}"
            notes += [
                f"scaled from {float(x):g} points to {scale}" for x in sorted(totals - {self.maximum, 0})
            ]
        else:
            notes.append("the gradebook states no maximum, so the scores are not scaled")
        notes.append(f"'{self.heading}' is filled for {count} of {len(self.students)} students")
        out = io.StringIO()
        csv.writer(out, delimiter=self.separator, lineterminator=self.line_end).writerows(rows)
        text = out.getvalue()
        return text.encode("utf-8-sig" if self.has_bom or not text.isascii() else "utf-8"), notes

    def _row_of(self, bundle: Bundle | None) -> int | None:
        """In Moodle a group has a number too, which may be that of some student; so the name must agree."""
        row = self.students.get(bundle.id) if bundle and bundle.platform == self.platform else None
        if bundle is None or row is None or self.platform == CANVAS:
            return row
        own, cells = set(words_of(bundle.student)), [set(words_of(x)) for x in self.rows[row]]
        return row if own <= set[str]().union(*cells) or (cells[1] and cells[1] <= own) else None

    def _grade(self, score: Fraction, points: Fraction) -> str:
        if self.maximum and points:
            score *= self.maximum / points
        if self.maximum and self.platform == MOODLE:  # which would skip a grade with a bonus
            score = min(score, self.maximum)
        return f"{Decimal(round(score * 100)) / 100:f}".replace(".", self.decimal_sign)


def _why_not_graded(submission: Submission) -> str:
    if submission.error:
        return "was not checked"
    if submission.unread and any(x.missing for x in submission.marks or ()):
        return "may have answers in a file that could not be read"
    return ""


def _number(cell: str) -> Fraction | None:
    match = _NUMBER.fullmatch(cell.strip())
    return Fraction(f"{re.sub('[^0-9]', '', match[1])}.{match[3] or 0}") if match else None


def read_gradebook(path: Path, wanted: str | None) -> Gradebook:
    """`wanted` names the column, where the table alone does not tell."""
    data, place = read_bytes(path, limits.DOCUMENT_BYTES), Place(str(path))
    if data.startswith(b"PK\3\4"):
        raise bad_input(place, "is a spreadsheet; give the CSV file as the platform exported it")
    text = decoded(data, path).lstrip("\ufeff")
    text = re.sub(r'^"?sep=."?[\r\n]+', "", text)
    csv.field_size_limit(limits.DOCUMENT_BYTES)  # a worksheet holds the students' online texts
    for separator in ",;\t":
        try:
            rows = list(csv.reader(io.StringIO(text, newline=""), delimiter=separator, strict=True))
        except csv.Error:
            continue
        if found := _heading_row(rows):
            break
    else:
        known = "the CSV of Canvas's gradebook, nor the grading worksheet of a Moodle assignment"
        raise bad_input(place, f"is neither {known}; export it again")
    top, platform, key = found
    headings = [x.strip() for x in rows[top]]
    body = {i: row for i, row in enumerate(rows) if i > top and any(x.strip() for x in row)}
    for row in body.values():
        row += [""] * (len(headings) - len(row))
    numbers = {i: _number_in(row[key], platform) for i, row in body.items()}
    students = {number: i for i, number in numbers.items() if number}
    if not students:
        raise bad_input(place, f"has no student's number in its column '{headings[key]}'; export it again")
    if platform == CANVAS:
        totals = {i for row in body.values() for i, x in enumerate(row) if x == "(read only)"}
        column = _assignment(["" if i in totals else x for i, x in enumerate(headings)], key, wanted, place)
        limit_cells = [body[i][column] for i in body if not numbers[i] and i < min(students.values())]
    else:
        column = _grade_column(headings, [body[i] for i in students.values()], wanted, place)
        limit_cells = [body[i][column + 1] for i in students.values()]
    most = next((x for x in limit_cells if _number(x) is not None), "")
    sign = "," if re.search(",[0-9]+$", most) or ("." not in most and separator == ";") else "."
    line_end = "\r\n" if "\r" in text else "\n"
    has_bom = data.startswith(b"\xef\xbb\xbf")
    heading = headings[column]
    return Gradebook(
        rows, platform, heading, column, students, _number(most), sign, separator, line_end, has_bom
    )


def _number_in(cell: str, platform: str) -> str:
    match = re.fullmatch("([0-9]+)" if platform == CANVAS else _PARTICIPANT, cell.strip())
    return match[1] if match else ""


def _heading_row(rows: Rows) -> tuple[int, str, int] | None:
    """Its position, the platform, and the column of the students' numbers.

    Moodle's headings are in the teacher's language, so it is known by cells such as "Participant 12".
    """
    filled = [(i, row) for i, row in enumerate(rows) if sum(bool(x.strip()) for x in row) > 2]
    for i, row in filled[:_MOST_TITLE_ROWS]:
        if "id" in (first := [folded(x) for x in row[:4]])[1:]:
            return i, CANVAS, first.index("id")
    if len(filled) < 2:
        return None
    key = next(i for i, x in enumerate(filled[0][1]) if x.strip())
    is_worksheet = all(key < len(row) and _number_in(row[key], MOODLE) for _, row in filled[1:])
    return (filled[0][0], MOODLE, key) if is_worksheet else None


def _assignment(headings: list[str], key: int, wanted: str | None, place: Place) -> int:
    """Canvas heads one with its title and its number, as in "Homework 2 (8123)"."""
    own = {i: match for i, x in enumerate(headings) if (match := _ASSIGNMENT.fullmatch(x))}
    found = list(own)
    if wanted is not None:
        found = [
            i for i, x in own.items() if wanted.strip().casefold() in map(str.casefold, x.group(0, 1, 2))
        ]
        found = found or [i for i, x in enumerate(headings) if i > key + 1 and x == wanted.strip()]
    if len(found) == 1:
        return found[0]
    if not own:
        raise bad_input(place, "has no column of an assignment; export it again, or name one with --column")
    if not found:
        raise bad_input(place, f"has {no_such('assignment', wanted or '', [headings[i] for i in own])}")
    listed = ", ".join(f"'{headings[i]}'" for i in found)
    raise bad_input(place, f"say with --column which of these to fill: {listed}")


def _grade_column(headings: list[str], rows: Rows, wanted: str | None, place: Place) -> int:
    """It stands before the maximum, which is the same number in every row."""
    maxima = [
        i
        for i in range(2, len(headings))
        if len({x[i] for x in rows}) == 1 and _number(rows[0][i]) is not None
    ]
    found = [i for i, x in enumerate(headings[:-1]) if x.casefold() == (wanted or "grade").strip().casefold()]
    if wanted and not found:
        raise bad_input(place, f"has {no_such('column', wanted, headings)}")
    column = found[0] if found else max(maxima, default=0) - 1
    if column + 1 not in maxima:
        raise bad_input(
            place, "has no maximum grade beside its grades; the assignment must be graded in points"
        )
    return column
