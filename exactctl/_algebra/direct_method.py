"""Lyapunov's direct method: what counts as evidence, and what follows from it."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace

from .._base.errors import MathError
from . import atoms
from .facts import NONZERO, knowing
from .functions import derivative, substitute
from .poly import Poly
from .regions import Region, Solved, are_zero, common_zeros
from .scalar import ZERO, Scalar, rational, symbol, total
from .signs import never_zero
from .stand_ins import EXP_SLOPE, LOG, RATIOS

GLOBAL, ASYMPTOTIC = "globally asymptotically stable", "asymptotically stable"
STABLE, INCONCLUSIVE = "stable", "inconclusive"
VERDICTS = (INCONCLUSIVE, STABLE, ASYMPTOTIC, GLOBAL)  # from the weakest


@dataclass(frozen=True)
class System:
    """x' = f(x), or x(k + 1) = f(x(k))."""

    f: tuple[Scalar, ...]
    states: tuple[str, ...]
    discrete: bool

    def advanced(self, g: Scalar) -> Scalar:
        """The rate of a function along the motion, or its next value."""
        if self.discrete:
            return substitute(g, dict(zip(self.states, self.f)))
        return total(derivative(g, name) * rate for name, rate in zip(self.states, self.f))

    def change(self, g: Scalar) -> Scalar:
        return self.advanced(g) - g if self.discrete else self.advanced(g)

    def at(self, values: Solved) -> System:
        return replace(self, f=tuple(substitute(x, values) for x in self.f))


@dataclass(frozen=True)
class Square:
    """weight * root^2, with a weight that is not negative."""

    weight: Scalar
    root: Scalar

    @property
    def value(self) -> Scalar:
        return self.weight * self.root**2


@dataclass(frozen=True)
class Squares:
    """That a function is nowhere negative in a region: it is the sum of these terms.

    With `orders`, the sum is only its leading part, where each state has that order of smallness.
    """

    region: Region
    terms: tuple[Square, ...]
    orders: dict[str, int] = field(default_factory=dict)

    @property
    def value(self) -> Scalar:
        return total(x.value for x in self.terms)

    @property
    def plain_region(self) -> Region:
        return replace(self.region, stand_ins=())

    def roots(self) -> list[Scalar]:
        """Functions of the state that vanish wherever the sum does."""
        meanings = {x.name: x.meaning for x in self.region.stand_ins}
        found = (substitute(x.root, meanings) for x in self.terms if self._is_strict(x))
        return [x for x in found if self.plain_region.is_continuous(x)]

    def _is_strict(self, term: Square) -> bool:
        region = replace(self.region, is_global=True) if self.orders else self.region
        if region.is_positive(term.weight):
            return True
        held = [(f, NONZERO) for f, power in term.root.factors()[1] if power > 0]
        with region.bounds(), knowing(held):
            return never_zero(term.weight)

    def zeros(self) -> list[Scalar]:
        """The same for the function itself."""
        return [symbol(name) for name in self.orders] if self.orders else self.roots()

    def is_definite(self) -> bool:
        return are_zero(self.region.states, common_zeros(self.zeros(), self.plain_region, {}))


@dataclass(frozen=True)
class Stage:
    """Of LaSalle's argument: the rates of `kept`, or their next values, must vanish too, and are `moved`."""

    kept: list[Scalar]
    moved: list[Scalar]
    branches: list[Solved]  # one of which each point of the invariant set obeys

    @property
    def solved(self) -> Solved:
        first, *others = self.branches or [{}]
        return {name: x for name, x in first.items() if all(y.get(name) == x for y in others)}


def invariant_set(system: System, zeros: Sequence[Scalar], region: Region) -> list[Stage]:
    """Ever more that a motion must obey to stay where these functions vanish, until it is at the origin."""
    equations = list(zeros)
    stages = [Stage([], equations, common_zeros(equations, region, {}))]
    while not are_zero(region.states, stages[-1].branches) and len(stages) <= len(region.states) + 1:
        solved = stages[-1].solved
        kept = [symbol(name) - x for name, x in solved.items()]
        kept += [y for y in dict.fromkeys(substitute(x, solved) for x in equations) if y]
        smooth = [x for x in kept if system.discrete or region.is_continuous(x, smooth=True)]
        moved = {x: y for x in smooth if (y := substitute(system.advanced(x), solved))}
        if not moved:
            break
        equations = [*kept, *moved.values()]
        stages.append(Stage(list(moved), list(moved.values()), common_zeros(equations, region, {})))
    return stages


def is_radially_unbounded(V: Squares) -> bool:
    """Where V is bounded so is each term, and the terms bound one state after another."""
    region, bounded = V.region, _under_ratios(V)
    floors = dict.fromkeys(region.states, ZERO)
    floors |= {x.name: rational(RATIOS[x.kind].above if x.kind in RATIOS else 0) for x in region.stand_ins}
    for term in V.terms:
        bounded.append(term.value)
        with suppress(MathError):
            least = substitute(term.weight, floors)
            if region.is_positive(least) and region.is_nonnegative(term.weight - least / 100):
                bounded.append(term.root)
    left = set(region.states)
    while found := {
        name for x in bounded for name in left if x.symbols & left == {name} and _grows(x, name, region)
    }:
        left -= found
    return not left


def _under_ratios(V: Squares) -> list[Scalar]:
    """The roots of terms that add up to c λ a^n, where c > 0 and λ is a ratio with the angle a.

    Every λ a^2 grows with |a|, and λ a does so for a > 0 if it is log(1 + a) or e^a - 1.
    """
    region, found = V.region, []
    for letter in (x for x in region.stand_ins if x.kind in RATIOS):
        ratio = symbol(letter.name)
        terms = [x for x in V.terms if not region.moves(x.weight / ratio) and region.is_positive(x.weight)]
        is_plain = all(x.root.symbols.isdisjoint(y.name for y in region.stand_ins) for x in terms)
        orders = (1, 2) if letter.kind in (LOG, EXP_SLOPE) else (2,)
        sizes = (total(x.value for x in terms) / (ratio * letter.angle**n) for n in orders)
        if is_plain and any(not region.moves(c) and region.is_positive(c) for c in sizes):
            found += [x.root for x in terms]
    return found


def _grows(x: Scalar, name: str, region: Region) -> bool:
    """Whether x is unbounded as this state is, while the others stay bounded."""
    if any(a.kind != atoms.SYMBOL and region.moves(a) for a in x.atoms):
        return False
    if any(y.name in x.symbols for y in region.stand_ins if y.kind in RATIOS):
        return False
    above, below = Poly.of(x.numerator, name), Poly.of(x.denominator, name)
    top = above[above.degree]
    return above.degree > below.degree and not region.moves(top) and never_zero(top)


@dataclass(frozen=True)
class Obstacle:
    """Why the next stronger verdict does not follow, at these `values` of the parameters or at all.

    The kind says what the `place` is:

    offset      the origin, where V is not 0             low     a point where V <= 0
    indefinite  a curve along which V <= 0 near 0        rising  a point where V grows
    growing     a curve along which V grows near 0       rest    another equilibrium
    invariant   a surface through 0 that keeps V fixed   flat    a ray along which V is bounded
    """

    kind: str
    place: Solved
    values: Solved


@dataclass(frozen=True)
class Findings:
    """`positive` is about V and `falling` about minus its change. The verdict is None if it is undecided."""

    verdict: str | None
    positive: Squares | None = None
    falling: Squares | None = None
    obstacle: Obstacle | None = None
