"""What a long part leaves out, as a solutions manual would: arithmetic that its reader has seen before."""

from __future__ import annotations

import itertools
from dataclasses import replace
from functools import partial

from ..._algebra.matrix import Matrix
from ..._base.terms import Term, call
from ..._kernel.record import Look, Part, Step
from ..._kernel.values import symbols_in
from ..._values.decimals import is_rounded
from ..._values.saving import parameters
from ..maths.layout import Display
from ..maths.notation import Notation
from ..templates import Phrase
from .page import Block, Equation

_MOST_LINES_IN_FULL = 100  # of displays, after which products no longer write out their matrices
_MOST_BARE_LINES = 160  # of a part's results alone; past them it is short with large matrices from the start
_LARGE = 3  # rows
_MOST_ROUNDED_ROWS = 3  # of a matrix whose elimination is shown in rounded decimals
_MOST_ROWS_REDUCED = 54  # past so many in one part, a further elimination shows only its end
_MOST_TABLE_ROWS = 9  # labelled ones, in the table of Routh or Jury
_MOST_EQUATIONS = 6  # in decimals, for a Gramian that is only a means
_MOST_FUNCTIONS = 36  # among the entries of a matrix that is no answer


class Length:
    """The choices of one part."""

    def __init__(self, write: Notation, part: Part) -> None:
        self.write, self.part = write, part
        self.is_crowded = False
        self.unworked: set[str] = set()  # the first steps of eliminations that show only their end

    def planned(self, steps: list[Step]) -> list[Step]:
        """The steps to write. An inverse whose elimination is left out needs neither of its two ends."""
        self.is_crowded = sum(map(_bare_lines, steps)) > _MOST_BARE_LINES and not parameters(self.part)
        if self.write.presenter.decimal and not parameters(self.part):
            steps = self._without_equations(steps)
        steps = [self._first_column(x) if x.key in ("jury-table", "routh-table") else x for x in steps]
        kept, reduced = list[Step](), 0
        for reduces, group in itertools.groupby(steps, lambda x: is_row_operation(x) and not x.recalled):
            run = list(group)
            inverts = bool(kept) and kept[-1].key == "gauss-jordan"
            if not reduces:
                kept += run
            elif (
                reduced <= _MOST_ROWS_REDUCED and self._is_legible(run) and not (inverts and self.is_crowded)
            ):
                kept += run
                reduced += sum(step.value.rows for step in run)
            elif inverts:
                kept[-1] = replace(kept[-1], key="inverse-eliminated", look=Look.QUIET)
            else:
                kept += run
                self.unworked.add(run[0].name)
        return kept

    def _first_column(self, step: Step) -> Step:
        """Of a long table of numbers, only the entries that decide."""
        leading = [row[1] for row in step.about["cells"] if row[0] is not None]
        if len(leading) <= _MOST_TABLE_ROWS or any(symbols_in(self.write.evaluate(x)) for x in leading):
            return step
        column = call("list", *(call("in_short", x) for x in leading))
        about = {"column": Phrase(partial(self.write, column)), "rows": len(leading)}
        return replace(step, key="table-first-column", about=about)

    def _without_equations(self, steps: list[Step]) -> list[Step]:
        """The many equations of a Gramian are written out only where it is what was asked for."""
        is_long = any(x.key == "lyapunov-equations" and len(x.claims) > _MOST_EQUATIONS for x in steps)
        if not is_long or not self.part.question or self.part.question.task != "norm":
            return steps
        return [
            replace(x, about={**x.about, "in_short": True}) if x.key == "lyapunov-solved" else x
            for x in steps
            if x.key not in ("lyapunov-unknown", "lyapunov-equations")
        ]

    def is_too_large(self, step: Step) -> bool:
        """Whether a step on the way has so many functions in decimals that they would fill pages."""
        M = step.value
        if not isinstance(M, Matrix) or Look.BOX in step.look or len(M.symbols) != 1:
            return False
        is_large = sum(x.size > 1 for x in M) > _MOST_FUNCTIONS
        return is_large and not parameters(self.part) and self.write.rounds(M)

    def _is_legible(self, run: list[Step]) -> bool:
        is_small = all(x.q is not None for x in run[0].value) and run[0].value.rows <= _MOST_ROUNDED_ROWS
        return is_small or not any(self.write.rounds(step.value) for step in run)

    def leaves_out(self, first: Step) -> bool:
        return first.name in self.unworked

    def shortened(self, equation: Equation, before: list[Block], *, in_whole: bool) -> Equation:
        """Without the matrices written out again. `in_whole`, only large rounded ones go."""
        forms = [x.forms[0] for x in equation.links if x.arithmetic]
        if self.is_crowded and any(_most_rows(x, ("matrix", "determinant")) >= _LARGE for x in forms):
            return Equation(equation.head, [x for x in equation.links if not x.arithmetic])
        if in_whole and not any(is_rounded(x) and _most_rows(x) >= _LARGE for x in forms):
            return equation
        if not any(map(_most_rows, forms)) or not self._is_long(before):
            return equation
        links = [x for x in equation.links if not (x.arithmetic and _most_rows(x.forms[0]))]
        return Equation(equation.head, links)

    def _is_long(self, blocks: list[Block]) -> bool:
        shown = sum(x.height for x in blocks if isinstance(x, Display))
        return shown > _MOST_LINES_IN_FULL and not parameters(self.part)


def is_row_operation(step: Step) -> bool:
    return step.formula is not None and step.formula.op == "rowops"


def _most_rows(x: Term, kinds: tuple[str, ...] = ("matrix",)) -> int:
    return max([len(y.args) for y in x.nodes() if y.op in kinds], default=0)


def _bare_lines(step: Step) -> int:
    """About how many lines of text its sentence and its value take, with no arithmetic between."""
    equations = step.claims if Look.CLAIMS in step.look or "heads" in step.about else ()
    sentence = 2 * (bool(step.key) + len(step.about.get("displayed", equations)))
    if not step.name or Look.QUIET in step.look or is_row_operation(step):
        return sentence
    rows = step.value.rows if isinstance(step.value, Matrix) else 1
    return sentence + rows + 1 + (2 if Look.BOX in step.look else 0)
