"""The tasks that make one form of a model from another."""

from __future__ import annotations

from .signature import AT, INPUTS, NEW_MODEL, ODE, OUTPUTS, STATES, G, Input, Task, choice

TITLE = "Models"
_PLANT = {"A": "[0 1; -2 -3]", "B": "[0; 1]", "C": "[1 0]"}
_MATRICES = {"A": "state matrix", "B": "input matrix", "C": "output matrix", "D": "feedthrough matrix"}
_NEAR = Input("near", "point", "rough values, such as {x: 1.5}; the nearest exact equilibrium is taken")

TASKS = (
    Task(
        "linearize",
        "state-space model of small motions about an equilibrium",
        ("ode",),
        "",
        (ODE, INPUTS, STATES, OUTPUTS, AT, _NEAR),
        _MATRICES | {"x_eq": "the state at the equilibrium", "u_eq": "the input there"},
        {"ode": "q'' + q' + 3 sin(q) = tau", "inputs": "tau", "outputs": "q", "at": "{q: pi/3}"},
    ),
    Task(
        "equilibria",
        "all equilibria, and what linearization says of their stability",
        ("ode",),
        "",
        (ODE, INPUTS, STATES, Input("at", "point", "values of the inputs; zero if left out")),
        {
            "equilibria": "one a row, in ascending order; an angle within (-pi, pi]",
            "verdicts": "for each: stable, unstable or inconclusive",
            "kinds": "with two states, of each linearization: node, focus, saddle, centre or degenerate",
        },
        {"ode": "q'' + q' - q + q^3 = 0"},
    ),
    Task(
        "transfer-function",
        "transfer function in lowest terms, with its poles, zeros and DC gain",
        ("G|A+B+C",),
        "D",
        (G, choice("method", "auto takes the adjugate; solve solves (sI - A)z = B", "auto solve")),
        {
            "G": "in lowest terms",
            "poles": "of the Smith-McMillan form, repeated by multiplicity",
            "zeros": "likewise",
            "dc_gain": "G(0), or G(1) in discrete time; null at a pole",
        },
        _PLANT | {"C": "[3 1]"},
    ),
    Task(
        "realize",
        "state-space model of a transfer function as written, or of a linear equation",
        ("G|ode+inputs+outputs?|A+B+C",),
        "D",
        (G, ODE, INPUTS, OUTPUTS, choice("form", "which form", "controllable observable markov modal")),
        _MATRICES,
        {"G": "(2s + 5)/(s^3 + 4s^2 + 3s + 2)"},
        not_unique=("A", "B", "C"),
        stateless=True,
    ),
    Task(
        "minimal",
        "minimal realization and McMillan degree",
        ("A", "B", "C"),
        "D",
        (),
        NEW_MODEL | {"degree": "the McMillan degree", "is_minimal": "whether the given model is"},
        {"G": "(s + 1)/((s + 1)(s + 2))"},
        not_unique=("A", "B", "C"),
        stateless=True,
    ),
    Task(
        "transform",
        "the model in other coordinates",
        ("A",),
        "BCD",
        (Input("T", "matrix", "the change of coordinates", "nn", required=True),),
        NEW_MODEL,
        _PLANT | {"T": "[1 1; -1 -2]"},
    ),
    Task(
        "discretize",
        "discrete-time model for a sampling period",
        ("G|A",),
        "BCD",
        (
            G,
            Input("h", "scalar", "the sampling period", required=True, sign="positive"),
            choice(
                "method",
                "zero-order hold, forward difference, bilinear, backward difference, matched poles and zeros,"
                " or triangle hold",
                "zoh euler tustin backward matched foh",
            ),
            choice(
                "route",
                "for zoh: auto integrates; block takes one exponential; inverse needs A^-1",
                "auto block inverse",
            ),
            Input(
                "prewarp",
                "scalar",
                "for tustin: the frequency that is kept",
                sign="positive",
                symbol="omega_0",
            ),
        ),
        {name: f"the discrete {name}" for name in "ABCD"}
        | {
            "G": "its transfer function, in z",
            "poles": "where the eigenvalues go, if they have a closed form",
        },
        {"A": "[0 1; 0 -1]", "B": "[0; 1]", "C": "[1 0]", "h": "h"},
        time="continuous",
        reserves=("z",),
        stateless=True,
        takes_delay=True,
        realizes=True,
    ),
    Task(
        "trackable-states",
        "the states on which a nonlinear model does not depend, and whether one gain holds them",
        ("ode",),
        "",
        (ODE, INPUTS, STATES, OUTPUTS),
        {"indices": "of those states, from 1"},
        {"ode": "x' = v cos(q), y' = v sin(q), q' = r", "inputs": "v, r"},
    ),
)
