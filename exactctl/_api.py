"""The Python interface."""

from __future__ import annotations

import os
import re
from collections.abc import Mapping
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import Any

import sympy as sp

from ._algebra.truth import Junction
from ._catalog import DETAILS
from ._checking import Settings, Work, check_all, works_in
from ._errors import MathError, Place, bad_input, no_such
from ._forms.present import Presenter
from ._forms.saving import names_for
from ._forms.symbolic import from_python, to_sympy
from ._kernel.check import assumptions
from ._kernel.record import Homework
from ._kernel.values import Value
from ._limits import LINE_SECONDS
from ._marking.findings import Submission
from ._render import documents, feedback
from ._solving.single import solve_one, text_node
from ._syntax.document import Node
from ._syntax.files import plain_text, read_text

_ASSUMPTIONS = {"positive": ">", "negative": "<", "nonnegative": ">=", "nonpositive": "<=", "nonzero": "!="}


class Solution:
    """The checked solution of one task. `exactctl.solve` makes it."""

    def __init__(self, homework: Homework, symbols: Mapping[str, Any]) -> None:
        self._homework, self._symbols = homework, symbols
        (self._part,) = homework.parts()
        self._presenter = Presenter(names_for(homework.problems[0]))

    @property
    def status(self) -> str:
        """ "solved", "impossible" (with a proof) or "failed" (with a `message`, and no answers)."""
        return self._part.status

    @property
    def message(self) -> str:
        """Why it failed; otherwise empty."""
        return self._part.message

    @cached_property
    def answers(self) -> dict[str, Any]:
        """By name: SymPy matrices and expressions, lists of them, and truths as bool or as a condition."""
        return {name: self._converted(value) for name, value in self._part.answer_values().items()}

    @cached_property
    def conditions(self) -> list[Any]:
        """What the answers need of the parameters, beyond what was assumed."""
        found = self._part.conditions
        return [
            self._converted(x)
            for x in (found.parts if isinstance(found, Junction) and found.every else [found])
        ]

    def _converted(self, value: Value) -> Any:
        assert self._part.question
        with assumptions(self._part.question):
            return to_sympy(value, self._presenter, self._symbols)

    def _document(self, name: str, detail: str) -> str:
        if detail not in DETAILS:
            raise bad_input(Place("detail"), no_such("level of detail", str(detail), DETAILS))
        return documents.solution(self._homework, name, detail, bare=True)

    def text(self, detail: str = "full") -> str:
        """The worked solution for a terminal. `detail` is "answers", "brief" or "full"."""
        return self._document("text", detail)

    def markdown(self, detail: str = "full") -> str:
        return self._document("markdown", detail)

    def latex(self, detail: str = "full") -> str:
        """A whole document."""
        return self._document("latex", detail)

    def json(self, detail: str = "full") -> str:
        """The record, which `exactctl verify` checks again."""
        return self._document("json", detail)

    def __str__(self) -> str:
        return self.text()

    def __repr__(self) -> str:
        assert self._part.question
        content = ", ".join(self._part.answers) or self.message
        return f"<Solution of {self._part.question.task}: {self.status}; {content}>"


def solve(task: str, /, **inputs: Any) -> Solution:
    """Solve one task, such as `solve("place", A="[0 1; 0 0]", B=[0, 1], poles=[-1, -2])`.

    Inputs are typed maths, numbers, lists, NumPy arrays or SymPy objects; a float is read as the
    shortest decimal that gives it. `time`, `assume`, `values` and `conventions` are as in a problem
    file. Raises InputError for input that makes no sense.
    """
    symbols: dict[str, Any] = {}
    nodes = {name: _node(name, value, symbols) for name, value in inputs.items() if value is not None}
    assumed = nodes["assume"].as_list() if "assume" in nodes else []
    for name, symbol in symbols.items():
        sign = next((sign for word, sign in _ASSUMPTIONS.items() if getattr(symbol, f"is_{word}")), None)
        assumed += [text_node(f"{name} {sign} 0", name)] if sign else []
    return Solution(solve_one(str(task), nodes | {"assume": Node(Place("assume"), items=assumed)}), symbols)


def _node(name: str, value: Any, symbols: dict[str, Any]) -> Node:
    place = Place(name)
    if isinstance(value, str):
        node = text_node(value, name)
    elif isinstance(value, Mapping):
        keys = [key.name if isinstance(key, sp.Symbol) else str(key) for key in value]
        node = Node(place, pairs={key: _node(name, x, symbols) for key, x in zip(keys, value.values())})
    elif name == "assume" and isinstance(value, list | tuple | sp.And):
        items = value.args if isinstance(value, sp.And) else value
        node = Node(place, items=[x for item in items for x in _node(name, item, symbols).as_list()])
    else:
        try:
            node = Node(place, term=from_python(value, symbols))
        except MathError as error:
            raise bad_input(place, str(error)) from None
        except RecursionError:
            raise bad_input(place, "nested deeper than the limit") from None
    node.key_place = place
    return node


class Report:
    """The verdicts on hand derivations. `exactctl.check` makes it."""

    def __init__(self, submissions: list[Submission]) -> None:
        self._submissions = submissions

    @property
    def passed(self) -> bool:
        """Whether no line is wrong, follows from a slip, or is unchecked."""
        return all(submission.passed for submission in self._submissions)

    @property
    def submissions(self) -> list[dict[str, Any]]:
        """As in the JSON report: `file`, `first_error`, `lines`, and with a problem `parts`."""
        return [feedback.as_data(submission) for submission in self._submissions]

    def text(self) -> str:
        return feedback.report(self._submissions, "text")

    def markdown(self) -> str:
        return feedback.report(self._submissions, "markdown")

    def latex(self) -> str:
        return feedback.report(self._submissions, "latex")

    def json(self) -> str:
        return feedback.report(self._submissions, "json")

    def csv(self) -> str:
        """A row of marks for each submission."""
        return feedback.report(self._submissions, "csv")

    def __str__(self) -> str:
        return self.text()

    def __repr__(self) -> str:
        passed = sum(submission.passed for submission in self._submissions)
        return f"<Report: {passed} of {len(self._submissions)} passed>"


def check(
    *works: str | PathLike[str],
    problem: str | PathLike[str] | None = None,
    hints: bool = False,
    timeout: float = LINE_SECONDS,
) -> Report:
    """Check hand derivations, with marks if there is a `problem` file.

    Each is a path, to a file or for `works` a folder, or else the text itself. `timeout` is in
    seconds for a line.
    """
    if not works or not 0 < timeout < 1e6:
        raise bad_input(Place(), "give at least one derivation, and a positive timeout")
    sheet = _as_path(problem) if problem is not None else None
    found: list[Work] = []
    for number, work in enumerate(works, 1):
        name = "work" if len(works) == 1 else f"work {number}"
        found += works_in([path], sheet) if (path := _as_path(work)) else [Work(name, plain_text(str(work)))]
    text = (
        None
        if problem is None
        else (read_text(sheet), str(sheet))
        if sheet
        else (plain_text(str(problem)), "problem")
    )
    return Report(check_all(found, Settings(text, hints, timeout)))


def _as_path(x: str | PathLike[str]) -> Path | None:
    """One line can only be meant as a path if it exists, or has no relation and no colon before a space."""
    if not isinstance(x, str | PathLike):
        raise bad_input(Place(), f"a path or text is needed, not {type(x).__name__}; give several one by one")
    if isinstance(x, str) and ("\n" in x or not os.path.exists(x)):  # noqa: PTH110 (Path raises on long text)
        return None if not x.strip() or re.search(r"[\n=<>≠≈]|: ", x) else Path(x)
    return Path(x)
