"""Polynomials in one variable whose coefficients are scalars."""

from __future__ import annotations

import itertools
from collections.abc import Iterable

from .._errors import MathError
from . import atoms
from .linear import rationalized
from .matrix import Matrix, eye, zeros
from .scalar import ONE, ZERO, Scalar, inner_products, symbol
from .zero import is_zero


class Poly:
    """Coefficients from the lowest power up; the last is not zero."""

    def __init__(self, coefficients: Iterable[Scalar]) -> None:
        items = list(coefficients)
        while items and is_zero(items[-1]):
            items.pop()
        self.coefficients = tuple(items)
        self.degree = len(items) - 1

    @staticmethod
    def of(x: Scalar, name: str) -> Poly:
        den = x.denominator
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
        powers = itertools.accumulate([x] * self.degree, Scalar.__mul__, initial=ONE)
        return inner_products([self.coefficients], [list(powers)])[0][0]

    def at_matrix(self, A: Matrix) -> Matrix:
        n = A.square()
        result = zeros(n, n)
        for c in reversed(self.coefficients):
            result = A @ result + eye(n) * c
        return result

    def expression(self, name: str) -> Scalar:
        return self(symbol(name))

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
        a, b = self, other
        while b.coefficients:
            a, b = b, (a % b).monic()
        return a.monic()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Poly) and self.coefficients == other.coefficients

    def __hash__(self) -> int:
        return hash(self.coefficients)
