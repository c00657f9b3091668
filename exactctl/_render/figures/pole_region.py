"""The part of the s-plane in which a pair of poles meets limits on the step response."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..._algebra.functions import approximate
from ..._kernel.values import Value, symbols_in
from . import FIRST, SECOND, Draw, label

ALLOWED = "#cfe5cf"
_SYMBOLS = {
    "zeta": r"\zeta",
    "sigma": r"\sigma",
    "damped_frequency": r"\omega_d",
    "natural_frequency": r"\omega_n",
}
_LOOKS = {
    "zeta": (SECOND, "-"),
    "sigma": (FIRST, "--"),
    "damped_frequency": ("#6a3d9a", "-."),
    "natural_frequency": ("0.25", ":"),
}


class Region:
    """Its upper half. A limit that is not given is 0."""

    def __init__(self, limits: dict[str, Value]) -> None:
        self.limits = {name: approximate(x).real for name, x in limits.items()}
        self.zeta, self.sigma, self.damped, self.natural = (self.limits.get(name, 0.0) for name in _SYMBOLS)
        self.angle = float(np.arccos(min(self.zeta, 1.0)))

    def outline(self, reach: float, top: float) -> Any:
        """The border, from the far left along the lower edge and back along the upper one."""
        across = np.unique([*np.linspace(self.sigma, reach, 1500), max(self.natural, self.sigma)])
        lower = np.maximum(self.damped, np.sqrt(np.maximum(self.natural**2 - across**2, 0)))
        upper = np.minimum(top, across * np.tan(self.angle)) if self.zeta else np.full_like(across, top)
        kept = lower <= upper
        return np.concatenate([(1j * lower - across)[kept][::-1], (1j * upper - across)[kept]])

    def edges(self, reach: float, top: float) -> dict[str, Any]:
        run = np.linspace(0, 1, 400)
        length = min(reach / max(self.zeta, 1e-9), top / max(np.sin(self.angle), 1e-9))
        found = {
            "zeta": -run * length * np.exp(-1j * self.angle),
            "sigma": 1j * top * run - self.sigma,
            "damped_frequency": 1j * self.damped - reach * run,
            "natural_frequency": -self.natural * np.exp(-0.5j * np.pi * run),
        }
        return {
            name: points[points.imag <= top * 1.001] for name, points in found.items() if name in self.limits
        }


def draw_region(axes: Any, region: Region, outline: Any, edges: dict[str, Any], poles: Any) -> None:
    """Each curve with its mirror image."""
    axes.figure.set_figheight(2.9)
    axes.set_position((0.12, 0.14, 0.58, 0.83))
    for sign in (1, -1):
        text = label("allowed") if sign > 0 and len(outline) else None
        width = 6 if region.zeta >= 1 else 0  # real poles fill no area
        axes.fill(outline.real, sign * outline.imag, color=ALLOWED, linewidth=width, label=text, zorder=0)
        for name, points in edges.items():
            colour, dashes = _LOOKS[name]
            text = f"${_SYMBOLS[name]} = {region.limits[name]:.4g}$" if sign > 0 else None
            axes.plot(
                points.real, sign * points.imag, color=colour, linestyle=dashes, linewidth=1.1, label=text
            )
    if len(poles):
        axes.plot(poles.real, poles.imag, "kx", markersize=7, label=label("corner"))
    axes.axhline(0, color="0.5", linewidth=0.5)
    axes.axvline(0, color="0.5", linewidth=0.5)
    axes.set(xlabel=label("real"), ylabel=label("imaginary"))
    axes.legend(loc="center left", bbox_to_anchor=(1.02, 0.5))


def plan(discrete: bool, poles: Value = (), **limits: Value) -> Draw | None:
    if any(map(symbols_in, limits.values())):
        return None
    region, marked = Region(limits), np.array([approximate(x) for x in poles])
    slope = np.tan(region.angle) if 0 < region.zeta < 1 else 0.0
    corner = max(region.sigma, region.natural, region.damped / slope if slope else 0.0)
    reach = 2.2 * (corner or region.damped or 1.0)
    top = 1.7 * max(region.damped, region.natural, slope * reach / 2.2)
    is_square = 0.1 * reach <= top <= 8 * reach or not top  # so that angles and circles are true
    if is_square:
        reach, top = max(reach, top / 0.9), max(top, 0.55 * reach)

    def draw(axes: Any) -> None:
        draw_region(axes, region, region.outline(reach, top), region.edges(reach, top), marked)
        axes.set(xlim=(-reach, 0.15 * reach), ylim=(-top, top), aspect="equal" if is_square else "auto")

    return draw
