"""Typed terms and formulas. A number is a 1 by 1 matrix."""

from __future__ import annotations

import itertools
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import lru_cache
from typing import Any

from ..._base.errors import MathError

Size = tuple[tuple[tuple[str, ...], int], ...]  # a polynomial in the names of sizes
Shape = tuple[Size, Size]
ONE: Size = (((), 1),)
SCALAR: Shape = (ONE, ONE)
NATURAL, INTEGER, REAL, COMPLEX, TRUTH = range(5)
ARBITRARY, CONTINUOUS, DIFFERENTIABLE = range(3)  # the last with a continuous derivative
BINDING = ("all", "exists", "lambda")
_FORMULAS = ("and", "or", "not", "implies", "iff", "all", "exists", "eq", "gt", "ge", "invertible")
_serial = itertools.count()


def size_sum(sizes: Iterable[Size]) -> Size:
    total = Counter[tuple[str, ...]]()
    for names, c in itertools.chain(*sizes):
        total[names] += c
    return tuple(sorted((names, c) for names, c in total.items() if c))


def size_product(sizes: Iterable[Size]) -> Size:
    found = ONE
    for size in sizes:
        found = size_sum(((tuple(sorted(a + b)), c * d),) for a, c in found for b, d in size)
    return found


def size_names(shape: Iterable[Size]) -> set[str]:
    return {name for size in shape for names, _ in size for name in names}


@lru_cache(4096)
def _shape_names(shape: Shape) -> frozenset[str]:
    return frozenset(size_names(shape))


def plain(name: str) -> str:
    return name.partition("#")[0]


def shape_text(shape: Shape) -> str:
    def term(names: tuple[str, ...], c: int) -> str:
        return " ".join([*([str(c)] if c != 1 or not names else []), *map(plain, names)])

    return " by ".join(" + ".join(term(*x) for x in size) or "0" for size in shape)


@dataclass(frozen=True)
class Variable:
    """With `parameters` it is a function. Its name ends in a number that no other variable has."""

    name: str
    shape: Shape = SCALAR
    kind: int = REAL
    parameters: tuple[tuple[Shape, int], ...] = ()
    smoothness: int = ARBITRARY
    is_size: bool = False

    def fresh(self) -> Variable:
        return replace(self, name=f"{plain(self.name)}#{next(_serial)}")

    @property
    def sizes(self) -> set[str]:
        return size_names(itertools.chain(self.shape, *(shape for shape, _ in self.parameters)))


def size_variable(name: str) -> Variable:
    return Variable(name, kind=NATURAL, is_size=True)


@dataclass(slots=True, unsafe_hash=True)
class Node:
    """`data` is a number, a variable, the variables that it binds, or the name of a symbol."""

    op: str
    args: tuple[Node, ...] = ()
    data: Any = None
    shape: Shape = SCALAR
    kind: int = REAL
    free: frozenset[str] = field(init=False, compare=False, repr=False)

    def __post_init__(self) -> None:
        free = _shape_names(self.shape)
        for x in self.args:
            free |= x.free
        if self.op == "var":
            free |= {self.data.name, *self.data.sizes}
        elif self.op in BINDING:
            free = free.union(*(v.sizes for v in self.data)) - {v.name for v in self.data}
        self.free = free

    def walk(self) -> Iterator[Node]:
        yield self
        for x in self.args:
            yield from x.walk()


Values = Mapping[str, Node]


def number(value: int | Fraction) -> Node:
    if value.denominator != 1:
        return Node("num", data=value)
    return Node("num", data=int(value), kind=NATURAL if value >= 0 else INTEGER)


def zero(shape: Shape) -> Node:
    return number(0) if shape == SCALAR else Node("zero", shape=shape, kind=NATURAL)


def use(variable: Variable, *args: Node) -> Node:
    return Node("var", args, variable, variable.shape, variable.kind)


def as_value(variable: Variable) -> Node:
    """The variable as a term, or as a function if it has parameters."""
    own = [Variable("t", shape, kind).fresh() for shape, kind in variable.parameters]
    return function(own, use(variable, *map(use, own))) if own else use(variable)


def function(variables: Iterable[Variable], body: Node) -> Node:
    return Node("lambda", (body,), tuple(variables), body.shape, body.kind)


def quantified(op: str, variables: Iterable[Variable], body: Node) -> Node:
    for variable in reversed(list(variables)):
        body = Node(op, (body,), (variable,), kind=TRUTH)
    return body


def prefix(formula: Node) -> tuple[list[Variable], Node]:
    """The variables of a run of like quantifiers, and what follows them."""
    op, variables = formula.op, list[Variable]()
    while formula.op == op and op in ("all", "exists") and formula.data[0] not in variables:
        variables.append(formula.data[0])
        formula = formula.args[0]
    return variables, formula


def size_of(x: Node) -> Size:
    if x.op == "num" and x.kind == NATURAL:
        return size_sum([(((), x.data),)])
    if x.op == "var" and x.data.is_size:
        return (((x.data.name,), 1),)
    if x.op not in ("add", "mul"):
        raise MathError("a size is made of whole numbers and of variables declared as sizes, by + and *")
    return (size_sum if x.op == "add" else size_product)(map(size_of, x.args))


def size_node(size: Size) -> Node:
    terms = [
        make("mul", *([number(c)] if c != 1 else []), *(use(size_variable(x)) for x in names))
        for names, c in size
    ]
    return make("add", *terms) if terms else number(0)


def same_shape(a: Shape, b: Shape) -> None:
    if a != b:
        raise MathError(f"the sizes do not fit: {shape_text(a)} against {shape_text(b)}")


def product_shape(a: Shape, b: Shape) -> Shape:
    if SCALAR in (a, b):
        return a if b == SCALAR else b
    if a[1] != b[0]:
        raise MathError(f"the sizes do not fit: {shape_text(a)} times {shape_text(b)}")
    return a[0], b[1]


def partitions(x: Node) -> tuple[tuple[Size, ...], tuple[Size, ...]]:
    """The heights and the widths of a block matrix, whose `data` is the length of a row."""
    return tuple(y.shape[0] for y in x.args[:: x.data]), tuple(y.shape[1] for y in x.args[: x.data])


def block(cells: Iterable[Node], width: int) -> Node:
    found = Node("block", tuple(cells), width)
    heights, widths = partitions(found)
    for cell, shape in zip(found.args, itertools.product(heights, widths), strict=True):
        same_shape(cell.shape, shape)
    kind = max(x.kind for x in found.args)
    return Node("block", found.args, width, (size_sum(heights), size_sum(widths)), kind)


def make(op: str, *args: Node) -> Node:
    """An operation, with its sizes checked and its kind worked out."""
    if op in ("eq", "add"):
        for x in args[1:]:
            same_shape(args[0].shape, x.shape)
    if op in _FORMULAS:
        return args[0] if op in ("and", "or") and len(args) == 1 else Node(op, args, kind=TRUTH)
    if op in ("add", "mul") and len(args) < 2:
        return args[0] if args else number(1)
    shape, kind = args[0].shape, max(x.kind for x in args)
    if op in ("exp", "pow", "det", "trace", "adj"):
        same_shape(shape, shape[::-1])
    if op in ("abs", "sqrt", "ln"):
        same_shape(shape, SCALAR)
    if op == "mul":
        for x in args[1:]:
            shape = product_shape(shape, x.shape)
    elif op in ("transpose", "inv"):
        shape = shape[1], shape[0]
    elif op in ("det", "trace", "rank", "norm"):
        shape = SCALAR
    elif op == "sum":
        return _sum(*args)
    if op == "rank":
        kind = NATURAL
    elif op in ("norm", "abs", "Re", "Im"):
        kind = REAL
    elif op in ("sqrt", "ln") and kind == COMPLEX:
        raise MathError(f"{op} takes a real number")
    elif op not in ("add", "mul", "transpose", "conj") and (op != "pow" or args[1].kind != NATURAL):
        kind = max(kind, REAL)
    return Node(op, args, shape=shape, kind=kind)


def _sum(body: Node, low: Node, high: Node) -> Node:
    """The index is natural just when its first value is."""
    kind = NATURAL if low.kind == NATURAL else INTEGER
    if body.data[0].kind != kind:
        index = replace(body.data[0], kind=kind).fresh()
        body = function([index], applied(body, use(index)))
    return Node("sum", (body, low, high), shape=body.shape, kind=max(body.kind, REAL))


def minus(a: Node, b: Node) -> Node:
    return make("add", a, make("mul", number(-1), b))


def applied(f: Node, *args: Node) -> Node:
    return substitute(f.args[0], {v.name: x for v, x in zip(f.data, args, strict=True)})


def resized(shape: Shape, values: Values) -> Shape:
    if _shape_names(shape).isdisjoint(values):
        return shape

    def one(name: str) -> Size:
        return size_of(values[name]) if name in values else (((name,), 1),)

    rows, cols = (
        size_sum(size_product([(((), c),), *map(one, names)]) for names, c in size) for size in shape
    )
    return rows, cols


def resorted(v: Variable, values: Values) -> Variable:
    parameters = tuple((resized(shape, values), kind) for shape, kind in v.parameters)
    return replace(v, shape=resized(v.shape, values), parameters=parameters)


def renamed(variables: Iterable[Variable], values: Values) -> tuple[list[Variable], dict[str, Node]]:
    """Fresh variables for these, and the values with the renaming added."""
    found, values = [], dict(values)
    for v in variables:
        found.append(resorted(v, values).fresh())
        values[v.name] = as_value(found[-1])
    return found, values


def substitute(x: Node, values: Values) -> Node:
    """Bound variables are renamed on the way, so that none captures a variable of a value."""
    if x.free.isdisjoint(values):
        return x
    if x.op in BINDING:
        variables, inner = renamed(x.data, values)
        body = substitute(x.args[0], inner)
        return function(variables, body) if x.op == "lambda" else quantified(x.op, variables, body)
    args = tuple(substitute(y, values) for y in x.args)
    if x.op == "var":
        if x.data.name not in values:
            return use(resorted(x.data, values), *args)
        return applied(values[x.data.name], *args) if args else values[x.data.name]
    if x.op in ("symbol", "zero", "identity"):
        return Node(x.op, args, x.data, resized(x.shape, values), x.kind)
    return block(args, x.data) if x.op == "block" else make(x.op, *args)


def smoothness(x: Node, name: str) -> int:
    """How smooth a term is in one variable, as far as its form shows."""
    if name not in x.free:
        return DIFFERENTIABLE
    inner = min((smoothness(y, name) for y in x.args), default=DIFFERENTIABLE)
    is_finite = not any(y.op == "infinity" for y in x.args)
    if x.op == "var":
        return min(inner, x.data.smoothness) if x.args else inner
    if x.op in ("add", "mul", "transpose", "conj", "Re", "Im", "block", "exp", "det", "trace", "lambda"):
        return inner
    if x.op in ("pow", "sum") and is_finite and not any(name in y.free for y in x.args[1:]):
        return inner if x.op == "sum" or x.args[1].kind == NATURAL else ARBITRARY
    if x.op in ("norm", "abs"):
        return min(inner, CONTINUOUS)
    if x.op in ("integral", "diff"):
        f = x.args[0]
        own = smoothness(f.args[0], f.data[0].name)
        if x.op == "integral" and is_finite and own >= CONTINUOUS:
            return inner
        if x.op == "diff" and own == DIFFERENTIABLE and name not in f.free:
            return min(inner, CONTINUOUS)
    return ARBITRARY


def require_fit(variable: Variable, value: Node) -> None:
    """That the value may stand for the variable. An integer may for a natural number, on a condition."""
    name, own = plain(variable.name), value.data if value.op == "lambda" else ()
    same_shape(variable.shape, value.shape)
    if variable.is_size:
        size_of(value)
    least = NATURAL if variable.parameters else INTEGER
    if value.kind > max(variable.kind, least) or value.op == "infinity":
        raise MathError(f"{name} must be {('natural', 'an integer', 'real', 'a term')[variable.kind]}")
    if len(own) != len(variable.parameters) or any(
        v.shape != shape or v.kind < kind for v, (shape, kind) in zip(own, variable.parameters)
    ):
        raise MathError(f"the value of {name} does not have the parameters of {name}")
    if any(smoothness(value.args[0], v.name) < variable.smoothness for v in own):
        word = "continuous" if variable.smoothness == CONTINUOUS else "differentiable"
        raise MathError(f"the value of {name} is not known to be {word}")


def instance(formula: Node, values: Values) -> Node:
    """What a universal formula says of these values. Variables without one stay quantified."""
    variables, body = prefix(formula)
    if formula.op != "all":
        raise MathError("only a statement for all values has instances")
    known, kept, conditions = dict[str, Node](), [], []
    for v in variables:
        if v.name in values:
            require_fit(resorted(v, known), values[v.name])
            known[v.name] = values[v.name]
            if v.kind == NATURAL and values[v.name].kind != NATURAL:
                conditions.append(make("ge", values[v.name], number(0)))
        else:
            new, known = renamed([v], known)
            kept += new
    body = substitute(body, known)
    return quantified("all", kept, make("implies", make("and", *conditions), body) if conditions else body)


def size_values(pairs: Iterable[tuple[Shape, Shape]], unknown: Iterable[str]) -> dict[str, Node]:
    """The unknown sizes that can be read off, where the first of each pair is to become the second."""
    found, unknown = dict[str, Node](), set(unknown)
    for pattern, shape in pairs:
        for mine, given in zip(pattern, shape):
            if len(mine) == 1 and mine[0][1] == 1 and len(mine[0][0]) == 1 and mine[0][0][0] in unknown:
                found.setdefault(mine[0][0][0], size_node(given))
    return found


def shape_pairs(variable: Variable, value: Node) -> list[tuple[Shape, Shape]]:
    own = value.data if value.op == "lambda" else ()
    return [
        (variable.shape, value.shape),
        *((shape, v.shape) for (shape, _), v in zip(variable.parameters, own)),
    ]
