"""Plants with measured coefficients, sampled and then analysed."""

import functools
from pathlib import Path

import control
import numpy as np
import pytest
import scipy.optimize
import scipy.signal
import sympy as sp

import exactctl
from exactctl._algebra.balls import Point
from exactctl._algebra.functions import cos, derivative, exp
from exactctl._algebra.poly import Poly
from exactctl._algebra.scalar import ONE, product, rational, symbol
from exactctl._algebra.stability import is_stable
from exactctl._algebra.truth import holds_at

LAGS = [[-3.95, 1.19], [0.231, -1.09]], [[0], [0.582]], [[-6.22, 0.331]]


def after_a_hold(given, h, *parts):
    """The answers of each part, the hold first."""
    later = "".join(f", {{system: a, task: {part}}}" for part in parts)
    solved = exactctl.solve_file(
        f"problems: [{{given: {{{given}}}, parts: [{{task: discretize, h: {h}}}{later}]}}]"
    )
    assert [x.message for x in solved.values()] == [""] * (1 + len(parts))
    return [x.answers for x in solved.values()]


def typed(model):
    return ", ".join(f"{name}: {M}" for name, M in zip("ABC", model))


def held(model, h):
    return control.c2d(control.ss(*model, 0), h)


def test_the_gain_in_decibels_at_any_frequency():
    level = after_a_hold(typed(LAGS), 0.05, "frequency-response")[1]["magnitude_db"]
    wanted = 20 * np.log10(abs(held(LAGS, 0.05)(np.exp(0.3j))))
    assert complex(level.subs(*level.free_symbols, sp.Rational(3, 10))) == pytest.approx(wanted)


def test_poles_are_placed_by_matching_coefficients():
    model = [[0, 1, 0], [0, 0, 1], [-1.7, -2.31, -3.9]], [[0], [0], [1.4]], [[1, 0, 0]]
    K = after_a_hold(typed(model), 0.05, "place, method: matching, poles: [0.5, 0.6, 0.7]")[1]["K"]
    plant = held(model, 0.05)
    wanted = scipy.signal.place_poles(plant.A, plant.B, [0.5, 0.6, 0.7]).gain_matrix
    assert np.array(K.evalf(20), dtype=float) == pytest.approx(wanted)


def held_transfer(above, factors, h):
    below = functools.reduce(np.polymul, factors)
    return control.c2d(control.tf(above, below), h)


def at(x, value):
    return complex(x.subs(*x.free_symbols, value).evalf(30))


@pytest.mark.parametrize(
    ("G", "above", "factors", "h"),
    [
        ("1.64/((34.7s + 1)(3.2s + 1))", 1.64, [[34.7, 1], [3.2, 1]], 0.5),
        ("5.3/(s(0.37s + 1)(0.052s + 1))", 5.3, [[1, 0], [0.37, 1], [0.052, 1]], 0.05),
        ("0.004395/(1.219e-7s^2 + 0.0006698s + 0.007844)", 0.004395, [[1.219e-7, 0.0006698, 0.007844]], 0.05),
    ],
)
def test_a_hold_adds_no_pole(G, above, factors, h):
    sampled, lowest = after_a_hold(f"G: {G}", h, "transfer-function")
    wanted = held_transfer(above, factors, h)
    assert len(lowest["poles"]) == sampled["A"].rows == len(wanted.poles())
    assert sp.degree(sp.denom(sampled["G"]), *sampled["G"].free_symbols) == len(wanted.poles())
    assert at(sampled["G"], 2) == pytest.approx(wanted(2))


def test_a_step_response_after_dead_time_and_unrelated_lags():
    found = after_a_hold("G: 7.81exp(-2s)/((9.2s + 1)(1.7s + 1))", 1, "step-info")[1]
    assert float(found["final_value"]) == pytest.approx(7.81)


def test_coefficients_that_cancel_in_floats_do_not_refute_their_roots():
    after_a_hold("G: 0.74/(s(34.3s + 1)(2.1s + 1))", 0.1, "bode, h: 0.1")


def test_margins_where_a_sampled_pole_is_all_but_zero():
    found = after_a_hold(
        "G: 0.0274/(s((3.2284e-6s + 3.5077e-6)(2.75e-6s + 4) + 0.0274^2))", 0.001, "margins"
    )[1]
    below = np.polyadd(np.polymul([3.2284e-6, 3.5077e-6], [2.75e-6, 4]), [0.0274**2])
    plant = held_transfer(0.0274, [[1, 0], below], 0.001)
    w = scipy.optimize.brentq(lambda w: abs(plant(np.exp(1j * w))) - 1, 1e-3, 1)
    assert float(found["phase_margin"]) == pytest.approx(np.degrees(np.angle(-plant(np.exp(1j * w)))))


def test_exponentials_of_unrelated_rates_are_factored():
    z, a, b, c = symbol("z"), *(exp(rational(-5, q)) for q in (347, 32, 19))
    assert (z - a) * (z * b - c) * (z - 1) / ((z - 1) * (z - b) * (z - a)) == (z * b - c) / (z - b)
    unit, factors = ((z - a) ** 2 * (z - b) * (z * a - c) * 3).factors()
    assert sorted(power for _, power in factors) == [1, 1, 2]
    assert product([unit, *(f**power for f, power in factors)]) == (z - a) ** 2 * (z - b) * (z * a - c) * 3


@pytest.mark.parametrize("samples", [3, 10])
def test_the_gains_that_a_sampled_dead_time_allows(samples):
    plant = f"G: 2exp(-{samples / 10}s)/(50s^2 + 15s + 1)"
    stable = after_a_hold(plant, 0.1, "feedback, controller: K")[1]["internally_stable"]
    (K,) = stable.free_symbols
    sampled = held_transfer(2, [[50, 15, 1]], 0.1) * control.tf([1], [1] + [0] * samples, 0.1)
    for gain in (-0.51, -0.49, 1, 7.5, 7.55, 20, 21.5, 22, 1e4):
        inside = max(abs(control.feedback(gain * sampled).poles())) < 1
        assert bool(stable.subs(K, sp.Rational(str(gain)))) == inside, gain


def test_no_crossing_is_lost_where_a_real_coefficient_is_a_cosine():
    s, K = symbol("s"), symbol("K")
    stable = is_stable(Poly.of((s + 1) ** 4 * (s + cos(ONE)) + K, "s"), False)
    for gain in (-1, 1, 2, 3, 100):
        inside = max(np.roots(np.polyadd(np.poly([-1] * 4 + [-np.cos(1)]), [gain])).real) < 0
        assert holds_at(stable, Point(0, (("K", rational(gain).q),))) == inside, gain


def test_a_range_of_gains_that_format_1_saved_by_hurwitz_verifies():
    saved = Path(__file__).parent / "data/released-gain-range.json"
    assert exactctl.verify(saved.read_text("utf-8")).passed


def test_a_slight_overshoot_after_hundreds_of_samples():
    plant = "G: 0.604(-1.32s + 1)/((18.4s + 1)(s + 0.376)(1.62s^2 + 0.117s + 1))"
    found = after_a_hold(plant, 0.417, "step-info")[1]
    sampled = held_transfer([-0.604 * 1.32, 0.604], [[18.4, 1], [1, 0.376], [1.62, 0.117, 1]], 0.417)
    assert found["peak_time"] == np.argmax(control.step_response(sampled, np.arange(900) * 0.417).outputs)


def test_a_polynomial_behind_exponentials_that_do_not_cancel():
    z, a, b = symbol("z"), exp(rational(-209, 167)), exp(rational(-125, 167))
    F = (z * (1 - b) + b - a) / ((z - 1) * (z - a))
    for _ in range(4):
        F = derivative(F, "z")
    assert Poly.of(F * (z - 1) ** 5 * (z - a) ** 5, "z").degree == 5
