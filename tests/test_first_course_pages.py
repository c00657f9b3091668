"""What a first course writes by hand: peak times, impulses and the w-plane."""

import pytest
from pages import flattened, page, solved


@pytest.mark.parametrize(
    ("G", "equation", "time"),
    [
        ("(2s + 5)/(s^2 + 2s + 5)", "tan(2t) ≈ -1.333", "(π - arctan(1.333))/2 ≈ │ 1.107 s"),
        ("(5 - 2s)/(s^2 + 2s + 5)", "tan(2t) ≈ 0.5714", "(π + arctan(0.5714))/2 ≈ │ 1.83 s"),
        ("(3s + 2)/(s^2 + 2s + 2)", "tan(t) = 3", "arctan(3) ≈ │ 1.249 s"),
        ("(s + 1)/(s^2 + 2s + 2)", "cos(t) = 0", "π/2 ≈ │ 1.571 s"),
        ("(s^2 + 2s + 4)/(s^2 + 2s + 2)", "sin(t) = 0", "│ 3.142 s"),
    ],
)
def test_the_peak_of_one_damped_sinusoid_is_found_in_closed_form(G, equation, time):
    text = page(f"step-info, G: {G}")
    assert equation in text and time in text
    assert "found numerically" not in text and "not proved" not in text


@pytest.mark.parametrize(
    ("F", "whole"),
    [
        ("(s^2 + 5s + 3)/(s^2 + s - 2)", "δ(t) + 3 e^t + e^(-2t)."),
        ("s^2/(s + 1)", "-δ(t) + δ'(t) + e^(-t)."),
        ("3", "3 δ(t)."),
        ("(1 - exp(-2s)) s/(s + 1)", "δ(t) - δ(t - 2) - e^(-t) + e^(-(t - 2)) H(t - 2)."),
    ],
)
def test_an_improper_transform_is_answered_with_its_impulses(F, whole):
    text = flattened(solved(f"inverse-laplace, F: {F}"), detail="answers")
    assert f"the whole inverse transform is {whole}" in text


def test_a_strictly_proper_transform_has_no_word_of_impulses():
    assert "impulse" not in page("inverse-laplace, F: 1/(s + 1)")


def test_the_w_plane_keeps_its_brackets_in_plain_text():
    assert "w = (2/h)·((z - 1)/(z + 1))" in page("bode, G: 0.2/(z - 0.8), h: 0.1")


@pytest.mark.parametrize("asked", ["f", "initial_value", "final_value"])
def test_the_impulses_are_written_only_where_the_signal_is_asked_for(asked):
    text = flattened(solved(f"inverse-laplace, F: s/(s + 1), ask: [{asked}]"), detail="answers")
    assert ("δ(t) - e^(-t)" in text) == (asked == "f")
