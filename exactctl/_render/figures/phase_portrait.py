"""The motions of a system with two states, round its equilibria."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import Any

import numpy as np

from ..._algebra.atoms import EXP
from ..._algebra.balls import Point
from ..._algebra.functions import approximate
from ..._algebra.matrix import Matrix
from ..._algebra.scalar import PI_VALUE, Scalar
from ..._kernel.floats.values import Floats
from ..._kernel.values import names
from . import FIRST, SECOND, Draw, label

_GREEK = "alpha beta gamma delta epsilon zeta eta theta lambda mu nu xi rho sigma tau phi psi omega".split()
_GRID = 60
_MARKERS = {"node": "o", "focus": "D", "saddle": "X", "centre": "s", "degenerate": "^"}
Field = Callable[[Any], Any]


def plan(
    discrete: bool,
    f: Matrix,
    states: tuple[Scalar, ...],
    points: Matrix,
    kinds: tuple[str, ...],
    verdicts: tuple[str, ...],
) -> Draw | None:
    letters = names(states)
    if f.symbols - set(letters) or points.symbols or not points.rows:
        return None

    def field(x: Any) -> Any:
        with np.errstate(all="ignore"):
            found = Floats(Point()).on_grid(f, dict(zip(letters, x)))[:, :, 0].T
        return np.where(np.abs(found.imag) <= 1e-9 * (1 + np.abs(found)), found.real, np.nan)

    rests = np.array([approximate(x).real for x in points]).reshape(-1, 2)
    for axis, name in enumerate(letters):  # an angle of pi is also one of -pi
        if any(atom.kind == EXP and name in atom.symbols for x in f for atom in x.atoms):
            twins = [i for i, x in enumerate(points.entries) if x[axis] == PI_VALUE]
            rests = np.vstack([rests, rests[twins] - 2 * np.pi * np.eye(2)[axis]])
            kinds, verdicts = ((*words, *(words[i] for i in twins)) for words in (kinds, verdicts))
    low, high = _window(rests, field, discrete)
    saddles = [x for x, kind in zip(rests, kinds) if kind == "saddle" and not discrete]
    separatrices = _separatrices(field, saddles, low, high) if saddles else []

    def draw(axes: Any) -> None:
        axes.figure.set_figheight(3.2)
        axes.set_position((0.12, 0.14, 0.58, 0.83))
        (_orbits if discrete else _streams)(axes, field, low, high)
        for i, path in enumerate(separatrices):
            axes.plot(*path, color="0.15", linewidth=0.9, label=None if i else label("separatrix"))
        for kind, verdict in dict.fromkeys(zip(kinds, verdicts)):
            where = rests[[pair == (kind, verdict) for pair in zip(kinds, verdicts)]]
            name = label(f"{verdict}-{kind}" if kind in ("node", "focus") else kind)
            face = FIRST if verdict == "stable" else "white"
            axes.plot(*where.T, _MARKERS[kind], color=FIRST, markerfacecolor=face, label=name, zorder=5)
        axes.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]))
        axes.set(xlabel=_axis_name(letters[0], discrete), ylabel=_axis_name(letters[1], discrete))
        axes.legend(loc="center left", bbox_to_anchor=(1.0, 0.5), handlelength=1.2)

    return draw


def _axis_name(state: str, discrete: bool) -> str:
    found = re.fullmatch(r"([A-Za-z]+?)(dot)?_?([0-9]*|(?<=_)[A-Za-z0-9]+)", state)
    if not found:
        return state
    letters, dot, script = found.groups()
    name = f"\\{letters}" if letters in _GREEK else letters
    if dot and not discrete:
        name = f"\\dot{{{name}}}"
    return "$" + name + (f"_{{{script}}}" if script else "") + ("(k + 1)$" if dot and discrete else "$")


def _window(rests: Any, field: Field, discrete: bool) -> tuple[Any, Any]:
    """Round all the equilibria. Where they lie on one line, the speeds give the scale across it."""
    middle, half = (rests.max(axis=0) + rests.min(axis=0)) / 2, 0.85 * np.ptp(rests, axis=0)
    wide = int(np.argmax(half))
    half[wide] = half[wide] or max(3.0, np.abs(middle).max() / 2)
    if half[1 - wide] < 1e-9 * half[wide]:
        line = middle[:, None] + np.outer(np.eye(2)[wide], np.linspace(-0.7, 0.7, 15) * half[wide])
        pull = np.nanmean(np.abs(field(line)[1 - wide]))
        half[1 - wide] = 1.8 * np.sqrt(pull * half[wide]) if pull > 0 and not discrete else half[wide]
    return middle - half, middle + half


def _streams(axes: Any, field: Field, low: Any, high: Any) -> None:
    across, up = (np.linspace(a, b, _GRID) for a, b in zip(low, high))
    speeds = field(np.reshape(np.meshgrid(across, up), (2, -1))).reshape(2, _GRID, _GRID)
    axes.streamplot(
        across, up, *np.ma.masked_invalid(speeds), color=SECOND, linewidth=0.5, density=0.9, arrowsize=0.7
    )


def _orbits(axes: Any, field: Field, low: Any, high: Any) -> None:
    """An arrow from each of some states towards the next."""
    starts = np.reshape(np.meshgrid(*(np.linspace(a, b, 17)[1:-1] for a, b in zip(low, high))), (2, -1))
    steps, span = field(starts) - starts, (high - low)[:, None]
    lengths = np.linalg.norm(steps / span, axis=0)
    axes.quiver(
        *starts,
        *(steps / np.maximum(1, lengths / 0.05)),
        color=SECOND,
        angles="xy",
        scale_units="xy",
        scale=1,
        width=0.003,
    )


def _separatrices(field: Field, saddles: list[Any], low: Any, high: Any) -> list[Any]:
    """The motions that leave a saddle, and backwards those that come to it, in steps of equal length."""
    span, starts, senses = (high - low)[:, None], [], []
    for x in saddles:
        nudges = 1e-6 * np.diag(span[:, 0])
        rates, vectors = np.linalg.eig(
            (field(x[:, None] + nudges) - field(x[:, None] - nudges)) / np.diag(nudges)
        )
        for rate, v in zip(rates.real, vectors.real.T):
            nudge = 4e-3 * v / np.linalg.norm(v / span[:, 0])
            starts += [x + nudge, x - nudge]
            senses += [np.sign(rate)] * 2

    def step(x: Any) -> Any:
        speed = field(x) * senses
        return 0.006 * speed / (np.linalg.norm(speed / span, axis=0) + 1e-300)

    path = [np.array(starts).T]
    for _ in range(400):
        path.append(path[-1] + step(path[-1] + step(path[-1]) / 2))
    return list(np.transpose(path, (2, 1, 0)))
