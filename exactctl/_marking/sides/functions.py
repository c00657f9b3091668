"""What a name with a bracket means: a function at a point, entries of a matrix, or an unknown signal."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..._algebra.matrix import Matrix
from ..._base.terms import Term, call, sym, term
from ..._kernel.values import symbols_in
from ..._syntax.hand.choices import Ambiguity
from ..symbols import FREE, FREQUENCIES, TIMES, family, is_capital, is_usual_signal, normalized, undotted
from .abstract import concrete_value, is_abstract, loose_names
from .labels import label_of

if TYPE_CHECKING:
    from .resolving import Resolver


def _application(resolve: Resolver, x: Term) -> Term:
    """A name with a bracket: entries of a matrix, a function at a point, or an unknown signal."""
    name, sheet = normalized(x.data), resolve.sheet
    lone = normalized(x.args[0].data) if len(x.args) == 1 and x.args[0].op == "sym" else ""
    own = sheet.names.get(f"{name}({family(lone)})") if name not in resolve.open else None
    reference = own or (
        name not in resolve.bound and (resolve.reference(name) or _step_function(resolve, name))
    )
    reference = None if reference and resolve.is_set_aside(reference) else reference
    known = resolve.named(name, reference) if reference else None
    if known and _is_indexed(resolve, known, reference in sheet.variables, x.args):
        return _entries(resolve, known, x.args)
    args = [resolve(arg) for arg in x.args]
    label = resolve.unknown(name, *args)
    if label.op != "sym":
        return label
    if known and reference:
        return function_at(resolve, known, sheet.variables.get(reference, ()), args) or label
    if name == "delta" and len(args) == 1 and (sheet.discrete or args[0].names("sym") <= {"k", "n"}):
        return call("delta", *args)
    if sheet.key and name in sheet.key.unit_steps and len(args) == 1 and args[0].names("sym") & {"t", "k"}:
        return call("heaviside", *args)
    rate = resolve.symbol(sym(name)) if undotted(name)[1] else None
    if rate and rate.op == "diff":
        return function_at(resolve, rate, ("t",), args) or label
    if name == "u" and lone in ("t", "k", "n") and resolve.choices.takes_other(Ambiguity.STEP):
        return term(1)
    if name in ("lambda", "sigma", "Lambda") and isinstance(resolve.value(args[0]), Matrix):
        resolve.guess("notation", name=name)
        return call(
            "svd" if name == "sigma" and resolve.choices.takes_other(Ambiguity.SIGMA) else "eig", *args
        )
    if lone in (FREQUENCIES if is_capital(name) else TIMES) and args[0].op == "sym":
        sheet.signals.setdefault(name, set()).add(lone)
        return sym(name)
    if len(name) > 2 and name.islower() and not is_usual_signal(undotted(name)[0]):
        resolve.guess("function", name=name)
    return label


def _is_indexed(resolve: Resolver, M: Term, is_function: bool, args: tuple[Term, ...]) -> bool:
    """Whether brackets after a name pick entries, rather than give a function its argument."""
    value = resolve.value(M)
    are_indices = all(x.op in ("num", "all", "range") or x == sym("end") for x in args)
    if not isinstance(value, Matrix | tuple) or not are_indices or term(0) in args:
        return False
    return len(args) > 1 or not (is_function or "t" in symbols_in(value))


def _step_function(resolve: Resolver, name: str) -> str | None:
    """The step of the key that the name stands for when it is written as a function."""
    return (
        None
        if name in resolve.pinned or name in resolve.open
        else resolve.sheet.reference(name, applied=True)
    )


def _applied(resolve: Resolver, x: Term) -> Term:
    """f'(0) and x^*(t)."""
    function, args = resolve(x.args[0]), [resolve(arg) for arg in x.args[1:]]
    if function.op == "sym" and len(args) == 1 and args[0] in map(sym, FREE):
        resolve.sheet.signals.setdefault(function.data, set()).add(args[0].data)
        return function
    found = None if function.op == "sym" else function_at(resolve, function, (), args)
    return found or resolve.unknown(label_of(function, None), *args)


def function_at(
    resolve: Resolver, function: Term, variables: tuple[str, ...], args: list[Term]
) -> Term | None:
    """A function at these arguments; nothing if it is not known to be a function of them."""
    value = concrete_value(resolve.sheet, function)
    if value is None and not is_abstract(resolve.sheet, function):
        resolve.sheet.evaluate(function)  # which says why it has none
    held = symbols_in(value) if value is not None else function.names("sym")
    declared, variables = bool(variables), variables or tuple(sorted(held & FREE))[:1]
    if args == list(map(sym, variables)):
        return function
    lone = args[0].data if len(args) == 1 and args[0].op == "sym" else ""
    if lone in FREE and not held & FREE:
        return None if lone in FREQUENCIES and isinstance(value, Matrix) and not declared else function
    is_other_domain = lone in (*FREQUENCIES, *TIMES) and variables and family(lone) != family(variables[0])
    if value is None and declared and len(args) == len(variables) == 1 and not is_other_domain:
        is_plain = held.isdisjoint(resolve.sheet.signals) and not function.names("ref")
        return function.rewrite(lambda x: args[0] if x == sym(variables[0]) else None) if is_plain else None
    if len(args) != len(variables) or is_other_domain or value is None:
        return None
    if any(resolve.sheet.signals.get(name, set()) & set(variables) for name in held):
        return None
    if held.isdisjoint(variables) and (held or not declared):
        return None
    if len(args) > 1:
        return call("evaluated", function, call("list", *map(sym, variables)), call("list", *args))
    point = resolve.value(args[0]) if loose_names(args[0]) - FREE else resolve.sheet.evaluate(args[0])
    if point == "oo":
        return call("limit", function, sym(variables[0]), args[0])
    if point is None or loose_names(args[0]) & (resolve.sheet.matrices | {"A"}):
        return None
    is_matrix = isinstance(point, Matrix) and point.shape != (1, 1)
    return call("polyval" if is_matrix else "subs", function, sym(variables[0]), args[0])


def _entries(resolve: Resolver, M: Term, indices: tuple[Term, ...]) -> Term:
    """A(1, 2), A(:, 1) and v(end)."""
    value = resolve.value(M)
    rows, cols = value.shape if isinstance(value, Matrix) else (len(value), 1)
    if isinstance(value, tuple):
        resolve.guess("order-of-roots")

    def index(x: Term, size: int) -> Term:
        whole = call("range", 1, size) if x.op == "all" else x
        return resolve(whole.rewrite(lambda y: term(size) if y == sym("end") else None))

    return call("pick", M, *map(index, indices, (rows, cols) if len(indices) > 1 else (rows * cols,)))


METHODS = {"apply": _application, "applied": _applied}
