"""The tasks about how the state moves."""

from __future__ import annotations

from dataclasses import replace

from .signature import VARYING, X0, Input, Task, choice

TITLE = "Motion"
_PLANT = {"A": "[0 1; -2 -3]", "B": "[0; 1]", "C": "[1 0]"}
_START = replace(X0, default="0")
_WORDS = ("zero", "step", "impulse", "ramp")
_U = Input("u", "signal", "zero, step, impulse, ramp, or expressions in t", "m1", words=_WORDS, varies=True)

TASKS = (
    Task(
        "eigen",
        "eigenvalues, eigenvectors and the Jordan form",
        ("A",),
        "",
        (),
        {
            "eigenvalues": "repeated by multiplicity",
            "diagonalizable": "whether A is",
            "T": "eigenvectors and their chains, with AT = TJ",
            "J": "the complex Jordan form",
        },
        {"A": "[1 1 0; 0 1 0; 0 1 2]"},
        not_unique=("T", "J"),
    ),
    Task(
        "power",
        "the matrix power A^k in closed form",
        ("A",),
        "",
        (choice("method", "how it is derived", "cayley-hamilton laplace jordan series"),),
        {"Phi": "A^k, valid from k = 0"},
        {"A": "[0 1; -1/8 3/4]"},
        time="discrete",
        reserves=("k",),
    ),
    Task(
        "transition",
        "transition matrix of a time-varying system",
        ("A",),
        "",
        (Input("A", "matrix", "in t: triangular, or commuting with its integral", "nn", varies=True),),
        {"Phi": "from time tau to t, or to k"},
        {"A": "[0 0; t -1]"},
        reserves=("tau",),
    ),
    Task(
        "response",
        "state and output for an initial state and an input",
        ("A",),
        "BCD",
        (
            *VARYING,
            _START,
            replace(_U, default="zero"),
            choice("method", "how it is derived; auto takes laplace for a G at rest", "auto laplace state"),
            Input("samples", "scalar", "in discrete time: how many to list", sign="positive", symbol="N"),
        ),
        {
            "x": "the state, for t > 0 or from k = 0",
            "y": "the output, if C is given",
            "samples": "y(0) to y(N - 1), a row for each output; without C, the states",
        },
        _PLANT | {"x0": "[1; 0]", "u": "step"},
        reserves=("k",),
        takes_delay=True,
    ),
    Task(
        "steer",
        "the input of least energy that reaches a target",
        ("A", "B"),
        "",
        (
            *VARYING[:2],
            Input("target", "matrix", "the state to reach", "n1", required=True, symbol="x_f"),
            Input("horizon", "horizon", "the time to reach it in", required=True),
            _START,
            choice(
                "k_is",
                "in discrete time: auto takes a k in B for a parameter; step counts it from 0",
                "auto step",
            ),
        ),
        {
            "u": "a column in t; in discrete time a column for each step",
            "energy": "the integral of u'u",
            "x": "with A(t) or B(t): the state on the way",
            "costate": "likewise: the p of u = B'p; where the target is out of reach, one with B'p = 0",
        },
        {"A": "[0 1; 0 0]", "B": "[0; 1]", "target": "[1; 0]", "horizon": "2"},
    ),
    Task(
        "reconstruct",
        "the initial state from the output",
        ("A", "C"),
        "BD",
        (
            Input(
                "y",
                "signal",
                "the output in t; in discrete time a column a sample",
                "p1",
                required=True,
                varies=True,
                shape_if={"discrete": "p*"},
            ),
            replace(_U, default="zero", shape_if={"discrete": "m*"}),
            choice(
                "method",
                "auto takes the derivatives of y at 0, or its samples",
                "auto gramian",
                gramian="horizon",
            ),
            Input("horizon", "horizon", "for gramian: how long y is watched"),
        ),
        {"x0": "the initial state"},
        {"A": "[0 1; -4 0]", "C": "[1 0]", "y": "3 cos(2t) + sin(2t)"},
        reserves=("k",),
    ),
)
