"""Write every generated file of the project: `python reports/make.py`.

A new kind of report is one more entry in OUTPUTS. tests/test_reports.py reads the same table.
`python reports/make.py --picture` also redraws the README's pictures, with poppler's pdftoppm and Chromium.
"""

from __future__ import annotations

import contextlib
import io
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable
from functools import cache, partial
from pathlib import Path

from exactctl._cli import main as exactctl
from exactctl._cli.reference import task_reference

ROOT = Path(__file__).resolve().parents[1]


def problem_files() -> list[Path]:
    """The examples that `solve` takes. An exam, with its `vary` or `random`, is not one of them."""

    def is_problem_file(text: str) -> bool:
        is_exam = re.search(r"^[ -]+(vary|random):", text, re.MULTILINE)
        return bool(re.search(r"^problems:", text, re.MULTILINE)) and not is_exam

    return [path for path in sorted(ROOT.glob("examples/*.yaml")) if is_problem_file(path.read_text("utf-8"))]


def written_by(*arguments: str | Path, expected: int = 0) -> str:
    """The document that an exactctl command writes, when run in the project's folder."""
    words = list(map(str, arguments))
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(ROOT):
        out = Path(folder, "document.out")
        if (status := exactctl([*words, "-o", str(out)])) != expected:
            raise RuntimeError(f"exactctl {' '.join(words)} ended with status {status}")
        return out.read_text("utf-8")


@cache
def exam(example: str, name: str) -> dict[str, str]:
    """The files of an example exam's versions, in one format."""
    with tempfile.TemporaryDirectory() as folder:
        if status := exactctl(["exam", f"{ROOT}/examples/{example}.yaml", "-o", folder, "--format", name]):
            raise RuntimeError(f"exactctl exam ended with status {status}")
        return {path.name: path.read_text("utf-8") for path in Path(folder).iterdir()}


def exam_file(example: str, name: str, file: str) -> str:
    return exam(example, name)[file]


CHECK = ("check", "examples/work.txt", "--problem", "examples/quiz.yaml")

# For each generated file, by its path in the project, what makes its text.
OUTPUTS: dict[str, Callable[[], str]] = {
    **{
        f"reports/{path.stem}.{ending}": partial(written_by, "solve", path, "--format", name)
        for path in problem_files()
        for ending, name in (("md", "markdown"), ("tex", "latex"))
    },
    **{
        f"reports/{example}-{stem.removesuffix('-1')}.{ending}": partial(
            exam_file, example, name, f"{stem}.{ending}"
        )
        for example in ("midterm", "final")
        for stem in ("paper-1", "key-1", "summary")
        for ending, name in (("md", "markdown"), ("tex", "latex"))
    },
    "reports/theorems.md": partial(written_by, "prove", "all", "--format", "markdown"),
    "reports/theorems.tex": partial(written_by, "prove", "all", "--format", "latex"),
    "reports/feedback.md": partial(written_by, *CHECK, "--format", "markdown", expected=1),
    "reports/feedback.tex": partial(written_by, *CHECK, "--format", "latex", expected=1),
    "docs/tasks.md": task_reference,
}


def picture() -> None:
    """The top of the example homework's first page, for the README."""
    with tempfile.TemporaryDirectory() as folder:
        pdf = str(Path(folder, "homework.pdf"))
        if status := exactctl(["solve", str(ROOT / "examples/homework.yaml"), "-o", pdf]):
            raise RuntimeError(f"exactctl solve ended with status {status}")
        crop = ["-r", "100", "-x", "60", "-y", "70", "-W", "720", "-H", "505"]
        subprocess.run(["pdftoppm", "-png", "-singlefile", *crop, pdf, ROOT / "docs/homework"], check=True)
    print("docs/homework.png")


def screenshot() -> None:
    """The page Check with its example, for the README."""
    from PIL import Image
    from playwright.sync_api import sync_playwright

    command = [sys.executable, "-m", "exactctl", "serve", "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server, sync_playwright() as driver:
        try:
            browser = driver.chromium.launch(executable_path=shutil.which("chromium"))
            page = browser.new_page(viewport={"width": 960, "height": 630})
            page.goto(server.stdout.readline().split()[-1])
            page.click("#example")
            page.wait_for_selector(".lines .wrong .formula .katex")
            page.click("#against summary")
            page.evaluate("async () => { scrollTo(0, 0); await document.fonts.ready; }")
            image = Image.open(io.BytesIO(page.screenshot())).convert("RGB")
        finally:
            server.terminate()
    image.quantize(256).save(ROOT / "docs/serve.png", optimize=True)
    print("docs/serve.png")


def main() -> None:
    for name, make in OUTPUTS.items():
        (ROOT / name).write_text(make(), "utf-8", newline="\n")
        print(name)
    if "--picture" in sys.argv[1:]:
        picture()
        screenshot()


if __name__ == "__main__":
    main()
