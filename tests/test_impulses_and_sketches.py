"""Impulses in the Laplace transform, and the working on the pages of classical control."""

import pytest
import sympy as sp
from pages import flattened, solved

import exactctl
from exactctl._base.errors import InputError

s = sp.Symbol("s")


def page(part):
    return " ".join(flattened(solved(part)).replace("│", "").split())


@pytest.mark.parametrize(
    ("f", "F"),
    [
        ("delta(t)", 1),
        ("2 delta(t) + exp(-t)", 2 + 1 / (s + 1)),
        ("t^2 delta(t - 3) - heaviside(t - 1)", 9 * sp.exp(-3 * s) - sp.exp(-s) / s),
    ],
)
def test_an_impulse_is_transformed(f, F):
    assert sp.simplify(exactctl.solve("laplace", f=f).answers["F"] - F) == 0


@pytest.mark.parametrize(
    "part",
    [
        "laplace, f: delta(t)^2",
        "laplace, f: 1/delta(t)",
        "laplace, f: delta(t)/t",
        "laplace, f: delta(t + 1)",
        "laplace, f: exp(delta(t))",
        "laplace, f: delta(t), h: 1",
        "response, G: 1/s, u: delta(t - 1)",
    ],
)
def test_an_impulse_without_meaning_is_refused(part):
    with pytest.raises(InputError):
        page(part)


@pytest.mark.parametrize(
    ("part", "lines"),
    [
        ("laplace, f: sin(t)(1 - heaviside(t - pi))", ["g_1(t) = -sin(t + π) = sin(t)", "f has no jump"]),
        ("laplace, f: exp(-2t) heaviside(t - 1)", ["(e^-2/(s + 2)) e^(-s)", "are both e^-2 at t = 1"]),
        ("laplace, f: cosh(2t)", ["hyperbolic functions as exponentials"]),
        ("step-info, G: 9/(s^2 + 3s + 9)", ["roots are about -1.5 ± 2.598j", "G(0) = 9/9 = 1"]),
        ("laplace, f: exp(-t) cos(t) - t^3", ["(s + 1)/((s + 1)^2 + 1) - 6/s^4"]),
        ("inverse-laplace, F: 3/(s^2 + 2s + 5)", ["and ω = 2, and F is that fraction times 3/2"]),
        ("step-info, G: 5/(2s^2 + 3s + 4)", ["G(0) = 2.5/2 = 1.25"]),
        ("step-info, G: 6/(s^2 + 5s + 6)", ["As ζ ≥ 1"]),
        ("root-locus, G: 1/(s(s + 2)(s + 4)), point: -1 + j", ["K ≈ 3.079 is a maximum", "K = √2·√2·√10"]),
        ("bode, G: 10/(s(s + 5))", ["-20r, here -20", "the height at the corner"]),
        ("blocks, signals: [e = r - y, u = C*e, y = P*u], inputs: [r], outputs: [y]", ["of y, y = CP e."]),
    ],
)
def test_the_page_shows(part, lines):
    text = page(part)
    assert [x for x in lines if x not in text] == []
