"""What Gradescope runs: it marks ROOT/submission by ROOT/source/course, and writes ROOT/results."""

from __future__ import annotations

import json
import sys
from dataclasses import replace
from fractions import Fraction
from pathlib import Path
from typing import Any

from ..._marking.findings import Mark, Submission
from ..._render.documents import feedback
from ..._render.options import Options
from ..check import Checked, CheckRequest, Work, check, member_of, report
from ..classes import ExamFolder
from ..requests import Text
from .bulk import Bundle, is_hidden


def results(root: Path, *, hints: bool) -> dict[str, Any]:
    course, folder = root / "source" / "course", root / "submission"
    paths = (x for x in sorted(folder.rglob("*")) if x.is_file())
    members = tuple(x for x in (member_of(path, folder) for path in paths) if not is_hidden(x.name))
    problem = course / "problems.yaml"
    request = CheckRequest(
        [Work("Your work", bundle=Bundle(folder, members))],
        Text.read(problem) if problem.is_file() else _own_version(ExamFolder.read(course / "exam"), root),
        hints,
    )
    checked = check(request)
    (submission,) = checked.submissions
    lines = [feedback.summary(submission)]
    lines += [feedback.flat_text(x.inlines) for x in feedback.notes_on_files(submission)]
    found: dict[str, Any] = {"output": "\n".join(lines), "output_format": "text"}
    marks = submission.marks or []
    if hints:  # a rubric names the steps of the solution, and an author's own says what the answer is
        marks = [replace(x, steps=[], recognized=[], deduction=Fraction(0)) for x in marks]
    tests = [_test(checked, submission, mark) for mark in marks]
    return found | ({"tests": tests} if tests else {"score": 0})


def _own_version(exam: ExamFolder, root: Path) -> Text | ExamFolder:
    """By who is logged in, if the roster knows them. Otherwise the work itself must say."""
    metadata = root / "submission_metadata.json"
    users = json.loads(metadata.read_text("utf-8")).get("users", []) if metadata.is_file() else []
    clues = [str(x.get(key) or "").partition("@")[0] for x in users for key in ("sid", "email", "name")]
    owner = exam.owner_by_clues(list(filter(None, clues)))
    return exam.versions[owner.version] if owner.student and owner.version else exam


def _test(checked: Checked, submission: Submission, mark: Mark) -> dict[str, Any]:
    name, figures = f"{mark.problem} ({mark.label})", feedback.figures_of(mark)
    findings = [x for x in submission.findings if x.part == name]
    own = replace(submission, findings=findings, marks=[mark], unread=())
    return {
        "name": name,
        "score": figures["score"],
        "max_score": 0 if mark.bonus else figures["points"],
        "output": report(replace(checked, submissions=[own]), "text", Options()),
        "output_format": "text",
    }


def main(root: Path, *, hints: bool) -> None:
    """A fault of the course ends it without results, which Gradescope tells apart from a score of 0."""
    found = results(root, hints=hints)
    (root / "results").mkdir(exist_ok=True)
    (root / "results" / "results.json").write_text(json.dumps(found, indent=2), "utf-8")


if __name__ == "__main__":
    main(Path(sys.argv[1]), hints="--solutions" not in sys.argv[2:])
