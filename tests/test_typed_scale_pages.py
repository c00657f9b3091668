"""Gains and time constants keep their typed scale through a loop, a diagram and a frequency response."""

import pytest
from pages import page

LAG = "2.2/(6s + 1)"
CASCADE = "u = 4(2.5(r - y) - q), q = 0.8u/(0.5s + 1), y = 1.5q/(12s + 1)"
PLANT = "[1.2/(2s + 1), 0.8/(5s + 1); 0.6/(3s + 1), 1.5/(2.5s + 1)]"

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
}


@pytest.mark.parametrize("part", SHOWN)
def test_a_page_keeps_the_scale_of_its_data(part):
    text = page(part)
    for words in SHOWN[part]:
        assert words in text
