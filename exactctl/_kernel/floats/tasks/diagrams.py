"""NumPy on the task about a block diagram."""

from __future__ import annotations

import numpy as np

from ...._algebra.functions import substitute
from ...._algebra.scalar import ONE, ZERO
from ...posed import defined
from ..sample import Check, Comparisons, Sample


def _blocks(x: Sample) -> Comparisons:
    """The gains are the right sides with one signal at 1 and the others at 0."""
    givens, signals = x.question.givens, defined(x.question, "signals")
    values = dict(zip(defined(x.question, "blocks"), givens["blocks"].column(1))) if x.has("blocks") else {}
    at_rest = dict.fromkeys((*signals, *x.names("inputs")), ZERO)
    columns = [
        x.numbers(
            tuple(substitute(side, values | at_rest | {name: ONE}) for side in givens["signals"].column(1))
        )
        for name in at_rest
    ]
    gains, n = np.column_stack(columns), len(signals)
    responses = np.linalg.solve(np.eye(n) - gains[:, :n], gains[:, n:])
    G = responses[[signals.index(name) for name in x.names("outputs")]]
    yield "G", np.reshape(x.answer("G"), G.shape), G


CHECKS: dict[tuple[str, str], Check] = {("blocks", "solved"): _blocks}
