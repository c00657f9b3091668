"""Pages that give the reason for a result, and point to where it was found."""

import pytest
from pages import page, solved

PLANT = "G: (2s + 6)/((s + 1)(s + 4))"
HIDDEN = "A: [-1 0; 1 -2], B: [0; 1], C: [1 0]"
SUMMED = "time: discrete, method: integral"
LINES = {
    (f"lyapunov, A: [0.5 1; 0 0.5], {SUMMED}",): "0.25^k = 4/3, Σ(k = 0..∞) k·0.25^k = 4/9",
    (f"lyapunov, A: [0 1; 0 0], {SUMMED}",): "δ(k) = 1, Σ(k = 0..∞) δ(k - 1) = 1.",
    (f"pid, {PLANT}, terms: pi, poles: [-2, -4, -5]",): "6k_i = 40 fails: its sides are 48 and 40",
    ("bode-integral, G: 4/(s - 2)",): "|S| = 1 at every frequency",
    ("bode-integral, G: 4/(s(s + 2))",): "This is the waterbed effect",
    (f"discretize, {PLANT}, h: 0.1, method: tustin",): "+ 6(z + 1)^2) /(",
    (
        "reconstruct, A: [0 1; 0 -2], C: [1 0], y: 3 - exp(-2t), method: gramian, horizon: 1",
    ): "det(W) = (1/8) e^-2 - (1/8) e^-4, adj(W) b =",
    (f"kalman-decomposition, {HIDDEN}", f"observability, {HIDDEN}"): "dimension 1 and is spanned by N.",
    (f"kalman-decomposition, {HIDDEN}", f"controllability, {HIDDEN}"): "dimension 1 and is spanned by V.",
}


@pytest.mark.parametrize("parts", LINES)
def test_the_page_has_the_reason(parts):
    assert LINES[parts] in page(*parts)


def test_the_contradiction_among_gains_is_proved():
    (part,) = solved(f"pid, {PLANT}, terms: pi, poles: [-2, -4, -5]").parts()
    assert part.status == "impossible"
    assert not part.verification.short_steps


def test_a_transfer_function_is_sampled_with_no_word_of_matrices():
    assert "sI - A" not in page(f"discretize, {PLANT}, h: 0.1, method: euler")


def test_a_result_is_cited_from_the_part_that_found_it():
    A = "A: [-3 1; -1 -1]"
    text = page(f"expm, {A}", f"response, {A}, x0: [1; 0]", f"gramian, {A}, B: [0; 1], horizon: 1")
    assert text.count("From part (a), e^(A t)") == 2
