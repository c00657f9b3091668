"""The working on the pages of Lyapunov equations, optimal control and optimization."""

import pytest
from pages import page

CART = "A: [0 1; 0 0], B: [0; 1]"
LINES = {
    "lyapunov, A: [0 1; -2 -3]": [
        "PA is its transpose",
        "Entry (1,1) gives p_12 = 1/4. Entry (2,2) then reads -6p_22 + 3/2 = 0, so p_22 = 1/4.",
    ],
    "gramian, A: -1, B: 2, horizon: 1": ["An antiderivative is F(t) = -2 e^(-2t)"],
    "gramian, A: [1 0; 0 -1], B: [1; 1]": ["The input excites the mode 1, which does not decay"],
    f"saturation, {CART}, K: [2 3], u_max: 1": ["(5/4) x_1^2 + (1/2) x_1 x_2 + (1/4) x_2^2 ≤ 1/37"],
    f"saturation, {CART}, K: [-2 1], u_max: 1": ["The pole 1 lies in the closed right half-plane"],
    "lqr, A: [0 1; 0 -1], B: [0; 1], Q: eye(2), R: 1": [
        "s^2 + (p_22 + 1) s + p_12",
        "Stability needs p_12 > 0, so p_12 = 1.",
        "Stability needs p_22 + 1 > 0, so p_22 = 1.",
        "u = -x_1 - x_2",
    ],
    "lqr, A: [1 1; 0 1], B: [0; 1], Q: [1 0; 0 0], R: 1, time: discrete": [
        "Δ(z) = z^2 + z^-2 - 4(z + z^-1) + 7",
        "u ≈ -0.4805x_1 - 1.25x_2",
    ],
    "riccati, A: [1 2; 3 1], B: [1; 1], Q: [2 0; 0 1], R: 2": ["Δ(s) = 2s^4 - 31s^2 + 56"],
    f"lqr, {CART}, Q: [0 0; 0 1], R: 1": ["no weight on the state x_1", "The mode 0 on the imaginary axis"],
    "kalman-gain, A: [0 1; 0 0], C: [1 0], Qw: [1 0; 0 0], Rv: 1": ["No noise reaches the state x_2"],
    "kalman-gain, A: 1, C: 1, Qw: 3, Rv: 1": ["2P - P^2 + 3 = 0", "xhat = -2xhat + 3y"],
    "minimize, cost: x^2 + 2y^2, variables: [x, y], constraints: x + y = 3": [
        "L = x^2 + 2y^2 + λ (x + y - 3)",
        "J_min = 2^2 + 2·1^2 = 6",
    ],
    "minimize, cost: x^4 + y^4 - 4x y, variables: [x, y]": ["y = x^3", "taken at 2 points"],
    "hjb, ode: x' = x + u, inputs: u, cost: 3x^2 + u^2, value: 3x^2": ["(6x)(u + x)", "(6x)(-3x) + 9x^2 = 0"],
}


@pytest.mark.parametrize("asked", LINES)
def test_the_page_shows_the_working(asked):
    text = page(asked)
    for line in LINES[asked]:
        assert line in text
