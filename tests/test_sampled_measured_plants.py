"""Plants with measured coefficients, sampled and then analysed."""

import control
import numpy as np
import pytest
import scipy.signal
import sympy as sp

import exactctl

LAGS = [[-3.95, 1.19], [0.231, -1.09]], [[0], [0.582]], [[-6.22, 0.331]]
TWO_BY_TWO = (
    [[-0.337, -0.0432, -3.87, 0], [0, -0.113, 0.043, -0.0695], [0, 1.85, -18.1, -6.46], [0.258, 0.0965, 0.0489, -19.9]],
    [[0, 0], [0.0447, -0.0426], [0.694, 3.04], [1.03, -0.189]],
    [[0.477, 0, 0, 3.35], [-0.219, -2.5, -13.5, -0.593]],
)  # fmt: skip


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


def test_the_peak_of_a_matrix_whose_turning_points_crowd_together():
    gain = after_a_hold(typed(TWO_BY_TWO), 0.05, "small-gain")[1]["gain"]
    plant = held(TWO_BY_TWO, 0.05)
    peak = max(np.linalg.norm(plant(np.exp(1j * w)), 2) for w in [0, *np.logspace(-4, 0.49, 300)])
    assert float(gain) == pytest.approx(peak, rel=1e-4)
