"""Routh's table, with its zero pivots and zero rows."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field

from ..._algebra.poly import Poly
from ..._algebra.zero import is_zero
from ..._base.terms import Term, add, call, literal, sym, term
from ..._kernel.notation import coefficient, degree, gt, listed, roots, same, subs
from ..._kernel.record import Level, Look, Measure
from ..._values.names import has_named
from ..derivation import Answers, Cell, Derivation
from .arithmetic import dot, terminates
from .stability_tables import (
    Table,
    counted,
    entry_letters,
    in_decimals,
    row_label,
    shown,
    with_positive_lead,
)

_MOST_SOLVED = 4  # the highest degree of an auxiliary polynomial whose roots are given


@dataclass
class RouthTable(Table):
    zero_rows: list[int] = field(default_factory=list)  # their places in the column
    auxiliary: Term | None = None  # the polynomial above the first zero row
    epsilon: Term | None = None  # what stands for a zero pivot; the column then holds leading coefficients


def routh_table(d: Derivation, p: Term) -> RouthTable:
    """For a polynomial in s, whatever the kind of time."""
    s = sym("s")
    p = with_positive_lead(d, p, s)
    n, letters = Poly.of(d[p], "s").degree, entry_letters(d)
    rows, table = [[coefficient(p, s, k) for k in range(n, -1, -2)]], RouthTable()
    repeats = n == 2 and bool(d[rows[0][-1]])  # a constant term of zero is replaced
    d.say("routh-rule", about={"polynomial": p, "long": n > 2, "quadratic": repeats})
    for power in range(n - 1, -1, -1):
        if power == n - 1:
            row = [coefficient(p, s, k) for k in range(power, -1, -2)]
        else:
            key = "routh-resumed" if len(rows) - 1 in table.zero_rows else ""
            row = list(_next_row(d, rows[-2], rows[-1], next(letters), key))
        zeros = next((i for i, x in enumerate(row) if not is_zero(d[x])), len(row))
        if zeros == len(row):
            table.zero_rows.append(len(rows))
            auxiliary, row = _from_auxiliary(d, rows[-1], power + 1, len(table.zero_rows))
            table.auxiliary = table.auxiliary or auxiliary
        elif zeros and table.epsilon is None and _suits_epsilon(d, p):
            table.epsilon = sym("epsilon")
            d.say("routh-epsilon", about={"row": row_label(s, power), "epsilon": table.epsilon}, marks=1)
            row = [table.epsilon, *row[1:]]
        elif zeros:
            row = _shifted(d, row, zeros, power)
        table.regular &= not zeros
        rows.append(row)
    cells: list[list[Cell]] = [[row_label(s, n - i), *row] for i, row in enumerate(rows)]
    d.table("routh-table", cells, ((), (1,)), marks=2)
    table.column = [row[0] for row in rows]
    if table.epsilon:
        table.column = [_for_small(d, x, table.epsilon) for x in table.column]
    return table


def _suits_epsilon(d: Derivation, p: Term) -> bool:
    """A small change of a pivot keeps the counts unless p has roots that mirror each other in the origin."""
    if d.question.keeps_released_steps or d[p].symbols != {"s"}:
        return False
    mirrored = subs(p, sym("s"), -sym("s"))
    return d.count(degree(call("lcm", p, mirrored, sym("s")), sym("s"))) == 2 * Poly.of(d[p], "s").degree


def _for_small(d: Derivation, x: Term, epsilon: Term) -> Term:
    """The coefficient of the lowest power of epsilon, whose sign the entry has as that tends to zero."""
    if epsilon.data not in d[x].symbols:
        return x
    above, below = (
        next(i for i, c in enumerate(Poly.of(side, epsilon.data).coefficients) if c)
        for side in (d[x].numerator, d[x].denominator)
    )
    order = above - below
    leading = subs(x * epsilon**-order, epsilon, term(0))
    if x != epsilon:
        about = {"entry": literal(d[x]), "leading": literal(d[leading * epsilon**order]), "epsilon": epsilon}
        if d[x] != d[about["leading"]]:
            d.claim("routh-small", same(leading, literal(d[leading])), about=about)
    return leading


def _is_fraction_among_decimals(d: Derivation, entry: Term) -> bool:
    if d[entry].q is None or terminates(d[entry]):
        return False
    return d.question.decimal or any(Look.DECIMAL_PART in step.look for step in d.steps)


def _next_row(d: Derivation, upper: list[Term], lower: list[Term], letter: str, key: str) -> Iterator[Term]:
    def rule(a: Term, b: Term, c: Term, e: Term) -> Term:
        return (dot(c, b) - dot(a, e)) / c

    for j, above in enumerate(upper[1:], 1):
        if j == len(lower):
            yield above
            continue
        four = (upper[0], above, lower[0], lower[j])
        is_rounded = not any(d[x].symbols for x in four) and has_named(d[x] for x in four)
        worked = rule(
            *(call("in_short", shown(d, x)) if is_rounded else in_decimals(d, x) or shown(d, x) for x in four)
        )
        slips = {"routh-cross": -rule(*four), "routh-undivided": rule(*four) * lower[0]}
        product = in_decimals(d, rule(*four))
        look = Look.VALUE | Look.DECIMALS if _is_fraction_among_decimals(d, rule(*four)) else Look.VALUE
        yield d.let(
            f"{letter}_{j}",
            rule(*four),
            key if j == 1 else "",
            before=(worked,),
            after=(product,) if product else (),
            level=Level.FULL,
            look=look | Look.AS_AFTER if product else look,
            measure=Measure.NUMBER if is_rounded else None,
            slips=slips,
        )


def _from_auxiliary(d: Derivation, above: list[Term], power: int, number: int) -> tuple[Term, list[Term]]:
    """The polynomial of the row above a zero row, and from its derivative the row that replaces that."""
    s = sym("s")
    formula = add(*(x * s ** (power - 2 * j) for j, x in enumerate(above)))
    name = Term("apply", (s,), d.fresh("a" if number == 1 else f"a_{number}", f"r_{number}"))
    auxiliary = d.let(
        name,
        formula,
        "routh-zero-row",
        name="auxiliary",
        about={"row": row_label(s, power - 1)},
        look=Look.VALUE,
        marks=1,
    )
    slope = d.let(None, call("diff", auxiliary, s), name="slope", look=Look.VALUE)
    return auxiliary, [coefficient(slope, s, k) for k in range(power - 1, -1, -2)]


def _shifted(d: Derivation, row: list[Term], zeros: int, power: int) -> list[Term]:
    """A factor that is positive on the imaginary axis changes no count, as a small epsilon can."""
    moved = [a + b * (-1) ** zeros for a, b in zip(row, [*row[zeros:], *[term(0)] * zeros])]
    factor = literal(d[(-(sym("s") ** 2)) ** zeros + 1])
    about = {"row": row_label(sym("s"), power), "entries": listed(*row), "zeros": zeros, "factor": factor}
    d.say("routh-zero-pivot", about=about | {"moved": listed(*moved)}, marks=1)
    return moved


def _plain_roots(d: Derivation, auxiliary: Term | None) -> Term | None:
    """Those of an auxiliary polynomial that is solved at a glance."""
    if auxiliary is None or Poly.of(d[auxiliary], "s").degree > _MOST_SOLVED:
        return None
    found = d[roots(auxiliary, sym("s"))]
    return literal(found) if not has_named(found) and all(x.size == 1 for x in found) else None


def routh_counts(d: Derivation, p: Term, table: RouthTable, lost: int = 0) -> Answers:
    """The roots of p, from a table whose degree is lower by `lost` roots on the boundary."""
    changes = call("sign_changes", listed(*table.column))
    pattern = ", ".join("+" if d.holds(gt(x, 0)) else "−" for x in table.column)
    reading = {"column": listed(*table.column), "signs": pattern, "epsilon": table.epsilon}
    beyond = counted(d, p, "unstable_roots", changes, "routh-signs", about=reading)
    below = table.column[table.zero_rows[0] - 1 :] if table.zero_rows else table.column[-1:]
    paired = call("sign_changes", listed(*below))
    formula = term(len(below) - 1) - 2 * paired + lost
    about = {
        "degree": len(below) - 1,
        "paired": d.count(paired),
        "lost": lost,
        "several": len(table.zero_rows) > 1,
        "roots": None if d.discrete else _plain_roots(d, table.auxiliary),
    }
    return {
        "unstable_roots": beyond,
        "boundary_roots": counted(d, p, "boundary_roots", formula, "routh-boundary", about=about),
    }
