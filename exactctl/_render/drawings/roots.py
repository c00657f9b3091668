"""The roots of one polynomial in the complex plane."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..._algebra.functions import approximate
from ..._algebra.poly import Poly
from ..._algebra.scalar import Scalar
from ..._algebra.spectrum import irreducible_factors
from . import FIRST, SHADE, Draw, label


def plan(discrete: bool, polynomial: Scalar) -> Draw | None:
    p = Poly.of(polynomial, "z" if discrete else "s")
    if p.symbols or p.degree < 1:
        return None
    found = {
        complex(z): count
        for factor, count in irreducible_factors(p)
        for z in np.roots([approximate(c) for c in reversed(factor.coefficients)])
    }
    labels = {key: label(key) for key in ("roots", "stable-region", "real", "imaginary")}

    def draw(axes: Any) -> None:
        where = np.array(list(found))
        points = np.array([*where, 0, *[1, -1, 1j, -1j] * discrete])
        margin = 0.2 * (max(np.ptp(points.real), np.ptp(points.imag)) or 1.0)
        left, top = points.real.min() - margin, points.imag.max() + margin
        axes.set(xlim=(left, points.real.max() + margin), ylim=(-top, top))
        turn = np.linspace(0, 2 * np.pi, 120)
        region = (np.cos(turn), np.sin(turn)) if discrete else ([left, 0, 0, left], [-top, -top, top, top])
        axes.fill(*region, color=SHADE, label=labels["stable-region"], zorder=0)
        axes.axhline(0, color="0.5", linewidth=0.5)
        axes.axvline(0, color="0.5", linewidth=0.5)
        axes.plot(where.real, where.imag, "x", color=FIRST, markersize=7, label=labels["roots"])
        for z in (z for z, count in found.items() if count > 1):
            axes.annotate(f"({found[z]})", (z.real, z.imag), (5, 4), textcoords="offset points", color=FIRST)
        if discrete:
            axes.set_aspect("equal")
        axes.set(xlabel=labels["real"], ylabel=labels["imaginary"])
        axes.legend(loc="center left", bbox_to_anchor=(1.02, 0.5))

    return draw
