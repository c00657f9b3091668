"""Observers, references and integral action: known values, and loops built anew in floats."""

import itertools

import numpy as np
import pytest
import scipy.linalg
from corpus.writing import problem
from pages import flattened

from exactctl._algebra.scalar import ZERO
from exactctl._algebra.truth import TRUE
from exactctl._base.errors import InputError
from exactctl._base.terms import call, ref, sym
from exactctl._kernel.evaluate import Evaluator
from exactctl._kernel.goals.riccati import Riccati
from exactctl._kernel.record import Question
from exactctl._kernel.values import matrix
from exactctl._render.figures.simulating import floats, motion
from exactctl._solving.run import solve_text
from exactctl._syntax.maths import parse
from exactctl._tasks.derivation import Derivation
from exactctl._tasks.shared.riccati_equation import stabilizing_solution

SEED = 11
LOOPS = list(itertools.product(("continuous", "prediction", "current"), (-1, 1), (1, 2)))


def homework(*parts, sign=-1):
    conventions = "{feedback: positive}" * (sign > 0)
    return solve_text(f"problems:\n  - id: p\n{problem(*parts, conventions=conventions)}\n", "p.yaml")


def solved(text, sign=-1):
    part = homework(text, sign=sign).parts()[0]
    assert part.status == "solved", part.message
    return part


def value(text):
    return Evaluator()(parse(text))


def typed(**matrices):
    return ", ".join(f"{name}: {M.tolist()}" for name, M in matrices.items())


def numbers(part, *names):
    return [floats(part.answer_values()[name]) for name in names]


class Loop:
    """A seeded plant with a feedthrough, and a controller written straight from the observer's equations."""

    def __init__(self, kind, sign, width):
        draw = np.random.default_rng(SEED).integers
        shapes = ((2, 2), (2, width), (width, 2), (width, width), (width, 2), (width, width), (2, width))
        self.A, self.B, self.C, self.D, self.K, self.Ki, self.L = (draw(-2, 3, x) for x in shapes)
        self.kind, self.sign, self.dc = kind, sign, int(kind != "continuous")
        self.plant = typed(A=self.A, B=self.B, C=self.C, D=self.D) + ", time: discrete" * self.dc
        self.text = f"{self.plant}, {typed(K=self.K, L=self.L)}" + ", kind: current" * (kind == "current")

    def step(self, state, xi, y):
        """The input, and the observer's derivative or next state."""
        A, B, C, D, K, L = self.A, self.B, self.C, self.D, self.sign * self.K, self.L
        now = L * (self.kind == "current")
        free = K @ (state + now @ (y - C @ state)) + self.sign * self.Ki @ xi
        u = np.linalg.solve(np.eye(len(K)) + K @ now @ D, free)
        surprise = y - C @ state - D @ u
        return u, A @ (state + now @ surprise) + B @ u + (L - now) @ surprise

    def controller(self):
        """The state matrix and the gains from xi and y, each as it acts on u and on the observer."""
        p = len(self.C)
        columns = np.eye(2 + 2 * p)
        return [np.split(M, [2, 2 + p], axis=1) for M in self.step(*np.split(columns, [2, 2 + p]))]


@pytest.mark.parametrize("loop", LOOPS)
def test_separation_has_the_poles_of_the_loop_as_it_is_wired(loop):
    x = Loop(*loop)
    (H, _, J), (F, _, G) = x.controller()
    u = np.linalg.solve(np.eye(len(H)) - J @ x.D, np.hstack([J @ x.C, H]))
    wired = np.block([[x.A, 0 * x.A], [G @ x.C, F]]) + np.vstack([x.B, G @ x.D]) @ u
    change = np.block([[np.eye(2), 0 * x.A], [np.eye(2), -np.eye(2)]])
    part = solved(f"separation, {x.text}", x.sign)
    assert np.allclose(numbers(part, "closed_loop")[0], change @ wired @ change)
    found = Evaluator(part.values())(call("subs", ref("controller"), sym(part.question.variable), 17))
    assert np.allclose(floats(found), H @ np.linalg.solve(17 * np.eye(2) - F, G) + J)


@pytest.mark.parametrize("loop", LOOPS)
def test_assigned_zeros_and_unit_gain(loop):
    x = Loop(*loop)
    (H, _, J), (F, _, G) = x.controller()
    M, N = numbers(solved(f"zero-assignment, {x.text}, zeros: [-2, -3]", x.sign), "M", "N")
    assert np.allclose(np.poly(F - M @ np.linalg.solve(N, H)), [1, 5, 6])
    plant = x.C @ np.linalg.solve(x.dc * np.eye(2) - x.A, x.B) + x.D
    settle = H @ np.linalg.inv(x.dc * np.eye(2) - F)
    assert np.allclose(plant @ (settle @ (G + M) + J + N), np.eye(len(N)))


@pytest.mark.parametrize("loop", LOOPS)
def test_anti_windup_places_the_poles_of_the_saturated_controller(loop):
    x, p = Loop(*loop), loop[2]
    (H, on_xi, J), (F, from_xi, G) = x.controller()
    poles = [-1, -2, -3, -4][: 2 + p]
    part = solved(f"anti-windup, {x.text}, {typed(Ki=x.Ki)}, poles: {poles}", x.sign)
    whole, M = numbers(part, "F", "M")
    assert np.allclose(whole, np.block([[F, from_xi], [np.zeros((p, 2)), x.dc * np.eye(p)]]))
    out = np.hstack([H, on_xi])
    assert np.allclose(np.poly(whole - M @ out), np.poly(poles))
    plant = x.C @ np.linalg.solve(17 * np.eye(2) - x.A, x.B) + x.D
    driven = (np.vstack([G, np.eye(p)]) - M @ J) @ plant + M
    u = out @ np.linalg.solve(17 * np.eye(2 + p) - whole + M @ out, driven) + J @ plant
    found = Evaluator(part.values())(call("subs", ref("G_s"), sym(part.question.variable), 17))
    assert np.allclose(floats(found), -u)


@pytest.mark.parametrize(("poles", "passes"), [("[-5, -6]", True), ("[-1/100, -1/100]", False)])
def test_the_circle_test_is_decided(poles, passes):
    found = homework(f"anti-windup, A: -1, B: 1, C: 1, K: 4, Ki: 6, L: 9, poles: {poles}")
    assert ("The loop is globally stable." in flattened(found, detail="brief")) == passes


@pytest.mark.parametrize("time", ["continuous", "discrete"])
def test_integral_action_by_weights_agrees_with_scipy(time):
    part = solved(f"integral-action, A: -1, B: 2, C: 1, D: 1, Q: diag(2, 3), R: 1, time: {time}")
    A, B = np.array([[-1, 0], [1, time == "discrete"]]), np.array([[2], [1]])
    solve = scipy.linalg.solve_discrete_are if time == "discrete" else scipy.linalg.solve_continuous_are
    assert np.allclose(numbers(part, "P")[0], solve(A, B, np.diag([2, 3]), 1))


@pytest.mark.parametrize("time", ["continuous", "discrete"])
@pytest.mark.parametrize(
    "data",
    [
        ("[2]", "[1]", "[3]", "[2]", "[1]"),
        ("[0 1; 0 0]", "[0; 1]", "[2 0; 0 3]", "[1]", "[1; 1]"),
        ("[0 1; 1 0]", "eye(2)", "3 eye(2)", "eye(2)", "[1 0; 0 1]"),
        ("[0 1 0; 0 0 1; -1 -2 -3]", "[0; 0; 1]", "2 eye(3)", "[1]", "[1; 0; 0]"),
    ],
)
def test_a_riccati_equation_with_a_cross_term_agrees_with_scipy(data, time):
    givens = {name: matrix(value(text)) for name, text in zip("ABQRN", data)}
    d = Derivation(Question("riccati", givens, {"time": time, "feedback": "negative"}), {})
    equation = Riccati(*map(ref, "ABQR"), d.discrete, ref("N"))
    P = stabilizing_solution(d, equation)
    assert all(map(d.holds, [claim for step in d.steps for claim in step.all_claims()]))
    A, B, Q, R, N = map(floats, givens.values())
    solve = scipy.linalg.solve_discrete_are if d.discrete else scipy.linalg.solve_continuous_are
    assert np.allclose(floats(d[P]), solve(A, B, Q, R, s=N))


@pytest.mark.parametrize("method", ["ackermann", "ccf", "matching"])
@pytest.mark.parametrize("sign", [-1, 1])
def test_the_observer_gain_is_the_same_by_every_method_and_convention(method, sign):
    part = solved(f"observer, A: [0 1; -2 -3], C: [1 0], poles: [-5, -6], method: {method}", sign)
    assert part.answer_values()["L"] == value("[8; 4]")


def test_a_current_observer_cannot_move_the_zero_of_a_singular_matrix():
    plant = "observer, kind: current, time: discrete, A: [1 1; 0 0], C: [1 0]"
    free, fixed = homework(f"{plant}, poles: [1/2]", f"{plant}, poles: [1/2, 1/4]").parts()
    assert free.answer_values()["polynomial"] == value("z^2 - z/2")
    assert (fixed.status, fixed.answer_values()) == ("impossible", {"unobservable_modes": (ZERO,)})


def test_a_reduced_observer_takes_dependent_outputs_and_a_feedthrough():
    part = solved("reduced-observer, A: [0 1; 0 0], B: [0; 1], C: [1 0; 2 0], D: [1; 3], poles: [-5]")
    assert [part.answer_values()[x] for x in ("Gy", "Gu")] == [value("[-25 0]"), matrix(value("26"))]


def test_tracking_with_a_spare_input_holds_for_every_parameter():
    assert solved("tracking, A: -1, B: [b, 1 - b], C: 1, K: [0; 0]").conditions == TRUE


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("reduced-observer, A: [0 1; 0 0], C: eye(2), poles: [-1]", "none is left"),
        ("reduced-observer, A: [0 1; 0 0], C: [1 0], poles: [-1, -2]", "so give 1, not 2"),
        ("zero-assignment, A: 1, B: 1, C: 1, K: 1, L: 3, zeros: [-1]", "no DC gain"),
        ("zero-assignment, A: 1, B: [1 1], C: 1, K: [1; 1], L: 3, zeros: [-1]", "as many inputs"),
        ("separation, A: 1, B: 1, C: 1, D: 1, K: 1, L: 1, kind: current, time: discrete", "solved for u"),
    ],
)
def test_data_that_makes_no_sense(text, message):
    with pytest.raises(InputError, match=message):
        homework(text)


def test_the_figures_follow_the_true_motion():
    A, times = np.array([[0, 1], [-40, -3]]), np.linspace(0, 2, 5)
    assert np.allclose(motion(False, A, np.ones(2), times)[-1], scipy.linalg.expm(2 * A) @ np.ones(2))
