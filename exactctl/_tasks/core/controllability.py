"""The rank test of controllability."""

from __future__ import annotations

from ..derivation import Answers, Derivation
from ..shared.duality import INPUT
from ..shared.hidden_modes import kalman_test
from ..shared.present_state import null_controllable_subspace


def solve(d: Derivation) -> Answers:
    answers = kalman_test(d, INPUT)
    if d.question.options.get("subspace") == "null-controllable":
        answers |= null_controllable_subspace(d, answers)
    return answers
