"""Solving a task or a problem file, or proving a theorem, and writing the documents of the result.

The functions whose names start with `_` run in a worker.
"""

from __future__ import annotations

import math
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from .._base.clock import OutOfTime, time_limit
from .._base.errors import Faults, MathError, Place, Unfinished, bad_input
from .._render.options import Options
from .requests import FileRequest, TaskRequest, TheoremRequest, nodes_of
from .workers import Packed, pack, run

if TYPE_CHECKING:
    from .._kernel.record import Homework
    from .._kernel.values import Value
    from .._syntax.problems import FileSpec

Request = TaskRequest | FileRequest | TheoremRequest
Spot = tuple[int, int]  # a problem and its part, by position


class Outcome(NamedTuple):
    """What is known of a part without opening the record."""

    spot: Spot
    problem: str
    label: str
    task: str  # empty for a theorem, and for a part of the author's own
    status: str
    message: str
    answers: tuple[str, ...]


class Solved(NamedTuple):
    request: Request
    record: Packed[Homework]
    outcomes: list[Outcome]
    warnings: list[str]
    notation: dict[str, str]  # this and the rest are as the problem file says
    figures: bool | None
    paper: str = ""
    has_pictures: bool = False

    def homework(self, spot: Spot | None = None) -> Homework:
        """The whole record, or one part of it as if that had been asked alone."""
        whole = self.record.open()
        if spot is None:
            return whole
        problem = whole.problems[spot[0]]
        alone = replace(problem, parts=[problem.parts[spot[1]]], title="", text="")
        return replace(whole, problems=[alone], headings={})


class Written(NamedTuple):
    """A document, the files that go beside it, and a line for each part that it shows as failed."""

    content: str | bytes
    files: dict[str, bytes]
    failures: list[str]


def solve(request: Request, seconds: float = math.inf) -> Solved:
    """Raises InputError with all the faults of the input. A part that cannot be solved fails alone."""
    return run(_solve, request, "problems", seconds)


def document(
    solved: Solved, format: str, options: Options, spot: Spot | None = None, seconds: float = math.inf
) -> Written:
    """Of all parts, or of the one at `spot`."""
    return run(partial(_document, format=format, options=options, spot=spot), solved, "problems", seconds)


def model(solved: Solved, spot: Spot) -> dict[str, Value]:
    """The matrices A, B, C and D that a part results in. Raises InputError if it has none."""
    return run(partial(_model, spot=spot), solved)


def _spec(request: TaskRequest | FileRequest, faults: Faults) -> FileSpec:
    from .._solving.single import read_task
    from .._syntax.problems import read_problems

    if isinstance(request, TaskRequest):
        return read_task(request.task, nodes_of(request.inputs), faults)
    return read_problems(request.file.content, request.file.name, faults)


def _homework(request: Request) -> Homework:
    from .._solving.run import solve_file, solve_text

    if isinstance(request, TheoremRequest):
        return _proofs(request)
    if isinstance(request, FileRequest):
        file = request.file
        return _with_choices(solve_text(file.content, file.name, request.seconds, nodes_of(request.style)))
    faults = Faults()
    return solve_file(_spec(request, faults), faults, request.seconds)


def _proofs(request: TheoremRequest) -> Homework:
    from .._solving.proving import prove_own, prove_some
    from .._solving.run import why_stopped

    if not request.file:
        return prove_some(request.theorem, nodes_of(request.inputs))
    try:
        with time_limit(request.seconds):
            return prove_own(request.file.content, request.file.name, nodes_of(request.inputs))
    except (OutOfTime, MemoryError) as error:
        raise Unfinished(f"the proofs were not checked: {why_stopped(error, request.seconds)}") from None


def _with_choices(homework: Homework) -> Homework:
    """Wrong options come from the code of `check`, which a file without them need not load."""
    from .._syntax.choices import TRUE_FALSE

    parts = [part for problem in homework.problems for part in problem.parts]
    if not any(part.choice or (part.question and part.question.task == TRUE_FALSE) for part in parts):
        return homework
    from .._exams.options import offer_choices

    return offer_choices(homework)


def _solve(request: Request) -> Solved:
    from .prose import with_prose

    if isinstance(request, FileRequest):
        homework = with_prose(partial(_homework, request), request.file, request.seconds)
    else:
        homework = _homework(request)
    outcomes = [
        Outcome(
            spot=(i, j),
            problem=problem.id,
            label=part.label,
            task=part.question.task if part.question else "",
            status=part.status,
            message=part.message,
            answers=tuple(part.answers),
        )
        for i, problem in enumerate(homework.problems)
        for j, part in enumerate(problem.parts)
    ]
    return Solved(
        request,
        pack(homework),
        outcomes,
        homework.warnings(),
        homework.notation,
        homework.figures,
        homework.typesetting.paper,
        bool(homework.typesetting.pictures),
    )


def _document(solved: Solved, format: str, options: Options, spot: Spot | None) -> Written:
    from .._render.documents.writing import solution_document
    from .writing import failures_in, write_what_can_be

    found, shown = write_what_can_be(
        solved.homework(spot),
        lambda homework: solution_document(homework, format, options),
        solved.request.seconds,
    )
    return Written(found.content, found.files, failures_in(shown))


def _model(solved: Solved, spot: Spot) -> dict[str, Value]:
    from .._solving.run import given_model, why_stopped
    from .._solving.scope import Unavailable
    from .._values.systems import require_model, resulting_model

    request, (i, j) = solved.request, spot
    parts = solved.homework().problems[i].parts

    def given() -> dict[str, Value]:
        assert not isinstance(request, TheoremRequest)
        problem = _spec(request, Faults()).problems[i]
        return given_model(problem, problem.parts[j], {part.label: part for part in parts[:j]})

    try:
        with time_limit(request.seconds):
            require_model(parts[j])
            return resulting_model(parts[j], given)
    except (MathError, Unavailable) as error:
        raise bad_input(Place(), str(error)) from None
    except (OutOfTime, MemoryError) as error:
        raise Unfinished(f"the model was not found: {why_stopped(error, request.seconds)}") from None
