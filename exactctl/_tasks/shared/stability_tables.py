"""What the tables of Routh and Jury share: their polynomial, and the reading of their first column."""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from dataclasses import dataclass, field

from ..._algebra.atoms import SYMBOL
from ..._algebra.cells import cells, parameter_of
from ..._algebra.poly import Poly
from ..._algebra.scalar import ONE, rational
from ..._algebra.signs import is_positive
from ..._algebra.truth import FALSE, Junction, Truth, polynomials
from ..._base.terms import Term, call, const, literal, mul, ref, sym
from ..._kernel.notation import both, gt, same, stable, subs
from ..._kernel.record import Level, Look
from ..._kernel.values import symbols_in
from ..derivation import About, Derivation, Unanswerable
from .arithmetic import terminates
from .eigenvalues import characteristic


@dataclass
class Table:
    """The polynomial is stable just when the table is `regular` and its `column` is positive."""

    column: list[Term] = field(default_factory=list)
    regular: bool = True
    is_column: bool = True  # or else they are the left sides of Jury's conditions


def tested(d: Derivation) -> Term:
    """The given polynomial, or else the characteristic polynomial of A."""
    if not d.has("polynomial"):
        return d.call(characteristic, ref("A"))
    if d.s.data not in symbols_in(d[ref("polynomial")]):
        raise Unanswerable("polynomial", f"this must be a polynomial in {d.s.data}")
    return ref("polynomial")


def with_positive_lead(d: Derivation, p: Term, s: Term) -> Term:
    if is_positive(Poly.of(d[p], s.data).coefficients[-1]):
        return p
    return d.let(
        Term("apply", (s,), d.fresh("r", "v")),
        call("monic", p, s),
        "table-monic",
        name="monic",
        look=Look.VALUE,
    )


def entry_letters(d: Derivation) -> Iterator[str]:
    """One for each row that is worked out, clear of the parameters and of the rows of earlier tables."""
    taken = {name.split("_")[0] for value in d.question.givens.values() for name in symbols_in(value)}
    taken |= {step.name.split("_")[0] for step in d.steps}
    names = (letter * count for count in itertools.count(1) for letter in "bcdfghlmuvwxy")
    return (name for name in names if name not in taken)


def row_label(s: Term, power: int) -> Term:
    """A power that keeps its exponent even if that is 0 or 1."""
    return s ** (power if power > 1 else sym(str(power)))


def shown(d: Derivation, x: Term) -> Term:
    """The value of a term, to be written in its place."""
    return literal(d[x])


def factored(d: Derivation, x: Term) -> Term | None:
    """An entry in one parameter as a product, from which its sign can be read; None if it has one factor."""
    value = d[x]
    if len(value.symbols) != 1 or any(atom.kind != SYMBOL for atom in value.atoms):
        return None
    found = [*value.numerator.factors()[1], *((f, -k) for f, k in value.denominator.factors()[1])]
    if sum(abs(k) for _, k in found) < 2:
        return None
    polys, name = [], min(value.symbols)
    for f, k in sorted(found, key=lambda pair: pair[0].size):
        p = Poly.of(f, name)
        is_decimal = d.question.decimal and all(map(terminates, p.monic().coefficients))
        polys.append((p.monic() if is_decimal else p, k))
        value /= polys[-1][0].expression(name) ** k
    for i, (p, k) in enumerate(polys):
        if value.q < 0 and k % 2 and p[0].q < 0:  # 3 - k
            value, polys[i] = -value, (p.scaled(-ONE), k)
    size = rational(abs(value.q))
    top, bottom = rational(size.q.p), rational(size.q.q)
    if d.question.decimal and terminates(size):
        top, bottom = size, ONE
    elif d.question.decimal and terminates(ONE / size):
        top, bottom = ONE, ONE / size
    above = [literal(top)] if top != 1 else []
    below = [literal(bottom)] if bottom != 1 else []
    for p, k in polys:
        (above if k > 0 else below).append(literal(p.expression(name)) ** abs(k))
    whole = mul(*above) / mul(*below) if below else mul(*above)
    return -whole if value.q < 0 else whole


def in_decimals(d: Derivation, x: Term) -> Term | None:
    """A ratio from decimal data, as (k^2 - 0.5k - 1.2)/k and not 0.1(10k^2 - 5k - 12)/k."""
    is_ratio = d[x].denominator.symbols and d[x].numerator.size > 1
    return factored(d, x) if d.question.decimal and is_ratio and "epsilon" not in d[x].symbols else None


def counted(d: Derivation, p: Term, kind: str, formula: Term, key: str, about: About | None = None) -> Term:
    """A count read from a table, which must agree with the roots themselves."""
    symbol, spellings = {"unstable_roots": ("n_u", "nrhp Nu"), "boundary_roots": ("n_b", "njw Nb")}[kind]
    return d.let(
        d.fresh(symbol, symbol.upper()),
        formula,
        key,
        name=kind,
        claims=lambda count: [same(count, call(kind, p, d.s))],
        about={**(about or {}), "number": d.count(formula)},
        level=Level.ANSWER,
        look=Look.QUIET | Look.BOX,
        marks=1,
        spellings=spellings,
    )


def _are_intervals(*conditions: Truth) -> bool:
    """Whether conditions on one parameter are polynomial in it, so that the kernel can compare them."""
    polys = [x for condition in conditions for x in polynomials(condition)]
    names = {parameter_of(x) for x in polys}
    return all(name is not None and cells(polys, name) is not None for name in names)


def _sign_changes(d: Derivation, x: Term) -> None:
    """The real roots of an entry's quadratic factors, which cannot be read off as those of linear ones."""
    value = d[x]
    if len(value.symbols) != 1 or any(atom.kind != SYMBOL for atom in value.atoms):
        return
    name = min(value.symbols)
    for factor, power in value.numerator.factors()[1]:
        p = Poly.of(factor, name)
        if p.degree == 2 and power % 2 and is_positive(p[1] ** 2 - 4 * p[0] * p[2]):
            if d.question.decimal and all(map(terminates, p.monic().coefficients)):
                factor = p.monic().expression(name)
            roots = d[call("roots", literal(factor), sym(name))]
            claims = [same(subs(literal(factor), sym(name), literal(root)), 0) for root in roots]
            c, b, _ = p.monic().coefficients
            middle, half = literal(-b / 2), call("sqrt", literal(b * b / 4 - c))
            claims.append(same(subs(literal(factor), sym(name), middle + half), 0))
            formula = Term("add", (middle, call("pm", half))) if d.question.decimal and b else None
            about = {"factor": literal(factor), "roots": literal(roots), "formula": formula}
            if not any(step.key == "table-roots" and step.about == about for step in d.steps):
                d.aside("table-roots", *claims, about=about)


def _parts(condition: Truth) -> list[Term]:
    """The inequalities that must all hold, the short ones first; none if there are alternatives."""
    if not isinstance(condition, Junction) or not condition.every:
        return []
    if any(isinstance(part, Junction) for part in condition.parts):
        return []
    return [
        literal(x)
        for x in sorted(condition.parts, key=lambda x: [(p.size, sorted(p.symbols)) for p in polynomials(x)])
    ]


def decided(
    d: Derivation, p: Term, table: Table, key: str, *, level: Level = Level.ANSWER, look: Look
) -> Term:
    """The condition that the column sets, entry by entry, and the step that holds the whole of it."""
    parameters = symbols_in(d[p]) - {d.s.data}
    doubtful = [x for x in table.column if not d.holds(gt(x, 0))] if table.regular else []
    doubtful = [x for x in doubtful if d[gt(x, 0)] == FALSE][:1] or sorted(doubtful, key=lambda x: d[x].size)
    if not d.question.keeps_released_steps:
        doubtful = list({d[x]: x for x in doubtful}.values())
    column = const("true" if table.regular else "false")
    needs = [gt((factored if d.discrete else in_decimals)(d, x) or shown(d, x), 0) for x in doubtful]
    never = not table.regular or any(d[need] == FALSE for need in needs)
    if parameters or "unstable_roots" not in d.values:
        about = {"regular": table.regular, "never": never, "needs": needs, "single": len(parameters) == 1}
        sizes = any(x not in table.column[:2] for x in doubtful)  # Jury's first two are p(1) and p(-1)
        about["entries"] = [need.args[0] for need in needs]
        d.say("table-column" if table.is_column else "jury-needs", about=about | {"sizes": sizes})
    for i, (x, need) in enumerate(zip(doubtful, needs)):
        earlier, column = d[column], both(column, gt(x, 0))
        if len(parameters) == 1 and not never:
            plain = d[x].atom is not None
            if d[column] != earlier:
                _sign_changes(d, x)
            column = d.let(
                None,
                column,
                "table-range",
                name="range",
                about={
                    "need": need,
                    "first": not i,
                    "plain": plain,
                    "idle": d[column] == earlier,
                    "only": len(needs) == 1,
                },
                look=Look.QUIET,
            )
    whole = stable(p, d.s)
    comparable = not parameters or (len(parameters) == 1 and _are_intervals(d[whole], d[column]))
    return d.let(
        None,
        whole,
        key,
        name="stable",
        claims=lambda x: [same(x, column)] if comparable else [],
        about={
            "counts": [d.count(ref(x)) for x in ("unstable_roots", "boundary_roots") if x in d.values],
            "letters": list(map(sym, sorted(parameters))),
            "parts": _parts(d[whole]) if len(parameters) > 1 else [],
        },
        level=level,
        look=look,
        marks=1,
    )
