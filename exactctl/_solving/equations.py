"""Equations of motion as they are typed: primes become symbols, and the states are read off them."""

from __future__ import annotations

import re
from collections.abc import Callable, Container
from functools import reduce

from .._algebra.matrix import Matrix
from .._algebra.rates import rate, rates
from .._algebra.scalar import Scalar, symbol
from .._algebra.truth import FALSE, realness
from .._base import limits
from .._base.errors import MathError, bad_input, no_such
from .._base.terms import Term, applied, call, sym, term
from .._catalog import Input
from .._kernel.values import Value, scalar
from .._syntax.data import assignments, entries, placed, read_term
from .._syntax.document import Node
from .._syntax.maths import parse
from .kinds import low_degree
from .scope import Scope
from .shifts import advanced, with_primes

_DOTTED = re.compile(r"([A-Za-z]+?)(d*)dot([0-9]*(?:_.*)?)")


class _Primes:
    """The order of each variable, in the order in which its derivative first appears."""

    def __init__(self) -> None:
        self.orders: dict[str, int] = {}

    def read(self, formula: Term, *, learning: bool = False) -> Term:
        """The formula with a symbol for each derivative. Only the equations may bring in new ones."""

        def named(name: str, order: int, at: int) -> Term:
            if order > self.orders.get(name, 0):
                if not learning:
                    raise MathError(f"the equations hold no {name}" + "'" * order, at)
                self.orders[name] = order
                if sum(self.orders.values()) > 2 * limits.STATES:  # those of the inputs count too
                    raise MathError(f"these equations are past the limit of {limits.STATES} states", at)
            return Term("sym", data=list(rates(name, order + 1))[-1], at=at)

        def visit(node: Term) -> Term | None:
            inner, order = node, 0
            while inner.op == "transpose" or (inner.op == "diff" and inner.args[1:] == (sym("t"),)):
                inner, order = inner.args[0], order + 1
            if inner.op == "sym" and (dotted := _DOTTED.fullmatch(inner.data)):
                return named(dotted[1] + dotted[3], order + 1 + len(dotted[2]), node.at)
            if order and inner.op != "sym":
                raise MathError("a prime may follow only the name of a variable; multiply out first", node.at)
            if order:
                return named(inner.data, order, node.at)
            return None

        return formula.rewrite(visit)

    def states(self, inputs: Container[str]) -> list[str]:
        """Each variable that is no input, with its derivatives below the highest."""
        found = [x for name, order in self.orders.items() if name not in inputs for x in rates(name, order)]
        if len({*found, *map(rate, found)}) < len(found) + sum(name not in inputs for name in self.orders):
            raise MathError("the derivatives of two variables would have one name; rename one of them")
        return found


def _prime_by_prime(node: Term) -> Term | None:
    """A second reading of the derivatives, which counts no orders. An equation is read back against it."""
    if node.op == "transpose" or (node.op == "diff" and node.args[1:] == (sym("t"),)):
        return sym(rate(node.args[0].rewrite(_prime_by_prime).data))
    if node.op == "sym" and (dotted := _DOTTED.fullmatch(node.data)):
        letters, further, rest = dotted.groups()
        return sym(reduce(lambda name, _: rate(name), further, rate(letters + rest)))
    return None


class Equations:
    """The inputs that speak of variables: equations, lists of names, expressions in them, and points."""

    def __init__(self, stated: Callable[[str], Node | None], scope: Scope, discrete: bool) -> None:
        self.scope, self.primes, self.discrete = scope, _Primes(), discrete
        self.typed: dict[str, Term] = {}
        self.variables: dict[str, Value] = {}  # the states and the inputs
        self.driving: list[str] = []
        self.moves_inputs = False  # an input's derivative appears
        for name in ("variables", "unknowns"):
            if node := stated(name):
                scope.declared |= set(self._names(node, name))
        if node := stated("ode"):
            self._learn(node, stated("inputs"), stated("states"))

    def _learn(self, ode: Node, inputs: Node | None, order: Node | None) -> None:
        """Reads the states and the inputs off the equations. `order` lists the states, if they are given."""
        self.driving = [x.data for _, x in entries(inputs) if x.op == "sym"] if inputs else []
        found = [(node, formula) for node, formula, _ in self._entries(ode, is_ode=True)]
        for node, formula in found:
            with placed(node, "ode"):
                self.primes.read(formula, learning=True)
        driving = self._names(inputs, "inputs") if inputs else []
        moving = [name for name in self.primes.orders if name not in driving]
        with placed(ode, "ode"):
            if not moving:
                raise MathError("no derivative appears; write one with a prime, as in q'' + q = u")
            if len(moving) != len(found):
                count = "1 equation" if len(found) == 1 else f"{len(found)} equations"
                raise MathError(f"{count} cannot give the motion of {', '.join(moving)}; each needs one")
            states = self.primes.states(driving)
            if len(states) > limits.STATES:
                raise MathError(f"these equations are past the limit of {limits.STATES} states")
        listed = self._names(order, "states") if order else states
        if order and sorted(listed) != sorted(states):
            wanted = (x + "'" * i for x in moving for i in range(self.primes.orders[x]))
            raise bad_input(order.place, f"the states must be {', '.join(wanted)}, in any order")
        used = {name for _, formula in found for name in self.primes.read(formula).names("sym")}
        idle = [x for x in driving if x not in used and x not in self.primes.orders]
        if inputs and idle:
            raise bad_input(inputs.place, f"the equations have {no_such('name', idle[0], sorted(used))}")
        if fixed := sorted({*states, *driving} & self.scope.values.keys()):
            raise bad_input(ode.place, f"{fixed[0]} is a variable; give its value at a point under 'at'")
        self.scope.declared |= {*states, *driving}
        self.moves_inputs = any(name in self.primes.orders for name in driving)
        self.variables = {
            "inputs": tuple(map(symbol, driving)),
            "states": tuple(map(symbol, listed)),
        }

    def _entries(self, node: Node, *, is_ode: bool) -> list[tuple[Node, Term, int]]:
        """Each formula in primes, with the steps by which it was advanced so that it has no delay."""
        if self.discrete and is_ode:
            return advanced(node, self.driving)
        return [(item, formula, 0) for item, formula in entries(with_primes(node, self.discrete))]

    def _as_delayed(self, formula: Term, steps: int) -> Term:
        """An equation that was advanced, with the times that its writer gave."""
        times = {
            sym(x): applied(name, sym("k") + (i - steps) if i != steps else sym("k"))
            for name in (*self.primes.orders, *self.driving)
            for i, x in enumerate(rates(name, self.primes.orders.get(name, 0) + 1))
        }
        return formula.rewrite(times.get)

    def _names(self, node: Node, what: str) -> list[str]:
        names: list[str] = []
        for item, formula in entries(node):
            with placed(item, what):
                read = self.primes.read(formula)
                name = (
                    read.data if read.op == "sym" else getattr(getattr(read.data, "atom", None), "name", "")
                )
                if not name or name in names:
                    raise MathError(
                        "this name stands twice" if name else "list names here, with commas between"
                    )
                if len(names) == limits.STATES:
                    raise MathError(f"this list is past the limit of {limits.STATES} names")
            names.append(name)
        return names

    def _scalar(self, formula: Term) -> Scalar:
        value = scalar(self.scope.unconfirmed(formula))
        if realness(value) == FALSE:
            raise MathError("this must be real; if i or j is a parameter, name it under 'assume'")
        return low_degree(Matrix([[value]]), value.symbols)[0, 0]

    def value(self, option: Input, node: Node) -> Value:
        """The value of one such input. An equation becomes its left side less its right."""
        if option.kind == "names":
            return self.variables.get(option.name) or tuple(map(symbol, self._names(node, option.name)))
        if option.kind == "point":
            return self._point(node, option.name)
        values, shown = [], []
        for item, typed, steps in self._entries(node, is_ode=option.kind == "equations"):
            with placed(item, option.name):
                formula = self.primes.read(typed)
                sides = formula.args if formula.op == "chain" else (formula, term(0))
                if formula.op == "chain" and (formula.data != ("eq",) or option.kind != "equations"):
                    wanted = "one equals sign" if option.kind == "equations" else "no relation"
                    raise MathError(f"each entry here has {wanted}")
                value = self._scalar(sides[0] - sides[1])
                self.scope.confirm(typed.rewrite(_prime_by_prime), value)
                values.append([value])
                written = self.scope.as_typed(call("eq", *sides) if option.kind == "equations" else formula)
                shown.append(self._as_delayed(written, steps) if steps else written)
        if not values:
            raise bad_input(node.place, f"{option.name} is empty")
        self.typed[option.name] = call("list", *shown)
        return Matrix(values)

    def _point(self, node: Node, what: str) -> Matrix:
        """A row for each variable: its symbol and its value."""
        known = [x.atom.name for group in self.variables.values() for x in group]
        rows = []
        for key, item in assignments(node).items():
            with placed(item, what):
                name = self.primes.read(parse(key))
                if name.op != "sym" or name.data not in known:
                    raise MathError(f"the equations have {no_such('state or input', key, known)}")
                value = self._scalar(read_term(item))
                self.scope.confirm(read_term(item), value)
                if clash := sorted(value.symbols & {*known, *map(rate, known)}):
                    raise MathError(f"a value cannot hold the variable {clash[0]}")
            rows.append([symbol(name.data), value])
        return Matrix(rows, 2)
