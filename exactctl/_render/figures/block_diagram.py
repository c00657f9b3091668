"""A block diagram, drawn by schemdraw."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

from ..._base.terms import Term, sym
from ..._syntax.wiring import Wire
from . import Draw
from .diagram.network import LEFT, RIGHT, Cell, Feed, Network, Node
from .diagram.placing import Placing
from .diagram.routing import NoRoom, Routing, cell_of
from .diagram.spacing import Size, Spacing

# In points.
_FONT, _RADIUS, _BORDER, _UNIT = 10.0, 6.5, 16.0, 36.0
_NARROWEST, _WIDEST = 374.0, 450.0
Point = tuple[float, float]


def plan(
    wires: Mapping[str, Wire], inputs: Sequence[str], outputs: Sequence[str], latex: Callable[[Term], str]
) -> Draw | None:
    """None where the diagram is too tangled to be wired."""
    network = Network(wires, inputs, outputs)
    try:
        routing = Routing(network.nodes, Placing(network).feeds())
    except NoRoom:
        return None
    gains = {node: _mathtext(latex(node.gain)) for node in network.nodes if node.gain}
    names = {
        node: _mathtext(" = ".join(latex(sym(name)) for name in node.names))
        for node in network.nodes
        if node.names
    }
    return partial(_draw, routing, gains, names)


def _mathtext(latex: str) -> str:
    """In the part of LaTeX that matplotlib sets, with fractions at full size."""
    return "$" + re.sub(r"\\[lr]vert", "|", re.sub(r"\\t?frac", r"\\dfrac", latex)) + "$"


def _measured(text: str) -> Size:
    from matplotlib.font_manager import FontProperties
    from matplotlib.textpath import text_to_path

    width, height, _ = text_to_path.get_text_width_height_descent(
        text, FontProperties(size=_FONT), ismath=True
    )
    return width, height


def _size(node: Node, text: str | None) -> Size:
    if node.kind == "sum":
        return 2 * _RADIUS, 2 * _RADIUS
    if not text:
        return 0.0, 0.0
    width, height = _measured(text)
    return (
        (max(width + 12, 26.0), max(height + 10, 22.0)) if node.kind == "block" else (width + 2, height + 6)
    )


def _draw(routing: Routing, gains: dict[Node, str], names: dict[Node, str], axes: Any) -> None:
    """The name of an input that comes from above or below stands at the end of its wire."""
    upright = {x: text for x, text in names.items() if x.kind == "input" and x.facing not in (LEFT, RIGHT)}
    inside = gains | upright
    sizes = {node: _size(node, inside.get(node)) for node in routing.nodes.values()}
    labels = {node: _measured(text) for node, text in names.items() if node not in upright}
    sheet = _Sheet(Spacing(routing, sizes, labels), axes)
    for feed, path in routing.paths.items():
        sheet.wire(feed, path)
    for cell in routing.dots():
        sheet.dot(cell)
    for node in sizes:
        sheet.node(node, inside.get(node))
    for node, (_, height) in labels.items():
        x, y = sheet.spacing.label_place(node)
        sheet.text((x, y + height / 2), names[node])
    sheet.finish()


class _Sheet:
    """A drawing in points, made smaller as a whole if it is wider than the page."""

    def __init__(self, spacing: Spacing, axes: Any) -> None:
        import schemdraw

        self.spacing, self.axes, self.elements = spacing, axes, schemdraw.elements
        edges = [spacing.point(cell) for cell in spacing.routing.ways]
        for node, (width, height) in spacing.sizes.items():
            x, y = spacing.point(cell_of(node))
            over = max(height / 2, _BORDER if node in spacing.labels else 0.0)
            edges += [(x - width / 2, y - height / 2), (x + width / 2, y + over)]
        (self.left, self.right), (self.low, self.high) = ((min(x) - 4, max(x) + 4) for x in zip(*edges))
        self.scale = min(1.0, _WIDEST / (self.right - self.left))
        self.drawing = schemdraw.Drawing(canvas=axes, show=False, lw=0.8 * self.scale)

    def _at(self, point: Point) -> Point:
        return point[0] * self.scale / _UNIT, point[1] * self.scale / _UNIT

    def text(self, point: Point, text: str, size: float = _FONT) -> None:
        self.axes.text(*self._at(point), text, fontsize=size * self.scale, ha="center", va="center")

    def dot(self, cell: Cell) -> None:
        radius = 1.6 * self.scale / _UNIT
        self.drawing.add(self.elements.Dot(radius=radius).at(self._at(self.spacing.point(cell))))

    def node(self, node: Node, text: str | None) -> None:
        from schemdraw import flow

        centre = self.spacing.point(cell_of(node))
        width, height = self._at(self.spacing.sizes[node])
        if node.kind in ("block", "sum"):
            shape = flow.Box(w=width, h=height) if node.kind == "block" else flow.Circle(r=width / 2)
            self.drawing.add(shape.right().anchor("center").at(self._at(centre)))
        if text:
            self.text(centre, text)

    def _rim(self, cell: Cell, towards: Cell) -> Point:
        """Where a wire meets the node of a cell, if that has one."""
        (x, y), node = self.spacing.point(cell), self.spacing.routing.nodes.get(cell)
        width, height = self.spacing.sizes[node] if node else (0.0, 0.0)
        return x + (towards[0] - cell[0]) * width / 2, y - (towards[1] - cell[1]) * height / 2

    def wire(self, feed: Feed, path: list[Cell]) -> None:
        corners = [b for a, b, c in zip(path, path[1:], path[2:]) if a[0] != c[0] and a[1] != c[1]]
        tip = self._rim(path[-1], path[-2])
        points = list(map(self._at, (self._rim(*path[:2]), *map(self.spacing.point, corners), tip)))
        for start, end in zip(points[:-2], points[1:]):
            self.drawing.add(self.elements.Line().at(start).to(end))
        width, length = self._at((3.6, 5.5))
        self.drawing.add(
            self.elements.Arrow(arrowwidth=width, arrowlength=length).at(points[-2]).to(points[-1])
        )
        if feed.target.kind == "sum":
            back_x, back_y = path[-2][0] - path[-1][0], path[-1][1] - path[-2][1]
            aside = 6.5 * (feed.target.facing[0] or 1)
            place = (tip[0] + 4.5 * back_x, tip[1] + 6.5) if back_x else (tip[0] - aside, tip[1] + 5 * back_y)
            if back_y > 0:  # clear of the sign of the wire in line
                place = (tip[0] + aside, tip[1] + 5)
            self.text(place, "$+$" if feed.sign > 0 else "$-$", 8.0)

    def finish(self) -> None:
        self.drawing.draw(show=False)
        (left, low), (right, high) = self._at((self.left, self.low)), self._at((self.right, self.high))
        spare = max(_NARROWEST / _UNIT - (right - left), 0.0) / 2
        self.axes.figure.set_size_inches((right - left + 2 * spare) * _UNIT / 72, (high - low) * _UNIT / 72)
        self.axes.set(position=(0, 0, 1, 1), xlim=(left - spare, right + spare), ylim=(low, high))
        self.axes.set_axis_off()
