"""The working on the pages of designs with observers, limits and noise."""

import pytest
from pages import page

PLANT = "A: [-1 2; 1 -3], B: [0; 2], C: [1 0]"
CURRENT = (
    "A: [1 0.2; 0 0.8], B: [0; 0.5], C: [1 0], time: discrete, kind: current, K: [2.5 1.6], L: [0.925; 1.875]"
)
LQR = "lqr, A: 1.2, B: 1, Q: 1, R: 2, time: discrete"
LQG = "lqg, A: 0.8, B: 1, C: 1, Q: 1, R: 1, Qw: 0.36, Rv: 1, time: discrete"
LINES = {
    f"zero-assignment, {PLANT}, K: [2 1], L: [8; 11/2], zeros: [-5, -6]": [
        "d/dt xhat = (A - BK - LC) xhat + L y + M r",
        "The controller is d/dt xhat = ⎡ -9 2⎤ xhat + ⎡ 8⎤ y + ⎡ 33/35⎤ r",
    ],
    f"separation, {CURRENT}": ["= -5.50625z - 0.099609375"],
    "anti-windup, A: 0.8, B: 0.5, C: 1, K: 1.6, Ki: 0.5, L: 0.6, time: discrete, poles: [0.2, 0.4]": [
        "The factor z - 0.2 is in the denominator too",
        "a = 0.27ν^2 + 0.13, b = 0.14ν",
    ],
    "lmi, A: [1 0.5; 0 1], B: [0; 1], time: discrete, x0: [1; 0], u_max: 2": [
        "AQ - BY =",
        "u is h x with h =",
    ],
    LQR: ["(1.88 ± √(1.88^2 + 4·2))/2", "2.638·1.2/(2 + 2.638)", "u ≈ -0.6825x"],
    LQG: ["J_c + J_e ≈ 0.4932 + 0.1901 ≈", "0.375·0.4624^2·2.37"],
    "kalman-gain, A: [0 1; 0 -1], C: [1 0], Bw: [0; 1], Qw: 16, Rv: 1": [
        "(p_11 - 2)(p_11 + 4)(p_11^2 + 2p_11 + 8) = 0, with the real solutions",
    ],
    "kalman-filter, A: 0.9, C: 1, Qw: 0.2, Rv: 0.5, x0: 1, P0: 2, y: [1.2 1.8], time: discrete": [
        "0.524/1.024 ≈ 0.5117"
    ],
}


@pytest.mark.parametrize("part", LINES)
def test_the_working_is_on_the_page(part):
    text = page(part)
    assert [line for line in LINES[part] if line not in text] == []


def test_a_rank_is_not_recalled_from_another_plant():
    assert "From part" not in page(LQR, LQG)


def test_the_rank_at_rest_is_recalled():
    text = page(f"tracking, {PLANT}, K: [2 1]", f"integral-action, {PLANT}, poles: [-2, -3, -4]")
    assert "From part (a), rank(S_0) = 3" in text


def test_a_cubic_is_not_called_a_quadratic():
    assert "a quadratic" not in page(f"integral-action, {PLANT}, Q: eye(3), R: 1")


def test_a_factor_of_one_is_not_glued_to_a_root():
    assert "≈ 1·√(1 - 0.4559^2)/0.4559" in page("pole-region, overshoot: 20, settling_time: 4")
