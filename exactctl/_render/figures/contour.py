"""The whole Nyquist plot: the image of the closed contour, with its arcs at infinity."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..._algebra.band import Band
from ..._algebra.functions import approximate
from ..._algebra.scalar import Scalar
from ..._kernel.operators.frequency import sides
from ..._search.contour import Pass, passes
from . import FIRST, SECOND, Draw, label
from .gains import Response, frequencies

_ROOM = 1.8  # the radius that stands for infinity, over that up to which the plot is to scale
_WIDEST = 7  # radius at which -1 still stands clear of the origin
_LEAST_LAG, _MOST_LAG = 20, 300  # radians of dead time that are drawn
_ARROWS = {"-": (0.2, 0.6), "--": (0.4, 0.8), ":": (0.25, 0.75)}
_BACKING = {"facecolor": "white", "edgecolor": "none", "alpha": 0.75, "pad": 0.4}
_HEIGHTS = (9, 16, 23, 30, 38)  # in points, at which a label may stand off the real axis


@dataclass(frozen=True)
class Piece:
    points: Any
    style: str  # solid for positive frequencies, dashed for negative ones, dotted at infinity


def _between(grid: Any, low: float, high: float) -> Any:
    """Frequencies that come ever closer to both ends."""
    top = high if np.isfinite(high) else max(grid[-1], low) * 1e4
    near = np.geomspace(1e-7, 0.5, 300)
    start = low + near * min(low or grid[0] * 20, top - low)
    inner = np.concatenate([start, grid, np.geomspace(start[-1], top, 300), top - near * (top - low)])
    return np.unique(inner[(inner >= start[0]) & (inner <= top - near[0] * (top - low))])


def _arc(start: complex, end: complex, half_turns: int) -> Any:
    """Clockwise, by about so many half turns. It swells in the middle, so that its turns lie apart."""
    sweep = -np.pi * half_turns
    sweep += np.angle(end / start * np.exp(-1j * sweep))
    share = np.linspace(0, 1, 90 * half_turns)
    swell = 1 + (0.2 if half_turns > 1 else 0) * np.sin(np.pi * share)
    return (
        np.linspace(abs(start), abs(end), len(share)) * swell * np.exp(1j * (np.angle(start) + sweep * share))
    )


def _branches(discrete: bool, L: Scalar, delay: float, stops: list[Pass]) -> list[Any]:
    """The plot for positive frequencies, from each stop to the next."""
    band, response = Band(discrete), Response(discrete, L)
    ends = [np.inf if x.x is None else approximate(band.frequency(x.x)).real for x in stops]
    coarse = frequencies([response], [1 / delay if delay else None])
    peaks = [w * (1 + side * np.geomspace(1e-5, 0.3, 120)) for w in response.corners() for side in (-1, 1)]
    grid = np.unique(np.concatenate([np.geomspace(coarse[0], coarse[-1], 2000), *peaks]))
    if delay:
        outside = np.max(grid[np.abs(response(grid).ravel()) > 1], initial=0)
        ends[-1] = max(min(_LEAST_LAG / delay + outside, _MOST_LAG / delay), 2 * ends[-2])
        grid = np.union1d(grid, np.linspace(0, ends[-1], 4000)[1:])
    spans = [_between(grid, low, high) for low, high in zip(ends, ends[1:])]
    return [response(w).ravel() * np.exp(-1j * delay * w) for w in spans]


def _trimmed(branch: Any, radius: float) -> Any:
    """Less its first points at infinity, so that it shows from which side it comes."""
    is_far = (np.abs(branch) > 4 * radius) & (np.abs(np.angle(branch / branch[0])) < 0.25)
    return branch[int(np.argmin(is_far)) :]


def _closed(branches: list[Any], stops: list[Pass], radius: float) -> list[Piece]:
    """The branches as they are drawn, their mirror images, and the arcs that join them."""
    branches = [_drawn_closer(_trimmed(_trimmed(x, radius)[::-1], radius)[::-1], radius) for x in branches]
    pieces = [*(Piece(x, "-") for x in branches), *(Piece(x[::-1].conj(), "--") for x in branches)]
    before = [branches[0][0].conjugate(), *(x[-1] for x in branches)]
    after = [*(x[0] for x in branches), branches[-1][-1].conjugate()]
    for stop, start, end in zip(stops, before, after):
        if stop.order:
            arc = _arc(start, end, stop.order)
            pieces += [Piece(x, ":") for x in ([arc] if stop.is_end else [arc, arc[::-1].conj()])]
    return pieces


def _drawn_closer(values: Any, radius: float) -> Any:
    """Points beyond the radius keep their angle, and infinity comes to _ROOM times it."""
    size = np.maximum(np.abs(values), radius)
    return values / size * radius * (_ROOM - (_ROOM - 1) * (radius / size) ** (1 / (_ROOM - 1)))


def _arrows(axes: Any, points: Any, shares: tuple[float, ...], reach: float) -> None:
    """At these shares of the length that is in view."""
    steps = np.abs(np.diff(points)) * (np.maximum(abs(points.real), abs(points.imag))[1:] < reach)
    along = np.cumsum(steps)
    for share in shares if along[-1] > reach / 20 else ():
        i = int(np.searchsorted(along, share * along[-1]))
        way = (points[i + 1] - points[i]) / steps[i] * reach / 50
        here = points[i + 1] - way / abs(way) * (along[i] - share * along[-1])
        style = {"arrowstyle": "-|>", "color": SECOND, "linewidth": 0.5, "shrinkA": 0, "shrinkB": 0}
        tip, tail = here + way, here - way
        axes.annotate("", (tip.real, tip.imag), (tail.real, tail.imag), arrowprops=style, size=10)


def _text(axes: Any, text: str, at: complex, across: int, up: int, color: str) -> None:
    """Beside a point, on the given sides of it."""
    axes.annotate(
        text,
        (at.real, at.imag),
        (2 * across, 4 * up),
        textcoords="offset points",
        ha={-1: "right", 0: "center", 1: "left"}[across],
        va="bottom" if up > 0 else "top",
        color=color,
        size=8,
        bbox=_BACKING,
    )


def _short(x: float) -> str:
    digits, _, exponent = f"{x:.3g}".partition("e")
    return rf"${digits} \cdot 10^{{{int(exponent)}}}$" if exponent else f"${digits}$"


def _panel(axes: Any, pieces: list[Piece], marks: list[float], reach: float) -> None:
    axes.axhline(0, color="0.5", linewidth=0.5)
    axes.axvline(0, color="0.5", linewidth=0.5)
    for piece in pieces:
        width = 1.2 if piece.style == "-" else 0.8
        axes.plot(piece.points.real, piece.points.imag, piece.style, color=SECOND, linewidth=width)
        _arrows(axes, piece.points, _ARROWS[piece.style], reach)
    axes.plot(-1, 0, "+", color="k", markersize=8, markeredgewidth=1.1)
    axes.plot(marks, [0] * len(marks), "o", color=FIRST, markersize=3.2)
    axes.set(xlabel=label("real"), aspect="equal")
    axes.locator_params(nbins=5, steps=[1, 2, 5, 10])


def _name_points(axes: Any, pieces: list[Piece], marks: list[float], *, with_minus_one: bool) -> None:
    """Labels on the real axis. The limits must be set, since their room is measured on the page."""
    axes.apply_aspect()
    points = np.concatenate([np.linspace(x.points[:-1], x.points[1:], 4).ravel() for x in pieces])
    low, high = axes.get_ylim()
    points = np.concatenate([points, np.linspace(low, high, 60) * 1j])
    plot = axes.transData.transform(np.column_stack([points.real, points.imag]))
    if with_minus_one:
        _name_point(axes, plot, -1, -1, "k")
    for x in sorted(marks):
        _name_point(axes, plot, x, 1, FIRST)


def _name_point(axes: Any, plot: Any, x: float, up: int, color: str) -> None:
    """In the nearest place that is clear of the plot and of other labels; if far, with a line to it."""
    style = {"textcoords": "offset points", "ha": "center", "va": "center", "size": 8, "color": color}
    taken = [text.get_window_extent() for text in axes.texts if text.get_text()]
    trial, point = axes.annotate(_short(x), (x, 0), (0, 0), **style), axes.figure.dpi / 72
    room, frame = trial.get_window_extent().padded(1.5 * point), axes.get_window_extent()
    trial.remove()

    def cost(offset: tuple[float, int]) -> tuple[bool, int, int]:
        box = room.translated(point * offset[0], point * offset[1])
        return frame.count_contains(box.corners()) < 4, box.count_overlaps(taken), box.count_contains(plot)

    half = room.width / point / 2
    places = [(half * n, y * side) for y in _HEIGHTS for side in (up, -up) for n in (0, -1, 1, -2, 2)]
    across, height = min(sorted(places, key=lambda place: np.hypot(*place)), key=cost)
    if abs(height) > _HEIGHTS[0] or abs(across) > half:
        style["arrowprops"] = {"arrowstyle": "-", "color": color, "lw": 0.4, "shrinkA": 0, "shrinkB": 3}
    axes.annotate(_short(x), (x, 0), (across, height), bbox=_BACKING, **style)


def _name_ends(axes: Any, pieces: list[Piece], *, starts_at_pole: bool) -> None:
    start = pieces[0].points[0]
    across, up = 1 if start.real > 0 else -1, 1 if start.imag > 1e-3 * abs(start) else -1
    _text(axes, r"$\omega = 0^+$" if starts_at_pole else r"$\omega = 0$", start, across, up, "k")
    if pieces[-1].style == ":":
        at = pieces[-1].points[len(pieces[-1].points) * 2 // 5]
        _text(axes, r"$\infty$", at, 1 if at.real > 0 else -1, 1 if at.imag > 0 else -1, SECOND)


def closed_plot(discrete: bool, L: Scalar, delay: float, crossings: list[float]) -> Draw:
    """Where -1 is lost beside the origin, a second panel shows its surroundings."""
    stops = [x for x in passes(Band(discrete), *sides(L, "z" if discrete else "s")) if x.is_end or x.order]
    branches, has_arcs = _branches(discrete, L, delay, stops), any(x.order for x in stops)
    finite_ends = [x.value for x in (stops[:1] if delay else stops) if x.value]
    marks = list({*filter(None, crossings), *(approximate(x).real for x in finite_ends)})
    radius = 1.3 * max([1.0, *map(abs, marks)]) if has_arcs else np.abs(branches[0]).max()
    decade = 10 ** np.floor(np.log10(radius))
    unit = decade * (radius // decade)  # the last tick, where the plot is still to scale
    pieces = _closed(branches, stops, radius)
    points = np.concatenate([[-1.15, 0.1], *(x.points for x in pieces)])
    reach = float(np.abs(points).max())
    gap, is_wide = 0.09 * max(np.ptp(points.real), np.ptp(points.imag)), reach > _WIDEST

    def draw(axes: Any) -> None:
        axes.figure.set_figheight(2.6 if is_wide else 3.2)
        axes.set_position((0.12, 0.16, 0.42, 0.8) if is_wide else (0.14, 0.13, 0.72, 0.84))
        _panel(axes, pieces, marks, reach * 1.01)
        _name_ends(axes, pieces, starts_at_pole=bool(stops[0].order))
        height, side = max(points.imag.max() + gap, 3 * gap), gap * (2.6 if is_wide else 1.8)
        axes.set(xlim=(points.real.min() - side, points.real.max() + side), ylim=(-height, height))
        axes.set_ylabel(label("imaginary"))
        for axis in (axes.xaxis, axes.yaxis) if has_arcs else ():
            low, high = axis.get_view_interval()
            axis.set_ticks([x for x in (-unit, 0, unit) if low <= x <= high])
        named = [x for x in marks if not is_wide or abs(x) > min(reach / _WIDEST, 2)]
        _name_points(axes, pieces, named, with_minus_one=not is_wide)
        if is_wide:
            detail = axes.figure.add_axes((0.62, 0.16, 0.36, 0.8))
            near = [x for x in marks if -2.5 < x < 1.5]
            _panel(detail, pieces, near, 2.0)
            detail.set(xlim=(-2.5, 1.5), ylim=(-2, 2))
            _name_points(detail, pieces, near, with_minus_one=True)

    return draw
