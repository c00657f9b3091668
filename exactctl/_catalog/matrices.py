"""The tasks of linear algebra."""

from __future__ import annotations

from .signature import G, Input, Task

TITLE = "Linear algebra"
_M = Input("M", "matrix", "a real or complex matrix of any size", "**", is_complex=True)

TASKS = (
    Task(
        "subspaces",
        "the rank, the echelon form, and bases of the range and the kernels",
        ("M",),
        "",
        (_M,),
        {
            "rank": "the number of pivots",
            "rref": "the reduced row echelon form",
            "range": "a basis of the column space, in columns",
            "kernel": "a basis of the solutions of Mx = 0",
            "left_kernel": "a basis of the solutions of y'M = 0, in columns",
        },
        {"M": "[1 3 1; 2 6 3; 1 3 2]"},
        not_unique=("range", "kernel", "left_kernel"),
    ),
    Task(
        "least-squares",
        "the best solution of Mx = b, and the pseudoinverse",
        ("M", "b"),
        "",
        (_M, Input("b", "matrix", "the right side", "*1", is_complex=True)),
        {
            "x": "of least norm among those that minimize the residual",
            "residual": "the norm of Mx - b",
            "pinv": "the pseudoinverse of M",
        },
        {"M": "[1 1; 1 2; 1 3]", "b": "[1; 2; 2]"},
    ),
    Task(
        "svd",
        "the singular value decomposition of a matrix, or of G at a frequency",
        ("M|G|A+B+C",),
        "D",
        (_M, G, Input("w", "scalar", "with a system: the frequency", sign="nonnegative", symbol="omega")),
        {
            "singular_values": "a column in falling order, with any zeros",
            "U": "square, with orthonormal columns",
            "V": "likewise, with M = U Sigma V^H",
            "condition": "the largest singular value over the least; oo if that is 0",
        },
        {"M": "[3 0; 4 5]"},
        not_unique=("U", "V"),
    ),
)
