"""Each answer beside what NumPy makes of the givens, by other methods than the exact ones."""

from __future__ import annotations

import importlib
from collections.abc import Set

from ..._algebra.truth import Cases, Truth
from ..._base.errors import Rejected
from ..._catalog import TASKS
from ..record import CONCLUSION, Question
from ..samples import Samples, anywhere
from ..values import Value
from .judging import verdicts
from .sample import Check, Sample
from .values import Floats

_WITNESSES = ("ray", "Z")  # answers that show a request to be impossible only under its conditions


def check_of(task: str, status: str) -> Check | None:
    """Each topic has a module in `tasks`."""
    checks: dict[tuple[str, str], Check]
    checks = importlib.import_module(f"{__package__}.tasks.{TASKS[task].topic}").CHECKS
    return checks.get((task, status))


def confirmed(
    question: Question,
    status: str,
    answers: dict[str, Value],
    samples: Samples,
    uncertified: Set[str] = frozenset(),
) -> set[str]:
    """The answers that pass all their comparisons at one point or more. Raises Rejected if one is refuted.

    That a request is impossible counts as one more answer, the CONCLUSION. Only it, conditions and cases are
    meant to hold at special values; the rest are those of the general case.
    """
    check = check_of(question.task, status)
    if not check or not (answers or status == "impossible"):
        return set()
    varying = {name for name, value in answers.items() if isinstance(value, Truth | Cases)}
    if status == "impossible":
        varying.add(CONCLUSION)
        if answers.keys().isdisjoint(_WITNESSES):
            _never_possible(check, question, answers)
    rounds = [(point, {*answers, CONCLUSION}) for point in samples.ordinary]
    rounds += [(point, varying) for point in samples.special if varying]
    found = set()
    for point, meant in rounds:
        judged = verdicts(lambda floats: check(Sample(question, answers, floats, uncertified)), Floats(point))
        for name, verdict in judged:
            if verdict is False and name in meant:
                raise Rejected(f"NumPy does not agree with the answer '{name}'")
        found |= {name for name, _ in judged} - {name for name, verdict in judged if not verdict}
    return found


def _never_possible(check: Check, question: Question, answers: dict[str, Value]) -> None:
    """The conditions of an impossible request may leave out special values, but not a whole range."""
    for point in anywhere(question):
        judged = verdicts(lambda floats: check(Sample(question, answers, floats)), Floats(point))
        if (CONCLUSION, False) in judged:
            raise Rejected("NumPy finds values of the parameters at which this is not impossible")
