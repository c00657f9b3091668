"""What holds for every task and method: each test runs over the whole corpus."""

import json
import re
import shutil
import subprocess
from functools import partial

import corpus
import pytest
import sympy as sp

from exactctl._algebra.matrix import Matrix
from exactctl._algebra.scalar import Scalar
from exactctl._catalog import CONVENTIONS, DETAILS, TASKS, TIME
from exactctl._kernel.check import assumptions
from exactctl._kernel.evaluate import Evaluator
from exactctl._kernel.goals import goal_of
from exactctl._kernel.record import Homework
from exactctl._kernel.values import WORDS, names, same, scalars_in
from exactctl._kernel.verify import verify
from exactctl._render.documents import writing
from exactctl._render.maths.notation import Notation
from exactctl._render.maths.text import Text
from exactctl._solving.scope import with_constants
from exactctl._syntax import maths, source
from exactctl._values.names import has_named
from exactctl._values.present import Presenter
from exactctl._values.saving import parameters

VARIABLES = (*"sztkw", "tau", "null", *WORDS)
each = pytest.mark.parametrize("name", corpus.NAMES)


def verdicts(data):
    return [outcome.verdict for outcome in verify(json.dumps(data), "saved.json")]


def last_part(name):
    """A record with only the last part of a problem, and that part."""
    data = corpus.saved(name)
    del data["problems"][0]["parts"][:-1]
    return data, data["problems"][0]["parts"][0]


def changed(value):
    """Another value of the same kind."""
    if value is None or isinstance(value, bool):
        return "1" if value is None else not value
    if isinstance(value, list):
        return [*value[:-1], changed(value[-1])] if value else ["1"]
    if value.startswith("zeros("):
        return [["1"]]
    if value in WORDS:
        return "stable" if value != "stable" else "unstable"
    if value.startswith("Piecewise") and re.search(rf"\b({'|'.join(WORDS)}|null|oo)\b", value):
        return "1"
    is_condition = not value.startswith("Piecewise") and re.search(r"[<>]|\b(Ne|Eq)\(", value)
    return f"Not({value})" if is_condition else "7" if value == "oo" else f"({value}) + 1/7"


def erased(value):
    """A value that serves as no basis, eigenvector or root; `changed` might only scale one."""
    return [erased(x) for x in value] if isinstance(value, list) else "0"


def rewritten(value):
    """The same value in other words."""
    if isinstance(value, list):
        return [rewritten(x) for x in value]
    if not isinstance(value, str) or value in ("oo", *WORDS) or value.startswith(("zeros", "Piecewise")):
        return value
    is_condition = re.search(r"[<>]|\b(Ne|Eq)\(", value)
    return f"Not(Not({value}))" if is_condition else f"(2*({value}) + 0.5)/2 - sqrt(1/16)"


def test_the_corpus_covers_the_catalog():
    parts = [part for name in corpus.NAMES for part in corpus.parts(name)]
    used = {(p.question.task, *option) for p in parts for option in p.question.options.items()}
    wanted = {(t.name, i.name, x) for t in TASKS.values() for i in t.inputs for x in i.choices}
    assert wanted - used == set()
    assert {(o.name, x) for o in (TIME, *CONVENTIONS) for x in o.choices} <= {x[1:] for x in used}
    assert {p.question.task for p in parts} == TASKS.keys()
    assert {(p.question.task, p.status) for p in parts} == {
        (task, status) for task in TASKS for status in ("solved", "impossible") if goal_of(task, status)
    }
    answered = {(p.question.task, answer) for p in parts for answer in p.answers}
    answered = {(task, answer) for task, answer in answered if task != "calculate"}  # its author names them
    answered -= {("compensator", x) for p in parts for x in names(p.question.givens.get("unknowns", ()))}
    assert answered == {(t.name, answer) for t in TASKS.values() for answer in t.answers}


@each
def test_the_record_survives_json(name):
    parts = corpus.parts(name)
    assert [p.message for p in parts if p.status == "failed"] == []
    origins = [p.question.origin for p in parts if p.question.origin]
    outcomes = verify(corpus.document(name, "json"), "saved.json")
    assert {x.verdict for x in outcomes} == {"verified"}
    assert sum(x.steps + x.short_steps for x in outcomes) == sum(
        p.verification.steps for p in parts + origins
    )


@each
def test_equivalent_values_still_verify(name):
    data, part = last_part(name)
    for field in ("answers", "given"):
        part[field] = {key: rewritten(value) for key, value in part[field].items()}
    for step in (step for step in part["steps"] if "value" in step):
        step["value"] = rewritten(step["value"])
    part["conditions"] = rewritten(part["conditions"])
    assert verdicts(data) == ["verified"]


@each
def test_a_corrupted_step_is_rejected(name):
    """The first and last of the values that follow from a formula, and of those that are chosen."""
    steps = last_part(name)[1]["steps"]
    named = [i for i, step in enumerate(steps) if "name" in step]
    derived = [i for i in named if steps[i]["claims"][0].startswith(f"@{steps[i]['name']} == ")]
    chosen = [i for i in named if i not in derived]
    for i in {*derived[:1], *derived[-1:], *chosen[:1], *chosen[-1:]}:
        data, part = last_part(name)
        step = part["steps"][i]
        old = step["value"]
        step["value"] = (
            erased(old) if i in chosen and isinstance(old, list) and erased(old) != old else changed(old)
        )
        assert verdicts(data) == ["rejected"], step


@each
def test_an_answer_parted_from_its_step_is_rejected(name):
    for answer in last_part(name)[1]["answers"]:
        data, part = last_part(name)
        part["answers"][answer] = changed(part["answers"][answer])
        assert verdicts(data) == ["rejected"], answer


@each
def test_a_corrupted_given_is_rejected(name):
    data, part = last_part(name)
    given = part["given"]
    if "signals" in given:
        given["signals"][-1][1] = f"2*({given['signals'][-1][1]})"
        assert verdicts(data) == ["rejected"]
        return
    key = next(
        x for x in ("A", "G", "ode", "polynomial", "cost", "settling_time", "f", "F", "M") if x in given
    )
    extra = f" + ({given['states'][0]})**3 + {given['states'][0]}" if key == "ode" else ""
    moved = partial("2*({}) + 1/7{extra}".format, extra=extra)
    given[key] = (
        [list(map(moved, row)) for row in given[key]] if isinstance(given[key], list) else moved(given[key])
    )
    assert verdicts(data) == ["rejected"]


@each
def test_the_other_status_is_rejected(name):
    data, part = last_part(name)
    part["status"] = "impossible" if part["status"] == "solved" else "solved"
    assert verdicts(data) == ["rejected"]


@each
def test_corrupted_conditions_and_decimals_are_rejected(name):
    data, part = last_part(name)
    if part["conditions"]:
        part["conditions"].pop()
        assert verdicts(data) == ["rejected"]
    data, part = last_part(name)
    if part.get("parameters"):
        part["conditions"].append(f"Ne({part['parameters'][0]}**2, 289)")
        assert verdicts(data) == ["rejected"]
    data, part = last_part(name)
    for number, digits in list(part.get("where", {}).items())[:1]:
        part["where"][number] = digits[:-5] + str((int(digits[-5]) + 5) % 10) + digits[-4:]
        assert verdicts(data) == ["rejected"]


READ_OTHERWISE = r"[A-Z]{2}"  # the text printer's CR for C times R


@each
def test_printed_values_read_back(name):
    for part in corpus.parts(name):
        presenter, declared = Presenter(), parameters(part)
        with assumptions(part.question):
            for value in (x for x in part.values().values() if not has_named(scalars_in(x))):
                saved = source.write(presenter(value), "sqrt(-1)")
                assert same(Evaluator()(source.read(saved, declared)), value), saved
                if isinstance(value, Scalar) or (isinstance(value, Matrix) and 0 not in value.shape):
                    write = Notation(presenter, {}, [])
                    write = write.with_numbers("exact") if write.rounds(value) else write
                    line = Text()(write.value(value)).replace("H(t", "heaviside(t")
                    if re.search(READ_OTHERWISE, line):
                        continue
                    assert same(Evaluator()(with_constants(maths.parse(line), declared)), value), line


def leaves(value):
    return [x for item in value for x in leaves(item)] if isinstance(value, list) else [value]


@each
def test_sympy_reads_the_answers(name):
    for part in json.loads(corpus.document(name, "json", "answers"))["problems"][0]["parts"]:
        symbols = {x: sp.Symbol(x) for x in [*part.get("parameters", ()), *part.get("where", ()), *VARIABLES]}
        for leaf in leaves([*part["answers"].values(), *part["conditions"], *part["given"].values()]):
            assert isinstance(leaf, str | bool | None)
            if isinstance(leaf, str) and not (leaf in WORDS and " " in leaf):
                value = sp.sympify(leaf, locals=dict(symbols))
                assert value.free_symbols <= set(symbols.values()), leaf
                assert not value.atoms(sp.Float, sp.core.function.AppliedUndef), leaf


BLEMISHES = {
    "a doubled sign": r"\+ -|- -|\+ \+",
    # A 2 by 2 determinant is written out as ad - bc, whatever its entries.
    "a factor 1": r"(?<![\w.^/{-])1(·| ?\\cdot )[a-zA-Z](?! - )",
    "a zero exponent": r"e\^[{(]-?0 ?t?[})]",
    "an internal name": r"step_\{?\d|\?[tx]|(?<![\w})\]'])_[kp]\b|@|closed_loop|hidden_polynomial|same_bag",
    "library syntax": r"\*\*\d|Matrix\(|Piecewise|CRootOf|\b(Ne|Eq|Term|Scalar|sqrt|provided|generic)\(|fmpq"
    r"|\b(None|True|False|lamda)\b|object at",
    "a template left open": r"\{\{ |\{% |[\ue000\ue001]",
}


@each
def test_every_format_reads_cleanly(name):
    for form in ("text", "markdown", "latex"):
        texts = [corpus.document(name, form, detail) for detail in DETAILS]
        assert len(texts[0]) <= len(texts[1]) <= len(texts[2]) and texts[0] != texts[2]
        for text in texts:
            for what, pattern in BLEMISHES.items():
                assert not (found := re.search(f".*(?:{pattern}).*", text)), f"{what} in {form}: {found[0]}"


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
def test_the_latex_compiles_and_fits_the_page(tmp_path):
    everything = Homework([problem for name in corpus.NAMES for problem in corpus.homework(name).problems])
    text = writing.solution(everything, "latex", "full")
    (tmp_path / "corpus.tex").write_text(text, encoding="utf-8")
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-draftmode", "corpus.tex"]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, errors="replace", timeout=300)
    assert run.returncode == 0, run.stdout[-2000:]
    wide = re.findall(r"Overfull \\hbox \(([0-9.]+)pt too wide\)\D*([0-9]+)", run.stdout)
    lines = text.splitlines()
    assert [(by, lines[int(at) - 3 : int(at)]) for by, at in wide if float(by) > 20] == []
