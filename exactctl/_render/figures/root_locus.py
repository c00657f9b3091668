"""A root locus, with what its rules have found."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..._algebra.functions import approximate
from ..._algebra.poly import Poly
from ..._algebra.scalar import Scalar
from . import FIRST, SECOND, SHADE, Draw, label
from .plane import roots_of

Numbers = tuple[Scalar, ...]
_HEIGHT = 0.92  # of the view, as a share of its width
_FINE = 150  # a branch takes about so many steps across the view
_MOST_GAINS = 2500
_FAR = 12  # a crossing further out, in sizes of the rest, would shrink that to a dot
_HEADROOM = 1.8
_GREEN = "#2e7d32"


def plan(
    discrete: bool,
    N: Scalar,
    D: Scalar,
    centroid: Scalar | None,
    asymptotes: Numbers,
    breakaway: Numbers,
    crossings: Numbers,
    gains: Numbers,
    point: Scalar | None,
) -> Draw | None:
    name = "z" if discrete else "s"
    if (N.symbols | D.symbols) - {name} or (point and point.symbols):
        return None
    above, below = (_floats(Poly.of(p, name).coefficients[::-1]).real for p in (N, D))
    poles, zeros = roots_of(D, name), roots_of(N, name)
    centre, meetings = _floats(() if centroid is None else (centroid,)), _floats(breakaway)
    tested = _floats(() if point is None else (point,))
    edge = np.exp(1j * _floats(crossings)) if discrete else 1j * _floats(crossings)
    core = np.array([*poles, *zeros, *meetings, *tested, *([1, -1, 1j] if discrete else [0])], complex)
    further = [z for z in (*edge, *centre) if abs(z) <= _FAR * abs(core).max()]
    if len(asymptotes) > 1:  # room for the branches to turn from the highest pole or zero towards them
        further.append(core.real.mean() + 1j * _HEADROOM * core.imag.max())
    middle, width = _view(np.array([*core, *further]))
    special = [-np.polyval(below, z).real / np.polyval(above, z).real for z in meetings]
    branches = _branches(above, below, [*special, *_floats(gains).real], middle, width)

    def draw(axes: Any) -> None:
        _plane(axes, discrete, middle, width)
        for i, angle in enumerate(np.radians(_floats(asymptotes).real)):
            ray = centre[0] + np.array([0, 2 * width + abs(centre[0] - middle)]) * np.exp(1j * angle)
            text = None if i else label("asymptotes")
            axes.plot(ray.real, ray.imag, "--", color="0.35", linewidth=0.7, label=text)
        for i, branch in enumerate(branches):
            axes.plot(
                branch.real, branch.imag, color=SECOND, linewidth=1.4, label=None if i else label("locus")
            )
            _arrows(axes, branch, middle, width, meetings)
        _mark(axes, list(poles), "poles", "x", "k", 7)
        _mark(axes, list(zeros), "zeros", "o", "k", 6, "w")
        _mark(axes, centre, "centroid", "+", "0.2", 8)
        _mark(axes, meetings, "breakaway", "s", FIRST, 4)
        _mark(axes, [*edge, *edge.conj()], "crossings", "D", _GREEN, 3.5)
        _mark(axes, tested, "tested-point", "*", FIRST, 8)
        for z, count in (poles | zeros).items():
            if count > 1:
                _note(axes, z, f"({count})", "k", (1, 1))
        for z, gain in zip(edge, _floats(gains).real):
            digits = np.format_float_positional(gain, 4, fractional=False, trim="-")
            _note(axes, z, f"$K = {digits}$", _GREEN, _clear_corner(z, branches, middle, width))
        axes.legend(loc="center left", bbox_to_anchor=(1.01, 0.5), handlelength=1.4, handletextpad=0.4)

    return draw


def _floats(numbers: Numbers) -> Any:
    return np.array([approximate(x) for x in numbers], complex)


def _view(points: Any) -> tuple[float, float]:
    """The middle and the width of a view that holds these points and their conjugates."""
    width = 1.4 * max(np.ptp(points.real), 2 * abs(points.imag).max() / _HEIGHT)
    return (points.real.min() + points.real.max()) / 2, width or 4.0


def _branches(above: Any, below: Any, special: list[float], middle: float, width: float) -> Any:
    """A row of points for each, by rising gain. Steps in the gain are halved until no root jumps."""
    far = middle + 0.5j * width
    usual = abs(np.polyval(below, far) / np.polyval(above, far))
    ahead = sorted({*(usual * np.geomspace(1.3e-18, 1.3e9, 55)), *special}, reverse=True)

    def at(gain: float) -> Any:
        roots = np.roots(np.polyadd(below, gain * above)).astype(complex)
        return np.pad(roots, (0, max(len(above), len(below)) - 1 - len(roots)), constant_values=1e9 * width)

    gain = ahead.pop()
    rows = [at(gain)]
    for _ in range(_MOST_GAINS):
        if not ahead:
            break
        roots = _matched(rows[-1], at(ahead[-1]))
        is_seen = np.minimum(abs(roots - middle), abs(rows[-1] - middle)) < width
        if np.any(is_seen & (abs(roots - rows[-1]) > width / _FINE)) and ahead[-1] > gain * (1 + 1e-7):
            ahead.append(np.sqrt(gain * ahead[-1]))
        else:
            gain = ahead.pop()
            rows.append(roots)
    found = np.array(rows).T
    return np.where(abs(found - middle) < width, found, np.nan)


def _matched(earlier: Any, roots: Any) -> Any:
    """The roots in the order of the earlier ones, the nearest pairs first."""
    gaps, found = abs(earlier[:, None] - roots), np.empty_like(roots)
    for _ in roots:
        i, j = np.unravel_index(gaps.argmin(), gaps.shape)
        found[i], gaps[i], gaps[:, j] = roots[j], np.inf, np.inf
    return found


def _plane(axes: Any, discrete: bool, middle: float, width: float) -> None:
    axes.figure.set_figheight(3.4)
    axes.set_position((0.12, 0.13, 0.6, 0.84))
    left, top = middle - width / 2, _HEIGHT * width / 2
    axes.set(xlim=(left, left + width), ylim=(-top, top), aspect="equal")
    axes.set(xlabel=label("real"), ylabel=label("imaginary"))
    turn = np.exp(2j * np.pi * np.linspace(0, 1, 160))
    region = (turn.real, turn.imag) if discrete else ([left, 0, 0, left], [-top, -top, top, top])
    axes.fill(*region, color=SHADE, label=label("stable-region"), zorder=0)
    if discrete:
        axes.plot(*region, color="0.4", linewidth=0.6)
    axes.axhline(0, color="0.5", linewidth=0.5)
    axes.axvline(0, color="0.5", linewidth=0.5)


def _arrows(axes: Any, branch: Any, middle: float, width: float, meetings: Any) -> None:
    """Spread along each stretch in view, between the points where branches meet."""
    is_seen = (abs(branch.real - middle) < width / 2) & (abs(branch.imag) < _HEIGHT * width / 2)
    for z in meetings:
        is_seen &= abs(branch - z) > width / _FINE
    seen = np.flatnonzero(is_seen)
    for stretch in np.split(branch[seen], np.flatnonzero(np.diff(seen) > 1) + 1):
        along = np.cumsum(abs(np.diff(stretch)))
        if len(along) < 2 or along[-1] < width / 22:
            continue
        count = 1 + int(along[-1] / (0.45 * width))
        for place in along[-1] * (np.arange(count) + 0.5) / count:
            first, last = np.searchsorted(along, [place, place + width / 60])
            tail, tip = stretch[first], stretch[last + 1]
            style = {"arrowstyle": "-|>", "color": SECOND, "shrinkA": 0, "shrinkB": 0, "linewidth": 0.5}
            axes.annotate("", (tip.real, tip.imag), (tail.real, tail.imag), arrowprops=style, size=11)


def _clear_corner(z: complex, branches: Any, middle: float, width: float) -> tuple[int, int]:
    """The side and the height at which a label beside z stays in the frame and covers least of the locus."""

    def covered(corner: tuple[int, int]) -> tuple[bool, int]:
        centre = z + width * complex(0.11 * corner[0], 0.04 * corner[1])
        is_outside = (
            abs(centre.real - middle) > 0.4 * width or abs(centre.imag) > (_HEIGHT / 2 - 0.03) * width
        )
        gap = (branches - centre) / width
        return is_outside, int(np.sum((abs(gap.real) < 0.095) & (abs(gap.imag) < 0.03)))

    return min([(1, -1), (1, 1), (-1, 1), (-1, -1)], key=covered)


def _note(axes: Any, z: complex, text: str, colour: str, corner: tuple[int, int]) -> None:
    backing = {"facecolor": "w", "alpha": 0.75, "linewidth": 0, "pad": 0.5}
    style = {"textcoords": "offset points", "color": colour, "size": 8, "bbox": backing}
    side, lift = corner
    style |= {"ha": "left" if side > 0 else "right", "va": "bottom" if lift > 0 else "top"}
    axes.annotate(text, (z.real, z.imag), (6 * side, 4 * lift), **style)


def _mark(axes: Any, points: Any, key: str, marker: str, colour: str, size: float, fill: str = "") -> None:
    if (where := np.array(points, complex)).size:
        style = {"color": colour, "markersize": size, "markerfacecolor": fill or colour, "zorder": 4}
        axes.plot(where.real, where.imag, marker, label=label(key), **style)
