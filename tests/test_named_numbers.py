"""Long constants get names, which stay exactly defined; an equality among them is not called proved."""

import json
import pickle

import numpy as np
import pytest
import scipy.linalg
import sympy as sp

import exactctl
from exactctl._algebra import enclosing, functions
from exactctl._algebra.abridging import abridged
from exactctl._algebra.balls import enclose
from exactctl._algebra.scalar import BUDGET, J, rational, symbol, total
from exactctl._algebra.signs import is_complex, signs

A, B = np.array([[0, 1, 0], [0, 0, 1], [-1, -2, -3]]), np.array([[0], [0], [1]])
SAMPLED = """
problems:
  - given: {A: [0 1 0; 0 0 1; -1 -2 -3], B: [0; 0; 1]}
    parts:
      - {task: discretize, h: 0.1}
      - {task: place, system: a, poles: [0.5, 0.6, 0.7]}
      - {task: lqr, system: a, Q: eye(3), R: 2}
"""


def exponentials(count):
    return total(functions.exp(rational(-i, 7)) for i in range(count))


def floats(M):
    return np.array(M.evalf(20), dtype=float)


@pytest.fixture(scope="module")
def sampled():
    return exactctl.solve_file(SAMPLED)


def test_a_constant_is_named_only_past_the_budget():
    assert exponentials(BUDGET).size == BUDGET
    long = exponentials(BUDGET + 1)
    assert long.size == 1
    assert complex(enclose(long)) == pytest.approx(np.exp(-np.arange(BUDGET + 1) / 7).sum())


def test_arithmetic_on_names_stays_short_and_keeps_its_symbols():
    a, z = abridged(exponentials(3)), symbol("z")
    x = (z + a) ** 6 / (a * z + 1)
    assert x.size == 7 + 2
    size = np.exp(-np.arange(3) / 7).sum()
    assert complex(enclose(functions.substitute(x, {"z": rational(2)}))) == pytest.approx(
        (2 + size) ** 6 / (2 * size + 1)
    )


def test_a_named_number_is_real_and_j_stays_outside():
    x = abridged(functions.exp(J) + functions.exp(rational(1)))
    assert not is_complex(functions.real_part(x))
    assert complex(enclose(x)) == pytest.approx(np.exp(1j) + np.e)


def test_a_sign_is_proved_and_an_equality_is_counted_each_time():
    a = abridged(exponentials(3))
    before = enclosing.tally()
    assert signs((a + rational(1, 10**60)) * a - a * a) == {1}
    assert enclosing.tally() == before
    for _ in range(2):
        before = enclosing.tally()
        assert not (a + 1) * (a - 1) - a * a + 1
        assert enclosing.tally() > before


def test_a_long_chain_of_names_is_enclosed_and_pickled():
    x = step = abridged(exponentials(3))
    for _ in range(120):
        x = (x * x + step) / (x + 2)
    copy = pickle.loads(pickle.dumps(x))
    assert copy == x
    assert enclose(copy, None, 2048).overlaps(enclose(x))


def test_designs_on_a_sampled_cubic_agree_with_scipy(sampled):
    held = scipy.linalg.expm(0.1 * np.block([[A, B], [np.zeros((1, 4))]]))
    F, G = held[:3, :3], held[:3, 3:]
    _, placed, optimal = sampled.values()
    assert np.poly(F - G @ floats(placed.answers["K"])) == pytest.approx(np.poly([0.5, 0.6, 0.7]))
    assert floats(optimal.answers["P"]) == pytest.approx(scipy.linalg.solve_discrete_are(F, G, np.eye(3), 2))


def test_the_json_defines_each_name_and_tells_what_is_only_enclosed(sampled):
    exact, placed, _ = json.loads(sampled.json())["problems"][0]["parts"]
    assert set(exact["checks"]["answers"].values()) == {"proved"}
    assert set(placed["checks"]["answers"].values()) == {"enclosed"}
    assert any(text.startswith("named(") for text in placed["numbers"].values())
    assert exactctl.verify(sampled.json()).passed


def test_verify_rejects_a_changed_definition(sampled):
    saved = json.loads(sampled.json())
    saved["problems"][0]["parts"] = [placed] = saved["problems"][0]["parts"][1:2]
    last = list(placed["numbers"])[-1]
    placed["numbers"][last] += " + 1/10**30"
    assert not exactctl.verify(json.dumps(saved)).passed


def test_a_sampled_spiral_gives_a_real_range_of_gains():
    given = "given: {G: 4/(s^2 + 2s + 2)}"
    parts = "parts: [{task: discretize, h: 0.1}, {task: feedback, system: a, controller: g}]"
    stable = exactctl.solve_file(f"problems: [{{{given}, {parts}}}]")["1", "b"].answers["internally_stable"]
    (g,) = stable.free_symbols
    assert [bool(stable.subs(g, x)) for x in (-0.6, -0.4, 10.3, 10.4)] == [False, True, True, False]


def after_a_hold(given, part, h=0.1):
    parts = f"parts: [{{task: discretize, h: {h}}}, {{system: a, {part}}}]"
    return exactctl.solve_file(f"problems: [{{given: {{{given}}}, {parts}}}]")


def standings(solved):
    return [part["checks"]["answers"] for part in json.loads(solved.json())["problems"][0]["parts"]]


def test_a_common_factor_cancels_though_its_names_differ():
    a, g, z = abridged(exponentials(3)), symbol("g"), symbol("z")
    x = ((z + a) * (g * z + a * a)) / ((z + a) * (z * a + g))
    assert (x.numerator.size, x.denominator.size) == (2, 2)
    nearly = ((z + a) * (z + 1)) / ((z + a + rational(1, 10**60)) * (z + 2))
    assert nearly.denominator.size == 3


def test_an_integral_controller_on_a_sampled_spiral():
    solved = after_a_hold("G: 2.5/(s^2 + 1.2s + 3.4)", "task: feedback, controller: 0.4*(z-0.8)/(z-1)", 0.2)
    answers = solved["1", "b"].answers
    assert (answers["system_type"], answers["ramp_error"]) == (1, 17)
    (z,) = answers["complementary"].free_symbols
    assert sp.degree(sp.denom(answers["complementary"]), z) == 3


def test_a_fast_mode_is_not_taken_for_zero():
    a, tiny = abridged(exponentials(3)), functions.exp(rational(-1000))
    x = pickle.loads(pickle.dumps(a + tiny))
    assert signs(x - a) == {1}
    assert signs(x * x - a * a - a * tiny * 2) == {1}


def test_a_stiff_sampled_model_stays_controllable():
    given = "A: [-1 2 0 0; -2 -1 0 0; 0 0 -5000 0; 0 0 0 -6000], B: [0; 1; 1; 1]"
    assert after_a_hold(given, "task: controllability")["1", "b"].answers["rank"] == 4


def test_a_long_transfer_function_leaves_the_sampled_matrices_proved():
    given = "A: [0 1 0; -4 -1 1; 0 0 -5000], B: [0; 0; 5000], C: [1 0 0]"
    held, _ = standings(after_a_hold(given, "task: charpoly"))
    assert {held[name] for name in "ABCD"} == {"proved"}


def test_two_sampled_states_are_analysed_in_closed_form():
    solved = after_a_hold("A: [-1 2; -2 -1]", "task: eigen", h=1)
    assert set(standings(solved)[1].values()) == {"proved"}
    assert all(x.has(sp.exp) for x in solved["1", "b"].answers["eigenvalues"])


def test_long_powers_of_a_complex_root_are_saved_unexpanded():
    M = np.eye(12, k=1, dtype=int)
    M[-1, :2] = -1, -3
    M = (np.tril(np.ones((12, 12), dtype=int)) @ M).tolist()
    solved = exactctl.solve_file(json.dumps({"problems": [{"parts": [{"task": "eigen", "A": M}]}]}))
    assert set(standings(solved)[0].values()) == {"proved"}
    assert len(solved.json()) < 200_000
    assert exactctl.verify(solved.json()).passed


def test_the_response_under_an_untidy_optimal_gain_is_found():
    A, B = (
        np.array([[-1.8, -1.1, 2.1], [1.6, -0.8, 0.6], [-1.2, -2.1, -0.6]]),
        np.array([[-2.9], [-3], [1.2]]),
    )
    parts = [
        {"task": "lqr", "Q": "diag(1, 1, 2)", "R": 1},
        {"task": "response", "A": "A - B*a.K", "x0": [3, -1, 1]},
    ]
    solved = exactctl.solve_file(
        json.dumps({"problems": [{"given": {"A": A.tolist(), "B": B.tolist()}, "parts": parts}]})
    )
    closed = A - B @ B.T @ scipy.linalg.solve_continuous_are(A, B, np.diag([1, 1, 2]), 1)
    x = solved["1", "b"].answers["x"]
    assert floats(x.subs(*x.free_symbols, 1)).ravel() == pytest.approx(scipy.linalg.expm(closed) @ [3, -1, 1])
    assert [set(part.values()) for part in standings(solved)] == [{"proved"}, {"enclosed"}]


def test_a_riccati_identity_over_exponentials_that_has_no_proof_is_counted_apart():
    solved = after_a_hold("A: [-1 0; 2 4], B: [4; -2]", "task: lqr, Q: 2*eye(2), R: 2", h=0.1)
    held = [floats(solved["1", "a"].answers[name]) for name in "AB"]
    wanted = scipy.linalg.solve_discrete_are(*held, 2 * np.eye(2), 2)
    assert floats(solved["1", "b"].answers["P"]) == pytest.approx(wanted)
    assert "Confirmed to 50 digits, not proved: 1 step." in " ".join(solved.text().split())


def test_what_a_goal_builds_on_an_enclosed_rank_is_not_called_proved():
    all_but_zero = "sqrt(2 + sqrt(2) + 1e-900*1e-900)*sqrt(2 - sqrt(2)) - sqrt(2)"
    solved = exactctl.solve_file(f"problems: [{{parts: [{{task: subspaces, M: '[({all_but_zero})]'}}]}}]")
    assert set(standings(solved)[0].values()) == {"enclosed"}
