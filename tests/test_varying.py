"""Time-varying data and second routes, on seeded random problems against SciPy."""

import json
import re

import numpy as np
import pytest
import sympy as sp
from pages import flattened
from scipy import linalg, optimize, signal
from scipy.integrate import quad_vec, solve_ivp

import exactctl
from exactctl._algebra.functions import approximate, substitute
from exactctl._algebra.scalar import rational, symbol
from exactctl._base.errors import InputError, Rejected
from exactctl._kernel.certificates.evidence import Shortfall
from exactctl._kernel.check import assumptions, meets_goal
from exactctl._kernel.evaluate import Evaluator
from exactctl._kernel.floats.answers import confirmed
from exactctl._kernel.samples import samples
from exactctl._render.documents.writing import solution
from exactctl._solving.run import solve_text

t, k = sp.symbols("t k")
TIGHT = {"rtol": 1e-10, "atol": 1e-12, "method": "DOP853"}


@pytest.fixture(params=range(2))
def draw(request):
    """Matrices of whole numbers from 1 to 3."""
    dice = np.random.default_rng(request.param)
    return lambda *shape: sp.Matrix(dice.integers(1, 4, shape))


def typed(x):
    if not isinstance(x, sp.MatrixBase):
        return str(x)
    return "[" + "; ".join(", ".join(map(str, row)) for row in x.tolist()).replace("**", "^") + "]"


def homework(task, assume="", **inputs):
    lines = "".join(f'        {name}: "{typed(x)}"\n' for name, x in inputs.items())
    head = f"    assume: [{assume}]\n" if assume else ""
    return solve_text(f"problems:\n  - id: a\n{head}    parts:\n      - task: {task}\n{lines}", "a.yaml")


def page(task, **inputs):
    return flattened(homework(task, **inputs))


def answers(task, **inputs):
    """Each is confirmed by NumPy, and proved, though long sums of powers of e only by enclosures."""
    part = homework(task, **inputs).parts()[0]
    assert part.status == "solved", part.message
    assert set(part.verification.shortfalls.values()) <= {Shortfall.ENCLOSED}
    assert part.verification.confirmed >= part.answers.keys()
    return part.answer_values()


def at(value, **point):
    values = {name: rational(*float(x).as_integer_ratio()) for name, x in point.items()}
    rows = getattr(value, "entries", None) or [value if isinstance(value, tuple) else [value]]
    return np.array([[approximate(substitute(x, values)).real for x in row] for row in rows])


def floats(M):
    return np.array(M, float)


def in_time(M, time=t):
    return sp.lambdify(time, M)


def flow(rate, start, first, last):
    def flat(time, x):
        return rate(time, x.reshape(start.shape)).ravel()

    return solve_ivp(flat, (first, last), floats(start).ravel(), **TIGHT).y[:, -1].reshape(start.shape)


def varying_models(draw):
    a, b = draw(1, 2)
    yield sp.Matrix([[-a, 1], [0, -b]]), draw(2, 2) * sp.diag(t, sp.exp(-t))
    yield sp.Matrix([[0, a * t], [0, 0]]), draw(2, 1) + sp.Matrix([0, t])
    yield sp.Matrix([[-a / (t + b)]]), draw(1, 1) * t / 2


def gramian(A, B, T):
    A, B = in_time(A), in_time(B)
    return flow(lambda t, W: A(t) @ W + W @ A(t).T + B(t) @ B(t).T, 0 * A(0), 0, T)


def test_response(draw):
    for A, B in varying_models(draw):
        x0, u, C = draw(A.rows, 1), draw(B.cols, 1) * (1 + t), draw(1, A.rows) * t
        found, F, drive = answers("response", A=A, B=B, C=C, x0=x0, u=u), in_time(A), in_time(B * u)
        x = flow(lambda t, x, F=F, drive=drive: F(t) @ x + drive(t), x0, 0, 1.5)
        assert at(found["x"], t=1.5) == pytest.approx(x)
        assert at(found["y"], t=1.5) == pytest.approx(in_time(C)(1.5) @ x)


def test_response_to_a_late_step_and_to_an_impulse():
    late = answers("response", A=-0.5, B="0.2t", u="heaviside(t - 1)")["x"]
    assert at(late, t=3) == pytest.approx(flow(lambda t, x: 0.2 * t - 0.5 * x, np.zeros((1, 1)), 1, 3))
    assert at(answers("response", A=-1, B="t + 2", u="impulse")["x"], t=1) == pytest.approx(2 / np.e)


def test_response_in_steps(draw):
    B = draw(2, 1) * k + sp.Matrix([0, 2**k])
    for A, u in ((sp.Matrix([[2, 1], [0, 0]]), "1 + delta(k - 1)"), (sp.Matrix([[1, k], [0, 1]]), "1")):
        states = [floats(x0 := draw(2, 1))]
        found = answers("response", A=A, B=B, x0=x0, u=u, samples=6, time="discrete")
        for i in range(5):
            height = 2 if i == 1 and "delta" in u else 1
            states.append(in_time(A, k)(i) @ states[-1] + in_time(B, k)(i) * height)
        assert at(found["samples"]) == pytest.approx(np.hstack(states))
        assert at(found["x"], k=5) == pytest.approx(states[5])


def test_steer_and_controllability(draw):
    for A, B in varying_models(draw):
        x0, target, W, F = draw(A.rows, 1), draw(A.rows, 1), gramian(A, B, 1), in_time(A)
        found = answers("steer", A=A, B=B, x0=x0, target=target, horizon=1)
        gap = floats(target) - flow(lambda t, x, F=F: F(t) @ x, x0, 0, 1)
        costate = flow(lambda t, p, F=F: -F(t).T @ p, linalg.solve(W, gap), 1, 0.5)
        assert at(found["energy"]) == pytest.approx(gap.T @ linalg.solve(W, gap))
        assert at(found["u"], t=0.5) == pytest.approx(in_time(B)(0.5).T @ costate)
        assert at(answers("controllability", A=A, B=B)["rank"]) == np.linalg.matrix_rank(W)


def test_steer_and_controllability_in_steps(draw):
    A, B, target = draw(2, 2), draw(2, 2) * sp.diag(k, 1), draw(2, 1)
    blocks = [floats(A ** (2 - i) * B.subs(k, i)) for i in range(3)]
    model = {"A": A, "B": B, "horizon": 3, "time": "discrete"}
    least = linalg.lstsq(np.hstack(blocks), floats(target))[0]
    assert at(answers("steer", target=target, k_is="step", **model)["u"]) == pytest.approx(
        least.reshape(3, 2).T
    )
    assert at(answers("controllability", **model)["matrix"]) == pytest.approx(np.hstack(blocks[::-1]))


def test_a_pair_that_is_controllable_at_each_frozen_time_need_not_be_so():
    A, B = sp.Matrix([[0, 1], [-1, 0]]), sp.Matrix([sp.cos(t), -sp.sin(t)])
    assert np.linalg.matrix_rank(gramian(A, B, 2), 1e-7) == 1
    assert "controllable on no interval" in page("controllability", A=A, B=B)
    assert homework("steer", A=A, B=B, target="[0; 1]", horizon="2pi").parts()[0].status == "impossible"
    assert "exactly if a + 1 ≠ b" in page("controllability", A="[1 0; 0 2]", B="[exp(a*t); exp(b*t)]")


def test_kalman_filter(draw):
    """The last estimate is that of weighted least squares on the initial state and the noises."""
    A, C, y, Qw, Rv = draw(2, 2), draw(1, 2), draw(1, 3), sp.diag(k + 1, 2**k), (k + 2) ** 2
    found = answers("kalman-filter", A=A, C=C, Qw=Qw, Rv=Rv, x0="[0; 0]", P0="eye(2)", y=y)
    states = [np.eye(2, 6)]
    for i in range(2):
        states.append(floats(A) @ states[-1] + np.eye(2, 6, 2 * i + 2))
    H = np.vstack([floats(C) @ x for x in states])
    prior = linalg.block_diag(np.eye(2), *(floats(Qw.subs(k, i)) for i in range(2)))
    weight = np.diag([1 / float(Rv.subs(k, i)) for i in range(3)])
    spread = linalg.inv(linalg.inv(prior) + H.T @ weight @ H)
    assert at(found["P"]) == pytest.approx(states[2] @ spread @ states[2].T)
    assert at(found["estimates"])[:, 2:] == pytest.approx(states[2] @ spread @ H.T @ weight @ floats(y).T)


def test_kalman_bucy(draw):
    (a, b), one = draw(1, 2), sp.eye(1)
    for A, C, Q, R in (
        (sp.Matrix([[0, a], [0, 0]]), sp.Matrix([[1, t]]), sp.zeros(2), one / (t + b)),
        (0 * one, one, one * a**2 * (t + b), one / (t + b)),
        (one * (a - 1), one, one * b * sp.exp(-2 * t), one * sp.exp(-2 * t)),
    ):
        start = sp.eye(A.rows) * b
        found = answers("kalman-gain", A=A, C=C, Qw=Q, Rv=R, P0=start)
        data = in_time([A, C.T * R.inv() * C, Q])

        def rate(t, P, data=data):
            F, S, W = data(t)
            return F @ P + P @ F.T - P @ S @ P + W

        assert at(found["P"], t=0.75) == pytest.approx(flow(rate, start, 0, 0.75))


def test_lyapunov_by_its_integral(draw):
    (a, b), Q = draw(1, 2), (M := draw(2, 2)) * M.T
    A = sp.Matrix([[-a, b], [-b, -a]])
    P = answers("lyapunov", A=A, Q=Q, method="integral")["P"]
    assert at(P) == pytest.approx(linalg.solve_continuous_lyapunov(floats(A).T, -floats(Q)))
    A = sp.Matrix([[a, b], [0, -1]]) / 4
    P = answers("lyapunov", A=A, Q=Q, method="integral", time="discrete")["P"]
    assert at(P) == pytest.approx(linalg.solve_discrete_lyapunov(floats(A).T, floats(Q)))


def test_reconstruct_by_the_gramian(draw):
    A, C, y = sp.Matrix([[-1, draw(1, 1)[0]], [0, -2]]), sp.Matrix([[2, 0]]), draw(1, 2)
    y = y[0] * sp.exp(-t) + y[1] * sp.exp(-2 * t)

    output = in_time(y)

    def seen(time):
        return floats(C) @ linalg.expm(floats(A) * time)

    W = quad_vec(lambda time: seen(time).T @ seen(time), 0, 2)[0]
    b = quad_vec(lambda time: seen(time).T * output(time), 0, 2)[0]
    found = answers("reconstruct", A=A, C=C, y=y, method="gramian", horizon=2)
    assert at(found["x0"]) == pytest.approx(linalg.solve(W, b))


def test_minimize_by_elimination(draw):
    names = sp.Matrix(sp.symbols("x y u"))
    (x, y, u), M, row = names, draw(3, 3), draw(1, 3)
    for cost, constraint in (
        ((names.T * (M * M.T + sp.eye(3)) * names)[0].expand(), (row * names)[0] - 4),
        (x**2 + row[0] * y + u**2, y - x**2 + row[1] * u),
    ):
        inputs = {"cost": cost, "variables": "x, y, u", "constraints": f"{constraint} = 0"}
        part = homework("minimize", method="elimination", **inputs).parts()[0]
        J, g = (sp.lambdify([list(names)], f) for f in (cost, constraint))
        best = optimize.minimize(J, np.ones(3), constraints={"type": "eq", "fun": g}, tol=1e-12)
        assert at(part.answer_values()["minimizer"])[0] == pytest.approx(best.x, abs=1e-4)


@pytest.mark.parametrize("route", ["block", "inverse"])
def test_routes_behind_a_hold(draw, route):
    A, B = -draw(2, 2).upper_triangular(), draw(2, 2)
    found = answers("discretize", A=A, B=B, h=0.25, route=route)
    wanted = signal.cont2discrete((floats(A), floats(B), np.eye(2), np.zeros((2, 2))), 0.25)
    assert np.hstack([at(found["A"]), at(found["B"])]) == pytest.approx(np.hstack(wanted[:2]))


@pytest.mark.parametrize("inputs", [1, 2])
def test_transfer_function_by_solving(draw, inputs):
    A, B, C, D = draw(3, 3), draw(3, inputs), draw(1, 3), draw(1, inputs)
    G = homework("transfer-function", A=A, B=B, C=C, D=D, method="solve").parts()[0].answer_values()["G"]
    for i in range(inputs):
        above, below = signal.ss2tf(*map(floats, (A, B, C, D)), input=i)
        assert at(G, s=0.5)[0, i] == pytest.approx(np.polyval(above[0], 0.5) / np.polyval(below, 0.5))


def test_the_riccati_equation_by_entries(draw):
    """Integrated as they are printed, the scalar equations give the answer."""
    A, B = sp.Matrix([[0, draw(1, 1)[0]], [0, 0]]), draw(2, 1)
    part = homework("lqr", A=A, B=B, Q="[0 0; 0 0]", R=2, terminal="eye(2)", horizon=1).parts()[0]
    step = next(x for x in part.steps if x.key == "riccati-flow-entries")
    sides = tuple(Evaluator()(line.args[1]) for line in step.about["displayed"])
    p = flow(lambda _, p: -at(sides, p_11=p[0], p_12=p[1], p_22=p[2]), np.array([1, 0, 1]), 1, 0)
    assert at(part.answer_values()["P"], t=0)[np.triu_indices(2)] == pytest.approx(p)


CART = {"A": "[0 1; 0 0]", "B": "[0; t]"}
FILTER = {"A": 1, "C": 1, "Qw": "k + 1", "Rv": 1, "x0": 0, "P0": 1, "y": "[1 2 3]"}


@pytest.mark.parametrize(
    ("task", "inputs"),
    [
        ("response", CART | {"u": "step", "C": "[t 1]"}),
        ("steer", CART | {"target": "[1; 0]", "horizon": 2}),
        ("steer", {"A": 2, "B": "k + 1", "target": 1, "horizon": 2, "time": "discrete", "k_is": "step"}),
        ("kalman-filter", FILTER),
        ("kalman-gain", {"A": 0, "C": "t", "Qw": 0, "Rv": 1, "P0": 2}),
    ],
)
def test_the_goal_and_numpy_each_refute_a_wrong_answer(task, inputs):
    part = homework(task, **inputs).parts()[0]
    question, right = part.question, part.answer_values()
    with assumptions(question):
        points = samples(question, part.conditions, right.values(), [])
        for name, step in part.answers.items():
            wrong = right[name] * (symbol("t") + 1 if name == "costate" else rational(2))
            with pytest.raises(Rejected):
                meets_goal(question, "solved", part.answers, Evaluator(part.values() | {step: wrong}))
            with pytest.raises(Rejected):
                confirmed(question, "solved", right | {name: wrong}, points)


def test_a_k_that_is_not_the_step_is_said_to_be_a_parameter():
    said = "is a constant parameter"
    assert said not in page("kalman-filter", **FILTER)
    assert said in page("kalman-filter", assume="k > 0", **FILTER)
    assert answers("kalman-filter", assume="k > 0", **FILTER)["P"].symbols == {"k"}
    assert said in page("place", A=1, B="k", poles=0, time="discrete")
    question = homework("controllability", A=1, B="k", time="discrete").parts()[0].question
    assert "k was taken as a constant parameter" in question.warnings[0]


def test_steer_takes_k_for_the_step_only_when_told():
    asked = {"A": 1, "B": "k", "target": 1, "horizon": 2, "time": "discrete"}
    assert list(answers("steer", **asked)["u"]) == [rational(1, 2) / symbol("k")] * 2
    assert list(answers("steer", k_is="step", **asked)["u"]) == [0, 1]


def test_a_saved_solution_in_which_k_is_a_parameter_still_verifies():
    saved = json.loads(solution(homework("kalman-filter", **FILTER | {"Qw": "q^2 + 1"}), "json", "full"))
    renamed = re.sub(r"\bq\b", "k", json.dumps(saved))
    assert "k**2" in renamed and exactctl.verify(renamed).passed


def test_a_closed_route_is_named_and_another_is_taken():
    assert "this one is not stable" in page("lyapunov", A=1, method="integral")
    assert "this one is singular" in page("discretize", A=0, B=1, h=1, route="inverse")


@pytest.mark.parametrize(
    ("task", "inputs", "said"),
    [
        ("lqr", {"A": "t", "B": 1, "Q": 1, "R": 1}, "lqr needs a constant A"),
        ("response", CART | {"time": "discrete"}, "counted by k"),
        ("response", CART | {"method": "laplace"}, "constant matrices"),
        ("response", {"A": 1, "B": "k", "time": "discrete", "assume": "k > 0"}, "rename it"),
        ("kalman-filter", FILTER | {"Qw": "-k"}, "at k = 1"),
        ("kalman-filter", FILTER | {"Rv": "1/k"}, "not defined at k = 0"),
        ("kalman-gain", {"A": 0, "C": 1, "Qw": "t", "Rv": 1}, "no steady gain"),
        ("discretize", {"A": 1, "B": 1, "h": 1, "route": "block", "method": "euler"}, "goes with"),
    ],
)
def test_bad_input(task, inputs, said):
    with pytest.raises(InputError, match=said):
        homework(task, **inputs)


@pytest.mark.parametrize(
    ("task", "inputs", "said"),
    [
        ("steer", {"A": 0, "B": "1/(t - 1)", "target": 1, "horizon": 2}, "pole"),
        ("response", {"A": "[0 1; t 0]", "x0": "[1; 0]"}, "do not commute"),
        ("controllability", {"A": "[0 0; 0 0]", "B": "[exp(t); exp(abs(t - 1))]"}, "needs a smooth B"),
        ("kalman-gain", {"A": 0, "C": 1, "Qw": "t", "Rv": 1, "P0": 1}, "no closed form"),
        ("kalman-gain", {"A": 0, "C": 1, "Qw": "1 - t", "Rv": 1, "P0": 1}, "semidefinite for all t"),
    ],
)
def test_what_is_out_of_reach_fails(task, inputs, said):
    part = homework(task, **inputs).parts()[0]
    assert part.status == "failed" and said in part.message
