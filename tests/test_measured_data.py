"""Pages for measured decimals: no awkward fractions, and parameters in the scale of the data."""

import re

import pytest
from pages import page

LAGS = 'G: "2.3/((3.4s + 1)(7.1s + 1))"'
TANKS = (
    "ode: \"2.3h1' = q - 0.47sqrt(h1 - h2), h2' = sqrt(h1 - h2) - 0.38sqrt(h2)\", inputs: q, at: {q: 0.55}"
)
CART = "ode: \"m x1' = u - 0.909x2^2, x2' = 1.3x1 - 0.71x2\", inputs: u, at: {x1: 1.2}"


@pytest.mark.parametrize(
    ("part", "wanted"),
    [
        (f"feedback, {LAGS}, controller: K", "e_step = │ ⎧ 1/(2.3K + 1) if K > -0.4348"),
        ('feedback, G: "4.7/(s(1.3s + 1))", controller: K', "⎧ 1/(4.7K) if K > 0"),
        (
            'feedback, G: "0.85/(12.7s + 1)", controller: "Kc(1 + 1/(Ti s))"',
            "│ (12.7Ti s^2 + Ti s)/(12.7Ti s^2 + (0.85Kc Ti + Ti) s + 0.85Kc) │",
        ),
        (
            'feedback, G: "0.85/(12.7s + 1)", controller: "Kc(1 + 1/(Ti s))"',
            "│ s^2 + (0.06693Kc + 0.07874) s + 0.06693Kc/Ti │",
        ),
        (f"linearize, {TANKS}", "0.1022/√(h1 - h2)"),
        (f"linearize, {CART}", "(u - 0.909x2^2)/m"),
        (f"linearize, {CART}", "-3.994/m"),
        ("equilibria, ode: \"x' = 0.73x - 0.021x y, y' = 0.013x y - 0.46y\"", "[35.38; 34.76]"),
        ('lqr, A: [0 1; 0 -2.7], B: [0; 14.3], Q: "eye(2)", R: 0.35', "584.3p_12^2"),
        ('compensator, G: "3.3/(s(0.42s + 1))", controller: K, unknowns: [K], poles: [-1, -29/21]', "7.857"),
        ('frequency-response, G: "1/(1.551s + 1)"', "ω^2 - 0.4157 ≈ 0"),
        ('margins, G: "7.3/(s(0.21s + 1)(0.047s + 1))"', "ω^2 - 101.3 ≈ 0"),
        ('margins, G: "7.3/(s(0.21s + 1)(0.047s + 1))"', "So GM ≈ 3.567"),
        ("charpoly, A: [0 1; -k/1.7 -0.23/1.7]", "-k/1.7"),
    ],
)
def test_measured_data_leave_no_awkward_fractions(part, wanted):
    text = page(part)
    assert wanted in text
    assert not re.search(r"(?<![\d.])\d+\w?/\(?\d{3,}(?![\d.])", text)


def test_a_later_part_knows_that_its_model_was_measured():
    text = page('discretize, G: "1.8/(11.3s + 1)", h: 1.2', "feedback, system: a, controller: 2")
    assert "e^(-12/113)" not in text.partition("(b)")[2]


def test_tidy_decimals_keep_their_fractions():
    assert "5/3" in page('transfer-function, A: "-0.3", B: "0.5", C: "1"')


def test_an_exact_answer_never_follows_the_sign_of_rounding():
    text = page('discretize, G: "2/(s(s + 2))", h: 0.25', "feedback, system: a")
    text = " ".join(re.sub("[┌─┐└┘]", "", text).split())
    assert "≈ 0/0.09837 = │ 0 │" in text
    assert "0.3935/0.09837. Without rounding, this is exactly e_ramp = │ 4 │" in text
