"""A writer's directions may have the other sign, or unit length. Rounded ones cannot meet a goal exactly."""

from __future__ import annotations

from contextlib import suppress

from ..._algebra.functions import approximate
from ..._base.errors import MathError
from ..._base.terms import call, ref
from ..._kernel.evaluate import Evaluator
from ..._kernel.record import Step
from ..._kernel.values import Value, paired, symbols_in
from ..sheet import Sheet


def nearest_choice(sheet: Sheet, step: Step, written: Value) -> dict[str, Value] | None:
    """The steps' values, with the directions behind a step rescaled to bring it nearest to a written value.

    A direction stays as it is once a right line rests on it. The result is a proposal, still to be compared.
    """
    key = sheet.key
    assert key
    behind = {step.name, *key.sources[step.name]}
    directions = [name for name, x in key.steps.items() if name in behind and x.about.get("is_direction")]
    if not directions or symbols_in(written) or symbols_in(step.value) or not paired(step.value, written):
        return None
    stated = [x.step for x in sheet.evidence if x.step in key.steps and x.verdict in ("correct", "rounded")]

    def distance(values: dict[str, Value]) -> float:
        return sum(abs(approximate(a) - approximate(b)) for a, b in paired(values[step.name], written) or ())

    best = dict(sheet.true)
    for name in directions:
        own, unit = ref(name), ref(name) / call("norm", ref(name))
        with suppress(MathError):
            options = [key.replayed(best, name, Evaluator(best)(x)) for x in (-own, unit, -unit)]
            allowed = [values for values in options if all(values[x] == best[x] for x in stated)]
            best = min([best, *allowed], key=distance)
    return best
