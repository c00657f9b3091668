"""Writing results: an output file is replaced only by a complete one."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterable
from pathlib import Path

from .._base.errors import InputError, Place, bad_input
from .._render.defaults import TEMPLATES

EXAM_FORMATS = ("pdf", "latex", "markdown", "html")
ENDINGS = {
    ".txt": "text",
    ".md": "markdown",
    ".markdown": "markdown",
    ".tex": "latex",
    ".html": "html",
    ".htm": "html",
    ".pdf": "pdf",
    ".json": "json",
    ".csv": "csv",
}


def output_format(
    out: Path | None, chosen: str | None, known: Iterable[str], inputs: Iterable[Path] = ()
) -> str:
    """The format asked for, else that of the file's ending. Checked before any work is done."""
    if out is None:
        if chosen == "pdf" and sys.stdout.isatty():
            raise bad_input(Place("--format"), "a PDF cannot be shown in a terminal; name a file with -o")
        return chosen or "text"
    if any(same_file(out, path) for path in inputs):
        raise bad_input(Place(str(out)), "is an input, and would be overwritten; choose another name")
    try:
        if out.is_dir() or not out.resolve().parent.is_dir():
            reason = "is a folder; name a file" if out.is_dir() else "its folder does not exist"
            raise bad_input(Place(str(out)), reason)
    except OSError as error:
        raise _unwritable(out, error) from None
    found = chosen or ENDINGS.get(out.suffix.lower())
    if found is None or found not in known:
        endings = ", ".join(ending for ending, name in ENDINGS.items() if name in known)
        raise bad_input(
            Place(str(out)), f"its ending does not tell the format; use one of {endings}, or give --format"
        )
    return found


def ending_of(name: str) -> str:
    return next(ending for ending, format in ENDINGS.items() if format == name)[1:]


def names_folder(out: str) -> bool:
    """One that exists, a name that ends in a slash, or a new name with no ending."""
    try:
        return (
            out.endswith(("/", os.sep)) or Path(out).is_dir() or not (Path(out).suffix or Path(out).exists())
        )
    except OSError as error:
        raise _unwritable(Path(out), error) from None


def same_file(a: Path, b: Path) -> bool:
    """Also through a link, or by another case where the file system ignores it."""
    try:
        return a.samefile(b)
    except OSError:
        return False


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
        raise _unwritable(out, error) from None


def for_spreadsheet(table: str) -> bytes:
    """A byte order mark tells Excel how the accents are spelt."""
    return table.encode("ascii" if table.isascii() else "utf-8-sig", "replace")


def write_new(out: Path, text: str) -> None:
    """Write a file whose name is free, and leave none if that fails."""
    try:
        out.touch(exist_ok=False)
    except FileExistsError:
        raise bad_input(
            Place(str(out)), "exists already, and is left as it is; name another with -o"
        ) from None
    except OSError as error:
        raise _unwritable(out, error) from None
    try:
        write(out, text)
    except BaseException:
        out.unlink()
        raise


def _unwritable(out: Path, error: OSError) -> InputError:
    return bad_input(Place(str(out)), f"cannot be written: {(error.strerror or 'no reason given').lower()}")


def write_folder(folder: Path, files: dict[Path, str | bytes], inputs: Iterable[Path]) -> None:
    kept = {path.resolve() for path in inputs}
    if clash := next((path for path in files if path.resolve() in kept), None):
        raise bad_input(Place(str(clash)), "is an input, and would be overwritten; choose another folder")
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise bad_input(Place(str(folder)), f"cannot be made: {(error.strerror or '').lower()}") from None
    for path, content in files.items():
        write(path, content)


def write_with_files(out: Path | None, content: str | bytes, files: dict[str, bytes]) -> None:
    """A document, after the figures that it refers to."""
    if out:
        for name, data in files.items():
            write(out.with_name(name), data)
    write(out, content)


def copy_templates(folder: Path) -> tuple[int, list[Path]]:
    """Write the default templates out. Returns how many were written, and the files that were kept."""
    defaults = {folder / path.relative_to(TEMPLATES): path for path in sorted(TEMPLATES.rglob("*.*"))}
    kept = [path for path in defaults if os.path.lexists(path)]
    write_folder(folder / "sentences", {p: x.read_bytes() for p, x in defaults.items() if p not in kept}, ())
    return len(defaults) - len(kept), kept


def _replace(path: Path, data: bytes) -> None:
    temporary = path.with_name(f".exactctl-{os.urandom(8).hex()}")
    try:
        with temporary.open("xb") as file:
            if path.exists():
                temporary.chmod(path.stat().st_mode)
            file.write(data)
        temporary.replace(path)
    finally:
        temporary.unlink(missing_ok=True)
