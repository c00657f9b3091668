"""Process models typed with measured time constants, alone and as transfer matrices."""

import re

import control
import numpy as np
import pytest
from pages import page

import exactctl

LAGS = 'G: "2.3/((3.4s + 1)(7.1s + 1))"'
COLUMN = "[12.8/(16.7s + 1), -18.9/(21s + 1); 6.6/(10.9s + 1), -19.4/(14.4s + 1)]"


@pytest.mark.parametrize(
    ("part", "wanted"),
    [
        ('response, G: "1.2/(3.4s + 1)", u: step', "│ 1.2 - 1.2 e^(-0.2941t) │"),
        (f"response, {LAGS}, u: step", "2.3/(s(7.1s + 1)(3.4s + 1))"),
        ('response, G: "1.2exp(-2s)/(3.4s + 1)", u: step', "e^(-0.2941(t - 2))"),
        (f"feedback, {LAGS}, controller: K", "K > -0.4348"),
        (f"expm, {LAGS}", "λ ≈ -0.1408, -0.2941"),
        (f"place, {LAGS}, poles: [-1.1, -2.3]", "│ [2.489 2.965] │"),
        (f"charpoly, {LAGS}", "s^2 + 0.435s + 0.04143"),
    ],
)
def test_dividing_by_a_time_constant_leaves_no_fractions(part, wanted):
    text = page(part)
    assert wanted in text
    assert not re.search(r"\dt?/\d\d+(?![\d.])", text)


def test_a_transfer_matrix_is_worked_output_by_output():
    text = page(f'response, G: "{COLUMN}", u: "[1; 0]"')
    assert "y_1(t) ≈ 12.8 - 12.8 e^(-0.05988t)" in text
    assert "y_2(t) ≈ 6.6 - 6.6 e^(-0.09174t)" in text
    assert "state-space model" not in text


def test_the_outputs_of_a_transfer_matrix_add_up_its_columns():
    y = exactctl.solve("response", G=COLUMN, u="[1; 0.5]").answers["y"]
    plant = control.tf([[[12.8], [-18.9]], [[6.6], [-19.4]]], [[[16.7, 1], [21, 1]], [[10.9, 1], [14.4, 1]]])
    for i in range(2):
        steps = [control.step_response(plant[i, j], np.linspace(0, 7, 8)).outputs[-1] for j in range(2)]
        assert float(y[i].subs(*y.free_symbols, 7)) == pytest.approx(steps[0] + 0.5 * steps[1])


@pytest.mark.parametrize(
    "given",
    [
        'G: "[1/(z - 0.5), 0; 0.3/(z(z - 0.2)), z/(z + 0.4)]", u: "[0; delta(k - 1)]"',
        'G: "[1/(z - 0.5), 0; 0.3/(z(z - 0.2)), z/(z + 0.4)]", u: step, samples: 4',
        'G: "[1/(s + 1), 2/(s + 3); 1/(s + 1), 1/(s + 1)]", u: "[sin(t); 0]"',
        'G: "[1/(s + 1), 2/(s + 3)]", u: impulse',
        'G: "[K/(s + 2); 1/(s(s + 2))]", u: step',
    ],
)
def test_a_transfer_matrix_has_the_response_of_its_realization(given):
    by_default, by_states = (
        exactctl.solve_file(f"problems: [{{parts: [{{task: response, method: {method}, {given}}}]}}]")
        for method in ("auto", "state")
    )
    (found,), (wanted,) = by_default.values(), by_states.values()
    assert (found.answers["y"] - wanted.answers["y"]).expand().is_zero_matrix


def test_the_magnitude_of_an_integrator_with_three_lags():
    text = page('frequency-response, G: "1.5/(s(25.3s + 1)(8.76s + 1)(0.261s + 1))"')
    assert "│ √(0.0006724/(ω^6 + 14.69ω^4 + 0.2143ω^2 + 0.0002989))/ω │" in text


def test_step_info_takes_a_sampled_dead_time_out():
    plant = 'G: "1.41exp(-1.17s)/(0.167s + 1)"'
    text = page("discretize, h: 0.209", "step-info, system: a", given=plant)
    assert "y_0(k) ≈ 1.41 - 0.8527·0.2861^k" in text
    assert "k_10 = 6, k_90 = 8" in text
    assert "δ" not in text


def test_the_times_of_a_loop_with_a_very_slow_and_a_fast_pole():
    found = exactctl.solve("step-info", G="(0.0512s + 0.00163)/(s^2 + 19.65s + 0.00163)").answers
    slow, fast = sorted(-np.roots([1, 19.65, 0.00163]))
    size = (0.00163 - 0.0512 * slow) / (slow * (fast - slow))
    assert float(found["settling_time"]) == pytest.approx(np.log(size / 0.02) / slow)


def test_a_sampled_plant_with_dead_time_is_inverted_by_the_shift_theorem():
    plant = 'G: "5.85exp(-2.21s)/((3.03s + 1)(17.1s + 1))"'
    text = page("discretize, h: 0.124", "inverse-laplace, F: a.G", given=plant)
    assert "f(k) = f_0(k - 18) for k ≥ 18, and f(k) = 0 before that" in text


def test_the_shift_leaves_an_entry_of_the_table():
    text = page('inverse-laplace, F: "z^-5/(z - 0.5)"')
    assert "f_0(k) = │ 0.5^k │" in text
    assert "f(k) = f_0(k - 6)" in text


def test_no_jury_table_is_filled_with_polynomials_in_the_gain():
    text = page('feedback, G: "0.115(z + 0.502)/(z^4(z - 0.14)(z - 0.806)(z - 0.875))", controller: K')
    assert "has the form p_0 + K p_1," in text
    assert "internally stable if -0.1207 < K < 0.3557" in text
    assert "K^2" not in text


def test_a_loop_that_settles_after_thousands_of_samples():
    above, below = [0.00137, -0.00131], [1, -1.99863, 0.99869]
    found = exactctl.solve("step-info", G="(0.00137z - 0.00131)/(z^2 - 1.99863z + 0.99869)").answers
    outputs = control.step_response(control.tf(above, below, True), np.arange(9000)).outputs
    assert found["settling_time"] == np.flatnonzero(abs(outputs - 1) > 0.02)[-1] + 1


def test_a_stable_pi_loop_has_no_case_for_a_gain_of_zero():
    text = page('feedback, G: "0.85/(12.7s + 1)", controller: "Kc(1 + 1/(Ti s))"')
    assert "⎧ 0 if Kc Ti > 0 and Kc > -1.176 │" in text
    assert "1/(0.85Kc + 1)" not in text


def test_late_samples_of_a_loop_whose_poles_have_no_formula():
    above, below = [0.0018, -0.0016], [1, -1.624, 0.689, -0.0632, -0.0016]
    G = "(0.0018z - 0.0016)/(z^4 - 1.624z^3 + 0.689z^2 - 0.0632z - 0.0016)"
    outputs = control.step_response(control.tf(above, below, True), np.arange(12000)).outputs
    found = exactctl.solve("step-info", G=G).answers
    assert found["settling_time"] == np.flatnonzero(abs(outputs - 1) > 0.02)[-1] + 1 > 5000
