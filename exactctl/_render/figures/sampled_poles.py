"""The poles in the s-plane, and beside them their images in the z-plane."""

from __future__ import annotations

from collections import Counter
from typing import Any

from ..._algebra.functions import approximate
from ..._algebra.scalar import Scalar
from . import Draw
from .plane import marked_plane


def plan(discrete: bool, before: tuple[Scalar, ...], after: tuple[Scalar, ...]) -> Draw | None:
    if any(x.symbols for x in (*before, *after)):
        return None
    counted = [Counter(map(approximate, points)) for points in (before, after)]
    planes = [marked_plane(is_sampled, {"poles": x}) for is_sampled, x in zip((False, True), counted)]

    def draw(left: Any) -> None:
        left.set_position((0.12, 0.2, 0.36, 0.68))
        right = left.figure.add_axes((0.6, 0.2, 0.36, 0.68))
        for axes, plane, letter in zip((left, right), planes, "sz"):
            assert plane
            plane(axes)
            axes.get_legend().remove()
            axes.set_title(f"${letter}$", fontsize=9, pad=3)

    return draw
