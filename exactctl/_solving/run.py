"""Running the parts of a problem file, each through its task and then through the kernel."""

from __future__ import annotations

import time
from dataclasses import replace
from typing import TYPE_CHECKING

from .._base.clock import OutOfTime, advance, at_step, begin, time_limit
from .._base.errors import Faults, InputError, MathError, Place, Rejected, bad_input
from .._base.limits import PART_SECONDS
from .._catalog import TASKS
from .._catalog.theorems import IDENTITIES
from .._kernel.record import Homework, Part, Problem, Question, Verification
from .._kernel.values import Value, symbols_in
from .._syntax.document import Node
from .._syntax.problems import FileSpec, PartSpec, ProblemSpec, read_problems, read_style
from .._tasks.derivation import Memory, Unanswerable
from .answering import solve_question, with_positive_letters, work_special_cases
from .inputs import Inputs
from .points import own_rubric, points_of
from .posing import pose, read_asked, require_asked
from .references import derived_givens, read_substitutes, with_answers
from .scope import Unavailable
from .unused import unused_faults

_LAST_MOMENT = 0.05  # seconds; a limit of zero would be none

if TYPE_CHECKING:
    from .._kernel.logic.deduction import Deduction


def solve_text(
    text: str, source: str, seconds: float = PART_SECONDS, style: dict[str, Node] | None = None
) -> Homework:
    """`style` may hold `digits` and `numbers`, which override all those of the file."""
    faults = Faults()
    with faults:
        spec, chosen = read_problems(text, source, faults), read_style(style or {}, faults)
        for part in (part for problem in spec.problems for part in problem.parts):
            part.style |= chosen
        return solve_file(spec, faults, seconds)
    raise InputError(*sorted(faults.found))


def solve_file(spec: FileSpec, faults: Faults, seconds: float = PART_SECONDS) -> Homework:
    """Each part gets `seconds`. Raises InputError with all the faults of the file, if it has any."""
    problems: list[Problem] = []
    for problem in spec.problems:
        advance(len(problems), len(spec.problems))
        problems.append(solve_problem(problem, faults, seconds))
    advance(len(problems), len(problems))
    faults.raise_any()
    return Homework(problems, spec.headings, spec.notation, spec.figures, spec.typesetting)


def solve_problem(spec: ProblemSpec, faults: Faults, seconds: float = PART_SECONDS) -> Problem:
    parts: dict[str, Part | None] = {}
    memory: Memory = {}
    for part_spec in spec.parts:
        if not part_spec.task:  # the author's own, or a theorem of the library
            _add_part(spec, part_spec, parts, memory, faults, checked=True)
            continue
        before, deadline = dict(memory), time.monotonic() + seconds
        try:
            with time_limit(seconds):
                begin(f"problem {spec.id}, part ({part_spec.label})")
                _add_part(spec, part_spec, parts, memory, faults, checked=True)
        except (OutOfTime, MemoryError) as error:
            memory = before  # no later part may refer to what this one was to show
            part = parts[part_spec.label] = failed(
                part_spec.label, part_spec.task, why_stopped(error, seconds)
            )
            pose(part_spec, part, faults)
        if (general := parts[part_spec.label]) and general.status != "failed":
            _add_special_cases(spec, general, deadline - time.monotonic())
    return Problem(spec.id, [part for part in parts.values() if part], spec.title, spec.text)


def _add_special_cases(spec: ProblemSpec, part: Part, seconds: float) -> None:
    """They are a piece of work of their own, so that the general case outlives them."""
    if not any(map(symbols_in, part.question.givens.values() if part.question else ())):
        return
    try:
        with time_limit(max(seconds, _LAST_MOMENT)):
            begin(f"problem {spec.id}, the special cases of part ({part.label})")
            work_special_cases(part)
    except (OutOfTime, MemoryError):
        part.cases_cut = "time"


def derive_problem(spec: ProblemSpec, faults: Faults) -> Problem:
    """Unchecked, and with no time limit of its own. It serves only to choose an exam's numbers."""
    parts: dict[str, Part | None] = {}
    memory: Memory = {}
    for part_spec in spec.parts:
        _add_part(spec, part_spec, parts, memory, faults, checked=False)
    return Problem(spec.id, [part for part in parts.values() if part], spec.title, spec.text)


def why_stopped(error: OutOfTime | MemoryError, seconds: float) -> str:
    at = f" at {error}" if str(error) else ""
    if isinstance(error, OutOfTime):
        return f"it reached the time limit of {seconds:g} s{at}; try a longer timeout, or simpler data"
    return f"it ran out of memory or crashed{at}"


def failed(label: str, task: str, message: str) -> Part:
    """The part that stands for one that has no question or steps to show."""
    return Part(label, Question(task, {}, {}), "failed", message=message)


def _add_part(
    problem: ProblemSpec,
    spec: PartSpec,
    parts: dict[str, Part | None],
    memory: Memory,
    faults: Faults,
    *,
    checked: bool,
) -> None:
    part = None
    if not spec.broken:
        with faults:
            part = solve_part(problem, spec, parts, memory, checked=checked, with_cases=False)
    if part:
        pose(spec, part, faults)
        part.round = spec.round
        part.choice = spec.choice if part.status != "failed" else None
    parts[spec.label] = part
    if part and part.question and part.status != "failed":
        part.question.derived = derived_givens(problem, spec, parts) | part.question.derived
    if part and part.question and part.verification:
        with faults:
            part.rubric = own_rubric(spec.rubric, part) if spec.rubric else []
            part.fallback = _fallback(problem, spec, parts, part)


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
    other.rubric = list(part.rubric) if same_steps else []
    other.points = points_of(part)
    return values, other


def proved(theorem: str, label: str, conventions: dict[str, str]) -> Part:
    from .._proofs.library import prove

    if theorem not in IDENTITIES:
        from .._proofs.deductions import deduce, library

        return deduced(deduce(library(conventions), theorem, conventions), label)
    proof, count = prove(theorem, conventions)
    return Part(label, None, "solved", verification=Verification(count), proof=proof)


def deduced(proof: Deduction, label: str = "") -> Part:
    return Part(label, None, "solved", verification=Verification(proof.steps), proof=proof)


def question_of(inputs: Inputs) -> Question:
    """With its last part, what the problem states but no part uses is checked too."""
    faults, problem = Faults(), inputs.problem
    if inputs.spec is [part for part in problem.parts if part.task and not part.broken][-1]:
        faults.found |= unused_faults(problem, inputs.spec)
    try:
        with faults:
            question = inputs.question(faults)
    finally:
        faults.raise_any()
    return question


def given_model(problem: ProblemSpec, spec: PartSpec, earlier: dict[str, Part | None]) -> dict[str, Value]:
    """A record keeps only the matrices that its task uses, so they are read again for one that uses all."""
    whole = replace(spec, task="canonical-form", inputs=spec.inputs | {"form": Node(Place(), "modal")})
    return Inputs(problem, whole, earlier).question(Faults()).givens


def _reader_of(task: str) -> type[Inputs]:
    if "signals" in TASKS[task].all_inputs:
        from .diagrams import Diagram

        return Diagram
    if not TASKS[task].has_lines:
        return Inputs
    from .lines.question import Calculation

    return Calculation


def solve_part(
    problem: ProblemSpec,
    spec: PartSpec,
    earlier: dict[str, Part | None],
    memory: Memory,
    *,
    checked: bool = True,
    with_cases: bool = True,
) -> Part:
    if spec.theorem:
        return proved(spec.theorem, spec.label, problem.conventions)
    if spec.task is None:
        return Part(spec.label, None, "unchecked")
    at_step(f"the data of {spec.task}")
    try:
        inputs = _reader_of(spec.task)(problem, spec, earlier)
        question = question_of(inputs)
        read_asked(spec, question)
        part = solve_question(question, spec.label, memory, checked=checked)
        if part.status == "failed" and (narrowed := with_positive_letters(question)):
            part = solve_question(narrowed, spec.label, memory, checked=checked)
    except (Unavailable, MathError, Rejected) as error:
        return failed(spec.label, spec.task, str(error))
    except Unanswerable as error:
        raise bad_input(inputs.place_of(error.given), str(error)) from None
    require_asked(spec, part)
    if checked and with_cases:
        work_special_cases(part)
    return part
