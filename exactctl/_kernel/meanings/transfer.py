"""The exact meaning of the operators on transfer functions."""

from __future__ import annotations

import numpy as np

from ..._algebra import linear
from ..._algebra.matrix import Matrix, combination
from ..._algebra.poly import Poly
from ..._algebra.scalar import ONE, symbol
from ..._errors import MathError
from ..numeric import Floats, Verdict, close, confirms
from ..operators import add, operator
from ..values import Value, anything, matrix, variable


@operator("transfer", matrix, matrix, matrix, anything, variable)
def _transfer(A: Matrix, B: Matrix, C: Matrix, D: Value, name: str) -> Value:
    """C(sI - A)^-1 B + D."""
    if name in A.symbols | B.symbols | C.symbols:
        raise MathError(f"the model holds the variable {name}")
    if not A.square():
        return add(C @ B, D)
    chi, adjugates = linear.resolvent(A)
    above = combination([symbol(name) ** k for k in range(A.rows)], [C @ M @ B for M in adjugates])
    return add(above * (ONE / Poly(chi).expression(name)), D)


@confirms("transfer")
def _transfer_in_floats(
    f: Floats, G: Matrix, A: Matrix, B: Matrix, C: Matrix, D: Value, name: str
) -> Verdict:
    pencil = float(f.point[name]) * np.eye(A.rows) - f(A)[0]
    moved = np.linalg.solve(pencil, f(B)[0])
    size = f(C)[1] * np.max(np.abs(moved)) * np.linalg.cond(pencil) * A.rows
    return close(f(C)[0] @ moved + f(D)[0], f(G)[0], size + f(G)[1])
