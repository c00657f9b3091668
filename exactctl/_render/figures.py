"""Figures, drawn by matplotlib from the exact values. They illustrate; nothing is decided by them.

A task asks for one with `Derivation.figure(kind, ...)`; `DRAWINGS` has a function for each kind, and
the sentence `figure-KIND` is its caption.
"""

from __future__ import annotations

import io
import logging
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from .._algebra.functions import approximate, derivative
from .._algebra.linear import characteristic
from .._algebra.matrix import Matrix
from .._algebra.poly import Poly
from .._algebra.spectrum import irreducible_factors
from .._algebra.zero import modes
from .._errors import MathError
from .._kernel.numeric import sampled
from .._kernel.values import Value, symbols_in
from .templates import Inline, sentences

_STYLE: Any = {
    "svg.hashsalt": "exactctl", "svg.fonttype": "path", "pdf.fonttype": 42, "font.size": 9,
    "font.family": "serif",
    "font.serif": ["cmr10", "DejaVu Serif"], "mathtext.fontset": "cm", "axes.formatter.use_mathtext": True,
    "axes.unicode_minus": False, "axes.linewidth": 0.6, "legend.frameon": False,
    "legend.labelspacing": 0.25,
}  # fmt: skip
_FIRST, _SECOND, _SHADE = "#b3462f", "#1f5fa8", "#e6f0e6"
_MOST_CURVES = 16


@dataclass
class Figure:
    caption: list[Inline]
    draw: Callable[[Any], None]
    fold: bool = False
    kind: str = field(default="figure", init=False)

    def image(self, ending: str) -> bytes:
        """The same bytes on every run, whatever the user's matplotlib settings."""
        import matplotlib
        from matplotlib.figure import Figure as Canvas

        logging.getLogger("fontTools").setLevel(logging.ERROR)  # it remarks on the dates in the fonts
        out = io.BytesIO()
        with matplotlib.rc_context():
            matplotlib.rcdefaults()
            matplotlib.rcParams.update(_STYLE)
            canvas = Canvas(figsize=(5.2, 2.1))
            self.draw(canvas.add_axes((0.17, 0.2, 0.58, 0.76)))
            metadata = (
                {"Date": None, "Creator": None}
                if ending == "svg"
                else {"CreationDate": None, "Creator": None, "Producer": None}
            )
            canvas.savefig(out, format=ending, metadata=metadata)
        return out.getvalue()


def _label(key: str) -> str:
    return sentences().text(f"label-{key}").replace("$", r"\$")


def _poles(discrete: bool, plant: Matrix, closed: Matrix) -> Callable[[Any], None] | None:
    if plant.symbols or closed.symbols:
        return None
    sets = [_poles_of(M) for M in (plant, closed)]
    labels = {key: _label(key) for key in ("open-loop", "closed-loop", "stable-region", "real", "imaginary")}

    def draw(axes: Any) -> None:
        points = np.array([z for found in sets for z in found] + [0] + [1, -1, 1j, -1j] * discrete)
        span = max(np.ptp(points.real), np.ptp(points.imag)) or 1.0
        axes.set_xlim(points.real.min() - 0.15 * span, points.real.max() + 0.15 * span)
        axes.set_ylim(-(top := points.imag.max() + 0.2 * span), top)
        turn = np.linspace(0, 2 * np.pi, 120)
        left = axes.get_xlim()[0]
        region = (np.cos(turn), np.sin(turn)) if discrete else ([left, 0, 0, left], [-top, -top, top, top])
        axes.fill(*region, color=_SHADE, label=labels["stable-region"], zorder=0)
        axes.axhline(0, color="0.5", linewidth=0.5)
        axes.axvline(0, color="0.5", linewidth=0.5)
        styles = ((_FIRST, "x", "open-loop", 4), (_SECOND, "o", "closed-loop", -11))
        for found, (colour, marker, key, lift) in zip(sets, styles):
            where = np.array(list(found))
            axes.plot(
                where.real,
                where.imag,
                marker,
                color=colour,
                markersize=7,
                fillstyle="none",
                label=labels[key],
            )
            for z, count in found.items():
                if count > 1:
                    axes.annotate(
                        f"({count})", (z.real, z.imag), (5, lift), textcoords="offset points", color=colour
                    )
        if discrete:
            axes.set_aspect("equal")
        axes.set(xlabel=labels["real"], ylabel=labels["imaginary"])
        axes.legend(loc="center left", bbox_to_anchor=(1.02, 0.5))

    return draw


def _poles_of(M: Matrix) -> dict[complex, int]:
    """With multiplicities: floats would scatter a repeated pole, so the exact factors are taken apart."""
    p, found = Poly(characteristic(M)), dict[complex, int]()
    for factor, count in irreducible_factors(p):
        found |= {
            complex(z): count for z in np.roots([approximate(c).real for c in reversed(factor.coefficients)])
        }
    return found


def _in_time(discrete: bool, function: Matrix) -> Callable[[Any], None] | None:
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
    curves, label = sampled(function, "t", times), _label("entry")

    def draw(axes: Any) -> None:
        for i, j in spots:
            style = {"color": f"C{i % 10}", "linestyle": ("-", "--", ":", "-.")[j % 4], "linewidth": 1.1}
            axes.plot(times, curves[i, j], label=f"({i + 1}, {j + 1})", **style)
        axes.axhline(0, color="0.5", linewidth=0.5)
        axes.set(xlabel="$t$", xlim=(0, times[-1]))
        axes.legend(
            loc="center left",
            bbox_to_anchor=(1.02, 0.5),
            title=label,
            ncols=1 + (len(spots) > 9),
            columnspacing=0.6,
            handlelength=1.4,
            handletextpad=0.3,
        )

    return draw


DRAWINGS: dict[str, Callable[..., Callable[[Any], None] | None]] = {"poles": _poles, "time": _in_time}


def drawing(kind: str, discrete: bool, values: dict[str, Value]) -> Callable[[Any], None] | None:
    """None where there is nothing to draw: parameters are left, or floats cannot hold the numbers."""
    try:
        with np.errstate(all="ignore"):
            return DRAWINGS[kind](discrete, **values)
    except (ArithmeticError, ValueError, MathError):
        return None
