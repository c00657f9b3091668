"""The gains K, Ki and L that a part takes over from the parts before it."""

from __future__ import annotations

from collections.abc import Callable, Mapping

from .._catalog import TASKS
from .._kernel.record import Part
from .._kernel.values import Value, same
from .scope import Unavailable

_CONTROLLERS = ("separation", "compensator")
_DESIGNED_FOR = {"K": "AB", "Ki": "ABC", "L": "AC", "controller": "ABCG"}


def source_of(name: str, earlier: Mapping[str, Part | None]) -> str | None:
    """The label of the latest part that found this gain. A Ki belongs to the K that it was found with."""
    ruled_out = None
    for label, part in reversed([*earlier.items()]):
        if part is None or not part.question:
            continue
        finds = TASKS[part.question.task].answers
        if name in part.answers:
            return label
        if name in finds and part.status == "failed":
            raise Unavailable(f"it needs {name} of part ({label}), which has no answer")
        ruled_out = ruled_out or (label if name in finds else None)
    if None in earlier.values():
        raise Unavailable(f"it needs {name} of an earlier part that has no answer")
    if ruled_out and name != "Ki":
        raise Unavailable(f"it needs {name} of part ({ruled_out}), which is impossible")
    return None


def latest_design(earlier: Mapping[str, Part | None]) -> str | None:
    """The label of the latest part that found a state feedback or a compensator, or added an observer."""
    tasks = [(label, part.question.task) for label, part in earlier.items() if part and part.question]
    designs = [label for label, task in tasks if task in _CONTROLLERS or "K" in TASKS[task].answers]
    possible = [label for label in designs if (part := earlier[label]) and part.status != "impossible"]
    return possible[-1] if possible else None


def other_matrix(
    name: str, source: Part, model: Mapping[str, Value], at: Callable[[Value], Value]
) -> str | None:
    """A matrix in which the model differs from the one that the gain was designed for."""
    assert source.question
    designed = source.question.givens
    shared = (x for x in _DESIGNED_FOR[name] if x in designed and x in model)
    return next((x for x in shared if not same(at(designed[x]), model[x])), None)
