"""Whether an equation that is no identity follows from those above it.

Here a definition such as y = Cx is an equation like any other, so each signal stands for itself.
"""

from __future__ import annotations

from contextlib import suppress
from copy import copy
from dataclasses import replace
from itertools import combinations, pairwise

from ..._algebra.matrix import Matrix
from ..._algebra.scalar import Scalar, symbol
from ..._base.errors import MathError
from ..._base.terms import Term
from ..._kernel.values import Value, paired, symbols_in
from ..._syntax.hand.choices import Choices
from ..sheet import Sheet, names_in, own_name
from ..sides.resolving import Resolver
from ..sides.side import Side, side_of
from ..symbols import FREE, is_usual_signal, undotted
from .letters import MatrixEquations
from .signals import SignalEquations, is_signal, rate

_MOST_NODES = 400  # of a side
_MOST_SIDES = 8  # of a chain, whose copies are known


class Consequences:
    def __init__(self, sheet: Sheet) -> None:
        self.sheet = sheet
        self.signals, self.matrices = SignalEquations(sheet), MatrixEquations(sheet)
        self.stated: set[tuple[Term, Term]] = set()

    def links(self, sources: list[Term], fresh: set[str]) -> list[bool | None]:
        """For each link of a chain, whether it follows; nothing for an identity. All are remembered.

        The `fresh` names got their values from this very chain, so those prove nothing.
        """
        if any(sum(1 for _ in x.walk()) > _MOST_NODES for x in sources):
            return [False]
        self.signals.fresh = fresh
        sheet = self.with_bare_signals(set().union(*map(names_in, sources)), fresh)
        sides = [looked_up(sheet, x) for x in sources]
        found: list[bool | None] = []
        for left, right in pairwise(sides):
            found.append(False)
            with suppress(MathError):
                found[-1] = self.link(left, right)
        self.stated.update(combinations(sources[:_MOST_SIDES], 2))
        self.stated.update(combinations([x.term for x in sides[:_MOST_SIDES]], 2))
        return found

    def link(self, left: Side, right: Side) -> bool | None:
        """To copy an equation is to show nothing."""
        if left.fault or right.fault:
            return False
        if left.term == right.term:
            return None
        is_copy = not self.stated.isdisjoint({(left.source, right.source), (left.term, right.term)})
        if left.is_abstract or right.is_abstract:
            follows = not is_copy and self.matrices.imply(left.term, right.term)
            if not follows:
                self.matrices.add(left.term, right.term)
            return follows
        pairs = paired(self.entries(left, right.true), right.true)
        if pairs is None:
            return False
        gaps = [x - y for x, y in pairs]
        if not any(gaps):
            return None
        follows = not is_copy and self.signals.imply(gaps)
        is_data = left.term.op == "sym" and right.symbols <= FREE
        if is_data and not is_usual_signal(left.term.data.lower()):
            return follows
        self.signals.add(gaps)
        if len(gaps) == 1 and not follows and _is_product_of_letters(left.term, right.term):
            self.matrices.add(left.term, right.term)
        return follows

    def entries(self, side: Side, other: Value) -> Value:
        """A state or a rate that equals a column has entries: those of its vector, or numbered ones."""
        names = side.symbols - {"s"}
        if not isinstance(other, Matrix) or not isinstance(side.true, Scalar):
            return side.true
        if other.cols != 1 or other.rows == 1 or len(names) != 1:
            return side.true
        (base, order), factor = undotted(min(names)), side.true / symbol(min(names))
        if not (order or base in ("x", "X")) or factor.symbols - {"s"}:
            return side.true
        vector = self.sheet.value_of(base) if order else None
        if not isinstance(vector, Matrix) or not vector.symbols or vector.shape != other.shape:
            vector = Matrix([symbol(f"{base}{i + 1}")] for i in range(other.rows))
        for _ in range(order):
            vector = vector.map(rate)
        return vector * factor

    def with_bare_signals(self, names: set[str], fresh: set[str]) -> Sheet:
        """A copy of the sheet on which, of these names, only constants, functions and vectors have values."""
        sheet = copy(self.sheet)
        sheet.names, sheet.expressions = dict(sheet.names), {}
        for spelling in (
            x + variable for x in names | fresh for variable in ("", "(s)", "(S)", "(z)", "(t)", "(k)")
        ):
            reference = sheet.names.get(spelling)
            if reference and (own_name(reference) in fresh or self.is_signal(reference)):
                del sheet.names[spelling]
        sheet.matrices = {
            x for x in sheet.matrices if not (x in sheet.signals and is_usual_signal(x.lower()))
        }
        return sheet

    def is_signal(self, reference: str) -> bool:
        sheet = self.sheet
        name, value = sheet.definitions[reference].name, sheet.true.get(reference)
        is_usual = is_signal(sheet, name) and is_usual_signal(name.lower())
        if undotted(name)[1] or (value is None and (is_usual or name in sheet.signals)):
            return True
        if isinstance(value, Matrix) and value.shape != (1, 1):
            return False
        return is_usual or any(is_signal(sheet, x) for x in symbols_in(value) - FREE)


def looked_up(sheet: Sheet, source: Term) -> Side:
    """The side on its likeliest reading. Its names do not count as used, nor as signals."""
    sheet = copy(sheet)
    sheet.signals = {name: set(variables) for name, variables in sheet.signals.items()}
    resolve = Resolver(sheet, Choices())
    resolve.is_head = True
    try:
        return replace(side_of(sheet, "", resolve(source)), source=source)
    except MathError as fault:
        return Side("", source, fault=fault)


def _is_product_of_letters(*sides: Term) -> bool:
    """u = -Kx may turn out to be about matrices."""
    return all(x.op in ("sym", "num", "add", "neg", "mul") for side in sides for x in side.walk())
