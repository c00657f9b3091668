"""Certified enclosures of scalars in Arb's ball arithmetic, at sample values of the parameters."""

from __future__ import annotations

import zlib
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, cmp_to_key, lru_cache
from itertools import compress
from typing import Any

import flint
from flint import acb, acb_poly, arb

from .._base.errors import MathError, Undecided
from . import atoms, flow_balls
from .atoms import Atom
from .facts import Facts, known
from .scalar import J, Rational, Scalar

Ball = Any  # flint.acb
BITS = 128
MAX_BITS = 4096
_MOST_FLOW_BITS = 16 * MAX_BITS


@dataclass(frozen=True)
class Point:
    """A rational for every symbol: the one set here, or else an arbitrary one fixed by name and seed."""

    seed: int = 0
    fixed: tuple[tuple[str, Any], ...] = ()

    def __hash__(self) -> int:
        return self._hash

    @cached_property
    def _hash(self) -> int:
        """Hashing a rational is slow, and a point is hashed for every power that is looked up."""
        return hash((self.seed, *[int(value.numerator) for _, value in self.fixed]))

    def draw(self, name: str) -> int:
        return zlib.crc32(f"{self.seed * 2654435761}:{name}:{self.seed}".encode())

    def __getitem__(self, name: str) -> Any:
        for key, value in self.fixed:
            if key == name:
                return value
        draw = self.draw(name)
        value = Rational(307 + draw % 1693, 1009)
        if self.seed > 1 and name != "t":
            value *= (-1 if draw >> 12 & 1 else 1) * Rational(8) ** ((draw >> 13) % 5 - 2)
        return value


ANY_POINT = Point()  # a cache finds this one object without comparing


def enclose(x: Scalar, point: Point | None = None, bits: int = BITS) -> Ball:
    """A ball that holds x. It is infinite where x has no value."""
    with flint.ctx.workprec(bits):
        return _ball(x, point or ANY_POINT, bits)


def sharp(x: Scalar, point: Point | None = None, accuracy: int = 60) -> Ball:
    """A ball of the given relative accuracy in bits, or as tight as the precision limit allows."""
    bits = BITS
    while (ball := enclose(x, point, bits)).rel_accuracy_bits() < accuracy and bits < MAX_BITS:
        bits *= 4
    return ball


def _ball(x: Scalar, point: Point, bits: int) -> Ball:
    if x.q is not None:
        return acb(x.q)
    value, held, powers = acb(0), x.atoms, dict[tuple[int, Any], Ball]()
    for monomial, c in x.exponents():
        term = acb(c)
        for i, e in compress(enumerate(monomial), monomial):
            if (power := powers.get((i, e))) is None:
                power = powers[i, e] = _power(held[i], e, point if held[i].symbols else ANY_POINT, bits)
            term *= power
        value += term
    return value if x.polynomials[1] is None else value / _ball(x.denominator, point, bits)


@lru_cache(16384)
def _power(atom: Atom, e: int | Fraction, point: Point, bits: int) -> Ball:
    """A ball that holds a power of an atom."""
    if atom.kind == atoms.SYMBOL:
        return acb(point[atom.name] ** e)
    if atom.kind == atoms.PI:
        return acb.pi() ** e
    if atom.kind == atoms.DEFINED:
        return _defined_ball(atom, bits) ** e
    if atom.kind == atoms.ISOLATED:
        return _isolated_ball(atom, bits) ** e
    if atom.kind == atoms.ROOT:
        return root_balls(atom.args, point, bits)[atom.index] ** e
    if atom.source:
        return atom.source.ball(atom, bits) ** e
    if atom.kind == atoms.STABLE:
        return _stable_factor(atom.args, point, bits)[atom.index] ** e
    if atom.kind == atoms.FLOW:
        return _flow_balls(atom.name, atom.args, point, bits)[atom.index] ** e
    first, times = _ball(atom.args[0], point, bits), Rational(e.numerator, e.denominator)
    if atom.kind == atoms.EXP:
        return (first * times).exp()
    if atom.kind == atoms.POWER:
        return first ** (_ball(atom.args[1], point, bits) * times)
    if atom.kind == atoms.RADICAL:
        return (first.sqrt() if atom.index == 2 else first.root(atom.index)) ** e
    if atom.name == "delta":
        if first.is_zero():
            return acb(1)
        return acb(arb(0, 1)) if first.contains(0) else acb(0)
    if atom.name == "dirac":  # any value may stand for it, so that it is never taken for zero
        return first.exp() ** e
    if atom.name == "heaviside":
        return unit_step(first)
    return getattr(first, atom.name)() ** e


def midpoint(interval: Any, bits: int | None = None) -> Any:
    """That of a real ball as a rational: exactly, or cut to so many leading bits."""
    digits, shift = map(int, interval.mid().man_exp())
    spare = max(digits.bit_length() - bits, 0) if bits else 0
    return Rational(digits >> spare) * Rational(2) ** (shift + spare)


def unit_step(x: Ball) -> Ball:
    if x.real >= 0:
        return acb(1)
    return acb(0) if x.real < 0 else acb(arb(0, 1))


def _defined_ball(atom: Atom, bits: int) -> Ball:
    """The numbers that it is defined by are enclosed first, in a loop, since their chain may be long."""
    bits = max(bits, atom.bits)
    waiting = [atom]
    while waiting:
        current = waiting[-1]
        assert current.definition is not None
        if bits in current.balls:
            waiting.pop()
        elif missing := [
            a for a in current.definition.atoms if a.kind == atoms.DEFINED and bits not in a.balls
        ]:
            waiting += missing
        else:
            whole = enclose(current.definition, None, bits)
            current.balls[bits] = acb(whole.real if current.index == atoms.REAL_PART else whole.imag)
    return atom.balls[bits]


def flow_at(atom: Atom, time: Any) -> complex:
    """A named function in floats, at a time that may be complex."""
    time = complex(time)
    across, up = (Scalar(Rational(*x.as_integer_ratio())) for x in (time.real, time.imag))
    return complex(_flow_balls(atom.name, (across + J * up, *atom.args[1:]), Point(), 64)[atom.index])


@lru_cache(1024)
def _flow_balls(name: str, args: tuple[Scalar, ...], point: Point, bits: int) -> list[Ball]:
    """A family of named functions. The working precision rises until their balls are tight."""
    working = bits + BITS
    while True:
        with flint.ctx.workprec(working):
            time, *data = (_ball(x, point, working) for x in args)
            found = (flow_balls.riccati if name == atoms.RICCATI else flow_balls.coefficients)(data, time)
            allowed = max(x.abs_lower() for x in found) * arb(2) ** -bits
        if all(x.is_finite() and x.rad() <= allowed for x in found) or working >= _MOST_FLOW_BITS:
            return found
        working *= 2


@lru_cache(1024)
def _isolated_ball(atom: Atom, bits: int) -> Ball:
    from .series import narrowed  # it needs the balls of constants

    assert atom.definition is not None
    return acb(narrowed(atom.definition, atom.args[0].q, atom.args[1].q, bits))


def _isolated(lower: list[Scalar], point: Point, bits: int) -> list[Ball]:
    """The roots of a monic polynomial without repeated ones. Real roots have no imaginary part."""
    if all(c.q is not None for c in lower):
        return [root for root, _ in flint.fmpq_poly([*(c.q for c in lower), 1]).complex_roots()]
    # Sampling can crowd the roots together, or set them hundreds of decades apart.
    for find, working in ((_near_roots, 4 * bits), (_far_roots, 2 * bits + 4 * MAX_BITS)):
        with flint.ctx.workprec(working), suppress(ValueError):
            coefficients = [_ball(c, point, working) for c in lower]
            return _with_real_ones(find(acb_poly([*coefficients, 1]), bits), coefficients)
    raise Undecided("the roots of a polynomial could not be told apart")


def _near_roots(p: Any, bits: int) -> list[Ball]:
    return list(p.roots(tol=arb(2) ** -bits, maxprec=flint.ctx.prec))


def _far_roots(p: Any, bits: int) -> list[Ball]:
    """Arb's search misses a root that is vast or minute. In y = 1 + 1/(x - c) none is."""
    c = acb(Rational(-1009, 307))
    turned = acb_poly(p(acb_poly([c, 1])).coeffs()[::-1])
    roots = [c + 1 / (y - 1) for y in _near_roots(turned(acb_poly([-1, 1])), flint.ctx.prec // 2)]
    if not all(x.rad() < (abs(x) + 1) * arb(2) ** -bits for x in roots):
        raise ValueError
    return roots


def _with_real_ones(roots: list[Ball], coefficients: list[Ball]) -> list[Ball]:
    """With real coefficients, a root is real if no other ball can hold its conjugate."""
    if not all(c.imag.contains(0) for c in coefficients):
        return roots
    alone = [sum(r.conjugate().overlaps(other) for other in roots) == 1 for r in roots]
    return [acb(r.real) if ok and r.imag.contains(0) else r for r, ok in zip(roots, alone)]


@lru_cache(1024)
def root_balls(lower: tuple[Scalar, ...], point: Point, bits: int) -> list[Ball]:
    """Roots in their numbering: real ones ascending, then each complex one before its conjugate."""
    with flint.ctx.workprec(bits):
        roots = _isolated(list(lower), point, bits)
        if len(roots) != len(lower):
            raise MathError("a numbered root needs a polynomial without repeated roots")
        if bits != BITS:
            matches = [[r for r in roots if r.overlaps(c)] for c in root_balls(lower, point, BITS)]
            if any(len(match) != 1 for match in matches):
                raise Undecided("the roots of a polynomial could not be told apart")
            return [match[0] for match in matches]

        def order(a: Ball, b: Ball) -> int:
            keys = [(arb(not r.imag.is_zero()), r.real, abs(r.imag), -r.imag) for r in (a, b)]
            return next((-1 if x < y else 1 for x, y in zip(*keys) if not x.overlaps(y)), 0)

        return sorted(roots, key=cmp_to_key(order))


@lru_cache(256)
def _stable_factor(args: tuple[Scalar, ...], point: Point, bits: int) -> list[Ball]:
    squares = _isolated([args[0] ** 2, *args[1:]], point, bits)
    off_axis = all(y.real < 0 or not y.imag.contains(0) for y in squares)
    if len(squares) != len(args) or not off_axis or not _ball(args[0], point, bits).real > 0:
        raise Undecided("the polynomial has no stable factor")
    return [acb(c.real) for c in acb_poly.from_roots([-(-y).sqrt() for y in squares]).coeffs()]


def sign_of_ball(ball: Ball) -> int | None:
    """The sign of a real value, where the ball shows it."""
    if not ball.imag.contains(0):
        return None
    if ball.real > 0:
        return 1
    if ball.real < 0:
        return -1
    return 0 if ball.is_zero() else None


def sample_points(tries: int = 400) -> Iterator[Point]:
    """Points that meet the known inequalities, the same ones in every run."""
    facts = tuple(fact for fact in known() if fact[1] != {0})
    return (point for seed in range(tries) if (point := _point(facts, seed)))


@lru_cache(8192)
def _point(facts: Facts, seed: int) -> Point | None:
    """Each symbol is drawn between the bounds that linear facts set, given the symbols before it."""
    point, done = Point(seed), set()
    for name in sorted(frozenset().union(*(x.symbols for x, _ in facts)), reverse=bool(seed % 2)):
        done.add(name)
        lower, upper = list[Any](), list[Any]()
        for x, signs in facts:
            if name in x.symbols and x.symbols <= done and not {-1, 1} <= signs:
                a, b, c = (_middle(x, Point(seed, ((name, Rational(v)), *point.fixed))) for v in (1, 2, 3))
                if a is not None and b is not None and a != b and c == 2 * b - a:
                    bounds = lower if (b > a) == (1 in signs) else upper
                    bounds.append(1 - a / (b - a))
        low, high, free = max(lower, default=None), min(upper, default=None), point[name]
        if low is not None and high is not None:
            margin = 101 if seed < 100 else 1  # later points come near the ends too
            free = low + (high - low) * Rational(margin + point.draw(name) % (1002 - 2 * margin), 1009)
        elif low is not None or high is not None:
            free = low + abs(free) if high is None else high - abs(free)
        point = Point(seed, (*point.fixed, (name, free)))
    try:
        balls = ((enclose(x, point), signs) for x, signs in facts)
        met = (sign_of_ball(x) in signs or ({-1, 1} <= signs and not x.contains(0)) for x, signs in balls)
        return point if all(met) else None
    except MathError:
        return None


def _middle(x: Scalar, point: Point) -> Any:
    """The exact value of a polynomial in symbols, else None."""
    if x.denominator != 1 or any(atom.kind != atoms.SYMBOL for atom in x.atoms):
        return None
    value = Rational(0)
    for c, monomial in x.terms():
        for atom, e in monomial.items():
            c *= point[atom.name] ** e
        value += c
    return value
