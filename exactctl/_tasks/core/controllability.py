"""The rank test of controllability."""

from __future__ import annotations

from ..._kernel.posed import varying
from ..derivation import Answers, Derivation, Unanswerable
from ..shared.duality import INPUT
from ..shared.hidden_modes import kalman_test
from ..shared.present_state import null_controllable_subspace


def solve(d: Derivation) -> Answers:
    wants_null = d.question.options.get("subspace") == "null-controllable"
    if varying(d.question):
        if wants_null:
            raise Unanswerable(
                "subspace", "the null-controllable subspace is found for constant A and B only"
            )
        from ..shared.varying_steering import varying_controllability

        return varying_controllability(d)
    if d.has("horizon"):
        raise Unanswerable(
            "horizon", "a horizon goes with a B that depends on time; for a constant one use gramian"
        )
    answers = kalman_test(d, INPUT)
    return answers | null_controllable_subspace(d, answers) if wants_null else answers
