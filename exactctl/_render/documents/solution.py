"""A part's record as the paragraphs and displays of a worked solution, ready for any layout."""

from __future__ import annotations

import itertools
from dataclasses import dataclass, field, replace
from typing import Any

from ..._algebra.matrix import Matrix
from ..._algebra.truth import TRUE, Junction
from ..._base.terms import call, literal, ref, sym
from ..._catalog import TASKS
from ..._kernel.check import assumptions
from ..._kernel.posed import varying
from ..._kernel.record import ANSWER_FOLLOWS, ASKED_ANSWER, Level, Look, Part, Problem, Step
from ..._kernel.values import INFINITY, Value, symbols_in
from ..._values.names import Family, Names
from ..._values.present import Presenter
from ..._values.saving import parameters
from ..._values.typed_scale import has_measured_data, integral_times, typed_factors
from ..figures.canvas import Figure
from ..maths.layout import Link
from ..maths.notation import Notation, has_notation
from ..maths.printer import Printer
from ..maths.tableaux import row_operations, table
from ..maths.working import chain, claim_lines, result, worked_line
from ..templates import Phrase, sentences
from . import calculation, diagrams, posing, prose
from .givens import has_constant_k, has_unit_step, later_values, outputs_its_y, stated, symbols_of
from .length import Length, is_row_operation
from .named_numbers import name_numbers
from .page import Equation, Page, Shown, apart_from_rounding
from .table_digits import digits_of_tables
from .typed_numbers import hidden_arithmetic

DETAIL = {"answers": Level.ANSWER, "brief": Level.BRIEF, "full": Level.FULL, "questions": Level.ANSWER}


@dataclass(frozen=True)
class View:
    """What a format wants shown."""

    printer: Printer
    detail: Level
    figures: bool = False
    folds: bool = False
    can_draw: bool = False  # whether the output can hold the figure of a question
    shown: Shown = field(default_factory=Shown)  # a view serves one document
    parts: dict[str, Part] = field(default_factory=dict)  # of the problem at hand, by label

    def of(self, problem: Problem) -> View:
        return replace(self, parts={part.label: part for part in problem.parts})

    def cited(self, label: str) -> str:
        return self.parts[label].cited if label in self.parts else label


def _presenter(part: Part, view: View, names: Names) -> Presenter:
    """How a part writes its numbers. One that builds on earlier parts inherits their measured data."""
    question, steps = part.question, part.steps
    assert question
    is_chained = question.system or question.derived or question.sources
    earlier = itertools.takewhile(lambda x: x.label != part.label, view.parts.values()) if is_chained else ()
    general = view.parts.get(part.label, part)  # of a special case, whose data were not typed
    rounds = question.decimal and (
        any(Look.ROUNDED_PART in step.look for step in steps)
        or any(x.question and has_measured_data(x.question) for x in (general, *earlier))
    )
    decimal = question.decimal or any(Look.DECIMAL_PART in step.look for step in steps)
    every = decimal and any(Look.NO_FRACTIONS in step.look for step in steps)
    return Presenter(
        names,
        decimal,
        question.style,
        rounds_fractions=rounds or every,
        rounds_all=every,
        factors_waves=True,
        typed_factors=typed_factors(question),
        integral_times=integral_times(question),
        cosine=next((x for step in steps for x, y in step.readings.items() if y.op == "cos"), ""),
    )


class PartWriter:
    def __init__(self, part: Part, view: View, names: Names, noted: list[Family]) -> None:
        assert part.question
        self.part, self.question, self.names, self.noted = part, part.question, names, noted
        self.write = Notation(_presenter(part, view, names), part.values(), part.steps)
        made = {*self.question.derived, *self.question.supplied}
        made |= {x for x, typed in self.question.typed.items() if x == "G" and typed.op == "value"}
        made |= {x for x in self.question.givens if hidden_arithmetic(self.write, self.question, x)}
        self.write.typed = [x for name, x in self.question.givens.items() if name not in made]
        self.write.answers = [
            x.value for x in part.steps if Look.BOX in x.look or x.name in part.answers.values()
        ]
        self.write.instead |= symbols_of(self.question)
        self.write.instead |= {step.name: step.written for step in part.steps if step.written}
        self.write.readings = {name: x for step in part.steps for name, x in step.readings.items()}
        if self.question.lines:
            self.write.spells_all, self.write.as_typed = True, self.question.typed
        self.write.shifted = later_values(self.question)
        context: dict[str, Any] = {"options": self.question.options, "discrete": self.question.discrete}
        context |= {"s": self.question.variable, "given": list(self.question.givens)}
        context |= {"t": self.question.time, "implied": self.question.implied}
        context |= dict(zip(("states", "inputs", "outputs"), self.question.sizes))
        context |= {"negative": self.question.negative, "varying": varying(self.question)}
        self.length = Length(self.write, part)
        self.said: set[str] = set()  # the keys of steps that would only repeat the question
        taken = {*parameters(part), *(x.name for x in part.steps if x.name.startswith("c_"))}
        self.view, self.page = view, Page(view.printer, self.write, taken, context)
        self.page.shown = view.shown

    def ask(self) -> None:
        self.pose()
        self.data(self.question.givens.keys() - self.part.hide)
        self.state_assumptions()

    def pose(self, *, with_data: bool = True) -> None:
        question, page = self.question, self.page
        if question.lines:
            calculation.pose(page, self.part, self.view.parts, with_data=with_data)
            return
        about: dict[str, Any] = {name: ref(name) for name in question.givens}
        at, held = question.givens.get("at"), question.givens.get("inputs", ())
        about["point"] = [call("eq", *map(literal, row)) for row in (at.entries if at else ())]
        near = question.givens.get("near")
        about["guess"] = [call("eq", *map(literal, row)) for row in (near.entries if near else ())]
        about["by_chains"] = any(step.key == "luenberger-gain" for step in self.part.steps)
        scalar = any(step.key in ("place-scalar", "place-scalar-hidden") for step in self.part.steps)
        about["directly"] = question.sizes[0] == 1 and scalar
        about["stateless"] = bool(question.origin) and not self.part.shows_origin
        about["free"] = [
            sym(x) for x in sorted(parameters(self.part)) if x in question.symbols - {question.variable}
        ]
        about["direct"] = any(question.givens.get("D", ()))
        about["held"] = list(map(literal, held))
        about["wanted"] = list(map(literal, question.givens.get("outputs", ())))
        about["the_loop"] = sentences().text("the-loop", **page.context) if "loop" in question.options else ""
        word = question.givens.get("u")
        about["the_input"] = sentences().text("the-input", word=word) if isinstance(word, str) else ""
        system = self.view.cited(question.system)
        about["the_system"] = sentences().text("the-system", **page.context, system=system)
        if TASKS[question.task].topic == "transforms":
            about["the_system"] = sentences().text("the-signal", **page.context)
        if not system and outputs_its_y(question):
            more = bool(held) and question.task in ("linearize", "trackable-states")  # which name the inputs
            about["the_system"] += " " + sentences().text("the-output-y", more=more)
        if self.part.text:
            for inlines in prose.paragraphs(self.part.text):
                page.paragraph(inlines, "question")
            page.paragraph(posing.setting(self), "question")
        key = "given" if self.part.text else f"ask-{question.task}"
        infinite = question.givens.get("horizon") == INFINITY
        if (question.ask or self.part.hide or self.part.choice) and not self.part.text:
            posing.ask_for(self, about["the_system"], about["the_loop"])
        elif not self.part.text or (with_data and posing.has_data(self)):
            about = {name: x for name, x in about.items() if name not in page.context}
            page.say(key, "question", system=system, infinite=infinite, with_data=with_data, **about)

    def state_assumptions(self) -> None:
        question, page = self.question, self.page
        used = question.symbols
        if has_unit_step(question):
            page.say("unit-step", "question")
        if has_constant_k(question):
            page.say("constant-k", "question", task=question.task)
        stated = question.assume.parts if isinstance(question.assume, Junction) else [question.assume]
        if relevant := [literal(x) for x in stated if symbols_in(x) & used]:
            page.say("assumptions", "question", conditions=relevant)
        for label, digits in question.rounded.items():
            page.say("taken-rounded", "question", label=self.view.cited(label), digits=digits)

    def data(self, names: set[str]) -> None:
        question = self.question
        if question.origin and names & set(question.supplied):
            self.origin_writer().data(question.origin.values().keys() - self.part.hide)
        for name in (x for x in question.givens if x in names and x not in question.supplied):
            if name in ("signals", "blocks") and diagrams.show(self, name):
                continue
            for equation in stated(self.write, question, name):
                self.page.display(equation)
        name_numbers(self)

    def origin_writer(self) -> PartWriter:
        origin = self.question.origin
        assert origin and origin.question
        question = replace(origin.question, style=self.question.style)
        steps = [replace(x, look=x.look & ~Look.BOX, level=max(x.level, Level.BRIEF)) for x in origin.steps]
        steps = [x for x in steps if Look.CHECK not in x.look]
        writer = PartWriter(
            replace(origin, question=question, steps=steps, cases=[], conditions=TRUE, hide=self.part.hide),
            replace(self.view, figures=False),
            self.names,
            self.noted,
        )
        writer.page.blocks, writer.page.layout = self.page.blocks, self.page.layout
        return writer

    def open_with_model(self, detail: Level) -> None:
        """A model that was given as G or as equations is derived in the first part that needs it."""
        origin, question = self.question.origin, self.question
        assert origin and origin.question
        own = origin.label == self.part.label
        self.page.say("origin", own=own, label=self.view.cited(origin.label), task=origin.question.task)
        if own and detail > Level.ANSWER:
            self.origin_writer().work(Level.BRIEF)
        for name in question.supplied if not own or detail == Level.ANSWER else ():
            for equation in stated(self.write, question, name):
                self.page.display(equation)

    def work(self, detail: Level, *, with_row_operations: bool = False) -> None:
        self.reveal()
        if self.part.shows_origin:
            self.open_with_model(detail)
        steps = [
            step
            for step in self.part.steps
            if Look.FIGURE not in step.look
            and step.key not in self.said
            and (
                step.level <= detail
                or (with_row_operations and step.level == Level.FULL and is_row_operation(step))
            )
        ]
        if not self.view.folds:
            steps = [x for x, before in zip(steps, [None, *steps]) if not _repeats_the_arrows(x, before)]
        steps = self.length.planned(steps)
        finer = digits_of_tables(self.write, steps)
        for (recalled, reduces), group in itertools.groupby(
            steps, lambda x: (x.recalled, is_row_operation(x))
        ):
            run = list(group)
            self.page.fold = self.view.folds and reduces
            if recalled:
                self.page.say("recalled", label=self.view.cited(recalled))
                for step in [x for x in run if not _is_empty_basis(x)] or run:
                    self.page.display(
                        Equation(
                            self.write(ref(step.name)), result(self.write, step, boxed=Look.BOX in step.look)
                        )
                    )
            elif reduces:
                self.reduce(run)
            else:
                for step in calculation.written_apart(self.page, self.part, run):
                    is_exact = Look.IN_FRACTIONS in step.look
                    with (
                        self.write.with_readings(step.own_readings),
                        self.write.in_fractions(is_exact),
                        self.write.to_digits(finer.get(id(step))),
                    ):
                        self.step(step, detail)
            name_numbers(self)
        self.page.fold = False
        for step in self.part.steps:
            if Look.FIGURE in step.look and self.shows_figure(step):
                self.figure(step)
        if self.write.abridged:
            self.page.say("abridged", "note")
        elif self.write.rounds_answer:
            digits, more = self.question.style.digits, self.write.adds_digits
            if self.page.once("rounded-answers", digits) | (more and self.page.once("more-digits")):
                self.page.say("rounded-answers", "note", digits=digits, more=more)
        if (conditions := self.part.stated_conditions) != TRUE:
            is_diagram = "signals" in self.question.givens
            condition = diagrams.proviso(self, conditions) if is_diagram else literal(conditions)
            self.page.say("conditions", "note", condition=condition, status=self.part.status)
        for values, case in self.part.cases:
            self.special_case(values, case, Level(max(detail - 1, 0)))
        if self.part.cases_cut:
            self.page.say("special-cases-cut", "note", limit=self.part.cases_cut, some=bool(self.part.cases))

    def reveal(self) -> None:
        """The solution states the data that the question hides."""
        names = (x for x in self.question.givens if x in self.part.hide and x not in self.question.supplied)
        if equations := [x for name in names for x in stated(self.write, self.question, name)]:
            self.page.say("hidden-data", "note")
            for equation in equations:
                self.page.display(equation)

    def shows_figure(self, step: Step) -> bool:
        """The figure of the question is not repeated, and blank axes are always filled in."""
        if step.key == f"figure-{self.part.draw}":
            return self.part.blank and self.view.can_draw
        return self.view.figures and step.level < Level.HIDDEN

    def figure(self, step: Step) -> None:
        """An identical figure is drawn once in a document, unless this part asks for it."""
        values = ((name, self.write.evaluate(x)) for name, x in step.about.items())
        subject = (step.key, self.question.discrete, *values)
        if subject in self.view.shown.figures and step.key != f"figure-{self.part.draw}":
            return
        if draw := posing.plan(self, step):
            self.view.shown.figures.add(subject)
            self.page.blocks.append(Figure(self.page.words(step.key, **step.about), draw))

    def reduce(self, run: list[Step]) -> None:
        rounded = any(self.write.rounds(step.value) for step in run)
        is_left_out = self.length.leaves_out(run[0])
        rounded = self.write.rounds(run[-1].value) if is_left_out else rounded
        self.page.say(run[0].key, **run[0].about, rounded=rounded, is_left_out=is_left_out)
        formulas = [step.formula for step in run if step.formula]
        if is_left_out:
            self.page.display(Equation(result(self.write, run[-1])[0].forms[0], []))
            return
        start = self.write.steps.get(formulas[0].args[0].data)
        cuts = start.cuts if start and not any((start.cuts or [()])[0]) else None
        write = self.write.with_numbers("decimal") if rounded else self.write
        links = [
            Link(row_operations(f.args[1].data, write), write.forms(x.value, cuts))
            for f, x in zip(formulas, run)
        ]
        self.page.display(Equation(self.write.value(self.write.evaluate(formulas[0].args[0]), cuts), links))

    def step(self, step: Step, detail: Level) -> None:
        if step.key == ASKED_ANSWER:
            posing.state_answer(self, step)
            return
        page, look = self.page, step.look
        about = {name: x for name, x in step.about.items() if name not in ("shown", "cells")}
        about |= {"statement": calculation.chain(about["links"])} if "links" in about else {}
        about |= {x: self.view.cited(about[x]) for x in ("label", "source") if isinstance(about.get(x), str)}
        if step.key == ANSWER_FOLLOWS:
            about["answer"] = posing.answer_name(self, about["answer"])
        inlined = []
        if step.key:  # a step without a sentence goes on with the display before it
            name_numbers(self)
        page.fold = self.view.folds and step.level == Level.FULL

        def equation() -> Equation:
            inlined.append(True)
            return Equation(*chain(self.write, step, detail))

        if step.name:
            about |= {"it": ref(step.name), "equation": Phrase(equation), "boxed": Look.BOX in look}
        if step.key and (detail > Level.ANSWER or Look.BOX not in look):
            role = "check" if Look.CHECK in look else "text"
            if Look.VERDICT in look:
                role = "verdict"
            lead = "" if role == "text" else f"lead-{role}"
            if Look.PARAGRAPH in look:
                role = "note"
            page.say(step.key, role, lead, claims=step.claims, **about)
        if Look.CLAIMS in look:
            for line in claim_lines(self.write, step):
                page.display(Equation(*line))
        elif "displayed" in step.about:
            calculation.display_equations(page, step.about["displayed"])
        elif "heads" in step.about:
            for head, claim in zip(step.about["heads"], step.claims):
                page.display(Equation(*worked_line(self.write, step, head, claim)))
        elif "cells" in step.about:
            page.display(Equation(table(self.write, step.about["cells"], step.cuts, page.printer.width), []))
        elif step.name and not inlined and Look.QUIET not in look and self.length.is_too_large(step):
            self.by_formula(step)
        elif step.name and not inlined and Look.QUIET not in look:
            working, answer = apart_from_rounding(equation())
            self.worked(working, in_whole=Look.BY_HAND in look)
            if answer:
                page.say("without-rounding")
                page.display(answer)
        for shown in step.about.get("shown", ()):
            page.display(
                Equation(
                    self.write(shown),
                    result(self.write, self.write.steps[shown.data], boxed=Look.BOX in look),
                )
            )

    def by_formula(self, step: Step) -> None:
        """A matrix too large to print."""
        head = self.write(ref(step.name))
        formula = self.write(step.formula) if step.formula and has_notation(step.formula.op) else head
        if formula != head:
            self.page.display(Equation(head, [Link("eq", [formula])]))
        count = step.value.rows * step.value.cols
        self.page.say("too-many-entries", it=ref(step.name), count=count, is_stated=formula != head)

    def worked(self, equation: Equation, *, in_whole: bool) -> None:
        """Where the format folds, the step shows its formula and value, and its arithmetic below."""
        page, bare = self.page, [link for link in equation.links if not link.arithmetic]
        if not self.view.folds:
            equation = self.length.shortened(equation, page.blocks, in_whole=in_whole)
        if not self.view.folds or page.fold or len(bare) == len(equation.links):
            page.display(equation)
            return
        page.display(Equation(equation.head, bare))
        working = [link for link in equation.links if link.arithmetic]
        page.fold = True
        page.display(
            Equation(
                equation.head,
                [*working, *(replace(x, boxed=False) for x in bare if not x.optional)][: len(working) + 1],
            )
        )
        page.fold = False

    def special_case(self, values: dict[str, Value], case: Part, detail: Level) -> None:
        assert case.question
        where = [call("eq", sym(name), literal(value)) for name, value in values.items()]
        self.page.paragraph([], "case", self.page.words("special-case", values=where))
        with assumptions(case.question):
            writer = PartWriter(case, replace(self.view, figures=False), self.names, self.noted)
            writer.page.blocks, writer.page.layout = self.page.blocks, self.page.layout
            changed = {
                name for name, value in case.question.givens.items() if value != self.question.givens[name]
            }
            if not self.part.shows_origin:
                changed |= set(self.question.supplied)
            if any(Look.STATELESS in step.look for step in case.steps):
                changed -= set("ABCD")
            if case.question.task == "hjb":  # its working is that of the general case, with values put in
                detail = Level.ANSWER
            writer.data(changed if detail > Level.ANSWER else set())
            is_rank_test = case.question.task in ("controllability", "observability", "subspaces")
            writer.work(detail, with_row_operations=is_rank_test and detail > Level.ANSWER)


def _is_empty_basis(step: Step) -> bool:
    return isinstance(step.value, Matrix) and 0 in step.value.shape


def _repeats_the_arrows(step: Step, before: Step | None) -> bool:
    """An echelon form with no name or box, straight after the row operations that end in it."""
    is_bare = step.formula is not None and step.formula.op == "rref" and not step.symbol
    return is_bare and Look.BOX not in step.look and before is not None and is_row_operation(before)
