"""The exact value of a term."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import reduce
from typing import NamedTuple

from .._algebra import truth
from .._algebra.matrix import Matrix, sum_of
from .._algebra.scalar import ONE, PI_VALUE, J, Scalar, symbol, total
from .._base.errors import MathError
from .._base.terms import Term, mul
from .operators import analysis
from .operators.arithmetic import blocks, number
from .operators.registry import OPERATORS
from .values import INFINITY, Identity, Value, matrix, same


class Application(NamedTuple):
    op: str
    args: list[Value]
    result: Value


Observer = Callable[[Application], None]
_CONSTANTS = {
    "pi": PI_VALUE,
    "e": analysis.EULER,
    "j": J,
    "I": Identity(ONE),
    "oo": INFINITY,
    "true": truth.TRUE,
    "false": truth.FALSE,
    "none": None,
}


def _are_alike_matrices(values: list[Value]) -> bool:
    return all(isinstance(x, Matrix) and x.shape == values[0].shape for x in values)


class Evaluator:
    """`steps` gives the values of references and `symbols` those of names that are not free.

    `observer` is told of every operator that is applied, for the numerical cross-check.
    """

    def __init__(
        self,
        steps: Mapping[str, Value] | None = None,
        symbols: Mapping[str, Value] | None = None,
        observer: Observer | None = None,
    ) -> None:
        self.steps = {} if steps is None else steps
        self.symbols = {} if symbols is None else symbols
        self.observer = observer

    def __call__(self, term: Term) -> Value:
        try:
            return self._value(term)
        except MathError as error:
            error.at = term.at if error.at < 0 else error.at
            raise

    def _value(self, term: Term) -> Value:
        op = term.op
        if op == "ref":
            if term.data not in self.steps:
                raise MathError(f"'{term.data}' is not defined")
            return self.steps[term.data]
        if op == "sym":
            return self.symbols[term.data] if term.data in self.symbols else symbol(term.data)
        if op == "num":
            return number(term.data)
        if op == "const":
            return _CONSTANTS[term.data]
        if op in ("value", "word"):
            return term.data
        if op == "matrix":
            return blocks([[self(entry) for entry in row.args] for row in term.args])
        if op == "same" and len(term.args) == 2 and self._same_by_product(*term.args):
            return truth.TRUE
        args = [self(arg) for arg in term.args]
        if op == "add" and len(args) > 2 and all(isinstance(x, Scalar) for x in args):
            return self._observed(op, args, total(args))
        if op == "add" and len(args) > 2 and _are_alike_matrices(args):
            return self._observed(op, args, sum_of(args))
        if op in ("add", "mul") and args:
            return reduce(lambda a, b: self.apply(op, [a, b]), args)
        return self.apply(op, args)

    def _same_by_product(self, left: Term, right: Term) -> bool:
        """X = T^-1 Y and X = Y T^-1 are settled as TX = Y and XT = Y, with no inverse taken."""
        factors = list(right.args) if right.op == "mul" else [right]
        side = next((i for i in (0, -1) if factors[i].op == "inv" and len(factors[i].args) == 1), None)
        if side is None or any(factor.op == "inv" for factor in (factors[1:] if side == 0 else factors[:-1])):
            return False
        T = self(factors.pop(side).args[0])
        if isinstance(T, Scalar) or self.apply("invertible", [matrix(T)]) == truth.FALSE:
            return False
        product = self.apply("mul", [T, self(left)] if side == 0 else [self(left), T])
        return same(product, self(mul(*factors)) if factors else Identity(ONE))

    def apply(self, op: str, args: list[Value]) -> Value:
        if op not in OPERATORS:
            raise MathError("± may stand only in a list" if op == "pm" else f"'{op}' has no value here")
        found = OPERATORS[op]
        if len(args) < found.least or (found.most is not None and len(args) > found.most):
            noun = "argument" if found.least == 1 else "arguments"
            raise MathError(f"{op} takes {found.least} {noun}, not {len(args)}")
        for i, arg in enumerate(() if found.whole_cases else args):
            if isinstance(arg, truth.Cases):
                return self._by_cases(op, args, i)
        args = [found.coercions[min(i, len(found.coercions) - 1)](arg) for i, arg in enumerate(args)]
        return self._observed(op, args, found.function(*args))

    def _by_cases(self, op: str, args: list[Value], i: int) -> Value:
        # A branch holds only under its condition, which the sample point of the observer need not meet.
        unobserved = Evaluator()
        return truth.over_cases(
            lambda branch: unobserved.apply(op, [*args[:i], branch, *args[i + 1 :]]), args[i]
        )

    def _observed(self, op: str, args: list[Value], result: Value) -> Value:
        if self.observer:
            self.observer(Application(op, args, result))
        return result
