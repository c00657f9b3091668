"""Linearizing where the given values leave several equilibria, or only nearly meet one."""

import pytest
from pages import flattened, page, solved

import exactctl
from exactctl._algebra.scalar import PI_VALUE
from exactctl._tasks.models import linearize

REACTOR = (
    'ode: ["x\' = (0.53y/(0.12 + y + 0.4545y^2) - d) x", '
    '"y\' = d (4 - y) - 0.53 y*x/(0.4(0.12 + y + 0.4545y^2))"], inputs: [d]'
)


def test_the_page_lists_the_equilibria_and_names_its_choice():
    text = page(f"linearize, {REACTOR}, at: {{d: 0.3}}")
    assert "[x y] = [0 4], [x y] ≈ [0.9951 1.512] and [x y] ≈ [1.53 0.1746]" in text
    assert "does not choose among them; take x = 0 and y = 4" in text


def test_rounded_values_lead_to_the_exact_point():
    text = page(f"linearize, {REACTOR}, at: {{d: 0.3, x: 0.9951, y: 1.5122}}")
    assert "There is no such equilibrium" in text
    assert "close by, with x ≈ 0.9951029 and y ≈ 1.512243" in text
    assert "look rounded" not in page(f"linearize, {REACTOR}, at: {{d: 0.3, x: 0.8, y: 1.5}}")
    homework = solved(f"linearize, {REACTOR}, at: {{d: 0.3}}, near: {{y: 1.5}}")
    assert homework.problems[0].parts[0].status == "solved"
    assert "The nearest has x ≈ 0.9951 and y ≈ 1.512" in flattened(homework)


@pytest.mark.parametrize(
    ("guess", "point", "slope"), [(-1.4, "-sqrt(2)", 4), (0.3, "0", -2), (9, "sqrt(2)", 4)]
)
def test_the_nearest_equilibrium_is_exact(guess, point, slope):
    answers = exactctl.solve("linearize", ode="x' = x^3 - 2x", near={"x": str(guess)}).answers
    assert (str(answers["x_eq"][0]), answers["A"][0]) == (point, slope)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"ode": "x' = x^3 - k*x", "near": {"x": 1}}, "without parameters"),
        ({"ode": "x' = u - x^3", "inputs": "u", "near": {"x": 1}}, "not isolated"),
        ({"ode": "x' = x^3 - x", "at": {"x": 1}, "near": {"x": 1}}, "not solved for"),
    ],
)
def test_a_guess_that_chooses_nothing_is_bad_input(keys, message):
    with pytest.raises(exactctl.InputError, match=message):
        exactctl.solve("linearize", **keys)


def test_the_kernel_rejects_an_equilibrium_that_is_not_the_nearest(monkeypatch):
    nearest_to = linearize.nearest_to
    monkeypatch.setattr(linearize, "nearest_to", lambda *data: nearest_to(*data)[::-1])
    homework = solved("""linearize, ode: ["x' = x^3 - 2x"], near: {x: 1.4}""")
    assert homework.problems[0].parts[0].status == "failed"


@pytest.mark.parametrize(("halves", "status"), [(0, "failed"), (-1, "solved"), (-3, "failed")])
def test_the_kernel_counts_every_turn_of_an_angle(monkeypatch, halves, status):
    monkeypatch.setattr(linearize, "nearest_to", lambda *_: [{"q": PI_VALUE * halves}])
    homework = solved("""linearize, ode: ["q'' + sin(q) = 0"], near: {q: -3}""")
    assert homework.problems[0].parts[0].status == status


@pytest.mark.parametrize(
    ("torque", "guess", "angle"), [("0", -3, "-pi"), ("0", 6.3, "2*pi"), ("1/2", -3.6, "-7*pi/6")]
)
def test_the_nearest_angle_may_lie_in_another_turn(torque, guess, angle):
    answers = exactctl.solve("linearize", ode=f"q'' + sin(q) = {torque}", near={"q": str(guess)}).answers
    assert str(answers["x_eq"][0]) == angle
