"""The real roots of a function with exponentials, sines and arctangents, each as a named number.

An interval is cut until, on each piece, balls show that f has no root or that f is monotonic. So no root is
missed. A multiple root inside the interval, or a pole, leaves the question undecided.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import lru_cache
from typing import Any

import flint
from flint import arb

from .._base.errors import MathError, Undecided
from . import atoms
from .atoms import Atom
from .balls import BITS, enclose, midpoint
from .enclosing import cached
from .functions import conjugate, derivative, equal, substitute
from .scalar import Rational, Scalar, from_atom
from .series import SURE_BITS, Function, Interval, narrowed
from .signs import is_complex
from .zero import constant_sign, is_zero

_MOST_PIECES = 20_000
_MOST_CUTS = 100  # of one piece
_MOST_DIGITS = 30  # of the ends of a root's interval
_MOST_MULTIPLICITY = 24  # of a root at an end
Piece = tuple[Any, Any]  # two rationals


@cached(256)
def roots_between(f: Scalar, name: str, low: Scalar, high: Scalar) -> tuple[Scalar, ...]:
    """All roots with low < x < high, ascending. A rational end may be a root itself, of any multiplicity."""
    if f.symbols - {name} or low.symbols or high.symbols:
        raise Undecided("the roots of this equation can be enclosed only for numbers, not for parameters")
    if is_complex(f) and not equal(f, conjugate(f)):
        raise MathError("a real function is needed here")
    if is_zero(f):
        raise MathError("every number is a root of this function")
    if constant_sign(high - low) <= 0:
        raise MathError("the lower end of the interval must come first")
    pieces = _sign_changes(f, name, _rational_beside(low, -1), _rational_beside(high, 1))
    found = (_named(f, name, piece) for piece in pieces)
    return tuple(x for x in found if constant_sign(x - low) > 0 and constant_sign(high - x) > 0)


def root_between(f: Scalar, name: str, low: Scalar, high: Scalar) -> Scalar:
    """The one root with low < x < high. It is the same number, whichever interval picks it out."""
    found = roots_between(f, name, low, high)
    if len(found) != 1:
        raise MathError(f"the function has {len(found)} roots in this interval, not one")
    return found[0]


def residuals(x: Scalar) -> Iterator[Scalar]:
    """f(r), which is zero, for each number r in x that is defined as a root of an f."""
    for atom in x.atoms:
        if atom.kind == atoms.ISOLATED:
            assert atom.definition is not None
            if residual := substitute(atom.definition, {atom.name: from_atom(atom)}).numerator:
                yield residual
        for inner in atom.args:
            yield from residuals(inner)


def _rational_beside(x: Scalar, side: int) -> Any:
    """x itself, or else a rational just to that side of it."""
    if x.q is not None:
        return x.q
    with flint.ctx.workprec(BITS):
        ball = enclose(x).real
        return midpoint((ball + abs(ball) * side / 2**20).mid() + ball.rad() * side)


@lru_cache(64)
def _function(f: Scalar) -> Function:
    return Function(f, SURE_BITS)


def _sign_changes(f: Scalar, name: str, low: Any, high: Any) -> list[Piece]:
    """A piece for each root strictly between two rationals. On it f is monotonic, and not 0 at its ends."""
    function, found = _function(f), list[Piece]()
    with flint.ctx.workprec(SURE_BITS):
        low, high = _past_a_root(f, name, low, high), _past_a_root(f, name, high, low)
        waiting = [(low, high, 0)]
        for _ in range(_MOST_PIECES):
            if not waiting:
                return found
            a, b, cuts = waiting.pop()
            value, slope = _ranges(function, a, b)
            if not value.contains(0):
                continue
            if not slope.contains(0):
                found += [(a, b)] if (function(arb(a)) > 0) != (function(arb(b)) > 0) else []
            elif cuts < _MOST_CUTS:
                cut = _cut(function, a, b)
                waiting += [(cut, b, cuts + 1), (a, cut, cuts + 1)]
            else:
                break
    raise Undecided("the roots of an equation could not be told apart")


def _ranges(function: Function, a: Any, b: Any) -> tuple[Interval, Interval]:
    """Of f and f' on [a, b], from Taylor's formula about the middle with its remainder."""
    whole, middle = arb(a).union(arb(b)), arb((a + b) / 2)
    step, over = whole - middle, function.taylor(whole, 4)
    if not over[0].contains(0) or not over[0].is_finite():
        return over[0], over[1]
    c = function.taylor(middle, 3)
    value = c[0] + step * (c[1] + step * (c[2] + step * over[3]))
    return value, c[1] + step * (2 * c[2] + step * 3 * over[3])


def _cut(function: Function, a: Any, b: Any) -> Any:
    """A point near the middle at which f is not 0."""
    for share in (Rational(1, 2), Rational(15, 32), Rational(35, 64)):
        if not function(arb(cut := a + (b - a) * share)).contains(0):
            return cut
    raise Undecided("the roots of an equation could not be told apart")


def _past_a_root(f: Scalar, name: str, end: Any, other: Any) -> Any:
    """An end at which f is not 0, moved towards the other over no root but the end itself.

    If the first k derivatives, from f itself, vanish at the end and the next keeps its sign, so does f.
    """
    function, rate = _function(f), f
    if not function(arb(end)).contains(0):
        return end
    for k in range(1, _MOST_MULTIPLICITY):
        if not is_zero(substitute(rate, {name: Scalar(end)})):
            break
        if not function.taylor(arb(end), k + 1)[k].contains(0):
            for cuts in range(2, _MOST_CUTS):
                moved = end + (other - end) / 2**cuts
                keeps_sign = not function.taylor(arb(end).union(arb(moved)), k + 1)[k].contains(0)
                if keeps_sign and not function(arb(moved)).contains(0):
                    return moved
            break
        rate = derivative(rate, name)
    raise Undecided("the sign of a function could not be decided at an end of its interval")


def _named(f: Scalar, name: str, piece: Piece) -> Scalar:
    """The root in a piece, between the two shortest decimals that set it apart; or that decimal itself."""
    function = _function(f)
    if piece[0] < 0 < piece[1] and function(arb(0)).contains(0) and _is_root(f, name, Rational(0)):
        return Scalar(Rational(0))
    root = midpoint(narrowed(f, *piece, BITS))
    size = math.floor(math.log10(abs(int(root.p))) - math.log10(int(root.q)))  # only the first guess
    with flint.ctx.workprec(SURE_BITS):
        for digits in range(1, _MOST_DIGITS):
            unit = Rational(10) ** (size - digits)
            ends = [(root / unit).floor() * unit + unit * i for i in (0, 1)]
            doubtful = [x for x in ends if function(arb(x)).contains(0)]
            for x in doubtful:
                if piece[0] < x < piece[1] and _is_root(f, name, x):
                    return Scalar(x)
            if not doubtful and _holds_only(f, name, ends, piece):
                return from_atom(Atom(atoms.ISOLATED, *map(Scalar, ends), name=name, definition=f))
    raise Undecided("the roots of an equation could not be told apart")


def _is_root(f: Scalar, name: str, x: Any) -> bool:
    return is_zero(substitute(f, {name: Scalar(x)}))


def _holds_only(f: Scalar, name: str, ends: list[Any], piece: Piece) -> bool:
    """Whether the root in the piece lies between the ends, and no other does."""
    shared = max(ends[0], piece[0]), min(ends[1], piece[1])
    first, last = (_function(f)(arb(x)) for x in shared)
    try:
        return bool(first * last < 0) and len(_sign_changes(f, name, *ends)) == 1
    except Undecided:
        return False


def count_roots(f: Scalar, name: str, low: Any, high: Any) -> int:
    """How many roots a real function has strictly between two rationals. None of them is named."""
    return len(_sign_changes(f, name, low, high))
