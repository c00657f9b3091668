"""The working on the pages of transforms, block diagrams, step responses and regions for poles."""

import pytest
from matplotlib.figure import Figure
from pages import flattened, page, solved

from exactctl._algebra.scalar import ONE
from exactctl._base.errors import InputError
from exactctl._render.documents.formats import Pdf
from exactctl._render.figures import pole_region

MOTOR = "i = (V - b w)/(L s + R), w = (K i - d)/(J s + c)"
LINES = {
    "laplace, f: delta(t - 1) heaviside(t - 1)": ["from just after it", "│ e^(-s) │"],
    "laplace, f: delta(t - 1) heaviside(1 - t)": ["from just after it", "│ 0 │"],
    "step-info, G: 2 + 1/(2s + 1)": ["1/(2s + 1). The response settles"],
    "step-info, G: 12/(s^2 + 8s + 12), band: 0.1": ["2.303·0.5 ≈ 1.151 s for the settling time"],
    "laplace, f: sin(t)^2 + 3 cos(t)^2": ["trigonometric identities", "f(t) = 2 + cos(2t)"],
    "laplace, f: sinh(a t)": ["│ a/(s^2 - a^2) │"],
    "laplace, f: 3(1 - cos(2t))": ["Multiply out, so that"],
    "laplace, f: t^2 sin(w t)": ["Once more, ℒ(t^2 sin(w t)) = -d/ds (2w s/(s^2 + w^2)^2)"],
    "laplace, f: 0.5^(k - 1) heaviside(k - 1)": ["starts at k = 1", "│ 1/(z - 0.5) │"],
    "laplace, f: 0.5^k sin(0.3k)": ["((z/0.5)^2 - 2 cos(0.3)·(z/0.5) + 1)"],
    "inverse-laplace, F: z^2/((z - 1)(z^2 - z + 0.5))": ["Here b = 0, so", "= 2(-1)(z - 0.5)/((z"],
    "inverse-laplace, F: 768/(s^2 + 6s + 25)^2": [
        "F(s) = -24((s + 3)^2 - 16)/((s + 3)^2 + 16)^2 + 24/((s + 3)^2 + 16)"
    ],
    "inverse-laplace, F: s/(s^2 + 4)^2": [
        "4)^2. From the table, for t > 0",
        "the poles are ±2j, so",
        "with an amplitude that grows",
    ],
    "inverse-laplace, F: 1/(s^3 + 2s^2 + 3s + 1)": [
        "(1/(3s^2 + 4s + 3) at s ≈ -0.4302) ≈ 0.5451",
        "f(t) ≈ 0.5451 e^(-0.4302t)",
    ],
    "inverse-laplace, F: 6/s^4 - 2/s + 3/(s + 5)": ["term by term. From the table", "ℒ^-1(2/s) = 2,"],
    "inverse-laplace, F: 2z/(z - 1) - z/(z - 0.5)": ["𝒵^-1(2z/(z - 1)) = 2, 𝒵^-1(z/(z - 0.5)) = 0.5^k"],
    "inverse-laplace, F: (1 - exp(-2s))/(s^2 (s + 1))": ["Taylor series", "lim(s → 0) 2/(s + 1)"],
    "inverse-laplace, F: (s + 1)/(s^2 + 3s + 2)": ["cancel it first, F(s) = 1/(s + 2)"],
    "inverse-laplace, F: z/(z + 0.5)^2": ["Here a = -0.5, and F is that fraction times -2."],
    "inverse-laplace, F: 1/(z(z - 1/2))": ["(-1/(z - 1/2)^2 at z = 0)"],
    "inverse-laplace, F: z/(z^2 - 1.2z + 0.72)": ["1.667·0.8485^k sin(0.7854k)"],
    "inverse-laplace, F: exp(-s)/(s(s^2 + 4s + 0.5))": ["2/s - 2.069/(s + 0.1292) + 0.06904/(s + 3.871)"],
    "inverse-laplace, F: z/(z^3 - 0.5z^2 + 0.1)": ["- 1.429z(z - 0.4221)/((z - 0.4221)^2 + 0.1124)"],
    "inverse-laplace, F: (1 - exp(-2s))/(s^3 + s^2)": [
        "│ (t - 1 + e^(-t)) - ((t - 2) - 1 + e^(-(t - 2))) H(t - 2) │",
        "lim(s → ∞) s·(1/(s^2 (s + 1))) =",
    ],
    "inverse-laplace, F: (1 + exp(-2s))/(s(s^2 + 4s + 0.5))": ["0.06904 e^(-3.871(t - 2)))"],
    "inverse-laplace, F: (s^2 + 2s + 3)/(s + 1)^3": ["= (2s + 2 at s = -1) = 0"],
    "inverse-laplace, F: 1/(s(s^2 + 3s + 1))": ["│ 1 - 1.171 e^(-0.382t) + 0.1708 e^(-2.618t) │"],
    "inverse-laplace, F: 5/(s^2 + 2s + 10)": ["Here a = 1 and ω = 3,"],
    "inverse-laplace, F: 5/(s^2 + 9)": ["turns ω/(s^2 + ω^2) into sin(ω t). Here ω = 3,"],
    "inverse-laplace, F: 1/(1 - 0.5z^-1)": ["is negative, F(z) = z/(z - 0.5).", "(z - 1)·(z/(z - 0.5))"],
    "laplace, f: exp(-t) sin(2t + 0.5)": ["rule again, with a = -1,", "F(s) = ℒ(f(t)) = sin(0.5)"],
    "step-info, G: 50/(s + 50)": ["time constant 0.02 s, are 2.2·0.02 = 0.044 s", "4·0.02 = 0.08 s"],
    "step-info, G: 12/(s^2 + 8s + 12)": ["slower pole's time constant 0.5 s, are 2.2·0.5 = 1.1 s"],
    "step-info, G: K/(s + 3)": ["from 0.98y_ss to 1.02y_ss", "The numerator is zero, so G(s) = 0."],
    "step-info, G: K/(s^2 + 4s + K)": ["= √(K - 2^2) = √(K - 4)"],
    "pole-region, peak_time: pi/4": ["comes back, as t_p = π/ω_d = π/4."],
    "blocks, signals: 'v = G (r - y) - H y, y = P v, e = r - y', inputs: r, outputs: y": ["one by one."],
    "step-info, G: 18/(2s^2 + 18s + 18)": [
        "is monic, G(s) = 9/(s^2 + 9s + 9)",
        "1/s - 1.171/(s + 1.146) + 0.1708/(s + 7.854)",
    ],
    "step-info, G: (1 - s)/(s^2 + s + 1)": ["about -0.5 ± 0.866j", "(cos(0.866t) + 1.732 sin(0.866t))"],
    "step-info, G: 1/((s + 1)(s + 4))": ["0.25/s - 0.3333/(s + 1) + 0.08333/(s + 4)"],
    "step-info, G: 1.5/(z + 0.5)": ["0.9375 1.0313"],
    "step-info, G: (s + 4)/(3s^2 + 5s + 4)": ["y(t_p) ≈ 1 + 0.03994 ≈ 1.04", "100·0.03994 ≈ │ 3.994% │"],
    "step-info, G: 1/(T s + 1)": ["2.303T - 0.1054T ≈ │ 2.197T │"],
    "pole-region, overshoot: 10, settling_time: 2": ["2√(1 - 0.5912^2)/0.5912", "│ -2 ± 2.729j │"],
    "pole-region, settling_time: 7, peak_time: 3, h: 4": [
        "│ -0.5714 ± 1.047j │",
        "π/1.047 ≈ 3.",
        "The period must be shorter than 3.",
    ],
    "pole-region, overshoot: 0, peak_time: 2": ["on the negative real axis", "Real poles give no peak"],
    "pole-region, settling_time: 0.5, rise_time: 1": ["settling time alone decides"],
    "blocks, signals: 'e = r - H y, y = G e', inputs: r, outputs: y": [
        "eliminated one by one. Substitute",
        "provided that 1 + GH ≠ 0",
    ],
    "blocks, signals: 'y = K (r - y)/(J s + 1)', blocks: 'K = 8, J = 2', inputs: r, outputs: y": [
        "Take K = 8, J = 2. With the given values put in, y = 8(r - y)/(2s + 1).",
        "y/r = │ 8/(2s + 9) │",
    ],
    f"blocks, signals: '{MOTOR}', inputs: 'V, d', outputs: w": ["[K, -L s - R]"],
    "blocks, signals: 'y = 0.6(r - y)/(z - 0.7)', inputs: r, outputs: y, method: mason": [
        "(0.6/(z - 0.7))·((z - 0.7)/(z - 0.1))"
    ],
}


@pytest.mark.parametrize("part", LINES)
def test_the_page_shows_its_working(part):
    text = page(part)
    assert [line for line in LINES[part] if line not in text] == [], text


def test_a_parameter_that_scales_the_time_is_given_a_decimal_factor():
    text = page("step-info, G: w^2/(s^2 + w s + w^2)", assume="w > 0")
    assert "≈ 0.866w." in text
    assert "(cos(0.866w t) + 0.5774 sin(0.866w t))" in text


def test_the_standard_form_keeps_its_own_letters():
    G = "omega_n^2/(s^2 + 2 zeta omega_n s + omega_n^2)"
    text = page(f"step-info, G: {G}", assume="omega_n > 0, zeta > 0, zeta < 1")
    assert "ω_d = ω_n √(1 - ζ^2). Its first peak" in text


def test_a_long_numerator_of_mason_is_broken_and_not_named():
    paths = " + ".join(f"A{i} B{i} C{i} e" for i in range(1, 8))
    text = page(f"blocks, signals: 'e = r - y, y = {paths}', inputs: r, outputs: y, method: mason")
    assert "│ y/r = 1/Δ (A1 B1 C1 +" in text


def test_typeset_fractions_are_not_piled_up():
    homework = solved("pole-region, overshoot: 10, peak_time: pi/4", "laplace, f: t sin(t)")
    latex = flattened(homework, "latex")
    for piece in ("100/M_", r"\frac{\pi}{\pi/4}", r"/\sqrt{1 - \zeta^2}}", r"{d s} \left(\frac{1}"):
        assert piece in latex


def test_a_percent_sign_stays_with_its_number():
    assert Pdf().words("% to").startswith("#sym.wj;")


def test_a_typed_exponent_is_printed_as_a_power_of_ten():
    homework = solved("inverse-laplace, F: 1e6/(2.5E-3 s + 1)")
    assert "F(s) = 10^6/(" in flattened(homework)
    assert "2.5·10^-3" in flattened(homework)
    assert "1e6" not in flattened(homework, "latex")


@pytest.mark.parametrize("part", ["laplace, f: A/T t", "inverse-laplace, F: 1/(s + 1) exp(-2s)"])
def test_a_product_that_lacks_a_bracket_is_not_read_as_a_row(part):
    with pytest.raises(InputError, match="ambiguous"):
        page(part)


def test_a_region_of_real_poles_can_be_seen_and_an_empty_one_is_not_labelled():
    real, empty = (Figure().add_subplot() for _ in range(2))
    pole_region.plan(False, zeta=ONE, sigma=ONE)(real)
    pole_region.plan(False, zeta=ONE, damped_frequency=ONE)(empty)
    assert real.patches[0].get_linewidth() > 0
    assert "allowed" in real.get_legend_handles_labels()[1]
    assert "allowed" not in empty.get_legend_handles_labels()[1]


@pytest.mark.parametrize("limits", ["peak_time: 0.5", "rise_time: 0.2", "peak_time: 0.5, rise_time: 0.2"])
def test_a_region_bounded_only_in_frequency_keeps_to_stable_poles(limits):
    text = page(f"pole-region, {limits}, h: 0.1")
    assert "lie in the open left half-plane, at least" in text
    assert "becomes the inside of the unit circle" in text
    assert "half-plane" not in page(f"pole-region, {limits}, settling_time: 2, h: 0.1")


def test_each_edge_in_z_has_its_number():
    text = page("pole-region, overshoot: 20, peak_time: 0.8, rise_time: 0.5, h: 0.1")
    assert "≈ 0.5123 for each radian" in text
    assert "3.927·0.1 ≈ 0.3927 radians" in text
    assert "ω_n h = 3.6·0.1 = 0.36" in text
    assert "= ln(100/M)/π for each radian" in page("pole-region, overshoot: M, h: 0.2")


@pytest.mark.parametrize(
    ("inner", "line"),
    [
        ("G1*e - 2y", "(1 + G2 (2 + G1 H)) y"),
        ("G1*e - 0.4y", "(1 + G2 (0.4 + G1 H)) y"),
        ("0.5G1*e - y", "(1 + G2 (1 + 0.5G1 H)) y"),
        ("4G1*e - 2y", "(1 + 2G2 (1 + 2G1 H)) y"),
    ],
)
def test_only_a_common_factor_is_taken_out_of_a_sum_of_blocks(inner, line):
    assert line in page(f"blocks, signals: 'e = r - H*y, v = {inner}, y = G2*v', inputs: r, outputs: y")


@pytest.mark.parametrize(
    ("G", "equation", "time"),
    [
        ("(2s + 5)/(s^2 + 2s + 5)", "tan(2t) ≈ -1.333", "(π - arctan(1.333))/2 ≈ │ 1.107 s"),
        ("(5 - 2s)/(s^2 + 2s + 5)", "tan(2t) ≈ 0.5714", "(π + arctan(0.5714))/2 ≈ │ 1.83 s"),
        ("(3s + 2)/(s^2 + 2s + 2)", "tan(t) = 3", "arctan(3) ≈ │ 1.249 s"),
        ("(s + 1)/(s^2 + 2s + 2)", "cos(t) = 0", "π/2 ≈ │ 1.571 s"),
        ("(s^2 + 2s + 4)/(s^2 + 2s + 2)", "sin(t) = 0", "│ 3.142 s"),
    ],
)
def test_the_peak_of_one_damped_sinusoid_is_found_in_closed_form(G, equation, time):
    text = page(f"step-info, G: {G}")
    assert equation in text and time in text
    assert "found numerically" not in text and "not proved" not in text


def test_masons_rule_divides_by_the_determinant_as_it_was_found():
    loop = "e = r - y, u = (K z/(z - 1))*e, y = (0.5/(z - 0.5))*u"
    text = page(f"blocks, signals: '{loop}', inputs: r, outputs: y, method: mason")
    assert "(z - 1)(z - 0.5)/(z^2 + (0.5K - 1.5) z + 0.5)" in text and "2z^2" not in text
