"""Checking one submission: its headings select parts, its lines are judged, its parts are scored."""

from __future__ import annotations

import os
import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import reduce
from typing import Any

from .._algebra.facts import knowing
from .._errors import Faults, InputError, MathError
from .._kernel.check import assumptions
from .._kernel.record import Homework, Part
from .._kernel.values import same
from .._parallel import OutOfTime, time_limit
from .._solving.run import solve_file, solve_part
from .._syntax.problems import FileSpec, read_problems
from .._terms import ref
from . import reading
from .findings import Finding, Judgement, Mark, Remark, Submission
from .heads import head_name
from .judge import Judge
from .key import Key
from .rubric import rubric, score
from .sheet import Reading, Sheet

Spot = tuple[int, int]  # a problem and its part, by position
Wording = Callable[[list[Remark], Part | None], list[Any]]


class Assignment:
    """A solved problem file, ready to check any number of submissions against."""

    def __init__(self, text: str, source: str) -> None:
        faults = Faults()
        with faults:
            self.spec: FileSpec = read_problems(text, source, faults)
            self.homework: Homework = solve_file(self.spec, faults)
        faults.raise_any()
        self.parts = {
            (i, j): part for i, p in enumerate(self.homework.problems) for j, part in enumerate(p.parts)
        }
        self.keys = {
            spot: Key(part, self.homework.notation)
            for spot, part in self.parts.items()
            if part.question and part.verification
        }

    def select(self, heading: str, current: Spot | None) -> Spot | None:
        """The part that a heading names; a problem alone means its first part."""
        problems, text = self.homework.problems, heading.lower()
        words = re.findall(r"[\w-]+", text)
        numbered = re.match(
            r"(?:(?:problem|question|exercise|task|q)\s*)?(\d+)(?:[.,:\s]*([a-z]{1,2})\b)?", text
        )
        named = [
            i
            for i, p in enumerate(problems)
            if p.id.lower() in words or (p.title and p.title.lower() in text)
        ]
        labelled = re.search(r"\((\w+)\)|\bpart\s+(\w+)|^([a-z])\)|^(\w+)$|\s(\w+)$", text)
        label = next(filter(None, labelled.groups())) if labelled else None
        if (
            not named
            and numbered
            and 0 < int(numbered[1]) <= len(problems)
            and (labelled and labelled[1] or numbered[2] or not text[0].isdigit())
        ):
            named, label = (
                [int(numbered[1]) - 1],
                numbered[2] if numbered[2] and not (labelled and labelled[1]) else label,
            )
        if not named and labelled and labelled[5] and not text.startswith("part"):
            return None
        i = named[0] if named else current[0] if current else 0
        j = next((j for j, part in enumerate(problems[i].parts) if part.label.lower() == label), None)
        return (i, j) if j is not None else (i, 0) if named and (not current or current[0] != i) else None

    def resolved(self, spot: Spot, earlier: dict[int, dict[str, Any]]) -> Part | None:
        """The part solved again from other answers to the parts before it, if that changes its data."""
        problem, parts = self.spec.problems[spot[0]], self.homework.problems[spot[0]].parts
        changed: dict[str, Part | None] = {}
        for j, part in enumerate(parts[: spot[1]]):
            values = earlier.get(j, {})
            changed[part.label] = replace(
                part, steps=[replace(s, value=values.get(s.name, s.value)) for s in part.steps]
            )
        try:
            part = solve_part(problem, problem.parts[spot[1]], changed, {})
        except (InputError, MathError):
            return None
        original = parts[spot[1]]
        differs = (
            part.verification
            and part.question
            and original.question
            and part.question.givens != original.question.givens
        )
        return replace(part, points=original.points, rubric=original.rubric) if differs else None


@dataclass
class _Work:
    """What a submission has under one part."""

    judge: Judge
    slips: list[int] = field(default_factory=list)
    prose: list[str] = field(default_factory=list)
    unchecked: set[int] = field(default_factory=set)
    early: list[reading.Line] = field(default_factory=list)  # answers ahead of the choice that they rest on


class _Checker:
    def __init__(
        self,
        assignment: Assignment | None,
        wording: Wording,
        seconds: float,
        substituted: set[Spot],
        chosen: dict[Spot, dict[str, Any]],
    ) -> None:
        self.chosen = chosen  # the values of steps under the writer's own valid answers
        self.substituted = substituted  # the parts that are held to their fallback
        self.assignment, self.wording, self.seconds = assignment, wording, seconds
        self.works: dict[Spot | None, _Work] = {None: _Work(Judge(Sheet()))}
        self.spot: Spot | None = None
        self.findings: dict[int, Finding] = {}
        if assignment and len(assignment.homework.problems) == 1:
            self.enter(next(iter(assignment.keys), (0, 0)))

    @property
    def work(self) -> _Work:
        return self.works[self.spot]

    def enter(self, spot: Spot) -> None:
        assert self.assignment
        previous, self.spot = self.spot, spot
        if spot in self.works:
            return
        key = self.assignment.keys.get(spot)
        if key is None:
            self.works[spot] = _Work(Judge(sheet := Sheet()))
            for line in proof.statement if (proof := self.assignment.parts[spot].proof) else ():
                sheet.general.enter(line)
            return
        chosen, written = self.earlier_answers(spot[0])
        if spot in self.substituted and key.part.fallback:
            key, chosen, written = Key(key.part.fallback[1], key.notation), {}, {}
        own = self.assignment.resolved(spot, chosen) if chosen else None
        key = Key(own, key.notation) if own else key
        sheet = self.works[previous].judge.sheet.for_part(
            key, same_problem=bool(previous and previous[0] == spot[0])
        )
        lines = frozenset(
            line for s, work in self.works.items() if s and s[0] == spot[0] for line in work.slips
        )
        if written and (
            strayed := self.assignment.resolved(spot, {j: chosen.get(j, {}) | v for j, v in written.items()})
        ):
            values = strayed.values()
            pairs = {
                **{x: x for x in key.question.givens},
                **{s: strayed.answers.get(a) for a, s in key.part.answers.items()},
            }
            for name, other in pairs.items():
                if other in values and values[other] != key.values[name]:
                    sheet.written[name] = Reading(values[other], lines)
        sheet.true.update(self.chosen.get(spot, {}))
        self.works[spot] = _Work(Judge(sheet))

    def valid_choices(self) -> dict[Spot, dict[str, Any]]:
        """The parts with slips whose answers, taken together, are another valid solution."""
        found = {}
        for spot, work in self.works.items():
            if spot and work.slips and (key := work.judge.key):
                written = {e.step: e.written for e in work.judge.sheet.evidence if e.written is not None}
                with assumptions(key.question):
                    found[spot] = key.accepts_together(written)
        return {spot: values for spot, values in found.items() if values}

    def earlier_answers(self, problem: int) -> tuple[dict[int, dict[str, Any]], dict[int, dict[str, Any]]]:
        """By part: the writer's own valid choices, and the answers after their slips."""
        chosen: dict[int, dict[str, Any]] = {}
        written: dict[int, dict[str, Any]] = {}
        for spot, work in self.works.items():
            key, sheet = work.judge.key, work.judge.sheet
            if spot and spot[0] == problem and key:
                with assumptions(key.question):
                    own = {
                        name: sheet.true[name]
                        for name in key.answers
                        if not same(sheet.true[name], key.values[name])
                    }
                    found = {name: sheet.readings(ref(name)) for name in key.answers}
                strayed = {
                    name: readings[0].value
                    for name, readings in found.items()
                    if readings and readings[0].wrong
                }
                chosen |= {spot[1]: own} if own else {}
                written |= {spot[1]: strayed} if strayed else {}
        return chosen, written

    def line(self, line: reading.Line) -> None:
        if line.heading and self.assignment and (spot := self.assignment.select(line.heading, self.spot)):
            self.review()
            self.enter(spot)
        self.work.prose.append(line.prose)
        if line.statements:
            self.judge(line)

    def review(self) -> None:
        """Judge again what was written ahead of its choice, such as the new A before T."""
        work, sheet = self.work, self.work.judge.sheet
        lines, work.early = work.early, []
        for line in lines:
            sheet.evidence[:] = [e for e in sheet.evidence if e.line != line.number]
            work.unchecked.discard(line.number)
            self.judge(line)

    def judgement(self, line: reading.Line) -> Judgement:
        judge = self.work.judge
        if line.dashed and judge.sheet.holds_only_negated(line.statements[0]):
            judge.chain = None
            return Judgement("unchecked", [Remark("dash")])
        return reduce(Judgement.__add__, (judge(x, line.number) for x in line.statements))

    def judge(self, line: reading.Line) -> None:
        work = self.work
        key, work.judge.naming.early = work.judge.key, False
        with assumptions(key.question) if key else knowing((), only=True):
            try:
                with time_limit(self.seconds):
                    judgement = self.judgement(line)
                    message = self.wording(judgement.remarks, key.part if key else None)
            except InputError:  # a fault in the course's sentences, not in the line
                raise
            except (Exception, OutOfTime) as error:  # one line costs only itself
                work.judge.chain = None
                reason = Remark(
                    "too-slow" if isinstance(error, OutOfTime) else "not-understood",
                    {"seconds": self.seconds},
                )
                judgement, message = Judgement("unchecked"), self.wording([reason], None)
                if os.environ.get("EXACTCTL_DEBUG"):
                    raise
        work.slips += [line.number] * (judgement.verdict == "wrong")
        work.unchecked |= {line.number} if judgement.verdict == "unchecked" else set()
        work.early += [line] * (work.judge.naming.early and judgement.verdict in ("correct", "unchecked"))
        self.findings[line.number] = Finding(
            line.number, line.text, judgement.verdict, message, judgement.slip, self.heading()
        )

    def heading(self) -> str:
        if not self.assignment or not self.spot:
            return ""
        return (
            f"{self.assignment.homework.problems[self.spot[0]].id} ({self.assignment.parts[self.spot].label})"
        )

    def mark(self, spot: Spot) -> Mark:
        assert self.assignment
        part, problem, work = (
            self.assignment.parts[spot],
            self.assignment.homework.problems[spot[0]],
            self.works.get(spot),
        )
        key = (work and work.judge.key) or self.assignment.keys.get(spot)
        if key is None:
            return Mark(
                problem.id, part.label, Fraction(0), part.points or Fraction(0), work is None, by_hand=True
            )
        points = sum((item.points for item in rubric(key)), Fraction(0))
        if work is None:
            return Mark(problem.id, part.label, Fraction(0), points, True)
        with assumptions(key.question):
            earned, missing = score(work.judge.sheet, work.slips, " . ".join(work.prose))
            names = [
                (text, self.wording([Remark("step", {"step": step})], key.part))
                for text, step in work.judge.recognized.items()
                if not step.symbol or text != head_name(step.symbol)
            ]
        return Mark(problem.id, part.label, earned, points, missing, bool(work.unchecked), names)


def check_text(
    text: str, file: str, assignment: Assignment | None, wording: Wording, seconds: float
) -> Submission:
    """`wording` turns remarks into words and terms; `seconds` is the time allowed for a line."""

    chosen: dict[Spot, dict[str, Any]] = {}

    def run(substituted: set[Spot]) -> tuple[_Checker, dict[Spot, Mark]]:
        checker = _Checker(assignment, wording, seconds, substituted, chosen)
        for line in reading.read(text, lambda word: checker.work.judge.sheet.is_name(word)):
            checker.line(line)
        checker.review()
        return checker, {spot: checker.mark(spot) for spot in (assignment.parts if assignment else ())}

    checker, marks = run(set())
    if chosen := checker.valid_choices():
        again = run(set())
        slips = [sum(len(work.slips) for work in x.works.values()) for x in (checker, again[0])]
        (checker, marks), chosen = (again, chosen) if slips[1] < slips[0] else ((checker, marks), {})
    offered = [spot for spot, part in assignment.parts.items() if part.fallback] if assignment else []
    if doubtful := {spot for spot in offered if spot in checker.works and checker.works[spot].slips}:
        second = run(doubtful)
        if better := {
            spot for spot in doubtful if len(second[0].works[spot].slips) < len(checker.works[spot].slips)
        }:
            checker, marks = second if better == doubtful else run(better)
    return Submission(file, list(checker.findings.values()), list(marks.values()) if assignment else None)
