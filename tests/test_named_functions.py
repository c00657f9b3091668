"""A dense e^(At) and an untidy P(t), in named functions of time."""

import json
import pickle
import random

import mpmath
import numpy as np
import pytest
import sympy as sp

import exactctl
from exactctl._algebra import flows
from exactctl._algebra.balls import enclose
from exactctl._algebra.functions import derivative, substitute
from exactctl._algebra.scalar import rational, symbol
from exactctl._kernel.verify import verify
from exactctl._solving.run import solve_text
from exactctl._values import saving

t = sp.Symbol("t")
A4 = [[-0.6, -1.8, -0.4, 0.6], [1.5, -1.5, 2.2, 0], [1, 1.1, -1.7, -2.6], [-2.2, 2.4, 0.5, -2.5]]
B4 = [[-0.7], [2.6], [1.6], [-1.8]]
REGULATOR = {"A": A4, "B": B4, "Q": "eye(4)", "R": 0.5}


def dense(n):
    draw = random.Random(n)
    return [[draw.randint(-5, 5) for _ in range(n)] for _ in range(n)]


def at(M, time):
    return np.array(M.subs(t, time).evalf(), dtype=float)


def integrated(A, S, Q, P, duration, steps=2000):
    """P' = A'P + PA - PSP + Q, by Runge and Kutta."""

    def slope(P):
        return A.T @ P + P @ A - P @ S @ P + Q

    h = duration / steps
    for _ in range(steps):
        k1 = slope(P)
        k2 = slope(P + h / 2 * k1)
        k3 = slope(P + h / 2 * k2)
        P = P + h / 6 * (k1 + 2 * k2 + 2 * k3 + slope(P + h * k3))
    return P


def saved(task, **inputs):
    text = json.dumps({"problems": [{"parts": [{"task": task, **inputs}]}]})
    return saving.dumps(saving.save(solve_text(text, "x", 60)))


def test_a_regulator_with_four_states_follows_its_differential_equation():
    found = exactctl.solve("lqr", **REGULATOR, horizon=1, terminal="eye(4)", x0=[[1], [0], [0], [0]])
    A, B = np.array(A4), np.array(B4)
    expected = integrated(A, 2 * B @ B.T, np.eye(4), np.eye(4), 1)
    assert np.allclose(at(found.answers["P"], 0), expected, atol=1e-9)
    assert np.allclose(at(found.answers["K"], 0), 2 * B.T @ expected, atol=1e-9)
    assert np.array_equal(at(found.answers["P"], 1), np.eye(4))
    assert float(found.answers["cost"]) == pytest.approx(expected[0, 0])
    assert found.text().count("\n") < 100


def test_a_long_horizon_starts_at_the_steady_solution():
    finite, steady = (exactctl.solve("lqr", **REGULATOR, **x).answers["P"] for x in ({"horizon": 60}, {}))
    assert np.allclose(at(finite, 0), at(steady, 0), atol=1e-12)


def test_a_stiff_regulator_is_saved_and_verified():
    text = saved("lqr", A="[0 1 0; 0 -10 1; 0 -0.02 -500]", B="[0; 0; 2]", Q="eye(3)", R=0.1, horizon=10)
    assert [x.verdict for x in verify(text, "x", 60)] == ["verified"]


def test_a_regulator_with_few_irrational_modes_keeps_its_closed_form():
    found = exactctl.solve("lqr", A="diag(-1, -2, 0)", B="[1; 0; 0]", Q="diag(1, 0, 0)", R=1, horizon=2)
    assert found.answers["P"][0, 0].has(sp.exp) and found.answers["P"][0, 1] == 0


def test_a_filter_with_four_states_follows_its_differential_equation():
    A, C = np.array(A4), np.array(B4).T
    found = exactctl.solve("kalman-gain", A=A4, C=C, Qw="eye(4)", Rv=0.5, P0="eye(4)")
    expected = integrated(A.T, 2 * C.T @ C, np.eye(4), np.eye(4), 0.5)
    assert np.allclose(at(found.answers["P"], 0.5), expected, atol=1e-9)


def test_a_dense_exponential_is_a_sum_of_powers():
    found = exactctl.solve("expm", A=dense(14))
    Phi = pickle.loads(pickle.dumps(found.answers["Phi"]))
    expected = np.array(mpmath.expm(mpmath.matrix(dense(14)) / 2).tolist(), dtype=float)
    assert np.allclose(at(Phi, sp.Rational(1, 2)), expected, rtol=1e-10)
    assert Phi.free_symbols == {t}
    assert "α_k(t) A^k" in found.text() and found.text().count("\n") < 100


@pytest.mark.parametrize(
    ("task", "inputs", "right", "wrong"),
    [
        ("lqr", REGULATOR | {"horizon": 3}, "t - 3)", "t - 2)"),
        ("expm", {"A": dense(14)}, "], t)", "], 2*t)"),
    ],
)
def test_a_saved_function_verifies_unless_its_time_is_changed(task, inputs, right, wrong):
    text = saved(task, **inputs)
    assert [x.verdict for x in verify(text, "x", 60)] == ["verified"]
    assert [x.verdict for x in verify(text.replace(right, wrong), "x", 60)] == ["rejected"]


def test_the_derivative_of_a_flow_that_is_not_symmetric_is_that_of_its_values():
    H = [rational(x) for row in dense(4) for x in row]
    P = flows.riccati(H, [rational(x) for x in (1, 2, 3, 4)], symbol("t"))
    time, h = rational(1, 10), rational(1, 10**12)
    for x in (*P[0], *P[1]):
        quotient = (substitute(x, {"t": time + h}) - substitute(x, {"t": time - h})) / (h * 2)
        slope = substitute(derivative(x, "t"), {"t": time})
        assert complex(enclose(quotient)) == pytest.approx(complex(enclose(slope)))


def test_a_dense_lyapunov_equation_is_not_multiplied_out_twice():
    text = exactctl.solve("steer", A=A4, B=B4, target=[[1], [-2], [0.5], [0]], horizon=1).text()
    assert "entries (1,1), (1,2)" in text and "AX =" not in text
    assert text.count("\n") < 250
