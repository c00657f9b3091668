"""The answers of a part that a quiz can mark by comparison: numbers, and yes or no."""

from __future__ import annotations

from dataclasses import dataclass
from decimal import Decimal

from .._algebra.matrix import Matrix
from .._algebra.poly import Poly
from .._algebra.scalar import Scalar
from .._algebra.truth import FALSE, TRUE, Truth
from .._base.errors import MathError
from .._kernel.record import Level, Look, Part
from .._kernel.values import Value
from .._marking.key import Key
from .._marking.rubric import rubric
from .._values.names import certified
from .effort import final_answers

_DIGITS, _LARGEST_EXPONENT, _MOST_BOXES = 12, 12, 40
_ROOTS = ("eigenvalues", "poles", "zeros", "modes", "roots", "values")  # how the names of such lists end
_HALF_TURNS = {"phase": Decimal("3.14159265359"), "phase_degrees": Decimal(180)}


@dataclass(frozen=True)
class Comparable:
    """`kind` is truth, number, matrix, list, complex (a row for each number) or polynomial."""

    name: str
    kind: str
    rows: list[list[Decimal]]
    holds: bool = False


class _ByHand(Exception):
    pass


def comparable(key: Key, *, is_unique: bool) -> list[Comparable]:
    """Nothing, unless all that the part asks for can be compared.

    `is_unique` says that the data leave no choice in the answers where the task in general does.
    """
    part = key.part
    is_drawn = part.blank or any(item.is_sketch for item in rubric(key))
    if part.status != "solved" or is_drawn or any(line.general for line in key.question.lines):
        return []
    names = _wanted(part)
    if part.stated_conditions != TRUE or (
        not is_unique and key.free_answers & {part.answers[x] for x in names}
    ):
        return []
    try:
        found = [_compared(key, name) for name in names]
    except (_ByHand, MathError):
        return []
    return found if sum(len(row) for x in found for row in x.rows) <= _MOST_BOXES else []


def _wanted(part: Part) -> list[str]:
    """What `ask` names; without it, what the solution boxes or concludes, which for `pbh` is all."""
    assert part.question
    values = part.answer_values()
    if part.question.ask:
        return list(part.asked)
    closing = {x.name for x in part.steps if x.level == Level.ANSWER and x.look & (Look.BOX | Look.VERDICT)}
    names = [name for name, step in part.answers.items() if step in closing or part.question.task == "pbh"]
    return [x for x in names or [*final_answers(part)] or part.answers if not _is_empty(values[x])]


def _is_empty(value: Value) -> bool:
    return value is None or value == () or 0 in getattr(value, "shape", ())


def _compared(key: Key, name: str) -> Comparable:
    step = key.part.answers[name]
    value = key.values[step]
    if _is_empty(value):
        raise _ByHand
    if isinstance(value, Truth) and value in (TRUE, FALSE):
        return Comparable(name, "truth", [], value == TRUE)
    if isinstance(value, Matrix) and value.shape != (1, 1):
        return Comparable(name, "matrix", [list(map(_real, row)) for row in value.entries])
    if isinstance(value, tuple):
        if len(value) > 1 and not (key.is_set(step) or name.endswith(_ROOTS)):
            raise _ByHand  # nothing tells the student its order
        roots = sorted(map(_parts, value))
        if any(up for _, up in roots):
            return Comparable(name, "complex", [list(x) for x in roots])
        return Comparable(name, "list" if len(roots) > 1 else "number", [[x for x, _ in roots]])
    x = value[0, 0] if isinstance(value, Matrix) else value
    if name.endswith("polynomial") and isinstance(x, Scalar) and x.symbols == {key.question.variable}:
        coefficients = list(map(_real, reversed(Poly.of(x, key.question.variable).coefficients)))
        if coefficients[0] == 1:
            return Comparable(name, "polynomial", [coefficients[1:]])
    across, up = _parts(x)
    if name in _HALF_TURNS and abs(across) >= _HALF_TURNS[name]:  # a whole turn more or less is right too
        raise _ByHand
    return Comparable(name, "complex", [[across, up]]) if up else Comparable(name, "number", [[across]])


def _parts(x: Value) -> tuple[Decimal, Decimal]:
    if not isinstance(x, Scalar) or x.symbols:
        raise _ByHand
    across, up = certified(x, _DIGITS)
    if max(abs(across.adjusted()), abs(up.adjusted())) > _LARGEST_EXPONENT:
        raise _ByHand
    return across, up


def _real(x: Value) -> Decimal:
    across, up = _parts(x)
    if up:
        raise _ByHand
    return across
