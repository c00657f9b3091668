"""The rank test of observability."""

from __future__ import annotations

from ..derivation import Answers, Derivation
from ..shared.duality import OUTPUT
from ..shared.hidden_modes import kalman_test
from ..shared.present_state import unreconstructible_subspace


def solve(d: Derivation) -> Answers:
    answers = kalman_test(d, OUTPUT)
    if d.question.options.get("subspace") == "unreconstructible":
        answers |= unreconstructible_subspace(d, answers)
    return answers
