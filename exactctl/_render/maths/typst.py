"""Terms as Typst maths, and Typst source as PDF."""

from __future__ import annotations

import re
import tempfile
from collections.abc import Iterable
from functools import lru_cache
from pathlib import Path

from ..._base.errors import Place, RenderError, bad_input
from ..._base.terms import Term
from ..._syntax.pictures import Picture
from ..fonts import fonts_for
from .printer import FIELDS, LETTERS, UPRIGHT, Printer, is_tall, name_parts
from .usermaths import SYMBOLS, typst_string

_SIGNS = {
    "eq": " = ", "same": " = ", "ne": " ≠ ", "lt": " < ", "le": " ≤ ", "gt": " > ", "ge": " ≥ ",
    "approx": " ≈ ",
    "plus": " + ", "minus": " - ", "pm": " ± ", "dot": " ⋅ ", "to": " ← ", "swap": " ↔ ",
    "and": ' quad "and" quad ',
    "or": ' quad "or" quad ', "comma": r"\, space ", "gap": r"\, wide ",
    "indent": ' quad class("normal", zws) ',
    "open": r" \( ", "close": r" \) ", "space": " ", "wide": " space ", "over": r" \/ ",
    "in": " ∈ ", "subset": " ⊆ ", "maps": " ↦ ", "negative": ' class("unary", -) ',
}  # fmt: skip
_CONSTANTS = {
    "pi": "π",
    "oo": "∞",
    "empty": "∅",
    "dots": "⋯",
    "true": '"true"',
    "false": '"false"',
    "none": '"none"',
}
_ACCENTS = {"bar": "macron", "ddot": "dot.double"}


class Typst(Printer):
    """Fractions are set on one line in scripts. Templates define `boxed` and `boldface`."""

    in_script = False

    def sign(self, name: str) -> str:
        return _SIGNS[name]

    def brackets(self, text: str, x: Term) -> str:
        return f"lr(({text}))" if is_tall(x) else rf"\( {text} \)"

    def script(self, x: Term) -> str:
        saved, self.in_script = self.in_script, True
        text = self(x)
        self.in_script = saved
        return text

    def between(self, left: Term, right: Term, left_text: str, right_text: str) -> str:
        return " thin " if {left.op, right.op} & {"matrix", "determinant"} else " "

    def op_seq(self, x: Term) -> str:
        if x.data != "running":
            return " ".join(map(self, x.args))
        gaps = ["" if "word" in (a.op, b.op) else " " for a, b in zip(x.args, x.args[1:])]  # they would show
        return "".join(gap + self(y) for gap, y in zip(["", *gaps], x.args))

    def op_indexed(self, x: Term) -> str:
        return f"{self(x.args[0])}_({self.script(x.args[1])})"

    def op_num(self, x: Term) -> str:
        return str(x.data)

    def op_word(self, x: Term) -> str:
        return typst_string(x.data)

    def op_const(self, x: Term) -> str:
        return _CONSTANTS.get(x.data, self.constant(x))

    def op_sym(self, x: Term) -> str:
        def letters(word: str, style: str) -> str:
            if word in LETTERS or word.isdigit() or len(word) == 1:
                return SYMBOLS.get(word, word)
            return (
                f'{style}("{word}")'
                if re.search("[A-Za-z]{3}", word) or style == "italic"
                else " ".join(word)
            )

        name = name_parts(self.look.symbol(x.data))
        if name.order > 2:
            return f"attach({self(Term('sym', data=name.plain))}, tr: \\({name.order}\\))"
        base = f'upright("{name.base}")' if name.base in UPRIGHT else letters(name.base, "italic")
        base = f"{_ACCENTS.get(name.accent, name.accent)}({base})" if name.accent else base
        script = r" \, ".join(letters(word, "upright") for word in name.subscript.split(",") if word)
        return f"{base}_({script})" if script else base

    def op_div(self, x: Term) -> str:
        above, below = x.args
        if self.in_script:
            return rf"{self.operand(above)} \/ {self.divisor(below)}"
        fraction = f"frac({self(self.flat(above))}, {self(self.flat(below))})"
        return f"inline({fraction})" if all(y.op == "num" and len(y.data) < 3 for y in x.args) else fraction

    def raised(self, base: Term, script: str) -> str:
        text = self.base(base)
        if text.endswith(r"\)") or re.fullmatch(r"[\w.]+(\(\w+\))?(_\([^()]*\))?", text):
            return f"{text}^({script})"
        return f"attach({text}, tr: {script})"

    def op_mark(self, x: Term) -> str:
        return f'class("punctuation", "{x.data}")'

    def op_member(self, x: Term) -> str:
        names, *sizes = x.args
        size = f"^({' × '.join(map(self.operand, sizes))})" if sizes else ""
        return f"{self(names)} ∈ {FIELDS[x.data or 'R']}{size}"

    def op_pow(self, x: Term) -> str:
        if self.is_power_of_wave(x):
            name, _, argument = self(x.args[0]).partition(" ")
            return f"{name}^({self.script(x.args[1])}) {argument}"
        return self.raised(x.args[0], self.script(x.args[1]))

    def op_transpose(self, x: Term) -> str:
        return self.raised(x.args[0], {"top": "⊤", "T": "T", "prime": "prime"}[self.transpose])

    def op_prime(self, x: Term) -> str:
        return f"{self(x.args[0])}' {self.op_paren(Term('paren', x.args[1:]))}"

    def op_sqrt(self, x: Term) -> str:
        return f"sqrt({self(x.args[0])})"

    def op_abs(self, x: Term) -> str:
        return f"abs({self(x.args[0])})"

    def op_norm(self, x: Term) -> str:
        order = f"_({self(x.args[1])})" if len(x.args) > 1 else ""
        return f"norm({self(x.args[0])}){order}"

    def op_logarithm(self, x: Term) -> str:
        return f"log_({self(x.args[1])}) {self.base(x.args[0])}"

    def op_degrees(self, x: Term) -> str:
        return f"{self(x.args[0])} degree"

    def op_limit(self, x: Term) -> str:
        body, variable, point = x.args
        return f"lim_({self(variable)} -> {self(point)}) {self.operand(body)}"

    def op_measured(self, x: Term) -> str:
        return self.operand(x.args[0]) + (" degree" if x.data == "°" else f" thin {typst_string(x.data)}")

    def op_angle_of(self, x: Term) -> str:
        return f"∠ {self(x.args[0])}"

    def op_conj(self, x: Term) -> str:
        return f"overline({self(x.args[0])})"

    def op_box(self, x: Term) -> str:
        return f"boxed({self(x.args[0])})"

    def arguments(self, x: Term) -> str:
        return self.brackets(r"\, ".join(self.inside(x)), x)

    def op_apply(self, x: Term) -> str:
        return f"{self.op_sym(x)} {self.arguments(x)}"

    def op_function(self, x: Term) -> str:
        return f"op({typst_string(x.data)}) {self(x.args[0]) if self.is_bare(x) else self.arguments(x)}"

    def op_matrix(self, x: Term, fence: str = "") -> str:
        across, down = x.data or ((), ())
        bare, fence = fence == "none", fence or ("(" if self.round else "[")
        options = ["delim: #none, column-gap: #1.1em" if bare else f'delim: "{fence}"']
        if across or down:
            lines = (
                f"{name}: ({''.join(f'{i}, ' for i in cuts)})"
                for name, cuts in (("hline", across), ("vline", down))
            )
            options.append(f"augment: #({', '.join(lines)}, stroke: 0.4pt)")
        if bare or across or any(is_tall(y) for row in x.args for y in row.args):
            options.append("row-gap: #0.55em")
        cells = "; ".join(", ".join(self(y) or "zws" for y in row.args) for row in x.args)
        body = f"mat({', '.join(options)}, {cells})"
        return body if self.in_script else f"display({body})"  # else it shrinks in a line of text

    def op_stretch(self, x: Term) -> str:
        left, right = "()" if self.round else "[]"
        fences = {"first": f'("{left}", none)', "middle": "none", "last": f'(none, "{right}")'}[x.data]
        body = self.op_matrix(x.args[0]).replace(f'delim: "{left}"', f"delim: #{fences}", 1)
        return f"{'' if x.data == 'first' else '⋯ quad '}{body}{'' if x.data == 'last' else ' quad ⋯'}"

    def op_table(self, x: Term) -> str:
        return self.op_matrix(x, "none")

    def op_partial(self, x: Term) -> str:
        return f"frac(∂ {self(x.args[0])}, ∂ {self(x.args[1])})"

    def op_determinant(self, x: Term) -> str:
        return self.op_matrix(x, "|")

    def op_cases(self, x: Term) -> str:
        rows = (
            self(value)
            + (' &quad "otherwise"' if where.data == "true" else f' &quad "if" space {self(where)}')
            for value, where in zip(x.args[::2], x.args[1::2])
        )
        mark = f" {self.op_mark(x)}" if x.data else ""
        return f"cases({', '.join(rows)}{mark})"

    def op_diff(self, x: Term) -> str:
        order = f"^{x.data}" if x.data and x.data > 1 else ""
        return f"frac(d{order}, d {self(x.args[1])}{order}) {self.differentiated(x.args[0])}"

    def op_at(self, x: Term) -> str:
        return rf"attach(lr(zws {self.operand(x.args[0])} \|), br: {self.script(x.args[1])})"

    def op_integral(self, x: Term) -> str:
        body, variable, low, high = x.args
        return f"∫_({self.script(low)})^({self.script(high)}) {self.operand(body)} thin d {self(variable)}"

    def op_sum(self, x: Term) -> str:
        body, variable, low, high = x.args
        return f"∑_({self(variable)} = {self(low)})^({self.script(high)}) {self.operand(body)}"

    def op_arrow(self, x: Term) -> str:
        labels = "; ".join(map(self, x.args)).replace("inline(frac(", "script(frac(")
        return f" limits(stretch(→, size: #110%))^(inline(mat(delim: #none, row-gap: #0.3em, {labels}))) "


@lru_cache(32)
def drawing_as_pdf(name: str, svg: Picture) -> bytes:
    """A page of the drawing's own size, since pdflatex reads no SVG."""
    source = '#set page(width: auto, height: auto, margin: 0pt, fill: none)\n#image("drawing.svg")'
    try:
        return pdf(source, {"drawing.svg": svg.data}, svg.words)
    except RenderError as error:
        raise bad_input(Place(name), str(error)) from None


def pdf(source: str, files: dict[str, bytes], characters: Iterable[str] = ()) -> bytes:
    """Compiled in an empty folder, with no date, and with Typst's own fonts if they have the `characters`."""
    import typst

    fonts = fonts_for(characters)

    with tempfile.TemporaryDirectory() as folder:
        for name, content in {"main.typ": source.encode(), **files}.items():
            Path(folder, name).write_bytes(content)
        try:
            return bytes(
                typst.compile(str(Path(folder, "main.typ")), root=folder, font_paths=fonts, timestamp=0)
            )
        except typst.TypstError as error:
            raise RenderError(f"Typst could not set the document: {error.message}") from None
