"""The latest values of a submission, which a result may be about."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import combinations, islice

from ..._algebra.functions import substitute
from ..._algebra.linear import characteristic
from ..._algebra.matrix import Matrix
from ..._algebra.poly import Poly
from ..._algebra.scalar import ONE, Scalar, symbol
from ..._base.terms import call, literal
from ..._kernel.values import Value, items
from ..equations.signals import SignalEquations
from ..sheet import Sheet, own_name
from ..symbols import FREE

LARGEST = 6  # order of a matrix that is tried
_LATEST = 16  # definitions that are looked at
_MOST_TRIED = 3  # of those, of each kind
_MOST_TERMS = 30  # of a transfer function
_MOST_PARAMETERS = 3  # of a matrix

Found = Iterator[tuple[str, Value]]  # what a result is called, and its value


class Data:
    """Those above the current line. `formulas` are the latest sides in s or λ, which may have no name."""

    def __init__(self, sheet: Sheet, signals: SignalEquations, formulas: list[Scalar]) -> None:
        self.sheet, self.signals, self.formulas = sheet, signals, formulas
        above = (x for x in reversed(sheet.definitions) if sheet.definitions[x].line != sheet.line)
        self.references = [x for x in islice(above, _LATEST) if x in sheet.true]
        self.values = [(own_name(x), sheet.true[x]) for x in self.references]

    def named(self, pattern: str) -> Value:
        return next((value for name, value in self.values if re.fullmatch(pattern, name)), None)

    def matrix(self, name: str) -> Matrix | None:
        value = self.named(name)
        return value if isinstance(value, Matrix) else None

    def state_matrix(self) -> Matrix | None:
        A = self.matrix("A")
        return A if A in self.squares() else None

    def squares(self) -> list[Matrix]:
        """The matrices that may be those of a state."""
        found = [x for name, x in self.values if isinstance(x, Matrix) and name[0] in "AFM"]
        constant = [
            x for x in found if x.symbols.isdisjoint(FREE - {"k"}) and len(x.symbols) <= _MOST_PARAMETERS
        ]
        return [x for x in constant if 1 < x.rows == x.cols <= LARGEST][:_MOST_TRIED]

    def functions(self) -> list[Scalar]:
        """The transfer functions."""
        values = (x[0, 0] if isinstance(x, Matrix) and x.shape == (1, 1) else x for _, x in self.values)
        found = [x for x in values if isinstance(x, Scalar) and "s" in x.denominator.symbols]
        known = [x for x in found if (x.symbols - FREE).isdisjoint(self.sheet.signals)]
        return [x for x in known if x.size + x.denominator.size < _MOST_TERMS][:_MOST_TRIED]

    def loops(self) -> list[Scalar]:
        functions = self.functions()
        return [*functions, *(G * H for G, H in combinations(functions, 2))]

    def characteristic_polynomials(self) -> Iterator[Scalar]:
        """In s: of the matrices, the transfer functions, and the loops that those close."""
        yield from (Poly(characteristic(A)).expression("s") for A in self.squares())
        yield from (G.denominator for G in self.functions())
        yield from ((ONE + gain * L).numerator for L in self.loops() for gain in (ONE, symbol("K")))

    def stated_polynomials(self) -> list[Poly]:
        """Those that the writer has written out, with numbers for coefficients."""
        values = [*self.formulas, *(x for _, x in self.values)]
        found = [x for x in values if isinstance(x, Scalar) and x.symbols in ({"s"}, {"lambda"})]
        in_s = [substitute(x, {"lambda": symbol("s")}) for x in found if not x.denominator.symbols]
        return [Poly.of(x, "s").monic() for x in in_s[:_MOST_TRIED]]

    def wanted_polynomials(self) -> list[Poly]:
        """Those that are written out, and those of the latest lists of poles."""
        named = [x for name, x in self.values if re.match("(?i)p$|pole|sigma|lambda|mu|des", name)]
        lists = [items(x) for x in named if isinstance(x, tuple) or (isinstance(x, Matrix) and 1 in x.shape)]
        return [*self.stated_polynomials(), *map(Poly.from_roots, lists[:_MOST_TRIED])]

    def worked_out(self, op: str, *values: Value) -> Value:
        return self.sheet.evaluate(call(op, *map(literal, values)))
