"""A whole document as lines with their statements, prose and headings."""

from __future__ import annotations

import re
from collections.abc import Container, Iterable, Iterator
from itertools import accumulate, pairwise

from ..._syntax.hand.latex import respelled
from ..._syntax.hand.relations import balance, depths
from ..._syntax.hand.spellings import in_one_spelling
from ..._syntax.hand.words import is_word
from ..._syntax.pasted import DRAWN
from . import code, latex, markup
from .displays import flattened
from .drawn import stack_drawn_rows
from .headings import latex_headings, plain_heading
from .joining import Joiner
from .printed import bracket_printed_rows
from .prose import Piece, pieces
from .spans import PLACE, Span, maths_taken_out
from .statements import Heading, Kind, Line, Statement
from .tables import routh_rows

_LET = re.compile(r"\s*(?:let\s+\w+\s*:|[Ll]et\s[^:=]{1,80}:\s*\S{1,12}\s*(?:x|×|\\times)\s*[\w(])")
_COMMENT = re.compile(r"(?<!\S)[%#]+ ?([A-Za-z][^%#]*)$")
_HEAD = re.compile(r"([^\W\d]\w*)\s*(?:\(\w\))?\s*=")


def read(
    text: str, names: Iterable[str] = (), labels: Container[str] = (), breaks: Iterable[int] = ()
) -> list[Line]:
    """`names` are those of the problem, which are no words, and `labels` those of its answers that are.

    After each of the lines in `breaks` another file or box begins, to which no markup or code runs on.
    """
    source, known, found, has_declarations = text.split("\n"), set(names), list[Line](), False
    for start, end in pairwise([0, *breaks, len(source)]):
        reader = _Reader("\n" * start + "\n".join(source[start:end]), known, labels)
        reader.has_declarations = has_declarations
        found += reader.read()
        has_declarations = reader.has_declarations
    return found


class _Reader:
    def __init__(self, text: str, names: set[str], labels: Container[str]) -> None:
        self.source, self.names = text.split("\n"), names
        self.lines: dict[int, Line] = {}
        self.ends: dict[int, int] = {}  # the last line of the statements that start on a line
        self.joiner = Joiner(names, labels)
        self.spans: list[Span] = []
        self.has_declarations = False

    def line(self, index: int) -> Line:
        return self.lines.setdefault(index + 1, Line(index + 1))

    def read(self) -> list[Line]:
        lines, dashed = self.strip_markup(self.without_code())
        closes, i = _bracket_ends(lines), 0
        while i < len(lines):
            end = closes.get(i, i)
            self.text_line("\n".join(lines[i : end + 1]), i)
            i = end + 1
        for statement, last in self.joiner.statements():
            self.add(statement, last)
        found = [self.lines[number] for number in sorted(self.lines)]
        for line in found:
            shown = self.source[line.number - 1 : self.ends.get(line.number, line.number)]
            line.text = " ".join(filter(None, (x.strip() for x in shown[:200])))
            line.dashed = line.number - 1 in dashed and bool(line.statements) and not line.prose.strip(" §.")
        return _with_whole_sentences(found)

    def add(self, statement: Statement, last: int) -> None:
        self.line(statement.line - 1).statements.append(statement)
        self.ends[statement.line] = max(last, self.ends.get(statement.line, 0))

    def without_code(self) -> list[str]:
        """Takes the statements of code, and returns the lines with that code left blank."""
        lines, is_code, verbatim = code.listings([line.translate(DRAWN).rstrip() for line in self.source])
        is_code -= bracket_printed_rows(lines)
        for i in is_code:
            if comment := _COMMENT.search(lines[i]):
                self.line(i).prose = f" {comment[1]} ."
        for first, last, statements in code.commands(lines, is_code):
            for statement in statements:
                statement.text = in_one_spelling(statement.text)
                self.line(first).statements.append(statement)
                self.ends[first + 1] = last + 1
                self.names.update(_HEAD.findall(statement.text))
        is_code |= {i for i in verbatim if lines[i].lstrip().startswith("#")}
        return ["" if i in is_code else line for i, line in enumerate(lines)]

    def strip_markup(self, lines: list[str]) -> tuple[list[str], set[int]]:
        """Takes out tables, headings and spans of maths. Returns as `markup.without_markdown` does."""
        lines = latex.body(markup.without_html("\n".join(lines)).split("\n")).split("\n")
        for i, row in routh_rows(lines).items():
            self.add(Statement(in_one_spelling(respelled(row)), i + 1, Kind.ROW, "\\" in row), i + 1)
            lines[i] = "".join(re.findall(r"\\end\{\w+\}.*", lines[i]))
        text, self.spans = maths_taken_out("\n".join(lines))
        text, headings = latex_headings(text)
        for i, found in headings.items():
            self.line(i).headings += found
        lines, dashed = markup.without_markdown(latex.without_layout(text).split("\n"))
        stack_drawn_rows(lines)
        return lines, dashed

    def text_line(self, text: str, i: int) -> None:
        """Reads one line of the remaining text, with any others that close its brackets."""
        heading, rest = plain_heading(text)
        if heading:
            self.line(i).headings.append(heading)
            rest = rest or self.maths_in_title(heading, text)
        if not rest.strip() or heading or (i + 1 in self.lines and self.line(i).headings):
            self.joiner.add(Piece("break" if not rest.strip() else "stop", ".", i))
        whole = PLACE.sub(lambda match: self.spans[int(match[1])].text, rest).strip()
        if self.is_declaration(whole):
            self.add(Statement(whole, i + 1, Kind.DECLARATION), i + 1)
            self.joiner.add(Piece("stop", ".", i))
        elif rest.strip():
            self.take(self.pieces_of(rest, i, is_tex=False), is_tex=False)
            self.joiner.add(Piece("row", "", i))

    def maths_in_title(self, heading: Heading, text: str) -> str:
        """A Markdown heading may be an equation, or hold some in dollars. One # may open a comment."""
        if "\ue000" in heading.title:
            return heading.title
        words = re.findall(r"(?<![\w\\{.])[A-Za-z]{2,}(?![\w(])", heading.title)
        is_bare = text.lstrip().startswith("##") and not any(is_word(word, self.names) for word in words)
        return re.sub(r"^\(?[a-z]\)\s", "", heading.title) if is_bare else ""

    def is_declaration(self, text: str) -> bool:
        """Once matrices without entries are declared, a hypothesis may open with a capital too."""
        self.has_declarations |= bool(_LET.match(text))
        is_hypothesis = self.has_declarations and re.match(r"\s*(?:[Aa]ssume|Suppose)\s", text)
        return bool(_LET.match(text) or is_hypothesis)

    def pieces_of(self, text: str, i: int, *, is_tex: bool) -> Iterator[Piece]:
        return pieces(in_one_spelling(flattened(respelled(text))), i, self.names, is_tex=is_tex)

    def take(self, found: Iterable[Piece], *, is_tex: bool) -> None:
        """Hands pieces to the joiner, and adds them to the prose of their lines."""
        for piece in found:
            if piece.kind == "place":
                self.take_span(self.spans[int(piece.text[1:-1])])
                continue
            if piece.kind == "maths":
                self.names.update(_HEAD.findall(piece.text[:200]))
            if piece.kind in ("maths", "words", "stop", "comma"):
                is_formula = piece.kind == "maths" and not piece.text.strip().isdigit()
                self.line(piece.line).prose += " §" if is_formula else f" {piece.text}"
            self.joiner.add(piece, is_tex=is_tex)

    def take_span(self, span: Span) -> None:
        edge = Piece("row" if span.is_display else "edge", "", span.line)
        self.joiner.add(edge)
        text = span.text.replace("$", " ")
        self.take(self.pieces_of(text, span.line, is_tex=span.is_tex), is_tex=span.is_tex)
        self.joiner.add(edge)


def _bracket_ends(lines: list[str]) -> dict[int, int]:
    """For each line that leaves a bracket open, the line that closes it within the same statement."""
    levels = [0, *accumulate(map(balance, lines))]
    found, waiting = {}, list[int]()
    for i, line in enumerate(lines):
        if waiting and (not line.strip() or _starts_anew(line)):
            waiting.clear()
        while waiting and levels[i + 1] <= levels[waiting[-1]]:
            found[waiting.pop()] = i
        if levels[i + 1] > levels[i]:
            waiting.append(i)
    return found


def _starts_anew(line: str) -> bool:
    """Whether the line has an equation of its own, rather than the end of a bracket opened above."""
    equals = line.find("=")
    return equals >= 0 and min(depths(line[:equals])) >= 0


def _with_whole_sentences(lines: list[Line]) -> list[Line]:
    """A sentence that runs on to the next line counts as the prose of the line on which it ends."""
    for before, line in zip(lines, lines[1:]):
        runs_on = (
            before.prose[-1:].isalpha() and line.prose[1:2].islower() and line.number == before.number + 1
        )
        if runs_on and not line.headings and len(before.prose) < 1000:
            kept, stop, opening = before.prose.rpartition(" .")
            before.prose, line.prose = kept + stop, opening + line.prose
    return lines
