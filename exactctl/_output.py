"""Writing results: an output file is replaced only by a complete one."""

from __future__ import annotations

import os
import sys
import tempfile
from collections.abc import Iterable
from pathlib import Path

from ._errors import Place, bad_input

ENDINGS = {
    ".txt": "text",
    ".md": "markdown",
    ".markdown": "markdown",
    ".tex": "latex",
    ".json": "json",
    ".csv": "csv",
}


def output_format(
    out: Path | None, chosen: str | None, known: Iterable[str], inputs: Iterable[Path] = ()
) -> str:
    """The format asked for, else that of the file's ending. Checked before any work is done."""
    if out is None:
        return chosen or "text"
    if any(out.resolve() == path.resolve() for path in inputs):
        raise bad_input(Place(str(out)), "is an input, and would be overwritten; choose another name")
    if out.is_dir() or not out.resolve().parent.is_dir():
        raise bad_input(
            Place(str(out)), "is a folder; name a file" if out.is_dir() else "its folder does not exist"
        )
    found = chosen or ENDINGS.get(out.suffix.lower())
    if found is None or found not in known:
        endings = ", ".join(ending for ending, name in ENDINGS.items() if name in known)
        raise bad_input(
            Place(str(out)), f"its ending does not tell the format; use one of {endings}, or give --format"
        )
    return found


def write(out: Path | None, content: str | bytes) -> None:
    data = content.encode("utf-8", "replace") if isinstance(content, str) else content
    if out is None:
        sys.stdout.flush()
        sys.stdout.buffer.write(data)
        sys.stdout.buffer.flush()
        return
    try:
        if out.exists() and not out.is_file():  # a device or a pipe
            out.write_bytes(data)
        else:
            _replace(out.resolve(), data)
    except OSError as error:
        raise bad_input(
            Place(str(out)), f"cannot be written: {(error.strerror or 'no reason given').lower()}"
        ) from None


def _replace(path: Path, data: bytes) -> None:
    mask = os.umask(0)
    os.umask(mask)
    handle, name = tempfile.mkstemp(dir=path.parent, prefix=".exactctl-")
    temporary = Path(name)
    try:
        with os.fdopen(handle, "wb") as file:
            file.write(data)
        temporary.chmod(path.stat().st_mode if path.exists() else 0o666 & ~mask)
        temporary.replace(path)
    finally:
        temporary.unlink(missing_ok=True)
