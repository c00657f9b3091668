"""The transfer functions of a block diagram, by elimination or by Mason's rule."""

from __future__ import annotations

import math

from ..._algebra.poly import Poly
from ..._algebra.scalar import ONE, ZERO, Scalar, rational
from ..._base.terms import Term, add, applied, call, literal, matrix, mul, sym, term
from ..._kernel.notation import same
from ..._kernel.record import Look
from ..._values.factors import by_roots, decimal_lead, made_monic
from ..derivation import Answers, Derivation
from ..shared.arithmetic import terminates
from ..shared.mason import Mason
from ..shared.signal_elimination import eliminate, order_of
from ..shared.signal_flow import SignalFlow, Transfer

_LONG_DENOMINATOR = 4  # terms


def _put_in(d: Derivation, formula: Term) -> Term:
    """A formula with the values of its steps in their places."""

    def value(x: Term) -> Term | None:
        if x.op != "ref":
            return None
        return term(1) if d[x] == 1 else literal(d[x])

    return formula.rewrite(value)


def _with_sums_worked(flow: SignalFlow, formula: Term) -> Term:
    """The same, with each sum and each product of blocks worked out once, in a step of its own."""
    blocks = {flow.steps[name].data for name in flow.blocks}

    def summed(x: Term) -> Term | None:
        is_product = formula.op == "div" and x.op == "mul" and x.names("ref") <= blocks
        is_plain = is_product and len(x.names("ref")) > 1 and all(y.op != "add" for y in x.args)
        if not is_plain and (x.op != "add" or not x.names("ref")):
            return None
        if x not in flow.worked:
            flow.worked.add(x)
            flow.d.let(
                None, x, name="sum", before=(_put_in(flow.d, x),), look=Look.VALUE | Look.ALWAYS_BEFORE
            )
        return literal(flow.d[x])

    return _put_in(flow.d, formula.rewrite(summed))


def _lower_factors(d: Derivation, x: Scalar) -> list[Term]:
    """Those of its denominator: monic among decimals, and else in whole numbers."""
    found = by_roots(list(x.denominator.factors()[1]))
    monic = [(Poly.of(f, d.s.data).monic().expression(d.s.data), power) for f, power in found]
    if d.question.decimal and x.symbols == {d.s.data}:
        ends = all(terminates(rational(c)) for f, _ in monic for c in f.coefficients())
        found = monic if ends else found
    elif d.question.decimal:
        made_monic([], found)
    return [literal(f) ** power for f, power in sorted(found, key=lambda pair: pair[0].size > 1)]


def _divided(d: Derivation, ratio: Term) -> list[Term]:
    """The working for a quotient. To divide by a fraction is to multiply by its reciprocal."""
    if ratio.op != "div":
        return [ratio]
    above, below = ratio.args
    common = mul(*_lower_factors(d, d[below]))
    top, bottom = literal(d[above * common]), literal(d[below * common])
    cleared = [] if d[top].denominator.symbols else [top / bottom]
    if d[common] == 1:
        return [ratio, *cleared]
    factors = [x for x in (above.args if above.op == "mul" else (above,)) if d[x] != 1]
    return [Term("mul", (*factors, common / bottom), "dot") if factors else common / bottom, *cleared]


def _over_one_denominator(flow: SignalFlow, entries: list[list[Term]]) -> Term | None:
    """A matrix whose entries share a long denominator in letters, with that outside."""
    d = flow.d
    values = [[d[x] for x in row] for row in entries]
    common, *others = {x.denominator for row in values for x in row if x} or {ONE}
    if others or common.size < _LONG_DENOMINATOR or common.symbols <= {d.s.data}:
        return None
    if flow.in_letters and d.s.data not in common.symbols:  # it starts with 1, as in the entries
        common = d[flow.sides_of(ONE / common)[1]]
    else:  # in whole numbers, or monic among decimals
        sides = [common, *(x * common for row in values for x in row)]
        common *= rational(math.lcm(*(int(x.content().q) for x in sides)))
        common /= decimal_lead(common, d.s.data) if d.question.decimal else ONE
    above = matrix([flow.written(x * common) for x in row] for row in values)
    return term(1) / flow.written(common) * above


def _transfer(flow: SignalFlow, found: Transfer) -> Term:
    """One entry of G: first in the names of the blocks, if they have any, and then with their values."""
    source, target, in_names, rule = found.source, found.target, found.in_names, found.rule
    d, ratio, written = flow.d, sym(target) / sym(source), flow.written(in_names)
    is_first = (source, target) == (flow.inputs[0], flow.outputs[0])
    about = {"source": sym(source), "target": sym(target), "others": len(flow.inputs) > 1, "first": is_first}
    formula, key = rule or written, "mason-result" if rule else "blocks-result"
    look, before, after = Look.NO_NUMBERS | Look.ALWAYS_BEFORE, list[Term](), list[Term]()
    if in_names.symbols & set(flow.blocks):
        formula = d.let(
            None,
            formula,
            key,
            name="in_names",
            written=ratio,
            after=(found.short or written,),
            about=about | {"row_name": "rubric-blocks-in-names"},
            look=Look.NO_NUMBERS | Look.AS_AFTER,
            marks=1,
        )
        d.say("blocks-values")
        filled = _with_sums_worked(flow, written)
        before, key, look = _divided(d, filled), "", look | Look.VALUE
    elif flow.in_letters:
        after, look = [found.short or written], look | Look.AS_AFTER
    elif rule and rule.op == "div":
        if rule.args[0].op == "add":
            d.say("mason-numerator")
        filled = _with_sums_worked(flow, rule)
        before = _divided(d, filled)
    slips = {}
    if in_names and flow.determinant not in (1, 2):
        slips["loop-sign"] = literal(d[formula] * flow.determinant / (-flow.determinant + 2))
    return d.let(
        ratio,
        call("lowest_terms", formula, d.s),
        key,
        name=f"{target}_from_{source}",
        before=tuple(before),
        after=tuple(after),
        about=about | {"row_name": "rubric-blocks-result"},
        look=look,
        marks=2,
        slips=slips,
        spellings=" ".join(f"{y}/{u}" for y in flow.spellings(target) for u in flow.spellings(source)),
    )


def solve(d: Derivation) -> Answers:
    flow = SignalFlow(d)
    equations = [same(flow.steps[name], flow.named(side)) for name, side in flow.sides.items()]
    d.claim("blocks-equations", *equations, look=Look.CLAIMS)
    changed = {x: side for x, side in flow.sides.items() if flow.is_filled and flow.filled(side) != side}
    if filled := [same(flow.steps[x], flow.named(flow.filled(side))) for x, side in changed.items()]:
        d.aside("blocks-numbers", *filled, look=Look.CLAIMS)
    order = order_of(flow) if d.option("method") == "elimination" else None
    if order:
        rows = eliminate(flow, order)
        entries = [
            [_transfer(flow, Transfer(u, y, rows[y].get(u, ZERO))) for u in flow.inputs] for y in flow.outputs
        ]
    else:
        if d.option("method") == "elimination":
            d.say("blocks-no-order")
        mason = Mason(flow)
        entries = [[_transfer(flow, mason.transfer(u, y)) for u in flow.inputs] for y in flow.outputs]
    letter = d.fresh("G", "T", "M")
    if len(flow.inputs) == len(flow.outputs) == 1:
        G = entries[0][0]
        d.steps[-1].spellings += "".join(f" {x}" for x in ("T", "Gcl", "Hcl") if x not in d.question.symbols)
    else:
        about = {"sources": list(map(sym, flow.inputs)), "targets": list(map(sym, flow.outputs))}
        forms = {x.name: x.after[-1] for x in d.steps if Look.AS_AFTER in x.look}
        shared = _over_one_denominator(flow, entries)
        as_worked = shared or matrix([forms.get(x.data, literal(d[x])) for x in row] for row in entries)
        is_in_letters = shared or any(x.data in forms for row in entries for x in row)
        G = d.let(
            applied(letter, d.s),
            matrix(entries),
            "blocks-matrix",
            name="G",
            about=about,
            after=(as_worked,) if is_in_letters else (),
            look=Look.VALUE | (Look.AS_AFTER if is_in_letters else Look.PLAIN),
            marks=2,
        )
    d.box(G)
    responses = [
        same(flow.steps[y], add(*(x * sym(u) for x, u in zip(row, flow.inputs))))
        for y, row in zip(flow.outputs, entries)
    ]
    d.claim("blocks-check", *responses, about={"count": len(flow.signals)}, look=Look.CHECK)
    return {"G": G}
