"""Verdicts on equations being solved, on unknowns and on decimals, and the names of known slips."""

from functools import partial

import pytest
from handwork import check_alone

from exactctl._marking.assignment import Assignment
from exactctl._marking.submission import check_text
from exactctl._render.documents import feedback

PLACE = "problems: [{given: {A: [0 1; -2 -3], B: [0; 1]}, parts: [{task: place, poles: [-4, -5]}]}]"
RICCATI = "problems: [{given: {A: [0 1; 0 0], B: [0; 1], Q: I, R: 1}, parts: [{task: riccati}]}]"
FORM = "problems: [{given: {A: [1 2; 0 3], B: [0; 1]}, parts: [{task: canonical-form}]}]"
TWO = "A = [1 2; 3 4]\nB = [0 1; 2 5]\n"


def findings(work, problem=None, hints=False):
    assignment = Assignment(problem, "problem") if problem else None
    return check_text(work, "work", assignment, partial(feedback.wording, hints=hints), 20).findings


@pytest.mark.parametrize(
    ("problem", "marked"),
    [
        (None, "1/((s+1)(s+2)) = a/(s+1) + b/(s+2) | defined\na = 1 | correct\nb = 1 | wrong"),
        (None, "A = [a b; c d] | defined\ndet(A) = ad + bc | wrong\n(p + q)^2 = p^2 + q^2 | wrong"),
        (None, "A = [1 2; 3 4] | defined\nrank(A) = n = 2 | correct\nB^2 = [1 4; 9 0] | defined"),
        (None, "pi ≈ 3 | rounded\npi = 3 | wrong"),
        (None, "A = [0 1; -1 -1] | defined\neig(A) = -0.5 ± 0.87j | rounded\neig(A) = -0.5 ± 0.88j | wrong"),
        (None, "e^(-√2 t)/3 = 0.333 e^(-1.414t) | rounded\ne^(-√2 t)/3 = 0.333 e^(-1.424t) | wrong"),
        (None, "x = 1/3 | defined\nx ≈ 0.33 | rounded\n3x = 0.99 | rounded"),
        (
            None,
            "s^2 + 3s + 2 = 0 | defined\ns^2 + 3s - 4 = 0 | wrong\n(s + 4)(s - 1) = 0 | follows\n"
            "s = 1 | follows\ns = -2 | correct\ns = 7 | wrong",
        ),
        (
            PLACE,
            "K = [k1 k2] | defined\ndet(sI - A + BK) = s^2 + (3 + k2)s + k1 - 2 | wrong\n"
            "k1 - 2 = 20 | follows\nk1 = 22 | follows\nk2 = 6 | correct\nK = [22 6] | follows",
        ),
        (
            PLACE,
            "K = [k1 k2] | defined\n(s+4)(s+5) = s^2 + 9s + 21 | wrong\nk1 + 2 = 21 | follows\n"
            "K = [19 6] | follows",
        ),
    ],
)
def test_verdicts(problem, marked):
    lines, verdicts = zip(*(line.split(" | ") for line in marked.split("\n")))
    assert tuple(finding.verdict for finding in findings("\n".join(lines), problem)) == verdicts


SLIPS = [
    ("sign", TWO + "A + B = [1 3; -5 9]", None),
    ("transpose", TWO + "A'B = [4 11; 8 23]", None),
    ("order", TWO + "AB = [3 4; 17 24]", None),
    ("entrywise-power", TWO + "A^3 = [1 8; 27 64]", None),
    ("entrywise-exponential", "A = [-1 2; 0 -3]\ne^{At} = [e^{-t}, e^{2t}; 1, e^{-3t}]", None),
    ("adjugate-not-transposed", TWO + "inv(A) = [-2 3/2; 1 -1/2]", None),
    ("adjugate-not-divided", TWO + "inv(B) = [5 -1; -2 0]", None),
    ("reversed", TWO + "det(sI - B) = s^2 - 2s - 5", None),
    ("missing-t", "A = [-1 1; 0 -1]\ne^{At} = [e^{-t} e^{-t}; 0 e^{-t}]", None),
    ("feedback-sign", "K = [-18 -6]", PLACE),
    ("reversed", "K = [6 18]", PLACE),
    ("inverse-for-T", "T = [1/2 0; 1/2 1]", FORM),
    ("riccati-root", "P = [-√3 1; 1 -√3]", RICCATI),
    ("", TWO + "AB = [4 11; 8 29]", None),
]


@pytest.mark.parametrize(("slip", "work", "problem"), SLIPS)
def test_a_known_slip_is_named(slip, work, problem):
    last = findings(work, problem)[-1]
    assert (last.verdict, last.slip) == ("wrong", slip)


def test_the_message_gives_the_entry_and_a_hint_only_the_place():
    work = TWO + "AB = [4 11; 8 29]"
    assert "Entry (2, 2) should be 23, not 29" in feedback.flat_text(findings(work)[-1].message)
    assert feedback.flat_text(findings(work, hints=True)[-1].message) == "Look at entry (2, 2)."


def test_a_wrong_level_is_corrected_in_decibels():
    (found,) = check_alone(r"$20 \log(48/25) = 5.37$").findings
    assert found.verdict == "wrong" and "5.666" in feedback.flat_text(found.message)
