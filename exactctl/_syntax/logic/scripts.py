"""A script of the proof language: its definitions, facts and theorems, each a list of rows."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from ..._base.errors import MathError, Place, bad_input
from ..._base.terms import Term
from .formulas import Declared, Reader

_LABEL = r"[A-Za-z0-9][\w-]*"
_HEADING = re.compile(rf"(theorem|fact|definition) ({_LABEL}): *(\S.*)")
_LABELLED = re.compile(rf"({_LABEL}): +(.*)")
REFERENCE = re.compile(rf"(?<!\w)@({_LABEL})")  # in prose, to a label or an entry
_KEYWORDS = ("let", "fix", "assume", "suppose", "claim", "obtain", "define", "symbol", "reads", "written")


@dataclass(frozen=True)
class Reason:
    """What follows `by`: a name, and values for some of its variables."""

    name: str
    values: tuple[tuple[str, tuple[Declared, ...], Term], ...] = ()


@dataclass
class Row:
    """`kind` is its first word, or step, or text."""

    kind: str
    place: Place
    label: str = ""
    formula: Term | None = None
    declared: tuple[Declared, ...] = ()
    reasons: tuple[Reason, ...] = ()
    text: str = ""  # prose, or the source of a cited step
    maths: tuple[Term, ...] = ()  # what stands between the dollars of the prose
    block: list[Row] = field(default_factory=list)
    mark: str = ""  # quiet, tried or cited for a step, and granted for a hypothesis


@dataclass
class Entry:
    """A theorem, a fact or a definition, not yet read beyond its heading."""

    kind: str
    name: str
    title: str
    place: Place
    lines: list[tuple[Place, str]] = field(default_factory=list)

    def sections(self) -> tuple[list[str], list[str]]:
        """The lines of its statement and of its proof, without the prose."""
        lines = [line for _, line in self.lines if not line.lstrip().startswith(">")]
        end = next((i for i, line in enumerate(lines) if line.strip() == "proof"), len(lines))
        return lines[:end], lines[end + 1 :]

    def script(self) -> list[str]:
        statement, proof = self.sections()
        return [f"{self.kind} {self.name}: {self.title}", *statement, *(["proof", *proof] if proof else [])]


@contextmanager
def located(place: Place) -> Iterator[None]:
    try:
        yield
    except MathError as error:
        raise bad_input(place, str(error)) from None
    except RecursionError:
        raise bad_input(place, "this is nested too deeply") from None


def entries(text: str, source: str) -> list[Entry]:
    """A line that starts with `..` continues the one above. What only the catalog reads is passed over."""
    found: list[Entry] = []
    for number, line in enumerate(text.expandtabs(4).splitlines(), 1):
        bare = line.strip()
        place = Place(source, number, len(line) - len(line.lstrip()) + 1)
        if not bare or bare.startswith("#") or line.startswith(("chapter ", "include ", "used in ")):
            continue
        if heading := _HEADING.fullmatch(line.rstrip()):
            found.append(Entry(heading[1], heading[2], heading[3], place))
        elif not found:
            raise bad_input(place, "start with a heading such as 'theorem my-name: Its title'")
        elif bare.startswith("..") and found[-1].lines:
            start, above = found[-1].lines.pop()
            found[-1].lines.append((start, f"{above} {bare[2:].strip()}"))
        else:
            found[-1].lines.append((place, line.rstrip()))
    return found


def _outside_brackets(text: str) -> list[str]:
    """The pieces between commas."""
    pieces, depth = [""], 0
    for c in text:
        depth += (c in "([") - (c in ")]")
        if c == "," and not depth:
            pieces.append("")
        else:
            pieces[-1] += c
    return [piece.strip() for piece in pieces]


class _Rows:
    def __init__(self, symbols: Collection[str]) -> None:
        self.symbols, self.functions = symbols, set[str]()

    def reader(self, text: str) -> Reader:
        return Reader(text, self.symbols, self.functions)

    def formula(self, text: str, *, is_prose: bool = False) -> Term:
        """In prose, any name just before a bracket is a function."""
        called = set(re.findall(r"(\w+)\(", text))
        reader = Reader(text, self.symbols, called) if is_prose else self.reader(text)
        found = reader.formula()
        reader.end()
        return found

    def reason(self, text: str) -> Reason:
        found = re.fullmatch(rf"({_LABEL})(?: *\((.*)\))?", text)
        if not found:
            raise MathError(f"'{text}' is not a reason; write a name, or name(A = ..., x(t) = ...)")
        values = []
        for piece in _outside_brackets(found[2]) if found[2] else ():
            left, _, right = piece.partition("=")
            reader = Reader(left, self.symbols, set())
            values.append((*reader.head(), self.formula(right)))
            reader.end()
        return Reason(found[1], tuple(values))

    def prose(self, row: Row, text: str) -> Row:
        if text.count("$") % 2:
            raise MathError("a dollar sign is not closed")
        row.text = text
        row.maths = tuple(self.formula(piece, is_prose=True) for piece in text.split("$")[1::2])
        return row

    def row(self, place: Place, line: str) -> Row:
        word, _, rest = line.partition(" ")
        if word not in ("quiet", "tried", "granted"):
            return self.unmarked(place, line)
        row = self.unmarked(place, f"assume {rest}" if word == "granted" else rest)
        if row.mark or (word != "granted" and row.kind not in ("step", "obtain")):
            raise MathError(f"'{word}' stands before a step that is not cited")
        row.mark = word
        return row

    def unmarked(self, place: Place, line: str) -> Row:
        word, _, rest = line.partition(" ")
        if word == ">" and rest.strip():
            return self.prose(Row("text", place), rest)
        if line == "proof":
            return Row("proof", place)
        row = Row(word, place) if word in _KEYWORDS else Row("step", place)
        rest = rest if word in _KEYWORDS else line
        if word in ("reads", "written"):
            return self.prose(row, rest)
        if word in ("let", "fix", "symbol"):
            reader = self.reader(rest)
            row.declared = reader.declarations()
            reader.end()
            return row
        if word == "define":
            reader = self.reader(rest)
            name, parameters = reader.head()
            reader.expect("=")
            row.declared, row.formula = (Declared(name, parameters=parameters),), reader.sum()
            reader.end()
            return row
        if word == "obtain":
            names, separator, rest = rest.partition(" such that ")
            if not separator:
                raise MathError("write obtain x: n x 1 such that label: FORMULA by REASONS")
            reader = self.reader(names)
            row.declared = reader.declarations()
            reader.end()
        if labelled := _LABELLED.fullmatch(rest):
            row.label, rest = labelled.groups()
        cited = ""
        if row.kind in ("step", "obtain"):
            rest, _, cited = rest.partition(" cited ")
            row.mark = "cited" if cited else ""
            rest, _, reasons = rest.partition(" by ")
            row.reasons = tuple(map(self.reason, _outside_brackets(reasons))) if reasons else ()
        row.formula = self.formula(rest)
        return self.prose(row, cited.strip())


def rows_of(
    entry: Entry, symbols: Collection[str], *, with_proof: bool = True
) -> tuple[list[Row], list[Row]]:
    """The statement and the proof. Indented rows are the block of the step above them."""
    reading, statement, proof = _Rows(symbols), list[Row](), list[Row]()
    levels = [(1, statement)]
    for place, line in entry.lines:
        with located(place):
            row = reading.row(place, line.strip())
            if row.kind == "proof" and levels[0][1] is proof:
                raise MathError("the proof has begun already")
            if row.kind == "proof":
                if not with_proof:
                    break
                levels = [(1, proof)]
                continue
            if place.column > levels[-1][0]:
                above = levels[-1][1][-1:]
                if not above or above[0].kind not in ("step", "obtain") or levels[0][1] is statement:
                    raise MathError("only a step of a proof has an indented block; continue a line with '..'")
                levels.append((place.column, above[0].block))
            while place.column < levels[-1][0]:
                levels.pop()
            if place.column != levels[-1][0]:
                raise MathError("this line is indented like none above it")
            levels[-1][1].append(row)
    return statement, proof


def walk(rows: list[Row]) -> Iterator[Row]:
    for row in rows:
        yield row
        yield from walk(row.block)
