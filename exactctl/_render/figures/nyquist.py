"""The Nyquist plot of a loop: whole, or near the point -1 with its margins."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..._algebra.functions import approximate, substitute
from ..._kernel.values import Value, variable
from . import FIRST, SECOND, Draw, label
from .contour import closed_plot
from .gains import Response, frequencies, legend, number


def plan(discrete: bool, L: Value, delay: Value = None, **marked: Value) -> Draw:
    """With `crossings` the whole plot, for which a `letter` takes the value `at`; or else the margins."""
    if "crossings" not in marked:
        return _near_minus_one(discrete, L, number(delay) or 0.0, **marked)
    values = {variable(marked["letter"]): marked["at"]} if "letter" in marked else {}
    crossings = [approximate(substitute(x, values)).real for x in marked["crossings"] or ()]
    return closed_plot(discrete, substitute(L, values), number(delay) or 0.0, crossings)


def _near_minus_one(
    discrete: bool, L: Value, delay: float, crossover: Value, most: Value, least: Value
) -> Draw:
    response, at = Response(discrete, L), number(crossover)
    w = frequencies([response], [at])
    top = max(40 / delay, 2 * (at or 0)) if delay else w[-1] * (1 if discrete else 10)
    w = np.geomspace(min(w[0], top) / 10, top, 3000)
    values = response(w).ravel() * np.exp(-1j * w * delay)
    crossings = [-1 / g for g in map(number, (most, least)) if g]
    reach = min(max(2.2, *(-1.2 * x for x in (*crossings, 0))), 8)
    values[abs(values) > 20 * reach] = np.nan

    def draw(axes: Any) -> None:
        turn = np.exp(2j * np.pi * np.linspace(0, 1, 120))
        axes.plot(turn.real, turn.imag, color="0.6", linewidth=0.5)
        axes.axhline(0, color="0.5", linewidth=0.5)
        axes.axvline(0, color="0.5", linewidth=0.5)
        axes.plot(values.real, values.imag, color=SECOND, linewidth=1.1)
        axes.plot(values.real, -values.imag, "--", color=SECOND, linewidth=0.7)
        axes.plot(-1, 0, "+", color="k", markersize=7)
        if crossings:
            axes.plot(
                crossings, [0] * len(crossings), "o", color=FIRST, markersize=3.5, label=label("gain-margin")
            )
        if at:
            arc = -np.exp(
                1j * np.linspace(0, np.angle(-response([at]).item() * np.exp(-1j * at * delay)), 40)
            )
            axes.plot(arc.real, arc.imag, color=FIRST, linewidth=1.6, label=label("phase-margin"))
        axes.set(xlim=(-reach, reach), ylim=(-0.55 * reach, 0.55 * reach), aspect="equal")
        axes.set(xlabel=label("real"), ylabel=label("imaginary"))
        legend(axes)

    return draw
