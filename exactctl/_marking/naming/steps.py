"""Which step of the key a name stands for, and the writer's choices where an answer is not unique."""

from __future__ import annotations

import re

from ..._algebra.functions import substitute
from ..._algebra.linear import characteristic
from ..._algebra.matrix import Matrix
from ..._algebra.scalar import Scalar, symbol
from ..._algebra.truth import Truth, generic
from ..._base.errors import MathError, Undecided
from ..._base.terms import Term, call, literal, ref, term
from ..._kernel.evaluate import Evaluator
from ..._kernel.record import Step
from ..._kernel.values import INFINITY, Value, entrywise, items, paired, symbols_in
from ..comparing.carrying import Reading
from ..comparing.rounding import is_rounded
from ..comparing.values import agree, is_near_miss, shaped_like
from ..key import Meaning, lookup_form
from ..sheet import Sheet, is_own
from ..sides.heads import Head
from ..sides.side import Side
from ..symbols import FREE, normalized
from .directions import nearest_choice


class Naming:
    def __init__(self, sheet: Sheet) -> None:
        self.sheet, self.key = sheet, sheet.key
        self.early = False  # an answer was named before the choice that it depends on

    def options(self, head: Head) -> list[Meaning]:
        """The steps that a name may stand for here."""
        assert self.key
        sheet, variable = self.sheet, "".join(head.variables[:1])
        is_defined = is_own(sheet.names.get(head.name, "")) and head.name not in sheet.inherited
        name = f"{head.name}({','.join(head.variables)})"
        meanings = self.key.meanings.get(name) or self.key.meanings.get(head.name) or []
        if path := sheet.names.get(head.name.replace("Delta", "P")):  # Mason's cofactor goes with its path
            meanings = [m for m in meanings if m.step.about.get("path") == ref(path)] or meanings
        return [
            m
            for m in meanings
            if (m.firm or not is_defined)
            and (not variable or name in self.key.meanings or _is_function_of(m, variable))
        ]

    def is_spelling(self, head: Head) -> bool:
        """Whether a step lists this name as one of its own, as the zero of a lead does z."""
        return any(head.name in m.step.spellings.split() for m in self.options(head))

    def as_step(self, meaning: Meaning, head: Head, value: Value) -> Value:
        """A written value in the step's variable and shape."""
        if head.variables and meaning.variable and isinstance(value, Scalar | Matrix):
            value = entrywise(lambda x: substitute(x, {head.variables[0]: symbol(meaning.variable)}), value)
        is_single = isinstance(meaning.step.value, Matrix) and isinstance(value, Scalar)
        return Matrix([[value]]) if is_single else shaped_like(meaning.step.value, value)

    def fits(self, meaning: Meaning, head: Head, sides: list[Side]) -> bool:
        """Whether one of the sides is the step's value, or that rounded."""
        assert self.key
        true, sets = self.sheet.true[meaning.step.name], self.key.is_set(meaning.step.name)
        if any(agree(true, self.as_step(meaning, head, x.true), as_sets=sets) for x in sides):
            return True
        return bool(sides) and is_rounded(true, sides[-1].term, self.sheet.evaluate, as_sets=sets)

    def fits_rescaled(self, meaning: Meaning, head: Head, sides: list[Side]) -> bool:
        """Whether it fits once directions are rescaled. If so, they stay that way."""
        sheet, step = self.sheet, meaning.step
        values = nearest_choice(sheet, step, self.as_step(meaning, head, sides[-1].true))
        if not values:
            return False
        nearest = values[step.name]
        is_same = agree(nearest, self.as_step(meaning, head, sides[-1].true))
        if not is_same and not is_rounded(nearest, sides[-1].term, sheet.evaluate):
            return False
        sheet.true.update(values)
        return True

    def meaning(self, head: Head, sides: list[Side], *, is_general: bool = False) -> Meaning | None:
        """The step that a name stands for here. A valid choice of the writer's own replaces the key's."""
        assert self.key
        sheet, options = self.sheet, self.options(head)
        firm, value = [m for m in options if m.firm], sides[-1].true
        self.early |= any(self.open_choice(m.step) for m in firm)
        if fitting := next((m for m in options if self.fits(m, head, sides)), None):
            return fitting
        for m in options:
            for choice in dict.fromkeys(self.as_step(m, head, x.true) for x in (sides[0], sides[-1])):
                if changed := self.key.accepts(sheet.true, m.step, choice):
                    sheet.true.update(changed)
                    return m
        if rescaled := next((m for m in options if self.fits_rescaled(m, head, sides)), None):
            return rescaled
        for m in options:
            self.carry_to(m.step)
            if any(agree(r.value, self.as_step(m, head, value)) for r in sheet.readings(ref(m.step.name))):
                return m
        for m in options:
            if not m.firm and self.is_slip_in(m, head, sides, bool(firm)):
                return m
        firm = [m for m in firm if is_general or not self.is_used_otherwise(m, head, sides)]
        if not firm:
            return None
        if {m.step.key for m in firm} in ({"mason-loop"}, {"mason-path"}, {"mason-cofactor"}):
            firm.sort(key=lambda m: self.remoteness(m.step, head, value))
        if source := self.unwritten_choice(firm[0].step, value):
            raise Undecided(f"it depends on the choice of {source}, which is not given before it")
        return firm[0]

    def remoteness(self, step: Step, head: Head, value: Value) -> tuple[bool, bool, bool]:
        """Loops and paths are numbered at will, so a wrong one is taken for the likeliest that is left."""
        is_negated = agree(-self.sheet.true[step.name], value)
        return not is_negated, step.name in self.sheet.worked_out, normalized(step.name) != head.name

    def is_slip_in(self, meaning: Meaning, head: Head, sides: list[Side], has_firm: bool) -> bool:
        """Whether a value under a name that could be anything looks like this step's, with a slip in it."""
        assert self.key
        true, value, formula = self.sheet.true[meaning.step.name], sides[-1].true, meaning.step.formula
        is_single = not has_firm and all(isinstance(x, Matrix) and x.shape == (1, 1) for x in (true, value))
        is_single |= (
            not has_firm and isinstance(true, Matrix) and true.shape == (1, 1) and "[" in sides[-1].text
        )
        steps = self.key.steps_with(sides[-1].term, value, self.sheet.evaluate)
        is_bare = not sides[0].has_names or (formula and sides[0].term.op == formula.op == "matrix")
        if not is_bare or any(step is not meaning.step for step in steps):
            return False
        return is_single or is_near_miss(true, self.as_step(meaning, head, value))

    def is_used_otherwise(self, meaning: Meaning, head: Head, sides: list[Side]) -> bool:
        """Whether the writer has this letter for a given, another step or kind of value, or a recursion."""
        assert self.key
        sheet, last = self.sheet, sides[-1]
        given = self.key.givens.get(head.name) if head.name in self.key.question.ask else None
        if given is not None and agree(given, shaped_like(given, last.true)):
            return True
        true, value = generic(sheet.true[meaning.step.name]), generic(last.true)
        indexed = [
            name for name in self.key.meanings if re.fullmatch(rf"{re.escape(head.name)}(hat|bar)?\d+", name)
        ]
        if len(indexed) > 1 and self.key.is_recursion and not any(name in sheet.names for name in indexed):
            return True
        if paired(true, self.as_step(meaning, head, value)) is not None:
            variables = symbols_in(value) & FREE - symbols_in(true)
            return bool(variables & {"s", "z"}) and not head.variables
        has_a_kind = not isinstance(true, tuple | None) and true != INFINITY
        is_other_kind = has_a_kind and _is_number(true) != _is_number(value)
        is_other_step = any(self.key.steps_with(x.term, x.true, sheet.evaluate) for x in sides)
        return is_other_step or is_other_kind

    def restates_given(self, head: Head, sides: list[Side]) -> bool:
        """Whether the line copies the given, rather than use its letter for something else."""
        assert self.key
        given = self.sheet.true[self.sheet.givens[head.name]]
        if not sides or any(agree(given, x.true) for x in sides):
            return True
        if bool(head.variables) and self.sheet.givens[head.name] not in self.sheet.variables:
            return False
        is_step = any(self.key.steps_with(x.term, x.true, self.sheet.evaluate) for x in sides)
        is_updated = any(ref(self.sheet.givens[head.name]) in x.term.walk() for x in sides)
        is_like = paired(given, shaped_like(given, sides[-1].true)) is not None
        is_new_model = head.name in self.key.part.answers and not is_near_miss(given, sides[-1].true)
        return (
            is_like
            and not (is_step or is_updated or is_new_model)
            and symbols_in(sides[-1].true) <= symbols_in(given) | FREE
        )

    def carry_to(self, step: Step) -> Reading | None:
        """Work a step out along the record from the writer's faulty values, and note that reading of it."""
        assert self.key
        sheet, sources = self.sheet, self.key.sources[step.name]
        stated = {e.step: e for e in sheet.evidence if e.step in sources and e.written is not None}
        faulty = {name: e for name, e in stated.items() if e.verdict in ("wrong", "follows")}
        lines = frozenset(e.line for e in faulty.values() if e.verdict == "wrong")
        if not faulty or not step.formula:
            return None
        values, changed = dict(sheet.true), set[str]()
        try:
            for x in (x for x in self.key.steps.values() if x.name in sources or x is step):
                if x.name in faulty:
                    written = shaped_like(x.value, faulty[x.name].written)
                    values[x.name] = tuple(items(written)) if isinstance(x.value, tuple) else written
                elif x.formula and x.formula.names("ref") & changed:
                    values[x.name] = Evaluator(values)(x.formula)
                else:
                    continue
                changed.add(x.name)
        except MathError:
            return None
        found = Reading(generic(values[step.name]), lines or frozenset(e.line for e in faulty.values()))
        if found.value == generic(sheet.true[step.name]):
            return None
        known = sheet.slips.setdefault(lookup_form(sheet.true[step.name]), [])
        if found not in known and not isinstance(found.value, Truth):
            known.insert(0, found)
        return found

    def unwritten_choice(self, step: Step, value: Value) -> str | None:
        """The open choice that could make this value right."""
        assert self.key
        true = self.sheet.true[step.name]
        if not isinstance(value, Matrix) or not isinstance(true, Matrix) or value.shape != true.shape:
            return None
        is_state_matrix = value.rows == value.cols == self.key.question.sizes[0]
        if is_state_matrix and not agree(tuple(characteristic(value)), tuple(characteristic(true))):
            return None  # no choice of coordinates or of a gain changes these eigenvalues
        return self.open_choice(step)

    def choose_by_inverse(self, left: Term, right: Side) -> bool:
        """Whether T^-1 = ... makes the choice of T, which was still open."""
        inverts = left.op == "inv" or (left.op == "pow" and left.args[1] == term(-1))
        name = left.args[0].data if inverts and left.args[0].op == "ref" else None
        if not self.key or name not in self.key.answers - self.sheet.worked_out or not right.has_value:
            return False
        try:
            value = self.sheet.evaluate(call("inv", literal(right.true)))
        except MathError:
            return False
        changed = self.key.accepts(self.sheet.true, self.key.steps[name], value)
        self.sheet.true.update(changed or {})
        return bool(changed)

    def open_choice(self, step: Step) -> str | None:
        """The answer, not unique and not yet written, that a step follows from."""
        assert self.key
        sources = (
            a
            for a, x in self.key.part.answers.items()
            if x in self.key.sources[step.name] and x not in self.sheet.worked_out
        )
        return next((a for a in sources if not self.key.is_unique(self.key.part.answers[a])), None)


def _is_function_of(meaning: Meaning, variable: str) -> bool:
    """Y(s) is not the step y(t). A matrix may be written with its horizon, as in W(t)."""
    if not meaning.variable:
        return meaning.firm and (variable in symbols_in(meaning.step.value) or meaning.step.name == "Vdot")
    return (variable in ("t", "k")) == (meaning.variable in ("t", "k"))


def _is_number(value: Value) -> bool:
    return (
        value.shape == (1, 1) if isinstance(value, Matrix) else isinstance(value, Scalar) or value == INFINITY
    )
