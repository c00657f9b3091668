"""Frequency responses, margins and norms, against known values and python-control."""

import random

import control
import numpy as np
import pytest
from corpus.writing import problem

import exactctl
from exactctl._algebra.balls import Point
from exactctl._algebra.functions import approximate
from exactctl._algebra.poly import Poly
from exactctl._algebra.scalar import Rational
from exactctl._algebra.truth import holds_at
from exactctl._base.errors import InputError
from exactctl._kernel.evaluate import Evaluator
from exactctl._kernel.values import same
from exactctl._kernel.verify import verify
from exactctl._render.documents import writing
from exactctl._render.figures.canvas import Figure, drawing
from exactctl._solving.run import solve_text
from exactctl._syntax.maths import parse


def homework(task, assume=""):
    return solve_text(f"problems:\n  - id: p\n{problem(task, assume=assume)}\n", "p.yaml")


def answers(task, assume=""):
    (part,) = homework(task, assume).parts()
    assert part.status != "failed", part.message
    return part.answer_values()


def value(text):
    return Evaluator()(parse(text))


def number(x, **at):
    point = Point(0, tuple((name, Rational(*float(y).as_integer_ratio())) for name, y in at.items()))
    if hasattr(x, "branches"):
        x = next(y for where, y in x.branches if holds_at(where, point))
    return np.inf if x == "oo" else None if x is None else approximate(x, point).real


def ratio(above, below, s):
    sides = (" + ".join(f"({c}) {s}^{i}" for i, c in enumerate(p[::-1])) for p in (above, below))
    return "({})/({})".format(*sides)


@pytest.mark.parametrize(
    "G",
    [
        "1/(s + 1)^3",
        "(s - 2)/(s(s^3 + 2s^2 + 3s + 1))",
        "(s^2 - s + 2)/(s^2 (s^2 + s + 1))",
        "-s/(s + 1)",
        "(z - 2)/(z^2 (z + 1/2))",
        "(z + 1)/((z - 1)(z^2 - z + 1/2))",
        "(z^2 + z + 3)/(z^3 - z/2 + 1/7)",
    ],
)
def test_the_phase_runs_on_without_jumps(G):
    found, w = answers(f"frequency-response, G: '{G}'"), np.linspace(0.05, 3.05, 25)
    ends = np.exp(1j * w) if "z" in G else 1j * w
    exact = value(G)
    sides = [
        [number(c) for c in Poly.of(p, "z" if "z" in G else "s").coefficients[::-1]]
        for p in (exact.numerator, exact.denominator)
    ]
    response = np.polyval(sides[0], ends) / np.polyval(sides[1], ends)
    size, phase = (np.array([number(found[name], w=x) for x in w]) for name in ("magnitude", "phase"))
    assert size * np.exp(1j * phase) == pytest.approx(response)
    assert max(abs(np.diff(phase))) < 2 and abs(phase[0]) < 3.3


def test_a_pole_on_the_axis():
    found = answers("frequency-response, G: 1/(s^2 + 1), w: 1")
    assert (found["magnitude"], found["phase"]) == ("oo", None)
    assert homework("frequency-response, G: 1/(s^2 + 1)").parts()[0].conditions.parts == ()


def test_the_bandwidth_is_the_first_of_several_crossings():
    found = answers("frequency-response, G: (s^2 + 1)/(s^2 + s + 1)")
    assert same(found["bandwidth"], value("(sqrt(5) - 1)/2"))


def test_a_conditionally_stable_loop():
    found = answers("margins, G: 10(s + 1)^2/(s^3 (s/10 + 1)^2)")
    assert same(found["gain_margin"], value("(2579 + 351 sqrt(41))/4000"))
    assert same(found["lower_gain_margin"], value("(2579 - 351 sqrt(41))/4000"))


def test_several_crossovers_give_the_least_margins():
    found = {name: number(x) for name, x in answers("margins, G: (s^2 + s + 1)/(s^3 + s^2/5 + 9s)").items()}
    _, turns, _, _, at, _ = control.stability_margins(control.tf([1, 1, 1], [1, 0.2, 9, 0]), returnall=True)
    assert len(at) == 3 and found["phase_margin"] == pytest.approx(min(abs(turns)))
    assert found["delay_margin"] == pytest.approx(min(np.radians(turns % 360) / at))


def test_a_loop_that_does_not_roll_off_stands_no_delay():
    found = answers("margins, G: 2s/(s + 1)")
    assert (found["phase_margin"], found["delay_margin"]) == (120, 0)


def test_margins_with_a_parameter():
    found = answers("margins, G: k/(s + 1)", "k > 0")
    assert [number(found["phase_margin"], k=k) for k in (0.5, 2)] == pytest.approx([np.inf, 120])
    found = answers("margins, G: k/(s(s + 1)(s + 2))", "k > 0")
    assert same(found["gain_margin"], value("6/k")) and "phase_margin" not in found


def test_margins_need_one_channel():
    with pytest.raises(InputError, match="one channel"):
        homework("margins, G: '[1/s, 0; 0, 1/s]'")


def test_the_resonant_peak_by_cases():
    found = answers("norm, G: 1/(s^2 + 2 zeta s + 1)", "zeta > 0")
    assert [number(found["hinf"], zeta=x) for x in (0.6, 0.8)] == pytest.approx([1 / 0.96, 1])


@pytest.mark.parametrize(
    "task", ["margins, G: 1/(s(s^2 + s + 2))", "norm, G: (s + 3)/((s^2 + s/5 + 1)(s + 2))"]
)
def test_named_numbers_survive_saving(task):
    assert {x.verdict for x in verify(writing.solution(homework(task), "json", "full"), "p.json")} == {
        "verified"
    }


@pytest.mark.parametrize("seed", range(16))
def test_margins_agree_with_python_control(seed):
    draw, discrete = random.Random(seed), seed % 4 == 3
    roots = [draw.randint(-3, 3) / 4 if discrete else -draw.randint(1, 4) for _ in range(draw.randint(2, 4))]
    closed = np.poly(roots)
    above = np.array([draw.randint(1, 9) * draw.choice([1, 1, -1]) / (4 if discrete else 1) for _ in roots])
    below = np.polysub(closed, above)
    found = answers(f"margins, G: {ratio(above, below, 'z' if discrete else 's')}")
    found = {name: number(x) for name, x in found.items()}

    def is_stable(gain):
        poles = np.roots(np.polyadd(below, gain * above))
        return max(abs(poles)) < 1 if discrete else max(poles.real) < 0

    low, high = found["lower_gain_margin"], found["gain_margin"]
    assert all(map(is_stable, np.geomspace(max(low, 1e-3) * 1.0001, min(high, 1e3) / 1.0001, 30)))
    assert (not low or not is_stable(low / 1.0001)) and (high == np.inf or not is_stable(high * 1.0001))
    L = control.tf(above, below, discrete)
    _, turns, _, _, at, _ = control.stability_margins(L, returnall=True, method="poly")
    turns, at = turns[at > 1e-6], at[at > 1e-6]
    assert found["phase_margin"] == pytest.approx(min(abs(turns), default=np.inf))
    assert found["delay_margin"] == pytest.approx(min(np.radians(turns % 360) / at, default=np.inf))


@pytest.mark.parametrize("seed", range(8))
def test_norms_agree_with_python_control(seed):
    draw, discrete, size = np.random.default_rng(seed), bool(seed % 2), 1 + seed // 4
    turning = np.array([[-1, 2, 1], [-2, -1, 0], [0, 0, -draw.integers(1, 4)]])
    A = turning / 4 if discrete else turning
    B, C = draw.integers(-2, 3, (3, size)), draw.integers(1, 3, (size, 3))
    time = "discrete" if discrete else "continuous"
    found = answers(f"norm, A: {A.tolist()}, B: {B.tolist()}, C: {C.tolist()}, time: {time}")
    system, w = control.ss(A, B, C, 0, discrete), number(found["peak_frequency"])
    assert number(found["hinf"]) == pytest.approx(control.norm(system, "inf", tol=1e-9), rel=1e-6)
    assert number(found["h2"]) == pytest.approx(control.norm(system, 2))
    peak = np.atleast_2d(system(np.exp(1j * w) if discrete else 1j * w))
    assert np.linalg.norm(peak, 2) == pytest.approx(number(found["hinf"]))


def test_a_current_observer_passes_noise_at_once():
    found = answers("observer-noise, A: 1, C: 1, L: 1/2, time: discrete, kind: current")
    assert same(found["G"], value("-z/(2z - 1)"))


def test_sensitivities_are_drawn_for_numbers_only():
    S, T = value("(z - 1)/(z - 1/2)"), value("1/(2z - 1)")
    assert Figure([], drawing("sensitivities", True, {"S": S, "T": T})).image("svg")
    assert drawing("sensitivities", True, {"S": S, "T": value("a/z")}) is None


def test_a_discrete_phase_with_a_parameter_is_sampled_below_half_a_turn():
    assert exactctl.solve("frequency-response", G="1/(z - g)").status == "solved"


def test_a_phase_is_given_where_the_sign_of_a_pole_is_open():
    assert exactctl.solve("frequency-response", G="1/((s + 1)(s + k))").status == "solved"


def test_the_phase_crossover_follows_the_sign_of_a_gain_in_letters():
    w = exactctl.solve("margins", G="k/(s + 1)^3").answers["phase_crossover"]
    (k,) = (x for x in w.free_symbols if x.name == "k")
    assert (w.subs(k, 2) ** 2, w.subs(k, -0.5)) == (3, 0)
