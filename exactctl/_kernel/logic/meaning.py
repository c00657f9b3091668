"""From formulas as they are written to typed nodes. The sizes of I and 0 are worked out from their places."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace

from ..._base.errors import MathError
from ..._base.terms import Term, call, sym
from ..._syntax.logic.formulas import Declared
from . import nodes
from .nodes import (
    COMPLEX,
    INTEGER,
    NATURAL,
    REAL,
    SCALAR,
    TRUTH,
    Node,
    Shape,
    Size,
    Variable,
    make,
    number,
    use,
)

_KINDS = {"size": NATURAL, "natural": NATURAL, "integer": INTEGER, "complex": COMPLEX}
_SMOOTHNESS = {"continuous": nodes.CONTINUOUS, "differentiable": nodes.DIFFERENTIABLE}
_LARGEST_POWER = 12


@dataclass(frozen=True)
class Symbol:
    """A predicate or a function of the library. Its `sizes` are read off its arguments."""

    sizes: tuple[Variable, ...]
    parameters: tuple[Variable, ...]
    shape: Shape
    kind: int


def _open_size() -> Size:
    return nodes.size_of(use(nodes.size_variable("?").fresh()))


def _open(names: Iterable[str]) -> list[str]:
    return sorted(name for name in names if name.startswith("?"))


def _is_set(x: Term) -> bool:
    return x.op == "function" and x.data in ("range", "null")


@dataclass
class Scope:
    """The names that a formula may use."""

    symbol: Callable[[str], Symbol]
    names: dict[str, Node] = field(default_factory=dict)
    solved: dict[str, Node] = field(default_factory=dict)  # the sizes of I and 0

    def inner(self) -> Scope:
        return replace(self, names=dict(self.names))

    def variable(self, x: Declared) -> Variable:
        rows, cols = [nodes.size_of(self.closed(size)) for size in x.shape] or SCALAR
        own = [self.variable(parameter) for parameter in x.parameters]
        if any(v.parameters for v in own) or (own and "size" in x.words):
            raise MathError(f"{x.name} cannot be a function of this kind")
        if sum(word in _KINDS for word in set(x.words)) > 1:
            raise MathError(f"{x.name} cannot be both whole and complex")
        kind = max((_KINDS[word] for word in x.words if word in _KINDS), default=REAL)
        smoothness = max((_SMOOTHNESS.get(word, 0) for word in x.words), default=0)
        if smoothness and (not own or kind < REAL):
            raise MathError(f"{x.name} is not a function with real or complex values")
        parameters = tuple((v.shape, max(v.kind, INTEGER)) for v in own)
        return Variable(x.name, (rows, cols), kind, parameters, smoothness, "size" in x.words).fresh()

    def declare(
        self, declared: Iterable[Declared], *, new_sizes: bool = False
    ) -> tuple[list[Variable], list[Node]]:
        """The new variables, and what their declarations say of them."""
        variables, properties = [], []
        for x in declared:
            sizes = [size for y in (x, *x.parameters) for size in y.shape] if new_sizes else []
            for name in dict.fromkeys(y.data for size in sizes for y in size.walk() if y.op == "sym"):
                if name not in self.names:
                    variables += self.declare([Declared(name, words=("size",))])[0]
            variables.append(self.variable(x))
            self.names[x.name] = nodes.as_value(variables[-1])
            for word in x.words:
                if word in ("symmetric", "invertible", "definite", "semidefinite"):
                    op = "apply" if word.endswith("definite") else "function"
                    properties.append(self.statement(Term(op, (sym(x.name),), word)))
        return variables, properties

    def function(self, declared: Iterable[Declared], body: Term) -> Node:
        inner = self.inner()
        variables, properties = inner.declare(declared)
        if properties or any(v.is_size or v.parameters or v.kind == NATURAL for v in variables):
            raise MathError("a parameter is an integer, a number or a matrix, with no further property")
        return nodes.function(variables, inner.term(body))

    def settled(self, x: Node) -> Node:
        while not x.free.isdisjoint(self.solved):
            x = nodes.substitute(x, self.solved)
        return x

    def finished(self, x: Node) -> Node:
        """An I or a 0 whose size nothing tells is a number."""
        x = self.settled(x)
        return nodes.substitute(x, dict.fromkeys(_open(x.free), number(1)))

    def unify(self, first: Iterable[Size], second: Iterable[Size]) -> None:
        for pair in zip(first, second):
            if pair[0] == pair[1]:
                continue
            a, b = (nodes.size_of(self.settled(nodes.size_node(size))) for size in pair)
            gap = nodes.size_sum([a, tuple((names, -c) for names, c in b)])
            for names, c in gap:
                rest = tuple((other, -d * c) for other, d in gap if other != names)
                is_alone = len(names) == 1 and abs(c) == 1 and names[0] not in nodes.size_names([rest])
                if is_alone and _open(names) and all(d > 0 for _, d in rest):
                    self.solved[names[0]] = nodes.size_node(rest)
                    break

    def make(self, op: str, *args: Node) -> Node:
        if op in ("add", "eq"):
            for x in args[1:]:
                self.unify(args[0].shape, x.shape)
        return make(op, *map(self.settled, args))

    def closed(self, x: Term) -> Node:
        return self.finished(self.term(x))

    def statement(self, x: Term) -> Node:
        return self.finished(self._formula(x))

    def _formula(self, x: Term) -> Node:
        if x.op in ("and", "or", "not", "implies", "iff"):
            return make(x.op, *map(self.statement, x.args))
        if x.op in ("all", "exists"):
            inner = self.inner()
            variables, properties = inner.declare(x.data)
            body = inner.statement(x.args[0])
            if properties:
                body = make("implies" if x.op == "all" else "and", make("and", *properties), body)
            return nodes.quantified(x.op, variables, body)
        if x.op == "chain":
            return make("and", *self.links(x))
        if x.op == "const" and x.data == "false":
            return make("or")
        if x.op == "function" and x.data in ("invertible", "symmetric") and len(x.args) == 1:
            M = self.term(x.args[0])
            return (
                make("invertible", M) if x.data == "invertible" else self.make("eq", make("transpose", M), M)
            )
        if x.op == "apply" and x.data not in self.names and self.symbol(x.data).kind == TRUTH:
            return self._symbol(x.data, list(map(self.argument, x.args)))
        raise MathError("a statement was expected here, such as an equation")

    def links(self, chain: Term) -> list[Node]:
        if any(map(_is_set, chain.args)):
            return [self._of_sets(op, a, b) for op, a, b in zip(chain.data, chain.args, chain.args[1:])]
        sides = list(map(self.term, chain.args))
        for x in sides[1:]:
            self.unify(sides[0].shape, x.shape)
        sides = list(map(self.finished, sides))
        return [self._relation(op, a, b) for op, a, b in zip(chain.data, sides, sides[1:])]

    def _relation(self, op: str, a: Node, b: Node) -> Node:
        nodes.same_shape(a.shape, b.shape)
        if op in ("in", "subset"):
            raise MathError(f"'{op}' needs range(...) or null(...)")
        if op in ("eq", "ne"):
            return make("eq", a, b) if op == "eq" else make("not", make("eq", a, b))
        if op in ("lt", "le"):
            op, a, b = "g" + op[1], b, a
        if a.shape == SCALAR:
            return make(op, a, b)
        gap = a if b.op == "zero" else nodes.minus(a, b)
        return self._symbol("definite" if op == "gt" else "semidefinite", [gap])

    def _member(self, x: Node, space: Term) -> Node:
        M = self.closed(space.args[0])
        if space.data == "null":
            self.unify(x.shape[:1], M.shape[1:])
            x = self.finished(x)
            nodes.same_shape((M.shape[1], x.shape[1]), x.shape)
            image = make("mul", M, x)
            return make("eq", image, nodes.zero(image.shape))
        self.unify(x.shape[:1], M.shape[:1])
        x = self.finished(x)
        z = Variable("z", (M.shape[1], x.shape[1]), max(REAL, x.kind, M.kind)).fresh()
        return nodes.quantified("exists", [z], make("eq", x, make("mul", M, use(z))))

    def _of_sets(self, op: str, a: Term, b: Term) -> Node:
        if any(_is_set(x) and len(x.args) != 1 for x in (a, b)):
            raise MathError("range and null take one matrix")
        if op == "in" and _is_set(b):
            return self._member(self.term(a), b)
        if op not in ("subset", "eq") or not (_is_set(a) and _is_set(b)):
            raise MathError("of subspaces one can say 'x in V', 'V subset W' and 'V = W'")
        M, N = self.closed(a.args[0]), self.closed(b.args[0])
        rows = M.shape[0] if a.data == "range" else M.shape[1]
        x = Variable("x", (rows, nodes.ONE), max(REAL, M.kind, N.kind)).fresh()
        members = self._member(use(x), a), self._member(use(x), b)
        return nodes.quantified("all", [x], make("iff" if op == "eq" else "implies", *members))

    def argument(self, x: Term) -> Node:
        if x.op == "lambda":
            return self.function(x.data, x.args[0])
        return self.names[x.data] if x.op == "sym" and x.data in self.names else self.term(x)

    def fitted(self, variables: Iterable[Variable], given: dict[str, Node]) -> dict[str, Node]:
        """The given values of some variables, with the sizes that they tell."""
        variables = list(variables)
        unknown = [v.name for v in variables if v.is_size and v.name not in given]
        pairs = [x for v in variables if v.name in given for x in nodes.shape_pairs(v, given[v.name])]
        pairs.sort(key=lambda pair: bool(_open(nodes.size_names(pair[1]))))
        values = nodes.size_values(pairs, unknown) | given
        for pattern, shape in pairs:
            self.unify(nodes.resized(pattern, values), shape)
        return {name: self.finished(x) for name, x in values.items()}

    def _symbol(self, name: str, args: list[Node]) -> Node:
        symbol = self.symbol(name)
        if len(args) != len(symbol.parameters):
            raise MathError(f"{name} takes {len(symbol.parameters)} arguments, not {len(args)}")
        given = {v.name: x for v, x in zip(symbol.parameters, args)}
        values = self.fitted((*symbol.sizes, *symbol.parameters), given)
        if any(v.name not in values for v in symbol.sizes):
            raise MathError(f"the arguments of {name} do not tell all of its sizes")
        for v in symbol.parameters:
            nodes.require_fit(nodes.resorted(v, values), values[v.name])
        own = tuple(values[v.name] for v in symbol.parameters)
        return Node("symbol", own, name, nodes.resized(symbol.shape, values), symbol.kind)

    def _apply(self, x: Term) -> Node:
        if x.data not in self.names:
            if self.symbol(x.data).kind == TRUTH:
                raise MathError(f"{x.data}(...) is a statement, and has no value")
            return self._symbol(x.data, list(map(self.argument, x.args)))
        f = self.names[x.data]
        if f.op != "lambda" or len(f.data) != len(x.args):
            raise MathError(f"{x.data} does not take {len(x.args)} arguments")
        values = self.fitted(f.data, {v.name: self.term(y) for v, y in zip(f.data, x.args)})
        for v in f.data:
            nodes.require_fit(v, values[v.name])
        return nodes.applied(f, *(values[v.name] for v in f.data))

    def _name(self, name: str) -> Node:
        if name in self.names:
            if self.names[name].op == "lambda":
                raise MathError(f"{name} is a function, and needs its arguments")
            return self.names[name]
        if name == "I":
            size = _open_size()
            return Node("identity", shape=(size, size), kind=NATURAL)
        if name in ("j", "pi"):
            return Node(name, kind=COMPLEX if name == "j" else REAL)
        raise MathError(f"{name} is not declared")

    def _number(self, x: Term, kind: int, what: str) -> Node:
        found = self.closed(x)
        if found.shape != SCALAR or found.kind > kind:
            raise MathError(f"{what} must be {'an integer' if kind == INTEGER else 'a number'}")
        return found

    def _limit(self, x: Term, kind: int) -> Node:
        for sign, written in ((1, Term("const", data="oo")), (-1, -Term("const", data="oo"))):
            if x == written:
                return Node("infinity", data=sign)
        return self._number(x, kind, "a limit")

    def _power(self, base: Term, exponent: Term) -> Node:
        if base == sym("e") and "e" not in self.names:
            return make("exp", self.closed(exponent))
        M, power = self.term(base), self._number(exponent, INTEGER, "an exponent")
        if any(y.op == "num" and abs(y.data) > _LARGEST_POWER for y in power.walk()):
            raise MathError(f"a number in an exponent is at most {_LARGEST_POWER}")
        return make("inv", M) if power == number(-1) else make("pow", M, power)

    def _product(self, factors: list[Node]) -> Node:
        shape = SCALAR
        for i, x in enumerate(factors):
            if SCALAR not in (shape, self.settled(x).shape):
                self.unify(shape[1:], x.shape[:1])
            shape = self.make("mul", *factors[: i + 1]).shape
        return self.make("mul", *factors)

    def _block(self, x: Term) -> Node:
        rows = [list(map(self.term, row.args)) for row in x.args]
        if len({len(row) for row in rows}) > 1:
            raise MathError("the rows of this matrix differ in length; put commas between its blocks")
        for row in rows:
            for top, cell in zip(rows[0], row):
                self.unify(cell.shape, (row[0].shape[0], top.shape[1]))
        return nodes.block(map(self.settled, itertools.chain(*rows)), len(rows[0]))

    def term(self, x: Term) -> Node:
        if x.op == "num":
            return number(int(x.data)) if int(x.data) else nodes.zero((_open_size(), _open_size()))
        if x.op == "sym":
            return self._name(x.data)
        if x.op == "apply":
            return self._apply(x)
        if x.op == "pow":
            return self._power(*x.args)
        if x.op == "matrix":
            return self._block(x)
        if x.op in ("sum", "integral", "diff"):
            word, kind = ("integer", INTEGER) if x.op == "sum" else ("real", REAL)
            f = self.function([Declared(x.args[1].data, words=(word,))], x.args[0])
            if x.op == "diff":
                return make("diff", f, self._number(x.args[-1], REAL, "the point of a derivative"))
            return make(x.op, f, *(self._limit(y, kind) for y in x.args[2:]))
        if x.op == "div":
            return self.make(
                "mul", make("inv", self._number(x.args[1], COMPLEX, "a divisor")), self.term(x.args[0])
            )
        if x.op == "neg":
            inner = self.term(x.args[0])
            return number(-inner.data) if inner.op == "num" else make("mul", number(-1), inner)
        if x.op == "adjoint":
            return make("conj", self.term(call("transpose", *x.args)))
        if x.op == "mul":
            return self._product(list(map(self.term, x.args)))
        if x.op in ("add", "transpose"):
            return self.make(x.op, *map(self.term, x.args))
        if x.op == "function" and x.data not in ("range", "null", "invertible", "symmetric"):
            if len(x.args) != 1:
                raise MathError(f"{x.data} takes one argument")
            return make(x.data, self.closed(x.args[0]))
        raise MathError("a matrix or a number was expected here")
