"""The tasks that the others are built on."""

from __future__ import annotations

from .signature import NEW_MODEL, VARYING, Input, Task, choice, wanted_poles

TITLE = "Core"
_PLANT = {"A": "[0 1; -2 -3]", "B": "[0; 1]"}
_SIDES = {"controllability": "B", "observability": "C"}

TASKS = (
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
        (choice("method", "how it is derived", "cayley-hamilton laplace jordan series"),),
        {"Phi": "e^(At)", "alpha": "by Cayley-Hamilton: the coefficients of I, A, ..., A^(n-1)"},
        {"A": "[0 1; -5 -2]"},
    ),
    Task(
        "controllability",
        "rank test, reachable subspace, stabilizability",
        ("A", "B"),
        "",
        (
            *VARYING[:2],
            Input("horizon", "horizon", "for B(k): the number of steps from k = 0", goes_with="horizon"),
            choice("subspace", "one to find besides the reachable one", "auto null-controllable"),
        ),
        {
            "matrix": "[B, AB, ..., A^(n-1) B]",
            "rank": "its rank",
            "controllable": "whether the rank is full",
            "stabilizable": "whether every uncontrollable mode is stable",
            "basis": "of the reachable subspace, in columns",
            "uncontrollable_modes": "distinct",
            "null_controllable": "in discrete time: whether every state can be driven to zero",
            "null_basis": "with that `subspace`: of the states that can be driven to zero, in columns",
        },
        {"A": "[-1 0; 0 k]", "B": "[1; 1]"},
        not_unique=("basis", "null_basis"),
    ),
    Task(
        "observability",
        "rank test, unobservable subspace, detectability",
        ("A", "C"),
        "",
        (choice("subspace", "one to find besides the unobservable one", "auto unreconstructible"),),
        {
            "matrix": "[C; CA; ...; CA^(n-1)]",
            "rank": "its rank",
            "observable": "whether the rank is full",
            "detectable": "whether every unobservable mode is stable",
            "basis": "of the unobservable subspace, in columns",
            "unobservable_modes": "distinct",
            "unreconstructible_basis": "with that `subspace`: of the present states that past outputs miss",
            "reconstructible": "likewise: whether past outputs fix the present state",
        },
        {"A": "[0 1; -2 -3]", "C": "[1 1]"},
        not_unique=("basis", "unreconstructible_basis"),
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
        (choice("form", "which form", "controllable observable modal", controllable="B", observable="C"),),
        {"T": "the change of coordinates"} | NEW_MODEL,
        {"A": "[-1 1; 0 -2]", "B": "[1; 1]", "C": "[1 0]"},
        not_unique=("T", "A", "B", "C"),
    ),
    Task(
        "place",
        "state feedback that places the closed-loop poles",
        ("A", "B", "poles|polynomial"),
        "",
        (
            *wanted_poles(),
            choice("method", "how it is derived", "ackermann ccf matching"),
        ),
        {
            "K": "the gain",
            "closed_loop": "A - BK",
            "polynomial": "its characteristic polynomial",
            "uncontrollable_modes": "where the request is impossible",
        },
        {"A": "[1 2; 3 0]", "B": "[1; 0]", "poles": "[-2+j, -2-j]"},
        not_unique=("K", "closed_loop"),
    ),
    Task(
        "gramian",
        "controllability or observability Gramian",
        ("A",),
        "",
        (
            choice("of", "which Gramian", "controllability observability", **_SIDES),
            Input("horizon", "horizon", "a number, a symbol or inf", default="inf"),
            *VARYING[1:3],
        ),
        {"W": "the Gramian", "positive_definite": "whether it is"},
        _PLANT,
    ),
    Task(
        "kalman-decomposition",
        "coordinates that split the reachable and observable parts",
        ("A",),
        "BCD",
        (choice("of", "which split", "both controllability observability", both="B C", **_SIDES),),
        {"T": "the change of coordinates"} | NEW_MODEL | {"sizes": "of the blocks"},
        {"A": "[-1 -1 1; 0 -2 -1; 0 0 -3]", "B": "[2; 1; 0]", "C": "[1 -1 2]"},
        not_unique=("T", "A", "B", "C"),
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
