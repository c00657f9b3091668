"""The tasks that minimize a cost, at one instant or along a motion."""

from __future__ import annotations

from dataclasses import replace

from .signature import INPUTS, ODE, STATES, Input, Task, choice

TITLE = "Optimization"

TASKS = (
    Task(
        "minimize",
        "least value of a function, also under equality constraints",
        (),
        "",
        (
            Input("cost", "expressions", "a polynomial in the variables", "11", required=True, symbol="J"),
            Input("variables", "names", "what may be chosen", required=True),
            Input("constraints", "equations", "equalities that the variables must meet"),
            choice("method", "auto takes Lagrange multipliers", "auto elimination"),
        ),
        {
            "minimizer": "the values of the variables",
            "minimum": "the cost there",
            "ray": "where the cost has no lower bound: a line in t along which it may fall",
        },
        {"cost": "u^2 + 3x^2 - 2u x + 2u + 2x + 6", "variables": "u, x", "constraints": "u + x = 3"},
        not_unique=("minimizer",),
    ),
    Task(
        "hjb",
        "a value function of the Hamilton-Jacobi-Bellman equation, tested or found",
        ("ode", "inputs"),
        "",
        (
            replace(ODE, varies=True),
            INPUTS,
            STATES,
            Input("cost", "expressions", "the running cost", "11", required=True, varies=True, symbol="g"),
            Input(
                "value",
                "expressions",
                "the candidate; if left out, a quadratic one is found",
                "11",
                varies=True,
                symbol="V",
            ),
            Input(
                "terminal", "expressions", "the cost of the final state; zero if left out", "11", symbol="V_f"
            ),
            Input("horizon", "horizon", "the final time", default="inf"),
        ),
        {
            "u": "the minimizing input",
            "residual": "what is left of the equation at that input",
            "solves": "whether the candidate meets the equation and the terminal condition",
            "V": "without `value`: the quadratic candidate x'Px",
            "P": "its matrix",
        },
        {"ode": "x' = -x^3 + u", "inputs": "u", "cost": "x^2 + 2x^4 + u^2", "value": "x^2"},
    ),
)
