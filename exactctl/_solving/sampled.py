"""Whether the parts that follow a `discretize` need its matrices, or can go on from its transfer function."""

from __future__ import annotations

import re

from .._algebra.transforms import ratio
from .._catalog import TASKS
from .._kernel.record import Part, Question
from .._kernel.values import scalars_in
from .._syntax.problems import PartSpec, ProblemSpec

_OF_THE_STATE = {"K", "loop", "x0", "method"}


def goes_on_from_G(spec: PartSpec, problem: ProblemSpec) -> bool:
    """Whether no answer that a part asks for depends on the coordinates of its system."""
    if not spec.task or spec.rubric or _OF_THE_STATE & {*spec.inputs, *problem.given} - {"method"}:
        return False
    if spec.task == "response":
        return bool(spec.ask) and all(node.text != "x" for node in spec.ask)
    return "G" in TASKS[spec.task].all_inputs


def are_matrices_needed(label: str, problem: ProblemSpec) -> bool:
    named = re.compile(rf"\b{re.escape(label)}\.[ABCD]\b")
    for spec in problem.parts:
        if (
            spec.system
            and (spec.system.text or "").strip("()") == label
            and not goes_on_from_G(spec, problem)
        ):
            return True
        if any(named.search(x.text or "") for node in spec.inputs.values() for x in node.items or [node]):
            return True
    return False


def hands_on_G(part: Part) -> bool:
    """Whether its page has a transfer function and no state, and that function has lost no mode."""
    answers = part.answer_values()
    if (
        not part.question
        or part.question.task != "discretize"
        or not part.question.origin
        or part.shows_origin
    ):
        return False
    return "A" in answers and ratio(answers["G"], "z")[1].degree == answers["A"].rows


def is_sampled_in_numbers(question: Question) -> bool:
    """Whether a discrete plant holds exponentials, and no parameter."""
    entries = [x for name in "GAB" for x in scalars_in(question.givens.get(name))]
    is_numeric = all(x.symbols <= {"z"} for x in entries)
    return question.discrete and is_numeric and any(x.frame.exponential for x in entries)
