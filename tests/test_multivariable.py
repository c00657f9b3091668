"""Balancing, directions and pairings, beside SciPy and python-control and on their edge cases."""

import control
import numpy as np
import pytest
import scipy.linalg
import sympy as sp
from test_matrices import floats, solved, typed, verdicts

import exactctl


def model(seed, states, channels, shift):
    """Untidy, and stable: its poles lie within 1 of -shift."""
    dice = np.random.default_rng(seed)
    shapes = (states, states), (states, channels), (channels, states)
    A, B, C = (dice.integers(-30, 31, shape) / 100 for shape in shapes)
    return {"A": A - shift * np.eye(states), "B": 10 * B, "C": 10 * C}


def as_typed(matrices):
    return {name: typed(M) for name, M in matrices.items()}


@pytest.mark.parametrize(("time", "states", "channels"), [("continuous", 3, 1), ("discrete", 2, 2)])
def test_hankel_values_agree_with_scipy_and_bound_the_error(time, states, channels):
    given = model(1, states, channels, int(time == "continuous"))
    A, B, C = given.values()
    found = solved("balance", **as_typed(given), time=time, order="1")
    if time == "discrete":
        P, Q = (scipy.linalg.solve_discrete_lyapunov(F, G @ G.T) for F, G in ((A, B), (A.T, C.T)))
    else:
        P, Q = (scipy.linalg.solve_continuous_lyapunov(F, -G @ G.T) for F, G in ((A, B), (A.T, C.T)))
    values, T = np.sort(np.sqrt(np.linalg.eigvals(P @ Q).real))[::-1], floats(found["T"])
    assert np.allclose(floats(found["hankel_values"]).ravel(), values)
    assert np.allclose(T.T @ Q @ T, np.diag(values))
    step = int(time == "discrete")
    error = control.ss(A, B, C, 0, step) - control.ss(*(floats(found[x]).real for x in "ABCD"), step)
    points = np.exp(1j * np.linspace(0, np.pi, 20)) if step else 1j * np.linspace(0, 5, 20)
    peak = max(np.linalg.norm(error(x, squeeze=False), 2) for x in points)
    assert values[1] / 2 < peak <= float(found["bound"]) + 1e-9


def test_the_other_convention_gives_the_inverse():
    given = {"A": "[-1 0; 0 -2]", "B": "[2 0; 0 1]", "C": "[3 0; 0 4]"}
    T = solved("balance", **given)["T"]
    assert T * solved("balance", **given, coordinates="z = Tx")["T"] == sp.eye(2)


def test_an_all_pass_system_has_equal_hankel_values():
    found = solved("balance", G="(s^2 - 3s + 2)/(s^2 + 3s + 2)")
    assert list(found["hankel_values"]) == [1, 1] and found["bound"] == 0


def test_a_model_that_is_not_minimal_has_no_balanced_form():
    assert exactctl.solve("balance", A="[-1 0; 0 -2]", B="[1; 0]", C="[1 1]").status == "impossible"


def test_directions_agree_with_python_control():
    given = model(2, 3, 2, 1) | {"D": np.array([[0.5, 0], [0.2, 1]])}
    found, system = solved("directions", **as_typed(given)), control.ss(*given.values())
    zeros, poles = (floats(found[x]).ravel() for x in ("zeros", "poles"))
    assert np.allclose(np.poly(zeros), np.poly(system.zeros()))
    assert np.allclose(np.poly(poles), np.poly(system.poles()))
    for zero, u, y in zip(zeros, floats(found["input_directions"]).T, floats(found["output_directions"]).T):
        assert np.allclose(system(zero) @ u, 0) and np.allclose(y.conj() @ system(zero), 0)
    inputs, outputs = (floats(found[f"pole_{x}_directions"]).T for x in ("input", "output"))
    for pole, u, y in zip(poles, inputs, outputs):
        left, _, right = np.linalg.svd(system(pole + 1e-9))
        assert np.isclose(abs(right[0] @ u), np.linalg.norm(u))
        assert np.isclose(abs(y.conj() @ left[:, 0]), np.linalg.norm(y))


def test_a_zero_at_a_pole_has_its_own_direction():
    found = solved("directions", G="[(s - 1)/(s + 1), 0; 0, (s + 2)/(s - 1)]")
    assert list(found["input_directions"][:, list(found["zeros"]).index(1)]) == [1, 0]
    assert list(found["pole_input_directions"][:, list(found["poles"]).index(1)]) == [0, 1]


@pytest.mark.parametrize("w", [0, 0.8])
def test_relative_gains_agree_with_python_control(w):
    given = model(3, 3, 3, 1)
    found, G = solved("rga", **as_typed(given), w=str(w)), control.ss(*given.values(), 0)(1j * w)
    assert np.allclose(floats(found["rga"]), G * np.linalg.inv(G).T)


def test_relative_gains_have_a_limit_at_an_integrator():
    found = solved("rga", G="[1/s, 2/(s + 1); 3/s, 1/(s + 2)]")
    assert found["rga"][0, 0] == sp.Rational(-1, 11) and list(found["pairing"]) == [2, 1]


def test_there_may_be_no_pairing_on_positive_gains():
    assert solved("rga", G="[4 2 3; 1 5 3; 5 4 4]")["pairing"] is None


def test_the_pairing_of_two_loops_goes_by_cases():
    pairing = solved("rga", G="[1 a; 1 1]")["pairing"]
    (a,) = pairing.free_symbols
    assert [list(pairing.subs(a, x)) for x in (0, 3)] == [[1, 2], [2, 1]]


@pytest.mark.parametrize(
    ("task", "inputs", "message"),
    [
        ("balance", {"A": "-1", "B": "1", "C": "1", "order": "2"}, "whole number from 1 to 1"),
        ("rga", {"G": "[1/s, 2]"}, "as many inputs as outputs"),
        ("directions", {"G": "[1/s, 1/s; 1, 1]"}, "det G is identically 0"),
    ],
)
def test_bad_input(task, inputs, message):
    with pytest.raises(exactctl.InputError, match=message):
        exactctl.solve(task, **inputs)


def test_a_direction_of_unit_length_is_right():
    part = "directions, G: '[(s - 3)/(s + 1), 2/(s + 1); 0, 1]'"
    assert verdicts(part, "y_z = [-0.8944; 0.4472]\nu_z = [0; 1]") == ["correct", "wrong"]
