"""The last touches to a term that is ready to print: nothing idle in it, and ≈ where it is rounded."""

from __future__ import annotations

import operator

from ..._base.terms import Term, add, const, term
from ..._values.decimals import is_rounded
from ..._values.minus_signs import scaled

_EQUATIONS = frozenset(("eq", "same", "chain"))
_ZERO, _ONE = term(0), term(1)


def with_operands(x: Term, args: list[Term]) -> Term:
    """Where they are its own it stays the same term, which keeps its measured width."""
    return x if all(map(operator.is_, args, x.args)) else Term(x.op, tuple(args), x.data)


def tidy(x: Term) -> Term:
    """No factor 1, term 0, power 1 or doubled sign, and the sign of a product in front."""
    if not x.args:
        return x
    args = [tidy(arg) if arg.args else arg for arg in x.args]
    if x.op == "neg" and args[0].op == "neg":
        return args[0].args[0]
    if x.op == "neg" and args[0] == _ZERO:
        return _ZERO
    if x.op == "add":
        return add(*[y for y in args if y.op != "num" or y != _ZERO])
    if x.op in ("pow", "div") and args[1] == _ONE:
        return args[0]
    if x.op == "pow" and args[1] == _ZERO:
        return const("I") if args[0].op == "sym" and args[0].data.isupper() else _ONE
    if x.op in ("sum", "integral") and args[0].op == "neg":
        return -Term(x.op, (args[0].args[0], *args[1:]))
    if x.op == "mul" and not x.data:
        if _ZERO in args:
            return _ZERO
        signs = [y.op for y in args].count("neg")
        product = scaled(_ONE, *[y.args[0] if y.op == "neg" else y for y in args])
        return -product if signs % 2 else product
    return with_operands(x, args)


def approximate(x: Term) -> Term:
    """x with ≈ for each = that has a rounded side."""

    def relation(node: Term) -> Term | None:
        if node.op not in _EQUATIONS or not is_rounded(node):
            return None
        rounded = list(map(is_rounded, node.args))
        signs = [
            "approx" if op in ("eq", "same") and any(rounded[i : i + 2]) else op
            for i, op in enumerate(node.data if node.op == "chain" else [node.op])
        ]
        return Term("chain", node.args, tuple(signs))

    has_equation = not _EQUATIONS.isdisjoint([node.op for node in x.nodes()])
    return x.rewrite(relation) if has_equation and is_rounded(x) else x
