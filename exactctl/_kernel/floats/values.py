"""Exact values as NumPy arrays, at a sample point."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import partial, reduce
from random import Random
from typing import Any

import numpy as np

from ..._algebra import atoms
from ..._algebra.atoms import Atom, Frame
from ..._algebra.balls import Point, flow_at, sharp
from ..._algebra.matrix import Matrix
from ..._algebra.points import is_true_at
from ..._algebra.poly import Poly
from ..._algebra.scalar import Scalar, from_atom
from ..._algebra.truth import Cases, branches_of
from ..values import Value, scalars_in, symbols_in

SHAKE = 1e-12
_CANCELLATION = 1e4
_ELEMENTARY: dict[str, Callable[..., Any]] = {
    "log": np.log,
    "atan": np.arctan,
    "acos": np.arccos,
    "delta": lambda x: np.where(x == 0, 1.0, 0.0),
    "dirac": np.zeros_like,  # its area is counted apart
    "heaviside": lambda x: np.where(x.real > -SHAKE, 1.0, 0.0),  # a sample may fall on the step itself
}


Array = Any


class Floats:
    """Values at the sample point, each with a bound on the terms that were summed for it.

    The symbols that are `moved` take arrays of values, which give each result a last axis.
    With `dice`, every value is shaken in its last few digits.
    """

    def __init__(
        self, point: Point, moved: dict[str, Array] | None = None, dice: Random | None = None
    ) -> None:
        self.point, self.moved, self.dice = point, moved or {}, dice
        self.atoms: dict[Atom, Array] = {}
        self.monomials: dict[Frame, dict[tuple[Any, ...], Array]] = {}
        self.seen: dict[int, tuple[Value, Array, float]] = {}

    def along(self, name: str, values: Array) -> Floats:
        return self.moving({name: values})

    def moving(self, moved: dict[str, Array]) -> Floats:
        return Floats(self.point, self.moved | moved, self.dice)

    def shaken(self, seed: int) -> Floats:
        return Floats(self.point, self.moved, Random(seed))

    def __call__(self, value: Value) -> tuple[Array, float]:
        if isinstance(value, Cases):
            return self(self.branch(value))
        if id(value) not in self.seen:
            array, bounds = self._array(value)
            bound = float(np.max(bounds, initial=0.0)) if self.moved else bounds
            self.seen[id(value)] = value, self._with_noise(array, bounds), bound  # the value keeps its id
        return self.seen[id(value)][1:]

    def branch(self, value: Value) -> Value:
        """That of the cases which holds at the point."""
        return next(x for where, x in branches_of(value) if is_true_at(where, self.point))

    def precisely(self, value: Value) -> Array:
        """From balls, where the terms of a value cancel too far for floats."""
        value = self.branch(value)
        array, bound = self(value)
        if self.moved or bound <= _CANCELLATION * np.abs(array).max(initial=0.0):
            return array
        exact = np.array([complex(sharp(x, self.point)) for x in scalars_in(value)])
        return self._with_noise(exact.reshape(array.shape), 0.0)

    def _with_noise(self, array: Array, bound: Array) -> Array:
        if self.dice is None:
            return array
        first, second = np.reshape([self.dice.gauss() for _ in range(2 * array.size)], (2, *array.shape))
        return array * (1 + SHAKE * first) + np.where(array != 0, bound * SHAKE / 100 * second, 0.0)

    def _array(self, value: Value) -> tuple[Array, Array]:
        """With a bound for each value of the moved symbols: noise from a large one would drown the rest."""
        if isinstance(value, Matrix) and value.domain is not None:
            entries = list(map(float, value.domain.to_list_flat()))
            return np.array(entries).reshape(value.shape), max(map(abs, entries))
        pairs = [self.scalar(x) for x in scalars_in(value)]
        array = np.array(np.broadcast_arrays(*(x for x, _ in pairs)) if self.moved else [x for x, _ in pairs])
        shape: tuple[int, ...] = ()
        if isinstance(value, Matrix | tuple):
            shape = value.shape if isinstance(value, Matrix) else (len(value),)
        bounds = reduce(np.maximum if self.moved else max, (size for _, size in pairs), 0.0)
        return array.reshape(shape + array.shape[1:]), bounds

    def on(self, value: Value, name: str, points: Array) -> Array:
        """A value at many values of one symbol, which make its first axis."""
        return self.on_grid(value, {name: points})

    def on_grid(self, value: Value, moved: dict[str, Array]) -> Array:
        value, count = self.branch(value), max(map(len, moved.values()))
        found = self.moving(moved)(value)[0]
        if symbols_in(value).isdisjoint(moved):
            return np.broadcast_to(found, (count, *found.shape))
        return np.moveaxis(found, -1, 0)

    def scalar(self, x: Scalar) -> tuple[Array, Array]:
        if x.q is not None:
            return (number := float(x.q)), abs(number)
        known = self.monomials.setdefault(x.frame, {})
        value = bound = 0.0
        for exponents, c in x.exponents():
            if (monomial := known.get(exponents)) is None:
                monomial = known[exponents] = self._monomial([p for p in zip(x.atoms, exponents) if p[1]])
            term = float(c) * monomial
            value, bound = value + term, bound + abs(term)
        if (den := x.denominator).q is not None:
            return value, bound
        below, size = self.scalar(den)
        return np.divide(value, below), np.divide(bound, np.abs(below)) * np.divide(size, np.abs(below))

    def _monomial(self, powers: list[tuple[Atom, Any]]) -> Array:
        growth = np.exp(sum(self.atom(atom) * float(e) for atom, e in powers if atom.is_exponential))
        value = growth * math.prod(self.atom(a) ** e for a, e in powers if not a.is_exponential)
        return float(value) if isinstance(value, np.float64) else value  # Python's own floats are quicker

    def atom(self, atom: Atom) -> Array:
        """For an exponential, its exponent."""
        if atom not in self.atoms:
            if atom.kind == atoms.SYMBOL:
                found = self.moved.get(atom.name, float(self.point[atom.name]))
            elif atom.is_exponential:
                first = self.scalar(atom.args[0])[0]
                found = first if atom.kind == atoms.EXP else np.log(first + 0j) * self.scalar(atom.args[1])[0]
            elif atom.symbols.isdisjoint(self.moved):
                found = complex(sharp(from_atom(atom), self.point))
            elif atom.kind == atoms.FLOW:
                found = np.vectorize(partial(flow_at, atom), otypes=[complex])(self.scalar(atom.args[0])[0])
            else:
                inside = self.scalar(atom.args[0])[0] + 0j
                known = _ELEMENTARY.get(atom.name, lambda x: x * math.nan)
                found = inside ** (1 / atom.index) if atom.kind == atoms.RADICAL else known(inside)
            self.atoms[atom] = found
        return self.atoms[atom]

    def coefficients(self, p: Scalar, name: str) -> tuple[Array, float]:
        lowest_first = Poly.of(p, name).coefficients
        return self.precisely(lowest_first)[::-1], self(lowest_first)[1]


def sampled(value: Matrix, name: str, points: Array) -> Array:
    """The real entries of a matrix at many values of its variable, for a figure."""
    found = Floats(Point(), {name: points})(value)[0].real
    return np.broadcast_to(found if found.ndim == 3 else found[..., None], (*value.shape, len(points)))
