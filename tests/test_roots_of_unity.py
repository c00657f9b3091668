"""Sums of roots of unity that the normal form does not cancel, as at the frequency π/5 in z."""

import cmath
import math

import pytest

import exactctl
from exactctl._algebra.functions import cos, sin
from exactctl._algebra.roots_of_unity import cancels_on_the_circle
from exactctl._algebra.scalar import PI_VALUE, rational, symbol, total


@pytest.mark.parametrize("n", [5, 7, 9])
def test_the_corners_of_a_regular_polygon_add_up_to_zero(n):
    corners = total(cos(PI_VALUE * rational(2 * k, n)) for k in range(n))
    turned = sin(PI_VALUE / n) - cos(PI_VALUE / 2 - PI_VALUE / n)
    assert cancels_on_the_circle(corners * symbol("a")) and cancels_on_the_circle(turned)
    assert not cancels_on_the_circle(corners + rational(1, 10**400))
    assert not cancels_on_the_circle(corners + cos(PI_VALUE / n))


@pytest.mark.parametrize("n", [5, 7, 8, 9, 10])
def test_the_response_at_a_part_of_half_a_turn(n):
    found = exactctl.solve("frequency-response", G="1/(z - 0.5)", w=f"pi/{n}").answers
    true = 1 / (cmath.exp(1j * math.pi / n) - 0.5)
    assert [complex(found[name]) for name in ("magnitude", "phase")] == pytest.approx(cmath.polar(true))


def test_a_lag_at_a_fifth_of_half_a_turn():
    found = exactctl.solve("compensator", G="1/((z - 1)(z - 0.5))", kind="lag", factor="5", crossover="pi/5")
    assert found.status == "solved"
