"""What is trusted stays small, and a bug in shared code does not end in a proved answer."""

import ast
import gc
from functools import lru_cache
from pathlib import Path
from unittest import mock

import pytest
import sympy
from pages import solved
from spoiling import answered_parts, wrong_answers

import exactctl
from exactctl._algebra import direct_method, functions, parametric, scalar, stability
from exactctl._algebra.enclosing import cached
from exactctl._algebra.facts import POSITIVE
from exactctl._algebra.scalar import ONE
from exactctl._algebra.truth import FALSE, TRUE, all_of, compare, negation
from exactctl._base.errors import Rejected
from exactctl._base.terms import call, sym, term
from exactctl._catalog import TASKS
from exactctl._kernel.check import assumptions, meets_goal
from exactctl._kernel.evaluate import Evaluator
from exactctl._kernel.floats.answers import confirmed
from exactctl._kernel.floats.operations import CHECKS
from exactctl._kernel.floats.tasks import calculation
from exactctl._kernel.operators.registry import OPERATORS, Trust
from exactctl._kernel.record import Question
from exactctl._kernel.samples import samples
from exactctl._search import margins
from exactctl._solving import equations, inputs, kinds, scope, sources, transfers
from exactctl._solving.lines import names
from exactctl._solving.run import solve_text
from exactctl._syntax import source
from exactctl._tasks.core import gramian
from exactctl._tasks.models import trackable_states

ROOT = Path(exactctl.__file__).parent
PRIMITIVES = """
    and block cases coefficient controller_form count_plus degree delta diag divides entry eq eye fellow_entry
    ge generic gt in_degrees in_short invertible le length list lt named ne neg not numerator or paren proper
    provided real real_jordan_form regular_at riccati_entry root root_between roots_between same same_bag
    size stable_coefficient stationary_polynomial transpose unbounded_for_none vanishes_everywhere when zeros
    dirac flow_coefficients heaviside riccati_flow
""".split()


def imports_search(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import | ast.ImportFrom):
            names = [getattr(node, "module", None) or "", *(alias.name for alias in node.names)]
            if any("_search" in name.split(".") for name in names):
                return True
    return False


def operators(trust):
    return {name for name, operator in OPERATORS.items() if operator.trust == trust}


def test_of_the_trusted_code_only_the_operators_import_the_search():
    trusted = [*(ROOT / "_kernel").rglob("*.py"), *(ROOT / "_algebra").rglob("*.py")]
    assert {path.parent for path in trusted if imports_search(path)} == {ROOT / "_kernel" / "operators"}


def test_the_primitive_operators_are_a_frozen_list():
    assert operators(Trust.PRIMITIVE) == set(PRIMITIVES)


def test_every_float_checked_operator_has_a_check():
    assert operators(Trust.FLOAT_CHECKED) <= CHECKS.keys() <= OPERATORS.keys()


def is_refused(part, answers):
    """Whether the goal rejects these answers, or lets them hold only under other conditions."""

    def conditions(values):
        steps = {name: f"answer {name}" for name in values}
        known = part.question.givens | {steps[name]: value for name, value in values.items()}
        with assumptions(part.question):
            return meets_goal(part.question, part.status, steps, Evaluator(known))

    right = conditions(part.answer_values())
    try:
        return conditions(answers) != right
    except Rejected:
        return True


@pytest.mark.parametrize("task", TASKS)
def test_the_goal_refuses_each_wrong_answer(task):
    tried, passed = set(), []
    for problem, part in answered_parts(task):
        for name, answers in wrong_answers(part):
            tried.add(name)
            if not is_refused(part, answers):
                passed.append((problem, name))
    assert tried and passed == []


@pytest.fixture
def plant(monkeypatch):
    """Replaces a function. What was remembered with the right one, or with the wrong one, is forgotten."""
    cache_type = type(lru_cache(print))

    def forget():
        for x in gc.get_objects():
            if type(x) is cache_type and x.__module__ == cached.__module__:
                x.cache_clear()

    def replace(module, name, function):
        forget()
        monkeypatch.setattr(module, name, function)

    yield replace
    forget()


def test_a_skipped_hurwitz_minor_is_caught(plant):
    def coefficients_alone(p, n):
        return all_of(compare(p[i], POSITIVE) for i in range(n + 1))

    A = "[0 1 0; 0 0 1; -k -2 -3]"
    assert exactctl.solve("stability", A=A).answers["stable"].as_set() == sympy.Interval.open(0, 6)
    plant(stability, "_hurwitz", coefficients_alone)
    for found in (
        exactctl.solve("stability", A=A),
        exactctl.solve("routh", polynomial="s^3 + 3s^2 + 2s + k"),
        exactctl.solve("feedback", G="1/(s(s + 1)(s + 2))", controller="k"),
    ):
        assert (found.status, found.answers) == ("failed", {})


@pytest.mark.parametrize(
    ("module", "name", "spoil", "task", "given"),
    [
        (
            scalar,
            "scaled",
            lambda f: lambda frame, p, q: f(frame, p, 1 / q),
            "jury",
            {"polynomial": "z^3 - 2z^2 + z/3 + 1/2"},
        ),
        (functions, "exp", lambda f: lambda x: f(x * 2), "charpoly", {"A": "[sin(a) 1; 0 2]"}),
        (
            functions,
            "Atom",
            lambda f: lambda kind, x, index: f(kind, x * 4, index=index),
            "linearize",
            {"ode": "x' = u - sqrt(x - 3)", "inputs": "u", "at": "{x: 4}"},
        ),
        (transfers, "perm", lambda f: lambda n, k: f(n + 1, k), "transfer-function", {"G": "pade(0.4, 2)"}),
        (
            transfers,
            "items",
            lambda f: lambda x: f(x)[::-1],
            "transfer-function",
            {"G": "tf([1 2], [1 3 5])"},
        ),
        (
            transfers,
            "items",
            lambda f: lambda x: f(x)[1:],
            "transfer-function",
            {"G": "zpk([-1], [-2 -3], 4)"},
        ),
        (functions, "linear_in", lambda f: lambda *_: (ONE, ONE), "laplace", {"f": "3 + delta(k - 2)"}),
        (equations, "term", lambda f: lambda n: f(n + 1), "equilibria", {"ode": "x' + x"}),
        (
            equations,
            "rates",
            lambda f: lambda x, n: f(x, n + (n == 2)),
            "realize",
            {"ode": "y'' + y' + y = u", "inputs": "u"},
        ),
        (kinds, "items", lambda f: lambda x: f(x)[::-1], "routh", {"polynomial": "[1 2 3 5]"}),
        (kinds, "eye", lambda f: lambda n: f(n) * 2, "lyapunov", {"A": "[-1 0; 0 -2]", "Q": "3I"}),
        (
            scope,
            "substitute",
            lambda f: lambda x, values: f(x, values) + 1,
            "charpoly",
            {"A": "a", "values": {"a": "2b", "b": 3}},
        ),
        (scope, "condition", lambda f: lambda x: negation(f(x)), "stability", {"A": "a", "assume": "a > 2"}),
        (
            inputs,
            "written_denominators",
            lambda f: lambda *x: f(*x).map(lambda p: p * p),
            "realize",
            {"G": "(s + 2)/(s + 1)^2"},
        ),
    ],
)
def test_a_fault_in_working_out_a_given_is_caught(plant, module, name, spoil, task, given):
    assert exactctl.solve(task, **given).status == "solved"
    plant(module, name, spoil(getattr(module, name)))
    found = exactctl.solve(task, **given)
    assert found.status == "failed" and "not what was typed" in found.message


@pytest.mark.parametrize("name", ["discrete", "negative"])
def test_a_misread_convention_is_caught(plant, name):
    right = getattr(Question, name)
    plant(Question, name, property(lambda question: not right.fget(question)))
    task, given = ("lyapunov", {"Q": 1}) if name == "discrete" else ("place", {"B": 1, "poles": [-3]})
    assert exactctl.solve(task, A="-1/2", **given).status == "failed"


def test_an_odd_root_of_a_negative_number_is_not_taken_to_be_real():
    (root,) = exactctl.solve("charpoly", A="im((-8)^(1/3))").answers["eigenvalues"]
    assert complex(root) == pytest.approx(3**0.5)
    with pytest.raises(exactctl.InputError, match="real"):
        exactctl.solve("charpoly", A="(-8)^(1/3)")


def test_a_request_that_some_range_of_a_parameter_meets_is_not_impossible(plant):
    plant(gramian, "witness", lambda condition: None)
    found = exactctl.solve("gramian", A="a", B=2, time="discrete")
    assert found.status == "failed" and "not impossible" in found.message


def test_an_inverted_critical_gain_is_caught(plant):
    G, critical_gain = "1/(s(s + 1)(s + 2))", margins.critical_gain
    assert exactctl.solve("margins", G=G).answers["gain_margin"] == 6
    plant(margins, "critical_gain", lambda top, bottom: ONE / critical_gain(top, bottom))
    found = exactctl.solve("margins", G=G)
    assert (found.status, found.answers) == ("failed", {})
    assert "did not pass its check" in found.message


@pytest.mark.parametrize(
    ("module", "name", "fault", "task", "given"),
    [
        (sources, "is_recursion", lambda node: True, "equilibria", {"ode": "q'' + 2q' - 4q + q^3 = 0"}),
        (names.Names, "lookup", lambda *_: None, "true-false", {"A": "[1 2; 2 4]", "claim": "det(A) = 0"}),
        (
            names,
            "_METHODS",
            names._METHODS | {"pow": lambda *_: term(1)},
            "calculate",
            {"lines": "kp = wn^2"},
        ),
        (inputs, "all_of", lambda parts: next(iter(parts), TRUE), "root-locus", {"G": "1/(s + 1)^3"}),
        (inputs.Inputs, "_is_steady", lambda _: True, "margins", {"G": "2exp(-s/2)/(s + 1)"}),
        (inputs, "const", sym, "lyapunov", {"A": "[-1 0; 0 -2]", "Q": "3I"}),
        (inputs, "without_dead_time", lambda G, _: (G.args[0], ONE * 2), "bode", {"G": "(3/s)*exp(-s)"}),
        (parametric, "piecewise", lambda cases: next(cases)[1], "pbh", {"A": "[1 1; 0 2]", "C": "[c 1]"}),
        (
            direct_method,
            "derivative",
            lambda V, name: ONE,
            "lyapunov-function",
            {"ode": "x1' = x2, x2' = -3x1^3 - 2x2", "V": "3x1^4 + 2x2^2"},
        ),
        (
            trackable_states,
            "term",
            lambda n: term(n + 1),
            "trackable-states",
            {"ode": "x' = 2cos(q), q' = r", "inputs": "r"},
        ),
    ],
)
def test_a_fault_that_floats_cannot_see_is_caught(plant, module, name, fault, task, given):
    assert exactctl.solve(task, **given).status == "solved"
    plant(module, name, fault)
    found = exactctl.solve(task, **given)
    assert found.status == "failed" and "a fault in exactctl" not in found.message  # refused, and no crash


@pytest.mark.parametrize(
    ("part", "name"),
    [
        ("bode-integral, G: 5/(s - 2)", "integral"),
        ("bode, G: (z + 0.5)/((z - 1)(z - 0.6))", "gain"),
        ("margins, G: 4/(s - 2)", "gain_margin_db"),
        ("pole-region, settling_time: 2, band: 0.05", "sigma"),
    ],
)
def test_numpy_refutes_a_wrong_answer_that_it_would_confirm_if_right(part, name):
    (found,) = solved(part).parts()
    answers, points = found.answer_values(), samples(found.question, TRUE, [], [])
    assert name in confirmed(found.question, "solved", answers, points)
    with pytest.raises(Rejected, match=name):
        confirmed(found.question, "solved", answers | {name: ONE * 7}, points)


def test_numpy_refutes_roots_that_leave_out_the_solution():
    (part,) = solved("riccati, A: 1, B: 1, Q: 3, R: 1").parts()
    with pytest.raises(Rejected, match="roots"):
        confirmed(
            part.question,
            "solved",
            part.answer_values() | {"roots": ()},
            samples(part.question, TRUE, [], []),
        )


def test_numpy_refutes_a_phase_that_is_right_only_at_middle_frequencies():
    (part,) = solved("frequency-response, G: 1/(2z - 1)").parts()
    phase = Evaluator()(source.read("atan(2*sin(w)/(1 - 2*cos(w)))"))
    answers = {"phase": phase, "phase_degrees": phase * 180 / scalar.PI_VALUE}
    with pytest.raises(Rejected, match="phase"):
        confirmed(
            part.question, "solved", part.answer_values() | answers, samples(part.question, TRUE, [], [])
        )


def test_numpy_compares_the_sides_of_a_claim_itself():
    (part,) = solved("true-false, claim: sqrt(24) > 4.8").parts()
    with mock.patch.object(calculation, "exactly", negated_link), pytest.raises(Rejected, match="truth"):
        confirmed(part.question, "solved", {"truth": FALSE}, samples(part.question, TRUE, [], []))


def negated_link(link):
    return call("not", link)


def test_numpy_refutes_a_ramp_error_of_zero():
    (part,) = solve_text('problems: [{parts: [{task: feedback, G: "1/(2z - 2)"}]}]', "test").parts()
    answers, points = part.answer_values(), samples(part.question, TRUE, [], [])
    assert {"step_error", "ramp_error"} <= confirmed(part.question, "solved", answers, points)
    with pytest.raises(Rejected, match="ramp_error"):
        confirmed(part.question, "solved", answers | {"ramp_error": ONE * 0}, points)


def test_numpy_refutes_that_a_compensator_of_a_given_form_is_impossible():
    text = """
    problems:
      - given: {G: 3/(s(s + 1))}
        parts: [{task: compensator, controller: g(s + a)/(s + b), unknowns: [g, a, b], poles: [-2, -3, -5]}]
    """
    (part,) = solve_text(text, "x.yaml").parts()
    with pytest.raises(Rejected, match="NumPy does not agree"):
        confirmed(part.question, "impossible", {}, samples(part.question, part.conditions, [], []))


def test_numpy_refutes_that_a_pid_design_is_impossible():
    (part,) = solve_text(
        "problems: [{parts: [{task: pid, G: 2/(s + 1)^2, poles: [-2, -3, -5]}]}]", "test"
    ).parts()
    points = samples(part.question, TRUE, [], [])
    with pytest.raises(Rejected, match="conclusion"):
        confirmed(part.question, "impossible", {}, points)


def test_numpy_refutes_that_a_stable_hidden_mode_spoils_detectability():
    text = "problems: [{parts: [{task: pbh, A: [1/2 1; 0 2], C: [0 1], time: discrete}]}]"
    (part,) = solve_text(text, "test").parts()
    answers = part.answer_values()
    with pytest.raises(Rejected, match="detectable"):
        confirmed(
            part.question,
            "solved",
            answers | {"detectable": answers["observable"]},
            samples(part.question, TRUE, [], []),
        )


@pytest.mark.parametrize(
    ("task", "given", "exception"),
    [
        ("linearize", {"ode": "x'' = u - x", "inputs": "u", "at": "{x': a}"}, 0),
        ("minimize", {"cost": "x^2 + y^2", "variables": "x, y", "constraints": "x + y = 1, x + y = a"}, 1),
    ],
)
def test_an_impossible_outcome_leaves_out_the_value_at_which_it_is_possible(task, given, exception):
    found = exactctl.solve(task, **given)
    (condition,) = found.conditions
    assert found.status == "impossible" and not condition.as_set().contains(exception)
