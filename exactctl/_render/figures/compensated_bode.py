"""The Bode plots of a plant and of its loop with a compensator."""

from __future__ import annotations

from typing import Any

from ..._kernel.values import Value, scalar
from . import Draw, label
from .bode import degrees, panels
from .gains import Response, decibels, frequencies, legend, number


def plan(discrete: bool, G: Value, controller: Value, crossover: Value) -> Draw:
    plant, loop = Response(discrete, G), Response(discrete, scalar(G) * scalar(controller))
    w = frequencies([plant, loop], [at := number(crossover)])
    curves, alone = panels(loop, w), decibels(plant(w).ravel())
    look = {"color": "0.35", "linestyle": "--", "linewidth": 0.9}

    def draw(axes: Any) -> None:
        gains, phases = curves(axes)
        gains.lines[0].set_label(label("compensated"))
        gains.plot(w, alone, label=label("plant-alone"), **look)
        phases.plot(w, degrees(plant, w)[0], **look)
        for panel in (gains, phases) if at else ():
            panel.axvline(at, color="0.5", linestyle=":", linewidth=0.8, label=label("crossover-frequency"))
        legend(gains)

    return draw
