"""A Bode plot, with the bandwidth."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

from ..._algebra.scalar import ZERO
from ..._kernel.values import Value
from . import FIRST, Draw, label
from .gains import Response, decibels, frequencies, legend, magnitudes, number


def degrees(response: Response, w: Any, delay: float = 0.0) -> Any:
    """The phase of each entry, without jumps. It starts within half a turn of that of its integrators."""
    values = response(w).reshape(len(w), -1).T
    phase = np.degrees(np.unwrap(np.angle(values)))
    order = np.round((decibels(values[:, 1]) - decibels(values[:, 0])) / decibels(w[1] / w[0]))
    return phase + 360 * np.round((90 * order - phase[:, 0]) * 0.999 / 360)[:, None] - np.degrees(w * delay)


def lagging(response: Response, marked: list[float | None], delay: float) -> Any:
    """The frequencies to draw. With dead time they end at about a turn of lag, or past the marked ones."""
    if not delay:
        return frequencies([response], marked)
    w = frequencies([response], [*marked, 1 / delay])
    return w[w <= max(7 / delay, *(1.5 * (x or 0) for x in marked))]


def panels(response: Response, w: Any, delay: float = 0.0) -> Callable[[Any], tuple[Any, Any]]:
    """What draws the magnitude above the phase, and returns the axes of the two."""
    rows, cols = response.shape
    names = [f"({i + 1}, {j + 1})" if rows * cols > 1 else "" for i in range(rows) for j in range(cols)]
    found = [
        x for x in zip(names, response(w).reshape(len(w), -1).T, degrees(response, w, delay)) if x[1].any()
    ]
    curves = magnitudes(w, [x[:2] for x in found])

    def draw(upper: Any) -> tuple[Any, Any]:
        upper.figure.set_figheight(3.0)
        upper.set_position((0.17, 0.58, 0.58, 0.39))
        lower = upper.figure.add_axes((0.17, 0.14, 0.58, 0.39), sharex=upper)
        curves(upper)
        for line, (_, _, phase) in zip(upper.lines, found):
            lower.plot(w, phase, color=line.get_color(), linestyle=line.get_linestyle(), linewidth=1.1)
        upper.set_xlabel("")
        upper.tick_params(labelbottom=False)
        lower.set(xlabel=label("frequency"), ylabel=label("degrees"))
        lower.locator_params(axis="y", steps=[1.5, 3, 4.5, 9, 10], nbins=5)
        return upper, lower

    return draw


def plan(discrete: bool, G: Value, bandwidth: Value, delay: Value = ZERO) -> Draw:
    if delay.symbols:
        raise ValueError("there is nothing to draw")
    response, at, lag = Response(discrete, G), number(bandwidth), number(delay) or 0.0
    curves = panels(response, lagging(response, [at], lag), lag)

    def draw(axes: Any) -> None:
        upper, _ = curves(axes)
        if at:
            upper.plot(
                at, decibels(response.largest([at])), "o", color=FIRST, markersize=4, label=label("bandwidth")
            )
            legend(upper)

    return draw
