"""What the parser asks of the writer's names: how a run of letters splits, and what a bracket means."""

from __future__ import annotations

import re

from ..._algebra.matrix import Matrix
from ..._base.terms import Term, sym
from ..._kernel.values import symbols_in
from ..._solving.scope import CONSTANTS
from ..._syntax.cursor import depth_change
from ..._syntax.functions import ELEMENTARY, FUNCTIONS, LIBRARY, WRAPPERS
from ..._syntax.hand.choices import Ambiguity, Choices
from ..._syntax.lexer import GREEK, Token
from ..sheet import Sheet
from ..symbols import FREE, TIMES, family, is_usual_signal, normalized, undotted

TRUTHS = {"true": "true", "yes": "true", "false": "false", "no": "false"}
_WORDS = frozenset({*FUNCTIONS, *GREEK.values(), *CONSTANTS, *WRAPPERS, "lamda", "infinity"})
_INSIDE_WORDS = frozenset({*ELEMENTARY, *GREEK.values(), "sqrt", "lamda", "expm"})
_LONGEST_NAME = 40  # that is looked for inside a run of letters
_SINGLE = re.compile(r"([A-Za-z](?:bar|tilde|hat|ddot|dot|cal)*)[0-9]*(_([0-9]+|(?:[a-z]+|[A-Z])[0-9]*|.*))?")
_NEVER_FUNCTIONS = ("j", "pi", "I")
# These two match tokens with a space between each two.
_MAGNITUDE = r"[0-9.]+|omega\w*|w\w?|oo|inf|pi"
_POINT = re.compile(rf"-? ?(?:[0-9.]+ )?(?:[ij] )?(?:{_MAGNITUDE})(?: [ij])?(?: \^ \S+)?|[ij]")
_TIME, _OFFSET = r"(?:t|tau|k|n|t_?\w)(?: T\w*)?", r" [-+] \S+(?: \S+)?"
_SHIFT = re.compile(rf"(?:\( )?{_TIME}(?:{_OFFSET})*(?: \) T\w*)?")


class Vocabulary:
    """In `code` every word is one name. `products` collects the words that were cut into several."""

    def __init__(self, sheet: Sheet, *, is_code: bool = False, whole: bool = False) -> None:
        self.sheet, self.is_code, self.whole = sheet, is_code, whole or is_code
        self.products: list[str] = []

    def has_value(self, name: str) -> bool:
        return normalized(name) in self.sheet.names

    def split(self, word: str) -> list[str]:
        """The longest known names first, and otherwise single letters."""
        sheet = self.sheet
        is_known = word in _WORDS or word in LIBRARY or word.lower() in TRUTHS or sheet.is_name(word)
        is_step = sheet.key is not None and normalized(word) in sheet.key.meanings
        if self.whole or is_known or is_step or word in ("log_10", "log_2") or len(word) > 5 * _LONGEST_NAME:
            return [word]
        pieces, rest = [], word
        while rest:
            pieces.append(self.first_name(rest))
            rest = rest[len(pieces[-1]) :]
        letters = [x for x in pieces if len(x) == 1 and not sheet.is_name(x) and x not in FREE]
        if len(pieces) > 3 and len(letters) > 2 and word[1:].islower() and _INSIDE_WORDS.isdisjoint(pieces):
            return [word]
        if len(pieces) > 1:
            self.products.append(word)
        return pieces

    def first_name(self, letters: str) -> str:
        """The name that a run of letters opens with."""
        for n in range(min(len(letters), _LONGEST_NAME), 1, -1):
            start, after = letters[:n], letters[n : n + 1]
            is_cut_short = (
                start.endswith("_") or after == "_" or after.isdigit() or letters[n:].startswith("dot")
            )
            if not is_cut_short and (self.sheet.is_name(start) or start in _INSIDE_WORDS):
                return start
            if start in GREEK.values() and is_cut_short and not start.endswith("_"):
                return start + self.first_letter("x" + letters[n:])[1:]
        return self.first_letter(letters)

    def first_letter(self, letters: str) -> str:
        """With its accents and its subscript."""
        single = _SINGLE.match(letters)
        return single[0] if single else letters

    def is_applied(self, name: str, bracket: str, argument: list[Token], choices: Choices) -> bool:
        """Whether the bracket after a name holds its argument, rather than a factor."""
        name, words = normalized(name), [token.text for token in argument]
        if self.is_code:
            return True
        if name in _NEVER_FUNCTIONS and words != ["t"] and not (name == "I" and words == ["s"]):
            return False
        reference = self.sheet.reference(name, applied=True)
        is_lone = len(words) == 1 and argument[0].kind == "name"
        if is_lone and f"{name}({family(words[0])})" in self.sheet.names:
            return True
        if reference is None and self.sheet.key and name in self.sheet.key.unit_steps:
            return words[:1] in (["t"], ["k"]) or _looks_like_argument(name, bracket, argument)
        if reference is None:
            if words == ["0"] and self.is_coefficient(name):  # Ts + 1 at s = 0
                return False
            if len(words) == 1 and words[0].isdigit() and words != ["0"] and self.is_gain(name):
                return False  # K(s + 2) at s = 0
            return _looks_like_argument(name, bracket, argument)
        value = self.sheet.true.get(reference)
        if reference in self.sheet.variables or symbols_in(value) & FREE or value is None:
            is_point = is_lone or _POINT.fullmatch(" ".join(words)) or _has_commas(argument)
            is_nested = words[:2] == [name, "("]
            is_plain = is_point or is_nested or _is_shift(words) or words[0] == "e"
            return (
                bool(is_plain)
                if bracket == "[" or is_lone
                else choices.takes_other(Ambiguity.ARGUMENT) != bool(is_plain)
            )
        if isinstance(value, Matrix) and bracket == "(" and _is_index(words):
            return True
        is_signal = (is_lone and words[0] in (*TIMES, "s", "z")) or words in (["0"], ["oo"])
        return is_signal or (_is_shift(words) and is_usual_signal(undotted(name)[0]))

    def is_coefficient(self, name: str) -> bool:
        """Whether a name without a value multiplies s in a denominator, as a time constant does."""
        return any(sym("s") in x.args for x in self.products_with(name, side=1))

    def is_gain(self, name: str) -> bool:
        """Whether a name without a value multiplies a sum in s in a numerator."""
        factors = (y for x in self.products_with(name, side=0) for y in x.args)
        return any(y.op == "add" and "s" in y.names("sym") for y in factors)

    def products_with(self, name: str, side: int) -> list[Term]:
        """Those with this factor, unless it is a signal, on one side of the writer's fractions."""
        sheet = self.sheet
        users = (sheet.definitions.get(sheet.names.get(x, "")) for x in sheet.users.get(name, ()))
        fractions = (x for own in users if own and own.source for x in own.source.walk() if x.op == "div")
        products = (x for fraction in fractions for x in fraction.args[side].walk() if x.op == "mul")
        return [] if name in sheet.signals else [x for x in products if sym(name) in x.args]


def _has_commas(argument: list[Token]) -> bool:
    depth = 0
    for token in argument:
        depth += depth_change(token)
        if token.text == "," and not depth:
            return True
    return False


def _is_index(words: list[str]) -> bool:
    return all(word.isdigit() or word in (",", ":", "end") for word in words)


def _is_shift(words: list[str]) -> bool:
    """t - 2, k + 1, (k + 1)T or kT."""
    return bool(_SHIFT.fullmatch(" ".join(words)))


def _looks_like_argument(name: str, bracket: str, argument: list[Token]) -> bool:
    """For a name without a value: x(0), u(t - 2) and f(x, u), but not k(s + 1) or s(2)."""
    words = [token.text for token in argument]
    if name in ("s", "t", "k", "n", "omega") and words not in (["t"], ["k"]):
        return False
    if "|" in words and words.count("|") == 1:
        return True
    if bracket == "[":
        return _is_shift(words) or (len(words) == 1 and (is_usual_signal(name) or not words[0].isdigit()))
    is_word = len(name) > 2 and name.isalpha() and name not in GREEK.values()
    if _has_commas(argument) or len(words) == 1 or is_word:
        return True
    is_signal = is_usual_signal(undotted(name)[0]) or name in ("delta", "Phi", "f", "h")
    is_frequency = bool(re.fullmatch(r"(?:e \^ \W )?[ij] \S+.*", " ".join(words))) and name[0].isupper()
    return (_is_shift(words) and is_signal) or is_frequency
