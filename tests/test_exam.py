"""`exactctl exam`, from the file to the folder."""

import itertools
import re
import shutil
import subprocess
from pathlib import Path

import pytest
import yaml
from handwork import as_text, check, derivation, whole

from exactctl._cli import main
from exactctl._exams.effort import effort_of, final_answers
from exactctl._kernel.values import scalars_in
from exactctl._kernel.verify import verify
from exactctl._render.documents.exams import latex_of
from exactctl._solving.run import solve_text
from exactctl._values import saving

MIDTERM = (Path(__file__).parents[1] / "examples/midterm.yaml").read_text("utf-8")
PLACE = """\
problems:
  - id: plant
    text: The gain is {{ p }}, and $a = 1 + {{ -q }}$.
    vary: {p: 1..5, q: [2, 4, 6]}
    require: [p != q, b.K is integer]
    given: {A: [0 1; p q], B: [0; 1]}
    parts:
      - {task: controllability, points: 2}
      - {task: place, poles: [-1, -2], points: 4}
      - {task: expm, A: A - B*b.K, points: 4, fallback: true}
"""


@pytest.fixture
def run(tmp_path):
    numbers = itertools.count()

    def run(text, *flags, status=0, folder=None, form="markdown"):
        (tmp_path / "exam.yaml").write_text(text, "utf-8")
        out = folder or tmp_path / f"out{next(numbers)}"
        words = ["exam", tmp_path / "exam.yaml", "-o", out, "--format", form, *flags]
        assert main(list(map(str, words))) == status
        return out

    return run


def read(folder, name):
    return (folder / name).read_text("utf-8")


def solved(folder, count):
    return [solve_text(read(folder, f"version-{n + 1}.yaml"), "v") for n in range(count)]


def squeezed(latex):
    return re.sub(r"\s|\[\d+pt\]", "", latex)


@pytest.mark.parametrize("seed", range(6))
def test_every_version_of_the_midterm(run, seed):
    out = run(MIDTERM, "--seed", seed, "--versions", 2)
    versions = solved(out, 2)
    for n, homework in enumerate(versions, 1):
        modes, structure, feedback, _ = homework.problems
        assert all(x.integer < 0 for x in modes.parts[0].answer_values()["eigenvalues"])
        assert structure.parts[0].answer_values()["rank"] == 2
        assert all(x.integer is not None for x in feedback.parts[2].answer_values()["K"])
        outcomes = verify(saving.dumps(saving.save(homework)), "key.json")
        assert sum(x.steps > 0 for x in outcomes) == 10
        assert all(x.verdict != "rejected" for x in outcomes)
        marks = check(whole(homework), read(out, f"version-{n}.yaml")).marks
        assert [(x.score, x.points) for x in marks if not x.by_hand] == [
            (p.points, p.points) for p in homework.parts() if p.question
        ]
        paper, key = (squeezed(read(out, f"{x}-{n}.md")) for x in ("paper", "key"))
        for part in (modes.parts[2], feedback.parts[2], homework.problems[3].parts[0]):
            answer = squeezed(latex_of(next(iter(final_answers(part).values()))))
            data = [
                squeezed(latex_of(x))
                for p in homework.parts()
                if p.question
                for x in p.question.givens.values()
            ]
            assert answer in key
            assert answer not in paper or answer in data
        assert squeezed(latex_of(feedback.parts[3].question.givens["A"])) not in paper
        assert not re.search("boxed|Rubric|staysaneigenvalue", paper)
    for one, other in zip(*(x.problems for x in versions)):
        assert [final_answers(p) for p in one.parts] != [final_answers(p) for p in other.parts]
        works = sorted(sum(effort_of(p).work for p in x.parts if p.question) for x in (one, other))
        assert works[1] <= 1.6 * works[0] + 7


def test_the_same_seed_gives_the_same_bytes_and_more_versions_keep_the_earlier(run):
    few, more = (run(PLACE, "--versions", n, "--seed", 5, form="pdf") for n in (2, 4))
    for name in (
        f"{x}-{n}.{e}" for n in (1, 2) for x, e in (("paper", "pdf"), ("key", "pdf"), ("version", "yaml"))
    ):
        assert (few / name).read_bytes() == (more / name).read_bytes()
    assert read(run(PLACE, "--seed", 6), "version-1.yaml") != read(few, "version-1.yaml")


def test_drawn_values_meet_the_requirements_and_fill_the_text(run):
    out = run(PLACE, "--versions", 8)
    drawn = [yaml.safe_load(read(out, f"version-{n}.yaml"))["problems"][0]["values"] for n in range(1, 9)]
    assert len({(x["p"], x["q"]) for x in drawn if x["p"] != x["q"]}) == 8
    assert f"The gain is {drawn[0]['p']}, and $`a = 1 - {drawn[0]['q']}`$." in read(out, "paper-1.md")
    assert "Version 8" in read(out, "summary.md")


def test_a_fallback_differs_from_the_answer_is_worked_and_earns_full_marks(run):
    out = run(PLACE)
    _, place, expm = solved(out, 1)[0].parts()
    values, other = expm.fallback
    assert values["b.K"] != place.answer_values()["K"]
    assert "If you did not finish (b), use" in read(out, "paper-1.md")
    assert squeezed(latex_of(values["b.K"])) in squeezed(read(out, "paper-1.md"))
    assert "From the substitute" in read(out, "key-1.md")
    for part in (expm, other):
        mark = check(f"## plant (c)\n{as_text(derivation(part))}", read(out, "version-1.yaml")).marks[2]
        assert mark.score == 4


def test_a_model_from_an_earlier_part_is_named_and_not_printed(run):
    parts = "[{task: canonical-form, form: modal}, {task: expm, system: a}]"
    text = f"problems:\n  - random: {{states: 2}}\n    parts: {parts}\n"
    out = run(text)
    assert "the matrix of part (a)." in read(out, "paper-1.md")
    assert read(out, "paper-1.md").count("begin{bmatrix}") == 3
    assert "Any invertible" in read(out, "key-1.md")


def test_data_made_of_an_answer_is_written_as_its_formula(run):
    parts = "[{task: charpoly}, {task: place, poles: 2*a.eigenvalues, fallback: true}]"
    paper = read(run(f"problems:\n  - random: {{eigenvalues: [-7, -8]}}\n    parts: {parts}\n"), "paper-1.md")
    assert "polesat$`2\\lambda`$" in squeezed(paper)
    assert "-14" not in paper.split("**(b)**")[1].split("```")[0]


def rubrics(key):
    tables = re.findall(r"\| Rubric .*\n.*\n((?:\|.*\n)+)", key)
    return [[float(x) for x in re.findall(r"\| ([\d.]+) \|\n", table)] for table in tables]


def test_rubrics_add_up_and_the_author_can_override_them(run):
    assert [sum(x) for x in rubrics(read(run(PLACE), "key-1.md"))] == [2, 4, 4]
    out = run(PLACE.replace("-2], points: 4", "-2], points: 4, rubric: {K: 3}"))
    shares = rubrics(read(out, "key-1.md"))[1]
    assert (sum(shares), shares[-1]) == (4, 3)
    work = as_text(derivation(solved(out, 1)[0].parts()[1]))
    slipped = re.sub(r"(?m)^K = .*", "K = [99 98]", work)
    assert check(f"## plant (b)\n{slipped}", read(out, "version-1.yaml")).marks[1].score == 1


def test_the_key_lists_the_wrong_answers_of_known_slips(run):
    out = run(PLACE)
    wrong = latex_of(-solved(out, 1)[0].parts()[1].answer_values()["K"])
    assert squeezed(f"{wrong}`$ | the gain of $`u = Kx`$") in squeezed(read(out, "key-1.md"))


@pytest.mark.parametrize("time", ["continuous", "discrete"])
def test_weights_give_a_rational_riccati_solution(run, time):
    recipe = f"{{states: 2, weights: rational, time: {time}}}"
    out = run(
        f"problems:\n  - random: {recipe}\n    parts: [{{task: riccati}}]\n",
        "--versions",
        3,
    )
    assert all(x.q is not None for v in solved(out, 3) for x in scalars_in(v.parts()[0].answer_values()["P"]))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("p != q", "p > 9", r":5:\d+: no draw meets the requirement 'p > 9'"),
        ("b.K is integer", "b.K is negative", r":5:\d+: no draw meets the requirement 'b.K is negative'"),
        ("b.K is integer", "b.K is intger", "did you mean 'integer'"),
        ("b.K is integer", "b.L is integer", r":5:\d+: .*'L'"),
        ("p: 1..5, q: [2, 4, 6]", "p: [1], q: [2, 1]", "gives only 1 of the 2 versions"),
        ("{{ p }}", "{{ r }}", r":3:\d+: .*drawn value 'r'"),
        ("{{ p }}", "{{ b.K }}", "not in the paper"),
        ("{{ p }}", "{{ p.__class__ }}", r":3:\d+: "),
        ("vary", "varry", "did you mean 'vary'"),
        ("points: 2}", "points: 2, fallback: true}", r":8:\d+: 'fallback' is for"),
        ("fallback: true", "fallback: {b.K: [1 2 3]}", r":10:\d+: .*size"),
        ("-2], points: 4", "-2], points: 4, rubric: {K: 5}", r":9:\d+: the rubric adds up to 5"),
    ],
)
def test_bad_input_is_placed_and_nothing_is_written(run, capsys, old, new, message):
    assert not run(PLACE.replace(old, new), status=2).exists()
    assert re.search(message, capsys.readouterr().err)


@pytest.mark.parametrize("form", ["markdown", "pdf"])
def test_files_that_it_did_not_write_are_never_touched(run, capsys, form):
    out = run(PLACE, form=form)
    (out / "notes.txt").write_text("mine")
    run(PLACE, "--seed", 3, folder=out, form=form)
    paper = next(out.glob("paper-2.*"))
    paper.write_bytes(paper.read_bytes() + b"a correction\n")
    before = {path: path.read_bytes() for path in out.iterdir()}
    run(PLACE, "--seed", 4, folder=out, status=2, form=form)
    assert paper.name in capsys.readouterr().err
    assert {path: path.read_bytes() for path in out.iterdir()} == before
    assert read(out, "notes.txt") == "mine"


OWN = r"""
title: "50% <b>& #1_"
problems:
  - title: "a | b {"
    parts:
      - {text: "Prove \\input{x} #read(1) <script>", points: 2.5, solution: SECRET, space: 45, label: i_1}
      - {task: charpoly, A: [1 2; 3 4], points: 0.25}
      - {text: "[Sketch] it."}
"""


@pytest.mark.parametrize("form", ["pdf", "latex", "html"])
def test_the_authors_own_parts_stay_text(run, form):
    if not shutil.which("pdflatex") or not shutil.which("pdftotext"):
        pytest.skip("needs pdflatex and pdftotext")
    out = run(OWN, "--versions", 1, form=form)
    assert b"SECRET" not in next(out.glob("paper-1.*")).read_bytes()
    if form == "html":
        assert "#read(1) &lt;script&gt;" in read(out, "paper-1.html")
        assert "SECRET" in read(out, "key-1.html")
        return
    texts = {}
    for stem in ("paper-1", "key-1", "summary"):
        if form == "latex":
            subprocess.run(
                ["pdflatex", "-halt-on-error", f"{stem}.tex"], cwd=out, check=True, capture_output=True
            )
        texts[stem] = subprocess.check_output(["pdftotext", out / f"{stem}.pdf", "-"], text=True)
    assert all("50% <b>& #1" in text for text in texts.values())
    assert all(x in texts["paper-1"] for x in ("#read(1) <script>", "[Sketch] it.", "2.75", "Name"))
    assert "SECRET" in texts["key-1"]
    assert "SECRET" not in texts["paper-1"]


def test_solve_sends_an_exam_file_to_exam(tmp_path, capsys):
    (tmp_path / "exam.yaml").write_text(PLACE)
    assert main(["solve", str(tmp_path / "exam.yaml")]) == 2
    assert "exactctl exam" in capsys.readouterr().err


def test_the_key_repeats_the_questions_but_not_the_blank_axes(run):
    sketch = "  - given: {G: 1/(s + 1)}\n    parts:\n      - {task: margins, draw: blank bode, points: 2}\n"
    out = run(PLACE + sketch, "--versions", 1, form="html")
    paper, key = read(out, "paper-1.html"), read(out, "key-1.html")
    assert paper.count("did not finish") == key.count("did not finish") == 1
    assert "these axes" in paper and "these axes" not in key
