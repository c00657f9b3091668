"""Common factors, factorization and long products of a frame's polynomials, by FLINT.

Exponentials carry negative and fractional exponents. They are shifted and scaled to whole
numbers on the way in, which makes commensurate exponentials powers of one indeterminate.
"""

from __future__ import annotations

import math
from fractions import Fraction
from typing import Any

import flint

from .atoms import Frame, Polynomial

# Exponentials of unrelated decimals become polynomials of vast degree; these are left whole.
_MAX_EXPONENTIAL_DEGREE = 300
_LONG = 6


class _Bridge:
    def __init__(self, frame: Frame, *polys: Polynomial) -> None:
        self.frame = frame
        self.context = flint.fmpq_mpoly_ctx.get(("x", len(frame.atoms)), "lex")
        self.lows = [{i: min(m[i] for m in poly) for i in frame.exponential} for poly in polys]
        self.units: dict[int, Fraction] = {}
        self.too_large = False
        for i in frame.exponential:
            gaps = {Fraction(e - low[i]) for poly, low in zip(polys, self.lows) for e in {m[i] for m in poly}}
            top = math.gcd(*(gap.numerator for gap in gaps)) or 1
            self.units[i] = Fraction(top, math.lcm(*(gap.denominator for gap in gaps)))
            self.too_large |= max(gaps) > _MAX_EXPONENTIAL_DEGREE * self.units[i]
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


def whole(exponent: int | Fraction) -> int | Fraction:
    return exponent.numerator if exponent.denominator == 1 else exponent


def cancel(frame: Frame, a: Polynomial, b: Polynomial) -> tuple[Polynomial, Polynomial]:
    """Both polynomials, divided by their greatest common divisor."""
    bridge = _Bridge(frame, a, b)
    if bridge.too_large:
        return a, b
    x, y = bridge.polys
    common = x.gcd(y)
    if common.is_constant():
        return a, b
    return bridge.back(x / common, bridge.lows[0]), bridge.back(y / common, bridge.lows[1])


def factor(frame: Frame, poly: Polynomial) -> tuple[Polynomial, list[tuple[Polynomial, int]]]:
    """A unit (a rational times exponentials) and the irreducible factors, with their powers."""
    bridge = _Bridge(frame, poly)
    if bridge.too_large:
        return frame.one, [(poly, 1)]
    content, factors = bridge.polys[0].factor()
    unit = bridge.back(bridge.context.constant(content), bridge.lows[0])
    return unit, [(bridge.back(f), int(power)) for f, power in factors]


def times(frame: Frame, a: Polynomial, b: Polynomial) -> Polynomial:
    """A short product is not worth the way to FLINT and back."""
    if len(a) * len(b) <= _LONG * (len(a) + len(b)):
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
