"""What e^(At) and A^k have in common, so that one derivation serves both."""

from __future__ import annotations

from typing import NamedTuple

from ..._algebra.scalar import Scalar, symbol
from ..._base.terms import Term, sym
from ..._kernel.notation import I, diff, exp, same, subs
from ..._search.motion import time_function


class Flow(NamedTuple):
    stepped: bool

    @property
    def t(self) -> Term:
        return sym("k" if self.stepped else "t")

    @property
    def time(self) -> Scalar:
        return symbol(self.t.data)

    def of(self, M: Term, time: Term | None = None) -> Term:
        """e^(Mt), or M^k."""
        return M ** (time or self.t) if self.stepped else exp(M * (time or self.t))

    def advanced(self, X: Term) -> Term:
        """The derivative, or the next value."""
        return subs(X, self.t, self.t + 1) if self.stepped else diff(X, self.t)

    def defines(self, X: Term, M: Term) -> list[Term]:
        """The claims that make X the flow of M."""
        return [same(subs(X, self.t, 0), I), same(self.advanced(X), M * X)]

    def wave(self, root: Scalar, order: int) -> Scalar:
        """The function of time that belongs to a root, at that place in its Jordan chain."""
        return time_function(root, order, self.time, self.stepped)

    def key(self, name: str) -> str:
        """The key of a sentence that differs between the two."""
        return f"power-{name}" if self.stepped else name


EXPONENTIAL, POWER = Flow(False), Flow(True)
