"""A question and its answers in floats, at one value of the parameters."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Set
from typing import Any

import numpy as np

from ..._algebra.points import is_true_at
from ..._algebra.poly import Poly
from ..._algebra.truth import Truth
from ..record import Question
from ..values import INFINITY, Value, matrix, names
from . import methods
from .judging import Comparison
from .values import Array, Floats

Comparisons = Iterator[Comparison]


class Sample:
    """`x["A"]` is a given and `x.answer("K")` an answer; s, z and time have the values `x.s` and `x.t`."""

    def __init__(
        self,
        question: Question,
        answers: dict[str, Value],
        floats: Floats,
        uncertified: Set[str] = frozenset(),
    ) -> None:
        self.question, self.answers, self.floats = question, answers, floats
        self.uncertified = uncertified  # the answers that are asked for and have no second exact check
        self.n, self.m, self.p = question.sizes
        # The conventions are read afresh, so that a fault in the question's reading of them would show.
        self.discrete = self.option("time") == "discrete"
        self.s, self.t = map(self.symbol, "zk" if self.discrete else "st")
        self.dc = 1.0 if self.discrete else 0.0  # the value of s or z at which signals are constant

    def symbol(self, name: str) -> float:
        return float(self.floats.point[name])

    def has(self, given: str) -> bool:
        return given in self.question.givens

    def option(self, name: str) -> str:
        return self.question.options[name]

    def names(self, given: str) -> tuple[str, ...]:
        return names(self.question.givens[given])

    def __getitem__(self, given: str) -> Array:
        if given == "D" and not self.has("D"):
            return np.zeros((self.p, self.m))
        return self.numbers(self.question.givens[given])

    def answer(self, name: str) -> Any:
        """An array, a truth, a word, a list of words, infinity or None."""
        return self.numbers(self.answers[name])

    def numbers(self, value: Value) -> Any:
        value = self.floats.branch(value)
        if isinstance(value, Truth):
            return is_true_at(value, self.floats.point)
        if isinstance(value, str):
            return np.inf if value == INFINITY else value
        if value is None or (isinstance(value, tuple) and any(isinstance(x, str) for x in value)):
            return value
        return real_if_close(self.floats.precisely(value))

    def given_on(self, given: str, name: str, points: Array) -> Array:
        """A stack of its values, for many values of one symbol."""
        return real_if_close(self.floats.on(matrix(self.question.givens[given]), name, points))

    def answer_on(self, answer: str, name: str, points: Array) -> Array:
        return real_if_close(self.floats.on(matrix(self.floats.branch(self.answers[answer])), name, points))

    def coefficients(self, p: Value, name: str = "") -> Array:
        """Of an exact polynomial, from the highest power."""
        lowest_first = Poly.of(self.floats.branch(p), name or self.question.variable).coefficients
        return real_if_close(self.floats.precisely(lowest_first))[::-1] if lowest_first else np.zeros(1)

    def gain(self, K: Array) -> Array:
        """A gain in the question's convention as one for u = -Kx."""
        return K if self.option("feedback") == "negative" else -K

    def plant(self, points: Array) -> Array:
        """The transfer matrix at many values of s or z."""
        if self.has("G"):
            return self.given_on("G", self.question.variable, points)
        return methods.transfer(self["A"], self["B"], self["C"], self["D"], points)

    def is_stable(self, A: Array) -> Any:
        return methods.is_stable(A, self.discrete)

    def charpoly(self, A: Array) -> Array:
        return methods.charpoly_at(A, self.s)

    def from_roots(self, roots: Array) -> Array:
        return np.prod(self.s - roots)

    def flow(self, A: Array, time: float) -> Array:
        return np.linalg.matrix_power(A, round(time)) if self.discrete else methods.expm(A * time)

    def boundary(self, w: Array) -> Array:
        """s or z at a frequency."""
        return np.exp(1j * w) if self.discrete else 1j * w


Check = Callable[[Sample], Comparisons]


def real_if_close(array: Array) -> Array:
    """Sines are sums of complex exponentials, which leave a trace of an imaginary part."""
    if np.iscomplexobj(array) and methods.size(array.imag) <= 1e-10 * methods.size(array):
        return array.real
    return array
