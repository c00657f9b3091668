"""Definitions, facts and theorems in their order, and what each says."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field

from ..._base.errors import MathError, bad_input, no_such
from ..._syntax.logic.scripts import Entry, Row, located, rows_of
from . import nodes
from .meaning import Scope, Symbol
from .nodes import Node, Variable, make

Frame = list[tuple[str, list[Variable] | Node]]  # what a block has fixed, supposed and obtained, in order


class Book:
    """Entries in their order. Each may use only those before it, so there is no circle."""

    def __init__(self, entries: Iterable[Entry]) -> None:
        self.entries: dict[str, Entry] = {}
        for entry in entries:
            if self.entries.setdefault(entry.name, entry) is not entry or entry.name == "induction":
                raise bad_input(entry.place, f"the name '{entry.name}' is taken")
        self.order = {name: i for i, name in enumerate(self.entries)}
        self.symbols = {name for name, x in self.entries.items() if x.kind == "definition"}
        self._meanings: dict[str, tuple[Node, Symbol | None]] = {}
        self._rows: dict[tuple[str, bool], tuple[list[Row], list[Row]]] = {}

    def rows(self, name: str, *, with_proof: bool = False) -> tuple[list[Row], list[Row]]:
        """The statement and the proof. Only the symbols up to this entry are words to it."""
        if (name, with_proof) not in self._rows:
            known = {x for x in self.symbols if self.order[x] <= self.order[name]}
            self._rows[name, with_proof] = rows_of(self.entries[name], known, with_proof=with_proof)
        return self._rows[name, with_proof]

    def earlier(self, name: str, user: str) -> tuple[Node, Symbol | None]:
        if name not in self.entries:
            raise MathError(no_such("label, definition, fact or theorem", name, self.entries).split(";")[0])
        if self.order[name] >= self.order[user]:
            raise MathError(f"'{name}' does not come before '{user}', so it cannot be used there")
        return self.meaning(name)

    def scope(self, user: str) -> Scope:
        def symbol(name: str) -> Symbol:
            found = self.earlier(name, user)[1]
            if not found:
                raise MathError(f"'{name}' is not a definition")
            return found

        return Scope(symbol)

    def meaning(self, name: str) -> tuple[Node, Symbol | None]:
        """What an entry says, as one closed formula, and the symbol that it defines."""
        if name not in self._meanings:
            entry = self.entries[name]
            rows, proof = self.rows(name, with_proof=entry.kind != "theorem")
            if proof:
                raise bad_input(proof[0].place, f"a {entry.kind} has no proof")
            if entry.kind == "definition":
                self._meanings[name] = _definition(entry, rows, self.scope(name))
            else:
                level = Level(self.scope(name))
                claims = level.state(entry, rows)
                self._meanings[name] = closed(level.frame, make("and", *(x for _, x in claims))), None
        return self._meanings[name]


def _definition(entry: Entry, rows: list[Row], scope: Scope) -> tuple[Node, Symbol]:
    """Its `let` rows are its parameters. One `claim`, `define` or `symbol` row gives its meaning."""
    variables, parameters = list[Variable](), list[Variable]()
    rows = [row for row in rows if row.kind not in ("text", "reads", "written")]
    if (
        len(rows) < 2
        or {x.kind for x in rows[:-1]} != {"let"}
        or rows[-1].kind not in ("claim", "define", "symbol")
    ):
        raise bad_input(entry.place, "a definition has 'let' rows and then one 'claim', 'define' or 'symbol'")
    for row in rows[:-1]:
        with located(row.place):
            Level(scope).require_new(row)
            new, properties = scope.declare(row.declared, new_sizes=True)
            variables += new
            parameters += [v for v in new if nodes.plain(v.name) in {x.name for x in row.declared}]
            if properties or any(v.kind == nodes.NATURAL and not v.is_size for v in new):
                raise MathError("a parameter of a definition has no property, and is an integer if whole")
    last = rows[-1]
    with located(last.place):
        if last.formula is None:
            result = nodes.use(scope.variable(last.declared[0]))
        else:
            result = scope.statement(last.formula) if last.kind == "claim" else scope.closed(last.formula)
    sizes = tuple(v for v in variables if v not in parameters)
    shapes = [pair for v in parameters for pair in nodes.shape_pairs(v, nodes.as_value(v))]
    told = nodes.size_values(shapes, (v.name for v in sizes))
    if untold := [nodes.plain(v.name) for v in sizes if v.name not in told]:  # it would have several values
        raise bad_input(
            entry.place, f"no argument tells the size {untold[0]}; declare it as 'let {untold[0]}: size'"
        )
    head = Node("symbol", tuple(map(nodes.as_value, parameters)), entry.name, result.shape, result.kind)
    law = make("iff" if last.kind == "claim" else "eq", head, result) if last.formula else make("and")
    return nodes.quantified("all", variables, law), Symbol(
        sizes, tuple(parameters), result.shape, result.kind
    )


def closed(frame: Frame, conclusion: Node) -> Node:
    """What a block has shown, as it reads outside."""
    for op, item in reversed(frame):
        if isinstance(item, Node):
            conclusion = make("implies", item, conclusion)
            continue
        for v in reversed(item):
            if op == "all" or v.name in conclusion.free:
                conclusion = nodes.quantified(op, [v], conclusion)
    return conclusion


@dataclass
class Level:
    """The statement, or one block of the proof."""

    scope: Scope
    labels: dict[str, Node] = field(default_factory=dict)
    standing: list[Node] = field(default_factory=list)  # hypotheses without a label, which every step may use
    frame: Frame = field(default_factory=list)
    shown: list[Node] = field(default_factory=list)
    hypotheses: list[tuple[Row, Node]] = field(default_factory=list)
    is_supposing: bool = False

    def inner(self) -> Level:
        return Level(
            self.scope.inner(), dict(self.labels), list(self.standing), is_supposing=self.is_supposing
        )

    def require_new(self, row: Row) -> None:
        for x in row.declared:
            if x.name in self.scope.names or [y.name for y in row.declared].count(x.name) > 1:
                raise MathError(f"{x.name} has a meaning already")

    def record(self, row: Row, formula: Node) -> None:
        if row.label in self.labels:
            raise MathError(f"the label '{row.label}' is taken")
        if row.label:
            self.labels[row.label] = formula
        self.shown.append(formula)

    def introduce(self, row: Row) -> None:
        """A row that brings in variables, a hypothesis or an abbreviation."""
        self.require_new(row)
        if row.formula is None:
            variables, properties = self.scope.declare(row.declared, new_sizes=row.kind == "let")
            self.frame += [("all", variables), *(("if", x) for x in properties)]
            self.standing += properties
            self.hypotheses += [(row, x) for x in properties]
        elif row.kind == "define":
            (x,) = row.declared
            value = (
                self.scope.function(x.parameters, row.formula)
                if x.parameters
                else self.scope.term(row.formula)
            )
            self.scope.names[x.name] = self.scope.finished(value)
        else:
            formula = self.scope.statement(row.formula)
            self.frame.append(("if", formula))
            self.hypotheses.append((row, formula))
            self.record(row, formula)
            self.standing += [] if row.label else [formula]

    def state(self, entry: Entry, rows: list[Row]) -> list[tuple[Row, Node]]:
        """Take in a statement, and give its claims. All its variables are quantified at the front."""
        claims = []
        for row in rows:
            with located(row.place):
                if row.kind == "claim" and row.formula:
                    claims.append((row, self.scope.statement(row.formula)))
                elif row.kind in ("let", "define") or (row.kind == "assume" and not claims):
                    before = len(self.hypotheses)
                    self.introduce(row)
                    if claims and self.hypotheses[before:]:
                        raise MathError("this property is a hypothesis, so it must stand before the claims")
                elif row.kind != "text":
                    raise MathError("a statement has 'let', 'define' and 'assume' rows, and then its claims")
        if not claims:
            raise bad_input(entry.place, f"'{entry.name}' claims nothing")
        self.frame.sort(key=lambda item: item[0] != "all")
        return claims
