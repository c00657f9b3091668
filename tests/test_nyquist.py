"""Nyquist's criterion, loops with dead time, and the readings of an unstable loop."""

import json
import random

import control
import handwork
import numpy as np
import pytest
import sympy as sp

import exactctl
from exactctl._kernel.verify import verify
from exactctl._render.documents.posing import drawing
from exactctl._solving.run import solve_text
from exactctl._values import saving


def homework(part, assume=""):
    return solve_text(f"problems: [{{assume: [{assume}], parts: [{{task: {part}}}]}}]", "test")


def solved(task, G, **more):
    found = exactctl.solve(task, G=G, **more)
    assert found.status != "failed", found.message
    return found.answers


def floats(answers, names):
    return [None if answers[name] is None else float(answers[name]) for name in names.split()]


@pytest.mark.parametrize(
    ("G", "P", "N", "stable", "crossings"),
    [
        ("1/s^3", 0, 2, False, []),
        ("10(s + 1)^2/s^3", 0, 0, True, [-20]),
        ("(s + 1)/(s^2 + 1)^2", 0, 2, False, []),
        ("(s^2 + 1)/(s + 1)^3", 0, 0, True, [0, sp.Rational(1, 4)]),
        ("-3/(s^2 + 1)", 0, 1, False, None),
        ("-s^3/(s + 1)", 0, 1, False, []),
        ("6/(s(s + 1)(s + 2))", 0, None, False, [-1]),
        ("(s - 1)/((s - 1)(s + 2))", 1, 0, False, []),
        ("s/(s(s + 1))", 0, 0, False, []),
        ("-2", 0, 0, True, [-2]),
        ("0", 0, 0, True, [0]),
        ("1/(z + 1)", 0, 1, False, []),
        ("2/z^2", 0, 2, False, [-2, 2]),
        ("exp(-s)/s^2", 0, 2, False, [1 / sp.pi**2]),
        ("pi exp(-s)/(2s)", 0, None, False, [-1]),
        ("2exp(-s)", 0, sp.oo, False, [-2]),
    ],
)
def test_the_count_on_awkward_plots(G, P, N, stable, crossings):
    Z = None if N is None else N + P
    assert solved("nyquist", G) == {"P": P, "N": N, "Z": Z, "stable": stable, "crossings": crossings}


def test_a_gain_in_letters_gives_the_cases():
    found, g = solved("nyquist", "g/(s(s + 1)(s + 2))"), sp.Symbol("g")
    assert [str(found["N"].subs(g, x)) for x in (-1, 1, 6, 7)] == ["1", "0", "null", "2"]
    assert found["stable"].as_set() == sp.Interval.open(0, 6)


def test_dead_time_with_a_gain_in_letters_gives_the_stable_range():
    found = solved("nyquist", "g exp(-s/5)/(s - 1)", assume="g > 0")
    verdicts = [bool(found["stable"].subs("g", sp.Rational(x))) for x in ("0.99", "1.01", "7.22", "7.24")]
    assert verdicts == [False, True, True, False] and "N" not in found


def test_dead_time_with_a_gain_in_letters_gives_the_gain_margins():
    found = solved("margins", "g exp(-2s)/s", assume="g > 0")
    assert (found["gain_margin"].subs("g", sp.S.Half), found["phase_crossover"]) == (sp.pi / 2, sp.pi / 4)


def test_several_channels_go_by_the_determinant():
    found = solved("nyquist", "[2/(s - 1), 1/(s + 1); 0, 1/(2s - 2)]")
    assert (found["P"], found["N"], found["Z"]) == (2, -1, 1)


def test_what_cannot_be_counted_says_why():
    assert "assume their signs" in exactctl.solve("nyquist", G="(s + a)/(s^2 (s + 1))").message
    assert "only the loop's gain" in exactctl.solve("margins", G="exp(-T s)/s", assume="T > 0").message
    with pytest.raises(exactctl.InputError, match="not causal"):
        exactctl.solve("nyquist", G="z^2/(z - 1/2)")


@pytest.mark.parametrize(
    ("G", "expected"),
    [
        ("16/(s + 1)^3", [0.5, 3**0.5, -19.855739, 2.3129211]),
        ("(s + 1)^2/(4s^3)", [2, 1, -18.095492, 0.7252701]),
        ("10exp(-s)/(s + 1)", [0.22618263, 2.0287578, -474.34664, 99**0.5]),
        ("1/(s^2 (s + 1))", [None, None, -40.985318, 0.86883696]),
        ("2/(s(s + 1)^2)", [1, 1, 0, 1]),
    ],
)
def test_the_readings_of_an_unstable_loop(G, expected):
    found = exactctl.solve("margins", G=G)
    assert found.status == "impossible"
    assert floats(found.answers, "gain_margin phase_crossover phase_margin crossover") == pytest.approx(
        expected
    )


def test_the_gain_margin_need_not_be_at_the_first_phase_crossover():
    found = solved("margins", "0.2exp(-4s)/((s + 1)(s^2/16 + s/40 + 1))")
    w = np.linspace(1e-3, 12, 400_000)
    L = 0.2 * np.exp(-4j * w) / (1j * w + 1) / (1 - w**2 / 16 + 1j * w / 40)
    crossings = np.flatnonzero((L.imag[1:] * L.imag[:-1] < 0) & (L.real[1:] < 0))
    best = crossings[np.argmax(abs(L[crossings]))]
    assert best != crossings[0]
    assert floats(found, "gain_margin phase_crossover") == pytest.approx(
        [1 / abs(L[best]), w[best]], rel=1e-3
    )


def test_a_gain_that_rises_to_its_limit_has_its_margin_at_infinity():
    found = solved("margins", "exp(-s)(s + 1)/(2s + 4)")
    assert (found["gain_margin"], found["phase_crossover"]) == (2, sp.oo)


def test_the_response_with_dead_time_in_letters():
    found, (T, w) = solved("frequency-response", "exp(-T s)/(s + 1)", assume="T > 0"), sp.symbols("T w")
    at = {
        name: complex(found[name].subs({T: 3, w: 2})) for name in ("value", "phase_degrees", "magnitude_db")
    }
    expected = [np.exp(-6j) / (1 + 2j), -np.degrees(6 + np.arctan(2)), -10 * np.log10(5)]
    assert list(at.values()) == pytest.approx(expected)


def test_a_saved_crossover_is_proved_to_be_the_one_root():
    text = saving.dumps(saving.save(homework("margins, G: exp(-s)/(2s + 1)")))
    (definition,) = json.loads(text)["problems"][0]["parts"][0]["numbers"].values()
    assert definition.startswith("root_between(") and verify(text, "saved")[0].verdict == "verified"
    widened = definition.rsplit(",", 1)[0] + ", 9)"
    assert "3 roots" in verify(text.replace(definition, widened), "saved")[0].message


@pytest.mark.parametrize(
    ("task", "answer", "said"),
    [("margins", "gain_margin_db", "6.02 dB"), ("margins", "phase_crossover", "1 rad/s")],
)
def test_an_answer_that_stands_beside_another_can_be_asked_for(task, answer, said):
    assert said in exactctl.solve(task, G="1/(s(s + 1)^2)", ask=answer).text().split("Answer.")[-1]


@pytest.mark.parametrize("G", ["2/(s^2 (s + 1))", "(s + 1)/((s^2 + 4)(s + 3))", "1/((z - 1)(z + 1))"])
def test_the_drawn_contour_closes_and_turns_as_counted(G):
    from matplotlib.figure import Figure

    (part,) = homework(f"nyquist, G: '{G}'").parts()
    values, axes = part.values(), Figure().add_subplot()
    L, crossings = values["L"], values["crossings"]
    drawing("nyquist", "z" in G, {"L": L, "crossings": crossings})(axes)
    curves = [line.get_xydata() @ [1, 1j] + 1 for line in axes.lines if len(line.get_xydata()) > 2]
    turns = -sum(np.angle(x[1:] / x[:-1]).sum() for x in curves) / (2 * np.pi)
    assert turns == pytest.approx(part.answer_values()["N"].integer, abs=1e-2)


def random_loop(dice, discrete):
    def number(low, high):
        return round(dice.uniform(low, high), 2) or 0.5

    span = (-1.2, 0.9) if discrete else (-0.6, 5)
    above, below = [number(0.2, 3 if discrete else 40)], [1.0]
    above = np.polymul(above, [1, number(*span)]) if dice.random() < 0.5 else above
    for factor in ([1, number(*span)], [1, number(0.1, 1.5), number(0.2, 0.9 if discrete else 9)]):
        below = np.polymul(below, factor)
    above, below = np.round(above, 6), np.round(below, 6)
    text = f"tf({above.tolist()}, {below.tolist()}{', 1' if discrete else ''})"
    return text, control.tf(above, below, dt=discrete)


@pytest.mark.parametrize("seed", range(8))
def test_the_turns_agree_with_python_control(seed):
    text, L = random_loop(random.Random(seed), discrete=seed % 2 == 1)
    found, poles = solved("nyquist", text), control.feedback(L).poles()
    assert found["Z"] == np.sum(abs(poles) > 1 if seed % 2 else poles.real > 0)
    assert found["N"] == control.nyquist_response(L, warn_encirclements=False).count


@pytest.mark.parametrize("seed", range(5))
def test_margins_with_dead_time_agree_with_a_pade_model(seed):
    dice = random.Random(seed)
    gain, lag, other, delay = (round(dice.uniform(*x), 2) for x in ((1.5, 6), (1, 9), (0.1, 1), (0.1, 1.5)))
    found = solved("margins", f"{gain} exp(-{delay}s)/(({lag}s + 1)({other}s + 1))")
    L = control.tf(gain, np.polymul([lag, 1], [other, 1])) * control.tf(*control.pade(delay, 8))
    names = "gain_margin phase_margin phase_crossover crossover"
    assert floats(found, names) == pytest.approx(control.margin(L), rel=1e-5)


def test_a_loop_that_is_not_causal_is_unstable_without_readings():
    found = exactctl.solve("margins", G="0.615(z^2 + 1.6z + 0.73)/(z + 0.94)")
    assert (found.status, found.answers) == ("impossible", {})


def test_rounded_hand_work_with_dead_time_earns_full_marks():
    work = "w_c = 0.577\nPM = 103.5\nw_pc = 3.34\nGM = 5.04\nGM_dB = 14.04\nDM = 3.13\n"
    problem = "problems: [{parts: [{task: margins, G: 2exp(-0.5s)/(3s + 1)}]}]"
    (mark,) = handwork.check(work, problem).marks
    assert mark.score == mark.points > 0
