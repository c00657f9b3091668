"""NumPy on the null-controllable and the unreconstructible subspace."""

from __future__ import annotations

import numpy as np

from .. import methods
from ..judging import Unsure
from ..sample import Comparisons, Sample
from ..values import Array


def _flow(x: Sample) -> Array:
    """Over n steps or over a short time, scaled to entries of at most 1."""
    flow = x.flow(x["A"], x.n if x.discrete else 1 / (1 + methods.size(x["A"])))
    return flow / (methods.size(flow) or 1.0)


def _beside(A: Array, B: Array) -> Array:
    """The projection off the reachable subspace."""
    basis, _ = methods.reachable(A, B)
    return np.eye(len(A)) - basis @ basis.T


def _agrees(name: str, claimed: int, M: Array, scale: float) -> Comparisons:
    yield name, claimed, Unsure(int(np.linalg.matrix_rank(M, tol=1e-9 * scale)))


def null_controllable_subspace(x: Sample) -> Comparisons:
    V, left = x.answer("null_basis").reshape(x.n, -1), _beside(x["A"], x["B"]) @ _flow(x)
    yield "null_basis", V + left @ V, V
    yield from _agrees("null_basis", x.n - V.shape[1], left, 1.0)


def unreconstructible_subspace(x: Sample) -> Comparisons:
    V, image = x.answer("unreconstructible_basis").reshape(x.n, -1), _flow(x) @ _beside(x["A"].T, x["C"].T)
    spanning = np.linalg.svd(image)[0][:, : V.shape[1]]
    yield "unreconstructible_basis", spanning @ spanning.T @ V, V
    yield from _agrees("unreconstructible_basis", V.shape[1], image, 1.0)
    is_clearly_hidden = methods.least_rank(image, 1e3) > 0
    vanishes = False if is_clearly_hidden else Unsure(methods.size(image) < 1e-9)
    yield "reconstructible", x.answer("reconstructible"), vanishes
