"""A Riccati differential equation as scalar equations, with the data in them."""

from __future__ import annotations

from ..._algebra.scalar import Scalar
from ..._base.terms import Term, call, literal, sym
from ..._kernel.goals.riccati import Riccati
from ..._kernel.notation import entry, same
from ..derivation import Derivation, in_unknowns
from .lyapunov_equation import SymmetricUnknown
from .working import is_short

_MOST_STATES = 3


def riccati_by_entries(d: Derivation, equation: Riccati) -> None:
    """One equation for each entry on or above the diagonal."""
    if d.n > _MOST_STATES or not is_short(d, equation.A, equation.B, equation.Q, equation.R):
        return
    unknown = SymmetricUnknown(d, "p", d.n)
    P, names = literal(unknown.matrix), unknown.names
    shown = {name: sym(name if d.n > 1 else "P") for name in names}
    right = equation.residual(P)
    sides: list[Scalar] = unknown.entries(d[right])

    def rate(name: str) -> Term:
        letter, bar, subscript = shown[name].data.partition("_")
        dotted = sym(f"{letter}dot{bar}{subscript}")
        return dotted if equation.dual else -dotted

    own = {name: sym(name) for name in names}
    claims = (same(entry(right, *spot), in_unknowns(x, own)) for spot, x in zip(unknown.spots, sides))
    displayed = [call("eq", rate(name), in_unknowns(x, shown)) for name, x in zip(names, sides)]
    d.aside("riccati-flow-entries", *claims, about={"displayed": displayed, "unknown": P})
