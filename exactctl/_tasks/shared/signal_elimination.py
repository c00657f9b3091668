"""Eliminating the signals of a block diagram one by one, inner loops first."""

from __future__ import annotations

from itertools import islice

from ..._algebra.scalar import ONE, ZERO, Scalar
from ..._base.terms import Term, add, sym, term
from ..._kernel.notation import same
from ..._kernel.record import Look
from .signal_flow import SignalFlow, passed, signed, times

Row = dict[str, Scalar]  # the right side of an equation: the gain from each signal
Rows = dict[str, Row]
_LOOPS_COMPARED = 10


def _closed(name: str, row: Row) -> Row:
    """The equation of a signal, solved for it."""
    return {x: gain / (ONE - row.get(name, ZERO)) for x, gain in row.items() if x != name}


def _substituted(row: Row, name: str, own: Row) -> Row:
    found: Row = {}
    for x, gain in row.items():
        for y, inner in own.items() if x == name else [(x, ONE)]:
            found[y] = found.get(y, ZERO) + gain * inner
    return {x: gain for x, gain in found.items() if gain}


def _without(flow: SignalFlow, rows: Rows, name: str) -> Rows:
    """The equations once a signal is gone from their right sides. Only an output keeps its own."""
    own = _closed(name, rows[name])
    kept = (x for x in rows if x != name or x in flow.outputs)
    return {x: own if x == name else _substituted(rows[x], name, own) for x in kept}


def _shortest_loop(rows: Rows, name: str) -> int:
    """How many signals it passes; more than there are, if the signal lies on no loop."""
    reached = {name}
    for length in range(1, len(rows) + 1):
        reached = {y for x in reached for y in rows.get(x, ())}
        if name in reached:
            return length
    return len(rows) + 1


def order_of(flow: SignalFlow) -> list[str] | None:
    """The outputs come last. None if at some point each signal that is left has a loop of gain 1."""
    rows, order = flow.gains, list[str]()

    def work(name: str) -> tuple[bool, int, int]:
        uses = sum(name in row for x, row in rows.items() if x != name)
        return name in flow.outputs, _shortest_loop(rows, name), uses * len(rows[name].keys() - {name})

    while left := [x for x in rows if x not in order]:
        solvable = [x for x in left if flow.put_in(rows[x].get(x, ZERO)) != 1]
        if not solvable:
            return None
        order.append(min(solvable, key=work))
        rows = _without(flow, rows, order[-1])
    return order


def _side(flow: SignalFlow, row: Row, instead: dict[str, Term] | None = None) -> Term:
    signals = flow.steps | (instead or {})
    ordered = [x for x in flow.inputs if x in row] + [x for x in row if x not in flow.inputs]
    return add(*(times(flow.written(row[x]), signals[x]) for x in ordered))


def _close_loop(flow: SignalFlow, name: str, row: Row) -> None:
    d, signal, loop = flow.d, flow.steps[name], row[name]
    rest = _side(flow, {x: gain for x, gain in row.items() if x != name})
    difference = term(1) + signed(flow.written(-loop))
    about = {"signal": signal, "as_given": row == flow.gains[name]}
    d.claim("blocks-gather", same(difference * signal, rest), about=about, look=Look.CLAIMS)
    solved = _side(flow, _closed(name, row))
    d.let(
        None,
        solved,
        "blocks-close",
        name=f"closed_{name}",
        written=sym(name),
        after=(solved,),
        look=Look.AS_AFTER | Look.VALUE,
        marks=1,
    )


def _is_product(flow: SignalFlow, gain: Scalar) -> bool:
    """Of letters alone."""
    is_monomial = gain.size == 1 and gain.denominator == 1 and abs(gain.content()) == 1
    return flow.in_letters and is_monomial and flow.d.s.data not in gain.symbols


def eliminate(flow: SignalFlow, order: list[str]) -> Rows:
    """Returns the outputs in terms of the inputs."""
    d, rows, closed = flow.d, flow.gains, 0
    opening = len(d.steps)
    if len(rows) > 1:
        d.say("blocks-eliminate", about={"has_loop": False}, look=Look.PARAGRAPH)
    for name in order:
        users = [x for x, row in rows.items() if name in row and x != name]
        if not users and name not in flow.outputs:
            d.say("blocks-unused", about={"signal": flow.steps[name]})
        elif name in rows[name]:
            _close_loop(flow, name, rows[name])
            closed += 1
        own, after = _side(flow, _closed(name, rows[name])), _without(flow, rows, name)
        for user in users:
            # A block in series only joins a product, which needs no line in another order.
            is_series = len(_closed(name, rows[name])) == 1 and len(after[user]) == len(rows[user])
            is_reordered = is_series and all(_is_product(flow, x) for x in after[user].values())
            d.let(
                None,
                _side(flow, after[user]),
                "blocks-substitute" if user == users[0] else "",
                name=f"{user}_without_{name}",
                written=sym(user),
                before=() if is_reordered else (_side(flow, rows[user], {name: own}),),
                about={"signal": flow.steps[name], "users": [flow.steps[x] for x in users]},
                look=Look.FORMULA | Look.ALWAYS_BEFORE,
            )
        rows = after
    if closed > 1:  # else all the loops were closed at once
        loops = [passed(x) for x in islice(flow.loops(), _LOOPS_COMPARED)]
        d.steps[opening].about = {"has_loop": any(x != y and x & y for x in loops for y in loops)}
    return rows
