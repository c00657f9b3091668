"""Wires along the lines of a grid, round the blocks, with few bends and crossings."""

from __future__ import annotations

import heapq
from collections.abc import Sequence

from .network import DOWN, LEFT, RIGHT, UP, Cell, Feed, Node

_PITCH = 3  # so that two wires can pass between neighbours
# Costs, in steps of wire.
_BEND, _CROSSING, _WRONG_SIDE, _BESIDE_A_NODE, _FORK_OFF_LINE = 4, 14, 12, 1, 8
DIRECTIONS = (RIGHT, LEFT, UP, DOWN)
State = tuple[Cell, Cell]  # a cell, and the direction in which it was entered


class NoRoom(Exception):
    """A wire found no way."""


def cell_of(node: Node) -> Cell:
    return node.column * _PITCH, node.row * _PITCH


def moved(cell: Cell, direction: Cell) -> Cell:
    return cell[0] + direction[0], cell[1] + direction[1]


def reverse(direction: Cell) -> Cell:
    return -direction[0], -direction[1]


class Routing:
    """`ways` holds, for each cell and each source, the directions in which its wire leaves that cell."""

    def __init__(self, nodes: Sequence[Node], feeds: Sequence[Feed]) -> None:
        self.nodes = {cell_of(node): node for node in nodes}
        if len(self.nodes) < len(nodes):
            raise NoRoom
        self.columns, self.rows = (range(min(x) - 2, max(x) + 3) for x in zip(*self.nodes))
        self.ways: dict[Cell, dict[Node, set[Cell]]] = {}
        self.kept: dict[
            Cell, Node
        ] = {}  # the cells before and behind a node, for the wires that belong there
        for cell, node in self.nodes.items():
            if node.kind != "end":
                self.kept[moved(cell, node.facing)] = node
            if node.kind in ("block", "end"):
                self.kept[moved(cell, reverse(node.facing))] = node.feeds[0].source
        self.paths: dict[Feed, list[Cell]] = {}
        for feed in feeds:
            path = self.paths[feed] = self._shortest(feed)
            for a, b in zip(path, path[1:]):
                for cell, other in ((a, b), (b, a)):
                    ways = self.ways.setdefault(cell, {}).setdefault(feed.source, set())
                    ways.add((other[0] - cell[0], other[1] - cell[1]))

    def dots(self) -> list[Cell]:
        """The pick-off points."""
        forks = (cell for cell, wires in self.ways.items() if any(len(x) > 2 for x in wires.values()))
        return [cell for cell in forks if cell not in self.nodes]

    def _starts(self, source: Node) -> list[tuple[int, Cell, Cell]]:
        """The first steps of a new wire, with their costs: out of the node, or off a wire that leaves it."""
        own = {
            x: wires[source]
            for x, wires in self.ways.items()
            if set(wires) == {source} and x not in self.nodes
        }
        if not own:
            return [(0, cell_of(source), source.facing)]

        def cost(cell: Cell) -> int:
            """A little less than a wire of its own, and least where a wire is picked off already."""
            x, y = cell_of(source)
            is_off_line = cell[1] != y and own[cell] >= {LEFT, RIGHT}
            detour = abs(cell[0] - x) + abs(cell[1] - y) - (2 if len(own[cell]) > 2 else 0)
            return detour + (_FORK_OFF_LINE if is_off_line else 0)

        return [
            (cost(cell), cell, way) for cell, ways in own.items() for way in DIRECTIONS if way not in ways
        ]

    def _may_enter(self, feed: Feed, direction: Cell) -> bool:
        target = feed.target
        if target.kind != "sum":
            return direction == target.facing
        used = set[Cell]().union(*self.ways.get(cell_of(target), {}).values())
        return reverse(direction) not in (*used, target.facing)

    def _shortest(self, feed: Feed) -> list[Cell]:
        """By Dijkstra's method. A wire meets another only by crossing it at right angles."""
        source, goal = feed.source, cell_of(feed.target)
        queue = [(cost, way, [cell, moved(cell, way)]) for cost, cell, way in self._starts(source)]
        heapq.heapify(queue)
        seen: set[State] = set()
        while queue:
            cost, way, path = heapq.heappop(queue)
            cell = path[-1]
            if cell == goal and self._may_enter(feed, way):
                return path
            if (cell, way) in seen or not self._is_free(cell, way, source):
                continue
            seen.add((cell, way))
            is_crossing = cell in self.ways
            cost += 1 + (_CROSSING if is_crossing else 0)
            if any(moved(cell, x) in self.nodes and moved(cell, x) != goal for x in (UP, DOWN)):
                cost += _BESIDE_A_NODE
            for onward in [way] if is_crossing else DIRECTIONS:
                if onward != reverse(way):
                    further = 0 if onward == way else _BEND
                    if moved(cell, onward) == goal and feed.arrival not in (None, onward):
                        further += _WRONG_SIDE
                    heapq.heappush(queue, (cost + further, onward, [*path, moved(cell, onward)]))
        raise NoRoom

    def _is_free(self, cell: Cell, way: Cell, source: Node) -> bool:
        if cell in self.nodes or cell[0] not in self.columns or cell[1] not in self.rows:
            return False
        if wires := self.ways.get(cell):
            across = {(way[1], way[0]), (-way[1], -way[0])}
            return source not in wires and list(wires.values()) == [across]
        return self.kept.get(cell, source) is source
