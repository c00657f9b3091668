"""The transition matrix of a time-varying system."""

from __future__ import annotations

from ..._base.terms import ref
from ..._kernel.goals.motion import transition_equation
from ..._kernel.notation import I, same, subs, tau
from ..._kernel.record import Look
from ..derivation import Answers, Derivation
from ..shared.transition_matrix import transition_matrix

A = ref("A")


def solve(d: Derivation) -> Answers:
    Phi = transition_matrix(d, A)
    poles = any(d.t.data in x.denominator.symbols for x in d[A])
    d.claim(
        "transition-check",
        same(subs(Phi, d.t, tau), I),
        transition_equation(Phi, d.discrete),
        about={"poles": poles},
        look=Look.CHECK,
    )
    if d.t.data in d[A].symbols:
        d.share("transition", A)
    return {"Phi": Phi}
