"""The systems of SymPy and python-control go in exactly, and models come back."""

import subprocess
import sys

import control
import pytest
import sympy as sp
from sympy.physics.control import Series, StateSpace, TransferFunctionMatrix
from sympy.physics.control import TransferFunction as TF

from exactctl import InputError, solve

s, z, k = sp.symbols("s z k")
PLANT = [[[0, 1], [-2, -3]], [[0], [1]], [[1, 0]], [[2]]]
LAG = TF(1, s + 1, s)


def lists(system):
    return [getattr(system, name).tolist() for name in "ABCD"]


@pytest.mark.parametrize(
    "system",
    [
        StateSpace(*map(sp.Matrix, PLANT)),
        control.ss(*PLANT),
        TF(4 * s**2 + 12 * s + 10, 2 * (s + 1) * (s + 2), s),
        control.tf([4, 12, 10], [2, 6, 4]),
    ],
)
def test_each_kind_of_system(system):
    assert lists(solve("charpoly", system=system).to_sympy()) == PLANT
    loop = solve("place", system, poles=[-2, -3])
    closed = [[[0, 1], [-6, -5]], [[0], [1]], [[-7, -4]], [[2]]]
    assert lists(loop.to_sympy()) == closed
    positive = solve("place", system, poles=[-2, -3], feedback="positive")
    assert lists(positive.to_control()) == closed


@pytest.mark.parametrize("top", [{"companion": "top"}, {"conventions": {"companion": "top"}}])
def test_nothing_is_cancelled_and_the_convention_holds(top):
    found = solve("observability", G=TF(s + 1, (s + 1) * (s + 2), s), **top)
    assert found.answers["unobservable_modes"] == [-1]
    assert lists(found.to_sympy()) == [[[-3, -2], [1, 0]], [[1], [0]], [[1, 1]], [[0]]]


def test_floats_are_exact_before_they_are_multiplied():
    found = solve("charpoly", TF(1, (s + 0.1) * (s + 0.2), s))
    assert set(found.answers["eigenvalues"]) == {sp.Rational(-1, 10), sp.Rational(-1, 5)}
    plain = str(solve("charpoly", A=[[0, 1], [-0.02, -0.3]]))
    assert plain[plain.index("χ(s)") :].split("All")[0] in str(found)


@pytest.mark.parametrize("companion", ["bottom", "top"])
def test_several_inputs_and_outputs(companion):
    rows = [[LAG, TF(3, 1, s), TF(1 + 1 / s, 2, s)], [TF(k * s, (s + 1) * (s + 2), s), TF(0, 1, s), LAG]]
    found = solve("controllability", TransferFunctionMatrix(rows), companion=companion)
    assert (found.answers["rank"], found.answers["controllable"]) == (4, True)
    A, B, C, D = map(sp.Matrix, lists(found.to_sympy()))
    wanted = sp.Matrix([[x.num / x.den for x in row] for row in rows])
    assert (C * (s * sp.eye(4) - A).inv() * B + D - wanted).applyfunc(sp.cancel).is_zero_matrix
    wide = control.tf([[[1], [2]]], [[[1, 3], [1, 4]]])
    assert lists(solve("charpoly", wide).to_control()) == [
        [[-3, 0], [0, -4]],
        [[1, 0], [0, 1]],
        [[1, 2]],
        [[0, 0]],
    ]


@pytest.mark.parametrize(
    ("system", "time", "dt"),
    [
        (control.tf(1, [1, -0.5], 0.1), None, 0.1),
        (control.ss(0.5, 1, 1, 0, True), "discrete", True),
        (control.ss(0.5, 1, 1, 0, None), "discrete", True),
        (control.ss(0.5, 1, 1, 0), None, 0),
        (TF(1, z - 0.5, z), None, True),
        (TF(1, z - 0.5, z), "continuous", 0),
    ],
)
def test_time_is_kept(system, time, dt):
    again = solve("charpoly", solve("charpoly", system, time=time).to_sympy())
    assert again.answers["polynomial"] == (z if dt else s) - sp.Rational(1, 2)
    assert repr(again.to_control().dt) == repr(dt)


def test_new_coordinates_values_and_missing_matrices():
    modal = solve("canonical-form", control.ss(*PLANT), form="modal").to_control()
    assert sorted(modal.A.flat) == [-2, -1, 0, 0] and modal.dcgain() == pytest.approx(2.5)
    loop = solve("place", TF(k, s + k, s), poles="-p", values="k = 2, p = 5")
    assert lists(loop.to_control()) == [[[-5]], [[1]], [[2]], [[0]]]
    assert lists(solve("charpoly", A=k).to_sympy()) == [[[k]], [[0]], [[1]], [[0]]]


@pytest.mark.parametrize(
    ("inputs", "message"),
    [
        ({"G": TF(s**2, s + 1, s)}, "G: this transfer function is improper"),
        ({"G": control.tf([[[1], [1, 0]]], [[[1, 1], [1]]])}, r"entry \(1, 2\) is improper"),
        ({"G": control.tf(2, 1)}, "constant gain"),
        ({"system": control.ss([], [], [], 2)}, "constant gain"),
        ({"G": control.tf(1, [1, float("inf")])}, "finite"),
        ({"G": TF(sp.exp(-s), s + 1, s)}, "not a ratio of polynomials"),
        ({"G": TF(s, z + 1, z)}, "not its variable"),
        ({"G": Series(LAG, LAG)}, "doit"),
        ({"G": control.ss(*PLANT)}, "as system="),
        ({"system": [[1]]}, "not list"),
        ({"system": LAG, "G": LAG}, "not both"),
        ({"system": LAG, "A": 1}, "its own A"),
        ({"system": control.ss(*PLANT), "time": "discrete"}, "in continuous time"),
        ({"A": k}, "give k in values="),
    ],
)
def test_bad_systems(inputs, message):
    with pytest.raises(InputError, match=message):
        solve("charpoly", **inputs).to_control()


def test_an_impossible_task_has_no_model():
    with pytest.raises(InputError, match="place is impossible"):
        solve("place", A="[1 0; 0 2]", B=[1, 0], poles=[-1, -2]).to_sympy()


def test_python_control_is_optional(monkeypatch):
    code = "import sys, exactctl; exactctl.solve('charpoly', A=1).to_sympy(); print('control' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "False\n"
    monkeypatch.setitem(sys.modules, "control", None)
    with pytest.raises(ImportError, match="pip install control"):
        solve("charpoly", LAG).to_control()
