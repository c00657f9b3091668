"""Pages show what their verdicts, times and plans rest on."""

import pytest
from pages import flattened, page, solved

PLAN = "receding-horizon, A: [1 1; 0 1], B: [0; 1], Q: [1 0; 0 0], R: 1, horizon: 3, time: discrete"
SERVO = "reference-loop, A: 0.8, B: 0.5, C: 1, K: 1.6, Ki: 0.5, time: discrete"
LINES = {
    PLAN: ["Φ_2 = (A - B K_1) Φ_1", "-K_1 Φ_1", "Its roots are 1/2 ± (1/2) j"],
    "reference-loop, A: [0 1; 0 -2], B: [0; 1], C: [1 0], K: [10 4], Ki: 7": ["(6·10 - 1·7)/6 = 53/6"],
    f"{SERVO}, feedforward: 1": ["zero at z = 0.5", "falls on a pole of the loop"],
    "run-observer, A: [1 1; 0 1], C: [1 0], L: [0.8; 0.4], kind: current, y: [1 3]": ["|z| ≈ 0.4472"],
    "freeze-integrator, A: -2, B: 1, C: 1, K: 3, Ki: 6, feedforward: 5, u_max: 3, reference: 1": [
        "e^(-2t_1) = (x_1 - x_e)/(x_0 - x_e)",
        "t_1 = ln(5/9)/(-2)",
        "(1/2) t_1 - 1/3",
    ],
    "cheap-control, G: (s - 3)/(s(s + 1)(s + 4))": ["(s + 4)). Write G(s) = b(s)/a(s)", "135°, 225°"],
    "step-info, G: (4s + 6)/((s + 2)(s + 3)), band: 0.05": ["where e^t = 3", "t_p = ln(3) ≈"],
    "directions, G: [1/(z - 0.5) 2/(z - 0.5); 1/z 1/(z - 0.5)]": ["The pole 0.5 is double"],
    "balance, A: [0.5 0; 0 -0.5], B: [1; 1], C: [1 1], time: discrete": ["0.8·0.8 ≈ 1.138"],
    "balance, A: [0.7 0; 0 -0.3], B: [1; 1], C: [1 1], time: discrete": ["0.8264·0.8264 ≈ 1.472"],
    "subspaces, M: [1 a; 2 4]": ["so suppose that a ≠ 2"],
    "least-squares, M: [1 -2; 2 -4], b: [1; 0]": ["whose product is M"],
}


@pytest.mark.parametrize("part", LINES)
def test_the_page_shows_its_working(part):
    text = page(part)
    assert [line for line in LINES[part] if line not in text] == [], text


def test_a_zero_that_cancels_nothing_is_only_added():
    text = page(f"{SERVO}, feedforward: 2")
    assert "zero at z = 0.75" in text
    assert "falls on a pole" not in text


def test_the_square_of_a_logarithm_is_set_on_its_name():
    assert r"\ln^2" in flattened(solved("pole-region, overshoot: 15"), "latex").replace("^{2}", "^2")


def test_a_release_time_in_parameters_asks_for_their_values():
    part = "freeze-integrator, A: -a, B: 1, C: 1, K: 3, Ki: 6, feedforward: 5, u_max: 3, reference: 1"
    assert "give them values" in page(part, assume="a > 0, a < 1")
