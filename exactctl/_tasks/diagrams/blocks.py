"""The transfer functions of a block diagram, by elimination or by Mason's rule."""

from __future__ import annotations

from ..._algebra.scalar import ZERO, Scalar
from ..._base.terms import Term, add, applied, call, literal, matrix, sym
from ..._kernel.notation import same
from ..._kernel.record import Level, Look
from ..derivation import Answers, Derivation
from ..shared.mason import Mason
from ..shared.signal_elimination import eliminate, order_of
from ..shared.signal_flow import SignalFlow


def _put_in(flow: SignalFlow, formula: Term) -> Term:
    """A formula in the names of the blocks, with their values in the place of those."""
    return formula.rewrite(lambda x: literal(flow.d[x]) if x.op == "ref" else None)


def _summed(flow: SignalFlow, symbol: str, formula: Term) -> Term:
    """The value of a numerator or denominator. A sum is worked out once, in a step of its own."""
    if formula.op != "add":
        return literal(flow.d[formula])
    flow.d.call(_sum, formula, symbol, (_put_in(flow, formula),))
    return literal(flow.d[formula])


def _sum(d: Derivation, formula: Term, name: str, filled: tuple[Term]) -> Term:
    look = Look.VALUE | Look.ALWAYS_BEFORE
    return d.let(None, formula, name=name, before=filled, look=look)


def _transfer(flow: SignalFlow, source: str, target: str, rule: Term | None, in_names: Scalar) -> Term:
    """One entry of G. `rule` is Mason's formula for it, and `in_names` its value in the names of the blocks."""
    d, ratio, written = flow.d, sym(target) / sym(source), flow.written(in_names)
    about = {"source": sym(source), "target": sym(target), "others": len(flow.inputs) > 1}
    formula, key = rule or written, "mason-result" if rule else "blocks-result"
    look, before, after = Look.NO_NUMBERS | Look.ALWAYS_BEFORE, list[Term](), list[Term]()
    if in_names.symbols & set(flow.blocks):
        named = Look.NO_NUMBERS | Look.AS_AFTER
        formula = d.let(ratio, formula, key, name="in_names", after=(written,), about=about, look=named, marks=1)
        d.say("blocks-values")
        sides = flow.sides_of(in_names)
        above, below = (_summed(flow, name, x) for name, x in zip(("numerator", "denominator"), sides))
        top = above if sides[0].op == "add" else _put_in(flow, sides[0])
        before, key, look = [top if d[below] == 1 else top / below], "", look | Look.VALUE
    elif flow.in_letters:
        after, look = [written], look | Look.AS_AFTER
    elif rule and rule.op == "div":
        before = [_put_in(flow, rule)]
    determinant = flow.determinant
    has_loop = in_names and determinant not in (1, 2)
    wrong = literal(d[formula] * determinant / (-determinant + 2)) if has_loop else None
    return d.let(
        ratio,
        call("lowest_terms", formula, d.s),
        key,
        name=f"{target}_from_{source}",
        before=tuple(before),
        after=tuple(after),
        about=about,
        look=look,
        marks=2,
        slips={"loop-sign": wrong} if wrong else {},
    )


def solve(d: Derivation) -> Answers:
    flow = SignalFlow(d)
    equations = [same(flow.steps[name], flow.named(side)) for name, side in flow.sides.items()]
    d.claim("blocks-equations", *equations, look=Look.CLAIMS)
    order = order_of(flow) if d.option("method") == "elimination" else None
    if order:
        rows = eliminate(flow, order)
        entries = [[_transfer(flow, u, y, None, rows[y].get(u, ZERO)) for u in flow.inputs] for y in flow.outputs]
    else:
        if d.option("method") == "elimination":
            d.say("blocks-no-order")
        mason = Mason(flow)
        entries = [[_transfer(flow, u, y, *mason.transfer(u, y)) for u in flow.inputs] for y in flow.outputs]
    letter = d.fresh("G", "T", "M")
    if len(flow.inputs) == len(flow.outputs) == 1:
        G = entries[0][0]
        d.steps[-1].spellings = " ".join(x for x in ("G", "T", "H", "Gcl", "Hcl") if x not in d.question.symbols)
    else:
        about = {"sources": list(map(sym, flow.inputs)), "targets": list(map(sym, flow.outputs))}
        G = d.let(applied(letter, d.s), matrix(entries), "blocks-matrix", name="G", about=about, look=Look.VALUE)
    d.box(G)
    responses = [
        same(flow.steps[y], add(*(x * sym(u) for x, u in zip(row, flow.inputs))))
        for y, row in zip(flow.outputs, entries)
    ]
    d.claim("blocks-check", *responses, about={"count": len(flow.signals)}, look=Look.CHECK)
    return {"G": G}
