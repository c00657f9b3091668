"""Keeping equations on the page: chains and sums break, and what cannot is named and given below."""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property

from ..._base.terms import Term, call, matrix, sym, term
from ..._values.decimals import is_rounded
from .printer import GRIDS, Printer, name_parts

Line = tuple[Term | None, Term]
_IN_NUMBERS = frozenset(("num", "const", "neg", "add", "mul", "div", "pow", "seq"))
_DIGITS_A_LINE = 56
_MAX_FRAMED_LINES = 6
_MAX_FRAMED_ROWS = 26  # a frame cannot break across pages


@dataclass
class Link:
    """One side of a chain. The first of `forms` that fits is taken; an optional link may be dropped."""

    relation: str | Term
    forms: list[Term]
    optional: bool = False
    boxed: bool = False
    arithmetic: bool = False  # the numbers put in, on the way to the value


@dataclass
class Display:
    """Lines whose right parts start under one another."""

    lines: list[Line]
    framed: bool = False
    explains: bool = False  # it gives a name that the display before it used
    fold: bool = False  # it belongs to the arithmetic that unfolds on demand
    mark: str = ""  # the stop or comma of its sentence
    kind: str = field(default="display", init=False)

    @property
    def ending(self) -> Term:
        """The last thing that it shows."""
        x = self.lines[-1][1]
        while x.op == "seq" and x.args:
            x = x.args[-1]
        return x

    @cached_property
    def height(self) -> int:
        """About how many lines of text it takes."""
        return sum(_rows(right) + 1 for _, right in self.lines)

    def marked_lines(self) -> list[Line]:
        """With the mark at the end. A table has none."""
        if not self.mark or self.ending.op == "table":
            return self.lines
        *before, (left, right) = self.lines
        return [*before, (left, _marked(right, self.mark))]


def _marked(x: Term, mark: str) -> Term:
    """Cases hold the mark themselves, to set it in their last row."""
    if x.op == "cases":
        return Term("cases", x.args, mark)
    if x.op == "seq" and x.data == "running":
        return Term("seq", (*x.args, Term("mark", data=mark)), x.data)
    if x.op == "seq" and x.args:
        return seq(*x.args[:-1], _marked(x.args[-1], mark))
    return seq(x, Term("mark", data=mark))


def sign(name: str | Term) -> Term:
    return name if isinstance(name, Term) else Term("sign", data=name)


def seq(*pieces: Term) -> Term:
    return Term("seq", pieces)


class Layout:
    def __init__(self, printer: Printer, taken: set[str]) -> None:
        self.width = printer.width
        self.letter = next(
            (x for x in ("c", "h", "u", "cc") if not any(name_parts(n).base == x for n in taken)), "c"
        )
        self.names: dict[Term, Term] = {}  # each piece keeps the name that it was first given
        self.explained: set[tuple[Term, Term]] = set()
        self.stated: dict[Term, Term] = {}  # the last value that was given for each symbol

    def equation(
        self, head: Term, links: list[Link], letter: str = "", *, is_name: bool = False
    ) -> list[Display]:
        """`letter` is what the entries of a wide matrix are called. Named pieces may share a denominator."""
        if head.op == "table" and self.width(head) > 0.97 and _is_numeric_grid(head):
            return [x for piece in self.columns_apart(head) for x in self.rows_apart(piece)]
        if not links and self.width(head) > 1 and _is_long_quotient(head):
            relation = head.data[0] if head.op == "chain" else head.op
            return self.equation(head.args[0], [Link(relation, [head.args[1]])], letter)
        if links and head.op == "sym":
            self.stated[head] = links[-1].forms[0]
        pending: list[tuple[Term, Term]] = []
        lines: list[Line] = []
        left: Term | None = head
        if self.width(head) > (0.3 if links else 1):
            broken = self.broken(head, 0.97, pending, "")
            lines, left = [(None, piece) for piece in broken], None
        answers: set[Term] = set()  # names that are boxed in place of the matrix that they make up
        room = 0.93 - (self.width(left) if left else 0)
        framed, open_line, rest = False, len(lines) == 1, list[Display]()
        for i, link in enumerate(links):
            relation = sign(link.relation)
            space = room - self.width(relation) + 0.03
            if relation.op == "arrow" and space < self.width(link.forms[0]) <= room - 0.08:
                lines += [(None if lines else left, relation), (None, seq(sign("indent"), link.forms[0]))]
                open_line = False
                continue
            form = next((form for form in link.forms if self.width(form) <= space), link.forms[-1])
            trial: list[tuple[Term, Term]] = []
            names = dict(self.names)
            pieces = self.broken(form, space, trial, letter)
            if trial and (halves := self.at_the_slash(form, space, in_full=not (link.optional or is_name))):
                self.names, trial, pieces = names, [], halves
            if link.optional and (trial or len(pieces) > 3 or _runs_on(pieces[0])):
                self.names = names
                continue
            if link.boxed and trial and is_rounded(form) and _holds_only_names(pieces, trial):
                link, answers = replace(link, boxed=False), {name for name, _ in trial}
            apart = link.boxed and 1 < len(pieces) <= _MAX_FRAMED_LINES  # its frame holds nothing else
            apart = apart and sum(map(_rows, pieces)) <= _MAX_FRAMED_ROWS
            if framed or (apart and lines and left):
                self.names = names
                rest = self.equation(head, links[i:], letter)
                break
            pending += trial
            framed = apart
            first = seq(relation, call("box", pieces[0]) if link.boxed and len(pieces) == 1 else pieces[0])
            if open_line and len(pieces) == 1 and self.width(seq(lines[-1][1], first)) <= room + 0.04:
                lines[-1] = (lines[-1][0], seq(lines[-1][1], first))
            else:
                lines.append((None if lines else left, first))
            lines += [(None, seq(sign("indent"), piece)) for piece in pieces[1:]]
            open_line = len(pieces) == 1
        found = [Display(lines or [(None, head)], framed)]
        explained: list[Display] = []
        for name, value in pending:
            if (name, value) not in self.explained or self.names.get(value) != name or name in answers:
                self.explained.add((name, value))
                meaning = replace(_link_to(value), boxed=name in answers)
                explained += self.equation(name, [meaning], is_name=True)
        for display in explained:
            display.explains = True
        return found + explained + rest

    def columns_apart(self, table: Term) -> Iterator[Term]:
        """A wide table as several, each of which repeats the labels in its first column."""

        def piece(start: int, end: int) -> Term:
            rows = [(row.args[0], *row.args[start:end]) for row in table.args]
            while len(rows) > 1 and set(rows[-1][1:]) == {seq()}:
                rows.pop()
            across, down = table.data or ((), ())
            cuts = tuple(i for i in across if i < len(rows)), tuple(i for i in down if i == 1)
            return Term("table", matrix(rows).args, cuts)

        start, cols = 1, len(table.args[0].args)
        while start < cols:
            end = next(
                (i for i in range(cols, start + 1, -1) if self.width(piece(start, i)) <= 0.97), start + 1
            )
            yield piece(start, end)
            start = end

    def rows_apart(self, table: Term) -> list[Display]:
        """A column of matrices that is too wide even alone, with each of them set upright by its label."""
        (_, heading, *_), *rows = (row.args for row in table.args)
        if (
            self.width(table) <= 0.97
            or heading.op != "sym"
            or any((x[0].op, x[1].op) != ("num", "matrix") for x in rows)
        ):
            return [Display([(None, table)])]
        heads = (sym(f"{heading.data.partition('_')[0]}_{row[0].data}") for row in rows)
        new = [(head, row[1]) for head, row in zip(heads, rows) if self.stated.get(head) != row[1]]
        return [x for head, value in new for x in self.equation(head, [_link_to(value)])]

    def broken(self, x: Term, room: float, pending: list[tuple[Term, Term]], letter: str) -> list[Term]:
        """x as pieces that each fit a line."""
        if self.width(x) <= room:
            return [x]
        if x.op == "num":
            return [
                Term("num", data=x.data[i : i + _DIGITS_A_LINE])
                for i in range(0, len(x.data), _DIGITS_A_LINE)
            ]
        if stretches := self.stretches(x, room - 0.08, letter):
            return stretches
        pieces = list(_pieces(x))
        stays_whole = x.op == "mul" and sum(self.width(y) > 0.2 for y in x.args) < 2 and not _has_outer_sum(x)
        if stays_whole and any(_is_numeric_grid(y) and self.width(y) <= room - 0.08 for y in x.args):
            stays_whole = False
        if len(pieces) < 2 or stays_whole:
            return [self.shrunk(x, room, pending, letter)]
        lines: list[Term] = []
        for before, piece, after in pieces:
            parts = self.broken(piece, room - 0.08, pending, letter if x.op != "add" else "")
            parts[0] = seq(*before, parts[0])
            parts[-1] = seq(parts[-1], *after)
            if lines and self.width(seq(lines[-1], parts[0])) <= room - 0.04:
                lines[-1] = seq(lines[-1], parts.pop(0))
            lines += parts
        return lines

    def stretches(self, x: Term, room: float, letter: str) -> list[Term]:
        """A matrix in numbers or decimals whose columns run on over lines, between one pair of brackets."""
        if x.op != "matrix" or x.data or len(x.args) < 2:
            return []
        if not _is_numeric_grid(x) and (letter or not any("." in y.data for y in x.nodes() if y.op == "num")):
            return []
        rows, cols = len(x.args), len(x.args[0].args)
        for count in range(2, min(cols, _MAX_FRAMED_LINES, _MAX_FRAMED_ROWS // rows) + 1):
            edges = [-(-k * cols // count) for k in range(count + 1)]
            blocks = [matrix(row.args[a:b] for row in x.args) for a, b in itertools.pairwise(edges)]
            if all(self.width(block) <= room for block in blocks):
                places = ["first", *["middle"] * (count - 2), "last"]
                return [Term("stretch", (block,), place) for block, place in zip(blocks, places)]
        return []

    def at_the_slash(self, x: Term, room: float, *, in_full: bool) -> list[Term]:
        """A quotient with its sides on lines of their own. `in_full`, one in numbers may break them too."""
        minus, x = ([sign("negative")], x.args[0]) if x.op == "neg" else ([], x)
        if x.op == "sqrt" and x.args[0].op == "div" and is_rounded(x):  # a magnitude
            x = call("div", *(call("sqrt", side) for side in x.args[0].args))
        if x.op != "div":
            return []
        fits = not minus and all(y.op == "add" and self.width(y) <= room - 0.08 for y in x.args)
        if not fits and not (in_full and (len(x.names("sym")) == 1 or is_rounded(x))):
            return []
        lines, named, names = list[Term](), list[tuple[Term, Term]](), dict(self.names)
        for front, side in zip((minus, [sign("over")]), x.args):
            pieces = self.broken(side, room - 0.08, named, "")
            if side.op == "add" or (lines and side.op not in ("num", "sym", "pow", "sqrt")):
                pieces[0] = seq(sign("open"), pieces[0])
                pieces[-1] = seq(pieces[-1], sign("close"))
            lines += [seq(*front, pieces[0]), *pieces[1:]]
        self.names = names
        return [] if named or len(lines) > _MAX_FRAMED_LINES else lines

    def shrunk(self, x: Term, room: float, pending: list[tuple[Term, Term]], letter: str) -> Term:
        """x on one line, with parts of it named."""
        if self.width(x) <= room or not x.args:
            return x
        if x.op in GRIDS:
            return self.narrow_matrix(x, room, pending, letter)
        args = list(x.args)
        for i in sorted(range(len(args)), key=lambda i: -self.width(args[i])):
            excess = self.width(Term(x.op, tuple(args), x.data)) - room
            if excess <= 0 or self.width(args[i]) < 0.08:
                break
            if (
                args[i].op in ("matrix", "div", "mul", "sqrt", "neg", "sum", "pow", "function")
                and excess < self.width(args[i]) - 0.2
            ):
                args[i] = self.shrunk(args[i], self.width(args[i]) - excess, pending, "")
            else:
                args[i] = self.named(args[i], pending)
        return Term(x.op, tuple(args), x.data)

    def named(self, x: Term, pending: list[tuple[Term, Term]], name: Term | None = None) -> Term:
        if known := next((other for other, value in pending if value == x), None):
            return known
        name = name or self.names.setdefault(x, sym(f"{self.letter}_{len(self.names) + 1}"))
        pending.append((name, x))
        return name

    def narrow_table(self, table: Term, room: float, pending: list[tuple[Term, Term]]) -> Term:
        """With names for its widest cells, as few as will do."""
        cells = dict.fromkeys(y for row in table.args for y in row.args if y.args)
        for widest in sorted(cells, key=self.width, reverse=True):
            if self.width(table) <= room or self.width(widest) < 0.08:
                break
            name = self.named(widest, pending)
            rows = ([name if y == widest else y for y in row.args] for row in table.args)
            table = Term("table", matrix(rows).args, table.data)
        return table

    def narrow_matrix(self, x: Term, room: float, pending: list[tuple[Term, Term]], letter: str) -> Term:
        rows, cols = len(x.args), len(x.args[0].args)
        share = room / cols - 0.035
        in_blocks = x.op == "matrix" and cols > 1 and _is_numeric_grid(x)
        if x.op == "table":
            return self.narrow_table(x, room, pending)
        if not in_blocks and (share >= 0.05 or cols == 1):

            def cell(i: int, j: int, y: Term) -> Term:
                spot = f"{i}{j}" if max(rows, cols) < 10 else f"{i}_{j}"
                name = sym(f"{letter}_{spot if min(rows, cols) > 1 else max(i, j)}") if letter else None
                is_short = self.width(y) <= min(share, 0.1) or (_is_number(y) and self.width(y) <= share)
                return y if is_short else self.named(y, pending, name)

            cells = ([cell(i, j, y) for j, y in enumerate(row.args, 1)] for i, row in enumerate(x.args, 1))
            return Term(x.op, matrix(cells).args, x.data)
        groups = min(cols, 8, max(int(self.width(x) / 0.75) + 1, 2))
        edges = [round(k * cols / groups) for k in range(groups + 1)]
        blocks = (matrix(row.args[a:b] for row in x.args) for a, b in itertools.pairwise(edges))
        return matrix([[self.named(block, pending) for block in blocks]])

    def joined(self, a: Display, b: Display) -> Display | None:
        """Two short displays on one line."""
        if len(a.lines) > 1 or len(b.lines) > 1 or (a.explains, a.fold) != (b.explains, b.fold):
            return None
        first, second = (seq(*filter(None, display.lines[0])) for display in (a, b))
        both = seq(first, sign("gap"), second)
        if self.width(both) > 0.95 or "table" in {y.op for y in both.nodes()}:
            return None
        if abs(_rows(first) - _rows(second)) > 5:  # a number is lost beside a tall matrix
            return None
        return Display([(None, both)], explains=a.explains, fold=a.fold)


def _link_to(x: Term) -> Link:
    return Link("approx" if is_rounded(x) else "eq", [x])


def _rows(x: Term) -> int:
    return max([1, *(len(y.args) for y in x.nodes() if y.op in GRIDS)])


def _holds_only_names(pieces: list[Term], named: list[tuple[Term, Term]]) -> bool:
    """Whether there is nothing to read in them but these names and zeros."""
    leaves = {y for x in pieces for y in x.nodes() if y.op in ("num", "sym")}
    return leaves <= {term(0), *(name for name, _ in named)}


def _runs_on(x: Term) -> bool:
    return any(y.op == "stretch" for y in x.nodes())


def _is_long_quotient(x: Term) -> bool:
    """Whether it is an equation that gives a short symbol as a quotient."""
    is_equation = x.op in ("eq", "chain") and len(x.args) == 2
    return is_equation and x.args[0].op in ("sym", "apply") and x.args[1].op == "div"


def _is_number(x: Term) -> bool:
    """A fraction or a decimal, be it complex or with a power of ten, or an empty cell."""
    return {y.op for y in x.nodes()} <= _IN_NUMBERS


def _is_numeric_grid(x: Term) -> bool:
    """The first row and column of a table are its labels."""
    if x.op not in GRIDS:
        return False
    first = int(x.op == "table")
    cells = [y for row in x.args[first:] for y in row.args[first:]]
    return all(_is_number(y) or (first and _is_numeric_grid(y)) for y in cells)


def _has_outer_sum(x: Term) -> bool:
    """Whether a product ends in a sum, or is a sum that a unit step switches on."""
    first, last = x.args[0], x.args[-1]
    return last.op == "add" or (first.op == "add" and last.op == "apply" and last.data == "H")


def _pieces(x: Term) -> Iterator[tuple[list[Term], Term, list[Term]]]:
    """Where x may break: each part with the signs before and after it."""

    def wrapped(y: Term, ops: tuple[str, ...], before: list[Term]) -> tuple[list[Term], Term, list[Term]]:
        if y.op not in ops:
            return before, y, []
        return [*before, sign("open")], y, [sign("close")]

    for i, y in enumerate(x.args):
        if x.op == "add":
            signed = i and y.op in ("neg", "pm")
            yield wrapped(
                y.args[0] if signed else y,
                ("add",),
                [sign({"neg": "minus", "pm": "pm"}.get(y.op, "plus"))] if i else [],
            )
        elif x.op == "mul":
            yield wrapped(y, ("add", "neg"), [sign("dot" if y.op != "add" else "space")] if i else [])
        elif x.op in ("and", "or"):
            yield wrapped(y, ("and", "or"), [sign(x.op)] if i else [])
        elif x.op in ("eq", "same", "ne", "lt", "le", "gt", "ge"):
            yield [sign(x.op)] if i else [], y, []
        elif x.op == "chain":
            yield [sign(x.data[i - 1])] if i else [], y, []
        elif x.op == "matrix" and len(x.args) == 1 and not x.data and _is_numeric_grid(x):
            for j, cell in enumerate(y.args, 1):
                yield [sign("open")] if j == 1 else [], cell, [sign("comma" if j < len(y.args) else "close")]
        elif x.op == "list":
            yield [], y, [sign("comma")] if i < len(x.args) - 1 else []
