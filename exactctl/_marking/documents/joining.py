"""Several files of one writer as one text, in which each line knows where it came from."""

from __future__ import annotations

import re
from pathlib import PurePosixPath

from . import Document

_OF_A_PROBLEM = re.compile(r"(?<![a-z])(?:problem|question|exercise|q)[ _-]*([0-9]{1,3})([a-z])?(?![a-z0-9])")


def joined(documents: list[tuple[str, Document]]) -> Document:
    """A file that repeats another counts once. One with a name such as q2.txt opens that problem."""
    different: dict[str, tuple[str, Document]] = {}
    for name, document in documents:
        different.setdefault(document.text.strip(), (name, document))
    if len(different) > 1:
        different.pop("", None)
    kept = list(different.values())
    if len(kept) == 1:
        return kept[0][1]
    lines: list[str] = []
    places: dict[int, tuple[int, ...]] = {}
    breaks: list[int] = []
    for position, (name, document) in enumerate(kept, 1):
        breaks += [len(lines), len(lines) + 1]  # round the heading
        own = [_heading(name), *document.text.split("\n"), ""]
        for number, line in enumerate(own):
            lines.append(line)
            places[len(lines)] = (position, *document.cells.get(number, (number,)))
    return Document("\n".join(lines), places, tuple(name for name, _ in kept), breaks=tuple(breaks))


def _heading(name: str) -> str:
    match = _OF_A_PROBLEM.search(PurePosixPath(name).stem.lower())
    return f"## Problem {match[1]}" + (f" ({match[2]})" if match[2] else "") if match else ""
