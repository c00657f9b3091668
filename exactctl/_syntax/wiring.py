"""The right side of a signal's equation as the blocks and summing junctions that it was written with."""

from __future__ import annotations

from collections.abc import Iterator, Set
from dataclasses import dataclass

from .._base.errors import MathError
from .._base.terms import Term, mul, term


@dataclass(frozen=True)
class Block:
    gain: Term
    source: Wire


@dataclass(frozen=True)
class Junction:
    terms: tuple[tuple[int, Wire], ...]  # each with its sign, 1 or -1


Wire = str | Block | Junction  # a string is the name of a signal


def wiring(x: Term, signals: Set[str]) -> Wire:
    """Raises MathError unless the formula is linear in the signals."""
    sign, wire = _signed(x, signals)
    if sign > 0:
        return wire
    return Block(-wire.gain, wire.source) if isinstance(wire, Block) else Block(term(-1), wire)


def branches(wire: Wire) -> Iterator[tuple[str, int, tuple[Term, ...]]]:
    """Each way from a signal to the end of the wire: that signal, the sign, and the gains in their order."""
    if isinstance(wire, str):
        yield wire, 1, ()
    elif isinstance(wire, Block):
        yield from ((source, sign, (*gains, wire.gain)) for source, sign, gains in branches(wire.source))
    else:
        for outer, inner in wire.terms:
            yield from ((source, outer * sign, gains) for source, sign, gains in branches(inner))


def _signed(x: Term, signals: Set[str]) -> tuple[int, Wire]:
    sign, above, below = _factors(x)
    carriers = [y for y in above if y.names("sym") & signals]
    if not x.names("sym") & signals:
        raise MathError(
            "this term holds no signal; list every input under 'inputs', and write a product as K*e", x.at
        )
    if len(carriers) != 1 or carriers[0].op not in ("sym", "add") or mul(*below).names("sym") & signals:
        raise MathError("this is not linear: each term must be a block times a signal", x.at)
    carrier = carriers[0]
    wire = carrier.data if carrier.op == "sym" else Junction(tuple(_signed(y, signals) for y in carrier.args))
    gain = mul(*(y for y in above if y is not carrier and y != term(1)))
    if below:
        return sign, Block(gain / mul(*below), wire)
    return sign, wire if gain == term(1) else Block(gain, wire)


def _factors(x: Term) -> tuple[int, list[Term], list[Term]]:
    """The sign of a product, and what stands above and below its line."""
    if x.op in ("neg", "paren"):
        sign, above, below = _factors(x.args[0])
        return -sign if x.op == "neg" else sign, above, below
    if x.op not in ("mul", "div"):
        return 1, [x], []
    sign, above, below = _factors(x.args[0])
    for y in x.args[1:]:
        own, upper, lower = _factors(y)
        if x.op == "div":
            upper, lower = lower, upper
        sign, above, below = sign * own, above + upper, below + lower
    return sign, above, below
