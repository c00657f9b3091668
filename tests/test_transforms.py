"""The transforms, delayed responses, samples and difference equations."""

import json
import random

import handwork
import numpy as np
import pytest
import sympy as sp
from pages import flattened
from scipy import integrate, signal

import exactctl
from exactctl._base.errors import InputError
from exactctl._kernel.verify import verify
from exactctl._render.documents.writing import solution
from exactctl._solving.run import solve_text

s, t, z, k = sp.symbols("s t z k")


def problem(part):
    return f"problems:\n  - id: p\n    parts:\n      - {{task: {part}}}\n"


def solved(part):
    return solve_text(problem(part), "p.yaml")


def saved(part):
    return json.loads(solution(solved(part), "json", "full"))


def answers(part):
    found = saved(part)["problems"][0]["parts"][0]
    assert found["status"] == "solved", found.get("message")
    return {name: x if x is None else sp.sympify(x) for name, x in found["answers"].items()}


def page(part):
    return flattened(solved(part))


def agree(a, b, variable, points=(0.3, 1.7, 2.9, 5.2)):
    return all(abs(complex((a - sp.sympify(b)).subs(variable, x))) < 1e-10 for x in points)


def decimals(dice, count):
    return [round(dice.uniform(0.2, 3), 2) for _ in range(count)]


@pytest.mark.parametrize("seed", range(3))
def test_a_transform_is_the_integral(seed):
    a, b, c, w, T = decimals(random.Random(seed), 5)
    F = answers(f"laplace, f: {c} t exp(-{a}t) cos({w}t + {b}) + t^2 heaviside(t - {T})")["F"]
    first = integrate.quad(lambda x: c * x * np.exp(-(a + 2) * x) * np.cos(w * x + b), 0, 30, limit=200)[0]
    second = integrate.quad(lambda x: x**2 * np.exp(-2 * x), T, np.inf)[0]
    assert complex(F.subs(s, 2)) == pytest.approx(first + second)


@pytest.mark.parametrize("seed", range(3))
def test_an_inverse_is_the_delayed_impulse_response(seed):
    a, b, c, d, T = decimals(random.Random(seed), 5)
    found = answers(f"inverse-laplace, F: exp(-{T}s)({c}s + {d})/(s(s^2 + {a}s + {b}))")
    times, values = signal.impulse(([c, d], [1, a, b, 0]), T=np.linspace(0, 3, 4))
    assert [complex(found["f"].subs(t, x + T)) for x in times[1:]] == pytest.approx(values[1:])
    assert found["f"].subs(t, T / 2) == found["initial_value"] == 0
    assert float(found["final_value"]) == pytest.approx(d / b)


@pytest.mark.parametrize("seed", range(3))
def test_samples_are_those_of_the_filter(seed):
    a, b, c, d = decimals(random.Random(seed), 4)
    ode = f"'y(k) = {a} y(k-1) - {b} y(k-2) + {c} u(k) + {d} u(k-3)'"
    found = answers(f"response, ode: {ode}, inputs: [u], outputs: [y], u: ramp, samples: 7")
    expected = signal.lfilter([c, 0, 0, d], [1, -a, b], np.arange(7.0))
    assert list(map(float, found["samples"][0])) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("f", "F", "variable"),
    [
        ("heaviside(t) - heaviside(t - 2)", "(1 - exp(-2*s))/s", s),
        ("t heaviside(2 - t)", "1/s**2 - exp(-2*s)*(2/s + 1/s**2)", s),
        ("heaviside(t - 1) heaviside(t - 2)", "exp(-2*s)/s", s),
        ("2^k heaviside(k - 2)", "4/(z*(z - 2))", z),
        ("heaviside(t - 0.25), h: 0.1", "1/(z**2*(z - 1))", z),
        ("heaviside(t - 0.3), h: 0.1", "1/(z**2*(z - 1))", z),
    ],
)
def test_unit_steps(f, F, variable):
    assert agree(answers(f"laplace, f: {f}")["F"], F, variable)


@pytest.mark.parametrize(
    ("F", "initial", "final"),
    [
        ("(1 - exp(-2s))/s", 1, 0),
        ("(1 - exp(-2s))/s^2", 0, 2),
        ("(1 + exp(-pi*s))/(s^2 + 1)", 0, 0),
        ("(1 - exp(-s))/(s^2 + 1)", 0, None),
        ("s^2/(s + 1)", 1, 0),
        ("1/(s(s - 1))", 0, None),
        ("z/(z + 1)", 1, None),
        ("3 + z^-2", 3, 0),
    ],
)
def test_initial_and_final_values(F, initial, final):
    found = answers(f"inverse-laplace, F: {F}")
    assert (found["initial_value"], found["final_value"]) == (initial, final)


def test_a_final_value_by_cases():
    final = answers("inverse-laplace, F: 2/(s + a)")["final_value"]
    assert [str(final.subs("a", x)) for x in (1, 0, -1)] == ["0", "2", "null"]


def test_a_unit_step_is_saved_and_verified():
    data = saved("inverse-laplace, F: exp(-2s)/s")
    assert data["problems"][0]["parts"][0]["answers"]["f"] == "Heaviside(t - 2)"
    assert [x.verdict for x in verify(json.dumps(data), "p")] == ["verified"]
    earlier = json.dumps(data).replace("Heaviside(t - 2)", "Heaviside(t - 3)")
    assert [x.verdict for x in verify(earlier, "p")] == ["rejected"]


@pytest.mark.parametrize("method", ["auto", "laplace", "state"])
def test_every_method_gives_the_delayed_response(method):
    y = answers(f"response, G: exp(-s)(s + 2)/(s + 1), u: 1 - heaviside(t - 1), method: {method}")["y"]
    expected = "(2 - exp(1 - t))*Heaviside(t - 1) - (2 - exp(2 - t))*Heaviside(t - 2)"
    assert agree(y[0][0], expected, t)


@pytest.mark.parametrize(
    ("ode", "G"),
    [
        ("'y[k] = 2 y[k-1] + u'", "z/(z - 2)"),
        ("'y(k+5) = y(k) + u(k-1)'", "1/(z**6 - z)"),
        ('["x(k) = 2x(k-1) + u(k-1)", "y(k+1) = y(k) + x(k)"]', "1/((z - 1)*(z - 2))"),
    ],
)
def test_difference_equations(ode, G):
    assert agree(answers(f"transfer-function, ode: {ode}, inputs: [u], outputs: [y]")["G"], G, z)


def test_pages_name_their_rules_and_write_the_recursion():
    text = page("laplace, f: t exp(-t) sin(2t) + heaviside(t - 1)")
    assert all(rule in text for rule in ("multiplication by t", "frequency-shift", "time-shift", "linearity"))
    assert "y(k) = 0.5 y(k - 1) + 2 u(k - 1)" in page("transfer-function, G: 2/(z - 0.5)")


def test_names_and_methods_of_other_tasks_keep_their_meaning():
    text = "problems:\n  - id: p\n    given: {F: [-1 0; 0 -2], A: 2F, x0: [1; 1], method: jordan}\n"
    homework = solve_text(text + "    parts: [{task: expm}, {task: response}]\n", "p.yaml")
    assert [part.status for part in homework.parts()] == ["solved", "solved"]


@pytest.mark.parametrize(
    ("part", "message"),
    [
        ("laplace, f: 1/t", "the table covers"),
        ("laplace, f: u(t - 1)", "write heaviside"),
        ("laplace, f: k, h: 1", "a sequence already"),
        ("inverse-laplace, F: exp(s)/s", "cannot be negative"),
        ("inverse-laplace, F: 1/(1 + exp(-s))", "in a denominator"),
        ("inverse-laplace, F: z^2/(z - 1)", "improper"),
        ("response, G: 1/s, u: step, samples: 3", "discrete time"),
        ("response, G: 1/z, u: step, samples: 1.5", "whole number"),
    ],
)
def test_bad_input(part, message):
    with pytest.raises(InputError, match=message):
        solved(part)


@pytest.mark.parametrize(
    ("part", "line", "verdict", "remark"),
    [
        ("inverse-laplace, F: exp(-s/2)/s^2", "f(t) = (t - 1/2) u(t - 1/2)", "correct", ""),
        ("inverse-laplace, F: exp(-s)/s^2", "f(t) = (t - 1) heaviside(t - 1)", "correct", ""),
        ("inverse-laplace, F: exp(-s)/s^2", "f(t) = t H(t - 1)", "wrong", "only switched on later"),
        ("inverse-laplace, F: 1/(z - 2)", "f(k) = 2^(k - 1) u(k - 1)", "correct", ""),
        ("inverse-laplace, F: 3/(s(s + 1))", "f(oo) = 3", "correct", ""),
        ("laplace, f: t exp(-2t)", "F(s) = 1/(s - 2)^2", "wrong", "in the place of"),
        ("laplace, f: t heaviside(t - 1)", "F(s) = e^(-s)/s^2", "wrong", "time since the step"),
    ],
)
def test_hand_work(part, line, verdict, remark):
    (finding,) = handwork.check(line, problem(part)).findings
    assert finding.verdict == verdict
    assert remark in str(finding)


def test_a_delayed_response_with_untidy_poles_is_written_in_decimals():
    text = page("response, G: 1.3exp(-0.7s)/(s^3 + 2.1s^2 + 3.7s + 1.3), u: step")
    assert "e^(-0.4373(t - 0.7))" in text and "Σ" not in text


def test_sympy_s_unit_step_goes_in_and_comes_out():
    F = exactctl.solve("laplace", f=(t - 1) * sp.Heaviside(t - 1)).answers["F"]
    assert agree(F, "exp(-s)/s**2", s)
    assert exactctl.solve("inverse-laplace", F=F).answers["f"] == (t - 1) * sp.Heaviside(t - 1)
