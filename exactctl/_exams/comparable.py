"""The answers of a part that a quiz can mark by comparison: numbers, and yes or no."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction

from .._algebra.matrix import Matrix
from .._algebra.poly import Poly
from .._algebra.scalar import Scalar
from .._algebra.truth import FALSE, TRUE, Truth
from .._base.errors import MathError
from .._kernel.record import Level, Look, Part
from .._kernel.values import Value
from .._marking.key import Key
from .._marking.rubric import Item, Row, rows, rubric
from .._solving.points import apportioned, in_half_points
from .._values.names import certified
from .effort import final_answers

_DIGITS, _LARGEST_EXPONENT, _MOST_BOXES = 12, 12, 40
_ROOTS = ("eigenvalues", "poles", "zeros", "modes", "roots", "values")  # how the names of such lists end
# By task, what its question asks though no box shows it, and what rests on an order that nothing states.
_DECIDED = {
    "controllability": ("controllable", "stabilizable"),
    "observability": ("observable", "detectable"),
}
_IN_ANY_ORDER = {
    "equilibria": ("equilibria",),
    "separation": ("closed_loop",),
    "reference-loop": ("A", "B", "C"),
    "anti-windup": ("F",),
    "bode": ("slopes",),
}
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


@dataclass(frozen=True)
class Division:
    """The answers of a part that are compared, with their points, and the rubric of what is left."""

    answers: list[Comparable]
    points: Fraction
    rest: list[Row]


def divided(key: Key, points: Fraction, *, is_unique: bool) -> Division | None:
    """None if nothing can be compared. Each answer weighs the same, and a sketch as much as one.

    `is_unique` says that the data leave no choice in the answers where the task in general does.
    """
    part = key.part
    if (
        part.status != "solved"
        or part.stated_conditions != TRUE
        or any(x.general for x in key.question.lines)
    ):
        return None
    names, found = _wanted(part), list[Comparable]()
    for name in (x for x in names if is_unique or part.answers[x] not in key.free_answers):
        with suppress(_ByHand, MathError):
            more = [*found, _compared(key, name)]
            if sum(len(row) for x in more for row in x.rows) <= _MOST_BOXES:
                found = more
    is_drawn = part.blank or any(item.is_sketch for item in rubric(key))
    left = len(names) - len(found) + is_drawn
    if not found or not left:
        return Division(found, points, []) if found else None
    own, by_hand = in_half_points(points, (len(found), left), (0, 1))
    compared = {part.answers[x.name] for x in found}
    rest = _rubric_of_rest(key, compared, {part.answers[x] for x in names} - compared, by_hand)
    if rest:
        return Division(found, own, rest)
    # The rubric gives nothing for some answers, such as a basis of the whole space.
    return None if is_drawn or key.question.ask else Division(found, points, [])


def _rubric_of_rest(key: Key, compared: set[str], others: set[str], points: Fraction) -> list[Row]:
    """The other answers, the working that leads to them, and the sketch, in their old proportions."""
    needed = others.union(*(key.sources[x] for x in others)) - compared

    def is_left(item: Item) -> bool:
        return item.is_sketch or bool(item.names & needed) or (item.asked and not item.names & compared)

    kept = [Row([x for x in row.items if x.points and is_left(x)], row.lead) for row in rows(key)]
    kept = [row for row in kept if row.items]
    shares = in_half_points(points, tuple(int(100 * x.points) or 1 for x in kept), tuple(range(len(kept))))
    found = []
    for row, share in zip(kept, shares):
        each = apportioned(share, tuple(int(100 * x.points) or 1 for x in row.items))
        items = [replace(item, points=x) for item, x in zip(row.items, each)]
        found.append(Row(items, row.lead if any(x.step is row.lead for x in items) else items[0].step))
    return found


def _wanted(part: Part) -> list[str]:
    """What `ask` names; without it, what the solution boxes or concludes, which for `pbh` is all."""
    assert part.question
    values = part.answer_values()
    if part.question.ask:
        return list(part.asked)
    closing = {x.name for x in part.steps if x.level == Level.ANSWER and x.look & (Look.BOX | Look.VERDICT)}
    names = [name for name, step in part.answers.items() if step in closing or part.question.task == "pbh"]
    names = names or [*final_answers(part)] or [*part.answers]
    names += [x for x in _DECIDED.get(part.question.task, ()) if x in values and x not in names]
    return [x for x in names if not _is_empty(values[x])]


def _is_empty(value: Value) -> bool:
    return value is None or value == () or 0 in getattr(value, "shape", ())


def _compared(key: Key, name: str) -> Comparable:
    step = key.part.answers[name]
    value = key.values[step]
    if _is_empty(value) or name in _IN_ANY_ORDER.get(key.question.task, ()):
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
