"""The Riccati equation in floats."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.linalg import inv, solve

from . import methods
from .methods import symmetric
from .sample import Comparisons
from .values import Array


class Riccati(NamedTuple):
    """The equation of the cost x'Qx + 2x'Nu + u'Ru."""

    A: Array
    B: Array
    Q: Array
    R: Array
    N: Array
    discrete: bool

    def pivot(self, P: Array) -> Array:
        return self.R + self.B.T @ P @ self.B if self.discrete else self.R

    def gain(self, P: Array) -> Array:
        return solve(self.pivot(P), (self.B.T @ P @ self.A if self.discrete else self.B.T @ P) + self.N.T)

    def step(self, P: Array) -> Array:
        """In discrete time the next P; in continuous time what is left of the equation."""
        K = self.gain(P)
        drift = self.A.T @ P @ self.A if self.discrete else self.A.T @ P + P @ self.A
        return drift + self.Q - K.T @ self.pivot(P) @ K

    def solved_by(self, name: str, P: Array) -> Comparisons:
        """What is left of the equation is measured by the terms that went into it."""
        K = self.gain(P)
        scale = K.T @ self.pivot(P) @ K + self.Q
        yield name, scale + self.step(P) - (P if self.discrete else 0), scale
        yield name, True, methods.is_stable(self.A - self.B @ K, self.discrete)

    def after(self, time: float, start: Array) -> Array:
        """P, this long before it is `start`."""
        if self.discrete:
            for _ in range(round(time)):
                start = self.step(start)
            return start
        n, shift = len(self.A), solve(self.R, self.N.T)
        A, Q = self.A - self.B @ shift, self.Q - self.N @ shift
        H = np.block([[-A, self.B @ solve(self.R, self.B.T)], [Q, A.T]])
        pieces = int(min(abs(time) * np.linalg.norm(H), 200)) + 1  # short ones keep the quotient accurate
        flow = methods.expm(H * time / pieces)
        for _ in range(pieces):
            Z = flow @ np.vstack([np.eye(n), start])
            start = symmetric(Z[n:] @ inv(Z[:n]))
        return start
