"""Lyapunov's direct method, and the kinds of equilibria."""

import random

import handwork
import numpy as np
import pytest
import scipy.linalg
from pages import page

import exactctl
from exactctl._solving.run import solve_text

GLOBAL, LOCAL = "globally asymptotically stable", "asymptotically stable"
PENDULUM, ENERGY = "x1' = x2, x2' = -a sin(x1) - b x2", "a*(1 - cos(x1)) + x2^2/2"
ROUND = "x1^2 + x2^2"


def text(part, assume=""):
    return f"problems:\n  - assume: [{assume}]\n    parts:\n      - {{task: {part}}}\n"


def direct(ode, V, assume="", time="continuous"):
    return text(f'lyapunov-function, ode: "{ode}", V: "{V}", time: {time}', assume)


def solved(problem):
    (part,) = solve_text(problem, "x.yaml").parts()
    assert part.status == "solved", part.message
    return part


@pytest.mark.parametrize(
    ("verdict", "problem"),
    [
        (LOCAL, direct(PENDULUM, ENERGY, "a > 0, b > 0")),
        ("stable", direct(PENDULUM, ENERGY, "a > 0, b >= 0")),
        ("inconclusive", direct(PENDULUM, ENERGY)),
        (GLOBAL, direct("x' = sin(x)^2 - x", "x^2")),
        (GLOBAL, direct("m x'' + x' abs(x') + x^3 = 0", "2m x'^2 + x^4", "m > 0")),
        (GLOBAL, direct("x1' = x2, x2' = -x1 - x1^2 x2", ROUND)),
        (GLOBAL, direct("x1' = -x1^3 - x1^2 x2, x2' = -x2^3", ROUND)),
        (LOCAL, direct("x1' = x2, x2' = -x1 - (1 - x1^2) x2", ROUND)),
        (LOCAL, direct("x1' = -x1, x2' = -x2", "x1^2/(1 + x1^2) + x2^2")),
        ("stable", direct("x1' = x2, x2' = x3 - x1 - x2^3, x3' = -x2", f"{ROUND} + x3^2")),
        (GLOBAL, direct("x1' = 2.6x2 - 1.3x1, x2' = -1.3x2", ROUND)),
        ("inconclusive", direct("x1' = 2.61x2 - 1.3x1, x2' = -1.3x2", ROUND)),
        ("inconclusive", direct("x1' = x2, x2' = 0.01x1^5 - x1^3 - x2^3", "x1^4 + 2x2^2")),
        ("inconclusive", direct("x1' = -x1, x2' = -x2", "(x1 + x2)^2")),
        (GLOBAL, direct("x1' = x2, x2' = x1/2", ROUND, time="discrete")),
        (LOCAL, direct("x' = x^2", "x^2", time="discrete")),
    ],
)
def test_the_verdict_is_proved_and_the_strongest(verdict, problem):
    part = solved(problem)
    assert part.answer_values()["verdict"] == verdict and not part.verification.shortfalls


@pytest.mark.parametrize("seed", range(6))
def test_a_quadratic_form_of_a_linear_system_is_judged_as_by_eigenvalues(seed):
    draw = random.Random(seed)
    A = np.array([[round(draw.uniform(-2, 2), 2) for _ in range(3)] for _ in range(3)]) - 1.5 * np.eye(3)
    ode = ", ".join(
        f"x{i}' = " + " + ".join(f"({a:.2f}) x{j}" for j, a in enumerate(row)) for i, row in enumerate(A)
    )
    falls = scipy.linalg.eigvalsh(A + A.T).max() < 0
    verdict = solved(direct(ode, "x0^2 + x1^2 + x2^2")).answer_values()["verdict"]
    assert verdict == (GLOBAL if falls else "inconclusive")


def test_another_equilibrium_at_an_irrational_point_keeps_the_verdict_local():
    solution = exactctl.solve(
        "lyapunov-function", ode="x1' = x2(x1^2 - 2), x2' = -x1(x1^2 - 2) - x2", V=ROUND
    )
    assert solution.answers["verdict"] == LOCAL
    assert "another equilibrium" in " ".join(solution.markdown().split())


def test_what_is_not_decided_is_said():
    given = {"ode": "x' = -x", "V": "x^2 + x^2*atan(x)/4"}  # it proves more than the search can show
    refused = exactctl.solve("lyapunov-function", **given)
    assert refused.status == "failed" and "samples suggest more" in refused.message
    assert exactctl.solve("lyapunov-function", **given, ask="Vdot").status == "solved"
    with_a_letter = page("lyapunov-function, ode: x' = -a*x, V: x^2 + x^2*atan(x)/4", assume="a > 0")
    assert "could not be decided" in with_a_letter


def test_a_part_without_any_verdict_fails():
    found = exactctl.solve(
        "lyapunov-function", ode="x' = -x, y' = -y", V="x^4 + y^4 + x^3*y + x*y^3 + x^2*y^2*abs(x)"
    )
    assert found.status == "failed" and "near the origin is undecided" in found.message


@pytest.mark.parametrize(
    ("ode", "V", "message"),
    [
        ("x' = 1 - x", "x^2", "no equilibrium"),
        ("x' = -x", "y^2", "of the states"),
        ("x' = -1/x", "x^2", "continuous"),
    ],
)
def test_bad_input(ode, V, message):
    with pytest.raises(exactctl.InputError, match=message):
        exactctl.solve("lyapunov-function", ode=ode, V=V)


def test_the_name_V_stays_free_for_a_matrix():
    problem = "problems:\n  - given: {V: [1 1; 0 2]}\n    parts:\n      - {task: charpoly, A: V*V}\n"
    assert set(solved(problem).answer_values()["eigenvalues"]) == set(
        solved(text("charpoly, A: [1 3; 0 4]")).answer_values()["eigenvalues"]
    )


@pytest.mark.parametrize(
    ("conclusion", "verdicts"),
    [
        ("So the origin is asymptotically stable.", ["correct", "correct"]),
        ("So the origin is globally asymptotically stable.", ["correct", "wrong"]),
        ("So the origin is stable.", ["correct"]),
    ],
)
def test_a_conclusion_in_words_is_marked(conclusion, verdicts):
    found = handwork.check(f"V' = 2x^4 - 2x^2\n{conclusion}", direct("x' = x^3 - x", "x^2"))
    assert [x.verdict for x in found.findings] == verdicts


@pytest.mark.parametrize(
    ("ode", "time", "kinds"),
    [
        ("q'' + 2q' + q - q^2 = 0", "continuous", ("node", "saddle")),
        ("q'' + sin(q) = 0", "continuous", ("centre", "saddle")),
        ("x' = -x^3, y' = -y", "continuous", ("degenerate",)),
        ("x' = y, y' = -x", "discrete", ("centre",)),
        ("x' = y, y' = -x/2", "discrete", ("focus",)),
        ("x' = x/2, y' = -2y", "discrete", ("saddle",)),
    ],
)
def test_kinds_of_equilibria(ode, time, kinds):
    part = solved(text(f'equilibria, ode: "{ode}", time: {time}'))
    assert part.answer_values()["kinds"] == kinds and "phase-portrait" in part.figures()


@pytest.mark.parametrize("head", ["DeltaV", "ΔV", "dV"])
def test_the_change_in_one_step_earns_its_mark(head):
    problem = text("lyapunov-function, ode: x(k+1) = 0.5 x(k), V: x^2")
    (mark,) = handwork.check(f"{head} = -0.75x^2", problem).marks
    assert mark.score > 0


def test_rows_without_a_symbol_are_named_in_words():
    found = exactctl.check("Vdot = -2x^2", problem=direct("x' = -x", "x^2"))
    assert "sign of V: missing" in found.text() and "direct" not in found.text()


def test_kinds_in_words_earn_their_mark():
    problem = text("equilibria, ode: \"q'' + q' + q - q^2 = 0\", ask: [kinds]")
    (mark,) = handwork.check("The first is a stable spiral and the second is a saddle.", problem).marks
    assert mark.score > 0


@pytest.mark.parametrize("head", ["Vdot", "dV/dt", "Vdot(x)"])
def test_the_chain_rule_is_followed_and_the_verdict_has_marks_of_its_own(head):
    problem = direct("x1' = x2, x2' = -x1^3 - x2", "x1^4 + 2x2^2")
    line = f"{head} = 4x1^3 x1' + 4x2 x2' = -4x2^2"
    (alone,) = handwork.check(line, problem).marks
    (whole,) = handwork.check(f"{line}\nSo it is globally asymptotically stable.", problem).marks
    assert 0 < alone.score < whole.score == whole.points


@pytest.mark.parametrize(("ode", "marked"), [("x' = x^3", 1), ("x' = x^2", 0)])
def test_unstable_is_the_verdict_only_where_the_rate_is_positive_definite(ode, marked):
    found = handwork.check("So the origin is unstable.", direct(ode, "x^2"))
    assert [x.verdict for x in found.findings] == ["correct"] * marked
