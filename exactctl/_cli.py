"""The command line. Mathematics is imported only by the commands that need it."""

from __future__ import annotations

import argparse
import os
import re
import sys
from collections.abc import Sequence
from dataclasses import fields
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from . import __version__, _reference
from ._catalog import CONVENTIONS, DETAILS, DIALECTS, TASKS, TIME, Task, accepted
from ._errors import InputError, Place, bad_input, no_such
from ._limits import LINE_SECONDS, VERSIONS
from ._output import copy_templates, names_folder, output_format, write, write_with_files

if TYPE_CHECKING:
    from ._kernel.record import Homework
    from ._render.documents import Options

DONE, WRONG, BAD_INPUT, PART_FAILED, INTERRUPTED = 0, 1, 2, 3, 130
_FORMATS = ("text", "markdown", "latex", "html", "pdf", "json")
_SAVED_BYTES = 200_000_000
_EPILOG = (
    "exit status: 0 done, 1 the checked work is wrong or not wholly checked, 2 bad input, 3 a part failed"
)


class _Once(argparse.Action):
    """An input given twice is a slip, which the last one would hide."""

    def __call__(
        self, parser: object, args: argparse.Namespace, value: object, flag: str | None = None
    ) -> None:
        if getattr(args, self.dest) is not None:
            raise bad_input(Place(flag or ""), "is given twice")
        setattr(args, self.dest, value)


def _parser(command: str) -> tuple[argparse.ArgumentParser, list[str]]:
    """Of the tasks, only the one that is called gets its flags."""
    parser = argparse.ArgumentParser(
        prog="exactctl",
        description="Exact, machine-checked derivations for linear control theory.",
        epilog=_EPILOG,
    )
    parser.add_argument("--version", action="version", version=f"exactctl {__version__}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND")

    solve = commands.add_parser(
        "solve", help="write the worked solutions of a problem file", allow_abbrev=False
    )
    solve.add_argument("file", type=Path, metavar="FILE")
    _output_flags(solve)
    solve.set_defaults(run=_solve)

    check = commands.add_parser("check", help="check hand derivations line by line", allow_abbrev=False)
    check.add_argument("works", nargs="+", type=Path, metavar="WORK", help="a file, or a folder of them")
    check.add_argument(
        "--problem", action=_Once, type=Path, metavar="FILE", help="the problem file that the work answers"
    )
    check.add_argument(
        "-o",
        "--output",
        metavar="OUT",
        help="a file, or a folder for a class's feedback and marks",
    )
    check.add_argument(
        "--format", choices=(*_FORMATS, "csv"), help="default: by the ending of OUT, else text"
    )
    check.add_argument("--hints", action="store_true", help="point to each slip without giving values away")
    check.add_argument(
        "--timeout",
        type=_seconds,
        default=LINE_SECONDS,
        metavar="SECONDS",
        help="for a line; default: %(default)g",
    )
    _look_flags(check)
    check.set_defaults(run=_check)

    exam = commands.add_parser(
        "exam", help="write versions of a paper, with keys and rubrics", allow_abbrev=False
    )
    exam.add_argument("file", type=Path, metavar="FILE")
    exam.add_argument("-o", "--output", type=Path, required=True, metavar="FOLDER")
    exam.add_argument(
        "--versions",
        type=partial(_whole, "--versions", 1, VERSIONS),
        metavar="N",
        help="default: as the file says, else 2",
    )
    exam.add_argument(
        "--seed",
        type=partial(_whole, "--seed", 0, 10**17),
        metavar="S",
        help="default: as the file says, else 0",
    )
    exam.add_argument(
        "--format", choices=("pdf", "latex", "markdown", "html"), default="pdf", help="default: pdf"
    )
    exam.add_argument("--detail", choices=DETAILS, default="full", help="of the keys; default: full")
    exam.add_argument("--figures", action=argparse.BooleanOptionalAction, help="in the keys; default: none")
    _look_flags(exam, fragment=False)
    exam.set_defaults(run=_exam)

    templates = commands.add_parser(
        "templates", help="write out the default templates, to edit for --templates"
    )
    templates.add_argument("folder", type=Path, metavar="DIR")
    templates.set_defaults(run=_templates)

    prove = commands.add_parser("prove", help="write a proof for matrices of any size", allow_abbrev=False)
    prove.add_argument("theorem", nargs="?", metavar="THEOREM", help="or all; without one, they are listed")
    for option in CONVENTIONS[::2]:
        prove.add_argument(
            f"--{option.name}", action=_Once, metavar="CHOICE", help=_reference.choices(option)
        )
    prove.add_argument("--notation", action=_Once, metavar="LIST", help='such as "K = F, transpose = T"')
    _output_flags(prove)
    prove.set_defaults(run=_prove)

    verify = commands.add_parser("verify", help="check a saved JSON derivation again, without the solvers")
    verify.add_argument("file", type=Path, metavar="SOLUTION.json")
    verify.set_defaults(run=_verify)

    tasks = commands.add_parser("tasks", help="list the tasks, or describe one")
    tasks.add_argument("task", nargs="?", metavar="TASK")
    tasks.set_defaults(run=_tasks)

    for task in TASKS.values():
        example = f"example: {_reference.example_command(task)}"
        own = commands.add_parser(task.name, help=task.summary, epilog=example, allow_abbrev=False)
        if task.name == command:
            _task_flags(own, task)
    return parser, list(commands.choices)


def _seconds(text: str) -> float:
    if not re.fullmatch(r"[0-9]{1,5}(\.[0-9]+)?", text) or not float(text):
        raise bad_input(Place("--timeout"), "give a number of seconds, such as 10")
    return float(text)


def _whole(flag: str, least: int, most: int, text: str) -> int:
    if not re.fullmatch("[0-9]{1,18}", text) or not least <= int(text) <= most:
        raise bad_input(Place(flag), f"give a whole number from {least} to {most}")
    return int(text)


def _output_flags(command: argparse.ArgumentParser) -> None:
    command.add_argument(
        "-o", "--output", type=Path, metavar="OUT", help="the file to write; its ending sets the format"
    )
    command.add_argument("--format", choices=_FORMATS, help="default: by the ending of OUT, else text")
    command.add_argument("--detail", choices=DETAILS, default="full", help="default: full")
    command.add_argument(
        "--figures", action=argparse.BooleanOptionalAction, help="default: in PDF and HTML only"
    )
    command.add_argument(
        "--hide-solutions", action="store_true", help="an HTML page opens with its solutions closed"
    )
    _look_flags(command)


def _look_flags(command: argparse.ArgumentParser, *, fragment: bool = True) -> None:
    command.add_argument(
        "--dialect", choices=DIALECTS, default=DIALECTS[0], help="of Markdown; jupyter also suits pandoc"
    )
    if fragment:
        command.add_argument("--fragment", action="store_true", help="LaTeX without a preamble, for \\input")
    command.add_argument("--templates", type=Path, metavar="DIR", help="layouts and sentences of your own")


def _options(args: argparse.Namespace, **more: Any) -> Options:
    from ._render.documents import Options

    return Options(
        **{field.name: getattr(args, field.name) for field in fields(Options) if field.name in args} | more
    )


def _task_flags(command: argparse.ArgumentParser, task: Task) -> None:
    names = []
    for option in (*_reference.inputs_of(task), TIME, *CONVENTIONS):
        command.add_argument(
            *dict.fromkeys([f"--{option.name}", f"--{option.name.replace('_', '-')}"]),
            action=_Once,
            metavar=option.kind.upper(),
            help=_reference.describe(task, option),
        )
        names.append(option.name)
    for name in (x for x in accepted(task) if x not in names):
        command.add_argument(f"--{name}", action=_Once, help=argparse.SUPPRESS)
    command.add_argument("--assume", action="append", metavar="LIST", help='such as "k > 0, M > 0"')
    command.add_argument("--values", action="append", metavar="LIST", help='such as "k = 2, M = 1/2"')
    command.add_argument(
        "--notation", action="append", metavar="LIST", help='such as "Wc = M_c, brackets = round"'
    )
    _output_flags(command)
    command.set_defaults(
        run=_one_task, flags=[*dict.fromkeys([*accepted(task), *names]), "assume", "values", "notation"]
    )


def _attached(arguments: Sequence[str]) -> list[str]:
    """`--poles -1,-2` as `--poles=-1,-2`, since argparse takes a value with a minus for a flag."""
    found: list[str] = []
    for word in arguments:
        after_flag = bool(found) and found[-1].startswith("--") and "=" not in found[-1] and found[-1] != "--"
        is_value = word.startswith("-") and not word.startswith("--") and word not in ("-o", "-h")
        found += [f"{found.pop()}={word}" if after_flag and is_value else word]
    return found


def _finish(homework: Homework, args: argparse.Namespace, name: str, *, bare: bool = False) -> int:
    from ._render import documents

    if name == "latex" and not args.output and (args.figures or (args.figures is None and homework.figures)):
        print(
            "exactctl: LaTeX keeps its figures in files beside it; name the output with -o", file=sys.stderr
        )
    options = _options(args, stem=args.output and args.output.stem, bare=bare)
    document = documents.solution_document(homework, name, options)
    write_with_files(args.output, document.content, document.files)
    failed = [
        (problem, part) for problem in homework.problems for part in problem.parts if part.status == "failed"
    ]
    for problem, part in failed:
        print(f"exactctl: problem {problem.id}, part ({part.label}) failed: {part.message}", file=sys.stderr)
    return PART_FAILED if failed else DONE


def _solve(args: argparse.Namespace) -> int:
    from ._syntax.files import read_text

    name, text = output_format(args.output, args.format, _FORMATS, [args.file]), read_text(args.file)
    from ._solving.run import solve_text

    return _finish(solve_text(text, str(args.file)), args, name)


def _one_task(args: argparse.Namespace) -> int:
    name = output_format(args.output, args.format, _FORMATS)
    from ._solving.single import solve_one, text_node

    typed = {key: value for key in args.flags if (value := getattr(args, key)) is not None}
    inputs = {
        key: text_node(", ".join(x) if isinstance(x, list) else x, f"--{key}") for key, x in typed.items()
    }
    return _finish(solve_one(args.command, inputs), args, name, bare=True)


def _check(args: argparse.Namespace) -> int:
    from ._checking import Settings, check_all, works_in, write_feedback
    from ._render.feedback import printable
    from ._syntax.files import read_text

    out, works = Path(args.output) if args.output else None, works_in(args.works, args.problem)
    inputs = [*(Path(work.name) for work in works), *filter(None, [args.problem])]
    to_folder = out is not None and names_folder(args.output)
    name = args.format or "text" if to_folder else output_format(out, args.format, (*_FORMATS, "csv"), inputs)
    problem = (read_text(args.problem), str(args.problem)) if args.problem else None
    settings = Settings(problem, args.hints, args.timeout, _options(args))
    submissions = check_all(works, settings)
    if out and to_folder:
        write_feedback(submissions, settings, out, name, inputs)
    else:
        write(out, settings.report(submissions, name))
    for submission in submissions if out else ():
        if submission.error:
            print(f"{printable(submission.file)}: not checked: {submission.error}", file=sys.stderr)
    return DONE if all(submission.passed for submission in submissions) else WRONG


def _exam(args: argparse.Namespace) -> int:
    from ._examining import Job, write_exam
    from ._syntax.files import read_text

    job = Job(read_text(args.file), str(args.file), args.versions, args.seed, args.format, _options(args))
    count, failures, stale = write_exam(job, args.output)
    notes = [f"{path} is from an earlier run with more versions, and was left as it is" for path in stale[:1]]
    for line in failures + notes:
        print(f"exactctl: {line}", file=sys.stderr)
    if not failures:
        write(None, f"{count} version{'s' * (count > 1)} written to {args.output}.\n")
    return PART_FAILED if failures else DONE


def _verify(args: argparse.Namespace) -> int:
    from ._forms.verifying import verify
    from ._syntax.files import read_text

    outcomes = verify(read_text(args.file, _SAVED_BYTES), str(args.file))
    lines = [f"{x.problem} ({x.label}): {x.verdict}{': ' * bool(x.message)}{x.message}" for x in outcomes]
    rejected = sum(x.verdict == "rejected" for x in outcomes)
    steps = sum(x.steps for x in outcomes)
    lines.append(
        f"{rejected} of {len(outcomes)} parts rejected."
        if rejected
        else f"All {steps} steps proved exactly."
        if steps
        else "There is nothing to check."
    )
    write(None, "\n".join(lines) + "\n")
    return WRONG if rejected or not steps else DONE


def _templates(args: argparse.Namespace) -> int:
    count, kept = copy_templates(args.folder)
    lines = [f"{path}: kept as it is" for path in kept] + [f"{count} templates written to {args.folder}."]
    write(None, "\n".join(lines) + "\n")
    return DONE


def _prove(args: argparse.Namespace) -> int:
    if not args.theorem and not args.output and not args.format:
        write(None, _reference.theorem_list())
        return DONE
    name = output_format(args.output, args.format, _FORMATS)
    from ._solving.single import prove_some, text_node

    typed = {key: getattr(args, key) for key in ("feedback", "coordinates", "notation")}
    chosen = {key: text_node(value, f"--{key}") for key, value in typed.items() if value}
    homework = prove_some(args.theorem or "all", chosen)
    return _finish(homework, args, name)


def _tasks(args: argparse.Namespace) -> int:
    if args.task and args.task.lower() not in TASKS:
        raise bad_input(Place(), no_such("task", args.task, TASKS))
    write(None, _reference.task_page(TASKS[args.task.lower()]) if args.task else _reference.task_list())
    return DONE


def _not_understood(word: str, args: argparse.Namespace) -> str:
    if not word.startswith("--"):
        return f"'{word}' belongs to no flag; put a value that holds spaces in quotes"
    common = (
        "output",
        "format",
        "detail",
        "problem",
        "hints",
        "timeout",
        "figures",
        "dialect",
        "fragment",
        "templates",
        "versions",
        "seed",
    )
    names = [*getattr(args, "flags", ()), *(x for x in common if x in args), "help"]
    return no_such("flag", word.partition("=")[0], [f"--{name}" for name in names])


def main(arguments: Sequence[str] | None = None) -> int:
    words = _attached(sys.argv[1:] if arguments is None else arguments)
    parser, commands = _parser(words[0].lower() if words else "")
    try:
        if words and not words[0].startswith("-"):
            if words[0].lower() not in commands:
                raise bad_input(Place(), no_such("command or task", words[0], commands))
            words[0] = words[0].lower()
        args, extra = parser.parse_known_args(words)
        if args.command == "check":  # files may also come after a flag
            args.works += [Path(word) for word in extra if not word.startswith("-")]
            extra = [word for word in extra if word.startswith("-")]
        if extra:
            raise bad_input(Place(), _not_understood(extra[0], args))
        if args.command is None:
            parser.print_help(sys.stderr)
            return BAD_INPUT
        return int(args.run(args))
    except InputError as error:
        for fault in error._faults:
            print(fault if str(fault.place) else f"exactctl: {fault}", file=sys.stderr)
        return BAD_INPUT
    except SystemExit as stop:  # argparse has printed the help, or what is wrong
        return BAD_INPUT if stop.code else DONE
    except KeyboardInterrupt:
        return INTERRUPTED
    except BrokenPipeError:  # the reader, such as head, has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return DONE
    except Exception as error:
        if os.environ.get("EXACTCTL_DEBUG"):
            raise
        cause = f"{type(error).__name__}: {error}"
        print(f"exactctl: a fault in exactctl ({cause}); EXACTCTL_DEBUG=1 shows where", file=sys.stderr)
        return PART_FAILED
