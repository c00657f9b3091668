"""Dense integer systems, the same on every run."""

from __future__ import annotations

import itertools
import random

import sympy as sp


def dense(J: sp.Matrix) -> sp.Matrix:
    """An integer matrix that is similar to J and has no zero entry."""
    draw, n = random.Random(0), J.rows
    while True:
        L, U = (
            sp.Matrix(n, n, lambda i, k: draw.choice((-1, 1)) if i > k else int(i == k)) for _ in range(2)
        )
        T = (L * U.T).to_DM().to_field()
        A = (T * J.to_DM() * T.inv()).to_Matrix()
        if all(A):
            return A


def columns(A: sp.Matrix, count: int = 1) -> sp.Matrix:
    """Small positive integers, such that the first column alone controls A."""
    draw = random.Random(1)
    while True:
        B = sp.Matrix(A.rows, count, lambda i, k: draw.randint(1, 3))
        if krylov(A, B[:, 0]).to_DM().to_field().rank() == A.rows:
            return B


def krylov(A: sp.Matrix, B: sp.Matrix) -> sp.Matrix:
    return sp.Matrix.hstack(*itertools.accumulate(range(A.rows - 1), lambda x, _: A * x, initial=B))


def integer_modes(n: int) -> sp.Matrix:
    return dense(sp.diag(*range(-1, -n - 1, -1)))


def complex_modes() -> sp.Matrix:
    return dense(sp.diag(sp.Matrix([[-1, 2], [-2, -1]]), sp.Matrix([[-2, 1], [-1, -2]])))


def irreducible(*coefficients: int) -> sp.Matrix:
    polynomial = sp.Poly([1, *coefficients], sp.Symbol("s"))
    assert polynomial.is_irreducible
    return dense(sp.Matrix.companion(polynomial))


def scattered(n: int, shift: int = 0) -> sp.Matrix:
    """Entries from -5 to 5, with eigenvalues that are moved left by `shift`."""
    draw = random.Random(2)
    return sp.Matrix(n, n, lambda i, k: draw.randint(-5, 5)) - shift * sp.eye(n)
