"""The signal that an inverse transform gives."""

from __future__ import annotations

from ..._kernel.values import Value, matrix
from . import Draw
from .curves import components, entries, plot, span, tabulated


def plan(discrete: bool, f: Value) -> Draw | None:
    name, M = "k" if discrete else "t", matrix(f)
    if M.symbols - {name} or not any(M):
        return None
    if M.shape != (1, 1):
        return entries(M, name)
    times, values = tabulated(M, name, span(M, name))
    return plot(name, times, components("f", values[:, 0]))
