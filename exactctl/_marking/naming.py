"""What the left side of a statement names: a step of the key, a value of the writer's, or a signal."""

from __future__ import annotations

import re

from .._algebra.functions import substitute
from .._algebra.linear import characteristic
from .._algebra.matrix import Matrix
from .._algebra.scalar import Scalar, symbol
from .._errors import MathError, Undecided
from .._kernel.record import Step
from .._kernel.values import Value, entrywise, symbols_in
from .._syntax.lexer import tokens
from .._syntax.maths import FUNCTIONS
from .._terms import ref, sym
from .chains import Side
from .comparing import VARIABLES, agree, is_near_miss, is_rounded, shaped_like
from .equations import (
    SIGNALS,
)
from .key import Meaning, normalized
from .sheet import Sheet

_ARGUMENTS = (*VARIABLES, "t", "k", "T", "tau")


class Naming:
    def __init__(self, sheet: Sheet) -> None:
        self.sheet, self.key = sheet, sheet.key

    def name_of(self, text: str) -> tuple[str, str] | None:
        """The name that a left side is, with its variable if it is written as a function."""
        try:
            found = [token for token in tokens(text) if token.kind != "stop"]
        except MathError:
            return None
        words = [token.text for token in found]
        if not found or found[0].kind != "name":
            return None
        name, sheet = normalized(words[0]), self.sheet
        pieces = sheet.split(words[0])
        known = [sheet.is_name(x) or x in ("I", *VARIABLES, "t") for x in pieces]
        if name == "I" or (len(pieces) > 1 and all(known)):
            return None
        if len(words) == 1:
            return name, ""
        is_matrix = isinstance(sheet.true.get(sheet.reference(name) or ""), Matrix) and name not in sheet
        applied = len(words) == 4 and words[1::2] == ["(", ")"] and words[2] in _ARGUMENTS
        if applied and is_matrix and self.key and sheet.reference(name) in self.key.answers:
            return name, ""  # W(T) is the Gramian
        return (
            (name, words[2])
            if applied and not is_matrix and name not in (*FUNCTIONS, *VARIABLES[:3])
            else None
        )

    def is_model_equation(self, texts: list[str], name: tuple[str, str] | None) -> bool:
        """u = -Kx, x(k+1) = Ax(k) + Bu(k), (A - λI)v = 0: a matrix acts on a vector that has no entries."""
        sheet = self.sheet
        try:
            words = [[x.text for x in tokens(text, sheet.split)] for text in texts]
        except MathError:
            return False

        def is_signal(word: str) -> bool:
            return (
                word.rstrip("_0123456789") in SIGNALS
                and not sheet.is_name(word)
                and word not in self.sheet.symbols
            )

        def is_matrix(word: str) -> bool:
            known = sheet.true.get(sheet.reference(normalized(word)) or "")
            return isinstance(known, Matrix) or (known is None and word[:1].isupper() and word != "I")

        for side in words:
            for i, word in enumerate(side[1:], 1):
                before = [w for w in side[:i] if w not in ("*", "'")][-1:] or [""]
                closes_matrix = (
                    before[0] == ")" and any(map(is_matrix, side[:i])) and side[i + 1 : i + 2] != ["I"]
                )
                if is_signal(word) and (is_matrix(before[0]) or closes_matrix):
                    return True
        moving = is_signal(words[0][0]) and (words[0][0].endswith("dot") or words[0][1:2] in (["'"], ["("]))
        return moving and not (name and name[1]) and any(is_signal(w) for side in words[1:] for w in side)

    def is_redefinition(self, known: str, first: Side) -> bool:
        """A name that was a bare value may be given another, and any name may be updated from itself."""
        if (
            known[0] != "~"
            or known in self.sheet.fixed
            or first.fault
            or agree(self.sheet.true[known], first.true)
        ):
            return False
        was_bare = not self.sheet.formulas.get(known, first.term).names("ref")
        restated = known in self.sheet.written and agree(self.sheet.written[known].value, first.true)
        rounded = is_rounded(self.sheet.true[known], first.term, self.sheet.evaluate, as_sets=False)
        fresh = was_bare and not first.term.names("ref") and not restated and not rounded
        return (
            fresh
            and self.sheet.unknowns.isdisjoint(symbols_in(self.sheet.true[known]))
            and not self.was_general(known)
        ) or known in first.term.names("ref")

    def was_general(self, known: str) -> bool:
        return bool(self.sheet.formulas.get(known, sym("")).names("ref") & self.sheet.fixed.keys())

    def named_unknowns(self, side: Side) -> set[str]:
        """K = [k1 k2] where the solution happens to call its own unknowns by these names."""
        entries = [x for row in side.term.args for x in row.args] if side.term.op == "matrix" else []
        names = re.findall(r"[^\W\d_]\w*", re.sub(r"\\(begin|end)\{\w+\}|[{}]", "", side.text))
        unwritten = all(
            x.op == "sym"
            or (
                x.op == "ref"
                and x.data not in self.sheet.worked_out
                and isinstance(self.sheet.true[x.data], Scalar)
            )
            for x in entries
        )
        return (
            set(map(normalized, names)) - set(self.sheet.parameters)
            if unwritten and len(entries) == len(names)
            else set()
        )

    def meaning(self, name: str, variable: str, links: list[tuple[str, Side]]) -> Meaning | None:
        """The step that a name stands for here. A valid choice of the writer's own replaces the key's."""
        assert self.key
        sheet = self.sheet
        options = [
            m
            for m in self.key.meanings.get(name, ())
            if not variable or (variable == "t") == (m.variable == "t") and m.variable
        ]
        own = sheet.names.get(name, "")[:1] == "~" and name not in sheet.inherited
        options = [m for m in options if m.firm or not own]
        sides = [side for _, side in links if not side.fault]

        def as_step(m: Meaning, value: Value) -> Value:
            renamed = (
                entrywise(lambda x: substitute(x, {variable: symbol(m.variable)}), value)
                if variable
                else value
            )
            one = isinstance(m.step.value, Matrix) and isinstance(renamed, Scalar)
            return Matrix([[renamed]]) if one else shaped_like(m.step.value, renamed)

        for m in options:
            true, sets = sheet.true[m.step.name], self.key.is_set(m.step.name)
            if any(agree(true, as_step(m, x.true), as_sets=sets) for x in sides):
                return m
            if is_rounded(true, sides[-1].term, sheet.evaluate, as_sets=sets):
                return m
        for m in options:
            for value in dict.fromkeys(as_step(m, x.true) for x in (sides[0], sides[-1])):
                if changed := self.key.accepts(sheet.true, m.step, value):
                    sheet.true.update(changed)
                    return m
        value = sides[-1].true
        for m in options:
            true = sheet.true[m.step.name]
            follows = any(agree(r.value, as_step(m, value)) for r in sheet.readings(ref(m.step.name)))
            elsewhere = any(
                step is not m.step for step in self.key.steps_with(sides[-1].term, value, sheet.evaluate)
            )
            bare = not sides[0].term.names("ref") or (
                m.step.formula and sides[0].term.op == m.step.formula.op == "matrix"
            )
            if follows or (not m.firm and bare and not elsewhere and is_near_miss(true, as_step(m, value))):
                return m
        firm = [m for m in options if m.firm]
        if firm and (source := self.unwritten_choice(firm[0].step, value)):
            raise Undecided(f"it depends on the choice of {source}, which is not given before it")
        return firm[0] if firm else None

    def unwritten_choice(self, step: Step, value: Value) -> str | None:
        """The answer, not unique and not written, that this one follows from."""
        assert self.key
        true = self.sheet.true[step.name]
        if not isinstance(value, Matrix) or not isinstance(true, Matrix) or value.shape != true.shape:
            return None
        if value.rows == value.cols == self.key.question.givens["A"].rows and not agree(
            tuple(characteristic(value)), tuple(characteristic(true))
        ):
            return None  # no choice of coordinates or of a gain changes these eigenvalues
        sources = (
            a
            for a, x in self.key.part.answers.items()
            if x in self.key.sources[step.name] and x not in self.sheet.worked_out
        )
        return next((a for a in sources if not self.key.is_unique(self.key.part.answers[a])), None)
