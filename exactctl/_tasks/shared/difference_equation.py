"""A transfer function in z as the recursion that computes its output."""

from __future__ import annotations

from dataclasses import dataclass

from ..._algebra.scalar import Scalar
from ..._algebra.transforms import ratio
from ..._base.terms import Term, add, applied, literal, term
from ..._kernel.notation import same
from ..._kernel.record import Look
from ..._values.present import scaled
from ..derivation import Derivation
from .transform_rules import Table


@dataclass(frozen=True)
class Recursion:
    """y(k) is the sum of c y(k - i) over `outputs`, and of c u(k - i) over `inputs`, by delay i."""

    outputs: dict[int, Scalar]
    inputs: dict[int, Scalar]


def difference_equation(d: Derivation, G: Scalar) -> Recursion:
    """An improper G needs inputs that are yet to come, which have a negative delay."""
    above, below = ratio(G, "z")
    n, lead, z = below.degree, below[below.degree], d.s
    tops, bottoms = (
        {n - i: p[i] / lead for i in reversed(range(p.degree + 1)) if p[i]} for p in (above, below)
    )
    found = Recursion({i: -c for i, c in bottoms.items() if i}, tops)

    def in_delays(side: dict[int, Scalar]) -> Term:
        return add(*(scaled(Table.factor(c), z**-i if i else term(1)) for i, c in side.items()))

    def delayed(name: str, side: dict[int, Scalar]) -> list[Term]:
        return [scaled(Table.factor(c), applied(name, d.t + -i if i else d.t)) for i, c in side.items()]

    fraction = in_delays(tops) / in_delays(bottoms)
    right = add(*delayed("y", found.outputs), *delayed("u", found.inputs))
    about = {"divisor": literal(lead) * z**n if lead != 1 else z**n, "divided": n > 0}
    about["displayed"] = [Term("chain", (applied("Y", z) / applied("U", z), fraction), ("eq",))]
    d.aside("recursion-fraction", same(literal(G), fraction), about=about, look=Look.PARAGRAPH)
    equation = Term("chain", (applied("y", d.t), right), ("eq",))
    d.aside("recursion-equation", about={"displayed": [equation], "causal": min(tops) >= 0})
    return found
