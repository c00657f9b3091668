"""One task without a file: its inputs come from flags or from a Python call."""

from __future__ import annotations

from .._base.errors import Faults, Place, bad_input
from .._catalog import CONVENTIONS
from .._syntax.data import assignments
from .._syntax.document import Node
from .._syntax.problems import (
    FileSpec,
    PartSpec,
    ProblemSpec,
    as_map,
    check_syntax,
    read_conventions,
    read_part,
)
from .._syntax.styles import read_notation


def _conventions(inputs: dict[str, Node]) -> Node:
    """Take out `conventions` and those that are given by themselves, and join them."""
    chosen = as_map(inputs.pop("conventions", None), "'conventions'")
    single = {option.name: inputs.pop(option.name) for option in CONVENTIONS if option.name in inputs}
    return Node(Place(), pairs=chosen | single)


def read_task(task: str, inputs: dict[str, Node], faults: Faults) -> FileSpec:
    """The task as a file of one part.

    Besides its own inputs there may be `assume`, `values`, `notation`, `conventions` and each convention.
    """
    inputs = dict(inputs)
    conventions = _conventions(inputs)
    assume = inputs.pop("assume").as_list() if "assume" in inputs else []
    if "task" in inputs:
        raise bad_input(inputs["task"].place, "the task is named by the first argument alone")
    for name in ("values", "notation"):
        if name in inputs and inputs[name].text:
            inputs[name] = Node(inputs[name].place, pairs=assignments(inputs[name]))
    notation = read_notation(as_map(inputs.pop("notation", None), "'notation'"), faults)
    part = PartSpec("a", Place(), broken=True)
    with faults:
        read_part(part, Node(Place(), pairs={"task": Node(Place(), task)} | inputs), faults)
    given = {name: part.inputs.pop(name) for name in (*"ABCDG", "ode") if name in part.inputs}
    problem = ProblemSpec("1", [part], given, assume, conventions=read_conventions(conventions, faults))
    check_syntax(problem, faults)
    return FileSpec([problem], notation=notation)


def settings_of(chosen: dict[str, Node]) -> tuple[dict[str, str], dict[str, str]]:
    """The conventions and the notation. `chosen` may hold `notation`, `conventions` and each convention."""
    faults, chosen = Faults(), dict(chosen)
    notation = read_notation(assignments(chosen.pop("notation", Node(Place(), ""))), faults)
    conventions = read_conventions(_conventions(chosen), faults)
    faults.raise_any()
    return conventions, notation
