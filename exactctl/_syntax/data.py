"""The maths that a node of a problem file holds."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import lru_cache

from .._base.errors import MathError, bad_input
from .._base.terms import Term, matrix
from .document import Node
from .grammar import Parser
from .lexer import is_latex, tokens
from .maths import parse_data
from .pasted import bare_rows, blank

_OUTER_DOLLARS = r"\A\$+|(?<!\$)\$+\Z"
_MATLAB_COMMENT = r"(?<=[\s;\]])%[^\n]*"  # which a percentage such as 5% is not
_WORD = re.compile(r"[^\W\d]\w")
_MARKUP = re.compile(f"{_OUTER_DOLLARS}|{_MATLAB_COMMENT}")
_QUOTED_ENTRY = re.compile(r"""(?<=[\[,])(\s*)(["'])([^"'\n]*)\2(?=\s*[],])""")


@contextmanager
def placed(node: Node, name: str = "") -> Iterator[None]:
    """Turns a fault in some maths into bad input at its place in the file."""
    try:
        yield
    except MathError as error:
        raise bad_input(node.place_of(error.at), f"in {name}: {error}" if name else str(error)) from None


def read_term(node: Node, split: Callable[[str], list[str]] | None = None, *, signal: bool = False) -> Term:
    """Typed maths, or a YAML list of entries or of rows. Only a `signal` may hold pulses."""
    if node.term:
        return node.term
    if node.items is not None and signal:
        return matrix([read_term(x, split, signal=True) for x in item.items or [item]] for item in node.items)
    if node.items is not None:
        return matrix(row for item in node.items for row in _rows(item, split))
    text, tex = _bare(node.text or "")
    if not text:
        raise MathError("a value is missing" if node.pairs is None else "maths is needed here, not a map")
    if split and _WORD.search(text):
        return parse_data(text, split, signal=signal, tex=tex)
    return _parsed(text, tex=tex)


def refuse_split_product(node: Node) -> None:
    """Without brackets or commas, A/T t is one formula that lacks a bracket, and no row of two."""
    text, tex = _bare(node.text or "")
    if text and not tex and not set(text) & set("[,;\n"):
        Parser(tokens(text), (), data=True, signal=True).formula()


@lru_cache(512)
def _bare(typed: str) -> tuple[str, bool]:
    """The maths without what was pasted round it, and whether it is LaTeX."""
    text = _MARKUP.sub(blank, typed.rstrip()).rstrip()
    return _QUOTED_ENTRY.sub(r"\1(\3)", bare_rows(text)), is_latex(typed)


_parsed = lru_cache(512)(parse_data)  # each part reads its problem's data again


def entries(node: Node) -> list[tuple[Node, Term]]:
    """The items of a list of formulas, also where semicolons or lines part them."""
    found = []
    for item in node.as_list():
        for piece in _pieces(item):
            with placed(piece):
                read = read_term(piece)
            cells = [x for row in read.args for x in row.args] if read.op == "matrix" else [read]
            found += [(piece, cell) for cell in cells]
    return found


def _pieces(item: Node) -> list[Node]:
    """An item, cut at its semicolons and line ends."""
    text = item.text or ""
    cuts = [x.start() for x in re.finditer(r"[;\n]", text)]
    if not cuts:
        return [item]
    pieces = map(item.slice, [0, *(i + 1 for i in cuts)], [*cuts, len(text)])
    return [piece for piece in pieces if piece.text]


def assignments(node: Node) -> dict[str, Node]:
    """A map, also one typed as `M = 2, k = 1/2`."""
    if node.pairs is not None:
        return node.pairs
    pairs = {}
    for item in node.as_list() if node.text != "" else ():
        text = item.text or ""
        cut = next((i for i, c in enumerate(text) if c in "=:"), None)
        if cut is None:
            raise bad_input(item.place, "write each value as name = number, such as M = 2 or k = 1.5")
        if (name := text[:cut].strip()) in pairs:
            raise bad_input(item.place, f"{name} is given a value twice")
        pairs[name] = item.slice(cut + 1, len(text))
    return pairs


def _rows(item: Node, split: Callable[[str], list[str]] | None) -> list[list[Term]]:
    """An item of a YAML list is one row, but -1 ± 2j is two."""
    row = [_entry(x, split) for x in item.items or [item]]
    if re.fullmatch(r"[^][,]*(±|\+/-|\\pm)[^][,]*", item.text or "") and row[0].op == "matrix":
        return [[x] for x in row[0].args[0].args]
    return [row]


def _entry(node: Node, split: Callable[[str], list[str]] | None) -> Term:
    with placed(node):
        return read_term(node, split)
