"""Rounded polynomials in s and z that keep their roots: with more digits, or in factors."""

from __future__ import annotations

from decimal import MAX_EMAX, MIN_EMIN, ROUND_HALF_UP, Context, Decimal, localcontext
from fractions import Fraction
from functools import lru_cache
from itertools import accumulate

import flint

from .._algebra.poly import Poly
from .._algebra.scalar import J_ATOM, ONE, Rational, Scalar, rational, symbol
from .._kernel.record import Style
from .factors import is_in_one_symbol
from .waves import beside_j

Coefficients = tuple[Decimal, ...]  # by falling powers
_WORKING = Context(prec=90, Emax=MAX_EMAX, Emin=MIN_EMIN)
_NOTHING = Decimal("1e-45")  # of the terms of a sum, whose irrational numbers have 60 digits
_SLACK = Decimal("0.05")  # by which rounding may change the value at z = 1
_MOST_DIGITS = 15
_MOST_DIGITS_EXPANDED = 7
_MOST_DEGREE_FACTORED = 8


def digits_of_roots(roots: tuple[Scalar, ...], digits: int) -> int:
    """The digits that show on which side of the unit circle each lies. An author may want fewer."""
    if digits < Style().digits:
        return digits
    return max([digits, *(_digits_of_root(x, digits) for x in roots if isinstance(x, Scalar))])


@lru_cache(1024)
def digits_of_polynomial(p: Scalar, digits: int) -> int:
    """The fewest that keep its roots on their sides of the boundary, and in z its values at 1 and -1."""
    if p.symbols not in ({"s"}, {"z"}) or not is_in_one_symbol(p) or digits < Style().digits:
        return digits
    with localcontext(_WORKING):
        return _digits(_coefficients(p), "z" in p.symbols, digits)


@lru_cache(1024)
def kept_apart(p: Scalar, digits: int) -> list[tuple[Scalar, int]]:
    """Factors with their powers, if rounding would take roots off the boundary or needs too many digits."""
    if p.symbols not in ({"s"}, {"z"}) or p.size < 3 or not is_in_one_symbol(p):
        return []
    name = min(p.symbols)
    with localcontext(_WORKING):
        whole = _coefficients(p)
        if len(whole) < 3 or _rounded(whole, digits) == whole:
            return []
        rest, found = whole, list[tuple[Coefficients, int]]()
        for root in (1, -1) if name == "z" else ():
            quotient, times = _without_root(rest, root)
            if times > _without_root(_rounded(rest, digits), root)[1]:
                rest, found = _trimmed(quotient), [*found, ((Decimal(1), Decimal(-root)), times)]
        mirrored = _table(rest, name == "z")[1]
        if 2 < len(mirrored) < len(rest) and mirrored[0] * mirrored[-1] > 0:
            factor = tuple(c / mirrored[0] for c in mirrored)
            rest, found = _divided(rest, factor), [*found, (factor, 1)]
        is_crowded = 2 < len(rest) <= _MOST_DEGREE_FACTORED + 1 and digits >= Style().digits
        if is_crowded and _digits(rest, name == "z", digits) > max(digits, _MOST_DIGITS_EXPANDED):
            real = _real_factors(rest)
            if sum(times for _, times in real) > 1:
                rest, found = rest[:1], [*found, *real]
    if not found:
        return []
    origin = Poly.of(p, name).degree - sum((len(f) - 1) * times for f, times in (*found, (rest, 1)))
    factors = [(symbol(name), origin), *((_scalar(f, name), times) for f, times in (*found, (rest, 1)))]
    return sorted(((f, k) for f, k in factors if k and f != 1), key=lambda pair: bool(pair[0].symbols))


def about_one(p: Scalar, digits: int) -> list[Scalar]:
    """The coefficients of the rising powers of 1 - x, if those of x cancel near x = 1 once rounded."""
    if not is_in_one_symbol(p) or p.size < 3:
        return []
    with localcontext(_WORKING):
        whole = tuple(map(_decimal, reversed(Poly.of(p, min(p.symbols)).coefficients)))
        exact, rounded = _shifted(whole), _shifted(_rounded(whole, digits))
        lowest = next(i for i, c in enumerate(exact) if c)
        if not any(rounded[:lowest]) and abs(rounded[lowest] - exact[lowest]) <= _SLACK * abs(exact[lowest]):
            return []
    return [rational(Fraction(c)) for c in exact]


def _shifted(p: Coefficients) -> list[Decimal]:
    found = list[Decimal]()
    while p:
        found.append(_at(p, 1) * (-1) ** len(found))
        p = tuple(accumulate(p[:-1]))
    return found


def _digits_of_root(x: Scalar, digits: int) -> int:
    """Enough to tell on which side of the unit circle it lies."""
    if not set(x.atoms) <= {J_ATOM} or x.denominator != 1:
        return digits
    with localcontext(_WORKING):
        parts = tuple(map(_decimal, beside_j(x) if x.atoms else (x,)))

        def gap(numbers: Coefficients) -> Decimal:
            return sum((c * c for c in numbers), Decimal(-1))

        fitting = (k for k in range(digits, _MOST_DIGITS) if gap(parts) * gap(_rounded(parts, k)) > 0)
        return digits if abs(gap(parts)) < _NOTHING else next(fitting, digits)


def _decimal(x: Scalar) -> Decimal:
    return Decimal(int(x.q.p)) / Decimal(int(x.q.q))


def _coefficients(p: Scalar) -> Coefficients:
    """Without the roots at the origin."""
    return _trimmed(tuple(map(_decimal, reversed(Poly.of(p, min(p.symbols)).coefficients))))


def _trimmed(p: Coefficients) -> Coefficients:
    return p[: max(i for i, c in enumerate(p) if c) + 1]


def _scalar(p: Coefficients, name: str) -> Scalar:
    """Cut to fewer digits than the working has, so that a whole number is whole again."""
    coefficients = (rational(Fraction(c)) for c in reversed(_rounded(p, 30)))
    return Poly(coefficients).expression(name) if p != (1,) else ONE


def _rounded(p: Coefficients, digits: int) -> Coefficients:
    return tuple(map(Context(digits, ROUND_HALF_UP, MIN_EMIN, MAX_EMAX).plus, p))


def _less(a: Decimal, b: Decimal) -> Decimal:
    return a - b if abs(a - b) > _NOTHING * abs(a) else Decimal(0)


def _at(p: Coefficients, x: int) -> Decimal:
    value = sum((c * x**i for i, c in enumerate(reversed(p))), Decimal(0))
    return value if abs(value) > _NOTHING * max(map(abs, p)) else Decimal(0)


def _divided(p: Coefficients, monic: Coefficients) -> Coefficients:
    rest = list(p)
    for i in range(count := len(p) - len(monic) + 1):
        for j, c in enumerate(monic[1:], i + 1):
            rest[j] = _less(rest[j], rest[i] * c)
    return tuple(rest[:count])


def _without_root(p: Coefficients, root: int) -> tuple[Coefficients, int]:
    times = 0
    while len(p) > 1 and not _at(p, root):
        p, times = _divided(p, (Decimal(1), Decimal(-root))), times + 1
    return p, times


def _table(p: Coefficients, discrete: bool) -> tuple[list[bool], Coefficients]:
    """The signs down the table of Jury or Routh, and the factor that a row of zeros shows."""
    signs = [p[0] > 0]
    while len(p) > 1:
        if discrete:
            following = tuple(_less(a, b * p[-1] / p[0]) for a, b in zip(p[:-1], p[::-1]))
        elif p[1]:
            below = (*p[2:], Decimal(0))
            following = tuple(
                _less(a, b * p[0] / p[1]) if i % 2 else a for i, (a, b) in enumerate(zip(p[1:], below))
            )
        else:
            following = p[1::2]
        if not following[0]:
            return signs, () if any(following) else p
        p = following
        signs.append(p[0] > 0)
    return signs, ()


def _keeps_value(p: Coefficients, rounded: Coefficients, x: int) -> bool:
    return abs(_at(rounded, x) - _at(p, x)) <= _SLACK * abs(_at(p, x))


def _digits(p: Coefficients, discrete: bool, least: int) -> int:
    if _rounded(p, least) == p:
        return least
    signs = _table(p, discrete)[0]

    def unstable(column: list[bool]) -> int:
        return sum(a != (column[0] if discrete else b) for a, b in zip(column[1:], column))

    def keeps_roots(digits: int) -> bool:
        rounded = _rounded(p, digits)
        if discrete and not all(_keeps_value(p, rounded, x) for x in (1, -1) if _at(p, x)):
            return False
        if len(signs) < len(p):  # the table stops short, and tells nothing
            return True
        found = _table(rounded, discrete)[0]
        return len(found) == len(p) and unstable(found) == unstable(signs)

    return next(filter(keeps_roots, range(least, _MOST_DIGITS)), max(least, _MOST_DIGITS))


def _real_factors(p: Coefficients) -> list[tuple[Coefficients, int]]:
    """Monic, of first and second degree. Roots that agree in far more digits than a page shows are one."""
    exact = flint.fmpq_poly([Rational(*c.as_integer_ratio()) for c in reversed(p)])
    found: dict[Coefficients, list[Coefficients]] = {}
    with flint.ctx.workprec(100):
        for root, times in exact.complex_roots():
            parts = (x.mid_rad_10exp(30) for x in (root.real, root.imag))
            across, up = (Decimal(f"{middle}e{exponent}") for middle, _, exponent in parts)
            if abs(up) < abs(across).scaleb(-12):
                up = Decimal(0)
            factor = (Decimal(1), -2 * across, across**2 + up**2) if up else (Decimal(1), -across)
            if up >= 0:
                found.setdefault(_rounded(factor, 12), []).extend([factor] * times)
    return sorted(((x[0], len(x)) for x in found.values()), key=lambda pair: (len(pair[0]), pair[0]))
