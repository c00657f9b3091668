"""NumPy on the Nyquist plot of a loop with one channel, and on the margins that are read off it."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from . import methods
from .judging import CannotTell
from .values import Array

_CLEAR = 1e-4  # the relative distance from the boundary at which a root's side is beyond doubt
_MOST_POINTS = 200_000


@dataclass(frozen=True)
class Loop:
    """above/below times e^(-Ts), with nothing cancelled."""

    above: Array
    below: Array
    T: float
    discrete: bool

    def at(self, w: Array) -> Array:
        point = np.exp(1j * w) if self.discrete else 1j * w
        return np.polyval(self.above, point) / np.polyval(self.below, point) * np.exp(-1j * w * self.T)

    @property
    def far(self) -> float:
        """The rational part at infinity."""
        if len(self.above) != len(self.below):
            return np.inf if len(self.above) > len(self.below) else 0.0
        return float(self.above[0] / self.below[0])

    def unstable(self, p: Array) -> tuple[int, bool]:
        """How many roots lie beyond the boundary, and whether all are clear of it."""
        roots = np.roots(p)
        off = methods.growth(roots, self.discrete) / (1 if self.discrete else np.abs(roots) + 1e-9)
        return int(np.sum(off > _CLEAR)), bool(np.all(np.abs(off) > _CLEAR))

    def _grid(self, gain: float = 1.0) -> Array:
        """From near zero until past every corner, and with dead time until the gain stays below 1."""
        roots = np.concatenate([np.roots(self.above), np.roots(self.below)]) + 0j
        corners = np.abs(np.log(roots[roots != 0]) if self.discrete else roots)
        corners = np.concatenate([corners[corners > 1e-9], [1 / self.T if self.T else 1.0]])
        top = np.pi if self.discrete else corners.max() * (12 if self.T else 1e4)
        while self.T and abs(gain * self.far) < 1 < abs(gain * self.at(np.array([top]))[0]) * 1.000001:
            top *= 2
        if (count := int(top * self.T * 10)) > _MOST_POINTS:
            raise CannotTell
        near = np.outer(corners, 1 + np.outer([-1, 1], np.geomspace(1e-6, 0.3, 60)).ravel()).ravel()
        w = np.concatenate([np.geomspace(corners.min() / 1e4, top, 1500), np.linspace(0, top, count), near])
        return np.unique(w[(w > 0) & (w < top)])

    def closed_poles(self, gain: float = 1.0) -> tuple[Any, bool]:
        """The unstable ones, and whether that is clear. With dead time, by the argument principle."""
        if not self.T:
            closed = np.polyadd(self.below, gain * self.above)
            count, is_clear = self.unstable(closed)
            return count, is_clear and abs(1 + gain * self.far) > _CLEAR
        if abs(gain * self.far) > 1 - _CLEAR:
            return np.inf, abs(gain * self.far) > 1 + _CLEAR
        w = self._grid(gain)
        path = np.concatenate([[0], 1j * w, w[-1] * np.exp(1j * np.linspace(np.pi / 2, 0, 400))])
        first, second = (
            np.polyval(self.below, path),
            gain * np.polyval(self.above, path) * np.exp(-path * self.T),
        )
        steps = np.angle((first + second)[1:] / (first + second)[:-1])
        is_apart = np.all(np.abs(first + second) > _CLEAR * np.abs(first))
        return round(-steps.sum() / np.pi), bool(is_apart and np.abs(steps).max() < 1)

    def real_frequencies(self) -> Array:
        """Where the imaginary part changes sign above frequency zero, and L is finite."""
        w = self._grid()
        values = self.at(w)
        keeps_sign = np.abs(values.imag) > 1e-13 * np.abs(values)
        w, sides = w[keeps_sign], values.imag[keeps_sign] > 0
        changes = np.flatnonzero(sides[1:] != sides[:-1])
        low, high = w[changes], w[changes + 1]
        for _ in range(40):
            middle = (low + high) / 2
            is_before = (self.at(middle).imag > 0) == sides[changes]
            low, high = np.where(is_before, middle, low), np.where(is_before, high, middle)
        found = np.concatenate([low, [np.pi] if self.discrete else []])
        return found[~self._is_pole(found)]

    def _is_pole(self, w: Array) -> Array:
        point = np.exp(1j * w) if self.discrete else 1j * w
        return np.abs(np.polyval(self.below, point)) <= 1e-9 * np.polyval(np.abs(self.below), np.abs(point))

    def critical_gains(self) -> tuple[Array, Array]:
        """Each factor that takes L to -1, and its frequency."""
        if self.T and np.isinf(self.far):
            return np.zeros(0), np.zeros(0)
        w = self.real_frequencies()
        w = w if self._is_pole(np.zeros(1))[0] else np.concatenate([[0.0], w])
        values = self.at(w).real
        if not self.discrete and np.isfinite(self.far):
            w, values = np.append(w, np.inf), np.append(values, -abs(self.far) if self.T else self.far)
        return -1 / values[values < -1e-12], w[values < -1e-12]
