"""Matrices of scalars. Rational ones are worked on as SymPy's dense domain matrices."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property, lru_cache, reduce
from itertools import chain, starmap
from typing import Any

import flint
from sympy import QQ
from sympy.polys.matrices.dfm import DFM

from .._base.errors import SizeError
from .enclosing import cached
from .scalar import ONE, ZERO, Rational, Scalar, inner_products, total


class Matrix:
    """Immutable. `cols` need be given only for a matrix with no rows."""

    def __init__(self, entries: Iterable[Iterable[Scalar]], cols: int = 0) -> None:
        self.entries = tuple(map(tuple, entries))
        self.rows = len(self.entries)
        self.cols = len(self.entries[0]) if self.entries else cols
        self.shape = (self.rows, self.cols)

    @staticmethod
    def build(rows: int, cols: int, entry: Callable[[int, int], Scalar]) -> Matrix:
        return Matrix(([entry(i, j) for j in range(cols)] for i in range(rows)), cols)

    @cached_property
    def entries(self) -> tuple[tuple[Scalar, ...], ...]:
        """Of a matrix that was made `from_domain`; any other has them from the start."""
        return tuple([tuple(map(Scalar, row)) for row in self.domain.to_list()])

    @cached_property
    def domain(self) -> Any:
        """SymPy's matrix over QQ, or None if this one is empty or has an entry that is not rational."""
        if 0 in self.shape or any(x.q is None for x in self):
            return None
        return DFM([[x.q for x in row] for row in self.entries], self.shape, QQ)

    @cached_property
    def symbols(self) -> frozenset[str]:
        return frozenset().union(*(x.symbols for x in self if x.q is None))

    @cached_property
    def T(self) -> Matrix:
        if self.domain is not None:
            return from_domain(self.domain.transpose())
        return Matrix(zip(*self.entries) if self.rows else [()] * self.cols, self.rows)

    @property
    def size(self) -> str:
        return f"{self.rows} by {self.cols}"

    def map(self, function: Callable[[Scalar], Scalar]) -> Matrix:
        return Matrix((map(function, row) for row in self.entries), self.cols)

    def take(self, rows: Iterable[int] | None = None, cols: Iterable[int] | None = None) -> Matrix:
        picked = list(range(self.cols) if cols is None else cols)
        lines = list(range(self.rows) if rows is None else rows)
        if picked == list(range(self.cols)) and lines == list(range(self.rows)):
            return self  # with all that is known of it
        return Matrix(([self.entries[i][j] for j in picked] for i in lines), len(picked))

    def column(self, j: int) -> Matrix:
        return self.take(cols=[j])

    def columns(self) -> list[Matrix]:
        return [self.column(j) for j in range(self.cols)]

    def trace(self) -> Scalar:
        return total(self[i, i] for i in range(self.square()))

    def square(self) -> int:
        if self.rows != self.cols:
            raise SizeError(f"the matrix must be square, but it is {self.size}")
        return self.rows

    def __getitem__(self, index: tuple[int, int]) -> Scalar:
        return self.entries[index[0]][index[1]]

    def __iter__(self) -> Iterator[Scalar]:
        return chain.from_iterable(self.entries)

    def __add__(self, other: Matrix) -> Matrix:
        if self.shape != other.shape:
            raise SizeError(f"a {self.size} matrix and a {other.size} matrix cannot be added")
        if self.domain is not None and other.domain is not None:
            return from_domain(self.domain.add(other.domain))
        return Matrix(
            ((x + y for x, y in zip(*rows)) for rows in zip(self.entries, other.entries)), self.cols
        )

    def __neg__(self) -> Matrix:
        return self.map(Scalar.__neg__) if self.domain is None else from_domain(self.domain.neg())

    def __sub__(self, other: Matrix) -> Matrix:
        return self + -other

    def __mul__(self, factor: Scalar | int) -> Matrix:
        q = factor if isinstance(factor, int) else factor.q
        if self.domain is None:
            return self.map(lambda x: x * factor)
        return _multiple(self, factor) if q is None else from_domain(self.domain.mul(q))

    def __matmul__(self, other: Matrix) -> Matrix:
        if self.cols != other.rows:
            raise SizeError(f"a {self.size} matrix cannot multiply a {other.size} matrix")
        if self.domain is not None and other.domain is not None:
            return from_domain(self.domain.matmul(other.domain))
        return Matrix(inner_products(self.entries, other.T.entries), other.cols)

    def __pow__(self, n: int) -> Matrix:
        if n < 2:
            return self if n and self.square() else eye(self.square())
        half = self ** (n // 2)
        return half @ half @ self if n % 2 else half @ half

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Matrix) or self.shape != other.shape:
            return False
        if self.domain is not None and other.domain is not None:
            return bool(self.domain == other.domain)
        return self.entries == other.entries

    @cached_property
    def _hash(self) -> int:
        """Of two rows, or of one combination of the columns, since every entry would take long."""
        if self.domain is None:
            return hash(self.entries[:1] + self.entries[-1:])
        return hash(tuple([(q.p, q.q) for q in (self.domain.rep * _weights(self.cols)).entries()]))

    def __hash__(self) -> int:
        return self._hash

    def __repr__(self) -> str:
        return f"Matrix({self.entries})"

    def __reduce__(self) -> tuple[Any, ...]:
        if self.domain is None:
            return Matrix, (self.entries, self.cols)
        return _of_fractions, (self.shape, [(int(q.p), int(q.q)) for q in self.domain.to_list_flat()])


def _of_fractions(shape: tuple[int, int], fractions: list[tuple[int, int]]) -> Matrix:
    return from_domain(DFM.from_list_flat(list(starmap(Rational, fractions)), shape, QQ))


@lru_cache(64)
def _weights(count: int) -> Any:
    """A column of unrelated whole numbers."""
    return flint.fmpq_mat(count, 1, [pow(1009, k, 2**19 - 1) for k in range(count)])


@cached(32)
def _multiple(M: Matrix, factor: Scalar) -> Matrix:
    """Remembered, like the sums, since steps and goal repeat the terms of a polynomial in a matrix."""
    return M.map(factor.__mul__)


def from_domain(domain: Any) -> Matrix:
    """A matrix whose entries become scalars only when they are read."""
    result = Matrix.__new__(Matrix)
    result.rows, result.cols = result.shape = domain.shape
    result.domain, result.symbols = domain, frozenset()
    return result


@lru_cache(16)
def eye(n: int) -> Matrix:
    return Matrix.build(n, n, lambda i, j: ONE if i == j else ZERO)


def zeros(rows: int, cols: int) -> Matrix:
    return Matrix([[ZERO] * cols] * rows, cols)


def vstack(blocks: Sequence[Matrix]) -> Matrix:
    if len({block.cols for block in blocks}) > 1:
        raise SizeError(f"the rows differ in length: {', '.join(str(block.cols) for block in blocks)}")
    return Matrix((row for block in blocks for row in block.entries), blocks[0].cols)


def hstack(blocks: Sequence[Matrix]) -> Matrix:
    if len({block.rows for block in blocks}) > 1:
        raise SizeError(f"blocks side by side differ in height: {', '.join(block.size for block in blocks)}")
    lines = zip(*(block.entries for block in blocks))
    return Matrix(([x for row in line for x in row] for line in lines), sum(block.cols for block in blocks))


def block_diagonal(blocks: Sequence[Matrix]) -> Matrix:
    return vstack(
        [
            hstack([a if i == j else zeros(a.rows, b.cols) for j, b in enumerate(blocks)])
            for i, a in enumerate(blocks)
        ]
    )


def sum_of(matrices: Sequence[Matrix]) -> Matrix:
    """Of matrices of one shape, with one normalization for each entry."""
    if all(M.domain is not None for M in matrices):
        return reduce(Matrix.__add__, matrices)
    return _sum_by_entries(*matrices)


@cached(8)
def _sum_by_entries(*matrices: Matrix) -> Matrix:
    rows = zip(*(M.entries for M in matrices))
    return Matrix((map(total, zip(*row)) for row in rows), matrices[0].cols)


def combination(weights: Sequence[Scalar], matrices: Sequence[Matrix]) -> Matrix:
    """The weighted sum of matrices of one shape."""
    rows, cols = matrices[0].shape
    (flat,) = inner_products([weights], list(zip(*matrices)))
    return Matrix.build(rows, cols, lambda i, j: flat[i * cols + j])


@cached(64)
def krylov(A: Matrix, B: Matrix) -> Matrix:
    """[B, AB, ..., A^(n-1) B]."""
    blocks = [B]
    for _ in range(A.square() - 1):
        blocks.append(A @ blocks[-1])
    if B.rows != A.rows:
        raise SizeError(f"a {A.size} matrix cannot multiply a {B.size} matrix")
    return hstack(blocks)
