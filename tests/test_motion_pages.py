"""The lines that let a reader redo a response, a model or a compensator by hand."""

import pytest
from pages import page, solved

import exactctl

LAG = "A: [0 1; -2 -3], B: [0; 1], C: [1 0]"
MOTOR = "A: [0 1; -6 -5], B: [0; 2], C: [1 0]"
PULSES = 'time: discrete, u: "delta(k - 1) + 2 delta(k - 3)"'
CART = """trackable-states, ode: "x' = v cos(q), y' = v sin(q), q' = r", inputs: "v, r" """


@pytest.mark.parametrize(
    ("part", "lines"),
    [
        (CART, ["provided that A - BK is stable", "the input cannot move y", "the condition fails"]),
        ("""trackable-states, ode: "x'' + x' = u", inputs: u""", ["controllable, so such a K exists"]),
        ("""trackable-states, ode: "x' = 1, y' = u", inputs: u""", ["is not tested here"]),
        ("""equilibria, ode: "x' = x - x^3" """, ["indirect method", "1 is locally asymptotically stable"]),
        ("""linearize, ode: "x' = u - x^2", inputs: u, at: {x: 2}""", ["where x = 2", "δ x = x - x_eq"]),
        (f"discretize, {LAG}, h: T", ["= P(h) - P(0)", "(b_1 z + b_0)/((z - e^(-T))(z - e^(-2T)))"]),
        (
            "response, G: 4/(s^2 + 2s + 4), u: step",
            ["Y(s) = 1/s - (s + 1)/((s + 1)^2 + 3)", "y_ss = G(0) = 1"],
        ),
        ("response, G: 1/(z - 0.5), u: step", ["Y(z) = 2z/(z - 1) - 2z/(z - 0.5)", "y_ss = G(1) = 2"]),
        ("response, A: -2, B: 1, C: 3, u: step", ["P(τ) = (1/2) e^(-2(t - τ))", "= P(t) - P(0)"]),
        ("response, A: 1/2, B: 1, u: step, time: discrete", ["(1/2)^i = 2 - 2(1/2)^k"]),
        (f"response, G: 1/(z - 1/2), {PULSES}", ["│ [0 0 1 1/2] │", "│ (9/4)(1/2)^k │"]),
        (f"response, A: 1/2, B: 1, C: 1, D: 1, {PULSES}", ["│ [0 1 1 5/2] │", "│ (9/4)(1/2)^k │"]),
        (f"steer, {LAG}, target: [1; 0], horizon: 1", ["│ 11.08 e^t - 4.709 e^(2t) │"]),
        (f"reconstruct, {LAG}, y: 3 exp(-t) - exp(-2t)", ["yddot(t) + 3 ydot(t) + 2 y(t) = 0"]),
        (f"reduced-observer, {MOTOR}, poles: [-10]", ["d/dt w = -10w - 56y + 2u", "xhat tends to x"]),
        (f"separation, {MOTOR}, K: [1 1/2], L: [13; 9]", ["-((35/2) s + 35)/(s^2 + 19s + 95)"]),
        (f"tracking, {MOTOR}, K: [1 1/2]", ["u = -[1 1/2] x + 4r"]),
        (f"integral-action, {MOTOR}, poles: [-2, -3, -4]", ["u = -[10 2] x - 12ξ"]),
        (
            "anti-windup, A: -1, B: 1, C: 1, K: 4, Ki: 6, L: 9, poles: [-5, -6]",
            ["(ω^6 + 83ω^4 + 1126ω^2 + 1800)/(ω^6 + 62ω^4 + 961ω^2 + 900)"],
        ),
    ],
)
def test_the_page_has_its_working(part, lines):
    text = page(part)
    assert [line for line in lines if line not in text] == []


@pytest.mark.parametrize(
    ("part", "promise"),
    [
        (f"observer, {MOTOR}, poles: [1, -2]", "tends to"),
        (f"integral-action, {MOTOR}, poles: [1, -3, -4]", "comes to rest"),
        ("response, G: 1/(s - 1), u: step", "final value"),
    ],
)
def test_an_unstable_loop_is_not_said_to_settle(part, promise):
    assert promise not in page(part)


def test_a_transfer_function_shows_no_state_until_a_part_needs_one():
    G = "G: 1/((s + 1)(s + 2))"
    first, second = page(f"response, {G}, u: step", f"controllability, {G}").split("(b)")
    assert "state" not in first and "First find a state-space model" in second
    assert solved(f"response, {G}, u: step").parts()[0].answers.keys() == {"x", "y"}


@pytest.mark.parametrize(("force", "output", "indices"), [("acos(x)", "v", []), ("0", "x + abs(v)", [1])])
def test_trackable_states_with_corners_and_limited_domains(force, output, indices):
    found = exactctl.solve("trackable-states", ode=f"x' = v, v' = u + {force}", inputs="u", outputs=output)
    assert found.answers["indices"] == indices


def test_a_state_that_enters_by_its_sign_is_not_called_trackable():
    assert not exactctl.solve("trackable-states", ode="x' = v, v' = u - abs(x)/x", inputs="u").answers
