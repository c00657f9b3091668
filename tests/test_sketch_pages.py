"""The pages and figures of root loci, Bode and Nyquist plots, and of leads and lags."""

import json

import control
import numpy as np
import pytest
import sympy
from matplotlib.figure import Figure
from pages import flattened, page, solved

import exactctl
from exactctl._cli import main
from exactctl._kernel.evaluate import Evaluator
from exactctl._render.figures import SECOND
from exactctl._render.figures.canvas import drawing

SAMPLED = "0.01873(z + 0.9356)/((z - 1)(z - 0.8187))"
LINES = {
    "bode, G: exp(-2s)/(5s + 1)": ["K_B = │ 1 │", "ω_b = │ 0.2 rad/s", "114.6ω degrees"],
    "bode, G: 10(s + 3)/(s(s + 2)(s^2 + s + 2))": [
        "K_B = 10·3/(2·2) = │ 7.5",
        "ζ ≈ 0.5·1.414/2 ≈ 0.3536",
        "S_φ │ -90° -135° -90° 0° +45° 0°",
    ],
    "bode, G: -100/(s^2 + 11s + 10)": ["the roots s = -1 and s = -10", "G(s) = -10/((1 + s)(1 + s/10))"],
    "bode, G: 1/s + 1/(s + 2)": ["Multiplied out, with a monic denominator"],
    "bode, G: K exp(-T s)/(tau s + 1)": ["K > 0 and τ > 0", "57.3T ω degrees"],
    "bode, G: K/(s(T s + 1))": ["No factor needs rescaling", "M(1/T) = 20 log10(K/(1/T)) = 20 log10(KT)"],
    "bode, G: K(s + 2)/s^2": ["Dividing each factor", "0 dB at ω = √(2 |K|)", "= 20 log10(0.5 |K|)"],
    "root-locus, G: (s + 0.1)/(s(s + 0.01)(s + 1)(s + 2))": ["stable exactly when 0 < K < 5.188."],
    "nyquist, G: K/(s(s + 1)(2s + 1))": ["= K/(-3ω^2 + jω (1 - 2ω^2))"],
    "nyquist, G: (0.368z + 0.264)/((z - 1)(z - 0.368))": ["(0.128576 - 0.528 cos(ω)) /(1.472 cos(ω)^2"],
    "compensator, G: 1/(s(s + 1)), kind: lead, phase_margin: 45, crossover: 2": ["s^0 │ 8.944"],
    "compensator, G: 1/(s + 1)^2, controller: a + b/s + c s, unknowns: [a, b, c], poles: [-1, -2, -3]": [
        "G_c(s) = │ 10 + 6/s + 4s │"
    ],
    "compensator, G: 3/(s + 1), controller: a + b/s, unknowns: [a, b], poles: [-0.7, -2]": [
        "│ 0.5667 + 0.4667/s │"
    ],
    "bode, G: 0.5/(z - 0.5)": ["G_w(w) = 0.5(1 - 0.5w)/(0.75w + 0.5)", "2 rad/sample"],
    "root-locus, G: 1/(s(s + 1)(s + 2)), point: -0.3337 + 0.578j": [
        "misses −180° by only 0.071°",
        "K ≈ 1.038",
        "The second holds no K",
    ],
    "root-locus, G: (s^2 + 1)/(s^2 (s + 2)), point: -1 + j": ["p_1 = p_2 = 0", "would have to take"],
    "root-locus, G: 0.4z/((z - 1)(z - 0.6))": ["p(-1) = 3.2 - 0.4K = 0 gives K = 8", "Jury's test"],
    "root-locus, G: 1/(z(z - 0.5)(z - 1))": ["stable exactly when 0 < K < 0.2808."],
    "nyquist, G: K exp(-0.3s)/(s - 1)": ["from L(0) = -K", "For 1 < K < 4.618 the plot gives N = -1"],
    "root-locus, G: (z - a)/((z - a) z(z - 0.5)(z - 1))": ["when 0 < K < 0.2808 and -1 < a < 1."],
    "bode, G: 1/(s^2 + s - 1)": ["the roots s ≈ 0.618 and s ≈ -1.618"],
    "bode, G: K s^2/(s + 1)^2": ["0 dB at ω = 1/√(|K|)"],
    "compensator, G: 4/(s(s + 2)), controller: K(s + 2)/(s + b), unknowns: [K, b], poles: [-3, -4, -5]": [
        "Beside it the closed loop has only 2 poles, and 3 are wanted"
    ],
    "nyquist, G: K/(s(T s + 1))": ["L(jω) = K/(jω (1 + jω T))"],
    "nyquist, G: 0.25K/((z - 1)(z - 0.5))": ["For K = 0 the", "L(-1) = 0.25K/((-1 - 1)(-1 - 0.5))"],
    "nyquist, G: 0.4/((z - 1)(z - 0.5))": ["│ -0.8, 0.1333 │"],
    "nyquist, G: 0.2(z + 1)(z - 0.8)/(z(z - 1)^2)": ["= 0.02(8 cos(ω) - 1)/(cos(ω) - 1)"],
    'nyquist, G: "[2/(s - 1), 0; 1/(s + 2), 3/(s + 2)]"': [
        "det(I + L(s)) = ((s + 1)/(s - 1))·",
        "pole polynomial",
    ],
    "compensator, G: 10/((s + 1)(s + 4)), kind: lag, factor: 7, crossover: 2": ["s^2 │ 5.029 2.114"],
    "compensator, G: 10/(s(s + 1)(s + 5)), kind: lead, phase_margin: 45, crossover: 2": [
        "PM = 45°",
        "s^0 │ 48.17",
    ],
    "compensator, G: 4/(s + 2), controller: g(1 + 1/(T s)), unknowns: [g, T], poles: [-3, -4]": [
        "T cannot be zero"
    ],
    "compensator, G: 1/(s(s + 2)), controller: K, unknowns: [K], poles: [-2 ± 2j]": ["needs 2 to equal 4"],
    "compensator, G: 1/(s(s + 4)(s + 6)), controller: K(s + a), unknowns: [K, a], poles: [-3.613 ± 6.193j]": [
        "│ 47.45(s + 3.005) │",
        "24s + 47.45s + 142.6 ≈",
    ],
    "compensator, G: 4/(s(s + 2)), controller: K(s + 2)/(s + b), unknowns: [K, b], poles: [-2 ± 2j]": [
        "The factor s + 2 cancels",
        "b = 4, 4K = 8. The constant term says",
    ],
}


@pytest.mark.parametrize("part", LINES)
def test_the_page_shows_its_working(part):
    text = page(part)
    assert [line for line in LINES[part] if line not in text] == [], text


def test_the_ranges_of_a_negative_gain_rise_from_left_to_right():
    text = page("nyquist, G: K exp(-s)/(s + 1)", assume="K < 0")
    assert "For -1 < K < 0 the plot gives N = 0. For -5.014 < K < -1 the plot gives N = 1." in text


def test_a_sampled_plant_is_worked_in_decimals():
    text = page("discretize", "root-locus, system: a", "bode, system: a", given="G: 1/(s(s + 1)), h: 1")
    sketches = text[text.index("(b) Sketch") :]
    assert "0 < K < 2.392." in sketches and "e^-1" not in sketches and "tanh" not in sketches


def test_a_design_says_why_it_begins_a_stability_table():
    lag = "compensator, G: 4/(s(s + 1)(s + 5)), kind: lag, factor: 8, crossover: 0.7"
    by_poles = "compensator, G: 1/(s(s + 1)(s + 2)(s + 9)), controller: K, unknowns: [K], poles: [-3/10]"
    for part in (lag, by_poles):
        assert "so this polynomial must be tested. The coefficients fill" in page(part)
    assert "must be tested" not in page(f"{lag}, ask: [controller]")


def test_the_margin_is_upright():
    latex = flattened(solved("compensator, G: 1/s^2, kind: lead, phase_margin: 30, crossover: 3"), "latex")
    assert r"\mathrm{PM} = 30" in latex


def test_letters_are_positive_only_where_the_sketch_needs_it():
    assert "Assume" not in page("bode, G: g/(s + 1)")
    text = page("root-locus, G: 1/(s(s + a))")
    assert "Assume a > 0." in text and "provided" not in text


def test_letters_taken_as_positive_are_reported():
    found = exactctl.solve("bode", G="1/((T s + 1) s)")
    assert list(map(str, found.conditions)) == ["T > 0"]
    assert json.loads(found.json())["problems"][0]["parts"][0]["assume"] == ["T > 0"]
    assert exactctl.solve("bode", G="1/(T s + 1)", assume="T > 0").conditions == []


def test_a_later_part_inherits_those_letters():
    text = page("bode, G: g/(T s + 1)", "eigen, A: a.gain")
    assert "provided that T > 0 and g > 0" in text[text.index("(b)") :]


def test_a_period_is_read_only_in_z():
    assert "h =" not in page("bode", "compensator, kind: lag, factor: 2, crossover: 1", given="G: 1/s, h: 2")


def test_the_corners_of_the_w_plane():
    found = exactctl.solve("bode", G="(z + 1)/((z - 1)(z - 0.6))", h="0.1").answers
    assert (found["gain"], found["integrators"], list(found["corners"])) == (50, 1, [5, 20])


def _system(f, h):
    sides = sympy.fraction(sympy.together(sympy.N(f)))
    return control.tf(*([float(c) for c in sympy.Poly(p, *f.free_symbols).all_coeffs()] for p in sides), h)


def test_a_lead_in_z_gives_its_margin():
    found = exactctl.solve("compensator", G=SAMPLED, kind="lead", phase_margin="50", crossover="2", h="0.2")
    plant = control.tf(0.01873 * np.array([1, 0.9356]), np.poly([1, 0.8187]), 0.2)
    lead = _system(found.answers["controller"], 0.2)
    assert (plant * lead)(np.exp(0.4j)) == pytest.approx(-np.exp(1j * np.radians(50)))
    phases = np.angle(lead(np.exp(0.2j * np.array([1.99, 2, 2.01]))))
    assert phases.argmax() == 1 and found.answers["stable"]


def test_a_lag_in_z_raises_the_gain_at_rest_alone():
    found = exactctl.solve("compensator", G=SAMPLED, kind="lag", factor="10", crossover="0.8", h="0.2")
    lag = _system(found.answers["controller"], 0.2)
    assert (lag(1), lag(-1)) == pytest.approx((10, 1))


def _drawn(part, assume=""):
    (found,) = solved(part, assume=assume).parts()
    ((kind, step),) = found.figures().items()
    values = {name: Evaluator(found.values())(x) for name, x in step.about.items()}
    figure = Figure(figsize=(5.2, 2.1))
    drawing(kind, found.question.discrete, values)(figure.add_subplot())
    figure.draw_without_rendering()
    return figure.axes


@pytest.mark.parametrize(
    ("part", "labels"),
    [
        ("root-locus, G: (s + 1)/(s(s - 1)(s^2 + 4s + 16))", [{"$K = 23.32$", "$K = 35.68$"}, {"$0.4483$"}]),
        ("root-locus, G: 1/(z - 1.2)", [{"$K = 0.2$", "$K = 2.2$"}]),
        ("root-locus, G: 1/(s(s + a))", [{"$-0.5$"}]),
        ("nyquist, G: 40/(s(s + 1)(s + 4))", [{"$-1$", "$-2$"}]),
        ("nyquist, G: 0.4/((z - 1)(z - 0.5))", [{"$0.133$\n$\\omega = \\pi$"}, {"$-1$", "$-0.8$"}]),
        ("nyquist, G: 1/(s(s + 1)(s + 10))", [{"$-1$"}, {"$-0.00909$"}]),
        ("nyquist, G: 1/((s + 2)(s + 5))", [{"$-1$"}, {"$0.1$", r"$\omega = 0$"}]),
        ("nyquist, G: 50(s + 3)(s + 5)/((s - 2)(s - 4))", [{"$-1$", "$-66.7$"}]),
        ("nyquist, G: 100/((s + 1)^2 (s/10 + 1))", [{"$100$"}, {"$-1$", "$-4.13$"}]),
    ],
)
def test_each_panel_has_its_labels_clear_of_the_curves_and_of_each_other(part, labels):
    for axes, wanted in zip(_drawn(part), labels, strict=True):
        boxes = {x.get_text(): x.get_bbox_patch().get_window_extent() for x in axes.texts if x.get_text()}
        curves = [x.get_path().transformed(axes.transData) for x in axes.lines if x.get_color() == SECOND]
        assert curves and wanted <= boxes.keys()
        for box in boxes.values():
            assert not any(x.intersects_bbox(box, filled=False) for x in curves)
            assert box.count_overlaps(list(boxes.values())) == 1


def test_a_function_of_w_is_checked_in_the_w_plane():
    part = "task: compensator, G: 1/(z - 1), kind: lag, factor: 4, crossover: pi/2"
    problem = f"problems:\n  - parts: [{{{part}}}]\n"
    work = "G(w) = (1 - w/2)/w\nG_c(w) = (w + 0.2)/(w + 0.05)\nG_c(w) = (w + 0.3)/(w + 0.05)\n"
    lines = exactctl.check(work, problem=problem).text().splitlines()[1:4]
    assert [line.split()[1] for line in lines] == ["ok", "ok", "WRONG"]


def _forward_branch(axes):
    return next(x for x in axes.lines if x.get_color() == SECOND and x.get_linestyle() == "-").get_xydata()


def test_the_plot_of_an_integrator_does_not_bend_back_from_its_asymptote():
    across = _forward_branch(_drawn("nyquist, G: 1/(s(s + 1)(2s + 1))")[0])[:, 0]
    assert across.argmin() == 0


def test_a_flat_plot_is_stretched_and_its_ticks_say_so():
    axes = _drawn("nyquist, G: (4s + 1)/(s^2 (s + 1)(2s + 1))")[0]
    tick = float(axes.get_yticklabels()[-1].get_text().strip("$"))
    top = _forward_branch(axes)[:, 1].max()
    s = 1j * np.linspace(0.4, 2, 500)
    assert top > 0.1 * axes.get_ylim()[1]
    true = ((4 * s + 1) / (s**2 * (s + 1) * (2 * s + 1))).imag.max()
    assert top * tick / axes.get_yticks()[-1] == pytest.approx(true, rel=0.01)


def test_a_loop_of_the_locus_is_shown_whole():
    (axes,) = _drawn("root-locus, G: (s + 1)^3/s^4")
    highest = max(np.nanmax(x.get_ydata()) for x in axes.lines if x.get_color() == SECOND)
    assert 1.05 * highest < axes.get_ylim()[1]


def test_the_rubric_names_its_rows_and_keeps_decibels(tmp_path):
    parts = "[{task: bode, points: 10}, {task: nyquist, points: 10}]"
    (tmp_path / "e.yaml").write_text(
        f"versions: 1\nproblems: [{{given: {{G: K/(s(s + 1))}}, parts: {parts}}}]"
    )
    main(["exam", str(tmp_path / "e.yaml"), "--format", "markdown", "-o", str(tmp_path / "out")])
    rows = [x for x in (tmp_path / "out" / "key-1.md").read_text().splitlines() if x.startswith("|")]
    assert r"M_0 = 20 \log_{10}" in next(x for x in rows if "Height" in x)
    assert "real and imaginary parts" in next(x for x in rows if "{Re}" in x).lower()


def test_the_w_plane_keeps_its_brackets_in_plain_text():
    assert "w = (2/h)·((z - 1)/(z + 1))" in page("bode, G: 0.2/(z - 0.8), h: 0.1")
