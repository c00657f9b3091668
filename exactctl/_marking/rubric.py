"""A part's points laid on the steps of its record, in the rows that a key prints and `check` marks by."""

from __future__ import annotations

import re
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

from .._algebra.matrix import Matrix
from .._algebra.scalar import ONE, ZERO, Scalar
from .._algebra.truth import FALSE, TRUE, Truth
from .._base.terms import Term
from .._kernel.record import Look, Step
from .._kernel.values import scalars_in, symbols_in
from .._solving.points import apportioned, in_half_points
from .key import Key

_MOST_ROWS, _MOST_WORKING = 6, 3  # rows in a rubric, and steps of working in a row
_SLIGHT, _USUAL, _LONG, _ANSWER = 1, 2, 3, 4  # the weights of rows
_SET_OFF = Look.VERDICT | Look.BOX
_HYPOTHESES = ("krylov", "rank")  # tests that come before the work, unless they are the question
_TWO_ANSWERS = ("loop-verdict",)  # steps that fill a row by themselves
_NEVER_SLIGHT = ("nyquist-turns",)  # a count of 0 takes as much work as any other
# Answers that only collect the working, or are read off the data.
_WRITTEN_DOWN = (
    "eigen-basis", "eigen-form", "eigen-diagonalizable", "inverse-final", "transient-final", "loop-product",
)  # fmt: skip
_LABORIOUS = ("eigenvector",)
# Steps that finish the one before them, and give a row no name of their own.
SEQUELS = (
    "rank", "eigenvalues", "interpolation-solved", "matching-solved", "polynomial-stable",
    "invariant-subspace", "invariant-coordinates", "reachable-polynomial",
)  # fmt: skip


@dataclass(frozen=True)
class Item:
    """`names` are the values by which a writer shows this step. An `asked` item is part of the answer."""

    step: Step
    names: frozenset[str]
    points: Fraction
    asked: bool

    @property
    def is_sketch(self) -> bool:
        return Look.FIGURE in self.step.look


@dataclass(frozen=True)
class Row:
    """Steps that belong together. `lead` is the chief one, which names a row whose items do not."""

    items: list[Item]
    lead: Step

    @property
    def points(self) -> Fraction:
        return sum((item.points for item in self.items), Fraction(0))


def rubric(key: Key) -> list[Item]:
    return [item for row in rows(key) for item in row.items]


@lru_cache(64)  # a class is marked by the same few keys
def rows(key: Key) -> list[Row]:
    """The author's own points stand step by step. Without `points`, each mark of a step is a point."""
    steps = [step for step in key.part.steps if step.marks]
    if key.part.rubric:
        return [Row([_item(key, step, share)], step) for step, share in zip(steps, key.part.rubric)]
    total = Fraction(sum(step.marks for step in steps)) if key.part.points is None else key.part.points
    sketch = _sketch_row(key, steps, total)
    total -= sum(row.points for row in sketch)
    groups = _stages(key, [x for x in steps if Look.FIGURE not in x.look and not _is_aside(key, x)])
    while len(groups) > min(_MOST_ROWS - len(sketch), max(int(2 * total), 1)):
        i = min(range(len(groups) - 1), key=lambda i: _cost_of_joining(key, groups[i], groups[i + 1]))
        groups[i : i + 2] = [groups[i] + groups[i + 1]]
    shares = in_half_points(total, _weights(key, groups), tuple(_precedence(key, group) for group in groups))
    return [_row(key, group, share) for group, share in zip(groups, shares)] + sketch


def _sketch_row(key: Key, steps: list[Step], total: Fraction) -> list[Row]:
    """A drawing that is asked for has a row of its own, with a quarter of the points, in halves."""
    points = Fraction(int(total / 2 + Fraction(1, 2)), 2) or total / 4
    return [Row([_item(key, step, points)], step) for step in steps if Look.FIGURE in step.look]


def _is_aside(key: Key, step: Step) -> bool:
    """That a gain may fall to zero is said in the solution, but a question on margins does not ask it."""
    return step.key == "margins-lower" and step.value == ZERO and not key.question.ask


def _stages(key: Key, steps: list[Step]) -> list[list[Step]]:
    """Each step on its own, unless it only goes on with the one before it."""
    groups: list[list[Step]] = []
    for step in steps:
        if groups and _goes_on(key, groups[-1], step):
            groups[-1].append(step)
        else:
            groups.append([step])
    return groups


def _goes_on(key: Key, group: list[Step], step: Step) -> bool:
    last = group[-1]
    if _is_asked(key, step) or _is_asked(key, last):
        return all(_is_asked(key, x) and _is_slight(key, x) for x in (last, step))
    if step.key == "uncontrollable-polynomial":
        return last.key == "reachable-polynomial"
    is_another = bool(step.key) and step.key in (x.key for x in group)
    return not step.key or is_another or step.key in SEQUELS


def _is_slight(key: Key, step: Step) -> bool:
    """Whether there is next to nothing to work out, as for D = 0 or a C that picks out a state."""
    value = step.value
    if not step.name or Look.VERDICT in step.look or isinstance(value, Truth) or step.key in _NEVER_SLIGHT:
        return False
    if step.key in _HYPOTHESES or Look.NONZERO in step.look:
        return key.question.sizes[0] == 1
    if step.name in key.part.asked.values() and len(key.part.asked) == 1:
        return False
    is_output = isinstance(value, Matrix) and re.match("[CD]", step.name)
    if is_output and all(x in (ZERO, ONE) for x in scalars_in(value)):
        return True
    return isinstance(value, Scalar | Matrix | tuple | None) and not any(scalars_in(value))


def _weight(key: Key, step: Step) -> int:
    if _is_slight(key, step):
        return _SLIGHT
    if step.key in _WRITTEN_DOWN and not key.question.ask:
        return _USUAL
    if step.look & _SET_OFF:
        return _ANSWER
    if step.key in _LABORIOUS:
        return _LONG
    is_question = step.name in key.part.asked.values()
    return _LONG if step.marks > 1 and (step.key not in _HYPOTHESES or is_question) else _USUAL


def _group_weight(key: Key, group: list[Step]) -> int:
    """That of its weightiest step, or of all its answers: sharing a row does not cheapen them."""
    weights = [_weight(key, step) for step in group]
    return max(*weights, _ANSWER * weights.count(_ANSWER))


def _has_answer(key: Key, group: list[Step]) -> bool:
    return any(_is_asked(key, step) for step in group)


def _cost_of_joining(key: Key, first: list[Step], second: list[Step]) -> int:
    """Light rows are joined first, and those of which one rests on the other. Working leads to an answer."""
    cost = sum(_weight(key, step) for step in first + second)
    earlier = {step.name for step in first if step.name}
    if not any(earlier & key.sources[name] for step in second for name in _names(key, step)):
        cost += _USUAL
    if any(step.key in _TWO_ANSWERS for step in first + second):
        cost += 2 * _ANSWER
    if _has_answer(key, first) != _has_answer(key, second):
        cost += 3 * _ANSWER if _has_answer(key, first) else _ANSWER
    return cost


def _weights(key: Key, groups: list[list[Step]]) -> tuple[int, ...]:
    """However long the working, the answers keep a third of the points. A yes or no earns little more."""
    weights = [_group_weight(key, group) for group in groups]
    answers = [i for i, group in enumerate(groups) if _has_answer(key, group)]
    is_guessable = all(_can_be_guessed(key, x) for group in groups for x in group if _is_asked(key, x))
    working = [i for i in range(len(groups)) if i not in answers]
    while is_guessable and working and 5 * sum(weights[i] for i in answers) > 2 * sum(weights):
        for i in working:
            weights[i] += 1
    while answers and 3 * sum(weights[i] for i in answers) < sum(weights):
        weights[max(answers, key=weights.__getitem__)] += 1
    return tuple(weights)


def _can_be_guessed(key: Key, step: Step) -> bool:
    values = [key.values[name] for name in _names(key, step)]
    truths = [x for x in values if isinstance(x, Truth)]
    is_yes_or_no = bool(truths) and all(x in (TRUE, FALSE) for x in truths)
    return Look.VERDICT in step.look and (is_yes_or_no or key.part.status == "impossible")


def _precedence(key: Key, group: list[Step]) -> int:
    """A task lists its main answer first."""
    answers = list(key.part.asked.values())
    return max((len(answers) - answers.index(step.name) for step in group if step.name in answers), default=0)


def _row(key: Key, group: list[Step], points: Fraction) -> Row:
    """Its points go to all of its answers and to the chief steps of its working."""
    answers = [i for i, step in enumerate(group) if _is_asked(key, step)]
    working = [i for i in range(len(group)) if i not in answers]
    working.sort(key=lambda i: (*_prominence(key, group[i]), i), reverse=True)
    room = max(min(_MOST_WORKING, int(4 * points)), 1) - len(answers)
    chief = working[: max(room, 0)]
    families = {_family(group[i]) for i in chief} - {""}
    steps = [x for i, x in enumerate(group) if i in answers + chief or _family(x) in families]
    weights = tuple(2 if _weight(key, step) == _ANSWER else 1 for step in steps)
    shares = apportioned(points, weights if len(set(weights)) > 1 else (1,) * len(steps))
    if len(answers) > 1:
        shares = in_half_points(points, weights, tuple(_precedence(key, [step]) for step in steps))
    named = [group[i] for i in working if group[i].key and group[i].key not in SEQUELS]
    lead = next(iter([group[i] for i in answers] + named), group[0])
    return Row([_item(key, step, share) for step, share in zip(steps, shares)], lead)


def _prominence(key: Key, step: Step) -> tuple[int, int, bool, bool]:
    """Of steps that weigh the same, a marker sooner finds a number that was read off than a formula."""
    is_reading = step.measure is not None and not symbols_in(step.value)
    return _weight(key, step), step.marks, is_reading, bool(step.key)


def _family(step: Step) -> str:
    """What steps such as r_1, r_2 and r_3 have in common. A row lists all of them or none."""
    if not step.name:
        return step.key
    symbol = step.symbol.data if step.symbol and step.symbol.op == "sym" else ""
    numbered = re.fullmatch(r"([A-Za-z])_\d+", step.name) or re.fullmatch(r"([a-z]bar)_\d+", symbol)
    return numbered[1] if numbered else ""


def _item(key: Key, step: Step, points: Fraction) -> Item:
    """A delayed sequence shows the one that it is shifted from."""
    late = {key.shift.late} if key.shift and key.shift.early == step.name else set()
    return Item(step, _names(key, step) | late, points, _is_asked(key, step))


def _names(key: Key, step: Step) -> frozenset[str]:
    if step.name:
        return frozenset({step.name})
    if Look.FIGURE in step.look:
        return frozenset()
    mentioned = [x for about in step.about.values() for x in (about if isinstance(about, tuple) else [about])]
    terms = [x for x in (*step.claims, *mentioned) if isinstance(x, Term)]
    return frozenset(name for term in terms for name in term.names("ref") if name in key.steps)


def _is_asked(key: Key, step: Step) -> bool:
    """A verdict, a boxed answer, or an answer to be found, such as a basis, that no verdict implies."""
    return bool(step.look & _SET_OFF) or (step.name in key.part.asked.values() and step.formula is None)
