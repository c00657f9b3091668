"""A class's submissions, made by plain SymPy."""

from __future__ import annotations

import random
from typing import Any

import sympy as sp
from systems import krylov

CLASS_PROBLEM = """\
problems:
  - id: plant
    given: {A: [1 2 0; 0 -1 1; 1 0 3], B: [0; 0; 1]}
    parts:
      - {task: charpoly, points: 3}
      - {task: controllability, points: 3}
      - {task: place, poles: [-1, -2, -3], points: 6}
"""


def class_statements() -> list[tuple[str, str, Any]]:
    """A right solution of CLASS_PROBLEM by plain SymPy: the part, left side and value of each line."""
    A, B, s = sp.Matrix([[1, 2, 0], [0, -1, 1], [1, 0, 3]]), sp.Matrix([0, 0, 1]), sp.Symbol("s")
    W, one, last = krylov(A, B), sp.eye(3), sp.Matrix([[0, 0, 1]])
    wanted = A**3 + 6 * A**2 + 11 * A + 6 * one
    K = last * W.inv() * wanted
    closed = A - B * K
    parts = {
        "a": {"sI - A": s * one - A, "trace(A)": A.trace(), "det(A)": A.det(), "adj(A)": A.adjugate()}
        | {"inv(A)": A.inv(), "A'": A.T, "A - I": A - one, "det(A - I)": (A - one).det()}
        | {"det(sI - A)": (s * one - A).det().expand()},
        "b": {"AB": A * B, "A^2 B": A**2 * B, "Wc = [B AB A^2B]": W, "det(Wc)": W.det(), "rank(Wc)": 3}
        | {"adj(Wc)": W.adjugate(), "inv(Wc)": W.inv()},
        "c": {"p(s) = (s + 1)(s + 2)(s + 3)": s**3 + 6 * s**2 + 11 * s + 6, "A^2": A**2, "A^3": A**3}
        | {"6A^2": 6 * A**2, "11A": 11 * A, "11A + 6I": 11 * A + 6 * one, "p(A)": wanted}
        | {"[0 0 1] inv(ctrb(A, B))": last * W.inv(), "K": K, "BK": B * K, "A - BK": closed}
        | {"trace(A - BK)": closed.trace(), "det(A - BK)": closed.det()}
        | {"det(sI - A + BK)": (s * one - closed).det().expand()},
    }
    return [(part, left, value) for part, lines in parts.items() for left, value in lines.items()]


def submission(statements: list[tuple[str, str, Any]], number: int) -> str:
    """Each is typed in its own way, and two in three have slips: one or two lines with a number off."""
    draw, lines = random.Random(number), list[str]()
    slips = draw.sample(range(len(statements)), number % 3)
    for i, (part, left, value) in enumerate(statements):
        lines += [f"## plant ({part})"] * (i == 0 or statements[i - 1][0] != part)
        grid = sp.Matrix(value) if isinstance(value, sp.MatrixBase) else sp.Matrix([value])
        grid[draw.randrange(len(grid))] += draw.randint(1, 9) * (i in slips)
        rows = [[str(x).replace(" ", "").replace("**", "^") for x in row] for row in grid.tolist()]
        typed = "; ".join(map(draw.choice((" ", ", ", ",")).join, rows))
        lines.append(f"{left} = [{typed}]" if isinstance(value, sp.MatrixBase) else f"{left} = {typed}")
    return "\n".join(lines) + "\n"
