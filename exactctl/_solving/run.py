"""Running the parts of a problem file, each through its task and then through the kernel."""

from __future__ import annotations

from collections.abc import Iterator

from .._algebra.functions import substitute
from .._algebra.parametric import special_values
from .._algebra.scalar import Scalar
from .._algebra.truth import Cases, Truth, is_generic, negation
from .._errors import Faults, InputError, MathError, Rejected, bad_input
from .._kernel.check import assumptions, check, specialized
from .._kernel.record import Homework, Part, Problem, Question
from .._kernel.values import Value
from .._syntax.problems import FileSpec, PartSpec, ProblemSpec, read_problems
from .._tasks import SOLVERS
from .._tasks.derivation import Derivation, Impossible, Memory, Unanswerable
from .inputs import Inputs
from .points import own_rubric, points_of
from .references import derived_givens, read_substitutes, with_answers
from .scope import Unavailable

_MAX_SPECIAL_CASES = 6


def solve_text(text: str, source: str) -> Homework:
    faults = Faults()
    with faults:
        return solve_file(read_problems(text, source, faults), faults)
    raise InputError(*sorted(faults.found))


def solve_file(spec: FileSpec, faults: Faults) -> Homework:
    """Raises InputError with all the faults of the file, if it has any."""
    problems = [solve_problem(problem, faults) for problem in spec.problems]
    faults.raise_any()
    return Homework(problems, spec.headings, spec.notation, spec.figures)


def solve_problem(spec: ProblemSpec, faults: Faults, *, checked: bool = True) -> Problem:
    """Unchecked derivations serve only to choose an exam's numbers, and are never shown."""
    parts: dict[str, Part | None] = {}
    memory: Memory = {}
    for part_spec in spec.parts:
        part = None
        with faults:
            part = None if part_spec.broken else solve_part(spec, part_spec, parts, memory, checked=checked)
        if part:
            part.text, part.solution, part.points = part_spec.text, part_spec.solution, part_spec.points
        parts[part_spec.label] = part
        if part and part.question and part.status != "failed":
            part.question.derived = derived_givens(spec, part_spec, parts)
        if part and part.verification:
            with faults:
                part.rubric = own_rubric(part_spec.rubric, part) if part_spec.rubric else []
                part.fallback = _fallback(spec, part_spec, parts, part)
    return Problem(spec.id, [part for part in parts.values() if part], spec.title, spec.text)


def _fallback(
    problem: ProblemSpec, spec: PartSpec, parts: dict[str, Part | None], part: Part
) -> tuple[dict[str, Value], Part] | None:
    """The part worked from the substitutes that it offers for earlier answers."""
    if not isinstance(spec.fallback, dict):
        return None
    values = read_substitutes(problem, spec, parts, spec.fallback)
    other = solve_part(problem, spec, with_answers(parts, values), {})
    if other.status == "failed":
        raise bad_input(spec.place, f"this part cannot be worked from its fallback: {other.message}")
    same_steps = [x.key for x in other.steps if x.marks] == [x.key for x in part.steps if x.marks]
    other.rubric = part.rubric * same_steps
    other.points = points_of(part)
    return values, other


def solve_part(
    problem: ProblemSpec,
    spec: PartSpec,
    earlier: dict[str, Part | None],
    memory: Memory,
    *,
    checked: bool = True,
) -> Part:
    if spec.task is None:
        return Part(spec.label, None, "unchecked")
    inputs = Inputs(problem, spec, earlier)
    try:
        part = solve_question(inputs.question(), spec.label, memory, checked=checked)
    except (Unavailable, MathError) as error:
        return Part(spec.label, Question(spec.task, {}, {}), "failed", message=str(error))
    except Unanswerable as error:
        raise bad_input(inputs.place_of(error.given), str(error)) from None
    if checked:
        _work_special_cases(part, {}, [])
    return part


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
        return Part(
            label, question, "failed", message=f"a fault in exactctl ({type(error).__name__}: {error})"
        )
    memory.update({key: label for key in derivation.done if key not in memory})
    return part


def _exceptions(part: Part) -> Iterator[Truth]:
    """Where the answers do not hold, or are not the generic ones."""
    yield negation(part.conditions)
    for value in part.answer_values().values():
        usual = value.branches[0][0] if isinstance(value, Cases) else value
        if isinstance(usual, Truth):
            yield negation(usual) if is_generic(usual) else usual


def _work_special_cases(part: Part, fixed: dict[str, Scalar], seen: list[dict[str, Scalar]]) -> None:
    if not part.question or part.status == "failed":
        return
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
            case = solve_question(specialized(part.question, values), part.label, {})
        except (MathError, Unanswerable):
            continue
        if case.status != "failed":
            seen.append(whole)
            part.cases.append((values, case))
    for values, case in part.cases:
        _work_special_cases(case, {name: substitute(x, values) for name, x in fixed.items()} | values, seen)
