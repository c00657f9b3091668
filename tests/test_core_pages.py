"""The lines of working that a student needs to redo the linear algebra by hand."""

import random
from types import SimpleNamespace

import pytest
import sympy as sp
from pages import page

import exactctl
from exactctl._algebra import linear
from exactctl._algebra.matrix import Matrix
from exactctl._algebra.scalar import rational
from exactctl._base.terms import literal, ref
from exactctl._kernel.evaluate import Evaluator
from exactctl._render.maths.tableaux import row_operations


def done_in_order(M, arrow):
    rows = {f"r_{i + 1}": M.take([i]) for i in range(M.rows)}
    for left, sign, right in (label.args for label in arrow.args):
        if sign.data == "swap":
            rows[left.data], rows[right.data] = rows[right.data], rows[left.data]
        else:
            formula = right.rewrite(lambda x: ref(x.data) if x.op == "sym" else None)
            rows[left.data] = Evaluator(dict(rows))(formula)
    return Matrix(row.entries[0] for row in rows.values())


@pytest.mark.parametrize("reduced", [True, False])
def test_row_operations_are_right_when_done_in_order(reduced):
    dice = random.Random(1)
    for _ in range(30):
        M = Matrix([rational(dice.choice([0, 0, 1, -1, 2, 3])) for _ in range(5)] for _ in range(4))
        for _, E, result in linear.elimination(M, reduced=reduced):
            assert done_in_order(M, row_operations(E, SimpleNamespace(value=literal))) == result
            M = result


@pytest.mark.parametrize(
    ("task", "givens", "lines"),
    [
        ("eigen", 'A: "[2 1 0; 0 2 0; 0 1 3]"', ["r_2 ↔ r_3", "r_3 ← r_3 - r_2"]),
        ("expm, method: jordan", 'A: "[a b; -b a]"', ["e^((a + j b) t)", "Euler's formula"]),
        ("expm, method: laplace", 'A: "[0 1; -2 -3]"', ["= 2/(s + 1) - 1/(s + 2)"]),
        ("expm, method: laplace", 'A: "[0 1; -5 -2]"', ["(s + 1)/((s + 1)^2 + 2^2)"]),
        ("expm, method: series", 'A: "[0 1 0; 0 0 1; -2 -5 -4]"', ["P_1 = (A + I)^2", "P_2 = I - P_1"]),
        ("expm", 'A: "[0 1; 0 0]"', ["Since A^2 = 0", "I + A t"]),
        ("controllability", 'A: "[1 0 0; 0 2 0; 0 0 -1]", B: "[1; 0; 0]"', ["The mode 2 does not lie"]),
        ("observability", 'A: "[-1 0; 1 2]", C: "[1 0]"', ["leaves x_2 free", "AN ="]),
        (
            "kalman-decomposition",
            'A: "[-1 0; 0 -2]", B: "[1; 1]", C: "[1 0]"',
            ["The mode -2 is reachable but unobservable", "= 1/(s + 1)"],
        ),
        ("place", 'A: 2, B: 3, poles: "[-4]"', ["K = (2 - (-4))/3", "u = -2x"]),
        ("place", 'A: "[1 2; 3 0]", B: "[1; 0]", poles: "[-2+j, -2-j]"', ["u = -5x_1 - (11/3) x_2"]),
        ("minimal", 'G: "(s+1)/(s^2+3s+2)"', ["(s + 1)/((s + 1)(s + 2)) = 1/(s + 2)"]),
        ("realize, form: modal", 'G: "(s+3)/(s^2+3s+2)"', ["(s + 3)/(s + 2) at s = -1"]),
        ("transfer-function", 'A: "[0 1; -2 -3]", B: "[0; 1]", C: "[1 1]"', ["C] loses rank at -1"]),
    ],
)
def test_the_page_shows_the_working(task, givens, lines):
    text = page(task, given=givens)
    assert [line for line in lines if line not in text] == []


def test_a_cubic_in_a_parameter_with_one_real_root_has_a_modal_form():
    found = exactctl.solve("canonical-form", A="[1 2 1; -2 0 2; -k -1 2]", form="modal", assume="k > 0")
    modal = found.answers["A"]
    (root,) = modal[0, 0].free_symbols
    real = sp.Poly([1, -3, 10, -4], sp.Symbol("x")).real_roots()[0].evalf(30)
    at_two = modal.subs({x: 2 for x in modal.free_symbols if x.name == "k"}).subs(root, real)
    assert [float(c) for c in at_two.charpoly().all_coeffs()] == pytest.approx([1, -3, 10, -4])
    assert at_two[1, 2] == -at_two[2, 1] > 0
    assert "only one root is real" in " ".join(found.text().split())
