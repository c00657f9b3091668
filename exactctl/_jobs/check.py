"""Checking files of hand derivations, and writing their reports."""

# ruff: noqa: PTH100, PTH110, PTH113
# os.path, unlike Path, raises nothing on an impossible name, and keeps the name of a link.

from __future__ import annotations

import os
import re
from collections import Counter
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from pathlib import Path
from typing import Any

from .._base.errors import InputError, Place, Unfinished, bad_input
from .._base.limits import LINE_SECONDS, PART_SECONDS
from .._exams.ownership import is_ours
from .._exams.roster import TABLE
from .._marking.documents import Document, open_document, typed_document
from .._marking.findings import Submission
from .._marking.submission import check_text
from .._render.documents import feedback
from .._render.options import Options
from .._render.templates import sentences
from .._render.theme import Theme, with_theme
from .classes import ExamFolder, Owner
from .keys import Key, assignment_of
from .lms.bulk import Bundle, Member, bundles_in, by_student, is_hidden, open_bundle
from .lms.packing import zipped
from .output import ending_of, for_spreadsheet, same_file, write_folder
from .requests import FileRequest, Text
from .solve import solve
from .workers import Lost, run, run_all
from .writing import write_whole

_LINES_A_FILE = 6  # a file may take as long as this many lines that run out of time
_NAME_BYTES = 200  # file systems allow 255, and an ending is still to come
_HEADING_BYTES = 100_000  # in which the headings of a table are looked for
_OUR_HEADINGS = {b"file", b"first_error", b"wrong", b"unchecked"}
_SPREADSHEETS = (".xlsx", ".xls", ".ods", ".numbers")
FEEDBACK_ZIP, GRADEBOOK = "feedback.zip", "gradebook.csv"


@dataclass(frozen=True)
class Work:
    """A submission: a file to be read, its text, or a student's files."""

    name: str
    text: str | None = None
    bundle: Bundle | None = None

    @property
    def source(self) -> Path:
        return self.bundle.source if self.bundle else Path(self.name)

    def open(self) -> Document:
        """Raises InputError."""
        if self.bundle:
            return open_bundle(self.bundle)
        return open_document(self.source) if self.text is None else typed_document(self.text, self.source)


@dataclass(frozen=True)
class CheckRequest:
    works: list[Work]
    problem: Text | ExamFolder | None = None
    hints: bool = False
    seconds: float = LINE_SECONDS  # for a line
    templates: Path | None = None


@dataclass(frozen=True)
class Checked:
    submissions: list[Submission]
    notation: dict[str, str]  # this and the next are as the problem file says
    paper: str = ""

    @property
    def passed(self) -> bool:
        return all(submission.passed for submission in self.submissions)

    def as_data(self) -> list[dict[str, Any]]:
        return [feedback.as_data(submission) for submission in self.submissions]

    def not_checked(self) -> list[str]:
        """A line for each file that got no verdicts at all."""
        return [f"{feedback.printable(x.file)}: not checked: {x.error}" for x in self.submissions if x.error]


def works_in(paths: Iterable[Path], problem: Path | None = None, gradebook: Path | None = None) -> list[Work]:
    """The files named and those in the folders and ZIPs named, each once.

    With a `gradebook`, a folder is taken for an unpacked ZIP, and each student's files are joined.
    """
    found: dict[object, Work] = {}
    for path in paths:
        if not os.path.exists(path):
            raise bad_input(Place(str(path)), "there is no such file or folder")
        files = _handed_in(path, problem) if path.is_dir() else [path]
        if not files:
            raise bad_input(Place(str(path)), "this folder holds no files to check")
        if path.is_dir() and gradebook:
            kept = (x for x in files if not same_file(x, gradebook))
            bundles = by_student(path, [member_of(x, path) for x in kept])
        else:
            bundles = bundles_in(path) if path.suffix.lower() == ".zip" and not path.is_dir() else []
        for i, bundle in enumerate(bundles):
            found.setdefault((os.path.abspath(path), i), Work(str(path / bundle.title), bundle=bundle))
        for file in () if bundles else files:
            found.setdefault(os.path.abspath(file), Work(str(file)))
    return list(found.values())


def member_of(file: Path, folder: Path) -> Member:
    return Member(file.relative_to(folder).as_posix(), file, "is a link" if file.is_symlink() else "")


def _handed_in(folder: Path, problem: Path | None) -> list[Path]:
    """All but hidden files, the problem file, and what an earlier run wrote."""
    return sorted(
        path
        for path in folder.rglob("*")
        if os.path.isfile(path)
        and not is_hidden(path.relative_to(folder).as_posix())
        and not (problem and same_file(path, problem))
        and not (problem and same_file(path.parent, problem) and _is_of_exam(path))
        and not _is_our_output(path)
    )


def _is_of_exam(path: Path) -> bool:
    return path.name == TABLE or path.match("version-*.yaml") or is_ours(path)


def _is_our_output(path: Path) -> bool:
    """Also the marks as a spreadsheet saves them: with other separators, more columns, or in UTF-16."""
    ending, is_marks = path.suffix.lower(), path.stem.lower() == "marks"
    if path.name in (FEEDBACK_ZIP, GRADEBOOK) or (is_marks and ending in _SPREADSHEETS):
        return True
    if is_marks or ending in (".csv", ".tsv"):
        with suppress(OSError), path.open("rb") as file:
            lines = file.read(_HEADING_BYTES).replace(b"\0", b"").splitlines()[:5]
            return any(_OUR_HEADINGS.issubset(re.findall(rb"[a-z_]+", line)) for line in lines)
    return path.stem.endswith(".feedback")


def check(request: CheckRequest) -> Checked:
    """A submission that cannot be checked costs only itself. Faults of the course raise InputError."""
    if request.templates:
        run(_load_sentences, request.templates)
    if isinstance(request.problem, ExamFolder):
        return _check_class(request, request.problem)
    key, notation, paper = _solved(request.problem) if request.problem else (None, {}, "")
    return Checked(_check_all(request, [(key, work) for work in request.works]), notation, paper)


def _check_class(request: CheckRequest, folder: ExamFolder) -> Checked:
    """Each file against the version of its student."""
    owners = [
        folder.owner_by_clues(x.bundle.clues) if x.bundle else folder.owner_by_name(x.name)
        for x in request.works
    ]
    unnamed = [i for i, owner in enumerate(owners) if not owner.student]
    allowed = _LINES_A_FILE * request.seconds
    for i, text in zip(unnamed, run_all(_text_of, [request.works[i] for i in unnamed], "files", allowed)):
        by_text = Owner() if isinstance(text, Lost) else folder.owner_by_text(text)
        if by_text.student or (by_text.version and not owners[i].version):
            owners[i] = by_text
    solved = {n: _solved(folder.versions[n]) for n in sorted({x.version for x in owners if x.version})}
    known: list[tuple[Key | None, Work]] = [
        (solved[x.version][0], work) for work, x in zip(request.works, owners) if x.version
    ]
    checked, submissions = iter(_check_all(request, known)), []
    for work, owner in zip(request.works, owners):
        found = next(checked) if owner.version else Submission(work.name, error=owner.doubt)
        submissions.append(replace(found, student=owner.student, version=owner.version))
    _, notation, paper = next(iter(solved.values()), (None, {}, ""))
    return Checked(submissions, notation, paper)


def _check_all(request: CheckRequest, jobs: list[tuple[Key | None, Work]]) -> list[Submission]:
    allowed = _LINES_A_FILE * request.seconds
    check_one = partial(_check_one, replace(request, works=[], problem=None))
    submissions = []
    for (_, work), result in zip(jobs, run_all(check_one, jobs, "files", allowed)):
        if not isinstance(result, Lost):
            submissions.append(result)
        elif result.out_of_time:
            submissions.append(
                Submission(work.name, error=f"its check went past the time limit of {allowed:g} s")
            )
        else:
            submissions.append(Submission(work.name, error="its check ran out of memory or crashed"))
    return submissions


def report(checked: Checked, format: str, options: Options) -> Any:
    """Text, or the bytes of a PDF."""
    return run(partial(_report, format, options), checked)


def feedback_files(checked: Checked, format: str, options: Options) -> dict[str, str | bytes]:
    """A document for each submission in turn, named after its file."""
    if format == "csv":
        format = "text"
    files: dict[str, str | bytes] = {}
    each = [replace(checked, submissions=[submission]) for submission in checked.submissions]
    documents = run_all(partial(_report, format, options), each, "reports")
    for stem, document in zip(_stems([x.file for x in checked.submissions]), documents):
        if isinstance(document, Lost):
            raise Unfinished(f"the report on {stem} ran out of memory or crashed, and nothing was written")
        files[f"{stem}.feedback.{ending_of(format)}"] = document
    return files


def feedback_zip(works: list[Work], documents: dict[str, str | bytes]) -> tuple[bytes, list[str]]:
    """The `feedback_files` under the names that the platform takes, and a line for each that has none."""
    files, notes = {}, []
    for work, (name, document) in zip(works, documents.items()):
        if work.bundle and work.bundle.reply:
            files[f"{work.bundle.reply}feedback{Path(name).suffix}"] = document
        else:
            who = feedback.printable(work.name)
            notes.append(f"{who}: is not in the ZIP of feedback, since it answers no uploaded file")
    return zipped(files), notes


def write_feedback(
    checked: Checked,
    format: str,
    options: Options,
    folder: Path,
    inputs: list[Path],
    works: list[Work] | None = None,
    grades: bytes | None = None,
) -> list[str]:
    """The documents and marks.csv; for `works` from a platform, what goes back to it. Returns any notes."""
    files, notes = feedback_files(checked, format, options), list[str]()
    if works and any(x.bundle and x.bundle.platform for x in works):
        files[FEEDBACK_ZIP], notes = feedback_zip(works, files)
    if grades:
        files[GRADEBOOK] = grades
    files["marks.csv"] = for_spreadsheet(report(checked, "csv", options))
    write_folder(folder, {folder / name: content for name, content in files.items()}, inputs)
    return notes


def _stems(files: list[str]) -> list[str]:
    """Names that differ even where case is ignored. A file keeps its ending if only that tells it apart."""
    paths = [Path(os.path.abspath(file)) for file in files]
    root = os.path.commonpath([path.parent for path in paths])
    names = [Path(feedback.printable("-".join(path.relative_to(root).parts))) for path in paths]
    counts = Counter(name.stem.casefold() for name in names)
    found: dict[str, str] = {}
    for name in names:
        whole = name.stem if counts[name.stem.casefold()] == 1 else name.name
        stem = whole.encode()[:_NAME_BYTES].decode(errors="ignore")
        free, number = stem, 1
        while free.casefold() in found:
            number += 1
            free = f"{stem}-{number}"
        found[free.casefold()] = free
    return list(found.values())


@lru_cache(8)
def _solved(problem: Text) -> tuple[Key, dict[str, str], str]:
    """The key, and the notation and the paper of the file."""
    solved = solve(FileRequest(problem))
    return Key(problem, solved.record), solved.notation, solved.paper


# The rest runs in workers.


def _load_sentences(templates: Path) -> None:
    """A fault in them is told even if no submission needs a sentence."""
    with with_theme(Theme(templates)):
        sentences()


def _text_of(work: Work) -> str:
    with suppress(InputError):
        return work.open().text if work.text is None else work.text
    return ""


def _check_one(request: CheckRequest, job: tuple[Key | None, Work]) -> Submission:
    key, work = job
    try:
        document = work.open()
    except InputError as error:
        return Submission(work.name, error=error._faults[0].message)
    assignment = assignment_of(key) if key else None
    notation = assignment.homework.notation if assignment else {}
    words = partial(feedback.wording, hints=request.hints, cells=document.cells)
    try:
        with with_theme(Theme(request.templates, notation)):
            found = check_text(document.text, work.name, assignment, words, request.seconds, document.breaks)
            return replace(found, cells=document.cells, files=document.files, unread=document.unread)
    except InputError:  # a fault in the course's templates, which no submission is to blame for
        raise
    except Exception as error:
        return Submission(work.name, error=f"a fault in exactctl stopped its check ({type(error).__name__})")


def _report(format: str, options: Options, checked: Checked) -> Any:
    options = replace(options, paper=checked.paper)
    write = partial(feedback.report, checked.submissions, format, options, checked.notation)
    return write_whole(write, "the report", PART_SECONDS + len(checked.submissions))
