"""Sets of points in the complex plane, over the stable region."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..._algebra.functions import approximate
from ..._algebra.poly import Poly
from ..._algebra.scalar import Scalar
from ..._algebra.spectrum import irreducible_factors
from . import FIRST, SECOND, SHADE, Draw, label
from .notes import note

_STYLES = ((FIRST, "x", 1), (SECOND, "o", -1), ("#2e7d32", "s", -1))


def roots_of(polynomial: Scalar, name: str) -> dict[complex, int]:
    """With multiplicities: floats would scatter a repeated root, so the exact factors are taken apart."""
    return {
        complex(z): count
        for factor, count in irreducible_factors(Poly.of(polynomial, name))
        for z in np.roots([approximate(c).real for c in reversed(factor.coefficients)])
    }


def marked_plane(discrete: bool, sets: dict[str, dict[complex, int]]) -> Draw | None:
    """Each set under the name of its label."""
    labels = {key: label(key) for key in (*sets, "stable-region", "real", "imaginary")}

    def draw(axes: Any) -> None:
        landmarks = [0, 1, -1, 1j, -1j] if discrete else [0]
        points = np.array([z for found in sets.values() for z in found] + landmarks)
        span = max(np.ptp(points.real), np.ptp(points.imag)) or 1.0
        axes.set_xlim(points.real.min() - 0.15 * span, points.real.max() + 0.15 * span)
        axes.set_ylim(-(top := points.imag.max() + 0.2 * span), top)
        turn, left = np.linspace(0, 2 * np.pi, 120), axes.get_xlim()[0]
        region = (np.cos(turn), np.sin(turn)) if discrete else ([left, 0, 0, left], [-top, -top, top, top])
        axes.fill(*region, color=SHADE, label=labels["stable-region"], zorder=0)
        axes.axhline(0, color="0.5", linewidth=0.5)
        axes.axvline(0, color="0.5", linewidth=0.5)
        for (key, found), (colour, marker, _) in zip(sets.items(), _STYLES):
            if (where := np.array(list(found))).size:
                style = {"color": colour, "markersize": 7, "fillstyle": "none", "label": labels[key]}
                axes.plot(where.real, where.imag, marker, **style)
        if discrete:
            axes.set_aspect("equal")
        for found, (colour, _, up) in zip(sets.values(), _STYLES):
            for z, count in found.items():
                if count > 1:
                    note(axes, f"({count})", z, colour, up=up, is_centred=True)
        axes.set(xlabel=labels["real"], ylabel=labels["imaginary"])
        axes.legend(loc="center left", bbox_to_anchor=(1.02, 0.5))

    return draw if any(sets.values()) else None
