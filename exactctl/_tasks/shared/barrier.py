"""Floats that may satisfy linear matrix inequalities, and simple fractions near them. They prove nothing."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from fractions import Fraction
from typing import Any

import numpy as np

from ..._algebra.matrix import Matrix
from ..._algebra.scalar import rational

Array = Any
_NEWTON_STEPS = 60


def central_points(blocks: Callable[[Array], list[Array]], count: int, radius: float) -> Iterator[Array]:
    """Points of a ball at which the affine, symmetric blocks are positive definite, or all but so.

    A logarithmic barrier maximizes the least eigenvalue t. The first points with t > 0 lie deep inside,
    where rounding does least harm; if the best t is 0, the last point is the centre of a face.
    """
    origin, moved = blocks(np.zeros(count)), [blocks(unit) for unit in np.eye(count)]
    pencils = [_pencil(np.array([M, *((x[j] - M) * radius for x in moved)])) for j, M in enumerate(origin)]
    pencils = [pencil for pencil in pencils if pencil.size]
    x = np.zeros(count + 1)
    x[-1] = min(np.linalg.eigvalsh(pencil[0])[0] for pencil in pencils) - 1
    order, inside = sum(pencil.shape[1] for pencil in pencils) + 1, 0
    for weight in 8.0 ** np.arange(15) / radius:
        try:
            with np.errstate(all="raise", under="ignore"):
                x = _centred(pencils, x, weight)
        except (np.linalg.LinAlgError, FloatingPointError):
            break
        if x[-1] + 2 * order / weight < 0 or inside == 3:
            return
        if x[-1] > 0:
            inside += 1
            yield x[:-1] * radius
    yield x[:-1] * radius


def _pencil(terms: Array) -> Array:
    """The terms of a block, less the directions in which they all vanish, and then the term of t."""
    _, sizes, directions = np.linalg.svd(terms.reshape(-1, terms.shape[1]), full_matrices=False)
    kept = directions[sizes > 1e-12 * sizes[0]]
    return np.concatenate([kept @ terms @ kept.T, [-np.eye(len(kept))]])


def _centred(pencils: list[Array], x: Array, weight: float) -> Array:
    """Damped Newton steps, which stay inside since the barrier is self-concordant."""
    for _ in range(_NEWTON_STEPS):
        free = np.append(x[:-1], 0.0)
        room = 1 - free @ free
        gradient = 2 * free / room
        hessian = np.diag([2 / room] * (len(x) - 1) + [0.0]) + np.outer(gradient, gradient)
        gradient[-1] -= weight
        for pencil in pencils:
            root = np.linalg.inv(np.linalg.cholesky(pencil[0] + np.tensordot(x, pencil[1:], 1)))
            scaled = root @ pencil[1:] @ root.T
            flat = scaled.reshape(len(x), -1)
            gradient -= np.trace(scaled, axis1=1, axis2=2)
            hessian += flat @ flat.T
        units = np.sqrt(np.diag(hessian))
        balanced = hessian / np.outer(units, units) + 1e-15 * np.eye(len(x))
        step = -np.linalg.solve(balanced, gradient / units) / units
        decrement = math.sqrt(max(-gradient @ step, 0.0))
        x = x + step / (1 + decrement)
        if decrement < 0.05:
            break
    return x


def symmetric(entries: Array, n: int) -> Array:
    M = np.zeros((n, n))
    M[np.triu_indices(n)] = entries
    return M + np.triu(M, 1).T


def roundings(M: Array, *, definite: bool = False) -> list[Matrix]:
    """From coarse to fine, always as many. In a definite matrix the diagonal sets the scale of an entry."""
    sizes = np.sqrt(np.abs(np.outer(np.diag(M), np.diag(M)))) if definite else np.abs(M)

    def on_grid(x: float, size: float, parts: int) -> Fraction:
        step = Fraction(10) ** math.floor(math.log10(size or 1.0) + 0.1) / parts
        return round(Fraction(x) / step) * step

    def rounded(rule: Callable[[float, float], Fraction]) -> Matrix:
        return Matrix.build(
            len(M), M.shape[1], lambda i, j: rational(*rule(M[i, j], sizes[i, j]).as_integer_ratio())
        )

    def both_ways(parts: int) -> list[Matrix]:
        return [
            rounded(lambda x, _: Fraction(x).limit_denominator(parts)),
            rounded(lambda x, size: on_grid(x, size, parts)),
        ]

    return [
        x for parts in (1, 2, 4, 10, 20, *(10**k for k in (2, 3, 4, 5, 6, 8, 11))) for x in both_ways(parts)
    ]
