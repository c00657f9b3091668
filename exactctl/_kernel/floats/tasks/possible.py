"""Whether a request can be met, for the checks of an outcome that calls it impossible.

Each function gives True only where rounding cannot be the cause, since that fails the part.
"""

from __future__ import annotations

import numpy as np
from numpy.linalg import solve

from ...record import CONCLUSION
from .. import methods
from ..judging import Comparison, Unsure
from ..riccati import Riccati
from ..sample import Sample
from ..values import Array
from .shared import is_controllable, passes_pbh_where_it_matters, wanted_polynomial

ROOM = 1e-6  # of the terms that were summed, from which a margin is more than their cancellation leaves
Possible = bool | Unsure


def ruled_out(possible: Possible) -> Comparison:
    """The exact result is that the request cannot be met."""
    return CONCLUSION, False, possible


def seems(possible: Possible) -> Unsure:
    return possible if isinstance(possible, Unsure) else Unsure(bool(possible))


def decays(x: Sample, A: Array, scale: float = 0.0) -> Possible:
    """Whether A is stable, where its entries were summed from terms of this scale."""
    if not A.size:
        return True
    slowest = methods.growth(np.linalg.eigvals(A), x.discrete).max()
    return x.is_stable(A) if slowest < -ROOM * max(scale, methods.size(A), x.dc) else Unsure(False)


def has_full_row_rank(M: Array, scale: float) -> Possible:
    return True if methods.least_rank(M, scale) == len(M) else Unsure(False)


def is_in_the_span(M: Array, columns: Array, scale: float) -> Possible:
    """Floats are sure only of a matrix that spans everything."""
    rank = methods.least_rank(M, scale)
    if rank == len(M):
        return True
    widened = np.hstack([M / (scale or 1.0), columns / (methods.size(columns) or 1.0)])
    return Unsure(methods.least_rank(widened, 1.0) == rank)


def _is_surely_controllable(A: Array, B: Array) -> bool:
    """A matrix that is tiny beside the other may be all that rounding has left of zero."""
    sizes = [size for size in map(methods.size, (A, B)) if size]
    return is_controllable(A, B) is True and min(sizes) > ROOM * max(sizes)


def is_stabilizable(x: Sample, A: Array, B: Array) -> Possible:
    if _is_surely_controllable(A, B) or passes_pbh_where_it_matters(A, B, x.discrete):
        return True
    return seems(decays(x, methods.hidden_part(A, B), methods.size(A)))


def can_place(x: Sample, A: Array, B: Array, count: int) -> Possible:
    """Whether so many poles have room for the wanted ones and for the modes that cannot move."""
    wanted = list(np.roots(wanted_polynomial(x)))
    spare = count - len(wanted)
    if _is_surely_controllable(A, B):
        return spare >= 0
    for mode in np.linalg.eigvals(methods.hidden_part(A, B)):
        gaps = np.abs(np.array(wanted) - mode)
        if np.min(gaps, initial=np.inf) < 1e-4 * (1 + abs(mode)):
            del wanted[np.argmin(gaps)]
        else:
            spare -= 1
    return Unsure(spare >= 0)


def can_stabilize(x: Sample, equation: Riccati) -> Possible:
    """The pair must be stabilizable, and the Hamiltonian have no eigenvalue on the imaginary axis."""
    A, B, Q, R, N = equation.A, equation.B, equation.Q, equation.R, equation.N
    if equation.discrete:
        unit, none, unmoved = np.eye(len(A)), 0 * A, 0 * B
        now = np.block([[A, none, B], [-Q, unit, -N], [N.T, unmoved.T, R]])
        later = np.block([[unit, none, unmoved], [none, A.T, unmoved], [unmoved.T, -B.T, 0 * R]])
        if np.linalg.cond(now + later) > 1 / ROOM:
            return Unsure(False)
        H, terms = solve(now + later, now - later)[: 2 * len(A), : 2 * len(A)], 1.0
    else:
        shift = solve(R, N.T)
        H = np.block([[A - B @ shift, -B @ solve(R, B.T)], [N @ shift - Q, (B @ shift - A).T]])
        terms = max(methods.size(A), methods.size(Q))
    nearest = np.abs(np.linalg.eigvals(H).real).min()
    is_clear = nearest > ROOM * max(terms, methods.size(H)) and not methods.sides(H, False)[1]
    return methods.both(is_stabilizable(x, A, B), True if is_clear else Unsure(False))


def fractions(x: Sample, given: str) -> list[tuple[Array, Array]]:
    """The numerator and the denominator of each entry of a transfer matrix."""
    pairs = ((G.numerator, G.denominator) for G in x.question.givens[given])
    return [(np.trim_zeros(x.coefficients(a), "f"), np.trim_zeros(x.coefficients(b), "f")) for a, b in pairs]


def is_proper(x: Sample, given: str) -> bool:
    return all(len(above) <= len(below) for above, below in fractions(x, given))
