"""Untidy numbers on the page, and the keys digits, numbers and round."""

import re

import pytest
import sympy as sp

import exactctl
from exactctl._algebra.scalar import rational
from exactctl._base.errors import InputError
from exactctl._cli import main
from exactctl._render.documents.writing import solution
from exactctl._solving.run import solve_text
from exactctl._values.decimals import rounded

LQR = """
problems:
  - given: {A: [0 1; 0 0], B: [0; 1]}
    parts:
      - task: lqr
        Q: diag(2, 3)
        R: 1
"""
ROUNDED = LQR + "        round: 3\n      - task: charpoly\n        A: A - B*a.K\n"
SAMPLED = """
problems:
  - given:
      G: 4/(s^2 + 2s + 2)
    parts:
      - {task: discretize, h: 0.1}
      - {task: feedback, system: a, controller: CONTROLLER}
"""


def page(text, format="text"):
    return solution(solve_text(text, "test"), format, "full")


def task_page(task, **givens):
    lines = "".join(f"\n        {name}: {value}" for name, value in givens.items())
    return page(f"problems:\n  - parts:\n      - task: {task}{lines}\n")


def test_a_gain_range_after_a_hold_is_in_decimals_and_in_powers_of_z():
    text = page(SAMPLED.replace("CONTROLLER", "g"))
    assert "num_" not in text
    assert "internally stable if -0.5 < g < 10.36" in text
    assert "z^2 + (0.0187g - 1.801) z + 0.01749g + 0.8187" in text
    assert "(0.0187z + 0.01749)/(z^2 - 1.801z + 0.8187)" in text
    assert "checked in full" not in text


def test_a_wide_matrix_of_decimals_has_no_name_for_one_number():
    A = "[-1000.5 2.1 0 0.3 0 1; 1.2 -0.01 0.5 0 0 0; 0 0.7 -20.3 1.1 0 0; 0.4 0 1.5 -300.2 2 0;"
    text = task_page("expm", A=A + " 0 0 0 1.3 -0.5 0.2; 0.1 0 0 0 0.9 -5.5]")
    assert "λ ≈ -1001, -300.2, -20.31, -5.536, -0.4556, 0.009757" in text
    assert not re.search(r"c_\d+ [=≈] -?\d|\d{9}", text)
    assert text.count("\n") < 250


def test_givens_keep_their_digits_and_results_do_not():
    text = task_page("charpoly", A="[0.123456789 1; 2 0.987654321]")
    assert "0.123456789" in text
    assert re.search(r"≈ │ s\^2 - 1.111s - 1.878 │", text)


def test_tidy_data_keeps_its_exact_page():
    text = task_page("expm", A="[0 1; -2 -3]")
    assert "2 e^(-t) - e^(-2t)" in text
    assert "≈" not in text


def test_many_eliminations_fit_a_page():
    A = "[-0.016 0 0.042 0; 0 -0.011 0 0.033; 0 0 -0.042 0; 0 0 0 -0.033]"
    text = task_page("pbh", A=A, B="[0.083 0; 0 0.063; 0 0.048; 0.031 0]", C="[0.5 0 0 0; 0 0.5 0 0]")
    assert "r_2 ↔ r_3" in text
    assert text.count("\n") < 250


def test_the_innermost_digits_and_numbers_count():
    assert "≈ │ [1.41421  2.41421] │" in page("numbers: decimal\ndigits: 6" + LQR)
    assert "≈ │ [1.4  2.4] │" in page("numbers: decimal\ndigits: 6" + LQR + "        digits: 2\n")
    assert "≈" not in page("numbers: decimal" + LQR.replace("- given", "- numbers: exact\n    given"))


def test_flags_and_keywords_override_the_file(tmp_path, capsys):
    file = tmp_path / "lqr.yaml"
    file.write_text(LQR + "        digits: 2\n")
    assert main(["solve", str(file), "--digits", "6", "--numbers", "decimal"]) == 0
    assert "≈ │ [1.41421  2.41421] │" in capsys.readouterr().out
    assert main(["eigen", "--A", "[0 1; 2 0]", "--digits", "3", "--numbers", "decimal"]) == 0
    assert "1.41, -1.41" in capsys.readouterr().out
    assert "1.41421 " in str(exactctl.solve_file(file, digits=6))
    solved = exactctl.solve("lqr", A="[0 1; 0 0]", B=[0, 1], Q="diag(2, 3)", R=1, digits=6, numbers="decimal")
    assert "1.41421 " in str(solved)
    assert solved.answers["K"][0] == sp.sqrt(2)


@pytest.mark.parametrize("key", ["digits: 0", "digits: 2.5", "round: 99", "round: yes", "numbers: float"])
def test_a_bad_value_is_told_with_its_line(key):
    with pytest.raises(InputError, match="test:8"):
        solve_text(f"{LQR}        {key}\n", "test")


def test_later_parts_take_rounded_answers():
    first, second = exactctl.solve_file(ROUNDED).values()
    assert first.answers["K"][0] == sp.sqrt(2)
    assert sp.Poly(second.answers["polynomial"]).all_coeffs() == [1, sp.Rational("2.41"), sp.Rational("1.41")]
    assert "part (a) are taken rounded to 3 significant digits" in page(ROUNDED)


@pytest.mark.parametrize("system", ["", ", system: a"])
def test_later_parts_take_a_rounded_model(system):
    parts = f"      - {{task: realize, round: 2}}\n      - {{task: charpoly{system}}}\n"
    later = solve_text(f"problems:\n  - given:\n      G: 1/(3s + 1)\n    parts:\n{parts}", "test").parts()[1]
    assert later.question.givens["A"][0, 0] == rational(-33, 100)


def test_a_half_rounds_away_from_zero():
    assert rounded((rational(1, 8), rational(-1, 8), rational(3149)), 2) == (
        rational(13, 100),
        rational(-13, 100),
        rational(3100),
    )


def test_check_marks_against_the_rounded_answers():
    def verdict(polynomial):
        return exactctl.check(f"(b)\ndet(sI - A) = {polynomial}\n", problem=ROUNDED).passed

    assert verdict("s^2 + 241/100 s + 141/100")
    assert not verdict("s^2 + (1 + sqrt(2)) s + sqrt(2)")


def test_an_exam_says_what_is_rounded(tmp_path):
    file = tmp_path / "exam.yaml"
    file.write_text("versions: 1\nnumbers: decimal\ndigits: 5" + ROUNDED)
    assert main(["exam", str(file), "-o", str(tmp_path / "out"), "--format", "markdown"]) == 0
    pages = {path.name: path.read_text() for path in (tmp_path / "out").rglob("*.md")}
    assert sum("taken rounded to 3" in text for text in pages.values()) == 2
    assert any("1.4142" in text for text in pages.values())


def test_decimal_data_shows_its_poles_as_decimals():
    text = task_page("transfer-function", A="[0.7408]", B="[1]", C="[0.25]", time="discrete")
    assert "│ 0.25/(z - 0.7408) │" in text
