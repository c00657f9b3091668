"""A class's work as Canvas or Moodle hands it over. Nothing of a ZIP is ever unpacked to the disk."""

from __future__ import annotations

import re
import stat
import unicodedata
import zipfile
from collections import Counter
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path, PurePosixPath

from ..._base import limits
from ..._base.errors import InputError, Place, bad_input
from ..._marking.documents import Document, byte_limit, document_of
from ..._marking.documents.joining import joined
from ..._syntax.files import read_bytes

CANVAS, MOODLE = "Canvas", "Moodle"
_MOODLE = re.compile(
    r"(?:.*?/)??(?P<prefix>(?P<student>[^/_]*)_(?P<id>[0-9]+)_assignsubmission_[a-z0-9]+)[_/\\]+(?P<file>.+)"
)
_CANVAS = re.compile(
    r"(?:.*/)?(?P<prefix>(?P<student>(?:(?![0-9]+_|question_)[^/_]*_)+)(?P<id>[0-9]+)_"
    r"(?:(?P<upload>[0-9]+)_|(?=(?:text|link)\.html$)))(?P<file>[^/]+)"
)
_CANVAS_ANONYMOUS = re.compile(
    r"(?:.*/)?(?P<prefix>(?:LATE_)?(?P<student>anon_[A-Za-z0-9]{5})_(?P<id>)"
    r"(?:(?P<upload>[0-9]+)_|(?=(?:text|link)\.html$)))(?P<file>[^/]+)"
)
_NOT_TYPED = (".pdf", ".png", ".jpg", ".jpeg", ".heic", ".gif", ".svg", ".mp4", ".mov", ".zip", ".mat")


@dataclass(frozen=True)
class Member:
    """A file of a submission. `entry` is its position in the ZIP, or else its path."""

    name: str
    entry: int | Path
    fault: str = ""  # why it is not to be read


@dataclass(frozen=True)
class Bundle:
    """All that one student handed in."""

    source: Path
    members: tuple[Member, ...]
    platform: str = ""
    student: str = ""
    id: str = ""  # Canvas's user id, or Moodle's participant number
    reply: str = ""  # how the name of a file must start to reach the student

    @property
    def clues(self) -> list[str]:
        """To its writer's place in a roster. A participant number is not a student's number."""
        own = f"{self.student} {self.id}" if self.platform == CANVAS else self.student
        return [own, *(str(PurePosixPath(x.name).with_suffix("")) for x in self.members if not x.fault)]

    @property
    def title(self) -> str:
        if not self.platform:
            return "/".join(x for x in self.members[0].name.split("/") if x.strip("."))
        return "_".join(filter(None, (self.student.replace(".", ""), self.id)))


def is_hidden(name: str) -> bool:
    """Or left by a file manager or an office program."""
    words = (x for x in name.split("/") if x not in (".", ".."))
    return any(x.startswith((".", "__MACOSX", "~$")) or x in ("Thumbs.db", "desktop.ini") for x in words)


def bundles_in(path: Path) -> list[Bundle]:
    """Those of a ZIP."""
    with _opened(path) as archive:
        entries = archive.infolist()
    if len(entries) > limits.ZIP_FILES:
        raise bad_input(Place(str(path)), f"holds more than the limit of {limits.ZIP_FILES} files")
    named = ((i, _name_of(x), x) for i, x in enumerate(entries) if not x.filename.endswith("/"))
    members = [Member(name, i, _fault_of(x)) for i, name, x in named if name and not is_hidden(name)]
    typed = [x for x in members if not x.fault and not x.name.lower().endswith(_NOT_TYPED)]
    if sum(entries[x.entry].file_size for x in typed if isinstance(x.entry, int)) > limits.ZIP_BYTES:
        limit = f"{limits.ZIP_BYTES // 1_000_000} MB"
        raise bad_input(Place(str(path)), f"is larger than the limit of {limit} once it is unpacked")
    if not members:
        raise bad_input(Place(str(path)), "this ZIP holds no files to check")
    return by_student(path, members)


def _opened(path: Path) -> zipfile.ZipFile:
    try:
        return zipfile.ZipFile(path)
    except (OSError, ValueError, NotImplementedError, zipfile.BadZipFile):
        raise bad_input(Place(str(path)), "is not a ZIP that can be read; download it again") from None


def _name_of(entry: zipfile.ZipInfo) -> str:
    """Many programs write names in UTF-8 without the flag that says so."""
    name = entry.filename
    if not entry.flag_bits & 0x800:
        with suppress(UnicodeError):
            name = name.encode("cp437").decode()
    return unicodedata.normalize("NFC", name)


def _fault_of(entry: zipfile.ZipInfo) -> str:
    if entry.filename.startswith("/") or ".." in entry.filename.split("/"):
        return "has a path that leads out of the ZIP"
    if stat.S_ISLNK(entry.external_attr >> 16):
        return "is a link"
    if entry.flag_bits & 1:
        return "is locked with a password"
    if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):  # others unpack without bound
        return "is packed by an unusual method"
    if entry.file_size > (limit := byte_limit(Path(entry.filename))):
        return f"is larger than the limit of {limit // 1_000_000} MB"
    return ""


def by_student(source: Path, members: list[Member]) -> list[Bundle]:
    """A file whose name is of neither platform is a submission of its own."""
    found: dict[object, Bundle] = {}
    for member, own in zip(members, _alone(source, members)):
        key = (own.platform, own.id or own.student) if own.platform else member.entry
        if earlier := found.get(key):
            own = replace(earlier, members=earlier.members + own.members, reply=earlier.reply or own.reply)
        found[key] = own
    return sorted(found.values(), key=lambda x: x.title.casefold())


def _alone(source: Path, members: list[Member]) -> list[Bundle]:
    """Canvas never repeats the number of an upload, as names such as hw_1_2_ada.txt would."""
    found = [_named(source, member) for member in members]
    uploads = Counter(x.reply for x in found if x.platform == CANVAS and x.reply)
    return [Bundle(source, (own,)) if uploads[x.reply] > 1 else x for own, x in zip(members, found)]


def _named(source: Path, member: Member) -> Bundle:
    if match := _MOODLE.fullmatch(member.name):
        own, reply = replace(member, name=match["file"]), _safe(match["prefix"]) + "_/"
        return Bundle(source, (own,), MOODLE, match["student"], match["id"], reply)
    if match := _CANVAS_ANONYMOUS.fullmatch(member.name) or _CANVAS.fullmatch(member.name):
        is_link = not match["upload"] and match["file"] == "link.html"
        own = replace(member, name=match["file"], fault="is a link" if is_link else member.fault)
        student = re.sub("(?i)_late$", "", match["student"].rstrip("_"))
        reply = _safe(match["prefix"]) if match["upload"] else ""
        return Bundle(source, (own,), CANVAS, student, match["id"], reply)
    return Bundle(source, (member,))


def _safe(name: str) -> str:
    """Fit to be the name of a file that is not hidden. Both platforms go by the numbers in it."""
    return re.sub(r"^[.~]|[\\:\x00-\x1f]", "-", name)


def open_bundle(bundle: Bundle) -> Document:
    """Its files as one text. Raises InputError if none of them can be read."""
    documents: list[tuple[str, Document]] = []
    unread: list[tuple[str, str]] = []
    place = Place(str(bundle.source))
    typed = [x for x in bundle.members if not x.name.lower().endswith(_NOT_TYPED)]
    if len(typed) > limits.STUDENT_FILES:
        raise bad_input(place, f"has more than the limit of {limits.STUDENT_FILES} files")
    for member in sorted(bundle.members, key=lambda x: _in_order(x.name)):
        try:
            documents.append((member.name, document_of(_content(bundle.source, member), Path(member.name))))
        except InputError as error:
            unread.append((member.name, error._faults[0].message))
        if sum(len(x.text) for _, x in documents) > limits.FILE_BYTES:
            raise bad_input(place, f"has more text than the limit of {limits.FILE_BYTES // 1_000_000} MB")
    if not documents:
        raise bad_input(place, " ".join(unread[0]) if unread else "holds no file")
    return replace(joined(documents), unread=tuple(name for name, _ in unread))


def _in_order(name: str) -> list[str]:
    """So that part 2 comes before part 10."""
    return [x.zfill(20) if x.isdigit() else x for x in re.split("([0-9]+)", name.casefold())]


def _content(source: Path, member: Member) -> bytes:
    place, limit = Place(member.name), byte_limit(Path(member.name))
    if member.name.lower().endswith(_NOT_TYPED):
        raise bad_input(place, "is not typed work that can be read")
    if member.fault:
        raise bad_input(place, member.fault)
    if isinstance(member.entry, Path):
        return read_bytes(member.entry, limit)
    with _opened(source) as archive:
        try:
            with archive.open(archive.infolist()[member.entry]) as file:
                return file.read(limit)  # whatever size it claims
        except Exception:  # the libraries raise many kinds for a damaged file
            raise bad_input(place, "is damaged") from None
