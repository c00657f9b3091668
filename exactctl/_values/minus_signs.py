"""Sums, products and quotients of terms, with each minus sign where a person would put it."""

from __future__ import annotations

from .._base.terms import Term, add, mul


def negated(x: Term) -> Term:
    return x.args[0] if x.op == "neg" else -x


def scaled(coefficient: Term, *factors: Term) -> Term:
    """A product with its sign in front and no factor 1."""
    if coefficient.op == "neg":
        return -scaled(coefficient.args[0], *factors)
    return mul(*[x for x in (coefficient, *factors) if x.op != "num" or x.data != "1"])


def signed_sum(pieces: list[Term]) -> Term:
    """A sum of two starts with its positive term."""
    swap = len(pieces) == 2 and pieces[0].op == "neg" and pieces[1].op != "neg"
    return add(*(pieces[::-1] if swap else pieces))


def sign_outside(x: Term) -> Term:
    """-(a + b) for -a - b."""
    if x.op == "add" and all(piece.op == "neg" for piece in x.args):
        return -add(*map(negated, x.args))
    return x


def starts_with_minus(x: Term) -> bool:
    return x.op == "add" and x.args[0].op == "neg"


def signed_quotient(above: Term, below: Term) -> Term:
    """The denominator starts with a positive term, and a sign that the numerator shares stands in front."""
    if starts_with_minus(below):
        first = next((i for i, x in enumerate(below.args) if x.op != "neg"), None)
        if first is None:
            return negated(signed_quotient(above, add(*map(negated, below.args))))
        below = add(below.args[first], *below.args[:first], *below.args[first + 1 :])
    pieces = above.args if above.op == "add" else (above,)
    return -(add(*map(negated, pieces)) / below) if all(x.op == "neg" for x in pieces) else above / below
