"""Steps, reasons and checks without which a page could not be handed out."""

import pytest
from pages import page, solved

TANK = """linearize, ode: ["h' = u - 2 sqrt(h)"], inputs: u, outputs: 3h, at: {u: 4}"""
CART = """trackable-states, ode: ["x'' = u - sin(q)", "q'' = sin(q) - u cos(q)"], inputs: u"""
HOPF = """equilibria, ode: ["x' = y", "y' = -x + a y"]"""
MAP = """equilibria, ode: ["x' = y", "y' = -x/2 + a y"], time: discrete"""


@pytest.mark.parametrize(
    ("part", "present", "absent"),
    [
        ("expm, A: [-3 1; -1 -1], method: jordan", ["that is e^(J t)"], "block by block"),
        ("power, A: [0 1; -0.06 0.5], method: laplace", ["-0.6/(z - 0.3) + 0.6/(z - 0.2)"], "(-0.06)/"),
        ("power, A: [1 2; 1 2]", ["z(z - 3)"], "(z - 3) z"),
        ("controllability, A: [1 1; 1 -1], B: [1; b]", ["s + √2 at b = √2 - 1"], "That divisor"),
        ("kalman-decomposition, A: [1 2; 4 3], B: [1; 2], of: controllability", ["starts with"], "ends with"),
        ("riccati, A: 0.5, B: 1, Q: 1, R: 2, time: discrete", ["rounded to 4 significant"], "symmetric"),
        (TANK, ["y_eq = 12", "Check.", "u - 2√(h) = 4 - 4 = 0"], "2√(h) - u"),
        ("""equilibria, ode: ["x' = -x", "y' = y"]""", ["opposite signs, which makes a saddle"], "the sum"),
        (CART, ["(s^4 - s^2)/(s^2 - 1) = s^2", "Answer. No linear feedback"], "One linear"),
        ("realize, G: (3s + 2)/(s + 4)", ["(3s + 2) - 3(s + 4) = -10"], "strictly"),
        ("realize, G: 1/((s + 1)(s^2 + 2s + 5)), form: modal", ["(s + 1)(s + 1 + 2j)"], "(2 + 2j) s"),
        ("discretize, G: 5(s + 2)/(s + 8), h: 0.1, method: tustin", ["5(11z - 9)", "z - 0.4286"], "27.5"),
        ("discretize, G: 4/(s^2 + 2s + 4), h: 0.1, method: tustin", ["z^2 - 1.784z + 0.8198"], "too long"),
        ("discretize, A: [0 1; 0 0], B: [0; 1], C: [1 0], h: T", ["T^2 (z + 1)/(2(z - 1)^2)"], "T^2 z + T^2"),
        ("response, G: 10/(s^2 + 2s + 10), u: step", ["2(-1/2)(s + 1) - 2·(1/6)·3"], "radius"),
        ("response, G: z/(z^2 - z + 0.5), u: impulse", ["= √2/2 ≈ 0.7071", "= π/4 ≈ 0.7854"], "r_1"),
        ("reconstruct, A: [0.5 1; 0 1], C: [1 0], y: [2 4], time: discrete", ["Check. This state"], "differ"),
        ("stability, A: [0 1; 2-k -3]", ["if k > 2; marginally stable if k = 2"], "minimal polynomial"),
        ("stability, A: [0 1; -k -k]", ["the minimal polynomial is s^2, so some"], "adds nothing"),
        ("routh, polynomial: s^4 + 6s^3 + 11s^2 + 6s + K", ["c_1 = (10·6 - 6·K)/10"], "d_1"),
        ("""equilibria, ode: ["x' = a x - x^3"]""", ["xbar_3 exists only if a ≥ 0"], "xbar_2 exists"),
        (HOPF, ["stable if a < 0", "unstable if a > 0", "inconclusive otherwise"], "failed"),
        (MAP, ["stable if -3/2 < a < 3/2", "unstable if a < -3/2 or a > 3/2"], "failed"),
    ],
)
def test_the_page_has_the_line(part, present, absent):
    text = page(part)
    assert [line for line in present if line not in text] == []
    assert absent not in text


def test_a_minimal_model_is_derived_once_and_keeps_its_value():
    part = "minimal, G: (s + 2)/(s^3 + 6s^2 + 11s + 6)"
    text = page(part)
    assert text.index("Answer.") < text.index("Check.") < text.index("just as right")
    assert [x.q * 2 for x in solved(part).parts()[0].answer_values()["A"]] == [3, 15, -3, -11]


def test_rounding_is_mentioned_once_in_a_document():
    text = page(*(f"riccati, A: 0.5, B: 1, Q: {q}, R: 2, time: discrete" for q in (1, 3)))
    assert text.count("are rounded to") == 1
