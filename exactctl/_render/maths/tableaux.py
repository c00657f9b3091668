"""Working that is set out in rows: tables of steps, and the arrows of an elimination."""

from __future__ import annotations

import math
from collections.abc import Callable

from ..._algebra.linear import rationalized
from ..._algebra.matrix import Matrix
from ..._base.terms import Term, call, matrix, sym
from ..._kernel.record import Level, Look
from ..._values.forms import Cuts
from .notation import Notation
from .tidying import tidy


def table(
    write: Notation, cells: tuple[tuple[Term | None, ...], ...], cuts: Cuts, measure: Callable[[Term], float]
) -> Term:
    """In a table too wide for the page, a long value that has been given a symbol goes by that."""

    def cell(x: Term | None, longest: float) -> Term:
        if x is None:
            return Term("seq")
        if not x.names("ref"):
            return write(x)
        value = write.value(write.evaluate(x))
        step = write.steps.get(x.data) if x.op == "ref" else None
        if step and Look.AS_AFTER in step.look:
            value = write(step.after[-1])
        has_symbol = step is not None and step.level < Level.HIDDEN and write(x).op == "sym"
        return write(x) if has_symbol and measure(value) > longest else value

    def grid(longest: float) -> Term:
        rows = ([*(cell(x, longest) for x in row), *[Term("seq")] * (width - len(row))] for row in cells)
        return Term("table", matrix(rows).args, cuts)

    width = max(map(len, cells))
    whole = grid(math.inf)
    return whole if measure(whole) <= 1 else grid(1 / width)


def row_operations(E: Matrix, write: Notation) -> Term:
    """The arrow of one step of elimination, read off its matrix.

    The operations are to be done in order: a swap, the scaling of the pivot's row, and the subtractions.
    """

    def row(i: int) -> Term:
        return sym(f"r_{i + 1}")

    def becomes(i: int, combination: Term) -> Term:
        return call("seq", row(i), Term("sign", data="to"), tidy(combination))

    used = [[j for j, c in enumerate(weights) if c] for weights in E.entries]
    alone = {columns[0]: i for i, columns in enumerate(used) if len(columns) == 1}  # where such a row goes
    sources = [columns[0] if len(columns) == 1 else min(set(columns) - set(alone)) for columns in used]
    labels = [call("seq", row(i), Term("sign", data="swap"), row(j)) for i, j in enumerate(sources) if i < j]
    labels += [becomes(i, write.value(E[i, j]) * row(i)) for j, i in alone.items() if E[i, j] != 1]
    for i, columns in enumerate(used):
        for j in set(columns) - {sources[i]}:
            pivot = alone[j]
            labels.append(becomes(i, row(i) + write.value(rationalized(E[i, j] / E[pivot, j])) * row(pivot)))
    return call("arrow", *labels)
