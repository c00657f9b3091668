"""What an author's keys add to a part: its wording, its hint, figure and note, and the head of its group."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypeVar

from ..._algebra.truth import FALSE, TRUE, Truth
from ..._base.terms import Term, call, literal, ref
from ..._catalog import TASKS
from ..._kernel.posed import option_of
from ..._kernel.record import Part, Step
from ..._kernel.values import INFINITY
from ..._values.saving import plain_number
from ..figures import Draw, blank
from ..figures.canvas import Figure, drawing
from ..maths.layout import Link
from ..maths.working import result
from ..templates import Inline, Phrase, sentences
from . import prose
from .givens import stated
from .page import Block, Paragraph, plain_paragraphs, plain_sentence

if TYPE_CHECKING:
    from .solution import PartWriter, View

Shown = TypeVar("Shown")


def worded(writer: PartWriter) -> list[str]:
    """The givens that a stock question has in its sentence, where the others have a display."""
    question = writer.question
    kinds = {name: getattr(option_of(question, name), "kind", "") for name in question.givens}
    return [
        name
        for name, value in question.givens.items()
        if kinds[name] in ("roots", "polynomial", "horizon", "names", "point") or isinstance(value, str)
    ]


def has_data(writer: PartWriter) -> bool:
    """Whether the question displays any of its givens."""
    question = writer.question
    if question.origin and has_data(writer.origin_writer()):
        return True
    shown = question.givens.keys() - writer.part.hide - set(question.supplied)
    return any(stated(writer.write, question, name) for name in shown)


def setting(writer: PartWriter) -> list[Inline]:
    """What only the stock question would say: poles, inputs, horizons, and choices that change the answer."""
    question, part, page = writer.question, writer.part, writer.page
    words = f"{part.stem} {part.text}".lower()
    said: list[list[Inline]] = []
    if question.discrete and part.text and "discrete" not in words and "time" not in part.hide:
        said.append(page.words("stated-discrete"))
    for name in (x for x in question.givens if x not in part.hide):
        if name in question.implied:
            said.append(page.words("stated-default", name=name, task=question.task))
        elif name in worded(writer):
            said.append(_given_in_words(writer, name))
    for option in TASKS[question.task].inputs:
        word = question.options.get(option.name, "") if option.choices else ""
        is_wording = option.name == "method" and question.task != "discretize"  # any method gives the answer
        is_left_out = (
            word == "auto" or option.name in part.hide or (is_wording and (part.text or part.choice))
        )
        if word.lower() not in words and not is_left_out:
            said.append(page.words("stated-choice", name=option.name, word=word, task=question.task))
    if part.text and not question.negative and {"K", "Ki"} & {*question.givens, *part.asked}:
        said.append(page.words("stated-positive"))
    return [x for sentence in said if sentence for x in (" ", *sentence)][1:]


def _given_in_words(writer: PartWriter, name: str) -> list[Inline]:
    value = writer.question.givens[name]
    about: dict[str, Any] = {"it": ref(name), "word": value if isinstance(value, str) else "", "items": []}
    kind = getattr(option_of(writer.question, name), "kind", "")
    if kind == "point":
        about["items"] = [call("eq", *map(literal, row)) for row in value.entries]
    elif kind == "names":
        about["items"] = list(map(literal, value))
    task, infinite = writer.question.task, value == INFINITY
    return writer.page.words("stated-given", name=name, task=task, infinite=infinite, **about)


def answer_name(writer: PartWriter, name: str) -> str:
    """Such as "the phase margin". It may hold typed maths, so it is meant to go into a sentence."""
    context = writer.page.context
    return sentences().text("answer-name", name=name, task=writer.question.task, **context).strip()


def ask_for(writer: PartWriter, the_system: str, the_loop: str) -> None:
    """The question for just the answers that are asked."""
    part = writer.part
    names = [answer_name(writer, name) for name in ([part.choice.answer] if part.choice else part.asked)]
    request = writer.page.words(
        "asked-for",
        values=[x for x in names if not x.startswith("whether")],
        truths=[x for x in names if x.startswith("whether")],
        subject=f"{the_loop} {the_system}".strip() if has_data(writer) else "",
    )
    before = setting(writer)
    writer.page.paragraph([*before, " ", *request] if before else request, "question")


def state_answer(writer: PartWriter, step: Step) -> None:
    """An answer that has no display in the working."""
    source = writer.write.steps[step.about["answer"].data]
    name, value = answer_name(writer, step.about["name"]), source.value

    def written() -> Term:
        links: list[Link] = [x for x in result(writer.write, source) if not x.optional]
        return Term("chain", tuple(x.forms[0] for x in links), tuple(x.relation for x in links[1:]))

    writer.page.say(
        step.key,
        "verdict",
        "lead-verdict",
        name=name,
        value=Phrase(written),
        truth={TRUE: "yes", FALSE: "no"}.get(value, "depends") if isinstance(value, Truth) else "",
        is_empty=value is None or value == () or 0 in getattr(value, "shape", ()),
    )


def plan(writer: PartWriter, step: Step) -> Draw | None:
    values = {name: writer.write.evaluate(x) for name, x in step.about.items()}
    return drawing(step.key.removeprefix("figure-"), writer.question.discrete, values)


def _figure(part: Part, view: View, writer: PartWriter | None) -> list[Block]:
    if not view.can_draw:
        return [plain_sentence("figure-left-out")]
    step = part.figures().get(part.draw)
    draw = plan(writer, step) if writer and step else None
    if part.blank:
        discrete = bool(part.question and part.question.discrete)
        axes = blank.emptied(draw) if draw else blank.unscaled(part.draw, discrete)
        return [Figure([sentences().text("figure-blank")], axes)]
    if not (writer and step and draw):
        return [plain_sentence("figure-not-drawn")]
    return [Figure(writer.page.words(step.key, **step.about), draw)]


def _led(key: str, text: str) -> list[Block]:
    """The author's paragraphs after a word such as "Hint"."""
    blocks, lead = plain_paragraphs(text, "note"), [sentences().text(key)]
    return _with_lead([*lead], blocks, "note") if blocks else []


def _with_lead(lead: list[Inline], blocks: list[Block], role: str) -> list[Block]:
    first = blocks[0] if blocks else None
    if isinstance(first, Paragraph) and not first.lead and not getattr(first, "structured", False):
        first.lead = lead
        return blocks
    return [Paragraph([], role, lead), *blocks]


def posed(part: Part, asked: list[Block], view: View, writer: PartWriter | None = None) -> list[Block]:
    """The question with its hint and its figure."""
    if part.bonus:
        asked = _with_lead([sentences().text("lead-bonus")], asked, "question")
    return [*asked, *_led("lead-hint", part.hint), *(_figure(part, view, writer) if part.draw else ())]


def remark(part: Part) -> list[Block]:
    return _led("lead-note", part.note) if part.status != "failed" else []


def criteria(part: Part) -> list[tuple[list[Inline], str]]:
    """The rows of a rubric in the author's words."""
    return [(prose.line(words), f"{plain_number(points):g}") for words, points in part.criteria]


def criteria_line(part: Part) -> list[Block]:
    """Those rows as a paragraph, for a document that has no tables."""
    words = [x for row, points in criteria(part) for x in ("; ", *row, f" ({points})")]
    return [Paragraph([*words[1:], "."], "note", [sentences().text("lead-rubric")])] if words else []


def shown_label(part: Part) -> str:
    """Under the head of its group, the part bii is (ii)."""
    return part.label.removeprefix(part.group) or part.label


def grouped(parts: list[Part], views: list[Shown], head: Callable[[str, list[Block]], Shown]) -> list[Shown]:
    """The views of the parts, with a `head` made of its label and its text before each group."""
    found, group = [], ""
    for part, view in zip(parts, views):
        if part.group not in ("", group):
            found.append(head(part.group, plain_paragraphs(part.stem, "question")))
        found.append(view)
        group = part.group
    return found
