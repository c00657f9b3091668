"""Certificates for verdicts on stability, by counting roots and by ranks."""

from __future__ import annotations

from ..._algebra import linear
from ..._algebra.counting import root_counts
from ..._algebra.matrix import Matrix
from ..._algebra.poly import Poly
from ..._algebra.spectrum import irreducible_factors
from ..._algebra.truth import TRUE, Truth
from ..._algebra.zero import is_zero
from .evidence import certificate, certify


def stable(p: Poly, discrete: bool, outcome: Truth) -> None:
    """Where the coefficients are rational, a count of the roots must agree with Routh's test."""
    if p.is_rational:
        certify((root_counts(p, discrete) == (0, 0)) == (outcome == TRUE), "a test of stability")


@certificate
def verdict(A: Matrix, discrete: bool, word: str) -> None:
    """Marginal means no root beyond the boundary, and a full set of eigenvectors for those on it."""
    chi = Poly(linear.characteristic(A))
    beyond, on = root_counts(chi, discrete)
    if beyond or not on:
        certify(word == ("unstable" if beyond else "stable"), "a verdict on stability")
        return
    mirror = Poly(reversed(chi.coefficients)) if discrete else chi.mirrored()
    on_boundary = chi.gcd(mirror)
    distinct = on_boundary // on_boundary.gcd(on_boundary.derivative())
    eigenvectors = A.rows - linear.rank(distinct.at_matrix(A))
    certify(word == ("marginal" if eigenvectors == on else "unstable"), "a verdict on stability")


@certificate
def bibo_stable(A: Matrix, B: Matrix, C: Matrix, discrete: bool, outcome: Truth) -> None:
    """The poles are the roots of the least recurrence that the Markov parameters C A^k B obey."""
    poles = Poly(linear.characteristic(A))
    if root_counts(poles, discrete) != (0, 0):
        for factor, times in irreducible_factors(poles):
            for _ in range(times):
                if _annihilates(poles // factor, A, B, C):
                    poles //= factor
    certify((root_counts(poles, discrete) == (0, 0)) == (outcome == TRUE), "a verdict on BIBO stability")


def _annihilates(p: Poly, A: Matrix, B: Matrix, C: Matrix) -> bool:
    moved = p.at_matrix(A) @ B
    for _ in range(A.rows):
        if not all(map(is_zero, C @ moved)):
            return False
        moved = A @ moved
    return True


def linear_verdict(p: Poly, name: str, word: str) -> None:
    if not p.symbols:
        beyond, on = root_counts(p, name == "z")
        expected = "inconclusive" if on else "stable"
        certify(word == ("unstable" if beyond else expected), "a verdict on an equilibrium")


def minimal_polynomial(A: Matrix, p: Poly) -> None:
    """A satisfies it, and no divisor of it. A simple factor is needed, since its roots are eigenvalues."""
    certify(all(map(is_zero, p.at_matrix(A))), "a minimal polynomial")
    for factor, times in irreducible_factors(p):
        if times > 1:
            certify(not all(map(is_zero, (p // factor).at_matrix(A))), "a minimal polynomial")
