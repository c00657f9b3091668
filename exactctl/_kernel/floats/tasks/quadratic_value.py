"""NumPy on a quadratic value function that was found."""

from __future__ import annotations

import numpy as np

from ..riccati import Riccati
from ..sample import Comparisons, Sample
from ..values import Array
from .equations import Motion, value_at

_STEP = 2.0**-7


def _weights(x: Sample, given: str, names: tuple[str, ...]) -> Array:
    """Half the Hessian at the origin, by central differences with two steps of extrapolation."""

    def differences(h: float) -> Array:
        def even(v: Array) -> float:
            sides = (dict(zip(names, sign * h * v)) for sign in (1, -1))
            return float(sum(value_at(x, x.question.givens[given], at)[0] for at in sides))

        unit = np.eye(len(names))
        return np.array([[even(a + b) - even(a - b) for b in unit] for a in unit]) / (8 * h * h)

    return (64 * differences(_STEP / 4) - 20 * differences(_STEP / 2) + differences(_STEP)) / 45


def found_value(x: Sample, motion: Motion) -> Comparisons:
    n, P, state = x.n, x.answer("P"), np.array([x.symbol(name) for name in motion.states])
    A, B = motion.slopes(motion.at_rest(np.zeros(n), np.zeros(len(motion.inputs))))
    W = _weights(x, "cost", (*motion.states, *motion.inputs))
    equation = Riccati(A, B, W[:n, :n], W[n:, n:], W[:n, n:], x.discrete)
    yield "V", x.answer("V"), state @ P @ state
    if x["horizon"] == np.inf:
        yield from equation.solved_by("P", P)
        return
    T = float(x["horizon"])
    final = _weights(x, "terminal", motion.states) if x.has("terminal") else np.zeros((n, n))
    yield "P", x.answer_on("P", "t", np.array([T / 3])), equation.after(2 * T / 3, final)
