"""The Laplace and z transforms, there and back."""

from __future__ import annotations

from .signature import Input, Task

TITLE = "Transforms"

TASKS = (
    Task(
        "laplace",
        "the Laplace or z transform, from the table and its rules",
        (),
        "",
        (
            Input("f", "signal", "a function of t, or a sequence in k", "**", required=True, varies=True),
            Input("h", "scalar", "the period at which to sample an f in t", sign="positive"),
        ),
        {"F": "in s; for a sequence or for samples, in z"},
        {"f": "t exp(-2t) + 3 sin(4t)"},
        reserves=("k", "z"),
    ),
    Task(
        "inverse-laplace",
        "the inverse Laplace or z transform, with initial and final values",
        (),
        "",
        (Input("F", "transform", "a function of s, which may have delays, or of z", "**", required=True),),
        {
            "f": "for t > 0, without impulses; or from k = 0",
            "initial_value": "f(0+), or f(0) of a sequence",
            "final_value": "null where f has no finite limit",
        },
        {"F": "(s + 3)/(s(s + 1)(s + 2))"},
        reserves=("k",),
    ),
)
