"""Matrices of any size: verdicts on hand derivations, and the library of proofs."""

import copy
import json
from dataclasses import replace

import handwork
import pytest

import exactctl
from exactctl._base.errors import MathError, Rejected
from exactctl._base.terms import Term
from exactctl._catalog.theorems import IDENTITIES
from exactctl._cli import main
from exactctl._kernel.general.context import Context
from exactctl._kernel.general.proofs import accept, check_proof, difference, enter, links
from exactctl._kernel.verify import verify
from exactctl._proofs.counterexamples import examples
from exactctl._proofs.deciding import certify, is_false
from exactctl._proofs.library import prove

OTHER = {"feedback": "positive", "coordinates": "z = Tx"}

DERIVATIONS = """
let A: n x n invertible
let C: m x m invertible
let U: n x m
let V: m x n
(A + UCV)^-1 = A^-1 - A^-1 U (C^-1 + V A^-1 U)^-1 V A^-1   | unchecked
assume C^-1 + V A^-1 U is invertible
(A + UCV)^-1 = A^-1 - A^-1 U (C^-1 + V A^-1 U)^-1 V A^-1   | correct
(A + UCV)^-1 U C = A^-1 U (C^-1 + V A^-1 U)^-1             | correct
(A + UCV)^-1 = A^-1 + A^-1 U (C^-1 + V A^-1 U)^-1 V A^-1   | wrong

let A, B: n x n
(A + B)^2 = A^2 + 2AB + B^2            | wrong
          = A(A + 2B) + B^2            | follows
          = A^2 + AB + BA + B^2        | correct
(A + B)^2 - B^2 = A^2 + 2AB            | follows
(A - B)^2 = A^2 - 2AB + B^2            | wrong
(AB)' = A'B'                           | wrong
A^-1 A = I                             | unchecked

let A, B: n x n
assume AB = BA
(A + B)^3 = A^3 + 3A^2 B + 3A B^2 + B^3   | correct
A'B = BA'                                 | wrong

let P: n x n positive definite
let C: p x n
let R: p x p positive definite
P C' (CPC' + R)^-1 = (P^-1 + C' R^-1 C)^-1 C' R^-1    | correct
CPC' + R > 0                                          | correct
CPC' >= 0                                             | correct
CPC' > 0                                              | wrong
(CPC')^-1 C P C' = I                                  | unchecked

let A: n x n invertible
let B: n x m
let C: m x n
let D: m x m invertible
[A, B; 0, D]^-1 = [A^-1, -A^-1 B D^-1; 0, D^-1]                       | correct
[A, B; C, D] = [I, 0; C A^-1, I] [A, B; 0, D - C A^-1 B]              | correct
[A, B; C, D]' = [A', B'; C', D']                                      | wrong
A + B = B + A                                                         | wrong
tr(BC) = tr(CB)                                                       | correct
tr(A B C) = tr(A) tr(BC)                                              | wrong
det(A^-1 A') = 1                                                      | correct
det(A + BC) = det(A) + det(BC)                                        | wrong
(sI - A)^-1 A = s (sI - A)^-1 - I                                     | correct

Let A: n × n
let P: n x n symmetric
let Q: n x n positive definite
let x(t): n x 1
Assume A^T P + P A = -Q
assume xdot = Ax
d/dt (x'Px) = 2 x'PAx = -x'Qx <= 0     | correct
x'Ax = x'A'x                           | correct
PA = -Q/2                              | wrong
u = -Kx                                | unchecked

let U: n x n orthogonal
let S: n x n skew-symmetric
let a: scalar
U^-1 = U'                              | correct
(U S U')' = -U S U'                    | correct
(aU)'(aU) = a I                        | wrong
(aU)^-1 = U'/a                         | correct

let A: n x n
let T: n x n invertible
let B: n x m
let C: m x n
let x: n x 1
det(sI - T^-1 A T) = det(sI - A)                   | correct
det(sI - T A T) = det(sI - A)                      | wrong
det(I - T^-1 A T + A) = 1                          | wrong
tr(T^-1 A T) = tr(A)                               | correct
tr(T^-1 A T') = tr(A)                              | wrong
det([A, B; 0, CB]) = det(A) det(CB)                | correct
det([A, B; C, CB]) = det(A) det(CB)                | wrong
det(2I + A - A) = det(2I + CB - CB)                | wrong
J = [0 I; -I 0]                                    | defined
J [A, 0; 0, T] J' = [T, 0; 0, A]                   | correct
(I + x x')^-1 = I - x x'/(1 + x'x)                 | correct
(I + x x')^-1 = I - x x'/(2 + x'x)                 | wrong
(x'x) A = A (x'x)                                  | unchecked

let $A$: $n \\times n$
let B: n x m
A eye(n) + B zeros(m, n) = A           | correct
A eye(m) = A                           | wrong

let A: n x n
assume a A = 0
A = 0                                  | wrong
"""


@pytest.mark.parametrize("block", DERIVATIONS.strip().split("\n\n"))
def test_verdicts(block):
    rows = [row.partition("|") for row in block.splitlines()]
    found = handwork.check_alone("\n".join(text for text, _, _ in rows))
    assert [x.verdict for x in found.findings] == [wanted.strip() or "defined" for *_, wanted in rows]


def test_messages_give_the_example_the_sizes_and_what_to_declare():
    text = exactctl.check("let A, B: n x n\nlet C: p x n\nAB = BA\nAC = C\nA^-1 B = B").text()
    assert "Take A = [" in text and "the left side is" in text
    assert "n by n cannot multiply one that is p by n" in " ".join(text.split())
    assert "Declare it invertible" in text


def mutations(x):
    """With one sign changed, or two neighbouring factors swapped."""
    if x.op == "add":
        for i, y in enumerate(x.args):
            yield Term("add", (*x.args[:i], y.args[0] if y.op == "neg" else -y, *x.args[i + 1 :]))
    if x.op == "mul":
        for i in range(len(x.args) - 1):
            yield Term("mul", (*x.args[:i], x.args[i + 1], x.args[i], *x.args[i + 2 :]))
    if x.op == "neg":
        yield x.args[0]
    for i, y in enumerate(x.args):
        yield from (Term(x.op, (*x.args[:i], z, *x.args[i + 1 :]), x.data) for z in mutations(y))


@pytest.mark.parametrize("name", IDENTITIES)
def test_a_changed_step_is_rejected_unless_it_stays_true(name):
    proof, context, rejected = prove(name, {})[0], Context(), 0
    for line in (*proof.statement, *proof.argument):
        enter(context, line)
        for link, certificate in zip(links(line.formula), line.certificates) if line.certificates else ():
            flipped = [
                Term(link.op, (link.args[0], -link.args[1])),
                Term(link.op, (-link.args[0], link.args[1])),
            ]
            for changed in (*mutations(link), *flipped):
                own = copy.copy(context)
                own.invertible, own.hypotheses, own._inverted = (
                    copy.copy(x) for x in (own.invertible, own.hypotheses, own._inverted)
                )
                try:
                    gap = difference(own, changed)[0]
                    passed = (
                        accept(own, changed, certificate) or certify(own, changed, overlaps=0) is not None
                    )
                except MathError:
                    passed = False
                rejected += not passed
                if passed:
                    values = [value for _, value in examples(own, gap, 10)]
                    assert values and not any(is_false(link.op, value) for value in values), changed
            assert accept(context, link, certificate)
    assert rejected > 5


@pytest.mark.parametrize("name", IDENTITIES)
def test_each_theorem_holds_in_the_other_conventions_and_is_not_empty(name):
    proof, count = prove(name, OTHER)
    assert count >= 3
    context = Context()
    for line in proof.statement:
        enter(context, line)
    claim = next(links(next(line.formula for line in proof.statement if line.kind == "claim")))
    assert next(examples(context, difference(context, claim)[0], 100))
    with pytest.raises(Rejected, match="claim"):
        check_proof(replace(proof, argument=[]))


def test_a_saved_proof_verifies_until_it_is_changed(capsys):
    assert main(["prove", "lqr-optimality", "--format", "json"]) == 0
    text = capsys.readouterr().out
    assert [x.verdict for x in verify(text, "proof.json")] == ["verified"]
    for change in (
        lambda part: part["statement"].pop(
            next(i for i, x in enumerate(part["statement"]) if x.get("step") == "assume")
        ),
        lambda part: part["steps"][0]["certificates"][0].pop(),
        lambda part: part["steps"].insert(0, part["statement"][-3]),
        lambda part: part["statement"][4].update(properties=["symmetric"]),
    ):
        data = json.loads(text)
        change(data["problems"][0]["parts"][0])
        assert [x.verdict for x in verify(json.dumps(data), "proof.json")] == ["rejected"]


@pytest.mark.parametrize("coordinates", ["x = Tz", "z = Tx"])
@pytest.mark.parametrize("feedback", ["negative", "positive"])
def test_a_saved_proof_is_of_its_theorem_under_any_convention(feedback, coordinates, tmp_path):
    problem = {"parts": [{"task": "prove", "theorem": name} for name in IDENTITIES]}
    settings = {"conventions": {"feedback": feedback, "coordinates": coordinates}, "notation": {"K": "F"}}
    (file := tmp_path / "proofs.yaml").write_text(json.dumps(settings | {"problems": [problem]}))
    proofs = exactctl.solve_file(file)
    parts = exactctl.verify(proofs.json()).parts
    assert [(x["verdict"], x["message"]) for x in parts] == [("verified", "")] * len(IDENTITIES)


def of_another_theorem(part):
    other = json.loads(exactctl.prove("duality").json())["problems"][0]["parts"][0]
    part.update(statement=other["statement"], steps=other["steps"])


def with_a_claim_less(part):
    part["statement"].pop()


def with_a_hypothesis_more(part):
    part["statement"].append({"step": "assume", "claims": ["Eq(A*T, T*A)"]})


def of_one_size(part):
    for line in (*part["statement"], *part["steps"]):
        if "size" in line:
            line["size"] = ["n", "n"]


@pytest.mark.parametrize(
    "change", [of_another_theorem, with_a_claim_less, with_a_hypothesis_more, of_one_size]
)
def test_a_sound_proof_of_another_statement_needs_its_own_name(change):
    data = json.loads(exactctl.prove("similarity").json())
    part = data["problems"][0]["parts"][0]
    change(part)
    misnamed = exactctl.verify(json.dumps(data))
    assert not misnamed.passed
    assert "rejected: its statement is not that of the library's theorem 'similarity'" in misnamed.text()
    part["theorem"] = "my-lemma"
    own = exactctl.verify(json.dumps(data))
    assert own.passed and "verified: it proves its own statement" in own.text()
    part["steps"].clear()
    assert not exactctl.verify(json.dumps(data)).passed


HOMEWORK = """conventions: {feedback: positive}
problems:
  - id: theory
    parts:
      - {task: prove, theorem: separation, points: 5}
"""


def test_a_proof_is_a_part_of_a_homework_and_of_an_exam(tmp_path, capsys):
    (file := tmp_path / "proof.yaml").write_text(HOMEWORK)
    assert main(["solve", str(file)]) == 0
    solved = capsys.readouterr().out
    assert "A + BK" in solved and "Cited" in solved and "4 steps proved" in solved
    assert main(["exam", str(file), "-o", str(tmp_path), "--versions", "1", "--format", "markdown"]) == 0
    paper, key = ((tmp_path / f"{x}-1.md").read_text("utf-8") for x in ("paper", "key"))
    assert "Prove the following" in paper and "Proof." not in paper and "Proof." in key


def test_a_written_proof_is_checked_under_its_theorem_and_marked_by_hand():
    found = handwork.check("S S = I\nS F = [A, BK; A - LC, A - LC]", HOMEWORK)
    assert [x.verdict for x in found.findings] == ["correct", "wrong"] and found.marks[0].by_hand


def test_the_list_and_a_misspelt_name(capsys):
    assert main(["prove"]) == 0
    assert "joseph-form" in capsys.readouterr().out
    assert main(["prove", "josef-form"]) == 2
    assert "did you mean 'joseph-form'" in capsys.readouterr().err
