"""The working of the tasks on stability, loops and frequency reads as a course writes it."""

import shlex

import pytest
from pages import page

import exactctl
from exactctl._cli import main

MARGINS = 'margins --G "10/(s(s+1)(s+5))"'
PAGES = {
    MARGINS: [
        "10/(-6ω^2 + jω (5 - ω^2))",
        "180° - 90° - 50.8° - 13.8° ≈ 25.4°",
        "GM = 3 (9.54 dB) at √5 rad/s, and PM ≈ 25.4° at 1.227 rad/s",
    ],
    f"{MARGINS} --format latex": [r"9.54\ \text{dB}", r"25.4{}^\circ", r"\angle L"],
    'margins --G "0.4/((z-1)(z-0.5))"': ["cos(ω_pc) = 0.75", "PM ≈ 11.0° at 0.6167 rad/sample"],
    'frequency-response --G "10/(s^2+2s+10)"': ["-atan2(2ω, 10 - ω^2)", "ω^4 - 16ω^2 - 100 = 0"],
    'frequency-response --G "1/(s+2)" --w 2': ["(-9.03 dB)", "(-45°)"],
    'norm --G "1/(s^2+s+1)"': ["1/((1 - ω^2)^2 + ω^2)", "‖G‖_∞ = √(4/3)", "1.155 (1.25 dB)"],
    'feedback --G "10/(s(s+2))"': ["one pole at the origin", "(s + 2)/(s^2 + 2s + 10) = 2/10"],
    'bode-integral --G "4/((s-1)(s+3))"': ["dω = π·1 - (π/2)·0"],
    'stability --A "[0 1 0; 0 0 1; -k -2 -3]"': [
        "At k = 6 the characteristic polynomial is (s + 3)(s^2 + 2)"
    ],
    'stability --A "[0 1; 0 -2]" --B "[0; 1]" --C "[1 0]"': ["G has a pole at 0"],
    'routh --polynomial "s^4+s^3+2s^2+2s+3"': ["(2ε - 3)/ε has the sign of -3/ε", "+, +, +, −, +"],
    'routh --polynomial "s^4+3s^3+6s^2+(k+4)s+2k"': ["k^2 + 8k - 56 changes sign at its roots -4 ± 6√2"],
    'routh --polynomial "s^4+1.5s^3+2.3s^2+4.1s+1.7"': ["column is 1, 1.5, -0.4333, 9.985, 1.7"],
    'jury --polynomial "z^3-1.1z^2+0.5z-0.2"': ["start with 1, 0.96, 0.8783, 0.3071"],
    'frequency-response --G "(z+0.5)/(z^2-0.5z+0.3)" --w 0.5': ["√(1.378^2 + 0.4794^2)"],
    # With roots at ±j, an ε would move them off the axis.
    'routh --polynomial "(s^2+1)(s^4+s^3+2s^2+2s+3)"': ["changes no count", "two on the imaginary axis"],
    'routh --polynomial "s^4+3s^3+12s^2+(k-16)s+k"': ["about 23.32 < k < 35.68"],
    'jury --polynomial "z^3-1.2z^2+0.07z+0.3"': ["0.43/0.91 ≈ 0.4725"],
    'pid --G "1/((s+1)(s+2))" --poles "[-2,-3,-4]"': ["+ k_d s^2 + k_p s + k_i =", "24 + 24/s + 6s"],
    "observer-noise --A 0.9 --C 1 --L 0.5 --time discrete": [
        "e(k + 1) = A_e e(k) - L v(k)",
        "^2 = 0.25/(1.16 - 0.8 cos(ω)). At",
    ],
    'stability --A "[0.5 1; -0.3 1.2]" --time discrete': ["|λ|^2 = 0.9, so |λ| ≈ 0.9487"],
    'stability --A "[0 1 0; -4 0 0; 1 0 -2]"': ["= s^3 + 2s^2 + 4s + 8. Its"],
    'jury --polynomial "z^3+0.5z^2+k z+0.2"': [
        "p(1) = 1 + 0.5 + k + 0.2 = k + 1.7",
        "|k - 0.1| < 0.96",
    ],
    'bode-integral --G "1.2/(z-1.5)"': ["σ_u = ln(1.5)", "π ln(1.5) │ ≈ 1.274"],
    'frequency-response --G "(2-s)/(s(s+4))" --w 2': [
        "(2 - jω)/(jω (4 + jω))",
        "-arctan(2/2) - 90°",
        "is infinite",
    ],
    'margins --G "0.5/(z(z-1))"': ["0.25/(2 - 2 cos(ω)).", "z - 1 ≈ -0.125 + 0.4841j"],
    'margins --G "20/((s+1)(s+2)(s+3))"': [
        "L(0) = 10/3 and L(∞) = 0 are not negative",
        "180° - 61.45° - 42.59° - 31.50° ≈ 44.5°",
    ],
    'frequency-response --G "0.5/(z-0.5)" --w pi/3': ["0.5 + 0.866j", "0.5/0.866", "= 0° - 90° ="],
    "lmi --A 1.5 --B 1 --decay 0.2 --x0 1 --u-max 1 --time discrete": [
        "|1.5Q - Y| < 0.8Q, Q ≥ 1, Y^2 ≤ Q",
        "0.7 < Y < 2.3, -1 ≤ Y ≤ 1",
    ],
    "lqr --A 0 --B 1 --Q 4 --R 1 --horizon 2": ["(P - 2)/(P + 2) = -e^(-4(2 - t))", "┘ Check."],
    'norm --G "0.5/(z+0.6)"': ["0.25/(1.2(-1) + 1.36)", "π rad/sample"],
    'norm --G "(s+3)/(s^2+2s+5)"': ["+ 25) ≈ 0.7703"],
}


@pytest.mark.parametrize("command", PAGES)
def test_the_lines_of_the_working(command, capsysbinary):
    assert main(shlex.split(command)) == 0
    page = " ".join(capsysbinary.readouterr().out.decode().split())
    assert [line for line in PAGES[command] if line not in page] == []
    assert "λ_3" not in page


def test_a_multiple_of_an_angle_has_its_dot():
    assert "180° - 3·50.953°" in exactctl.solve("margins", G="4/(s + 1)^3").text()


def test_a_factor_whose_real_part_vanishes_only_by_an_identity_has_a_right_angle():
    assert "0° - 90°" in page("frequency-response, G: 1/(z^2 - z + 0.5), w: pi/5")


@pytest.mark.parametrize(
    ("G", "assume"),
    [("1/(s^2 + 4)", "w > 2"), ("1/(s^2 + 4)", "w < 2"), ("(s - 1)/(s^2 + s + 4)", "w > 3")],
)
def test_a_response_is_checked_only_at_the_assumed_frequencies(G, assume):
    assert "NumPy confirms each answer" in page(f"frequency-response, G: {G}", assume=assume)
