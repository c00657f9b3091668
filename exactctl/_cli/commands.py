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
from .._jobs.output import copy_templates, names_folder, output_format, write, write_new, write_with_files
from .._render.options import Options
from . import reference

if TYPE_CHECKING:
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
    works = checking.works_in(args.works, args.problem)
    inputs = [Path(work.name) for work in works]
    exam_folder = ExamFolder.read(args.problem) if args.problem and os.path.isdir(args.problem) else None  # noqa: PTH112
    if args.problem:
        inputs += exam_folder.files if exam_folder else [args.problem]
    folder = out if out and names_folder(args.output) else None
    if folder:
        format = args.format or "text"
    else:
        format = output_format(out, args.format, (*FORMATS, "csv"), inputs)
    problem = exam_folder or (Text.read(args.problem) if args.problem else None)
    checked = checking.check(checking.CheckRequest(works, problem, args.hints, args.timeout, args.templates))
    if folder:
        checking.write_feedback(checked, format, _options(args), folder, inputs)
    else:
        write(out, checking.report(checked, format, _options(args)))
    if out:
        for line in checked.not_checked():
            print(line, file=sys.stderr)
    return DONE if checked.passed else WRONG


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
