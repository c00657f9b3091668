"""Solving polynomial equations as by hand: one unknown at a time, with square roots at most."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from .._algebra.functions import substitute
from .._algebra.poly import Poly
from .._algebra.scalar import Scalar
from .._algebra.signs import is_complex, never_zero, solved_for
from .._algebra.spectrum import irreducible_factors, spectrum
from .._algebra.zero import is_zero
from .._base.errors import MathError

_MAX_TERMS = 14  # beyond this an equation is no longer one for hand work
MAX_ELIMINATIONS = 2


class Move(NamedTuple):
    """An equation, reduced by the moves before, gives an unknown: as one of `roots`, or by a `formula`."""

    equation: int
    name: str
    reduced: Scalar
    roots: tuple[Scalar, ...] = ()
    formula: Scalar | None = None


class Path(NamedTuple):
    moves: tuple[Move, ...]
    values: dict[str, Scalar]


def solve_in_turn(
    equations: list[Scalar], names: list[str], eliminations: int = MAX_ELIMINATIONS
) -> Iterator[Path]:
    """The real solutions that so many eliminations reach. It gives up silently where hand work would."""
    open_ones = [(i, x) for i, x in enumerate(equations) if not is_zero(x)]
    if not names or any(x.symbols.isdisjoint(names) for _, x in open_ones):
        yield from [] if open_ones else [Path((), {})]
        return
    move = next_move(open_ones, names)
    if move is None:
        return
    if move.formula is not None:
        eliminations -= 1
    if eliminations < 0:
        return
    for value in move.roots if move.formula is None else [move.formula]:
        rest = [name for name in names if name != move.name]
        try:
            reduced = [substitute(x, {move.name: value}) for x in equations]
            for path in solve_in_turn(reduced, rest, eliminations):
                yield Path((move, *path.moves), path.values | {move.name: substitute(value, path.values)})
        except MathError:
            continue


def next_move(equations: list[tuple[int, Scalar]], names: list[str]) -> Move | None:
    """The shortest equation in one unknown; failing that, one that is linear in some unknown."""
    simple = sorted((pair for pair in equations if pair[1].size <= _MAX_TERMS), key=lambda pair: pair[1].size)
    for i, x in simple:
        if len(unknowns := x.symbols.intersection(names)) == 1:
            (name,) = unknowns
            p = Poly.of(x, name)
            if all(f.degree <= 2 for f, _ in irreducible_factors(p)):
                return Move(
                    i, name, x, tuple(root.value for root in spectrum(p) if not is_complex(root.value))
                )
    for i, x in simple:
        for atom, value, slope in solved_for(x.numerator):
            if atom.name in names and slope.symbols.isdisjoint(names) and never_zero(slope):
                return Move(i, atom.name, x, formula=value)
    return None
