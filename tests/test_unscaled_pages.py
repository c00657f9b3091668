"""A line takes its numbers from the lines before it: a phase, Mason's determinant, an adjugate."""

import pytest
from pages import page

LOOP = "e = r - y, u = (K z/(z - 1))*e, y = (0.5/(z - 0.5))*u"


@pytest.mark.parametrize(
    ("f", "line"),
    [
        ("1.5 exp(-0.4t) sin(2t + pi/6)", "sin(2t + π/6) = cos(π/6) sin(2t) + sin(π/6) cos(2t). Multiply"),
        ("cos(3t + pi/4)", "cos(3t + π/4) = cos(π/4) cos(3t) - sin(π/4) sin(3t)"),
        ("cos(3t - pi/4)", "cos(3t - π/4) = cos(π/4) cos(3t) + sin(π/4) sin(3t)"),
        ("sin(pi k/2 - pi/3)", "= cos(π/3) sin(π k/2) - sin(π/3) cos(π k/2)"),
    ],
)
def test_a_phase_is_split_off_by_the_addition_formula(f, line):
    assert line in page(f"laplace, f: {f}")


@pytest.mark.parametrize("f", ["cos(w t - phi)", "sin(t + 1)^2", "sin(t - 1) heaviside(t - 1)"])
def test_the_addition_formula_is_left_out_where_it_adds_nothing(f):
    text = page(f"laplace, f: {f}")
    assert "F(s) =" in text and "addition formula" not in text


def test_masons_rule_divides_by_the_determinant_as_it_was_found():
    text = page(f"blocks, signals: '{LOOP}', inputs: r, outputs: y, method: mason")
    assert "(z - 1)(z - 0.5)/(z^2 + (0.5K - 1.5) z + 0.5)" in text and "2z^2" not in text


def test_relative_gains_keep_a_determinant_in_letters_before_the_adjugate():
    text = page("rga, G: '[1.2 0.4a; 0.5 1.5]'")
    assert "adj(G(0)) = (1/(1.8 - 0.2a)) ⎡ 1.5 -0.4a⎤" in text
    assert "Λ = (1/(1.8 - 0.2a)) ⎡ 1.2·1.5 (0.4a)(-0.5)⎤" in text
