"""An author's own proofs: what the kernel accepts and refuses, and what it says."""

import re

import pytest

import exactctl
from exactctl._base.errors import InputError
from exactctl._kernel.logic import normal
from exactctl._proofs.deductions import deduce_file

HEAD = "theorem mine: Mine\nlet A, B: n x n\nlet x: n x 1\nlet a, b: real\nlet c: complex\nlet f(t): real\n"


def proved(claim, proof=None):
    return deduce_file(f"{HEAD}claim {claim}\nproof\n{proof or claim}\n", "my.proof", {})


@pytest.mark.parametrize(
    "claim",
    [
        "a > 0 and b > 0 implies a b > 0",
        "A x = 0 implies x in null(B A)",
        "null(A) subset null(B A)",
        "range(A B) subset range(A)",
        "invertible(A) and A x = 0 implies x = A^-1 A x = 0",
        "[A, B; 0, I] [x; 0] = [A x; 0]",
        "a = b implies f(a) = f(b)",
        "for all k, l: natural. l = k + 1 implies A^l = A^(k + 1)",
    ],
)
def test_what_needs_no_reason(claim):
    assert proved(claim)[0].steps == 1


@pytest.mark.parametrize(
    "claim",
    [
        "A B = B A",
        "A A^-1 = I",
        "a/a = 1",
        "c c >= 0",
        "sum(1, k, 0, oo) = 1 + sum(1, k, 0, oo)",
        "d/da integral(f(t), t, 0, a) = f(a)",
        "d/da e^(A a + B) = A e^(A a + B)",
        "(A B)^-1 = B^-1 A^-1",
        "for all k: natural. k/2 > 0 implies k/2 >= 1",
        "c > 0 or c <= 0",
        "A x = 0 implies A = 0 or x = 0",
        "e^(A + B) = e^A e^B",
        "exists y: n x 1. y != 0",
        "range(A) subset range(A B)",
        "for all k: integer. A^(k + 1) = A^k A",
        "d/da (f(a) f(a)) = 2 f(a) d/da f(a)",
        "f(a) = 0 implies integral(f(a), a, 0, 1) = 0",
        "integral(f(t)/f(t), t, 0, 1) = integral(1, t, 0, 1) or integral(f(t), t, 0, 1) = 0",
        "(for all r: real. exists s: real. s > r) implies exists s: real. for all r: real. s > r",
        "sum(sum(i, i, 0, k), k, 0, n) = sum(sum(k, i, 0, k), k, 0, n)",
    ],
)
def test_what_is_false_is_refused(claim):
    with pytest.raises(InputError, match="my.proof:9:1: this step was not shown to follow"):
        proved(claim)


@pytest.mark.parametrize(
    ("claim", "proof", "message"),
    [
        ("a = 0", "a = 0\n  suppose a = 0\n  a = 0", "9:1: .* it is false for a = "),
        ("a = 0", "suppose a = 0", "cannot stand outside a block"),
        ("a = 0", "a = a", "7:1: the proof does not show this claim"),
        ("a = 0", "a = 0 by mine", "does not come before"),
        ("a = 0", "a = 0 by cancle", "did you mean 'cancel'"),
        ("a = 0", "exists k: integer complex. k k = -1", "k cannot be both whole and complex"),
        ("a = 0", "exists P: n x n positive symmetric. P = 0", "expected 'definite' or 'semidefinite'"),
        ("a = 0", "x in null(0 a)", "the sizes do not fit"),
        ("a = 0\nlet P: n x n invertible", "a = 0", "must stand before the claims"),
        ("a = 0", "A = x", "the sizes do not fit"),
        ("a = a", "tried A B = B A", "this is false for"),
        ("a = 0", "for all k: natural. k > 0 by induction\n  fix k: natural\n  k + 1 > 0", "9:1: this step"),
        ("a = 0", "for all r: real. r = a\n  obtain r: real such that r = a", "9:1: this step"),
        ("a = 0", "A^-1 = B by inverse(M = A, N = B)", "'inverse' needs that A B = I"),
        ("a = 0", "h: a = 1 cited me\nb = b\na > 0", "it follows if you add 'h'"),
        ("a = 0", "f(a) = f(0) by zero-derivative(X = f)", "not known to be differentiable"),
    ],
)
def test_a_fault_has_its_place_and_cause(claim, proof, message):
    with pytest.raises(InputError, match=message):
        proved(claim, proof)


@pytest.mark.parametrize(
    "claim",
    [
        "det(A + B) = det(A) + det(B)",
        "e^A = I - A",
        "norm(A B) >= norm(A) norm(B)",
        "range(A) subset range(A B)",
        "A^n = sum(coefficient(A, k) A^k, k, 0, n - 1)",
        "integral(t A, t, 0, 1) = A",
    ],
)
def test_a_false_fact_is_refuted(claim):
    with pytest.raises(InputError, match="my.proof:1:1: this fact is false for"):
        deduce_file(
            f"fact f: F\nlet A, B: n x n\nclaim {claim}\n{HEAD}claim a = a\nproof\na = a", "my.proof", {}
        )


def test_the_page_and_the_saved_file_tell_what_was_not_checked(tmp_path):
    steps = "tried det(A B) = det(A) det(B)\ntrace(A B) = trace(B A) cited any textbook\nA^H = A'"
    (file := tmp_path / "my.proof").write_text(f"{HEAD}claim trace(A B) = trace(B A)\nproof\n{steps}\n")
    proof = exactctl.prove(str(file))
    page = " ".join(proof.text().split())
    assert "Only tried exactly, at sizes up to 3: (1)." in page and "not checked: any textbook" in page
    assert "Cited steps, which are not checked: (2)." in page and "The kernel checked 1 step," in page
    assert "Besides those, 2 steps of the proofs are only tried or cited." in page
    (part,) = exactctl.verify(proof.json()).parts
    assert (part["verdict"], part["steps"], part["short_steps"]) == ("verified", 1, 2)


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("let v: (p + q) x 1\ndefine c = p", "no argument tells the size p"),
        ("let v: (p + q) x 1\nclaim p = 1", "no argument tells the size p"),
        ("let v: real\nlet v: complex\nclaim v = 1", "v has a meaning already"),
    ],
)
def test_a_definition_has_one_value(rows, message):
    step = "false by odd(p = 1, q = 2, v = y), odd(p = 2, q = 1, v = y)"
    text = f"definition odd: Odd\n{rows}\ntheorem t: T\nlet y: 3 x 1\nclaim false\nproof\n{step}"
    with pytest.raises(InputError, match=message):
        deduce_file(text, "my.proof", {})


def test_a_step_that_takes_too_much_work_is_stopped(monkeypatch):
    monkeypatch.setattr(normal, "_MOST_WORK", 100)
    with pytest.raises(InputError, match="9:1: this step is too long to check"):
        proved("(A + B)^6 = (B + A)^6")


def printed(tmp_path, text):
    (file := tmp_path / "my.proof").write_text(text)
    return exactctl.prove(str(file))


def test_the_page_names_an_own_fact_that_was_never_tried(tmp_path):
    facts = "fact log: The log\nclaim ln(2) > 0\nfact two: The two\nclaim 2 > 0\n"
    proof = printed(tmp_path, f"{facts}{HEAD}claim ln(2) > 0\nproof\nln(2) > 0 by log, two")
    assert "not even tried in full on an instance: the log." in " ".join(proof.text().split())


@pytest.mark.parametrize(
    ("formula", "words"),
    [
        ("not controllable(A, x)", "(A, x) is not controllable"),
        ("not invertible(A)", "A is not invertible"),
        ("not x in range(A)", "x is not in range(A)"),
        ("not (a = 0 and b = 0)", "it is not true that (a = 0 and b = 0)"),
        ("x = unit(n + 1, n)", "x = e_(n + 1)"),
    ],
)
def test_a_formula_reads_as_in_a_textbook(tmp_path, formula, words):
    proof = printed(tmp_path, f"{HEAD}assume {formula}\nclaim a = a\nproof\na = a")
    assert words in " ".join(proof.text().split())


def test_a_column_of_blocks_is_not_printed_as_a_transposed_row(tmp_path):
    page = printed(tmp_path, f"{HEAD}claim a = a\nproof\n> Stack $[A; B; A]$ so.\na = a").markdown()
    assert r"A \\ B \\ A" in " ".join(page.split()) and "top" not in page


def test_a_long_display_breaks_before_a_clause(tmp_path):
    pairs = " and ".join(["controllable(A + B + A B + B A, A B x)"] * 2)
    claim = f"{pairs} implies {pairs}"
    page = printed(tmp_path, f"{HEAD}claim {claim}\nproof\nquiet {claim}").text()
    assert re.findall(r"^ +(\S+) \(A \+ B", page, re.MULTILINE) == ["if", "and", "then", "and"]
