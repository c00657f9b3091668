"""A typed value as the kind of input that a task wants, or the reason why it is none."""

from __future__ import annotations

import re
from collections.abc import Callable, Container
from typing import NamedTuple

from .._algebra.atoms import SYMBOL
from .._algebra.facts import NONNEGATIVE, POSITIVE
from .._algebra.functions import conjugate, equal
from .._algebra.matrix import Matrix, eye, zeros
from .._algebra.poly import Poly
from .._algebra.scalar import Scalar
from .._algebra.transforms import delayed_parts, ratio
from .._algebra.truth import FALSE, compare, realness
from .._base import limits
from .._base.errors import MathError, bad_input
from .._catalog import Input
from .._kernel.bounded import degrees
from .._kernel.values import INFINITY, Identity, Value, items, matrix, same_bag, scalar, symbols_in
from .._syntax.document import Node

Size = tuple[int, str] | None  # with the reason for it
SIGNS = {"positive": POSITIVE, "nonnegative": NONNEGATIVE}


class Fitting(NamedTuple):
    """Fits a value to one input of a task. Each public method has the name of a kind of input."""

    option: Input
    shape: str
    size: Callable[[str], Size]  # of a letter of the shape
    variable: str
    node: Node

    @property
    def discrete(self) -> bool:
        return self.variable == "z"

    def matrix(self, value: Value) -> Matrix:
        """Of the wanted shape. I and 0 take their size from it, and a vector is turned if only that fits."""
        name = self.option.name
        rows, cols = map(self.size, self.shape) if self.shape else (None, None)
        if isinstance(value, Identity) and (size := rows or cols):
            value = eye(size[0]) * value.factor
        if isinstance(value, Scalar) and not value and rows and cols:
            value = zeros(rows[0], cols[0])
        M = matrix(value)
        if max(M.shape) > limits.STATES:
            raise MathError(f"this size is past the limit of {limits.STATES}")
        if 0 in M.shape and not (self.node.term and self.node.term.op == "value"):
            raise MathError("the matrix is empty")
        if not self.option.is_complex and any(realness(x) == FALSE for x in M if x.q is None):
            raise MathError(
                "the entries must be real; if i or j is a parameter, name it under 'assume' or 'values'"
            )

        def misfit(M: Matrix) -> str | None:
            if self.shape == "nn" and M.rows != M.cols and not rows:
                return f"{name} must be square, but it is {M.size}"
            for size, count, word in ((rows, M.rows, "row"), (cols, M.cols, "column")):
                if size and size[0] != count:
                    counted = f"1 {word}" if count == 1 else f"{count} {word}s"
                    return f"{name} has {counted}, but {size[1]}"
            return None

        if not misfit(M):
            return M
        if 1 in M.shape and not misfit(M.T):
            return M.T
        if message := misfit(M.T if M.rows == 1 and self.shape[1] in "m1" and self.shape != "mm" else M):
            if rows and self.shape[0] == self.shape[1] and 1 in M.shape:
                message += "; for a diagonal matrix write diag(1, 2) or 2I"
            raise bad_input(self.node.place, message)
        return M

    def signal(self, value: Value) -> Matrix:
        return low_degree(self.matrix(value), {"t", "k"})

    def transform(self, value: Value) -> Matrix:
        for x in (M := self.transfer(value)):
            for delay, rest in delayed_parts(x, self.variable).items():
                ratio(rest, self.variable)
                if delay and self.discrete:
                    raise MathError("in z a delay of n steps is the factor z^-n")
                if compare(delay, NONNEGATIVE) == FALSE:
                    raise MathError("a delay T cannot be negative; write its factor as exp(-T*s)")
        return M

    def _at_most(self, count: int, complaint: str) -> None:
        """Refuses more roots than there are states."""
        size = self.size(self.shape) if self.shape else None
        most = size[0] if size else limits.STATES
        if count <= most:
            return
        if not size:
            raise MathError(f"{complaint}, but the limit is {most}")
        reason = "there is only 1 state" if most == 1 else f"there are only {most} states"
        if self.shape == "a":
            reason += " with the integrators"
        raise MathError(f"{complaint}, but {reason}")

    def roots(self, value: Value) -> tuple[Scalar, ...]:
        word = self.option.name.removesuffix("s")
        if isinstance(value, Scalar) and re.fullmatch(r"[^()]*\w +-[^\s()][^()]*", self.node.text or ""):
            raise MathError(f"this may be one {word} or several; put commas between them")
        roots = items(value)
        self._at_most(len(roots), f"{len(roots)} {word}s are given")
        if not same_bag(roots, tuple(map(conjugate, roots))):
            lone = next(i for i, x in enumerate(roots) if _count(x, roots) > _count(conjugate(x), roots))
            raise MathError(
                f"{word} {lone + 1} is complex and its conjugate is missing; a pair is written -1 ± 2j"
            )
        return roots

    def polynomial(self, value: Value) -> Scalar:
        if isinstance(value, Matrix) and value.shape != (1, 1):
            if self.variable in symbols_in(value):
                raise MathError("write the polynomial on one line, or give its coefficients alone")
            value = Poly(reversed(items(value))).expression(self.variable)
        p = Poly.of(scalar(value), self.variable)
        if p.degree < 1:
            raise MathError(f"this must be a polynomial in {self.variable}")
        self._at_most(p.degree, f"its degree is {p.degree}")
        if any(realness(c) == FALSE for c in p.coefficients):
            raise MathError("the coefficients must be real")
        return scalar(value)

    def horizon(self, value: Value) -> Value:
        if value == INFINITY:
            if self.option.required:
                raise MathError("the horizon must be finite")
            return value
        value = scalar(value)
        if compare(value, POSITIVE) == FALSE:
            raise MathError("the horizon must be positive")
        if self.discrete and not value.symbols and not 0 < (value.integer or 0) <= limits.EXPONENT:
            raise MathError(
                f"a discrete horizon is a whole number of steps, up to the limit of {limits.EXPONENT}"
            )
        return value

    def scalar(self, value: Value) -> Scalar:
        x, sign = scalar(value), self.option.sign
        if realness(x) == FALSE and not self.option.is_complex:
            raise MathError("this must be real")
        if sign and compare(x, SIGNS[sign]) == FALSE:
            raise MathError("this must be positive" if sign == "positive" else "this must not be negative")
        return x

    def bounds(self, value: Value) -> Matrix:
        """One number serves for every entry."""
        count = self.size(self.shape[0])
        M = self.matrix(Matrix([[value]] * count[0]) if isinstance(value, Scalar) and count else value)
        if any(compare(x, POSITIVE) == FALSE for x in M):
            raise MathError("a limit must be positive")
        return M

    def transfer(self, value: Value) -> Matrix:
        return low_degree(self.matrix(value), {self.variable})


def _count(x: Scalar, roots: tuple[Scalar, ...]) -> int:
    return sum(equal(x, y) for y in roots)


def low_degree(M: Matrix, variables: Container[str]) -> Matrix:
    """The matrix, unless its degree in one of the variables is past the limit."""
    for atom, n in (pair for x in M for pair in degrees(x).items()):
        if atom.kind == SYMBOL and atom.name in variables and n > limits.STATES:
            raise MathError(f"its degree in {atom.name} is {n}, which is past the limit of {limits.STATES}")
    return M
