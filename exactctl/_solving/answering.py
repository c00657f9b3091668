"""One question, through its task and then through the kernel, with its special cases."""

from __future__ import annotations

import os
from collections.abc import Iterator
from dataclasses import replace

from .._algebra.facts import POSITIVE, knowing
from .._algebra.functions import substitute
from .._algebra.parametric import special_values, substituted
from .._algebra.scalar import Scalar, symbol
from .._algebra.truth import Cases, Truth, all_of, compare, facts_of, is_generic, negation
from .._base.clock import at_step
from .._base.errors import MathError, Rejected
from .._catalog import TASKS
from .._kernel.check import assumptions, check, specialized
from .._kernel.posed import variables
from .._kernel.record import Level, Part, Question
from .._kernel.values import scalars_in, symbols_in
from .._tasks import SOLVERS
from .._tasks.derivation import Derivation, Impossible, Memory, Unanswerable
from .asking import narrow

_MAX_SPECIAL_CASES = 6
_MAX_TERMS = 4000  # in the steps of the general case and of those special ones that are begun


def solve_question(question: Question, label: str, memory: Memory, *, checked: bool = True) -> Part:
    """The derivation with its verdict. Whatever goes wrong in it costs this part alone."""
    try:
        with assumptions(question):
            derivation, status = Derivation(question, memory), "solved"
            try:
                answers = SOLVERS[question.task](derivation)
            except Impossible as proof:
                answers, status = proof.answers, "impossible"
        part = Part(
            label, question, status, derivation.steps, {name: step.data for name, step in answers.items()}
        )
        if checked:
            part.conditions, part.verification = check(part)
    except (MathError, Rejected) as error:
        return Part(label, question, "failed", message=str(error))
    except Unanswerable:
        raise
    except Exception as error:
        if os.environ.get("EXACTCTL_DEBUG"):
            raise
        return Part(
            label, question, "failed", message=f"a fault in exactctl ({type(error).__name__}: {error})"
        )
    before = [step.level for step in part.steps]
    narrow(part)
    hidden = {i for i, level in enumerate(before) if level < Level.HIDDEN == part.steps[i].level}
    shown = [key for key, span in derivation.spans.items() if hidden.isdisjoint(span)]
    memory.update({key: label for key in shown if key not in memory})
    return part


def with_positive_letters(question: Question) -> Question | None:
    """For a sketch, the question with those letters positive of which nothing is assumed, if it has any."""
    if not TASKS[question.task].sketches:
        return None
    letters = sorted(question.symbols - variables(question) - symbols_in(question.assume))
    with knowing((), only=True):
        presumed = all_of(compare(symbol(x), POSITIVE) for x in letters)
        assume = all_of([question.assume, presumed])
    with knowing(facts_of(assume), only=True):
        inherited = substituted(question.inherited, {})
    return replace(question, assume=assume, inherited=inherited, presumed=presumed) if letters else None


def _exceptions(part: Part) -> Iterator[Truth]:
    """Where the answers do not hold, or are not the generic ones."""
    yield negation(part.stated_conditions)
    for value in (x for name, x in part.answer_values().items() if name in part.asked):
        usual = value.branches[0][0] if isinstance(value, Cases) else value
        if isinstance(usual, Truth):
            yield negation(usual) if is_generic(usual) else usual


def _terms(part: Part) -> int:
    own = sum(x.size for step in part.steps for x in scalars_in(step.value) if x.symbols)
    return own + sum(_terms(case) for _, case in part.cases)


def work_special_cases(part: Part) -> None:
    """Each is added to the part once it is complete, so the work may be stopped at any point."""
    _add_cases(part, part, {}, [])


def _add_cases(general: Part, part: Part, fixed: dict[str, Scalar], seen: list[dict[str, Scalar]]) -> None:
    if not part.question or part.status == "failed" or part.question.lines:
        return
    at_step(f"the special cases of {part.question.task}")
    try:
        with assumptions(part.question):
            options = [values for where in _exceptions(part) for values in special_values(where)[0] if values]
    except MathError:
        return
    for values in options:
        try:
            whole = {name: substitute(x, values) for name, x in fixed.items()} | values
            if whole in seen or len(seen) >= _MAX_SPECIAL_CASES:
                continue
            if _terms(general) > _MAX_TERMS:
                general.cases_cut = "size"
                return
            case = solve_question(specialized(part.question, values), part.label, {})
        except (MathError, Rejected, Unanswerable):
            continue
        if case.status != "failed":
            seen.append(whole)
            part.cases.append((values, case))
    for values, case in part.cases:
        _add_cases(general, case, {name: substitute(x, values) for name, x in fixed.items()} | values, seen)
