"""The reasons and the numbers on the pages of models, modes and least values."""

import pytest
from pages import page, solved

TANKS = """ode: ["a' = u - 2 sqrt(a - b)", "b' = 2 sqrt(a - b) - sqrt(b)"], inputs: u, at: {u: 2}"""
MAGNET = """ode: ["y'' = 9.8 - 0.2 w^2/y^2"], inputs: w, outputs: y, at: {y: 0.5}"""
LEAD = """ode: ["y'' + 3y' + 2y = u' + 4u"], inputs: u, outputs: y"""
FINITE = """ode: ["x' = u"], inputs: u, cost: u^2, terminal: x^2, horizon: 2, value: x^2/(3 - t)"""


@pytest.mark.parametrize(
    ("part", "present", "absent"),
    [
        ("observability, A: [1 a; 2 -1], C: [1 1]", "χ_u(s) = s + 3 at a =", "s + a - 1 otherwise"),
        (
            "controllability, A: [0.5 1; 0 0.2], B: [1; b], time: discrete",
            "χ_u(z) = z - 0.2 at b = 0",
            "or b = 0.2",
        ),
        ("controllability, A: [1 a; 0 2], B: [b; 1]", "[sI - A, B] = [s - 1, -a, b;", "worked below"),
        ("controllability, A: [1 1; 0 0], B: [2; 0]", "a multiple of the independent column", "vectors"),
        ("observability, A: [1 1; 0 a], C: [1 2]", "r_2 ← r_2 - r_1", "largest minors"),
        ("charpoly, A: [0 1; -k -2]", "One entry is the constant 1", "No eigenvalue is repeated"),
        ("""linearize, ode: ["h1' = -h1", "h2' = h1 - h2"], outputs: h2""", "y = g(x)", "∂h/"),
        ("""equilibria, ode: ["x' = x(1 - y)", "y' = y(2 - x)"]""", "one factor from each", "xbar"),
        ("""equilibria, ode: ["x' = y - x^2", "y' = x - y + 2"]""", "leaves x^2 - x - 2 = 0", "xbar"),
        (
            "transfer-function, A: [-1 1; 0 -2], B: [1; 0], C: [2 1], D: 1",
            "2(s + 2)/((s + 1)(s + 2)) + 1",
            "JSON",
        ),
        ("discretize, G: 1/(s^2 + 2s + 4), h: h, method: euler", "h^2/(z^2", "b_0"),
        (
            "discretize, G: 1/(s^2 + 3s + 2), h: 0.5, method: tustin",
            "(z + 1)^2/(2(3z - 1)(5z - 3))",
            "z - 0.6)",
        ),
        ("transition, A: [t 2t; 3t 2t]", "e^(A_1 t) = α_0 I + α_1 A_1", "Each constant"),
        (f"linearize, {TANKS}", "-1/√(a - b) - 1/(2√(b))", "2b ("),
        (f"linearize, {MAGNET}", "9.8 - 0.2w^2/y^2 = 0", " y = y."),
        (f"linearize, {MAGNET}", "w = -3.5 and w = 3.5", "nearest"),
        (f"transfer-function, {LEAD}", "(s^2 + 3s + 2) Y(s) = (s + 4) U(s)", "adj"),
        ("transfer-function, G: (s^2 + 7s + 12)/(s^2 + 3s + 2)", "(s + 3)(s + 4)/((s + 1)(s + 2))", "adj"),
        ('minimal, G: "[1/(s+1), 2/((s+1)(s+2))]"', "b_i(s) over", "The model is not"),
        ("discretize, G: 4/(s + 2), h: 0.2, method: tustin", "4/(10(z - 1)/(z + 1) + 2)", "JSON"),
        ("eigen, A: [3 1 -1; 0 2 0; 1 1 1]", "must lie in the range of A - 2I", "one solution is"),
        ("power, A: [1 -1; 1 1], method: laplace", "tan(θ) = 1, so θ = π/4", "√2^k"),
        ("transition, A: [-1/t 0; 1 -2/t]", "(τ/t)·(t^2/τ^2) = t/τ", "τ/t/("),
        ("reconstruct, A: [1 1; 0 2], C: [1 0], y: [1, 2, 4], time: discrete", "Rows 1 and 2", "normal"),
        ('minimize, cost: x + 2y, variables: "x, y", constraints: x^2 + y^2 = 5', "a circle", "grows"),
        ('minimize, cost: x^2 + y^2, variables: "x, y", constraints: x y = 4', "also at x = 2", "none"),
        ('minimize, cost: x + y, variables: "x, y", constraints: x^2 + y^2 = 2', "x = -1/(2λ)", "Elimin"),
        (f"hjb, {FINITE}", "∂H/∂u = 2u + 2x/(3 - t)", "-6u"),
    ],
)
def test_the_page_shows_the_step_as_it_is_done_by_hand(part, present, absent):
    text = page(part)
    assert present in text
    assert absent not in text
    assert not any(x.verification.short_steps for x in solved(part).parts())
