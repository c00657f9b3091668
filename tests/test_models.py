"""Models in their three forms, and the tasks that turn one into another."""

import random

import control
import handwork
import numpy as np
import pytest
import scipy.signal
import sympy as sp

import exactctl
from exactctl._solving.run import solve_text

s, z = sp.symbols("s z")
M = sp.Matrix
PENDULUM = {"ode": "q'' + 3 sin(q) = tau", "inputs": "tau"}


def answers(task, **inputs):
    solution = exactctl.solve(task, **inputs)
    assert solution.status == "solved", solution.message
    return solution.answers


def parts(*lines, given=""):
    text = f"problems:\n  - given: {{{given}}}\n    parts:\n" + "".join(f"      - {{{x}}}\n" for x in lines)
    return solve_text(text, "file.yaml").parts()


def floats(matrix):
    return np.array(matrix.evalf(20), float)


def test_missing_values_of_an_equilibrium_are_solved_for():
    assert answers("linearize", **PENDULUM, at="q = pi/6")["u_eq"] == M([sp.Rational(3, 2)])
    assert answers("linearize", **PENDULUM, at={"tau": "3/2"})["x_eq"] == M([sp.pi / 6, 0])
    tank = answers("linearize", ode="h' = u - sqrt(h)/2", inputs="u", at="u = 3")
    assert (tank["x_eq"], tank["A"]) == (M([36]), M([sp.Rational(-1, 24)]))
    assert exactctl.solve("linearize", **PENDULUM, at="tau = 4").status == "impossible"


def test_coupled_equations_are_linearized_without_solving_them():
    ode = ["2x'' + cos(q) q'' - sin(q) q'^2 = f", "cos(q) x'' + q'' + sin(q) = 0"]
    found = answers("linearize", ode=", ".join(ode), inputs="f", at="q = pi")
    assert found["A"] == M([[0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1], [0, 0, 2, 0]])
    assert found["B"] == M([0, 1, 0, 1])


@pytest.mark.parametrize("ode", ["x(k+1) = x(k)^2 + u(k)", "x' = x^2 + u", "x[k+1] = x[k]^2 + u[k]"])
def test_in_discrete_time_an_equilibrium_is_a_fixed_point(ode):
    found = answers("linearize", ode=ode, inputs="u", at="x = 2", time="discrete")
    assert (found["A"], found["u_eq"]) == (M([4]), M([-2]))


@pytest.mark.parametrize(
    "ode, points, verdicts",
    [
        ("q'' + q' + sin(q) = 0", [[0, 0], [sp.pi, 0]], "stable unstable"),
        ("q'' + sin(q) = 0", [[0, 0], [sp.pi, 0]], "inconclusive unstable"),
        (
            "x' = x^2 + y^2 - 5, y' = x y - 2",
            [[-2, -1], [-1, -2], [1, 2], [2, 1]],
            "stable" + " unstable" * 3,
        ),
        ("x' = e^x - 2", [[sp.log(2)]], "unstable"),
    ],
)
def test_equilibria(ode, points, verdicts):
    found = answers("equilibria", ode=ode)
    assert (found["equilibria"], found["verdicts"]) == (M(points), verdicts.split())


def test_the_poles_and_zeros_of_a_matrix_are_not_those_of_its_entries():
    found = answers("transfer-function", G="[1/(s+1), 2/(s+3); 1/(s+1), 1/(s+1)]")
    assert (sorted(found["poles"]), found["zeros"]) == ([-3, -1, -1], [1])


def test_the_dc_gain_follows_a_pole_and_a_zero_that_parameters_move():
    gain = answers("transfer-function", G="(s + a)/((s + 2)(s + b))")["dc_gain"]
    a, b = sp.symbols("a b")
    at = [gain.subs({a: x, b: y}) for x, y in ((3, 1), (3, 0), (0, 0))]
    assert at == [sp.Rational(3, 2), sp.Symbol("null"), sp.Rational(1, 2)]


@pytest.mark.parametrize("form", ["controllable", "observable", "markov", "modal"])
@pytest.mark.parametrize("companion", ["bottom", "top"])
def test_every_form_realizes_a_transfer_matrix_as_written(form, companion):
    typed = "[(s+1)/((s+1)(s+2)), 2; 1/(s+3)^2, s/(s^2+2s+5)]"
    A, B, C, D = map(floats, map(answers("realize", G=typed, form=form, companion=companion).get, "ABCD"))
    assert len(A) == 6
    assert np.allclose(C @ np.linalg.solve(np.eye(6) - A, B) + D, [[1 / 3, 2], [1 / 16, 1 / 8]])


def test_dividing_by_a_leading_coefficient_is_a_condition():
    assert exactctl.solve("realize", G="1/(T s + 1)").conditions == [sp.Ne(sp.Symbol("T"), 0)]


@pytest.mark.parametrize("seed", range(3))
def test_sampling_and_reduction_agree_with_the_libraries(seed):
    draw = random.Random(seed)
    A, B, C = (
        [[draw.randint(-3, 3) for _ in range(c)] for _ in range(r)] for r, c in ((2, 2), (2, 1), (2, 2))
    )
    for method, theirs in (("zoh", "zoh"), ("euler", "euler"), ("tustin", "bilinear")):
        found = answers("discretize", A=A, B=B, C=C, h=0.1, method=method)
        wanted = scipy.signal.cont2discrete((*map(np.array, (A, B, C)), np.zeros((2, 1))), 0.1, theirs)
        assert all(np.allclose(floats(found[x]), y) for x, y in zip("ABCD", wanted))
    doubled = control.parallel(control.ss(A, B, C, 0), control.ss(A, B, C, 0))
    assert answers("minimal", system=doubled)["degree"] == answers("minimal", A=A, B=B, C=C)["degree"] <= 2


def test_exact_samples_go_through_the_rank_test_and_placement():
    lines = [
        "task: discretize, h: h",
        "task: controllability, system: a",
        "task: place, system: a, poles: [0, 0]",
    ]
    _, tested, placed = parts(*lines, given="G: 1/(s(s + 1))")
    assert (tested.status, placed.status) == ("solved", "solved")
    lost = parts("task: discretize, h: pi", lines[1], given="G: 1/(s^2 + 1)")[1]
    assert lost.answer_values()["rank"] == 1


def test_a_model_in_another_form_is_derived_once():
    first, second = parts("task: controllability", "task: observability", given="G: 1/(s + 1)^2")
    assert first.question.origin is second.question.origin
    assert first.question.origin.question.task == "realize"


def test_a_matrix_beside_the_equations_replaces_theirs():
    (part,) = parts("task: observability, C: [0 1]", given="ode: \"q'' = u\", inputs: u")
    assert part.answer_values()["rank"] == 1


def test_a_gain_for_other_coordinates_is_refused():
    lines = ["task: place, poles: [-1, -2]", "task: transform, T: [1 1; 0 1]", "task: tracking, system: b"]
    with pytest.raises(exactctl.InputError, match="another B"):
        parts(*lines, given="A: [0 1; 0 0], B: [0; 1], C: [1 0]")


@pytest.mark.parametrize(
    "task, inputs, message",
    [
        ("linearize", {"ode": "q = u"}, "no derivative"),
        ("linearize", {"ode": "x' = y'"}, "1 equation cannot give the motion of x, y"),
        ("linearize", {"ode": "x' = u", "inputs": "v"}, "no name 'v'"),
        ("linearize", PENDULUM | {"at": "p = 1"}, "no state or input 'p'"),
        ("linearize", PENDULUM | {"states": "q"}, "the states must be q, q'"),
        ("linearize", {"ode": "x' = t x"}, "stands for time"),
        ("equilibria", {"ode": "x'' = 0"}, "not isolated"),
        ("realize", PENDULUM, "not linear"),
        ("realize", {"G": "sqrt(s)/(s + 1)"}, "not a ratio of polynomials"),
        ("realize", {"G": "1/s", "time": "discrete"}, "written in s"),
        ("controllability", {"G": "s"}, "improper"),
        ("transform", {"A": "[0 1; 0 0]", "T": "[1 1; 1 1]"}, "singular"),
        ("discretize", {"G": "1/z", "h": 1}, "continuous time"),
        ("discretize", {"A": 1, "h": 0}, "positive"),
    ],
)
def test_bad_input(task, inputs, message):
    with pytest.raises(exactctl.InputError, match=message):
        exactctl.solve(task, **inputs)


@pytest.mark.parametrize(
    "part, work, wrong",
    [
        ("minimal, G: 6(s + 1)/((s + 1)(s + 2))", "Abar = -2\nBbar = 2\nCbar = 3", []),
        ("minimal, G: 6(s + 1)/((s + 1)(s + 2))", "Abar = -2\nBbar = 2\nCbar = 4", [2, 3]),
        ("realize, form: modal, G: 1/(s^2 + s)", "A = [-1 0; 0 0]\nB = [1; 2]\nC = [-1 1/2]", []),
        ("lmi, A: 1, B: 1, x0: 1, u_max: 4", "Q = 9/4\nY = 9/2\nK = 2", []),
        (
            "linearize, ode: \"q'' + sin(q) = 0\"",
            "f(x) = [q'; -sin(q)]\n∂f/∂x = [0 1; cos(q) 0]\nA = [0 1; 1 0]",
            [2],
        ),
        ("transfer-function, A: -2, B: 1, C: 3", "G(s) = 3/(s + 2)\nG(0) = 3/2\npoles = 2", [3]),
    ],
)
def test_hand_derivations(part, work, wrong):
    found = handwork.check(work, f"problems:\n  - parts:\n      - {{task: {part}}}\n")
    assert [x.line for x in found.findings if x.verdict in ("wrong", "unchecked")] == wrong
