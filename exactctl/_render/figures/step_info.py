"""A step response with its band, and its rise, peak and settling times."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..._algebra.functions import approximate
from ..._kernel.operators.transients import transient
from ..._kernel.values import Value, scalar, symbols_in
from ..._search.transients import values
from . import FIRST, SECOND, SHADE, Draw, label

_MOST_MARKERS = 80


def plan(
    discrete: bool,
    G: Value,
    final: Value,
    band: Value,
    start: Value,
    end: Value,
    peak: Value,
    settling: Value,
) -> Draw | None:
    name, letter = ("z", "k") if discrete else ("s", "t")
    if symbols_in(G) - {name}:
        return None
    e, _ = transient(scalar(G), name)
    level, width, first, last, settled = (approximate(x).real for x in (final, band, start, end, settling))
    top = None if peak is None else approximate(peak).real
    if top and top > 3 * max(settled, last):  # too late and too slight to be seen
        top = None
    span = 1.35 * max(settled, last, top or 0.0) or 1.0
    times = np.arange(int(span) + 3.0) if discrete else np.linspace(0, span, 1500)

    def y(at: Any) -> Any:
        return level * (1 + values(e, np.atleast_1d(at)))

    def mark(axes: Any, at: list[float], marker: str, colour: str, text: str) -> None:
        heights = y(np.array(at))
        axes.vlines(at, 0, heights, color=colour, linewidth=0.6, linestyle=":")
        axes.plot(
            at, heights, marker, color=colour, markersize=5, fillstyle="none", clip_on=False, label=text
        )

    def draw(axes: Any) -> None:
        axes.figure.set_figheight(2.4)
        axes.axhspan(level * (1 - width), level * (1 + width), color=SHADE, label=label("band"), zorder=0)
        axes.axhline(level, color="0.3", linestyle="--", linewidth=0.6)
        axes.axhline(0, color="0.5", linewidth=0.5)
        has_markers = discrete and len(times) <= _MOST_MARKERS
        look = {"marker": ".", "markersize": 4, "linewidth": 0.5} if has_markers else {"linewidth": 1.1}
        axes.plot(times, y(times), color=SECOND, **look)
        mark(axes, [first, last], "s", "#2e7d32", f"${letter}_r = {last - first:.4g}$")
        if top is not None:
            mark(axes, [top], "^", FIRST, f"${letter}_p = {top:.4g}$")
        mark(axes, [settled], "o", "black", f"${letter}_s = {settled:.4g}$")
        axes.set(xlabel=f"${letter}$", ylabel="$y$", xlim=(0, times[-1]))
        axes.locator_params(axis="x", integer=discrete)
        axes.legend(loc="center left", bbox_to_anchor=(1.02, 0.5))

    return draw
