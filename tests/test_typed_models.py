"""Transfer functions typed as tf, zpk and pade, and the dead time that is taken off them."""

import control
import pytest
import sympy as sp

import exactctl

s, z = sp.symbols("s z")


@pytest.mark.parametrize(
    ("inputs", "G"),
    [
        ({"G": "tf([2 0 -8], [1 5 8 4])"}, 2 * (s - 2) / ((s + 1) * (s + 2))),
        ({"G": "zpk([], [0, -1 ± 2j], 10)"}, 10 / (s * (s**2 + 2 * s + 5))),
        ({"G": "zpk(-1, [0.5 0.5], 2, 0.1)"}, 8 * (z + 1) / (2 * z - 1) ** 2),
        ({"G": "tf(1, [2, -1])", "time": "discrete"}, 1 / (2 * z - 1)),
        ({"G": "3*tf(1, [1 1])/s"}, 3 / (s * (s + 1))),
    ],
)
def test_a_typed_model_is_its_fraction(inputs, G):
    found = exactctl.solve("transfer-function", **inputs).answers["G"]
    assert sp.cancel(sp.Matrix([found])[0] - G) == 0


def test_a_common_factor_of_tf_stays_in_its_realization():
    assert exactctl.solve("realize", G="tf([1 1], [1 3 2])").answers["A"].shape == (2, 2)


@pytest.mark.parametrize("degree", [1, 2, 5])
def test_pade_agrees_with_python_control(degree):
    found = sp.Matrix([exactctl.solve("transfer-function", G=f"pade(0.7, {degree})").answers["G"]])[0]
    assert complex(found.subs(s, 2 * sp.I)) == pytest.approx(control.tf(*control.pade(0.7, degree))(2j))


@pytest.mark.parametrize(
    ("G", "message"),
    [
        ("exp(-s)/(s + 1)", r"stability cannot work with the dead time e\^\(-Ts\); write pade"),
        ("(1 - exp(-s))/(s + 1)", "one factor"),
        ("exp(s)/(s + 1)", "cannot be negative"),
        ("zpk([1], [2])", r"write zpk\(zeros, poles, gain\)"),
        ("zpk([], [-1 + j], 1)", "needs its conjugate"),
    ],
)
def test_a_model_that_cannot_be_taken_is_refused_with_its_cause(G, message):
    with pytest.raises(exactctl.InputError, match=message):
        exactctl.solve("stability", G=G)


def test_dead_time_is_read_back_only_where_the_assumptions_hold():
    found = exactctl.solve("frequency-response", G="abs(a) exp(-s)/(s + 1)", assume="a < 0", w=0)
    assert str(found.answers["value"]) == "-a"
