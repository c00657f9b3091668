"""A problem as the questions of a course platform's quiz. Each holds all the data that it needs."""

from __future__ import annotations

import base64
import hashlib
import re
from dataclasses import dataclass, field, replace
from decimal import Decimal
from enum import IntEnum
from fractions import Fraction

from bs4 import BeautifulSoup

from ..._base.terms import Term, literal, ref
from ..._exams.comparable import Comparable, divided
from ..._kernel.check import assumptions
from ..._kernel.record import Homework, Part, Problem
from ..._marking.rubric import Row
from ..._solving.points import points_of
from ..._values.saving import names_for, plain_number
from ..options import Options
from ..templates import Inline, blamed, sentences
from ..theme import Theme, with_theme
from . import choices, posing, proofs, prose
from .examparts import Asker, Marker, Table, own_rubric
from .formats import Html
from .page import Block, Paragraph, plain_paragraphs
from .punctuation import punctuate
from .solution import View
from .writing import render, view_for

_PICTURE = re.compile(r"data:image/(\w+)[+\w]*;base64,(.*)", re.S)
_OPENS_MATHS = re.compile(r"(?<=\\)(?=[(\[]|begin)|(?<=\$)(?=\$)|(?<=@)(?=@)")


class Grain(IntEnum):
    """The least of a problem that goes into an essay."""

    ANSWER, PART, PROBLEM = range(3)


@dataclass(frozen=True)
class Gap:
    """A number to type, or else one of the `options` to pick. `points` is its share."""

    points: Fraction
    value: Decimal = Decimal(0)
    unit: Decimal = Decimal(0)  # of the last digit that is asked for; a zero is exact
    options: tuple[str, ...] = ()
    right: int = 0

    @property
    def tolerance(self) -> Decimal:
        """Enough for a number that is cut off, and too little for the next whole number."""
        return self.unit * Decimal("0.99")


@dataclass(frozen=True)
class Text:
    """HTML, in which <gap></gap> stands for each gap in turn, and src="quiz:NAME" for each picture."""

    html: str
    pictures: dict[str, bytes]

    def linked(self, folder: str) -> str:
        return re.sub(r'(<img [^<>]*?)src="quiz:', lambda match: f'{match[1]}src="{folder}/', self.html)

    def filled(self, folder: str, gaps: list[str]) -> str:
        pieces = self.linked(folder).split("<gap></gap>")
        return "".join(piece + gap for piece, gap in zip(pieces, [*gaps, ""], strict=True))


@dataclass(frozen=True)
class Question:
    """Without gaps it is an essay."""

    labels: list[str]  # of its parts
    points: Fraction
    gaps: list[Gap]
    text: Text
    solution: Text
    rubric: Text
    is_rest: bool  # whether it is the essay of a part that has gaps too


@dataclass
class Field:
    """An answer as the layout shows it: rows of cells, each words or a gap."""

    label: list[Inline]
    rows: list[list[list[Inline] | Gap]]


@dataclass
class Boxes:
    """What is compared of a part. If that is not all, `rest` is the rubric of its essay."""

    fields: list[Field] = field(default_factory=list)
    points: Fraction = Fraction(0)
    rest: list[Row] = field(default_factory=list)
    elsewhere: list[Inline] = field(default_factory=list)  # tells the essay's writer what to leave out


@dataclass
class Piece:
    """A part in a question. One without `points` is only there for its data."""

    label: str
    question: list[Block]
    points: float | None = None
    fields: list[Field] = field(default_factory=list)
    solution: list[Block] = field(default_factory=list)
    rubric: list[Table] = field(default_factory=list)


def _text(page: str) -> Text:
    """Maths between the signs that both platforms know, which an author's words must not come to form."""
    soup, pictures = BeautifulSoup(page, "html.parser"), {}
    for words in soup.find_all(string=_OPENS_MATHS):
        if not words.find_parent(class_="maths"):
            words.replace_with(*(soup.new_tag("span", string=x) for x in _OPENS_MATHS.split(str(words))))
    for node in soup.select(".maths"):
        style = "\\displaystyle " if node.name == "div" else ""
        node.string = f"\\({style}{' '.join(node.get_text().split())}\\)"
        node.attrs = {"style": "margin: 0.7em 2em"} if style else {}
    for node in soup.find_all("img"):
        if match := _PICTURE.fullmatch(str(node.get("src"))):
            data = base64.b64decode(match[2])
            name = f"picture-{hashlib.sha256(data).hexdigest()[:12]}.{match[1]}"
            node["src"], pictures[name] = f"quiz:{name}", data
    return Text(str(soup).strip(), pictures)


def _cited_by(part: Part, earlier: list[Part]) -> set[str]:
    """The labels of the parts that it rests on. An author's own words may speak of any."""
    question = part.question
    if not question or question.lines or part.text or part.stem or part.hint:
        return {x.label for x in earlier}
    answers = [*question.sources.values(), *(x for y in question.derived.values() for x in y.names("ref"))]
    origin = question.origin.label if question.origin else ""
    return {question.system, origin, *question.rounded, *(x.partition(".")[0] for x in answers)}


def _leaves_no_choice(marker: Marker) -> bool:
    """Whether this data has one answer, in a task that may have many. A key then names no others."""
    task, (_, inputs, outputs) = marker.question.task, marker.question.sizes
    is_known = task in ("place", "observer") or (task == "canonical-form" and max(inputs, outputs) == 1)
    return is_known and marker.part.status == "solved" and not marker.validity(f"valid-{task}")


def _name(marker: Marker, answer: Comparable) -> str | Term:
    is_own = bool(marker.question.lines) and answer.kind != "truth"  # its K need not be a gain
    return ref(marker.part.answers[answer.name]) if is_own else posing.answer_name(marker, answer.name)


class Setter:
    """Sets the questions of one problem. To be used while `with_theme` the document's look."""

    def __init__(
        self, homework: Homework, problem: Problem, options: Options, digits: int, grain: Grain
    ) -> None:
        self.homework, self.problem, self.options, self.digits = homework, problem, options, digits
        self.boxes = {x.label: Boxes() if grain == Grain.PROBLEM else self._boxes(x) for x in problem.parts}
        if grain == Grain.PART:
            self.boxes = {label: Boxes() if x.rest else x for label, x in self.boxes.items()}

    def _view(self) -> View:
        """A new one for each question, since none can count on what another has explained."""
        return replace(view_for(Html(), self.options, self.homework), folds=False).of(self.problem)

    def _boxes(self, part: Part) -> Boxes:
        points, text = points_of(part), sentences().text
        if points and (choice := part.choice):
            gap = Gap(points, options=tuple(map(choice.name, range(choice.size))), right=choice.right)
            return Boxes([Field([text("quiz-pick")], [[gap]])], points)
        if not points or not part.question:
            return Boxes()
        with assumptions(part.question):
            marker = Marker(part, self._view(), names_for(self.problem), [], self.homework.notation)
            division = divided(marker.key, points, is_unique=_leaves_no_choice(marker))
            if division is None:
                return Boxes()
            answers = division.answers
            fields = [self._field(marker, x, division.points / len(answers)) for x in answers]
            model = (part.question.origin or part).question
            if model and model.task == "linearize" and any(x.kind == "matrix" for x in answers):
                states = list(map(literal, model.givens["states"]))  # a paper leaves their order open
                fields[0].label[:0] = [*marker.page.words("quiz-states", order=states), " "]
            elsewhere = marker.page.words("quiz-elsewhere", names=[_name(marker, x) for x in answers])
            return Boxes(fields, division.points, division.rest, elsewhere)

    def _field(self, marker: Marker, answer: Comparable, points: Fraction) -> Field:
        step, words = marker.write.steps[marker.part.answers[answer.name]], marker.page.words
        label = words(
            "quiz-label",
            name=_name(marker, answer),
            kind=answer.kind,
            several=len(answer.rows) > 1,
            answer=answer.name,
            unit=marker.question.units.get(answer.name, ""),
            measure=step.measure.name.lower() if step.measure else "",
        )
        if answer.kind == "truth":
            options = tuple(sentences().text("exam-truth", holds=x) for x in (True, False))
            return Field(label, [[Gap(points, options=options, right=int(not answer.holds))]])
        share = points / sum(map(len, answer.rows))
        rows: list[list[list[Inline] | Gap]] = [
            [Gap(share, x, Decimal(1).scaleb(x.adjusted() + 1 - self.digits) if x else x) for x in row]
            for row in answer.rows
        ]
        if answer.kind == "complex":
            rows.insert(0, [words("quiz-real"), words("quiz-imaginary")])
        if answer.kind == "polynomial":
            rows.insert(0, [words("quiz-power", power=n) for n in reversed(range(len(rows[0])))])
        return Field(label, rows)

    def questions(self, parts: list[Part]) -> list[Question]:
        compared = [x for x in parts if self.boxes[x.label].fields]
        by_hand = [x for x in parts if not self.boxes[x.label].fields or self.boxes[x.label].rest]
        return [self._question(x, is_essay=x is by_hand) for x in (compared, by_hand) if x]

    def _question(self, asked: list[Part], *, is_essay: bool) -> Question:
        view, names = self._view(), names_for(self.problem)
        asker, pieces, group, total = Asker(view, names), [], "", Fraction(0)
        say = sentences().text
        for part in self._with_sources(asked):
            if part.group not in ("", group):
                pieces.append(Piece(part.group, plain_paragraphs(part.stem, "question")))
            group, is_asked = part.group, any(part is x for x in asked)
            if not (is_essay and is_asked):  # with a substitute, a gap would have two right answers
                part = replace(part, fallback=None, draw="" if part.blank else part.draw)
            pieces.append(piece := Piece(part.cited, asker(part)))
            punctuate(piece.question)
            if is_asked:
                boxes = self.boxes[part.label]
                points = (points_of(part) or Fraction(0)) - boxes.points if is_essay else boxes.points
                total += points
                piece.points, piece.fields = plain_number(points), [] if is_essay else boxes.fields
                if boxes.rest:
                    piece.question.append(
                        Paragraph(boxes.elsewhere if is_essay else [say("quiz-boxes-only")])
                    )
                self._work(part, piece, view)
        gaps = [x for p in pieces for f in p.fields for row in f.rows for x in row if isinstance(x, Gap)]
        has_others = len(self._with_sources(asked)) > len(asked)
        labels = [part.cited for part in asked]
        context = {
            "title": prose.inlines(self.problem.title),
            "text": plain_paragraphs(self.problem.text),
            "pieces": pieces,
            "only": [say("quiz-only", labels=labels)] if has_others else [],
            "digits": [say("quiz-digits", digits=self.digits)] if any(not x.options for x in gaps) else [],
        }
        text, solution, rubric = (
            _text(render("quiz", Html(), self.options, show=x, **context).content)
            for x in ("question", "solution", "rubric")
        )
        is_rest = is_essay and any(self.boxes[x.label].rest for x in asked)
        return Question(labels, total, gaps, text, solution, rubric, is_rest)

    def _with_sources(self, asked: list[Part]) -> list[Part]:
        parts, labels = self.problem.parts, {x.label for x in asked}
        for i in reversed(range(len(parts))):
            if parts[i].label in labels:
                labels |= _cited_by(parts[i], parts[:i])
        return [x for x in parts if x.label in labels]

    def _work(self, part: Part, piece: Piece, view: View) -> None:
        found: list[Block | Table]
        if part.question and not part.proof:
            with assumptions(part.question):
                marker = Marker(part, view, names_for(self.problem), [], self.homework.notation)
                found = marker.blocks(self.boxes[part.label].rest)
        else:
            argument = proofs.argument(part.proof, view.printer) if part.proof else []
            own = argument or plain_paragraphs(part.solution)
            found = [*choices.verdict(part), *own, *posing.remark(part), *own_rubric(part)]
        piece.solution = [x for x in found if not isinstance(x, Table)]
        piece.rubric = [x for x in found if isinstance(x, Table)]
        punctuate(piece.solution)


def questions(
    homework: Homework, options: Options, digits: int, *, by_part: bool, grains: dict[int, Grain]
) -> list[list[Question]]:
    """For each problem, or else for each of its parts, one with all its gaps and one essay with the rest.

    `grains` goes by the position of a problem.
    """
    found = []
    with with_theme(Theme(options.templates, homework.notation, homework.typesetting)), blamed():
        for position, problem in enumerate(homework.problems):
            grain = grains.get(position, Grain.ANSWER)
            setter = Setter(homework, problem, options, digits, grain)
            groups = [[x] for x in problem.parts] if by_part and grain != Grain.PROBLEM else [problem.parts]
            found.append([x for parts in groups for x in setter.questions(parts)])
    return found
