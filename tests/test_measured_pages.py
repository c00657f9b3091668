"""Measured decimals stay decimals on the page, in the scale that they were typed in."""

import pytest
from pages import page

LAGS = "1.8/((4.5s + 1)(1.2s + 1))"
CASCADE = "u = 4*(2.5*(r - y) - v), v = u*0.8/(1.5s + 1), y = v*1.2/(6s + 1)"
TANKS = "[1.5/(6s + 1), 2.5/((4s + 1)(6s + 1)); 2.5/((5s + 1)(9s + 1)), 1.6/(9s + 1)]"

SHOWN = {
    "inverse-laplace, F: 12.8 exp(-1.5s)/(s(16.7s + 1))": ["F_1(s) = 12.8/(s(16.7s + 1))"],
    f"blocks, method: mason, signals: '{CASCADE}', inputs: r, outputs: y": ["1.6/((s + 2.3)(1.5s + 1))"],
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
def test_a_page_keeps_the_decimals_of_its_data(part):
    text = page(part)
    for words in SHOWN[part]:
        assert words in text


def test_a_root_locus_typed_monic_divides_by_nothing():
    assert "Divide above" not in page("root-locus, G: 1/(s(s + 0.5))")
