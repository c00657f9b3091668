"""Print the benchmarks as Markdown tables: `python benchmarks/run.py [--quick] [SECTION ...]`.

docs/benchmarks.md describes the method. A section is a function that yields rows, named in SECTIONS.
"""

from __future__ import annotations

import argparse
import compileall
import os
import platform
from collections.abc import Callable
from importlib.metadata import version
from pathlib import Path

import beside
import commands
import serving
import states
import untidy
from measuring import Rows, Settings

import exactctl

FULL, QUICK = Settings(20.0, 7, True), Settings(1.0, 1, False)
SECTIONS: dict[str, Callable[[Settings], Rows]] = {
    "sympy": beside.beside_sympy,
    "process": commands.homework,
    "imports": commands.imports,
    "thirty-states": states.thirty_states,
    "problems": commands.many_problems,
    "four-states": states.four_states,
    "untidy": untidy.sweep,
    "class": commands.whole_class,
    "exam": commands.many_versions,
    "serve": serving.class_at_once,
}


def main() -> None:
    parser = argparse.ArgumentParser(description="Print the benchmarks as Markdown tables.")
    parser.add_argument(
        "sections", nargs="*", metavar="SECTION", help=f"of {', '.join(SECTIONS)}; default: all"
    )
    parser.add_argument("--quick", action="store_true", help="a low cap and fewer runs, to see that it works")
    args = parser.parse_args()
    if unknown := [name for name in args.sections if name not in SECTIONS]:
        parser.error(f"no section '{unknown[0]}'; choose from {', '.join(SECTIONS)}")
    settings = QUICK if args.quick else FULL
    compileall.compile_dir(Path(exactctl.__file__).parent, quiet=1)  # as an installation does
    libraries = ", ".join(f"{name} {version(name)}" for name in ("sympy", "python-flint", "numpy"))
    print(f"{platform.machine()}, {os.cpu_count()} cores; Python {platform.python_version()}, {libraries}")
    for section in (SECTIONS[name] for name in args.sections or SECTIONS):
        print(f"\n### {section.__doc__}\n")
        for number, row in enumerate(section(settings)):
            print(f"| {' | '.join(row)} |" + f"\n{'|---' * len(row)}|" * (number == 0), flush=True)


if __name__ == "__main__":
    main()
