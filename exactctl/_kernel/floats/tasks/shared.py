"""What the checks of several topics share."""

from __future__ import annotations

import numpy as np

from .. import methods
from ..judging import Unsure
from ..methods import symmetric
from ..riccati import Riccati
from ..sample import Comparisons, Sample
from ..values import Array


def change(x: Sample, F: Array, P: Array) -> Array:
    """The matrix of the change in x'Px along the motion of F."""
    return F.T @ P @ F - P if x.discrete else F.T @ P + P @ F


def reach(A: Array, B: Array, exact: int) -> int | Unsure:
    """The dimension of the reachable subspace."""
    basis, sure = methods.reachable(A, B)
    return sure if sure > exact else Unsure(basis.shape[1])


def is_controllable(A: Array, B: Array) -> bool | Unsure:
    basis, sure = methods.reachable(A, B)
    return True if sure == len(A) else Unsure(basis.shape[1] == len(A))


def passes_pbh_where_it_matters(A: Array, B: Array, discrete: bool) -> bool:
    """Each mode is clearly stable or clearly reached, with room for a repeated one that floats scatter."""
    roots, scale = np.linalg.eigvals(A), methods.size(np.hstack([A, B])) or 1.0
    room = scale * 10 ** (-10 / max(len(A), 2))
    doubtful = roots[methods.growth(roots, discrete) > -room]
    pencils = (np.hstack([A - root * np.eye(len(A)), B]) for root in doubtful)
    return all(methods.distance_from_rank_loss(M) > room for M in pencils)


def hidden_modes(x: Sample, name: str, A: Array, B: Array) -> Comparisons:
    """Each fails the PBH test, and no other does."""
    modes, scale = x.answer(name), methods.size(np.hstack([A, B])) or 1.0
    for mode in modes:
        yield name, methods.distance_from_rank_loss(np.hstack([mode * np.eye(len(A)) - A, B])) / scale, 0.0
    if not len(modes):
        yield name, True, is_controllable(A, B)


def wanted_polynomial(x: Sample) -> Array:
    if x.has("polynomial"):
        return x.coefficients(x.question.givens["polynomial"])
    return np.atleast_1d(np.poly(x["poles" if x.has("poles") else "zeros"]))


def placed(x: Sample, name: str, closed: Array) -> Comparisons:
    """The wanted poles are among the eigenvalues; any others are modes that cannot move."""
    wanted = wanted_polynomial(x)
    if len(wanted) == len(closed) + 1:
        yield name, x.charpoly(closed), np.polyval(wanted, x.s) / wanted[0]
    else:
        whole = np.poly(closed)
        yield name, whole, np.polymul(np.polydiv(whole, wanted)[0], wanted)


def plain_riccati(x: Sample, A: Array, B: Array, Q: Array, R: Array) -> Riccati:
    return Riccati(A, B, symmetric(Q), symmetric(R), np.zeros(B.shape), x.discrete)
