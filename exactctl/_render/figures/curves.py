"""Functions of t as curves, and functions of k as points."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..._algebra.functions import approximate, derivative, has_steps, substitute, switched
from ..._algebra.matrix import Matrix
from ..._algebra.scalar import ONE, Scalar, rational, symbol
from ..._algebra.zero import modes
from ..._kernel.floats.values import sampled
from . import Draw, label

_MOST_CURVES = 16
_DASHES = ("-", "--", ":", "-.")
Curve = tuple[str, dict[str, Any], Any]  # its label, its style and its values


def span(function: Matrix, name: str) -> float:
    """A time that shows the last unit step, and the slowest decay, some periods, or the start of a growth."""
    rates = {
        approximate(derivative(mode.rate, name)) + np.log(approximate(mode.bases.get(symbol(name), ONE)))
        for x in function
        for mode in modes(x)
    } - {0}
    growth, decays = max((z.real for z in rates), default=0.0), [-z.real for z in rates if z.real < -1e-12]
    periods = [2 * np.pi / abs(z.imag) for z in rates if abs(z.imag) > 1e-12]
    end = (
        2.5 / growth if growth > 1e-12 else max([5 / x for x in decays] or [2 * x for x in periods] or [5.0])
    )
    last = max(_step_times(function), default=0.0)
    if last and not rates:
        return 1.5 * last
    return last + max(float(min(end, 12 * min(periods, default=end))), last / 4)


def _step_times(function: Matrix) -> list[float]:
    return [approximate(start).real for x in function if has_steps(x) for start in switched(x) if start]


def tabulated(function: Matrix, name: str, end: float) -> tuple[Any, Any]:
    """Times from 0 to about the end, and each entry's values at them."""
    if name == "t":
        if not (starts := _step_times(function)):
            times = np.linspace(0, end, 241)
            return times, sampled(function, "t", times)
        times = np.union1d(np.linspace(0, end, 481), [x * side for x in starts for side in (1 - 1e-9, 1)])
        return times, np.array([[_switched_on(x, times) for x in row] for row in function.entries])
    steps = range(int(min(max(end, 6), 30)) + 1)

    def values(x: Scalar) -> list[float]:
        return [approximate(substitute(x, {"k": rational(i)})).real for i in steps]

    return np.array(steps), np.array([[values(x) for x in row] for row in function.entries])


def _switched_on(x: Scalar, times: Any) -> Any:
    """Each term in the time since its step, so that a long delay overflows nothing."""
    found = np.zeros(len(times))
    for start, g in switched(x).items():
        since = times - approximate(start).real
        found[since >= 0] += sampled(Matrix([[g]]), "t", since[since >= 0])[0, 0]
    return found


def style(colour: int, dashes: int) -> dict[str, Any]:
    return {"color": f"C{colour % 10}", "linestyle": _DASHES[dashes % 4], "linewidth": 1.1}


def plot(name: str, times: Any, curves: list[Curve], title: str | None = None) -> Draw | None:
    if not 0 < len(curves) <= _MOST_CURVES:
        return None
    points = {"marker": "o", "markersize": 2.5, "linewidth": 0.5} if name == "k" else {}

    def draw(axes: Any) -> None:
        for text, look, values in curves:
            axes.plot(times, values, label=text, **look | points)
        axes.axhline(0, color="0.5", linewidth=0.5)
        margin = 0.3 if points else 0
        axes.set(xlabel=f"${name}$", xlim=(-margin, times[-1] + margin))
        if points:
            axes.locator_params(axis="x", integer=True)
        if not any(text for text, _, _ in curves):
            return
        axes.legend(
            loc="center left",
            bbox_to_anchor=(1.02, 0.5),
            title=title,
            ncols=2 if len(curves) > 9 else 1,
            columnspacing=0.6,
            handlelength=1.4,
            handletextpad=0.3,
        )

    return draw


def components(letter: str, rows: Any, dashes: int = 0, colour: int = 0) -> list[Curve]:
    return [
        (f"${letter}_{{{i + 1}}}$" if len(rows) > 1 else f"${letter}$", style(colour + i, dashes), values)
        for i, values in enumerate(rows)
    ]


def entries(function: Matrix, name: str) -> Draw | None:
    spots = [(i, j) for i in range(function.rows) for j in range(function.cols) if function[i, j]]
    if function.symbols - {name} or len(spots) > _MOST_CURVES:
        return None
    times, values = tabulated(function, name, span(function, name))
    curves = [(f"({i + 1}, {j + 1})", style(i, j), values[i, j]) for i, j in spots]
    return plot(name, times, curves, label("entry"))
