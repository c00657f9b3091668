"""What work is marked against, in a form that goes to the workers."""

from __future__ import annotations

from dataclasses import dataclass
from functools import lru_cache

from .._kernel.record import Homework
from .._marking.assignment import Assignment
from .requests import FileRequest, Text
from .solve import Solved
from .workers import Packed


@dataclass(frozen=True)
class Key:
    """A problem file with its solution, which is found once and sent to every worker."""

    file: Text
    record: Packed[Homework]

    @staticmethod
    def of(solved: Solved) -> Key:
        assert isinstance(solved.request, FileRequest)
        return Key(solved.request.file, solved.record)


@lru_cache(32)
def assignment_of(key: Key) -> Assignment:
    return Assignment(key.file.content, key.file.name, key.record.open())
