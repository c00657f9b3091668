"""The blocks, junctions and terminals of a diagram, and what feeds each."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from ...._base.terms import Term
from ...._syntax.wiring import Block, Junction, Wire

RIGHT, LEFT, UP, DOWN = (1, 0), (-1, 0), (0, -1), (0, 1)
Cell = tuple[int, int]  # a place on the grid, or a direction; rows are counted downwards


@dataclass(eq=False)
class Node:
    """`kind` is input, block, sum or end. `names` are those of the signal that leaves it."""

    kind: str
    gain: Term | None = None
    names: list[str] = field(default_factory=list)
    feeds: list[Feed] = field(default_factory=list)
    column: int = 0
    row: int = 0
    facing: Cell = RIGHT


@dataclass(eq=False)
class Feed:
    source: Node
    target: Node
    sign: int = 1
    arrival: Cell | None = None  # the direction in which it had best reach a junction


class Network:
    def __init__(self, wires: Mapping[str, Wire], inputs: Sequence[str], outputs: Sequence[str]) -> None:
        self.inputs = [Node("input", names=[name]) for name in inputs]
        self.nodes = list(self.inputs)
        self.by_name = dict(zip(inputs, self.inputs))
        own = {name: wire for name, wire in wires.items() if not isinstance(wire, str)}
        self.by_name |= {name: self._node(wire) for name, wire in own.items()}
        for name in wires:  # y = x is another name for x
            wire: Wire = name
            while isinstance(wire, str) and wire not in self.by_name:
                wire = wires[wire]
            self.by_name[name] = self.by_name[str(wire)]
            self.by_name[name].names.append(name)
        for name, wire in own.items():
            self._connect(self.by_name[name], wire)
        self.outputs = [self.by_name[name] for name in outputs]

    def _node(self, wire: Block | Junction) -> Node:
        self.nodes.append(Node("block", wire.gain) if isinstance(wire, Block) else Node("sum"))
        return self.nodes[-1]

    def _connect(self, node: Node, wire: Block | Junction) -> None:
        for sign, inner in [(1, wire.source)] if isinstance(wire, Block) else wire.terms:
            if isinstance(inner, str):
                source = self.by_name[inner]
            else:
                source = self._node(inner)
                self._connect(source, inner)
            node.feeds.append(Feed(source, node, sign))

    def feeds(self) -> list[Feed]:
        return [feed for node in self.nodes for feed in node.feeds]

    def leaving(self, node: Node) -> list[Feed]:
        return [feed for feed in self.feeds() if feed.source is node]

    def end(self, node: Node) -> Feed:
        """An arrow out of the diagram."""
        self.nodes.append(terminal := Node("end"))
        terminal.feeds.append(Feed(node, terminal))
        return terminal.feeds[0]

    def split(self, junction: Node, early: list[Feed]) -> Feed:
        """Some of its terms are added in a junction before it. Returns the wire between the two."""
        self.nodes.append(first := Node("sum", feeds=early))
        for feed in early:
            feed.target = first
        junction.feeds = [Feed(first, junction), *(x for x in junction.feeds if x not in early)]
        return junction.feeds[0]

    def walks(self, start: Node, barred: frozenset[Node]) -> Iterator[list[Feed]]:
        """The ways on from a node that pass no node twice. One that meets a barred node ends there."""
        for feed in self.leaving(start):
            yield [feed]
            if feed.target not in barred and feed.target is not start:
                yield from ([feed, *rest] for rest in self.walks(feed.target, barred | {start}))
