"""A root locus, with what its rules have found."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..._algebra.functions import approximate
from ..._algebra.poly import Poly
from ..._algebra.scalar import ONE, ZERO, Scalar
from . import FIRST, SECOND, SHADE, Draw, label
from .notes import in_figures, note
from .plane import roots_of

Numbers = tuple[Scalar, ...]
View = tuple[float, float]  # the middle and the width
_HEIGHT = 0.92  # of the view, as a share of its width
_FINE = 150  # a branch takes about so many steps across the view
_MOST_GAINS = 2500
_FAR = 12  # a crossing further out, in sizes of the rest, would shrink that to a dot
_HEADROOM = 1.35
_CROWDED = 30  # marks that lie closer than the view's width over this get a detail of their own
_LEAST_ZOOM = 2.5
_GREEN = "#2e7d32"


@dataclass(frozen=True)
class Locus:
    """In floats."""

    discrete: bool
    above: Any
    below: Any
    poles: dict[complex, int]
    zeros: dict[complex, int]
    centre: Any  # with the `angles` of the asymptotes; both are empty where a single one is the real axis
    angles: Any
    meetings: Any
    crossings: dict[complex, float]  # with their gains
    tested: Any

    def gain(self, z: complex) -> complex:
        return complex(-np.polyval(self.below, z) / np.polyval(self.above, z))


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
    off_axis: Numbers = (),
    chosen: object = None,
) -> Draw | None:
    """Branches also meet at the points `off_axis`. The caption tells the values `chosen` for any letters."""
    name = "z" if discrete else "s"
    if (N.symbols | D.symbols) - {name} or (point and point.symbols):
        return None
    above, below = (_floats(Poly.of(p, name).coefficients[::-1]).real for p in (N, D))
    edge = np.exp(1j * _floats(crossings)) if discrete else 1j * _floats(crossings)
    passed = dict(zip(edge, _floats(gains).real))
    top, bottom = (Poly.of(p, name)(ONE if discrete else ZERO) for p in (N, D))
    if top and approximate(bottom / top).real < 0:
        passed[complex(discrete)] = -approximate(bottom / top).real
    has_rays = centroid is not None and len(asymptotes) > 1
    locus = Locus(
        discrete,
        above,
        below,
        roots_of(D, name),
        roots_of(N, name),
        _floats((centroid,) if centroid is not None and has_rays else ()),
        np.radians(_floats(asymptotes if has_rays else ()).real),
        np.array([*_floats(breakaway), *_floats(off_axis), *_floats(off_axis).conj()], complex),
        passed,
        _floats(() if point is None else (point,)),
    )
    whole = _whole_view(locus)
    branches = {whole: _branches(locus, *whole)}
    needed = 2.2 * np.nanmax(abs(branches[whole].imag)) / _HEIGHT
    if not has_rays and needed > whole[1]:  # off the real axis all is finite, and so is shown whole
        whole = (whole[0], needed)
    detail = _detail_view(locus, whole[1])
    branches |= {view: _branches(locus, *view) for view in (whole, detail) if view and view not in branches}

    def draw(axes: Any) -> None:
        axes.figure.set_figheight(3.4)
        axes.set_position((0.125, 0.13, 0.52, 0.84) if detail else (0.12, 0.13, 0.6, 0.84))
        _panel(axes, locus, branches[whole], *whole)
        axes.set(xlabel=label("real"), ylabel=label("imaginary"))
        place: dict[str, Any] = {"loc": "center left", "bbox_to_anchor": (1.01, 0.5)}
        if detail:
            near = axes.figure.add_axes((0.72, 0.54, 0.27, 0.4))
            _panel(near, locus, branches[detail], *detail)
            near.set_title(label("detail"), size=8, pad=3)
            near.locator_params(nbins=3)
            near.tick_params(labelsize=7, pad=1)
            _notes(near, locus, lambda z: _is_in_view(z, *detail))
            place = {
                "loc": "upper left",
                "bbox_to_anchor": (0.7, 0.47),
                "bbox_transform": axes.figure.transFigure,
            }
        _notes(axes, locus, lambda z: _is_in_view(z, *whole) and not (detail and _is_in_view(z, *detail)))
        axes.legend(handlelength=1.4, handletextpad=0.4, **place)

    return draw


def _whole_view(locus: Locus) -> View:
    marks = np.array([*locus.poles, *locus.zeros, *locus.meetings, *locus.tested], complex)
    core = np.array([*marks, *([1, -1, 1j] if locus.discrete else [0])])
    further = [z for z in (*locus.crossings, *locus.centre) if abs(z) <= _FAR * abs(core).max()]
    if locus.centre.size:  # room to turn from the highest pole or zero towards the asymptotes
        further.append(core.real.mean() + 1j * _HEADROOM * marks.imag.max())
    return _view(np.array([*core, *further]))


def _detail_view(locus: Locus, width: float) -> View | None:
    """Of the largest group of marks by the real axis that would run together in a view of this width."""
    marks = np.array([*locus.poles, *locus.zeros, *locus.meetings], complex)
    marks = np.sort_complex(marks[abs(marks.imag) < width / _CROWDED])
    groups = np.split(marks, np.flatnonzero(np.diff(marks.real) > 2 * width / _CROWDED) + 1)
    crowded = [x for x in groups if len(x) > 2 and abs(np.diff(x)).min() < width / _CROWDED]
    if not crowded:
        return None
    middle, size = _view(max(crowded, key=lambda x: (len(x), x.real.max())))
    return (middle, 1.15 * size) if size * _LEAST_ZOOM < width else None


def _is_in_view(z: Any, middle: float, width: float) -> Any:
    return (abs(z.real - middle) < width / 2) & (abs(z.imag) < _HEIGHT * width / 2)


def _panel(axes: Any, locus: Locus, branches: Any, middle: float, width: float) -> None:
    _plane(axes, locus.discrete, middle, width)
    for i, angle in enumerate(locus.angles):
        ray = locus.centre[0] + np.array([0, 2 * width + abs(locus.centre[0] - middle)]) * np.exp(1j * angle)
        axes.plot(
            ray.real, ray.imag, "--", color="0.35", linewidth=0.7, label=None if i else label("asymptotes")
        )
    edge = np.array([*locus.crossings], complex)
    marks = np.array([*locus.poles, *locus.zeros, *locus.meetings, *edge, *edge.conj(), *locus.tested])
    for i, branch in enumerate(branches):
        axes.plot(branch.real, branch.imag, color=SECOND, linewidth=1.4, label=None if i else label("locus"))
        _arrows(axes, branch, middle, width, locus.meetings, marks)
    _mark(axes, list(locus.poles), "poles", "x", "k", 7)
    _mark(axes, list(locus.zeros), "zeros", "o", "k", 6, "w")
    _mark(axes, locus.centre, "centroid", "+", "0.2", 8)
    _mark(axes, locus.meetings, "breakaway", "s", FIRST, 4)
    _mark(axes, [*edge, *edge.conj()], "crossings", "D", _GREEN, 3.5)
    _mark(axes, locus.tested, "tested-point", "*", FIRST, 8)


def _notes(axes: Any, locus: Locus, belongs: Callable[[complex], bool]) -> None:
    """Multiplicities, the gains at the crossings, and the places of the real breakaway points."""
    notes = [(z, f"({count})", "k") for z, count in (locus.poles | locus.zeros).items() if count > 1]
    notes += [(z, f"$K = {in_figures(gain, 4)}$", _GREEN) for z, gain in locus.crossings.items()]
    notes += [(z, f"${in_figures(z.real, 4)}$", FIRST) for z in locus.meetings if not z.imag]
    for z, text, colour in notes:
        if belongs(z):
            note(axes, text, z, colour, up=1 if colour == "k" else -1)


def _floats(numbers: Numbers) -> Any:
    return np.array([approximate(x) for x in numbers], complex)


def _view(points: Any) -> View:
    """One that holds these points and their conjugates."""
    width = 1.4 * max(np.ptp(points.real), 2 * abs(points.imag).max() / _HEIGHT)
    return (points.real.min() + points.real.max()) / 2, width or 4.0


def _branches(locus: Locus, middle: float, width: float) -> Any:
    """A row of points for each, by rising gain. Steps in the gain are halved until no root jumps."""
    above, below, usual = locus.above, locus.below, abs(locus.gain(middle + 0.5j * width))
    special = [*(locus.gain(z).real for z in locus.meetings), *locus.crossings.values()]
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
    left, top = middle - width / 2, _HEIGHT * width / 2
    axes.set(xlim=(left, left + width), ylim=(-top, top), aspect="equal")
    turn = np.exp(2j * np.pi * np.linspace(0, 1, 160))
    region = (turn.real, turn.imag) if discrete else ([left, 0, 0, left], [-top, -top, top, top])
    axes.fill(*region, color=SHADE, label=label("stable-region"), zorder=0)
    if discrete:
        axes.plot(*region, color="0.4", linewidth=0.6)
    axes.axhline(0, color="0.5", linewidth=0.5)
    axes.axvline(0, color="0.5", linewidth=0.5)


def _arrows(axes: Any, branch: Any, middle: float, width: float, meetings: Any, marks: Any) -> None:
    """Spread along each stretch in view between the points where branches meet, and clear of the marks."""
    is_seen = _is_in_view(branch, middle, width)
    for z in meetings:
        is_seen &= abs(branch - z) > width / _FINE
    seen, inch = np.flatnonzero(is_seen), width / (axes.get_position().width * axes.figure.get_figwidth())
    for stretch in np.split(branch[seen], np.flatnonzero(np.diff(seen) > 1) + 1):
        along = np.cumsum(abs(np.diff(stretch)))
        if len(along) < 2 or along[-1] < inch / 7:
            continue
        count = 1 + int(along[-1] / (1.4 * inch))
        for place in along[-1] * (np.arange(count) + 0.5) / count:
            options = np.searchsorted(along, np.clip(place + inch * np.array([0, 0.15, -0.15]), 0, along[-1]))
            first = max(options, key=lambda i: min(abs(marks - stretch[i]).min(), inch / 7))
            last = min(np.searchsorted(along, along[first] + inch / 20), len(along) - 1)
            tail, tip = stretch[first], stretch[last + 1]
            style = {"arrowstyle": "-|>", "color": SECOND, "shrinkA": 0, "shrinkB": 0, "linewidth": 0.5}
            axes.annotate("", (tip.real, tip.imag), (tail.real, tail.imag), arrowprops=style, size=11)


def _mark(axes: Any, points: Any, key: str, marker: str, colour: str, size: float, fill: str = "") -> None:
    if (where := np.array(points, complex)).size:
        style = {"color": colour, "markersize": size, "markerfacecolor": fill or colour, "zorder": 4}
        axes.plot(where.real, where.imag, marker, label=label(key), **style)
