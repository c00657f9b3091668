"""The verdicts on the rows of a Routh table. Each row is judged by the two above it."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from contextlib import suppress

from ..._algebra.poly import Poly
from ..._algebra.scalar import ONE, ZERO, Scalar
from ..._algebra.signs import signs
from ..._algebra.truth import all_of, generic
from ..._base.errors import MathError
from ..._base.terms import call, literal, matrix, term
from ..._syntax.hand.relations import sides
from ..comparing.carrying import Reading
from ..comparing.rounding import is_rounded
from ..comparing.values import agree
from ..findings import Evidence, Judgement, Remark, defined
from ..reading.statements import Statement
from ..sheet import Sheet
from ..sides.side import Side, SideReader

Row = list[Scalar]
TABLE = "?table"  # what the evidence of a finished table is filed under


class RouthTable:
    def __init__(self, sheet: Sheet, at_hand: Callable[[], Iterable[Scalar]]) -> None:
        self.sheet, self.at_hand = sheet, at_hand  # polynomials that have no name
        self.written: dict[int, Row] = {}  # by the power of s, as the next one is
        self.true: dict[int, Row] = {}
        self.slips: list[int] = []

    def __call__(self, statement: Statement) -> Judgement:
        label, *texts = statement.text.split(";")
        power, read = int(label), SideReader(self.sheet, statement.tex)
        if power + 1 not in self.written or power in self.written:
            self.written, self.true, self.slips = {}, {}, []
        cells = [read(sides(text.rpartition("→")[2])[0][-1]) for text in texts if text.strip("-–—*× ")]
        if not all(isinstance(x.true, Scalar) for x in cells):
            raise MathError("an entry of the table could not be read")
        row = self.written[power] = _trimmed([x.true for x in cells])
        is_head = power + 2 not in self.written
        true = self.from_polynomial(power) if is_head else _next_row(self.true, power)
        own = None if is_head else _next_row(self.written, power)
        is_known = is_head and not self.sheet.key and self.opens_a_known_table()
        verdict = Judgement("correct") if is_known else self.verdict(cells, row, true, own)
        self.true[power] = true if true is not None and verdict.verdict in ("wrong", "follows") else row
        if verdict.verdict == "wrong":
            self.slips.append(self.sheet.line)
        if power == 0 or verdict.verdict == "wrong" or (power == 1 and not self.slips):
            self.sheet.evidence.append(
                Evidence(TABLE, self.sheet.line, "wrong" if self.slips else "correct", True)
            )
            self.sheet.has_maths = True
        if power == 0 and self.slips:
            self.carry_condition()
        if verdict.verdict in ("correct", "follows") and not is_head:
            self.sheet.shown.add(tuple(row))
        return verdict

    def carry_condition(self) -> None:
        """The condition for stability that the writer's own first column gives."""
        sheet = self.sheet
        if sheet.key and (step := sheet.key.part.answers.get("stable")) and all(self.written.values()):
            column = [sheet.evaluate(call("gt", literal(row[0]), 0)) for row in self.written.values()]
            sheet.written[step] = Reading(all_of(column), frozenset(self.slips))

    def verdict(self, cells: list[Side], row: Row, true: Row | None, own: Row | None) -> Judgement:
        """`true` is the right row, and `own` the one that follows from the writer's two above."""
        known = {
            name for other in self.written.values() if other is not row for x in other for name in x.symbols
        }
        is_in_letters = any(x.symbols - known - set(self.sheet.parameters.values()) for x in row)
        if true is None or is_in_letters:
            return defined("table-row")
        if found := self.matching(cells, row, true):
            return Judgement(found)
        if not true and self.matching(cells, row, self.auxiliary_derivative()):
            return Judgement("correct")
        if self.slips and own is not None and self.matching(cells, row, own):
            return Judgement("follows", [Remark("follows", {"lines": self.slips})])
        if own is None and not self.sheet.key:
            return defined("table-row")
        right = Remark("right-row", {"row": literal(tuple(own or true or [ZERO]))}, telling=True)
        return Judgement("wrong", [Remark("wrong-row" if own is not None else "wrong-head-row"), right])

    def matching(self, cells: list[Side], row: Row, true: Row) -> str | None:
        """ "correct" or "rounded" if the row is this one. It may be scaled by any positive number."""
        padded = true + [ZERO] * (len(cells) - len(true))
        if len(row) == len(true):
            first = next(((x, y) for x, y in zip(row, true) if x and y), None)
            scale = first[0] / first[1] if first else ONE
            if self.is_scale(scale, len(row)) and all(agree(x, y * scale) for x, y in zip(row, true)):
                return "correct"
            if scale.symbols and scale in (other[0] for other in self.written.values() if other):
                return "correct" if all(agree(x, y * scale) for x, y in zip(row, true)) else None
        written = matrix([[x.term for x in cells] or [term(0)]])
        return "rounded" if is_rounded(tuple(padded), written, self.sheet.evaluate) else None

    def is_scale(self, scale: Scalar, length: int) -> bool:
        """A lone entry is any multiple of any other, so there the factor must be one that people use."""
        if -1 in signs(scale):
            return False
        return (
            length > 1
            or bool(scale.symbols)
            or scale.integer is not None
            or (ONE / scale).integer is not None
        )

    def auxiliary_derivative(self) -> Row:
        """What replaces a row of zeros."""
        power = min(self.written) + 1
        return _trimmed([x * (power - 2 * i) for i, x in enumerate(self.true[power])])

    def opens_a_known_table(self) -> bool:
        """Whether the rows so far hold every second coefficient of a polynomial that has no name."""
        for x in self.at_hand():
            with suppress(MathError):
                p = Poly.of(x, "s")
                rows = {k: _trimmed([p[i] for i in range(k, -1, -2)]) for k in self.written}
                if p.degree == max(self.written) and rows == self.written:
                    return True
        return False

    def from_polynomial(self, power: int) -> Row | None:
        """One of the first two rows, from the polynomial of that degree that is at hand."""
        sheet, degree = self.sheet, max(self.written)
        names = ["polynomial", "p", "closed_polynomial", "chi"] if sheet.key else []
        for value in (generic(sheet.true.get(name)) for name in (*names, *reversed(sheet.names.values()))):
            if isinstance(value, Scalar) and "s" in value.symbols and value.denominator.q is not None:
                try:
                    p = Poly.of(value, "s")
                except MathError:
                    continue
                if p.degree == degree:
                    return _trimmed([p[i] for i in range(power, -1, -2)])
        return None


def _trimmed(row: Row) -> Row:
    while row and not row[-1]:
        row = row[:-1]
    return row


def _next_row(rows: dict[int, Row], power: int) -> Row | None:
    """Nothing after a pivot of zero, which the writer replaces as they see fit."""
    upper, lower = rows.get(power + 2), rows.get(power + 1)
    if not upper or not lower or not lower[0]:
        return None
    lower = lower + [ZERO] * (len(upper) - len(lower))
    return _trimmed([(lower[0] * a - upper[0] * b) / lower[0] for a, b in zip(upper[1:], lower[1:])])
