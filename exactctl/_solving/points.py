"""Sharing a part's points among its steps."""

from __future__ import annotations

import math
from fractions import Fraction
from functools import lru_cache

from .._base.errors import bad_input, no_such
from .._kernel.record import Part, Step
from .._syntax.document import Node
from .._syntax.subparts import read_points

Shares = tuple[Fraction, ...]


@lru_cache(256)  # the versions of an exam share out the same points
def apportioned(total: Fraction, weights: tuple[int, ...]) -> Shares:
    """Shares that add up to the total, in the largest tidy unit that leaves none of them empty."""
    if not weights:
        return ()
    units = [Fraction(1), Fraction(1, 2), Fraction(1, 4), Fraction(1, 10), Fraction(1, 20), Fraction(1, 100)]
    fitting = (
        u for u in units if (total / u).denominator == 1 and total / u >= min(sum(weights), 2 * len(weights))
    )
    unit = next(fitting, total / sum(weights)) if total else Fraction(1)
    exact = [total / unit * weight / sum(weights) for weight in weights]
    counts = [math.floor(share) for share in exact]
    neediest = sorted(range(len(counts)), key=lambda i: (counts[i] > 0, counts[i] - exact[i], -i))
    for i in neediest[: int(total / unit) - sum(counts)]:
        counts[i] += 1
    return tuple(count * unit for count in counts)


@lru_cache(256)
def in_half_points(total: Fraction, weights: tuple[int, ...], precedence: tuple[int, ...]) -> Shares:
    """Shares of half a point or more. They are whole if that is as fair, and ties go by `precedence`."""
    if (2 * total).denominator != 1 or 2 * total < len(weights) or not weights:
        return apportioned(total, weights)
    exact = [total * weight / sum(weights) for weight in weights]

    def dealt(unit: Fraction) -> Shares:
        shares = [max(math.floor(x / unit) - 1, 1) * unit for x in exact]
        while sum(shares) > total:
            shares[shares.index(max(shares))] -= unit
        while sum(shares) < total:
            shares[max(range(len(shares)), key=lambda i: (exact[i] - shares[i], precedence[i]))] += unit
        return tuple(shares)

    if total.denominator == 1 and 2 * total >= 3 * len(weights):
        whole = dealt(Fraction(1))
        if len(set(zip(weights, whole))) == len(set(weights)):
            return whole
    return dealt(Fraction(1, 2))


def points_of(part: Part) -> Fraction | None:
    """Without `points`, a part is worth what its steps are, and the author's own choice one point."""
    if part.points is None and part.choice and not part.question:
        return Fraction(1)
    if part.points is not None or not part.question:
        return part.points
    return sum(part.rubric, Fraction(0)) or Fraction(sum(step.marks for step in part.steps))


def step_label(step: Step) -> str:
    """What a `rubric` calls the step: the name of its value, or else of its sentence."""
    if step.symbol and not step.name.startswith("step_"):
        return step.name
    return step.key or step.name.partition("_")[0]


def own_rubric(node: Node, part: Part) -> list[Fraction]:
    """The author's points: a list with one for each step, or a map by label, with the rest shared out."""
    steps = [step for step in part.steps if step.marks]
    labels = [step_label(step) for step in steps]
    if node.pairs is None:
        shares = [read_points(item) for item in node.as_list()]
        if len(shares) != len(steps):
            raise bad_input(node.place, f"the rubric needs {len(steps)} figures, for: {', '.join(labels)}")
    else:
        fixed: dict[int, Fraction] = {}
        for name, points in node.pairs.items():
            spots = [i for i, x in enumerate(labels) if x.replace("_", "") == name.replace("_", "")]
            if not spots:
                raise bad_input(
                    points.key_place,
                    f"the rubric has {no_such('step', name, ())}; its steps are {', '.join(labels)}",
                )
            fixed |= zip(spots, apportioned(read_points(points), (1,) * len(spots)))
        rest = [i for i in range(len(steps)) if i not in fixed]
        weights = tuple(steps[i].marks for i in rest)
        left = Fraction(sum(weights)) if part.points is None else part.points - sum(fixed.values())
        fixed |= zip(rest, apportioned(max(left, Fraction(0)), weights))
        shares = [fixed[i] for i in range(len(steps))]
    if part.points is not None and sum(shares) != part.points:
        raise bad_input(
            node.place,
            f"the rubric adds up to {float(sum(shares)):g}, but the part has {float(part.points):g} points",
        )
    return shares
