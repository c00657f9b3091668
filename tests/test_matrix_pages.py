"""Lines of the pages on matrices, balancing, directions and Lyapunov's direct method."""

import pytest
from pages import page

LINES = {
    "subspaces, M: [1 2; 2 4]": ["Here M' = M, so the same echelon form serves", "the rank, 1, and"],
    "least-squares, M: [1; 2], b: [1; 0]": ["The number M' M is not zero", "M' r = [1 2]"],
    "least-squares, M: [1; 2; 3], b: [0.5; 1; 2]": ["≈ │ 0.6071 │"],
    "svd, M: [2 0; 0 -3]": ["its diagonal entries, λ = 4, 9", "they are v_1 = ⎡0⎤, v_2 = ⎡1⎤"],
    "svd, M: [1 2; 3 4]": ["κ = σ_1/σ_2 ≈ 5.465/0.366", "whose rows are proportional"],
    "balance, A: -2, B: 1, C: 4": ["T = √(σ_1/Q) = √(1/4) = │ 1/2 │"],
    "balance, A: [-1 0; 0 -3], B: [1; 1], C: [1 1]": ["Q = P =", "⎣0.25 0.1667⎦"],
    "balance, A: 0.5, B: 1, C: 2, time: discrete": ["PQ ≈ 1.333·5.333"],
    'rga, G: "[1/(s + 1), 1; -1/(s + 4), 1]", w: 1': ["0.5 - 0.5j", "⎣-1/(4 + j)", "In the first row"],
    'directions, G: "[1/(0.5s + 1), 2/(s + 1); 1/(s + 1), 1.5/(0.5s + 1)]"': [
        "With monic denominators",
        "p(s) = (s + 1)^2 (s + 2)^2.",
        "u_z1 ≈ ⎡1.732⎤",
    ],
    "lyapunov-function, ode: x' = -x + x^3, V: x^2": ["(-x + x^3) = │ -2(1 - x^2) x^2 │", "where x^2 < 1"],
    "lyapunov-function, ode: x' = -x - x^3, V: x^2": ["│ -2x^2 - 2x^4 │", "No term of Vdot is ever positive"],
}


@pytest.mark.parametrize("part", LINES)
def test_the_page_has_the_line(part):
    text = page(part)
    assert [line for line in LINES[part] if line not in text] == [], text
