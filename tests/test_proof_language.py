"""An author's own proofs: what the kernel accepts and refuses, and what it says."""

import pytest

import exactctl
from exactctl._base.errors import InputError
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
