"""Checking a saved derivation again, from its JSON alone. No task is run, and no text is evaluated."""

from __future__ import annotations

import json
import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from .._algebra.facts import NONNEGATIVE, NONPOSITIVE, knowing
from .._algebra.matrix import Matrix
from .._algebra.scalar import rational
from .._algebra.signs import signs
from .._algebra.truth import (
    TRUE,
    Cases,
    Truth,
    all_of,
    equivalent,
    facts_of,
    negation,
    over_cases,
    realness,
    simplified,
    truth,
    witness,
)
from .._base import limits
from .._base.clock import OutOfTime, time_limit
from .._base.errors import MathError, Place, Rejected, bad_input
from .._base.terms import Term, literal, word
from .._catalog import CONVENTIONS, TASKS, TIME
from .._syntax import source
from .bounded import Bounded
from .certificates.evidence import ENCLOSED_DIGITS, Shortfall
from .check import assumptions, check, specialized
from .general.saved import Library, read_line, verify_proof
from .lines import KINDS, Instruction
from .operators.arithmetic import blocks, number
from .posed import well_posed
from .record import FORMAT, WHERE_DIGITS, Part, Question, Step, Verification
from .values import WORDS, Value, condition, same, scalar, symbols_in

_VARIABLES = {"s", "z", "t"}
_SHORTFALLS = {
    Shortfall.ENCLOSED: f"confirmed to {ENCLOSED_DIGITS} digits, not proved",
    Shortfall.SAMPLED: "proved only at sample values",
    Shortfall.UNCERTIFIED: "computed exactly, with no second exact check",
}
_PAST_LIMIT = re.compile(r"\b(past|than|after) the limit\b")

Deductions = Callable[[dict[str, Any]], tuple[str, int, int]]  # a remark, and the steps proved and not


@dataclass
class Outcome:
    """`verdict` is verified, rejected, or unchecked for a part that claims nothing."""

    problem: str
    label: str
    verdict: str
    message: str = ""
    steps: int = 0  # that are proved exactly
    short_steps: int = 0  # and that fall short of it


def verify(
    text: str,
    name: str,
    seconds: float = limits.PART_SECONDS,
    library: Library = lambda theorem: [],
    deduction: Deductions | None = None,
) -> list[Outcome]:
    try:
        data = json.loads(text, object_pairs_hook=_unique_keys)
    except json.JSONDecodeError as error:
        raise bad_input(
            Place(name, error.lineno, error.colno), f"this is not JSON: {error.msg.lower()}"
        ) from None
    except (RecursionError, ValueError, Rejected) as error:
        reason = error if isinstance(error, Rejected) else "its numbers or nesting are past the limit"
        raise bad_input(Place(name), f"this is not a saved solution: {reason}") from None
    try:
        version = _field(data, "format", int)
        if version != FORMAT:
            raise bad_input(Place(name), f"this release reads format {FORMAT}, not {version}")
        problems = _field(data, "problems", list)
        parts = [(_field(p, "id", str), part) for p in problems for part in _field(p, "parts", list)]
        if not parts:
            raise Rejected("it has no parts")
    except Rejected as error:
        raise bad_input(Place(name), f"this is not a saved solution: {error}") from None
    return [_outcome(problem, part, name, seconds, library, deduction) for problem, part in parts]


def _unique_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(found := dict(pairs)) < len(pairs):
        raise Rejected("a key stands twice in one object")
    return found


def _field(data: Any, key: str, kind: type, default: Any = None) -> Any:
    found = data.get(key, default) if isinstance(data, dict) else None
    if not isinstance(found, kind) or (kind is int and isinstance(found, bool)):
        raise Rejected(f"'{key}' is missing or of the wrong kind")
    return found


def _one_line(text: Any) -> str:
    """Saved text as it may be quoted in a verdict, where a line break would pass for another verdict."""
    return "".join(c if c.isprintable() else " " for c in text[:300]) if isinstance(text, str) else "?"


def _outcome(
    problem: str, data: Any, file: str, seconds: float, library: Library, deduction: Deductions | None
) -> Outcome:
    problem, label = (
        _one_line(problem),
        _one_line(data.get("label") if isinstance(data, dict) else None) or "proof",
    )
    try:
        status = _field(data, "status", str)
        if status == "failed":
            raise Rejected("it was saved as failed")
        is_own = data.get("task") in (None, "", "choice", "true-false")
        if status == "unchecked" and is_own and not any(data.get(x) for x in ("answers", "steps", "cases")):
            return Outcome(problem, label, "unchecked", "the author's own part")
        if data.get("task") == "prove":
            if status != "solved" or data.get("answers") or data.get("conditions") or "steps" not in data:
                raise Rejected("a proof is saved as solved, with its steps and no answers")
            with time_limit(seconds), knowing((), only=True):
                if deduction and data.get("language") == "logic":
                    return Outcome(problem, label, "verified", *deduction(data))
                return Outcome(problem, label, "verified", *verify_proof(data, library))
        with time_limit(seconds):
            return _accepted(problem, label, _verified(data, 0)[1])
    except OutOfTime:
        reason = f"its check went past the time limit of {seconds:g} s; --timeout allows more"
        return Outcome(problem, label, "rejected", reason)
    except (Rejected, MathError) as error:
        if _PAST_LIMIT.search(reason := _one_line(str(error))):  # too large to judge, so not shown wrong
            raise bad_input(Place(file), f"problem {problem}, part ({label}): {reason}") from None
        return Outcome(problem, label, "rejected", reason)
    except Exception:  # operators meet operands here that no task would give them
        return Outcome(problem, label, "rejected", "its givens, steps and answers do not fit its task")


def _accepted(problem: str, label: str, checks: list[Verification]) -> Outcome:
    """The message names each answer that falls short of a proof."""
    notes = []
    for kind, words in _SHORTFALLS.items():
        if names := dict.fromkeys(name for x in checks for name, own in x.shortfalls.items() if own is kind):
            notes.append(f"{', '.join(names)} {words}")
    short = sum(len(x.short_steps) for x in checks)
    return Outcome(problem, label, "verified", "; ".join(notes), sum(x.steps for x in checks) - short, short)


class _Reader:
    def __init__(self, data: dict[str, Any]) -> None:
        self.parameters = set(_field(data, "parameters", list, []))
        self.numbers: dict[str, Value] = {}

    def term(self, text: Any) -> Term:
        if not isinstance(text, str):
            raise Rejected("a formula must be a string")
        found = source.read(text, self.parameters)
        return found.rewrite(
            lambda x: literal(self.numbers[x.data]) if x.op == "sym" and x.data in self.numbers else None
        )

    def value(self, data: Any) -> Value:
        if data is None or isinstance(data, bool):
            return None if data is None else truth(data)
        if not isinstance(data, list):
            return Bounded()(self.term(data).rewrite(self._word))
        rows = data if data and all(isinstance(row, list) for row in data) else None
        flat = Bounded().apply("list", [self.value(x) for row in rows or [data] for x in row]) if data else ()

        def shaped(entries: tuple[Value, ...]) -> Value:
            left = iter(entries)
            return blocks([[scalar(next(left)) for _ in row] for row in rows]) if rows else entries

        return over_cases(shaped, flat) if isinstance(flat, Cases) else shaped(flat)

    def _word(self, x: Term) -> Term | None:
        return word(x.data) if x.op == "sym" and x.data in WORDS - self.parameters else None

    def conditions(self, data: dict[str, Any], key: str) -> Truth:
        return all_of([condition(self.value(text)) for text in _field(data, key, list, [])])


def _question(data: dict[str, Any], read: _Reader) -> Question:
    task, options = _field(data, "task", str), _field(data, "options", dict)
    if task not in TASKS:
        raise Rejected(f"there is no task '{task}'")
    for option in (TIME, *CONVENTIONS, *TASKS[task].inputs):
        if option.choices[:1] == ("auto",):  # it chooses only the working, and a file may be without it
            options.setdefault(option.name, "auto")
        if option.choices and options.get(option.name) not in option.choices:
            raise Rejected(f"the option '{option.name}' is missing or has no such value")
    definitions = _field(data, "numbers", dict, {})
    for name, text in definitions.items():
        if name in read.parameters | _VARIABLES or read.term(name) != Term("sym", data=name):
            raise Rejected(f"'{name}' cannot be the name of a number")
        if not read.term(text).names("sym"):  # a constant, which the assumptions may hold
            read.numbers[name] = scalar(read.value(text))
    assume = read.conditions(data, "assume")
    with knowing(facts_of(assume)):
        for name in [name for name in definitions if name not in read.numbers]:
            read.numbers[name] = scalar(read.value(definitions[name]))
        inherited = read.conditions(data, "inherited")
        if witness(all_of([assume, inherited])) is None or witness(assume) is None:
            raise Rejected("no values of the parameters were found that meet the assumptions")
        givens = {name: read.value(value) for name, value in _field(data, "given", dict).items()}
    question = Question(task, givens, options, assume, inherited=inherited)
    if TASKS[task].has_lines:
        question.lines = tuple(_instruction(line, read) for line in _field(data, "lines", list))
    for value in (assume, *givens.values()):
        if unlisted := set(map(source.spelled, symbols_in(value))) - read.parameters - _VARIABLES:
            raise Rejected(f"'{min(unlisted)}' is neither a parameter nor a named number")
    with assumptions(question):
        well_posed(question)
    return question


def _instruction(data: Any, read: _Reader) -> Instruction:
    kind, names = _field(data, "line", str), tuple(_field(data, "names", list, []))
    if kind == "general":
        if (general := read_line(data)).kind == "claim":
            raise Rejected("a line of the calculation cannot be read")
        return Instruction(kind, general=general)
    terms = tuple(map(read.term, _field(data, "formulas", list)))
    fits = {"define": len(names) == len(terms) == 1, "claim": not names, "decide": names == ("truth",)}
    is_solved = bool(names) and any(x.op == "eq" for x in terms)
    if kind not in KINDS or not terms or not fits.get(kind, is_solved):
        raise Rejected("a line of the calculation cannot be read")
    return Instruction(kind, names, terms, letters=frozenset(x for term in terms for x in term.names("sym")))


def _without_general_steps(steps: list[Any], question: Question) -> list[Any]:
    """Those about matrices of any size hand their certificates to the lines that they prove."""
    proved = [read_line(item) for item in steps if "certificates" in item]
    claimed = [x.general for x in question.lines if x.general and x.general.kind == "step"]
    if [x.formula for x in proved] != [x.formula for x in claimed]:
        raise Rejected("the steps about matrices of any size are not those that the lines claim")
    for line, step in zip(claimed, proved):
        line.certificates = step.certificates
    return [item for item in steps if "certificates" not in item]


def _verified(data: dict[str, Any], depth: int) -> tuple[Part, list[Verification]]:
    """The part, and the checks of it, of its origin and of its special cases."""
    if "steps" not in data:
        raise Rejected("it was saved without its steps; solve again with --detail full")
    read = _Reader(data)
    with knowing((), only=True):
        question = _question(data, read)
    part = Part("", question, _field(data, "status", str), answers=_field(data, "answer_steps", dict))
    with assumptions(question):
        for item in _without_general_steps(_field(data, "steps", list), question):
            claims = tuple(map(read.term, _field(item, "claims", list)))
            name = _field(item, "name", str, "")
            if bool(name) != ("value" in item):
                raise Rejected(f"step {len(part.steps) + 1} needs both a name and a value, or neither")
            part.steps.append(
                Step(str(item.get("step", "")), name, read.value(item.get("value")), claims=claims)
            )
        _same_answers(_field(data, "answers", dict), part, read)
        _same_decimals(_field(data, "where", dict, {}), read.numbers)
    conditions, verification = check(part)
    with knowing(facts_of(question.assume), only=True):
        if not equivalent(conditions, read.conditions(data, "conditions") if "conditions" in data else TRUE):
            raise Rejected("the saved conditions are not those that the answers need")
    checks = [verification, *_origin_checks(data, question, depth)]
    for case in _field(data, "cases", list, []):
        if question.lines:
            raise Rejected("a calculation has no special cases")
        if depth > limits.NESTING:
            raise Rejected("special cases are nested past the limit")
        found, own = _verified(case, depth + 1)
        with assumptions(question):
            stated = _field(case, "values", dict)
            if not stated or not stated.keys() <= read.parameters:
                raise Rejected("a special case must give values to parameters")
            values = {read.term(k).data: scalar(read.value(v)) for k, v in stated.items()}
        assert found.question
        _same_question(found.question, specialized(question, values))
        checks += own
    part.conditions = conditions
    return part, checks


def _origin_checks(data: dict[str, Any], question: Question, depth: int) -> list[Verification]:
    """A model that was given in another form must be what its realization or linearization came to."""
    if "origin" not in data:
        return []
    saved = _field(data, "origin", dict)
    if "origin" in saved:
        raise Rejected("an origin has no origin")
    origin, checks = _verified(saved, depth + 1)
    assert origin.question
    made, supplied = origin.answer_values(), _field(saved, "supplies", list)
    with assumptions(question):
        fits = all(x in made and x in question.givens and same(made[x], question.givens[x]) for x in supplied)
        needed = simplified(all_of([origin.question.assume, origin.conditions]))
        if not (supplied and fits and origin.question.discrete == question.discrete):
            raise Rejected("the model is not the one that its origin gives")
        if needed != TRUE and witness(negation(needed)):
            raise Rejected("the origin of the model needs conditions that the part does not state")
    return checks


def _same_question(found: Question, wanted: Question) -> None:
    alike = (found.task, found.options, found.givens.keys()) == (
        wanted.task,
        wanted.options,
        wanted.givens.keys(),
    )
    with assumptions(wanted):
        alike = alike and all(same(value, found.givens[name]) for name, value in wanted.givens.items())
    with knowing((), only=True):
        if not (
            alike
            and equivalent(found.assume, wanted.assume)
            and equivalent(found.inherited, wanted.inherited)
        ):
            raise Rejected("a special case is not the question at its stated values")


def _same_answers(saved: dict[str, Any], part: Part, read: _Reader) -> None:
    if saved.keys() != part.answers.keys():
        raise Rejected("each answer needs the step that it comes from")
    known = part.values()
    for name, step in part.answers.items():
        value = known.get(step)
        empty = isinstance(value, Matrix) and 0 in value.shape and saved[name] == []
        found = read.value(saved[name])
        if step not in known or not (
            empty or (type(found) is type(value) and same(found, value)) or _both_truths(found, value)
        ):
            raise Rejected(f"the answer '{name}' is not the value of its step")


def _both_truths(a: Value, b: Value) -> bool:
    return isinstance(a, Truth) and isinstance(b, Truth) and same(a, b)


def _same_decimals(where: dict[str, Any], numbers: dict[str, Value]) -> None:
    if where.keys() != numbers.keys():
        raise Rejected("'where' must list just the named numbers")
    for name, digits in where.items():
        x = numbers[name]
        if x.symbols and digits is None:
            continue
        if x.symbols or not isinstance(digits, str) or not re.fullmatch(r"-?[0-9]+(\.[0-9]+)?", digits):
            raise Rejected(f"the decimal of {name} is not a number")
        if len(digits) > limits.DIGITS:
            raise Rejected(f"the decimal of {name} is past the limit of {limits.DIGITS} digits")
        stated = number(digits.lstrip("-")) * (-1 if digits.startswith("-") else 1)
        slack = rational(abs(stated.q)) * rational(10) ** (1 - WHERE_DIGITS)
        if realness(x) != TRUE or not (
            signs(x - stated + slack) <= NONNEGATIVE and signs(x - stated - slack) <= NONPOSITIVE
        ):
            raise Rejected(f"the decimal of {name} is not its value")
