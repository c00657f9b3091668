"""Polynomials in one variable whose coefficients are scalars."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterable
from typing import Any

import flint

from .._base.errors import MathError
from . import atoms
from .balls import BITS, Point, enclose, sample_points
from .facts import remembered
from .linear import rationalized
from .matrix import Matrix, eye, zeros
from .scalar import ONE, ZERO, Scalar, from_atom, inner_products, symbol, unreduced
from .zero import is_zero

_BITS = 4 * BITS


class Poly:
    """Coefficients from the lowest power up; the last is not zero."""

    def __init__(self, coefficients: Iterable[Scalar]) -> None:
        items = list(coefficients)
        while items and is_zero(items[-1]):
            items.pop()
        self.coefficients = tuple(items)
        self.degree = len(items) - 1
        self.is_rational = all(c.q is not None for c in items)

    def _in_flint(self) -> Any:
        """A polynomial with rational coefficients is worked on whole."""
        return flint.fmpq_poly([c.q for c in self.coefficients])

    @staticmethod
    @remembered
    def of(x: Scalar, name: str) -> Poly:
        den = x.denominator
        may_hide_a_factor = name in den.symbols and any(a.degree or a.kind == atoms.EXP for a in x.atoms)
        if may_hide_a_factor:
            whole, rest = divmod(Poly.of(x.numerator, name), Poly.of(den, name))
            if not rest.coefficients:
                return whole
        if name in den.symbols or any(name in a.symbols for a in x.atoms if a.kind != atoms.SYMBOL):
            raise MathError(f"this is not a polynomial in {name}")
        found = {sum(m.values()): c for m, c in x.collect(lambda atom: name in atom.symbols)}
        return Poly(found.get(i, ZERO) / den for i in range(max(found, default=-1) + 1))

    @staticmethod
    def from_roots(roots: Iterable[Scalar]) -> Poly:
        result = Poly([ONE])
        for root in roots:
            result *= Poly([-root, ONE])
        return result

    def __getitem__(self, power: int) -> Scalar:
        return self.coefficients[power] if 0 <= power <= self.degree else ZERO

    def __call__(self, x: Scalar) -> Scalar:
        if self.is_rational and x.q is not None:
            return Scalar(self._in_flint()(x.q))
        powers = itertools.accumulate([x] * self.degree, Scalar.__mul__, initial=ONE)
        return inner_products([self.coefficients], [list(powers)])[0][0]

    def at_matrix(self, A: Matrix) -> Matrix:
        n = A.square()
        result = zeros(n, n)
        for c in reversed(self.coefficients):
            result = A @ result + eye(n) * c
        return result

    def companion(self) -> Matrix:
        """Of a monic polynomial, with its coefficients in the bottom row."""
        n = self.degree
        shifts = [[ONE if j == i + 1 else ZERO for j in range(n)] for i in range(n - 1)]
        return Matrix([*shifts, [-c for c in self.coefficients[:-1]]] if n else [])

    def expression(self, name: str) -> Scalar:
        frame = symbol(name).frame
        if self.is_rational:
            terms = {(i,): c.q for i, c in enumerate(self.coefficients) if c.q}
            return unreduced(frame, frame.polynomial(terms), None)
        powers = [from_atom(frame.atoms[0], i) for i in range(self.degree + 1)]
        return inner_products([self.coefficients], [powers])[0][0]

    @property
    def symbols(self) -> frozenset[str]:
        return frozenset().union(*(c.symbols for c in self.coefficients))

    def scaled(self, factor: Scalar) -> Poly:
        return Poly(c * factor for c in self.coefficients)

    def monic(self) -> Poly:
        return self.scaled(rationalized(ONE / self[self.degree])) if self.coefficients else self

    def derivative(self) -> Poly:
        return Poly(c * i for i, c in enumerate(self.coefficients) if i)

    def mirrored(self) -> Poly:
        """p(-s)."""
        return Poly(-c if i % 2 else c for i, c in enumerate(self.coefficients))

    def __add__(self, other: Poly) -> Poly:
        return Poly(self[i] + other[i] for i in range(max(self.degree, other.degree) + 1))

    def __mul__(self, other: Poly) -> Poly:
        if self.is_rational and other.is_rational:
            return _from_flint(self._in_flint() * other._in_flint())
        shifts = [
            [other[k - i] for i in range(self.degree + 1)] for k in range(self.degree + other.degree + 1)
        ]
        return Poly(inner_products([self.coefficients], shifts)[0])

    def __pow__(self, n: int) -> Poly:
        return self * self ** (n - 1) if n else Poly([ONE])

    def __divmod__(self, other: Poly) -> tuple[Poly, Poly]:
        scale = rationalized(ONE / other[other.degree])
        rest, quotient = list(self.coefficients), []
        for shift in reversed(range(self.degree - other.degree + 1)):
            quotient.append(rest.pop() * scale)
            for i in range(other.degree):
                rest[shift + i] -= quotient[-1] * other[i]
        return Poly(reversed(quotient)), Poly(rest)

    def __floordiv__(self, other: Poly) -> Poly:
        return divmod(self, other)[0]

    def __mod__(self, other: Poly) -> Poly:
        return divmod(self, other)[1]

    def gcd(self, other: Poly) -> Poly:
        """The monic greatest common divisor, for generic values of the parameters."""
        if self.is_rational and other.is_rational:
            return _from_flint(self._in_flint().gcd(other._in_flint()))
        both = (*self.coefficients, *other.coefficients)
        is_slow = any(atom.kind == atoms.EXP for c in both for atom in c.atoms) or in_named_numbers(*both)
        if is_slow and plainly_coprime(self, other, next(sample_points(), None)):
            return Poly([ONE])
        a, b = self, other
        while b.coefficients:
            a, b = b, (a % b).monic()
        return a.monic()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Poly) and self.coefficients == other.coefficients

    def __hash__(self) -> int:
        return hash(self.coefficients)


def _from_flint(p: Any) -> Poly:
    return Poly(map(Scalar, p.coeffs()))


def in_named_numbers(*values: Scalar) -> bool:
    found = (atom for x in values for atom in x.frame.closed.atoms)
    return any(atom.abridged or atom.kind in (atoms.ROOT, atoms.STABLE) for atom in found)


def plainly_coprime(p: Poly, q: Poly, point: Point | None = None) -> bool:
    """Whether a ball shows that the resultant is not zero. Parameters need a point to be taken at.

    Euclid's algorithm is slow in named numbers and in exponentials.
    """
    if min(p.degree, q.degree) < 1 or (point is None and (p.symbols or q.symbols)):
        return False
    rows = [[enclose(x, point, _BITS) for x in row] for row in sylvester(p, q)]
    with flint.ctx.workprec(_BITS):
        return not flint.acb_mat(rows).det().contains(0)


def sylvester(p: Poly, q: Poly) -> list[list[Scalar]]:
    size = p.degree + q.degree
    return [[f[j - i] for j in range(size)] for f, g in ((p, q), (q, p)) for i in range(g.degree)]


def numerator_over(x: Scalar, below: Poly, name: str) -> Poly:
    """The polynomial that x is when multiplied by `below`. In named numbers a product does not cancel."""
    if name not in (cleared := x * below.expression(name)).denominator.symbols:
        return Poly.of(cleared, name)
    above, rest = divmod(Poly.of(x.numerator, name) * below, Poly.of(x.denominator, name))
    if rest.coefficients:
        raise MathError(f"this is not a polynomial in {name}")
    return above


def taylor(p: Poly, at: Scalar, count: int) -> list[Scalar]:
    """The first coefficients of p about a point."""
    found = []
    for k in range(count):
        p = p.derivative() if k else p
        found.append(p(at) / math.factorial(k))
    return found
