"""The rank test of controllability."""

from __future__ import annotations

from ..._kernel.posed import varying
from ..derivation import Answers, Derivation, Unanswerable
from ..shared.duality import INPUT
from ..shared.hidden_modes import kalman_test
from ..shared.varying_steering import varying_controllability


def solve(d: Derivation) -> Answers:
    if varying(d.question):
        return varying_controllability(d)
    if d.has("horizon"):
        raise Unanswerable(
            "horizon", "a horizon goes with a B that depends on time; for a constant one use gramian"
        )
    return kalman_test(d, INPUT)
