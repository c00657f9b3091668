"""Checks that put numbers in, parts that cite earlier ones, and the forms of exponents and surds."""

import pytest
from pages import page

PLANT = 'A: "[0 1; -2 -3]", B: "[0; 1]", C: "[1 1]"'


@pytest.mark.parametrize(
    ("givens", "part", "words"),
    [
        (PLANT, "expm", "has the derivative 2 e^(-2t) - e^(-t), which at t = 0 is 1, as in A"),
        ('A: "[0.5 1; 0 0.2]"', "power", "(10/3)·0.5^2 - (10/3)·0.2^2 = 0.7"),
        ('A: "[0 1; -4 -4]"', "power", "k λ^(k - 1) = α_1"),
        (PLANT, "minimal", "det(sI - A) = (s + 1)/((s + 1)(s + 2))"),
        ('A: "eye(3)", T: "[1 2 0; 0 1 1; 1 0 1]"', "transform", "column 1: -(2·1 - 0·0) = -2"),
        ('A: "[0 1; 0 0]"', "expm", "has the derivative 1, as in A"),
        ('A: "[0.3 1.2; -0.7 -0.4]"', "expm", "has a derivative of about"),
        ('A: "[1 a; 0 2]"', "expm", "which at t = 0 is a, as in A"),
        (PLANT, "kalman-decomposition, of: controllability", "T = I ="),
        (
            'A: "[0 1; 0 0]", B: "[0; 1]"',
            "place, poles: [-1, -2], method: matching",
            "wanted ones gives ┌────────┐ k_1 = 2, k_2 = 3, K =",
        ),
        ('A: "[0 1; -1 -1]"', "eigen", "-1/2 ± j√3/2"),
        ('A: "[-2]", B: "[1]", C: "[1]"', "response, u: step", "e^(-2(t - τ))"),
        ('A: "[-1 1; 0 -2]", B: "[1; 0]"', "place, poles: [-3, -2]", "no new coordinates are needed"),
    ],
)
def test_the_page_says(givens, part, words):
    assert words in page(part, given=givens)


def test_roots_with_no_closed_form_are_boxed_in_decimals_once():
    text = page("charpoly", given='A: "[0 1 0; 0 0 1; -1 -2 -3]"')
    assert "│ -2.325, -0.3376 ± 0.5623j │" in text
    assert text.count("2.325") == 1


def test_placement_uses_the_determinant_of_an_earlier_part():
    assert "over det(W_c) = -1" in page("controllability", "place, poles: [-3, -4]", given=PLANT)


def test_eigenvectors_are_found_once():
    text = page("eigen", "canonical-form, form: modal", given=PLANT)
    assert text.count("Eigenvectors solve") == 1


def test_forms_with_parameters():
    assert "e^(-2a T)" in page("gramian, horizon: T", given='A: "[-a]", B: "[1]"', assume="a > 0, T > 0")
    assert "±R √(g/k)" in page("charpoly", given='A: "[0 R^2; g/k 0]"', assume="g > 0, k > 0, R > 0")
