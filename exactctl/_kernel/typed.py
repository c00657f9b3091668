"""A given as it was typed, worked out in ball arithmetic and compared with its exact value.

Solver, kernel and NumPy all start from that value, so none of them would notice a fault in it. Balls that
do not meet show one for certain. Outside the domain of a function nothing is compared.
"""

from __future__ import annotations

import itertools
import operator
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache, reduce
from typing import Any, NamedTuple

import flint
from flint import acb, acb_mat, acb_poly, arb

from .._algebra.balls import BITS, Ball, Point, enclose, sample_points
from .._algebra.facts import known
from .._algebra.matrix import Matrix
from .._algebra.points import moved
from .._algebra.scalar import Scalar
from .._algebra.truth import Truth, holds_at
from .._base.errors import MathError, Rejected
from .._base.terms import Term
from .bounded import Bounded
from .values import Identity, Value, scalars_in, symbols_in

_UNKNOWN = acb(arb("nan"), arb("nan"))
_SLACK = acb(arb(0, 1e-60), arb(0, 1e-60))  # a named number that is smaller may have been taken for 0
_POINTS = 3
_POINTS_OF_A_CONDITION = 12
_POINTS_TO_FIND_A_DOMAIN = 24  # sqrt(x - 3) is real at none of the first
_TIMES = 12
_STEPS = flint.fmpq(5)  # for a symbol in an exponent
_CONSTANTS: dict[str, Callable[[], Ball]] = {"pi": acb.pi, "e": lambda: acb(1).exp(), "j": lambda: acb(0, 1)}
_EVERYWHERE: dict[str, Callable[[Ball], Ball]] = {
    **{name: getattr(acb, name) for name in "exp sin cos tan cot sinh cosh tanh".split()},
    "abs": lambda x: acb(abs(x)),
    "re": lambda x: acb(x.real),
    "im": lambda x: acb(x.imag),
    "conj": acb.conjugate,
}
_DOMAINS: dict[str, Callable[[Any], bool]] = {  # among the real numbers
    "sqrt": lambda x: x >= 0,
    "log": lambda x: x > 0,
    "acos": lambda x: abs(x) <= 1,
    "atan": lambda x: True,
}
_SIGNS = {"ne": (-1, 1), "lt": (-1,), "le": (-1,), "gt": (1,), "ge": (1,)}  # off the boundary


class Typed(Bounded):
    """The exact value of typed maths. It keeps that of each subterm, for the operators that balls lack."""

    def __init__(self, symbols: Mapping[str, Value]) -> None:
        super().__init__(symbols=symbols)
        self._kept: dict[int, tuple[Term, Value]] = {}

    def __call__(self, term: Term) -> Value:
        if not term.args:
            return super().__call__(term)
        if id(term) not in self._kept:
            self._kept[id(term)] = term, super().__call__(term)  # the term keeps its id
        return self._kept[id(term)][1]

    def confirm(self, term: Term, value: Value, variable: str = "s") -> None:
        """Raises Rejected unless the value is what the term says.

        An equation stands for its left side less its right. A number may stand for every entry of a
        matrix, a row for a column, and a list of coefficients for a polynomial in the variable.
        """
        with flint.ctx.workprec(BITS):
            for point in self._points(term, value):
                reading = _Reading(self, point)
                with suppress(MathError, ZeroDivisionError):  # it has no value at this point
                    reading.compare(reading(term), value, variable)

    def confirm_denominators(self, term: Term, denominators: Matrix, variable: str) -> None:
        """Raises Rejected unless they are those that the entries were written with, made monic."""
        cells = [cell for row in term.args for cell in row.args] if term.op == "matrix" else [term]
        if len(cells) != denominators.rows * denominators.cols:
            return
        with flint.ctx.workprec(BITS), suppress(MathError, ZeroDivisionError):
            for point in itertools.islice(self._points(term, denominators), 1):
                reading = _Reading(self, point)
                for cell, exact in zip(cells, denominators):
                    if (pair := reading.fraction(cell, variable)) and (below := pair[1]).length():
                        reading.compare(below(acb(point[variable])) / below.coeffs()[-1], exact)

    def _points(self, term: Term, value: Value) -> Iterator[Point]:
        if all(x.data in self.symbols for x in term.walk() if x.op == "sym") and not symbols_in(value):
            if not known():
                return iter([Point()])
            return itertools.islice(_allowed_points(), 1)
        switched = {name for x in term.walk() if x.op in ("delta", "heaviside") for name in x.names("sym")}
        assumed = {name for x, _ in known() for name in x.symbols}  # these keep the values that are drawn
        time = "t" if "t" in switched else "k"
        if time in switched - assumed:
            return _times_in_turn(time)
        in_exponents = {name for x in term.walk() if x.op == "pow" for name in x.args[-1].names("sym")}
        counts = in_exponents - assumed
        most = _POINTS_OF_A_CONDITION if isinstance(value, Truth) else _POINTS
        if any(_has_limited_domain(x) for x in term.walk()):
            most = _POINTS_TO_FIND_A_DOMAIN
        drawn = itertools.islice(_allowed_points(), most)
        return (reduce(lambda x, name: moved(x, name, _STEPS), sorted(counts), point) for point in drawn)


def _times_in_turn(name: str) -> Iterator[Point]:
    """The first steps, or times spread over some seconds: a pulse or a unit step shows only at some."""
    for point in itertools.islice(_allowed_points(), 1):
        for step in range(_TIMES):
            yield moved(point, name, flint.fmpq(step) if name == "k" else flint.fmpq(11 + 73 * step, 101))


def _has_limited_domain(x: Term) -> bool:
    is_root = x.op == "pow" and any(y.op == "div" or "." in str(y.data) for y in x.args[-1].walk())
    return (is_root or x.op in _DOMAINS) and bool(x.args[0].names("sym"))


def _allowed_points() -> Iterator[Point]:
    """The exact value may rest on what is assumed, and no drawn point meets an equation."""
    return iter(()) if any(signs == {0} for _, signs in known()) else sample_points()


@dataclass(frozen=True)
class _Unit:
    """A multiple of the identity matrix."""

    factor: Ball


class _Reading(NamedTuple):
    """Terms at one point, each as a ball, a matrix of balls, a _Unit, a truth, or None if it is unknown."""

    exact: Typed
    point: Point

    def __call__(self, x: Term) -> Any:
        if x.op == "num":
            return _number(x.data)
        if x.op == "value":
            return self.enclosed(x.data)
        if x.op == "sym" and x.data not in self.exact.symbols:
            return acb(self.point[x.data])
        if x.op == "const" and x.data in _CONSTANTS:
            return _CONSTANTS[x.data]()
        if x.op == "matrix":
            rows = [[self(cell) for cell in row.args] for row in x.args]
            operands = [cell for row in rows for cell in row]
            is_plain = operands and all(isinstance(cell, acb) for cell in operands)
            return acb_mat(rows) if is_plain else self.enclosed(self.exact(x))
        operands = [self(arg) for arg in x.args]
        if x.op == "chain":
            return _chained(x.data, operands)
        if x.op == "and":
            return None if None in operands else all(operands)
        if x.op in _SIGNS:
            return _chained((x.op,), operands)
        if operands and (found := _worked_out(x.op, operands)) is not None:
            return found
        for arg, found in zip(x.args, operands):
            self.compare(found, self.exact(arg))
        value = self.exact(x)
        is_off_its_domain = x.op in (*_DOMAINS, "pow") and symbols_in(value)
        return _unknown_like(value) if is_off_its_domain else self.enclosed(value)

    def fraction(self, x: Term, variable: str) -> tuple[Any, Any] | None:
        """Two polynomials with nothing cancelled. None where a common denominator would have to be found."""
        one = acb_poly([1])
        if x.op == "sym" and x.data == variable and variable not in self.exact.symbols:
            return acb_poly([0, 1]), one
        if x.op not in ("add", "neg", "paren", "mul", "div", "pow"):
            value = self.exact(x)
            is_constant = isinstance(value, Scalar) and variable not in value.symbols
            return (acb_poly([self.enclosed(value)]), one) if is_constant else None
        pairs = [pair for arg in x.args if (pair := self.fraction(arg, variable))]
        if len(pairs) < len(x.args) or (x.op == "add" and sum(q.degree() > 0 for _, q in pairs) > 1):
            return None
        above, below = pairs[0]
        if x.op == "pow":
            if (n := self.exact(x.args[1]).integer) is None:
                return None
            return (above**n, below**n) if n >= 0 else (below**-n, above**-n)
        for p, q in pairs[1:]:
            if x.op == "add":
                above, below = above * q + p * below, below * q
            else:
                above, below = (above * p, below * q) if x.op == "mul" else (above * q, below * p)
        return (-above if x.op == "neg" else above), below

    def enclosed(self, value: Value) -> Any:
        """A root of a parameter was taken to be real, so nothing is known of one that is not."""

        def ball(x: Scalar) -> Ball:
            found = self.ball(x)
            return _UNKNOWN if x.symbols and not found.imag.contains(0) else found

        if isinstance(value, Matrix):
            return acb_mat(*value.shape, list(map(ball, value)))
        if isinstance(value, Identity):
            return _Unit(ball(value.factor))
        return ball(value) if isinstance(value, Scalar) else None

    def ball(self, x: Scalar) -> Ball:
        return enclose(x, self.point) if x.q is None else acb(x.q)

    def compare(self, found: Any, value: Value, variable: str = "") -> None:
        if not self.agrees(found, value, variable):
            raise Rejected("a given as it was worked out is not what was typed")

    def agrees(self, found: Any, value: Value, variable: str) -> bool:
        if isinstance(found, bool):
            return not isinstance(value, Truth) or holds_at(value, self.point) in (found, None)
        if found is None or not isinstance(value, Scalar | Matrix | Identity | tuple):
            return True
        exact = [self.ball(x) for x in scalars_in(value)]
        if isinstance(found, _Unit):
            found = _identity(value.rows) * found.factor if isinstance(value, Matrix) else found.factor
        if isinstance(found, acb):
            return all(_meets(found, x) for x in exact)
        entries, shape = found.entries(), (found.nrows(), found.ncols())
        if isinstance(value, Scalar):
            entries = [reduce(lambda total, c: total * self.point[variable] + c, entries)]
        if isinstance(value, Matrix) and 1 not in shape and shape != value.shape:
            return False
        return len(entries) == len(exact) and all(map(_meets, entries, exact))


def _meets(a: Ball, b: Ball) -> bool:
    return bool(a.overlaps(b) or not (a.is_finite() and b.is_finite()) or (a + _SLACK).overlaps(b))


@lru_cache(4096)
def _number(digits: str) -> Ball:
    return acb(flint.fmpq(*Decimal(digits).as_integer_ratio()))


def _identity(n: int) -> Any:
    return acb_mat([[int(i == j) for j in range(n)] for i in range(n)])


def _unknown_like(value: Value) -> Any:
    return _UNKNOWN if isinstance(value, Scalar) else None


def _chained(relations: tuple[str, ...], sides: list[Any]) -> Any:
    """The difference of the sides of an equation, or the truth of inequalities."""
    if not all(isinstance(x, acb) for x in sides):
        return None
    gaps = [left - right for left, right in itertools.pairwise(sides)]
    if relations == ("eq",):
        return gaps[0]
    if not all(x.is_finite() and x.imag.contains(0) and not (x + _SLACK).real.contains(0) for x in gaps):
        return None
    return all((1 if gap.real > 0 else -1) in _SIGNS[relation] for relation, gap in zip(relations, gaps))


def _worked_out(op: str, operands: list[Any]) -> Any:
    """None for an operator, or for operands, that balls are not asked about."""
    if all(isinstance(x, acb) for x in operands):
        return _of_numbers(op, *operands)
    if any(x is None or isinstance(x, bool) for x in operands):
        return None
    with suppress(ValueError, TypeError):  # sizes that fit only by a convention, such as a 1 by 1 factor
        return _of_matrices(op, *operands)
    return None


def _of_numbers(op: str, x: Ball, *others: Ball) -> Any:
    if op in ("add", "mul"):
        return reduce(getattr(operator, op), others, x)
    if op == "diag":
        entries = [x, *others]
        return acb_mat([[y if i == j else 0 for j in range(len(entries))] for i, y in enumerate(entries)])
    if op == "div":
        return x / others[0]
    if op == "pow":
        (exponent,) = others
        is_whole = exponent.is_exact() and exponent.contains_integer()
        return x**exponent if is_whole or (x.imag.is_zero() and x.real > 0) else None
    if op == "delta" and x.is_exact() and x.contains_integer():
        return acb(int(x.is_zero()))
    if op == "heaviside" and x.imag.is_zero() and not x.contains(0):
        return acb(int(x.real > 0))
    if op in ("neg", "paren"):
        return -x if op == "neg" else x
    if op in _DOMAINS and x.imag.is_zero() and _DOMAINS[op](x.real):
        return getattr(x, op)()
    return _EVERYWHERE[op](x) if op in _EVERYWHERE else None


def _of_matrices(op: str, M: Any, *others: Any) -> Any:
    operands = [M, *others]
    if op == "mul":
        factors = [x.factor if isinstance(x, _Unit) else x for x in operands]
        product = reduce(operator.mul, factors)
        return _Unit(product) if isinstance(product, acb) else product
    if not isinstance(M, acb_mat):
        return None
    if op == "add" and not any(isinstance(x, acb) for x in others):
        terms = [_identity(M.nrows()) * x.factor if isinstance(x, _Unit) else x for x in others]
        return reduce(operator.add, terms, M)
    if op == "div" and isinstance(others[0], acb):
        return M * (1 / others[0])
    if op == "transpose":
        return M.transpose()
    return -M if op == "neg" else None


def confirm_joined(conditions: list[Truth], joined: Truth) -> None:
    """Raises Rejected unless `joined` says that all the conditions hold."""
    for point in map(Point, range(_POINTS_OF_A_CONDITION)):
        each, together = [holds_at(x, point) for x in conditions], holds_at(joined, point)
        if None not in (*each, together) and together != all(each):
            raise Rejected("the assumptions as they were joined are not those that were made")


def confirm_substitution(before: Value, values: Mapping[str, Value], after: Value) -> None:
    """Raises Rejected unless `after` is `before` at these values. Only rational ones are tried."""
    used = {name: x for name, x in values.items() if name in symbols_in(before)}
    if not used or not isinstance(before, Scalar | Matrix | tuple) or any(x.q is None for x in used.values()):
        return
    with flint.ctx.workprec(BITS), suppress(MathError, ZeroDivisionError):
        for point in itertools.islice(_allowed_points(), 1):
            fixed = Point(point.seed, (*((name, x.q) for name, x in used.items()), *point.fixed))
            for x, y in zip(scalars_in(before), scalars_in(after), strict=True):
                ball = enclose(x, fixed)
                if ball.imag.contains(0) and not _meets(ball, enclose(y, point)):
                    raise Rejected("a given with its values put in is not what was typed")
