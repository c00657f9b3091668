"""NumPy on a Lyapunov function: its change by differences, and its signs on spheres round the origin."""

from __future__ import annotations

import numpy as np

from ...._algebra.direct_method import ASYMPTOTIC, GLOBAL, INCONCLUSIVE, STABLE, VERDICTS
from ...._algebra.rates import rate
from ...._base.errors import Rejected
from ...values import Value, matrix, scalars_in, symbols_in
from ..judging import Unsure
from ..sample import Comparisons, Sample
from ..values import Array
from .equations import Motion

_NEAR, _FAR = (1e-2, 1e-3), (0.5, 1.5, np.pi, 7.0, 30.0)
_NOISE = 1e-7  # of a sum, beside the size of its terms


def lyapunov_function(x: Sample) -> Comparisons:
    """Samples can refute a global verdict. Of a neighbourhood, which may be tiny, they only give a hint."""
    here = np.array([[x.symbol(name) for name in x.names("states")]])
    yield "Vdot", x.answer("Vdot") + 1, _terms(x, here).sum() + 1
    claimed, seen = x.answer("verdict"), _seen(x)
    if "verdict" in x.uncertified and _is_outdone(x, claimed, seen):
        raise Rejected(
            f"the verdict is undecided: V proves the origin {claimed}, and samples suggest more, which could "
            "not be proved; 'ask: Vdot' gives the change of V alone"
        )
    if claimed == GLOBAL and _fails(x, _spheres(x, _FAR)):
        yield "verdict", claimed, seen
    elif claimed not in (GLOBAL, ASYMPTOTIC) and _is_decided_by_squares(x):
        yield "verdict", claimed, ASYMPTOTIC
    elif claimed in VERDICTS or claimed is None:
        yield "verdict", claimed, Unsure(seen)
    else:
        yield "verdict", claimed, seen


def _is_outdone(x: Sample, claimed: str | None, seen: str) -> bool:
    """With parameters, a verdict for all their values may rightly be weaker than that at one."""
    letters = symbols_in(x.question.givens["V"]) | symbols_in(x.question.givens["ode"])
    variables = {*x.names("states"), *x.names("inputs"), *map(rate, x.names("states"))}
    return claimed in VERDICTS and letters <= variables and VERDICTS.index(seen) > VERDICTS.index(claimed)


def _seen(x: Sample) -> str:
    near = _spheres(x, _NEAR)
    if _fails(x, near) or abs(_V(x, 0 * near[:1])[0]) > 1e-12:
        return INCONCLUSIVE
    if _keeps_V(x, _spheres(x, (0.3,))):
        return STABLE
    far = _spheres(x, _FAR)
    return GLOBAL if not _fails(x, far) and not _keeps_V(x, far) and _is_unbounded(x) else ASYMPTOTIC


def _is_unbounded(x: Sample) -> bool:
    """Whether V still grows far out, and has there passed all its values nearby."""
    near, far, farthest = (_V(x, _spheres(x, (radius,))) for radius in (4.0, 1e3, 1e8))
    return bool(farthest.min() > near.max() and np.all(farthest >= 1.5 * far))


def _is_decided_by_squares(x: Sample) -> bool:
    """V and minus its change are polynomials without parameters, and clearly start as definite forms."""
    states = set(x.names("states"))
    data = [y for value in (x.question.givens["V"], x.answers["Vdot"]) for y in scalars_in(value)]
    if any(y.denominator != 1 or any(atom.name not in states for atom in y.atoms) for y in data):
        return False
    return _starts_definite(x, x.question.givens["V"], 1) and _starts_definite(x, x.answers["Vdot"], -1)


def _starts_definite(x: Sample, function: Value, sign: int) -> bool:
    """By differences at the origin: no constant or linear term, and a definite second derivative."""
    h, axes = 1e-6, np.eye(x.n)
    pairs = (axes[:, None] + axes[None, :]).reshape(-1, x.n)
    ahead, behind = (sign * _on(x, function, step * pairs)[:, 0].reshape(x.n, x.n) / h**2 for step in (h, -h))
    H = (ahead - np.diag(ahead)[:, None] / 4 - np.diag(ahead)[None, :] / 4) / 2
    at_origin = _on(x, function, np.zeros((1, x.n)))
    is_quadratic = not at_origin.any() and np.allclose(ahead, behind, rtol=0, atol=1e-4 * np.abs(H).max())
    return bool(is_quadratic and np.linalg.eigvalsh(H).min() > 1e-3 * max(np.abs(H).max(), 1.0))


def _spheres(x: Sample, radii: tuple[float, ...]) -> Array:
    """Points as rows: on the axes, and in random directions."""
    drawn = np.random.default_rng(0).standard_normal((60, x.n))
    directions = np.vstack([np.eye(x.n), -np.eye(x.n), drawn / np.linalg.norm(drawn, axis=1, keepdims=True)])
    return np.vstack([radius * directions for radius in radii])


def _sizes(points: Array) -> Array:
    return np.abs(points).max(axis=1, keepdims=True)


def _on(x: Sample, function: Value, points: Array, tops: dict[str, Array] | None = None) -> Array:
    place = dict(zip(x.names("states"), points.T)) | dict.fromkeys(x.names("inputs"), 0 * points[:, 0])
    return x.floats.on_grid(matrix(function), place | (tops or {}))[:, :, 0].real


def _V(x: Sample, points: Array) -> Array:
    return _on(x, x.question.givens["V"], points)[:, 0]


def _f(x: Sample, points: Array) -> Array:
    """The equations are linear in their highest derivatives."""
    motion, ones = Motion(x), np.ones(len(points))
    still = dict.fromkeys(motion.tops, 0 * ones)
    rest = _on(x, motion.F, points, still)
    E = np.stack([_on(x, motion.F, points, still | {top: ones}) - rest for top in motion.tops], axis=2)
    rates = dict(zip(motion.states, points.T))
    rates |= dict(zip(motion.tops, -np.linalg.solve(E, rest[..., None])[..., 0].T))
    return np.array([rates[rate(name)] for name in motion.states]).T


def _terms(x: Sample, points: Array) -> Array:
    """For each point a row that adds up to the change of V."""
    f = _f(x, points)
    if x.discrete:
        return np.array([_V(x, f), -_V(x, points)]).T
    step = 1e-3 * np.minimum(_sizes(points), 1.0)

    def slope(axis: Array) -> Array:
        near, far = (_V(x, points + n * step * axis) - _V(x, points - n * step * axis) for n in (1, 2))
        return (8 * near - far) / (12 * step[:, 0])

    return np.array([slope(axis) for axis in np.eye(x.n)]).T * f


def _relative_change(x: Sample, points: Array) -> Array:
    terms = _terms(x, points)
    scale = np.abs(terms).sum(axis=1) + 1e-4 * np.abs(_V(x, points)) * (1 + np.abs(_f(x, points)).sum(axis=1))
    return terms.sum(axis=1) / (scale + 1e-300)


def _fails(x: Sample, points: Array) -> bool:
    return bool(np.any(_V(x, points) <= 0) or np.any(_relative_change(x, points) > 1e3 * _NOISE))


def _keeps_V(x: Sample, points: Array) -> bool:
    """Whether V stays as it is over some steps, from one of these points."""
    for _ in range(x.n + 1):
        points = points[np.abs(_relative_change(x, points)) < _NOISE]
        if not len(points):
            return False
        f = _f(x, points)
        points = f if x.discrete else points + 0.1 * f * _sizes(points) / (1e-9 + _sizes(f))
    return True
