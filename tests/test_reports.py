"""The generated files are what `python reports/make.py` would write today."""

import runpy
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]
OUTPUTS = runpy.run_path(str(ROOT / "reports" / "make.py"))["OUTPUTS"]


@pytest.mark.parametrize("name", OUTPUTS)
def test_generated_file_is_current(name):
    path = ROOT / name
    saved = path.read_text("utf-8").splitlines() if path.exists() else []
    assert saved == OUTPUTS[name]().splitlines(), f"{name} is stale; run python reports/make.py"


def test_the_example_homework_has_its_reports():
    assert {"reports/homework.md", "reports/homework.tex"} <= OUTPUTS.keys()


def test_no_report_outlives_its_source():
    found = {f"reports/{path.name}" for ending in ("md", "tex") for path in ROOT.glob(f"reports/*.{ending}")}
    assert found <= OUTPUTS.keys()
