"""The example notebook runs in a real kernel, and its results display themselves."""

import base64
import re
from pathlib import Path

import nbformat
from nbclient import NotebookClient

NOTEBOOK = Path(__file__).resolve().parents[1] / "examples" / "notebook.ipynb"


def test_the_notebook_shows_its_results(tmp_path, monkeypatch):
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path / "ipython"))
    notebook = nbformat.read(NOTEBOOK, 4)
    nbformat.validate(notebook)
    assert not any(cell.get("outputs") for cell in notebook.cells)
    NotebookClient(notebook, timeout=120, resources={"metadata": {"path": str(tmp_path)}}).execute()
    outputs = [x for cell in notebook.cells for x in cell.get("outputs", ())]
    solution, gain, observable, loop, report = (x.data for x in outputs if "data" in x)
    page = solution["text/markdown"]
    assert r"5 & \tfrac{11}{3}" in page and "$$\n" in page and "```" not in page
    assert b"<svg" in base64.b64decode(re.search(r"data:image/svg\+xml;base64,([^)]+)\)", page)[1])
    assert r"5 & \frac{11}{3}" in gain["text/latex"]
    assert set(observable["text/plain"].split(" & ")) == {"Ne(a, 1)", "Ne(a, 2)"}
    assert loop["text/plain"] == "([[1.0, 0.1], [-10.0, -1.0]], 0.1)"
    assert "`A^2 = [1 4; 9 0]`" in report["text/markdown"] and "wrong" in report["text/markdown"].lower()
    assert (tmp_path / "place.pdf").read_bytes().startswith(b"%PDF")
