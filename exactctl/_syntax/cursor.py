"""A position in the tokens of typed maths, and the brackets that are open there."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from .._base import limits
from .._base.errors import MathError
from .lexer import Token

CLOSERS = {"(": ")", "{": "}", "[": "]", "⦃": "⦄", "|": "|"}
_HINTS = {
    "#": "; a comment starts with # and a space",
    "%": "; write a percentage as a decimal, such as 0.05",
    ":": "; a range is not known, so write the entries out",
}
DECIMAL_COMMA = "this may be a decimal comma: write 1.5 for one number, or [1, 5] for two"


def depth_change(token: Token) -> int:
    """1 if the token opens a bracket, -1 if it closes one, and else 0."""
    sign = token.text if token.kind == "sign" else token.kind
    if sign in ("(", "[", "{", "⦃", "begin"):
        return 1
    return -1 if sign in (")", "]", "}", "⦄", "end") else 0


def is_comma_between_digits(found: list[Token], i: int) -> bool:
    """Whether this token is a comma with digits right before and after it."""
    if found[i].text != "," or found[i].spaced or found[i + 1].spaced:
        return False
    return i > 0 and found[i - 1].text.isdigit() and found[i + 1].text.isdigit()


class Cursor:
    def __init__(self, found: list[Token]) -> None:
        self.tokens = list(found)
        self.i = self.depth = 0
        self.in_rows = False  # a new line ends the expression
        self.spaces_split = False  # and so does a space, as in MATLAB
        self.in_bars = False

    def peek(self, ahead: int = 0) -> Token:
        while not self.in_rows and self.tokens[self.i].text == "\n":
            self.i += 1
        return self.tokens[min(self.i + ahead, len(self.tokens) - 1) if ahead else self.i]

    def next(self) -> Token:
        token = self.peek()
        if token.kind != "stop":
            self.i += 1
        return token

    def sees(self, *signs: str) -> bool:
        """Whether one of these signs comes next."""
        token = self.peek()
        return token.text in signs and token.kind == "sign"

    def take(self, sign: str) -> bool:
        """Passes over this sign if it comes next."""
        return self.sees(sign) and bool(self.next())

    def unexpected(self, wanted: str) -> MathError:
        token = self.peek()
        found = "the end" if token.kind == "stop" else f"'{token.text}'"
        if token.text == "\n":
            found = "a new line"
        if token.text == self.peek(1).text == self.peek(2).text == ".":
            return MathError("entries are left out here; write or print them all", token.at)
        return MathError(f"expected {wanted}, but found {found}{_HINTS.get(token.text, '')}", token.at)

    def finish(self) -> None:
        """Raises MathError unless all has been read."""
        if self.sees(")", "]", "}"):
            raise MathError(f"this '{self.peek().text}' closes no bracket", self.peek().at)
        if self.peek().kind != "stop":
            raise self.unexpected("an operator")

    @contextmanager
    def inside(self, *, rows: bool = False, bars: bool = False) -> Iterator[None]:
        """Reads within one more bracket: that of a matrix with `rows`, or a pair of `bars`."""
        saved = self.in_rows, self.spaces_split, self.in_bars
        self.in_rows, self.spaces_split, self.in_bars = rows, False, bars
        self.descend()
        yield
        self.depth -= 1
        self.in_rows, self.spaces_split, self.in_bars = saved

    def descend(self) -> None:
        self.depth += 1
        if self.depth > limits.NESTING:
            raise MathError(f"nested deeper than the limit of {limits.NESTING}", self.peek().at)

    def close(self, opener: Token) -> None:
        """Passes over the bracket that closes this one, or says why it is missing."""
        if not self.take(CLOSERS[opener.text]):
            if self.peek().kind == "stop":
                raise MathError(f"this '{opener.text}' is never closed", opener.at)
            if is_comma_between_digits(self.tokens, self.i):
                raise MathError(DECIMAL_COMMA, self.peek().at)
            raise self.unexpected(f"'{CLOSERS[opener.text]}'")
