"""Textbook problems at the edges of the classical and the multivariable tasks."""

import numpy as np
import pytest
import scipy.linalg
import sympy as sp

import exactctl

GLOBAL, LOCAL = "globally asymptotically stable", "asymptotically stable"


def solved(task, **inputs):
    found = exactctl.solve(task, **inputs)
    assert found.status == "solved", found.message
    return found.answers


def floats(M):
    return np.array(M.evalf(), dtype=complex)


@pytest.mark.parametrize(
    ("G", "stable", "unstable"),
    [("k(s + 2)", (-1, 0, 1), ("-1/2", "-1/4")), ("k(s + 2)^2/(s - 3)", (1,), (0, "1/2"))],
)
def test_an_improper_loop_at_each_gain(G, stable, unstable):
    verdict = solved("nyquist", G=G)["stable"]
    (k,) = verdict.free_symbols
    assert [x for x in (*stable, *unstable) if verdict.subs(k, sp.Rational(x))] == list(stable)


def test_a_pid_in_its_standard_form():
    design = {"G": "1/(s + 1)^2", "controller": "K(1 + 1/(Ti s) + Td s)", "unknowns": "[K, Ti, Td]"}
    found = solved("compensator", poles="[-3, -2 ± j]", **design)
    assert [found[x] for x in ("K", "Ti", "Td")] == [16, sp.Rational(16, 15), sp.Rational(5, 16)]
    too_slow = design | {"G": "1/(s + 1)^3"}  # the sum of its poles stays -3
    assert exactctl.solve("compensator", poles="[-1, -3, -2 ± j]", **too_slow).status == "impossible"


@pytest.mark.parametrize("typed", ["[1, j; j, -1]", "[1, 1 + j, 2; j, 2, 0]", "[1, j; j, -1; 1, 0]"])
def test_complex_matrices(typed):
    M = np.array([[complex(x.replace(" ", "")) for x in row.split(",")] for row in typed[1:-1].split(";")])
    values = solved("svd", M=typed)["singular_values"]
    assert np.allclose(floats(values).ravel(), scipy.linalg.svdvals(M))
    b = np.array([1, 1j, 0][: len(M)])
    fit = solved("least-squares", M=typed, b="[1; j; 0]" if len(M) == 3 else "[1; j]")
    assert np.allclose(floats(fit["x"]).ravel(), scipy.linalg.pinv(M) @ b)
    spaces = solved("subspaces", M=typed)
    assert spaces["rank"] == np.linalg.matrix_rank(M) == M.shape[1] - spaces["kernel"].cols
    assert not spaces["kernel"].cols or np.allclose(M @ floats(spaces["kernel"]), 0)


def test_the_kernel_of_a_matrix_of_sines_is_real():
    kernel = solved("subspaces", M="[cos(a), sin(a); 2cos(a), 2sin(a)]")["kernel"]
    (a,) = kernel.free_symbols
    assert np.allclose(floats(kernel.subs(a, 1)).ravel(), [-np.tan(1), 1])


@pytest.mark.parametrize(
    ("ode", "V", "verdict"),
    [
        (["x1' = -x1 + x1 x2", "x2' = -x2"], "log(1 + x1^2) + x2^2", GLOBAL),
        (["x1' = x2", "x2' = -x1 - atan(3x2)"], "x1^2 + x2^2", GLOBAL),
        (["x' = -x"], "atan(x^2)", LOCAL),  # this V and the next are bounded
        (["x' = -x"], "log(1 + x^2/(1 + x^2))", LOCAL),
        (["x' = -2atan(x) + x"], "x^2", LOCAL),
    ],
)
def test_logarithms_and_arctangents_in_the_direct_method(ode, V, verdict):
    text = f"problems:\n- parts:\n  - task: lyapunov-function\n    ode: {ode}\n    V: {V}\n"
    (part,) = exactctl.solve_file(text).values()
    assert str(part.answers["verdict"]) == verdict
