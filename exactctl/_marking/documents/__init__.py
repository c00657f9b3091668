"""The text of a submission, whatever holds it: a text file, a web page, a notebook or a Word file."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from pathlib import Path

from ..._base import limits
from ..._syntax.files import plain_text, read_bytes, text_of

_PAGE = re.compile(r"\s*<(?:!doctype html|html|\?xml)", re.I)
_FRAGMENT = re.compile(r"\s*<(?:p|div|h[1-6]|[ou]l|table)[\s>].*</(?:p|div|[ou]l|table)>\s*", re.I | re.S)


@dataclass(frozen=True)
class Document:
    text: str
    cells: dict[int, tuple[int, ...]] = field(default_factory=dict)  # by line: its cell, and its line in that
    files: tuple[str, ...] = ()  # if it is joined from several; then `cells` start with the file's number
    unread: tuple[str, ...] = ()  # the files that were left out of it
    breaks: tuple[int, ...] = ()  # the lines after which a text begins that is read on its own


def byte_limit(path: Path) -> int:
    return limits.DOCUMENT_BYTES if path.suffix.lower() in (".docx", ".ipynb") else limits.FILE_BYTES


def open_document(path: Path) -> Document:
    """Raises InputError. The libraries for the containers are loaded only when one is met."""
    return document_of(read_bytes(path, byte_limit(path)), path)


def document_of(data: bytes, path: Path) -> Document:
    """`path` only tells the kind of file, and places its faults."""
    if path.suffix.lower() == ".docx":
        from .word import word_text

        return Document(plain_text(word_text(data, path)))
    return typed_document(text_of(data, path), path)


def typed_document(text: str, path: Path) -> Document:
    ending = path.suffix.lower()
    if ending == ".ipynb" or (text.lstrip().startswith("{") and '"nbformat"' in text):
        from .notebook import notebook_lines

        lines = notebook_lines(text, path)
        cells: dict[int, tuple[int, ...]] = {number: place for number, (_, place) in enumerate(lines, 1)}
        return Document("\n".join(line for line, _ in lines), cells)
    if ending in (".html", ".htm") or _PAGE.match(text) or (ending != ".md" and _FRAGMENT.fullmatch(text)):
        from .web import page_text

        return Document(plain_text(page_text(text)))
    return Document(text)
