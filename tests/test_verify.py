"""`exactctl verify` on records that are forged, malformed or old."""

import json
import subprocess
import sys
from pathlib import Path

import corpus
import pytest
from pages import flattened, solved

import exactctl
from exactctl._base.errors import InputError
from exactctl._cli import main
from exactctl._kernel.verify import verify

DATA = Path(__file__).parent / "data"


def first(name):
    return corpus.saved(name)["problems"][0]["parts"][0]


def record(*parts):
    return json.dumps({"format": 1, "problems": [{"id": "p", "parts": parts}]})


def outcome(part):
    return verify(record(part), "saved.json")[0]


def rejection(part):
    found = outcome(part)
    assert found.verdict == "rejected"
    return found.message


def asserted(name, given=(), **answers):
    """A part whose steps only state its answers, so that the goal alone decides."""
    part = first(name)
    part["given"] |= dict(given)
    part["answers"] = answers = answers or part["answers"]
    part["answer_steps"] = {key: f"the_{key}" for key in answers}
    part["steps"] = [
        {"name": f"the_{key}", "value": value, "claims": [f"@the_{key} == @the_{key}"]}
        for key, value in answers.items()
    ]
    return part


@pytest.mark.parametrize(("name", "parts"), [("format-1.json", 14), ("format-1-course.json", 87)])
def test_a_released_file_verifies(name, parts, capsys):
    """Never write these files again: they stand for those that users have saved."""
    assert main(["verify", str(DATA / name)]) == 0
    assert capsys.readouterr().out.count(": verified") == parts


def test_exit_status(tmp_path, capsys):
    path, wrong = tmp_path / "saved.json", first("charpoly")
    wrong["answers"]["polynomial"] = "s**3"
    for text, status in ((record(first("charpoly")), 0), (record(first("charpoly"), wrong), 1), ("{", 2)):
        path.write_text(text)
        assert main(["verify", str(path)]) == status
    assert "1 of 2 parts rejected" in capsys.readouterr().out


@pytest.mark.parametrize(("row", "K", "loop", "polynomial", "verdict"), [
    ("[[0, 1]]", [["2", "3"]], [["0", "1"], ["-2", "-3"]], "s**2 + 3*s + 2", "verified"),
    ("[[1, 0]]", [["0", "2"]], [["0", "1"], ["0", "-2"]], "s**2 + 2*s", "rejected"),
])  # fmt: skip
def test_ackermann_needs_the_last_row(row, K, loop, polynomial, verdict):
    given = {"A": [["0", "1"], ["0", "0"]], "B": [["0"], ["1"]], "poles": ["-1", "-2"]}
    part = asserted("place-ackermann", given, K=K, closed_loop=loop, polynomial=polynomial)
    formulas = [
        f"{row}*inv(ctrb(@A, @B))*polyval(from_roots(@poles, s), s, @A)",
        "@A - @B*@the_K",
        "charpoly(@the_closed_loop, s)",
    ]
    for step, formula in zip(part["steps"], formulas):
        step["claims"] = [f"@{step['name']} == {formula}"]
    found = outcome(part)
    assert found.verdict == verdict
    assert verdict == "verified" or "the goal" in found.message


def test_the_riccati_root_must_stabilize():
    assert outcome(asserted("riccati-scalar", P=[["3"]], roots=["-1", "3"])).verdict == "verified"
    assert "the goal" in rejection(asserted("riccati-scalar", P=[["-1"]], roots=["-1", "3"]))


@pytest.mark.parametrize(
    ("name", "answers"),
    [
        ("place-ackermann", {"uncontrollable_modes": []}),
        ("form-controllable", {}),
        ("form-modal", {}),
        ("gramian", {}),
        ("gramian-finite", {}),
        ("riccati-entrywise", {}),
        ("riccati-discrete", {}),
        ("riccati-scalar", {"roots": ["-1", "3"]}),
    ],
)
def test_a_solvable_part_cannot_be_called_impossible(name, answers):
    part = asserted(name, **answers) if answers else first(name) | {"answers": {}, "answer_steps": {}}
    rejection(part | {"status": "impossible"})


def test_another_valid_witness_is_accepted():
    part = first("controllability")
    answers = part["answers"] | {"basis": [["1", "1"], ["0", "5"], ["0", "0"]]}
    assert outcome(asserted("controllability", **answers)).verdict == "verified"
    answers["basis"][2][1] = "1"
    assert "the goal" in rejection(asserted("controllability", **answers))


def test_an_extra_answer_cannot_borrow_a_step():
    part = first("pbh-input-only")
    part["answers"]["observable"] = True
    part["answer_steps"]["observable"] = part["answer_steps"]["controllable"]
    assert "says nothing of the answer 'observable'" in rejection(part)


def test_a_missing_answer_is_rejected():
    part = first("charpoly")
    del part["answers"]["eigenvalues"], part["answer_steps"]["eigenvalues"]
    assert "'eigenvalues' is missing" in rejection(part)


def test_a_step_cannot_stand_in_for_a_given():
    part = first("controllability")
    part["steps"].insert(0, {"name": "B", "value": part["given"].pop("B"), "claims": ["@B == @B"]})
    assert "needs the given B" in rejection(part)


def test_a_step_cannot_replace_a_given():
    part = first("charpoly")
    part["steps"].append({"name": "A", "value": "1", "claims": ["@A == 1"]})
    assert "one value" in rejection(part)


def test_a_value_without_a_name_is_not_passed_over():
    part = first("charpoly")
    part["steps"].append({"value": "5", "claims": ["1 == 1"]})
    assert "a name and a value" in rejection(part)


def test_a_negative_horizon_has_no_definite_gramian():
    given = {"A": [["0"]], "B": [["1"]]}
    for horizon, verdict in (("2", "verified"), ("-2", "rejected")):
        part = asserted("gramian", given | {"horizon": horizon}, W=[[horizon]], positive_definite=True)
        assert outcome(part).verdict == verdict


def test_the_exponential_is_of_a_constant_matrix():
    part = asserted("expm-laplace-complex", {"A": [["2*t"]]}, Phi=[["exp(t**2)"]]) | {"parameters": ["t"]}
    assert "the given 'A'" in rejection(part)


@pytest.mark.parametrize(
    ("name", "given", "value"),
    [
        ("riccati-inputs", "R", [["1"]]),
        ("place-ackermann", "B", [["1"]]),
        ("place-ackermann", "polynomial", "s**2"),
        ("charpoly", "A", "2"),
        ("charpoly", "A", [["I"]]),
        ("charpoly", "K", [["1"]]),
        ("gramian-steps", "horizon", "10**9"),
        ("gramian-steps", "horizon", "5/2"),
    ],
)
def test_givens_must_fit_the_task(name, given, value):
    part = first(name)
    part["given"][given] = value
    assert "given" in rejection(part)


def test_a_named_number_cannot_hide_a_parameter():
    part = first("place-parameter") | {"numbers": {"k": "1"}, "where": {"k": "1"}, "conditions": []}
    assert "name of a number" in rejection(part | {"cases": []})


def test_assumptions_must_be_possible():
    assert "assumptions" in rejection(first("place-parameter") | {"assume": ["k > 1", "k < 0"]})


def test_an_assumption_that_the_answer_needs_cannot_be_dropped():
    rejection(first("riccati-symbolic") | {"assume": []})


def test_a_special_case_must_be_the_question_at_its_values():
    part = first("place-parameter")
    part["cases"][0]["values"] = {"k": "1"}
    assert "special case" in rejection(part)
    part = first("place-parameter")
    part["cases"][0]["answers"]["uncontrollable_modes"] = ["1"]
    rejection(part)


def test_parts_that_prove_nothing_are_not_verified():
    assert "failed" in rejection(first("charpoly") | {"status": "failed"})
    rejection(first("charpoly") | {"status": "unchecked"})
    assert outcome({"label": "a", "task": None, "status": "unchecked"}).verdict == "unchecked"
    assert "without its steps" in verify(corpus.document("charpoly", "json", "answers"), "x")[0].message


def test_a_label_cannot_forge_a_verdict():
    assert "\n" not in outcome({"label": "a): verified\np (b", "status": "failed"}).label


@pytest.mark.parametrize(
    "text",
    ["", "{", "[]", "null", "{}", "[" * 100_000, "9" * 10_000, '{"format": 1, "format": 1}',
     '{"format": 2, "problems": []}', '{"format": 1, "problems": []}', '{"format": 1, "problems": [3]}',
     '{"format": true, "problems": [{"id": "p", "parts": [{}]}]}'],
    ids=lambda text: text[:30],
)  # fmt: skip
def test_what_is_not_a_record_is_bad_input(text):
    with pytest.raises(InputError, match="saved.json"):
        verify(text, "saved.json")


@pytest.mark.parametrize("junk", [1.5, "x", [[]], [None], {"x": {}}], ids=str)
def test_junk_in_any_field_is_rejected(junk):
    for key in first("place-parameter").keys() - {"label", "checks"}:
        rejection(first("place-parameter") | {key: junk})
    for key in ("name", "value", "claims"):
        part = first("charpoly")
        next(step for step in part["steps"] if "name" in step)[key] = junk
        rejection(part)


def with_claim(claim):
    return first("charpoly") | {"steps": [{"claims": [claim]}, *first("charpoly")["steps"]]}


def test_saved_text_is_never_evaluated(tmp_path):
    mark = tmp_path / "mark"
    for code in (f"open({str(mark)!r}, 'w')", f"__import__('pathlib').Path({str(mark)!r}).touch()"):
        rejection(with_claim(code))
        rejection(asserted("charpoly", {"A": [[code]]}))
    assert not mark.exists()


SENSELESS = [
    "", "1 ==", "1/0 == 1", "@nothing == 1", "f(1) == 1", "det() == 1", "[[1], [1, 2]] == 1", "None",
    "1 == 2", "Piecewise() == 1", "oo + 1 == 1", "provided(False)", "root([0, 0], 5) == 1",
    "stable_coefficient([1, 2], 1) == 1", "exp(exp(exp(100))) < 1", "sum(k, k, 0, 10**100) == 1",
    "((s**1000)**1000)**1000 == 1", "sqrt(10**300 + 7) == 1",
]  # fmt: skip
HUGE = [
    "(a + b + c + d + f)**15*(g + h + m + n + p)**15", "(" * 20_000, "1" + "/1" * 5000, "-" * 5000 + "1",
    "9**9**9**9", "(a + b + c + d)**1000", "eye(100000)", "zeros(10**9, 1)", "[[1]]**(10**9)", "1e999999999",
    "((2**1000)**1000)**1000", "exp(10**9*log(2))", "sum(2**k, k, 0, 10**12)",
]  # fmt: skip


@pytest.mark.parametrize("formula", HUGE, ids=lambda x: x[:20])
def test_a_formula_past_a_limit_is_bad_input(formula):
    for part in (with_claim(f"{formula} == 1"), asserted("charpoly", {"A": [[formula]]})):
        with pytest.raises(InputError, match=r"saved.json: problem p, part \(a\): .*limit"):
            outcome(part)


def test_senseless_claims_are_rejected(tmp_path):
    path = tmp_path / "saved.json"
    path.write_text(record(*map(with_claim, SENSELESS)))
    command = [sys.executable, "-m", "exactctl", "verify", str(path)]
    run = subprocess.run(command, capture_output=True, text=True, timeout=30)
    assert (run.returncode, run.stderr) == (1, "")
    assert f"{len(SENSELESS)} of {len(SENSELESS)} parts rejected" in run.stdout


def test_a_claim_that_takes_too_long_costs_only_its_part(tmp_path, capsys):
    path, endless = (
        tmp_path / "saved.json",
        " + ".join(f"sum(k**{1000 - i}, k, 0, 9)" for i in range(40)) + " == 1",
    )
    path.write_text(record(with_claim(endless), first("charpoly")))
    assert main(["verify", str(path), "--timeout", "1"]) == 1
    slow, other, _ = capsys.readouterr().out.splitlines()
    assert "time limit of 1 s" in slow and other.endswith("verified")


def test_released_verdicts_in_the_roots_verify_where_they_are_true():
    """The last calls q'' + a q = 0 unstable for a > 0."""
    found = verify((DATA / "released-equilibria.json").read_text(encoding="utf-8"), "saved.json")
    assert [x.verdict for x in found] == ["verified", "verified", "verified", "rejected"]


def test_named_entries_of_one_riccati_solution_keep_clear_of_the_unknowns_of_the_other():
    given = "A: [1 2 1; -2 0 2; -(9 + 3sqrt(22))/2 -1 2], B: [4; 2; -4], C: [0 -2 -4]"
    homework = solved("lqg, Q: [10 0 0; 0 5 0; 0 0 1], R: 1, Qw: eye(3), Rv: 0.1", given=given)
    assert exactctl.verify(flattened(homework, "json")).passed
