"""The marks that a submission earns in one part, step by step."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction

from .._algebra.matrix import Matrix, eye
from .._algebra.scalar import Scalar
from .._algebra.truth import Truth
from .._kernel.record import ASKED_ANSWER, Look, Step
from .._kernel.values import Value, scalars_in
from .rubric import Item, Row, rubric
from .sheet import Sheet
from .verdicts.conclusions import IMPOSSIBLE
from .verdicts.routh import TABLE

_RIGHT = ("correct", "rounded", "defined")
_WORST_FIRST = ("wrong", "missing", "replaced", "follows", "right", "implied")


@dataclass
class Score:
    """Each item with how it stands and what it earns. `is_missing` if no answer was found."""

    items: list[tuple[Item, str, Fraction]]
    deduction: Fraction
    is_missing: bool

    @property
    def total(self) -> Fraction:
        return sum((earned for *_, earned in self.items), Fraction(0)) - self.deduction

    def of(self, row: Row) -> tuple[str, Fraction]:
        """How a row stands, which is as its worst step does, and what it earns."""
        own = [x for x in self.items if any(x[0].step is item.step for item in row.items)]
        worst = min((standing for _, standing, _ in own), key=_WORST_FIRST.index)
        return worst, sum((earned for *_, earned in own), Fraction(0))


def _made_trivial(true: Value, written: Value) -> bool:
    """Whether a wrong value leaves little to do: it is the identity, or has lost most of its terms."""
    if not isinstance(true, Matrix | Scalar):
        return False
    sizes = [sum(x.size for x in scalars_in(value) if x) for value in (true, written)]
    is_identity = isinstance(written, Matrix) and written.rows > 1 and written == eye(written.rows)
    return is_identity or (3 * sizes[1] <= sizes[0] > 1) or (sizes[0] > 3 and 2 * sizes[1] < sizes[0])


def _decides(step: Step) -> bool:
    return step.key == "rank" or Look.NONZERO in step.look


class _Standing:
    """The steps of a part, by how the writer left them: `right`, `carried` on from a slip, or `slipped`."""

    def __init__(self, sheet: Sheet) -> None:
        assert sheet.key
        self.sheet, self.key = sheet, sheet.key
        wrong = [e for e in sheet.evidence if e.verdict == "wrong"]
        trivial = [e.line for e in wrong if _made_trivial(sheet.true.get(e.step), e.written)] + sheet.swapped
        given = [
            e for e in sheet.evidence if e.verdict == "wrong" or (e.worked_out and e.verdict != "unchecked")
        ]
        last = {e.step: e for e in given}
        self.attempted = set(last)
        self.right = {name for name, e in last.items() if e.verdict in _RIGHT}
        self.slipped = {e.step: e.line for e in reversed(wrong) if e.step not in self.right}
        self.carried = {
            name
            for name, e in last.items()
            if e.verdict == "follows" and name not in self.slipped and not any(x < e.line for x in trivial)
        }

    def names(self, item: Item) -> frozenset[str]:
        return item.names | {TABLE} if item.step.key == "routh-table" else item.names

    def support(self, item: Item) -> set[str]:
        """The steps that an item rests on."""
        return set().union(*(self.key.sources[name] for name in item.names))

    def is_among(self, item: Item, names: set[str]) -> bool:
        """Whether these steps are enough to show the item."""
        key = self.key
        if Look.VERDICT not in item.step.look:
            return bool(self.names(item) & names)
        if key.part.status == "impossible":
            return IMPOSSIBLE in names
        if not any(isinstance(key.values[name], Truth) for name in item.names):  # it reads off other answers
            is_own = item.step.key in (ASKED_ANSWER, "direct-verdict")
            read_off = item.names if is_own else set(key.part.asked.values())
            return bool(names & read_off)
        decisive = {x for x in self.support(item) & key.steps.keys() if _decides(key.steps[x])} | item.names
        if any(_decides(key.steps[x]) for x in decisive):  # a determinant stands for the rank
            decisive |= {name for name, step in key.steps.items() if Look.NONZERO in step.look}
        return bool(decisive & names) and item.names & self.attempted <= names

    def of(self, item: Item) -> str:
        if self.names(item) & self.slipped.keys():
            return "wrong"
        if self.is_among(item, self.right) or self.is_given_entry_by_entry(item):
            return "right"
        return "follows" if self.is_among(item, self.right | self.carried) else "missing"

    def is_given_entry_by_entry(self, item: Item) -> bool:
        """A matrix whose entries were each found under a name of their own, such as p_12."""
        value = self.key.values.get(item.step.name)
        if not isinstance(value, Matrix) or value.shape == (1, 1) or item.names & self.attempted:
            return False
        entries = [self.key.values[name] for name in self.right & self.support(item)]
        return all(x in entries for x in value)

    def goes_without_saying(self, item: Item) -> bool:
        """An answer that is nothing, everything, or the denominator of another, such as a zero D."""
        value = self.key.values.get(item.step.name)
        is_whole_space = item.step.name == "basis" and isinstance(value, Matrix) and value.rows == value.cols
        is_nothing = isinstance(value, Scalar | Matrix | tuple) and not any(scalars_in(value))
        is_count = item.step.name in ("unstable_roots", "boundary_roots") and not isinstance(value, Scalar)
        shown = [self.key.values.get(name) for name in self.right]
        is_denominator = isinstance(value, Scalar) and any(
            isinstance(x, Scalar) and x.denominator.symbols and not (x.denominator / value).symbols
            for x in shown
            if value
        )
        return (
            is_whole_space
            or is_count
            or is_denominator
            or (is_nothing and not item.step.name.endswith("error"))
        )


def score(sheet: Sheet, slips: list[int]) -> Score:
    """`slips` are the numbers of the part's wrong lines.

    An item earns its points if it is shown, or if it was left out on the way to an answer that is.
    Every slip costs the points of its item, and at least one point or a quarter of the part's.
    """
    work = _Standing(sheet)
    items = rubric(work.key)
    standings = [work.of(item) for item in items]
    asked = [(item, standing) for item, standing in zip(items, standings) if item.asked]
    answered = [(item, standing) for item, standing in asked if standing in ("right", "follows")]
    is_missing = not any(standing != "missing" or item.names & work.attempted for item, standing in asked)
    implied = _implied(work, items, answered) if sheet.has_maths else []  # words alone may be a guess
    standings = ["implied" if x == "missing" and item in implied else x for item, x in zip(items, standings)]
    earned = [
        item.points if x in ("right", "follows", "implied") else Fraction(0)
        for item, x in zip(items, standings)
    ]
    points = sum((item.points for item in items), Fraction(0))
    least = min(Fraction(1), points / 4)
    for i, (item, standing) in enumerate(zip(items, standings)):
        if standing == "wrong" and not item.asked and item.points > points / 3 and sheet.shown:
            earned[i] = Fraction(round(item.points), 2)  # a long step is not all lost with one slip
    if not answered:
        has_answer = any(standing == "wrong" for _, standing in asked)
        count = len(sheet.shown) + 1 if has_answer and sheet.shown else len(sheet.shown)
        worth = count * max(least, Fraction(round(points * 2 / 5), 2))
        _credit_other_route(
            min(worth, points * (7 if has_answer else 5) / 10 - sum(earned)), items, standings, earned
        )
    lost = dict.fromkeys(slips, Fraction(0))
    for item in items:
        if lines := [work.slipped[name] for name in work.names(item) & work.slipped.keys()]:
            lost[min(lines)] = lost.get(min(lines), Fraction(0)) + item.points
    deduction = sum((least - min(cost, least) for cost in lost.values()), Fraction(0))
    return Score(list(zip(items, standings, earned)), min(deduction, sum(earned, Fraction(0))), is_missing)


def _implied(work: _Standing, items: list[Item], answered: list[tuple[Item, str]]) -> list[Item]:
    """What counts without being shown. Working that the main answer rests on counts only with that answer."""
    answers = work.key.part.answers
    order = [answers[name] for name in (*work.key.question.ask, *answers) if name in answers]
    asked = [item for item in items if item.asked]
    if not asked:
        return []
    main = min(
        asked, key=lambda item: min((order.index(x) for x in item.names if x in order), default=len(order))
    )
    is_main_given = any(item is main or main.names & work.support(item) for item, _ in answered)
    slipped = {name for item in items for name in item.names} & work.slipped.keys()
    before_slips = set().union(*(work.key.sources[name] for name in slipped))
    is_right = [standing == "right" for _, standing in answered]
    found = []
    for item in items:
        resting = [x for x in asked if item.names & work.support(x)]
        if item.is_sketch:  # typed work cannot show it, so it stands on the answers that it is drawn from
            is_implied = all(work.goes_without_saying(x) or x in (y for y, _ in answered) for x in asked)
        elif item.asked:
            is_implied = is_main_given and work.goes_without_saying(item)
        elif main in resting or not resting:
            is_implied = is_main_given
        else:
            is_implied = any(x in resting for x, _ in answered) or (
                is_main_given and all(map(work.goes_without_saying, resting))
            )
        if is_implied and (any(is_right) or not item.names & before_slips):
            found.append(item)
    return found


def _credit_other_route(
    worth: Fraction, items: list[Item], standings: list[str], earned: list[Fraction]
) -> None:
    """Right lines on a route of the writer's own stand for the steps of the solution that are missing."""
    left = Fraction(int(2 * worth), 2)
    for i, item in enumerate(items):
        if standings[i] == "missing" and not item.asked and not item.is_sketch and left > 0:
            standings[i], earned[i] = "replaced", min(item.points, left)
            left -= earned[i]
