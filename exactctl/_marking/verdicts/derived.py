"""A second look at a statement that was neither proved nor refuted: it may follow from the lines above."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from ..._algebra.scalar import Scalar
from ..._base.errors import MathError
from ..._base.terms import Term
from ..._kernel.values import Value
from ..comparing.chains import Chain, Links
from ..comparing.values import is_telling
from ..equations.consequences import Consequences, looked_up
from ..findings import Judgement, Remark
from ..naming.defining import Link
from ..reading import cues
from ..reading.statements import Kind, Statement
from ..results import recognizing
from ..results.data import Data
from ..sheet import Sheet, names_in
from ..sides.heads import Head
from ..sides.side import constant_side
from ..symbols import undotted
from .doubts import is_unworked


class Derivations:
    def __init__(self, sheet: Sheet, links: Links) -> None:
        self.sheet, self.links, self.consequences = sheet, links, Consequences(sheet)
        self.last: Term | None = None  # the last side of the statement before
        self.formulas: list[Scalar] = []  # the latest sides in s or λ, the last one first
        self.count = 0  # of the definitions before the statement
        self.before: Value = None  # the value that the name on its left had

    def begin(self, head: Head | None) -> None:
        """Note how things stand before a statement."""
        self.count = len(self.sheet.definitions)
        self.before = self.sheet.true.get(self.sheet.names.get(head.name, "")) if head else None

    def last_side(self, statement: Statement) -> Term | None:
        """The one that a statement without a left side goes on from."""
        return None if statement.is_cut_off else self.last

    def __call__(
        self,
        verdict: Judgement,
        head: Head | None,
        left: Term | None,
        links: list[Link],
        statement: Statement,
    ) -> Judgement:
        """The verdict, or a better one."""
        self.last = links[-1][1].source
        is_equation = all(relation in ("eq", "approx") for relation, _ in links)
        if verdict.verdict in ("wrong", "follows") or not is_equation or statement.kind is Kind.ASSIGNMENT:
            return verdict
        found = None
        with suppress(MathError):
            if statement.kind is Kind.CLAIM and not cues.is_to_be_shown(statement):
                found = self.by_equations(verdict, left, links)
            is_stated_polynomial = head is None and left and len(links) == 1 and links[0][1].true == 0
            last = looked_up(self.sheet, left) if left and is_stated_polynomial else links[-1][1]
            if not found and verdict.verdict == "defined":
                if head:
                    found = self.by_value(head, links, statement)
                elif is_stated_polynomial and isinstance(last.true, Scalar) and not last.has_names:
                    found = recognizing.characteristic_equation(self.data(), last.true)
            if isinstance(last.true, Scalar) and last.symbols & {"s", "lambda"}:
                self.formulas = [last.true, *self.formulas[:2]]
        return found or verdict

    def data(self) -> Data:
        return Data(self.sheet, self.consequences.signals, self.formulas)

    def polynomials(self) -> Iterator[Scalar]:
        """Those that a Routh table may be about."""
        yield from self.formulas
        with suppress(MathError):
            yield from self.data().characteristic_polynomials()

    def fresh_names(self) -> set[str]:
        """Those that the statement gave a value."""
        new = islice(reversed(self.sheet.definitions.values()), len(self.sheet.definitions) - self.count)
        return {x.name for x in new if x.line == self.sheet.line}

    def by_equations(self, verdict: Judgement, left: Term | None, links: list[Link]) -> Judgement | None:
        """An unchecked line needs all its links proved. In any other, those before the last may define."""
        sources = [x for x in (left, *(side.source for _, side in links)) if x]
        if len(sources) <= len(links) or any(relation != "eq" for relation, _ in links):
            return None
        follows = [x for x in self.consequences.links(sources, self.fresh_names()) if x is not None]
        if verdict.verdict == "defined":
            follows = follows[-1:]
        if verdict.verdict in ("defined", "unchecked") and follows and all(follows):
            return Judgement("correct", [Remark("is-consequence")])
        names = set().union(*map(names_in, sources))
        is_of_the_output = any(undotted(x)[0] == "y" for x in names) and "s" not in names
        if verdict.verdict == "defined" and is_of_the_output and len(links) == 1:
            return recognizing.realization(self.data())
        return None

    def by_value(self, head: Head, links: list[Link], statement: Statement) -> Judgement | None:
        first, last = links[0][1], links[-1][1]
        if not last.has_value or (head.name == "s" and cues.is_choice(statement)):
            return None
        is_reached_anew = len(links) > 1 and (first.symbols - last.symbols) and is_unworked(last)
        if is_reached_anew and self.before is not None and is_telling(self.before):  # A = P J P^-1 = ...
            outcome = self.links.equal(Chain([constant_side("", self.before)]), last, roughly=False)
            return outcome[0] if outcome else None
        if first.has_names or last.has_names:
            return None
        return recognizing.result(self.data(), head.name, last)
