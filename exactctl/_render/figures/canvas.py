"""Figures, drawn by matplotlib from the exact values. They illustrate; nothing is decided by them.

A task asks for one with `Derivation.figure(kind, ...)`; `drawings` has a module for each kind, and
the sentence `figure-KIND` is its caption.
"""

from __future__ import annotations

import importlib
import io
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ..._base.errors import MathError
from ..._kernel.values import Value
from ..templates import Inline
from . import Draw

_STYLE: Any = {
    "svg.hashsalt": "exactctl", "svg.fonttype": "path", "pdf.fonttype": 42, "font.size": 9,
    "font.family": "serif",
    "font.serif": ["cmr10", "DejaVu Serif"], "mathtext.fontset": "cm", "axes.formatter.use_mathtext": True,
    "axes.unicode_minus": False, "axes.linewidth": 0.6, "legend.frameon": False,
    "legend.labelspacing": 0.25,
}  # fmt: skip


@dataclass
class Figure:
    caption: list[Inline]
    draw: Draw
    fold: bool = False
    kind: str = field(default="figure", init=False)

    def image(self, ending: str) -> bytes:
        """The same bytes on every run, whatever the user's matplotlib settings."""
        import logging

        import matplotlib
        from matplotlib.figure import Figure as Canvas

        logging.getLogger("fontTools").setLevel(logging.ERROR)  # it remarks on the dates in the fonts
        out = io.BytesIO()
        with matplotlib.rc_context():
            matplotlib.rcdefaults()
            matplotlib.rcParams.update(_STYLE)
            canvas = Canvas(figsize=(5.2, 2.1))
            self.draw(canvas.add_axes((0.17, 0.2, 0.58, 0.76)))
            metadata = (
                {"Date": None, "Creator": None}
                if ending == "svg"
                else {"CreationDate": None, "Creator": None, "Producer": None}
            )
            canvas.savefig(out, format=ending, metadata=metadata)
        return out.getvalue()


def drawing(kind: str, discrete: bool, values: dict[str, Value]) -> Draw | None:
    """None where there is nothing to draw: parameters are left, or floats cannot hold the numbers."""
    plan = importlib.import_module(f"{__package__}.{kind.replace('-', '_')}").plan
    try:
        with np.errstate(all="ignore"):
            draw: Draw | None = plan(discrete, **values)
    except (ArithmeticError, ValueError, MathError):
        return None
    return draw
