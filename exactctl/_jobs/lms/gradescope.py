"""The ZIP of a Gradescope autograder. It holds this very copy of exactctl, which no index has."""

from __future__ import annotations

import importlib.metadata
import tomllib
from pathlib import Path

from ..._render.defaults import TEMPLATES
from .packing import zipped

_PACKAGE = Path(__file__).resolve().parents[2]
_SETUP = """\
#!/usr/bin/env bash
# Installs the libraries that exactctl needs. exactctl itself is the folder beside this file.
set -euo pipefail
root=${AUTOGRADER:-/autograder}
cd "$root/source"

is_fit='import sys, ensurepip; sys.exit(sys.version_info < (3, 11, 1))'
if python3 -c "$is_fit" 2>/dev/null; then
    python3 -m venv "$root/venv"
else
    # Ubuntu 22.04 has Python 3.10, and of 3.11 only a release candidate.
    if ! python3 -c "import ensurepip" 2>/dev/null; then
        apt-get update
        DEBIAN_FRONTEND=noninteractive apt-get install -y python3 python3-venv
    fi
    python3 -m venv "$root/uv"
    "$root/uv/bin/pip" install uv
    "$root/uv/bin/uv" venv --seed --python 3.12 "$root/venv"
fi
"$root/venv/bin/python" -m pip install -r requirements.txt
"$root/venv/bin/python" -m compileall -q exactctl
"$root/venv/bin/python" -m exactctl charpoly --A "[0 1; -2 -3]" --detail answers
"""
_RUN = """\
#!/usr/bin/env bash
# With --solutions at the end of the last line, students see the right values in place of hints.
set -eu
root=${AUTOGRADER:-/autograder}
cd "$root/source"
exec "$root/venv/bin/python" -m exactctl._jobs.lms.autograder "$root\""""


def autograder_zip(course: dict[str, str | bytes], *, solutions: bool) -> bytes:
    """`course` is problems.yaml with its pictures, or the folder exam."""
    files: dict[str, str | bytes] = {
        "setup.sh": _SETUP,
        "run_autograder": _RUN + (" --solutions\n" if solutions else "\n"),
        "requirements.txt": "".join(f"{x}\n" for x in _requirements()),
    }
    files |= {f"course/{name}": content for name, content in course.items()}
    for folder, target in ((_PACKAGE, "exactctl"), (TEMPLATES, "exactctl/templates")):
        for path in sorted(folder.rglob("*")):
            inner = path.relative_to(folder)
            if path.is_file() and inner.parts[0] != "examples" and "__pycache__" not in inner.parts:
                files[f"{target}/{inner.as_posix()}"] = path.read_bytes()
    return zipped(files, programs=("setup.sh", "run_autograder"))


def _requirements() -> list[str]:
    """A checkout may have changed since it was installed."""
    if TEMPLATES.parent != _PACKAGE:
        return list(
            tomllib.loads((_PACKAGE.parent / "pyproject.toml").read_text("utf-8"))["project"]["dependencies"]
        )
    return [x for x in importlib.metadata.requires("exactctl") or () if "extra ==" not in x]
