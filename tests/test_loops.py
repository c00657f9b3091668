"""Feedback loops, least values and value functions."""

import random

import control
import numpy as np
import pytest
import scipy.integrate
import scipy.optimize
import sympy as sp

import exactctl
from exactctl._solving.run import solve_text

s, x, k = sp.symbols("s x k")


def answers(task, **inputs):
    solution = exactctl.solve(task, **inputs)
    assert solution.status == "solved", solution.message
    return solution.answers


def test_an_unstable_cancellation_is_seen():
    found = answers("feedback", G="1/(s - 1)", controller="(s - 1)/(s + 1)")
    assert found["complementary"] == 1 / (s + 2) and found["polynomial"] == s**2 + s - 2
    assert (found["internally_stable"], found["step_error"]) == (False, None)
    assert not answers("feedback", G="(s - 1)/((s - 1)(s + 1))")["internally_stable"]


def test_errors_exist_only_in_the_stable_range():
    found = answers("feedback", G="1/(s(s + 1)(s + 2))", controller="k")
    assert [found["ramp_error"].subs(k, gain) for gain in (4, 7)] == [sp.Rational(1, 2), sp.Symbol("null")]


def test_the_loop_follows_the_latest_design():
    lines = ["place, poles: [-1, -2]", "feedback", "observer, poles: [-5, -6]", "separation", "feedback"]
    lines += ["feedback, controller: -d.controller", "feedback, loop: state", "feedback, G: 1/s"]
    text = "problems:\n  - given: {A: [0 1; 0 0], B: [0; 1], C: [1 0]}\n    parts:\n"
    parts = solve_text(text + "".join(f"      - {{task: {x}}}\n" for x in lines), "file.yaml").parts()
    a, b, _, d, e, f, g, h = (part.answer_values()["polynomial"] for part in parts)
    assert a == b == g and d == e == f and h not in (a, d)
    assert not any(step.recalled for step in parts[-1].steps)


@pytest.mark.parametrize("seed", range(4))
def test_loops_agree_with_python_control(seed):
    draw = random.Random(seed)
    plant = control.tf([draw.randint(1, 5)], np.poly([1, -draw.randint(3, 6)]))
    lead = control.tf([draw.randint(30, 40), 60], [1, draw.randint(3, 5)])
    typed = " / ".join(f"({a}s + {b})" for a, b in (lead.num[0][0], lead.den[0][0]))
    found = answers("feedback", G=plant, controller=typed)
    closed = control.feedback(1, plant * lead)
    assert np.allclose(np.array(sp.Poly(found["polynomial"]).all_coeffs(), float), closed.den[0][0])
    assert found["internally_stable"] == all(closed.poles().real < 0) is True
    area = scipy.integrate.quad(lambda w: np.log(abs(closed(1j * w))), 0, np.inf)[0]
    assert float(answers("bode-integral", G=plant, controller=typed)["integral"]) == pytest.approx(area, 1e-6)


@pytest.mark.parametrize(
    "cost, constraints, least",
    [
        ("(1 - x)^2 + 100(y - x^2)^2", None, 0),
        ("x^4 + y^4 - 4x y", None, -2),
        ("x + y", "x^2 + y^2 = 2", -2),
        ("x^2 + y^2", "x y = 1", 2),
        ("x^2 - y^2", "x = 2y + 3", -3),
        ("(x - y)^2 + 1", None, 1),
    ],
)
def test_least_values(cost, constraints, least):
    assert answers("minimize", cost=cost, variables="x, y", constraints=constraints)["minimum"] == least


@pytest.mark.parametrize(
    "cost, constraints",
    [("x^2 + y", None), ("x y", None), ("x^3 + y^2", None), ("x^2 + y^2", "x + y = 1, x + y = 2")],
)
def test_no_least_value(cost, constraints):
    solution = exactctl.solve("minimize", cost=cost, variables="x, y", constraints=constraints)
    assert solution.status == "impossible"


def test_a_stationary_point_alone_is_not_taken_for_a_minimum():
    assert exactctl.solve("minimize", cost="x^2 + (x y - 1)^2", variables="x, y").status == "failed"


@pytest.mark.parametrize("seed", range(3))
def test_quartics_agree_with_scipy(seed):
    c = [random.Random(10 * seed + i).randint(-6, 6) for i in range(3)]
    found = answers("minimize", cost=f"x^4 + ({c[0]})x^3 + ({c[1]})x^2 + ({c[2]})x", variables="x")
    best = scipy.optimize.brute(lambda y: np.polyval([1, *c, 0], y[0]), [(-8, 8)], Ns=200, full_output=True)[
        1
    ]
    assert float(found["minimum"]) == pytest.approx(best, abs=1e-5)


def test_a_candidate_with_a_parameter_gives_the_riccati_equation():
    found = answers("hjb", ode="x' = x + u", inputs="u", cost="3x^2 + u^2", value="p x^2")
    assert [bool(found["solves"].subs("p", p)) for p in (3, -1, 2)] == [True, True, False]


def test_a_missed_terminal_condition_does_not_solve():
    data = {"ode": "x' = u", "inputs": "u", "cost": "u^2", "value": "x^2/(3 - t)", "horizon": 2}
    assert [answers("hjb", **data, terminal=f"{c} x^2")["solves"] for c in (1, 2)] == [True, False]
