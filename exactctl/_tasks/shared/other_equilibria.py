"""The equilibria that given values leave open, or nearly meet, and the choice among them."""

from __future__ import annotations

import math
from contextlib import suppress

from ..._algebra.angles import is_angle
from ..._algebra.atoms import RADICAL, SYMBOL
from ..._algebra.functions import approximate
from ..._algebra.scalar import PI_VALUE, Scalar
from ..._base.errors import MathError
from ..._kernel.goals.models import F, Motion
from ..._search.solutions import NotIsolated, Solution, real_solutions
from ..derivation import Derivation, Unanswerable

_MOST_ROOTS = 18  # by Bézout's bound, of equations that are solved only for a remark
_MOST_UNKNOWNS = 4
_CLOSE = 0.01  # the relative error of a value that looks rounded


def _is_quick(conditions: list[Scalar], unknowns: list[str]) -> bool:
    if len(unknowns) == 1:
        return True
    if len(unknowns) > _MOST_UNKNOWNS or any(x.symbols - set(unknowns) for x in conditions):
        return False
    atoms = {atom for x in conditions for atom in x.atoms if atom.symbols}
    if any(atom.kind not in (SYMBOL, RADICAL) for atom in atoms):
        return False
    degrees = (
        max(sum(e for atom, e in m.items() if atom.symbols) for _, m in x.numerator.terms())
        for x in conditions
        if x.symbols
    )
    return bool(math.prod(degrees) <= _MOST_ROOTS)


def all_solutions(conditions: list[Scalar], unknowns: list[str]) -> list[Solution] | None:
    """None if they are not isolated. There are none where finding them all would take long."""
    try:
        return real_solutions(conditions, unknowns) if unknowns and _is_quick(conditions, unknowns) else []
    except NotIsolated:
        return None
    except MathError:
        return []


def nearest_to(guess: dict[str, Scalar], conditions: list[Scalar], unknowns: list[str]) -> list[Solution]:
    """All solutions, by their distance from the values under `near`."""
    if name := next((x for x in guess if x not in unknowns), None):
        raise Unanswerable("near", f"{name} is not solved for: it is fixed or left free; give it under 'at'")
    if any(x.symbols for x in guess.values()) or any(x.symbols - set(unknowns) for x in conditions):
        raise Unanswerable("near", "the nearest equilibrium can be told only without parameters; use 'at'")
    try:
        found = real_solutions(conditions, unknowns)
    except NotIsolated as error:
        raise Unanswerable("near", f"the equilibria are not isolated: {error}; fix it under 'at'") from None
    for name in (x for x in guess if is_angle(x, conditions)):
        for point in found:
            point[name] += PI_VALUE * 2 * round(approximate(guess[name] - point[name]).real / math.tau)
    return sorted(found, key=lambda x: sum(abs(approximate(x[k] - y)) ** 2 for k, y in guess.items()))


def nearly_met(d: Derivation, motion: Motion) -> Solution:
    """The exact values of an equilibrium, for those under `at` that look like their rounded decimals."""
    fixed = motion.fixed
    if not d.question.decimal or any(x.symbols for x in fixed.values()):
        return {}
    rough = [name for name, x in fixed.items() if x.q is not None and x.integer is None]
    for loose in ([x for x in group if x in rough] for group in (motion.positions, motion.inputs)):
        with suppress(MathError):
            kept = {name: x for name, x in fixed.items() if name not in loose}
            conditions = d[motion.at_rest(F, kept)]
            unknowns = [x for x in (*motion.inputs, *motion.positions) if x in conditions.symbols]
            if not loose or conditions.symbols - set(unknowns):
                continue
            for point in all_solutions(list(conditions), unknowns) or ():
                gaps = {x: approximate((point.get(x, fixed[x]) - fixed[x]) / fixed[x]) for x in loose}
                if 0 < max(map(abs, gaps.values())) < _CLOSE:
                    return {x: point[x] for x in loose if x in point}
    return {}
