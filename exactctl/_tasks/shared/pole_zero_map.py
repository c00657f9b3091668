"""A plant with one channel as its poles and zeros, from which a sketch starts."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

from ..._algebra.functions import imaginary_part
from ..._algebra.poly import Poly
from ..._algebra.scalar import Scalar
from ..._algebra.signs import distinct_rising, signs
from ..._algebra.truth import TRUE, realness
from ..._base.errors import Undecided
from ..._base.terms import Term, call, literal, term
from ..._kernel.goals.sketches import sides_of
from ..._kernel.notation import roots
from ..._kernel.record import Level, Look, Measure
from ..derivation import About, Derivation, Unanswerable
from .transfer_function import plant


@dataclass(frozen=True)
class Root:
    value: Scalar
    power: int  # of its factor in G, and so negative for a pole
    side: int  # 1 above the real axis, -1 below it, and 0 on it


@dataclass(frozen=True)
class PoleZeroMap:
    """G = N/D in lowest terms, with a monic D."""

    G: Term
    s: Term
    N: Poly
    D: Poly
    roots: tuple[Root, ...]

    @property
    def lead(self) -> Scalar:
        return self.N[self.N.degree]


def _open(x: Scalar) -> Undecided:
    """The error for a number whose sign, or whether it is real, the parameters leave open."""
    first, *others = sorted(x.symbols) or ["its numbers"]
    example = f"such as {first} > {others[0]}" if others else f"by a range for {first}"
    return Undecided(
        f"the shape of the sketch depends on {' and '.join([first, *others])}: on which roots are real, or "
        f"on their order. Give 'values', or settle it under 'assume', {example}"
    )


def sign(x: Scalar) -> int:
    if len(possible := signs(x)) > 1:
        raise _open(x)
    return min(possible)


def side_of(x: Scalar) -> int:
    side = sign(imaginary_part(x))
    if not side and realness(x) != TRUE:
        raise _open(x)
    return side


def rising(numbers: Iterable[Scalar]) -> list[Scalar]:
    return distinct_rising(numbers, sign)


def single_plant(d: Derivation) -> Term:
    given = "G" if d.has("G") else "C"
    if (d.m, d.p) != (1, 1):
        raise Unanswerable(given, "a sketch needs one input and one output; give one entry of G")
    G = d.call(plant)
    if not d[G]:
        raise Unanswerable(given, "the transfer function is zero, so there is nothing to sketch")
    return G


def typed_lead(d: Derivation, G: Term) -> Term | None:
    """The number that leads the denominator as G was typed, unless it is 1."""
    typed = d.question.typed.get("G")
    nodes = list(typed.walk()) if typed and d[G].symbols == {d.s.data} else []
    quotient = next((x for x in nodes if x.op == "div"), None)
    if not quotient or any(x.op == "add" and quotient in x.walk() for x in nodes):
        return None  # a sum has no one numerator to divide
    if not isinstance(own := d[quotient.args[1]], Scalar) or own.denominator.symbols:
        return None
    lead = own / d[sides_of(G, d.s)[1]]
    return literal(lead) if lead != 1 and d.s.data not in lead.symbols else None


def map_of(d: Derivation, G: Term, s: Term) -> PoleZeroMap:
    N, D = (d[p] for p in sides_of(G, s))
    found = []
    for p, way in ((N, 1), (D, -1)):
        every = d[roots(literal(p), s)]
        found += [Root(x, way * every.count(x), side_of(x)) for x in dict.fromkeys(every)]
    return PoleZeroMap(G, s, Poly.of(N, s.data), Poly.of(D, s.data), tuple(found))


def in_degrees(angle: int) -> Term:
    size = Term("measured", (term(abs(angle)),), "°")
    return -size if angle < 0 else size


def list_answer(
    d: Derivation,
    symbol: str,
    entries: Iterable[Term],
    key: str,
    *,
    name: str,
    measure: Measure,
    about: About | None = None,
    spellings: str = "",
    slips: dict[str, Term] | None = None,
    marks: int = 1,
) -> Term:
    """A boxed list, or a sentence alone where the list is empty."""
    formula = call("list", *entries)
    symbol, count = d.fresh(symbol, f"{symbol}0"), len(formula.args)
    return d.let(
        symbol,
        formula,
        key,
        name=name,
        about={"number": count, **(about or {})},
        level=Level.ANSWER,
        look=Look.VALUE | Look.BOX | Look.DECIMALS if count else Look.QUIET,
        measure=measure,
        marks=marks if count else 0,
        spellings=f"{symbol} {spellings}",
        slips=slips if count else None,
    )
