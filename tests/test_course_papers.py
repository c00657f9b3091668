"""What the papers of a first course and of digital control ask, as their authors would type it."""

import shutil
import subprocess

import pytest
import sympy as sp

import exactctl


def page(task, **inputs):
    return " ".join(exactctl.solve(task, **inputs).text().split())


@pytest.mark.parametrize(
    ("band", "constants"), [("0.05", 3), ("0.01", sp.Rational(23, 5)), ("0.02", 4), ("0.1", sp.log(10))]
)
def test_the_band_sets_the_rule_for_settling(band, constants):
    found = exactctl.solve("pole-region", settling_time=2, overshoot=20, band=band, h="0.1")
    assert sp.simplify(found.answers["sigma"] - sp.sympify(constants) / 2) == 0
    assert "NumPy confirms each answer" in " ".join(found.text().split())


@pytest.mark.parametrize("G", ["K/(s(s + 6))", "K*tf([1], [1 6 0])", "(K s + K)/(s(s + 1)(s + 6))"])
def test_a_gain_that_is_written_into_the_loop_is_the_gain_of_the_locus(G):
    assert exactctl.solve("root-locus", G=G).answers["breakaway"] == [-3]


@pytest.mark.parametrize(
    ("task", "inputs", "advice"),
    [
        ("margins", {"G": "0"}, "loop transfer function is zero"),
        ("margins", {"G": "1/s", "controller": "0"}, "loop transfer function is zero"),
        ("pole-region", {"settling_time": 1, "band": 5}, "0.05 for 5%"),
    ],
)
def test_a_refusal_says_what_to_do(task, inputs, advice):
    with pytest.raises(exactctl.InputError, match=advice):
        exactctl.solve(task, **inputs)


def test_a_loop_of_zero_leaves_the_whole_error():
    assert exactctl.solve("feedback", G="1/(s + 2)", controller=0).answers["step_error"] == 1


def test_only_the_asked_answers_set_the_conditions_of_a_page():
    G = "(c z + 3)/(z^2 - 0.25)"
    assert "c ≠ 0" in page("transfer-function", G=G, ask=["zeros"])
    assert "c ≠ 0" not in page("transfer-function", G=G, ask=["poles"])
    assert "Special case" not in page("transfer-function", G=G, ask=["poles"])


@pytest.mark.parametrize(
    ("task", "inputs", "working"),
    [
        ("step-info", {"G": "9/(s + 3)^2", "ask": ["rise_time"]}, "y(t) = 1 - (1 + 3t) e^(-3t)"),
        ("bode", {"G": "12/(s^2 + 7s + 6)", "ask": ["corners"]}, "K_B = 12/6 = 2"),
        ("transfer-function", {"G": "2a/(s + a)", "assume": ["a > 0"], "ask": ["dc_gain"]}, "G(0) = 2a/a"),
        ("frequency-response", {"G": "3(z - 0.5)/z", "w": 1, "ask": ["phase"]}, "z - 0.5 ≈ 0.0403"),
        ("routh", {"polynomial": "s^2 + k s + 1", "assume": ["m > 0"]}, "the values of k that"),
    ],
)
def test_a_narrow_question_keeps_its_working(task, inputs, working):
    assert working in page(task, **inputs)


def test_a_controller_with_two_inputs_is_one_difference_equation():
    written = page("transfer-function", G="[2z/(z - 0.5), -3/((z - 0.5)(z + 0.1))]")
    assert "y(k) = 0.4 y(k - 1) + 0.05 y(k - 2) + 2 u_1(k) + 0.2 u_1(k - 1) - 3 u_2(k - 2)" in written


def test_a_given_G_is_not_cited_from_an_earlier_part():
    problem = "problems:\n- given: {G: 1/(s + 4)}\n  parts: [{task: transfer-function}, {task: bode}]\n"
    assert "From part" not in exactctl.solve_file(problem).text()


def test_a_saved_response_with_a_parameter_in_z_verifies(tmp_path):
    exactctl.solve("frequency-response", G="1/(z - a)", w=1).save(tmp_path / "saved.json")
    assert exactctl.verify(tmp_path / "saved.json").passed


@pytest.mark.parametrize(
    "part",
    [
        "task: root-locus, G: 1/(s(s + 4))",
        "task: bode, G: 5/(s + 5)",
        "task: nyquist, G: 5/(s + 5)",
        "task: pole-region, settling_time: 2",
    ],
)
def test_a_sketch_has_a_row_of_the_rubric(part, tmp_path):
    problem = f"problems:\n- parts: [{{{part}, points: 8}}]\n"
    exactctl.exam(problem, versions=1).save(tmp_path, format="markdown", figures=False)
    (row,) = (x for x in (tmp_path / "key-1.md").read_text().splitlines() if x.startswith("| Sketch"))
    assert row.endswith("| 2 |")


@pytest.mark.parametrize(
    ("ask", "work", "score", "by_hand"),
    [("", "sigma = 4/2 = 2", 8, True), ("", "sigma = 5", 0, True), (", ask: [sigma]", "sigma = 2", 8, False)],
)
def test_a_sketch_stands_on_its_answers_and_is_left_to_a_marker(ask, work, score, by_hand):
    problem = f"problems:\n- parts: [{{task: pole-region, settling_time: 2, points: 8{ask}}}]\n"
    (mark,) = exactctl.check(f"{work}\n", problem=problem).submissions[0]["parts"]
    assert (mark["score"], mark["by_hand"]) == (score, by_hand)


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="pdftotext is not installed")
def test_the_heading_of_a_problem_stays_with_its_blank_axes(tmp_path):
    problems = """problems:
- parts: [{text: Why?, points: 2, space: 9}]
- text: A valve lags.
  parts: [{text: Plot its gain., draw: blank bode, points: 2, space: 4}]
"""
    exactctl.exam(problems, versions=1).save(tmp_path)
    sheets = subprocess.check_output(["pdftotext", tmp_path / "paper-1.pdf", "-"], text=True).split("\f")
    (sheet,) = (x for x in sheets if "Plot its gain" in x)
    assert "Problem 2" in sheet and "Problem 1" not in sheet
