"""Each export is read back without its writer: the right answers earn full marks, and others do not."""

import json
import os
import re
import shutil
import subprocess
import sys
import zipfile
from fractions import Fraction
from pathlib import Path

import pytest
import quiz_readers
from bs4 import BeautifulSoup

from exactctl._cli import main

EXAMPLES = Path(__file__).resolve().parents[1] / "examples"
WORDS = r"<b>x</b> & ]]> {1:NUMERICAL:=7:0} {#1} [b1] @@PLUGINFILE@@ <gap></gap>"
HOMEWORK = f"""
title: Week 1/2 <new>
problems:
  - id: plant
    text: |
      {WORDS}

      ![The loop](servo.svg)
    given: {{A: [1 2; 3 0], B: [1; 0]}}
    parts:
      - {{task: place, poles: [-2 + j, -2 - j], points: 2.5}}
      - {{task: charpoly, A: A - B*a.K, ask: [polynomial, eigenvalues], points: 4}}
      - {{task: controllability, ask: [controllable], points: 1}}
      - {{task: calculate, lines: "w = sqrt(20000)", ask: [w], points: 1}}
      - {{task: calculate, lines: "d = -1/30000", ask: [d], points: 1}}
      - {{task: choice, text: Pick., options: [P, "I ~ #}}", D], answer: b, points: 0.5}}
      - {{task: place, B: [1 0; 0 1], poles: [-1, -2], points: 3}}
      - {{text: Why?, solution: Because., rubric: {{names the mode: 2}}}}
"""
ANSWERS = [["5", "3.67"], ["4", "5.00", "-2", "-1", "-2", "1"], ["yes"], ["141"], ["-0.0000333"], ["b"]]
CHANGED = {"yes": "no", "b": "a", "3.67": "3.68", "141": "143", "-0.0000333": "0"}


def exported(folder, text, to, *flags):
    shutil.copy(EXAMPLES / "servo.svg", folder)
    (folder / "hw.yaml").write_text(text, "utf-8")
    out = folder / f"{to}.{'xml' if to == 'moodle' else 'zip'}"
    assert main(["export", str(folder / "hw.yaml"), "--to", to, "-o", str(out), *flags]) == 0
    return out


@pytest.fixture(scope="module", params=["moodle", "canvas"])
def pools(request, tmp_path_factory):
    path = exported(tmp_path_factory.mktemp("quiz"), "prose: markdown" + HOMEWORK, request.param)
    return [x for (x,) in getattr(quiz_readers, request.param)(path).values()]


def test_a_quiz(pools):
    """One test, so that only one process writes the quiz."""
    compared = [x for x in pools if x.boxes]
    answers = ANSWERS if len(compared) > 1 else [[x for part in ANSWERS for x in part]]
    for question, right in zip(compared, answers, strict=True):
        assert question.share(right) == 1
        for i, x in enumerate(right):
            wrong = CHANGED.get(x) or f"{float(x) + 0.02:.2f}"
            assert question.share([*right[:i], wrong, *right[i + 1 :]]) < 1
        assert ("3 significant digits" in question.text) == (right not in (["yes"], ["b"]))
    first, rest = compared[0], answers[0][2:]
    assert first.share(["5.0", "3.6667", *rest]) == first.share(["5", "3.66", *rest]) == 1
    assert first.share(["5", "11/3", *rest]) == 1 - Fraction(5, 4) / (10 if rest else Fraction(5, 2))
    assert "frac{11}{3}" in first.feedback and "{11}" not in first.text

    essays = [x for x in pools if x.kind == "essay"]
    assert sum(x.points for x in essays) == 5  # a gain for two inputs is not unique
    assert "names the mode" in essays[-1].rubric and "Because." in essays[-1].feedback
    assert "Rubric" in essays[0].rubric

    for question in pools:
        page = BeautifulSoup(question.text, "html.parser")
        assert WORDS in page.get_text() and not page.find("gap") and not page.find("b", string="x")
        assert question.pictures[0] == (EXAMPLES / "servo.svg").read_bytes()
        assert r"1 & 2 \\" in page.get_text()  # each holds its data


@pytest.mark.parametrize("to", ["moodle", "canvas"])
def test_each_version_has_the_answer_to_its_own_numbers(tmp_path, to):
    text = """
    problems:
      - text: Here p is {{ p }}.
        vary: {p: [3, 7, 9]}
        parts: [{task: calculate, lines: "T = 1/p", ask: [T], points: 2}]
    """
    (versions,) = getattr(quiz_readers, to)(exported(tmp_path, text, to, "--digits", "4")).values()
    drawn = [int(re.search(r"Here p is \D*(\d)", x.text)[1]) for x in versions]
    assert sorted(drawn) == [3, 7, 9]
    for p, question in zip(drawn, versions):
        assert [question.share([f"{1 / q:.4f}"]) for q in drawn] == [p == q for q in drawn]
        assert r"Enter \(T\):" in BeautifulSoup(question.text, "html.parser").get_text()
        assert "4 significant digits" in question.text and not question.share([f"{1 / p:.2f}"])


def test_a_linearization_says_the_order_of_its_states(tmp_path):
    text = (
        """problems: [{parts: [{task: linearize, ode: ["y' = 3x", "x' = sin(y)"], at: {y: 0}, ask: [A]}]}]"""
    )
    ((question,),) = quiz_readers.moodle(exported(tmp_path, text, "moodle")).values()
    assert r"in the order \(y\) and \(x\)." in BeautifulSoup(question.text, "html.parser").get_text()
    assert question.share(["0", "3", "1", "0"]) == 1


@pytest.mark.parametrize("to", ["moodle", "canvas"])
def test_only_the_rest_of_a_part_is_an_essay(tmp_path, to):
    text = """
    problems:
      - parts: [{task: inverse-laplace, F: (s + 3)/(s(s + 1)(s + 2)), points: 6}]
      - parts: [{task: observability, A: [1 0; 0 2], C: [1 0], ask: [rank, basis], points: 3}]
      - parts: [{task: nyquist, G: 1/(s + 1)^3, points: 3}]
    """
    pools = getattr(quiz_readers, to)(exported(tmp_path, text, to))
    values, formula, rank, basis, counts, sketch = (x for (x,) in pools.values())
    assert list(pools)[:2] == ["Problem 1 (a)", "Problem 1 (a), the rest"]
    assert [values.share(x) for x in (["0", "1.5"], ["0", "3"])] == [1, Fraction(1, 2)]
    assert (rank.share(["1"]), rank.share(["2"])) == (1, 0)
    assert values.points == 4 and "only what the boxes ask for" in values.text
    assert "covers the initial value and the final value." in formula.text
    assert counts.boxes
    for essay, points, kept, dropped in (
        (formula, 2, "Inverse", "Initial"),
        (basis, 1.5, "Basis", "Rank"),
        (sketch, 1, "Sketch", "Number"),
    ):
        table = next(x for x in BeautifulSoup(essay.rubric, "html.parser")("table") if "Rubric" in x.text)
        assert sum(float(row("td")[-1].text) for row in table("tr")[1:]) == essay.points == points
        assert kept in table.text and dropped not in table.text


def test_no_essay_is_set_for_nothing_and_no_box_for_a_matrix_in_any_coordinates(tmp_path):
    text = """
    problems:
      - given: {A: [0 1; -3 -4], B: [0; 1], C: [1 0]}
        parts:
          - {task: controllability, points: 3}
          - {task: separation, K: [1 1], L: [1; 1], ask: [closed_loop], points: 2}
    """
    (boxes,), (essay,) = quiz_readers.moodle(exported(tmp_path, text, "moodle")).values()
    assert boxes.share(["0", "1", "1", "-4", "yes", "yes"]) == 1 and essay.points == 2


def test_versions_whose_answers_differ_in_kind_keep_their_other_boxes(tmp_path):
    text = """
    problems:
      - vary: {p: [0, 1]}
        parts:
          - {task: calculate, lines: "T = p + 2", ask: [T], points: 1}
          - {task: transfer-function, A: [-1], B: [1], C: [k^p], ask: [G, dc_gain], points: 2}
    """
    boxes, essays = quiz_readers.moodle(exported(tmp_path, text, "moodle")).values()
    assert [(len(x.boxes), x.points) for x in boxes + essays] == [(1, 1), (1, 1), (0, 2), (0, 2)]


def test_a_pool_whose_parts_do_not_line_up_is_one_essay(tmp_path):
    text = """
    problems:
      - pool: 2
        given: {A: [1 2; 3 0]}
        parts: [{task: charpoly, points: 2}, {text: Why?, points: 2}, {text: How?, points: 2}]
    """
    (versions,) = quiz_readers.moodle(exported(tmp_path, text, "moodle")).values()
    assert [(x.kind, x.points) for x in versions] == [("essay", 4)] * 3


def graded(root, archive, files, users=()):
    """Runs the autograder as Gradescope lays it out, with the libraries of this Python."""
    with zipfile.ZipFile(archive) as zipped:
        zipped.extractall(root / "source")
        assert all(zipped.getinfo(x).external_attr >> 16 & 0o111 for x in ("setup.sh", "run_autograder"))
    python = root / "venv/bin/python"
    python.parent.mkdir(parents=True)
    python.write_text(f'#!/bin/sh\nexec "{sys.executable}" "$@"\n')
    python.chmod(0o755)
    (root / "submission").mkdir()
    for name, text in files.items():
        (root / "submission" / name).write_text(text)
    (root / "submission_metadata.json").write_text(json.dumps({"users": list(users)}))
    environment = {"PATH": os.environ["PATH"], "AUTOGRADER": str(root)}
    subprocess.run(["bash", root / "source/run_autograder"], env=environment, cwd="/", check=True)
    assert (root / "source/exactctl/_marking/__pycache__").is_dir()  # it ran the copy in the ZIP
    return json.loads((root / "results/results.json").read_text())


@pytest.mark.skipif(sys.platform == "win32", reason="needs bash")
def test_the_autograder_runs_in_a_clean_folder(tmp_path):
    text = """
    prose: markdown
    problems:
      - text: "![The loop](servo.svg)"
        given: {A: [1 2; 3 0], B: [1; 0]}
        parts: [{task: place, poles: [-2 + j, -2 - j], points: 6}, {task: place, poles: [-1, -2], points: 4}]
    """
    archive = exported(tmp_path, text, "gradescope")
    files = {"a.txt": "(a)\nK = [5 11/3]", "b.txt": "(b)\nK = [4 1]", "scan.pdf": "%PDF-"}
    results = graded(tmp_path / "root", archive, files)
    right, wrong = results["tests"]
    assert (right["score"], right["max_score"], wrong["max_score"]) == (6, 6, 4) and wrong["score"] < 4
    assert "WRONG" in wrong["output"] and "8/3" not in json.dumps(results)
    assert "scan.pdf" in results["output"] and results["output_format"] == "text"
    requirements = (tmp_path / "root/source/requirements.txt").read_text()
    assert "sympy>=" in requirements and not re.search("exactctl|pytest", requirements)
    subprocess.run(["bash", "-n", tmp_path / "root/source/setup.sh"], check=True)


def test_the_autograder_of_an_exam_knows_each_students_version(tmp_path):
    from exactctl._jobs.lms.autograder import results

    exam, root = tmp_path / "exam", tmp_path / "root"
    (root / "submission").mkdir(parents=True)
    exam.mkdir()
    for n in (1, 2):
        (exam / f"version-{n}.yaml").write_text(
            f"problems: [{{parts: [{{task: calculate, lines: 'T = {n}/7', ask: [T], points: 2}}]}}]"
        )
    (exam / "versions.csv").write_text("name,version\nStudent One,1\nStudent Two,2\n")
    assert main(["export", str(exam), "--to", "gradescope", "-o", str(tmp_path / "a.zip")]) == 0
    with zipfile.ZipFile(tmp_path / "a.zip") as archive:
        archive.extractall(root / "source", [x for x in archive.namelist() if x.startswith("course/")])
    assert results(root, hints=True)["score"] == 0  # nothing was handed in
    (root / "submission/work.txt").write_text("Version 2\nT = 2/7")
    for name, score in (("Student Two", 2), ("Student One", 0)):
        (root / "submission_metadata.json").write_text(json.dumps({"users": [{"name": name, "sid": None}]}))
        assert [x["score"] for x in results(root, hints=True)["tests"]] == [score]


def test_the_autograder_tells_of_the_key_only_with_solutions(tmp_path):
    from exactctl._jobs.lms.autograder import results

    for folder in ("source/course", "submission"):
        (tmp_path / folder).mkdir(parents=True)
    (tmp_path / "source/course/problems.yaml").write_text(
        """
        problems:
          - parts:
              - {text: Why?, rubric: {names the walrus: 1}}
              - {task: place, A: [1 2; 3 0], B: [1; 0], poles: [-1, -2], points: 2}
        """
    )
    (tmp_path / "submission/work.txt").write_text("(a)\nNo idea.\n(b)\nK = [1 2 3]")
    for hints in (False, True):
        told = json.dumps(results(tmp_path, hints=hints))
        assert "WRONG" in told and [x in told for x in ("walrus", "1 by 2")] == [not hints] * 2


@pytest.mark.parametrize(
    ("file", "flags", "message"),
    [
        ("midterm.yaml", "--to gradescope", "draws its numbers"),
        ("quiz.yaml", "--to gradescope --digits 4", "has no use"),
        ("quiz.yaml", "--to gradescope --templates .", "has no use"),
        ("none.yaml", "--to canvas", "cannot be read"),
    ],
)
def test_bad_requests(tmp_path, capsys, file, flags, message):
    assert main(["export", str(EXAMPLES / file), *flags.split(), "-o", str(tmp_path / "out.zip")]) == 2
    assert message in capsys.readouterr().err and not list(tmp_path.iterdir())
