"""What every page shares: marks after displays, explanations given once, and the forms of values."""

import pytest

import exactctl
from exactctl._cli import main
from exactctl._kernel.evaluate import Evaluator
from exactctl._render.maths.notation import Notation
from exactctl._render.maths.text import Text
from exactctl._syntax.maths import parse
from exactctl._values.present import Presenter

TWICE = """problems:
  - parts: [{task: place, A: "[1 2; 3 0]", B: "[1; 0]", poles: "-1, -2"}]
  - parts: [{task: place, A: "[1 2; 3 0]", B: "[1; 0]", poles: "-1, -2"}]
  - parts: [{task: place, A: "[1 2; 3 0]", B: "[1; 0]", poles: "-1, -3"}]
"""


def printed(capsys, *arguments):
    assert main(list(arguments)) == 0
    return " ".join(capsys.readouterr().out.split())


@pytest.mark.parametrize(
    ("typed", "written"),
    [
        ("[0, 1/C; -1/L, -R/L]", "[0 1/C; -1/L -R/L]"),
        ("[0, 1; -1/8, 3/4]", "[0 1; -1/8 3/4]"),
        ("[1, -1/3; 2/3, 1/3]", "(1/3) [3 -1; 2 1]"),
        ("-2/(1 - cos(2*q))", "-1/sin(q)^2"),
        ("1/sin(2*q)^2", "1/sin(2q)^2"),
        ("1/(1 - cos(q))", "1/(1 - cos(q))"),
        ("h/(-s + a - h)", "-h/(s + h - a)"),
    ],
)
def test_a_value_has_the_form_of_a_textbook(typed, written):
    assert Text()(Notation(Presenter(), {}, []).value(Evaluator()(parse(typed)))) == written


def test_irrational_bounds_have_their_decimals(capsys):
    page = printed(capsys, "routh", "--polynomial", "s^4 + 3s^3 + 12s^2 + (k - 16)s + k")
    assert "(59 + 3√17)/2 (about 23.32 < k < 35.68)." in page


def test_explanations_and_figures_come_once_in_each_document(tmp_path, capsys):
    (file := tmp_path / "twice.yaml").write_text(TWICE)
    page = printed(capsys, "solve", str(file), "--format", "markdown", "--figures")
    assert page.count("matrix of cofactors") == 1 and page.count("![](") == 2
    page = printed(capsys, "solve", str(file))
    assert page.count("matrix of cofactors") == 1
    assert "s^2 + 3s + 2. Multiplying" in page and "┐." not in page and "│." not in page


def test_a_proof_displays_its_formulas_and_names_its_facts():
    proof = exactctl.prove("lqr-optimality")
    page = " ".join(proof.text().split())
    assert "Let A ∈ ℝ^(n×n), B ∈ ℝ^(n×m)" in page and "By the fundamental theorem of calculus" in page
    assert "J = ∫_0^∞ (x' Q x + u' R u) dt ≥ x_0' P x_0, and if" in page
    assert "x' K' RK x leaves the running cost" in page
