"""Formulas of the proof language, as they are written. What they mean is the kernel's business."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection
from dataclasses import dataclass

from ..._base.errors import MathError
from ..._base.terms import Term, call, matrix, sym
from ..lexer import GREEK

FUNCTIONS = frozenset(
    "det trace rank adj norm abs conj Re Im sqrt ln range null invertible symmetric".split()
)
BINDERS = frozenset(("sum", "integral"))
NUMBERS = ("size", "natural", "integer", "real", "complex")
PROPERTIES = (
    "complex",
    "continuous",
    "differentiable",
    "symmetric",
    "invertible",
    "definite",
    "semidefinite",
)
_KEYWORDS = frozenset(
    "for all exists such that and or not implies iff in subset false oo dots at positive".split()
)
_RELATIONS = {
    "=": "eq",
    "!=": "ne",
    "<": "lt",
    "<=": "le",
    ">": "gt",
    ">=": "ge",
    "in": "in",
    "subset": "subset",
}
_TOKEN = re.compile(r"d/d(?=[a-z])|\^H(?![a-z])|->|[<>!]=|[0-9]+|[A-Za-z][A-Za-z0-9_]*|\S")
_GREEK = "|".join(sorted(set(GREEK.values()), key=len, reverse=True))
_NAME = re.compile(rf"(?:{_GREEK}|[A-Za-z])(?:bar|tilde|hat|cal)?[0-9]*(?:_(?:[0-9]+|[a-z]+|[A-Z]))?")
_DEEPEST = 40


@dataclass(frozen=True)
class Declared:
    """`x(t): n x 1 continuous` has a parameter, a shape and a word. A number has no shape."""

    name: str
    shape: tuple[Term, ...] = ()
    words: tuple[str, ...] = ()
    parameters: tuple[Declared, ...] = ()


def by_habit(name: str) -> Declared:
    """A parameter whose kind is not stated."""
    return Declared(name, words=("integer" if name in ("i", "k", "l") else "real",))


class Reader:
    """`symbols` are the library's names. `functions` are the names that take arguments, and it grows."""

    def __init__(self, text: str, symbols: Collection[str], functions: set[str]) -> None:
        self.symbols, self.functions, self.depth = symbols, functions, 0
        self.tokens = [piece for token in _TOKEN.findall(text) for piece in self._pieces(token)]
        self.at = 0

    def _pieces(self, token: str) -> list[str]:
        known = (FUNCTIONS, BINDERS, NUMBERS, PROPERTIES, _KEYWORDS, self.symbols)
        if not token[0].isalpha() or token == "d/d" or any(token in words for words in known):
            return [token]
        pieces = _NAME.findall(token)
        if "".join(pieces) != token or (len(pieces) > 3 and token.islower()):
            raise MathError(f"'{token}' is not a known word; put spaces between the factors of a product")
        return pieces

    def peek(self, ahead: int = 0) -> str:
        return self.tokens[self.at + ahead] if self.at + ahead < len(self.tokens) else ""

    def take(self, *words: str) -> bool:
        found = tuple(self.tokens[self.at : self.at + len(words)]) == words
        self.at += len(words) if found else 0
        return found

    def next(self) -> str:
        self.at += 1
        return self.peek(-1)

    def fail(self, wanted: str) -> MathError:
        return MathError(
            f"expected {wanted}, but found " + (f"'{self.peek()}'" if self.peek() else "the end")
        )

    def expect(self, *words: str) -> None:
        if not self.take(*words):
            raise self.fail(f"'{' '.join(words)}'")

    def end(self) -> None:
        if self.peek():
            raise self.fail("the end of the formula")

    def name(self) -> str:
        if not _NAME.fullmatch(self.peek()) and self.peek() not in self.symbols:
            raise self.fail("a name")
        return self.next()

    def series(self, item: Callable[[], Term], separator: str = ",") -> list[Term]:
        found = [item()]
        while self.take(separator):
            found.append(item())
        return found

    def head(self) -> tuple[str, tuple[Declared, ...]]:
        """A name, with its parameters if it is a function."""
        name = self.name()
        if not self.take("("):
            self.functions.discard(name)
            return name, ()
        parameters = self.declarations(typed=False)
        self.expect(")")
        self.functions.add(name)
        return name, parameters

    def sort(self) -> tuple[tuple[Term, ...], tuple[str, ...]]:
        if self.peek() in NUMBERS:
            shape, words = tuple[Term, ...](), [self.next()]
        else:
            rows = self._size()
            self.expect("x")
            shape, words = (rows, self._size()), []
        while (is_positive := self.take("positive")) or self.peek() in PROPERTIES:
            if is_positive and self.peek() not in ("definite", "semidefinite"):
                raise self.fail("'definite' or 'semidefinite'")
            words.append(self.next())
        return shape, tuple(words)

    def _size(self) -> Term:
        return self.primary() if self.peek() == "(" or self.peek().isdigit() else sym(self.name())

    def declarations(self, *, typed: bool = True) -> tuple[Declared, ...]:
        found: list[Declared] = []
        while not found or self.take(","):
            heads = [self.head()]
            while self.take(","):
                heads.append(self.head())
            if not typed and self.peek() != ":":
                return (*found, *(by_habit(name) for name, _ in heads))
            self.expect(":")
            shape, words = self.sort()
            found += [Declared(name, shape, words, parameters) for name, parameters in heads]
        return tuple(found)

    def formula(self) -> Term:
        self.depth += 1
        if self.depth > _DEEPEST:
            raise MathError("this formula is nested too deeply")
        left = self._implication()
        found = call("iff", left, self._implication()) if self.take("iff") else left
        self.depth -= 1
        return found

    def _implication(self) -> Term:
        left = self._joined("or", lambda: self._joined("and", self._negation))
        return call("implies", left, self._implication()) if self.take("implies") else left

    def _joined(self, word: str, item: Callable[[], Term]) -> Term:
        found = self.series(item, word)
        return call(word, *found) if found[1:] else found[0]

    def _negation(self) -> Term:
        if self.take("not"):
            return call("not", self._negation())
        for op, words in (("all", ("for", "all")), ("exists", ("exists",))):
            if self.take(*words):
                outer, declared = set(self.functions), self.declarations()
                if not self.take("such", "that"):
                    self.expect(".")
                body = self.formula()
                self.functions.clear()
                self.functions |= outer
                return Term(op, (body,), declared)
        sides, relations = [self.sum()], []
        while self.peek() in _RELATIONS:
            relations.append(_RELATIONS[self.next()])
            sides.append(self.sum())
        return Term("chain", tuple(sides), tuple(relations)) if relations else sides[0]

    def sum(self) -> Term:
        terms = [-self._product() if self.take("-") else self._product()]
        while self.peek() in ("+", "-"):
            terms.append(self._product() if self.next() == "+" else -self._product())
        return call("add", *terms) if terms[1:] else terms[0]

    def _starts_factor(self) -> bool:
        token = self.peek()
        return token in ("(", "[") or (token[:1].isalnum() and token not in _KEYWORDS)

    def _product(self) -> Term:
        factors = [self._power()]
        while True:
            if self.take("/"):
                factors = [(call("mul", *factors) if factors[1:] else factors[0]) / self._power()]
            elif self.take("*") or self._starts_factor():
                factors.append(self._power())
            else:
                return call("mul", *factors) if factors[1:] else factors[0]

    def _power(self) -> Term:
        found = self.primary()
        while self.peek() in ("'", "^H", "^"):
            mark = self.next()
            if mark == "^":
                found = call("pow", found, -self.primary() if self.take("-") else self.primary())
            else:
                found = call("transpose" if mark == "'" else "adjoint", found)
        return found

    def _argument(self) -> Term:
        """`t -> F` is a function, and so is `(s: complex) -> F`."""
        if self.peek(1) == "->":
            declared: tuple[Declared, ...] = (by_habit(self.name()),)
        elif self.peek() == "(" and self.peek(2) == ":":
            self.next()
            declared = self.declarations()
            self.expect(")")
        else:
            return self.sum()
        self.expect("->")
        return Term("lambda", (self.sum(),), declared)

    def _arguments(self) -> tuple[Term, ...]:
        self.expect("(")
        found = self.series(self._argument)
        self.expect(")")
        return tuple(found)

    def primary(self) -> Term:
        token = self.peek()
        if token.isdigit() and token.isascii() and len(token) < 20:
            return Term("num", data=self.next())
        if token in ("oo", "false", "dots"):
            return Term("const", data=self.next())
        if self.take("("):
            inner = self.formula()
            self.expect(")")
            return inner
        if self.take("["):
            rows = self.series(lambda: call("row", *self.series(self.sum)), ";")
            self.expect("]")
            return matrix(row.args for row in rows)
        if self.take("d/d"):
            variable, body = sym(self.name()), self._power()
            return call("diff", body, variable, *([self.primary()] if self.take("at") else []))
        if token in FUNCTIONS:
            return Term("function", data=self.next(), args=self._arguments())
        if token in BINDERS:
            op, args = self.next(), self._arguments()
            if len(args) != 4 or args[1].op != "sym":
                raise MathError(f"write {op}(body, variable, from, to)")
            return Term(op, args)
        name = self.name()
        if self.peek() == "(" and (name in self.functions or name in self.symbols):
            return Term("apply", self._arguments(), name)
        return sym(name)
