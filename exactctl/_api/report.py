"""`check`, and the report that it gives."""

from __future__ import annotations

from os import PathLike
from pathlib import Path
from typing import Any

from .._base.errors import Place, bad_input
from .._base.limits import LINE_SECONDS
from .._jobs import check as checking
from .._jobs.classes import ExamFolder
from .._jobs.output import for_spreadsheet, write
from .._jobs.progress import showing_progress
from .._jobs.requests import Text
from .._syntax.files import plain_text
from .options import Dialect, Location, destination, file_or_text, options, path_unless_text, seconds


class Report:
    """The verdicts on hand derivations. `exactctl.check` makes it."""

    def __init__(self, checked: checking.Checked, templates: Path | None, inputs: list[Path]) -> None:
        self._checked, self._templates, self._inputs = checked, templates, inputs

    @property
    def passed(self) -> bool:
        """Whether no line is wrong, follows from a slip, or is unchecked."""
        return self._checked.passed

    @property
    def submissions(self) -> list[dict[str, Any]]:
        """As in the JSON report: `file`, `first_error`, `lines`, and with a problem `parts`."""
        return self._checked.as_data()

    def _document(self, name: str, templates: Location | None = None, **chosen: Any) -> Any:
        look = options(templates=self._templates if templates is None else templates, **chosen)
        return checking.report(self._checked, name, look)

    def text(self, *, templates: Location | None = None) -> str:
        return self._document("text", templates)

    def markdown(self, *, dialect: Dialect = "github", templates: Location | None = None) -> str:
        """The dialect "jupyter" also suits pandoc."""
        return self._document("markdown", templates, dialect=dialect)

    def latex(self, *, fragment: bool = False, templates: Location | None = None) -> str:
        """A whole document, or a `fragment` without a preamble."""
        return self._document("latex", templates, fragment=fragment)

    def html(self, *, templates: Location | None = None) -> str:
        """A web page that needs no other file and no network."""
        return self._document("html", templates)

    def pdf(self, *, templates: Location | None = None) -> bytes:
        """The content of a PDF file."""
        return self._document("pdf", templates)

    def json(self) -> str:
        return self._document("json")

    def csv(self) -> str:
        """A row of marks for each submission."""
        return self._document("csv")

    def save(
        self,
        path: Location,
        *,
        dialect: Dialect = "github",
        fragment: bool = False,
        templates: Location | None = None,
    ) -> None:
        """Write the format that the ending names, but never over a file that was checked."""
        out, name = destination(path, csv=True, inputs=self._inputs)
        content = self._document(name, templates, dialect=dialect, fragment=fragment)
        write(out, for_spreadsheet(content) if name == "csv" else content)

    def _repr_markdown_(self) -> str:
        return self.markdown(dialect="jupyter")

    def __str__(self) -> str:
        return self.text()

    def __repr__(self) -> str:
        submissions = self._checked.submissions
        return f"<Report: {sum(x.passed for x in submissions)} of {len(submissions)} passed>"


def check(
    *works: str | PathLike[str],
    problem: str | PathLike[str] | None = None,
    hints: bool = False,
    timeout: float = LINE_SECONDS,
    templates: Location | None = None,
) -> Report:
    """Check hand derivations, with marks if there is a `problem` file.

    Each is a path, to a file, a folder or a ZIP, or else the text itself. The folder of an exam, as the
    `problem`, has each student marked against their own version. `timeout` is in
    seconds for a line. `templates` word the remarks on each line, and are the report's default.
    """
    if not works:
        raise bad_input(Place(), "give at least one derivation")
    sheet = None if problem is None else path_unless_text(problem)
    found: list[checking.Work] = []
    for number, work in enumerate(works, 1):
        if path := path_unless_text(work):
            found += checking.works_in([path], sheet)
        else:
            name = "work" if len(works) == 1 else f"work {number}"
            found.append(checking.Work(name, plain_text(str(work))))
    text: Text | ExamFolder | None
    if sheet and sheet.is_dir():
        text = ExamFolder.read(sheet)
        inputs = [path.absolute() for path in text.files]
    else:
        text, inputs = (None, []) if problem is None else file_or_text(problem, "problem")
    inputs += [work.source.absolute() for work in found if work.text is None]
    request = checking.CheckRequest(
        found, text, hints, seconds(timeout), options(templates=templates).templates
    )
    with showing_progress():
        return Report(checking.check(request), request.templates, inputs)
