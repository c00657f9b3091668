"""Any formula with the numbers put in, for the steps of an author's own calculation."""

from __future__ import annotations

from ..._algebra import atoms
from ..._algebra.matrix import Matrix
from ..._algebra.scalar import Scalar
from ..._algebra.signs import is_complex
from ..._base.terms import Term, add, call, const, literal, mul, ref
from ..._kernel.values import Identity, Value, scalars_in, symbols_in
from ..._values.decimals import is_approximate
from ..._values.forms import in_decimals
from ..._values.legibility import is_awkward
from .layout import Link
from .notation import Notation
from .printer import ems
from .tidying import tidy

_WIDEST = 60  # ems; beyond this the line would be no help to a reader
_ARITHMETIC = ("add", "neg", "mul", "div", "pow", "sqrt", "matrix", "row", "entry", "deg", "rad")
_LONGEST_EXACT = 9  # ems, of a number with a logarithm or an angle in it


def filled(write: Notation, formula: Term) -> list[Link]:
    """With the values of its names, and then with those of its functions too.

    Where the result is given in decimals alone, so are the awkward numbers that go into it.
    """

    def value_of_function(x: Term) -> Term | None:
        if not x.args or x.op in _ARITHMETIC or x is formula:
            return None
        value = write.evaluate(x)
        return x if symbols_in(value) or is_opaque(write, value) else literal(value)

    decimals: dict[Term, Term] = {}
    for name in formula.names("ref") if is_opaque(write, write.evaluate(formula)) else ():
        value = write.evaluate(ref(name))
        if isinstance(value, Scalar) and not value.symbols and is_awkward(value, write.value(value)):
            for form in in_decimals(write.presenter, value)[:1]:
                decimals[_filled(write, ref(name))] = write.lowered(form)
    links = []
    for x in [formula, formula.rewrite(value_of_function)] if formula.op in _ARITHMETIC else [formula]:
        exact = _filled(write, x)
        near = exact.rewrite(decimals.get)
        relation = "eq" if near == exact and not is_approximate(near) else "approx"
        if ems(near) <= _WIDEST:
            links.append(Link(relation, [tidy(near)], optional=True, arithmetic=True))
    return links


def is_opaque(write: Notation, value: Value) -> bool:
    """Whether it is a number whose exact form tells a reader less than the formula that it comes from."""
    if not isinstance(value, Scalar) or value.symbols or write.presenter.style.numbers == "exact":
        return False
    inner = value.frame.closed.atoms
    has_function = any(
        x.kind == atoms.FUNCTION or (x.kind == atoms.EXP and is_complex(x.args[0])) for x in inner
    )
    return has_function and ems(write.value(value)) > _LONGEST_EXACT


def _filled(write: Notation, x: Term) -> Term:
    if x.op == "ref":
        typed = write.as_typed.get(x.data)
        value = write.evaluate(x)
        if is_opaque(write, value):
            return write(x)
        return write(typed) if typed else write.value(value)
    if x.op in ("pick", "ones") or (x.op == "transpose" and x.args[0].op == "ref"):
        return write.value(write.evaluate(x))
    if x.op in ("subs", "evaluated"):
        return _substituted(write, x)
    if x.op == "entry":
        return _filled(write, x.args[0])
    if x.op in ("jacobian", "coefficient") or not x.args:
        return write.lowered(x)
    if x.op == "norm" and len(x.args) == 1 and (length := _length(write, x.args[0])):
        return length
    args = [_filled(write, arg) for arg in x.args]
    if x.op == "add" and isinstance(whole := write.evaluate(x), Matrix):
        args = [_sized(write, arg, shown, whole.rows) for arg, shown in zip(x.args, args)]
    if x.op == "mul" and sum(y.op in ("num", "neg", "div") for y in args) == len(args):
        return Term("mul", tuple(args), "dot")
    return write.operation(x, args)


def _sized(write: Notation, x: Term, shown: Term, size: int) -> Term:
    """A multiple of I is written out."""
    value = write.evaluate(x)
    if not isinstance(value, Identity) or x.op == "neg":
        return shown
    return write.value(write.evaluate(mul(x, call("eye", size))))


def _length(write: Notation, v: Term) -> Term | None:
    value = write.evaluate(v)
    if not isinstance(value, Matrix) or min(value.shape) > 1:
        return None
    entries = [write.value(x) for x in scalars_in(value)]
    moduli = (call("abs", x) if const("j") in x.walk() else x for x in entries)
    return call("sqrt", add(*(x**2 for x in moduli)))


def _substituted(write: Notation, x: Term) -> Term:
    """With each value in the place of its variable."""
    body, variables, points = x.args
    if x.op == "subs":
        places = {variables: _filled(write, points)}
    else:
        places = dict(zip(variables.args, map(write.value, scalars_in(write.evaluate(points)))))
    is_bound = any(y.op in ("diff", "integral", "sum", "limit", "ilaplace", "iztrans") for y in body.walk())
    shown = write.value(write.evaluate(body)) if is_bound else _filled(write, body)

    def put_in(y: Term) -> Term | None:
        if y in places:
            return places[y]
        if y.op == "mul" and any(factor in places for factor in y.args):
            return Term("mul", tuple(factor.rewrite(put_in) for factor in y.args), "dot")
        return None

    is_in_exponent = any(
        y.op == "pow" and not places.keys().isdisjoint(y.args[1].walk()) for y in shown.walk()
    )
    return write.value(write.evaluate(x)) if is_in_exponent and shown.op != "pow" else shown.rewrite(put_in)
