"""A transfer function in z as the recursion that computes its output."""

from __future__ import annotations

from dataclasses import dataclass

from ..._algebra.poly import Poly
from ..._algebra.scalar import Scalar
from ..._algebra.signs import signs
from ..._algebra.transforms import ratio
from ..._base.terms import Term, add, applied, literal, term
from ..._kernel.notation import same
from ..._kernel.record import Look
from ..._values.minus_signs import scaled
from ..derivation import Derivation
from .transform_rules import Table
from .working import page_rounds

Weights = dict[int, Scalar]  # by delay


@dataclass(frozen=True)
class Recursion:
    """y(k) is the sum of c y(k - i) over `outputs`, and of c u(k - i) over `inputs`, by delay i."""

    outputs: Weights
    inputs: Weights


def difference_equation(d: Derivation, G: Scalar) -> Recursion:
    """An improper G needs inputs that are yet to come, which have a negative delay."""
    above, below = ratio(G, "z")
    outputs, inputs = _written_out(d, {"": above}, below)
    return Recursion(outputs, inputs[""])


def with_several_inputs(d: Derivation, row: list[Scalar], common: Scalar) -> None:
    """The recursion for one output, whose transfer functions have this common denominator."""
    numerators = {f"_{i}": Poly.of(G * common, "z") for i, G in enumerate(row, 1) if G}
    _written_out(d, numerators, Poly.of(common, "z"))


def are_rounded(d: Derivation, weights: list[Scalar]) -> bool:
    """Whether decimal data led to a weight such as 127 e^-0.1 - 115.7, so that all go in decimals."""
    in_numbers = d.question.decimal and not any(c.symbols for c in weights)
    return in_numbers and any(c.q is None and page_rounds(d, c) for c in weights)


def in_decimals(c: Scalar) -> Term:
    """With its sign in front."""
    if c.q is not None:
        return Table.factor(c)
    return -in_decimals(-c) if signs(c) == {-1} else Term("in_short", (literal(c),), "decimals")


def _written_out(
    d: Derivation, numerators: dict[str, Poly], below: Poly
) -> tuple[Weights, dict[str, Weights]]:
    """The weights of the output and of each input. The inputs go by their subscripts."""
    n, lead, z = below.degree, below[below.degree], d.s

    def by_delay(p: Poly) -> Weights:
        return {n - i: p[i] / lead for i in reversed(range(p.degree + 1)) if p[i]}

    def in_delays(side: Weights) -> Term:
        return add(*(scaled(weight(c), z**-i if i else term(1)) for i, c in side.items()))

    def delayed(name: str, side: Weights) -> list[Term]:
        return [scaled(weight(c), applied(name, d.t + -i if i else d.t)) for i, c in side.items()]

    bottoms, inputs = by_delay(below), {index: by_delay(p) for index, p in numerators.items()}
    outputs = {i: -c for i, c in bottoms.items() if i}
    is_rounded = are_rounded(d, [c for side in (outputs, *inputs.values()) for c in side.values()])
    weight = in_decimals if is_rounded else Table.factor
    claims, lines, right = [], [], delayed("y", outputs)
    for index, tops in inputs.items():
        fraction = in_delays(tops) / in_delays(bottoms)
        claims.append(same(literal(numerators[index](d[z]) / below(d[z])), fraction))
        lines.append(Term("chain", (applied("Y", z) / applied(f"U{index}", z), fraction), ("eq",)))
        right += delayed(f"u{index}", tops)
    about = {
        "divisor": literal(lead) * z**n if lead != 1 and not is_rounded else z**n,
        "divided": n > 0,
        "displayed": lines,
    }
    d.aside("recursion-fraction", *claims, about=about | {"several": len(lines) > 1}, look=Look.PARAGRAPH)
    equation = Term("chain", (applied("y", d.t), add(*right)), ("eq",))
    is_causal = all(min(tops) >= 0 for tops in inputs.values())
    d.aside("recursion-equation", about={"displayed": [equation], "causal": is_causal})
    return outputs, inputs
