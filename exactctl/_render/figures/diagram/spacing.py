"""Where the lines of the grid lie, in points, so that blocks, labels and signs have room."""

from __future__ import annotations

from collections.abc import Mapping

from .network import DOWN, LEFT, RIGHT, UP, Cell, Node
from .routing import Routing, cell_of, moved

Size = tuple[float, float]
_ARROW, _STUB, _APART, _MARGIN = 19.0, 11.0, 12.0, 4.0
_ROWS_APART = 13.0
Need = tuple[int, int, float]  # two lines of the grid, and the least distance between them


def _lines(lines: range, needs: list[Need]) -> dict[int, float]:
    """Each as early as it can be."""
    at: dict[int, float] = {}
    for line in lines:
        at[line] = max([at.get(line - 1, 0.0), *(at[a] + gap for a, b, gap in needs if b == line)])
    return at


class Spacing:
    """`sizes` are those of the nodes, and `labels` those of the names that stand over their wires."""

    def __init__(self, routing: Routing, sizes: Mapping[Node, Size], labels: Mapping[Node, Size]) -> None:
        self.routing, self.sizes, self.labels = routing, sizes, labels
        across = [need for row in routing.rows for need in self._along(row)]
        across += [self._label_room(node) for node in labels if node.facing in (LEFT, RIGHT)]
        self.x = _lines(routing.columns, across)
        self.y = _lines(routing.rows, self._down())
        self.shifts: dict[Cell, float] = {}
        for row in routing.rows:
            self._centre(row)

    def point(self, cell: Cell) -> tuple[float, float]:
        return self.x[cell[0]] + self.shifts.get(cell, 0.0), -self.y[cell[1]]

    def _ways(self, cell: Cell) -> set[Cell]:
        return set[Cell]().union(*self.routing.ways.get(cell, {}).values())

    def _stops(self, row: int) -> list[Cell]:
        """The nodes of a row, and the places where wires turn, fork or pass through it."""
        cells = ((column, row) for column in self.routing.columns)
        return [x for x in cells if x in self.routing.nodes or self._ways(x) & {UP, DOWN}]

    def _half(self, cell: Cell) -> float:
        node = self.routing.nodes.get(cell)
        return self.sizes[node][0] / 2 if node else 0.0

    def _along(self, row: int) -> list[Need]:
        stops, nodes, needs = self._stops(row), self.routing.nodes, []
        for a, b in zip(stops, stops[1:]):
            has_arrow = (b in nodes and nodes[b].facing == RIGHT) or (a in nodes and nodes[a].facing == LEFT)
            if RIGHT not in self._ways(a):
                gap = _APART + _MARGIN
            else:
                gap = _ARROW if has_arrow else _STUB
            needs.append((a[0], b[0], self._half(a) + gap + self._half(b)))
        return needs

    def _label_end(self, node: Node) -> Cell:
        """How far its wire runs straight, with nothing over it. An input is named before its first fork."""
        cell = moved(cell_of(node), node.facing)
        forks = {UP, DOWN} if node.kind == "input" else {UP}
        while cell not in self.routing.nodes and self._ways(cell) & {node.facing, *forks} == {node.facing}:
            cell = moved(cell, node.facing)
        return cell

    def _sign_room(self, cell: Cell) -> float:
        node = self.routing.nodes.get(cell)
        return 7.0 if node and node.kind == "sum" else 0.0

    def _lead(self, node: Node) -> float:
        """From its middle to where its label may start, past the sign of a wire from above."""
        cell = cell_of(node)
        return self._half(cell) + (_MARGIN if UP in self._ways(cell) else 0.0)

    def _label_room(self, node: Node) -> Need:
        start, end = cell_of(node), self._label_end(node)
        gap = self._lead(node) + self.labels[node][0] + 2 * _MARGIN + self._sign_room(end) + self._half(end)
        return min(start[0], end[0]), max(start[0], end[0]), gap + 2

    def label_place(self, node: Node) -> tuple[float, float]:
        """The middle of its lower edge."""
        (x, y), end, (width, height) = self.point(cell_of(node)), self._label_end(node), self.labels[node]
        if node.facing in (UP, DOWN):
            return x - width / 2 - _MARGIN, y - node.facing[1] * (self.sizes[node][1] / 2 + 7) - height / 2
        way = node.facing[0]
        near = x + way * self._lead(node)
        far = self.point(end)[0] - way * (self._half(end) + self._sign_room(end))
        if end in self.routing.nodes and self.routing.nodes[end].kind == "end":
            return far - way * (width / 2 + _MARGIN), y + 4
        return near + way * min(abs(far - near) / 2, width / 2 + 4 * _MARGIN), y + 4

    def _down(self) -> list[Need]:
        """Each row that holds something keeps clear of the one before."""
        halves: dict[int, float] = {}
        for cell in self.routing.ways:
            if self._ways(cell) & {LEFT, RIGHT}:
                halves[cell[1]] = 2.0
        for cell, node in self.routing.nodes.items():
            own = max(self.sizes[node][1] / 2, 11.0 if node in self.labels or node.kind == "sum" else 0.0)
            halves[cell[1]] = max(halves.get(cell[1], 0.0), own)
        rows = sorted(halves)
        return [(a, b, halves[a] + _ROWS_APART + halves[b]) for a, b in zip(rows, rows[1:])]

    def _centre(self, row: int) -> None:
        """A block goes midway between its neighbours, as far as their labels allow."""
        stops = self._stops(row)
        for cell in stops[1:-1]:
            node = self.routing.nodes.get(cell)
            if node and node.kind == "block" and node.facing in (LEFT, RIGHT):
                own = [*self._along(row), *(self._label_room(x) for x in self.labels if x.row == node.row)]
                slack = [self.point((b, row))[0] - self.point((a, row))[0] - gap for a, b, gap in own]
                left = min(x for x, need in zip(slack, own) if need[1] == cell[0])
                right = min(x for x, need in zip(slack, own) if need[0] == cell[0])
                self.shifts[cell] = (right - left) / 2
