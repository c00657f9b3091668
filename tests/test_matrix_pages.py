"""Lines of the pages on matrices, balancing, directions and Lyapunov's direct method."""

import pytest
from pages import flattened, page, solved

import exactctl

LINES = {
    "subspaces, M: [1 2; 2 4]": ["Here M' = M, so the same echelon form serves", "the rank, 1, and"],
    "least-squares, M: [1; 2], b: [1; 0]": ["The number M' M is not zero", "M' r = [1 2]"],
    "least-squares, M: [1; 2; 3], b: [0.5; 1; 2]": ["≈ │ 0.6071 │"],
    "svd, M: [2 0; 0 -3]": ["its diagonal entries, λ = 4, 9", "they are v_1 = ⎡0⎤, v_2 = ⎡1⎤"],
    "svd, M: [1 2; 3 4]": ["κ = σ_1/σ_2 ≈ 5.465/0.366", "whose rows are proportional"],
    'svd, G: "[1/(s + 1), 1/(s + 1); 0, 2/(s + 2)]", w: 2': ["q_1 ≈ ⎡ 1⎤. ⎣2.851⎦"],
    "svd, M: [0.5 0.5; 0 1.5]": ["q_1 ≈ ⎡ 1⎤. ⎣9.11⎦"],
    "svd, M: [3 0; 4 5]": ["‖q_2‖ = √(1^2 + (-1)^2) = √2"],
    "svd, M: [1 1; 0 a^2 + 1]": ["2/‖q_1‖", "/(σ_1 ‖q_1‖)"],
    "balance, A: [-1 0 0; 0 -2 0; 0 0 -5], B: [1; 1; 1], C: [1 2 1], order: 2": [
        "≈ (3.973s + 9.323)/(s^2 + 4.718s + 4.254)"
    ],
    "rga, G: [1 k; 2 3]": ["Suppose that k ≠ 3/2", "if -3/2 ≤ k < 3/2", "There is no relative gain array"],
    'directions, G: "[s - 1, 4; 4.5, 2(s - 1)]/(s + 2)"': ["the input direction is ┌──────┐ u_z = │ ⎡ 4⎤ │"],
    "balance, A: -2, B: 1, C: 4": ["T = √(σ_1/Q) = √(1/4) = │ 1/2 │"],
    "balance, A: [-1 0; 0 -3], B: [1; 1], C: [1 1]": ["Q = P =", "⎣0.25 0.1667⎦"],
    "balance, A: 0.5, B: 1, C: 2, time: discrete": ["PQ ≈ 1.333·5.333"],
    'rga, G: "[1/(s + 1), 1; -1/(s + 4), 1]", w: 1': ["0.5 - 0.5j", "⎣-1/(4 + j)", "In the first row"],
    'directions, G: "[1/(0.5s + 1), 2/(s + 1); 1/(s + 1), 1.5/(0.5s + 1)]"': [
        "With monic denominators",
        "p(s) = (s + 1)^2 (s + 2)^2.",
        "u_z1 ≈ ⎡ 1⎤. ⎣-0.5774⎦",
    ],
    "lyapunov-function, ode: x' = -x + x^3, V: x^2": ["(-x + x^3) = │ -2(1 - x^2) x^2 │", "where x^2 < 1"],
    "lyapunov-function, ode: x' = -x - x^3, V: x^2": ["│ -2x^2 - 2x^4 │", "No term of Vdot is ever positive"],
    "subspaces, M: [1 j; j -1]": ["Setting it to 1 gives a basis of the kernel, ┌──────┐ N = │ ⎡-j⎤"],
    "subspaces, M: [2 1; 0 0]": ["Setting it to 1 and clearing the fractions gives"],
    "least-squares, M: [1 0; 1 1; 1 2; 1 3; 1 5], b: [1.1; 1.9; 3.2; 3.8; 6.1]": ["M' b = (1/74)", "M' r ≈"],
    "least-squares, M: [1 2; 2 4], b: [1; 0]": [
        "With one pivot, the rank of M is only 1",
        "G' (F' M G')^-1 F', where",
    ],
    "svd, M: [1.2 0.5 0; -0.3 0.8 0.1; 0.4 0 2.1]": ["tr(M' M) = 1.69 + 0.89 + 4.42 = 7"],
    "svd, M: [2 1 1; 1 2 1; 1 1 2]": ["come to x_1 + x_2 + x_3 = 0, so that its null space has 2 dimensions"],
    "balance, A: [-1 0 0; 0 -2 0; 0 0 -3], B: [1; 1; 1], C: [1 1 1], order: 1": [
        "= 1/43200. This is not zero",
        "det(sI - PQ) = s^3 - (307/400) s^2",
        "G_r(s) = C_r B_r/(s - A_r) ≈ 2.83/(s + 1.617)",
        "2(σ_2 + σ_3) ≈ 2(0.0409 + 0.0006467)",
        "Hankel values, T, A, B, C, bound",
    ],
    "balance, A: [-1/4 -1/3; -1/3 -1/2], B: [1; 1], C: [1 1]": ["balanced already", "σ_1 = 2, σ_2 = 1"],
    "balance, A: 0.5, B: 1, C: 1, time: discrete": ["with x = T xbar"],
    'rga, G: "[16.8 30.5 4.3; -16.7 31 -1.41; 1.27 54.1 5.4]"': [
        "so G(0) is the given matrix",
        "= 16.8·243.681",
        "16.8·0.08908",
    ],
    'rga, G: "[87.8 -86.4; 108.2 -109.6]/(75s + 1)"': ["the loops interact strongly"],
    'directions, G: "[2/(5s + 1), 1/(2s + 1); 3/(4s + 1), 1/(5s + 1)]"': [
        "(-9 ± √22)/59",
        "3.151u_1 + 1.171u_2 ≈ 0",
        "y' G = 0",
        "It has full rank",
    ],
    'directions, G: "[(s - 1)/(s + 1), 0; 0, (s + 1)/(s - 1)]"': ["adj(G(s))", "so use the inverse again"],
    "lyapunov-function, ode: [x(k+1) = y(k)/(1 + y(k)^2), y(k+1) = x(k)/(1 + y(k)^2)], V: x^2 + y^2": [
        "│ -(1 - 1/(y^2 + 1)^2)(x^2 + y^2) │"
    ],
    "lyapunov-function, ode: x(k+1) = 0.5 sin(x(k)), V: x^2": ["│ 0.25 sin(x)^2 - x^2 │", "σ = sin(x)/x"],
    "lyapunov-function, ode: x' = -sin(x), V: 1 - cos(x)": ["│ -sin(x)^2 │", "By Lyapunov's theorem"],
    "lyapunov-function, ode: [x' = -x, y' = -y], V: 1.5x^2 - x*y + y^2": ["V = (3/2)(x - y/3)^2 + (5/6) y^2"],
    "lyapunov-function, ode: x' = x - x^3, V: x^2": ["│ 2(1 - x^2) x^2 │", "In fact the origin is unstable"],
}


@pytest.mark.parametrize("part", LINES)
def test_the_page_has_the_line(part):
    text = page(part)
    assert [line for line in LINES[part] if line not in text] == [], text


def test_an_echelon_form_is_given_once():
    homework = solved("subspaces, M: [1 2 3; 2 4 6]")
    assert "rref(M')" not in flattened(homework) and "rref(M')" in flattened(homework, detail="brief")


def test_the_balanced_realization_is_set_off_beside_its_truncation():
    homework = solved("balance, A: [-1 0; 0 -3], B: [1; 2], C: [1 2], order: 1")
    text = flattened(homework, detail="answers")
    assert "Cbar ≈ │ [2.172 -0.5297] │" in text and "C_r ≈ │ 2.172 │" in text


def test_the_pairing_is_a_word_and_no_product_of_letters():
    assert r"\text{pairing}" in exactctl.solve("rga", G="[1 2; 3 4]").markdown()


@pytest.mark.parametrize("w", [None, 0, "0.0"])
def test_dead_times_leave_the_relative_gains_of_the_steady_state(w):
    delayed = exactctl.solve("rga", G="[2exp(-s)/(s + 1), exp(-3s); 1/(s + 1), 3exp(-s)]", w=w)
    assert delayed.answers == exactctl.solve("rga", G="[2 1; 1 3]").answers
    assert "Each dead time" in delayed.markdown()


@pytest.mark.parametrize(("entry", "w"), [("(1 - exp(-s))/s", 0), ("exp(-s)/s", 0), ("exp(-s)", 1)])
def test_dead_times_that_may_count_are_refused(entry, w):
    with pytest.raises(exactctl.InputError, match="dead time"):
        exactctl.solve("rga", G=f"[{entry}, 1; 2, 3]", w=w)


@pytest.mark.parametrize(
    ("M", "label"), [("[1 2; 3 a]", r"\frac{1}{a - 6} r_2"), ("[101 2; 303 1]", r"r_1 - \frac{2}{101} r_2")]
)
def test_a_row_does_not_seem_to_be_in_the_denominator_of_its_multiplier(M, label):
    assert label in flattened(solved(f"subspaces, M: {M}"), "latex")


def test_relative_gains_keep_a_determinant_in_letters_before_the_adjugate():
    text = page("rga, G: '[1.2 0.4a; 0.5 1.5]'")
    assert "adj(G(0)) = (1/(1.8 - 0.2a)) ⎡ 1.5 -0.4a⎤" in text
    assert "Λ = (1/(1.8 - 0.2a)) ⎡ 1.2·1.5 (0.4a)(-0.5)⎤" in text
