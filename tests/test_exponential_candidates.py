"""Lyapunov's direct method where V or the motion has exp, sinh, cosh, tanh or ln cosh."""

import pytest
from pages import flattened, solved

import exactctl
from exactctl._algebra.exponentials import Applied
from exactctl._algebra.functions import approximate, equal, exp, log, substitute
from exactctl._algebra.scalar import rational, symbol
from exactctl._algebra.stand_ins import RATIOS, StandIn, with_stand_ins

GLOBAL, LOCAL = "globally asymptotically stable", "asymptotically stable"
x, y = symbol("x"), symbol("y")


@pytest.mark.parametrize(
    ("ode", "V", "verdict", "line"),
    [
        ("x' = y, y' = -tanh(x) - y", "log(cosh(x)) + y^2/2", GLOBAL, "λ = 2 ln(cosh(x))/x^2"),
        ("x' = y, y' = 1 - exp(x) - y", "exp(x) - 1 - x + y^2/2", GLOBAL, "ρ = 2(e^x - 1 - x)/x^2"),
        ("x' = -sinh(x)", "cosh(x) - 1", GLOBAL, "│ -sinh(x)^2 │"),
        ("x' = tanh(x) - x", "x^2", GLOBAL, "τ = tanh(x)/x, so that 0 < τ < 1"),
        ("x' = y - x, y' = -x", "exp(x^2 + y^2) - 1", GLOBAL, "V = η (x^2 + y^2)"),
        ("x' = -x/(1 + exp(x))", "x^2", GLOBAL, "│ -2x^2/(1 + e^x) │"),
        ("x' = -x", "1 - exp(-x^2)", LOCAL, "1 - e^(-r^2) stays bounded"),
        ("x' = -x", "tanh(x^2)", LOCAL, "tanh(r^2) stays bounded"),
        ("x' = x^3 - tanh(x)", "x^2", LOCAL, "At x = 1, Vdot ≈ 0.4768"),
        ("x' = -x", "x - tanh(x) + x^2", LOCAL, "│ -x tanh(x)^2 - 2x^2 │"),
        ("x' = 2tanh(x) - x", "x^2", "inconclusive", "the origin is unstable"),
    ],
)
def test_the_verdict_and_its_working(ode, V, verdict, line):
    homework = solved(f'lyapunov-function, ode: "{ode}", V: "{V}"')
    (part,) = homework.parts()
    assert part.answer_values()["verdict"] == verdict
    assert line in flattened(homework)


@pytest.mark.parametrize("kind", RATIOS)
def test_each_ratio_keeps_its_bounds(kind):
    for a in (rational(n, 4) for n in (-80, -9, -3, -1, 1, 3, 9, 80) if kind != "log" or n > -4):
        letter = StandIn("r", kind, a)
        assert approximate(letter.meaning).real >= 1 / (1 + abs(approximate(a)))
        assert all(approximate(substitute(f, {"r": letter.meaning})).real > 0 for f, _ in letter.facts)


@pytest.mark.parametrize(
    "function",
    [
        x * Applied("tanh", x - y).value ** 3,
        Applied("tanh", x * 3).value + Applied("sinh", y).value ** 2,
        exp(-x) * 2 + exp(x / 2) + exp(y * y),
        log(Applied("cosh", x * 2).value) + exp(-y),
    ],
)
def test_each_form_means_the_function(function):
    forms = list(with_stand_ins(function, ("x", "y"), is_global=True))
    assert any(not form.frame.exponential for _, form in forms)
    for letters, form in forms:
        assert equal(substitute(form, {z.name: z.meaning for z in letters}), function)


def test_terms_with_one_exponent_in_two_spellings_both_count():
    whole, parts = "exp(1/((1 + x^2)(2 + x^2)))", "exp(1/(1 + x^2)) exp(-1/(2 + x^2))"
    (part,) = solved(f"""lyapunov-function, ode: "x' = x (2{parts} - {whole})", V: x^2""").parts()
    assert part.answer_values()["verdict"] == "inconclusive"
    # It rests at x = 10^6, which is too far out for NumPy's samples.
    far_rest = exactctl.solve("lyapunov-function", ode=f"x' = x (x^2 {parts}/10^12 - {whole})", V="x^2")
    assert far_rest.answers.get("verdict") != GLOBAL


def test_no_letter_hides_a_division_by_zero():
    assert not any(letters for letters, _ in with_stand_ins((exp(x) - 1) / x, ("x",), is_global=True))
