"""Functions of numbers and of matrices."""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from ...._algebra.poly import Poly
from ...operators.arrays import polynomials_in
from ...values import Value
from .. import methods
from ..values import Array, Floats
from .table import FORMULAS, Pair, formula, numbers


def _by_arrays(f: Floats, result: Value, *operands: Value, function: Callable[..., Any]) -> Pair:
    return numbers(f, result), function(*(numbers(f, x) for x in operands))


def _adjugate(M: Array) -> Array:
    def cofactor(i: int, j: int) -> Array:
        return (-1) ** (i + j) * np.linalg.det(np.delete(np.delete(M, i, 0), j, 1))

    return np.array([[cofactor(j, i) for j in range(len(M))] for i in range(len(M))])


def _typed_diagonal(first: Array, second: Array = None) -> Array:
    first = np.atleast_2d(first)
    if second is None:
        return np.diag(first.ravel() if 1 in first.shape else first)
    if 1 in first.shape and first.size > 1 and second == round(float(second)):
        return np.diag(first.ravel(), round(float(second)))
    return np.block([[first, np.zeros((len(first), 1))], [np.zeros((1, first.shape[1])), second]])


def _pick(A: Array, rows: Array, cols: Array = None) -> Array:
    first = np.rint(rows).astype(int) - 1
    return A.T.ravel()[first] if cols is None else A[np.ix_(first, np.rint(cols).astype(int) - 1)]


def _norm(A: Array, order: Any = 2) -> Array:
    return np.linalg.norm(A.ravel() if 1 in A.shape else A, order if order == np.inf else round(float(order)))


def _feedback(G: Array, H: Array, sign: Array = -1.0) -> Array:
    loop = np.atleast_2d(np.dot(H, G))
    return np.dot(G, np.linalg.inv(np.eye(len(loop)) - sign * loop))


def _entries(*operands: Array) -> Array:
    return np.concatenate(list(map(np.ravel, operands)))


def _sure_rank(M: Array) -> int:
    return methods.least_rank(M, methods.size(M))


_ARRAY_FUNCTIONS: dict[str, Callable[..., Any]] = {
    "sqrt": np.emath.sqrt,
    "abs": np.abs,
    "sin": np.sin,
    "cos": np.cos,
    "tan": np.tan,
    "cot": lambda x: 1 / np.tan(x),
    "sec": lambda x: 1 / np.cos(x),
    "csc": lambda x: 1 / np.sin(x),
    "sinh": np.sinh,
    "cosh": np.cosh,
    "tanh": np.tanh,
    "log": np.emath.log,
    "log10": np.emath.log10,
    "log2": np.emath.log2,
    "db": lambda x: 20 * np.log10(np.abs(x)),
    "atan": np.arctan,
    "acos": np.arccos,
    "asin": np.arcsin,
    "atan2": np.arctan2,
    "arg": np.angle,
    "re": np.real,
    "im": np.imag,
    "conj": np.conj,
    "deg": lambda x: x * 180 / np.pi,
    "rad": lambda x: x * np.pi / 180,
    "sign": np.sign,
    "floor": np.floor,
    "ceil": np.ceil,
    "factorial": lambda n: math.gamma(n + 1),
    "max": lambda *operands: _entries(*operands).max(),
    "min": lambda *operands: _entries(*operands).min(),
    "least": lambda *operands: _entries(*operands).min(),
    "reciprocal": lambda x: 1 / x,
    "times": np.multiply,
    "rdivide": np.divide,
    "power": np.emath.power,
    "bars": lambda x: np.linalg.det(x) if np.size(x) > 1 else np.abs(x),
    "adj": _adjugate,
    "power_sum": lambda c, A, last: sum(x * np.linalg.matrix_power(A, k) for k, x in enumerate(np.ravel(c))),
    "right_quotient": lambda Y, X: np.linalg.solve(X.T, Y.T).T,
    "trace": np.trace,
    "ctrb": methods.krylov,
    "obsv": lambda A, C: methods.krylov(A.T, C.T).T,
    "typed_diag": _typed_diagonal,
    "mldivide": lambda A, B: np.dot(np.linalg.pinv(A) if np.ndim(A) else 1 / A, B),
    "dim": _sure_rank,
    "svd": lambda A: np.linalg.svd(A, compute_uv=False),
    "norm": _norm,
    "frobenius": np.linalg.norm,
    "kron": np.kron,
    "ones": lambda rows, cols=None: np.ones((rows, rows if cols is None else cols)),
    "total": lambda A: A.sum() if 1 in A.shape else A.sum(axis=0),
    "range": lambda first, last: first + np.arange(round(float(last - first)) + 1),
    "pick": _pick,
    "poly": lambda A: np.poly(A.ravel() if 1 in A.shape else A),
    "conv": lambda p, q: np.convolve(np.ravel(p), np.ravel(q)),
    "feedback": _feedback,
    "sign_changes": lambda x: np.sum(x[1:] * x[:-1] < 0),
    "negatives": lambda x: np.sum(x < 0),
    "time_per_radian": lambda x, name: 1 / (np.arccos(x) if name == "z" else np.sqrt(x)),
}
FORMULAS.update({name: partial(_by_arrays, function=function) for name, function in _ARRAY_FUNCTIONS.items()})


@formula("rref")
def _same_rows(f: Floats, result: Value, A: Value) -> Pair:
    """Each row of A is made of those of the result, by its own entries in the pivot columns."""
    pivots = [next(j for j, x in enumerate(row) if x) for row in result.entries if any(row)]
    return numbers(f, A)[:, pivots] @ numbers(f, result)[: len(pivots)], numbers(f, A)


@formula("span")
def _same_span(f: Floats, result: Value, *vectors: Value) -> Pair:
    columns = np.hstack([numbers(f, M.T if M.rows == 1 else M) for M in vectors])
    basis = numbers(f, result)
    return basis @ np.linalg.pinv(basis), columns @ np.linalg.pinv(columns, 1e-10)


@formula("orth")
def _same_projection(f: Floats, Q: Value, A: Value) -> Pair:
    basis, columns = numbers(f, Q), numbers(f, A)
    return basis @ basis.conj().T, columns @ np.linalg.pinv(columns, 1e-10)


@formula("gcd")
def _common_divisor(f: Floats, result: Value, *operands: Value) -> Pair:
    """It leaves no remainder. That it is the greatest is for the exact certificate to show."""
    polynomials, name = polynomials_in(operands)
    divisor, *others = (numbers(f, p.coefficients)[::-1] for p in (Poly.of(result, name), *polynomials))
    multiples = (np.convolve(np.polydiv(p, divisor)[0], divisor) for p in others)
    return _entries(*multiples), _entries(*others)


@formula("evaluated")
def _evaluated(f: Floats, result: Value, x: Value, names: tuple[str, ...], values: Value) -> Pair:
    if not names:
        return f(result)[0], f(x)[0]
    return f(result)[0], f.on_grid(x, dict(zip(names, numbers(f, values)[:, None])))[0]


@formula("minors")
def _minors(f: Floats, result: Value, G: Value, size: int) -> Pair:
    """The sum, to which those that are zero add nothing."""
    spots = itertools.product(*(itertools.combinations(range(count), size) for count in G.shape))
    return f(result)[0].sum(), sum(np.linalg.det(f(G)[0][np.ix_(*spot)]) for spot in spots)
