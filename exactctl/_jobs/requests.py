"""What the jobs are asked, as plain data that can be sent to a worker. `seconds` is for each part."""

from __future__ import annotations

from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from .._base import limits
from .._base.errors import Place
from .._syntax.files import plain_text, read_text

if TYPE_CHECKING:
    from .._base.terms import Term
    from .._syntax.document import Node


class Text(NamedTuple):
    """The content of a file, and the name by which its faults are placed."""

    content: str
    name: str
    folder: Path | None = None  # where its pictures are; None for text that is in no file

    @staticmethod
    def read(path: Path, limit: int = limits.FILE_BYTES) -> Text:
        return Text(read_text(path, limit), str(path), path.absolute().parent)


class Given(NamedTuple):
    """An input without a file: typed text, maths that came from a Python object, or a map or list of those.

    `source` is the flag or the argument by which its faults are placed.
    """

    source: str
    content: str | Term | dict[str, Given] | list[Given]

    def node(self) -> Node:
        from .._syntax.document import Node

        place, content = Place(self.source), self.content
        if isinstance(content, str):
            text = plain_text(content)
            whole = Node(place, text, locate=lambda at: Place(f"{self.source}, column {at + 1}"))
            node = whole.slice(0, len(text))
        elif isinstance(content, dict):
            node = Node(place, pairs=nodes_of(content))
        elif isinstance(content, list):
            node = Node(place, items=[item for given in content for item in given.node().as_list()])
        else:
            node = Node(place, term=content)
        node.key_place = place
        return node


def nodes_of(inputs: dict[str, Given]) -> dict[str, Node]:
    return {name: given.node() for name, given in inputs.items()}


class TaskRequest(NamedTuple):
    task: str
    inputs: dict[str, Given]
    seconds: float = limits.PART_SECONDS


@dataclass(frozen=True)
class FileRequest:
    file: Text
    seconds: float = limits.PART_SECONDS
    style: dict[str, Given] = field(default_factory=dict)  # `digits` and `numbers`, over those of the file


class TheoremRequest(NamedTuple):
    """`theorem` may be "all". The inputs are conventions and notation."""

    theorem: str
    inputs: dict[str, Given]
    seconds: float = limits.PART_SECONDS
    file: Text | None = None  # an author's own theorems

    @staticmethod
    def of(theorem: str, inputs: dict[str, Given]) -> TheoremRequest:
        """A name with a dot in it is that of a file."""
        return TheoremRequest(theorem, inputs, file=Text.read(Path(theorem)) if "." in theorem else None)


class ExamRequest(NamedTuple):
    """`versions` and `seed` override those of the file."""

    file: Text
    versions: int | None = None
    seed: int | None = None
    seconds: float = limits.PART_SECONDS
    roster: Text | None = None
