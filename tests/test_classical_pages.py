"""The working on the pages of transforms, transients, sketches and matrix decompositions."""

import pytest
from pages import flattened, page, solved

from exactctl._kernel.evaluate import Evaluator
from exactctl._kernel.operators.transients import transient
from exactctl._search.transients import peak_time
from exactctl._syntax.maths import parse

LINES = {
    "laplace, f: sin(2t + pi/3) + t heaviside(t - 2)": [
        "sin(2t + π/3) = (√3/2) cos(2t) + (1/2) sin(2t)",
        "since that step. The term that starts at t = 2",
    ],
    "inverse-laplace, F: 25/(s(s^2 + 6s + 25))": ["(2(-1/2)(s + 3) - 2·(3/8)·4)/((s + 3)^2 + 16)"],
    "inverse-laplace, F: 6/(s^2 + 4s + 13)": ["F(s) = 6/((s + 2)^2 + 9)"],
    "inverse-laplace, F: 4/(s(s + 2)^2)": ["(-4/s^2 at s = -2) = -1"],
    "inverse-laplace, F: 0.5z/((z - 1)(z^2 - z + 0.5))": [
        "- z(z - 0.5)/((z - 0.5)^2 + 0.25) - 0.5z/((z - 0.5)^2 + 0.25)",
        "θ = arctan(0.5/0.5) = π/4",
    ],
    "inverse-laplace, F: z/(z^2 + z + 0.5)": ["= 3π/4"],
    "step-info, G: 10/(s^2 + 3s + 10)": ["(1.5/2.784) sin(2.784t)"],
    "step-info, G: 25/(s^2 + 6s + 25)": ["t_p = π/ω_d = │ π/4 s"],
    "step-info, G: 6/((s + 1)(s + 3))": ["time constant 1 s, are 2.2 s for the rise time"],
    "pole-region, overshoot: 5, peak_time: 1.5, h: 0.1": ["-1.997 ± 2.094j", "e^(-1.997·0.1) ≈ 0.819"],
    "pole-region, overshoot: 20, settling_time: 4, h: 0.2": ["│ 0.7571 ± 0.3116j", "and t_s = 4/1 = 4."],
    "root-locus, G: (s + 1)/(s(s - 1)(s + 6))": ["= s(s - 1)(s + 6)"],
    "nyquist, G: 10/(s^2 (s + 2))": [
        "10/(-2ω^2 - jω^3)",
        "5/s^2, so the plot starts out at the angle -180°",
        "enters the origin from the angle -270°",
    ],
    "nyquist, G: 2(s + 2)/(s(s - 1))": ["-4/s, so the plot starts out at the angle -270°"],
    "nyquist, G: k": ["stable exactly when k ≠ -1"],
    "nyquist, G: k(z - 0.5)/(z - 0.5)": ["stable exactly when k ≠ -1"],
    "nyquist, G: k/(s - 1)": ["The plot never meets the negative real axis"],
    "root-locus, G: (z + 0.5)/((z - 1)(z - 0.5))": ["z^2 - 0.5z + 1, so it has a pair of roots"],
    "root-locus, G: 1/(z - 0.5)": ["z + 1, so it has a root"],
    "step-info, G: (4s + 8)/((s + 1)(s^2 + 2s + 8))": ["M_p = │ 0%"],
    "step-info, G: (z - 0.25)/(z^2 - 0.25)": ["M_p = │ 0%"],
    "balance, A: -a, B: 2, C: 3": ["σ = │ 3/a │", "│ √6/3 │", "│ -a │", "provided that a > 0"],
    "balance, A: [-a 0; 0 -2a], B: [1; 1], C: [1 1]": ["-1.324a"],
    'directions, G: "[1/(z - 0.5), 1/z; 2/z, 1/(z - 0.5)]"': ["⎣-1.414⎦ Likewise"],
    'rga, G: "[1 2; 0 1]/(s + 1)"': ["⎣0 1⎦ The steady-state gain"],
    "margins, G: 2 exp(-0.5s)/(s + 1)": ["here 70.4° or 1.228 rad"],
    "compensator, G: 4/(s(s + 2)), kind: lead, phase_margin: 55, crossover: 5": [
        "(11.25·68.29 - 1·134.6)/11.25 ≈ 56.32"
    ],
    "compensator, G: 1/s^2, controller: Kp + Kd s, unknowns: [Kp, Kd], poles: [-1, -2]": [
        "polynomial, χ(s) = s^2 + Kd s + Kp.",
        "Kd = 3, Kp = 2. So",
    ],
    "discretize, G: 10(s + 1)/(s + 5), h: 0.2, method: matched": ["(1 - e^-0.2) ≈ 6.974"],
    "discretize, G: 4/(s + 4), h: 0.25, method: tustin, prewarp: 4": ["4/tan(0.5) ≈ 7.322", "p_d ≈ 0.2934"],
    "subspaces, M: [1 a; 3 6]": ["so reduce M'. Row operations give"],
    "least-squares, M: [1; 1], b: [0; 0.5]": ["‖r‖ = √0.125"],
    "svd, M: [1 2; 3 4]": ["(1/5.465) ⎡1 2⎤ ⎡ 0.576⎤"],
    "balance, G: 1/((s + 1)(s + 2)), order: 1": ["√(0.2968/4.895)", "B_r ≈ │ 0.4925"],
    'directions, G: "[1/(s + 2), 1/(s + 1); 2/(s + 2), 3/(s + 4)]"': [
        "det(G(s)) = (1/(s + 2))·(3/(s + 4)) - (1/(s + 1))·(2/(s + 2))",
        "6u_1 + 7u_2 = 0",
    ],
    "lyapunov-function, ode: x(k+1) = 0.5 x(k), V: x^2": [
        "This is never positive. It vanishes only at the origin"
    ],
    "equilibria, ode: x'' - mu (1 - x^2) x' + x = 0": ["stable if μ < 0 ⎨ unstable if μ > 0"],
    "equilibria, ode: x(k+2) = x(k+1) - a x(k)": ["unstable if a < 0 or a > 1"],
    "equilibria, ode: q'' + q' + q = 0": ["their kind and their stability", "The two form a complex pair"],
}


@pytest.mark.parametrize("part", LINES)
def test_the_page_shows_its_working(part):
    text = page(part)
    assert [line for line in LINES[part] if line not in text] == [], text


def test_a_delay_is_no_subscript():
    text = flattened(solved("inverse-laplace, F: exp(-2s)/s"), "latex")
    assert "e^{-Ts}" in text.replace(" ", "")
    assert "T_" not in text


@pytest.mark.parametrize("G", ["(4s + 8.01)/((s + 1)(s^2 + 2s + 8))", "(4s + 7.99)/((s + 1)(s^2 + 2s + 8))"])
def test_a_wave_is_outweighed_only_if_the_response_never_overshoots(G):
    error = transient(_value(G), "s")[0]
    assert error.is_outweighed() == (peak_time(error) is None) == ("8.01" in G)


def _value(text):
    return Evaluator({})(parse(text))
