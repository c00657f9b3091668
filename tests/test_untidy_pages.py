"""Pages with untidy numbers: givens as typed, no digits that nobody would copy, and a normal length."""

import re

import pytest
from pages import flattened, page, solved

from exactctl._render.documents.writing import solution

CAR = (
    'A: "[0 1 0 0; -19960/427 -1050/427 19960/427 1050/427; 0 0 0 1; 499 105/4 -9773/2 -105/4]", '
    'B: "[0; -1/427; 0; 1/40]", C: "[1 0 0 0]"'
)
MASSES = 'A: "[0 1 0 0; -3 -0.2 2 0.2; 0 0 0 1; 1 0.1 -1 -0.1]", B: "[0; 1; 0; 0]", C: "[0 0 1 0]"'
DENSE = 'A: "[-0.1 0.3 -0.6; -0.3 -0.3 0.2; 0.3 0 -0.6]", B: "[0.3; 0.9; -0.5]", C: "[-0.3 0 -0.5]"'
WHOLE = 'A: "[-1 3 4 -4; -4 -3 2 -2; -4 1 -3 -3; 0 -2 4 -2]", B: "[-2; 4; 4; 0]", C: "[-3 2 4 -3]"'
HOVER = 'G: "(0.194401s + 0.0150504)/(s^3 + 0.6s^2 + 0.194401s + 0.0150504)"'


@pytest.mark.parametrize(
    ("part", "wanted", "unwanted"),
    [
        (
            'controllability, A: -1, B: "-0.137*4.321*9.80665/0.082"',
            "-0.137·4.321·9.80665/0.082 ≈ -70.8",
            "1640",
        ),
        ('eigen, A: "diag(1/0.878^2, 2)"', "1/0.878^2", "192721"),
        (
            "controllability, A: -1, B: "
            '"[0.137*4.321*9.80665/0.082 0.137*3.426*9.80665/0.082 0.06329/0.062 1]"',
            "B ≈ [70.8 56.13 1.021 1], b_1 = 0.137·4.321·9.80665/0.082,",
            "6329/6200",
        ),
        ('eigen, A: "[1/2 1/3; 0 2/4]"', "1/3", "2/4"),
        ("controllability, A: -1, B: 6.184988e-14", "B = 6.184988·10^-14", "00000"),
        ("controllability, A: -1, B: 1760e6", "B = 1.76·10^9", "00000"),
        (
            f'place, {CAR}, poles: "[-22+10j, -22-10j, -9+7j, -9-7j]"',
            "│ [12570 -529.7 -135900 1282] │",
            "8775",
        ),
        (f"frequency-response, {HOVER}", "ω^6 - 0.0288ω^4 - 0.05585ω^2 - 0.0002265 ≈ 0", "10^13"),
        (f"frequency-response, {HOVER}", "│ √(0.03779ω^2 + 0.0002265)/√(ω^6", "c_1"),
        (
            """linearize, ode: ["h' = (u - 0.1781*sqrt(2*981*h))/15.5179"], inputs: [u], at: {h: 14}""",
            "-0.2542/√",
            "310358",
        ),
        (
            """linearize, ode: ["x' = u - 5e4/239*7.2e10*x*exp(-30/x)"], inputs: [u], at: {x: 1.5}""",
            "1.506·10^13",
            "00000",
        ),
        (
            'feedback, G: "0.01/(z^7 (z - 0.9))", controller: "6 + 0.9/(z - 1)"',
            "same way gives 10 rows",
            "·0 =",
        ),
    ],
)
def test_numbers_are_those_that_a_reader_would_copy(part, wanted, unwanted):
    text = page(part)
    assert wanted in text
    assert unwanted not in text


def test_a_sampled_loop_has_its_recursion_and_its_samples_in_decimals():
    text = page(
        'discretize, G: "0.1/(s(s + 0.1))", h: 1',
        'feedback, system: a, controller: "12.8(z - 0.883)/(z + 0.5)"',
        "response, G: b.complementary, u: step, samples: 20",
    ).partition("(c)")[2]
    assert "y(k) ≈ 0.7856 y(k - 1) - 0.004566 y(k - 2) + 0.0764 y(k - 3)" in text
    assert "│ y(k) ≈ (0, 0.6192, 1.158, 1.049," in text
    assert "e^-0.1" not in text


def test_a_box_holds_numbers_and_not_names():
    one = page('discretize, A: "[0 1 0; 981 0 -2.8; 0 0 -100]", B: "[0; 0; 100]", C: "[1 0 0]", h: 0.01')
    assert "│ G_d(z) ≈ -((3.719·10^-5) z^2" in one
    A = "[-0.038 18.984 0 -32.174; -0.001 -0.632 1 0; 0 -0.759 -0.518 0; 0 0 1 0]"
    several = page(
        f'transfer-function, A: "{A}", B: "[10.1 0; 0 -0.0086; 0.025 -0.011; 0 0]", C: "[1 0 0 0]"'
    )
    assert re.search(r"│ c_\d+ ≈ \(10.1s\^3 \+ 11.62s\^2", several)
    assert "│ [c_" not in several


@pytest.mark.parametrize(
    ("part", "wanted", "unwanted"),
    [
        (f"balance, {CAR}, order: 2", "In the same way the other eigenvectors are", "398818"),
        (f"balance, {DENSE}, time: discrete, order: 2", "are 6 linear equations", "h_1"),
        (f"lqg, {MASSES}, Q: eye(4), R: 2, Qw: eye(4), Rv: 0.1", "L' = [0 0 0 1]", "F ="),
        (f'reduced-observer, {WHOLE}, poles: "[-4+3j, -4-3j, -6]"', "d/dt w ≈", "1682227"),
        (
            f'anti-windup, {DENSE}, time: discrete, K: "[-0.36 -0.23 0.33]", Ki: 1.5, '
            'L: "[0.89; -0.1; 0.5]", poles: "[0.5+0.2j, 0.5-0.2j, 0.3, 0.1]"',
            "Gauss–Jordan elimination gives",
            "c_1",
        ),
    ],
)
def test_a_part_with_up_to_four_states_has_a_normal_length(part, wanted, unwanted):
    homework = solved(part)
    assert solution(homework, "text", "full").count("\n") < 250
    assert wanted in flattened(homework)
    assert unwanted not in flattened(homework)


def test_the_integrand_of_a_large_gramian_is_not_multiplied_out():
    text = page('gramian, A: "[0 1 0 0; 0 -1 1 0; 0 0 -2.5 1; 0 0 0 -4]", B: "[0; 0; 0; 1]", horizon: 1')
    assert "e^(A t) B " in text
    assert "e^(-6.5t)" not in text
