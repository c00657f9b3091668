"""The Bode plots of a plant and of its loop with a compensator."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..._kernel.values import Value, scalar
from . import FIRST, Draw, label
from .bode import degrees, panels
from .gains import Response, decibels, frequencies, legend, number


def plan(
    discrete: bool, G: Value, controller: Value, crossover: Value, h: Value = None, margin: Value = None
) -> Draw:
    """In z the `crossover` is per sample, and with a period `h` the axis is in rad/s."""
    plant, loop = Response(discrete, G), Response(discrete, scalar(G) * scalar(controller))
    w = frequencies([plant, loop], [at := number(crossover)])
    period, gap = number(h) or 1.0, number(margin)
    w = w[w < 0.995 * w[-1]] if discrete else w  # a zero at z = -1 has no decibels
    curves, alone = panels(loop, w), decibels(plant(w).ravel())
    look = {"color": "0.35", "linestyle": "--", "linewidth": 0.9}

    def draw(axes: Any) -> None:
        gains, phases = curves(axes)
        gains.lines[0].set_label(label("compensated"))
        gains.plot(w, alone, label=label("plant-alone"), **look)
        phases.plot(w, degrees(plant, w)[0], **look)
        for panel in (gains, phases) if at else ():
            panel.axvline(at, color="0.5", linestyle=":", linewidth=0.8, label=label("crossover-frequency"))
        if at and gap:
            phase = np.interp(at, w, degrees(loop, w)[0])
            phases.axhline(phase - gap, color="0.5", linewidth=0.5)
            (bar,) = phases.plot([at, at], [phase - gap, phase], color=FIRST, linewidth=1.6)
            phases.legend(
                [bar],
                [label("phase-margin")],
                loc="center left",
                bbox_to_anchor=(1.02, 0.5),
                handlelength=1.4,
                handletextpad=0.4,
            )
        legend(gains)
        for line in (*gains.lines, *phases.lines) if period != 1 else ():
            if line.get_xdata()[0]:  # a level line runs from 0 to 1 of the width
                line.set_xdata(np.divide(line.get_xdata(), period))
        gains.set_xlim(w[0] / period, w[-1] / period)
        gains.locator_params(axis="y", steps=[1, 2, 4, 10], nbins=6)
        phases.set_xlabel(label("radians-per-sample" if discrete and not h else "radians-per-second"))

    return draw
