"""Typed work set as maths, line by line. Nothing is evaluated or looked up, so it tells no answer."""

from __future__ import annotations

import re
from typing import Any

from ..._base.terms import Term, call
from ..._kernel.operators.registry import OPERATORS
from ..._marking.reading.lines import read
from ..._marking.reading.statements import Kind, Line, Statement
from ..._marking.sheet import Sheet
from ..._marking.sides.side import SideReader
from ..._marking.sides.vocabulary import Vocabulary
from ..._syntax.hand.choices import Choices
from ..._syntax.hand.relations import sides
from ..._syntax.hand.spellings import DECIBELS
from ..._values.present import Presenter
from ..maths.latex import Latex
from ..maths.notation import Notation, has_notation
from ..maths.usermaths import Formula

_LONGEST = 2000  # characters of a statement that is still typeset
_TYPESET = (Kind.CLAIM, Kind.ASSIGNMENT)
_UNITS = {"°": "°", "%": "%", DECIBELS: "dB"}
# A name such as Wc or Acl on the left of a definition is one name, and no product.
_DEFINED = re.compile(r"(?<![\w\\])([A-Z][a-z]{1,2})\s*=")


class _Names(Vocabulary):
    def __init__(self, defined: set[str], *, is_code: bool) -> None:
        super().__init__(Sheet(), is_code=is_code)
        self.defined = defined

    def split(self, word: str) -> list[str]:
        pieces = super().split(word)
        return [f"{word[0]}_{word[1:]}"] if word in self.defined and len(pieces) > 1 else pieces


def echo(text: str) -> list[dict[str, Any]]:
    """For each line its number, its text, and its statements in LaTeX. The text is needed if `has_words`."""
    defined = set(_DEFINED.findall(text))
    return [_echo_of(line, defined) for line in read(text) if line.text]


def as_maths(side: str) -> Formula | None:
    """One side of a statement."""
    latex = _latex(Statement(side, 0), set(_DEFINED.findall(f"{side} ="))) if side else ""
    return Formula(latex, "", side) if latex else None


def _echo_of(line: Line, defined: set[str]) -> dict[str, Any]:
    maths = [_latex(statement, defined) for statement in line.statements]
    has_words = bool(line.headings) or not maths or not all(maths) or bool(re.search(r"\w", line.prose))
    return {
        "line": line.number,
        "text": line.text,
        "maths": list(filter(None, maths)),
        "has_words": has_words,
        "is_heading": bool(line.headings) and not maths,
    }


def _latex(statement: Statement, defined: set[str]) -> str:
    """Empty for what cannot be set, such as a line that is half typed."""
    if statement.kind not in _TYPESET or len(statement.text) > _LONGEST:
        return ""
    texts, relations = sides(statement.text)
    names = _Names(defined, is_code=statement.kind is Kind.ASSIGNMENT)
    reader, write, printer = SideReader(names.sheet, statement.tex), Notation(Presenter(), {}, []), Latex()

    def side(text: str) -> str:
        if not text:
            return "{}"
        x = write(_as_typed(reader.parsed(text, Choices(), names)), tidied=False)
        is_list = x.op == "matrix" and len(x.args) == 1 and not re.search(r"\[|matrix|array", text)
        return printer(Term("list", x.args[0].args) if is_list else x)

    try:
        return side(texts[0]) + "".join(printer.sign(x) + side(y) for x, y in zip(relations, texts[1:]))
    except Exception:  # handwriting has forms that no printer knows; the line is then shown as text
        return ""


def _as_typed(x: Term) -> Term:
    """With the parser's own operators as display terms, and every function by its name, not its value."""
    args = tuple(map(_as_typed, x.args))
    if x.op == "prime":
        base = args[0] if args[0].op in ("sym", "matrix", "seq") else _bracketed(args[0])
        return call("seq", base, Term("mark", data="'"))
    if x.op == "unit":
        return Term("measured", args, _UNITS[x.data])
    if not has_notation(x.op) and x.op in OPERATORS:
        return Term("function", args, x.op)
    return Term(x.op, args, x.data)


def _bracketed(x: Term) -> Term:
    return call("seq", Term("mark", data="("), x, Term("mark", data=")"))
