"""Tokens of typed maths: plain, MATLAB, NumPy, LaTeX and Unicode spellings all give the same ones."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Callable, Iterator
from typing import NamedTuple

from .._base import limits
from .._base.errors import MathError

GREEK = dict(
    zip(
        "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ",
        "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon "
        "phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega".split(),
    )
)
_LETTERS = GREEK | {
    "µ": "mu",
    "∆": "Delta",
    "ϵ": "epsilon",
    "ϕ": "phi",
    "ϑ": "theta",
    "∞": "oo",
    "ℓ": "l",
    "\u2126": "Omega",
}
_SPELLINGS = {"lamda": "lambda", "varepsilon": "epsilon", "varphi": "phi", "vartheta": "theta", "infty": "oo",
              "ell": "l", "top": "T", "intercal": "T", "jmath": "j", "imath": "i"}  # fmt: skip
_SIGNS = {
    "**": "^", "−": "-", "–": "-", "—": "-", "‐": "-", "‑": "-", "‒": "-", "·": "*", "⋅": "*", "×": "*",
    "∗": "*", "÷": "/", "’": "'", "′": "'", "‘": "'", "´": "'", ".'": "'", "ᵀ": "'", "⊤": "'", "+/-": "±",
    "!=": "≠", "~=": "≠", "<=": "≤", ">=": "≥", "⩽": "≤", "⩾": "≥", ":=": "=", "≃": "≈", "\\\\": ";",
    r"\cdot": "*", r"\times": "*", r"\div": "/", r"\pm": "±", r"\mp": "∓", r"\ne": "≠", r"\neq": "≠",
    r"\le": "≤", r"\leq": "≤", r"\ge": "≥", r"\geq": "≥", r"\lt": "<", r"\gt": ">", r"\approx": "≈",
    r"\simeq": "≈", r"\prime": "'", r"\{": "⦃", r"\}": "⦄", r"\cr": ";", r"\lvert": "|", r"\rvert": "|",
    r"\dfrac": r"\frac", r"\tfrac": r"\frac", r"\sqrt": "√", "∫": r"\int",
}  # fmt: skip
_ACCENTS = {"tilde": "tilde", "widetilde": "tilde", "bar": "bar", "overline": "bar", "hat": "hat",
            "widehat": "hat", "dot": "dot", "ddot": "ddot", "mathcal": "cal",
            "\u0303": "tilde", "\u0304": "bar", "\u0305": "bar", "\u0302": "hat",
            "\u0307": "dot", "\u0308": "ddot"}  # fmt: skip
_COMPOSED = {
    "Ã": "Atilde",
    "Ā": "Abar",
    "Â": "Ahat",
    "Ĉ": "Chat",
    "ẋ": "xdot",
    "ż": "zdot",
    "ẏ": "ydot",
    "ẍ": "xddot",
    "ÿ": "yddot",
    "𝒞": "Ccal",
    "𝒪": "Ocal",
}
_FULL_WIDTH = {code + 0xFEE0: code for code in range(0x21, 0x7F)}
_RAISED, _LOWERED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "₀₁₂₃₄₅₆₇₈₉"
_FRACTIONS = {"½": "1/2", "⅓": "1/3", "⅔": "2/3", "¼": "1/4", "¾": "3/4"}

APART = "\u2063"  # keeps two names apart, and is no space
_COMMANDS = "sin cos tan cot sec csc sinh cosh tanh arcsin arccos arctan exp ln log det Re Im".split()
_COMMANDS += "arg min max dim ker".split()

_FONT = r"\\(?:mathbf|mathrm|mathit|mathsf|boldsymbol|bm|operatorname|text|textrm|mathop)"
_LETTER = rf"(?:\\[A-Za-z]+|[A-Za-z]|[{''.join(_LETTERS)}])"
_MODULE = r"(?:(?:np|numpy|sp|sympy|scipy|math|linalg|control)\.(?:linalg\.|matlab\.)?)"
_ENVIRONMENT = r"[bpBv]?(?:small)?matrix|array"
_IN_BRACES = r"(?:[^{}]|\{[^{}]*\})*"

_BLANK = r"[^\S\n]|[\u200b\ufeff~](?!=)"
_CONTINUED_LINE = r"\.\.\.[^\S\n]*\n"
_TEX_SPACE = r"\\[,;:! ]|\\(?:left|right)\."
_TEX_LAYOUT = r"\\(?:q?quad|displaystyle|textstyle|limits|hline|boxed)(?![A-Za-z])"
_SPACE = f"(?P<space>(?:{_BLANK}|{_CONTINUED_LINE}|{_TEX_SPACE}|{_TEX_LAYOUT})+)"
_UNSEEN = rf"(?P<unseen>{APART}|\\(?:left|right|[bB]igg?[lr]?)(?![A-Za-z]))"

_POINT = r"\.(?![./^]|\*(?!\*))"  # and not the dot of ./ or .*
_NUMBER = rf"(?P<num>(?:[0-9]+{_POINT}[0-9]*|\.?[0-9]+)(?:[eE][-+−]?[0-9]+)?)"
_REFERENCE = rf"(?P<ref>@\w+|(?!{_MODULE})[A-Za-z]\w*\.[A-Za-z]\w*)"

_COLUMNS_OF_ARRAY = rf"(?<=array\}})\s*\{{{_IN_BRACES}\}}"
_BEGIN = rf"\\begin\s*\{{(?P<begin>{_ENVIRONMENT})\*?\}}(?:{_COLUMNS_OF_ARRAY})?"
_END = rf"\\end\s*\{{(?P<end>{_ENVIRONMENT})\*?\}}"

_ACCENT = rf"\\(?P<accent>{'|'.join(x for x in _ACCENTS if x.isascii())})(?![A-Za-z])"
_ACCENTED = rf"{_ACCENT}\s*(?:\{{\s*(?P<braced>{_LETTER})\s*\}}|(?P<bare>{_LETTER}))"
_IN_A_FONT = rf"{_FONT}\s*(?:\{{\s*(?P<font>\\?[A-Za-z]+)\s*\}}|\s(?P<fontbare>[A-Za-z])|(?=\{{))"
_WORD = f"{_MODULE}?(?P<word>[A-Za-z][A-Za-z0-9]*)"
_UNICODE_LETTER = f"(?P<letter>[{''.join(_LETTERS)}{''.join(_COMPOSED)}][0-9]*)"
_SUPERSCRIPT = f"(?P<raised>[{_RAISED}]+)"

_ROW_END = r"\\\\(?:\[[0-9.]+\w\w\])?"
_COMMAND = r"\\[A-Za-z]+|\\[{}]"
_LONG_OPERATOR = r"\*\*|\+/-|[!~<>:=]=|\.'|\.(?:[/^]|\*(?!\*))"
_SIGN = rf"(?P<sign>{_ROW_END}|{_COMMAND}|{_LONG_OPERATOR}|[\s\S])"

_ANY_NAME = f"{_ACCENTED}|{_IN_A_FONT}|{_WORD}|{_UNICODE_LETTER}"
_TOKEN = re.compile(
    f"{_SPACE}|{_UNSEEN}|{_NUMBER}|{_REFERENCE}|{_BEGIN}|{_END}|{_ANY_NAME}|{_SUPERSCRIPT}|{_SIGN}"
)

_SUBSCRIPT = rf"_(?:\{{(?P<braced>{_IN_BRACES})\}}|(?P<bare>[A-Za-z0-9]+|{_LETTER}))"
_SUFFIX = re.compile(rf"{APART}*(?:(?P<mark>[\u0302-\u0308])|(?P<lowered>[{_LOWERED}]+)|{_SUBSCRIPT})")
# TeX gives a script or a root one character. Nobody means s^10 or x_2.5 that way, so those stay whole.
_FIRST_OF_SEVERAL = r"[A-Za-z](?=[A-Za-z0-9])|[0-9](?=[A-Za-z]|[1-9](?![0-9]*\.[0-9]))"
_LONG_SCRIPT = re.compile(rf"(?:(?<!\.)[_^]|\\sqrt) *(?:{_FIRST_OF_SEVERAL})")
_TEX = re.compile(r"\\(?:[a-z]{2}|[A-Z][a-z])|\$")


class Token(NamedTuple):
    kind: str  # num, name, ref, sign, begin, end or stop
    text: str
    at: int
    spaced: bool  # white space stands before it


def is_latex(text: str) -> bool:
    return bool(_TEX.search(text))


def is_known_command(name: str) -> bool:
    is_name = _usual_spelling(name) in GREEK.values() or name in _COMMANDS or name in _SPELLINGS
    return is_name or name in _ACCENTS or f"\\{name}" in _SIGNS or name in ("frac", "int", "quad", "qquad")


def long_scripts(text: str) -> list[int]:
    """Where TeX would end a script that plain text goes on with, as in a_12."""
    return [match.end() for match in _LONG_SCRIPT.finditer(text)]


def tokens(
    text: str, split: Callable[[str], list[str]] | None = None, *, tex: bool = False, by_hand: bool = False
) -> list[Token]:
    """`split` may cut a run of letters into several names, as in BK. In `tex` a script takes one character.

    Work `by_hand` may hold commands that are not known, which become signs, and any subscript.
    """
    if len(text) > limits.CHARACTERS:
        raise MathError(f"this formula is past the limit of {limits.CHARACTERS} characters", 0)
    text = text.translate(_FULL_WIDTH)
    ends = [*(long_scripts(text) if tex else ()), len(text)]
    found: list[Token] = []
    at, spaced = 0, False
    while at < len(text):
        end = ends[bisect_right(ends, at)]
        match = _TOKEN.match(text, at)
        if match and match.end() > end and (match["word"] or match["num"]):
            match = _TOKEN.match(text, at, end)
        assert match
        start, at = at, match.end()
        if match["space"] or match["unseen"]:
            spaced = spaced or bool(match["space"])
            continue
        if name := _name(match, by_hand):
            name, at = _with_suffixes(name, text, at, ends, by_hand)
            pieces = split(name) if split and match["word"] else [name]
            items = [("name", "lambda" if piece == "lamda" else piece) for piece in pieces]
        else:
            items = list(_other_tokens(match))
        for kind, value in items:
            found.append(Token(kind, value, start, spaced))
            spaced = value == "\n"
    return [*found, Token("stop", "", len(text), True)]


def _usual_spelling(name: str) -> str:
    r"""lambda for \lambda, λ and lamda."""
    name = name.lstrip("\\")
    return _LETTERS.get(name) or _SPELLINGS.get(name, name)


def _name(match: re.Match[str], by_hand: bool) -> str | None:
    """The name that a match spells, if it is one."""
    if match["accent"]:
        return _usual_spelling(match["braced"] or match["bare"]) + _ACCENTS[match["accent"]]
    if letter := match["letter"]:
        return (_LETTERS | _COMPOSED)[letter[0]] + letter[1:]
    sign = match["sign"] or ""
    if sign[1:].isalpha() and sign[0] == "\\" and sign not in _SIGNS and sign not in (r"\frac", r"\int"):
        name = _usual_spelling(sign)
        if name in GREEK.values() or name in _COMMANDS or sign[1:] in _SPELLINGS:
            return name
        if not by_hand:
            raise MathError(f"the command {sign} is not known", match.start())
    font = match["font"] or match["fontbare"]
    return _usual_spelling(font) if font else match["word"]


def _with_suffixes(name: str, text: str, at: int, ends: list[int], by_hand: bool) -> tuple[str, int]:
    """The name with its accents and subscripts, and where they end."""
    while match := _SUFFIX.match(text, at):
        if match["mark"]:
            name += _ACCENTS.get(match["mark"], "")
        elif match["lowered"]:
            name += "_" + "".join(str(_LOWERED.index(digit)) for digit in match["lowered"])
        elif match["bare"] and (end := ends[bisect_right(ends, at)]) < match.end():
            return f"{name}_{text[match.start('bare') : end]}", end
        else:
            inside = re.sub(rf"{_FONT}|[{{}}\s,{APART}]", "", match["braced"] or match["bare"] or "")
            inside = re.sub(_LETTER, lambda letter: _usual_spelling(letter[0]), inside)
            if "=" in inside and by_hand:  # A_{x = 0} is A at that point
                break
            if not by_hand and not re.fullmatch("[A-Za-z0-9]+", inside):
                raise MathError("a subscript may hold only letters and digits", match.start())
            name += "_" + inside
        at = match.end()
    return name, at


def _other_tokens(match: re.Match[str]) -> Iterator[tuple[str, str]]:
    """The kind and text of each token in a match that is no name."""
    if len(match["num"] or "") > limits.DIGITS:
        raise MathError(f"this number is past the limit of {limits.DIGITS} digits", match.start())
    if match["sign"] in _FRACTIONS and match.string[: match.start()][-1:].isdigit():
        raise MathError("a mixed number is ambiguous: write 2½ as 5/2 or 2.5", match.start())
    for kind in ("num", "ref", "begin", "end"):
        if match[kind]:
            yield kind, match[kind].lstrip("@").replace("−", "-")
    sign = match["sign"]
    if spelled := match["raised"] or _FRACTIONS.get(sign):
        spelled = spelled.translate(str.maketrans(_RAISED, "0123456789-+"))
        if match["raised"]:
            yield "sign", "^"
        yield from ((token.kind, token.text) for token in tokens(f"({spelled})")[:-1])
    elif sign == "″":
        yield from [("sign", "'")] * 2
    elif sign:
        yield "sign", _SIGNS.get(sign[:2] if sign.startswith("\\\\") else sign, sign)
