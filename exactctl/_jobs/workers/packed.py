"""A large value that goes from one job to the next, and is unpickled only where it is needed."""

from __future__ import annotations

import pickle
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any, Generic, TypeVar

Content = TypeVar("Content")


@dataclass(unsafe_hash=True)
class Packed(Generic[Content]):
    """The content is shared by all who open it, so it must be left unchanged."""

    data: bytes = field(repr=False)
    _content: Content | None = field(default=None, repr=False, compare=False)

    def open(self) -> Content:
        if self._content is None:
            self._content = pickle.loads(self.data)
        return self._content

    def __reduce__(self) -> tuple[Any, ...]:
        return _recent, (self.data,)


@lru_cache(32)
def _recent(data: bytes) -> Packed[Any]:
    """A process that has packed or opened these bytes lately still has their content."""
    return Packed(data)


def pack(content: Content) -> Packed[Content]:
    packed = _recent(pickle.dumps(content, pickle.HIGHEST_PROTOCOL))
    packed._content = content
    return packed
