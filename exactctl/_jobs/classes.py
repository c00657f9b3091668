"""The folder that `exam` wrote, as `check` reads it: its versions, and whose work each file is."""

from __future__ import annotations

import re
from dataclasses import dataclass
from pathlib import Path

from .._base.errors import Place, bad_input
from .._exams.roster import TABLE, Student, owners, read_roster
from .requests import Text

_VERSION = re.compile(r"(?<![a-z])version[\s:_-]*([0-9]{1,4})(?![0-9])", re.I)
_OPENING_LINES, _MOST_CHARACTERS = 8, 200


@dataclass(frozen=True)
class Owner:
    """Whose work a file is. Without a version, `doubt` says why none is known."""

    version: int = 0
    student: str = ""
    doubt: str = ""


@dataclass(frozen=True)
class ExamFolder:
    versions: dict[int, Text]
    students: list[Student]
    files: list[Path]

    @staticmethod
    def read(folder: Path) -> ExamFolder:
        named = ((re.fullmatch(r"version-([1-9][0-9]*)\.yaml", x.name), x) for x in folder.glob("*.yaml"))
        paths = {int(match[1]): path for match, path in named if match}
        if not paths:
            why = "holds no version-1.yaml; name a problem file, or the folder that `exactctl exam` wrote"
            raise bad_input(Place(str(folder)), why)
        table = folder / TABLE
        students = read_roster(Text.read(table).content, str(table)) if table.is_file() else []
        versions = {number: Text.read(path) for number, path in paths.items()}
        return ExamFolder(versions, students, [*paths.values(), table])

    def owner_by_name(self, file: str) -> Owner:
        """By the name of the file, or else of the folders that it is in."""
        path = Path(file)
        return self._owner([path.stem, *reversed(path.parent.parts[-2:])])

    def owner_by_clues(self, clues: list[str]) -> Owner:
        """By what a platform knows of the student, the surest first."""
        return self._owner(clues)

    def owner_by_text(self, text: str) -> Owner:
        lines = [line[:_MOST_CHARACTERS] for line in text.split("\n") if line.strip()]
        return self._owner([line for line in lines[:_OPENING_LINES] if "=" not in line and len(line) > 3])

    def _owner(self, texts: list[str]) -> Owner:
        rivals: list[Student] = []
        for text in texts:
            found = owners(text, rivals or self.students)
            if len(found) == 1:
                return self._known(found[0].version, found[0].name)
            rivals = found or rivals
        if stated := next(filter(None, map(_VERSION.search, texts)), None):
            return self._known(int(stated[1]))
        if rivals:
            names = " and ".join(f"{x.name} {x.id}".strip() for x in rivals[:3])
            return Owner(doubt=f"it fits {names} alike; put the student's number in its name")
        if len(self.versions) == 1:
            return Owner(min(self.versions))
        advice = "name it after its student, or open it" if self.students else "open it"
        return Owner(doubt=f"its version is not known; {advice} with a line such as 'Version 2'")

    def _known(self, version: int, student: str = "") -> Owner:
        if version not in self.versions:
            return Owner(student=student, doubt=f"the exam has no version {version}")
        return Owner(version, student)
