"""The last lines of a document: what was proved, and what fell short of a proof."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from ..._kernel.certificates.evidence import ENCLOSED_DIGITS, Shortfall
from ..._kernel.floats.operations import STEP_TOLERANCE
from ..._kernel.record import CONCLUSION, Homework, Part, Verification
from ..templates import sentences
from .page import Paragraph


@dataclass
class _Checked:
    """A part, or one of its special cases."""

    place: str  # such as 2(a); empty in a document of one part
    is_case: bool
    answers: list[str]
    found: Verification
    is_impossible: bool

    def short_of(self, kind: Shortfall) -> list[str]:
        names = dict.fromkeys((*self.answers, *self.found.shortfalls))  # in the order of the answers
        return [name for name in names if self.found.shortfalls.get(name) is kind]

    def unconfirmed(self) -> list[str]:
        results = [*self.answers, CONCLUSION] if self.is_impossible else self.answers
        return [name for name in results if name not in self.found.confirmed]


def _with_cases(part: Part) -> Iterator[Part]:
    yield part
    for _, case in part.cases:
        yield from _with_cases(case)


def _checked(homework: Homework) -> Iterator[_Checked]:
    for number, problem in enumerate(homework.problems, 1):
        for part in problem.parts:
            place = f"{number}({part.cited})" if part.label else str(number)
            for x in _with_cases(part):
                if x.verification:
                    shown = place if len(homework.parts()) > 1 else ""
                    yield _Checked(
                        shown, x is not part, list(x.answers), x.verification, x.status == "impossible"
                    )


@dataclass
class _Group:
    """The places at which the same answers fall short."""

    names: list[str]  # empty for all the answers of each place
    in_case: bool
    places: list[str]


def _grouped(named: list[tuple[_Checked, list[str]]]) -> list[_Group]:
    """A special case adds only the names that its part does not have."""
    short: dict[tuple[str, bool], list[str]] = {}
    for x, names in named:
        for name in names:
            if name not in (*short.get((x.place, False), ()), *short.get((x.place, True), ())):
                short.setdefault((x.place, x.is_case), []).append(name)
    answers = {x.place: set(x.answers) for x, _ in named if not x.is_case}
    groups: dict[tuple[frozenset[str], bool], _Group] = {}
    for (place, in_case), names in short.items():
        are_all = place and len(names) > 1 and set(names) == answers.get(place)
        said = [] if are_all else names
        group = groups.setdefault((frozenset(said), in_case), _Group(said, in_case, []))
        if place:
            group.places.append(place)
    return list(groups.values())


def _own_parts(homework: Homework) -> list[str]:
    return [
        f"{number}({part.cited})"
        for number, problem in enumerate(homework.problems, 1)
        for part in problem.parts
        if part.status == "unchecked"
    ]


def closing_line(homework: Homework) -> Paragraph:
    done, text = list(_checked(homework)), sentences().text
    short_steps = [kind for x in done for kind in x.found.short_steps]
    answers = sum(len(x.answers) for x in done)
    confirmed = sum(len(x.found.confirmed - {CONCLUSION}) for x in done)
    said = [
        text(
            "verified",
            steps=sum(x.found.steps for x in done) - len(short_steps),
            short_steps=len(short_steps),
            answers=answers,
            proved=answers - sum(len(x.found.shortfalls.keys() - {CONCLUSION}) for x in done),
            confirmed=confirmed,
            # Only a course's own sentence uses `agreed`, `inconclusive` and `tolerance`.
            agreed=sum(x.found.agreed for x in done),
            inconclusive=sum(x.found.inconclusive for x in done),
            failed=sum(part.status == "failed" for part in homework.parts()),
            unchecked=sum(part.status == "unchecked" for part in homework.parts()),
            tolerance=f"{STEP_TOLERANCE:.0e}".replace("e-0", "e-"),
            own=_own_parts(homework),
        )
    ]
    if unproved := sum(_unproved_lines(part) for part in homework.parts() if part.proof):
        said.append(text("logic-unproved", count=unproved))
    for kind in Shortfall:
        groups = _grouped([(x, x.short_of(kind)) for x in done])
        if groups or kind in short_steps:
            steps = short_steps.count(kind)
            said.append(
                text("shortfall", kind=kind.value, groups=groups, steps=steps, digits=ENCLOSED_DIGITS)
            )
    unjudged = [(x, [name for name in x.unconfirmed() if confirmed or name == CONCLUSION]) for x in done]
    if groups := _grouped(unjudged):
        said.append(text("shortfall", kind="unconfirmed", groups=groups, steps=0, digits=ENCLOSED_DIGITS))
    return Paragraph([" ".join(said)], "note")


def _unproved_lines(part: Part) -> int:
    from ..._kernel.general.proofs import Proof

    if part.proof is None or isinstance(part.proof, Proof):
        return 0
    return len(part.proof.marked("tried") + part.proof.marked("cited"))
