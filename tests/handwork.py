"""A solution written out as a hand derivation, with or without a slip, and the checking of one.

    derivation(part)                  # one line a printed step
    derivation(part, slipped(...))    # the same from other values
    whole(homework)                   # every part, under its heading
    check(text, problem_text)         # the Submission

Values in named roots, which have no typed form, are left out, and so are row operations.
"""

from dataclasses import dataclass
from functools import cache, partial

from exactctl._algebra.matrix import Matrix
from exactctl._algebra.scalar import Scalar
from exactctl._algebra.truth import FALSE, TRUE, Truth, generic, polynomials
from exactctl._base.errors import MathError
from exactctl._base.terms import ref
from exactctl._kernel.check import assumptions
from exactctl._kernel.evaluate import Evaluator
from exactctl._kernel.record import Level
from exactctl._kernel.values import scalars_in
from exactctl._marking.assignment import Assignment
from exactctl._marking.submission import check_text
from exactctl._render.documents import feedback
from exactctl._render.maths.notation import Notation
from exactctl._render.maths.text import Text
from exactctl._values.names import Names, has_named
from exactctl._values.present import Presenter

IN_A_SENTENCE = (
    "poles",
    "zeros",
    "equilibria",
    "indices",
    "minimizer",
    "minimum",
    "ray",
)  # answers that have no display


@dataclass(frozen=True)
class Line:
    text: str
    step: str = ""  # the one whose value it gives; none for a sentence


@cache
def assignment(problem):
    return Assignment(problem, "problem.yaml")


def check(text, problem):
    return check_text(text, "work.txt", assignment(problem), partial(feedback.wording, hints=False), 20)


def check_alone(text):
    return check_text(text, "work.txt", None, partial(feedback.wording, hints=False), 20)


def typed(value):
    if isinstance(value, Matrix):
        rows = (", ".join(_entry(value[i, j]) for j in range(value.cols)) for i in range(value.rows))
        return f"[{'; '.join(rows)}]"
    if isinstance(value, tuple):
        return f"[{', '.join(map(typed, value))}]"
    write = Notation(Presenter(Names(), False), {}, [])
    return Text()((write.with_numbers("exact") if write.rounds(value) else write).value(value))


@cache
def _typed_under(_assumptions, value):
    return typed(value)


def _entry(x):
    """In a matrix a space may part two entries."""
    return f"({text})" if " " in (text := typed(x)) else text


def printed_steps(part):
    """The steps whose values the solution prints, in its order."""
    steps = {step.name: step for step in part.steps}
    for step in part.steps:
        if step.name and step.level <= Level.FULL and not (step.formula and step.formula.op == "rowops"):
            yield step
        yield from (steps[shown.data] for shown in step.about.get("shown", ()))


def is_typable(value):
    value = generic(value)
    if not isinstance(value, Scalar | Matrix | tuple):
        return value == "oo"
    return any(True for _ in scalars_in(value)) and not has_named(scalars_in(value))


def derivation(part, values=None):
    """The lines, from the part's values or from others."""
    values, written = values or part.values(), partial(_typed_under, part.question.assume)
    with assumptions(part.question):
        write = Notation(Presenter(Names(), False), part.values(), part.steps)
        lines = [
            Line(
                f"{Text()(write(ref(step.name)))} = {written(generic(values[step.name]))}",
                step.name,
            )
            for step in printed_steps(part)
            if is_typable(values[step.name])
        ]
        printed = {line.step for line in lines}
        lines += [
            Line(f"{answer} = {written(generic(values[step]))}", step)
            for answer, step in part.answers.items()
            if answer in IN_A_SENTENCE and step not in printed and is_typable(values[step])
        ]
    return [*dict.fromkeys(lines), *map(Line, _conclusions(part, values))]


def _conclusions(part, values):
    if part.status == "impossible":
        yield "So this is impossible."
    for answer, step in part.answers.items():
        word, value = answer.removeprefix("is_").replace("_", " "), values[step]
        if value in (TRUE, FALSE):
            yield f"So it is {'not ' * (value == FALSE)}{word}."
        elif answer in ("verdict", "verdicts") and isinstance(value, str | tuple):
            yield from (f"The verdict is {x}." for x in ([value] if isinstance(value, str) else value))
        elif isinstance(value, Truth):
            condition = typed(value)
            if condition.count("≠") == condition.count(" and ") + 1 > 1:
                condition = "".join(f"({typed(x)})" for x in polynomials(value)) + " ≠ 0"
            yield f"So it is {word} if {condition}."


def as_text(lines):
    return "".join(f"{line.text}\n" for line in lines)


def whole(homework):
    return "\n".join(
        f"## {problem.id} ({part.label})\n{as_text(derivation(part))}"
        for problem in homework.problems
        for part in problem.parts
        if part.verification
    )


def slips(value):
    """The value with one entry out by a little, in each place in turn."""
    value = generic(value)
    entries = list(scalars_in(value))
    for i in reversed(range(len(entries))):
        moved = [x + 7 if i == j else x for j, x in enumerate(entries)]
        if isinstance(value, Matrix):
            yield Matrix([moved[r * value.cols : (r + 1) * value.cols] for r in range(value.rows)])
        else:
            yield tuple(moved) if isinstance(value, tuple) else moved[0]


def carried(part, name, value):
    """All values, with one replaced and every later formula worked out again; None where one fails."""
    values, changed = part.values() | {name: value}, {name}
    with assumptions(part.question):
        for step in part.steps:
            if step.formula and step.name != name and step.formula.names("ref") & changed:
                try:
                    values[step.name] = Evaluator(values)(step.formula)
                except MathError:
                    return None
                changed.add(step.name)
    return values
