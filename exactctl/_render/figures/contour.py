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
_WIDEST = 7  # radius at which -1 still stands clear of the origin
_CROWDED = 10  # points of the axis that lie closer than the radius over this run together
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
            arc = _arc(start, end, stop.order, is_alone=stop.is_end)
            pieces += [Piece(x, ":") for x in ([arc] if stop.is_end else [arc, arc[::-1].conj()])]
    return pieces


def _drawn_closer(values: Any, radius: float) -> Any:
    """Points beyond the radius keep their angle, and infinity comes to _ROOM times it."""
    size = np.maximum(np.abs(values), radius)
    return values / size * radius * (_ROOM - (_ROOM - 1) * (radius / size) ** (1 / (_ROOM - 1)))


def _arrows(axes: Any, points: Any, shares: tuple[float, ...], reach: float, middle: float) -> None:
    """At these shares of the length that is in view."""
    steps = np.abs(np.diff(points)) * (np.maximum(abs(points.real - middle), abs(points.imag))[1:] < reach)
    along = np.cumsum(steps)
    for share in shares if along[-1] > reach / 20 else ():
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
        _arrows(axes, piece.points, _ARROWS[piece.style], reach, middle)
    axes.plot(-1, 0, "+", color="k", markersize=8, markeredgewidth=1.1)
    axes.plot(marks, [0] * len(marks), "o", color=FIRST, markersize=3.2)
    axes.set(xlabel=label("real"), aspect="equal")
    axes.locator_params(nbins=5, steps=[1, 2, 5, 10])


def _name_points(axes: Any, marks: list[float], *, with_minus_one: bool) -> None:
    """Labels on the real axis. The limits must be set, since their room is measured on the page."""
    if with_minus_one:
        note(axes, "$-1$", complex(-1), "k", up=-1, is_centred=True)
    for x in sorted(marks):
        if abs(x + 1) > 1e-9 or not with_minus_one:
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


def _detail(marks: list[float], reach: float, *, ends_at_origin: bool) -> tuple[float, float] | None:
    """The stretch of the real axis round -1 that needs a panel of its own, if there is one."""
    gaps = np.diff(np.unique([-1.0, *marks]).round(9))
    if reach <= _WIDEST and not any(0 < gap < reach / _CROWDED for gap in gaps):
        return None
    near = [-1.0, *(x for x in marks if abs(x + 1) < max(reach / 4, 1.1)), *([0.0] if ends_at_origin else [])]
    room = 0.35 * np.ptp(near) or 1.0
    return min(near) - room, max(near) + room


def closed_plot(discrete: bool, L: Scalar, delay: float, crossings: list[float]) -> Draw:
    """Where -1 is lost beside the origin or a crossing, a second panel shows its surroundings."""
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
    gap = 0.09 * max(np.ptp(points.real), np.ptp(points.imag))
    span = _detail(marks, reach, ends_at_origin=stops[-1].value == 0)
    near = [x for x in marks if span and span[0] < x < span[1]]
    last = approximate(stops[-1].value).real if discrete and stops[-1].value is not None else None

    def draw(axes: Any) -> None:
        axes.figure.set_figheight(2.6 if span else 3.2)
        axes.set_position((0.12, 0.16, 0.42, 0.8) if span else (0.14, 0.13, 0.72, 0.84))
        _panel(axes, pieces, marks, reach * 1.01)
        height, side = max(points.imag.max() + gap, 3 * gap), gap * (2.6 if span else 1.8)
        left = side * (1.5 if stops[0].order == 2 else 1)  # room for the label of the start
        axes.set(xlim=(points.real.min() - left, points.real.max() + side), ylim=(-height, height))
        axes.set_ylabel(label("imaginary"))
        for axis in (axes.xaxis, axes.yaxis) if has_arcs else ():
            low, high = axis.get_view_interval()
            axis.set_ticks([x for x in (-unit, 0, unit) if low <= x <= high])
        _name_points(axes, [x for x in marks if x not in near], with_minus_one=not span)
        _name_ends(axes, pieces, stops)
        if span:
            detail, half = axes.figure.add_axes((0.63, 0.16, 0.36, 0.76)), (span[1] - span[0]) / 2
            _panel(detail, pieces, near, half, middle=span[0] + half)
            detail.set(xlim=span, ylim=(-half, half))
            detail.set_title(label("detail"), size=8, pad=3)
            _name_points(detail, near, with_minus_one=True)
        if last is not None:
            note(
                detail if span and span[0] < last < span[1] else axes,
                r"$\omega = \pi$",
                complex(last),
                "k",
                up=-1,
            )

    return draw
