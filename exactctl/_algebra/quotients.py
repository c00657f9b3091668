"""Quotients of polynomials in the atoms of a frame: their sums, and the rewriting of algebraic atoms.

A denominator of None stands for 1.
"""

from __future__ import annotations

from collections.abc import Iterable
from functools import lru_cache
from typing import Any

from .._base.errors import MathError
from . import factoring
from .atoms import RADICAL, ROOT, Frame, Polynomial

_LONG_DENOMINATOR = 20  # terms; clearing a root from more exponentials is slow, and seldom cancels any
_VARIABLES = frozenset("szt")


def add_to(terms: dict[Any, Any], poly: Polynomial) -> None:
    for monomial, c in poly.items():
        if (known := terms.get(monomial)) is None:
            terms[monomial] = c
        elif summed := known + c:
            terms[monomial] = summed
        else:
            del terms[monomial]


def scaled(frame: Frame, poly: Polynomial, q: Any) -> Polynomial:
    return frame.polynomial({m: c * q for m, c in poly.items()})


def times_or_one(frame: Frame, a: Polynomial | None, b: Polynomial | None) -> Polynomial:
    """None stands for 1."""
    if a is None:
        return b
    return a if b is None else factoring.times(frame, a, b)


def one_fraction(
    frame: Frame, fractions: Iterable[tuple[Polynomial, Polynomial | None]]
) -> tuple[Polynomial, Polynomial | None]:
    """The sum of fractions. Those with the same denominator are added first."""
    groups: list[tuple[dict[Any, Any], Polynomial | None]] = []
    for num, den in fractions:
        same = (terms for terms, d in groups if d is den or (d and den and dict.__eq__(d, den)))
        if (terms := next(same, None)) is None:
            groups.append((dict(num), den))
        else:
            add_to(terms, num)
    top = bottom = None
    for terms, den in groups:
        num = frame.polynomial(terms)
        if top is None:
            top, bottom = num, den
        elif num:
            ours, theirs = factoring.cancel(frame, bottom, den) if bottom and den else (bottom, den)
            top = times_or_one(frame, top, theirs) + times_or_one(frame, num, ours)
            bottom = times_or_one(frame, bottom, theirs)
    return top, bottom


def _excess(frame: Frame, poly: Polynomial | None) -> tuple[int, int] | None:
    if poly and frame.algebraic:
        columns = list(zip(*poly))
        return next(((i, degree) for i, degree in frame.algebraic if max(columns[i]) >= degree), None)
    return None


def reduced(frame: Frame, num: Polynomial, den: Polynomial | None) -> tuple[Frame, Polynomial, Any]:
    """Rewrite every power of an algebraic atom that reaches its degree."""
    if not (_excess(frame, num) or _excess(frame, den)):
        return frame, num, den
    if den is None and frame.surds is not None:
        return frame, _with_surds_reduced(frame, num), None
    closed = frame.closed
    sides: list[Polynomial] = [closed.lift(num, frame), den and closed.lift(den, frame)]
    side = 0
    while (found := _excess(closed, sides[side])) or _excess(closed, sides[1 - side]):
        if found is None:
            side = 1 - side
            continue
        i, degree = found
        items = sides[side].items()
        low = closed.polynomial({m: c for m, c in items if m[i] < degree})
        high = closed.polynomial(
            {(*m[:i], m[i] - degree, *m[i + 1 :]): c for m, c in items if m[i] >= degree}
        )
        top, bottom = _rule(closed, i)
        sides[side] = times_or_one(closed, low, bottom) + factoring.times(closed, high, top)
        sides[1 - side] = times_or_one(closed, sides[1 - side], bottom)
    if sides[1] is not None and not sides[1]:
        raise MathError("division by zero")
    return closed, sides[0], sides[1]


def _with_surds_reduced(frame: Frame, poly: Polynomial) -> Polynomial:
    """The usual case, with j and roots of rationals alone, needs no product of polynomials."""
    terms: dict[Any, Any] = {}
    for m, c in poly.items():
        for i, degree, radicand in frame.surds or ():
            if m[i] >= degree:
                m, c = (*m[:i], m[i] % degree, *m[i + 1 :]), c * radicand ** (m[i] // degree)
        terms[m] = terms[m] + c if m in terms else c
    return frame.polynomial({m: c for m, c in terms.items() if c})


@lru_cache(8192)
def _rule(frame: Frame, i: int) -> tuple[Polynomial, Polynomial | None]:
    """What atom i of a closed frame equals when raised to its degree."""
    atom = frame.atoms[i]
    if atom.kind == RADICAL:
        return atom.args[0].in_frame(frame)
    if atom.kind == ROOT:
        lower = [c.in_frame(frame) for c in atom.args]
        return one_fraction(
            frame, [(-num * frame.ring.gens[i] ** k, den) for k, (num, den) in enumerate(lower)]
        )
    n, k = len(atom.args), atom.index
    named = [(frame.ring.gens[frame.position[atom.sibling(j)]], None) for j in range(1, n)]
    d = [atom.args[0].in_frame(frame), *named, (frame.one, None)]
    cross = [(d[k - j][0] * d[k + j][0] * (-2 * (-1) ** j), d[k - j][1]) for j in range(1, min(k, n - k) + 1)]
    return one_fraction(frame, [*cross, atom.args[k].in_frame(frame)])


def rationalized(frame: Frame, num: Polynomial, den: Polynomial) -> tuple[Frame, Polynomial, Polynomial]:
    """Clear square roots from the denominator, unless that would bring in zeros that are not poles."""
    while True:
        held = [(i, frame.atoms[i]) for i, _ in frame.algebraic if any(m[i] for m in den)]
        if not held or held[0][1].kind != RADICAL or held[0][1].degree != 2:
            return frame, num, den
        i, atom = held[0]
        involved = [a for j, a in enumerate(frame.atoms) if any(m[j] for m in den)]
        in_parameters = not any(a.symbols & _VARIABLES or a.is_exponential for a in involved)
        wanted = all(m[i] for m in den) or (in_parameters and atom.args[0] == -1)
        if not wanted and len(den) > _LONG_DENOMINATOR and any(a.is_exponential for a in involved):
            return frame, num, den
        other = frame.polynomial({m: -c if m[i] else c for m, c in den.items()})
        try:
            wider, top, bottom = reduced(frame, num * other, den * other)
        except MathError:
            return frame, num, den
        top, bottom = factoring.cancel(wider, top, bottom)
        if not wanted and _span(wider, bottom) > _span(frame, den):
            return frame, num, den
        frame, num, den = wider, top, bottom


def _span(frame: Frame, poly: Polynomial) -> Any:
    """The sum of its degrees in the atoms that are not algebraic. Exponentials count from the lowest."""
    columns = [(atom, column) for atom, column in zip(frame.atoms, zip(*poly)) if not atom.degree]
    return sum(max(column) - min(column) if atom.is_exponential else max(column) for atom, column in columns)
