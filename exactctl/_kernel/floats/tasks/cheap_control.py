"""NumPy on the limit of cheap control."""

from __future__ import annotations

import numpy as np

from .. import methods
from ..sample import Comparisons, Sample


def cheap_control(x: Sample) -> Comparisons:
    """The numerator has the gain of the limit's polynomial at every frequency, up to one factor."""
    A, B, C, D = (x[name] for name in "ABCD")
    points, p = x.boundary(np.array([0.37, 0.83, 1.91, 2.63])), x.coefficients(x.answers["polynomial"])
    b = np.array([np.linalg.det(np.block([[s * np.eye(x.n) - A, -B], [C, D]])) for s in points])
    gain = np.abs(np.polyval(p, points))
    yield "polynomial", gain / gain.max(), np.abs(b) / np.abs(b).max()
    poles = np.ravel(x.answer("poles"))
    yield "poles", x.from_roots(poles), x.answer("polynomial")
    yield "poles", True, bool(np.all(methods.growth(poles, x.discrete) < 1e-6))
    if "K" in x.answers:
        yield "K", x.charpoly(A - B @ x.gain(x.answer("K"))), x.answer("polynomial")
    if not x.discrete:
        count = x.n - len(poles)
        roots = np.roots([1, *[0] * (2 * count - 1), (-1) ** count]) if count else np.zeros(0)
        yield (
            "angles",
            np.ravel(x.answer("angles")),
            np.sort(np.degrees(np.angle(roots[roots.real < 0])) % 360),
        )
