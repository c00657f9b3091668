"""The conditions under `require`: on drawn values, on the model, and on answers."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass

from .._algebra.functions import absolute
from .._algebra.scalar import J_ATOM, Scalar
from .._algebra.signs import is_positive
from .._algebra.truth import FALSE, TRUE, realness
from .._base.errors import MathError, bad_input, no_such
from .._base.terms import Term, call, literal
from .._kernel.values import Value, entrywise, same, scalars_in
from .._solving.scope import Scope
from .._syntax.data import placed, read_term
from .._syntax.document import Node
from .._values.present import Presenter


def _has_coefficients(x: Scalar, *, whole: bool) -> bool:
    """Rational or whole numbers only, also as the coefficients of a polynomial or a function of time."""
    found = list(Presenter()(x).walk())
    has_root = any(node.op == "sqrt" for node in found)
    irrational = has_root or any(not atom.symbols and atom != J_ATOM for atom in x.atoms)
    return not irrational and not (whole and any(node.op == "div" for node in found))


_PROPERTIES: dict[str, Callable[[Scalar], bool]] = {
    "integer": lambda x: _has_coefficients(x, whole=True),
    "rational": lambda x: _has_coefficients(x, whole=False),
    "real": lambda x: realness(x) == TRUE,
    "nonzero": bool,
    "positive": is_positive,
    "negative": lambda x: is_positive(-x),
    "even": lambda x: x.integer is not None and x.integer % 2 == 0,
    "odd": lambda x: x.integer is not None and x.integer % 2 == 1,
}
_WORDED = re.compile(r"(.*?)\s+(?:is|are)\s+(not\s+)?(?:an?\s+)?([a-z]+?)s?", re.S)


@dataclass(frozen=True)
class Requirement:
    """`test` is a property of every entry, true or false, or empty for a comparison."""

    node: Node
    term: Term
    test: str = ""
    negated: bool = False

    @property
    def needs_answers(self) -> bool:
        return bool(self.term.names("ref"))

    @property
    def needs_model(self) -> bool:
        return not self.term.names("sym").isdisjoint("ABCDQR")

    def is_met(self, scope: Scope, matrices: Callable[[str], Value | None]) -> bool:
        """`matrices` gives the model's matrices by name, and None for any other name."""
        with placed(self.node, "require"):
            if self.term.op == "chain":
                sides = [_value(side, scope, matrices) for side in self.term.args]
                return all(_compared(op, a, b, scope) for op, a, b in zip(self.term.data, sides, sides[1:]))
            found = _value(self.term, scope, matrices)
            if self.test in _PROPERTIES:
                return all(map(_PROPERTIES[self.test], scalars_in(found))) != self.negated
            if found not in (TRUE, FALSE):
                raise MathError("write a comparison, a truth such as a.controllable, or 'is integer'")
            return (found == TRUE) == ((self.test != "false") != self.negated)


def _value(term: Term, scope: Scope, matrices: Callable[[str], Value | None]) -> Value:
    def resolved(node: Term) -> Term | None:
        if node.op in ("abs", "bars") and len(node.args) == 1:
            return literal(entrywise(absolute, _value(node.args[0], scope, matrices)))
        found = matrices(node.data) if node.op == "sym" and node.data not in scope.values else None
        return None if found is None else literal(found)

    return scope.evaluate(term.rewrite(resolved))


def _compared(op: str, a: Value, b: Value, scope: Scope) -> bool:
    """A matrix or list is compared with a number entry by entry."""
    if op in ("eq", "approx", "ne") and isinstance(a, Scalar) == isinstance(b, Scalar):
        return same(a, b) == (op != "ne")
    outcomes = {
        scope.evaluate(call(op, literal(x), literal(y))) for x in scalars_in(a) for y in scalars_in(b)
    }
    if outcomes - {TRUE, FALSE}:
        raise MathError("this depends on a parameter that is not drawn")
    return FALSE not in outcomes


def read_requirement(node: Node) -> Requirement:
    text = node.text or ""
    if worded := _WORDED.fullmatch(text):
        if worded[3] not in (*_PROPERTIES, "true", "false"):
            raise bad_input(node.place_of(worded.start(3)), no_such("property", worded[3], _PROPERTIES))
        subject, test, negated = node.slice(0, worded.end(1)), worded[3], bool(worded[2])
    else:
        negated = text.startswith("not ")
        start = len("not ") if negated else 0
        subject, test = node.slice(start, len(text)) if text else node, ""
    with placed(subject, "require"):
        term = read_term(subject)
        if term.op == "chain" and (negated or test):
            raise MathError("write a comparison on its own, with != for 'not equal'")
    return Requirement(node, term, test, negated)
