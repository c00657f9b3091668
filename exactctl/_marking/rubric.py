"""A part's points laid on the steps of its record, and the score that a submission earns from them."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass
from fractions import Fraction

from .._algebra.matrix import Matrix, eye
from .._algebra.truth import FALSE, TRUE, Truth
from .._kernel.record import Step
from .._kernel.values import Value, scalars_in
from .._terms import Term
from .findings import Evidence
from .key import Key

_IMPOSSIBLE = re.compile(
    r"impossible|not possible|no such|can\s?not|can't|(?:does|do)\s?n[o']t exist|diverges|no (?:\w+ ){0,2}"
    r"(?:solution|gain|feedback|gramian|form)",
    re.I,
)
_STATED = (
    r"\b(?:is|are|isn't|s|so|hence|thus|therefore|but|and)\s+(?:\w+\s+){0,2}?(not\s+(?:\w+ly\s+)?|un)?WORD\b"
    r"(?!\s+(?:if|iff|only|when|just|form|canonical|modes?|subspace|part))"
)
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


def apportioned(total: Fraction, weights: list[int]) -> list[Fraction]:
    """Shares that add up to the total, in the largest tidy unit that leaves none of them empty."""
    units = [Fraction(1), Fraction(1, 2), Fraction(1, 4), Fraction(1, 10), Fraction(1, 20), Fraction(1, 100)]
    fitting = (
        u for u in units if (total / u).denominator == 1 and total / u >= min(sum(weights), 2 * len(weights))
    )
    unit = next(fitting, units[-1])
    exact = [total / unit * weight / sum(weights) for weight in weights]
    counts = [math.floor(share) for share in exact]
    for i in sorted(range(len(counts)), key=lambda i: (counts[i] > 0, counts[i] - exact[i], -i))[
        : int(total / unit) - sum(counts)
    ]:
        counts[i] += 1
    return [count * unit for count in counts]


def _names(key: Key, step: Step) -> frozenset[str]:
    if step.name:
        return frozenset({step.name})
    mentioned = [x for about in step.about.values() for x in (about if isinstance(about, tuple) else [about])]
    terms = [x for x in (*step.claims, *mentioned) if isinstance(x, Term)]
    return frozenset(name for term in terms for name in term.names("ref") if name in key.steps)


def _is_asked(key: Key, step: Step) -> bool:
    """A verdict, a boxed answer, or in a part with no box any answer."""
    unboxed = not any("box" in other.look for other in key.part.steps)
    return (
        "verdict" in step.look
        or "box" in step.look
        or (unboxed and step.name in key.answers and key.part.status == "solved")
    )


def conclusions(key: Key, prose: str) -> dict[str, bool]:
    """For each truth among the answers that the prose states, whether it states it rightly."""
    found: dict[str, bool] = {}
    for name, step in key.part.answers.items():
        if isinstance(true := key.values[step], Truth) and true in (TRUE, FALSE):
            word = name.replace("_", "[- ]").replace("z", "[sz]")
            pattern = _STATED.replace("WORD", word)
            stated = [not (m[1] or "n't" in m[0]) for m in re.finditer(pattern, prose, re.I)]
            found |= {step: stated[-1] == (true == TRUE)} if stated else {}
    return found


def _made_trivial(true: Value, written: Value) -> bool:
    """Whether a wrong value leaves little to do: it is the identity, or has lost most of its terms."""
    sizes = [sum(x.size for x in scalars_in(value) if x) for value in (true, written)]
    is_identity = isinstance(written, Matrix) and written.rows > 1 and written == eye(written.rows)
    return is_identity or 3 * sizes[1] <= sizes[0] or (sizes[0] > 3 and 2 * sizes[1] < sizes[0])


def score(key: Key, evidence: list[Evidence], slips: list[int], prose: str) -> tuple[Fraction, bool]:
    """The score, and whether the answer is missing. `slips` are the numbers of the part's wrong lines."""
    items = rubric(key)
    last = {
        e.step: e for e in evidence if e.verdict != "unchecked" and (e.worked_out or e.verdict == "wrong")
    }
    first_slip = {e.step: e for e in reversed(evidence) if e.verdict == "wrong"}
    trivial = min(
        (e.line for e in first_slip.values() if _made_trivial(key.values[e.step], e.written)), default=None
    )
    good = {name for name, e in last.items() if e.verdict in _RIGHT}
    carried = {
        name for name, e in last.items() if e.verdict == "follows" and (trivial is None or e.line < trivial)
    }
    carried -= first_slip.keys()
    said = conclusions(key, prose)

    def concluded(item: Item) -> bool:
        """A verdict counts when what decides it is shown, or when it is stated and rests on something."""
        if key.part.status == "impossible":
            return bool(_IMPOSSIBLE.search(prose)) and bool(good)
        support = item.names.union(*(key.sources[name] for name in item.names))
        decisive = {
            name
            for name in support | key.answers
            if name in key.steps
            and (
                name in item.names
                or key.steps[name].key in ("rank", "pbh-rank")
                or "nonzero" in key.steps[name].look
                or name == key.part.answers.get("sizes")
            )
        }
        stated = [said[name] for name in item.names if name in said]
        shown = good | carried
        if any(name in first_slip and name not in good for name in item.names) or (
            not all(stated) and not slips
        ):
            return False
        return (
            bool(decisive & shown)
            or (bool(stated) and bool(shown))
            or (not item.names and bool(key.answers & shown))
        )

    def shown(item: Item) -> bool:
        return concluded(item) if "verdict" in item.step.look else bool(item.names & (good | carried))

    asked = [item for item in items if item.asked]
    if not any(shown(item) or item.names & last.keys() for item in asked):
        return Fraction(0), True
    # Work that was not shown counts if an answer that rests on it is right: the writer took another route.
    reached = [item for item in asked if shown(item) and not (item.names & last.keys()) - good]
    followed = [item for item in asked if shown(item) and item not in reached]
    before_slips = set().union(*(key.sources[name] for name in first_slip))
    earned, charged = Fraction(0), set()
    for item in items:
        slipped = [first_slip[name].line for name in item.names if name in first_slip and name not in good]
        later = [x for x in (*reached, *followed) if items.index(x) > items.index(item)]
        implied = not item.asked and any(x in reached or not item.names & before_slips for x in later)
        if slipped:
            charged.update(slipped)
        elif shown(item) or implied:
            earned += item.points
    loose = len(set(slips) - charged)
    unit = min(Fraction(1), sum((item.points for item in items), Fraction(0)) / 4)
    return max(earned - loose * unit, Fraction(0)), False
