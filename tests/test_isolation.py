"""Named roots of transcendental equations."""

import pickle

import mpmath
import pytest
import sympy as sp

from exactctl._algebra.functions import substitute
from exactctl._algebra.isolation import root_between, roots_between
from exactctl._algebra.scalar import PI_VALUE, rational
from exactctl._algebra.zero import is_zero
from exactctl._base.errors import MathError, Undecided
from exactctl._kernel.evaluate import Evaluator
from exactctl._syntax import source
from exactctl._syntax.maths import parse
from exactctl._values.forms import drafted
from exactctl._values.names import certified
from exactctl._values.present import Presenter
from exactctl._values.symbolic import to_sympy


def value(text):
    return Evaluator(symbols={"pi": PI_VALUE})(parse(text))


def roots(text, low, high):
    return roots_between(value(text), "t", value(str(low)), value(str(high)))


@pytest.mark.parametrize(
    ("f", "low", "high", "expected"),
    [
        ("atan(t) + t - pi", 0, 10, [2.028757838]),
        ("sin(t)", 0, 10, [3.141592654, 6.283185307, 9.424777961]),
        ("sin(t)", "1/pi", "sqrt(40)", [3.141592654, 6.283185307]),
        ("sin(t)", -4, 1, [-3.141592654, 0]),
        ("t^3 exp(-t) cos(t)", 0, 2, [1.570796327]),
        ("(t - 1/2) exp(t) (t - 3)", 0, 3, [0.5]),
        ("cos(t) - 1 + 1/10^12", -1, 1, [-1.414213562e-6, 1.414213562e-6]),
        ("log(t) + sqrt(t) - 2", "1/10", 3, [1.877321667]),
        ("exp(t) + 1", -5, 5, []),
    ],
)
def test_every_root_is_found(f, low, high, expected):
    assert [float(certified(x, 15)[0]) for x in roots(f, low, high)] == pytest.approx(expected)


@pytest.mark.parametrize("f", ["1 + cos(t)", "1/(t - 2) + exp(t)/1000", "t - a"])
def test_a_double_root_a_pole_and_a_parameter_are_undecided(f):
    with pytest.raises(Undecided):
        roots(f, 1, 4)


def test_an_interval_must_hold_just_one_root():
    with pytest.raises(MathError, match="3 roots"):
        root_between(value("sin(t)"), "t", rational(1), rational(10))


def test_a_root_is_one_number_and_meets_its_equation():
    f = value("1 - exp(-t) (cos(2 t) + sin(2 t)/2) - 9/10")
    (x,) = roots_between(f, "t", rational(0), rational(1))
    assert x == root_between(f, "t", rational(1, 3), rational(11, 10)) == pickle.loads(pickle.dumps(x))
    assert is_zero(substitute(f, {"t": x}) * 3)
    assert not is_zero(substitute(f, {"t": x}) + rational(1, 10**60))


def test_a_root_is_saved_shown_and_evaluated_to_any_precision():
    (x,), presenter = roots("t exp(t) - 1", 0, 1), Presenter()
    with mpmath.workdps(310):
        assert abs(mpmath.mpf(str(sp.N(to_sympy(x, presenter, {}), 300))) - mpmath.lambertw(1)) < 1e-298
    (named,) = presenter.names.family(x.atom).names
    text = source.write(
        named.definition.rewrite(lambda y: presenter(y.data) if y.op == "value" else None), "I"
    )
    assert text == "root_between(t*exp(t) - 1, t, 14/25, 57/100)"
    assert Evaluator()(source.read(text, set())) == x
    assert source.write(drafted(presenter, x * 2).confirmed[0], "I") == "1.134"
