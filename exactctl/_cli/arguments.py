"""The commands and their flags, and reading them from the words of a command line."""

from __future__ import annotations

import argparse
import re
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from .. import __version__
from .._base.errors import Place, bad_input, no_such
from .._base.limits import LINE_SECONDS, PART_SECONDS, REQUEST_SECONDS, VERSIONS
from .._catalog import CONVENTIONS, DETAILS, DIALECTS, SOLVE_DETAILS, TASKS, TIME, Task, accepted
from .._catalog.describing import choices, describe, inputs_of
from .._jobs.output import EXAM_FORMATS
from . import commands, reference
from .commands import FORMATS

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
    group = parser.add_subparsers(dest="command", metavar="COMMAND")

    init = group.add_parser("init", help="write a starter homework or exam", allow_abbrev=False)
    init.add_argument("kind", nargs="?", type=str.lower, choices=("homework", "exam"), default="homework")
    init.add_argument("-o", "--output", type=Path, metavar="FILE", help="default: homework.yaml or exam.yaml")
    init.set_defaults(run=commands.init)

    solve = group.add_parser("solve", help="write the worked solutions of a problem file", allow_abbrev=False)
    solve.add_argument("file", type=Path, metavar="FILE")
    _output_flags(solve, SOLVE_DETAILS)
    _number_flags(solve)
    _timeout_flag(solve, "part", PART_SECONDS)
    solve.set_defaults(run=commands.solve)

    check = group.add_parser("check", help="check hand derivations line by line", allow_abbrev=False)
    check.add_argument(
        "works", nargs="+", type=Path, metavar="WORK", help="a file, a folder, or the ZIP of a class"
    )
    check.add_argument(
        "--problem",
        action=_Once,
        type=Path,
        metavar="FILE",
        help="the problem file that the work answers, or the folder of an exam",
    )
    check.add_argument(
        "-o",
        "--output",
        metavar="OUT",
        help="a file, or a folder for a class's feedback and marks",
    )
    check.add_argument("--format", choices=(*FORMATS, "csv"), help="default: by the ending of OUT, else text")
    check.add_argument("--hints", action="store_true", help="point to each slip without giving values away")
    check.add_argument(
        "--gradebook", action=_Once, type=Path, metavar="CSV", help="Canvas's or Moodle's table, to be filled"
    )
    check.add_argument("--column", action=_Once, metavar="NAME", help="the assignment in that table")
    _timeout_flag(check, "line", LINE_SECONDS)
    _look_flags(check)
    check.set_defaults(run=commands.check)

    exam = group.add_parser(
        "exam", help="write versions of a paper, with keys and rubrics", allow_abbrev=False
    )
    exam.add_argument("file", type=Path, metavar="FILE")
    exam.add_argument("-o", "--output", type=Path, required=True, metavar="FOLDER")
    _version_flags(exam, "one for each student, else 2")
    exam.add_argument(
        "--roster", action=_Once, type=Path, metavar="CSV", help="a class list, for named papers and keys"
    )
    exam.add_argument("--format", choices=EXAM_FORMATS, default="pdf", help="default: pdf")
    exam.add_argument("--detail", choices=DETAILS, default="full", help="of the keys; default: full")
    exam.add_argument("--figures", action=argparse.BooleanOptionalAction, help="in the keys; default: none")
    _timeout_flag(exam, "part", PART_SECONDS)
    _look_flags(exam, fragment=False)
    exam.set_defaults(run=commands.exam)

    _export_flags(
        group.add_parser("export", help="write a quiz or an autograder for an LMS", allow_abbrev=False)
    )

    serve = group.add_parser("serve", help="check and solve on a page in the browser", allow_abbrev=False)
    serve.add_argument("file", nargs="?", type=Path, metavar="FILE", help="a homework to put before a class")
    serve.add_argument("--solutions", action="store_true", help="let the class see answers and solutions")
    serve.add_argument(
        "--host", default="127.0.0.1", help="0.0.0.0 lets others in; default: this machine only"
    )
    serve.add_argument(
        "--port", type=partial(_whole, 0, 65535), default=8642, help="0 for any; default: 8642"
    )
    serve.add_argument(
        "--name", action="append", default=[], help="a further host name by which visitors reach the server"
    )
    serve.add_argument("--no-browser", action="store_true", help="only print the address")
    serve.add_argument("--templates", type=Path, metavar="DIR", help="layouts and sentences of your own")
    _timeout_flag(serve, "request", REQUEST_SECONDS)
    serve.set_defaults(run=commands.serve)

    templates = group.add_parser("templates", help="write out the default templates, to edit for --templates")
    templates.add_argument("folder", type=Path, metavar="DIR")
    templates.set_defaults(run=commands.templates)

    prove = group.add_parser("prove", help="write a proof for matrices of any size", allow_abbrev=False)
    prove.add_argument("theorem", nargs="?", metavar="THEOREM", help="or all, or a file; none lists them")
    for option in CONVENTIONS[::2]:
        prove.add_argument(f"--{option.name}", action=_Once, metavar="CHOICE", help=choices(option))
    prove.add_argument("--notation", action=_Once, metavar="LIST", help='such as "K = F, transpose = T"')
    _output_flags(prove)
    prove.set_defaults(run=commands.prove)

    verify = group.add_parser("verify", help="check a saved JSON derivation again, without the solvers")
    verify.add_argument("file", type=Path, metavar="SOLUTION.json")
    _timeout_flag(verify, "part", PART_SECONDS)
    verify.set_defaults(run=commands.verify)

    schema = group.add_parser("schema", help="write the JSON Schema of problem and exam files, for editors")
    schema.add_argument("-o", "--output", type=Path, metavar="OUT.json", help="default: standard output")
    schema.set_defaults(run=commands.schema)

    tasks = group.add_parser("tasks", help="list the tasks, or describe one")
    tasks.add_argument("task", nargs="?", metavar="TASK")
    tasks.set_defaults(run=commands.tasks)

    is_known = command in (*group.choices, *TASKS)  # then no list of the tasks is printed
    for task in (x for x in TASKS.values() if x.name == command or not is_known):
        example = f"example: {reference.example_command(task)}"
        own = group.add_parser(task.name, help=task.summary, epilog=example, allow_abbrev=False)
        if task.name == command:
            _task_flags(own, task)
    return parser, list(group.choices)


def _export_flags(command: argparse.ArgumentParser) -> None:
    command.add_argument("file", type=Path, metavar="FILE", help="for gradescope also the folder of an exam")
    command.add_argument("--to", required=True, type=str.lower, choices=("canvas", "gradescope", "moodle"))
    command.add_argument(
        "-o", "--output", type=Path, required=True, metavar="OUT", help="a file, or a folder"
    )
    _version_flags(command, "10")
    command.add_argument(
        "--digits", type=partial(_whole, 2, 8), metavar="N", help="significant digits asked for; default: 3"
    )
    command.add_argument(
        "--solutions", action="store_true", default=None, help="the autograder tells the right values"
    )
    command.add_argument("--templates", type=Path, metavar="DIR", help="layouts and sentences of your own")
    _timeout_flag(command, "part", PART_SECONDS)
    command.set_defaults(run=commands.export)


def _version_flags(command: argparse.ArgumentParser, default: str) -> None:
    command.add_argument(
        "--versions",
        type=partial(_whole, 1, VERSIONS),
        metavar="N",
        help=f"default: as the file says, else {default}",
    )
    command.add_argument(
        "--seed", type=partial(_whole, 0, 10**17), metavar="S", help="default: as the file says, else 0"
    )


def _timeout_flag(command: argparse.ArgumentParser, unit: str, default: float) -> None:
    command.add_argument(
        "--timeout",
        type=_seconds,
        default=default,
        metavar="SECONDS",
        help=f"for a {unit}; default: {default}",
    )


def _seconds(text: str) -> float:
    if not re.fullmatch(r"[0-9]{1,5}(\.[0-9]+)?", text) or not float(text):
        raise argparse.ArgumentTypeError("give a number of seconds, such as 10")
    return float(text)


def _whole(least: int, most: int, text: str) -> int:
    if not re.fullmatch("[0-9]{1,18}", text) or not least <= int(text) <= most:
        raise argparse.ArgumentTypeError(f"give a whole number from {least} to {most}")
    return int(text)


def _output_flags(command: argparse.ArgumentParser, details: tuple[str, ...] = DETAILS) -> None:
    command.add_argument(
        "-o", "--output", type=Path, metavar="OUT", help="the file to write; its ending sets the format"
    )
    command.add_argument("--format", choices=FORMATS, help="default: by the ending of OUT, else text")
    command.add_argument("--detail", choices=details, default="full", help="default: full")
    command.add_argument(
        "--figures", action=argparse.BooleanOptionalAction, help="default: in PDF and HTML only"
    )
    command.add_argument(
        "--hide-solutions", action="store_true", help="an HTML page opens with its solutions closed"
    )
    _look_flags(command)


def _number_flags(command: argparse.ArgumentParser) -> None:
    command.add_argument("--digits", action=_Once, metavar="N", help="significant digits shown; default: 4")
    command.add_argument("--numbers", action=_Once, metavar="CHOICE", help="auto (default), exact or decimal")


def _look_flags(command: argparse.ArgumentParser, *, fragment: bool = True) -> None:
    command.add_argument(
        "--dialect", choices=DIALECTS, default=DIALECTS[0], help="of Markdown; jupyter also suits pandoc"
    )
    if fragment:
        command.add_argument("--fragment", action="store_true", help="LaTeX without a preamble, for \\input")
    command.add_argument("--templates", type=Path, metavar="DIR", help="layouts and sentences of your own")


def _task_flags(command: argparse.ArgumentParser, task: Task) -> None:
    names = []
    for option in (*inputs_of(task), TIME, *CONVENTIONS):
        command.add_argument(
            *dict.fromkeys([f"--{option.name}", f"--{option.name.replace('_', '-')}"]),
            action=_Once,
            metavar=option.kind.upper(),
            help=describe(task, option),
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
    _number_flags(command)
    _timeout_flag(command, "part", PART_SECONDS)
    command.set_defaults(
        run=commands.one_task,
        flags=[
            *dict.fromkeys([*accepted(task), *names]),
            "assume",
            "values",
            "notation",
            "digits",
            "numbers",
        ],
    )


def _attached(arguments: Sequence[str]) -> list[str]:
    """`--poles -1,-2` as `--poles=-1,-2`, since argparse takes a value with a minus for a flag."""
    found: list[str] = []
    for word in arguments:
        after_flag = bool(found) and found[-1].startswith("--") and "=" not in found[-1] and found[-1] != "--"
        is_value = word.startswith("-") and not word.startswith("--") and word not in ("-o", "-h")
        if after_flag and is_value:
            found[-1] += f"={word}"
        else:
            found.append(word)
    return found


def _not_understood(word: str, args: argparse.Namespace) -> str:
    if not word.startswith("--"):
        return f"'{word}' belongs to no flag; put a value that holds spaces in quotes"
    common = (
        "output",
        "format",
        "detail",
        "problem",
        "hints",
        "gradebook",
        "column",
        "timeout",
        "figures",
        "dialect",
        "fragment",
        "templates",
        "versions",
        "seed",
        "digits",
        "numbers",
    )
    names = [*getattr(args, "flags", ()), *(x for x in common if x in args), "help"]
    return no_such("flag", word.partition("=")[0], [f"--{name}" for name in dict.fromkeys(names)])


def read_arguments(arguments: Sequence[str]) -> argparse.Namespace:
    """Its `run` is the command. Raises SystemExit once the help or a fault has been printed."""
    words = _attached(arguments)
    parser, names = _parser(words[0].lower() if words else "")
    if words and not words[0].startswith("-"):
        if words[0].lower() not in names:
            raise bad_input(Place(), no_such("command or task", words[0], names))
        words[0] = words[0].lower()
    args, extra = parser.parse_known_args(words)
    if args.command == "check":  # files may also come after a flag
        args.works += [Path(word) for word in extra if not word.startswith("-")]
        extra = [word for word in extra if word.startswith("-")]
    if extra:
        raise bad_input(Place(), _not_understood(extra[0], args))
    if args.command is None:
        parser.exit(commands.BAD_INPUT, parser.format_help())
    return args
