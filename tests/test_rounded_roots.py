"""Rounded polynomials keep their roots, wide values keep their entries, and scales stay copyable."""

import random
import re
from functools import reduce

import numpy as np
import pytest
from pages import flattened, page, solved

from exactctl._algebra.poly import Poly
from exactctl._algebra.scalar import product, rational, symbol
from exactctl._render.documents.writing import solution
from exactctl._render.maths.text import Text
from exactctl._values.forms import in_decimals
from exactctl._values.present import Presenter

DENSE = (
    'A: "[-0.256 -0.323 0 0; -0.598 0.42 0.12 0.39; 0 0 -0.87 -0.218; -0.653 0 0.499 0.216]", '
    'time: discrete, B: "[0.614; 0.0717; -0.79; -0.293]", C: "[-0.386 -0.513 -0.867 -0.749]"'
)
PI = 'system: a, controller: "0.02(z + 1)/(z - 1)"'


def printed_roots(form):
    """Those of a product of polynomials, from the digits that it shows."""

    def value(x):
        if x.op in ("num", "sym"):
            return np.poly1d([float(x.data)] if x.op == "num" else [1, 0])
        if x.op == "pow":
            return value(x.args[0]) ** int(x.args[1].data)
        if x.op == "neg":
            return -value(x.args[0])
        return reduce(np.polyadd if x.op == "add" else np.polymul, map(value, x.args))

    return [root for x in (form.args if form.op == "mul" else [form]) for root in value(x).roots]


def test_poles_near_one_stay_on_their_side_of_the_circle():
    dice = random.Random(7)
    for _ in range(40):
        gaps = [rational(dice.choice([-1, 1, 1]) * k, 70001) for k in dice.sample(range(5, 3000), 3)]
        p = product(symbol("z") - 1 + gap for gap in gaps)
        roots = printed_roots(in_decimals(Presenter(), p)[0])
        assert len(roots) == Poly.of(p, "z").degree
        assert sum(abs(x) > 1 for x in roots) == sum(gap.q < 0 for gap in gaps)


def test_roots_on_the_imaginary_axis_keep_their_factor():
    s = symbol("s")
    p = (s**2 + rational(10, 7)) * (s + rational(1, 3))
    assert Text()(in_decimals(Presenter(), p)[0]) == "(s^2 + 1.429)(s + 0.3333)"


def test_a_sampled_loop_keeps_its_integrator_and_its_stability():
    text = page('discretize, G: "10/((s + 1)(s + 10))", h: 0.02', f"feedback, {PI}", f"margins, {PI}")
    assert "/((z - 1)(z^2 - 1.799z + 0.8025))" in text
    assert "│ z^3 - 2.79889z^2 + 2.60152z - 0.802484 │" in text
    assert "z^3 │ 1 -2.79889 2.60152 -0.802484" in text
    assert "or to more where fewer would misplace a root" in text
    assert "6.42(1 - cos(ω))^3" in text
    assert "e^-0.22" not in text


def test_a_slow_pole_is_not_rounded_to_one():
    text = page('discretize, G: "1/(2500s + 1)", h: 0.1')
    assert "(z - 0.99996) │" in text
    assert "1.000" not in text


@pytest.mark.parametrize(
    ("part", "wanted", "unwanted"),
    [
        (
            'discretize, G: "(1 + 1/(34.31s))/(9.22(0.15 + 3.17/34.31))", h: 0.1, method: tustin',
            "│ (0.4481z - 0.4468)/(z - 1) │",
            "7667813",
        ),
        (
            'feedback, G: "0.0274/(s((3.2284e-6s + 3.5077e-6)(2.75e-6s + 4) + 0.0274^2))", controller: 21',
            "S(s) ≈ (s^3 + (1.455·10^6) s^2",
            "355124",
        ),
        (
            'feedback, G: "9.22pade(3.17, 2)/(34.31s + 1)", controller: "(1 + 1/(34.31s))/2.2349"',
            "/(s^3 + 1.893s^2 + 1.194s) │",
            "100489",
        ),
        (
            'frequency-response, G: "(s + 9)/(s^2 + 20s + 100 + (10pi/log(10))^2)"',
            "│ √((ω^2 + 81)/(ω^4 - 172.3ω^2 + 81880)) │",
            "ln(5)",
        ),
        ('frequency-response, G: "-2/(s + 1)", w: 1', "The negative gain counts here as +180°", "c_1"),
        ('frequency-response, G: "2/(s + 1)", w: 1', "as on a Bode plot.", "negative gain"),
        ('frequency-response, G: "2/(s - 1)", w: 1', "(-135°)", "negative gain"),
        (f"response, {DENSE}, u: impulse, method: laplace", "X_1(z) ≈ -2.247 + 0.04412z", "c_1"),
        (f"transfer-function, {DENSE}", "adj(zI - A) ≈ z^3 I + z^2", "c_1"),
        (f"norm, {DENSE}", "are 10 linear equations, with the solution", "w_11"),
        ('jury, polynomial: "z^12 - 0.9z^11 + 0.05"', "gives 13 rows, which begin with", "z^0 │"),
    ],
)
def test_what_a_page_shows(part, wanted, unwanted):
    text = page(part)
    assert wanted in text
    assert unwanted not in text


def test_a_wide_matrix_runs_on_with_all_of_its_entries():
    rows = [[f"{1000 * i + j}.125" for j in range(12)] for i in (1, 2)]
    homework = solved(f'pbh, A: "diag(1, 2)", B: "[{"; ".join(map(" ".join, rows))}]"')
    text = solution(homework, "text", "full")
    assert max(map(len, text.splitlines())) <= 90
    assert re.search(r"B = ⎡1000.125 .* \.\.\.\n", text)
    assert "2011.125⎦" in text
    assert r"\right.\quad\cdots" in flattened(homework, "latex")
