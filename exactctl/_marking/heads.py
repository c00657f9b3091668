"""Left sides that are more than a name: f(x, u), G(0), ∂f/∂x, and the primes of equations of motion."""

from __future__ import annotations

import re
from collections.abc import Container

from .._algebra.rates import rates
from .._syntax.lexer import GREEK
from .._terms import Term

_NAME = r"\\?[^\W\d]\w*"
_PARTIAL = re.compile(
    rf"\\[dt]?frac\s*\{{\s*(?:\\partial|∂)\s*(?P<a>{_NAME})\s*\}}\s*\{{\s*(?:\\partial|∂)\s*(?P<b>{_NAME})\s*\}}"
    rf"|(?:\\partial\s*|∂|\bd)(?P<c>{_NAME})\s*/\s*(?:\\partial\s*|∂|d)(?P<d>{_NAME})"
)
_APPLIED = re.compile(rf"(?<![\w\\])({_NAME})\((\s*[\w|]+\s*(?:[,|]\s*\w+\s*)*)\)")


def _plain(name: str) -> str:
    return GREEK.get(name, name).lstrip("\\").replace("_", "")


def head_name(symbol: Term) -> str:
    """The one word that stands for such a symbol of a solution, or else nothing."""
    if not symbol.args or any(x.op not in ("sym", "num") for x in symbol.args):
        return ""
    words = [_plain(x.data) for x in symbol.args]
    if symbol.op == "partial":
        return f"D{words[0]}By{words[1]}"
    if symbol.op == "apply" and (len(words) > 1 or symbol.args[0].op == "num"):
        return f"{_plain(symbol.data)}At{''.join(words)}"
    return ""


def in_words(statement: str, heads: Container[str], variables: Container[str]) -> str:
    """The statement with those `heads` as single words, and with the derivatives of `variables` by name."""

    def partial(found: re.Match[str]) -> str:
        above, below = found["a"] or found["c"], found["b"] or found["d"]
        if (name := f"D{_plain(above)}By{_plain(below)}") in heads:
            return name
        return f"diff({above}, {below})" if re.search("∂|partial", found[0]) else found[0]

    def applied(found: re.Match[str]) -> str:
        name = f"{_plain(found[1])}At{''.join(map(_plain, re.findall(_NAME + '|[0-9]+', found[2])))}"
        return name if name in heads else found[0]

    def primed(found: re.Match[str]) -> str:
        name = GREEK.get(found[1], found[1]).lstrip("\\")
        return list(rates(name, len(found[2]) + 1))[-1] if name in variables else found[0]

    return re.sub(rf"({_NAME})('+)", primed, _APPLIED.sub(applied, _PARTIAL.sub(partial, statement)))
