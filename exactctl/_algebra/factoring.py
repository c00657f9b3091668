"""Common factors, factorization and long products of a frame's polynomials, by FLINT.

Exponentials carry negative and fractional exponents. They are shifted and scaled to whole
numbers on the way in, which makes commensurate exponentials powers of one indeterminate. Those of
unrelated decimals would have a vast degree in it, so each of their rates gets an indeterminate of its own.
"""

from __future__ import annotations

import math
import operator
from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import flint

from .atoms import Frame, Polynomial
from .generators import Basis, generated

_MAX_EXPONENTIAL_DEGREE = 300
_LONG = 6


class _Bridge:
    def __init__(self, frame: Frame, *polys: Polynomial) -> None:
        self.frame = frame
        self.context = flint.fmpq_mpoly_ctx.get(("x", len(frame.atoms)), "lex")
        self.lows = [{i: min(m[i] for m in poly) for i in frame.exponential} for poly in polys]
        self.units: dict[int, Fraction] = {}
        self.vast: list[int] = []  # the exponentials of too high a degree to factor in
        for i in frame.exponential:
            gaps = {Fraction(e - low[i]) for poly, low in zip(polys, self.lows) for e in {m[i] for m in poly}}
            top = math.gcd(*(gap.numerator for gap in gaps)) or 1
            self.units[i] = Fraction(top, math.lcm(*(gap.denominator for gap in gaps)))
            if max(gaps) > _MAX_EXPONENTIAL_DEGREE * self.units[i]:
                self.vast.append(i)
        self.polys = [self._forth(poly, low) for poly, low in zip(polys, self.lows)]

    def _forth(self, poly: Polynomial, low: dict[int, Any]) -> Any:
        if not low:
            return self.context.from_dict(dict(poly))
        columns = list(zip(*poly))
        for i, unit in self.units.items():
            images = {e: int((e - low[i]) / unit) for e in set(columns[i])}
            columns[i] = tuple([images[e] for e in columns[i]])
        return self.context.from_dict(dict(zip(zip(*columns), poly.values())))

    def back(self, poly: Any, low: dict[int, Any] | None = None) -> Polynomial:
        terms = poly.to_dict()
        if not terms or not self.frame.atoms:
            return self.frame.polynomial(terms)
        columns: list[list[Any]] = [list(map(int, column)) for column in zip(*terms)]
        for i, unit in self.units.items():
            images = {e: whole(e * unit + (low[i] if low else 0)) for e in set(columns[i])}
            columns[i] = [images[e] for e in columns[i]]
        return self.frame.polynomial(dict(zip(zip(*columns), terms.values())))


class _Spread:
    """The polynomials of a bridge, with further indeterminates in place of those of vast degree.

    Putting the powers back is a homomorphism, so a factor that is found here is a true one.
    """

    def __init__(self, bridge: _Bridge, bases: dict[int, Basis]) -> None:
        self.bridge, self.size = bridge, len(bridge.frame.atoms)
        self.generators = [(i, g) for i, (generators, _) in bases.items() for g in generators]
        self.context = flint.fmpq_mpoly_ctx.get(("x", self.size + len(self.generators)), "lex")
        self.polys, self.lows = [], []
        for poly, low in zip(bridge.polys, bridge.lows):
            monomials = [tuple(map(int, m)) for m in poly.monoms()]
            counts = [[n for i, (_, sums) in bases.items() for n in sums[m[i]]] for m in monomials]
            least = list(map(min, zip(*counts)))
            spread = (
                (*(0 if i in bases else e for i, e in enumerate(m)), *map(operator.sub, row, least))
                for m, row in zip(monomials, counts)
            )
            self.polys.append(self.context.from_dict(dict(zip(spread, poly.coeffs()))))
            shift = self._gathered([0] * self.size + least)
            self.lows.append({i: e + shift[i] * bridge.units[i] for i, e in low.items()})

    def _gathered(self, monomial: Sequence[Any]) -> tuple[int, ...]:
        exponents = list(map(int, monomial[: self.size]))
        for (i, generator), count in zip(self.generators, monomial[self.size :]):
            exponents[i] += generator * int(count)
        return tuple(exponents)

    def back(self, poly: Any, low: dict[int, Any] | None = None) -> Polynomial:
        terms: dict[tuple[int, ...], Any] = defaultdict(int)
        for monomial, c in poly.terms():
            terms[self._gathered(monomial)] += c
        return self.bridge.back(self.bridge.context.from_dict(terms), low)


def _of_low_degree(frame: Frame, *polys: Polynomial) -> _Bridge | _Spread | None:
    """None where the rates are too many, and the polynomials are left whole."""
    bridge, bases = _Bridge(frame, *polys), {}
    for i in bridge.vast:
        if (basis := generated({int(m[i]) for poly in bridge.polys for m in poly.monoms()})) is None:
            return None
        bases[i] = basis
    return _Spread(bridge, bases) if bases else bridge


def whole(exponent: int | Fraction) -> int | Fraction:
    return exponent.numerator if exponent.denominator == 1 else exponent


def cancel(frame: Frame, a: Polynomial, b: Polynomial) -> tuple[Polynomial, Polynomial]:
    """Both polynomials, divided by their greatest common divisor."""
    if (bridge := _of_low_degree(frame, a, b)) is None:
        return a, b
    x, y = bridge.polys
    common = x.gcd(y)
    if common.is_constant():
        return a, b
    return bridge.back(x / common, bridge.lows[0]), bridge.back(y / common, bridge.lows[1])


def factor(frame: Frame, poly: Polynomial) -> tuple[Polynomial, list[tuple[Polynomial, int]]]:
    """A unit (a rational times exponentials) and the irreducible factors, with their powers."""
    if (bridge := _of_low_degree(frame, poly)) is None:
        return frame.one, [(poly, 1)]
    content, factors = bridge.polys[0].factor()
    unit = bridge.back(bridge.context.constant(content), bridge.lows[0])
    return unit, [(bridge.back(f), int(power)) for f, power in factors]


def times(frame: Frame, a: Polynomial, b: Polynomial) -> Polynomial:
    """A short product is not worth the way to FLINT and back, nor is one in many named numbers."""
    if frame.abridged or len(a) * len(b) <= _LONG * (len(a) + len(b)):
        return a * b
    bridge = _Bridge(frame, a, b)
    low = {i: bridge.lows[0][i] + bridge.lows[1][i] for i in frame.exponential}
    return bridge.back(bridge.polys[0] * bridge.polys[1], low)


def combinations(frame: Frame, weights: list[list[Any]], columns: list[list[Any]]) -> list[list[Polynomial]]:
    """Each row of rationals times each column of polynomials, as products of matrices of coefficients."""
    left, found = flint.fmpq_mat(weights), []
    for column in columns:
        monomials = list({m: None for poly in column for m in poly})
        rows = (left * flint.fmpq_mat([[poly.get(m, 0) for m in monomials] for poly in column])).tolist()
        found.append([frame.polynomial({m: c for m, c in zip(monomials, row) if c}) for row in rows])
    return [list(row) for row in zip(*found)]


def inner_products(frame: Frame, rows: list[list[Any]], columns: list[list[Any]]) -> list[list[Polynomial]]:
    """Sums of products of long polynomials without exponentials. None stands for zero."""
    context = flint.fmpq_mpoly_ctx.get(("x", len(frame.atoms)), "lex")
    left, right = (
        [[context.from_dict(dict(x or {})) for x in line] for line in side] for side in (rows, columns)
    )

    def back(poly: Any) -> Polynomial:
        return frame.polynomial({tuple(map(int, m)): c for m, c in poly.terms()})

    return [[back(sum((x * y for x, y in zip(a, b)), context.constant(0))) for b in right] for a in left]
