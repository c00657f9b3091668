"""A condition on parameters as equations and inequalities, with each term on its usual side."""

from __future__ import annotations

from typing import TYPE_CHECKING

from .._algebra import atoms, facts
from .._algebra.scalar import ZERO, Scalar, from_atom, from_monomial, rational, symbol, total
from .._algebra.signs import is_complex, linear_in
from .._algebra.truth import Junction, Sign, Truth
from .._base.terms import Term, call, const
from .factors import is_in_one_symbol
from .surds import irrational_root, root_left_out
from .waves import centre

if TYPE_CHECKING:
    from .present import Presenter

_RELATIONS = {
    facts.NULL: "eq",
    facts.NONZERO: "ne",
    facts.POSITIVE: "gt",
    facts.NEGATIVE: "lt",
    facts.NONNEGATIVE: "ge",
    facts.NONPOSITIVE: "le",
}


def condition(presenter: Presenter, truth: Truth) -> Term:
    if isinstance(truth, Junction):
        if not truth.parts:
            return const("true" if truth.every else "false")
        if sides := root_left_out(truth):
            return call("ne", *map(presenter.scalar, sides))
        return call("and" if truth.every else "or", *(condition(presenter, part) for part in truth.parts))
    left, right = _sides(truth)
    if truth.allowed in (facts.NULL, facts.NONZERO) and right and is_in_one_symbol(left):  # c^2 + 2c ≠ 2
        return call(_RELATIONS[truth.allowed], presenter.expanded(left), presenter.scalar(right))
    return call(_RELATIONS[truth.allowed], presenter.scalar(left), presenter.scalar(right))


def _sides(sign: Sign) -> tuple[Scalar, Scalar]:
    """A lone parameter against a number; otherwise terms go to the side on which they are positive."""
    x = sign.poly
    if sign.allowed in (facts.NULL, facts.NONZERO) and x.frame.exponential and is_complex(x):
        return x / centre(x), ZERO
    if (root := irrational_root(sign)) is not None:
        return symbol(min(x.symbols)), root
    if len(x.symbols) == 1 and x.atoms[0].kind == atoms.SYMBOL:
        line = linear_in(x, x.atoms[0])
        if (
            line
            and not (line[0] / x.denominator).symbols
            and (slope := line[1] / x.denominator).q is not None
        ):
            line = line[0] / x.denominator, slope
            return from_atom(x.atoms[0]), -line[0] / line[1]
    if len(x.factors()[1]) > 1 or x.denominator != 1:
        return x, ZERO
    right = -total(from_monomial(m) * rational(c) for c, m in x.terms() if c < 0)
    return x + right, right
