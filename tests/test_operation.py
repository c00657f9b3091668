"""Designs at work, finite horizons and limits, on seeded untidy data beside SciPy."""

import numpy as np
import pytest
import scipy.linalg
import scipy.signal
from numpy.linalg import inv
from numpy.testing import assert_allclose
from pages import flattened
from scipy.integrate import solve_ivp
from test_regulators import TIMES, homework, numbers, solved, typed

from exactctl._algebra.functions import approximate
from exactctl._algebra.truth import FALSE, TRUE
from exactctl._base.errors import InputError
from exactctl._solving.run import solve_text

I = np.eye(2)


@pytest.fixture
def draw():
    rng = np.random.default_rng(19)
    return lambda *shape: rng.uniform(-1.5, 1.5, shape).round(2)


def values(part, name):
    return np.array([complex(approximate(x)) for x in part.answer_values()[name]])


def steady(A, B, Q, R, time):
    if time == "continuous":
        P = scipy.linalg.solve_continuous_are(A, B, Q, R)
        return P, inv(R) @ B.T @ P
    P = scipy.linalg.solve_discrete_are(A, B, Q, R)
    return P, inv(R + B.T @ P @ B) @ B.T @ P @ A


def flow(a, b, q, r, start, time):
    """A scalar Riccati equation, this long after its start."""
    run = solve_ivp(lambda _, p: 2 * a * p + q - (b * p) ** 2 / r, (0, time), [start], rtol=1e-11, atol=1e-13)
    return run.y[0, -1]


def stacked(A, B, count):
    """The states at steps 0 to `count`, from the first state and from all inputs."""
    power = [np.linalg.matrix_power(A, k) for k in range(count + 1)]
    rows = [[power[k - 1 - i] @ B if i < k else 0 * B for i in range(count)] for k in range(count + 1)]
    return np.vstack(power), np.block(rows)


@pytest.mark.parametrize("kind", ["prediction", "current"])
def test_an_observer_runs_as_scipy_simulates_it(draw, kind):
    A, B, C, D, L, x0, y, u = (
        draw(*x) for x in [(2, 2), (2, 1), (1, 2), (1, 1), (2, 1), (2, 1), (1, 6), (1, 6)]
    )
    part = solved(f"run-observer, kind: {kind}, {typed(A=A, B=B, C=C, D=D, L=L, x0=x0, y=y, u=u)}")
    into = A @ L if kind == "current" else L
    observer = A - into @ C, np.hstack([into, B - into @ D]), I - L @ C, np.hstack([L, -L @ D]), 1
    _, estimates, predictions = scipy.signal.dlsim(observer, np.vstack([y, u]).T, x0=x0[:, 0])
    assert_allclose(numbers(part, "predictions")[0][:, :-1], predictions.T)
    if kind == "current":
        assert_allclose(numbers(part, "estimates")[0], estimates.T)


@pytest.mark.parametrize("time", TIMES)
def test_the_reference_loop_rests_at_the_reference_with_an_empty_integrator(draw, time):
    A, B, C, D, K, Ki = (draw(*x) for x in [(2, 2), (2, 1), (1, 2), (1, 1), (1, 2), (1, 1)])
    part = solved(f"reference-loop, time: {time}, {typed(A=A, B=B, C=C, D=D, K=K, Ki=Ki)}")
    dc, (N, *model) = int(time == "discrete"), numbers(part, *"NABCD")
    rest = scipy.linalg.solve(dc * np.eye(3) - model[0], model[1])
    assert_allclose([rest[2, 0], (model[2] @ rest + model[3]).item()], [0, 1], atol=1e-9)
    above, below = scipy.signal.ss2tf(A - B @ K, B, C - D @ K, D)
    inner, summing = np.polyval(above[0], 3) / np.polyval(below, 3), Ki / (3 - dc)
    assert_allclose(numbers(part, "G", s=3, z=3)[0], inner * (N + summing) / (1 + inner * summing))


def test_the_release_is_the_event_that_scipy_finds(draw):
    a, b = -abs(draw().item()), 1 + abs(draw().item())
    part = solved(
        f"freeze-integrator, A: {a}, B: {b}, C: 0.9, K: 4.1, Ki: 6.3, "
        "feedforward: 5.2, u_max: 2.2, reference: -1.1"
    )
    run = solve_ivp(
        lambda _, x: [a * x[0] - 2.2 * b, 0.9 * x[0] + 1.1],
        (0, 5),
        [0, 0],
        events=lambda _, x: -4.1 * x[0] - 5.2 * 1.1 + 2.2,
        rtol=1e-11,
        atol=1e-13,
    )
    found = np.ravel(numbers(part, "release", "x", "windup"))
    assert_allclose(found, [run.t_events[0][0], *run.y_events[0][0]])


def test_a_frozen_loop_is_the_open_plant_and_then_the_linear_loop():
    A, B, C, K = (
        np.array([[0.9, 0.1], [0, 0.6]]),
        np.array([[0.1], [0.9]]),
        np.array([[1, 0]]),
        np.array([[1.3, 0.2]]),
    )
    data = "Ki: 0.11, feedforward: 1.7, u_max: 1.4, reference: 1.2, steps: 9, time: discrete"
    x, xi, v = numbers(solved(f"freeze-integrator, {data}, {typed(A=A, B=B, C=C, K=K)}"), "x", "xi", "v")
    held = int((v == 1.4).sum())
    assert 0 < held < 9 and not xi[0, : held + 1].any()
    assert_allclose(x[:, :-1].T, scipy.signal.dlsim((A, B, C, 0, 1), v[0])[2])
    loop = (
        np.block([[A - B @ K, -0.11 * B], [C, 1]]),
        np.vstack([1.7 * B, -1]),
        np.eye(3),
        np.zeros((3, 1)),
        1,
    )
    free = scipy.signal.dlsim(loop, [1.2] * (10 - held), x0=[*x[:, held], 0])[2]
    assert_allclose(np.vstack([x, xi])[:, held:].T, free)


@pytest.mark.parametrize(("gain", "words"), [(1, "moves inside"), (6, "slides along")])
def test_the_page_tells_a_release_from_sliding(gain, words):
    found = homework(
        f"freeze-integrator, A: 0, B: 1, C: 1, K: 2, Ki: {gain}, feedforward: 2, u_max: 1, reference: 3"
    )
    assert words in flattened(found)


def test_a_plan_is_the_least_squares_solution(draw):
    A, B = draw(2, 2), draw(2, 2)
    part = solved(
        f"receding-horizon, time: discrete, horizon: 5, Q: I, R: 0.49I, terminal: I, {typed(A=A, B=B)}"
    )
    free, forced = stacked(A, B, 5)
    plan = scipy.linalg.lstsq(np.vstack([forced, 0.7 * np.eye(10)]), -np.vstack([free, np.zeros((10, 2))]))[0]
    assert_allclose(numbers(part, "plan")[0], plan, atol=1e-10)
    assert_allclose(numbers(part, "K")[0], -plan[:2])


@pytest.mark.parametrize(("horizon", "verdict"), [(2, FALSE), (3, TRUE)])
def test_a_short_horizon_does_not_stabilize(horizon, verdict):
    part = solved(f"receding-horizon, time: discrete, A: 2, B: 1, Q: 1, R: 1, horizon: {horizon}")
    assert part.answer_values()["stable"] == verdict


def test_the_continuous_horizons_follow_the_integrated_equation(draw):
    a, b, c = draw(3).tolist()
    control, filtered = flow(a, b, 1.3, 0.4, 0.7, 2), flow(a, c, 1 / 0.8, 1 / 2.5, 1 / 1.6, 1)
    cost = f"A: {a}, B: {b}, Q: 1.3, R: 0.4, terminal: 0.7, horizon: 2"
    assert_allclose(numbers(solved(f"receding-horizon, {cost}"), "K")[0], b * control / 0.4)
    lqg = solved(f"lqg, {cost}, C: {c}, Qw: 1.25, Rv: 0.4, Sigma0: 0.625")
    assert_allclose([*numbers(lqg, "Pc", t=0), *numbers(lqg, "Pe", t=1)], [[[control]], [[filtered]]])
    observer = solved(f"kalman-gain, A: {a}, C: {c}, Qo: 2.5, Ro: 0.8, Mo: 1.6")
    assert_allclose(numbers(observer, "L", t=1)[0], filtered * c * 2.5)
    found = solved(
        f'hjb, ode: "x\' = {a}x + ({b})u", inputs: u, cost: 1.3x^2 + 0.4u^2, terminal: 0.7x^2, horizon: 2'
    )
    assert_allclose(numbers(found, "V", t=0, x=3)[0], 9 * control)


def test_the_optimal_observer_is_the_least_squares_estimate(draw):
    A, C, y = draw(2, 2), draw(1, 2), draw(5)
    part = solved(f"kalman-gain, time: discrete, steps: 5, Qo: 2.25, Ro: 0.64I, Mo: 1.44I, {typed(A=A, C=C)}")
    states = np.hstack(stacked(A, I, 4))  # from the first state and the disturbances
    rows = np.vstack([1.5 * np.kron(np.eye(5), C) @ states, np.diag([1.2] * 2 + [0.8] * 8)])
    best = scipy.linalg.lstsq(rows, np.concatenate([1.5 * y, np.zeros(10)]))[0]
    estimate = np.zeros(2)
    for L, measured in zip(numbers(part, "filter_gains")[0].T, y):
        estimate = A @ estimate + L * (measured - C @ A @ estimate)
    assert_allclose(estimate, states[-2:] @ best)


def test_lqg_from_the_steady_matrices_costs_the_average_at_each_step(draw):
    A, B, C = draw(2, 2), draw(2, 1), draw(1, 2)
    (Pc, K), (Pe, _) = steady(A, B, I, np.eye(1), "discrete"), steady(A.T, C.T, I, np.eye(1), "discrete")
    ends = typed(terminal=((Pc + Pc.T) / 2).round(10), Sigma0=((Pe + Pe.T) / 2).round(10))
    part = solved(
        f"lqg, time: discrete, horizon: 3, Q: I, R: 1, Qw: I, Rv: 1, {typed(A=A, B=B, C=C)}, {ends}"
    )
    L = Pe @ C.T @ inv(C @ Pe @ C.T + 1)
    average = np.trace(Pc + (Pe - L @ C @ Pe) @ K.T @ (1 + B.T @ Pc @ B) @ K)
    expected = np.vstack([K] * 3), np.hstack([L] * 3), np.trace(Pc @ Pe) + 3 * average
    for found, wanted in zip(numbers(part, "gains", "filter_gains", "cost"), expected):
        assert_allclose(found, wanted)


def test_lqg_takes_no_horizon_from_its_problem():
    given = "{A: 0, B: 1, C: 1, Q: 1, R: 1, Qw: 1, Rv: 1, Sigma0: 2, x0: 1, horizon: 2}"
    (part,) = solve_text(f"problems:\n  - given: {given}\n    parts: [{{task: lqg}}]\n", "p.yaml").parts()
    assert "controller" in part.answers and part.question.givens.keys().isdisjoint(
        {"horizon", "Sigma0", "x0"}
    )


@pytest.mark.parametrize("time", TIMES)
def test_a_found_value_function_is_that_of_the_riccati_equation(draw, time):
    A, B = draw(2, 2), draw(2, 1)
    ode = [f"{name}' = ({a})p + ({b})q + ({c})u" for name, (a, b, c) in zip("pq", np.hstack([A, B]))]
    part = solved(f"hjb, time: {time}, ode: {ode}, inputs: u, cost: 1.3p^2 + q^2 + 0.4u^2")
    P, K = steady(A, B, np.diag([1.3, 1]), np.array([[0.4]]), time)
    assert_allclose(np.ravel(numbers(part, "V", "u", p=1, q=1)), [P.sum(), -K.sum()])
    assert part.answer_values()["solves"] == TRUE


@pytest.mark.parametrize(("extra", "verdict"), [("+ 2x^4", TRUE), ("", FALSE)])
def test_the_higher_terms_decide_whether_a_quadratic_solves(extra, verdict):
    part = solved(f'hjb, ode: "x\' = -x^3 + u", inputs: u, cost: x^2 + u^2 {extra}')
    assert part.answer_values()["solves"] == verdict


@pytest.mark.parametrize("time", TIMES)
def test_a_very_small_weight_comes_near_the_cheap_limit(draw, time):
    A, B = np.vstack([np.eye(3, 4, 1), draw(4)]), np.eye(4)[:, 3:]
    C = np.array([[-0.85, -1.2, 1, 0]])  # zeros at 1.7 and -0.5
    part = solved(f"cheap-control, time: {time}, {typed(A=A, B=B, C=C)}")
    K = steady(A, B, C.T @ C, np.array([[1e-10]]), time)[1]
    poles = np.array(sorted(np.linalg.eigvals(A - B @ K), key=abs))
    finite = values(part, "poles")
    assert_allclose(np.poly(finite), np.poly(poles[: len(finite)]), atol=1e-4)
    if time == "discrete":
        assert_allclose(numbers(part, "K")[0], K, atol=1e-6)
    else:
        assert_allclose(values(part, "angles"), np.sort(np.angle(poles[2:], deg=True) % 360), atol=0.1)


def test_modes_at_zero_widen_one_subspace_and_narrow_its_dual(draw):
    T = np.eye(4) + np.tril(draw(4, 4), -1).round(1)
    A = (T @ np.array([[0.7, 1, 0, 1], [0, 0, 1, 0], [0, 0, 0, 0], [0, 0, 0, 1.3]]) @ inv(T)).round(9)
    B, nullable = T[:, :1], T[:, :3]
    part = solved(f"controllability, time: discrete, subspace: null-controllable, {typed(A=A, B=B)}")
    (V,) = numbers(part, "null_basis")
    assert V.shape == (4, 3) and scipy.linalg.subspace_angles(V, nullable).max() < 1e-7
    part = solved(f"observability, time: discrete, subspace: unreconstructible, {typed(A=A.T, C=B.T)}")
    (N,) = numbers(part, "unreconstructible_basis")
    assert N.shape == (4, 1) and scipy.linalg.subspace_angles(N, scipy.linalg.null_space(nullable.T)) < 1e-7
    assert part.answer_values()["reconstructible"] == FALSE


@pytest.mark.parametrize(
    ("part", "message"),
    [
        ("run-observer, A: 1, B: 1, C: 1, L: 1, y: [1 2 3], u: [1 2]", "u needs 3 columns"),
        ("run-observer, A: 1, C: 1, L: 1/k, y: [1 2]", "k counts the steps"),
        ("reference-loop, A: -1, B: 1, C: -1, D: 1, K: 1, Ki: 1", "give the gain as feedforward"),
        ("freeze-integrator, A: -1, B: 1, C: 1, K: 1, Ki: 2, u_max: 1, reference: 5", "starts within"),
        (
            "freeze-integrator, A: -1, B: 1, C: 1, K: 1, Ki: 2, u_max: 1, reference: 5, feedforward: 2",
            "not shown",
        ),
        ("receding-horizon, time: discrete, A: 2, B: 1, Q: 1, R: 1, horizon: 21", "limit of 20"),
        ("receding-horizon, time: discrete, A: 2, B: 1, Q: 1, R: 1, horizon: 2, steps: 2", "needs x0"),
        ("lqg, A: 0, B: 1, C: 1, Q: 1, R: 1, Qw: 1, Rv: 1, horizon: 2", "needs Sigma0"),
        ("kalman-gain, A: 0, C: 1, Qo: 1, Ro: 1, Mo: 0", "positive definite"),
        ("kalman-gain, A: 0, C: 1, Qo: 1, Ro: 1, Mo: 1, P0: 1", "not both"),
        ("cheap-control, A: [1 0; 0 -1], B: [0; 1], C: [1 1]", "not stabilizable"),
        ('hjb, ode: "x\' = 1 + u", inputs: u, cost: x^2 + u^2', "must be an equilibrium"),
    ],
)
def test_what_has_no_answer_is_refused(part, message):
    with pytest.raises(InputError, match=message):
        homework(part)
