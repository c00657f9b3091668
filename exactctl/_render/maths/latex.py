"""Terms as LaTeX, in the subset that amsmath, KaTeX and GitHub all take."""

from __future__ import annotations

import re
from functools import lru_cache

from ..._base.terms import Term
from .printer import LETTERS, UPRIGHT, Printer, is_tall, name_parts

_SIGNS = {
    "eq": " = ", "same": " = ", "ne": r" \neq ", "lt": " < ", "le": r" \leq ", "gt": " > ", "ge": r" \geq ",
    "approx": r" \approx ", "plus": " + ", "minus": " - ", "pm": r" \pm ", "dot": r" \cdot ",
    "to": r" \leftarrow ",
    "swap": r" \leftrightarrow ", "in": r" \in ", "subset": r" \subseteq ", "maps": r" \mapsto ",
    "and": r" \text{ and } ", "or": r" \text{ or } ", "comma": r",\ ",
    "gap": r", \qquad ",
    "indent": r"\quad {}", "open": r"\bigl(", "close": r"\bigr)", "space": " ", "wide": r"\ ",
    "over": "/", "negative": "{-}",
}  # fmt: skip
_CONSTANTS = {"pi": r"\pi", "oo": r"\infty", "true": r"\text{true}", "false": r"\text{false}",
              "none": r"\text{none}",
              "empty": r"\emptyset", "dots": r"\cdots"}  # fmt: skip
_ACCENTS = {"cal": "mathcal"}
_BUILT_IN = (
    "sin",
    "cos",
    "tan",
    "cot",
    "sinh",
    "cosh",
    "tanh",
    "det",
    "ln",
    "arctan",
    "min",
    "max",
    "arg",
    "arccos",
)
_ESCAPES = {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}",
            "<": r"\textless{}",
            ">": r"\textgreater{}", "|": r"\textbar{}", "[": "{[}", "]": "{]}", '"': r"\textquotedbl{}",
            "`": r"\textasciigrave{}"} | {c: "\\" + c for c in "#$%&_{}"}  # fmt: skip
_ESCAPED = str.maketrans(_ESCAPES)
_NUMBER_OR_LETTER = re.compile(r"[0-9.]+|[A-Za-z]")


def escape(text: str) -> str:
    return text.translate(_ESCAPED)


def _ruled_rows(rows: list[str], gap: str, across: tuple[int, ...]) -> str:
    """The body of an array, with a rule under each row whose number is in `across`."""
    ended = (row + gap + (r"\hline " if i in across else "") for i, row in enumerate(rows[:-1], 1))
    return "".join([*ended, *rows[-1:]])


def _ruled_columns(width: int, down: tuple[int, ...]) -> str:
    return "".join("c|" if j in down else "c" for j in range(1, width + 1))


@lru_cache(1024)
def _symbol(base: str, accent: str, subscript: str) -> str:
    def letters(word: str) -> str:
        if word in LETTERS:
            return "\\" + word
        return rf"\mathrm{{{word}}}" if re.search("[A-Za-z]{3}", word) else word

    style = "mathrm" if base in UPRIGHT else "mathit"
    base = rf"\{style}{{{base}}}" if len(base) > 1 and base not in LETTERS else letters(base)
    base = rf"\{_ACCENTS.get(accent, accent)}{{{base}}}" if accent else base
    if len(subscript) > 1:
        return f"{base}_{{{letters(subscript)}}}"
    return f"{base}_{subscript}" if subscript else base


class Latex(Printer):
    def __init__(self) -> None:
        super().__init__()
        self.in_script = ""

    def sign(self, name: str) -> str:
        return _SIGNS[name]

    def brackets(self, text: str, x: Term) -> str:
        return rf"\left({text}\right)" if is_tall(x) and not self.in_script else f"({text})"

    def script(self, x: Term, kind: str = "index") -> str:
        saved, self.in_script = self.in_script, kind
        text = self(x)
        self.in_script = saved
        return text if len(text) == 1 else f"{{{text}}}"

    def op_seq(self, x: Term) -> str:
        """A command such as \\Delta must not run into a letter after it."""
        text = ""
        for piece in map(self, x.args):
            text += f" {piece}" if piece[:1].isalpha() and re.search(r"\\[A-Za-z]+$", text) else piece
        return text

    def between(self, left: Term, right: Term, left_text: str, right_text: str) -> str:
        return "" if _NUMBER_OR_LETTER.fullmatch(left_text) and right_text[0] != "\\" else " "

    def op_num(self, x: Term) -> str:
        return str(x.data)

    def op_indexed(self, x: Term) -> str:
        return f"{self(x.args[0])}_{self.script(x.args[1])}"

    def op_word(self, x: Term) -> str:
        return rf"\text{{{escape(x.data)}}}"

    def op_const(self, x: Term) -> str:
        return _CONSTANTS.get(x.data, self.constant(x))

    def op_sym(self, x: Term) -> str:
        name = name_parts(self.look.symbol(x.data))
        if name.order > 2:
            return rf"{{{self(Term('sym', data=name.plain))}}}^{{({name.order})}}"
        return _symbol(name.base, name.accent, name.subscript)

    def op_div(self, x: Term) -> str:
        above, below = x.args
        small = all(y.op == "num" and len(y.data) < 3 for y in x.args)
        if self.in_script and self.in_script != "label":
            return f"{self.operand(above)}/{self.divisor(below)}"
        command = r"\tfrac" if small and not self.in_script else r"\frac"
        return rf"{command}{{{self(self.flat(above))}}}{{{self(self.flat(below))}}}"

    def op_member(self, x: Term) -> str:
        names, *sizes = x.args
        size = r" \times ".join(map(self.operand, sizes))
        return rf"{self(names)} \in \mathbb{{{x.data or 'R'}}}" + (f"^{{{size}}}" if sizes else "")

    def op_pow(self, x: Term) -> str:
        if self.is_power_of_wave(x):
            name = "\\" + x.args[0].data
            return f"{name}^{self.script(x.args[1])}{self(x.args[0]).removeprefix(name)}"
        return f"{self.base(x.args[0])}^{self.script(x.args[1])}"

    def op_transpose(self, x: Term) -> str:
        return self.base(x.args[0]) + {"top": r"^\top", "T": "^T", "prime": "'"}[self.transpose]

    def op_prime(self, x: Term) -> str:
        return self(x.args[0]) + "'" + self.op_paren(Term("paren", x.args[1:]))

    def op_sqrt(self, x: Term) -> str:
        return rf"\sqrt{{{self(x.args[0])}}}"

    def op_abs(self, x: Term) -> str:
        return rf"\left\lvert {self(x.args[0])} \right\rvert"

    def op_norm(self, x: Term) -> str:
        order = f"_{self.script(x.args[1])}" if len(x.args) > 1 else ""
        return rf"\left\lVert {self(x.args[0])} \right\rVert{order}"

    def op_logarithm(self, x: Term) -> str:
        return rf"\log_{{{self(x.args[1])}}} {self.base(x.args[0])}"

    def op_degrees(self, x: Term) -> str:
        return rf"{self(x.args[0])}^{{\circ}}"

    def op_limit(self, x: Term) -> str:
        body, variable, point = x.args
        return rf"\lim_{{{self(variable)} \to {self(point)}}} {self.operand(body)}"

    def op_measured(self, x: Term) -> str:
        unit = {"°": r"{}^\circ", "%": r"\%"}.get(x.data, rf"\ \text{{{x.data}}}")
        return self.operand(x.args[0]) + unit

    def op_angle_of(self, x: Term) -> str:
        return rf"\angle {self(x.args[0])}"

    def op_conj(self, x: Term) -> str:
        return rf"\overline{{{self(x.args[0])}}}"

    def op_box(self, x: Term) -> str:
        return rf"\boxed{{{self(x.args[0])}}}"

    def arguments(self, x: Term) -> str:
        return self.brackets(", ".join(self.inside(x)), x)

    def op_apply(self, x: Term) -> str:
        return self.op_sym(x) + self.arguments(x)

    def op_function(self, x: Term) -> str:
        name = "\\" + x.data if x.data in _BUILT_IN else rf"\mathop{{\mathrm{{{escape(x.data)}}}}}"
        return f"{name} {self(x.args[0])}" if self.is_bare(x) else name + self.arguments(x)

    def op_matrix(self, x: Term, environment: str = "") -> str:
        environment, (left, right) = (
            environment or ("pmatrix" if self.round else "bmatrix"),
            "()" if self.round else "[]",
        )
        rows = [" & ".join(map(self, row.args)) for row in x.args]
        across, down = x.data or ((), ())
        gap = r" \\[3pt] " if any(map(is_tall, x.args)) else r" \\ "
        body = _ruled_rows(rows, gap, across)
        width = len(x.args[0].args)
        if not across and not down and width <= 10:
            return rf"\begin{{{environment}}} {body} \end{{{environment}}}"
        columns = _ruled_columns(width, down)
        return rf"\left{left}\begin{{array}}{{{columns}}} {body} \end{{array}}\right{right}"

    def op_stretch(self, x: Term) -> str:
        left, right = "()" if self.round else "[]"
        start = rf"\left{left}" if x.data == "first" else r"\cdots\quad\left."
        end = rf"\right{right}" if x.data == "last" else r"\right.\quad\cdots"
        return start + self.op_table(x.args[0]) + end

    def op_table(self, x: Term) -> str:
        across, down = x.data or ((), ())
        rows = [" & ".join(map(self, row.args)) for row in x.args]
        body = _ruled_rows(rows, r" \\[3pt] ", across)
        columns = _ruled_columns(len(x.args[0].args), down)
        return rf"\begin{{array}}{{{columns}}} {body} \end{{array}}"

    def op_partial(self, x: Term) -> str:
        return rf"\frac{{\partial {self(x.args[0])}}}{{\partial {self(x.args[1])}}}"

    def op_determinant(self, x: Term) -> str:
        return self.op_matrix(x, "vmatrix")

    def op_cases(self, x: Term) -> str:
        rows = [
            self(value)
            + (r" & \text{otherwise}" if where.data == "true" else rf" & \text{{if }} {self(where)}")
            for value, where in zip(x.args[::2], x.args[1::2])
        ]
        return r"\begin{cases} " + r" \\ ".join(rows) + (x.data or "") + r" \end{cases}"

    def op_diff(self, x: Term) -> str:
        order = f"^{x.data}" if x.data and x.data > 1 else ""
        return rf"\frac{{d{order}}}{{d {self(x.args[1])}{order}}} {self.differentiated(x.args[0])}"

    def op_at(self, x: Term) -> str:
        return rf"\left. {self.operand(x.args[0])} \right\rvert_{self.script(x.args[1])}"

    def op_integral(self, x: Term) -> str:
        body, variable, low, high = x.args
        return rf"\int_{self.script(low)}^{self.script(high)} {self.operand(body)} \, d{self(variable)}"

    def op_sum(self, x: Term) -> str:
        body, variable, low, high = x.args
        return rf"\sum_{{{self(variable)} = {self(low)}}}^{self.script(high)} {self.operand(body)}"

    def op_arrow(self, x: Term) -> str:
        labels = r" \\ ".join(self.script(y, "label") for y in x.args)
        return r" \xrightarrow{\begin{smallmatrix} " + labels + r" \end{smallmatrix}} "
