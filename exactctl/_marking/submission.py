"""Checking one submission: its headings select parts, its lines are judged, its parts are scored."""

from __future__ import annotations

import os
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any

from .._algebra.facts import knowing
from .._base.clock import OutOfTime, time_limit
from .._base.errors import InputError
from .._base.terms import ref
from .._kernel.check import assumptions
from .._kernel.general.proofs import Proof
from .._kernel.record import ASKED_ANSWER, Part
from .._kernel.values import same
from .assignment import Assignment, Spot
from .ballots import ballots_of
from .comparing.carrying import Reading
from .findings import Finding, Judgement, Mark, Remark, StepMark, Submission
from .key import Key, head_name
from .picks import Pick, as_item, pick_in
from .reading.headings import number_of
from .reading.lines import read
from .reading.statements import Heading, Line, Scope
from .rubric import Item, Row, rows, rubric
from .scoring import Score, score
from .sheet import Sheet
from .verdicts.judge import Judge

Wording = Callable[[list[Remark], Part | None], list[Any]]


@dataclass
class _Work:
    """What a submission has under one part."""

    judge: Judge
    slips: list[int] = field(default_factory=list)
    unchecked: set[int] = field(default_factory=set)
    early: list[Line] = field(default_factory=list)  # answers ahead of the choice that they rest on
    has_content: bool = False  # some line says more than a name's own definition


class _Checker:
    """One pass over a submission."""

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
        self.ballots = ballots_of(assignment)
        self.spot: Spot | None = None
        self.findings: dict[int, Finding] = {}
        self.marks: list[Mark] = []
        self.timeouts = 0
        self.number = ""  # of the problem that the latest heading named
        if assignment and len(assignment.homework.problems) == 1:
            marked = (x for x in assignment.parts if x in assignment.keys or x in self.ballots)
            self.enter(next(marked, (0, 0)))

    @property
    def work(self) -> _Work:
        return self.works[self.spot]

    def check(self, lines: list[Line]) -> None:
        """Fills in the findings and the marks."""
        for line, following in zip(lines, [*lines[1:], None]):
            self.line(line, following)
        self.review()
        if self.assignment:
            self.marks = [
                replace(self.mark(spot), bonus=x.bonus) for spot, x in self.assignment.parts.items()
            ]

    def severity(self) -> tuple[int, Fraction]:
        """Less for fewer slips, and then for more points."""
        slips = sum(len(work.slips) for work in self.works.values())
        return slips, -sum((mark.score for mark in self.marks), Fraction(0))

    def enter(self, spot: Spot) -> None:
        """Go on under this part. Its key is solved again if the writer made valid choices before it."""
        assert self.assignment
        previous, self.spot = self.spot, spot
        if spot in self.works:
            return
        key = self.assignment.keys.get(spot)
        if key is None:
            sheet = Sheet()
            self.works[spot] = _Work(Judge(sheet))
            if isinstance(proof := self.assignment.parts[spot].proof, Proof):
                for line in proof.statement:
                    sheet.general.enter(line)
            question = self.assignment.parts[spot].question
            for stated in (x.general for x in question.lines) if question else ():
                if stated and stated.kind in ("let", "assume"):
                    sheet.general.enter(stated)
            return
        chosen, written = self.earlier_answers(spot[0])
        if spot in self.substituted and key.part.fallback:
            key, chosen, written = Key(key.part.fallback[1], key.notation), {}, {}
        if chosen and (own := self.assignment.solved_again(spot, chosen)):
            key = Key(own, key.notation)
        same_problem = bool(previous and previous[0] == spot[0])
        sheet = self.works[previous].judge.sheet.for_part(key, same_problem=same_problem)
        if written:
            earlier = {j: chosen.get(j, {}) | values for j, values in written.items()}
            sheet.written |= self.carried_into(spot, key, earlier)
        sheet.true.update(self.chosen.get(spot, {}))
        self.works[spot] = _Work(Judge(sheet))

    def carried_into(self, spot: Spot, key: Key, earlier: dict[int, dict[str, Any]]) -> dict[str, Reading]:
        """The givens and answers of a part that change if it is solved from these faulty earlier answers."""
        assert self.assignment
        strayed = self.assignment.solved_again(spot, earlier)
        if not strayed:
            return {}
        works = [work for other, work in self.works.items() if other and other[0] == spot[0]]
        lines, values = frozenset(line for work in works for line in work.slips), strayed.values()
        counterparts: dict[str, str | None] = {name: name for name in key.question.givens}
        counterparts |= {step: strayed.answers.get(answer) for answer, step in key.part.answers.items()}
        return {
            name: Reading(values[other], lines)
            for name, other in counterparts.items()
            if other in values and values[other] != key.values[name]
        }

    def valid_choices(self) -> dict[Spot, dict[str, Any]]:
        """The parts with slips whose answers, taken together, are another valid solution."""
        found = {}
        for spot, work in self.works.items():
            if spot and (work.slips or work.judge.sheet.offered) and (key := work.judge.key):
                sheet = work.judge.sheet
                written = sheet.offered | {e.step: e.written for e in sheet.evidence if e.written is not None}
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
                if own:
                    chosen[spot[1]] = own
                if strayed:
                    written[spot[1]] = strayed
        return chosen, written

    def line(self, line: Line, following: Line | None) -> None:
        if self.take_item(line):
            return
        ballot = self.ballots.get(self.spot)
        if ballot and (pick := ballot.whole_line(line, following)):
            self.take(pick, line)
            return
        for heading in line.headings:
            self.pass_heading(heading)
        ballot = self.ballots.get(self.spot)
        if ballot and (pick := ballot.rest_of_line(line)):
            self.take(pick, line)
        elif line.statements or (line.prose and self.work.judge.key):
            self.judge(line)

    def take_item(self, line: Line) -> bool:
        """Takes a line such as "2. False", if its number is that of a choice."""
        heading, rest = as_item(line)
        if not self.assignment or not heading:
            return False
        spot = self.assignment.select(heading, self.spot, under_title=bool(self.number))
        ballot = self.ballots.get(spot)
        pick = pick_in(rest, ballot.choice) if ballot else None
        if not spot or not ballot or not pick:
            return False
        names_problem = heading.item and len(self.assignment.homework.problems) > 1 and not self.number
        if names_problem and len(ballot.labels) > 1 and pick.may_be_label:  # as in 2. (b)
            return False
        self.review()
        self.enter(spot)
        self.take(pick, line)
        return True

    def take(self, pick: Pick, line: Line) -> None:
        judgement = self.ballots[self.spot].take(pick)
        message = self.wording(judgement.remarks, None)
        self.findings[line.number] = Finding(
            line.number, line.text, judgement.verdict, message, part=self.heading()
        )

    def pass_heading(self, heading: Heading) -> None:
        """Each problem starts afresh, and its parts keep its names."""
        number, under_title = number_of(heading), bool(self.number)
        is_same = bool(number) and number == self.number
        if number and heading.scope > Scope.PART:
            self.number = number
        if self.assignment and (spot := self.assignment.select(heading, self.spot, under_title=under_title)):
            self.review()
            self.enter(spot)
        elif self.spot is None:
            if heading.scope is Scope.PROBLEM and not is_same:
                self.work.judge = self.work.judge.for_next_problem(is_first=not under_title)
            elif heading.scope is Scope.SECTION and not is_same:
                self.work.judge.start_section()
            self.work.judge.start_part()

    def review(self) -> None:
        """Judge again what was written ahead of its choice, such as the new A before T."""
        work, sheet = self.work, self.work.judge.sheet
        lines, work.early = work.early, []
        for line in lines:
            sheet.evidence[:] = [e for e in sheet.evidence if e.line != line.number]
            work.unchecked.discard(line.number)
            self.judge(line)

    def judge(self, line: Line) -> None:
        work = self.work
        key = work.judge.key
        work.judge.naming.early = False
        with assumptions(key.question) if key else knowing((), only=True):
            judgement, message = self.within_time(line)
        if judgement is None:
            return
        if judgement.verdict == "wrong":
            work.slips.append(line.number)
        if judgement.verdict == "unchecked":
            work.unchecked.add(line.number)
        if work.judge.naming.early and judgement.verdict in ("correct", "unchecked"):
            work.early.append(line)
        work.has_content |= judgement.verdict != "wrong"
        self.findings[line.number] = Finding(
            line.number, line.text, judgement.verdict, message, judgement.slip, self.heading()
        )
        while work.judge.conditions.completed:
            self.withdraw_slip(work.judge.conditions.completed.pop())

    def within_time(self, line: Line) -> tuple[Judgement | None, list[Any]]:
        """After two lines that ran out of time, each further one halves the time, so the file is finished."""
        judge = self.work.judge
        seconds = self.seconds / 2 ** min(max(self.timeouts - 1, 0), 4)
        try:
            with time_limit(seconds):
                judgement = judge(line)
                part = judge.key.part if judge.key else None
                return judgement, self.wording(judgement.remarks, part) if judgement else []
        except InputError:  # a fault in the course's sentences, not in the line
            raise
        except (Exception, OutOfTime) as error:  # one line costs only itself
            if os.environ.get("EXACTCTL_DEBUG"):
                raise
            judge.give_up(line)
            reason = Remark("not-understood")
            if isinstance(error, OutOfTime):
                reason, self.timeouts = Remark("too-slow", {"seconds": seconds}), self.timeouts + 1
            return Judgement("unchecked"), self.wording([reason], None)

    def withdraw_slip(self, number: int) -> None:
        """Half a range is no slip if a later line gives the other half."""
        if number in self.work.slips:
            self.work.slips.remove(number)
            self.findings[number].verdict, self.findings[number].message = "correct", []

    def heading(self) -> str:
        """The name of the current part, as a report shows it."""
        if not self.assignment or not self.spot:
            return ""
        return (
            f"{self.assignment.homework.problems[self.spot[0]].id} ({self.assignment.parts[self.spot].label})"
        )

    def mark(self, spot: Spot) -> Mark:
        assert self.assignment
        part, problem = self.assignment.parts[spot], self.assignment.homework.problems[spot[0]]
        work = self.works.get(spot)
        key = (work and work.judge.key) or self.assignment.keys.get(spot)
        ballot = self.ballots.get(spot)
        if ballot and (key is None or ballot.picks):
            return ballot.mark(problem.id, part, self.wording([Remark("picked")], None))
        if key is None:
            own = [StepMark([words], "unmarked", Fraction(0), points) for words, points in part.criteria]
            worth = part.points or Fraction(0)
            return Mark(problem.id, part.label, Fraction(0), worth, work is None, by_hand=True, steps=own)
        points = sum((item.points for item in rubric(key)), Fraction(0))
        if work is None:
            return Mark(problem.id, part.label, Fraction(0), points, True)
        with assumptions(key.question):
            found = score(work.judge.sheet, work.slips)
            names = [
                (text, self.wording([Remark("step", {"step": step})], key.part))
                for text, step in work.judge.recognizer.recognized.items()
                if not step.symbol or text != head_name(step.symbol)
            ]
            steps = [self.row_mark(row, found, key) for row in rows(key) if row.points]
        is_unsure = work.judge.recognizer.has_rivals or any(x == "replaced" for _, x, _ in found.items)
        by_hand = bool(work.unchecked) or is_unsure or (found.is_missing and work.has_content)
        by_hand |= any(item.is_sketch for item, *_ in found.items)
        if ballot:  # no option is named, so the work must have reached the right one
            earned = points if found.total == points else Fraction(0)
            by_hand |= found.is_missing and ballot.has_words
            return Mark(problem.id, part.label, earned, points, found.is_missing, by_hand)
        return Mark(
            problem.id,
            part.label,
            found.total,
            points,
            found.is_missing,
            by_hand,
            names,
            steps,
            found.deduction,
        )

    def row_mark(self, row: Row, found: Score, key: Key) -> StepMark:
        names = [self.name_of(item, key) for item in row.items]
        names = [name for i, name in enumerate(names) if name not in names[:i]]
        return StepMark([x for name in names for x in (", ", *name)][1:], *found.of(row), row.points)

    def name_of(self, item: Item, key: Key) -> list[Any]:
        """The same for the whole class, so it is worded once."""
        step = item.step
        if step.key == ASKED_ANSWER:
            return [step.about["name"].replace("_", " ")]
        if id(step) not in key.step_names:
            about = {"kind": step.key, "discrete": key.question.discrete}
            remark = Remark("step", {"step": step}) if step.name else Remark("unnamed-step", about)
            key.step_names[id(step)] = self.wording([remark], key.part)
        return key.step_names[id(step)]


def check_text(
    text: str,
    file: str,
    assignment: Assignment | None,
    wording: Wording,
    seconds: float,
    breaks: tuple[int, ...] = (),
) -> Submission:
    """`wording` turns remarks into words and terms; `seconds` is the time allowed for a line.

    Work with slips is checked again as another valid solution, and by the fallbacks. The kindest run stands.
    """
    lines = (
        read(text, assignment.names, assignment.labels, breaks) if assignment else read(text, breaks=breaks)
    )

    def run(substituted: set[Spot], chosen: dict[Spot, dict[str, Any]]) -> _Checker:
        checker = _Checker(assignment, wording, seconds, substituted, chosen)
        checker.check(lines)
        return checker

    best = run(set(), {})
    if chosen := best.valid_choices():
        best = min(best, run(set(), chosen), key=_Checker.severity)
    offered = [spot for spot, part in assignment.parts.items() if part.fallback] if assignment else []
    doubtful = {spot for spot in offered if spot in best.works and best.works[spot].slips}
    if doubtful:
        second = run(doubtful, best.chosen)
        better = {spot for spot in doubtful if len(second.works[spot].slips) < len(best.works[spot].slips)}
        if better:
            best = second if better == doubtful else run(better, best.chosen)
    return Submission(file, list(best.findings.values()), best.marks if assignment else None)
