"""One part of an exam: as the paper asks it, and as the key works and marks it."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

from ..._algebra.matrix import Matrix
from ..._algebra.truth import FALSE, TRUE, Truth
from ..._base.terms import Term, call, ref, sym
from ..._catalog import TASKS
from ..._exams.effort import final_answers
from ..._exams.uniqueness import is_controllable, is_observable
from ..._exams.usual_slips import usual_slips
from ..._exams.wrong_answers import wrong_answers
from ..._kernel.check import assumptions
from ..._kernel.record import Level, Part
from ..._kernel.values import Value
from ..._marking.key import Key
from ..._marking.rubric import Row
from ..._marking.rubric import rows as rubric_rows
from ..._marking.verdicts.slips import KINDS
from ..._values.decimals import is_rounded
from ..._values.names import Family, Names
from ..._values.saving import plain_number
from ..maths.layout import Link, seq, sign
from ..maths.tidying import approximate
from ..maths.working import with_unit
from ..templates import Inline, sentences
from . import choices, examrubric, posing, proofs
from .givens import stated
from .page import Block, Equation, Paragraph, plain_paragraphs
from .problems import posed
from .solution import PartWriter, View

_CELL_WIDTH, _CELL_ROWS = 0.7, 6
Answer = tuple[list[Inline], list[Inline], float]  # its label, its value and the width of that


@dataclass
class Table:
    """`columns` has a letter for each: l, c, or p for one that takes the remaining width and wraps."""

    header: list[list[Inline]]
    rows: list[list[list[Inline]]]
    columns: str
    kind: str = field(default="table", init=False)


def own_rubric(part: Part) -> list[Table]:
    """The rubric of a part without a task."""
    header: list[list[Inline]] = [[sentences().text(key)] for key in ("exam-rubric", "exam-points")]
    rows: list[list[list[Inline]]] = [[words, [points]] for words, points in posing.criteria(part)]
    return [Table(header, rows, "pc")] if rows else []


def _full_stop(blocks: list[Block]) -> None:
    """End a sentence that was to lead into a display."""
    if isinstance(last := blocks[-1], Paragraph) and isinstance(last.inlines[-1], str):
        last.inlines[-1] = last.inlines[-1].removesuffix(" with").rstrip(",:.") + "."


def picked(part: Part) -> Answer:
    """The right option, for the summary."""
    assert part.choice
    return [f"({part.cited})"], [part.choice.name(part.choice.right)], 0.1


class Asker:
    """Words the parts of one problem. Data that is made of earlier answers is named, never printed."""

    def __init__(self, view: View, names: Names) -> None:
        self.view, self.names = view, names
        self.shown: dict[str, Value] = {}
        self.symbols: dict[str, Term] = {}  # of the answers so far, by names such as b.K

    def symbol(self, name: str) -> Term:
        return self.symbols.get(name) or sym(name.partition(".")[2])

    def __call__(self, part: Part) -> list[Block]:
        return posed(part, self.question(part), self.view, self.names)

    def question(self, part: Part) -> list[Block]:
        if not part.question:
            theorem = (
                proofs.statement(part.proof, self.view.printer, asked=not part.text) if part.proof else []
            )
            return [*plain_paragraphs(part.text, "question"), *theorem, *choices.offered(part)]
        with assumptions(part.question):
            writer = PartWriter(part, self.view, self.names, [])
            if "signals" in part.question.givens:
                self.ask_of_diagram(writer)
            else:
                self.ask(writer)
            writer.state_assumptions()
            if part.fallback:
                self.offer(writer, part.fallback[0])
            for answer, step in part.answers.items():
                written = writer.write(ref(step))
                is_in_letters = all(x.op in ("sym", "add", "neg", "mul") for x in written.walk())  # A - BK
                if is_in_letters or written.op == "apply":
                    self.symbols[f"{part.label}.{answer}"] = written
            return [*writer.page.blocks, *choices.offered(part, writer.write)]

    def ask(self, writer: PartWriter) -> None:
        question, page, own_text = writer.question, writer.page, bool(writer.part.text)
        formulas = {k: x for k, x in question.derived.items() if not (question.system and k in "ABCDG")}
        replaced = []
        for name, formula in formulas.items():
            plain = formula.rewrite(lambda x: self.symbol(x.data) if x.op == "ref" else None)
            if not stated(writer.write, question, name):
                writer.write.instead[name] = plain
            elif name not in question.sources:
                replaced.append((sym(name), plain))
        matrices = {
            name: x
            for name, x in question.givens.items()
            if name not in (*question.derived, *writer.part.hide) and stated(writer.write, question, name)
        }
        known = matrices.items() <= self.shown.items()
        in_words = bool(question.supplied or "ode" in matrices)  # the paper never showed its matrices
        writer.pose(with_data=not known or bool(question.system))
        if not posing.has_data(writer):
            matrices = {}
        elif not known:
            writer.data(set(matrices))
        elif question.system:
            _full_stop(page.blocks)
        elif not own_text and (matrices or replaced):
            names = [] if in_words else [writer.write(ref(name)) for name in matrices]
            self._run_on(
                page.blocks, page.words("exam-same-data", names=names, in_words=in_words, replaced=replaced)
            )
            replaced = []
        if put_in := {name: x for name, x in question.put_in.items() if name not in matrices}:
            values = [call("eq", sym(name), writer.write.value(x)) for name, x in put_in.items()]
            page.say("exam-values", "text", settings=values)
        self.shown |= matrices
        if question.origin and writer.part.shows_origin and question.origin.label == writer.part.label:
            page.say("exam-origin", "text", task=question.origin.question and question.origin.question.task)
        data = [x for name, x in formulas.items() if not isinstance(question.givens.get(name), Truth)]
        self.cite(writer, data, replaced)

    def ask_of_diagram(self, writer: PartWriter) -> None:
        """It is drawn wherever the output can hold a picture, unless it was the last one drawn."""
        question = writer.question
        cited = {
            name: formula.rewrite(lambda x: self.symbol(x.data) if x.op == "ref" else None)
            for name, formula in question.derived.items()
        }
        writer.question = replace(question, typed=question.typed | cited)
        writer.view = replace(self.view, figures=self.view.can_draw)
        is_reworded = bool(question.ask or writer.part.hide or writer.part.choice)
        is_new = is_reworded or self.shown.get("signals") != writer.question.typed
        self.shown["signals"] = writer.question.typed
        writer.pose(with_data=is_new)
        if is_new:
            writer.data(question.givens.keys() - writer.part.hide)
            self.cite(writer, list(question.derived.values()), [])

    def cite(self, writer: PartWriter, data: list[Term], replaced: list[tuple[Term, Term]]) -> None:
        if sources := sorted({name for x in data for name in x.names("ref")}):
            pairs = [(self.symbol(name), self.view.cited(name.partition(".")[0])) for name in sources]
            writer.page.say("exam-derived", "text", replaced=replaced, sources=pairs)

    def offer(self, writer: PartWriter, substitutes: dict[str, Value]) -> None:
        labels = sorted({x.partition(".")[0] for x in substitutes})
        writer.page.say("exam-fallback", "text", labels=list(map(self.view.cited, labels)))
        for name, value in substitutes.items():
            writer.page.display(Equation(self.symbol(name), [Link("eq", writer.write.forms(value))]))

    @staticmethod
    def _run_on(blocks: list[Block], words: list[Inline]) -> None:
        if isinstance(blocks[-1], Paragraph):
            blocks[-1].inlines += [" ", *words]
        else:
            blocks.append(Paragraph(words, "question"))


class Marker(PartWriter):
    def __init__(
        self, part: Part, view: View, names: Names, noted: list[Family], notation: dict[str, str]
    ) -> None:
        super().__init__(part, view, names, noted)
        self.key = Key(part, notation)

    def blocks(self, rows: list[Row] | None = None) -> list[Block | Table]:
        """`rows` take the place of the whole rubric."""
        page = self.page
        if any(stated(self.write, self.question, name) for name in self.question.derived):
            page.say("exam-data", "note")
            self.data(set(self.question.derived))
        self.work(self.view.detail)
        if self.part.choice:
            return [
                *choices.verdict(self.part, self.write),
                *page.blocks,
                *posing.remark(self.part),
                *self.other_options(),
            ]
        found: list[Block | Table] = [*page.blocks, *posing.remark(self.part), self.rubric(rows)]
        page.blocks = []
        if (valid := f"valid-{self.question.task}") in sentences().texts and self.has_other_answers():
            found += (
                [Paragraph(words, "note", page.words("exam-valid"))]
                if (words := self.validity(valid))
                else []
            )
        expected = wrong_answers(self.key) or usual_slips(self.key)
        wrong = [(self.wrong_cell(name, value), kind) for name, kind, value in expected]
        if slips := [[cell, self.cause(kind)] for cell, kind in wrong if cell]:
            found.append(Table([page.words("exam-wrong"), page.words("exam-cause")], slips, "lp"))
        if self.part.fallback:
            other = PartWriter(
                self.part.fallback[1], replace(self.view, figures=False), self.names, self.noted
            )
            other.page.say("exam-fallback-worked", "case", "exam-fallback-lead")
            other.data(set(self.question.derived))
            other.work(min(self.view.detail, Level.BRIEF))
            found += other.page.blocks
        return found

    def wrong_cell(self, name: str, value: Value) -> list[Inline]:
        if not isinstance(value, Truth):
            return self.cell(ref(name), value)
        condition = self.write.forms(value)[0]
        return self.page.words(
            "exam-wrong-verdict", always=value == TRUE, never=value == FALSE, condition=condition
        )

    def cause(self, slip: str) -> list[Inline]:
        if slip == "feedback-sign" and self.question.lines:  # its K need not be a gain of state feedback
            slip = "sign"
        key = "exam-slip" if slip in KINDS else f"exam-slip-{slip}"
        return self.page.words(key, kind=slip, task=self.question.task)

    def other_options(self) -> list[Table]:
        """The slips behind the wrong options."""
        choice, words = self.part.choice, self.page.words
        assert choice
        rows = [
            [words("choice-letter", letter=choice.name(i)), self.cause(slip)]
            for i, slip in enumerate(choice.slips)
            if slip
        ]
        return [Table([words("exam-option"), words("exam-cause")], rows, "cp")] if rows else []

    def has_other_answers(self) -> bool:
        free = TASKS[self.question.task].not_unique
        return self.part.status == "solved" and (
            not self.question.ask or any(x in free for x in self.part.asked)
        )

    def validity(self, key: str) -> list[Inline]:
        answers = {name: self.page.phrase(ref(step)) for name, step in self.part.answers.items()}
        B = self.question.givens.get("B")
        controllable = "K" in answers and is_controllable(self.question)
        observable = self.question.task == "observer" and is_observable(self.question)
        working = {x.key or x.name: self.page.phrase(ref(x.name)) for x in self.part.steps if x.name}
        sizes = {
            name: value.cols if isinstance(value, Matrix) else 0
            for name, value in self.part.answer_values().items()
        }
        return self.page.words(
            key,
            answers=answers,
            columns=sizes,
            inputs=B.cols if isinstance(B, Matrix) else 0,
            controllable=controllable,
            observable=observable,
            working=working,
        )

    def fits(self, x: Term, width: float = _CELL_WIDTH) -> bool:
        tall = any(y.op == "matrix" and len(y.args) > _CELL_ROWS for y in x.walk())
        return not tall and self.view.printer.width(x) <= width

    def forms(self, head: Term, value: Value) -> list[Term]:
        """With the measure and the unit of the step, if it has them."""
        step = self.write.steps.get(head.data) if head.op == "ref" else None
        measured = self.write.measured(replace(step, value=value)) if step and step.measure else []
        if step and measured and any(map(is_rounded, self.write.measured(step)[:1])):
            measured = measured[-1:]  # a wrong answer is in decimals if the right one is
        forms = measured or self.write.forms(value)
        return [with_unit(x, step.unit) if step and step.unit else x for x in forms]

    def cell(self, head: Term, value: Value, width: float = _CELL_WIDTH) -> list[Inline]:
        forms = (approximate(call("eq", self.write(head), form)) for form in self.forms(head, value))
        return next(([x] for x in forms if self.fits(x, width)), [])

    def rubric(self, rows: list[Row] | None = None) -> Table:
        header = [self.page.words(key) for key in ("exam-rubric", "exam-expected", "exam-points")]
        cells: list[list[list[Inline]]] = [
            [examrubric.name(self, row), examrubric.expected(self, row), [f"{plain_number(row.points):g}"]]
            for row in rows or rubric_rows(self.key)
            if row.points
        ]
        return Table(header, cells, "ppc")

    def answers(self) -> list[Answer]:
        label, page = f"({self.part.cited}) ", self.page
        found: list[Answer] = []
        if self.part.status == "impossible":
            return [([label], page.words("exam-impossible"), 0.15)]
        final = final_answers(self.part)
        for name, value in self.part.answer_values().items():
            step = ref(self.part.answers[name])
            if name not in self.part.asked:
                continue
            if value in (TRUE, FALSE):
                found.append(
                    ([label, name.replace("_", " ")], page.words("exam-truth", holds=value == TRUE), 0.1)
                )
            elif name in (*final, *self.question.ask, "rank", "sizes") or not isinstance(
                value, Matrix | tuple
            ):
                form = min(self.forms(step, value), key=self.view.printer.width)
                form = seq(sign("approx"), form) if is_rounded(form) else form
                head: Inline = (
                    self.write(step)
                    if isinstance(value, Matrix) and min(value.shape)
                    else name.replace("_", " ")
                )
                empty = value == () or (isinstance(value, Matrix) and not min(value.shape))
                if empty:
                    cell = page.words("exam-none")
                else:
                    cell = [form] if self.fits(form) else page.words("exam-see-key")
                found.append(([label, head], cell, self.view.printer.width(form) if cell == [form] else 0.15))
        return found
