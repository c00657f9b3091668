"""An exam: draw the numbers, then solve, check and write each version, on all cores."""

from __future__ import annotations

import math
from collections.abc import Iterator
from copy import deepcopy
from dataclasses import dataclass, field, replace
from functools import lru_cache, partial
from pathlib import Path
from typing import NamedTuple

from .._base.clock import OutOfTime, begin, time_limit
from .._base.errors import Faults, InputError, Place, Unfinished, bad_input
from .._base.limits import EXAM_PICTURE_BYTES
from .._exams.choosing import Aim, Candidate, Chosen, choose, tried
from .._exams.examfile import DEFAULT_VERSIONS, Draw, Exam, ExamProblem, read_exam
from .._exams.options import offer_choices
from .._exams.ownership import refuse_foreign, seal_beside, sealed
from .._exams.papers import Selection, Setting, papers, selections
from .._exams.roster import TABLE, Student, dealt, read_roster
from .._exams.versions import embedded, version_file
from .._kernel.record import Homework
from .._render.documents import exams
from .._render.documents.writing import Document
from .._render.options import Options
from .._solving.run import solve_file, solve_problem
from .._syntax.document import read_document
from .._syntax.problems import DRAWING_KEYS, read_problems
from .output import ending_of, write_folder
from .prose import with_prose
from .requests import ExamRequest, Text
from .workers import Lost, cores, run, run_all
from .writing import failures_in, write_what_can_be, write_whole

_FEWEST_TRIES = 6  # of a problem in one batch, so that the cores seldom wait for each other


@dataclass(frozen=True)
class Drawn:
    request: ExamRequest
    versions: list[str]  # the problem file of each


class _Tries(NamedTuple):
    position: int  # of the problem
    numbers: range  # of its draws
    aim: Aim | None


@dataclass
class _Version:
    files: dict[str, bytes] = field(default_factory=dict)
    summary: exams.Answers | None = None
    failures: list[str] = field(default_factory=list)


def draw(request: ExamRequest, *, or_fewer: bool = False) -> Drawn:
    """Choose the numbers of every version, `or_fewer` if the file does not give so many."""
    _students(request)  # a fault in the roster is told before any work is done
    pictures = _pictures(request)
    chosen = _draws_of(request)
    pools = run(partial(_check_first, request), [x.draws[0] for x in chosen])
    if or_fewer:
        most = math.prod(len(x.draws) * len(pool) for x, pool in zip(chosen, pools))
        request = request._replace(versions=min(_exam(request).versions, most))
    settings = papers(_exam(request), chosen, pools)
    texts = run_all(partial(_version_text, request, pictures), list(enumerate(settings, 1)), "versions")
    versions = []
    for number, text in enumerate(texts, 1):
        if isinstance(text, Lost):
            raise Unfinished(_lost(number))
        versions.append(text)
    return Drawn(request, versions)


def documents(drawn: Drawn, format: str, options: Options) -> tuple[dict[str, bytes], set[float]]:
    """Every file of the exam by name, and the versions' totals.

    Raises Unfinished if any part of any version fails.
    """
    write = partial(_version, drawn.request, format, options)
    files: dict[str, bytes] = {}
    summaries, failures = [], []
    for number, version in enumerate(run_all(write, list(enumerate(drawn.versions, 1)), "versions"), 1):
        if isinstance(version, Lost):
            failures.append(_lost(number))
        elif version.summary is None:
            failures += [f"version {number}, {line}" for line in version.failures]
        else:
            files |= version.files
            summaries.append(version.summary)
    if failures:
        raise Unfinished(*failures)
    files |= run(partial(_summary, drawn.request, format, options), summaries)
    if students := _students(drawn.request):
        files |= seal_beside(TABLE, exams.class_table(students, ending_of(format)))
    return files, {x.points for x in summaries}


def check_folder(request: ExamRequest, format: str, folder: Path) -> None:
    """Raises InputError, before any work is done, if a file of someone else is in the way."""
    ending = ending_of(format)
    names = [f"summary.{ending}", *([TABLE] if request.roster else [])]
    for number in range(1, _exam(request).versions + 1):
        names.append(f"version-{number}.yaml")
        names += [f"{kind}-{stem}.{ending}" for stem in _copies(request, number) for kind in ("paper", "key")]
    refuse_foreign([folder / name for name in names])


def write_exam(drawn: Drawn, format: str, options: Options, folder: Path, inputs: list[Path]) -> list[str]:
    """Write all files or none, and return any warnings."""
    found, totals = documents(drawn, format, options)
    files: dict[Path, str | bytes] = {folder / name: data for name, data in found.items()}
    refuse_foreign(list(files))
    write_folder(folder, files, inputs)
    warnings = []
    earlier = [*sorted(folder.glob(f"paper-*.{ending_of(format)}")), *folder.glob(TABLE)]
    if stale := [path for path in earlier if path not in files]:
        others = f" with {len(stale) - 1} more" if len(stale) > 1 else ""
        why = "is from an earlier run with more versions or other students"
        warnings.append(f"{stale[0]} {why}, and was left as it is{others}")
    if len(totals) > 1:
        warnings.append(
            f"the versions are worth from {min(totals):g} to {max(totals):g} points; "
            "give the parts of a pool equal points"
        )
    return warnings


def _pictures(request: ExamRequest) -> str:
    """The lines that end each version's file. They are read afresh, since a picture may have changed."""
    faults, typesetting = Faults(), deepcopy(_exam(request).spec.typesetting)
    typesetting.load_pictures(request.file.folder, faults)
    faults.raise_any()
    if sum(len(x.data) for x in typesetting.pictures.values()) > EXAM_PICTURE_BYTES:
        limit = f"the limit of {EXAM_PICTURE_BYTES // 1_000_000} MB"
        raise bad_input(Place(request.file.name), f"its pictures together are larger than {limit}")
    return embedded(typesetting.pictures)


def _lost(number: int) -> str:
    return f"version {number} ran out of time or memory"


@lru_cache(8)
def _exam(request: ExamRequest) -> Exam:
    roster = request.roster
    usual = len(read_roster(roster.content, roster.name)) if roster else DEFAULT_VERSIONS
    return read_exam(request.file.content, request.file.name, request.versions, request.seed, usual)


@lru_cache(8)
def _students(request: ExamRequest) -> list[Student]:
    if not (roster := request.roster):
        return []
    return dealt(read_roster(roster.content, roster.name), _exam(request).versions, roster.name)


def _copies(request: ExamRequest, number: int) -> dict[str, Student | None]:
    """Who gets a version, by the stem of their files. One that nobody gets has no name on it."""
    return {x.stem: x for x in _students(request) if x.version == number} or {str(number): None}


def _draws_of(request: ExamRequest) -> list[Chosen]:
    """For each problem, its different draws. They are tried in batches until enough are fit."""
    exam = _exam(request)
    candidates: list[list[Candidate]] = [[] for _ in exam.problems]
    chosen: dict[int, Chosen] = {}
    while True:
        batch: list[_Tries] = []
        for i, problem in enumerate(exam.problems):
            outcome = chosen.get(i) or choose(problem, candidates[i], exam.versions)
            if isinstance(outcome, Chosen):
                chosen[i] = outcome
                continue
            done = len(candidates[i])
            end = done + max(outcome.count, done // 50, _FEWEST_TRIES)
            numbers = range(done, min(end, problem.combinations or end))
            batch += [_Tries(i, share, outcome.aim) for share in _shared_out(numbers)]
        if not batch:
            return [chosen[i] for i in sorted(chosen)]
        for tries, found in zip(batch, run_all(partial(_try_all, request), batch, "sets of draws")):
            if isinstance(found, Lost):
                raise bad_input(exam.problems[tries.position].node.place, "a draw of this problem crashed")
            candidates[tries.position] += found


def _shared_out(numbers: range) -> Iterator[range]:
    """A job for each draw would cost much in messages. The jobs get shorter, so that they end together."""
    while numbers:
        size = max(len(numbers) // (2 * cores()), 1)
        yield numbers[:size]
        numbers = numbers[size:]


# The rest runs in workers.


def seed_of(file: Text) -> int | None:
    """None if the file is no exam."""
    root = read_document(file.content, file.name, Faults())
    top = {key.lower(): node for key, node in (root.pairs or {}).items()}
    problems = top["problems"].as_list() if "problems" in top else []
    keys = {key.lower() for problem in problems for key in problem.pairs or ()}
    if keys.isdisjoint(DRAWING_KEYS) and top.keys().isdisjoint(("versions", "seed")):
        return None
    return read_exam(file.content, file.name, None, None).problems[0].seed


def _try_all(request: ExamRequest, tries: _Tries) -> list[Candidate]:
    problem = _exam(request).problems[tries.position]
    seconds = request.seconds * len(problem.spec.parts)
    return [_try(problem, index, tries.aim, seconds) for index in tries.numbers]


def _try(problem: ExamProblem, index: int, aim: Aim | None, seconds: float) -> Candidate:
    """To pass over a draw that takes too long would make the versions depend on the machine."""
    try:
        with time_limit(seconds):
            begin(f"problem {problem.spec.id}")
            return tried(problem, index, aim)
    except (OutOfTime, MemoryError) as error:
        end = f"reached the time limit of {seconds:g} s" if isinstance(error, OutOfTime) else "crashed"
        at = f" at {error}" if str(error) else ""
        raise bad_input(problem.node.place, f"a draw of this problem {end}{at}") from None


def _check_first(request: ExamRequest, draws: list[Draw]) -> list[list[Selection]]:
    """The ways to draw from each pool. A fault in a part's keys is told at its place in the exam file."""
    faults, pools = Faults(), []
    for problem, drawn in zip(_exam(request).problems, draws):
        with faults:
            if any(x.rubric or isinstance(x.fallback, dict) or x.choice for x in problem.spec.parts):
                offer_choices(Homework([solve_problem(problem.with_draw(drawn), faults, request.seconds)]))
            pools.append(selections(problem, drawn))
    faults.raise_any()
    return pools


def _version_text(request: ExamRequest, pictures: str, which: tuple[int, list[Setting]]) -> str:
    number, settings = which
    exam = _exam(request)
    seconds = request.seconds * sum(len(problem.spec.parts) for problem in exam.problems)
    text = write_whole(
        lambda: version_file(exam, settings, number, exams.latex_of), f"version {number}", seconds
    )
    return text + pictures


def _version(request: ExamRequest, format: str, options: Options, which: tuple[int, str]) -> _Version:
    """Everything is made from the version's own file, so that `check` will mark by this very key."""
    number, text = which
    name, ending = f"version-{number}.yaml", ending_of(format)
    faults = Faults()
    try:
        spec = read_problems(text, name, faults)
        solve = partial(solve_file, spec, faults, request.seconds)
        homework = offer_choices(with_prose(solve, Text(text, name), request.seconds, is_version=True))
    except InputError as error:  # the version's file is not written, so a place in it would help nobody
        raise bad_input(Place(request.file.name), f"version {number}: {error._faults[0].message}") from None
    if failures := failures_in(homework):
        return _Version(failures=failures)
    spaces = [[part.space for part in x.parts] for x in spec.problems]

    def paper_and_key(
        student: Student | None, record: Homework
    ) -> tuple[Document, Document, exams.Answers] | None:
        if failures_in(record):  # an exam is not set with a part missing
            return None
        paper, asked = exams.paper(record, spaces, format, replace(options, stem=f"paper-{number}"), student)
        return paper, *exams.key(record, format, replace(options, stem=f"key-{number}"), student, asked)

    files: dict[str, str | bytes] = {name: text}
    for stem, student in _copies(request, number).items():
        written, shown = write_what_can_be(homework, partial(paper_and_key, student), request.seconds)
        if written is None:
            return _Version(failures=failures_in(shown))
        paper, key, answers = written
        files |= {f"paper-{stem}.{ending}": paper.content, f"key-{stem}.{ending}": key.content}
        files |= paper.files | key.files
    return _Version({x: sealed(x, content) for x, content in files.items()}, answers)


def _summary(
    request: ExamRequest, format: str, options: Options, versions: list[exams.Answers]
) -> dict[str, bytes]:
    spec, name = _exam(request).spec, f"summary.{ending_of(format)}"
    write = partial(
        exams.summary,
        spec.headings,
        spec.notation,
        versions,
        format,
        replace(options, paper=spec.typesetting.paper),
    )
    sheet = write_whole(write, "the summary", request.seconds + len(versions))
    return {name: sealed(name, sheet.content)}
