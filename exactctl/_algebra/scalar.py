"""The one kind of number: a quotient of two SymPy polynomials in atoms, kept in normal form.

Equal normal forms mean equal numbers. The converse can fail where atoms are related in ways
that their rewriting rules do not know, so zero is decided by `zero.is_zero`.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from functools import lru_cache, reduce
from itertools import compress
from typing import Any

from sympy import QQ

from .._base import limits
from .._base.errors import MathError
from . import factoring
from .atoms import (
    PI,
    RADICAL,
    ROOT,
    SYMBOL,
    Atom,
    Frame,
    Polynomial,
    frame_of,
    narrowed,
    ordered_frame,
    union,
)
from .quotients import add_to, one_fraction, rationalized, reduced, scaled, times_or_one

Rational = QQ.dtype
Monomial = dict[Atom, Any]
Lines = Sequence[Sequence["Scalar"]]
_EMPTY = ordered_frame(())
BUDGET = 48  # terms of a constant, past which it is named
_MOST_TERMS_BELOW = 200


class Scalar:
    """Immutable. A rational keeps its value in `q`; any other number has `q` None."""

    __slots__ = ("_den", "_hash", "_num", "frame", "q")

    def __init__(self, q: Any, frame: Frame = _EMPTY, num: Polynomial = None, den: Polynomial = None):
        self.q, self.frame, self._num, self._den = q, frame, num, den
        self._hash: int | None = None

    @property
    def atoms(self) -> tuple[Atom, ...]:
        return self.frame.atoms

    @property
    def symbols(self) -> frozenset[str]:
        return self.frame.symbols

    @property
    def polynomials(self) -> tuple[Polynomial, Polynomial | None]:
        """The numerator and the denominator in its frame, of a scalar with atoms."""
        return self._num, self._den

    @property
    def key(self) -> str:
        """A text that identifies the normal form, and orders scalars the same way in every run."""
        if self.q is not None:
            return str(self.q)
        sides = (sorted(poly.items()) for poly in (self._num, self._den) if poly is not None)
        body = "/".join("+".join(f"{c}^{' '.join(map(str, m))}" for m, c in side) for side in sides)
        return f"<{body}|{list(self.atoms)}>"

    @property
    def size(self) -> int:
        return 1 if self.q is not None else len(self._num) + len(self._den or ())

    @property
    def integer(self) -> int | None:
        return int(self.q.p) if self.q is not None and self.q.q == 1 else None

    @property
    def atom(self) -> Atom | None:
        """The atom that this scalar is, if it is just one."""
        lone = len(self.atoms) == 1 and self._den is None and dict(self._num) == {(1,): 1}
        return self.atoms[0] if lone else None

    @property
    def numerator(self) -> Scalar:
        """With rational coefficients: only a denominator that holds atoms is left out."""
        return self if self._den is None else unreduced(self.frame, self._num, None)

    @property
    def denominator(self) -> Scalar:
        return ONE if self._den is None else unreduced(self.frame, self._den, None)

    def terms(self) -> Iterator[tuple[Any, Monomial]]:
        """The numerator's rational coefficients and monomials, the leading one first."""
        if self.q is not None:
            yield from [(self.q, {})] if self.q else []
            return
        for monomial in sorted(self._num, reverse=True):
            yield self._num[monomial], dict(zip(compress(self.atoms, monomial), filter(None, monomial)))

    def coefficients(self) -> list[Any]:
        """The rationals of the numerator and the denominator, in no order."""
        if self.q is not None:
            return [self.q]
        return [*self._num.values(), *(self._den or {}).values()]

    def exponents(self) -> list[tuple[tuple[Any, ...], Any]]:
        """Like `terms`, for a scalar with atoms: the exponents of all of them, and the coefficient."""
        return sorted(self._num.items(), reverse=True)

    def content(self) -> Any:
        """The rational that leaves coprime whole coefficients, the leading one positive."""
        if self.q is not None:
            return self.q or Rational(1)
        coefficients = self._num.values()
        top = math.gcd(*(int(c.p) for c in coefficients))
        bottom = math.lcm(*(int(c.q) for c in coefficients))
        return Rational(top if self._num[max(self._num)] > 0 else -top, bottom)

    def collect(self, chosen: Callable[[Atom], bool]) -> list[tuple[Monomial, Scalar]]:
        """The numerator's monomials in the chosen atoms, each with its coefficient."""
        mask = [chosen(atom) for atom in self.atoms]
        if not any(mask):
            return [({}, self.numerator)] if self else []
        if all(mask):
            return [(monomial, Scalar(c)) for c, monomial in self.terms()]
        groups: dict[tuple[Any, ...], dict[Any, Any]] = {}
        for monomial, c in self._num.items():
            outer = tuple([e if keep else 0 for e, keep in zip(monomial, mask)])
            groups.setdefault(outer, {})[tuple([0 if keep else e for e, keep in zip(monomial, mask)])] = c
        frame = self.frame
        return [
            ({a: e for a, e in zip(frame.atoms, outer) if e}, unreduced(frame, frame.polynomial(inner), None))
            for outer, inner in sorted(groups.items(), reverse=True)
        ]

    def by_atom(self, atom: Atom) -> Scalar:
        """The derivative of the numerator by one of its atoms; for an exponential, by its logarithm."""
        i, lower = self.frame.position[atom], 0 if atom.is_exponential else 1
        terms = {
            (*m[:i], e - lower, *m[i + 1 :]): c * e.numerator / e.denominator
            for m, c in self._num.items()
            if (e := m[i])
        }
        return unreduced(self.frame, self.frame.polynomial(terms), None)

    def factors(self) -> tuple[Scalar, list[tuple[Scalar, int]]]:
        """A unit and irreducible factors in the atoms; those of the denominator have negative powers."""
        return (self, []) if self.q is not None else _factors(self)

    def in_frame(self, frame: Frame) -> tuple[Polynomial, Polynomial | None]:
        """The numerator and the denominator, in a frame that has all of its atoms."""
        if self.q is not None:
            return frame.polynomial({frame.ring.zero_monom: self.q} if self.q else {}), None
        den = None if self._den is None else frame.lift(self._den, self.frame)
        return frame.lift(self._num, self.frame), den

    def __add__(self, other: Scalar | int) -> Scalar:
        if isinstance(other, int):
            other = rational(other)
        if self.q is not None and other.q is not None:
            return Scalar(self.q + other.q)
        return total((self, other))

    __radd__ = __add__

    def __neg__(self) -> Scalar:
        return Scalar(-self.q) if self.q is not None else Scalar(None, self.frame, -self._num, self._den)

    def __sub__(self, other: Scalar | int) -> Scalar:
        return self + -other

    def __rsub__(self, other: int) -> Scalar:
        return -self + other

    def __mul__(self, other: Scalar | int) -> Scalar:
        if isinstance(other, int):
            other = rational(other)
        if other.q is not None:
            if self.q is not None:
                return Scalar(self.q * other.q)
            if not other.q:
                return ZERO
            if other.q == ONE.q:
                return self
            return Scalar(None, self.frame, scaled(self.frame, self._num, other.q), self._den)
        if self.q is not None:
            return other * self
        frame = _common(self.frame, other.frame)
        if frame.grows and (short := _short_factors(frame, [[self]], [[other]])):
            return short[0][0][0] * short[1][0][0]
        (a, b), (c, d) = self.in_frame(frame), other.in_frame(frame)
        return _normal(frame, factoring.times(frame, a, c), times_or_one(frame, b, d))

    __rmul__ = __mul__

    def __truediv__(self, other: Scalar | int) -> Scalar:
        if isinstance(other, int):
            other = rational(other)
        if other is ONE:
            return self
        if other.q is not None:
            if not other.q:
                raise MathError("division by zero")
            return self * Scalar(1 / other.q)
        frame = _common(self.frame, other.frame)
        if frame.grows and (short := _short_factors(frame, [[self]], [[other]])):
            return short[0][0][0] / short[1][0][0]
        (a, b), (c, d) = self.in_frame(frame), other.in_frame(frame)
        return _normal(frame, times_or_one(frame, a, d), times_or_one(frame, c, b))

    def __pow__(self, n: int) -> Scalar:
        if n < 0:
            return (ONE / self) ** -n
        if n > limits.BITS and (self.size > 1 or abs(self.content()) != 1):
            raise MathError("this power is past the limit of what can be written out")
        if self.q is not None:
            return Scalar(self.q**n)
        if n < 2:
            return self if n else ONE
        half = self ** (n // 2)
        return half * half * self if n % 2 else half * half

    def __bool__(self) -> bool:
        """Whether the normal form is other than 0."""
        return self.q is None or bool(self.q)

    def __eq__(self, other: object) -> bool:
        if self is other:
            return True
        if not isinstance(other, Scalar):
            return isinstance(other, int) and self.q is not None and bool(self.q == other)
        if self.q is not None or other.q is not None:
            return self.q is not None and other.q is not None and bool(self.q == other.q)
        if self.frame.atoms != other.frame.atoms or (self._den is None) != (other._den is None):
            return False
        return dict.__eq__(self._num, other._num) and dict.__eq__(self._den or {}, other._den or {})

    def __hash__(self) -> int:
        if self._hash is None and self.q is not None:
            self._hash = hash((self.q.p, self.q.q))
        elif self._hash is None:  # FLINT hashes a rational slowly, so only their sum and two of them count
            ends = (self._num[max(self._num)], self._num[min(self._num)], sum(self.coefficients(), ZERO.q))
            self._hash = hash((self.frame.key, frozenset(self._num), *[(c.p, c.q) for c in ends]))
        return self._hash

    def __repr__(self) -> str:
        return self.key

    def __reduce__(self) -> tuple[Any, ...]:
        if self.q is not None:
            return _fraction, (int(self.q.p), int(self.q.q))
        return _unpickled, (self.frame, dict(self._num), self._den and dict(self._den))


def _fraction(p: int, q: int) -> Scalar:
    return Scalar(Rational(p, q))


def _unpickled(frame: Frame, num: dict[Any, Any], den: dict[Any, Any] | None) -> Scalar:
    return Scalar(None, frame, frame.polynomial(num), den and frame.polynomial(den))


def rational(p: Any, q: Any = 1) -> Scalar:
    if type(p) is Fraction:
        return Scalar(Rational(p.numerator, p.denominator))
    return Scalar(Rational(p) if q == 1 else Rational(p) / q)


def as_exponent(q: Any) -> int | Fraction:
    return factoring.whole(Fraction(int(q.p), int(q.q)))


@lru_cache(4096, typed=True)
def from_atom(atom: Atom, exponent: int | Fraction = 1) -> Scalar:
    """A power of an abridged atom stays as it is, until it is computed with."""
    frame = ordered_frame((atom,))
    return _expanded(frame, frame.polynomial({(exponent,): Rational(1)}), None)


def from_monomial(monomial: Monomial) -> Scalar:
    frame = ordered_frame(tuple(sorted(monomial, key=lambda atom: atom.order)))
    return _normal(frame, frame.polynomial({tuple(monomial[a] for a in frame.atoms): Rational(1)}), None)


@lru_cache(4096)
def symbol(name: str) -> Scalar:
    return from_atom(Atom(SYMBOL, name=name))


def total(items: Iterable[Scalar]) -> Scalar:
    items = [x for x in items if x]
    if len(items) < 2:
        return items[0] if items else ZERO
    frame = _frame_of(items)
    if not frame.atoms:
        return Scalar(sum(x.q for x in items))
    if any(x._den is not None for x in items):
        if len(items) > 2 and _has_long_common_denominator(items):
            return reduce(Scalar.__add__, items)  # each partial sum is kept within the budget
        return _sum(frame, (x.in_frame(frame) for x in items))
    terms = dict(items[0].in_frame(frame)[0])
    for x in items[1:]:
        add_to(terms, x.in_frame(frame)[0])
    return _within_budget(unreduced(frame, frame.polynomial(terms), None))


def _has_long_common_denominator(items: list[Scalar]) -> bool:
    """As partial fractions have over many poles without a formula: it doubles with each of them."""
    named = {y for x in items if _is_named((y := x.denominator).frame)}
    return math.prod(y.size for y in named) > _MOST_TERMS_BELOW


def _is_named(frame: Frame) -> bool:
    return frame.abridged or any(atom.kind == ROOT and not atom.symbols for atom in frame.atoms)


def product(items: Iterable[Scalar]) -> Scalar:
    factors = iter(items)
    return reduce(Scalar.__mul__, factors, next(factors, ONE))


def inner_products(
    rows: Sequence[Sequence[Scalar]], columns: Sequence[Sequence[Scalar]]
) -> list[list[Scalar]]:
    """Every row times every column. The formula of a named entry of a gain gives way to its name."""
    return [[by_name(x) for x in row] for row in _inner_products(rows, columns)]


def by_name(x: Scalar) -> Scalar:
    for source in x.frame.sources:
        x = source.shorthand.get(x, x)
    return x


def _inner_products(
    rows: Sequence[Sequence[Scalar]], columns: Sequence[Sequence[Scalar]]
) -> list[list[Scalar]]:
    """With one normalization for each."""
    frame = _frame_of([x for lines in (rows, columns) for line in lines for x in line])
    if not frame.atoms:
        return [[Scalar(sum([x.q * y.q for x, y in zip(a, b)], ZERO.q)) for b in columns] for a in rows]
    if frame.grows and (short := _short_factors(frame, rows, columns)):
        return _inner_products(*short)
    if frame.abridged and len(rows) * len(columns) > 1:  # each has few of the names that all have together
        return [[_inner_product(a, b) for b in columns] for a in rows]
    if _are_weights(rows) and _have_no_denominators(columns):
        return _combinations(frame, rows, columns)
    if _are_weights(columns) and _have_no_denominators(rows):
        return [list(row) for row in zip(*_combinations(frame, columns, rows))]
    left, right = (
        [[(x.q, *x.in_frame(frame)) if x else None for x in line] for line in lines]
        for lines in (rows, columns)
    )
    sizes = [max((len(x[1]) for line in side for x in line if x), default=0) for side in (left, right)]
    if not frame.exponential and min(sizes) > 3 and _have_no_denominators([*rows, *columns]):
        polys = ([[x and x[1] for x in line] for line in side] for side in (left, right))
        return [[_normal(frame, x, None) for x in row] for row in factoring.inner_products(frame, *polys)]

    def times(x: Any, y: Any) -> tuple[Polynomial, Polynomial | None]:
        if x[0] is not None:
            return scaled(frame, y[1], x[0]), y[2]
        if y[0] is not None:
            return scaled(frame, x[1], y[0]), x[2]
        return factoring.times(frame, x[1], y[1]), times_or_one(frame, x[2], y[2])

    return [[_sum(frame, (times(x, y) for x, y in zip(a, b) if x and y)) for b in right] for a in left]


def _inner_product(a: Sequence[Scalar], b: Sequence[Scalar]) -> Scalar:
    pairs = [(x, y) for x, y in zip(a, b) if x and y]
    return _inner_products([[x for x, _ in pairs]], [[y for _, y in pairs]])[0][0]


def _are_weights(lines: Lines) -> bool:
    """Whether they are rational, and enough to repay making a matrix of them."""
    return len(lines) > 1 and all(x.q is not None for line in lines for x in line)


def _have_no_denominators(lines: Lines) -> bool:
    return all(x._den is None for line in lines for x in line)


def _combinations(frame: Frame, weights: Lines, columns: Lines) -> list[list[Scalar]]:
    polys = [[x.in_frame(frame)[0] for x in column] for column in columns]
    found = factoring.combinations(frame, [[x.q for x in row] for row in weights], polys)
    return [[_normal(frame, x, None) for x in row] for row in found]


def replace_atoms(x: Scalar, images: dict[Atom, Callable[[Any], Scalar]]) -> Scalar:
    """x with each power of the given atoms replaced by what its function gives for the exponent."""
    if not images or not any(atom in images for atom in x.atoms):
        return x

    def replaced(side: Scalar) -> Scalar:
        pairs = side.collect(images.__contains__)
        powers = [product(images[atom](e) for atom, e in monomial.items()) for monomial, _ in pairs]
        return _inner_products([powers], [[c for _, c in pairs]])[0][0]

    return replaced(x) if x._den is None else replaced(x) / replaced(x.denominator)


def flipped(x: Scalar, atom: Atom) -> Scalar:
    """x with the other sign of a square root."""
    return replace_atoms(x, {atom: lambda e: from_atom(atom, e) * (-1) ** e})


def _common(a: Frame, b: Frame) -> Frame:
    return a if a is b else union(a, b)


def _frame_of(items: Iterable[Scalar]) -> Frame:
    frames = {x.frame for x in items}
    if len(frames) > 3:
        return frame_of(atom for frame in frames for atom in frame.atoms)
    return reduce(_common, frames, _EMPTY)


def _sum(frame: Frame, fractions: Iterable[tuple[Polynomial, Polynomial | None]]) -> Scalar:
    top, bottom = one_fraction(frame, fractions)
    return _normal(frame, top, bottom) if top else ZERO


def _normal(frame: Frame, num: Polynomial, den: Polynomial | None) -> Scalar:
    return _within_budget(_expanded(frame, num, den))


def _within_budget(x: Scalar) -> Scalar:
    if not x.frame.abridged and (x.size <= BUDGET or not x.frame.has_constants):
        return x
    from . import abridging  # it needs balls, which need scalars

    return abridging.within_budget(x)


def _short_factors(frame: Frame, left: Lines, right: Lines) -> tuple[Lines, Lines] | None:
    """The factors of some products, abridged beforehand; None if there is no need."""
    sides = [[x for line in side for x in line if x.q is None] for side in (left, right)]
    if frame.abridged:
        if all(x.frame.abridged or x.size == 1 for side in sides for x in side):
            return None
    elif math.prod(max((x.size for x in side), default=1) for side in sides) <= BUDGET:
        return None
    from .abridging import abridged, would_be_long

    if not frame.abridged and not would_be_long(frame, sides):
        return None
    short = tuple([[abridged(x) for x in line] for line in side] for side in (left, right))
    unchanged = all(
        x is y for old, new in zip((left, right), short) for a, b in zip(old, new) for x, y in zip(a, b)
    )
    return None if unchanged else (short[0], short[1])


def _expanded(frame: Frame, num: Polynomial, den: Polynomial | None) -> Scalar:
    """The normal form of num/den: reduced, cancelled, and with a leading 1 in the denominator."""
    if not num:
        return ZERO
    frame, num, den = reduced(frame, num, den)
    if den is None or not num:
        return unreduced(frame, num, None)
    frame, num, den = rationalized(frame, *factoring.cancel(frame, num, den))
    if frame.exponential:
        shift = tuple(-min(m[i] for m in den) if a.is_exponential else 0 for i, a in enumerate(frame.atoms))
        num, den = num.mul_monom(shift), den.mul_monom(shift)
    leading = max(den)
    scale = 1 / den[leading]
    constant = len(den) == 1 and not any(leading)
    return unreduced(frame, num.mul_ground(scale), None if constant else den.mul_ground(scale))


def unreduced(frame: Frame, num: Polynomial, den: Polynomial | None) -> Scalar:
    """The quotient as it stands, in the frame of just the atoms that it uses."""
    if not num:
        return ZERO
    used = tuple(map(any, zip(*num, *(den or ()))))
    if not any(used):
        return Scalar(next(iter(num.values())))
    if all(used):
        return Scalar(None, frame, num, den)
    small = narrowed(frame, used)
    return Scalar(None, small, small.lift(num, frame), den and small.lift(den, frame))


@lru_cache(8192)
def _factors(x: Scalar) -> tuple[Scalar, list[tuple[Scalar, int]]]:
    unit, found = ONE, []
    for poly, sign in ((x._num, 1), (x._den, -1)):
        if poly is not None:
            content, factors = factoring.factor(x.frame, poly)
            unit *= unreduced(x.frame, content, None) ** sign
            found += [(unreduced(x.frame, f, None), sign * power) for f, power in factors]
    return unit, sorted(found, key=lambda pair: (pair[0].size, [a.order for a in pair[0].atoms], pair[0].key))


ZERO, ONE = rational(0), rational(1)
J_ATOM = Atom(RADICAL, -ONE, index=2)
J = from_atom(J_ATOM)
PI_VALUE = from_atom(Atom(PI))
