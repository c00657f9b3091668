"""The exact meaning of the arithmetic, matrix and logical operators.

Where an operator searches (an inverse, a rank), its result is multiplied out before it is returned.
"""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import lru_cache, partial

import flint

from ..._algebra import facts, functions, linear, parametric, truth
from ..._algebra import matrix as matrices
from ..._algebra.facts import remembered
from ..._algebra.matrix import Matrix
from ..._algebra.scalar import ONE, ZERO, Scalar, rational
from ..._algebra.stability import is_positive_definite
from ..._algebra.truth import Truth
from ..._algebra.zero import is_zero
from ..._base import limits
from ..._base.errors import MathError
from .. import values
from ..certificates import ranks
from ..certificates.evidence import certify
from ..values import (
    Identity,
    Value,
    anything,
    condition,
    described,
    entrywise,
    items,
    matrix,
    same,
    scalar,
    whole,
)
from .registry import Coercion, certified, float_checked, primitive


@lru_cache(1024)
def number(digits: str) -> Scalar:
    match = re.fullmatch(r"([0-9]*)\.?([0-9]*)(?:[eE]([-+]?)0*([0-9]+))?", digits)
    if not match or not match[1] + match[2]:
        raise MathError(f"'{digits}' is not a number")
    if len(match[4] or "") > 6 or int(match[4] or 0) > limits.DIGITS:
        raise MathError(f"this number is past the limit of {limits.DIGITS} digits")
    shift = int((match[3] or "") + (match[4] or "0")) - len(match[2])
    return rational(flint.fmpz(match[1] + match[2])) * rational(10) ** shift


@float_checked("add", anything)
def add(x: Value, y: Value) -> Value:
    a, b = values.fitted(x, y)
    if isinstance(a, Identity) and isinstance(b, Identity):
        return Identity(a.factor + b.factor)
    if type(a) is type(b) and type(a) in (Scalar, Matrix):
        return a + b
    raise MathError(f"{described(x)} and {described(y)} cannot be added")


@primitive("neg", anything)
def negative(x: Value) -> Value:
    return -x if isinstance(x, Matrix) else entrywise(Scalar.__neg__, x)


@float_checked("mul", anything)
def multiply(a: Value, b: Value) -> Value:
    if isinstance(a, Matrix) and isinstance(b, Matrix):
        if a.cols == b.rows or (1, 1) not in (a.shape, b.shape):
            return a @ b
        return a * b[0, 0] if b.shape == (1, 1) else b * a[0, 0]
    if not isinstance(a, Scalar) and (isinstance(b, Scalar) or not isinstance(a, Identity)):
        a, b = b, a
    factor = a.factor if isinstance(a, Identity) else scalar(a)
    return b * factor if isinstance(b, Matrix) else entrywise(factor.__mul__, b)


@float_checked("div", anything)
def divide(a: Value, b: Value) -> Value:
    return multiply(a, inverse(b))


@certified("inv", anything)
def inverse(x: Value) -> Value:
    if isinstance(x, Matrix):
        result = linear.inverse(x)
        certify(same(x @ result, Identity(ONE)), "an inverse")
        return result
    if any(is_zero(y) for y in values.scalars_in(x)):
        raise MathError("division by zero")
    return entrywise(lambda y: linear.rationalized(ONE / y), x)


@float_checked("right_quotient", matrix, matrix)
@remembered
def _right_quotient(Y: Matrix, X: Matrix) -> Matrix:
    """Y X^-1, with the one division left to the end."""
    adjugate = linear.cofactors(X).T
    below = (X.take([0]) @ adjugate.column(0))[0, 0]
    if is_zero(below):
        raise MathError("the matrix is singular, so it has no inverse")
    return (Y @ adjugate).map(lambda x: x / below)


def bounded_power(base: Value, exponent: Scalar) -> None:
    """Refuse a power whose digits or terms would pass the limits."""
    if exponent.q is None:
        return
    n = abs(int(exponent.q.p))
    entries = list(values.scalars_in(base))
    bits = max((c.height_bits() - 1 for x in entries for c, _ in x.terms()), default=0)
    size = max((x.size for x in entries), default=1)
    too_many = size > 1 and n <= limits.EXPONENT and flint.fmpz.bin_uiui(n + size - 1, n) > limits.TERMS
    if n * bits > 100 * limits.DIGITS or too_many or max(n, exponent.q.q) > limits.EXPONENT:
        raise MathError(
            f"this power is past the limit: exponents go up to {limits.EXPONENT}, less for long sums"
        )


@primitive("transpose", anything)
def transpose(x: Value) -> Value:
    return x if isinstance(x, Scalar | Identity) else matrix(x).T


def typed_size(value: Value) -> int:
    if (n := whole(value)) > limits.STATES:
        raise MathError(f"this size is past the limit of {limits.STATES}")
    return n


@primitive("diag", anything)
def diagonal(first: Value, *rest: Value) -> Matrix:
    """The matrix with these entries or blocks on its diagonal."""
    if not rest and 1 in matrix(first).shape:
        first, *more = items(first)
        rest = tuple(more)
    return matrices.block_diagonal([matrix(block) for block in (first, *rest)])


@float_checked("typed_diag", anything)
def _typed_diagonal(first: Value, second: Value = None) -> Matrix:
    """MATLAB's diag(A), the diagonal of a matrix, and diag(v, k). Any other two are blocks."""
    M = matrix(first)
    if second is None:
        return diagonal(M) if 1 in M.shape else Matrix([M[i, i]] for i in range(min(M.shape)))
    shift = scalar(second).integer
    if shift is None or M.shape == (1, 1) or 1 not in M.shape:
        return diagonal(first, second)
    entries = items(M)
    n = typed_size(rational(len(entries) + abs(shift)))
    return Matrix.build(n, n, lambda i, j: entries[min(i, j)] if j - i == shift else ZERO)


def blocks(rows: list[list[Value]]) -> Matrix:
    """A matrix of entries or blocks, in which I and 0 take the size that fits."""
    if all(isinstance(x, Scalar) for row in rows for x in row):
        for number, row in enumerate(rows, 1):
            if len(row) != len(rows[0]):
                raise MathError(f"row {number} has {len(row)} entries, but row 1 has {len(rows[0])}")
        return Matrix(rows)

    def free(x: Value) -> bool:
        return isinstance(x, Identity) or (isinstance(x, Scalar) and not x)

    grid = len({len(row) for row in rows}) == 1
    heights = [next((matrix(x).rows for x in row if not free(x)), None) for row in rows]
    widths = [next((matrix(x).cols for x in col if not free(x)), None) for col in zip(*rows)] if grid else []
    identities = [(i, j) for i, row in enumerate(rows) for j, x in enumerate(row) if isinstance(x, Identity)]
    for _ in range(2 if grid else 0):  # an identity is square, so it hands a size on to the next
        for i, j in identities:
            heights[i], widths[j] = heights[i] or widths[j], widths[j] or heights[i]

    def block(i: int, j: int, x: Value) -> Matrix:
        height = heights[i]
        if isinstance(x, Identity) and height:
            return matrices.eye(height) * x.factor
        width = widths[j] if grid else None
        is_zero_block = isinstance(x, Scalar) and not x
        return (
            matrices.zeros(1 if height is None else height, 1 if width is None else width)
            if is_zero_block
            else matrix(x)
        )

    return matrices.vstack(
        [matrices.hstack([block(i, j, x) for j, x in enumerate(row)]) for i, row in enumerate(rows)]
    )


@primitive("block", matrix, whole)
def _block(M: Matrix, top: int, bottom: int, left: int, right: int) -> Matrix:
    """Rows top to bottom - 1 and columns left to right - 1, counted from 0."""
    if not (top <= bottom <= M.rows and left <= right <= M.cols):
        raise MathError(f"{described(M)} has no such block")
    return M.take(range(top, bottom), range(left, right))


@primitive("entry", matrix, whole)
def _entry(M: Matrix, i: int, j: int) -> Scalar:
    return _block(M, i, i + 1, j, j + 1)[0, 0]


@certified("rank", matrix)
def _rank(M: Matrix) -> Value:
    result = parametric.rank(M)
    ranks.rank(M, whole(truth.generic(result)))
    return result


@primitive("invertible", matrix)
def _invertible(M: Matrix) -> Truth:
    if not M.symbols:
        return truth.truth(linear.rank(M) == M.square())
    return truth.compare(linear.determinant(M), facts.NONZERO)


@float_checked("bars", anything)
def _bars(x: Value) -> Scalar:
    return (
        linear.determinant(x)
        if isinstance(x, Matrix) and x.shape != (1, 1)
        else functions.absolute(scalar(x))
    )


@primitive("eq", anything)
def _equation(a: Value, b: Value) -> Truth:
    """The condition under which two values agree."""
    pairs = values.paired(a, b)
    if pairs is None:
        return truth.truth(same(a, b))
    return truth.all_of(truth.vanishes(x - y) for x, y in pairs)


def _comparison(a: Value, b: Value, *, allowed: facts.Signs) -> Truth:
    """Between matrices, > and < speak of definiteness."""
    gap = add(a, negative(b))
    if isinstance(gap, Matrix) and gap.shape != (1, 1):
        return is_positive_definite(gap if 1 in allowed else -gap, strictly=0 not in allowed)
    return truth.compare(scalar(gap), allowed)


@primitive("cases", anything, whole_cases=True)
def _cases(*flat: Value) -> Value:
    if len(flat) % 2 or not flat or flat[-1] != truth.TRUE or any(isinstance(x, truth.Cases) for x in flat):
        raise MathError("cases must come as values with conditions, and the last must always hold")
    return truth.piecewise(zip(map(condition, flat[1::2]), flat[::2]))


def _scalarwise(function: Callable[[Scalar], Scalar]) -> Callable[[Value], Value]:
    return lambda x: entrywise(function, x)


def _hyperbolic(x: Scalar, *, sign: int) -> Scalar:
    return (functions.exp(x) + functions.exp(-x) * sign) / 2


_PRIMITIVES: list[tuple[str, Coercion, Callable[..., Value]]] = [
    ("list", values.listed, lambda *entries: entries),
    ("eye", typed_size, matrices.eye),
    ("zeros", typed_size, lambda rows, cols=None: matrices.zeros(rows, rows if cols is None else cols)),
    ("numerator", scalar, lambda x: x.numerator),
    ("delta", scalar, functions.delta),
    ("dirac", scalar, functions.dirac),
    ("heaviside", scalar, functions.heaviside),
    ("ne", anything, lambda a, b: truth.negation(_equation(a, b))),
    ("lt", anything, partial(_comparison, allowed=facts.NEGATIVE)),
    ("le", anything, partial(_comparison, allowed=facts.NONPOSITIVE)),
    ("gt", anything, partial(_comparison, allowed=facts.POSITIVE)),
    ("ge", anything, partial(_comparison, allowed=facts.NONNEGATIVE)),
    ("and", condition, lambda *parts: truth.all_of(parts)),
    ("or", condition, lambda *parts: truth.any_of(parts)),
    ("not", condition, truth.negation),
    ("provided", condition, anything),
    ("paren", anything, anything),
    ("in_short", scalar, anything),  # these two only tell the page how to write a number
    ("in_degrees", scalar, anything),
    ("real", anything, lambda x: truth.all_of(map(truth.realness, values.scalars_in(x)))),
    ("same_bag", items, lambda a, b: truth.truth(values.same_bag(a, b))),
]
_FORMULAS: list[tuple[str, Coercion, Callable[..., Value]]] = [
    ("det", matrix, linear.determinant),
    ("adj", matrix, linear.adjugate),
    ("trace", matrix, Matrix.trace),
    ("rowops", matrix, lambda M, E: E @ M),
    ("ctrb", matrix, matrices.krylov),
    ("obsv", matrix, lambda A, C: matrices.krylov(A.T, C.T).T),
    ("sqrt", scalar, functions.sqrt),
    ("abs", anything, _scalarwise(functions.absolute)),
    ("sin", scalar, functions.sin),
    ("cos", scalar, functions.cos),
    ("tan", scalar, lambda x: divide(functions.sin(x), functions.cos(x))),
    ("cot", scalar, lambda x: divide(functions.cos(x), functions.sin(x))),
    ("sinh", scalar, partial(_hyperbolic, sign=-1)),
    ("cosh", scalar, partial(_hyperbolic, sign=1)),
    ("tanh", scalar, lambda x: divide(_hyperbolic(x, sign=-1), _hyperbolic(x, sign=1))),
    ("log", scalar, functions.log),
    ("atan", scalar, functions.atan),
    ("acos", scalar, functions.acos),
    ("re", anything, _scalarwise(functions.real_part)),
    ("im", anything, _scalarwise(functions.imaginary_part)),
    ("conj", anything, _scalarwise(functions.conjugate)),
]
for _name, _coercion, _function in _PRIMITIVES:
    primitive(_name, _coercion)(_function)
for _name, _coercion, _function in _FORMULAS:
    float_checked(_name, _coercion)(_function)
primitive("same", anything, whole_cases=True)(lambda a, b: truth.truth(same(a, b)))
primitive("generic", anything, whole_cases=True)(truth.generic)
