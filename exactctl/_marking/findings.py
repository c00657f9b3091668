"""What checking a submission yields. All of it is plain data, fit to send between processes."""

from __future__ import annotations

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from .._kernel.values import Value

# From the mildest to the gravest: a line with several statements gets the gravest of their verdicts.
VERDICTS = ("defined", "correct", "rounded", "follows", "unchecked", "wrong")
FAULTY = ("follows", "unchecked", "wrong")


@dataclass
class Remark:
    """A sentence of the templates, with what it speaks of. `telling` ones are left out of hints."""

    key: str
    about: dict[str, Any] = field(default_factory=dict)
    telling: bool = False
    is_hint: bool = False  # it stands in for a telling one, under hints alone
    in_decimals: bool = False  # since the line that it is about has them


@dataclass
class Judgement:
    verdict: str
    remarks: list[Remark] = field(default_factory=list)
    slip: str = ""

    def __add__(self, other: Judgement) -> Judgement:
        """The graver of the two; of equal verdicts, one with the remarks of both."""
        graver = max(self, other, key=lambda judgement: VERDICTS.index(judgement.verdict))
        if self.verdict != other.verdict:
            return graver
        new = [remark for remark in other.remarks if remark not in self.remarks]
        return Judgement(graver.verdict, self.remarks + new, graver.slip)


def defined(key: str = "", **about: object) -> Judgement:
    return Judgement("defined", [Remark(key, about)] if key else [])


def unchecked(key: str, **about: object) -> Judgement:
    return Judgement("unchecked", [Remark(key, about)])


@dataclass
class Evidence:
    """A line that gave the value of a step."""

    step: str
    line: int
    verdict: str
    worked_out: bool  # it ends in a value, not in the formula that was asked for
    written: Value = None


@dataclass
class Finding:
    """The verdict on one line, as a report shows it."""

    line: int
    text: str
    verdict: str
    message: list[Any]  # words and terms
    slip: str = ""
    part: str = ""  # the heading that it stands under
    label: str = ""  # its number as a report shows it


@dataclass
class StepMark:
    """`standing` is right, follows, implied (by an answer), replaced (by other working), wrong or missing.

    A row of a rubric in the author's words is unmarked.
    """

    name: list[Any]  # words and terms
    standing: str
    score: Fraction
    points: Fraction


@dataclass
class Mark:
    problem: str
    label: str
    score: Fraction
    points: Fraction
    missing: bool
    by_hand: bool = False  # the author's own part, or one with lines that could not be checked
    recognized: list[tuple[str, list[Any]]] = field(default_factory=list)  # names, with their steps
    steps: list[StepMark] = field(default_factory=list)
    deduction: Fraction = Fraction(0)  # for slips on lines that are no step, or a step of little weight
    bonus: bool = False  # its points are outside the total


@dataclass
class Submission:
    file: str
    findings: list[Finding] = field(default_factory=list)
    marks: list[Mark] | None = None
    error: str = ""  # why it could not be checked at all
    cells: dict[int, tuple[int, ...]] = field(default_factory=dict)  # by line: its notebook cell and place
    student: str = ""  # this and the next are known where the problem is the folder of an exam
    version: int = 0
    files: tuple[str, ...] = ()  # if it is joined from several; then `cells` start with the file's number
    unread: tuple[str, ...] = ()  # the files that were left out of it

    @property
    def first_error(self) -> int | None:
        return next((finding.line for finding in self.findings if finding.verdict == "wrong"), None)

    @property
    def passed(self) -> bool:
        return not self.error and not any(finding.verdict in FAULTY for finding in self.findings)
