"""What the printers of all formats share: where brackets go, and how a name splits into its parts."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import NamedTuple

from ..._base.terms import RELATIONS, Term
from ..._syntax.lexer import GREEK
from ..theme import current

LETTERS = {name: letter for letter, name in GREEK.items()}
UPRIGHT = ("GM", "PM")  # abbreviations, which the sentences write as words
_NAME = re.compile(r"([A-Za-z]+?)(bar|tilde|hat|d*dot|cal)?([0-9]*)(?:_(.+))?")
FIELDS = {"R": "ℝ", "C": "ℂ", "Z": "ℤ", "N": "ℕ"}
GRIDS = ("matrix", "determinant", "table")
_TALL = {*GRIDS, "div", "partial", "cases", "sum", "integral", "diff"}
_SUM, _PRODUCT, _FUNCTION, _POWER, _ATOM = 3, 5, 6, 7, 9
_LEVELS = {
    "and": 1,
    "or": 1,
    "chain": 2,
    "list": 2,
    "add": _SUM,
    "neg": _SUM + 1,
    "pm": _SUM + 1,
    "mul": _PRODUCT,
}
_LEVELS |= dict.fromkeys(("integral", "sum", "diff", "at", "limit"), _PRODUCT) | dict.fromkeys(RELATIONS, 2)
_LEVELS |= {"div": _PRODUCT, "pow": _POWER, "transpose": _POWER, "function": _FUNCTION}
_BARE_FUNCTIONS = ("sin", "cos", "tan", "sinh", "cosh", "tanh", "det", "rank", "adj", "Re", "Im", "ln", "tr")


class Name(NamedTuple):
    base: str
    accent: str
    subscript: str

    @property
    def order(self) -> int:
        """Of the derivative that its dots stand for."""
        return len(self.accent) - 2 if self.accent.endswith("dot") else 0

    @property
    def plain(self) -> str:
        return f"{self.base}_{self.subscript.replace(',', '_')}" if self.subscript else self.base


@lru_cache(1024)
def name_parts(name: str) -> Name:
    """a0 and Kp have subscripts, and Abar has a bar."""
    match = _NAME.fullmatch(name)
    if not match:
        return Name(name, "", "")
    base, accent, digits, subscript = (group or "" for group in match.groups())
    if accent and len(base) > 1 and base not in LETTERS:
        base, accent = base + accent, ""
    if len(base) == 2 and base not in LETTERS and base[1].islower() and not digits + subscript:
        base, digits = base[0], base[1]
    return Name(base, accent, ",".join(filter(None, (digits, *subscript.split("_")))))


def is_tall(x: Term) -> bool:
    return x.op in _TALL or not _TALL.isdisjoint([y.op for y in x.nodes()])


def starts_with_number(x: Term) -> bool:
    return x.op == "num" or (x.op in ("mul", "pow", "measured") and starts_with_number(x.args[0]))


class Printer:
    """Prints the display terms that `notation.Notation` makes. A format fills in the methods named by ops."""

    stacks_fractions = True

    def __init__(self) -> None:
        self.look = current()
        self.round = self.look.notation.get("brackets") == "round"
        self.transpose = self.look.notation.get("transpose", "top")

    def constant(self, x: Term) -> str:
        return self.look.notation.get("imaginary", "j") if x.data == "j" else str(x.data)

    def __call__(self, x: Term) -> str:
        if x.op in RELATIONS:
            return self.op_chain(Term("chain", x.args, (x.op,)))
        return str(getattr(self, "op_" + x.op)(x))

    def level(self, x: Term) -> int:
        if x.op == "function" and not self.is_bare(x):
            return _ATOM
        return _FUNCTION if x.op == "div" and self.stacks_fractions else _LEVELS.get(x.op, _ATOM)

    def at(self, level: int, x: Term) -> str:
        return self.brackets(self(x), x) if self.level(x) < level else self(x)

    def base(self, x: Term) -> str:
        return self.at(_POWER + 1, Term("paren", (x,)) if x.op == "sqrt" else x)

    def divisor(self, x: Term) -> str:
        """What follows a slash."""
        return self.at(_POWER + 1, x)

    def flat(self, x: Term) -> Term:
        """A quotient of two letters or numbers takes a slash where a bar would make a tower of fractions."""
        if x.op != "div" or any(y.args for y in x.args):
            return x
        return Term("seq", (x.args[0], Term("sign", data="over"), x.args[1]))

    def inside(self, x: Term) -> list[str]:
        """The arguments of a function, without brackets of their own."""
        arguments = x.args[0].args if x.args[0].op == "paren" else x.args
        return [self(self.flat(y) if x.data == "ln" else y) for y in arguments]

    def differentiated(self, x: Term) -> str:
        """A product is bracketed, or the derivative would seem to act on its first factor alone.

        So is a fraction, whose bar would run on from that of d/ds.
        """
        return self.brackets(self(x), x) if x.op == "div" else self.at(_PRODUCT + 1, x)

    def operand(self, x: Term) -> str:
        return self.at(_PRODUCT, x)

    def is_bare(self, x: Term) -> bool:
        """Whether a function is written without brackets, as in sin 2t and det W."""
        (first, *rest), plain = x.args, ("sym", "num", "matrix")
        simple = first.op in plain or (
            first.op == "mul" and not first.data and all(y.op in plain for y in first.args)
        )
        return (
            x.data in _BARE_FUNCTIONS
            and not rest
            and simple
            and (first.op != "mul" or x.data in _BARE_FUNCTIONS[:6])
        )

    def is_power_of_wave(self, x: Term) -> bool:
        """Whether the exponent is set on the name of the function, as in sin^2 q and ln^2 x."""
        base, exponent = x.args
        is_wave = base.op == "function" and base.data in (*_BARE_FUNCTIONS[:6], "ln")
        return is_wave and exponent.op == "num"

    def brackets(self, text: str, x: Term) -> str:
        return f"({text})"

    def sign(self, name: str) -> str:
        """A relation by its op, or one of plus, minus, pm, dot, and, or, comma, gap."""
        raise NotImplementedError

    def between(self, left: Term, right: Term, left_text: str, right_text: str) -> str:
        """What stands between two juxtaposed factors."""
        return " "

    def op_sign(self, x: Term) -> str:
        return self.sign(x.data)

    def op_mark(self, x: Term) -> str:
        return str(x.data)

    def op_seq(self, x: Term) -> str:
        return "".join(map(self, x.args))

    def op_paren(self, x: Term) -> str:
        return self.brackets(self(x.args[0]), x.args[0])

    def op_add(self, x: Term) -> str:
        text = self.at(_SUM + 1, x.args[0])
        for y in x.args[1:]:
            signed = y.op in ("neg", "pm")
            text += self.sign({"neg": "minus", "pm": "pm"}.get(y.op, "plus")) + self.operand(
                y.args[0] if signed else y
            )
        return text

    def op_neg(self, x: Term) -> str:
        return "-" + self.operand(x.args[0])

    def op_pm(self, x: Term) -> str:
        gap = " " if self.stacks_fractions else ""
        return self.sign("pm").strip() + gap + self.operand(x.args[0])

    def factor(self, x: Term, following: Term | None) -> str:
        """An open-ended factor, such as sin t, gets brackets if it would swallow the next."""
        if x.op == "pow" and self.is_power_of_wave(x) and following is not None:
            wave = Term("function", (Term("paren", x.args[0].args),), x.args[0].data)
            return self(Term("pow", (wave, x.args[1]))) if self.is_bare(x.args[0]) else self(x)
        if x.op == "function" and following is not None and following.op != "function" and self.is_bare(x):
            return self(Term("function", (Term("paren", x.args),), x.data))
        closed = following is None and x.op in ("integral", "sum", "diff", "at", "limit")
        return self.at(_PRODUCT if closed or x.op == "at" else _PRODUCT + 1, x)

    def op_mul(self, x: Term) -> str:
        texts = [self.factor(y, z) for y, z in zip(x.args, [*x.args[1:], None])]
        text = texts[0]
        for i, right in enumerate(x.args[1:], 1):
            left = x.args[i - 1]
            fraction = right.op == "div" and (left.op in ("num", "div") or not self.stacks_fractions)
            bracketed = self.level(right) < _PRODUCT
            dotted = (
                starts_with_number(right)
                or fraction
                or (texts[i - 1] == "1" and right.op == "sqrt")
                or (x.data and not bracketed and right.op != "determinant")
            )
            text += self.sign("dot") if dotted else self.between(left, right, texts[i - 1], texts[i])
            text += texts[i]
        return text

    def op_chain(self, x: Term) -> str:
        rest = (self.sign(relation) + self(y) for relation, y in zip(x.data, x.args[1:]))
        return self(x.args[0]) + "".join(rest)

    def op_and(self, x: Term) -> str:
        return self.sign(x.op).join(self.at(2, y) for y in x.args)

    op_or = op_and

    def op_list(self, x: Term) -> str:
        return self.sign("comma").join(map(self, x.args))

    def op_aside(self, x: Term) -> str:
        """A value, and in brackets the same in other units."""
        return self(x.args[0]) + self.sign("wide") + self.op_paren(Term("paren", x.args[1:]))

    def width(self, x: Term) -> float:
        """As a share of the line."""
        return ems(x) / 42


_SIGN_EMS = {
    "comma": 0.7,
    "gap": 2.3,
    "and": 2.6,
    "or": 2.0,
    "dot": 0.75,
    "open": 0.5,
    "close": 0.5,
    "space": 0.2,
}
_OWN_EMS = {  # beside those of the operands
    "neg": 0.9,
    "aside": 1.3,
    "seq": 0,
    "conj": 0,
    "member": 2.2,
    "const": 0.6,
    "transpose": 0.7,
    "integral": 3.2,
    "sum": 2,
    "logarithm": 2,
    "diff": 1.6,
}


def ems(x: Term) -> float:
    """An estimate of the typeset width, on the generous side."""
    if x.ems is None:
        x.ems = _measured(x)
    return x.ems


@lru_cache(1024)
def _name_ems(name: str) -> float:
    parts = name_parts(name)
    base = 0.68 if parts.base in LETTERS else sum(0.8 if c.isupper() else 0.56 for c in parts.base)
    return base + 0.42 * len(parts.subscript)


def _measured(x: Term) -> float:
    """An estimate of the typeset width, in ems."""
    op = x.op
    if op in ("num", "word"):
        return 0.5 * len(x.data)
    if op in GRIDS:
        columns = zip(*[[y.ems or ems(y) for y in row.args] for row in x.args])
        return sum([max(column) + 0.92 for column in columns]) + 0.7
    inner = [y.ems or ems(y) for y in x.args]
    if op in _OWN_EMS:
        return sum(inner) + _OWN_EMS[op]
    if op in ("sym", "apply"):
        return _name_ems(x.data) + (sum(inner) + 0.4 + 0.45 * len(inner) if inner else 0)
    if op == "mul":
        wrapped = sum([1.4 if is_tall(y) else 0.8 for y in x.args if y.op in ("add", "neg")])
        return sum(inner) + wrapped + sum([0.75 if starts_with_number(y) else 0.15 for y in x.args[1:]])
    if op in ("add", "chain") or op in RELATIONS:
        signs = [y.op for y in x.args[1:]].count("neg") if op == "add" else 0
        return sum(inner) + 1.3 * (len(inner) - 1) - 0.78 * signs
    if op == "partial":
        return max(inner) + 0.9
    if op in ("div", "cases"):
        return max(inner) + 0.3 if op == "div" else max(inner[::2]) + max(4, *inner[1::2]) + 3.5
    if op in ("pow", "at"):
        brackets = 0.8 if x.args[0].op in ("add", "neg", "mul", "div") else 0
        return inner[0] + brackets + 0.7 * inner[1] + 0.1
    if op == "sign":
        return _SIGN_EMS.get(x.data, 1.3)
    if op == "arrow":
        return 0.7 * max(inner) + 1.6
    if op in ("list", "and", "or"):
        return sum(inner) + _SIGN_EMS.get(op, 0.7) * len(inner)
    if op == "measured":
        return inner[0] + 0.5 * len(x.data) + 0.2
    return sum(inner) + (0.5 * len(x.data) + 0.9 if op == "function" else 0.9)
