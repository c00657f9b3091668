"""Where the roots of a real polynomial lie, as conditions on its coefficients."""

from __future__ import annotations

import itertools

import flint

from .._base.errors import MathError
from . import atoms
from .balls import BITS, enclose
from .band import Band
from .crossings import affine_in_gain, crossing_gains
from .facts import NONNEGATIVE, POSITIVE, remembered
from .functions import imaginary_part
from .linear import characteristic, determinant
from .matrix import Matrix
from .poly import Poly
from .scalar import ONE, ZERO, from_atom, total
from .signs import is_complex, signs
from .spectrum import irreducible_factors, spectrum
from .truth import TRUE, Truth, all_of, any_of, compare, truth, vanishes

_MOST_HURWITZ_ROWS = 4


@remembered
def is_stable(p: Poly, discrete: bool) -> Truth:
    """All roots lie in the open left half-plane, or inside the unit circle."""
    if p.degree < 0:
        raise MathError("the zero polynomial has no set of roots")
    p = p.monic()
    if not _is_real(p):
        raise MathError("the stability test needs a real polynomial")
    if suits_crossings(p) and (intervals := _between_crossings(p, discrete)) is not None:
        return intervals
    plain = not any(atom.degree or atom.source or atom.abridged for c in p.coefficients for atom in c.atoms)
    factors = [f for f, _ in real_factors(p)] if plain else [p]
    return all_of(_hurwitz(to_half_plane(f) if discrete else f, f.degree) for f in factors)


def suits_crossings(p: Poly) -> bool:
    """Whether it is D + kN, of high degree and in numbers whose products grow, as a dead time makes it."""
    is_long = p.degree > _MOST_HURWITZ_ROWS and any(c.frame.grows for c in p.coefficients)
    return is_long and affine_in_gain(p) is not None


def _between_crossings(p: Poly, discrete: bool) -> Truth | None:
    """The intervals of k in which one value is stable. None if the crossings do not cut the line."""
    affine = affine_in_gain(p)
    assert affine
    k, D, N = affine
    if not (edges := crossing_gains(Band(discrete), D, N)):
        return None
    middles = ((low + high) / 2 for low, high in itertools.pairwise(edges))
    intervals = []
    for i, gain in enumerate([edges[0] - 1, *middles, edges[-1] + 1]):
        if is_stable(D + N.scaled(gain), discrete) == TRUE:
            gaps = [k - low for low in edges[:i][-1:]] + [high - k for high in edges[i:][:1]]
            intervals.append(all_of(compare(gap, POSITIVE) for gap in gaps))
    return any_of(intervals)


def _is_real(p: Poly) -> bool:
    return all(not is_complex(c) or vanishes(imaginary_part(c)) == TRUE for c in p.coefficients)


def real_factors(p: Poly) -> list[tuple[Poly, int]]:
    """With their multiplicities. Conjugate factors, as those of z^2 - 2cos(a)z + 1, stay together."""
    found, paired = [], dict[int, Poly]()
    for f, power in irreducible_factors(p):
        if _is_real(f):
            found.append((f, power))
        else:
            paired[power] = paired.get(power, Poly([ONE])) * f
    return found + [(f, power) for power, f in paired.items()]


def to_half_plane(p: Poly) -> Poly:
    """(1 - w)^n p((1 + w)/(1 - w)): its roots are on the left where those of p are in the disc."""
    powers = range(p.degree + 1)
    images = [Poly([ONE, ONE]) ** i * Poly([ONE, -ONE]) ** (p.degree - i) for i in powers]
    return Poly(total(c * image[k] for c, image in zip(p.coefficients, images)) for k in powers)


def _hurwitz(p: Poly, n: int) -> Truth:
    """Lienard and Chipart: positive coefficients, and every second Hurwitz determinant positive."""
    if not p.symbols and (clear := _routh_in_balls(p, n)) is not None:
        return truth(clear)
    if _is_stable_factor(p):
        return TRUE
    minors = (determinant(Matrix.build(k, k, lambda i, j: p[n - 1 - 2 * j + i])) for k in range(n - 1, 1, -2))
    positive = all_of(compare(p[i], POSITIVE) for i in range(n + 1))
    return all_of(x for group in ([positive], (compare(m, POSITIVE) for m in minors)) for x in group)


def _routh_in_balls(p: Poly, n: int) -> bool | None:
    bits = BITS + 32 * n
    with flint.ctx.workprec(bits):
        column = [enclose(p[i], None, bits).real for i in range(n, -1, -1)]
        upper, lower = column[::2], column[1::2]
        while upper:
            if not upper[0] > 0:
                return False if upper[0] <= 0 else None
            if lower and not lower[0] > 0:
                return False if lower[0] <= 0 else None
            padded = [*lower[1:], 0]
            upper, lower = lower, [a - upper[0] / lower[0] * b for a, b in zip(upper[1:], padded)]
    return True


def _is_stable_factor(p: Poly) -> bool:
    """Whether p is by definition the stable factor of a polynomial that is positive on the axis."""
    p = p.monic()
    atom = p[1].atom
    if not atom or atom.kind != atoms.STABLE or len(atom.args) != p.degree or p[0] != atom.args[0]:
        return False
    named = all(p[i] == from_atom(atom.sibling(i)) for i in range(1, p.degree))
    return named and signs(p[0]) == POSITIVE and all(signs(c) <= NONNEGATIVE for c in atom.args)


def touches_axis(p: Poly) -> Truth:
    """Some root of the even polynomial p lies on the imaginary axis."""
    if any(p[i] for i in range(1, p.degree + 1, 2)):
        raise MathError("the test for roots on the axis needs an even polynomial")
    found = []
    for root in spectrum(Poly(p.coefficients[::2])):
        if not root.side:
            real = compare(imaginary_part(root.value), frozenset({0}))
            under = [a.args[0] for a in root.value.atoms if a.kind == atoms.RADICAL and a.symbols]
            found.append(
                all_of([real, *(compare(x, NONNEGATIVE) for x in under), compare(-root.value, NONNEGATIVE)])
            )
    return any_of(found)


def is_positive_definite(M: Matrix, *, strictly: bool = True) -> Truth:
    """By Sylvester's criterion; a semidefinite matrix by the signs in its characteristic polynomial."""
    symmetric = all_of(vanishes(x) for x in M - M.T if x != ZERO)
    if not strictly:
        return all_of([symmetric, all_of(compare(c, NONNEGATIVE) for c in characteristic(-M))])
    corners = (determinant(M.take(range(k), range(k))) for k in range(1, M.square() + 1))
    return all_of([symmetric, all_of(compare(corner, POSITIVE) for corner in corners)])


def lyapunov_pivot(A: Matrix, discrete: bool) -> Matrix:
    """A matrix that is invertible just when the Lyapunov equation of A has one solution."""
    chi = characteristic(A)
    return Poly(reversed(chi)).at_matrix(A.T) if discrete else Poly(chi).at_matrix(-A.T)
