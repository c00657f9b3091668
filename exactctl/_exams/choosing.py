"""Choosing the versions of a problem from its draws.

The draws come in an order that the seed fixes. The first few set the case and the effort to aim at,
and version n is the nth draw that matches them. So more versions leave the earlier ones as they were.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterable
from contextlib import suppress
from dataclasses import dataclass, field, replace

from .._base.errors import Fault, Faults, InputError, MathError, bad_input
from .._kernel.record import Part
from .._kernel.values import Value
from .._solving.run import derive_problem, solve_part
from .._solving.scope import Scope, Unavailable
from .._syntax.problems import ProblemSpec
from .effort import Effort, awkwardness, case_of, effort_of, final_answers, is_trivial
from .examfile import Draw, ExamProblem
from .fallbacks import typed_substitutes

SURVEY = 16  # usable draws that set the case and the effort
PATIENCE = 250  # draws in a row that may be of no use
# How far a version's work may be from the aim, as a factor, and whether every part must have a new
# answer. The later passes serve once the draws run out.
_PASSES = ((1.25, True), (1.5, True), (2.0, True), (2.0, False))
_REPEATS = "repeat the answers of another version"
_MOST_REPEATS = 20  # after so many in a row, it is enough that some part has a new answer
_SMALL = 30  # numbers up to this never count against a draw


@dataclass(frozen=True)
class Candidate:
    """A draw and what came of it, as plain data. `faults` or `unmet` say why it is of no use."""

    draw: Draw | None
    faults: tuple[Fault, ...] = ()
    unmet: int | None = None  # the number of a requirement
    case: str = ""
    awkward: tuple[int, ...] = ()
    trivial: bool = False
    effort: Effort = field(default_factory=Effort)
    answers: tuple[str, ...] = ()  # one text for each part

    @property
    def usable(self) -> bool:
        return self.draw is not None and not self.faults and self.unmet is None


def tried(problem: ExamProblem, index: int, aim: Aim | None = None) -> Candidate:
    """What comes of draw number `index`. It is derived but not checked: the kernel sees the chosen ones.

    A draw that meets the `aim` gets its fallbacks now, so that writing its version need not solve it again.
    """
    draw = problem.draw(index)
    if draw is None:
        return Candidate(None)
    spec, faults = problem.with_draw(draw), Faults()
    early = [i for i, x in enumerate(problem.require) if not x.needs_answers and not x.needs_model]
    with faults:
        unmet = _unmet(problem, early, Scope([], spec.values, {}), [])
        if unmet is None:
            unmet = _unmet_alone(problem, spec)
        if unmet is not None:
            return Candidate(draw, unmet=unmet)
        solved = derive_problem(spec, faults)
        faults.raise_any()
        parts = [part for part in solved.parts if part.question]
        if failed := next((part for part in parts if part.status == "failed"), None):
            raise bad_input(problem.node.place, f"part ({failed.label}) fails: {failed.message}")
        later = [i for i in range(len(problem.require)) if i not in early]
        scope = Scope([], spec.values, {part.label: part for part in solved.parts})
        unmet = _unmet(problem, later, scope, parts)
        if unmet is not None:
            return Candidate(draw, unmet=unmet)
        found = Candidate(
            draw,
            case=repr([case_of(part) for part in parts]),
            awkward=tuple(map(sum, zip(*map(awkwardness, parts)))),
            trivial=any(map(is_trivial, parts)),
            effort=sum(map(effort_of, parts), Effort()),
            answers=tuple(repr(final_answers(part)) for part in parts),
        )
        if aim and not aim.objection(found, _PASSES[0][0], set(), strict=False):
            with suppress(Exception):  # if the draw is chosen, the search is repeated and its fault is told
                found = replace(found, draw=replace(draw, fallbacks=typed_substitutes(spec, solved)))
        return found
    return Candidate(draw, tuple(sorted(faults.found)))


def _unmet_alone(problem: ExamProblem, spec: ProblemSpec) -> int | None:
    """A short cut: a requirement on the answer of one part, tried without solving the other parts."""
    for i, requirement in enumerate(problem.require):
        labels = {name.partition(".")[0] for name in requirement.term.names("ref")}
        own = [part for part in spec.parts if labels == {part.label} and part.task]
        if own and len(spec.parts) > 1 and not requirement.needs_model:
            with suppress(InputError, MathError, Unavailable):
                part = solve_part(spec, own[0], {}, {}, checked=False)
                if not requirement.is_met(Scope([], spec.values, {part.label: part}), lambda _: None):
                    return i
    return None


def _unmet(problem: ExamProblem, numbers: list[int], scope: Scope, parts: list[Part]) -> int | None:
    """The number of the first of these requirements that is not met."""

    def matrix(name: str) -> Value | None:
        return next(
            (part.question.givens[name] for part in parts if part.question and name in part.question.givens),
            None,
        )

    for i in numbers:
        try:
            if not problem.require[i].is_met(scope, matrix):
                return i
        except (Unavailable, MathError):
            return i
    return None


def _surveyed(candidates: list[Candidate], ended: bool) -> list[Candidate] | None:
    """The first few usable draws; None while more draws are needed."""
    found, idle = [], 0
    for candidate in candidates:
        idle = 0 if candidate.usable else idle + 1
        if candidate.usable:
            found.append(candidate)
        faulty = not found and idle >= SURVEY * 3 and all(x.faults or not x.draw for x in candidates[:idle])
        if len(found) == SURVEY or idle >= PATIENCE or faulty:
            return found
    return found if ended else None


def _is_near(work: int, aim: int, latitude: float) -> bool:
    return aim / latitude - 3 <= work <= aim * latitude + 3


class Aim:
    """The case and the effort that all versions are to share."""

    def __init__(self, survey: list[Candidate]) -> None:
        self.trivial = all(x.trivial for x in survey)
        proper = [x for x in survey if x.trivial == self.trivial]
        counts = Counter(x.case for x in proper)
        common = [x for x in proper if counts[x.case] >= min(max(counts.values()), len(proper) / 4)]
        self.case = min(common, key=lambda x: (x.awkward, -counts[x.case])).case
        alike = [x for x in proper if x.case == self.case]
        works = sorted(x.effort.work for x in alike)
        lighter = works[: len(works) * 2 // 3 + 1]
        self.work = max(lighter, key=lambda aim: sum(_is_near(x, aim, _PASSES[0][0]) for x in works))
        self.largest = max(sorted(x.effort.largest for x in alike)[len(alike) * 2 // 3], _SMALL)
        self.varying = [i for i, found in enumerate(zip(*(x.answers for x in alike))) if len(set(found)) > 1]

    def objection(self, x: Candidate, latitude: float, taken: set[Hashable], *, strict: bool) -> str:
        """Why a draw cannot be the next version; empty if it can. `taken` holds the traits in use."""
        if not x.usable:
            return "unusable"
        if x.case != self.case or (x.trivial and not self.trivial):
            return "fall in another case (other ranks or kinds of eigenvalue), or are trivial"
        alike = _is_near(x.effort.work, self.work, latitude)
        small = x.effort.largest <= self.largest * (1 + 5 * (latitude - _PASSES[0][0]))
        if not alike or not small:
            return "need much more or much less work"
        return "" if taken.isdisjoint(self.traits(x, strict=strict)) else _REPEATS

    def traits(self, x: Candidate, *, strict: bool) -> set[Hashable]:
        """What no two versions may share: their answers, and if `strict` those of any part that varies."""
        if not self.varying:
            return {repr(x.draw)}
        return {(i, x.answers[i]) for i in self.varying} if strict else {x.answers}


@dataclass(frozen=True)
class Chosen:
    """The different versions of a problem. If they are fewer than were wanted, `shortage` says why."""

    draws: list[Draw]
    shortage: str = ""


@dataclass(frozen=True)
class Needed:
    """About how many more draws are needed. There is an `aim` while those that meet it tend to be chosen."""

    count: int
    aim: Aim | None = None


def _draws(chosen: Iterable[Candidate]) -> list[Draw]:
    return [x.draw for x in chosen if x.draw]


def choose(problem: ExamProblem, candidates: list[Candidate], count: int) -> Chosen | Needed:
    """The first `count` versions or all that there are, unless more draws are needed."""
    ended = len(candidates) == problem.combinations
    survey = _surveyed(candidates, ended)
    if survey is None:
        return Needed(SURVEY - sum(x.usable for x in candidates))
    if not survey:
        raise _none_usable(problem, candidates)
    aim, chosen, taken = Aim(survey), dict[int, Candidate](), set[Hashable]()
    objections, seen, strict = Counter[str](), len(candidates), True
    for latitude, apart in _PASSES:
        objections, strict = Counter(), strict and apart
        idle = repeats = 0  # draws since the last one that was chosen, and the repeats among them
        for i, x in enumerate(candidates[:seen]):
            if i in chosen:
                continue
            objection = aim.objection(x, latitude, taken, strict=strict)
            objections[objection] += 1
            if objection:
                idle += 1
            else:
                chosen[i] = x
                taken |= aim.traits(x, strict=True) | aim.traits(x, strict=False)
                idle = repeats = 0
            if objection == _REPEATS:
                repeats += 1
            strict = strict and repeats < _MOST_REPEATS
            if len(chosen) == count:
                return Chosen(_draws(chosen.values()))
            if idle >= PATIENCE and latitude == _PASSES[0][0]:
                ended, seen = True, i + 1
                break
        if not ended:
            is_varied = objections[_REPEATS] < len(chosen)
            return Needed(min(count - len(chosen), PATIENCE - idle), aim if is_varied else None)
    if problem.combinations == 1:  # it draws nothing
        return Chosen(_draws(survey))
    return Chosen(_draws(chosen.values()), _shortage(problem, candidates[:seen], len(chosen), objections))


def _none_usable(problem: ExamProblem, candidates: list[Candidate]) -> InputError:
    unmet = Counter(x.unmet for x in candidates if x.unmet is not None)
    faulty = next((x for x in candidates if x.faults), None)
    if any(problem.require[i].needs_answers or not faulty for i in unmet):
        node = problem.require[max(unmet, key=lambda i: (problem.require[i].needs_answers, i))].node
        message = f"no draw meets the requirement '{node.text}'"
        return bad_input(node.place, f"{message} together with the others" if len(unmet) > 1 else message)
    if faulty:
        return InputError(*faulty.faults)
    return bad_input(
        (problem.recipe_node or problem.node).place,
        "no system could be built with all that 'random' asks for",
    )


def _shortage(problem: ExamProblem, candidates: list[Candidate], found: int, objections: Counter[str]) -> str:
    unmet = Counter(x.unmet for x in candidates if x.unmet is not None)
    reasons = [f"{n} fail the requirement '{problem.require[i].node.text}'" for i, n in unmet.most_common()]
    reasons += [f"{n} {words}" for words, n in objections.most_common() if words not in ("", "unusable")]
    faulty = [x for x in candidates if x.faults]
    if faulty:
        reasons.append(f"{len(faulty)} are bad input ({faulty[0].faults[0].message})")
    why = f"of its {len(candidates)} draws, {', '.join(reasons)}" if reasons else "it has no more draws"
    return f"problem '{problem.spec.id}' gives {found} ({why})"
