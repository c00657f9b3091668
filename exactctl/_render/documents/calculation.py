"""What the page of an author's own calculation has that no other task's has."""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from ..._algebra.truth import Truth
from ..._base.terms import Term, applied, call, ref, sym
from ..._kernel.lines import CLAIMS, resting_on
from ..._kernel.record import Part, Question, Step
from ..._kernel.values import symbols_in
from ..maths.layout import Link
from ..templates import sentences
from . import prose
from .page import Equation, Page

if TYPE_CHECKING:
    from ..._kernel.general.proofs import Line


def function_symbols(question: Question) -> dict[str, Term]:
    """A given in s or z is written with its variable."""
    variables = {name: symbols_in(value) & {"s", "z"} for name, value in question.givens.items()}
    return {name: applied(name, sym(min(held))) for name, held in variables.items() if len(held) == 1}


def pose(page: Page, part: Part, parts: dict[str, Part], *, with_data: bool) -> None:
    """In its author's words, or else by what is asked or claimed."""
    question = part.question
    assert question
    data = [x for name, x in question.givens.items() if not isinstance(x, Truth) and name not in part.hide]
    has_data = with_data and bool(data)
    if part.text:
        for inlines in prose.paragraphs(part.text):
            page.paragraph(inlines, "question")
        if has_data:
            system = parts[question.system].cited if question.system in parts else question.system
            page.say("given", "question", system=system)
        return
    if question.lines[-1].kind == "decide" and _asked_in_words(page, question, parts):
        return
    claims = [x for x in question.lines if x.kind == "decide" or (x.kind == "claim" and not question.ask)]
    general = [x.general for x in question.lines if x.general]
    ranges = {x.names[0]: x.head.args for x in question.lines if x.is_range and x.head}
    asked = [x for name in question.ask for x in ranges.get(name, [ref(part.answers[name])])]
    _write_general(page, [x for x in general if x.kind != "step"])
    shown = [chain(x.terms) for x in claims] + [x.formula for x in general if x.kind == "step"]
    runs_on = not with_data and any(name not in question.derived for name in question.givens)
    about: dict[str, Any] = {"asked": asked, "claims": shown, "meanings": _meanings(question, part.answers)}
    about["every"] = bool(question.ask) and ranges.keys() >= set(question.ask)
    page.say(f"ask-{question.task}", "question", has_data=has_data, runs_on=runs_on and bool(data), **about)


def _asked_in_words(page: Page, question: Question, parts: dict[str, Part]) -> bool:
    """A claim that is an earlier answer, such as a.controllable, is put as that part would put it."""
    claim = question.lines[-1].terms[0]
    label, _, answer = question.sources.get(claim.data if claim.op == "ref" else "", "").partition(".")
    source = parts[label].question if label in parts else None
    if source is None:
        return False
    name = sentences().text("answer-name", name=answer, task=source.task, **page.context).strip()
    page.say("ask-earlier-truth", "question", name=name, label=parts[label].cited)
    return True


def _meanings(question: Question, answers: dict[str, str]) -> list[Term]:
    """The definitions and equations without which the question would ask for bare letters."""
    found: list[Term] = []
    needed = resting_on(question.lines, question.ask, ("decide",) if question.ask else CLAIMS)
    for line in (line for line in question.lines if needed.intersection(line.names)):
        if line.is_range:
            found += line.terms[0].args
        elif line.kind == "define":
            found.append(call("eq", ref(answers[line.names[0]]), line.terms[0]))
        elif line.kind == "solve":
            found += line.terms
    return found


def chain(links: tuple[Term, ...]) -> Term:
    """Links as one chain where each starts at the end of the last, and else as a list."""
    relations = tuple("eq" if link.op == "same_bag" else link.op for link in links)
    if links[0].op == "ref":
        return links[0]
    if all(a.args[1] == b.args[0] for a, b in zip(links, links[1:])):
        return Term("chain", (links[0].args[0], *(link.args[1] for link in links)), relations)
    return Term("and", tuple(Term(op, link.args) for op, link in zip(relations, links)))


def written_apart(page: Page, part: Part, steps: list[Step]) -> Iterator[Step]:
    """Writes the author's sentences and the lines about matrices of any size, and yields the other steps."""
    for key, run in itertools.groupby(steps, lambda step: step.key):
        if key == "own-words":
            page.paragraph(prose.line(" ".join(step.about["words"] for step in run)))
        elif key == "in-general":
            lines = (step.about["line"] for step in run)
            _write_general(page, [line for line in lines if part.text or line.kind == "step"])
        else:
            yield from run


def _write_general(page: Page, lines: list[Line]) -> None:
    from .proofs import own_lines

    page.blocks += own_lines(lines, page.printer)


def display_equations(page: Page, equations: list[Term]) -> None:
    for equation in map(page.write, equations):
        relations = equation.data if equation.op == "chain" else (equation.op,)
        links = [Link(relation, [x]) for relation, x in zip(relations, equation.args[1:])]
        page.display(Equation(equation.args[0], links))
