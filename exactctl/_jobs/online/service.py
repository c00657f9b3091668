"""What all jobs of one server share."""

from __future__ import annotations

from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

from ..._base.limits import REQUEST_SECONDS
from ..requests import FileRequest, Text
from ..solve import Solved, solve
from ..workers.pool import POOL


@dataclass(frozen=True)
class Service:
    seconds: float = REQUEST_SECONDS  # for a job
    templates: Path | None = None

    @property
    def line_seconds(self) -> float:
        """One slow line leaves time for the others, and so does one slow part."""
        return self.seconds / 4

    @property
    def part_seconds(self) -> float:
        return self.seconds / 2


def end_all_work() -> None:
    """For a process that is about to end, and would otherwise wait for its longest job."""
    POOL.close()


def solve_posted(service: Service, text: str) -> Solved:
    """A visitor's problem file. It has no folder, so no picture that it names is looked for."""
    solved = _solved(service, text)
    if any(x.status == "failed" for x in solved.outcomes):  # perhaps only because the machine was busy
        _solved.cache_clear()
    return solved


@lru_cache(32)
def _solved(service: Service, text: str) -> Solved:
    return solve(FileRequest(Text(text, "problem", None), service.part_seconds), service.seconds)
