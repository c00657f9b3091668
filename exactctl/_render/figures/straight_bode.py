"""The straight-line Bode plot, over the true curves."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..._algebra.scalar import Scalar
from ..._kernel.values import Value
from . import FIRST, SECOND, Draw, label
from .gains import Response, decibels, number
from .notes import note
from .plane import roots_of

_UNDAMPED = 1e-9
_MOST_LAG = 270  # degrees that dead time may take the plot below the straight line


def plan(discrete: bool, G: Scalar, delay: Scalar, scaled: Value, chosen: Value = None) -> Draw | None:
    response, lag = Response(False, G), number(delay) or 0.0
    if delay.symbols:
        return None
    powers = roots_of(G.numerator, "s") | {z: -k for z, k in roots_of(G.denominator, "s").items()}
    origin = powers.pop(0j, 0)
    above, below = (np.trim_zeros(p, "b") for p in response.entries[0])
    gain = above[-1] / below[-1]
    corners = np.unique([float(f"{abs(z):.10g}") for z in powers])
    marked = [*corners, *([1 / lag] if lag else [])] or [1.0]
    ends = 10.0 ** np.array([np.floor(np.log10(min(marked) / 12)), np.ceil(np.log10(max(marked) * 12))])
    w = np.unique(
        [*np.geomspace(ends[0], ends[1], 600), *np.outer(corners, [0.1, 0.9999, 1.0001, 10]).ravel()]
    )

    def straight(w: Any) -> Any:
        bends = (k * decibels(np.maximum(w / abs(z), 1)) for z, k in powers.items())
        return decibels(gain) + origin * decibels(w) + sum(bends)

    level, line = decibels(response(w).ravel()), straight(w)
    phase, ramps = _phases(w, powers, 90 * origin - (180 if gain < 0 else 0))
    delayed = phase - np.degrees(lag * w)

    def draw(upper: Any) -> None:
        upper.figure.set_figheight(3.9)
        upper.set_position((0.13, 0.53, 0.82, 0.4))
        lower = upper.figure.add_axes((0.13, 0.11, 0.82, 0.38), sharex=upper)
        upper.semilogx(w, level, color=SECOND, linewidth=1.0, label=label("true-curve"))
        upper.plot(w, line, "--", color=FIRST, linewidth=1.2, label=label("straight-line"))
        upper.plot(corners, straight(corners), "o", color=FIRST, markersize=3)
        lower.plot(w, delayed, color=SECOND, linewidth=1.0)
        lower.plot(w, ramps, "--", color=FIRST, linewidth=1.2)
        low, high = min(line.min(), max(level.min(), line.min() - 30)), min(level.max(), line.max() + 30)
        gap = max(0.1 * (max(high, line.max()) - low), 5)
        upper.set(xlim=ends, ylim=(low - gap, max(high, line.max()) + 2 * gap), ylabel=label("decibels"))
        _slopes(upper, np.array([ends[0], *corners, ends[1]]), straight, lambda x: np.interp(x, w, level))
        least = min(ramps.min(), max(delayed.min(), ramps.min() - _MOST_LAG))
        _degrees(lower, least - 20, max(ramps.max(), delayed.max()) + 20)
        upper.locator_params(axis="y", steps=[1, 2, 4, 10], nbins=7)
        lower.set_xlabel(label("w-plane-frequency" if discrete else "radians-per-second"))
        upper.tick_params(labelbottom=False)
        for axes in (upper, lower):
            axes.grid(which="both", color="0.9", linewidth=0.4)
            axes.set_axisbelow(True)
        upper.legend(loc="lower center", bbox_to_anchor=(0.5, 0.98), ncols=2)

    return draw


def _phases(w: Any, powers: dict[complex, int], start: float) -> tuple[Any, Any]:
    """The true phase and the straight one, in degrees. At an undamped pair both jump."""
    phase, ramps = np.full(len(w), float(start)), np.full(len(w), float(start))
    for z, k in powers.items():
        if abs(z.real) < _UNDAMPED * abs(z):
            phase += 90 * k * (w > abs(z))
            ramps += 90 * k * (w > abs(z))
        else:
            phase += k * np.degrees(np.angle(1 - 1j * w / z))
            ramps -= 90 * k * np.sign(z.real) * np.clip((np.log10(w / abs(z)) + 1) / 2, 0, 1)
    return phase, ramps


def _slopes(axes: Any, breaks: Any, straight: Any, true: Any) -> None:
    """Each piece that has room gets its slope, if possible on the side away from the true curve."""
    widths = np.diff(np.log10(breaks))
    slopes = np.round(np.diff(straight(breaks)) / widths).astype(int)
    is_short = widths < 0.05 * widths.sum()
    has_room = ~(is_short & (np.roll(is_short, 1) | np.roll(is_short, -1)))
    for middle, slope in zip(np.sqrt(breaks[:-1] * breaks[1:])[has_room], slopes[has_room]):
        up = -1 if true(middle) > straight(middle) + 1 else 1
        across = -up if slope > 0 else up
        note(
            axes,
            f"${slope:+d}$" if slope else "$0$",
            complex(middle, straight(middle)),
            FIRST,
            up=up,
            across=across,
            is_centred=not slope,
        )


def _degrees(axes: Any, low: float, high: float) -> None:
    """Ticks at multiples of 45 degrees, or of 15 on a short range."""
    step = 15 if high - low < 100 else 45 * 2 ** int(np.log2(max((high - low) / 180, 1)))
    axes.set_yticks(step * np.arange(np.ceil(low / step), np.floor(high / step) + 1))
    axes.set(ylim=(low, high), ylabel=label("degrees"))
