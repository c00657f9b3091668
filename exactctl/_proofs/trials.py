"""Formulas tried exactly on small instances. A trial can refute a formula, and never proves one.

Entries are polynomials with Gaussian rational coefficients, in the variables of the derivatives and integrals
around them. So a function is a polynomial, and an exponential has a value only if its matrix is nilpotent.
"""

from __future__ import annotations

import itertools
import math
import random
from collections.abc import Callable, Iterable, Iterator
from functools import reduce
from typing import Any

from sympy import QQ, QQ_I
from sympy.polys.matrices import DomainMatrix

from .._kernel.logic import nodes
from .._kernel.logic.book import Book
from .._kernel.logic.nodes import COMPLEX, INTEGER, NATURAL, SCALAR, Node, Shape, Variable, make

LARGEST = 3  # of the sizes
_RING = QQ_I["t0", "t1", "t2"]
_WHOLE = range(-3, 7)  # stands for all integers
_MOST_QUANTIFIERS = 8  # each multiplies the work
Values = dict[str, Any]  # a matrix or a function of matrices, by the name of its variable


class NoValue(Exception):
    """Exact arithmetic at this size cannot tell."""


def _matrix(shape: tuple[int, int], entry: Callable[[int, int], Any]) -> DomainMatrix:
    cells = {(i, k): _RING.ring(entry(i, k)) for i in range(shape[0]) for k in range(shape[1])}
    return DomainMatrix.from_dok({spot: x for spot, x in cells.items() if x}, shape, _RING)


def _number(x: Any) -> DomainMatrix:
    return _matrix((1, 1), lambda i, k: x)


def _entry(M: DomainMatrix, i: int = 0, k: int = 0) -> Any:
    return M.rep.getitem(i, k)


def _mapped(M: DomainMatrix, f: Callable[[Any], Any]) -> DomainMatrix:
    return _matrix(M.shape, lambda i, k: f(_entry(M, i, k)))


def _constant(p: Any) -> Any:
    if not p.is_ground:
        raise NoValue
    return p.LC


def _whole(M: DomainMatrix) -> int:
    return int(_constant(_entry(M)).x)


def _field(M: DomainMatrix) -> DomainMatrix:
    return DomainMatrix.from_dok({spot: _constant(p) for spot, p in M.to_dok().items()}, M.shape, QQ_I)


def _times(M: DomainMatrix, N: DomainMatrix) -> DomainMatrix:
    if (1, 1) in (M.shape, N.shape):
        c, rest = (_entry(M), N) if M.shape == (1, 1) else (_entry(N), M)
        return _mapped(rest, lambda p: c * p)
    return M.matmul(N)


def _conj(M: DomainMatrix) -> DomainMatrix:
    return _mapped(M, lambda p: _RING.ring({m: QQ_I(c.x, -c.y) for m, c in p.items()}))


def _is_invertible(M: DomainMatrix) -> bool:
    return bool(M.shape[0] == M.shape[1] == _field(M).rank())


def _inverse(M: DomainMatrix) -> DomainMatrix:
    if not _is_invertible(M) or not M.shape[0]:
        return _matrix(M.shape[::-1], lambda i, k: 0)
    inverse = _field(M).inv()
    return _matrix(M.shape, lambda i, k: _entry(inverse, i, k))


def _power(M: DomainMatrix, k: int) -> DomainMatrix:
    return reduce(_times, [M if k > 0 else _inverse(M)] * abs(k), _matrix(M.shape, lambda i, k: int(i == k)))


def _exp(M: DomainMatrix) -> DomainMatrix:
    powers = list(itertools.accumulate([M] * M.shape[0], _times, initial=DomainMatrix.eye(M.shape[0], _RING)))
    if not powers[-1].is_zero_matrix:
        raise NoValue
    return reduce(
        DomainMatrix.add, (_times(_number(QQ(1, math.factorial(k))), x) for k, x in enumerate(powers))
    )


def _sqrt(M: DomainMatrix) -> DomainMatrix:
    x = _constant(_entry(M)).x
    root = QQ(math.isqrt(abs(int(x.numerator))), math.isqrt(int(x.denominator)))
    if root**2 != x:
        raise NoValue
    return _number(root)


def _norm(M: DomainMatrix) -> DomainMatrix:
    for gram in (_conj(M).transpose().matmul(M), M.matmul(_conj(M).transpose())):
        if gram.is_diagonal:
            return _sqrt(_number(max((_constant(p).x for p in gram.to_dok().values()), default=0)))
    raise NoValue


def _coefficient(A: DomainMatrix, k: int) -> DomainMatrix:
    return _number(A.charpoly()[::-1][k] if 0 <= k <= A.shape[0] else 0)


_FUNCTIONS: dict[str, Callable[..., DomainMatrix]] = {
    "add": lambda *terms: reduce(DomainMatrix.add, terms),
    "mul": lambda *factors: reduce(_times, factors),
    "transpose": DomainMatrix.transpose,
    "conj": _conj,
    "Re": lambda M: _times(_number(QQ(1, 2)), M.add(_conj(M))),
    "Im": lambda M: _times(_number(QQ_I(0, QQ(-1, 2))), M.sub(_conj(M))),
    "inv": _inverse,
    "pow": lambda M, k: _power(M, _whole(k)),
    "exp": _exp,
    "det": lambda M: _number(M.det() if M.shape[0] else 1),
    "adj": lambda M: M.adjugate().to_sparse() if M.shape[0] else M,
    "trace": lambda M: _number(sum(_entry(M, i, i) for i in range(M.shape[0]))),
    "rank": lambda M: _number(_field(M).rank()),
    "norm": _norm,
    "abs": _norm,
    "sqrt": _sqrt,
    "j": lambda: _number(QQ_I(0, 1)),
    # The symbols of the library that only facts describe.
    "unit": lambda k, n: _matrix((_whole(n), 1), lambda i, _: int(i + 1 == _whole(k))),
    "shift": lambda n: _matrix((_whole(n), _whole(n)), lambda i, k: int(i + 1 == k)),
    "factorial": lambda k: _number(math.factorial(max(_whole(k), 0))),
    "coefficient": lambda A, k: _coefficient(A, _whole(k)),
    "blockrow": lambda F, N: F(N)[:, :0].hstack(*(F(_number(k)) for k in range(_whole(N)))),
}


def _conjuncts(x: Node, holds: bool = True) -> list[Node]:
    """Formulas that together say that it holds, or that it does not."""
    if x.op == "not":
        return _conjuncts(x.args[0], not holds)
    if x.op == ("and" if holds else "or"):
        return [z for y in x.args for z in _conjuncts(y, holds)]
    if x.op == "implies" and not holds:
        return _conjuncts(x.args[0]) + _conjuncts(x.args[1], False)
    return [x if holds else make("not", x)]


def _degree(x: Node, name: str) -> int:
    """2 stands for anything that is not linear."""
    if name not in x.free:
        return 0
    if x.op == "var" and not x.args:
        return 1
    degrees = [_degree(y, name) for y in x.args]
    return (
        sum(degrees) if x.op == "mul" else max(degrees) if x.op in ("add", "transpose", "block", "eq") else 2
    )


def _all_of(truths: Iterable[bool | None]) -> bool | None:
    known = True
    for truth in truths:
        if truth is False:
            return False
        known &= truth is not None
    return known or None


def _negated(truth: bool | None) -> bool | None:
    return None if truth is None else not truth


class Trials:
    def __init__(self, book: Book) -> None:
        self.book, self.random, self.depth = book, random.Random(0), 0
        self._expanded: dict[Node, Node | None] = {}

    def shape(self, shape: Shape, at: Values) -> tuple[int, int]:
        rows, cols = (sum(c * math.prod(_whole(at[x]) for x in names) for names, c in size) for size in shape)
        return rows, cols

    def expanded(self, x: Node) -> Node | None:
        """What a symbol stands for, if its definition says."""
        if x not in self._expanded:
            law, symbol = self.book.meaning(x.data)
            assert symbol
            given = {v.name: y for v, y in zip(symbol.parameters, x.args)}
            pairs = [pair for v in symbol.parameters for pair in nodes.shape_pairs(v, given[v.name])]
            sides = nodes.instance(law, nodes.size_values(pairs, (v.name for v in symbol.sizes)) | given).args
            self._expanded[x] = sides[1] if sides else None
        return self._expanded[x]

    def value(self, x: Node, at: Values) -> Any:
        if x.op == "num":
            return _number(QQ(x.data.numerator, x.data.denominator))
        if x.op in ("zero", "identity"):
            return _matrix(self.shape(x.shape, at), lambda i, k: int(i == k and x.op == "identity"))
        if x.op == "lambda":
            return lambda *args: self.value(x.args[0], at | {v.name: y for v, y in zip(x.data, args)})
        if x.op == "symbol" and (body := self.expanded(x)):
            return self.value(body, at)
        if x.op == "sum":
            return self.sum(x, at)
        args = [self.value(y, at) for y in x.args]
        if x.op == "var":
            return at[x.data.name](*args) if args else at[x.data.name]
        if x.op in ("diff", "integral"):
            return self.calculus(*args)
        if x.op == "block":
            rows = [DomainMatrix.hstack(*args[i : i + x.data]) for i in range(0, len(args), x.data)]
            return DomainMatrix.vstack(*rows)
        if (name := x.data if x.op == "symbol" else x.op) not in _FUNCTIONS:
            raise NoValue
        return _FUNCTIONS[name](*args)

    def sum(self, x: Node, at: Values) -> DomainMatrix:
        """A series has a value if its terms soon vanish."""
        f, low, is_series = (
            self.value(x.args[0], at),
            _whole(self.value(x.args[1], at)),
            x.args[2].op == "infinity",
        )
        high = low + LARGEST if is_series else _whole(self.value(x.args[2], at))
        if is_series and not all(f(_number(high + k)).is_zero_matrix for k in range(1, 5)):
            raise NoValue
        start = _matrix(self.shape(x.shape, at), lambda i, k: 0)
        return reduce(DomainMatrix.add, (f(_number(k)) for k in range(low, high + 1)), start)

    def calculus(self, f: Callable[[DomainMatrix], DomainMatrix], *points: DomainMatrix) -> DomainMatrix:
        """The derivative at one point, or the integral between two."""
        if (i := self.depth) == _RING.ngens:
            raise NoValue
        t, self.depth = _RING.gens[i], i + 1
        try:
            body = f(_number(t))
        finally:
            self.depth = i
        if len(points) == 1:
            return _mapped(body, lambda p: p.diff(t).compose(t, _entry(points[0])))
        primitive = _mapped(body, lambda p: t * _RING.ring({m: c / (m[i] + 1) for m, c in p.items()}))
        return _mapped(primitive, lambda p: p.compose(t, _entry(points[1])) - p.compose(t, _entry(points[0])))

    def truth(self, x: Node, at: Values) -> bool | None:
        """None where that cannot be told."""
        if x.op in ("and", "not"):
            found = _all_of(self.truth(y, at) for y in x.args)
            return found if x.op == "and" else _negated(found)
        if x.op in ("or", "implies"):
            return _negated(_all_of(self.truth(y, at) for y in _conjuncts(x, False)))
        if x.op == "iff":
            left, right = (self.truth(y, at) for y in x.args)
            return None if None in (left, right) else left == right
        try:
            if x.op in ("all", "exists"):
                found = self.exists(x.data[0], _conjuncts(x.args[0], x.op == "exists"), at)
                return found if x.op == "exists" else _negated(found)
            if x.op == "symbol":
                return self.predicate(x, at)
            sides = [self.value(y, at) for y in x.args]
            if x.op == "invertible":
                return _is_invertible(sides[0])
            gap = sides[0].sub(sides[1])
            if x.op == "eq":
                return bool(gap.is_zero_matrix)
            c = _constant(_entry(gap))
            return bool(not c.y and (c.x > 0 if x.op == "gt" else c.x >= 0))
        except NoValue:
            return None

    def predicate(self, x: Node, at: Values) -> bool | None:
        if x.data in ("definite", "semidefinite"):  # the coefficients alternate in sign
            P = self.value(x.args[0], at)
            least = min(_constant(c).x * (-1) ** i for i, c in enumerate(P.charpoly()))
            return bool(
                P.sub(P.transpose()).is_zero_matrix and (least > 0 if x.data == "definite" else least >= 0)
            )
        if x.data == "pole":  # no sample settles whether a function is bounded near a point
            return None
        body = self.expanded(x)
        return self.truth(body, at) if body else None

    def exists(self, v: Variable, conditions: list[Node], at: Values) -> bool | None:
        def meets(value: Any) -> bool | None:
            return _all_of(self.truth(y, at | {v.name: value}) for y in conditions)

        quantifiers = sum(y.op in ("all", "exists") for x in conditions for y in x.walk())
        if v.parameters or quantifiers > _MOST_QUANTIFIERS:
            return None
        if v.kind <= INTEGER and not v.is_size:
            return _negated(
                _all_of(_negated(meets(_number(k))) for k in _WHOLE if k >= 0 or v.kind == INTEGER)
            )
        if not v.is_size:
            linear = [y for y in conditions if y.op == "eq" and _degree(y, v.name) == 1]
            point = self.solution(v, linear, at)
            if point is None:
                return False
            # An equation that holds at a random solution of the linear ones holds at all of them.
            for y in conditions:
                is_general = v.name not in y.free or (y.op == "not" and y.args[0].op == "eq")
                if is_general and self.truth(y, at | {v.name: point}) is False:
                    return False
            if meets(point):
                return True
        return any(meets(self.sample(v, at)) for _ in range(4)) or None

    def solution(self, v: Variable, equations: list[Node], at: Values) -> DomainMatrix | None:
        """A random solution of linear equations, if they have one."""
        shape = self.shape(v.shape, at)
        count = shape[0] * shape[1]

        def residuals(entries: list[Any]) -> list[Any]:
            there = at | {v.name: _matrix(shape, lambda i, k: entries[i * shape[1] + k])}
            gaps = [self.value(nodes.minus(*y.args), there) for y in equations]
            found = [c for gap in gaps for c in _field(gap).to_list_flat()]
            return found if v.kind == COMPLEX else [QQ_I(part) for c in found for part in (c.x, c.y)]

        offset = residuals([0] * count)
        columns = [residuals([int(i == k) for i in range(count)]) for k in range(count)]
        rows = [[*(column[i] - c for column in columns), c] for i, c in enumerate(offset)]
        reduced, pivots = DomainMatrix(rows, (len(rows), count + 1), QQ_I).to_sparse().rref()
        if count in pivots:
            return None
        entries = [QQ_I(self.random.randint(10, 10**6) * (k not in pivots)) for k in range(count)]
        for i, k in enumerate(pivots):
            entries[k] = -sum((_entry(reduced, i, m) * c for m, c in enumerate([*entries, 1])), QQ_I(0))
        return _matrix(shape, lambda i, k: entries[i * shape[1] + k])

    def sample(self, v: Variable, at: Values) -> Any:
        """Matrices of special forms, and values that are there already, meet more hypotheses."""
        choose = self.random.choice
        if v.parameters:
            if any(shape != SCALAR for shape, _ in v.parameters):
                raise NoValue
            a, b, c = (self.sample(Variable(v.name, v.shape, v.kind), at) for _ in range(3))
            return lambda *args: a.add(_times(args[0], b.add(_times(args[-1], c))))
        if v.kind <= INTEGER:
            return _number(choose([0, 1, 1, 2, 2, 2, LARGEST, *([-1, -2] if v.kind != NATURAL else [])]))
        shape, pool = (
            self.shape(v.shape, at),
            [-2, -1, 0, 0, 1, 1, 2, *([QQ_I(0, 1)] if v.kind == COMPLEX else [])],
        )
        M, N = (_matrix(shape, lambda i, k: choose(pool)) for _ in range(2))
        forms = [
            lambda: M,
            lambda: M,
            lambda: _matrix(shape, lambda i, k: _entry(M, i, k) if i < k else 0),
            lambda: _matrix(shape, lambda i, k: _entry(M, i, k) if i <= k else 0),
            lambda: _matrix(shape, lambda i, k: _entry(M, i, k) if i == k else 0),
            lambda: _matrix(shape, lambda i, k: int(i == k)),
            lambda: _matrix(shape, lambda i, k: _entry(M, i, 0) * _entry(N, 0, k)),
            lambda: M.matmul(M.transpose()) if shape[0] == shape[1] else N,
        ]
        return choose(forms)()

    def instances(self, variables: list[Variable], count: int) -> Iterator[Values]:
        for _ in range(count):
            at, last = Values(), dict[Variable, Any]()
            for v in sorted(variables, key=lambda v: not v.is_size):
                sort = Variable("", v.shape, v.kind, v.parameters, is_size=v.is_size)
                is_repeated = sort in last and self.random.random() < 0.3
                at[v.name] = last[sort] = last[sort] if is_repeated else self.sample(v, at)
            yield at

    def outcome(self, hypotheses: list[Node], claim: Node, count: int) -> tuple[int, dict[str, str] | None]:
        """How many instances with no empty matrix meet hypotheses and claim, and one that refutes it."""
        whole = make("and", *hypotheses, claim)
        named = {x.data.name: x.data for x in whole.walk() if x.op == "var"}
        variables, met = [named.get(name, nodes.size_variable(name)) for name in _in_order(whole.free)], 0
        try:
            for at in self.instances(variables, count):
                if _all_of(self.truth(x, at) for x in hypotheses):
                    truths = [self.truth(x, at) for x in _conjuncts(claim)]
                    if False in truths:
                        return met, {nodes.plain(name): _text(x) for name, x in at.items()}
                    met += True in truths and all(_whole(at[x]) for v in variables for x in v.sizes)
        except NoValue:
            pass
        return met, None


def _in_order(names: Iterable[str]) -> list[str]:
    return sorted(names, key=lambda name: int(name.partition("#")[2]))


def _text(x: Any) -> str:
    if callable(x):
        return "a polynomial"
    rows = "; ".join(", ".join(str(p.as_expr()).replace("I", "j") for p in row) for row in x.to_list())
    return rows if x.shape == (1, 1) else f"[{rows}]"
