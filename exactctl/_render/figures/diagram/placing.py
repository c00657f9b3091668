"""A column and a row for each part of a diagram.

The forward path is a lane from left to right, and each further channel has a lane below it. All else
hangs on the lanes as detours: feedforward and disturbances above, and feedback below.
"""

from __future__ import annotations

from dataclasses import dataclass
from itertools import islice

from .network import DOWN, LEFT, RIGHT, UP, Feed, Network, Node

ABOVE, BELOW = -1, 1
_LANES_APART = 1000  # rows; those that stay empty are dropped
_MOST_WALKS = 400  # that are compared, from one node
Walk = list[Feed]


@dataclass(eq=False)
class Detour:
    """A way off the lanes through the `nodes`. It may start at an input, or stop at an end."""

    feeds: Walk
    nodes: list[Node]
    is_forward: bool = True
    side: int = ABOVE

    @property
    def source(self) -> Node:
        return self.feeds[0].source

    @property
    def target(self) -> Node:
        return self.feeds[-1].target

    @property
    def span(self) -> tuple[float, float]:
        """In columns. A wire is picked off behind its source, and meets a block before it."""
        start = self.source.column + self.source.facing[0] * (0.0 if self.source in self.nodes else 0.4)
        stop = self.target.column - self.target.facing[0] * (0.3 if self.target.kind == "block" else 0.0)
        places = (start, stop, *(node.column for node in self.nodes))
        return min(places), max(places)

    @property
    def length(self) -> float:
        return self.span[1] - self.span[0]

    def crosses(self, other: Detour) -> bool:
        (a, b), (c, d) = sorted((self.span, other.span))
        return a < c < b < d


def _nodes(walk: Walk) -> list[Node]:
    return [walk[0].source, *(feed.target for feed in walk)]


def _merit(walk: Walk) -> tuple[int, int]:
    """A forward path is long, and seldom enters a junction with a minus."""
    return -sum(feed.sign < 0 for feed in walk), len(walk)


def _paths(network: Network, start: Node, ends: list[Node]) -> list[Walk]:
    walks = islice(network.walks(start, frozenset()), _MOST_WALKS)
    found = [x for x in walks if x[-1].target in ends and len(set(_nodes(x))) > len(x)]
    return sorted(found, key=_merit, reverse=True)


def _likeness(walk: Walk) -> int:
    """How many of its signals have the number of the last one, as u1 has that of y1."""
    number = walk[-1].target.names[-1][-1]
    return sum(name.endswith(number) for node in _nodes(walk) for name in node.names)


def _lanes(network: Network) -> list[Walk]:
    """One for each pair of an input and an output, if they can keep apart. Otherwise the best path."""
    lanes: list[Walk] = []
    has_channels = len(network.inputs) >= len(network.outputs) > 1
    for start, end in zip(network.inputs, network.outputs) if has_channels else ():
        taken = {node for lane in lanes for node in _nodes(lane)} | (set(network.outputs) - {end})
        paths = [x for x in _paths(network, start, [end]) if all(feed.sign > 0 for feed in x)]
        if free := [x for x in paths if taken.isdisjoint(_nodes(x))]:
            lanes.append(max(free, key=_likeness))
    if len(lanes) < 2:
        ends = [*network.outputs, *(network.by_name[x] for x in "yY" if x in network.by_name)]
        paths = [path for start in network.inputs for path in _paths(network, start, ends)]
        lanes = [max(paths, key=_merit)] if paths else []
    if not lanes:
        return [[network.end(network.inputs[0])]]
    return [[*lane, network.end(lane[-1].target)] for lane in lanes]


class Placing:
    def __init__(self, network: Network) -> None:
        self.network, self.lanes = network, _lanes(network)
        for node in [x for x in network.nodes if x.kind != "end" and not network.leaving(x)]:
            network.end(node)
        self._arrange()
        self._split_junctions()
        self._arrange()
        self._take_rows()

    def _arrange(self) -> None:
        self.order: list[tuple[Node, Node, int]] = []  # the second is so many columns right of the first
        self.home = {node: i for i, lane in enumerate(self.lanes) for node in _nodes(lane)}
        self.order += [(feed.source, feed.target, 1) for lane in self.lanes for feed in lane]
        self.detours: list[Detour] = []
        placed, wired = list(self.home), {feed for lane in self.lanes for feed in lane}
        while len(wired) < len(self.network.feeds()):
            self._take_columns()
            detour = self._next_detour(placed, wired)
            self._fit(detour)
            placed += detour.nodes
            wired.update(detour.feeds)
            self.detours.append(detour)
        self._take_columns()
        for detour in self.detours:
            self._centre(detour)
        self._take_sides()

    def _next_detour(self, placed: list[Node], wired: set[Feed]) -> Detour:
        """The longest that joins what is placed; then those from an input, and those to an end."""
        barred = frozenset(placed)

        def walks(starts: list[Node]) -> list[Walk]:
            found = (x for node in starts for x in islice(self.network.walks(node, barred), _MOST_WALKS))
            return [x for x in found if x[0] not in wired]

        def is_open(walk: Walk) -> bool:
            return walk[-1].target not in barred

        onward = walks(placed)
        entering = walks([x for x in self.network.inputs if x not in barred])
        options = (
            [x for x in onward if not is_open(x)]
            or [x for x in entering if not is_open(x)]
            or [x for x in onward + entering if len(set(_nodes(x))) > len(x)]
            or [[next(x for x in self.network.feeds() if x not in wired)]]
        )
        walk = max(options, key=_merit)
        return Detour(walk, [node for node in dict.fromkeys(_nodes(walk)) if node not in barred])

    def _is_before(self, first: Node, second: Node) -> bool:
        reached = [first]
        for node in reached:  # the list grows as it is read
            reached += {b: None for a, b, _ in self.order if a is node and b not in reached}
        return second in reached

    def _fit(self, detour: Detour) -> None:
        """Gives it a direction, and makes room for its nodes between its ends."""
        source, target, nodes = detour.source, detour.target, detour.nodes
        if source in nodes:
            detour.is_forward = target in nodes or target.facing != LEFT
        elif target in nodes:
            detour.is_forward = source.facing != LEFT
        else:
            is_back = self._is_before(target, source)
            is_ahead = self._is_before(source, target) or source.column < target.column
            detour.is_forward = is_ahead and not is_back
        for node in nodes:
            node.facing = RIGHT if detour.is_forward else LEFT
        if source in nodes and len(nodes) < 3 and target.kind == "sum" and target not in nodes:
            for node in nodes:
                node.facing = DOWN
            needs = [(target, node, 0) for node in nodes]
        elif detour.is_forward:
            needs = [(feed.source, feed.target, 1) for feed in detour.feeds]
        else:
            needs = [
                (x.target, x.source, int(x.source.facing == LEFT)) for x in reversed(detour.feeds) if nodes
            ]
        if source is target and nodes:  # its wire is picked off beyond the block
            needs += [(nodes[0], second, 1) for first, second, _ in self.order if first is source]
        for first, second, distance in needs:
            if not self._is_before(second, first):
                self.order.append((first, second, distance))

    def _take_columns(self) -> None:
        for node in self.network.nodes:
            node.column = 0
        for _ in self.network.nodes:
            for first, second, distance in self.order:
                second.column = max(second.column, first.column + distance)
        last = max(node.column for node in self.home)
        for lane in self.lanes:
            lane[-1].target.column = last

    def _centre(self, detour: Detour) -> None:
        source, target, nodes = detour.source, detour.target, detour.nodes
        if not nodes or target in nodes:
            return
        if source in nodes:
            for distance, node in enumerate(reversed(nodes), 1):
                node.column = target.column - distance * node.facing[0]
        elif all(node.kind == "block" and len(self.network.leaving(node)) == 1 for node in nodes):
            room = (
                target.column - nodes[-1].column - 1 if detour.is_forward else source.column - nodes[0].column
            )
            for node in nodes:
                node.column += max(room, 0) // 2

    def _take_sides(self) -> None:
        """A detour leaves its usual side to avoid a crossing, or its twin."""
        owner = {node: detour for detour in self.detours for node in detour.nodes}
        self.lane: dict[Detour, int] = {}
        on_lanes = []
        for detour in self.detours:
            ends = [x for x in (detour.target, detour.source) if x not in detour.nodes]
            parent = next((owner[x] for x in ends if x in owner), None)
            homes = [self.home[x] for x in ends if x in self.home]
            self.lane[detour] = self.lane[parent] if parent else next(iter(homes), 0)
            if not parent and len(set(homes)) > 1:
                detour.side = BELOW if homes[1] > homes[0] else ABOVE
            elif not parent and len(self.lanes) > 1:
                detour.side = ABOVE if self.lane[detour] == 0 else BELOW
            elif not parent and detour.target not in detour.nodes:
                on_lanes.append(detour)
        done: list[Detour] = []
        for detour in sorted(on_lanes, key=lambda x: (x.source not in x.nodes, not x.is_forward, x.span[0])):
            usual = ABOVE if detour.is_forward else BELOW
            clashes = [x.side for x in done if x.crosses(detour) or _are_twins(x, detour)]
            detour.side = min((usual, -usual), key=clashes.count)
            done.append(detour)
        for detour in self.detours:
            if parents := [
                owner[x] for x in (detour.target, detour.source) if owner.get(x, detour) is not detour
            ]:
                detour.side = parents[0].side

    def _split_junctions(self) -> None:
        """A junction takes one wire in line, one from above and one from below. More make a row of them."""
        for walk in (*self.lanes, *(detour.feeds for detour in self.detours)):
            for feed in [x for x in walk if x.target.kind == "sum" and (x is not walk[-1])]:
                junction = feed.target
                arriving = sorted((x for x in self.detours if x.feeds[-1] in junction.feeds), key=_turn)
                queues = [[x.feeds[-1] for x in arriving if x.side == side] for side in (ABOVE, BELOW)]
                while max(map(len, queues)) > 1:
                    link = self.network.split(junction, [feed, *(x.pop(0) for x in queues if len(x) > 1)])
                    walk.insert(walk.index(feed) + 1, link)
                    feed = link

    def _take_rows(self) -> None:
        """Short detours lie inside long ones. Rows go in twos, which leaves room between them."""
        for node, lane in self.home.items():
            node.row = lane * _LANES_APART
        known, waiting = set(self.home), sorted(self.detours, key=lambda x: (round(x.length, 1), -x.span[0]))
        taken: list[tuple[int, float, float]] = []
        while waiting:
            detour = next(x for x in waiting if {x.source, x.target} <= known | set(x.nodes))
            waiting.remove(detour)
            low, high = detour.span
            busy = {row for row, a, b in taken if a <= high and low <= b} | {x.row for x in self.home}
            is_upright = bool(detour.nodes) and detour.nodes[0].facing in (UP, DOWN)
            height = len(detour.nodes) if is_upright else 1
            rows = [self._nearest_row(detour) + 2 * detour.side * i for i in range(height)]
            while busy.intersection(rows):
                rows = [row + 2 * detour.side for row in rows]
            taken += [(row, low, high) for row in rows]
            for i, node in enumerate(reversed(detour.nodes)):
                node.row = rows[i if is_upright else 0]
                node.facing = (0, -detour.side) if is_upright else node.facing
            if detour.target not in detour.nodes:
                detour.feeds[-1].arrival = DOWN if rows[0] < detour.target.row else UP
            known.update(detour.nodes)
        used = sorted({node.row for node in self.network.nodes} | {row for row, _, _ in taken})
        for node in self.network.nodes:
            node.row = used.index(node.row)

    def _nearest_row(self, detour: Detour) -> int:
        """Beyond what it hangs on; but between another detour and a lane, if it joins the two."""
        ends = [x for x in (detour.source, detour.target) if x not in detour.nodes]
        hung = [x.row for x in ends if x not in self.home]
        if len(hung) == 1 and len(ends) == 2 and hung[0] % 2 == 0:
            return hung[0] - detour.side
        base = max(hung, key=lambda row: row * detour.side, default=self.lane[detour] * _LANES_APART)
        return base + 2 * detour.side

    def feeds(self) -> list[Feed]:
        """In the order in which to wire them: the straight ones first, then the short ones."""
        inner = [x for walk in self.lanes for x in walk] + [x for y in self.detours for x in y.feeds[1:-1]]
        by_length = sorted(self.detours, key=lambda x: x.length)
        return list(dict.fromkeys(inner + [x for y in by_length for x in (y.feeds[-1], y.feeds[0])]))


def _are_twins(a: Detour, b: Detour) -> bool:
    """As the outer branches of a PID controller are."""
    return a.is_forward and b.is_forward and a.span == b.span


def _turn(detour: Detour) -> tuple[int, float]:
    """The order along a row of junctions in which no wires cross."""
    if detour.source in detour.nodes:
        return 1, 0.0
    return (0, detour.length) if detour.is_forward else (2, -detour.length)
