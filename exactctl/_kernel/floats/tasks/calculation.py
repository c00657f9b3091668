"""An author's own lines: NumPy confirms an answer by repeating every operation that leads to it."""

from __future__ import annotations

import operator

import numpy as np

from ...._algebra.scalar import Scalar
from ...._base.terms import const
from ...evaluate import Application, Evaluator
from ...lines import Equations, Instruction, column, exactly
from ...notation import both, same
from ...values import Value, matrix
from ..operations import all_confirmed
from ..sample import Check, Comparisons, Sample

_RELATIONS = {name: getattr(operator, name) for name in ("eq", "ne", "lt", "le", "gt", "ge")}


def _lines(x: Sample) -> Comparisons:
    values, doubtful = dict(x.question.givens), set[str]()
    for line in (line for line in x.question.lines if line.names):
        applied: list[Application] = []
        found = _values(x, line, Evaluator(values, observer=applied.append))
        if line.kind == "decide":
            yield from _by_sides(x, line, Evaluator(values))
        values |= found
        rests_on_doubt = any(doubtful & term.names("ref") for term in line.terms)
        if rests_on_doubt or not all_confirmed(applied, x.floats):
            doubtful |= found.keys()
            continue
        for name, value in found.items():
            yield name, x.answer(name), x.numbers(value)


def _by_sides(x: Sample, line: Instruction, evaluate: Evaluator) -> Comparisons:
    """Relations between plain real numbers that clearly differ are decided by comparing them in floats."""
    outcomes = []
    for link in line.terms:
        sides = [evaluate(side) for side in link.args] if link.op in _RELATIONS else [None]
        if not all(isinstance(side, Scalar) and not side.symbols for side in sides):
            return
        left, right = map(x.numbers, sides)
        if np.iscomplexobj([left, right]) or np.isclose(left, right):
            return
        outcomes.append(_RELATIONS[link.op](left, right))
    yield "truth", x.answer("truth"), all(outcomes)


def _values(x: Sample, line: Instruction, evaluate: Evaluator) -> dict[str, Value]:
    if line.kind == "define":
        return {line.names[0]: evaluate(line.terms[0])}
    if line.kind == "decide":
        return {"truth": evaluate(same(both(*map(exactly, line.terms)), const("true")))}
    system = Equations.of(line.names, line.terms, evaluate)
    kept = system.allowed(matrix(evaluate(system.solutions)), x.question.assume)
    return {name: evaluate(column(system.solutions, kept, j)) for j, name in enumerate(line.names)}


CHECKS: dict[tuple[str, str], Check] = {("calculate", "solved"): _lines, ("true-false", "solved"): _lines}
