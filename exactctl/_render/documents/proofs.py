"""A general proof as paragraphs and displays."""

from __future__ import annotations

import itertools
from typing import TYPE_CHECKING

from ..._base.terms import Term, applied, call, const, literal, sym
from ..._kernel.general.context import Declaration
from ..._kernel.general.proofs import Line, Proof
from ..._values.present import Presenter
from ..maths.layout import Link
from ..maths.notation import Notation
from ..maths.printer import Printer
from ..templates import Inline, typed_maths
from .page import Block, Equation, Page, plain_sentence

if TYPE_CHECKING:
    from ..._kernel.logic.deduction import Deduction


def _typed(maths: str) -> Term:
    return typed_maths(maths).rewrite({sym(name): const(name) for name in ("e", "dots", "oo")}.get)


def _membership(alike: list[Declaration]) -> Term:
    """P, Q in R^(n x n), for matrices of one size."""
    names = [applied(x.name, sym("t")) if "time-varying" in x.properties else sym(x.name) for x in alike]
    rows, cols = alike[0].rows, alike[0].cols
    return call("member", call("list", *names), *map(literal, [rows] if cols == 1 else [rows, cols]))


class _Writer:
    def __init__(self, proof: Proof, printer: Printer) -> None:
        self.write = Notation(Presenter(), {}, [])
        declared = {line.declaration.name for line in (*proof.statement, *proof.argument) if line.declaration}
        self.page = Page(printer, self.write, declared, {})
        self.page.has_blocks = True
        self.cited: list[str] = []

    def inlines(self, text: str) -> list[Inline]:
        pieces = enumerate(text.split("$"))
        return [self.write(_typed(piece)) if i % 2 else piece for i, piece in pieces if piece]

    def lines(self, lines: list[Line], role: str) -> list[Block]:
        page = self.page
        for kind, run in itertools.groupby(lines, lambda line: line.kind):
            if kind == "let":
                self.declare(list(run), role)
            else:
                for line in run:
                    self.line(line)
        found, page.blocks = page.blocks, []
        return found

    def line(self, line: Line) -> None:
        if line.kind == "cite":
            self.cited.append(line.text)
        elif line.kind == "show":
            self.display(_typed(line.text))
        elif not line.formula:
            self.page.paragraph(self.inlines(line.text), "text")
        elif line.formula.op == "invertible":
            self.page.say("proof-invertible", "text", matrix=line.formula.args[0])
        else:
            self.display(line.formula)

    def declare(self, lines: list[Line], role: str) -> None:
        declared = [x.declaration for x in lines if x.declaration]
        by_size = itertools.groupby(declared, lambda x: (x.rows, x.cols))
        spaces = [_membership(list(alike)) for _, alike in by_size]
        kinds: dict[tuple[str, ...], list[Term]] = {}
        for x in declared:
            if words := tuple(sorted(x.properties - {"time-varying"})):
                kinds.setdefault(words, []).append(sym(x.name))
        groups = itertools.groupby(declared, lambda x: (x.rows, x.cols, x.properties))
        matrices = [
            [[sym(x.name) for x in alike], literal(rows), literal(cols), cols == 1, sorted(stated)]
            for (rows, cols, stated), alike in groups
        ]
        # Only a course's own sentence uses `matrices`.
        self.page.say("proof-matrices", role, spaces=spaces, kinds=list(kinds.items()), matrices=matrices)

    def display(self, formula: Term) -> None:
        relations = formula.data if formula.op == "chain" else (formula.op,)
        first, *rest = (self.write(x, tidied=False) for x in formula.args)
        self.page.display(Equation(first, [Link(relation, [x]) for relation, x in zip(relations, rest)]))


def statement(proof: Proof | Deduction, printer: Printer, *, asked: bool) -> list[Block]:
    """`asked` words it as a question."""
    if not isinstance(proof, Proof):
        from .deductions import written

        return [*([plain_sentence("ask-prove", "question")] if asked else []), *written(proof, printer)[0]]
    writer = _Writer(proof, printer)
    if asked:
        writer.page.say("ask-prove", "question")
    return writer.lines(proof.statement, "text")


def own_lines(lines: list[Line], printer: Printer) -> list[Block]:
    """The lines of an author's own proof, each run of one kind under the words that say what it is."""
    writer, blocks = _Writer(Proof("", "", lines, []), printer), list[Block]()
    words = {"assume": "general-assumed", "define": "general-defined", "step": "general-step"}
    for kind, group in itertools.groupby(lines, lambda line: line.kind):
        run = list(group)
        if kind in words and run[0].formula and run[0].formula.op != "invertible":
            writer.page.say(words[kind])
        blocks += writer.lines(run, "text")
    return blocks


def argument(proof: Proof | Deduction, printer: Printer) -> list[Block]:
    """The steps, and after them the facts that they cite."""
    if not isinstance(proof, Proof):
        from .deductions import written

        return written(proof, printer)[1]
    writer = _Writer(proof, printer)
    page = writer.page
    page.paragraph([], "check", page.words("lead-proof"))
    blocks = writer.lines(proof.argument, "text")
    facts = writer.inlines(f" {'; '.join(writer.cited)}.") if writer.cited else []
    page.paragraph([*page.words("proof-cited", count=len(writer.cited)), *facts], "note")
    return blocks + page.blocks
