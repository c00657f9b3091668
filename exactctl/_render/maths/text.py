"""Terms as terminal text: on one line, in a form that reads back, or with matrices set in columns."""

from __future__ import annotations

import itertools
import re
from collections.abc import Callable
from functools import cached_property, lru_cache

from ..._base.terms import RELATIONS, Term
from .printer import FIELDS, LETTERS, Printer

COLUMNS = 88
_SCRIPT_LETTERS = {"Lcal": "ℒ", "Zcal": "𝒵"}
_SIGNS = {op: f" {sign} " for op, sign in RELATIONS.items()} | {
    "plus": " + ", "minus": " - ", "pm": " ± ", "dot": "·", "to": " ← ", "swap": " ↔ ",
    "and": " and ", "or": " or ", "comma": ", ", "gap": ",    ", "indent": "  ", "over": "/",
    "negative": "-", "open": "(",
    "close": ")", "space": " ", "wide": " ", "in": " ∈ ", "subset": " ⊆ ", "maps": " ↦ ",
}  # fmt: skip
_CONSTANTS = {"pi": "π", "oo": "∞", "empty": "none", "dots": "..."}
_LETTERS_OF_NAME = re.compile("^[A-Za-z]+|(?<=_)[A-Za-z]+$")  # its base and its subscript
_SLOT = re.compile("\ue000([0-9]+)\ue001")


class Text(Printer):
    """With `tall`, a matrix stands for a block of lines, which `lines` sets beside the rest."""

    stacks_fractions = False

    def __init__(self, *, tall: bool = False) -> None:
        super().__init__()
        self.tall = tall
        self.blocks: list[list[str]] = []

    def block(self, lines: list[str]) -> str:
        width = max(map(len, lines))
        self.blocks.append([line.ljust(width) for line in lines])
        return f"\ue000{len(self.blocks) - 1}\ue001"

    def lines(self, text: str) -> list[str]:
        if not _SLOT.search(text):
            return [text]
        pieces = [self.blocks[int(p)] if i % 2 else [p] for i, p in enumerate(_SLOT.split(text))]
        above = max((len(piece) - 1) // 2 for piece in pieces)
        below = max(len(piece) // 2 for piece in pieces)
        columns = []
        for piece in pieces:
            blank = [" " * len(piece[0])]
            columns.append(
                blank * (above - (len(piece) - 1) // 2) + piece + blank * (below - len(piece) // 2)
            )
        return ["".join(row) for row in zip(*columns)]

    def width(self, x: Term) -> float:
        return self._width(x)

    @cached_property
    def _width(self) -> Callable[[Term], float]:
        """Remembered, since a term is measured by printing it, and a layout asks several times."""

        def width(x: Term) -> float:
            printer = Text(tall=self.tall)
            return len(printer.lines(printer(x))[0]) / (COLUMNS - 4)

        return lru_cache(256)(width)

    def sign(self, name: str) -> str:
        return _SIGNS[name]

    def is_bare(self, x: Term) -> bool:
        return x.args[0].op == "matrix" and super().is_bare(x)

    def between(self, left: Term, right: Term, left_text: str, right_text: str) -> str:
        after_number = left.op == "num" and (right.op in ("sym", "const") or right_text[0] in "(√")
        after_number |= left.op == "num" and right.op == "pow" and right.args[0].op == "sym"
        after_number |= left.op == "const" and left.data == "j" and right_text[0] in "ω∞√"
        letters = re.fullmatch("[A-Zsz]", left_text) and re.fullmatch(r"[A-Z](\^[0-9])?|\(.*", right_text)
        return "" if after_number or letters or (left_text[-1] == ")" and right_text[0] == "(") else " "

    def op_num(self, x: Term) -> str:
        return str(x.data)

    op_word = op_num

    def op_indexed(self, x: Term) -> str:
        return f"{self(x.args[0])}_{self.base(x.args[1])}"

    def op_const(self, x: Term) -> str:
        return _CONSTANTS.get(x.data, self.constant(x))

    def op_sym(self, x: Term) -> str:
        if x.data in _SCRIPT_LETTERS:
            return _SCRIPT_LETTERS[x.data]
        return _LETTERS_OF_NAME.sub(lambda word: LETTERS.get(word[0], word[0]), self.look.symbol(x.data))

    def op_mul(self, x: Term) -> str:
        first, last = x.args[0], x.args[-1]
        is_imaginary = len(x.args) == 2 and first.op == "const" and first.data == "j" and not x.data
        if is_imaginary and last.op == "div" and last.args[0].op == "sqrt":
            return self(first) + self(last)  # j√3/2
        return super().op_mul(x)

    def op_div(self, x: Term) -> str:
        above, below = x.args
        top = f"({self(above)})" if above.op == "div" else self.operand(above)
        return f"{top}/{self.at(7, below)}"

    def op_pow(self, x: Term) -> str:
        base, exponent = x.args
        plain = exponent.op in ("num", "sym") or (exponent.op == "neg" and exponent.args[0].op == "num")
        plain |= exponent == Term("word", data="+")  # of a pseudoinverse
        return f"{self.base(base)}^{self(exponent) if plain else f'({self(exponent)})'}"

    def op_transpose(self, x: Term) -> str:
        return self.base(x.args[0]) + "'"

    def op_member(self, x: Term) -> str:
        names, *sizes = x.args
        if not sizes:
            return f"{self(names)} ∈ {FIELDS[x.data]}"
        size = self.base(sizes[0]) if len(sizes) == 1 else f"({'×'.join(map(self.operand, sizes))})"
        return f"{self(names)} ∈ {FIELDS[x.data or 'R']}^{size}"

    def op_prime(self, x: Term) -> str:
        return f"{self(x.args[0])}'({self(x.args[1])})"

    def op_sqrt(self, x: Term) -> str:
        return f"√{self(x.args[0])}" if x.args[0].op == "num" else f"√({self(x.args[0])})"

    def op_abs(self, x: Term) -> str:
        return f"|{self(x.args[0])}|"

    def op_norm(self, x: Term) -> str:
        return f"‖{self(x.args[0])}‖" + (f"_{self(x.args[1])}" if len(x.args) > 1 else "")

    def op_logarithm(self, x: Term) -> str:
        return f"log{self(x.args[1])}({self(x.args[0])})"

    def op_degrees(self, x: Term) -> str:
        return f"{self(x.args[0])}°"

    def op_limit(self, x: Term) -> str:
        body, variable, point = x.args
        return f"lim({self(variable)} → {self(point)}) {self.operand(body)}"

    def op_measured(self, x: Term) -> str:
        return self.operand(x.args[0]) + (x.data if x.data in ("°", "%") else f" {x.data}")

    def op_angle_of(self, x: Term) -> str:
        return f"∠{self(x.args[0])}"

    def op_conj(self, x: Term) -> str:
        return f"conj({self(x.args[0])})"

    def op_box(self, x: Term) -> str:
        if not self.tall:
            return self(x.args[0])
        return self.block(framed(self.lines(self(x.args[0]))))

    def op_apply(self, x: Term) -> str:
        return f"{self.op_sym(x)}({', '.join(map(self, x.args))})"

    def op_function(self, x: Term) -> str:
        inside = x.args[0].args if x.args[0].op == "paren" else x.args
        return (
            f"{x.data} {self(inside[0])}" if self.is_bare(x) else f"{x.data}({', '.join(map(self, inside))})"
        )

    def op_matrix(self, x: Term, edges: str = "") -> str:
        flat, edges = Text(), edges or ("⎛⎜⎝⎞⎟⎠" if self.round else "⎡⎢⎣⎤⎥⎦")
        cells = [[flat(y) for y in row.args] for row in x.args]
        if not self.tall or len(cells) == 1:
            cells = [
                [f"({row[0]})"] if len(row) == 1 and re.search(r"[\w)] [\w(]", row[0]) else row
                for row in cells
            ]
            gap = "  " if self.tall else " "
            if any(" " in cell for row in cells for cell in row):
                gap = ", "
            if self.tall and x.data and x.data[1]:
                parts = itertools.pairwise([0, *x.data[1], len(cells[0])])
                return "[" + " │ ".join(gap.join(cells[0][a:b]) for a, b in parts) + "]"
            return "[" + "; ".join(gap.join(row) for row in cells) + "]"
        across, down = x.data or ((), ())
        widths = [max(map(len, column)) for column in zip(*cells)]
        lines = []
        for i, row in enumerate(cells, 1):
            padded = (
                cell.rjust(w) + (" │ " if j in down else "  ")
                for j, (cell, w) in enumerate(zip(row, widths), 1)
            )
            lines.append("".join(padded)[:-2])
            if i in across:
                lines.append("".join("┼" if c == "│" else "─" for c in lines[-1]))
        places = [0, *[1] * (len(lines) - 2), 2]
        return self.block([edges[k] + line + edges[k + 3] for k, line in zip(places, lines)])

    def op_stretch(self, x: Term) -> str:
        """Some columns of a matrix that runs on over lines."""
        edges = "⎛⎜⎝⎞⎟⎠" if self.round else "⎡⎢⎣⎤⎥⎦"
        left, right = edges[:3] if x.data == "first" else "   ", edges[3:] if x.data == "last" else "   "
        before, after = "" if x.data == "first" else "... ", "" if x.data == "last" else "..."
        return before + self.op_matrix(x.args[0], left + right) + after

    def op_table(self, x: Term) -> str:
        return self.op_matrix(x, " " * 6)

    def op_partial(self, x: Term) -> str:
        return f"∂{self(x.args[0])}/∂{self(x.args[1])}"

    def op_determinant(self, x: Term) -> str:
        return self.op_matrix(x, "│" * 6) if self.tall else f"det({self.op_matrix(x)})"

    def op_cases(self, x: Term) -> str:
        flat = Text()
        rows = [
            (flat(v), "otherwise" if w.data == "true" else f"if {flat(w)}")
            for v, w in zip(x.args[::2], x.args[1::2])
        ]
        rows[-1] = (rows[-1][0], rows[-1][1] + (x.data or ""))
        if not self.tall:
            return "{" + "; ".join(map(" ".join, rows)) + "}"
        edges = ["⎧", *"⎨" * (len(rows) - 2), "⎩"]
        return self.block(
            [f"{e} {v.ljust(max(len(v) for v, _ in rows))}  {w}" for e, (v, w) in zip(edges, rows)]
        )

    def op_diff(self, x: Term) -> str:
        order = x.data or 1
        power = f"^{order}" if order > 1 else ""
        return f"d{power}/d{self(x.args[1])}{power} {self.differentiated(x.args[0])}"

    def op_at(self, x: Term) -> str:
        return f"({self(x.args[0])} at {self(x.args[1])})"

    def op_integral(self, x: Term) -> str:
        body, variable, low, high = x.args
        return f"∫_{self.base(low)}^{self.base(high)} {self.operand(body)} d{self(variable)}"

    def op_sum(self, x: Term) -> str:
        body, variable, low, high = x.args
        return f"Σ({self(variable)} = {self(low)}..{self(high)}) {self.operand(body)}"

    def op_arrow(self, x: Term) -> str:
        labels = [Text()(y) for y in x.args]
        if not self.tall:
            return f" →({', '.join(labels)}) "
        arrow = "─" * max(map(len, labels)) + "→"
        return f"  {self.block([*labels[: len(labels) // 2], arrow, *labels[len(labels) // 2 :]])}  "


def framed(lines: list[str]) -> list[str]:
    width = max(map(len, lines))
    return [
        f"┌{'─' * (width + 2)}┐",
        *(f"│ {line.ljust(width)} │" for line in lines),
        f"└{'─' * (width + 2)}┘",
    ]


def aligned(rows: list[tuple[Term | None, Term]], frame: bool = False) -> str:
    """Lines of a display, with their first relations under one another."""
    printer = Text(tall=True)
    lefts = [printer(left) if left else "" for left, _ in rows]
    widths = [len(printer.lines(left)[0]) for left in lefts]
    groups = [
        printer.lines(" " * (max(widths) - w) + left + printer(right))
        for w, left, (_, right) in zip(widths, lefts, rows)
    ]
    spaced = any(len(group) > 1 for group in groups)
    lines: list[str] = []
    for i, group in enumerate(groups):
        if spaced and i:
            lines.append("")
        lines += [line.rstrip() for line in group]
    return "\n".join(framed(lines) if frame else lines)
