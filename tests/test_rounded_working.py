"""Working that ends in decimals keeps its numbers and one form, and sketches show what they are for."""

import pytest
from matplotlib.figure import Figure
from pages import flattened, page, solved

from exactctl._algebra.scalar import rational
from exactctl._render.figures import pole_region

LINES = {
    "laplace, f: exp(-a t) sin(omega t)": ["With β = ω", "With b = -a"],
    "inverse-laplace, F: z/((z - 1)(z^2 + 0.7z + 0.3))": [
        "arctan(0.4213/(-0.35)) ≈ 2.264",
        "≈ 0.5·0.5477^k cos(2.264k)",
    ],
    "inverse-laplace, F: z^2/(z^2 - 0.6z + 0.25)": ["│ 0.5^k (cos(0.9273k) + 0.75 sin(0.9273k))"],
    "step-info, G: (2s + 6)/((s + 2)(s^2 + 2s + 3))": ["2·0.4714·1.414", "0.6667 e^(-t) cos(1.414t)"],
    'blocks, signals: "e = r - y, y = 0.4K/(z - 0.6)*e", inputs: r, outputs: y': ["0.4K/(z + 0.4K - 0.6)"],
    'blocks, signals: "e = r - y, y = K/(3s + 1)*e", inputs: r, outputs: y, method: mason': [
        "((3s + 1)/(3s + K + 1)) = │ K/(3s + K + 1)"
    ],
    "root-locus, G: (s + 3)/(s(s + 1)(s^2 + 4s + 8)), point: -1 + j": ["(about 0 < K < 10.12)", "K ≈ 2.828"],
    "compensator, G: 10/((s + 1)(s + 4)), kind: lag, factor: 5, crossover: 2": ["s^1 │ 13.77"],
    "routh, polynomial: s^3 + 0.7s^2 + 2s + 0.3": ["/0.7 ≈ 1.571"],
    "subspaces, M: [2 1 3; 4 2 6]": ["│ ⎡1 1/2 3/2⎤ │", "│ ⎡-1 -3⎤ │"],
    "svd, M: [1.2 0.5; -0.3 0.8]": ["(1/1.301) ⎡ 1.2 0.5⎤ ⎡0.9122⎤"],
    "svd, M: [1 2 0; 0 1 3; 1 0 1]": ["σ_1 ≈ √11.73 ≈ 3.425", "(1/3.425) ⎢0 1 3⎥ ⎢0.4449⎥"],
    'svd, G: "[1/(s + 1), 1/(s + 2); 0, 2/(s + 1)]", w: 1': ["⎣5.271 - 1.757j⎦", "(-1.757)^2) ≈ 5.645"],
    "balance, G: 2/((s + 1)(s + 3))": ["T^-1 AT ≈ ⎡2.856 0.6148⎤ ⎡ 0 1⎤ ⎡0.3074 0.3074⎤"],
    "balance, A: [-1 0; 0 -4], B: [1; 2], C: [1 2]": ["T^-1 B = (1/2) ⎡√2 √2⎤ ⎡1⎤"],
    "lyapunov-function, ode: \"x1' = x1(x1^2 + x2^2 - 2), x2' = x2(x1^2 + x2^2 - 2)\", V: x1^2 + x2^2": [
        "-2(2 - x1^2 - x2^2)(x1^2 + x2^2)"
    ],
    'directions, G: "[1/(s + 1), 1/(s + 2); 2/(s + 3), 1/(s + 2)]"': ["= -n(s)/p(s)"],
}


@pytest.mark.parametrize("part", LINES)
def test_the_page_has_these_lines(part):
    text = page(part)
    assert [line for line in LINES[part] if line not in text] == [], text


def test_a_rounded_answer_is_given_once():
    lead = "compensator, G: 4/(s(s + 2)), kind: lead, phase_margin: 55, crossover: 5"
    assert flattened(solved(lead), detail="answers").count("68.29s") == 1
    assert page("step-info, G: 25/(s^2 + 6s + 25)").count("sin(4t)") == 1


@pytest.mark.parametrize(
    ("G", "gain", "has_arcs"),
    [
        ("K(s + 2)/(s(s - 1))", 2, True),
        ("K/(s - 1)", 2, False),
        ("K/(s + 1)", 1, False),
        ("K/((s + 1)(s + 2)(s + 4))", 20, False),
        ("K/(s - 10)", 5, False),
    ],
)
def test_a_nyquist_plot_in_letters_is_drawn_off_the_critical_gain(G, gain, has_arcs):
    (part,) = solved(f"nyquist, G: {G}").problems[0].parts
    (drawn,) = (step.about for step in part.steps if step.key == "figure-nyquist")
    assert (drawn["at"].data, "arcs" in drawn) == (str(gain), has_arcs)


def test_a_steep_pole_region_keeps_its_angles():
    axes = Figure().add_subplot()
    pole_region.plan(False, zeta=rational(1, 4), natural_frequency=rational(3))(axes)
    assert axes.get_aspect() == 1
