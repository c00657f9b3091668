"""What the left side of an equation names, if it is a name: K, G(s), x(0), y'' or ∂f/∂x."""

from __future__ import annotations

import re
from dataclasses import dataclass

from ..._algebra.matrix import Matrix
from ..._base.errors import MathError
from ..._base.terms import Term, sym
from ..._syntax.functions import FUNCTIONS
from ..._syntax.hand.choices import Ambiguity, Choices
from ..sheet import Sheet
from ..symbols import FREE, FREQUENCIES, VARIABLES, is_capital, normalized
from .side import Side, SideReader
from .vocabulary import Vocabulary

_PLAIN_FORMULA = re.compile(r"\d+[A-Z].*|[A-Z]\^\d[^/]*")  # 6A, A^2 B
_SUM = re.compile(r"\[|\w+ ?[-+*] ?\w")  # the start of what is surely no name
_LONGEST = 80  # characters of a name


@dataclass(frozen=True)
class Head:
    name: str
    variables: tuple[str, ...] = ()  # if it is written as a function
    source: Term | None = None  # as it was parsed, where it was not also read as a formula
    may_be_more: bool = False  # it can also be read as a formula, as Kr and A' can


def head_of(read: SideReader, text: str, right: str) -> tuple[Head | None, Side | None]:
    """The name, and the side as a formula where that was needed to tell."""
    sheet = read.sheet
    source = _unsplit(read, text) if _may_be_a_name(sheet, text) else None
    if source and source.op == "sym" and source.data not in ("I", "pi", "oo", "inf"):
        pieces = Vocabulary(sheet).split(source.data)
        if len(pieces) == 1 or read.is_code:
            return Head(normalized(source.data), source=source), None
        side = read(text)
        if not _is_surely_a_product(sheet, pieces, side, right):
            return Head(normalized(source.data), may_be_more=side.has_value), side
        return None, side
    if source and source.op == "apply" and (variables := _variables(sheet, source, right)):
        is_one_name = len(Vocabulary(sheet).split(source.data)) == 1
        if is_one_name or not _starts_with_a_factor(sheet, source.data):
            return Head(normalized(source.data), variables, source), None
    if source and (ratio := _ratio(sheet, source)):
        return ratio, None
    side = read(text)
    if source and (primed := _primed_function(source)):
        return primed, side
    if side.source and side.source.op != "sym" and not side.fault:
        if side.term.op == "sym" and side.term.data not in FREE:
            return Head(side.term.data), side
        own = sheet.definitions.get(side.term.data) if side.term.op == "ref" else None
        if own and side.source.op not in ("add", "mul") and not own.is_expression:
            return Head(own.name), side
        if name := _marked_name(side.source):
            return Head(name, may_be_more=True), side
    return None, side


def _may_be_a_name(sheet: Sheet, text: str) -> bool:
    """A quick look, which spares most formulas a second parsing."""
    if len(text) >= _LONGEST or _SUM.match(text) or _PLAIN_FORMULA.fullmatch(text):
        return False
    function = text.partition("(")[0]
    return function == text or function not in FUNCTIONS or sheet.is_name(function)


def _ratio(sheet: Sheet, source: Term) -> Head | None:
    """Y(s)/U(s) is the transfer function that the problem asks for."""
    if not sheet.key or source.op != "div":
        return None
    if own := sheet.key.ratio(source):
        return Head(own, source=source)
    if any(x.op != "apply" or sheet.is_name(x.data) for x in source.args):
        return None
    name = {"YU": "G", "YR": "complementary", "ER": "sensitivity"}.get("".join(x.data for x in source.args))
    variable = sheet.key.question.variable
    is_asked = name in sheet.key.part.answers and all(x.args == (sym(variable),) for x in source.args)
    return Head(name, (variable,), source) if name and is_asked else None


def _unsplit(read: SideReader, text: str) -> Term | None:
    """The side with each word as one name, and each bracket after a name as its argument."""
    try:
        return read.parsed(text, Choices(frozenset({Ambiguity.SCRIPT})), Vocabulary(read.sheet, is_code=True))
    except MathError:
        return None


def _is_surely_a_product(sheet: Sheet, pieces: list[str], side: Side, right: str) -> bool:
    """So is a product of matrices that have values, one with I, and one with a variable of the right side."""
    values = [sheet.value_of(normalized(x)) for x in pieces if x != "I" and not (x in FREE and x in right)]
    has_matrix = "I" in pieces or any(isinstance(x, Matrix) for x in values)
    if has_matrix and all(isinstance(x, Matrix) for x in values):
        return not side.fault or sheet.key is not None
    if len(pieces) == 2 and pieces[0] == "A" and pieces[1][0] in "vx" and "lambda" in right:
        return True
    is_signal_last = pieces[-1] in sheet.signals or (has_matrix and pieces[-1] in ("x", "v", "u"))
    are_known = all(x in FREE or sheet.is_name(x) or x in sheet.matrices for x in pieces[:-1])
    return (is_signal_last and are_known) or (pieces[0] in ("s", "lambda") and pieces[-1][0].isupper())


def _starts_with_a_factor(sheet: Sheet, word: str) -> bool:
    """sX(s) is s times X(s), while Gc(s) is one name."""
    return word[1:2].isupper() and (word[0].islower() or sheet.is_name(word[0]))


def _variables(sheet: Sheet, source: Term, right: str) -> tuple[str, ...]:
    """Those of a function that is being defined; none for x(0), and for P(t_1) where t_1 has a value."""
    is_no_name = source.data in FUNCTIONS or source.data in ("s", "lambda", "j")
    if is_no_name or any(x.op != "sym" for x in source.args):
        return ()
    names = tuple(normalized(x.data) for x in source.args)
    value = sheet.value_of(normalized(source.data))
    if sheet.key and isinstance(value, Matrix) and names == ("T",):
        return ()
    is_variable = [
        x in (*FREE, *VARIABLES, "n") or (sheet.reference(x) is None and x[:1] in right) for x in names
    ]
    is_matrix = any(isinstance(sheet.value_of(x), Matrix) or x in sheet.matrices for x in names)
    is_point = any(x[-1].isdigit() and x not in normalized(right).replace("{", "") for x in names)
    return names if all(is_variable) and not is_matrix and not is_point and "oo" not in names else ()


def _primed_function(source: Term) -> Head | None:
    """G'(s) may be a new transfer function, as well as the derivative of G."""
    if source.op != "applied" or source.args[0].op != "prime" or len(source.args) != 2:
        return None
    name, variable = _marked_name(source.args[0]), source.args[1]
    if not is_capital(name) or variable not in map(sym, FREQUENCIES):
        return None
    return Head(name, (variable.data,), may_be_more=True)


def _marked_name(source: Term) -> str:
    """A' and B^* may be new matrices, and S^T a sensitivity."""
    base, primes = source, ""
    while base.op == "prime":
        base, primes = base.args[0], primes + "'"
    if primes and base.op == "sym":
        return normalized(base.data) + primes
    if source.op == "marked" and source.args[0].op == "sym":
        labels = [x.data for x in source.args[1:] if x.op in ("num", "sym")]
        name = f"{normalized(source.args[0].data)}^{source.data}"
        return f"{name}({','.join(labels)})" if labels else name
    return ""
