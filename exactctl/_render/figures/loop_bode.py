"""The Bode plot of a loop, with its margins."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..._kernel.values import Value
from . import FIRST, Draw, label
from .bode import degrees, lagging, panels
from .gains import Response, decibels, legend, number


def plan(discrete: bool, L: Value, crossover: Value, most: Value, least: Value, delay: Value = None) -> Draw:
    response, at, lag = Response(discrete, L), number(crossover), number(delay) or 0.0
    w = lagging(response, [at], lag)
    curves, phase = panels(response, w, lag), degrees(response, w, lag)[0]
    values = response(w).ravel() * np.exp(-1j * w * lag)
    limits = [(w[np.argmin(abs(g * values + 1))], -decibels(g)) for g in map(number, (most, least)) if g]
    here = float(np.interp(at, w, phase)) if at else -180.0
    critical = 360 * np.round((here + 180) / 360) - 180
    look = {"color": FIRST, "linewidth": 1.6, "clip_on": False}

    def draw(axes: Any) -> None:
        gains, phases = curves(axes)
        for i, (where, level) in enumerate(limits):
            gains.plot([where, where], [level, 0], label=None if i else label("gain-margin"), **look)
        gains.set_ylim(min(gains.get_ylim()[0], -3), max(gains.get_ylim()[1], 3))
        phases.axhline(critical, color="0.5", linewidth=0.5)
        if at:
            phases.plot([at, at], [critical, here], label=label("phase-margin"), **look)
        legend(gains)
        legend(phases)

    return draw
