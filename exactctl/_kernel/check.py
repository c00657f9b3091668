"""Checking a part: every claim of its steps, the goal of its task, sample values, and NumPy's agreement."""

from __future__ import annotations

import math
from collections.abc import Callable
from contextlib import AbstractContextManager
from dataclasses import dataclass, replace
from typing import TypeVar

from .._algebra import enclosing
from .._algebra.balls import Point
from .._algebra.facts import knowing
from .._algebra.functions import substitute
from .._algebra.matrix import Matrix
from .._algebra.parametric import substituted
from .._algebra.points import is_true_at
from .._algebra.truth import FALSE, TRUE, Cases, Junction, Truth, all_of, definedness, facts_of, witness
from .._base import limits
from .._base.clock import at_step
from .._base.errors import MathError, Rejected
from .._base.terms import Term
from . import pointwise
from .certificates.evidence import Shortfall, noting
from .evaluate import Application, Evaluator
from .floats.answers import confirmed
from .floats.operations import cross_check
from .goals import Setting, goal_of
from .lines import check_general
from .posed import variables
from .record import CONCLUSION, Part, Question, Verification
from .samples import Samples, samples
from .typed import confirm_substitution
from .values import Value, condition, entrywise, scalars_in, symbols_in

Result = TypeVar("Result")


def assumptions(question: Question) -> AbstractContextManager[None]:
    """Work under what the question assumes, and with its data defined."""
    stated = facts_of(question.assume) + facts_of(question.inherited)
    with knowing(stated, only=True):
        defined = defined_where(question, list(question.givens.values()))
    return knowing(stated + facts_of(defined), only=True)


def defined_where(question: Question, values: list[Value]) -> Truth:
    """What the parameters must meet. A pole in s, in time or in a state is no condition on them."""
    plain = [value for value in values if not isinstance(value, Cases | Truth) and symbols_in(value)]
    if not plain:
        return TRUE
    needs = map(definedness, dict.fromkeys(x for value in plain for x in scalars_in(value) if x.symbols))
    parts = (
        x for need in needs for x in (need.parts if isinstance(need, Junction) and need.every else [need])
    )
    free = variables(question)
    return all_of(x for x in parts if free.isdisjoint(symbols_in(x)))


def _most_terms(value: Value) -> int:
    if isinstance(value, Matrix) and value.domain is not None:
        return 1
    return max((x.size for x in scalars_in(value) if x.q is None), default=1)


class _Checking(Evaluator):
    """Notes each operation, and each shortfall of a certificate.

    An operation that the goal repeats from the steps is worked out only once, and noted again.
    """

    def __init__(self, values: dict[str, Value]) -> None:
        self.applied: list[Application] = []
        self.shortfalls: list[Shortfall] = []
        super().__init__(values, observer=self.applied.append)
        self._done: dict[tuple[object, ...], tuple[list[Value], Value, slice, slice]] = {}

    def watched(self, work: Callable[..., Result], *args: object) -> Result:
        """Note a shortfall if the arithmetic takes an equality from an enclosure."""
        before = enclosing.tally()
        result = work(*args)
        if enclosing.tally() != before:
            self.shortfalls.append(Shortfall.ENCLOSED)
        return result

    def apply(self, op: str, args: list[Value]) -> Value:
        if (key := (op, *map(id, args))) in self._done:
            _, result, applied, shortfalls = self._done[key]
            self.applied += self.applied[applied]
            self.shortfalls += self.shortfalls[shortfalls]
            if Shortfall.ENCLOSED in self.shortfalls[shortfalls]:
                enclosing.note_enclosure()
            return result
        # By a product of long sums, a short saved claim could fill the memory.
        if op == "mul" and len(args) == 2 and math.prod(map(_most_terms, args)) > 100 * limits.TERMS:
            raise MathError("this product has more terms than the limit")
        first, first_short = len(self.applied), len(self.shortfalls)
        result = self.watched(super().apply, op, args)
        noted = slice(first, len(self.applied)), slice(first_short, len(self.shortfalls))
        self._done[key] = (args, result, *noted)  # the operands keep their ids
        return result


def check(part: Part) -> tuple[Truth, Verification]:
    """The conditions under which the answers hold. Raises Rejected if anything is false or unproved."""
    question = part.question
    assert question
    values = dict(question.givens)
    evaluate = _Checking(values)
    with assumptions(question), noting(evaluate.shortfalls):
        verification = _check_steps(part, values, evaluate)
        verification.steps += check_general(question.lines)
        at_step(f"the check of the goal of {question.task}")
        outcomes = _goal_outcomes(question, part.status, part.answers, evaluate)
        answers = {name: values[step] for name, step in part.answers.items()}
        needs = [*(x.condition for x in outcomes), _answers_defined(question, answers)]
        conditions, verification.provided = all_of(needs), all_of(x.condition for x in outcomes)
        if conditions != TRUE and witness(conditions) is None:
            raise Rejected("the answer was not shown to hold for any value of the parameters")

        at_step(f"the check of {question.task} at sample values")
        results = [x.result for outcome in outcomes for x in outcome.testable]
        points = samples(question, conditions, answers.values(), [*answers.values(), *needs, *results])
        if not all(_holds_or_is_undefined(need, point) for need in needs for point in points.every()):
            raise Rejected("the stated conditions are not enough for the answer")
        verification.shortfalls = _shortfalls(outcomes, points)
        verification.agreed, verification.inconclusive = cross_check(evaluate.applied, witness(conditions))
        uncertified = {
            name for name in part.asked if verification.shortfalls.get(name) == Shortfall.UNCERTIFIED
        }
        verification.confirmed = frozenset(confirmed(question, part.status, answers, points, uncertified))
    with knowing(facts_of(question.assume), only=True):
        return all_of([question.inherited, conditions]), verification


def _check_steps(part: Part, values: dict[str, Value], evaluate: _Checking) -> Verification:
    """Each step's value joins `values` before its claims are tested."""
    assert part.question
    found = Verification(0)
    for number, step in enumerate(part.steps, 1):
        at_step(f"the check of step {number} of {part.question.task}")
        claims, before = step.all_claims(), len(evaluate.shortfalls)
        if step.name:
            if step.name in values or not any(step.name in claim.names("ref") for claim in claims):
                raise Rejected(f"step {number} must give '{step.name}' one value, and a claim about it")
            values[step.name] = step.value
        where = f"step {number} ({label})" if (label := step.name or step.key) else f"step {number}"
        for claim in claims:
            evaluate.watched(holds, claim, evaluate, where)
        if claims:
            found.steps += 1
        if own := evaluate.shortfalls[before:]:
            found.short_steps.append(max(own, key=list(Shortfall).index))
    return found


@dataclass
class _Outcome:
    """Of one claim of a goal."""

    about: list[str]  # the answers that it speaks of
    condition: Truth
    shortfalls: list[Shortfall]
    testable: list[Application]


def _goal_outcomes(
    question: Question, status: str, answers: dict[str, str], evaluate: _Checking
) -> list[_Outcome]:
    found = []
    for claim, rests_on_enclosure in _goal_claims(question, status, answers, evaluate):
        first, first_short = len(evaluate.applied), len(evaluate.shortfalls)
        if rests_on_enclosure:
            evaluate.shortfalls.append(Shortfall.ENCLOSED)
        needs = evaluate.watched(holds, claim, evaluate, f"the goal of {question.task}")
        mentioned = claim.names("ref")
        about = [name for name, step in answers.items() if step in mentioned] or [CONCLUSION]
        testable = pointwise.testable(evaluate.applied[first:])
        found.append(_Outcome(about, needs, evaluate.shortfalls[first_short:], testable))
    return found


def _holds_or_is_undefined(condition: Truth, point: Point) -> bool:
    try:
        return is_true_at(condition, point)
    except MathError:
        return True


def _shortfalls(outcomes: list[_Outcome], points: Samples) -> dict[str, Shortfall]:
    """The worst of each answer. A check that was put off to sample values is made here."""
    counts: dict[int, int] = {}
    found: dict[str, Shortfall] = {}
    for outcome in outcomes:
        for application in outcome.testable:
            if id(application) not in counts:
                counts[id(application)] = pointwise.confirmations(application, points)
        own = list(outcome.shortfalls)
        searched = [x for x in outcome.testable if x.op in pointwise.SEARCHES]
        if Shortfall.SAMPLED in own and not (searched and all(counts[id(x)] for x in searched)):
            own.append(Shortfall.UNCERTIFIED)
        for name in outcome.about if own else ():
            found[name] = max([*own, found.get(name, own[0])], key=list(Shortfall).index)
    return found | {name: Shortfall.ENCLOSED for name in _tied_to_enclosure(outcomes) if name not in found}


def _tied_to_enclosure(outcomes: list[_Outcome]) -> list[str]:
    """A gain that gives its closed loop exactly is still unproved, if the poles of that loop are enclosed."""
    tied = [name for x in outcomes if Shortfall.ENCLOSED in x.shortfalls for name in x.about]
    for name in tied:  # the list grows as it is read
        tied += {other: None for x in outcomes if name in x.about for other in x.about if other not in tied}
    return tied


def specialized(question: Question, values: dict[str, Value]) -> Question:
    """The same question at particular values of its parameters."""

    def at(value: Value) -> Value:
        return value if isinstance(value, str) else entrywise(lambda x: substitute(x, values), value)

    with knowing((), only=True):
        assume, inherited = (substituted(truth, values) for truth in (question.assume, question.inherited))
    if FALSE in (assume, inherited):
        raise MathError("these values are ruled out by the assumptions")
    with knowing(facts_of(assume), only=True):
        givens = {name: at(value) for name, value in question.givens.items()}
        for name, value in givens.items():
            confirm_substitution(question.givens[name], values, value)
    return replace(
        question, givens=givens, assume=assume, inherited=inherited, origin=None, supplied=(), typed={}
    )


def holds(claim: Term, evaluate: Evaluator, where: str) -> Truth:
    """The condition that a `provided` claim leaves; any other claim must simply be true."""
    try:
        outcome = condition(evaluate(claim))
    except MathError as error:
        raise Rejected(f"{where}: {error}") from None
    if outcome != TRUE and (claim.op != "provided" or witness(outcome) is None):
        raise Rejected(f"{where} does not hold")
    return outcome


class _Watched(Setting):
    """Notes which answers a goal asks for. Two answers may share a step, so the steps cannot tell."""

    def __init__(self, question: Question, answers: dict[str, str], value: Evaluator) -> None:
        super().__init__(question, answers, value)
        self.asked: set[str] = set()

    def __getitem__(self, answer: str) -> Term:
        self.asked.add(answer)
        return super().__getitem__(answer)


def meets_goal(question: Question, status: str, answers: dict[str, str], evaluate: Evaluator) -> Truth:
    """The conditions under which answers are right. `evaluate` knows the givens and the answers' steps."""
    claims = _goal_claims(question, status, answers, evaluate)
    outcomes = [holds(claim, evaluate, f"the goal of {question.task}") for claim, _ in claims]
    values = {name: evaluate.steps[step] for name, step in answers.items()}
    return all_of([*outcomes, _answers_defined(question, values)])


def _answers_defined(question: Question, answers: dict[str, Value]) -> Truth:
    """An e^(At) from the structure of A does not rest on alpha, which holds wherever it is defined."""
    aside = {"alpha"} if question.task == "expm" and "structure" in question.options else set()
    return defined_where(question, [value for name, value in answers.items() if name not in aside])


def _goal_claims(
    question: Question, status: str, answers: dict[str, str], evaluate: Evaluator
) -> list[tuple[Term, bool]]:
    """They must cover every answer. With each, whether the goal had by then relied on an enclosure."""
    goal, setting = goal_of(question.task, status), _Watched(question, answers, evaluate)
    before = enclosing.tally()
    try:
        claims = [(claim, enclosing.tally() != before) for claim in goal(setting)] if goal else []
    except MathError as error:
        raise Rejected(f"the goal: {error}") from None
    if not claims:
        raise Rejected(f"this task cannot be {status}")
    covered = set().union(*(claim.names("ref") for claim, _ in claims)) - question.givens.keys()
    if stray := [name for name, step in answers.items() if name not in setting.asked or step not in covered]:
        raise Rejected(f"the goal says nothing of the answer '{stray[0]}'")
    return claims
