"""NumPy's checks of the tasks of linear algebra, all by its singular value decomposition."""

from __future__ import annotations

import numpy as np

from ...record import CONCLUSION
from .. import methods
from ..judging import Unsure
from ..sample import Check, Comparisons, Sample
from ..values import Array


def _projector(basis: Array) -> Array:
    """On the span of independent columns."""
    Q = np.linalg.qr(basis)[0] if basis.size else basis
    return Q @ Q.conj().T


def _subspaces(x: Sample) -> Comparisons:
    M, r = x["M"], round(float(np.squeeze(x.answer("rank"))))
    yield "rank", r, methods.rank(M, methods.size(M), r)
    U, _, V = np.linalg.svd(M)
    for name, basis in (("range", U[:, :r]), ("left_kernel", U[:, r:].conj()), ("kernel", V[r:].conj().T)):
        if basis.size:
            yield name, _projector(x.answer(name)), basis @ basis.conj().T
        else:
            yield name, x.answers[name].cols, 0
    R = x.answer("rref")
    pivots = [int(np.argmax(row != 0)) for row in R[:r]]
    yield "rref", len(set(pivots)), r
    rows = np.linalg.solve(V[:r, sorted(pivots)], V[:r])
    yield "rref", R, np.vstack([rows, np.zeros_like(M[r:])])


def _least_squares(x: Sample) -> Comparisons:
    """Floats cannot tell a tiny singular value from 0, so the rank may be as high as the answer has it."""
    M, b = x["M"], x["b"]
    U, values, V = np.linalg.svd(M, full_matrices=False)
    r = max(methods.least_rank(M, methods.size(M)), round(np.trace(x.answer("pinv") @ M).real))
    X = (V[:r].conj().T / values[:r]) @ U[:, :r].conj().T
    yield "pinv", x.answer("pinv"), X
    yield "x", x.answer("x"), X @ b
    yield "residual", x.answer("residual"), np.linalg.norm(M @ X @ b - b)


def response(x: Sample, points: Array) -> Array:
    """The transfer matrix at each point, as a stack."""
    return np.reshape(x.plant(points), (len(points), x.p, x.m))


def frequency_point(x: Sample) -> complex:
    return complex(x.boundary(np.squeeze(x["w"])))


def _svd(x: Sample) -> Comparisons:
    M = x["M"] if x.has("M") else response(x, np.array([frequency_point(x)]))[0]
    values = np.linalg.svd(M, compute_uv=False)
    yield "singular_values", x.answer("singular_values"), values
    U, V = x.answer("U"), x.answer("V")
    for name, Q in (("U", U), ("V", V)):
        yield name, Q.conj().T @ Q, np.eye(len(Q))
        yield name, (U[:, : len(values)] * values) @ V[:, : len(values)].conj().T, M
    is_clear = values[-1] > methods.CLEAR * values[0]
    yield "condition", x.answer("condition"), values[0] / values[-1] if is_clear else Unsure(np.inf)


def has_pole(x: Sample) -> bool:
    """Whether G grows without bound near the given frequency."""
    return methods.near_point(lambda shifts: response(x, frequency_point(x) + shifts), 0.0)[0] < 0


def _no_svd(x: Sample) -> Comparisons:
    """A pole with a tiny residue shows only at the frequency itself."""
    if x.has("M") or has_pole(x):
        yield CONCLUSION, True, not x.has("M")
        return
    at, beside = response(x, frequency_point(x) + np.array([0, 1e-12]))
    methods.settled(at, beside)
    yield CONCLUSION, True, False


CHECKS: dict[tuple[str, str], Check] = {
    ("subspaces", "solved"): _subspaces,
    ("least-squares", "solved"): _least_squares,
    ("svd", "solved"): _svd,
    ("svd", "impossible"): _no_svd,
}
