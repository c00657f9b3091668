"""Poles in the complex plane."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..._algebra.functions import approximate
from ..._algebra.linear import characteristic
from ..._algebra.matrix import Matrix
from ..._algebra.poly import Poly
from ..._algebra.spectrum import irreducible_factors
from . import FIRST, SECOND, SHADE, Draw, label

_STYLES = ((FIRST, "x", 4), (SECOND, "o", -11), ("#2e7d32", "s", -11))


def plan(discrete: bool, plant: Matrix, closed: Matrix) -> Draw | None:
    return poles_of(discrete, {"open-loop": plant, "closed-loop": closed})


def poles_of(discrete: bool, matrices: dict[str, Matrix]) -> Draw | None:
    """The eigenvalues of up to three matrices, each under the key of its label."""
    if any(M.symbols for M in matrices.values()):
        return None
    sets = [_poles_of(M) for M in matrices.values()]
    labels = {key: label(key) for key in (*matrices, "stable-region", "real", "imaginary")}

    def draw(axes: Any) -> None:
        points = np.array([z for found in sets for z in found] + [0] + [1, -1, 1j, -1j] * discrete)
        span = max(np.ptp(points.real), np.ptp(points.imag)) or 1.0
        axes.set_xlim(points.real.min() - 0.15 * span, points.real.max() + 0.15 * span)
        axes.set_ylim(-(top := points.imag.max() + 0.2 * span), top)
        turn = np.linspace(0, 2 * np.pi, 120)
        left = axes.get_xlim()[0]
        region = (np.cos(turn), np.sin(turn)) if discrete else ([left, 0, 0, left], [-top, -top, top, top])
        axes.fill(*region, color=SHADE, label=labels["stable-region"], zorder=0)
        axes.axhline(0, color="0.5", linewidth=0.5)
        axes.axvline(0, color="0.5", linewidth=0.5)
        for key, found, (colour, marker, lift) in zip(matrices, sets, _STYLES):
            where = np.array(list(found))
            axes.plot(
                where.real,
                where.imag,
                marker,
                color=colour,
                markersize=7,
                fillstyle="none",
                label=labels[key],
            )
            for z, count in found.items():
                if count > 1:
                    axes.annotate(
                        f"({count})", (z.real, z.imag), (5, lift), textcoords="offset points", color=colour
                    )
        if discrete:
            axes.set_aspect("equal")
        axes.set(xlabel=labels["real"], ylabel=labels["imaginary"])
        axes.legend(loc="center left", bbox_to_anchor=(1.02, 0.5))

    return draw


def _poles_of(M: Matrix) -> dict[complex, int]:
    """With multiplicities: floats would scatter a repeated pole, so the exact factors are taken apart."""
    p, found = Poly(characteristic(M)), dict[complex, int]()
    for factor, count in irreducible_factors(p):
        found |= {
            complex(z): count for z in np.roots([approximate(c).real for c in reversed(factor.coefficients)])
        }
    return found
