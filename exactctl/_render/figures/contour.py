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
from .notes import in_figures, note

_ROOM = 1.8  # the radius that stands for infinity, over that up to which the plot is to scale
_NARROW = 1.25  # the same along the real axis, beside an upright asymptote
_STRETCH = 5  # of the imaginary axis, for a plot that would lie flat on the real one
_WIDEST = 7  # radius at which -1 still stands clear of the origin
_CROWDED = 9  # points of the axis that lie closer than the radius over this run together
_SPECK = 20  # and crossings that are nearer to the origin than the radius over this are lost in it
_SMALL = 0.3  # a plot within this radius is too small to read beside -1
_LEAST_LAG, _MOST_LAG = 20, 300  # radians of dead time that are drawn
_ARROWS = {"-": (0.2, 0.6), "--": (0.4, 0.8), ":": (0.25, 0.75)}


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


def _arc(start: complex, end: complex, half_turns: int, *, is_alone: bool) -> Any:
    """Clockwise, by about so many half turns. It swells in the middle, so that its turns lie apart,
    and unless it `is_alone`, apart from its mirror image too.
    """
    sweep = -np.pi * half_turns
    sweep += np.angle(end / start * np.exp(-1j * sweep))
    share = np.linspace(0, 1, 90 * half_turns)
    swell = 1 + (0 if half_turns == 1 and is_alone else 0.2) * np.sin(np.pi * share)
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
    is_far = (np.abs(branch) > 3 * radius) & (np.abs(np.angle(branch / branch[0])) < 0.6)
    return branch[int(np.argmin(is_far)) :]


def _closed(branches: list[Any], stops: list[Pass], radius: float) -> list[Piece]:
    """The branches as they are drawn, their mirror images, and the arcs that join them."""
    branches = [_trimmed(_trimmed(x, radius)[::-1], radius)[::-1] for x in branches]
    if [x.order for x in stops] == [1, 0]:  # a single integrator, whose asymptote is to stay upright
        branches = [
            _drawn_closer(x.real, radius, _NARROW) + 1j * _drawn_closer(x.imag, radius) for x in branches
        ]
    else:
        branches = [_drawn_closer(x, radius) for x in branches]
    pieces = [*(Piece(x, "-") for x in branches), *(Piece(x[::-1].conj(), "--") for x in branches)]
    before = [branches[0][0].conjugate(), *(x[-1] for x in branches)]
    after = [*(x[0] for x in branches), branches[-1][-1].conjugate()]
    for stop, start, end in zip(stops, before, after):
        if stop.order:
            arc = _arc(start, end, stop.order, is_alone=stop.is_end)
            pieces += [Piece(x, ":") for x in ([arc] if stop.is_end else [arc, arc[::-1].conj()])]
    return pieces


def _drawn_closer(values: Any, radius: float, room: float = _ROOM) -> Any:
    """Points beyond the radius keep their angle, and infinity comes to `room` times it."""
    size = np.maximum(np.abs(values), radius)
    return values / size * radius * (room - (room - 1) * (radius / size) ** (1 / (room - 1)))


def _is_flat(branches: list[Any], radius: float) -> bool:
    """Whether the plot is near the real axis, but not on it, as far as it is to scale."""
    points = np.concatenate(branches)
    return bool(1e-9 < np.max(abs(points.imag[abs(points) < radius]), initial=0) / radius < 0.5 / _STRETCH)


def _arrows(axes: Any, piece: Piece, marks: list[float], reach: float, middle: float) -> None:
    """At fixed shares of the length that is in view, or a little further on to clear the marks."""
    points = piece.points
    is_retraced = np.allclose(points.imag, 0)  # then mirrored arrows would meet tip to tip
    steps = np.abs(np.diff(points)) * (np.maximum(abs(points.real - middle), abs(points.imag))[1:] < reach)
    along = np.cumsum(steps)

    def clearance(share: float) -> float:
        spot = points[np.searchsorted(along, share * along[-1])]
        return float(min(abs(spot - np.array([-1, *marks])).min(), reach / 8))

    for usual in _ARROWS["-" if is_retraced else piece.style] if along[-1] > reach / 20 else ():
        share = max((usual, usual + 0.08, usual - 0.08), key=clearance)
        i = int(np.searchsorted(along, share * along[-1]))
        way = (points[i + 1] - points[i]) / steps[i] * reach / 50
        here = points[i + 1] - way / abs(way) * (along[i] - share * along[-1])
        style = {"arrowstyle": "-|>", "color": SECOND, "linewidth": 0.5, "shrinkA": 0, "shrinkB": 0}
        tip, tail = here + way, here - way
        axes.annotate("", (tip.real, tip.imag), (tail.real, tail.imag), arrowprops=style, size=10)


def _panel(axes: Any, pieces: list[Piece], marks: list[float], reach: float, middle: float = 0.0) -> None:
    axes.axhline(0, color="0.5", linewidth=0.5)
    axes.axvline(0, color="0.5", linewidth=0.5)
    for piece in pieces:
        width = 1.2 if piece.style == "-" else 0.8
        axes.plot(piece.points.real, piece.points.imag, piece.style, color=SECOND, linewidth=width)
        _arrows(axes, piece, marks, reach, middle)
    axes.plot(-1, 0, "+", color="k", markersize=8, markeredgewidth=1.1)
    axes.plot(marks, [0] * len(marks), "o", color=FIRST, markersize=3.2)
    axes.set(xlabel=label("real"), aspect="equal")
    axes.locator_params(nbins=5, steps=[1, 2, 5, 10])


def _name_points(axes: Any, marks: list[float], last: float | None, *, with_minus_one: bool) -> None:
    """Labels on the real axis, where a plot in z ends at `last`. The limits must be set already."""
    if with_minus_one:
        note(axes, "$-1$", complex(-1), "k", up=-1, is_centred=True)
    for x in sorted(marks):
        if last is not None and np.isclose(x, last):
            value = f"${in_figures(x, 3)}$\n" if x else ""
            note(axes, value + r"$\omega = \pi$", complex(x), FIRST, up=-1)
        elif abs(x + 1) > 1e-9 or not with_minus_one:
            note(axes, f"${in_figures(x, 3)}$", complex(x), FIRST)


def _name_ends(axes: Any, pieces: list[Piece], stops: list[Pass]) -> None:
    start = pieces[0].points[0]
    note(
        axes,
        r"$\omega = 0^+$" if stops[0].order else r"$\omega = 0$",
        start,
        "k",
        up=1 if start.imag > 1e-3 * abs(start) else -1,
        across=1 if start.real > 0 else -1,
    )
    if pieces[-1].style == ":":
        note(axes, r"$\infty$", pieces[-1].points[len(pieces[-1].points) * 2 // 5], SECOND)


def _detail(marks: list[float], crossings: list[float], points: Any) -> tuple[float, float] | None:
    """The stretch of the real axis that needs a panel of its own: that of a small plot, of crossings
    that are lost beside the origin, or round -1.
    """
    reach, gaps = _reach(points), np.diff(np.unique([-1.0, *marks]).round(9))
    if abs(points).max() < _SMALL and np.ptp(points.real) > 1e-9:
        near = [points.real.min(), points.real.max(), 0.0]
        near += [np.mean(near[:2]) + 0.7 * y for y in (points.imag.min(), points.imag.max())]
    elif 0 < max(map(abs, crossings), default=0) < reach / _SPECK and reach <= _WIDEST:
        near = [0.0, *crossings]
    elif reach > _WIDEST or any(0 < gap < reach / _CROWDED for gap in gaps):
        near = [-1.0, *(x for x in marks if abs(x + 1) < max(reach / 4, 1.1))]
        near += [0.0] if abs(points).min() < 0.01 else []
    else:
        return None
    room = 0.35 * np.ptp(near) or 1.0
    low, high = min(near) - room, max(near) + room
    return (low, high) if abs(points - (low + high) / 2).min() < (high - low) / 2 else None


def _reach(points: Any) -> float:
    return max(float(np.abs(points).max()), 1.15)


def closed_plot(discrete: bool, L: Scalar, delay: float, crossings: list[float]) -> Draw:
    """Where -1 or the crossings are too close to see, a second panel shows their surroundings."""
    stops = [x for x in passes(Band(discrete), *sides(L, "z" if discrete else "s")) if x.is_end or x.order]
    branches, has_arcs = _branches(discrete, L, delay, stops), any(x.order for x in stops)
    finite_ends = [x.value for x in (stops[:1] if delay else stops) if x.value]
    last = approximate(stops[-1].value).real if discrete and stops[-1].value is not None else None
    marks = list({*filter(None, crossings), *(approximate(x).real for x in finite_ends)})
    radius = 1.3 * max([1.0, *map(abs, marks)]) if has_arcs else np.abs(branches[0]).max()
    decade = 10 ** np.floor(np.log10(radius))
    unit = decade * (radius // decade)  # the last tick, where the plot is still to scale
    stretch = _STRETCH if has_arcs and _is_flat(branches, radius) else 1
    pieces = _closed([x.real + 1j * stretch * x.imag for x in branches], stops, radius)
    plot = np.concatenate([x.points for x in pieces])
    points, reach = np.concatenate([[-1.15, 0.1], plot]), _reach(plot)
    gap = 0.09 * max(np.ptp(points.real), np.ptp(points.imag))
    span = _detail(marks, [x for x in crossings if x != last], plot)
    marks += [0.0] if last == 0 else []
    zooms_on_minus_one = span is not None and span[0] < -1 < span[1]
    is_small = span is not None and abs(plot).max() < _SMALL
    near = [x for x in marks if span and span[0] < x < span[1]]

    def draw(axes: Any) -> None:
        axes.figure.set_figheight(2.6 if span else 3.2)
        axes.set_position((0.12, 0.16, 0.42, 0.8) if span else (0.14, 0.13, 0.72, 0.84))
        _panel(axes, pieces, marks, reach * 1.01)
        height, side = max(points.imag.max() + gap, (5 if span else 3) * gap), gap * (2.6 if span else 1.8)
        left = side * (1.5 if stops[0].order == 2 else 1)  # room for the label of the start
        axes.set(xlim=(points.real.min() - left, points.real.max() + side), ylim=(-height, height))
        axes.set_ylabel(label("imaginary"))
        for axis, scale in ((axes.xaxis, 1), (axes.yaxis, stretch)) if has_arcs else ():
            low, high = axis.get_view_interval()
            ticks = [x for x in (-unit, 0, unit) if low <= x <= high]
            axis.set_ticks(ticks, [f"${in_figures(x / scale, 3)}$" for x in ticks])
        _name_points(axes, [x for x in marks if x not in near], last, with_minus_one=not zooms_on_minus_one)
        if not is_small:
            _name_ends(axes, pieces, stops)
        if span:
            detail, half = axes.figure.add_axes((0.63, 0.16, 0.345, 0.76)), (span[1] - span[0]) / 2
            _panel(detail, _closed(branches, stops, radius), near, half, middle=span[0] + half)
            detail.set(xlim=span, ylim=(-half, half))
            detail.locator_params(nbins=4)
            detail.tick_params(labelsize=7.5, pad=1.5)
            detail.set_title(label("detail"), size=8, pad=3)
            _name_points(detail, near, last, with_minus_one=zooms_on_minus_one)
            if is_small:
                _name_ends(detail, pieces, stops)

    return draw
