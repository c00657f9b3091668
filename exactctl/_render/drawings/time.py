"""The entries of a matrix as functions of time."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..._algebra.functions import approximate, derivative
from ..._algebra.matrix import Matrix
from ..._algebra.zero import modes
from ..._kernel.numeric import sampled
from ..._kernel.values import symbols_in
from . import Draw, label

_MOST_CURVES = 16


def plan(discrete: bool, function: Matrix) -> Draw | None:
    spots = [(i, j) for i in range(function.rows) for j in range(function.cols) if function[i, j]]
    if symbols_in(function) - {"t"} or len(spots) > _MOST_CURVES:
        return None
    rates = {approximate(derivative(mode.rate, "t")) for x in function for mode in modes(x)} - {0}
    growth, decays = max((z.real for z in rates), default=0.0), [-z.real for z in rates if z.real < -1e-12]
    periods = [2 * np.pi / abs(z.imag) for z in rates if abs(z.imag) > 1e-12]
    end = (
        2.5 / growth if growth > 1e-12 else max([5 / x for x in decays] or [2 * x for x in periods] or [5.0])
    )
    times = np.linspace(0, min(end, 12 * min(periods, default=end)), 241)
    curves, title = sampled(function, "t", times), label("entry")

    def draw(axes: Any) -> None:
        for i, j in spots:
            style = {"color": f"C{i % 10}", "linestyle": ("-", "--", ":", "-.")[j % 4], "linewidth": 1.1}
            axes.plot(times, curves[i, j], label=f"({i + 1}, {j + 1})", **style)
        axes.axhline(0, color="0.5", linewidth=0.5)
        axes.set(xlabel="$t$", xlim=(0, times[-1]))
        axes.legend(
            loc="center left",
            bbox_to_anchor=(1.02, 0.5),
            title=title,
            ncols=1 + (len(spots) > 9),
            columnspacing=0.6,
            handlelength=1.4,
            handletextpad=0.3,
        )

    return draw
