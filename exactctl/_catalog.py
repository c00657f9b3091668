"""The signature of every task. Validation, flags, help and the task reference are all read from here.

This module imports no mathematics, so that `--help` and `tasks` answer at once.
"""

from __future__ import annotations

from dataclasses import dataclass


@dataclass(frozen=True)
class Input:
    """`kind` is matrix, roots, polynomial, horizon or choice.

    A shape is written in n (states), m (inputs) and p (outputs). The first choice is the default.
    """

    name: str
    kind: str
    about: str
    shape: str = ""
    choices: tuple[str, ...] = ()
    required: bool = False


@dataclass(frozen=True)
class Task:
    """`needs` lists the model matrices that it cannot do without, `uses` those it takes if given.

    In `needs`, "B|C" asks for either. A choice may ask for more: see `NEEDED_BY_CHOICE`.
    """

    name: str
    summary: str
    needs: tuple[str, ...]
    uses: str
    inputs: tuple[Input, ...]
    answers: dict[str, str]
    example: dict[str, str]


MODEL = (
    Input("A", "matrix", "state matrix", "nn"),
    Input("B", "matrix", "input matrix", "nm"),
    Input("C", "matrix", "output matrix", "pn"),
    Input("D", "matrix", "feedthrough matrix; zero if left out", "pm"),
)
TIME = Input("time", "choice", "kind of time", choices=("continuous", "discrete"))
CONVENTIONS = (
    Input("feedback", "choice", "u = -Kx or u = Kx", choices=("negative", "positive")),
    Input("companion", "choice", "row that holds the coefficients", choices=("bottom", "top")),
    Input("coordinates", "choice", "direction of T", choices=("x = Tz", "z = Tx")),
)
STYLES = (
    Input("imaginary", "choice", "the imaginary unit", choices=("j", "i")),
    Input("brackets", "choice", "round a matrix", choices=("square", "round")),
    Input("transpose", "choice", "its sign", choices=("top", "T", "prime")),
)
NEEDED_BY_CHOICE = {
    "controllability": "B",
    "controllable": "B",
    "observability": "C",
    "observable": "C",
    "both": "BC",
}


def _choice(name: str, about: str, choices: str) -> Input:
    return Input(name, "choice", about, choices=tuple(choices.split()))


_NEW_MODEL = {name: f"the new {name}" for name in "ABCD"}
_PLANT = {"A": "[0 1; -2 -3]", "B": "[0; 1]"}

_TASKS = (
    Task(
        "charpoly",
        "characteristic and minimal polynomial, eigenvalues, Cayley-Hamilton",
        ("A",),
        "",
        (),
        {
            "polynomial": "det(sI - A)",
            "minimal_polynomial": "the monic polynomial of least degree that A satisfies",
            "eigenvalues": "repeated by multiplicity",
        },
        {"A": "[2 1 0; 0 2 0; 0 0 2]"},
    ),
    Task(
        "expm",
        "the matrix exponential e^(At)",
        ("A",),
        "",
        (_choice("method", "how it is derived", "cayley-hamilton laplace jordan series"),),
        {"Phi": "e^(At)", "alpha": "by Cayley-Hamilton: the coefficients of I, A, ..., A^(n-1)"},
        {"A": "[0 1; -5 -2]"},
    ),
    Task(
        "controllability",
        "rank test, reachable subspace, stabilizability",
        ("A", "B"),
        "",
        (),
        {
            "matrix": "[B, AB, ..., A^(n-1) B]",
            "rank": "its rank",
            "controllable": "whether the rank is full",
            "stabilizable": "whether every uncontrollable mode is stable",
            "basis": "of the reachable subspace, in columns",
            "uncontrollable_modes": "distinct",
            "null_controllable": "in discrete time: whether every state can be driven to zero",
        },
        {"A": "[-1 0; 0 k]", "B": "[1; 1]"},
    ),
    Task(
        "observability",
        "rank test, unobservable subspace, detectability",
        ("A", "C"),
        "",
        (),
        {
            "matrix": "[C; CA; ...; CA^(n-1)]",
            "rank": "its rank",
            "observable": "whether the rank is full",
            "detectable": "whether every unobservable mode is stable",
            "basis": "of the unobservable subspace, in columns",
            "unobservable_modes": "distinct",
        },
        {"A": "[0 1; -2 -3]", "C": "[1 1]"},
    ),
    Task(
        "pbh",
        "Popov-Belevitch-Hautus test of each eigenvalue",
        ("A", "B|C"),
        "",
        (),
        {
            "uncontrollable_modes": "with B; distinct",
            "controllable": "with B",
            "stabilizable": "with B",
            "unobservable_modes": "with C; distinct",
            "observable": "with C",
            "detectable": "with C",
        },
        {"A": "[-1 1; 0 2]", "B": "[1; 0]", "C": "[1 0]"},
    ),
    Task(
        "canonical-form",
        "controllable, observable or modal (real Jordan) form",
        ("A",),
        "BCD",
        (_choice("form", "which form", "controllable observable modal"),),
        {"T": "the change of coordinates"} | _NEW_MODEL,
        {"A": "[-1 1; 0 -2]", "B": "[1; 1]", "C": "[1 0]"},
    ),
    Task(
        "place",
        "state feedback that places the closed-loop poles",
        ("A", "B", "poles|polynomial"),
        "",
        (
            Input("poles", "roots", "the wanted poles"),
            Input("polynomial", "polynomial", "the wanted characteristic polynomial, in place of poles"),
            _choice("method", "how it is derived", "ackermann ccf matching"),
        ),
        {
            "K": "the gain",
            "closed_loop": "A - BK",
            "polynomial": "its characteristic polynomial",
            "uncontrollable_modes": "where the request is impossible",
        },
        {"A": "[1 2; 3 0]", "B": "[1; 0]", "poles": "[-2+j, -2-j]"},
    ),
    Task(
        "gramian",
        "controllability or observability Gramian",
        ("A",),
        "",
        (
            _choice("of", "which Gramian", "controllability observability"),
            Input("horizon", "horizon", "inf (the default), a number or a symbol"),
        ),
        {"W": "the Gramian", "positive_definite": "whether it is"},
        _PLANT,
    ),
    Task(
        "kalman-decomposition",
        "coordinates that split the reachable and observable parts",
        ("A",),
        "BCD",
        (_choice("of", "which split", "both controllability observability"),),
        {"T": "the change of coordinates"} | _NEW_MODEL | {"sizes": "of the blocks"},
        {"A": "[-1 -1 1; 0 -2 -1; 0 0 -3]", "B": "[2; 1; 0]", "C": "[1 -1 2]"},
    ),
    Task(
        "riccati",
        "stabilizing solution of the algebraic Riccati equation",
        ("A", "B"),
        "",
        (
            Input("Q", "matrix", "state weight; may be indefinite", "nn", required=True),
            Input("R", "matrix", "input weight; in discrete time it may be singular", "mm", required=True),
        ),
        {"P": "the stabilizing solution", "roots": "for one state: every real solution"},
        {"A": "[0 1; 0 0]", "B": "[0; 1]", "Q": "eye(2)", "R": "1"},
    ),
)
TASKS = {task.name: task for task in _TASKS}
INPUT_NAMES = tuple(dict.fromkeys(i.name for i in (*MODEL, TIME, *(i for t in _TASKS for i in t.inputs))))
DETAILS = ("answers", "brief", "full")
DIALECTS = ("github", "jupyter")
