"""Surds on a page, and models that are in the wanted form as they stand."""

import pytest
from pages import page

COMPANION = "A: [0 1; -2 -3], B: [0; 1]"
UNTIDY = "A: [0.5 0.2; 0.3 0.1]"


@pytest.mark.parametrize(
    ("task", "givens", "written", "absent"),
    [
        ("charpoly", "A: [0.4 a; 0.1 0.4]", "0.4 ± √(0.1a)", "√10"),
        ("charpoly", "A: [1 2a; 1 1]", "1 ± √(2a)", "√2"),
        ("charpoly", "A: [0 1; 1 1]", "(1 ± √5)/2", "1/2 ±"),
        ("charpoly", "A: [2 1; 0 2]", "(A - 2I)^2 = ⎡0 0⎤", "reached at"),
        ("pbh", "A: [0 1; 1 1], B: [1; a]", "only if a ≠ (1 - √5)/2", "√5 a/2"),
        ("pbh", "A: [1 2; 1 -1], C: [1 c]", "2 if c ≠ -1 - √3", "c (c + 2)"),
        ("pbh", f"{UNTIDY}, B: [1; 0]", "columns 1 and 3 of this matrix have the determinant 0.3,", "Row op"),
        ("eigen", UNTIDY, "v_1 ≈ [2; 1.162]", "√10"),
        ("power", "A: [0 1; -0.4 0.6]", "θ ≈ 1.077", "√31"),
        ("expm", "A: [0 1; -2 -0.5]", "cos(1.392t) ≈ α_0", "√31"),
        ("expm", "A: [0 1; 0.5k 0]", "e^(√(0.5k) t)", "0.7071"),
        ("expm, method: jordan", "A: [0 1; -2 -0.5]", "4·5.568", "√31"),
        ("expm, method: laplace", UNTIDY, "- 0.3162/(s + 0.01623)", "(-0.3162)"),
        ("expm, method: laplace", "A: [2 0; 0 -1]", "single fractions already", "cover up"),
        ("canonical-form", COMPANION, "canonical form as it stands", "adj"),
        ("place, method: ccf", f"{COMPANION}, poles: [-4, -5]", "K = [20 - 2, 9 - 3]", "T^-1"),
        ("kalman-decomposition", f"{COMPANION}, C: [1 1]", "The other two blocks are empty", "W_o V"),
        ("gramian", "A: -2, B: 3, horizon: 1", "W_c = B = 3. This is not zero", "det"),
        ("minimal", "G: (s + 2)/((s + 1)(s + 2))", "Any two numbers with the product 1", "W_o"),
        ("minimal", "A: [0 1 0; 0 0 1; -6 -11 -6], B: [0; 0; 1], C: [1 1 0]", "C_c = [1 0]", "in general"),
    ],
)
def test_the_page_reads_as_a_manual_would(task, givens, written, absent):
    text = page(task, given=givens)
    assert written in text
    assert absent not in text
