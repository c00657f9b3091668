"""The tasks that rest on a Lyapunov function."""

from __future__ import annotations

from .signature import INPUTS, ODE, STATES, X0, Input, K, Task, choice

TITLE = "Lyapunov functions"
_Q = Input("Q", "matrix", "the right side of the Lyapunov equation is -Q", "nn", default="I")

TASKS = (
    Task(
        "lyapunov",
        "the Lyapunov equation, and what its solution says",
        ("A",),
        "",
        (
            _Q,
            choice(
                "method", "auto solves for the entries; integral is a sum in discrete time", "auto integral"
            ),
        ),
        {"P": "of A'P + PA = -Q, or in discrete time A'PA - P = -Q", "positive_definite": "whether it is"},
        {"A": "[0 1; -2 -3]"},
    ),
    Task(
        "lyapunov-function",
        "what a given V proves of the origin, by the direct method and LaSalle's principle",
        ("ode",),
        "",
        (ODE, INPUTS, STATES, Input("V", "expressions", "the candidate, in the states", "11", required=True)),
        {
            "Vdot": "its rate along the motion; in discrete time V(k+1) - V(k)",
            "verdict": "the strongest that it proves: globally asymptotically stable, asymptotically stable,"
            " stable or inconclusive",
        },
        {"ode": "x1' = x2, x2' = -x1^3 - x2", "V": "x1^4 + 2x2^2"},
    ),
    Task(
        "saturation",
        "an invariant ellipsoid in which the input never saturates",
        ("A", "B", "K"),
        "",
        (K, Input("u_max", "bounds", "the limit of each input", "m1", required=True), _Q),
        {
            "P": "the Lyapunov matrix of the closed loop",
            "level": "the largest c for which x'Px <= c never saturates",
            "radius": "for one state: the exact radius of attraction",
        },
        {"A": "[0 1; 0 0]", "B": "[0; 1]", "K": "[2 3]", "u_max": "2"},
    ),
    Task(
        "lmi",
        "state feedback from a linear matrix inequality, with an exact certificate",
        ("A", "B"),
        "CD",
        (
            Input(
                "decay",
                "scalar",
                "the least rate of decay; in discrete time the poles have moduli below 1 - decay",
                default="0",
                sign="nonnegative",
                symbol="alpha",
            ),
            X0,
            Input("x_max", "bounds", "with x0: a limit on each state", "n1"),
            Input("u_max", "bounds", "with x0: a limit on each input", "m1"),
            Input("y_max", "bounds", "with x0: a limit on each output", "p1"),
        ),
        {
            "Q": "positive definite, and rational if the data are",
            "Y": "KQ",
            "K": "the gain",
            "uncontrollable_modes": "if impossible because one of them is too slow",
            "Z": "if the limits are impossible: the multiplier of the decay inequality",
            "W": "with Z: the multiplier of the initial state",
            "Lambda": "with Z: the multipliers of the limits on x, u and y, on a diagonal",
        },
        {"A": "[0 1; 2 0]", "B": "[0; 1]", "decay": "1"},
        not_unique=("Q", "Y", "K", "Z", "W", "Lambda"),
    ),
)
