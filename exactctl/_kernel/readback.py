"""A value as it is handed out, read back in ball arithmetic and compared with the value that was proved.

The written form is evaluated operator by operator, with none of the rules that made it. Balls that do
not meet show a fault for certain, so a right form is never rejected.
"""

from __future__ import annotations

import itertools
import math
import operator
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache, reduce
from typing import Any

import flint
from flint import acb, acb_mat, arb

from .._algebra import atoms
from .._algebra.atoms import Atom
from .._algebra.balls import ANY_POINT, BITS, Ball, Point, enclose, sample_points, unit_step
from .._algebra.facts import known, remembered
from .._algebra.matrix import Matrix
from .._algebra.points import across, is_true_at, moved
from .._algebra.scalar import Rational, Scalar
from .._algebra.truth import Cases, Truth, boundaries
from .._algebra.zero import after_steps
from .._base.errors import MathError, Rejected
from .._base.terms import Term
from .values import INFINITY, Identity, Value, scalars_in, symbols_in

_MOST_POINTS = 16
_STEPS = 5  # for a symbol that counts steps
_EARLIER_STEP = 2  # for tau, which is one among them
_FUNCTIONS = "sqrt exp log sin cos tan sinh cosh tanh atan acos".split()
_ARITHMETIC: dict[str, Callable[..., Any]] = {name: getattr(acb, name) for name in _FUNCTIONS} | {
    "add": lambda *terms: reduce(operator.add, terms),
    "mul": lambda *factors: reduce(operator.mul, factors),
    "neg": operator.neg,
    "paren": lambda x: x,
    "div": operator.truediv,
    "abs": lambda x: acb(abs(x)),
    "re": lambda x: acb(x.real),
    "im": lambda x: acb(x.imag),
    "row": lambda *entries: list(entries),
    "matrix": lambda *rows: acb_mat(list(rows)),
}
_SIGNS = {"eq": {0}, "ne": {-1, 1}, "lt": {-1}, "le": {-1, 0}, "gt": {1}, "ge": {0, 1}}
_CONSTANTS: dict[str, Callable[[], Any]] = {
    "pi": acb.pi,
    "e": lambda: acb(1).exp(),
    "j": lambda: acb(0, 1),
    "I": lambda: acb(1),
    "true": lambda: True,
    "false": lambda: False,
    "oo": lambda: INFINITY,
    "none": lambda: None,
}


def read_back(form: Term, value: Value, named: Mapping[str, Scalar], digits: int = 0) -> None:
    """Raises Rejected unless the form says what the value is.

    `named` holds the numbers that the form calls by name. With `digits`, its numbers are rounded to so many.
    """
    with flint.ctx.workprec(BITS):
        for point in _points_for(value):
            with suppress(MathError, ZeroDivisionError):  # it has no value at this point
                if not _Reader(point, named, digits).says(form, value):
                    raise Rejected("a value as written is not the value that was proved")


@dataclass(frozen=True)
class _Reader:
    point: Point
    named: Mapping[str, Scalar]
    digits: int
    index: int | None = None  # the value of i, inside a sum over roots

    def says(self, form: Term, value: Value) -> bool:
        if isinstance(value, Cases):
            branches = (x for where, x in value.branches if is_true_at(where, self.point))
            return all(self.says(form, x) for x in itertools.islice(branches, 1))
        if form.op == "cases":
            return self.says(self.branch(form), value)
        if isinstance(value, tuple):
            return self.lists(form, value)
        if isinstance(value, Matrix) and 0 in value.shape:
            return form.op == "zeros" or form.data == "empty"
        found = self(form)
        if isinstance(value, Truth):
            return found is is_true_at(value, self.point)
        if isinstance(value, Matrix) and isinstance(found, acb_mat):
            same_size = (found.nrows(), found.ncols()) == value.shape
            return same_size and all(map(self.meets, found.entries(), value))
        if isinstance(value, Matrix):
            return value.shape == (1, 1) and self.meets(found, value[0, 0])
        if isinstance(value, Identity | Scalar):
            return self.meets(found, value.factor if isinstance(value, Identity) else value)
        return bool(found == value)

    def meets(self, ball: Any, x: Scalar) -> bool:
        return isinstance(ball, acb) and ball.overlaps(_enclosed(x, self.point) if x.q is None else acb(x.q))

    def lists(self, form: Term, items: tuple[Value, ...]) -> bool:
        """In order, but that the two of a pair written with ± may stand anywhere."""
        if not any(node.op == "pm" for node in form.walk()):
            return len(form.args) == len(items) and all(map(self.says, form.args, items))
        written = [x for item in form.args for x in _with_each_sign(item)]
        left = list(items)
        for x in written:
            if (match := next((item for item in left if self.says(x, item)), None)) is None:
                return self.digits > 0 and all(any(self.says(x, y) for y in items) for x in written)
            left.remove(match)
        return not left

    def branch(self, cases: Term) -> Term:
        for form, where in zip(cases.args[::2], cases.args[1::2]):
            if self(where):
                return form
        return Term("word", data="no case")

    def __call__(self, x: Term) -> Any:
        """A ball, a matrix of balls, a truth value or a word."""
        if x.op == "num":
            return _number(str(x.data), self.digits)
        if x.op in _ARITHMETIC:
            return _ARITHMETIC[x.op](*map(self, x.args))
        if x.op == "sym":
            return _rounded(self.symbol(x.data), self.digits)  # a factor that rounds to 1 is not written
        if x.op == "pow":
            base, exponent = x.args
            return self(base) ** (self.unrounded if self.digits and _is_whole(exponent) else self)(exponent)
        if x.op == "value":
            return _enclosed(x.data, self.point)
        if x.op == "const":
            return _CONSTANTS[x.data]()
        if x.op == "word":
            return x.data
        if x.op == "cases":
            return self(self.branch(x))
        if x.op in ("and", "or"):
            return (all if x.op == "and" else any)(map(self, x.args))
        if x.op in _SIGNS:
            return _sign(self(x.args[0]) - self(x.args[1]), x.op) in _SIGNS[x.op]
        if x.op == "sum":
            body, _, first, last = x.args
            indices = range(int(first.data), int(last.data) + 1)
            return reduce(operator.add, (replace(self, index=i)(body) for i in indices))
        if x.op == "delta":
            return acb(int(self.unrounded(x.args[0]).is_zero()))
        if x.op == "dirac":  # the stand-in that `balls` gives it
            return self(x.args[0]).exp()
        if x.op == "heaviside":
            return unit_step(self(x.args[0]))
        raise Rejected(f"a value is written with '{x.op}', which cannot be read back")

    @cached_property
    def unrounded(self) -> _Reader:
        return replace(self, digits=0)

    def symbol(self, name: str) -> Ball:
        if self.index is not None and name.endswith("_i"):
            numbered = f"{name[:-1]}{self.index}"
            name = numbered if numbered in self.named else name
        return _enclosed(self.named[name], self.point) if name in self.named else _symbol(name, self.point)


_enclosed = lru_cache(1024)(enclose)  # a value is written in several forms, and a name in many places


@lru_cache(256)
def _symbol(name: str, point: Point) -> Ball:
    return acb(point[name])


def _rounded(ball: Ball, digits: int) -> Ball:
    return ball * arb(1, 10.0 ** (1 - digits)) if digits else ball


@lru_cache(4096)
def _number(text: str, digits: int) -> Ball:
    return _rounded(acb(arb(text)), digits)


def _is_whole(x: Term) -> bool:
    """Whether it is made of whole numbers and counts of steps."""
    return all(node.data.isdigit() if node.op == "num" else node.op != "div" for node in x.walk())


def _with_each_sign(item: Term) -> list[Term]:
    if not any(node.op == "pm" for node in item.walk()):
        return [item]
    plus = item.rewrite(lambda x: x.args[0] if x.op == "pm" else None)
    return [plus, item.rewrite(lambda x: -x.args[0] if x.op == "pm" else None)]


def _sign(gap: Ball, relation: str) -> int:
    """A gap of less than half the working precision counts as none: some points lie on a boundary."""
    if gap.contains(0) and gap.rad() < math.ldexp(1, -BITS // 2):
        return 0
    if relation in ("eq", "ne") and not gap.contains(0):
        return 1
    if gap.contains(0) or not gap.imag.contains(0):
        raise MathError("the sign is not known here")
    return 1 if gap.real > 0 else -1


def _points_for(value: Value) -> list[Point]:
    if not (symbols := symbols_in(value)):
        return [ANY_POINT]
    held = frozenset(_atoms_in(x for x in scalars_in(value) if x.symbols))
    return _points(symbols, frozenset(a for a in held if a.args and a.symbols), frozenset(boundaries(value)))


def _atoms_in(scalars: Iterable[Scalar]) -> Iterator[Atom]:
    for frame in {x.frame for x in scalars}:
        for atom in frame.atoms:
            yield atom
            yield from _atoms_in(atom.args)


@remembered
def _points(symbols: frozenset[str], held: frozenset[Atom], borders: frozenset[Scalar]) -> list[Point]:
    """One ordinary point, each side of every radicand's and condition's zero, each pulse, and each step."""
    pulses = sorted((a.args[0] for a in held if a.name == "delta"), key=lambda x: x.key)
    exponents = [a.args[1] for a in held if a.kind == atoms.POWER]
    counts = sorted({name for x in (*pulses, *exponents) for name in x.symbols})
    radicands = {a.args[0] for a in held if a.kind == atoms.RADICAL}
    crossed = sorted(borders | radicands, key=lambda x: x.key)

    def counted(point: Point) -> Point:
        for name in counts:
            point = moved(point, name, Rational(_EARLIER_STEP if name == "tau" else _STEPS))
        return point

    drawn = [counted(x) for x in itertools.islice(sample_points(), 4 if crossed else 1)]
    found = list(drawn)
    for point in drawn[:1]:
        found += [_on_pulse(point, x) for x in pulses]
        found += [after_steps(point, [a]) for a in held if a.name == "heaviside"]
        names = sorted({name for x in crossed for name in x.symbols} & symbols - set(counts))
        in_turn = itertools.zip_longest(*(across(point, name, crossed) for name in names))
        allowed = filter(_meets_the_facts, filter(None, itertools.chain.from_iterable(in_turn)))
        found += itertools.islice(allowed, _MOST_POINTS)
    return found


def _on_pulse(point: Point, argument: Scalar) -> Point:
    name = min(argument.symbols)
    gap = enclose(argument, point).real.unique_fmpz()
    return moved(point, name, point[name] - gap)


def _meets_the_facts(point: Point) -> bool:
    with suppress(MathError):
        signs = ((_sign(enclose(x, point), "ne" if {-1, 1} <= ok else "gt"), ok) for x, ok in known())
        return all(sign in ok for sign, ok in signs)
    return False
