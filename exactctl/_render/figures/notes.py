"""Short labels beside points, each in the nearest place where it covers nothing."""

from __future__ import annotations

from typing import Any

import numpy as np

_BACKING = {"facecolor": "white", "edgecolor": "none", "alpha": 0.75, "pad": 0.4}
_GAPS = (3, 6, 12, 19, 27, 36, 46)  # in points, between a label and its point
_CORNERS = ((1, 1), (1, -1), (-1, 1), (-1, -1))
_SLANTS = tuple((x * a, y * b) for a, b in ((1, 0.3), (0.3, 1)) for x, y in _CORNERS)
_WAYS = (*_CORNERS, (0, 1), (0, -1), (1, 0), (-1, 0), *_SLANTS)
_STEP = 2  # in points, at which a line is sampled
_MARKER = 3.5 * np.array([0, 1 + 1j, 1 - 1j, -1 + 1j, -1 - 1j])  # the room that one takes, in points


def _path(line: Any) -> Any:
    """As complex numbers, in the page's pixels."""
    across, up = line.get_transform().transform(line.get_xydata()).T
    return across + 1j * up


def _marks(axes: Any) -> Any:
    return np.concatenate([[], *(_path(x) for x in axes.lines if x.get_linestyle() == "None")])


def _ink(axes: Any) -> Any:
    """Points of all lines, markers and arrowheads."""
    point, frame = axes.figure.dpi / 72, axes.get_window_extent()
    spots = [*_marks(axes), *(complex(*axes.transData.transform(text.xy)) for text in axes.texts)]
    found = [np.zeros(0)]
    for path in (_path(x) for x in axes.lines if x.get_linestyle() != "None"):
        is_finite = np.isfinite(path[:-1] + path[1:])
        starts, steps = path[:-1][is_finite], np.diff(path)[is_finite]
        counts = np.minimum(abs(steps) / (_STEP * point), 4 * frame.width).astype(int) + 1
        shares = (np.arange(counts.sum()) - np.repeat(np.cumsum(counts) - counts, counts)) / np.repeat(
            counts, counts
        )
        found.append(np.repeat(starts, counts) + np.repeat(steps, counts) * shares)
    return np.concatenate([*found, np.add.outer(spots, point * _MARKER).ravel()])


def note(
    axes: Any, text: str, at: complex, colour: str, *, up: int = 1, across: int = 1, is_centred: bool = False
) -> None:
    """On the sides `up` and `across`, or centred, if that is free. All else must be drawn already."""
    axes.apply_aspect()
    style: dict[str, Any] = {"textcoords": "offset points", "ha": "center", "va": "center"}
    style |= {"size": 8, "color": colour, "zorder": 5}
    ink, point, frame = _ink(axes), axes.figure.dpi / 72, axes.get_window_extent()
    spots = np.column_stack([ink.real, ink.imag])
    own, marks = complex(*axes.transData.transform((at.real, at.imag))), _marks(axes)
    taken = [x.get_window_extent() for x in axes.texts if x.get_text()]
    trial = axes.annotate(text, (at.real, at.imag), (0, 0), **style)
    room = trial.get_window_extent().padded(0.7 * point)
    trial.remove()

    def offset(gap: int, way: tuple[float, float]) -> tuple[float, float]:
        reach = gap + (0 if all(way) else 2)
        return across * way[0] * (room.width / point / 2 + reach), up * way[1] * (
            room.height / point / 2 + reach
        )

    def needs_line(gap: int, way: tuple[float, float]) -> bool:
        """Whether the label is far from its point, or nearer to another."""
        centre = own + point * complex(*offset(gap, way))
        return gap > _GAPS[1] or bool(np.any(abs(marks - centre) < abs(own - centre) - point))

    def cost(place: tuple[int, tuple[float, float]]) -> tuple[bool, int, int, bool]:
        shift = point * np.array(offset(*place))
        box = room.translated(*shift)
        leader = (room.min + room.max) / 2 + np.outer(np.linspace(0.3, 1, 8), shift)
        clashes = box.count_overlaps(taken) + sum(x.count_contains(leader) > 0 for x in taken)
        is_outside = frame.count_contains(box.corners()) < 4
        return is_outside, clashes, box.count_contains(spots), place[0] <= _GAPS[1] and needs_line(*place)

    ways = ((0, 1), *_WAYS) if is_centred else _WAYS
    places = [(gap, way) for gap in _GAPS for way in ways]
    gap, way = next((x for x in places if not any(cost(x))), None) or min(places, key=cost)
    if needs_line(gap, way):
        style["arrowprops"] = {"arrowstyle": "-", "color": colour, "lw": 0.4, "shrinkA": 0, "shrinkB": 3}
    covers = cost((gap, way))[2] > 0
    axes.annotate(
        text,
        (at.real, at.imag),
        offset(gap, way),
        bbox=_BACKING if covers else {"visible": False, "pad": 0.4},
        **style,
    )


def in_figures(x: float, digits: int) -> str:
    """A number for a formula."""
    if 10**digits <= abs(x) < 1e6:
        return f"{float(f'{x:.{digits}g}'):.0f}"
    figures, _, exponent = f"{x:.{digits}g}".partition("e")
    return rf"{figures} \cdot 10^{{{int(exponent)}}}" if exponent else figures
