"""Whether a scalar is zero: by its normal form, by a ball that excludes zero, or not at all."""

from __future__ import annotations

import itertools
import math
from collections.abc import Container, Iterable
from dataclasses import dataclass
from typing import Any

from flint import arb

from .._base.errors import MathError, Undecided
from . import atoms
from .atoms import Atom
from .balls import BITS, MAX_BITS, Point, enclose, sample_points, sign_of_ball
from .enclosing import cached
from .roots_of_unity import cancels_on_the_circle
from .scalar import (
    ONE,
    ZERO,
    Rational,
    Scalar,
    from_monomial,
    product,
    rational,
    replace_atoms,
    total,
)

_MAX_SEPARATION_BITS = 300_000


def is_zero(x: Scalar) -> bool:
    """Whether x is zero for all values of its symbols. Raises Undecided rather than guess."""
    if x.q is not None:
        return not x.q
    x = x.numerator
    if all(atom.kind == atoms.SYMBOL for atom in x.atoms):
        return False
    x = with_power_sums(x)
    if x.q is not None:
        return not x.q
    if any(source.states(x) for source in x.frame.sources):
        return True
    if _excludes_zero(x, BITS):
        return False
    if any(source.implies(x) for source in x.frame.sources) or _is_defining_equation(x):
        return True
    if _excludes_zero(x, 4 * BITS):
        return False
    if cancels_on_the_circle(x) or all(map(_vanishes, _coefficients(x))):
        return True
    if _excludes_zero(x, MAX_BITS):
        return False
    if _is_enclosed_as_zero(x):
        return True
    raise Undecided("could not decide whether an expression is zero")


def _is_enclosed_as_zero(x: Scalar) -> bool:
    """Roots of roots and Riccati solutions may be past a proof. Their sum is then named, like a long one."""
    from .abridging import abridged  # it needs signs, which need this test

    if not any(a.source or (a.degree and a.depth > 1 and not a.symbols) for a in x.atoms):
        return False
    return not abridged(x) or not any(abridged(mode.coefficient) for mode in _distinct_modes(x))


def _is_defining_equation(x: Scalar) -> bool:
    """Whether x is a multiple of f(r), for a number r that is defined as a root of f."""
    from .isolation import residuals  # it needs functions, which need this test

    try:
        return any((x / residual).denominator == 1 for residual in residuals(x))
    except MathError:  # a long residual gives way to a name, which is enclosed as 0
        return False


def constant_sign(x: Scalar) -> int:
    """The sign of a real number without symbols."""
    if x.q is not None:
        if not x.q:
            return 0
        return 1 if x.q > 0 else -1
    for bits in (BITS, MAX_BITS, 16 * MAX_BITS):
        ball = enclose(x, None, bits)
        if not ball.imag.contains(0):
            raise MathError("a complex number has no sign")
        if (sign := sign_of_ball(ball)) is not None:
            return sign
        if bits == BITS and is_zero(x):
            return 0
    raise Undecided("could not decide the sign of a number")


def _excludes_zero(x: Scalar, bits: int) -> bool:
    counts = sorted({name for atom in x.atoms if atom.kind == atoms.POWER for name in atom.args[1].symbols})
    for i, point in enumerate(itertools.islice(sample_points(), 4) if x.symbols else [Point()]):
        point = Point(point.seed, (*((name, Rational(3 + i)) for name in counts), *point.fixed))
        try:
            if not enclose(x, after_steps(point, x.atoms) if i % 2 else point, bits).contains(0):
                return True
        except Undecided:
            continue
    return False


def after_steps(point: Point, held: Iterable[Atom]) -> Point:
    """The point at a time when all the unit steps among these atoms have started."""
    waits = [-enclose(atom.args[0], point).real for atom in held if atom.name == "heaviside" and atom.args]
    if not waits:
        return point
    wait = max(0, *(math.ceil(float(x)) for x in waits))
    return Point(point.seed, (("t", point["t"] + wait), *point.fixed))


def with_power_sums(x: Scalar) -> Scalar:
    """x with each sum of like powers over all roots of a polynomial replaced by its value."""
    for last in [a for a in x.atoms if a.kind == atoms.ROOT and a.index == a.degree - 1]:
        family = [last.sibling(i) for i in range(last.degree)]
        if not all(atom in x.frame.position for atom in family):
            continue
        by_monomial = {tuple(m.items()): c for m, c in x.collect(family.__contains__)}
        alike = {
            k: c
            for k in range(1, last.degree)
            if (c := by_monomial.get(((last, k),))) and all(by_monomial.get(((a, k),)) == c for a in family)
        }
        if alike:
            sums = [c * _power_sums(last.args)[k - 1] for k, c in alike.items()]
            rest = (c * from_monomial(dict(m)) for m, c in by_monomial.items() if not _is_among(m, alike))
            x = total([*sums, *rest]) / x.denominator
    return x


def _is_among(monomial: tuple[tuple[Atom, Any], ...], powers: Container[int]) -> bool:
    return len(monomial) == 1 and monomial[0][1] in powers


@cached(256)
def _power_sums(lower: tuple[Scalar, ...]) -> list[Scalar]:
    """Newton's identities, for the powers 1 to n - 1."""
    n = len(lower)
    sums: list[Scalar] = []
    for k in range(1, n):
        sums.append(-total([lower[n - k] * k, *(lower[n - i] * sums[k - i - 1] for i in range(1, k))]))
    return sums


@dataclass
class Mode:
    """coefficient * exp(rate) * the product of base ** variable."""

    rate: Scalar
    bases: dict[Scalar, Scalar]
    coefficient: Scalar


def modes(x: Scalar) -> list[Mode]:
    """The numerator of x as a sum over distinct exponentials."""
    found: dict[object, Mode] = {}
    for monomial, c in x.collect(lambda atom: atom.is_exponential):
        rate, bases = _exponential(tuple(monomial.items()))
        mode = found.setdefault((rate, frozenset(bases)), Mode(rate, dict(bases), ZERO))
        mode.coefficient += c
    return [mode for mode in found.values() if mode.coefficient]


@cached(4096)
def _exponential(powers: tuple[tuple[Atom, Any], ...]) -> tuple[Scalar, tuple[tuple[Scalar, Scalar], ...]]:
    """A product of exponentials as one exponent of e, and a base for each variable that counts steps."""
    rate = total(a.args[0] * rational(e) for a, e in powers if a.kind == atoms.EXP)
    bases: dict[Scalar, Scalar] = {}
    for atom, e in powers:
        if atom.kind == atoms.POWER:
            bases[atom.args[1]] = bases.get(atom.args[1], ONE) * atom.args[0] ** int(e)
    return rate, tuple((variable, base) for variable, base in bases.items() if base != 1)


def _coefficients(x: Scalar) -> list[Scalar]:
    """Algebraic numbers whose vanishing makes x zero."""
    sides = (with_power_sums(mode.coefficient) for mode in _distinct_modes(x))
    return [c for side in sides for _, c in side.collect(lambda atom: not _is_algebraic(atom))]


def _distinct_modes(x: Scalar) -> list[Mode]:
    """Its modes, with those joined whose exponentials are equal though written differently."""
    merged: list[Mode] = []
    for mode in modes(x):
        if twin := next((other for other in merged if _same_exponential(mode, other)), None):
            twin.coefficient += mode.coefficient
        else:
            merged.append(mode)
    return merged


def _same_exponential(a: Mode, b: Mode) -> bool:
    gaps = [a.bases.get(v, ONE) - b.bases.get(v, ONE) for v in a.bases | b.bases]
    try:
        return all(map(is_zero, [a.rate - b.rate, *gaps]))
    except Undecided:
        return False


def _is_algebraic(atom: Atom) -> bool:
    return bool(atom.degree) and all(
        x.denominator == 1 and all(map(_is_algebraic, x.atoms)) for x in atom.args
    )


def _vanishes(x: Scalar) -> bool:
    """Liouville's bound: an algebraic number of this degree and height is zero if it is this small."""
    if x.q is not None or not enclose(x).contains(0):
        return not x
    x = _without_last_roots(x)
    degree = 1
    families: dict[object, int] = {}
    for atom in x.frame.closed.atoms:
        earlier = families[atom.args] = families.get(atom.args, -1) + 1 if atom.kind == atoms.ROOT else 0
        degree *= atom.degree - earlier
    bits = math.ceil(degree * sum(_height(x))) + 1
    return bits <= _MAX_SEPARATION_BITS and bool(abs(enclose(x, None, 2 * bits + BITS)) < arb(2) ** -bits)


def _without_last_roots(x: Scalar) -> Scalar:
    """Use the sum of all roots of a polynomial where one of them occurs only to the first power."""
    for last in [a for a in x.atoms if a.kind == atoms.ROOT and a.index == a.degree - 1]:
        if all(m.get(last, 0) <= 1 for _, m in x.terms()):
            rest = -last.args[-1] - total(from_monomial({last.sibling(i): 1}) for i in range(last.index))
            shorter = replace_atoms(x, {last: rest.__pow__})
            x = shorter if shorter.size < x.size else x
    return x


def _height(x: Scalar) -> tuple[float, float]:
    """Upper bounds, in bits, on a whole multiplier that makes x integral and on all its conjugates."""
    terms = list(x.terms())
    heights = {atom: _atom_height(atom) for atom in x.atoms}
    scale = math.lcm(*(int(c.q) for c, _ in terms)).bit_length() + sum(
        heights[atom][0] * max(m.get(atom, 0) for _, m in terms) for atom in x.atoms
    )
    sizes = [int(c.p).bit_length() + sum(heights[a][1] * e for a, e in m.items()) for c, m in terms]
    return scale, max(sizes, default=0) + len(terms).bit_length()


def _atom_height(atom: Atom) -> tuple[float, float]:
    lower = [product(atom.args[:1] * 2), *atom.args[1:]] if atom.kind == atoms.STABLE else atom.args
    scales, sizes = zip(*map(_height, lower))
    if atom.kind == atoms.RADICAL:
        return scales[0], sizes[0] / atom.degree + 1
    count = len(lower) if atom.kind == atoms.STABLE else 1
    return count * sum(scales), count * (max(sizes) + 2)
