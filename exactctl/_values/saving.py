"""A solved homework as JSON. docs/solution-format.md describes the layout."""

from __future__ import annotations

import json
from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from .._algebra.matrix import Matrix
from .._algebra.scalar import Scalar
from .._algebra.truth import FALSE, TRUE, Cases, Junction, Truth, piecewise
from .._base.terms import Term, word
from .._kernel.check import assumptions
from .._kernel.lines import KINDS, Instruction
from .._kernel.record import CONCLUSION, FORMAT, WHERE_DIGITS, Homework, Part, Problem, Step, Verification
from .._kernel.values import WORDS, Value, scalars_in, symbols_in
from .._syntax import source
from .._syntax.choices import Choice
from .names import Family, Names, certified
from .present import Presenter

if TYPE_CHECKING:
    from .._kernel.general.proofs import Line


def parameters(part: Part) -> frozenset[str]:
    assert part.question
    return part.question.symbols | symbols_in(part.question.assume) | symbols_in(part.question.inherited)


def names_for(problem: Problem) -> Names:
    parts = [part for part in problem.parts if part.question]
    taken = (name for part in parts for name in parameters(part) | _unknown_entries(part))
    return Names(taken, (step.name for part in parts if _has_named_data(part) for step in part.steps))


def _has_named_data(part: Part) -> bool:
    """It may then solve for a p_11 or a k_1, with data made of the entries of an earlier P or K."""
    givens = part.question.givens.values() if part.question else ()
    return any(x.frame.sources or x.frame.abridged for value in givens for x in scalars_in(value))


def _unknown_entries(part: Part) -> set[str]:
    """In lqg, one Riccati equation may be solved for a p_11 while that of the other is a named number."""
    if not part.question or part.question.task != "lqg":
        return set()
    matrices = (step.about["unknown"] for step in part.steps if "unknown" in step.about)
    found = {name for x in matrices if x.op == "value" for name in symbols_in(x.data)}
    return found.union(*(_unknown_entries(case) for _, case in part.cases))


def plain_number(x: Fraction) -> int | float:
    return int(x) if x.denominator == 1 else float(x)


def save(homework: Homework, *, steps: bool = True) -> dict[str, Any]:
    problems = []
    for problem in homework.problems:
        names = names_for(problem)
        parts = [_part(part, names, steps) for part in problem.parts]
        problems.append(
            {"id": problem.id} | _present(title=problem.title, text=problem.text) | {"parts": parts}
        )
    return {"format": FORMAT} | homework.headings | homework.typesetting.as_keys() | {"problems": problems}


def _present(**fields: Any) -> dict[str, Any]:
    return {key: value for key, value in fields.items() if value}


def _part(part: Part, names: Names, steps: bool) -> dict[str, Any]:
    task = part.question.task if part.question else "prove" if part.proof else None
    points = {"points": plain_number(part.points)} if part.points is not None else {}
    head = {"label": part.label, "task": task, "status": part.status} | points
    head |= _present(text=part.text, solution=part.solution, message=part.message)
    if part.choice and not part.question:
        return head | _own_choice(part.choice)
    head |= _present(hint=part.hint, note=part.note, bonus=part.bonus, group=part.group, stem=part.stem)
    head |= _present(rubric={words: plain_number(points) for words, points in part.criteria})
    if part.proof:
        from .proofs import save_proof

        return head | save_proof(part.proof, steps=steps)
    if not part.question or part.status == "failed":
        return head | {"answers": {}, "conditions": [], "steps": []}
    with assumptions(part.question):
        return head | _Writer(part, names).body(steps)


def _own_choice(choice: Choice) -> dict[str, Any]:
    """The answer is the author's, so it stands apart from the `answers`, which are proved."""
    right = choice.name(choice.right)
    offered = _present(options=list(choice.texts)) | {"right": right}
    return {"task": choice.kind, "choice": offered, "answers": {}, "conditions": [], "steps": []}


class _Writer:
    def __init__(self, part: Part, names: Names) -> None:
        self.part, self.names, self.presenter = part, names, Presenter(names, joins_nested_roots=False)
        self.parameters = parameters(part)
        self.unit = "sqrt(-1)" if "I" in self.parameters else "I"
        self.texts: dict[Value, str] = {}
        self.forms: dict[Value, Term] = {}
        self.used: list[Family] = []  # in what has been written

    def formula(self, term: Term) -> str:
        form = term.rewrite(lambda node: self.form(node.data) if node.op == "value" else None)
        return source.write(form, self.unit)

    def form(self, value: Value) -> Term:
        if value not in self.forms:
            self.forms[value] = self.presenter.confirmed(value)
        self.used += self.names.written_in(self.forms[value], scalars_in(value))
        return self.forms[value]

    def value(self, value: Value) -> Any:
        if isinstance(value, Matrix) and 0 not in value.shape:
            return [[self.value(x) for x in row] for row in value.entries]
        if isinstance(value, tuple):
            return [self.value(x) for x in value]
        if isinstance(value, Cases) and _of_one_size([x for _, x in value.branches]):
            return self.value(_inside_out(value))
        if isinstance(value, list):
            return [self.value(x) for x in value]
        if isinstance(value, Truth) and value in (TRUE, FALSE):
            return value == TRUE
        if value is None or isinstance(value, str):
            return value
        if value not in self.texts:
            self.texts[value] = self.text(value)
        return self.texts[value]

    def text(self, value: Value) -> str:
        """Read back from the very characters that are saved."""
        form = self.presenter(value)
        self.used += self.names.written_in(form, scalars_in(value))
        text = source.write(form, self.unit, marked=False)
        self.presenter.confirm(source.read(text, self.parameters).rewrite(self.word), value)
        return text

    def word(self, x: Term) -> Term | None:
        return word(x.data) if x.op == "sym" and x.data in WORDS - self.parameters else None

    def conditions(self, truth: Truth) -> list[str]:
        parts = truth.parts if isinstance(truth, Junction) and truth.every else [truth]
        return [self.value(part) for part in parts]

    def step(self, step: Step) -> dict[str, Any]:
        named = {"name": step.name, "value": self.value(step.value)} if step.name else {}
        return (
            _present(step=step.key) | named | {"claims": [self.formula(claim) for claim in step.all_claims()]}
        )

    def line(self, line: Instruction) -> dict[str, Any]:
        if line.general:
            return {"line": line.kind} | _general(replace(line.general, certificates=[]))
        return {"line": line.kind} | _present(names=[*line.names], formulas=[*map(self.formula, line.terms)])

    def body(self, steps: bool) -> dict[str, Any]:
        part, question = self.part, self.part.question
        assert question
        answers = part.answer_values()
        head: dict[str, Any] = {
            "answers": {name: [] if _is_empty(x) else self.value(x) for name, x in answers.items()},
            "conditions": self.conditions(part.conditions),
        }
        if part.verification:
            head["checks"] = checks(part.verification, answers)
        rest = _present(
            parameters=sorted(map(source.spelled, self.parameters)),
            assume=self.conditions(question.assume),
            inherited=self.conditions(question.inherited),
        )
        if part.choice:
            offered = _present(options=[self.value(x) for x in part.choice.values])
            rest["choice"] = offered | {"right": part.choice.name(part.choice.right)}
        rest["options"] = question.options
        rest["given"] = {name: self.value(x) for name, x in question.givens.items()}
        rest |= _present(lines=[self.line(x) for x in question.lines if x.kind in KINDS], ask=[*question.ask])
        rest |= _present(units=question.units)
        if steps:
            rest |= self.derivation()
        return head | self.named_numbers() | rest

    def derivation(self) -> dict[str, Any]:
        part, question, found = self.part, self.part.question, {}
        assert question
        if question.origin:
            origin = replace(question.origin, text="", points=None, cases=[])
            found["origin"] = {"supplies": list(question.supplied)} | _part(origin, self.names, steps=True)
        cases = [
            {"values": {source.spelled(name): self.value(x) for name, x in values.items()}}
            | _part(case, self.names, steps=True)
            for values, case in part.cases
        ]
        recorded = [self.step(step) for step in part.steps if step.all_claims()]
        recorded += [_general(x.general) for x in question.lines if x.general and x.general.certificates]
        return found | {"answer_steps": part.answers, "steps": recorded} | _present(cases=cases)

    def named_numbers(self) -> dict[str, Any]:
        """Those that were written, each after the ones that its definition needs."""
        definitions: dict[int, dict[str, str]] = {}
        ordered: dict[int, Family] = {}
        waiting = self.used[::-1]
        while waiting:
            family = waiting.pop()
            if id(family) in definitions:
                ordered.setdefault(id(family), family)
                continue
            self.used = []
            definitions[id(family)] = {n.name: self.formula(n.definition) for n in family.names}
            waiting += [family, *(x for x in reversed(self.used) if x is not family)]
        named = [n for family in ordered.values() for n in family.names]
        return _present(
            where={n.name: _decimal(n.value) for n in named},
            numbers={name: text for key in ordered for name, text in definitions[key].items()},
        )


def _general(line: Line) -> dict[str, Any]:
    from .proofs import save_lines

    return save_lines([line])[0]


def _decimal(x: Scalar) -> str | None:
    return None if x.symbols else f"{certified(x, WHERE_DIGITS)[0]:f}"


def _is_empty(value: Value) -> bool:
    return isinstance(value, Matrix) and 0 in value.shape


def checks(found: Verification, answers: Iterable[str]) -> dict[str, Any]:
    standing = dict.fromkeys(answers, "proved") | {name: x.value for name, x in found.shortfalls.items()}
    return {
        "steps": found.steps,
        "steps_proved": found.steps - len(found.short_steps),
        "answers": standing,
        "numpy": [name for name in {**standing, CONCLUSION: ""} if name in found.confirmed],
    }


def _of_one_size(values: list[Value]) -> bool:
    sizes = {
        x.shape if isinstance(x, Matrix) else (len(x),) if isinstance(x, tuple) else (0,) for x in values
    }
    return len(sizes) == 1 and 0 not in sizes.pop()


def _inside_out(value: Cases) -> list[Any]:
    """A list or matrix by cases as one of entries by cases, which SymPy can read."""
    wheres, branches = zip(*value.branches)
    if isinstance(branches[0], Matrix):
        rows = zip(*(M.entries for M in branches), strict=True)
        return [[piecewise(zip(wheres, cell)) for cell in zip(*row, strict=True)] for row in rows]
    return [piecewise(zip(wheres, cell)) for cell in zip(*branches, strict=True)]


def dumps(data: Any, indent: str = "") -> str:
    """JSON with each matrix and each short map on one line."""
    flat = json.dumps(data, ensure_ascii=False)
    if not isinstance(data, dict | list) or len(flat) + len(indent) <= 100:
        return flat
    inner = indent + " "
    if isinstance(data, list):
        return "[\n" + ",\n".join(inner + dumps(item, inner) for item in data) + f"\n{indent}]"
    pairs = (
        f"{inner}{json.dumps(key, ensure_ascii=False)}: {dumps(item, inner)}" for key, item in data.items()
    )
    return "{\n" + ",\n".join(pairs) + f"\n{indent}}}"
