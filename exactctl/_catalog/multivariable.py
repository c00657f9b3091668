"""The tasks about systems with several inputs and outputs, and about reducing a model."""

from __future__ import annotations

from .signature import NEW_MODEL, G, Input, Task

TITLE = "Multivariable systems and model reduction"
_PLANT = ("G|A+B+C",)

TASKS = (
    Task(
        "balance",
        "Hankel singular values, a balanced realization and its truncation",
        ("A", "B", "C"),
        "D",
        (Input("order", "scalar", "how many states to keep; by default all", sign="positive", symbol="r"),),
        {
            "hankel_values": "a column in falling order",
            "T": "the change to balanced coordinates, of all the states",
            **NEW_MODEL,
            "bound": "on the peak gain of the error: twice the sum of the values dropped",
        },
        {"A": "[-1 0; 0 -2]", "B": "[1; 1]", "C": "[1 1]", "order": "1"},
        not_unique=("T", "A", "B", "C"),
    ),
    Task(
        "directions",
        "the zeros and poles of a square G, with their directions",
        _PLANT,
        "D",
        (G,),
        {
            "zeros": "the distinct transmission zeros",
            "input_directions": "for each zero a column u of any length, with Gu = 0 there",
            "output_directions": "for each zero a column y, with y^H G = 0 there",
            "poles": "the distinct poles",
            "pole_input_directions": "for each pole a column u, where the residue is a multiple of y u^H",
            "pole_output_directions": "for each pole that y",
        },
        {"G": "[1/(s + 1), 2/(s + 3); 1/(s + 1), 1/(s + 1)]"},
        not_unique=(
            "input_directions",
            "output_directions",
            "pole_input_directions",
            "pole_output_directions",
        ),
    ),
    Task(
        "rga",
        "the relative gain array, and the pairing that it suggests",
        _PLANT,
        "D",
        (G, Input("w", "scalar", "the frequency", default="0", sign="nonnegative", symbol="omega")),
        {
            "rga": "G times the transpose of its inverse, entry by entry",
            "pairing": "a row with the input for each output: the relative gains have positive real parts "
            "and the least sum of distances from 1; null if there is none",
        },
        {"G": "[2/(s + 1), 3/(s + 2); 1/(s + 1), 1/(s + 1)]"},
        not_unique=("pairing",),
    ),
)
