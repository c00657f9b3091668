"""A homework before a class. A file that draws its numbers gives versions to practise on."""

from __future__ import annotations

import hashlib
import threading
from dataclasses import dataclass
from functools import partial

from ..._base.errors import Unfinished
from ..._render.documents.online import class_page
from ..._render.options import Options
from ..exam import draw, seed_of
from ..keys import Key
from ..requests import ExamRequest, FileRequest, Text
from ..solve import Solved, solve
from ..workers import run
from ..writing import failures_in, write_whole
from .service import Service

VERSIONS = 20
_OTHER_SEED = 10**17 + 1  # past every seed of an exam, so that practice does not deal out the real papers


@dataclass(frozen=True)
class Version:
    key: Key
    page: str
    sizes: list[int]  # how many parts each problem has


class Course:
    """Raises InputError or Unfinished if version 1 cannot be set. The others are solved when asked for."""

    def __init__(self, service: Service, file: Text, *, solutions: bool) -> None:
        self.service, self.solutions = service, solutions
        self.files, seed = [file], run(seed_of, file)
        if seed is not None:
            drawn = draw(ExamRequest(file, VERSIONS, seed + _OTHER_SEED), or_fewer=True)
            self.files = [Text(text, file.name) for text in drawn.versions]
        self._versions: dict[int, Version] = {}
        self._locks = [threading.Lock() for _ in self.files]
        self.version(1)

    def version(self, number: int) -> Version:
        """A class that asks all at once has it solved once."""
        with self._locks[number - 1]:
            if number not in self._versions:
                solved = solve(FileRequest(self.files[number - 1]))
                write = partial(_version, self.service, self.solutions, number, len(self.files))
                self._versions[number] = run(write, solved)
            return self._versions[number]


# The rest runs in workers.


def _version(service: Service, solutions: bool, number: int, count: int, solved: Solved) -> Version:
    homework, key = solved.homework(), Key.of(solved)
    if failures := failures_in(homework):
        raise Unfinished(*failures)
    write = partial(
        class_page,
        homework,
        Options(templates=service.templates),
        solutions=solutions,
        version=number,
        versions=count,
        course=hashlib.sha256(homework.headings.get("title", key.file.name).encode()).hexdigest()[:12],
    )
    page = write_whole(write, "the page", solved.request.seconds)
    return Version(key, page, [len(problem.parts) for problem in homework.problems])
