"""Measured decimals stay decimals on the page, in the scale that they were typed in."""

import pytest
from pages import page

LAG = "2.2/(6s + 1)"
CASCADE = "u = 4(2.5(r - y) - q), q = 0.8u/(0.5s + 1), y = 1.5q/(12s + 1)"
PLANT = "[1.2/(2s + 1), 0.8/(5s + 1); 0.6/(3s + 1), 1.5/(2.5s + 1)]"
LAGS = "1.8/((4.5s + 1)(1.2s + 1))"
SLOW_CASCADE = "u = 4*(2.5*(r - y) - v), v = u*0.8/(1.5s + 1), y = v*1.2/(6s + 1)"
TANKS = "[1.5/(6s + 1), 2.5/((4s + 1)(6s + 1)); 2.5/((5s + 1)(9s + 1)), 1.6/(9s + 1)]"

SHOWN = {
    "laplace, f: 2.5(1 - exp(-t/4.5))": ["│ 2.5/(s(4.5s + 1)) │"],
    f"blocks, signals: '{CASCADE}', inputs: r, outputs: y": [
        "(12s + 1)(s + 8.4)",
        "│ 24/(12s^2 + 101.8s + 32.4) │",
    ],
    "nyquist, G: K/(s(0.3s + 1)(0.05s + 1))": [
        "K/(jω (1 + 0.3jω)(1 + 0.05jω)) = K/(-0.35ω^2 + jω (1 - 0.015ω^2))",
        "Re(L(jω)) = -0.35K/(",
    ],
    "nyquist, G: 3.3 exp(-0.8s)/(6s + 1)": ["36ω^2 - 9.89 = 0"],
    f"rga, G: '{PLANT}', w: 0.4": ["1.2/(1 + 0.8j) 0.8/(1 + 2j)"],
    f"svd, G: '{PLANT}', w: 0.5": ["1.2/(1 + j) 0.8/(1 + 2.5j)"],
    "feedback, G: 2.2/(s(3s + 2.5))": ["│ 2.2/(s(3s + 2.5)) │", "│ 2.2/(3s^2 + 2.5s + 2.2) │", "= 2.5/2.2"],
    f"feedback, G: {LAG}, controller: 1.5(1 + 1/(4s))": ["│ (3.3s + 0.825)/(6s^2 + 4.3s + 0.825) │"],
    f"feedback, G: {LAG}, controller: 1.5(1 + 1/(3.5s))": [
        "│ (11.55s + 3.3)/(3.5s(6s + 1)) │",
        "│ (11.55s + 3.3)/(21s^2 + 15.05s + 3.3) │",
    ],
    "feedback, G: -2.2/(0.3s)": ["│ -2.2/(0.3s - 2.2) │"],
    "feedback, G: 1.5/(1 - 0.3s)": ["│ (0.3s - 1)/(0.3s - 2.5) │"],
    "feedback, G: 1.5/(3.5s(0.7s + 1))": ["│ 1.5/(2.45s^2 + 3.5s + 1.5) │"],
    "feedback, G: (0.5s + 1)/(s + 1)": ["│ (0.5s + 1)/(1.5s + 2) │"],
    f"feedback, G: {LAG}, controller: K": ["S(s) = 1/(2.2K + 1)"],
    "inverse-laplace, F: 12.8 exp(-1.5s)/(s(16.7s + 1))": ["F_1(s) = 12.8/(s(16.7s + 1))"],
    f"blocks, method: mason, signals: '{SLOW_CASCADE}', inputs: r, outputs: y": ["1.6/((s + 2.3)(1.5s + 1))"],
    f"step-info, G: {LAGS}": ["G(s)/s = 1.8/(s(4.5s + 1)(1.2s + 1))"],
    f"root-locus, G: {LAGS}": ["Divide above and below by 5.4, so that the denominator is monic. Write"],
    "nyquist, G: 1.8 exp(-1.2s)/(5.5s + 1), controller: 2.2": ["3.96/(5.5s + 1)", "30.25ω^2 - 14.6816 = 0"],
    "nyquist, G: 0.45/((z - 1.2)(z - 0.3)), controller: K": ["0.9 cos(ω)^2 - 0.675 cos(ω) - 0.288"],
    f"compensator, G: {LAGS}, controller: K(1 + 1/(T s)), unknowns: [K, T], poles: [-0.3 ± 0.3j]": [
        "│ (0.8044s + 0.246)/s │"
    ],
    "subspaces, M: [0.87 -0.86 0.39; 1.08 -1.09 0.58]": ["here rounded", "r_1 ← r_1 + 0.9885r_2"],
    "svd, M: [0.66 -0.61 -0.005; 1.11 -2.36 -0.012; -34.68 46.2 0.87]": [
        "M' M = ⎢-1605.2382 2140.3817 40.22537⎥",
        "1204.3701·2.3362416004",
    ],
    """lyapunov-function, ode: "x' = -0.4x + 0.25y, y' = 0.4x - 0.65y", V: 0.5x^2 + 0.5y^2""": [
        "≈ -0.4(x - 0.8125y)^2 - 0.3859y^2"
    ],
    f"directions, G: '{TANKS}'": ["u_z1 ≈ ⎡ 1⎤. ⎣-0.9281⎦"],
}


@pytest.mark.parametrize("part", SHOWN)
def test_a_page_keeps_the_scale_of_its_data(part):
    text = page(part)
    for words in SHOWN[part]:
        assert words in text


def test_a_root_locus_typed_monic_divides_by_nothing():
    assert "Divide above" not in page("root-locus, G: 1/(s(s + 0.5))")
