"""Identities between roots, which a writer means only where the roots are real."""

from __future__ import annotations

import math
from contextlib import suppress

from ..._algebra.facts import POSITIVE, knowing
from ..._algebra.functions import substitute
from ..._algebra.scalar import Scalar, symbol
from ..._algebra.signs import is_complex, solved_for
from ..._base.errors import MathError, Undecided
from ..._base.terms import Term, literal, sym
from ..._kernel.values import entrywise, symbols_in
from ..sheet import Sheet
from .values import agree

_ROOT = "?root"


def _radicands(sheet: Sheet, *sides: Term) -> dict[Scalar, int]:
    """What stands under a root and holds symbols, each with the order that all its roots divide."""
    found: dict[Scalar, int] = {}
    for x in (node for side in sides for node in side.walk() if node.op in ("sqrt", "pow")):
        exponent = sheet.evaluate(x.args[1]) if x.op == "pow" else None
        order = 2 if x.op == "sqrt" else 1
        if isinstance(exponent, Scalar) and exponent.q is not None:
            order = int(exponent.q.q)
        base = sheet.evaluate(x.args[0]) if order > 1 else None
        if isinstance(base, Scalar) and base.symbols and not is_complex(base):
            found[base] = math.lcm(found.get(base, 1), order)
    return found


def agree_where_real(sheet: Sheet, left: Term, right: Term) -> bool:
    """With every radicand positive. One that is linear in a symbol becomes a power, so roots combine."""
    try:
        radicands = _radicands(sheet, left, right)
        if not radicands:
            return False
        with knowing((base, POSITIVE) for base in radicands), suppress(Undecided):
            if agree(sheet.evaluate(left), sheet.evaluate(right)):
                return True
        if all(map(_is_plain_product, radicands)) and agree_where_positive(sheet, left, right):
            return True
        base, order = next(iter(radicands.items()))
        line = next(solved_for((base - symbol(_ROOT) ** order).numerator), None)
        if line is None:
            return False
        name, value = line[0].name, line[1]
        with knowing([(symbol(_ROOT), POSITIVE)]):
            sides = (
                side.rewrite(lambda x: literal(value) if x == sym(name) else None) for side in (left, right)
            )
            return agree(
                *(entrywise(lambda x: substitute(x, {name: value}), sheet.evaluate(y)) for y in sides)
            )
    except MathError:
        return False


def agree_where_positive(sheet: Sheet, left: Term, right: Term) -> list[str]:
    """The symbols that make the sides agree if they are positive, as in sqrt(b^2) = b; or else none."""
    nodes = [x for side in (left, right) for x in side.walk()]
    if not any(x.op in ("sqrt", "bars", "abs", "log", "norm", "arg") or _is_root(x) for x in nodes):
        return []
    try:
        typed = {x.data for x in nodes if x.op == "sym"} - {x.args[1].data for x in nodes if x.op == "subs"}
        names = sorted(typed.union(*(symbols_in(sheet.evaluate(x)) for x in (left, right))))
        with knowing((symbol(name), POSITIVE) for name in names):
            return names if agree(sheet.evaluate(left), sheet.evaluate(right)) else []
    except MathError:
        return []


def _is_root(x: Term) -> bool:
    return x.op == "pow" and any(y.op == "div" for y in x.args[1].walk())


def _is_plain_product(x: Scalar) -> bool:
    """As LC or k/m: its root is real where its symbols are positive, and no sign is lost in a square."""
    sides = [list(side.terms()) for side in (x, x.denominator)]
    return all(len(terms) == 1 and terms[0][0] > 0 and set(terms[0][1].values()) <= {1} for terms in sides)
