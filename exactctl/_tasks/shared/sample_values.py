"""Round values for the letters of a sketch, whose shape is the same for all that are assumed."""

from __future__ import annotations

import itertools
from collections.abc import Iterator

from ..._algebra.parametric import substituted
from ..._algebra.scalar import Scalar, rational
from ..._algebra.truth import TRUE, all_of
from ..._base.errors import MathError
from ..._base.terms import Term, call, literal, sym
from ..._kernel.notation import both, eq, listed
from ..._kernel.posed import variables
from ..._kernel.values import symbols_in
from ..derivation import Derivation

_ROUND = [
    rational(*x) for x in ((1, 1), (10, 1), (2, 1), (5, 1), (1, 2), (1, 10), (20, 1), (100, 1), (1, 100))
]
_MOST_TRIES = 5000  # all for three letters


def _points(letters: list[str]) -> Iterator[dict[str, Scalar]]:
    """The plainest first, with a different value for each letter."""
    values = [*_ROUND, *(-x for x in _ROUND)]
    places = itertools.islice(itertools.permutations(range(len(values)), len(letters)), _MOST_TRIES)
    return ({x: values[i] for x, i in zip(letters, choice)} for choice in sorted(places, key=sum))


def with_sample_values(d: Derivation, drawn: dict[str, Term]) -> dict[str, Term]:
    """What a figure draws, at values that its caption states as `chosen`. As it is, if none are found."""
    held = frozenset[str]().union(*(symbols_in(d[x]) for x in drawn.values()))
    letters = sorted(held - variables(d.question))
    if not letters:
        return drawn
    assumed = all_of([d.question.assume, d.question.inherited])
    for point in _points(letters):
        at = listed(*map(sym, point)), listed(*map(literal, point.values()))
        try:
            if substituted(assumed, point) != TRUE:
                continue
            found = {name: literal(d[call("evaluated", x, *at)]) if d[x] else x for name, x in drawn.items()}
        except MathError:
            continue
        return found | {"chosen": both(*(eq(sym(x), literal(value)) for x, value in point.items()))}
    return drawn
