"""The ways to discretize, with dead time, and a G that is worked with no state."""

import random

import control
import handwork
import numpy as np
import pytest
import scipy.signal
import sympy as sp
from pages import flattened

import exactctl
from exactctl._solving.run import solve_text

z = sp.Symbol("z")
AT = 1.3 + 0.4j


def text(*parts, given="", assume=""):
    head = f"problems:\n  - given: {{{given}}}\n    assume: [{assume}]\n    parts:\n"
    return head + "".join(f"      - {{task: {x}}}\n" for x in parts)


def page(*parts, **keys):
    return flattened(solve_text(text(*parts, **keys), "x.yaml"))


def sampled(**inputs):
    return complex(exactctl.solve("discretize", **inputs).answers["G"].subs(z, AT).evalf(20))


def plant(seed):
    draw = random.Random(seed)
    above, below = ([round(draw.uniform(0.3, 6), 2) for _ in range(n)] for n in (2, 3))
    return above, below, f"tf({above}, {below})"


@pytest.mark.parametrize("seed", range(2))
def test_each_method_agrees_with_python_control(seed):
    above, below, G = plant(seed)
    theirs = control.tf(above, below)
    for method, name in (
        ("zoh", "zoh"),
        ("foh", "foh"),
        ("backward", "backward_diff"),
        ("matched", "matched"),
    ):
        assert sampled(G=G, h=0.13, method=method) == pytest.approx(theirs.sample(0.13, name)(AT))
    warped = theirs.sample(0.13, "tustin", prewarp_frequency=4.1)
    assert sampled(G=G, h=0.13, method="tustin", prewarp=4.1) == pytest.approx(warped(AT))


@pytest.mark.parametrize(("method", "name"), [("foh", "foh"), ("backward", "backward_diff")])
def test_the_matrices_are_those_of_scipy(method, name):
    model = [[0, 1], [-2, -3]], [[1, 0], [2, 1]], [[1, 4]], [[0, 1]]
    found = exactctl.solve("discretize", **dict(zip("ABCD", model)), h=0.3, method=method).answers
    wanted = scipy.signal.cont2discrete(tuple(map(np.array, model)), 0.3, name)
    assert all(np.allclose(np.array(found[x].evalf(), float), y) for x, y in zip("ABCD", wanted))


@pytest.mark.parametrize("delay", [0.07, 0.4, 0.53])
def test_dead_time_gives_the_samples_of_the_late_step_response(delay):
    above, below, G = plant(3)
    times = 0.2 * np.arange(120) - delay
    grid = np.arange(2400) / 100
    step = scipy.signal.step((above, below), T=grid)[1]
    wanted = (1 - 1 / AT) * np.sum(np.interp(times, grid, step, left=0) / AT ** np.arange(120))
    assert sampled(G=f"{G}*exp(-{delay}s)", h=0.2) == pytest.approx(wanted)


def test_dead_time_in_letters():
    found = page("discretize, G: exp(-T*s)/s, h: h", assume="T > 0, T < h")
    assert "(b_1 z + b_0)/(z(z - 1))" in found and "b_1 = h - T, b_0 = T" in found


def test_an_improper_controller_has_no_states():
    found = exactctl.solve("discretize", G="2 + 3s", h="1/2", method="backward").answers
    assert set(found) == {"G"} and sp.cancel(found["G"] - (8 * z - 6) / z) == 0


def test_matching_an_integrator_keeps_the_velocity_constant():
    G = exactctl.solve("discretize", G="6/(s(s + 2))", h="1/2", method="matched").answers["G"]
    assert float(sp.cancel(G * (z - 1) * 2).subs(z, 1)) == pytest.approx(3)


def test_a_transfer_function_shows_no_state_unless_one_is_needed():
    given = "G: 1/(s(s + 1)), h: 0.5"
    plain = page("discretize", "feedback, system: a", given=given)
    assert "(0.1065z + 0.0902)/((z - 1)(z - 0.6065))" in plain and "A_d" not in plain and " A = " not in plain
    assert "A_d" in page("discretize", "place, system: a, poles: [0, 0]", given=given)
    assert "A_d" in page("discretize, ask: [A]", given=given)


def test_a_later_part_takes_a_model_with_dead_time():
    parts = ("discretize, G: exp(-0.3s)/(s + 1), h: 0.2", "transfer-function, system: a")
    found = solve_text(text(*parts), "x.yaml").parts()[1].answer_values()
    assert found["dc_gain"] == 1 and len(found["poles"]) == 3


def test_the_forward_difference_may_lose_a_stable_pole():
    assert "too long" in page("discretize, G: 1/(s + 30), h: 0.1, method: euler")


@pytest.mark.parametrize(
    ("inputs", "message"),
    [
        ({"G": "1/s", "h": 1, "prewarp": 1}, "goes with the method tustin"),
        ({"G": "1/s", "h": 1, "prewarp": 4, "method": "tustin"}, "Nyquist"),
        ({"G": "exp(-s/2)/s", "h": 1, "method": "tustin"}, "no whole number"),
        ({"G": "exp(-T*s)/s", "h": 1}, "between which two samples"),
        ({"G": "[1/s, 1]", "h": 1, "method": "matched"}, "one input"),
        ({"G": "1/(s^2 + 4)", "h": "pi", "method": "matched"}, "cannot be matched"),
        ({"G": "s", "h": 1}, "improper"),
    ],
)
def test_bad_input(inputs, message):
    with pytest.raises(exactctl.InputError, match=message):
        exactctl.solve("discretize", **inputs)


def test_hand_work_in_decimals_is_marked():
    problem = text("discretize, G: 2/(s + 2), h: 0.1")
    right, wrong = (
        handwork.check(f"Y(s) = 1/s - 1/(s + 2)\nG(z) = {x}", problem)
        for x in ("0.1813/(z - 0.8187)", "z/(z - 1) - z/(z - e^(-0.2))")
    )
    assert [x.verdict for x in right.findings] == ["correct", "rounded"]
    assert [x.verdict for x in wrong.findings] == ["correct", "wrong"]


@pytest.mark.parametrize(
    ("G", "h"), [("k/(s(s + 1))", "1"), ("1/(s + k)", "1/2"), ("1/s^2", "k"), ("k exp(-s/2)/(s + 1)", "1")]
)
def test_a_parameter_k_is_not_the_number_of_the_sample(G, h):
    found = exactctl.solve("discretize", G=G, h=h, assume="k > 0").answers["G"]
    (k,) = (x for x in found.free_symbols if x.name == "k")
    wanted = sampled(G=G.replace("k", "3"), h=h.replace("k", "3"))
    assert complex(found.subs({k: 3, z: AT})) == pytest.approx(wanted)
