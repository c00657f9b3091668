"""Checking files of hand derivations, each in a process that can be stopped."""

from __future__ import annotations

import itertools
import os
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache, partial
from pathlib import Path

from ._errors import InputError, Place, bad_input
from ._marking.findings import Submission
from ._marking.submission import Assignment, check_text
from ._output import write_folder
from ._parallel import Lost, run_all
from ._render.documents import FORMATS
from ._render.feedback import report, wording
from ._syntax.files import read_text

_LINES_A_FILE = 6  # a file may take as long as this many lines that run out of time


@dataclass(frozen=True)
class Work:
    """A submission: a file to be read, or its text."""

    name: str
    text: str | None = None


@dataclass(frozen=True)
class Settings:
    problem: tuple[str, str] | None  # the problem file's text and name
    hints: bool
    seconds: float


def works_in(paths: Iterable[Path], skipped: Iterable[Path | None] = ()) -> list[Work]:
    """The files named and those in the folders named, apart from hidden ones and earlier feedback."""
    left_out = [path.resolve() for path in skipped if path]
    found: list[Path] = []
    for path in paths:
        if not path.exists():
            raise bad_input(Place(str(path)), "there is no such file or folder")
        inside = sorted(x for x in path.rglob("*") if x.is_file()) if path.is_dir() else []
        inside = [
            x
            for x in inside
            if not any(word.startswith((".", "__MACOSX")) for word in x.relative_to(path).parts)
        ]
        inside = [
            x
            for x in inside
            if not any(
                x.resolve().is_relative_to(y) for y in left_out if not path.resolve().is_relative_to(y)
            )
        ]
        inside = [x for x in inside if x.name != "marks.csv" and ".feedback." not in x.name]
        if path.is_dir() and not inside:
            raise bad_input(Place(str(path)), "this folder holds no files to check")
        found += inside or [path]
    return [Work(str(path)) for path in dict.fromkeys(found)]


@lru_cache(1)
def assignment_of(problem: tuple[str, str] | None) -> Assignment | None:
    return Assignment(*problem) if problem else None


def check_one(settings: Settings, work: Work) -> Submission:
    try:
        text = read_text(Path(work.name)) if work.text is None else work.text
    except InputError as error:
        return Submission(work.name, error=error._faults[0].message)
    words = partial(wording, hints=settings.hints)
    try:
        return check_text(text, work.name, assignment_of(settings.problem), words, settings.seconds)
    except Exception as error:
        return Submission(work.name, error=f"a fault in exactctl stopped its check ({type(error).__name__})")


def check_all(works: list[Work], settings: Settings) -> list[Submission]:
    assignment_of(settings.problem)  # its faults are the caller's, and forked workers inherit it solved
    allowed = _LINES_A_FILE * settings.seconds
    results = run_all(partial(check_one, settings), works, allowed, "files")
    reasons = {
        True: f"its check went past the time limit of {allowed:g} s",
        False: "its check ran out of memory or crashed",
    }
    return [
        Submission(w.name, error=reasons[x.out_of_time]) if isinstance(x, Lost) else x
        for w, x in zip(works, results)
    ]


def write_feedback(submissions: list[Submission], folder: Path, name: str, inputs: list[Path]) -> None:
    """A document for each submission, named after its file, and marks.csv."""
    name = "text" if name == "csv" else name
    ending = FORMATS[name].ending if name in FORMATS else name
    paths = [Path(submission.file).resolve() for submission in submissions]
    root = Path(os.path.commonpath([path.parent for path in paths]))
    files: dict[Path, str | bytes] = {folder / "marks.csv": report(submissions, "csv")}
    for path, submission in zip(paths, submissions):
        stem = "-".join(path.relative_to(root).with_suffix("").parts)
        options = (folder / f"{stem}{f'-{n}' * (n > 1)}.feedback.{ending}" for n in itertools.count(1))
        files[next(option for option in options if option not in files)] = report([submission], name)
    write_folder(folder, files, inputs)
