"""A block diagram in a question: as a picture where the output has figures, or else as its equations."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..._algebra.facts import NONZERO
from ..._algebra.scalar import rational
from ..._algebra.truth import Junction, Sign, Truth
from ..._base.terms import Term, add, call, literal
from ..._kernel.values import names
from ..figures.canvas import Figure
from ..maths.latex import Latex

if TYPE_CHECKING:
    from .solution import PartWriter


def show(writer: PartWriter, given: str) -> bool:
    """Adds the picture of the `signals`, or the words before the `blocks`. Returns whether that is all."""
    question, page = writer.question, writer.page
    if given == "blocks":
        values = question.givens[given].column(1)
        page.say("blocks-named", "question", count=values.rows, constant=not values.symbols)
        return False
    typed, draw = question.typed.get(given), None
    if typed and writer.view.figures:
        from ..._syntax.wiring import wiring
        from ..figures import block_diagram

        inputs, outputs = (names(question.givens[name]) for name in ("inputs", "outputs"))
        sides = {x.args[0].data: x.args[1] for x in typed.args}
        wires = {name: wiring(side, {*sides, *inputs}) for name, side in sides.items()}

        def latex(x: Term) -> str:
            return Latex()(writer.write(x))

        draw = block_diagram.plan(wires, inputs, outputs, latex)
    if draw:
        page.blocks.append(
            Figure(
                page.words("figure-block-diagram", sources=list(map(literal, question.givens["inputs"]))),
                draw,
            )
        )
    else:
        writer.said.add("blocks-equations")
    return draw is not None


def proviso(writer: PartWriter, conditions: Truth) -> Term:
    """A denominator that must not vanish is written as in the working, as 1 + GH ≠ 0."""
    presenter = writer.write.presenter

    def written(x: Truth) -> Term:
        if not isinstance(x, Sign) or x.allowed != NONZERO or x.poly.frame.exponential:
            return literal(x)
        terms = sorted(
            x.poly.terms(), key=lambda pair: (sum(pair[1].values()), sorted(a.name for a in pair[1]))
        )
        if terms[0][1] or len(x.poly.symbols) < 2:
            return literal(x)
        first = terms[0][0]
        form = add(*(presenter.monomial(c / first, monomial) for c, monomial in terms))
        return call("ne", presenter.confirm(form, x.poly / rational(first)), 0)

    if isinstance(conditions, Junction) and conditions.every:
        return call("and", *map(written, conditions.parts))
    return written(conditions)
