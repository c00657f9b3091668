"""Marks for a sequence whose solution takes a delay of whole samples out and puts it back."""

import pytest
from handwork import check

INVERSE = 'inverse-laplace, F: "1/(z^3(z - 0.5)(z - 1))"'
RESPONSE = 'response, G: "0.5/(z^3(z - 0.5))", u: 1'
ENDS = "initial_value = 0\nfinal_value = 2"


def marked(part, work):
    found = check(f"{work}\n", f"problems: [{{parts: [{{task: {part}, points: 6}}]}}]")
    return found.first_error, found.marks[0].score


@pytest.mark.parametrize(
    ("part", "work"),
    [
        (INVERSE, f"f(k) = (2 - 2*0.5^(k - 4))*H(k - 4)\n{ENDS}"),
        (INVERSE, f"f_0(k) = 2 - 2*0.5^k\nf(k) = f_0(k - 4) for k >= 4\n{ENDS}"),
        (INVERSE, f"f_0(k) = 2 - 2*0.5^k\nf(k) = f_0(k - 4) = 2 - 2*0.5^(k - 4)\n{ENDS}"),
        (RESPONSE, "y(k) = (1 - 0.5^(k - 3))*H(k - 3)"),
        (RESPONSE, "y_0(k) = 1 - 0.5^k\ny(k) = y_0(k - 3)"),
        (RESPONSE, "y_0(k) = 1 - 0.5^k\ny(k) = y_0(k - 3) for k >= 3, and y(k) = 0 before that."),
        (RESPONSE, "y_0(k) = 1 - 0.5^k\ny(k) = 1 - 0.5^(k - 3) for k >= 3\ny(k) = 0 for k < 3"),
    ],
)
def test_the_delayed_sequence_earns_full_marks(part, work):
    assert marked(part, work) == (None, 6)


@pytest.mark.parametrize(
    ("work", "line"),
    [
        ("y_0(k) = 1 - 0.5^k\ny(k) = y_0(k - 2)", 2),
        ("y_0(k) = 1 + 0.5^k\ny(k) = y_0(k - 3)", 1),
        ("y(k) = 1 - 0.5^(k - 3)", 1),
    ],
)
def test_a_wrong_shift_or_sequence_is_a_slip(work, line):
    first_error, score = marked(RESPONSE, work)
    assert first_error == line
    assert score < 6


@pytest.mark.parametrize("work", ["y(k) = y_0(k - 3)", "y(k) = 0 for k < 3"])
def test_the_shift_alone_is_no_answer(work):
    assert marked(RESPONSE, work)[1] <= 2


@pytest.mark.parametrize(
    ("F", "line", "verdict"),
    [
        ("1/(z - 0.5)", "f(k) = 0.5^(k - 1) for k >= 1", "correct"),
        ("1/(z - 0.5)", r"$f(k) = 0.5^{k - 1}, \quad k > 0$", "correct"),
        ("1/(z - 0.5)", "f(k) = 0.5^(k - 1), k ≥ 0", "wrong"),
        ("1/(z - 0.5)", "f(k) = 0.5^k, k ≥ 1", "wrong"),
        ("(z + 1)/(z - 0.5)", "f(k) = 3*0.5^k, k ≥ 1", "unchecked"),
    ],
)
def test_a_formula_is_judged_on_its_range_of_steps(F, line, verdict):
    found = check(f"{line}\n", f'problems: [{{parts: [{{task: inverse-laplace, F: "{F}"}}]}}]')
    assert [x.verdict for x in found.findings] == [verdict]
