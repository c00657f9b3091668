"""The meaning of the operators that bind a variable. On an unknown function of it they give an unknown."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..._algebra.matrix import Matrix
from ..._algebra.poly import Poly
from ..._algebra.scalar import Scalar
from ..._base.terms import Term, add, call, const, literal, matrix, sym, term
from ..._kernel.values import symbols_in
from ..._syntax.hand.calculus import Foreign
from ..._syntax.hand.choices import Ambiguity
from ..symbols import FREE, is_capital, is_usual_signal, normalized, rate_of, undotted
from .abstract import concrete_value

if TYPE_CHECKING:
    from .resolving import Resolver

_TRANSFORMS = {"laplace": ("t", "s"), "ilaplace": ("s", "t"), "ztrans": ("k", "z"), "iztrans": ("z", "k")}


def _variable(x: Term) -> str:
    if x.op not in ("sym", "apply"):
        raise Foreign("the name of a variable is needed here")
    return normalized(x.data)


def _symbols(resolve: Resolver, x: Term) -> frozenset[str] | None:
    """The symbols of its value; nothing if it holds unknown matrices."""
    value = concrete_value(resolve.sheet, x)
    return None if value is None else symbols_in(value)


def _may_depend_on(resolve: Resolver, x: Term, variable: str) -> bool:
    """Whether a term may depend on the variable in a way that is not written out."""
    held = _symbols(resolve, x)
    if held is None:
        return True
    unknowns = held - FREE - {variable} - set(resolve.sheet.parameters.values())
    if any(variable in resolve.sheet.signals.get(name, ()) for name in unknowns):
        return True
    if variable in FREE and any(map(is_usual_signal, unknowns)):
        return True
    return bool(unknowns) and variable not in held and (x.op == "sym" or any(map(is_capital, unknowns)))


def derivative(resolve: Resolver, body: Term, variable: Term) -> Term:
    """By time, unknown signals have rates of their own."""
    held = _symbols(resolve, body)
    if variable.data != "t" or held is None:
        if _may_depend_on(resolve, body, variable.data):
            return resolve.unknown("diff", body, variable)
        return call("diff", body, variable)
    unknowns = sorted(held - FREE - set(resolve.sheet.parameters.values()) | held & {"z", "w", "omega"})
    signals, key = resolve.sheet.signals, resolve.sheet.key
    if key and key.rates:  # the states are parameters of the problem, and yet they move
        states = sorted(held & key.moving)
        return add(*(call("diff", body, sym(x)) * resolve.symbol(sym(rate_of(x))) for x in states))
    moving = [
        x for x in unknowns if "t" in signals.get(x, ()) or body == sym(x) or x[0] in "xy" or undotted(x)[1]
    ]
    if unknowns:
        resolve.guess("constant", name=unknowns[0])
    if body.op == "sym" and moving:
        return resolve.symbol(sym(rate_of(body.data)))
    rates = [call("diff", body, sym(x)) * resolve.symbol(sym(rate_of(x))) for x in moving]
    return add(call("diff", body, variable), *rates)


def _differentiated(resolve: Resolver, x: Term) -> Term:
    """A typed derivative: by one variable, by a vector, or one that the solution has a step for."""
    if len(x.args) == 1:  # as MATLAB has it
        body = resolve(x.args[0])
        return derivative(resolve, body, sym(min(_symbols(resolve, body) or "t")))
    name = _variable(x.args[1])
    if step := _step_of_key(resolve, x, name):
        return step
    vector = resolve.value(resolve(sym(name)))
    if isinstance(vector, Matrix) and vector.symbols:
        return _jacobian(resolve, call("jacobian", x.args[0], sym(name)))
    body = resolve.binding({name}, x.args[0])
    if x.data == "partial" and name == "t" and not _may_depend_on(resolve, body, name):
        return call("diff", body, sym(name))
    held = _symbols(resolve, body) or ()
    numbered = sorted(y for y in held if y[:-1] == name and y[-1].isdigit())
    if numbered and name not in held:
        resolve.guess("notation", name=name)
        return call("jacobian", body, call("list", *map(sym, numbered)))
    order = int(x.args[2].data) if len(x.args) > 2 and x.args[2].data in tuple("23456") else 1
    for _ in range(order):
        body = derivative(resolve, body, sym(name))
    return body


def _step_of_key(resolve: Resolver, x: Term, variable: str) -> Term | None:
    """∂f/∂x, where the solution has a step of that name."""
    function = x.args[0]
    if function.op not in ("sym", "apply"):
        return None
    name = f"D{normalized(function.data)}By{variable}"
    return resolve.named(name) if resolve.sheet.reference(name) else None


def _jacobian(resolve: Resolver, x: Term) -> Term:
    if len(x.args) != 2:
        raise Foreign("jacobian takes the functions and the variables")
    variables = resolve.binding(x.args[1].names("sym") if x.args[1].op == "matrix" else set(), x.args[1])
    names = _symbols(resolve, variables) or frozenset()
    body = resolve.binding(set(names), x.args[0])
    if body.op == "sym" or _symbols(resolve, body) is None:
        return resolve.unknown("jacobian", body, variables)
    return call("jacobian", body, variables)


def leading_coefficient(z: Scalar, name: str, *, at_infinity: bool) -> Scalar:
    """That of the power of a frequency which outweighs the others, at infinity or else at zero."""
    above, below = ([c for c in Poly.of(x, name).coefficients if c] for x in (z.numerator, z.denominator))
    end = -1 if at_infinity else 0
    return above[end] / below[end] if above else z


def _over_a_variable(resolve: Resolver, x: Term) -> Term:
    """An integral, a sum, a limit or a substitution."""
    if len(x.args) < 3:
        raise Foreign(f"{x.op} needs its variable and limits here")
    if x.op == "subs" and x.args[1].op == "matrix":
        names, values = ([y for row in side.args for y in row.args] for side in x.args[1:3])
        return _evaluated(
            resolve, Term("evaluated", (x.args[0], *(y for pair in zip(names, values) for y in pair)))
        )
    name = _variable(x.args[1])
    body, limits = resolve.binding({name}, x.args[0]), [resolve(arg) for arg in x.args[2:]]
    if x.op == "limit" and x.args[0].op == "arg" and limits[0] in (term(0), const("oo")):
        z = resolve.value(resolve.binding({name}, x.args[0].args[0]))
        if isinstance(z, Scalar) and z.symbols == {name} and name in ("omega", "w"):
            direction = leading_coefficient(z, name, at_infinity=limits[0] == const("oo"))
            return resolve(call("arg", literal(direction)))
    found = call(x.op, body, sym(name), *limits)
    if x.op == "subs" and limits[0] == const("oo"):
        found = call("limit", *found.args)
    is_two_sided = any(y.op == "neg" and y.args[0] == const("oo") for y in limits)
    is_indexed = x.op == "sum" and any(name in y[1:] for y in _symbols(resolve, body) or ())
    if is_two_sided or is_indexed or _may_depend_on(resolve, body, name):
        outer = {y for limit in limits for y in limit.names("sym")} | (body.names("sym") - {name})
        return resolve.unknown(x.op, body, sym(name), *limits, depends=outer | {"t"})
    return found


def _evaluated(resolve: Resolver, x: Term) -> Term:
    """F|_{x = 0, u = 1}. A vector's value is that of its numbered entries."""
    names, outer = [_variable(y) for y in x.args[1::2]], x.args[0]
    if outer.op in ("bars", "abs", "arg") and names in (["s"], ["z"]):  # the point is complex
        return resolve(call(outer.op, Term("evaluated", (outer.args[0], *x.args[1:]))))
    body, values = resolve.binding(set(names), x.args[0]), [resolve(y) for y in x.args[2::2]]
    held = _symbols(resolve, body)
    is_hidden = any(_may_depend_on(resolve, body, name) for name in names if name in FREE)
    if held is None or is_hidden or body.op == "sym":
        return resolve.unknown("at", body, *map(sym, names), *values)
    pairs = {}
    for name, value in zip(names, values):
        point = resolve.value(value)
        if point == "oo":
            body = call("limit", body, sym(name), value)
        elif name in held and isinstance(point, Scalar):
            pairs[name] = value
        elif isinstance(point, Matrix):
            pairs |= {f"{name}{i + 1}": call("pick", value, i + 1) for i in range(max(point.shape))}
        elif point == 0:
            pairs |= {y: value for y in held if normalized(y)[:-1] == name}
    spelled = {normalized(y): y for y in held}
    pairs |= {name: value for name, value in zip(names, values) if name in spelled and name not in pairs}
    pairs = {spelled.get(name, name): value for name, value in pairs.items() if resolve.value(value) != "oo"}
    if not pairs:
        return body
    return call("evaluated", body, matrix([map(sym, pairs)]), matrix([pairs.values()]))


def _between(resolve: Resolver, x: Term) -> Term:
    """F|_a^b, in the variable that F holds and its limits do not."""
    body, low, high = map(resolve, x.args[:3])
    held = (_symbols(resolve, body) or frozenset()) - low.names("sym") - high.names("sym")
    usual: list[str] = [name for name in ("tau", "sigma", "t", "x", "s") if name in held]
    likely = usual or sorted(held) or ["t"]
    name = _variable(x.args[3]) if len(x.args) > 3 else likely[0]
    if len(x.args) == 3 and len(held) != 1:
        resolve.guess("notation", name="|")
    if _may_depend_on(resolve, body, name):
        return resolve.unknown("between", body, low, high)
    return call("limit", body, sym(name), high) - call("limit", body, sym(name), low)


def _transformed(resolve: Resolver, x: Term) -> Term:
    """A Laplace or z transform, or the inverse of one."""
    source, target = _TRANSFORMS[x.op]
    body = resolve.binding({source}, x.args[0])
    held = _symbols(resolve, body) or frozenset()
    if len(x.args) == 3:
        source, target = _variable(x.args[1]), _variable(x.args[2])
    elif x.op == "ztrans" and "n" in held and "k" not in held:
        source = "n"
    elif x.op == "iztrans" and resolve.choices.takes_other(Ambiguity.INDEX):
        target = "n"
    elif x.op == "ztrans" and held & {"s", "t"} and not _may_depend_on(resolve, body, "s"):
        resolve.guess("notation", name="T")
        in_time = call("ilaplace", body) if "s" in held else body
        body = call("subs", in_time, sym("t"), sym("k") * resolve.symbol(sym("T")))
    if _may_depend_on(resolve, body, source):
        return resolve.unknown(x.op, body, depends={target})
    return call(x.op, body, sym(source), sym(target))


METHODS = {
    "diff": _differentiated,
    "jacobian": _jacobian,
    "evaluated": _evaluated,
    "between": _between,
    **dict.fromkeys(("integral", "sum", "limit", "subs"), _over_a_variable),
    **dict.fromkeys(_TRANSFORMS, _transformed),
}
