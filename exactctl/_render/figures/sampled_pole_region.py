"""A region for the poles, mapped to the z-plane up to half the sampling frequency."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..._algebra.functions import approximate
from ..._kernel.values import Value, symbols_in
from . import Draw
from .pole_region import Region, draw_region


def plan(discrete: bool, h: Value, poles: Value = (), **limits: Value) -> Draw | None:
    if any(map(symbols_in, (h, *limits.values()))):
        return None
    region, period = Region(limits), approximate(h).real
    reach, top = 6 / period + region.sigma, np.pi / period
    corners = region.outline(reach, top)
    outline = np.linspace(corners[:-1], corners[1:], 24, axis=1).ravel()  # a straight side maps to an arc
    edges = {name: np.exp(points * period) for name, points in region.edges(reach, top).items()}
    marked = np.exp(np.array([approximate(x) for x in poles]) * period)

    def draw(axes: Any) -> None:
        turn = np.linspace(0, 2 * np.pi, 200)
        axes.plot(np.cos(turn), np.sin(turn), color="0.3", linewidth=0.6)
        draw_region(axes, region, np.exp(outline * period), edges, marked)
        axes.set(xlim=(-1.1, 1.1), ylim=(-1.1, 1.1), aspect="equal")

    return draw
