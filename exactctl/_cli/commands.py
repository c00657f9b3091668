"""What each command does. Mathematics is imported only by those that need it."""

from __future__ import annotations

import argparse
import os
import shlex
import sys
from collections.abc import Iterable
from dataclasses import fields, replace
from pathlib import Path
from typing import TYPE_CHECKING

from .._base.errors import Place, bad_input, no_such
from .._catalog import TASKS
from .._jobs.output import (
    copy_templates,
    for_spreadsheet,
    names_folder,
    output_format,
    write,
    write_folder,
    write_new,
    write_with_files,
)
from .._render.options import Options
from . import reference

if TYPE_CHECKING:
    from .._jobs.check import Work
    from .._jobs.lms.gradebook import Gradebook
    from .._jobs.requests import Given
    from .._jobs.solve import Request

DONE, WRONG, BAD_INPUT, PART_FAILED, INTERRUPTED = 0, 1, 2, 3, 130
FORMATS = ("text", "markdown", "latex", "html", "pdf", "json")
_STARTERS = Path(__file__).with_name("starters")
_SCHEMA_FILE = "exactctl.schema.json"


def tell(lines: Iterable[str]) -> None:
    for line in lines:
        print(f"exactctl: {line}", file=sys.stderr)


def _options(args: argparse.Namespace) -> Options:
    return Options(**{x.name: getattr(args, x.name) for x in fields(Options) if x.name in args})


def _inputs(args: argparse.Namespace, flags: Iterable[str]) -> dict[str, Given]:
    """Those of the flags that were given. The values of a repeated one make a list."""
    from .._jobs.requests import Given

    inputs = {}
    for flag in flags:
        value = getattr(args, flag)
        if value is not None:
            inputs[flag] = Given(f"--{flag}", ", ".join(value) if isinstance(value, list) else value)
    return inputs


def _write_solution(request: Request, format: str, options: Options, out: Path | None) -> int:
    from .._jobs import solve as solving

    solved = solving.solve(request)
    written = solving.document(solved, format, replace(options, stem=out.stem if out else None))
    write_with_files(out, written.content, written.files)
    tell(f"warning: {warning}" for warning in solved.warnings)
    figures = solved.figures if options.figures is None else options.figures
    if format == "latex" and (figures or solved.has_pictures) and not out:
        tell(["LaTeX keeps its figures in files beside it; name the output with -o"])
    if format == "latex" and "\\foreign{" in str(written.content):
        tell(["warning: some characters need xelatex or lualatex and a font; see the top of the LaTeX file"])
    tell(written.failures)
    return PART_FAILED if written.failures else DONE


def solve(args: argparse.Namespace) -> int:
    from .._jobs.requests import FileRequest, Text

    format = output_format(args.output, args.format, FORMATS, [args.file])
    request = FileRequest(Text.read(args.file), args.timeout, _inputs(args, ("digits", "numbers")))
    return _write_solution(request, format, _options(args), args.output)


def one_task(args: argparse.Namespace) -> int:
    from .._jobs.requests import TaskRequest

    format = output_format(args.output, args.format, FORMATS)
    request = TaskRequest(args.command, _inputs(args, args.flags), args.timeout)
    return _write_solution(request, format, replace(_options(args), bare=True), args.output)


def prove(args: argparse.Namespace) -> int:
    from .._jobs.requests import TheoremRequest

    if not args.theorem and not args.output and not args.format:
        write(None, reference.theorem_list())
        return DONE
    own = [Path(args.theorem)] if "." in (args.theorem or "") else []
    format = output_format(args.output, args.format, FORMATS, own)
    flags = [flag for flag in ("feedback", "coordinates", "notation") if getattr(args, flag)]
    request = TheoremRequest.of(args.theorem or "all", _inputs(args, flags))
    return _write_solution(request, format, _options(args), args.output)


def check(args: argparse.Namespace) -> int:
    from .._jobs import check as checking
    from .._jobs.classes import ExamFolder
    from .._jobs.requests import Text

    out = Path(args.output) if args.output else None
    works = checking.works_in(args.works, args.problem, args.gradebook)
    inputs = list(filter(None, (*(work.source for work in works), args.gradebook)))
    exam_folder = ExamFolder.read(args.problem) if args.problem and os.path.isdir(args.problem) else None  # noqa: PTH112
    if args.problem:
        inputs += exam_folder.files if exam_folder else [args.problem]
    gradebook = _gradebook(args, works)
    kind, format = _check_output(args, works, inputs)
    problem = exam_folder or (Text.read(args.problem) if args.problem else None)
    checked = checking.check(checking.CheckRequest(works, problem, args.hints, args.timeout, args.templates))
    options, grades, notes = _options(args), None, list[str]()
    if gradebook:
        grades, notes = gradebook.filled([(x.bundle, found) for x, found in zip(works, checked.submissions)])
    if out and kind == "folder":
        notes[:0] = checking.write_feedback(checked, format, options, out, inputs, works, grades)
    elif kind == "zip":
        archive, notes = checking.feedback_zip(works, checking.feedback_files(checked, format, options))
        write(out, archive)
    elif grades:
        write(out, grades)
    else:
        report = checking.report(checked, format, options)
        write(out, for_spreadsheet(report) if out and format == "csv" else report)
    if out or gradebook:
        for line in checked.not_checked():
            print(line, file=sys.stderr)
    tell(notes)
    return DONE if checked.passed else WRONG


def _gradebook(args: argparse.Namespace, works: list[Work]) -> Gradebook | None:
    from .._jobs.lms.gradebook import read_gradebook

    if not args.gradebook:
        if args.column is not None:
            raise bad_input(Place("--column"), "needs --gradebook")
        return None
    if not args.problem:
        raise bad_input(Place("--gradebook"), "needs --problem, since without it there are no marks")
    gradebook = read_gradebook(args.gradebook, args.column)
    if not any(x.bundle and x.bundle.platform == gradebook.platform for x in works):
        why = f"is from {gradebook.platform}, but the work is not; give the ZIP that it downloads"
        raise bad_input(Place(str(args.gradebook)), why)
    return gradebook


def _check_output(args: argparse.Namespace, works: list[Work], inputs: list[Path]) -> tuple[str, str]:
    """Whether it is a folder, a zip or a file, and the format. Checked before any work is done."""
    out = Path(args.output) if args.output else None
    if out and names_folder(args.output):
        return "folder", args.format or "text"
    if args.gradebook:
        if args.format not in (None, "csv") or (out and out.suffix.lower() != ".csv"):
            raise bad_input(Place("--gradebook"), "is written as CSV; give -o a folder, or a .csv file")
        return "file", output_format(out, "csv", ["csv"], inputs)
    if out and out.suffix.lower() == ".zip":
        if not any(x.bundle and x.bundle.platform for x in works):
            raise bad_input(
                Place(str(out)), "a ZIP of feedback needs the ZIP that Canvas or Moodle downloads"
            )
        return "zip", output_format(out, args.format or "text", (*FORMATS, "csv"), inputs)
    return "file", output_format(out, args.format, (*FORMATS, "csv"), inputs)


def export(args: argparse.Namespace) -> int:
    from .._jobs.lms import export as exporting

    out, ending = args.output, "xml" if args.to == "moodle" else "zip"
    for flag in ("versions", "seed", "digits", "templates") if args.to == "gradescope" else ("solutions",):
        if getattr(args, flag) is not None:
            raise bad_input(Place(f"--{flag}"), f"has no use with --to {args.to}")
    if names_folder(str(out)):
        out = out / f"{args.file.resolve().stem}-{args.to}.{ending}"
    else:
        output_format(out, ending, [ending], [args.file])
    if args.to == "gradescope":
        content, notes = exporting.autograder(args.file, solutions=bool(args.solutions))
    else:
        settings = exporting.Settings(args.to, args.digits or exporting.DIGITS, args.timeout, _options(args))
        content, notes = exporting.quiz(args.file, args.versions, args.seed, settings)
    write_folder(out.parent, {out: content}, [args.file])
    write(None, "".join(f"{line}\n" for line in (*notes, f"Written to {out}.")))
    return DONE


def exam(args: argparse.Namespace) -> int:
    from .._jobs.exam import check_folder, draw, write_exam
    from .._jobs.requests import ExamRequest, Text

    roster = Text.read(args.roster) if args.roster else None
    request = ExamRequest(Text.read(args.file), args.versions, args.seed, args.timeout, roster)
    check_folder(request, args.format, args.output)
    drawn = draw(request)
    tell(
        write_exam(
            drawn, args.format, _options(args), args.output, list(filter(None, (args.file, args.roster)))
        )
    )
    count = len(drawn.versions)
    write(None, f"{count} {'version' if count == 1 else 'versions'} written to {args.output}.\n")
    return DONE


def serve(args: argparse.Namespace) -> int:
    from .._web.server import Settings, run

    if args.solutions and not args.file:
        raise bad_input(Place("--solutions"), "needs the problem file of a class")
    settings = Settings(args.file, args.solutions, args.templates, args.timeout, tuple(args.name))
    run(settings, args.host, args.port, opens_browser=sys.stdout.isatty() and not args.no_browser)
    return DONE


def verify(args: argparse.Namespace) -> int:
    from .._jobs import verify as verifying
    from .._jobs.requests import FileRequest, Text

    verified = verifying.verify(FileRequest(Text.read(args.file, verifying.SAVED_BYTES), args.timeout))
    write(None, verified.text())
    return DONE if verified.passed else WRONG


def templates(args: argparse.Namespace) -> int:
    count, kept = copy_templates(args.folder)
    lines = [f"{path}: kept as it is" for path in kept] + [f"{count} templates written to {args.folder}."]
    write(None, "\n".join(lines) + "\n")
    return DONE


def init(args: argparse.Namespace) -> int:
    from .schema import schema_text

    out = args.output or Path(f"{args.kind}.yaml")
    starter = (_STARTERS / f"{args.kind}.yaml").read_text("utf-8")
    write_new(out, f"# yaml-language-server: $schema=./{_SCHEMA_FILE}\n{starter}")
    beside = out.with_name(_SCHEMA_FILE)
    written = str(out)
    if not os.path.lexists(beside):
        write_new(beside, schema_text())
        written += f", and {beside} for your editor"
    if args.kind == "exam":
        command = ["exam", str(out), "-o", "papers"]
    else:
        command = ["solve", str(out), "-o", "solution.pdf"]
    write(None, f"Wrote {written}. Next:\n  exactctl {shlex.join(command)}\n")
    return DONE


def schema(args: argparse.Namespace) -> int:
    from .schema import schema_text

    if args.output and args.output.suffix.lower() != ".json":
        raise bad_input(Place(str(args.output)), "the schema is JSON; name a file that ends in .json")
    write(args.output, schema_text())
    return DONE


def tasks(args: argparse.Namespace) -> int:
    if args.task and args.task.lower() not in TASKS:
        raise bad_input(Place(), no_such("task", args.task, TASKS))
    write(None, reference.task_page(TASKS[args.task.lower()]) if args.task else reference.task_list())
    return DONE
