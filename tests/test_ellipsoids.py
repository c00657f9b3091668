"""Lyapunov equations, saturation and LMIs: known values, and agreement with SciPy and with simulation."""

import json

import corpus
import numpy as np
import pytest
from pages import page, solved
from scipy import linalg

import exactctl
from exactctl._base.errors import InputError
from exactctl._kernel.verify import verify
from exactctl._render.documents import writing
from exactctl._solving.run import solve_text
from exactctl._tasks.shared.lmi_candidates import floats

CART = "A: [0 1; 0 0], B: [0; 1]"


def saved(part):
    return json.loads(writing.solution(solved(part), "json", "full"))["problems"][0]["parts"][0]


def typed(M):
    return "[" + "; ".join(" ".join(map(str, row)) for row in M) + "]"


@pytest.mark.parametrize("n", [2, 4, 10])
@pytest.mark.parametrize("time", ["continuous", "discrete"])
def test_lyapunov_agrees_with_scipy(n, time):
    A = np.random.default_rng(n).integers(-9, 10, (n, n)) / 10 - 0.05 * np.eye(n)
    P = solved(f"lyapunov, A: {typed(A.round(2))}, time: {time}").parts()[0].answer_values()["P"]
    if time == "discrete":
        assert np.allclose(floats(P), linalg.solve_discrete_lyapunov(A.T, np.eye(n)))
    else:
        assert np.allclose(floats(P), linalg.solve_continuous_lyapunov(A.T, -np.eye(n)))


@pytest.mark.parametrize(
    ("data", "said"),
    [
        ("A: diag(3, -1, -3)", "3 have the sum 0"),
        ("A: diag(1, 1/2), time: discrete", "the eigenvalue 1, taken twice"),
        ("A: [0 1; -2 -3], Q: diag(4, 0)", "the system is asymptotically stable"),
        ("A: diag(1, -2)", "the system is unstable"),
        ("A: diag(-1, -2), Q: diag(0, 1)", "does not decide"),
        ("A: diag(1, 2), Q: -I", "does not decide"),
    ],
)
def test_what_lyapunov_concludes(data, said):
    assert said in page(f"lyapunov, {data}")


@pytest.mark.parametrize(
    ("data", "radius"),
    [
        ("A: 2, B: -3, K: -1, u_max: 4", "6"),
        ("A: 0, B: 1, K: 1, u_max: 1", "oo"),
        ("A: -3, B: 1, K: -3, u_max: 1, time: discrete", "1/2"),
        ("A: -1, B: 1, K: -1, u_max: 1, time: discrete", "oo"),
        ("A: a, B: 1, K: k, u_max: M", "Piecewise((M/a, a > 0), (oo, True))"),
        ("A: 1, B: [1 2], K: [1; 3], u_max: [1, 2]", "5"),
        ("A: -1, B: [1 1], K: [5; -3], u_max: [1, 20]", "1/2"),  # the second input pushes outwards
        ("A: 0, B: [1 1], K: [2; -2], u_max: [1, 1], time: discrete", "oo"),
        ("A: 0, B: [1 1], K: [2; -2], u_max: [1, 10], time: discrete", "1"),
    ],
)
def test_the_radius_of_attraction(data, radius):
    assert saved(f"saturation, {data}")["answers"]["radius"] == radius


def test_the_level_goes_by_cases():
    found = saved("saturation, A: zeros(2), B: eye(2), K: diag(1, 2), u_max: [1, b]")["answers"]["level"]
    assert found.startswith("Piecewise((1/2, ") and found.endswith("(b**2/16, True))")


@pytest.mark.parametrize("seed", range(10))
def test_an_lmi_solution_keeps_its_promises_in_simulation(seed):
    rng, discrete = np.random.default_rng(seed), seed % 2
    A, B = rng.integers(-2, 3, (3, 3)) / 2, np.vstack([rng.integers(-2, 3, (1, 2)), np.eye(2, dtype=int)])
    A[0, 1] = 1.5
    data = f"A: {typed(A)}, B: {typed(B)}, decay: 0.1, x0: [1; 0; -1], u_max: 9, x_max: 6"
    part = solved(f"lmi, {data}" + ", time: discrete" * discrete).parts()[0]
    K, x = floats(part.answer_values()["K"]), np.array([1.0, 0.0, -1.0])
    poles = linalg.eigvals(A - B @ K)
    assert max(abs(poles)) < 0.9 if discrete else max(poles.real) < -0.1
    step = A - B @ K if discrete else linalg.expm((A - B @ K) / 20)
    for _ in range(200):
        assert max(abs(K @ x)) <= 9 and max(abs(x)) <= 6
        x = step @ x


@pytest.mark.parametrize(
    ("data", "status"),
    [
        ("A: [1 1; 0 -2], B: [1; 0], decay: 1", "solved"),
        ("A: [1 1; 0 -2], B: [1; 0], decay: 2", "impossible"),
        ("A: diag(2, 1/2), B: [1; 0], decay: 1/2, time: discrete", "impossible"),
        (f"{CART}, decay: a, x0: [p; 0]", "solved"),
        ("A: 1, B: 1, x0: 1, u_max: 1.001", "solved"),
        ("A: 1, B: 1, x0: 1, u_max: 1", "impossible"),
        ("A: [0 1; 2 0], B: [0; 1], x0: [1; 0], u_max: 2.1", "solved"),
        ("A: [0 1; 2 0], B: [0; 1], x0: [1; 0], u_max: 1.9", "impossible"),  # no rational certificate
        (f"{CART}, x0: [1; -1], x_max: [1, 3]", "solved"),  # x0 is on its limit
        (f"{CART}, x0: [3; 0], x_max: 2", "impossible"),
        (f"{CART}, x0: [100; 1], u_max: 1/100", "solved"),
        (f"{CART}, C: [1 -1], x0: [1; 1], y_max: 1/10", "impossible"),  # a zero at 1
        (f"{CART}, C: [1 1], x0: [1; -1], y_max: 1/10", "solved"),
    ],
)
def test_whether_an_lmi_is_feasible(data, status):
    assert solved(f"lmi, {data}").parts()[0].status == status


@pytest.mark.parametrize("limits", ["", ", x0: [1; 0], u_max: 1"])
def test_positive_feedback_turns_the_gain_round(limits):
    text = corpus.writing.problem(f"lmi, {CART}{limits}", conventions="{feedback: positive}")
    positive = solve_text(f"problems:\n  - id: p\n{text}\n", "p.yaml").parts()[0].answer_values()
    negative = solved(f"lmi, {CART}{limits}").parts()[0].answer_values()
    assert (positive["Q"], positive["K"]) == (negative["Q"], -negative["K"])


def test_irrational_data_gets_a_rational_solution():
    answers = solved("lmi, A: [0 1; sqrt(2) 0], B: [0; pi]").parts()[0].answer_values()
    assert all(x.q is not None for M in answers.values() for x in M)


def test_a_certificate_does_not_serve_for_a_feasible_problem():
    data = corpus.saved("lmi-infeasible")
    part = data["problems"][0]["parts"][0]
    part["given"]["u_max"] = [["3"]]
    part["steps"] = [x for x in part["steps"] if x.get("name") in ("Z", "W", "Lambda")]
    (outcome,) = verify(json.dumps(data), "saved.json")
    assert outcome.verdict == "rejected" and "goal" in outcome.message


def test_limits_with_parameters_fail_clearly():
    assert "need 'values'" in solved(f"lmi, {CART}, x0: [1; 0], u_max: M").parts()[0].message


@pytest.mark.parametrize(
    ("part", "message"),
    [
        ("lyapunov, A: -I*eye(2), Q: [1 1; 0 1]", "symmetric"),
        (f"saturation, {CART}, K: [2 3], u_max: 1, Q: diag(1, -1)", "semidefinite"),
        (f"lmi, {CART}, u_max: 1", "needs x0"),
        (f"lmi, {CART}, decay: 1, time: discrete", "less than 1"),
    ],
)
def test_data_that_makes_no_sense(part, message):
    with pytest.raises(InputError, match=message):
        solved(part)


def test_a_decay_rate_is_met_where_one_value_of_a_parameter_hides_a_mode():
    found = exactctl.solve("lmi", A="[-1 1 -2; 1 -3 -3; -k -1 -4]", B="[3; 0; -2]", decay=0.5, assume="k > 0")
    assert found.status == "solved", found.message
