"""What a solved problem is like by hand: how much work it is, its case, and its answers."""

from __future__ import annotations

from dataclasses import dataclass

from .._algebra import linear
from .._algebra.matrix import Matrix, eye
from .._algebra.poly import Poly
from .._algebra.scalar import J_ATOM
from .._algebra.spectrum import spectrum
from .._algebra.truth import Cases, Truth
from .._kernel.check import assumptions
from .._kernel.evaluate import Evaluator
from .._kernel.record import Level, Look, Part, Step
from .._kernel.values import Value, scalars_in
from .._values.names import has_named

_COUNTS = ("rank", "sizes")


@dataclass(frozen=True)
class Effort:
    """`work` is the operations, each weighted by the digits of the numbers that come out of it."""

    operations: int = 0
    largest: int = 0
    work: int = 0

    def __add__(self, other: Effort) -> Effort:
        return Effort(
            self.operations + other.operations, max(self.largest, other.largest), self.work + other.work
        )


def effort_of(part: Part) -> Effort:
    """Read off the steps that the solution prints."""
    total, values = Effort(), part.values()
    printed = {x.data for step in part.steps for x in step.about.get("shown", ())}
    for step in part.steps:
        if step.name and not step.recalled and (step.level < Level.HIDDEN or step.name in printed):
            numbers = [(abs(c.p), c.q) for x in scalars_in(step.value) for c, _ in x.terms()]
            digits = sum(len(str(p)) + (0 if q == 1 else 2 * len(str(q))) for p, q in numbers)
            operations = _operations(step, values, len(numbers))
            largest = int(max(map(max, numbers), default=0))
            total += Effort(operations, largest, operations * digits // max(len(numbers), 1))
    return total


def _operations(step: Step, values: dict[str, Value], terms: int) -> int:
    """Products and sums of numbers other than 0, where the formula shows them; else by the result's size."""
    formula = step.formula
    if formula is None or formula.op not in ("mul", "det", "charpoly", "adj"):
        return terms * (2 if formula is None else len(formula.args) - 1 if formula.op == "add" else 1)
    evaluate = Evaluator(values)
    operands = [x for arg in formula.args if arg.op != "inv" and isinstance(x := evaluate(arg), Matrix)]
    if formula.op != "mul":
        return sum(map(bool, operands[0])) * (operands[0].rows - 1) if operands else 0
    pairs = [(a, b) for a, b in zip(operands, operands[1:]) if a.cols == b.rows]
    return terms + sum(
        sum(map(bool, column)) * sum(map(bool, row))
        for a, b in pairs
        for column, row in zip(a.T.entries, b.entries)
    )


def _eigenvalue_kinds(A: Matrix) -> tuple[tuple[bool, bool, int, int], ...]:
    """For each: whether it is complex, whether irrational, its multiplicity, its count of eigenvectors."""
    kinds = []
    for root in spectrum(Poly(linear.characteristic(A))) if A.rows <= 8 else ():
        vectors = A.rows - linear.rank(A - eye(A.rows) * root.value) if root.multiplicity > 1 else 1
        kinds.append((bool(root.side), _is_irrational(root.value), root.multiplicity, vectors))
    return tuple(sorted(kinds))


def _is_irrational(value: Value) -> bool:
    inner = (a for x in scalars_in(value) for atom in x.atoms for y in atom.args for a in y.atoms)
    return any(a.degree and a != J_ATOM for a in (*(a for x in scalars_in(value) for a in x.atoms), *inner))


def case_of(part: Part) -> tuple[object, ...]:
    """All that must be the same in every version: status, ranks, truths, kinds of eigenvalue, rubric."""
    assert part.question
    facts: list[object] = []
    for name, value in part.answer_values().items():
        if isinstance(value, Truth | Cases | str | None):
            facts.append(repr(value) if not any(scalars_in(value)) else "varies")
        elif name in _COUNTS:
            facts.append(repr(value))
        else:
            facts.append(
                (
                    len(value) if isinstance(value, tuple) else getattr(value, "shape", ()),
                    _is_irrational(value),
                )
            )
    with assumptions(part.question):
        kinds = _eigenvalue_kinds(A) if (A := part.question.givens.get("A")) and A.rows else ()
    return part.status, tuple(facts), kinds, tuple(step.key for step in part.steps if step.marks)


def awkwardness(part: Part) -> tuple[int, int, int]:
    """What makes a case a poor one to prefer: it is impossible, has named roots, has radicals."""
    values = [step.value for step in part.steps if step.name]
    named = has_named(x for value in values for x in scalars_in(value))
    return int(part.status == "impossible"), int(named), int(any(map(_is_irrational, values)))


def final_answers(part: Part) -> dict[str, Value]:
    """The boxed answers, or where there are none all but ranks, sizes and truths."""
    boxed = {step.name for step in part.steps if Look.BOX in step.look and step.level == Level.ANSWER}
    values = {
        k: v
        for k, v in part.answer_values().items()
        if k in part.asked and k not in _COUNTS and not isinstance(v, Truth | Cases | str | None)
    }
    return {name: value for name, value in values.items() if part.answers[name] in boxed} or values


def is_trivial(part: Part) -> bool:
    """An answer that is zero or the identity, or a gain with nothing to do."""
    boxed = any(Look.BOX in step.look for step in part.steps)
    for name, value in final_answers(part).items() if boxed else ():
        if (
            isinstance(value, Matrix)
            and name not in "BCD"
            and (not any(value) or (value.rows > 1 and value == eye(value.rows)))
        ):
            return True
    return False
