"""Phases and impulses on the pages of transforms and their inverses."""

import pytest
from pages import flattened, page, solved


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


@pytest.mark.parametrize("asked", ["f", "initial_value", "final_value"])
def test_the_impulses_are_written_only_where_the_signal_is_asked_for(asked):
    text = flattened(solved(f"inverse-laplace, F: s/(s + 1), ask: [{asked}]"), detail="answers")
    assert ("δ(t) - e^(-t)" in text) == (asked == "f")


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


@pytest.mark.parametrize("time", ["t", "k"])
def test_a_unit_step_is_read_back_only_at_the_assumed_times(time):
    text = page(f"laplace, f: abs({time} - 3) heaviside({time} - 1)", assume=f"{time} > 3")
    assert "NumPy confirms the answer" in text
