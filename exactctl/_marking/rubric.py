"""A part's points laid on the steps of its record, and the score that a submission earns from them."""

from __future__ import annotations

import re
from dataclasses import dataclass
from fractions import Fraction

from .._algebra.matrix import Matrix, eye
from .._algebra.truth import FALSE, TRUE, Truth
from .._kernel.record import Step
from .._kernel.values import WORDS, Value, scalars_in
from .._solving.points import apportioned
from .._terms import Term, ref
from .key import Key
from .sheet import Sheet

_IMPOSSIBLE = re.compile(
    r"impossible|not possible|no such|(?:does|do)\s?n[o']t (?:exist|converge)|diverges"
    r"|(?:can\s?not|can't) (?:\w+ ){0,2}(?:place|move|assign|stabili[sz]e|transform|put|brought|exist)"
    r"|no (?:\w+ ){0,2}(?:solution|gain|feedback|gramian|form|equilibrium|realization|observer|input)\b"
    r"|infeasible|improper|unbounded|out of reach|not (?:unique|reachable|an equilibrium)",
    re.I,
)
_STATED = (
    r"(?:^\s*|[.,:;]\s+|\b(?:is|are|isn't|s|so|hence|thus|therefore|but|and)\s+)(?:\w+\s+){0,2}?"
    r"(not\s+(?:\w+ly\s+)?|un)?(?<!null[- ])WORD\b"
    r"(?!\s+(?:if|iff|only|when|just|for some|form|canonical|modes?|subspace|part))"
)
_VERDICT = r"(?:not|BIBO)[- ](?:\w+ly )?stable|\b(marginal|unstable|inconclusive|stable)(?:ly stable)?\b"
_RIGHT = ("correct", "rounded", "defined")


@dataclass(frozen=True)
class Item:
    """`names` are the values by which a writer shows this step. An `asked` item is part of the answer."""

    step: Step
    names: frozenset[str]
    points: Fraction
    asked: bool


def rubric(key: Key) -> list[Item]:
    """Without `points` on the part, each mark of a step is a point."""
    steps = [step for step in key.part.steps if step.marks]
    total = Fraction(sum(step.marks for step in steps)) if key.part.points is None else key.part.points
    shares = key.part.rubric or apportioned(total, [step.marks for step in steps])
    return [Item(step, _names(key, step), share, _is_asked(key, step)) for step, share in zip(steps, shares)]


def _names(key: Key, step: Step) -> frozenset[str]:
    if step.name:
        return frozenset({step.name})
    mentioned = [x for about in step.about.values() for x in (about if isinstance(about, tuple) else [about])]
    terms = [x for x in (*step.claims, *mentioned) if isinstance(x, Term)]
    return frozenset(name for term in terms for name in term.names("ref") if name in key.steps)


def _is_asked(key: Key, step: Step) -> bool:
    """A verdict, a boxed answer, or an answer to be found, such as a basis, that no verdict implies."""
    return bool(step.look & {"verdict", "box"}) or (step.name in key.answers and step.formula is None)


def conclusions(key: Key, prose: str) -> dict[str, Value]:
    """What the prose last says of each plain truth among the answers, and of each verdict in words."""
    found: dict[str, Value] = {}
    verdicts = tuple(x.lower() for x in re.findall(_VERDICT, prose, re.I) if x)
    for name, step in key.part.answers.items():
        value = key.values[step]
        if verdicts and isinstance(value, str) and value in WORDS:
            found[step] = verdicts[-1]
        elif verdicts and isinstance(value, tuple) and value and isinstance(value[0], str):
            found[step] = verdicts[-len(value) :]
        if key.values[step] in (TRUE, FALSE):
            word = name.replace("_", "[- ]").replace("z", "[sz]")
            for match in re.finditer(_STATED.replace("WORD", word), prose, re.I):
                found[step] = FALSE if match[1] or "n't" in match[0] else TRUE
    return found


def _made_trivial(true: Value, written: Value) -> bool:
    """Whether a wrong value leaves little to do: it is the identity, or has lost most of its terms."""
    sizes = [sum(x.size for x in scalars_in(value) if x) for value in (true, written)]
    is_identity = isinstance(written, Matrix) and written.rows > 1 and written == eye(written.rows)
    return is_identity or 3 * sizes[1] <= sizes[0] or (sizes[0] > 3 and 2 * sizes[1] < sizes[0])


class _Standing:
    """The steps of a part, by how the writer left them: `right`, `carried` on from a slip, or `slipped`."""

    def __init__(self, sheet: Sheet, prose: str) -> None:
        assert sheet.key
        self.sheet, self.key, self.prose = sheet, sheet.key, prose
        wrong = [e for e in sheet.evidence if e.verdict == "wrong"]
        trivial = [e.line for e in wrong if _made_trivial(sheet.true[e.step], e.written)]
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
        for name, said in conclusions(self.key, prose).items():
            self.attempted.add(name)
            if said == sheet.true[name]:
                self.right.add(name)
            elif not trivial and any(r.value == said for r in sheet.readings(ref(name))):
                self.carried.add(name)

    def is_among(self, item: Item, names: set[str]) -> bool:
        """Whether these steps are enough to show the item."""
        if "verdict" not in item.step.look:
            return bool(item.names & names)
        key = self.key
        if key.part.status == "impossible":
            return bool(_IMPOSSIBLE.search(self.prose))
        truths = {name for name in item.names if isinstance(key.values[name], Truth)}
        if not truths:  # it only reads something off the other answers
            return bool(key.answers & names)
        support = item.names.union(*(key.sources[name] for name in item.names))
        decisive = {x for x in support & key.steps.keys() if _decides(key.steps[x])} | item.names
        if any(_decides(key.steps[x]) for x in decisive):  # a determinant stands for the rank
            decisive |= {name for name, step in key.steps.items() if "nonzero" in step.look}
        return bool(decisive & names) and item.names & self.attempted <= names


def _decides(step: Step) -> bool:
    return step.key == "rank" or "nonzero" in step.look


def score(sheet: Sheet, slips: list[int], prose: str) -> tuple[Fraction, bool]:
    """The score, and whether the answer is missing. `slips` are the numbers of the part's wrong lines.

    An item earns its points if it is shown, or if it was left out on the way to an answer that is.
    Every slip costs the points of its item, and at least one point or a quarter of the part's.
    """
    work = _Standing(sheet, prose)
    items = rubric(work.key)
    asked = [item for item in items if item.asked]
    shown = [item for item in items if work.is_among(item, work.right | work.carried)]
    if not any(item in shown or item.names & work.attempted for item in asked):
        return Fraction(0), True
    answered = [item for item in asked if item in shown]
    before_slips = set().union(*(work.key.sources[name] for name in work.slipped))

    def is_implied(item: Item) -> bool:
        """Work that a slip rests on is implied only by an answer that is right in spite of it."""
        if not sheet.has_maths:  # a verdict in words alone may be a guess
            return False
        later = [x for x in answered if answered == asked or items.index(x) > items.index(item)]
        return any(work.is_among(x, work.right) or not item.names & before_slips for x in later)

    earned, lost = Fraction(0), dict.fromkeys(slips, Fraction(0))
    for item in items:
        if lines := [work.slipped[name] for name in item.names & work.slipped.keys()]:
            lost[min(lines)] = lost.get(min(lines), Fraction(0)) + item.points
        elif item in shown or (not item.asked and is_implied(item)):
            earned += item.points
    least = min(Fraction(1), sum((item.points for item in items), Fraction(0)) / 4)
    if not answered:
        earned = max(
            earned,
            min(sheet.progress * least, sum((x.points for x in items if not x.asked), Fraction(0)) / 2),
        )
    return max(earned - sum(least - min(points, least) for points in lost.values()), Fraction(0)), False
