"""Certified enclosures of the stabilizing solution of a Riccati equation in real numbers.

Let the Hamiltonian matrix H have n stable and n unstable eigenvalues, and let p be the polynomial of the
stable ones. If the last n columns of p(H) are independent, its null space is spanned by [I; P], and P is
the one stabilizing solution. The balls that enclose P also prove these hypotheses.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import flint
from flint import acb, acb_poly, arb, arb_mat

from .._base.errors import Undecided
from .balls import BITS, MAX_BITS, enclose
from .enclosing import cached
from .linear import characteristic, determinant, inverse, null_space, pivots
from .matrix import Matrix, eye, hstack, vstack, zeros

Balls = Any  # flint.arb_mat


class Equation(NamedTuple):
    """That of the cost x'Qx + 2x'Nu + u'Ru."""

    A: Matrix
    B: Matrix
    Q: Matrix
    R: Matrix
    N: Matrix
    discrete: bool

    @property
    def data(self) -> tuple[Matrix, ...]:
        return self.A, self.B, self.Q, self.R, self.N


def enclosed(equation: Equation, bits: int) -> dict[str, Balls]:
    """The parts and the closed loop, with enough guard bits for what the elimination loses."""
    guard = 2 * BITS
    while guard <= MAX_BITS:
        with flint.ctx.workprec(bits + guard):
            try:
                found = _attempt(equation, bits + guard)
            except (ZeroDivisionError, ValueError):  # a singular matrix, or roots that are not told apart
                found = {}
            if found and all(x.rad() < arb(2) ** -(bits + BITS) for M in found.values() for x in M.entries()):
                return found
        guard *= 4
    raise Undecided("the Riccati equation was not shown to have a stabilizing solution")


def _in_balls(M: Matrix, bits: int) -> Balls:
    return arb_mat([[enclose(x, None, bits).real for x in row] for row in M.entries])


def _block(M: Balls, rows: range, cols: range) -> Balls:
    return arb_mat([[M[i, j] for j in cols] for i in rows])


@cached(16)
def _quotient(equation: Equation) -> tuple[Matrix, Matrix]:
    """U and V such that the Hamiltonian matrix is the leading block of U^-1 V."""
    A, B, Q, R, N = equation.data
    n, m = B.shape
    O, I = zeros(n, n), eye(n)
    if not equation.discrete:
        gain = inverse(R) @ hstack([N.T, B.T])
        return eye(2 * n), vstack([hstack([A, O]) - B @ gain, hstack([-Q, -A.T]) + N @ gain])
    left = vstack([hstack([A, O, B]), hstack([-Q, I, -N]), hstack([N.T, zeros(m, n), R])])
    right = vstack([hstack([I, O]), hstack([O, A.T]), hstack([zeros(m, n), -B.T])])
    right = hstack([right, zeros(2 * n + m, m)])
    return left + right, left - right


@cached(16)
def poles_at_zero(equation: Equation) -> int:
    """How many a discrete loop has: the length of all the pencil's Jordan chains at z = 0."""
    if not equation.discrete:
        return 0
    U, V = _quotient(equation)
    chains = zeros(U.rows, 0)
    while True:
        kernel = null_space(hstack([U + V, (V - U) @ chains]) if chains.cols else U + V).take(range(U.rows))
        if len(independent := pivots(kernel) if kernel.cols else ()) == chains.cols:
            return chains.cols
        chains = kernel.take(cols=independent)


def _attempt(equation: Equation, bits: int) -> dict[str, Balls]:
    """P and what follows from it, by the Hamiltonian's stable subspace. Empty if the bits are too few."""
    n, (U, V) = equation.A.rows, _quotient(equation)
    both = range(2 * n)
    H = _block(_in_balls(U, bits).solve(_in_balls(V, bits)), both, both)
    if U.domain is not None and V.domain is not None and determinant(U):
        chi = flint.fmpq_poly([c.q for c in characteristic((inverse(U) @ V).take(both, both))])
        roots = [root for root, times in chi.complex_roots() for _ in range(times)]
    else:
        known = [acb(-1), acb(1)] * poles_at_zero(equation)
        rest = acb_poly(H.charpoly().coeffs()) // acb_poly.from_roots(known)
        roots = [*known, *rest.roots(tol=arb(2) ** (-3 * bits // 4), maxprec=4 * bits)]
    stable = [root for root in roots if root.real < 0]
    if len(stable) != n or sum(root.real > 0 for root in roots) != n:
        return {}
    D, identity = arb_mat(2 * n, 2 * n), _in_balls(eye(2 * n), bits)
    for c in reversed(acb_poly.from_roots(stable).coeffs()):
        D = D * H + identity * c.real
    first, last = _block(D, both, range(n)), _block(D, both, range(n, 2 * n))
    P = -(last.transpose() * last).solve(last.transpose() * first)
    P = (P + P.transpose()) / 2
    A, B, _, R, N = (_in_balls(M, bits) for M in equation.data)
    W = (R + B.transpose() * P * B if equation.discrete else R).inv()
    F = W * B.transpose() * P
    K = (F * A if equation.discrete else F) + W * N.transpose()
    return {"P": P, "K": K, "W": W, "F": F, "closed": A - B * K}
