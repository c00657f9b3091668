"""Step responses, regions for poles, and compensators."""

import random

import control
import handwork
import numpy as np
import pytest
import sympy as sp

import exactctl
from exactctl._algebra.isolation import roots_between
from exactctl._algebra.scalar import rational, symbol
from exactctl._kernel.certificates.transients import is_first, is_peak, is_settled
from exactctl._kernel.operators.transients import transient
from exactctl._kernel.verify import verify
from exactctl._render.documents.writing import solution
from exactctl._solving.run import solve_text

MEASURES = ("overshoot", "peak_time", "rise_time", "settling_time")


def solved(task, **inputs):
    keys = ", ".join(f'{name}: "{x}"' for name, x in inputs.items())
    return solve_text(f"problems:\n  - id: x\n    parts: [{{task: {task}, {keys}}}]", "x").parts()[0]


def answers(task, **inputs):
    found = exactctl.solve(task, **inputs)
    assert found.status == "solved", found.message
    return found.answers


def typed(above, below):
    return "tf({}, {})".format(*("[" + ", ".join(f"{c:.3f}" for c in p) + "]" for p in (above, below)))


@pytest.mark.parametrize("seed", range(6))
def test_step_info_agrees_with_a_simulation(seed):
    draw, discrete = random.Random(seed).uniform, seed % 2
    pair, single = complex(-draw(0.2, 1.5), draw(0.5, 3)), -draw(0.3, 3)
    poles = np.array([pair, pair.conjugate(), single])
    below = np.poly(np.exp(0.3 * poles) if discrete else poles).real.round(3)
    above = np.round([draw(-1, 1), draw(1.5, 3)], 3)
    text = typed(above, below)
    found = answers("step-info", G=text[:-1] + ", 1)" if discrete else text)
    times = np.arange(200) if discrete else np.linspace(0, 30, 6001)
    info = control.step_info(control.tf(above, below, discrete), T=times)
    names = {"overshoot": "Overshoot", "rise_time": "RiseTime", "settling_time": "SettlingTime"}
    for name in names:
        assert float(found[name]) == pytest.approx(info[names[name]], abs=0.011)
    if info["Overshoot"] > 0.01:
        assert float(found["peak_time"]) == pytest.approx(info["PeakTime"], abs=0.011)


@pytest.mark.parametrize(
    ("G", "expected"),
    [
        ("(3s + 1)/(s + 1)", (200, 0, 0, 4.605170)),
        ("(1 - s)/(1 + s)", (0, None, 2.197225, 4.605170)),
        ("7", (0, None, 0, 0)),
        ("s/(s + 1)", (None, None, None, None)),
        ("(z + 1)/z^3", (0, None, 1, 3)),
        ("(0.368z + 0.264)/(z^2 - z + 0.632)", (39.9424, 3, 1, 16)),  # two samples share the peak
    ],
)
def test_responses_that_jump_or_tie(G, expected):
    found = answers("step-info", G=G)
    assert [found[x] and float(found[x]) for x in MEASURES] == pytest.approx(expected)


def test_a_mode_that_keeps_pace_with_a_pair_can_rule_out_overshoot():
    assert answers("step-info", G="1/((s + 1)(s^2 + 2s + 2))")["peak_time"] is None


def test_parameters_may_scale_time():
    found = answers("step-info", G="g/(T*s + 1)", assume="g > 0, T > 0")
    assert [float(found["rise_time"].subs(x, 2)) for x in found["rise_time"].free_symbols] == pytest.approx(
        [4.394449]
    )


def test_only_the_right_root_passes_for_first_last_or_greatest():
    x = symbol("s")
    e, _ = transient(rational(4) / (x * x + x + 4), "s")
    start, end, level, band = rational(0), rational(10), rational(-1, 10), rational(1, 50)
    crossings = roots_between(e.error - level, "t", start, end)
    assert [is_first(e, level, t) for t in crossings] == [True, False, False]
    upper, lower = (roots_between(e.error + edge, "t", start, end) for edge in (-band, band))
    assert [t for t in (*upper, *lower) if is_settled(e, band, t)] == [lower[-1]]
    assert not is_peak(e, upper[0]) and not is_peak(e, start)


@pytest.mark.parametrize("seed", range(2))
def test_the_corner_of_a_region_has_the_limits(seed):
    draw = random.Random(seed).uniform
    overshoot, peak = round(draw(2, 60), 1), round(draw(0.5, 3), 2)
    poles = answers("pole-region", overshoot=str(overshoot), peak_time=str(peak))["poles"]
    below = np.poly([complex(x) for x in poles]).real
    info = control.step_info(control.tf([1], below), T=np.linspace(0, 8 * peak, 1601))
    assert (info["Overshoot"], info["PeakTime"]) == pytest.approx((overshoot, peak))


def test_edges_that_do_not_meet():
    assert answers("pole-region", overshoot="0", peak_time="1")["poles"] is None


@pytest.mark.parametrize("seed", range(3))
def test_a_lead_and_a_placement_do_what_they_are_asked(seed):
    draw = random.Random(seed).uniform
    above, below = np.round([draw(1, 9)], 3), np.round([1, draw(0.3, 1.5), 0], 3)
    margin, w = round(draw(45, 65), 1), round(draw(3, 6), 2)

    def loop(**inputs):
        controller = answers("compensator", G=typed(above, below), **inputs)["controller"]
        (variable,) = controller.free_symbols
        sides = sp.fraction(sp.together(controller.evalf(30)))
        return control.tf(above, below) * control.tf(
            *([*map(float, sp.Poly(p, variable).all_coeffs())] for p in sides)
        )

    _, found, _, crossover = control.margin(loop(kind="lead", phase_margin=str(margin), crossover=str(w)))
    assert (found, crossover) == pytest.approx((margin, w))
    placed = loop(controller="g(s + a)/(s + b)", unknowns="[g, a, b]", poles=f"[-{w} ± 1.3j, -7.7]")
    assert np.poly(control.feedback(placed).poles()) == pytest.approx(np.poly([-w + 1.3j, -w - 1.3j, -7.7]))


def test_poles_that_are_left_free_go_far_left():
    found = answers(
        "compensator", G="1/(s(s + 2))", controller="g(s + a)/(s + b)", unknowns="[g, a, b]", poles="-2 ± 2j"
    )
    assert (found["b"], found["stable"]) == (12, True)


@pytest.mark.parametrize(
    ("G", "controller", "poles"),
    [
        ("1/(s(s + 3))", "g", "-1, -5"),
        ("1/(s + 3)", "g", "-1, -5"),
        ("1/s", "g^2", "4"),
        ("(s + 1)/(s + 2)", "g", "-1"),
    ],
)
def test_poles_out_of_reach(G, controller, poles):
    assert solved("compensator", G=G, controller=controller, unknowns="g", poles=poles).status == "impossible"


def test_later_parts_take_the_controller_with_its_sign():
    homework = solve_text(
        """problems:
  - id: x
    given: {G: 4.7/(s(s + 1.3)(0.11s + 1))}
    parts: [{task: compensator, kind: lead, phase_margin: 50, crossover: 3.3}, {task: margins}]""",
        "x",
    )
    page = solution(homework, "text", "full")
    assert (
        "PM = 50" in " ".join(page.split("(b)")[1].split()).replace("≈", "=") and "its negative" not in page
    )


@pytest.mark.parametrize(
    "parts",
    [
        "{task: discretize, G: 4/(s^2 + 1.3s + 4), h: 0.3}, {task: step-info, system: a}",
        "{task: step-info, G: (s + 1)/((s + 2)^2 + (2pi/ln(10))^2)}",
        "{task: step-info, G: 1/(s^5 + 4.3s^4 + 11.1s^3 + 14.9s^2 + 11.3s + 3.7)}",
    ],
)
def test_times_in_long_numbers_survive_json(parts):
    saved = solution(solve_text(f"problems: [{{id: x, parts: [{parts}]}}]", "x"), "json", "full")
    assert {x.verdict for x in verify(saved, "x")} == {"verified"}


def test_s_may_name_the_poles_and_z_a_zero():
    problem = """problems:
  - id: x
    parts:
      - {task: pole-region, overshoot: 5, settling_time: 2}
      - {task: compensator, G: 1/s^2, controller: g(s+z)/(s+6), unknowns: [g, z], polynomial: (s + 2)^3}"""
    work = "## x (a)\ns = -2 ± 2.5j\n## x (b)\n(s + 2)^3 = s^3 + 6s^2 + 12s + 8\ng z = 8\ng = 12\nz = 2/3"
    verdicts = [x.verdict for x in handwork.check(work, problem).findings]
    assert (verdicts[0], verdicts[1], verdicts[-1]) == ("wrong", "correct", "correct")


@pytest.mark.parametrize(
    ("task", "inputs", "message"),
    [
        ("step-info", {"G": "1/(s + 1)", "band": "5"}, "between 0 and 1"),
        ("step-info", {"G": "[1/(s + 1), 2]"}, "one input and one output"),
        ("step-info", {"G": "k/(z - 1/2)"}, "holds k"),
        ("compensator", {"G": "1/s", "controller": "g", "unknowns": "g", "poles": "[]"}, "at least one"),
        ("pole-region", {}, "needs overshoot"),
        ("pole-region", {"overshoot": "100"}, "less than 100"),
        ("compensator", {"G": "1/s", "controller": "2", "unknowns": "g", "poles": "-1"}, "does not hold"),
        ("compensator", {"G": "1/s", "kind": "lag", "crossover": "1", "factor": "1/2"}, "above 1"),
        ("compensator", {"G": "1/z", "kind": "lag", "crossover": "4", "factor": "2"}, "below π"),
    ],
)
def test_bad_input(task, inputs, message):
    with pytest.raises(exactctl.InputError, match=message):
        solved(task, **inputs)
