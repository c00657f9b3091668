"""The notes that define the numbers which a page writes by name, such as the roots of a cubic."""

from __future__ import annotations

import contextlib
from typing import TYPE_CHECKING

from ..._algebra import atoms
from ..._algebra.poly import Poly
from ..._algebra.scalar import ONE, Scalar
from ..._base.errors import MathError
from ..._base.terms import Term, add, literal, sym, term
from ..._kernel.values import scalars_in
from ..._values.names import Family, has_named
from ..._values.saving import parameters
from ..maths.layout import Link
from .page import Equation

if TYPE_CHECKING:
    from .solution import PartWriter


def name_numbers(writer: PartWriter) -> None:
    """Say what each named number is, where it first appears. Later steps need it, so it never folds."""
    writer.page.fold = False
    while family := next((f for f in writer.write.families if not any(f is x for x in writer.noted)), None):
        writer.noted.append(family)
        first, page = family.members[0], writer.page
        symbols = [sym(name) for name in family.whole.values()]
        if first.kind == atoms.ROOT:
            polynomial = _in_its_variable(writer, Poly([*first.args, ONE]))
            page.say(
                "named-roots",
                "note",
                names=symbols,
                polynomial=literal(polynomial),
                numeric=not first.symbols,
            )
        elif first.kind == atoms.FLOW:
            page.say("named-functions", "note", names=symbols, riccati=first.name == atoms.RICCATI)
        elif first.kind == atoms.ISOLATED:
            f, low, high = map(literal, (first.definition, *first.args))
            page.say("named-isolated", "note", name=symbols[0], f=f, low=low, high=high)
        else:
            page.say("named-coefficients", "note", names=symbols, numeric=not first.symbols)
            _relations(writer, family, symbols)
        for equation in page.decimals(family, with_parts=_may_use_parts(writer)):
            page.display(equation)


def _may_use_parts(writer: PartWriter) -> bool:
    """Whether roots enter other values, so that their real and imaginary parts need names."""
    values = (x.value for x in writer.part.steps if not isinstance(x.value, tuple))
    return len(writer.view.parts) > 1 or any(has_named(scalars_in(x)) for x in values)


def _in_its_variable(writer: PartWriter, p: Poly) -> Scalar:
    """That of the step whose polynomial has p as a factor, such as x for a squared frequency."""
    for x in (step.value for step in writer.part.steps if isinstance(step.value, Scalar)):
        own = x.symbols - set(parameters(writer.part))
        if len(own) == 1 and x.denominator == 1:
            with contextlib.suppress(MathError):
                if not (Poly.of(x, min(own)) % p).coefficients:
                    return p.expression(min(own))
    return p.expression(writer.question.variable)


def _relations(writer: PartWriter, family: Family, symbols: list[Term]) -> None:
    args = family.members[0].args
    d = [literal(args[0]), *symbols, term(1)]
    for k in range(1, len(args)):
        cross = (
            literal(ONE * 2 * (-1) ** j) * d[k - j] * d[k + j] for j in range(1, min(k, len(args) - k) + 1)
        )
        writer.page.display(
            Equation(writer.write(add(d[k] ** 2, *cross)), [Link("eq", writer.write.forms(args[k]))])
        )
