"""Jury's table, in the form whose first entries count the roots outside the unit circle."""

from __future__ import annotations

from ..._algebra.poly import Poly
from ..._algebra.zero import is_zero
from ..._base.terms import Term, add, applied, call, equalities, sym
from ..._kernel.notation import coefficient, eq, gt, same, subs
from ..._kernel.record import Level, Look, Measure
from ..derivation import Cell, Derivation
from .arithmetic import dot
from .stability_tables import (
    Table,
    entry_letters,
    factored,
    row_label,
    shown,
    with_positive_lead,
)

_MOST_WORKED = 5  # the degree up to which every entry is worked out


def jury_table(d: Derivation, p: Term) -> Table:
    p = with_positive_lead(d, p, d.s)
    n, letters = Poly.of(d[p], "z").degree, entry_letters(d)
    row = [coefficient(p, d.s, k) for k in range(n, -1, -1)]
    table, cells = Table([row[0]]), list[list[Cell]]()
    in_decimals = d.question.decimal and d[p].symbols == {"z"}  # as the data is, and not in long fractions

    may_stop = n > 1 and d[p].symbols != {"z"} and not d.question.keeps_released_steps
    rows, ends = list[list[Term]](), list[int]()  # each row, and the number of steps that lead to it

    def as_product(x: Term) -> Term | None:
        return None if may_stop and d[x].denominator == 1 else factored(d, x)

    def number(x: Term) -> Term:
        return call("in_short", shown(d, x)) if in_decimals else as_product(x) or shown(d, x)

    def entry(
        symbol: str, formula: Term, worked: Term, slips: dict[str, Term], *, idle: bool = False
    ) -> Term:
        """In a long table of numbers, only the first row shows its working, and not where it is `idle`."""
        is_left_out = n > _MOST_WORKED and d[p].symbols == {"z"} and (idle or len(rows) > 1)
        measure = Measure.NUMBER if in_decimals else None
        product = as_product(formula)
        return d.let(
            symbol,
            formula,
            before=(worked,),
            after=(product,) if product else (),
            level=Level.HIDDEN if is_left_out else Level.FULL,
            look=Look.VALUE | Look.AS_AFTER if product else Look.VALUE,
            measure=measure,
            slips=slips,
        )

    def written(entries: list[Term]) -> list[Term]:
        return list(map(number, entries)) if in_decimals else entries

    d.say("jury-rule", about={"polynomial": p})
    rule = d.steps[-1]
    while len(row) > 1 and table.regular:
        rows.append(row)
        ends.append(len(d.steps))
        power, letter = len(row) - 1, next(letters)
        cells += [[row_label(d.s, power), *written(row)], [None, *written(row[::-1])]]
        name = d.fresh(f"alpha_{power}", f"beta_{power}")
        ratio = entry(name, row[-1] / row[0], number(row[-1]) / number(row[0]), {})
        row = [
            entry(
                f"{letter}_{j}",
                a - dot(ratio, b),
                number(a) - dot(number(ratio), number(b)),
                {"jury-sum": a + dot(ratio, b)},
                idle=not d[b],
            )
            for j, (a, b) in enumerate(zip(row[:-1], row[::-1]))
        ]
        table.column.append(row[0])
        table.regular = not is_zero(d[row[0]])
    cells.append([row_label(d.s, len(row) - 1), *written(row)])
    if not (may_stop and table.regular):
        about = {"further": n > _MOST_WORKED and d[p].symbols == {"z"}}
        d.table("jury-table", cells, (tuple(range(2, len(cells), 2)), (1,)), about=about, marks=2)
        return table
    for step in [*d.steps[ends[-2] :], *([rule] if n == 2 else [])]:
        step.level = Level.HIDDEN
    cells = cells[:-3]
    d.table("jury-short-table", cells, (tuple(range(2, len(cells), 2)), (1,)), about={"order": n}, marks=2)
    return _conditions(d, p, rows[:-1])


def _signed_sum(d: Derivation, row: list[Term], sign: int) -> Term:
    """The coefficients added up; with the sign -1, every other one is taken away."""
    pieces = [
        (call("paren", shown(d, x)) if d[x].size > 1 else shown(d, x), sign**i)
        for i, x in enumerate(row)
        if d[x]
    ]
    return add(*(x if side > 0 else -x for x, side in pieces))


def _conditions(d: Derivation, p: Term, rows: list[list[Term]]) -> Table:
    """Jury's conditions. The values at 1 and -1 take the place of the last two rows, and are simpler."""
    n, name = len(rows[0]) - 1, d.fresh("q", "r") if "p" in d.values else d.fresh("p", "q")
    at_one, at_minus_one = subs(p, d.s, 1), subs(p, d.s, -1)
    tests = [(applied(name, 1), at_one)]
    tests.append((-applied(name, -1), -at_minus_one) if n % 2 else (applied(name, -1), at_minus_one))
    sums = [_signed_sum(d, rows[0], sign) for sign in (1, -1)]
    count = sum(d[x].size for x in rows[0] if d[x])  # with as many terms in the value, nothing was added up
    lines = [
        eq(at, shown(d, x)) if d[x].size == count else equalities(at, y, shown(d, x))
        for (at, x), y in zip(tests, sums)
    ]
    positive = [x for _, x in tests]
    for first, *_, last in rows:
        lines.append(call("lt", call("bars", shown(d, last)), shown(d, first)))
        positive += [first + last, first - last] if d[last] else [first]
    about = {"name": sym(name), "at_ends": [gt(written, 0) for written, _ in tests], "displayed": lines}
    d.aside("jury-conditions", *(same(x, y) for (_, x), y in zip(tests, sums)), about=about)
    return Table(positive, is_column=False)
