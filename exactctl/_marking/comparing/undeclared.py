"""Identities in matrices that were never declared, by multiplying out. It proves, and never refutes."""

from __future__ import annotations

from contextlib import suppress
from functools import reduce

from ..._algebra import words
from ..._algebra.matrix import Matrix
from ..._algebra.scalar import ONE, ZERO, Scalar
from ..._algebra.words import Word, Words
from ..._base.errors import MathError, Undecided
from ..._base.terms import Term, term
from ..._kernel.notation import I
from ..._kernel.values import Identity
from ..sheet import Sheet
from ..sides.abstract import concrete_value
from ..symbols import FREE, is_capital, is_usual_signal

_MOST_WORDS = 400
_HIGHEST_POWER = 12
_COMMUTING = ("num", "sym", "const", "add", "neg", "mul", "div", "pow", "exp", "inv")


def are_identical(sheet: Sheet, left: Term, right: Term) -> bool:
    """Functions of a single matrix commute, so they are compared as those of a number are."""
    gap = left - right
    letters = {x for x in gap.names("sym") if is_capital(x) or x in sheet.matrices}
    is_commuting = len(letters) < 2 and all(x.op in _COMMUTING for x in gap.walk())
    with suppress(MathError):
        if not Expansion(sheet)(gap):
            return True
    with suppress(MathError):
        if not any(x for row in blocks(Expansion(sheet), gap) for x in row):
            return True
    with suppress(MathError):
        return is_commuting and sheet.evaluate(gap.rewrite(lambda x: term(1) if x == I else None)) == ZERO
    return False


def blocks(expand: Expansion, x: Term) -> list[list[Words]]:
    """Sums and products of block matrices, multiplied out."""
    if x.op == "matrix":
        return [[expand(entry) for entry in row.args] for row in x.args]
    if x.op not in ("add", "neg", "mul"):
        return [[expand(x)]]
    operands = [blocks(expand, arg) for arg in x.args]
    if x.op == "neg":
        return [[words.scaled(entry, -ONE) for entry in row] for row in operands[0]]
    if x.op == "mul":
        return reduce(_block_product, operands)
    if len({tuple(map(len, M)) for M in operands}) > 1:
        raise Undecided("the blocks differ in number")
    return [[words.plus(*entries) for entries in zip(*rows)] for rows in zip(*operands)]


def _block_product(P: list[list[Words]], Q: list[list[Words]]) -> list[list[Words]]:
    if any(len(row) != len(Q) for row in P):
        raise Undecided("the blocks differ in number")
    return [[words.plus(*map(_times, row, column)) for column in zip(*Q)] for row in P]


class LetterEquations:
    """The latest equations in such matrices. Another follows by moving terms or multiplying through."""

    def __init__(self, sheet: Sheet) -> None:
        self.sheet = sheet
        self.gaps: list[Words] = []

    def implies(self, left: Term, right: Term) -> bool:
        """The equation is remembered either way."""
        try:
            gap = Expansion(self.sheet)(left - right)
            letters = {letter for x in (gap, *self.gaps) for word in x for letter in word[:1] + word[-1:]}
            factors: list[dict[tuple[str, ...], Scalar]] = [
                {(x,): ONE} for letter in letters for x in (letter, _toggled(letter, "!"))
            ]
            forms = [gap, *(_times(x, gap) for x in factors), *(_times(gap, x) for x in factors)]
        except MathError:
            return False
        is_known = any(_are_proportional(form, known) for known in self.gaps for form in forms)
        self.gaps = [*self.gaps[-3:], gap]
        return is_known


def _are_proportional(a: Words, b: Words) -> bool:
    return bool(a) and a.keys() == b.keys() and len({a[word] / b[word] for word in a}) == 1


class Expansion:
    """A letter is a name, with ' for its transpose and ! for its inverse. A function is a new letter."""

    def __init__(self, sheet: Sheet) -> None:
        self.sheet = sheet

    def is_letter(self, x: Term) -> bool:
        if x.op == "ref":
            return isinstance(self.sheet.true[x.data], Matrix)
        if x.op != "sym" or x.data in FREE - {"z", "w"}:
            return x.op == "matrix"
        return (
            is_capital(x.data)
            or is_usual_signal(x.data)
            or x.data in self.sheet.matrices
            or x.data in self.sheet.signals
        )

    def __call__(self, x: Term) -> Words:
        if not any(map(self.is_letter, x.walk())):
            value = self.sheet.evaluate(x)
            if not isinstance(value, Scalar | Identity):
                raise Undecided("this is no number")
            return words.gathered([((), value if isinstance(value, Scalar) else value.factor)])
        if x.op in ("sym", "ref"):
            return {(repr(self.sheet.true[x.data]) if x.op == "ref" else x.data,): ONE}
        if x.op == "matrix" and (value := concrete_value(self.sheet, x)) is not None:
            return {(repr(value),): ONE}
        args = [self(arg) for arg in x.args]
        if x.op == "add":
            return words.plus(*args)
        if x.op == "neg":
            return words.scaled(args[0], -ONE)
        if x.op == "mul":
            return reduce(_times, args)
        if x.op == "transpose":
            return words.gathered((tuple(map(_transposed, reversed(word))), c) for word, c in args[0].items())
        if x.op == "inv" or (x.op == "pow" and x.args[1] == term(-1)):
            return _inverse(args[0])
        if x.op == "div" and args[1].keys() == {()}:
            return words.scaled(args[0], ONE / args[1][()])
        if x.op == "pow" and x.args[1].op == "num" and x.args[1].data in map(str, range(_HIGHEST_POWER)):
            return reduce(_times, [args[0]] * int(x.args[1].data), {(): ONE})
        return {(f"{x.op}<{','.join(map(words.spelled, args))}>",): ONE}


def _toggled(letter: str, mark: str) -> str:
    """With a transpose or an inverse taken, or undone."""
    name = letter.rstrip("'!")
    return name + "".join(sorted(set(letter[len(name) :]) ^ {mark}))


def _transposed(letter: str) -> str:
    return _toggled(letter, "'")


def _inverse(x: Words) -> Words:
    if len(x) != 1:
        return {(f"<{words.spelled(x)}>!",): ONE}
    ((word, c),) = x.items()
    return {tuple(_toggled(letter, "!") for letter in reversed(word)): ONE / c}


def _times(a: Words, b: Words) -> Words:
    if len(a) * len(b) > _MOST_WORDS:
        raise Undecided("this is too long to multiply out")
    for x, y in ((a, b), (b, a)):
        if len(x) > 1 and y == _inverse(x):
            return {(): ONE}
    return words.gathered((_cancelled(word), c) for word, c in words.times(a, b).items())


def _cancelled(word: Word) -> Word:
    kept: list[str] = []
    for letter in word:
        if kept and kept[-1] == _toggled(letter, "!"):
            kept.pop()
        else:
            kept.append(letter)
    return tuple(kept)
