"""Numbers that stay small: a long constant gives way to a name, which keeps its formula and its ball.

Once a scalar holds such a name, each of its constant coefficients is named too, so no later product can
grow. Signs and "not zero" come from the balls, and are proved. A coefficient whose ball holds zero, or a
short fraction, to at least 100 places is taken for that number, and `enclosing` counts it.
"""

from __future__ import annotations

import math
from collections import Counter
from fractions import Fraction
from functools import lru_cache
from itertools import compress
from operator import itemgetter
from typing import Any, NamedTuple

import flint
from flint import arb

from .._base.errors import MathError, Undecided
from . import atoms, enclosing
from .atoms import Atom, Frame, frame_of
from .balls import MAX_BITS, enclose
from .cancelling import cancelled
from .scalar import BUDGET, J_ATOM, ONE, ZERO, Rational, Scalar, from_atom, unreduced
from .signs import is_complex
from .zero import with_power_sums

_FEW_STATES = 4
_LARGEST_DENOMINATOR = 10**24
_LEAST_BITS, _MOST_BITS = 512, 4 * MAX_BITS  # of the precision that naming starts from
_LONGEST_FACTOR = 64  # bits
Monomial = tuple[Any, ...]  # the exponents of a frame's atoms
Terms = dict[Monomial, Any]
Pair = tuple[Scalar, Scalar]  # u and v of u + jv, each a rational times at most one atom


class _EntryBudget(NamedTuple):
    """The most terms in the entries of Riccati solutions."""

    polynomial: int
    quotient: int  # on either side
    pairs: int  # that one product may multiply


def within_budget(x: Scalar) -> Scalar:
    """x itself, unless it holds a named number or a long constant that no sum over roots shortens."""
    if not x.frame.abridged:
        if not _is_long(x):
            return x
        if _has_roots_apart(x) and (summed := with_power_sums(x)) is not x:
            return summed
    short = abridged(x)
    return short if short.denominator == 1 else cancelled(short)


def _is_long(x: Scalar) -> bool:
    """The equations of a Riccati solution, and all of their degree, stay whole so that they can be proved."""
    if not _is_in_entries(x.frame):
        return longest_constant(x) > BUDGET
    budget = _entry_budget(x.frame)
    if x.denominator.frame.sources:
        return longest_constant(x) > budget.quotient
    return longest_constant(x) > budget.polynomial and _degree_in_entries(x) > _degree_of_equations(x.frame)


def _entry_budget(frame: Frame) -> _EntryBudget:
    """Tidy data is carried further, so that more of what follows from it is proved in full."""
    if not all(source.is_tidy for source in frame.sources):
        return _EntryBudget(100, BUDGET, 400)
    is_small = all(source.n <= _FEW_STATES for source in frame.sources)
    return _EntryBudget(3000, 600, 40_000) if is_small else _EntryBudget(300, BUDGET, 2000)


def _has_roots_apart(x: Scalar) -> bool:
    """Whether no term holds two numbered roots, as in a sum over the roots of a polynomial."""
    is_root = [atom.kind == atoms.ROOT for atom in x.atoms]
    return any(is_root) and all(sum(map(bool, compress(m, is_root))) < 2 for m in x.polynomials[0])


def would_be_long(frame: Frame, sides: list[list[Scalar]]) -> bool:
    """Whether products of the scalars of one side with those of the other may pass the budget."""
    longest = [max(map(longest_constant, side), default=1) for side in sides]
    if min(longest) == 1:
        return False
    if any(atom.kind == atoms.EXP and not atom.symbols for atom in frame.atoms):
        return math.prod(longest) > BUDGET
    if math.prod(longest) <= _entry_budget(frame).pairs:
        return False
    return sum(max(map(_degree_in_entries, side)) for side in sides) > _degree_of_equations(frame)


def _is_in_entries(frame: Frame) -> bool:
    return all(atom.symbols or atom.source for atom in frame.atoms)


def _degree_in_entries(x: Scalar) -> int:
    is_entry = [bool(atom.source) for atom in x.atoms]
    return max(sum(compress(m, is_entry)) for side in x.polynomials if side is not None for m in side)


def _degree_of_equations(frame: Frame) -> int:
    """Written for the closed loop, the equation of discrete time holds (A - BK)'P(A - BK)."""
    return 3 if any(source.equation.discrete for source in frame.sources) else 2


def longest_constant(x: Scalar) -> int:
    """The most terms that a constant coefficient has."""
    if x.q is not None:
        return 1
    sides = [side for side in x.polynomials if side is not None]
    varying = [i for i, atom in enumerate(x.atoms) if atom.symbols]
    if not varying:
        return max(map(len, sides))
    return max(max(Counter(map(itemgetter(*varying), side)).values()) for side in sides)


def abridged(x: Scalar) -> Scalar:
    """x with a name for each constant coefficient that is more than one atom, over a monic denominator."""
    if x.q is not None:
        return x
    frame, (num, den) = x.frame, x.polynomials
    if den is None and not x.symbols and not is_complex(x):
        return x if _is_one_atom(frame, num) else named_number(x)
    above = _by_variables(frame, num)
    below = {} if den is None else _by_variables(frame, den)
    leading = below[max(below)] if below else None
    is_monic = leading is None or not any(any(m) for m in leading)
    if is_monic and all(_is_short(frame, terms) for terms in (*above.values(), *below.values())):
        return x
    while below and not any(_pair(frame, below[max(below)], None)):
        del below[max(below)]
    if den is not None and not below:
        raise MathError("division by zero")
    divisor = below[max(below)] if below else None
    top, bottom = ({m: _pair(frame, terms, divisor) for m, terms in side.items()} for side in (above, below))
    return _assembled(frame, top, bottom)


def _by_variables(frame: Frame, poly: Terms) -> dict[Monomial, Terms]:
    """The constant coefficient of each monomial in the atoms that hold symbols."""
    varies = [bool(atom.symbols) for atom in frame.atoms]
    if not any(varies):
        return {(0,) * len(varies): poly}
    groups: dict[Monomial, Terms] = {}
    for monomial, c in poly.items():
        outer = tuple([e if own else 0 for e, own in zip(monomial, varies)])
        groups.setdefault(outer, {})[tuple([0 if own else e for e, own in zip(monomial, varies)])] = c
    return groups


def _beside_j(frame: Frame, terms: Terms) -> tuple[Terms, Terms]:
    """The terms without j, and those with it, less that factor."""
    if (i := frame.position.get(J_ATOM)) is None:
        return terms, {}
    with_j = {(*m[:i], 0, *m[i + 1 :]): c for m, c in terms.items() if m[i]}
    return {m: c for m, c in terms.items() if not m[i]}, with_j


def _is_one_atom(frame: Frame, terms: Terms) -> bool:
    """Or a rational."""
    if len(terms) > 1:
        return False
    held = [(atom, e) for monomial in terms for atom, e in zip(frame.atoms, monomial) if e]
    return len(held) <= 1 and all(e == 1 or atom.is_exponential for atom, e in held)


def _is_short(frame: Frame, terms: Terms) -> bool:
    across, up = _beside_j(frame, terms)
    if across and up and is_complex(_scalar(frame, across | up)):  # as in j + exp(j), the two may cancel
        return False
    return _is_one_atom(frame, across) and _is_one_atom(frame, up)


def _scalar(frame: Frame, terms: Terms, divisor: Terms | None = None) -> Scalar:
    return unreduced(frame, frame.polynomial(terms), divisor and frame.polynomial(divisor))


def _pair(frame: Frame, terms: Terms, divisor: Terms | None) -> Pair:
    if terms is divisor:
        return ONE, ZERO
    if divisor and not any(any(m) for m in divisor):
        (scale,) = divisor.values()
        terms, divisor = {m: c / scale for m, c in terms.items()}, None
    across, up = _beside_j(frame, terms)
    if not divisor and _is_short(frame, terms):
        return _scalar(frame, across), _scalar(frame, up)
    if any(is_complex(_scalar(frame, side)) for side in (across, up, divisor or {})):
        whole = _scalar(frame, terms, divisor)
        return _named(whole, atoms.REAL_PART), _named(whole, atoms.IMAGINARY_PART)

    def real(side: Terms) -> Scalar:
        x = _scalar(frame, side, divisor)
        return x if not side or (not divisor and _is_one_atom(frame, side)) else _named(x, atoms.REAL_PART)

    return real(across), real(up)


def named_number(x: Scalar) -> Scalar:
    """A real constant under a name, however short it is."""
    return _named(x, atoms.REAL_PART)


def named_constant(x: Scalar) -> Scalar:
    """Any constant, with a name for each of its two parts."""
    return named_number(x) + from_atom(J_ATOM) * _named(x, atoms.IMAGINARY_PART)


def _named(x: Scalar, part: int) -> Scalar:
    """A part of x. A short rational factor stays outside, so that x and -2x share one name."""
    content = x.content()
    if content.height_bits() > _LONGEST_FACTOR:  # outside, it would grow with every product
        content /= abs(content)
    return _named_primitive(x * Scalar(1 / content), part, content) * Scalar(content)


@enclosing.cached(1 << 15)
def _named_primitive(x: Scalar, part: int, content: Any) -> Scalar:
    first = _precision(x)
    for bits in (first, 4 * first, 16 * first):
        whole = enclose(x, None, bits)
        with flint.ctx.workprec(bits):
            ball = whole.real if part == atoms.REAL_PART else whole.imag
            scaled = ball * content
            is_tight = scaled.rad() < arb(10) ** (-2 * enclosing.DIGITS)
            if is_tight and (fraction := _short_fraction(scaled)) is not None:
                enclosing.note_enclosure()
                return Scalar(fraction / content)
            if ball.rel_accuracy_bits() > 6 * enclosing.DIGITS:
                atom = Atom(atoms.DEFINED, index=part, definition=x, bits=first)
                atom.balls[bits] = flint.acb(ball)
                return from_atom(atom)
    raise Undecided("a number could not be told from zero")


def _precision(x: Scalar) -> int:
    """Enough bits to see the fourth power of the fastest mode beside 1, so that it is not taken for 0."""
    bits = max([_LEAST_BITS, *(atom.bits for atom in x.atoms)])
    if x.frame.exponential:
        monomials = (monomial for side in (x, x.denominator) for _, monomial in side.terms())
        fastest = max(abs(sum(_octaves(atom) * e for atom, e in m.items())) for m in monomials)
        while bits < min(_LEAST_BITS // 2 + 4 * fastest, _MOST_BITS):
            bits *= 2
    return bits


@lru_cache(1024)
def _octaves(atom: Atom) -> float:
    """log2 of the size of an exponential. It only chooses a precision."""
    return float(enclose(atom.args[0]).real) / math.log(2) if atom.kind == atoms.EXP else 0


def _short_fraction(ball: Any) -> Any:
    if ball.contains(0):
        return Rational(0)
    if not abs(ball) * _LARGEST_DENOMINATOR > 1:
        return None
    digits, shift = ball.mid().man_exp()
    near = (int(digits) * Fraction(2) ** int(shift)).limit_denominator(_LARGEST_DENOMINATOR)
    return (
        Rational(near.numerator, near.denominator)
        if (ball * near.denominator).contains(near.numerator)
        else None
    )


def _assembled(frame: Frame, top: dict[Monomial, Pair], bottom: dict[Monomial, Pair]) -> Scalar:
    held = [atom for side in (top, bottom) for pair in side.values() for x in pair for atom in x.atoms]
    target = frame_of([J_ATOM, *held, *(atom for atom in frame.atoms if atom.symbols)])

    def polynomial(side: dict[Monomial, Pair]) -> Any:
        terms = {}
        for outer, pair in side.items():
            variables = {atom: e for atom, e in zip(frame.atoms, outer) if e}
            for power_of_j, x in enumerate(pair):
                for c, monomial in x.terms():
                    powers = variables | monomial | {J_ATOM: power_of_j}
                    terms[tuple([powers.get(atom, 0) for atom in target.atoms])] = c
        return target.polynomial(terms)

    den = polynomial(bottom)
    return unreduced(target, polynomial(top), den if any(any(m) for m in den) else None)
