"""Pages give the reason or the arithmetic behind each line, and say nothing twice."""

import pytest
from pages import page

import exactctl

PLANT = "A: [-1 1; -2 0], B: [0; 2], C: [1 0], L: [10; 28]"
SAMPLED = "A: [1 0.2; 0 0.8], B: [0; 0.5], C: [1 0], time: discrete"
# For each part, what its page has and what it has not.
PAGES = {
    "margins, G: k/(s(s + 2))": (["cos(θ) = k/(ω_c^2 + 4), tan(θ) = 2/ω_c"], ["≈"]),
    "margins, G: 4/(s(s + a))": (["tan(θ) = a/ω_c"], ["≈"]),
    "margins, G: k/(z - 1)": (["cos(θ) = k/2"], []),
    "margins, G: 0.5/(z(z - 1))": (["z^2 - z = z(z - 1)"], ["tan(θ)"]),
    "norm, G: 5/(s^2 + 2s + 5)": (["ω_p = │ √3 rad/s"], ["tr("]),
    "norm, G: (z + 0.5)/(z - 0.5)": (["D = 1, and leaves G - D = 1/(z - 0.5)", "0.5^2 W - W + 1"], []),
    "lqr, A: 2, B: 1, Q: 1, R: 1": (["B ≠ 0", "Q is positive definite. So"], ["W_c", "semidefinite"]),
    "lqr, A: -1, B: 2, Q: q, R: 1": (["every mode that is not stable"], ["sees every mode,"]),
    "lqr, A: [1 1; 0 1], B: [0; 1], Q: I, R: 2, time: discrete, horizon: 1, terminal: 3I": (["2 + 3"], []),
    "lqg, A: 1, B: 1, C: 1, Q: 3, R: 1, Qw: 8, Rv: 1": (["the controller G_c = -12/(s + 6)"], ["W_o"]),
    "lqg, A: 0.5, B: 1, C: 1, Q: 1, R: 1, Qw: 1, Rv: 1, time: discrete": (["0.2656·0.5311"], ["√65"]),
    "kalman-gain, A: -2, C: 3, Qw: 4, Rv: 4": (
        ["(9/4) P^2 + 4P - 4 = 0", "(-4 ± √(4^2 + 4·(9/4)·4))/(9/2)"],
        [],
    ),
    "minimize, cost: 2x^2 + 2x y + y^2 - 4x + 2y, variables: [x, y]": (
        ["4·2 - 2·2 = 4", "Check. At the point found", "∂J/∂x = 4·3 - 2·4 - 4 = 0"],
        [],
    ),
    "minimize, cost: x + 2y, variables: [x, y], constraints: x^2 + y^2 = 5": (
        ["(-1)^2 + (-2)^2 - 5 = 0"],
        [],
    ),
    f"anti-windup, {PLANT}, K: [3 3], Ki: 4, poles: [-3, -4, -5]": (["zero only at ω^2 ≈ -11.7"], []),
    f"zero-assignment, {PLANT}, K: [0 2], zeros: [-2, -7]": (["d/dt e =", "(1/3)(1 - 8/15)"], ["edot"]),
    f"separation, {SAMPLED}, kind: current, K: [2 1.4], L: [0.925; 1.875]": (["3.355z"], ["671/895"]),
}


@pytest.mark.parametrize("asked", PAGES)
def test_the_page_has_its_steps(asked):
    text = page(asked)
    present, absent = PAGES[asked]
    assert [line for line in present if line not in text] == []
    assert [line for line in absent if line in text] == []


def test_the_test_matrix_of_one_state_is_still_checked(tmp_path):
    problem = tmp_path / "lqr.yaml"
    problem.write_text("problems:\n- parts:\n  - {task: lqr, A: 1, B: 2, Q: 3, R: 1}\n")
    assert "WRONG" in str(exactctl.check("W_c = 5", problem=problem))


def test_a_response_without_its_input_is_a_known_slip(tmp_path):
    problem = tmp_path / "step.yaml"
    problem.write_text("problems:\n- parts:\n  - {task: response, G: 2/(s + 3), u: step}\n")
    assert "inverse transform of G alone" in str(exactctl.check("y(t) = 2 e^(-3t)", problem=problem))
