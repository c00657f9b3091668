"""Numerical methods for the checks. Each says so when it cannot be relied on."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import lru_cache
from typing import Any

import numpy as np

from .judging import TOLERANCE, CannotTell, Unsure
from .values import Array

CLEAR = 1e-9  # of its scale, from which a singular value or a margin is more than rounding
_STEPS = np.arange(-47, 48) / 16
_NODES = 1 / (1 + np.exp(-np.pi * np.sinh(_STEPS)))  # on (0, 1), by the double exponential rule
_WEIGHTS = np.pi * np.cosh(_STEPS) / 16 * _NODES * _NODES[::-1]


def size(x: Array) -> float:
    return float(np.abs(x).max(initial=0.0))


def settled(fine: Array, coarse: Array, scale: float = 0.0) -> Array:
    if not size(fine - coarse) <= TOLERANCE / 10 * max(size(fine), scale):
        raise CannotTell
    return fine


def expm(M: Array) -> Array:
    """Of a matrix or a stack of them, by a series after scaling."""
    norm = size(M) * M.shape[-1]
    halvings = max(0, math.ceil(math.log2(norm + 1e-9)) + 1)
    if halvings > 24:
        raise CannotTell
    value = piece = np.broadcast_to(np.eye(M.shape[-1]), M.shape)
    for k in range(1, 16):
        piece = piece @ M / (2**halvings * k)
        value = value + piece
    return np.linalg.matrix_power(value, 2**halvings)


def flows(A: Array, times: Array) -> Array:
    return expm(A * times[:, None, None])


def integral(function: Callable[[Array], Array], *ends: float) -> Array:
    """From each end to the next; the last may be infinite. The function takes all nodes at once."""
    fine = coarse = scale = 0.0
    for a, b in zip(ends, ends[1:]):
        if b == math.inf:
            reach = abs(a) or 1.0
            nodes, weights = a + reach * _NODES / _NODES[::-1], reach * _WEIGHTS / _NODES[::-1] ** 2
        else:
            nodes, weights = a + (b - a) * _NODES, (b - a) * _WEIGHTS
        terms = np.moveaxis(function(nodes), 0, -1) * weights
        fine, coarse = fine + terms.sum(axis=-1), coarse + 2 * terms[..., 1::2].sum(axis=-1)
        scale += size(np.abs(terms).sum(axis=-1))
    if not size(fine - coarse) <= TOLERANCE * scale:
        raise CannotTell
    return fine


def derivative(function: Callable[[Array], Array], at: float) -> Array:
    """By differences of fourth order. The function takes all points at once."""
    step = 1e-3 * (abs(at) or 1.0)
    values = function(at + step * np.array([-2, -1, -0.5, 0.5, 1, 2]))
    coarse = (8 * (values[4] - values[1]) - (values[5] - values[0])) / (12 * step)
    fine = (8 * (values[3] - values[2]) - (values[4] - values[1])) / (6 * step)
    return settled(fine, coarse, 1e-3 * size(values) / step)


def least_rank(M: Array, scale: float) -> int:
    """A rank that rounding cannot have caused, for entries that were summed from terms of this scale."""
    return int(np.sum(np.linalg.svd(M, compute_uv=False) > CLEAR * scale)) if M.size else 0


def rank(M: Array, scale: float, exact: int) -> int | Unsure:
    """Floats can show that a rank is higher than is claimed, but never that it is lower."""
    found = least_rank(M, scale)
    return found if found > exact else Unsure(found)


def krylov(A: Array, B: Array) -> Array:
    blocks = [B]
    for _ in range(len(A) - 1):
        blocks.append(A @ blocks[-1])
    return np.hstack(blocks)


def reachable(A: Array, B: Array) -> tuple[Array, int]:
    """An orthonormal basis of what seems reachable, and a dimension that is beyond doubt."""
    return _reachable(*((M.shape, M.dtype, M.tobytes()) for M in (A, B)))


@lru_cache(32)
def _reachable(*pair: tuple[tuple[int, ...], Any, bytes]) -> tuple[Array, int]:
    """Remembered by the entries, since each check of a part asks about the same pair several times."""
    A, B = (np.ndarray(*stored) for stored in pair)
    A, B = A / (np.linalg.norm(A, 2) or 1.0), B / (np.linalg.norm(B, 2) or 1.0)
    basis, new = np.zeros((len(A), 0)), B
    while new.size and basis.shape[1] < len(A):
        for _ in range(2):
            new = new - basis @ (basis.T @ new)
        directions, sizes, _ = np.linalg.svd(new, full_matrices=False)
        basis = np.hstack([basis, directions[:, sizes > CLEAR]])
        new = A @ directions[:, sizes > CLEAR]
    basis.flags.writeable = False
    return basis, least_rank(krylov(A, B), 1.0)


def distance_from_rank_loss(M: Array) -> float:
    """The least singular value."""
    return float(np.linalg.svd(M, compute_uv=False)[-1])


def growth(roots: Array, discrete: bool) -> Array:
    """How far each root lies beyond the boundary of the stable region."""
    return np.abs(roots) - 1 if discrete else np.real(roots)


def sides(A: Array, discrete: bool) -> tuple[int, int]:
    """How many eigenvalues lie clearly beyond the boundary, and how many are too near it to tell.

    A repeated one moves far more than the matrix does, so the matrix is nudged to see how far.
    """
    if not A.size:
        return 0, 0
    scale = np.linalg.norm(A)
    nudge = 1e-13 * scale * np.cos(np.arange(A.size) ** 2 + 1.0).reshape(A.shape)
    roots, nudged = np.linalg.eigvals(A), np.linalg.eigvals(A + nudge)
    blur = 10 * np.abs(roots[:, None] - nudged).min(axis=1) + 1e-12 * scale
    beyond = growth(roots, discrete)
    return int(np.sum(beyond > blur)), int(np.sum(np.abs(beyond) <= blur))


def is_stable(A: Array, discrete: bool) -> bool | Unsure:
    beyond, near = sides(A, discrete)
    return Unsure(False) if near and not beyond else not beyond


def companion(coefficients: Array) -> Array:
    """A matrix with these roots, scaled so that its entries are no larger than they are."""
    p = np.trim_zeros(np.asarray(coefficients), "f")
    powers = np.arange(1, len(p))
    radius = size(np.abs(p[1:] / p[0]) ** (1 / powers)) or 1.0
    M = np.eye(len(powers), k=-1, dtype=p.dtype)
    M[:1] = -p[1:] / p[0] / radius**powers
    return M * radius


def is_definite(M: Array) -> bool | Unsure:
    least = np.linalg.eigvalsh((M + M.T) / 2)[0]
    return bool(least > 0) if abs(least) > CLEAR * size(M) else Unsure(False)


def both(*truths: Any) -> bool | Unsure:
    if any(x is False for x in truths):
        return False
    values = all(x.value if isinstance(x, Unsure) else x for x in truths)
    return Unsure(values) if any(isinstance(x, Unsure) for x in truths) else values


def transfer(A: Array, B: Array, C: Array, D: Array, points: Array) -> Array:
    """C(sI - A)^-1 B + D at one point, or a stack of them at many."""
    pencil = np.asarray(points)[..., None, None] * np.eye(len(A)) - A
    return C @ np.linalg.solve(pencil, np.broadcast_to(B, (*pencil.shape[:-1], B.shape[1]))) + D


def charpoly_at(A: Array, s: complex) -> Array:
    return np.linalg.det(s * np.eye(len(A)) - A)


def near_point(function: Callable[[Array], Array], point: float) -> tuple[int, Array]:
    """The order of a rational function's zero, negative for a pole, and its value there if that is 0."""
    values = function(point + 1e-5 * np.array([1.0, 2.0, 4.0, 8.0]))
    if not size(values):
        raise CannotTell
    slope = math.log2(size(values[1]) / size(values[0]))
    if not abs(slope - round(slope)) < 0.05:
        raise CannotTell
    if order := round(slope):
        return order, 0 * values[0]
    cubic = (64 * values[0] - 56 * values[1] + 14 * values[2] - values[3]) / 21  # Richardson's extrapolation
    return 0, settled(cubic, (8 * values[0] - 6 * values[1] + values[2]) / 3)


def limit(function: Callable[[Array], Array], point: float, exact: Any, at_pole: Any) -> Any:
    """A root close to the point looks like one at it, so only two ordinary values can refute each other."""
    order, value = near_point(function, point)
    is_ordinary = exact is not None and np.all(np.isfinite(exact)) and np.all(exact != 0)
    if order == 0 and is_ordinary:
        return value
    return Unsure(at_pole if order < 0 else value)


def symmetric(M: Array) -> Array:
    return (M + M.T) / 2


def minimal_part(A: Array, B: Array, C: Array) -> Array:
    if not A.size:
        return A
    V = reachable(A, B)[0]
    A, C = V.T @ A @ V, C @ V
    U = reachable(A.T, C.T)[0] if A.size else A
    return U.T @ A @ U


def hidden_part(A: Array, B: Array) -> Array:
    """A matrix whose eigenvalues seem to be the modes that B does not reach."""
    basis = reachable(A, B)[0]
    rest = np.linalg.svd(basis)[0][:, basis.shape[1] :] if basis.size else np.eye(len(A))
    return rest.T @ A @ rest
