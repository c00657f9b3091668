"""The strongest verdict that a Lyapunov function proves, with the evidence for it and against a stronger."""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from .._algebra import atoms
from .._algebra.direct_method import (
    ASYMPTOTIC,
    GLOBAL,
    INCONCLUSIVE,
    STABLE,
    Findings,
    Obstacle,
    Squares,
    System,
    invariant_set,
    is_radially_unbounded,
)
from .._algebra.facts import known, remembered
from .._algebra.functions import derivative, substitute
from .._algebra.obstacles import OBSTACLES, are_allowed, shows
from .._algebra.regions import EPSILON, Region, Solved, are_zero, leading_term
from .._algebra.scalar import ONE, PI_VALUE, ZERO, Scalar, rational, symbol
from .._algebra.signs import is_complex, never_zero
from .._base.errors import MathError
from .solutions import real_solutions
from .squares import decompositions

_RADII = tuple(map(rational, (1, 2, 3, 4, 5, 10, 100, 10_000)))
_VALUES = (ONE, rational(2), ZERO, -ONE, rational(1, 2), rational(10), rational(-10), rational(1, 10))
_MOST_TRIES, _MOST_SAMPLES = 600, 8


@remembered
def findings(system: System, V: Scalar) -> Findings:
    found = _proved(system, V)
    if found.verdict == GLOBAL:
        return found
    obstacle = _obstacle(system, V, found)
    return replace(found, verdict=found.verdict or (INCONCLUSIVE if obstacle else None), obstacle=obstacle)


def _proved(system: System, V: Scalar) -> Findings:
    """The proofs for the whole space are tried first, and serve near the origin too."""
    whole, near = Region(system.states, True), Region(system.states, False)
    if near.at_origin(V):
        return Findings(None)
    drop = -system.change(V)
    is_regular = all(map(whole.is_continuous, (V, *system.f)))
    everywhere = [x for x in decompositions(V, whole) if x.is_definite()] if whole.is_continuous(V) else []
    falling = list(decompositions(drop, whole)) if is_regular else []
    if unbounded := next(filter(is_radially_unbounded, everywhere), None):
        for x in falling:
            if _attracts(system, x, whole):
                return Findings(GLOBAL, unbounded, x)
    plain = (x for x in everywhere if not x.region.stand_ins)
    local = (x for x in decompositions(V, near) if x.is_definite())
    legible = (x for x in itertools.chain(plain, local) if not x.value.denominator.frame.exponential)
    positive = next(itertools.chain(legible, everywhere), None)
    if not positive:
        return Findings(None)
    weakest = None
    for x in itertools.chain(falling, decompositions(drop, near)):
        if _attracts(system, x, near):
            return Findings(ASYMPTOTIC, positive, x)
        weakest = weakest or x
    return Findings(STABLE if weakest else None, positive, weakest)


def _attracts(system: System, falling: Squares, region: Region) -> bool:
    return are_zero(system.states, invariant_set(system, falling.zeros(), region)[-1].branches)


def _obstacle(system: System, V: Scalar, found: Findings) -> Obstacle | None:
    """One that stands for all values of the parameters, or else for some plain ones."""
    kinds = OBSTACLES[found.verdict or INCONCLUSIVE]
    for values in _samples(system, V):
        with suppress(MathError):
            special, W = system.at(values), substitute(V, values)
            change = special.change(W)
            for kind in ("growing",) if found.positive and not found.verdict else kinds:
                for place in _places(kind, special, W if kind == "indefinite" else -change):
                    if shows(kind, place, special, W, change):
                        return Obstacle(kind, place, values)
    return None


def _samples(system: System, V: Scalar) -> Iterator[Solved]:
    yield {}
    names = V.symbols.union(*(x.symbols for x in system.f)) - set(system.states)
    if not names:
        return
    order = sorted(names.union(*(x.symbols for x, _ in known() if x.symbols & names)))
    ones = dict.fromkeys(order, ONE)
    near_ones = (ones | {name: x} for x in _VALUES[1:] for name in order)
    others = (dict(zip(order, row)) for row in itertools.product(_VALUES, repeat=len(order)))
    tried = itertools.islice(itertools.chain([ones], near_ones, others), _MOST_TRIES)
    yield from itertools.islice(filter(are_allowed, tried), _MOST_SAMPLES + 2 * len(order))


def _places(kind: str, system: System, x: Scalar) -> Iterator[Solved]:
    """The candidates for an obstacle. `x` is the function that should not be negative."""
    states, small = system.states, symbol(EPSILON)
    if kind == "offset":
        yield {}
    elif kind == "invariant":
        near = Region(states, False)
        for squares in itertools.islice(decompositions(x, near), 1):
            yield from invariant_set(system, squares.zeros(), near)[-1].branches
        yield from ({other: ZERO for other in states if other != name} for name in states)
    elif kind in ("indefinite", "growing"):
        yield from _directions(states, small, small)
        yield from _valleys(x, states)
        for first, second in ((small, small * 2), (small, small / 2), (small, small**2), (small**2, small)):
            yield from _directions(states, first, second)
    elif kind == "flat":
        yield from _directions(states, small, small)
    else:
        is_periodic = any(a.kind == atoms.EXP and is_complex(a.args[0]) for y in system.f for a in y.atoms)
        for radius in (PI_VALUE, PI_VALUE * 2, *_RADII) if is_periodic else _RADII:
            yield from _directions(states, radius, radius)
            yield from _directions(states, radius, ONE / 2) if kind == "rising" else ()
            yield from _directions(states, ONE / 2, radius) if kind == "rising" else ()
        yield from _equilibria(system) if kind == "rest" else ()


def _equilibria(system: System) -> list[Solved]:
    """Of a polynomial system without parameters, if they are finitely many."""
    if any(atom.name not in system.states for x in system.f for atom in x.atoms):
        return []
    gaps = [x - symbol(name) if system.discrete else x for x, name in zip(system.f, system.states)]
    with suppress(MathError):
        return real_solutions(gaps, system.states)
    return []


def _directions(states: tuple[str, ...], first: Scalar, second: Scalar) -> Iterator[Solved]:
    """Along each axis and in each plane of two, with every choice of signs."""
    origin = dict.fromkeys(states, ZERO)
    yield from (origin | {name: x} for x in (first, -first) for name in states)
    for a, b in itertools.combinations(states, 2):
        yield from (origin | {a: x, b: y} for x in (first, -first) for y in (second, -second))


def _valleys(x: Scalar, states: tuple[str, ...]) -> Iterator[Solved]:
    """Curves on which each state but one makes x least, as far as its square tells."""
    origin, small = dict.fromkeys(states, ZERO), symbol(EPSILON)
    for free in states:
        with suppress(MathError):
            left, curve = x, {name: symbol(name) for name in states}
            for name in (name for name in states if name != free):
                slope = derivative(left, name)
                bend = substitute(derivative(slope, name), origin)
                least = {name: -substitute(slope, {name: ZERO}) / bend if never_zero(bend) else ZERO}
                left, curve = substitute(left, least), {y: substitute(z, least) for y, z in curve.items()}
            for side in (small, -small):
                exact = {name: substitute(y, {free: side}) for name, y in curve.items()}
                leads = {name: leading_term(y, {}) or (0, ZERO) for name, y in exact.items()}
                yield {name: c * small**order for name, (order, c) in leads.items()}
                yield exact
