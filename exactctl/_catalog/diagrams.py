"""The task about a block diagram."""

from __future__ import annotations

from .signature import Input, Task, choice

TITLE = "Block diagrams"

TASKS = (
    Task(
        "blocks",
        "draw a block diagram, and reduce it to its transfer functions",
        (),
        "",
        (
            Input(
                "signals", "definitions", "linear equations, each with a signal on its left", required=True
            ),
            Input("blocks", "definitions", "named blocks, as in G1 = 1/s; entries of `given` serve too"),
            Input("inputs", "names", "the signals that come from outside", required=True),
            Input("outputs", "names", "the signals whose transfer functions are wanted", required=True),
            choice("method", "eliminate the signals in turn, or use Mason's rule", "elimination mason"),
        ),
        {"G": "a row for each output and a column for each input"},
        {"signals": "e = r - y, u = 4e, y = (u + d)/(s(s + 2))", "inputs": "r, d", "outputs": "y"},
    ),
)
