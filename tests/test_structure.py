"""Workings that follow the shape of the data, and what stays as it is beside them."""

import numpy as np
import pytest
import sympy as sp
from pages import flattened
from scipy.integrate import solve_ivp
from scipy.linalg import expm

import exactctl
from exactctl._algebra.functions import approximate, substitute
from exactctl._algebra.scalar import rational
from exactctl._algebra.truth import TRUE
from exactctl._base.clock import OutOfTime
from exactctl._base.errors import Rejected
from exactctl._kernel.check import assumptions, meets_goal
from exactctl._kernel.evaluate import Evaluator
from exactctl._kernel.verify import verify
from exactctl._render.documents.writing import solution
from exactctl._solving import answering
from exactctl._solving.run import solve_text

TANKS = "A: [-0.016 0 0.042 0; 0 -0.011 0 0.033; 0 0 -0.042 0; 0 0 0 -0.033]"
PUMPS = "B: [0.083 0; 0 0.063; 0 0.048; 0.031 0]"
MOTOR = "A: [-10 1; -0.02 -2], B: [0; 2]"
CUBIC = "A: [0 1 0; 0 0 1; -k -2 -3], B: [0; 0; 1]"


def homework(inputs):
    return solve_text(f"problems:\n  - id: a\n    parts:\n      - {{task: {inputs}}}\n", "a.yaml")


def solved(inputs):
    (part,) = homework(inputs).parts()
    assert part.status == "solved", part.message
    return part


def floats(M, **at):
    point = {name: rational(x) for name, x in at.items()}
    return np.array([approximate(substitute(x, point)).real for x in M]).reshape(M.shape)


def keys(part):
    return {step.key for step in part.steps}


@pytest.mark.parametrize(
    ("A", "key"),
    [
        ("[-1 0; 0 2]", "flow-diagonal"),
        ("[0 0 1 0; 0 0 0 1; -2 0 -3 0; 0 -1 0 0]", "flow-blocks"),
        ("[-1 0 0; 2 -2 1; 1 0 -3]", "flow-triangular-entries"),
        ("[1 2 0; 0 1 3; 0 0 1]", "series-ends"),
    ],
)
def test_structure_changes_the_working_and_no_answer(A, key):
    short, usual = solved(f"expm, A: {A}"), solved(f"expm, method: cayley-hamilton, A: {A}")
    assert key in keys(short) - keys(usual)
    assert short.answer_values() == usual.answer_values()
    assert np.allclose(floats(short.answer_values()["Phi"], t=1), expm(floats(short.question.givens["A"])))


@pytest.mark.parametrize("letters", ["a, b", "a, b, c, d, f, g, h"])
def test_a_diagonal_in_letters_needs_no_condition(letters):
    found = homework(f'expm, A: "diag({letters})"')
    (part,) = found.parts()
    assert part.conditions == TRUE
    assert ("alpha" in part.answers) == (letters == "a, b")
    assert [x.verdict for x in verify(solution(found, "json", "full"), "a.json", 60)] == ["verified"]


def test_a_rubric_keeps_the_steps_that_it_counts():
    assert "interpolation" in keys(solved("expm, A: [1 0; 0 2], rubric: [1, 1, 1, 1, 2]"))
    assert "one-input" in keys(solved(f"place, {TANKS}, {PUMPS}, poles: [-1, -2, -3, -4], rubric: {{g: 1}}"))


def test_a_delay_shifts_the_short_response():
    found = homework("response, G: z^-20 (0.1393z + 0.1199)/(z - 0.7408), u: step")
    y = found.parts()[0].answer_values()["y"]
    assert np.allclose([floats(y, k=k)[0, 0] for k in (19, 20, 21)], [0, 0.1393, 0.7408 * 0.1393 + 0.2592])
    assert solution(found, "text", "full").count("\n") < 120


@pytest.mark.parametrize("feedback", ["negative", "positive"])
@pytest.mark.parametrize("poles", [[-2 + sp.I, -2 - sp.I, -3, -4], [-2, -2, -2, -2]])
def test_gains_for_two_inputs_and_two_outputs_are_small(poles, feedback):
    A, B = TANKS[3:], PUMPS[3:]
    K = exactctl.solve("place", A=A, B=B, poles=poles, feedback=feedback).answers["K"]
    L = exactctl.solve("observer", A=A, C="[0.5 0 0 0; 0 0.5 0 0]", poles=poles).answers["L"]
    assert max(map(abs, K)) < 1e5 and max(map(abs, L)) < 1e3


def test_complex_poles_join_chains_of_odd_length():
    inputs = "A: [0.01 0; 0 0.02], B: [1 0 1; 0 1 1], poles: [-1+j, -1-j]"
    part = solved(f"place, {inputs}")
    A, B, K = (floats(part.values()[name]) for name in "ABK")
    assert np.allclose(np.poly(A - B @ K), [1, 2, 2]) and abs(K).max() < 3


def test_a_finite_horizon_in_named_numbers():
    part = solved(f"lqr, {MOTOR}, Q: eye(2), R: 1, horizon: 1")
    A, B = (floats(part.question.givens[name]) for name in "AB")

    def backwards(_, p):
        P = p.reshape(2, 2)
        return (A.T @ P + P @ A - P @ B @ B.T @ P + np.eye(2)).ravel()

    wanted = solve_ivp(backwards, (0, 1), np.zeros(4), rtol=1e-10, atol=1e-12).y[:, -1]
    assert np.allclose(floats(part.answer_values()["P"], t=0).ravel(), wanted)
    doubled = part.values() | {part.answers[name]: x * 2 for name, x in part.answer_values().items()}
    with assumptions(part.question), pytest.raises(Rejected):
        meets_goal(part.question, "solved", part.answers, Evaluator(doubled))


def test_eigenvectors_of_a_high_degree():
    A = sp.Matrix(11, 11, lambda i, j: 1 if j == i + 1 or (i == 10 and j < 2) else 0)
    part = solved(f"eigen, A: [{'; '.join(' '.join(map(str, row)) for row in A.tolist())}]")
    assert "eigenvector-by-adjugate" in keys(part) and "T" in part.verification.confirmed


def test_the_general_case_outlives_its_special_cases(monkeypatch):
    def stopped(*_):
        raise OutOfTime

    monkeypatch.setattr(answering, "specialized", stopped)
    found = homework("expm, A: [-a 1; 0 -1]")
    assert found.parts()[0].status == "solved"
    assert "time limit came first" in flattened(found)


def test_special_cases_stop_at_their_budget(monkeypatch):
    monkeypatch.setattr(answering, "_MAX_TERMS", 1)
    part = solved("expm, A: [-a 1; 0 -1]")
    assert (part.cases, part.cases_cut) == ([], "size")


def test_roots_without_a_closed_form_ask_for_values():
    assert set(solved(f"discretize, {CUBIC}, C: [1 0 0], h: 0.1").answers) == set("ABCD")
    (part,) = homework(f"steer, {CUBIC}, target: [1; 0; 0], horizon: 1").parts()
    assert "give these values" in part.message


@pytest.mark.parametrize(("v", "slope"), [(2, -12), (-1, -6)])
def test_drag_with_a_sign(v, slope):
    part = solved(f"linearize, ode: [v' = F - 3 v^2 sign(v)], inputs: [F], at: {{v: {v}}}")
    assert part.answer_values()["A"][0, 0] == slope


@pytest.mark.parametrize("G", ["k/s", "k/(s(s+1))", "g/(z-1)"])
def test_an_integrator_with_a_gain_has_no_bandwidth(G):
    assert exactctl.solve("frequency-response", G=G).answers["bandwidth"] is None


def test_a_resonance_with_a_gain():
    hinf = exactctl.solve("norm", G="k/(s^2+s+1)").answers["hinf"]
    assert sp.simplify(hinf.subs(dict.fromkeys(hinf.free_symbols, 3)) - 2 * sp.sqrt(3)) == 0
    assert "gain_margin" in solved("margins, G: k/(s^2+s+1)").answers
