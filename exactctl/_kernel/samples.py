"""The values of the parameters, and of time, at which a part is tried."""

from __future__ import annotations

import itertools
from collections.abc import Iterable
from contextlib import suppress
from typing import NamedTuple

from .._algebra import atoms
from .._algebra.balls import Point, enclose, sample_points
from .._algebra.points import across, is_true_at, moved
from .._algebra.scalar import Rational
from .._algebra.truth import Truth, assuming, boundaries
from .._base.errors import MathError
from .posed import variables
from .record import Question
from .values import Value, scalars_in, symbols_in

_MOST_SPECIAL = 24
_FAR_SEEDS = 12  # that are tried for a point with negative, large or small parameters
_COUNTS = (4, 7, 20)  # for a symbol that stands for a number of steps


class Samples(NamedTuple):
    """All meet the conditions of the part."""

    parameters: frozenset[str]
    ordinary: list[Point]  # where no polynomial in the parameters is likely to vanish
    special: list[Point]  # on and beside the boundaries of conditions, and at 0, 1 and -1

    def every(self) -> list[Point]:
        return [*self.ordinary, *self.special]


def samples(
    question: Question, conditions: Truth, answers: Iterable[Value], tested: Iterable[Value]
) -> Samples:
    """`tested` holds the conditions and cases whose boundaries are to be crossed."""
    values = [*question.givens.values(), *answers]
    counts = _counts(question, values)
    parameters = question.symbols - variables(question)
    needs = (question.assume, question.inherited, conditions)

    def is_valid(point: Point) -> bool:
        try:
            return all(is_true_at(x, point) for x in needs) and _has_real_data(question, point)
        except MathError:
            return False

    def counted(point: Point) -> Point | None:
        options = (_with_counts(point, counts, count, question.discrete) for count in _COUNTS)
        return next(filter(is_valid, options), None)

    with assuming(conditions):
        drawn = filter(None, map(counted, sample_points()))
        ordinary = list(itertools.islice(drawn, 1))
        if parameters:
            others = list(itertools.islice(drawn, _FAR_SEEDS))
            negative = [x for x in others if any(x[name] < 0 for name in parameters)]
            ordinary += list(dict.fromkeys([*negative[:1], *others[1:3]]))[:2]
    crossed = list(dict.fromkeys(x for value in tested for x in boundaries(value)))
    lines = [across(x, name, crossed) for x in ordinary[:1] for name in sorted(parameters - counts)]
    in_turn = filter(None, itertools.chain.from_iterable(itertools.zip_longest(*lines)))
    special = list(itertools.islice(filter(is_valid, in_turn), _MOST_SPECIAL))
    return Samples(parameters, ordinary, special)


def anywhere(question: Question) -> list[Point]:
    """Ordinary points of all signs and sizes that meet what is assumed, whatever the part's conditions."""
    if not question.symbols - variables(question):
        return []
    counts = _counts(question, list(question.givens.values()))
    drawn = [*itertools.islice(sample_points(), _FAR_SEEDS), *map(Point, range(_FAR_SEEDS))]
    found = []
    for point in dict.fromkeys(_with_counts(x, counts, _COUNTS[-1], question.discrete) for x in drawn):
        with suppress(MathError):
            is_assumed = is_true_at(question.assume, point) and is_true_at(question.inherited, point)
            if is_assumed and _has_real_data(question, point):
                found.append(point)
    return found


def _counts(question: Question, values: list[Value]) -> frozenset[str]:
    """The symbols that can only be whole numbers."""
    frames = {x.frame for value in values if symbols_in(value) for x in scalars_in(value)}
    found = {name for f in frames for a in f.atoms if a.kind == atoms.POWER for name in a.args[1].symbols}
    if question.discrete and not question.lines:
        found |= symbols_in(question.givens.get("horizon")) | (variables(question) & {"k", "tau"})
    return frozenset(found)


def _with_counts(point: Point, counts: frozenset[str], count: int, discrete: bool) -> Point:
    for name in sorted(counts):
        point = moved(point, name, Rational(1 if name == "tau" and discrete else count))
    return point


def _has_real_data(question: Question, point: Point) -> bool:
    """A root or a logarithm of a parameter may not be real. Equations of motion have their own domain."""
    exempt = ("ode", "outputs", "poles", "zeros", "point")
    for name, value in question.givens.items():
        if name not in exempt and symbols_in(value) and not question.lines:
            for x in scalars_in(value):
                if x.symbols and any(a.kind != atoms.SYMBOL for a in x.atoms):
                    ball = enclose(x, point)
                    if not ball.is_finite() or not ball.imag.contains(0):
                        return False
    return True
