"""Functions of a state, near the origin or everywhere: their signs, their leading terms and their zeros."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, suppress
from dataclasses import dataclass, replace

from .._base.errors import MathError
from . import atoms
from .facts import NONNEGATIVE, NONZERO, POSITIVE, knowing
from .functions import derivative, substitute
from .poly import Poly
from .scalar import ONE, ZERO, Scalar, symbol
from .signs import is_complex, never_zero, signs
from .stand_ins import StandIn, with_stand_ins
from .zero import is_zero

EPSILON = "?e"  # the parameter of a curve that leaves the origin
MOST_ORDER = 12  # of a Taylor series
Solved = dict[str, Scalar]  # some states, as functions of the others


@dataclass(frozen=True)
class Region:
    """The whole state space, or else some neighbourhood of the origin."""

    states: tuple[str, ...]
    is_global: bool
    stand_ins: tuple[StandIn, ...] = ()

    def moves(self, x: Scalar | atoms.Atom) -> bool:
        return not x.symbols.isdisjoint((*self.states, *(y.name for y in self.stand_ins)))

    def at_origin(self, x: Scalar) -> Scalar:
        return substitute(x, dict.fromkeys(self.states, ZERO) | {y.name: y.at_zero for y in self.stand_ins})

    def bounds(self) -> AbstractContextManager[None]:
        return knowing(fact for y in self.stand_ins if self.is_global for fact in y.facts)

    def forms(self, x: Scalar) -> Iterator[tuple[Region, Scalar]]:
        """The function in each way with letters of known range for its sines, logarithms and so on."""
        for stand_ins, form in with_stand_ins(x, self.states, self.is_global):
            yield replace(self, stand_ins=stand_ins), form

    def is_nonzero(self, x: Scalar) -> bool:
        if not self.is_global:
            with suppress(MathError):
                return never_zero(self.at_origin(x))
            return False
        with self.bounds():
            return bool(x) and all(map(never_zero, (f for f, _ in x.factors()[1])))

    def is_positive(self, x: Scalar) -> bool:
        if is_complex(x) or not self.is_finite(x):
            return False
        with self.bounds():
            return signs(x if self.is_global else self.at_origin(x)) == POSITIVE

    def is_finite(self, x: Scalar) -> bool:
        return all(self.is_nonzero(f) for f, _ in x.denominator.factors()[1] if self.moves(f))

    def is_nonnegative(self, x: Scalar) -> bool:
        with self.bounds():
            return self.is_positive(x) or (self.is_finite(x) and signs(x) <= NONNEGATIVE)

    def is_continuous(self, x: Scalar, *, smooth: bool = False) -> bool:
        """Whether it is real and continuous throughout; with `smooth`, whether it is analytic."""
        if self.moves(x.denominator) and not any(r.is_finite(y) for r, y in self.forms(x)):
            return False
        for atom in (a for a in x.atoms if a.kind != atoms.SYMBOL and self.moves(a)):
            inside = atom.args[0]
            if atom.kind == atoms.RADICAL and not smooth:
                is_tame = self.is_nonnegative(inside)
            elif atom.kind == atoms.RADICAL or atom.name == "log":
                is_tame = self.is_positive(inside)
            else:
                is_tame = atom.kind == atoms.EXP or atom.name == "atan"
            if not is_tame or not self.is_continuous(inside, smooth=smooth):
                return False
        return True


def leading_term(x: Scalar, curve: Mapping[str, Scalar]) -> tuple[int, Scalar] | None:
    """The order and the coefficient of x along a curve, for small positive epsilon. Zero has the order 0."""
    start = {EPSILON: ZERO}
    with suppress(MathError), knowing([(symbol(EPSILON), POSITIVE)]):
        along = substitute(x, curve)
        if not along:
            return 0, ZERO
        if not Region((EPSILON,), False).is_continuous(along, smooth=True):
            return None
        above, below = along.numerator, substitute(along.denominator, start)
        for order in range(MOST_ORDER + 1):
            if not is_zero(value := substitute(above, start)):
                return order, value / below / math.factorial(order)
            above = derivative(above, EPSILON)
    return None


def common_zeros(equations: Sequence[Scalar], region: Region, solved: Solved) -> list[Solved]:
    """Each point of the region where all the equations vanish obeys one of the results."""
    left = [y for x in equations if (y := substitute(x, solved))]
    options = [found for x in left if (found := _alternatives(x, region)) is not None]
    if not options:
        return [solved]
    branches: list[Solved] = []
    for new in min(options, key=lambda found: (len(found), sum(x.size for y in found for x in y.values()))):
        further = {name: substitute(x, new) for name, x in solved.items()} | new
        branches += [x for x in common_zeros(left, region, further) if x not in branches]
    return branches


def are_zero(names: Sequence[str], branches: list[Solved]) -> bool:
    return all(solved.get(name) == ZERO for solved in branches for name in names)


def _alternatives(x: Scalar, region: Region) -> list[Solved] | None:
    """What follows from x = 0, for each factor that can vanish. None if one of them tells nothing."""
    for where, form in itertools.chain([(region, x)], region.forms(x) if region.is_global else ()):
        factors = [f for f, _ in form.numerator.factors()[1] if not where.is_nonzero(f)]
        found = [solved for f in factors if (solved := _consequence(f, where))]
        if len(found) == len(factors):
            return found
    return None


def _consequence(factor: Scalar, region: Region) -> Solved:
    held = [name for name in reversed(region.states) if name in factor.symbols]
    if not region.is_global and not is_zero(region.at_origin(factor)):
        return {}
    if forced := {name: ZERO for name in held if _needs_zero(factor, name, region)}:
        return forced
    if not region.is_global and len(held) == 1:  # the zeros of an analytic function are isolated
        sides = (leading_term(factor, {held[0]: symbol(EPSILON) * side}) for side in (ONE, -ONE))
        if all(lead and never_zero(lead[1]) for lead in sides):
            return {held[0]: ZERO}
    for name in held if not region.stand_ins else ():
        with suppress(MathError):
            line = Poly.of(factor, name)
            if line.degree == 1 and region.is_nonzero(line[1]) and not is_complex(-line[0] / line[1]):
                return {name: -line[0] / line[1]}
    return {}


def _needs_zero(factor: Scalar, name: str, region: Region) -> bool:
    inside = factor.atom.args[0] if factor.atom and factor.atom.kind == atoms.RADICAL else factor
    with region.bounds(), knowing([(symbol(name), NONZERO)]):
        return never_zero(inside)
