"""The root locus and the straight-line Bode plot, against known values and python-control."""

import random

import control
import numpy as np
import pytest
import sympy
from corpus.writing import problem
from handwork import check
from pages import flattened

import exactctl
from exactctl._algebra.functions import approximate
from exactctl._algebra.truth import FALSE, TRUE
from exactctl._base.errors import InputError
from exactctl._cli import main
from exactctl._kernel.evaluate import Evaluator
from exactctl._render.figures.canvas import Figure, drawing
from exactctl._solving.run import solve_text


def file(task, assume=""):
    return f"problems:\n  - id: p\n{problem(task, assume=assume)}\n"


def solved(task, assume=""):
    (part,) = solve_text(file(task, assume), "p.yaml").parts()
    assert part.status == "solved", part.message
    return part


def page(task):
    return flattened(solve_text(file(task), "p.yaml"))


def floats(values):
    return [approximate(x).real for x in values]


def random_plant(seed, name):
    """Its text, and the same for python-control."""
    dice, reach = random.Random(seed), 0.9 if name == "z" else 6
    order = dice.randint(2, 4)
    above = [round(dice.uniform(-reach / 3, reach), 2) for _ in range(dice.randint(1, order))]
    below = [1, *(round(dice.uniform(-reach / 6, reach), 2) for _ in range(order))]
    sides = (" + ".join(f"({c}) {name}^{i}" for i, c in enumerate(p[::-1])) for p in (above, below))
    return "({})/({})".format(*sides), control.tf(above, below, name == "z")


@pytest.mark.parametrize("name", "sz")
@pytest.mark.parametrize("seed", range(4))
def test_the_locus_agrees_with_the_closed_loop_of_python_control(seed, name):
    text, G = random_plant(seed, name)
    part = solved(f"root-locus, G: '{text}'")
    found = part.answer_values()
    assert part.verification.confirmed == found.keys()

    def poles(gain):
        return control.feedback(gain * G).poles()

    for w, gain in zip(floats(found["crossings"]), floats(found["crossing_gains"]), strict=True):
        assert min(abs(poles(gain) - (np.exp(1j * w) if name == "z" else 1j * w))) < 1e-7
    for point in floats(found["breakaway"]):
        assert -1 / G(point).real > 0 and sorted(abs(poles(-1 / G(point).real) - point))[1] < 1e-5
    starts = [p for p in G.poles() if p.imag > 0]
    moves = [min(poles(1e-7) - p, key=abs) for p in starts]
    assert sorted(floats(found["departure_angles"])) == pytest.approx(sorted(np.angle(moves, True)), abs=0.01)


@pytest.mark.parametrize("seed", range(4))
def test_the_straight_line_meets_the_true_curve_at_both_ends(seed):
    text, G = random_plant(seed, "s")
    found = solved(f"bode, G: '({text})/s'").answer_values()
    corners, slopes, (gain,) = floats(found["corners"]), floats(found["slopes"]), floats([found["gain"]])
    assert gain == pytest.approx(G.dcgain()) and found["integrators"] == 1
    height = 20 * np.log10(abs(gain)) + np.dot(slopes, np.diff(np.log10([1, *corners, 1e7])))
    assert height == pytest.approx(20 * np.log10(abs(G(1e7j)) / 1e7))


@pytest.mark.parametrize(
    ("G", "answer", "expected"),
    [
        ("1/(s^2 + 2s + 2)^2", "departure_angles", [0, 180]),
        ("-1/(s^2 + s + 1)", "departure_angles", [-90]),
        ("(s^2 + 4)/(s(s + 2))", "arrival_angles", [-135]),
        ("-1/(s(s + 1))", "asymptotes", [0, 180]),
        ("(s + 1)(s + 2)/(s + 3)", "asymptotes", [180]),
        ("1/(s + 1)^6", "breakaway", []),
        ("(s + 1)^2/s^3", "breakaway", [-3]),
        ("(s^2 + 4)/(s(s^2 + 1))", "crossings", []),
        ("1/s^2", "crossings", []),
        ("1/z^3", "crossings", [np.pi / 3, np.pi]),
        ("z/(z - 1)^2", "crossing_gains", [4]),
    ],
)
def test_edge_cases_of_the_locus(G, answer, expected):
    assert floats(solved(f"root-locus, G: '{G}'").answer_values()[answer]) == pytest.approx(expected)


def test_a_cancelled_pole_counts_for_stability_alone():
    for factor, stable in (("s + 1", TRUE), ("s - 1", FALSE)):
        found = solved(f"root-locus, G: ({factor})/(({factor})(s + 2)s)").answer_values()
        assert (floats(found["breakaway"]), found["stable"]) == ([-1], stable)


def test_a_conditionally_stable_loop_has_two_ranges():
    text = page("root-locus, G: (s^2 + 2s + 4)/(s(s + 4)(s + 6)(s^2 + 1.4s + 1))")
    assert "exactly when 0 < K < 15.61 or 67.51 < K < 163.6." in text
    assert "At s ≈ -5.111, K ≈ -5.065 is negative" in text


@pytest.mark.parametrize(("point", "gain"), [("-1 + 2j", 5), ("-2 + 2j", None), ("1", None), ("0", None)])
def test_only_a_point_on_the_locus_has_a_gain(point, gain):
    assert solved(f"root-locus, G: 1/(s(s + 2)), point: {point}").answer_values()["gain"] == gain


@pytest.mark.parametrize("ask", ["crossing_gains", "stable"])
def test_an_answer_asked_alone_keeps_the_working_of_the_crossings(ask):
    text = page(f"root-locus, G: 1/(z^2 (z - 1)), ask: [{ask}]")
    assert "The second holds no K" in text and "Asymptotes" not in text


def test_an_angle_of_departure_may_hold_a_parameter():
    (angle,) = exactctl.solve("root-locus", G="(s + a)/(s^2 + 1)", assume="a > 0").answers["departure_angles"]
    assert angle.subs(dict.fromkeys(angle.free_symbols, 1)) == 135


def test_parameters_must_fix_the_shape():
    found = exactctl.solve("root-locus", G="1/(s(s + a)(s + 2a))", assume="a > 0").answers
    (a,) = found["centroid"].free_symbols
    assert (found["centroid"], list(found["crossing_gains"])) == (-a, [6 * a**3])
    assert list(found["crossings"]) == [sympy.sqrt(2) * a]
    for task in ("root-locus", "bode"):
        (part,) = solve_text(file(f"{task}, G: 1/((s + 1)(s + a))", "a > 0"), "p.yaml").parts()
        assert part.status == "failed" and "settle it under 'assume'" in part.message


@pytest.mark.parametrize(
    ("task", "message"),
    [
        ("root-locus, G: 3", "constant gain"),
        ("root-locus, G: 1/(s + K)", "K must be a factor"),
        ("root-locus, G: exp(-s)/s", "pade"),
        ("bode, G: 0", "nothing to sketch"),
        ("bode, G: '[1/s 1]'", "one input and one output"),
    ],
)
def test_what_cannot_be_sketched_is_refused(task, message):
    with pytest.raises(InputError, match=message):
        solve_text(file(task), "p.yaml")


def test_the_bode_page_has_the_heights_the_resonance_and_the_phase():
    text = page("bode, G: 40(s - 3)/(s(s + 0.5)(s^2 + 4s + 100))")
    assert "M(3) ≈ 13.62 - 40 log10(3/0.5) ≈ -17.5" in text
    assert "lifts the true curve by 7.959 dB" in text
    assert "goes from -270° to -630°" in text


@pytest.mark.parametrize(
    ("task", "line", "verdict"),
    [
        ("root-locus, G: 1/(s(s + 2)(s + 4))", "0 < K < 48", "correct"),
        ("root-locus, G: 1/(s(s + 2)(s + 4))", "sigma_a = -2", "correct"),
        ("root-locus, G: 1/(s(s + 2)(s + 4))", "s_b = -0.845", "rounded"),
        ("root-locus, G: 1/(s(s + 2)(s + 4))", "K_cr = 48", "correct"),
        ("root-locus, G: 1/(s(s + 2)(s + 4))", "theta_a = 60°, 180°, 300°", "correct"),
        ("root-locus, G: 1/(s(s + 2)(s + 4))", "sigma_a = 2", "wrong"),
        ("root-locus, G: (s + 2)/(s^2 + 2s + 3)", "theta_d = 144.7°", "rounded"),
        ("root-locus, G: 1/(s(s + 2)(s + 4))", "It is stable for 0 < K < 8", "wrong"),
        ("bode, G: 100(s + 1)/(s(s + 10))", "K_B = 10", "correct"),
        ("bode, G: 100(s + 1)/(s(s + 10))", "K_B = 100", "wrong"),
    ],
)
def test_a_students_lines_are_known(task, line, verdict):
    assert [x.verdict for x in check(line, file(task)).findings] == [verdict]


def drawn(task):
    """The axes of its figure."""
    part, found = solved(task), []
    ((kind, step),) = part.figures().items()
    values = {name: Evaluator(part.values())(x) for name, x in step.about.items()}
    draw = drawing(kind, part.question.discrete, values)
    Figure([], lambda axes: (draw(axes), found.extend(axes.figure.axes))).image("svg")
    return found


def test_the_drawn_branches_meet_the_angle_condition():
    (axes,) = drawn("root-locus, G: (s + 2)/(s^2 + 2s + 3)")
    (branch,) = (x for x in axes.lines if x.get_label() == "locus")
    s = (branch.get_xdata() + 1j * branch.get_ydata())[np.isfinite(branch.get_xdata())]
    circle = s[abs(s.imag) > 1e-6]
    assert abs(circle + 2) == pytest.approx(np.sqrt(3)) and max(abs(np.diff(circle))) < 0.1


def test_a_slope_is_written_on_the_side_away_from_the_true_curve():
    upper, _ = drawn("bode, G: 40(s + 2)/(s(s^2 + 2s + 16))")
    assert {x.get_text(): x.xyann[1] > 0 for x in upper.texts} == {"$-20$": True, "$0$": False, "$-40$": True}


def test_a_gain_in_letters_is_drawn_as_one():
    upper, lower = drawn("bode, G: g*(1 - s)/(1 + s)")
    assert upper.lines[0].get_ydata() == pytest.approx(0, abs=1e-9)
    assert lower.lines[1].get_ydata()[[0, -1]] == pytest.approx([0, -180])


def test_an_exam_varies_and_draws_its_plants(tmp_path, monkeypatch):
    monkeypatch.setenv("EXACTCTL_DEBUG", "1")
    (exam := tmp_path / "exam.yaml").write_text(
        "problems:\n"
        "  - {vary: {a: 1..3, b: 4..6}, parts: [{task: root-locus, G: 1/(s(s + a)(s + b))}]}\n"
        "  - {random: {states: 2, stable: true}, parts: [{task: bode}]}\n"
    )
    assert main(["exam", str(exam), "-o", str(tmp_path), "--format", "markdown"]) == 0
    keys = [(tmp_path / f"key-{i}.md").read_text("utf-8") for i in (1, 2)]
    assert keys[0] != keys[1] and all("Segments of the real axis" in x for x in keys)
