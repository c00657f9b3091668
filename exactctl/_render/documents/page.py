"""Paragraphs and displays, made from sentences and equations."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

from ..._algebra.matrix import Matrix
from ..._algebra.scalar import from_atom
from ..._algebra.truth import FALSE, TRUE, Cases, Truth
from ..._base.terms import Term, call, const, matrix, sym, term
from ..._kernel.values import Value, scalars_in, symbols_in
from ..._values.decimals import is_approximate, is_rounded
from ..._values.forms import in_decimals
from ..._values.names import Family, has_named
from ..figures.canvas import Figure
from ..maths.layout import Display, Layout, Link
from ..maths.notation import Notation
from ..maths.printer import Printer
from ..maths.tidying import approximate
from ..maths.working import entry_letter
from ..templates import Inline, Markup, Phrase, sentences
from . import prose

_INLINE_WIDTH = 0.6


@dataclass
class Paragraph:
    """`lead` is a word or two set off in front. `role` is text, question, verdict, check, case or note."""

    inlines: list[Inline]
    role: str = "text"
    lead: list[Inline] = field(default_factory=list)
    fold: bool = False
    kind: str = field(default="paragraph", init=False)

    @property
    def structured(self) -> bool:
        """Whether it opens with a list, a table, a picture or a display of the author's."""
        return bool(self.inlines) and isinstance(self.inlines[0], Markup) and self.inlines[0].is_block


Block = Paragraph | Display | Figure


@dataclass
class Equation:
    head: Term
    links: list[Link]


@dataclass
class Shown:
    """What a document has explained and drawn so far."""

    topics: set[tuple[Any, ...]] = field(default_factory=set)
    folded_topics: set[tuple[Any, ...]] = field(default_factory=set)  # the reader may not have opened these
    figures: set[tuple[Any, ...]] = field(default_factory=set)


class Page:
    """The blocks of one part, as they are added."""

    def __init__(self, printer: Printer, write: Notation, taken: set[str], context: dict[str, Any]) -> None:
        self.shown = Shown()  # a page of a longer document is given that document's
        self.printer, self.write, self.context = printer, write, context
        self.layout = Layout(printer, taken)
        self.blocks: list[Block] = []
        self.fold = False  # whether what is added now is folded away
        self.has_blocks = False  # whether the entries of its matrices may be matrices

    def phrase(self, x: Any) -> Any:
        """A term as something that a sentence can print and ask about."""
        if isinstance(x, list | tuple):
            return [self.phrase(item) for item in x]
        return _Maths(self.write, x) if isinstance(x, Term) else x

    def once(self, *topic: Any) -> bool:
        """True the first time that a document asks about a topic."""
        topics = self.shown.folded_topics if self.fold else self.shown.topics
        is_new = topic not in topics and topic not in self.shown.topics
        topics.add(topic)
        return is_new

    def words(self, key: str, **about: Any) -> list[Any]:
        context = {"once": self.once} | self.context | {name: self.phrase(x) for name, x in about.items()}
        found = sentences()(key, self.write, **context)
        return [approximate(x) if isinstance(x, Term) else x for x in found]

    def say(self, key: str, role: str = "text", lead: str = "", **about: Any) -> None:
        items = []
        for item in self.words(key, **about):
            items.append(item)
            if rough := self._rough_bounds(item, always=role == "verdict"):
                items += [" ", *self.words("bounds-about", condition=Phrase(partial(approximate, rough)))]
        self.paragraph(items, role, self.words(lead) if lead else [])

    def _rough_bounds(self, item: Any, *, always: bool) -> Term | None:
        """A condition with irrational bounds, in decimals."""
        known = self.write.rough_conditions
        rough = known.get(item) if known and isinstance(item, Term) else None
        return rough if rough and (self.once("bounds", rough) or always) else None

    def paragraph(self, items: list[Any], role: str = "text", lead: list[Inline] | None = None) -> None:
        """Maths that is too large for a line of text is displayed instead."""
        current = Paragraph([], role, lead or [])
        displayed = self.blocks[-1] if self.blocks else None
        for item in items:
            flat = flat_equation(item) if isinstance(item, Equation) else item
            is_tall = isinstance(flat, Term) and _has_many_rows(flat)
            if is_tall and not self.has_blocks:
                is_tall = _has_many_rows(flat := flat.rewrite(_lying_down))
            if isinstance(flat, Term) and (is_tall or self.printer.width(flat) > _INLINE_WIDTH):
                self._add(current)
                self._display(item if isinstance(item, Equation) else Equation(item, []))
                current = Paragraph([], role)
                displayed = self.blocks[-1]
            elif isinstance(flat, str) and not current.inlines:
                if isinstance(displayed, Display) and flat.startswith(tuple(".,;:")) and not displayed.mark:
                    displayed.mark = flat[0]
                current.inlines += filter(None, [flat.lstrip(".,;: ")])
            else:
                current.inlines.append(flat)
        self._add(current)
        self._name_entries()

    def _name_entries(self) -> None:
        """Entries of a Riccati solution have their definition already, and need only their decimals."""
        shown = [family for family in self.write.families if family.members[0].source]
        self.write.families[:] = [family for family in self.write.families if not family.members[0].source]
        if new := [family for family in shown if not family.introduced]:
            self.say("riccati-named-entries", "note")
        for family in new:
            family.introduced = True
            for equation in self.decimals(family):
                self._display(equation)

    def _add(self, paragraph: Paragraph) -> None:
        paragraph.inlines = [item for item in paragraph.inlines if item != ""]
        last = self.blocks[-1] if self.blocks else None
        paragraph.fold = self.fold
        runs_on = (
            isinstance(last, Paragraph)
            and paragraph.role == "text"
            and last.role in ("text", "check")
            and last.fold == self.fold
        )
        if isinstance(last, Paragraph) and runs_on and paragraph.inlines and not paragraph.lead:
            if isinstance(end := last.inlines[-1] if last.inlines else None, str) and end.endswith(". Here"):
                last.inlines[-1] = end.removesuffix(" Here")  # it was to lead into a display
            last.inlines += [" ", *paragraph.inlines]
        elif paragraph.inlines or paragraph.lead:
            self.blocks.append(paragraph)

    def decimals(self, family: Family, *, with_parts: bool = True) -> list[Equation]:
        if family.members[0].symbols:
            return []
        found = []
        for atom, name in family.whole.items():
            parts = self.write.presenter(family.real_form[atom])
            exact = [Link("eq", [parts])] if parts != sym(name) and with_parts else []
            decimal = in_decimals(self.write.presenter, from_atom(atom))
            found.append(
                Equation(sym(name), [*exact, Link("approx", [self.write.lowered(x) for x in decimal])])
            )
        return found

    def display(self, equation: Equation) -> None:
        self._display(equation)
        last = equation.links[-1] if equation.links else None
        if last and (rough := self._rough_bounds(last.forms[0], always=last.boxed)):
            self.say("bounds-about-displayed", condition=Phrase(partial(approximate, rough)))
        self._name_entries()

    def _display(self, equation: Equation) -> None:
        explaining, explained = False, set(self.layout.explained)
        for display in self.layout.equation(
            approximate(equation.head), _signed(equation), entry_letter(equation.head)
        ):
            if display.explains and not explaining:
                self.say("where", "note")
            last = self.blocks[-1] if self.blocks else None
            follows_names = isinstance(last, Display) and last.explains and last.fold == self.fold
            if follows_names and not display.explains and not explaining:
                self.say("after-where", "note")  # a new equation, and not one more name
                last = None
            explaining, display.fold = display.explains, self.fold
            if joined := isinstance(last, Display) and self.layout.joined(last, display):
                self.blocks[-1] = joined
            else:
                self.blocks.append(display)
        if self.fold:  # the reader may not have opened it
            self.layout.explained = explained


def flat_equation(equation: Equation) -> Term:
    sides = (link.forms[0] for link in equation.links)
    return approximate(Term("chain", (equation.head, *sides), tuple(x.relation for x in equation.links)))


def _signed(equation: Equation) -> list[Link]:
    """The links, with ≈ for each = that has a rounded side."""
    links, before = [], is_rounded(equation.head)
    for link, last in zip(equation.links, [equation.head, *(x.forms[0] for x in equation.links)]):
        rounded = is_approximate(link.forms[0])
        is_close = rounded or (before and not _follows_exactly(last, link.forms[0]))
        relation = "approx" if is_close and link.relation in ("eq", "same") else link.relation
        links.append(replace(link, relation=relation, forms=list(map(approximate, link.forms))))
        before = rounded
    return links


def _follows_exactly(working: Term, value: Term) -> bool:
    """Rounding changes neither an infinite limit nor a quotient with zero above the line."""
    return value == const("oo") or (working.op == "div" and working.args[0] == value == term(0))


def apart_from_rounding(equation: Equation) -> tuple[Equation, Equation | None]:
    """An exact answer after rounded working needs an equation of its own, or it would stand after ≈."""
    head, links = equation.head, equation.links
    if not (box := next((i for i, link in enumerate(links) if link.boxed), 0)):
        return equation, None
    working, value = links[box - 1].forms[0], links[box].forms[0]
    if not is_approximate(working) or is_rounded(value) or _follows_exactly(working, value):
        return equation, None
    return Equation(head, links[:box]), Equation(head, links[box:])


def _has_many_rows(x: Term) -> bool:
    return any(len(y.args) > 2 for y in x.nodes() if y.op in ("matrix", "cases"))


def _lying_down(x: Term) -> Term | None:
    """In a line of text a tall column of numbers is written as a transposed row."""
    is_column = x.op == "matrix" and len(x.args) > 2 and len(x.args[0].args) == 1
    if not is_column or any(y.op in ("matrix", "transpose") for row in x.args for y in row.walk()):
        return None
    return matrix([[row.args[0] for row in x.args]]).T


class _Maths(Phrase):
    """A term in a sentence: it prints as its symbol, and `.value` prints as its value."""

    def __init__(self, write: Notation, x: Term) -> None:
        super().__init__(partial(write, x))
        self._write, self._term = write, x

    @property
    def _value(self) -> Value:
        return self._write.evaluate(self._term)

    @property
    def value(self) -> Phrase:
        return Phrase(partial(self._write.value, self._value))

    @property
    def measured(self) -> Phrase:
        """The value of a step, with its unit."""
        forms = self._write.measured(self._write.steps[self._term.data])
        return Phrase(lambda: forms[0]) if forms else self.value

    @property
    def stated(self) -> Phrase:
        """The symbol of a step with that value, after = or ≈."""
        forms = self._write.measured(self._write.steps[self._term.data]) or [self._write.value(self._value)]
        return Phrase(partial(call, "eq", self._write(self._term), forms[0]))

    @property
    def roughly(self) -> Phrase | None:
        """A list of numbers in decimals, if any of them holds a root."""
        presenter, exact = self._write.presenter, self._write.presenter(self._value)
        if presenter.style.numbers == "exact" or not any(
            node.op == "sqrt" and not node.names("sym") for node in exact.walk()
        ):
            return None
        forms = in_decimals(presenter, self._value)
        return Phrase(lambda: self._write.lowered(forms[0])) if forms else None

    @property
    def decimals(self) -> Phrase | None:
        """The value in decimals, if it is a number with a square root in it."""
        presenter = self._write.presenter
        exact = self._write.value(self._value)
        has_root = any(node.op == "sqrt" for node in exact.walk())
        if presenter.style.numbers == "exact" or not has_root or symbols_in(self._value):
            return None
        forms = in_decimals(presenter, self._value)
        return Phrase(lambda: self._write.lowered(forms[0])) if forms else None

    @property
    def rounded(self) -> bool:
        """Whether `value` is not exact."""
        return is_rounded(self._write.value(self._value))

    @property
    def numeric(self) -> Phrase | None:
        """The value in decimals, if it holds roots that have a name in place of a formula."""
        presenter = self._write.presenter
        if (
            presenter.style.numbers == "exact"
            or symbols_in(self._value)
            or not has_named(scalars_in(self._value))
        ):
            return None
        forms = in_decimals(presenter, self._value)
        return Phrase(lambda: self._write.lowered(forms[0])) if forms else None

    @property
    def true(self) -> bool:
        return bool(isinstance(self._value, Truth) and self._value == TRUE)

    @property
    def false(self) -> bool:
        return bool(isinstance(self._value, Truth) and self._value == FALSE)

    @property
    def varies(self) -> bool:
        return isinstance(self._value, Cases)

    @property
    def count(self) -> int:
        return self._value.rows if isinstance(self._value, Matrix) else len(self._value)


def plain_paragraphs(text: str, role: str = "text") -> list[Block]:
    """Any prose of the author's: a text, a solution, instructions, a hint or a note."""
    return [Paragraph(inlines, role) for inlines in prose.paragraphs(text)]


def plain_sentence(key: str, role: str = "note", **context: Any) -> Paragraph:
    return Paragraph([sentences().text(key, **context)], role)
