"""Reading a text file as people save it."""

from __future__ import annotations

import math
import re
import unicodedata
from pathlib import Path
from typing import TYPE_CHECKING

from .._base import limits
from .._base.errors import Place, bad_input

if TYPE_CHECKING:
    from charset_normalizer import CharsetMatch

# The bold and italic letters of an equation editor or a PDF, and ligatures. Script letters are other names.
_STYLED = re.compile("[\U0001d400-\U0001d49b\U0001d5a0-\U0001d7ff\u210e\ufb00-\ufb04]+")
_LINE_END = re.compile("\r\n?|[\x85\u2028\u2029]")
_INVISIBLE = re.compile("[\u200b\ufeff\u00ad]")
_CONTROLS, _SPACES = "\x01-\x08\x0b-\x1f\x7f-\x9f", "\xa0\u2000-\u200a\u202f\u3000"
_RESERVED = "\ufffe\uffff\ue000\ue001"  # no characters, and the two that mark the place of a formula
_BLANK = re.compile(f"[{_CONTROLS}{_SPACES}{_RESERVED}]")
_UNICODE = ["ascii", "utf_8", "utf_16", "utf_16_le", "utf_16_be", "utf_32", "utf_32_le", "utf_32_be"]
_ENCODINGS = [*_UNICODE, "cp1252", "cp1251"]


def read_text(path: Path, limit: int = limits.FILE_BYTES) -> str:
    return text_of(read_bytes(path, limit), path)


def read_bytes(path: Path, limit: int) -> bytes:
    try:
        with path.open("rb") as file:
            data = file.read(limit + 1)
    except OSError as error:
        raise bad_input(
            Place(str(path)), f"cannot be read: {(error.strerror or 'no reason given').lower()}"
        ) from None
    if len(data) > limit:
        raise bad_input(Place(str(path)), f"is larger than the limit of {limit // 1_000_000} MB")
    return data


def text_of(data: bytes, path: Path) -> str:
    """The plain text of a file's bytes. Raises InputError if they are not text."""
    return plain_text(decoded(data, path))


def decoded(data: bytes, path: Path) -> str:
    """The characters as they were saved."""
    from charset_normalizer import from_bytes

    # To the library, maths looks like noise: under any threshold it would refuse some good files.
    # The charset that a web page declares is often not the one that it was saved in.
    matches = from_bytes(data, cp_isolation=_ENCODINGS, threshold=math.inf, preemptive_behaviour=False)
    match = max(matches, key=_is_utf_8, default=None)  # among equals the first, which the library ranks best
    if data.startswith((b"%PDF-", b"PK\3\4")) or "\0" in str(match).rstrip("\0"):
        raise bad_input(Place(str(path)), "is not a text file; save it as plain text")
    if match is None:
        raise bad_input(
            Place(str(path)),
            "is not a text file in Unicode, Windows-1252 or Windows-1251; save it as plain text in UTF-8",
        )
    return str(match).rstrip("\0")


def _is_utf_8(match: CharsetMatch) -> bool:
    """Other text is hardly ever valid UTF-8, except that UTF-16 and UTF-32 can be, with zeros in between."""
    return "utf_8" in match.could_be_from_charset and "\0" not in str(match).rstrip("\0")


def plain_text(text: str) -> str:
    """One kind of line end and of space, composed accents, plain letters, and no control characters."""
    text = _LINE_END.sub("\n", unicodedata.normalize("NFC", text))
    text = _STYLED.sub(lambda match: unicodedata.normalize("NFKC", match[0]), text)
    return _BLANK.sub(" ", _INVISIBLE.sub("", text))
