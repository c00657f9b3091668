"""Which terms hold matrices whose entries were never given, and so have no value."""

from __future__ import annotations

from ..._algebra.matrix import Matrix
from ..._base.errors import MathError
from ..._base.terms import Term, const, sym
from ..._kernel.values import Value
from ..sheet import Sheet
from ..symbols import FREE, is_capital, is_usual_signal


def loose_names(x: Term) -> set[str]:
    """The symbols of a term that are not entries of a matrix, nor part of a divisor."""
    if x.op == "sym":
        return {x.data}
    if x.op == "matrix":
        entries = [entry for row in x.args for entry in row.args]
        blocks = {name for entry in entries for name in loose_names(entry)} & {"A", "B", "C"}
        return blocks if "A" in blocks else set()
    operands = x.args[:1] if x.op == "div" else x.args
    return {name for arg in operands for name in loose_names(arg)}


def is_abstract(sheet: Sheet, x: Term) -> bool:
    """Whether a term holds a matrix with unknown entries, where taking it for a number would matter."""
    names = loose_names(x)
    if "A" in names and x.op != "sym" and "s" not in sheet.signals.get("A", ()) and _uses_A_as_matrix(x):
        return True
    letters = names & sheet.matrices
    if not letters:
        return False
    for node in x.walk():
        factors = [y for y in node.args if any(map(is_capital, loose_names(y))) or loose_names(y) & letters]
        if (node.op == "transpose" and factors) or (node.op == "mul" and len(factors) > 1):
            return True
        is_matrix = node == const("I") or node.op == "matrix" or isinstance(sheet.true.get(node.data), Matrix)
        if node.op in ("const", "matrix", "ref") and is_matrix and any(map(is_capital, letters)):
            return True
        if node.op == "pow" and factors and (node.args[0] == const("e") or node.args[0].op == "add"):
            return True
    return False


def _uses_A_as_matrix(x: Term) -> bool:
    """Ax, (A - BK)x, AB and A^2 are of matrices, while A/(s + 1) is a partial fraction."""
    for node in x.walk():
        bases = [y.args[0] if y.op == "pow" else y for y in node.args] if node.op == "mul" else []
        if sym("A") in bases and any(y.op == "sym" and y.data != "A" and y.data not in FREE for y in bases):
            return True
        is_closed_loop = any(y.op == "add" and sym("A") in y.args for y in bases)
        if is_closed_loop and bases[-1].op == "sym" and is_usual_signal(bases[-1].data):
            return True
        if node.op in ("pow", "inv") and node.args[0] == sym("A"):
            return True
    return False


def concrete_value(sheet: Sheet, x: Term) -> Value:
    """The value of a term; nothing if it has none, or holds unknown matrices."""
    try:
        return None if is_abstract(sheet, x) else sheet.evaluate(x)
    except MathError:
        return None
