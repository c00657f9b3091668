"""Subspaces, least squares and singular values, beside SciPy and on their edge cases."""

import numpy as np
import pytest
import scipy.linalg
import sympy as sp
from handwork import check

import exactctl
from exactctl._kernel.verify import verify
from exactctl._render.documents.writing import solution
from exactctl._solving.run import solve_text


def typed(M):
    return "[" + "; ".join(" ".join(f"{x:.4f}" for x in row) for row in M) + "]"


def drawn(seed, rows, cols, rank):
    dice = np.random.default_rng(seed)
    return dice.integers(-29, 30, (rows, rank)) @ dice.integers(-29, 30, (rank, cols)) / 100


def solved(task, **inputs):
    found = exactctl.solve(task, **inputs)
    assert found.status == "solved", found.message
    return found.answers


def floats(x):
    return np.array(sp.Matrix(x).evalf(20), dtype=complex)


def verdicts(part, work):
    found = check(work, f"problems:\n  - id: p\n    parts:\n      - {{task: {part}}}\n")
    return [x.verdict for x in found.findings]


SHAPES = [(3, 3, 3), (4, 3, 2), (2, 4, 2), (4, 2, 2)]


@pytest.mark.parametrize("shape", SHAPES)
def test_subspaces_agree_with_scipy(shape):
    M = drawn(1, *shape)
    found = solved("subspaces", M=typed(M))
    assert found["rank"] == shape[2]
    bases = scipy.linalg.orth(M), scipy.linalg.null_space(M), scipy.linalg.null_space(M.T)
    for name, basis in zip(("range", "kernel", "left_kernel"), bases):
        assert found[name].shape == basis.shape
        if basis.size:
            assert scipy.linalg.subspace_angles(floats(found[name]), basis).max() < 1e-7


@pytest.mark.parametrize("shape", SHAPES)
def test_least_squares_agree_with_scipy(shape):
    M, b = drawn(2, *shape), drawn(3, shape[0], 1, 1)
    found, X = solved("least-squares", M=typed(M), b=typed(b)), scipy.linalg.pinv(M, rtol=1e-10)
    assert np.allclose(floats(found["pinv"]), X) and np.allclose(floats(found["x"]), X @ b)
    assert np.isclose(float(found["residual"]), np.linalg.norm(M @ X @ b - b))


@pytest.mark.parametrize("shape", SHAPES)
def test_singular_values_agree_with_scipy(shape):
    M = drawn(4, *shape)
    found, values = solved("svd", M=typed(M)), scipy.linalg.svdvals(M)
    assert np.allclose(floats(found["singular_values"]).ravel(), values)
    assert np.allclose(floats(found["U"]) @ scipy.linalg.diagsvd(values, *M.shape) @ floats(found["V"]).T, M)
    assert (found["condition"] == sp.oo) == (shape[2] < min(M.shape))


def test_a_sampled_system_is_decomposed_on_the_unit_circle():
    found, z = solved("svd", G="[1/(z - 0.5), 2; 1/z, 3/(z + 0.2)]", w="0.7"), np.exp(0.7j)
    M = np.array([[1 / (z - 0.5), 2], [1 / z, 3 / (z + 0.2)]])
    assert np.allclose(floats(found["U"]) * scipy.linalg.svdvals(M) @ floats(found["V"]).conj().T, M)


def test_a_repeated_singular_value_has_orthogonal_vectors():
    found = solved("svd", M="[2 1 1; 1 2 1; 1 1 2]")
    assert list(found["singular_values"]) == [4, 1, 1] and found["V"].T * found["V"] == sp.eye(3)


def test_singular_values_with_a_parameter_hold_for_both_signs():
    values = solved("svd", M="[1 a; 0 1]")["singular_values"]
    (a,) = values.free_symbols
    for x in (-3, 2):
        assert np.allclose(floats(values.subs(a, x)).ravel(), scipy.linalg.svdvals([[1, x], [0, 1]]))


@pytest.mark.parametrize(
    "inputs", [{"G": "[1.37/(s + 2.9), 4.1; -0.83, 3.3/(s + 0.7)]", "w": "0.35"}, {"M": "[a 1; 2 3]"}]
)
def test_roots_under_roots_are_saved_so_that_they_verify(inputs):
    part = ", ".join(f"{name}: '{x}'" for name, x in inputs.items())
    homework = solve_text(f"problems: [{{parts: [{{task: svd, {part}}}]}}]", "p.yaml")
    assert {x.verdict for x in verify(solution(homework, "json", "full"), "p.json")} == {"verified"}


def test_a_zero_matrix():
    assert solved("subspaces", M="[0 0; 0 0]")["kernel"] == sp.eye(2)
    assert solved("least-squares", M="[0 0; 0 0]", b="[3; 4]")["residual"] == 5
    assert solved("svd", M="[0 0; 0 0]")["condition"] == sp.oo


@pytest.mark.parametrize(
    ("task", "inputs", "message"),
    [
        ("least-squares", {"M": "[1 2; 3 4]", "b": "[1; 2; 3]"}, "an entry for each row of M"),
        ("svd", {"G": "1/(s + 1)"}, "needs the frequency w"),
    ],
)
def test_bad_input(task, inputs, message):
    with pytest.raises(exactctl.InputError, match=message):
        exactctl.solve(task, **inputs)


def test_another_basis_is_right_but_the_columns_of_the_echelon_form_are_not():
    part = "subspaces, M: [1 3 1; 2 6 3; 1 3 2]"
    assert verdicts(part, "range = [1 0; 2 1; 1 1]\nkernel = [-6; 2; 0]") == ["correct", "correct"]
    assert verdicts(part, "range = [1 0; 0 1; 0 0]") == ["wrong"]


def test_singular_vectors_may_change_their_signs_together():
    work = "U = [-1 3; -3 -1]/sqrt(10)\nV = [-1 1; -1 -1]/sqrt(2)"
    assert verdicts("svd, M: [3 0; 4 5]", work) == ["correct", "correct"]


def test_rounded_singular_vectors_must_agree_in_their_signs():
    part, V = "svd, M: [3 0; 4 5]", "V = [-0.7071 -0.7071; -0.7071 0.7071]"
    assert verdicts(part, f"{V}\nU = [-0.3162 -0.9487; -0.9487 0.3162]") == ["rounded", "rounded"]
    assert verdicts(part, f"{V}\nU = [0.3162 -0.9487; 0.9487 0.3162]") == ["rounded", "wrong"]
