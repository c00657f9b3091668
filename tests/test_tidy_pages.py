"""Lines of working in the form and the order that a person would give them."""

import pytest
from pages import page

LINES = {
    "discretize, A: [0 2; -3 -5], B: [1; 2], C: [1 1], h: 0.2": ["share the factor z - e^-0.4, which"],
    "stability, A: [0 1; -a 2-a], B: [1; 1], C: [1 3]": [
        "At a = 1/2 what is left of G is 4/(s - 1), which is not stable.",
        "At a = -7/6 what is left",
    ],
    "stability, G: (s - 1)/((s + 2)(s - a))": ["denominator is 3 - 3a", "1/(s + 2), which is stable."],
    "power, A: [1 2; 0 1], method: series": ["A^k = I + k N ="],
    "laplace, f: t heaviside(t - 2) + 0.5 t sin(3t)": ["g_1(t) = t + 2", "│ 3s/(s^2 + 9)^2 + (1/s^2 + 2/s)"],
    "laplace, f: t^2/2 + t sin(t)/3 - 3t exp(-t) sin(2t)": [
        "1/s^3 + (2/3)·(s/",
        "- 12(s + 1)/((s + 1)^2 + 4)^2",
    ],
    "laplace, f: t + 0.5 sin(2t + pi/6)": ["0.25s/(s^2 + 4) + 0.866/(s^2 + 4)"],
    "laplace, f: t + 0.5 cos(2t + 1)": ["0.2702s/(s^2 + 4) - 0.8415/(s^2 + 4)"],
    "laplace, f: t + sin(2t + pi/6)": ["+ √3/(s^2 + 4)"],
    "laplace, f: k + 0.5^k sin(pi k/3 + pi/4)": ["+ 0.3062z/(z^2 - 0.5z + 0.25)"],
    "laplace, f: k + 0.5 sin(0.5k + 1) 0.8^k": ["+ 0.1036z/(z^2"],
    "laplace, f: 3 - 2k (-0.5)^k": ["3z/(z - 1) + z/(z + 0.5)^2"],
    "inverse-laplace, F: (1 - exp(-2s))/((s + 1)(s + 3))": ["(s/((s + 1)(s + 3)))(1 - e^(-2s))"],
    "inverse-laplace, F: 1/(s(s + 1)) - 2exp(-s)/(s(s + 3))": ["(1/(s + 1) - (2/(s + 3)) e^(-s))"],
    "step-info, G: 1/(s + 1), band: 0.05": ["within the fraction δ of its final value", "δ = 0.05"],
    "pole-region, settling_time: 4, peak_time: pi": ["t_s = 4/1 = 4 and t_p = π/1 = π"],
    "pole-region, overshoot: 5, rise_time: 0.9, h: 0.2": [
        "From its ζ and ω_n, σ = ζ ω_n",
        "ω_d = ω_n √(1 - ζ^2) ≈ 2√(1 - 0.6901^2)",
        "becomes a curve round z = 1",
    ],
    "pole-region, settling_time: 4, rise_time: 0.9": ["On the circle σ^2 + ω_d^2 = ω_n^2, so ω_d ="],
    "pole-region, overshoot: 0, settling_time: 2": ["Without overshoot it is real, so ω_d = 0"],
    "root-locus, G: (s + 4)/(s(s + 2))": ["the sketch does not need the centroid"],
    "inverse-laplace, F: z/((z - 1)(z - 0.5))": ["so divide by z first. In partial fractions, F(z)/z"],
    "nyquist, G: 20/(s(s + 1)(s + 3))": ["20(ω^2 - 3)/(ω^2 (ω^2 + 1)(ω^2 + 9))"],
    "nyquist, G: K/((s + 1)(s + 2)(s + 0.5))": ["K(ω^2 - 3.5)/(ω^6 + 5.25ω^4 + 5.25ω^2 + 1)"],
    "subspaces, M: [1 a; 2 4]": ["so suppose that a ≠ 2. Row operations"],
    "lyapunov-function, ode: [x' = -x^3], V: x^2": ["V(0) = 0. Next, V is a square"],
    "balance, A: [0.5 0; 0 -0.2], B: eye(2), C: [3 0; 0 2], time: discrete, order: 1": [
        "= (z - 0.5)(z + 0.2).",
        "σ_2 ≈ √4.34 ≈ 2.083",
        "Bbar = T^-1 B ≈ ⎡1.732",
    ],
}


@pytest.mark.parametrize("part", LINES)
def test_the_page_has_the_line(part):
    text = page(part)
    assert [line for line in LINES[part] if line not in text] == [], text
