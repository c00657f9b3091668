"""The pages of small observers and loops say what is worked, once, and in one notation."""

import pytest
from pages import page

SAMPLED = "A: 0.8, B: 0.5, C: 1, time: discrete"
# For each part, what its page has and what it does not.
PAGES = {
    "observer, A: -2, C: 2, poles: [-10]": ("The pole of its error is stable", "by Ackermann"),
    f"observer, {SAMPLED}, poles: [0.2]": ("= A xhat(k) + B u(k) + 0.6(y(k) - C xhat(k))", "A xhat +"),
    f"zero-assignment, {SAMPLED}, K: 1, L: 0.6, zeros: [0.1]": ("u(k) = -xhat(k) +", "L y +"),
    "reduced-observer, A: [-1 0; 0 -3], C: [1 0], poles: [-6]": ("no effect: A_22 - L A_12 = -3", "N = 1"),
    f"anti-windup, {SAMPLED}, K: 1.8, Ki: 0.6, L: 0.6, poles: [0, 0]": ("b = -0.72ν^3 - 0.56ν", "= (-0.3z^2"),
    "small-gain, G: 2/(s + 4), uncertainty: -3": ("‖L‖_∞ = 3·(1/2) =", "|L(0)|"),
    "frequency-response, G: 0.5k/(s + 0.2)": ("0.5 |k|/√(ω^2 + 0.04)", "25ω^2 + 1"),
    "feedback, G: 0.4/(0.9z - 0.5)": ("4/((9z - 5) + 4)", "4/9"),
    "feedback, G: 1/(s - 3), controller: k": ("S(s) = -3/(k - 3)", "(-3)"),
    "feedback, G: 1/(0.3s + 0.7), controller: 2": ("(0.3s + 0.7)/(0.3s + 2.7)", "7)/(3(s + 9))"),
    "margins, G: 100/(s(s + 1)(s + 5))": ("75.64° - 38.01° ≈ -23.7°", "75.6°"),
    "margins, G: 4/(s(s + 2))": ("it is never real", "real at zero"),
    "reduced-observer, A: [0 1 0; 0 0 1; 0 -2 -3], C: [1 0 0; 0 1 0], poles: [-5]": ("l c = -5", "W_g"),
    "pid, G: 1/s^2, terms: pd, poles: [-1, -2]": ("G_c b(s) = s^2 + k_d s + k_p", "multiple of p"),
    "pid, G: (s + 2)/(s^2 + 1), terms: pd, poles: [-3, -4]": ("Substituting back gives k_d = 3/2", "equal p"),
    "integral-action, A: -1, B: 2, C: 1, Q: [1 0; 0 4], R: 1": ("K_a = [2p_11 2p_12]", "B_a K)"),
}


@pytest.mark.parametrize("part", PAGES)
def test_the_page_is_plain(part):
    present, absent = PAGES[part]
    text = page(part)
    assert present in text
    assert absent not in text
