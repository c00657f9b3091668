"""A few numbers of which many are short sums, as the exponents of a sampled plant are of its poles."""

from __future__ import annotations

from collections.abc import Iterable
from functools import lru_cache

Sums = dict[int, tuple[int, ...]]  # for each number, how often it takes each generator
Basis = tuple[tuple[int, ...], Sums]

_MOST_GENERATORS = 6
_MOST_SUMMANDS = 6


def generated(numbers: Iterable[int]) -> Basis | None:
    """The generators, the smallest first, and their short sums. None if too many are needed."""
    generators: tuple[int, ...] = ()
    for number in sorted(numbers):
        if number not in _short_sums(generators):
            if len(generators) == _MOST_GENERATORS:
                return None
            generators += (number,)
    return generators, _short_sums(generators)


@lru_cache(64)
def _short_sums(generators: tuple[int, ...]) -> Sums:
    """A number that is a sum in several ways takes the last generator as seldom as it can."""
    if not generators:
        return {0: ()}
    found: Sums = {}
    for times in sorted(range(-_MOST_SUMMANDS, _MOST_SUMMANDS + 1), key=abs):
        for number, counts in _short_sums(generators[:-1]).items():
            if sum(map(abs, counts)) + abs(times) <= _MOST_SUMMANDS:
                found.setdefault(number + times * generators[-1], (*counts, times))
    return found
