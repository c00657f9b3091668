"""The entries of a Riccati equation's stabilizing solution, and of its gain, as named numbers.

Balls show that an expression in them is not zero. It is zero where that follows linearly from the
equations that define them, so no number field is ever built.
"""

from __future__ import annotations

import itertools
from functools import cached_property
from typing import Any

import flint
from flint import acb, arb_mat

from .._base.errors import MathError, Undecided
from . import atoms
from .atoms import Atom
from .balls import BITS, enclose
from .enclosing import cached
from .hamiltonian import Balls, Equation, enclosed, poles_at_zero
from .linear import adjugate, characteristic, inverse
from .matrix import Matrix, eye
from .scalar import ZERO, Scalar, from_atom, rational, replace_atoms
from .signs import is_complex

# P and its gain K; in discrete time also W = (R + B'PB)^-1 and F = W B'P, the gain of a filter.
PARTS = ("P", "K", "W", "F")
_TIDY_BITS = 7  # of data with which exact arithmetic in the entries is carried further
Row = dict[Any, Any]  # a polynomial as its rational coefficients, by monomial


class Solution:
    """Made by `solution`. `shorthand` takes formulas to the names, or the zeros, that they equal."""

    def __init__(self, equation: Equation) -> None:
        self.equation, self.n = equation, equation.A.rows
        self.entries: dict[Atom, tuple[str, int, int]] = {}
        self.shorthand: dict[Scalar, Scalar] = {}
        self.formulas: dict[Atom, Scalar] = {}  # of the entries of K
        self.parts: dict[str, Matrix] = {}
        self.enclosures: dict[int, dict[str, Balls]] = {}
        numbers = (x.q for M in equation.data for x in M)
        self.is_tidy = all(q is not None and q.height_bits() <= _TIDY_BITS for q in numbers)
        A, B, _, R, N = equation.data
        P = self.parts["P"] = self._named("P")
        self.pivot = R + B.T @ P @ B if equation.discrete else R
        if equation.discrete:
            W = self.parts["W"] = self._named("W")
            F = self.parts["F"] = self._abbreviated("F", W @ (B.T @ P))
            self.parts["K"] = self._abbreviated("K", F @ A + W @ N.T, W @ (B.T @ P @ A + N.T))
        else:
            self.parts["K"] = self._abbreviated("K", inverse(R) @ (B.T @ P + N.T))
        self._prove_zeros()
        if count := poles_at_zero(equation):
            lowest = characteristic(A - B @ self.parts["K"])[:count]
            self.shorthand |= {c: ZERO for c in lowest if c}

    def __reduce__(self) -> tuple[Any, ...]:
        return solution, (self.equation,)

    def ball(self, atom: Atom, bits: int) -> Any:
        part, i, j = self.entries[atom]
        return acb(self._balls(bits)[part][i, j])

    def _balls(self, bits: int) -> dict[str, Balls]:
        if bits not in self.enclosures:
            self.enclosures[bits] = enclosed(self.equation, bits)
        return self.enclosures[bits]

    def _entry(self, part: str, i: int, j: int) -> Scalar:
        e = self.equation
        name = f"{part} {e.B.size} {'z' if e.discrete else 's'}"
        atom = Atom(atoms.ENTRY, *itertools.chain(*e.data), name=name, index=i * self.n + j, source=self)
        self.entries[atom] = part, i, j
        return from_atom(atom)

    def _named(self, part: str) -> Matrix:
        """A symmetric matrix of names, and of zeros that are still to be proved."""
        balls = self._balls(BITS)[part]
        spots = itertools.combinations_with_replacement(range(size := balls.nrows()), 2)
        upper = {(i, j): ZERO if balls[i, j].contains(0) else self._entry(part, i, j) for i, j in spots}
        return Matrix.build(size, size, lambda i, j: upper[min(i, j), max(i, j)])

    def _abbreviated(self, part: str, formula: Matrix, *others: Matrix) -> Matrix:
        def one(i: int, j: int) -> Scalar:
            x = formula[i, j]
            if _is_compound(x) and x not in self.shorthand:
                if self._balls(BITS)[part][i, j].contains(0):
                    raise Undecided("an entry of the gain could not be told from zero")
                self.shorthand[x] = self._entry(part, i, j)
                self.formulas |= {self.shorthand[x].atoms[0]: x} if part == "K" else {}
            name = self.shorthand.get(x, x)
            self.shorthand |= {M[i, j]: name for M in others if _is_compound(M[i, j])}
            return name

        return Matrix.build(*formula.shape, one)

    @cached_property
    def _residual(self) -> Matrix:
        (A, B, Q, _, N), P = self.equation.data, self.parts["P"]
        drift, push = (A.T @ P @ A - P, A.T @ P @ B) if self.equation.discrete else (A.T @ P + P @ A, P @ B)
        return drift - (push + N) @ self.parts["K"] + Q

    def _prove_zeros(self) -> None:
        """By the mean value theorem: zero solves their equations, whose Jacobian is regular on the balls."""
        P, W, n = self.parts["P"], self.parts.get("W"), self.n
        if W and not all(W) and any(x and not w for x, w in zip(adjugate(self.pivot), W)):
            raise Undecided("an entry of an inverse could not be told from zero")
        spots = [(i, j) for i in range(n) for j in range(i, n) if not P[i, j]]
        if not spots:
            return
        with flint.ctx.workprec(BITS):
            closed, rows = self._balls(BITS)["closed"], []
            for spot in spots:
                X = arb_mat([[int(spot in ((i, j), (j, i))) for j in range(n)] for i in range(n)])
                left = closed.transpose() * X
                change = left * closed - X if self.equation.discrete else left + X * closed
                rows.append([change[other] for other in spots])
            if any(self._residual[spot] for spot in spots) or arb_mat(rows).det().contains(0):
                raise Undecided("an entry of the solution could not be told from zero")

    @cached_property
    def _defining(self) -> frozenset[Scalar]:
        """What the definitions make zero, as the usual formulas write it."""
        (A, B, _, _, N), P, sides = self.equation.data, self.parts["P"], [self._residual]
        if self.equation.discrete:
            W, identity = self.parts["W"], eye(self.pivot.rows)
            sides += [self.pivot @ W - identity, self.pivot @ self.parts["F"] - B.T @ P]
        sides.append(
            self.pivot @ self.parts["K"] - (B.T @ P @ A if self.equation.discrete else B.T @ P) - N.T
        )
        return frozenset(_primitive(x) for M in sides for x in M if x)

    @cached_property
    def _consequences(self) -> list[Scalar]:
        """With the equation of the closed loop, and with the names of K written out."""
        (A, B, Q, R, N), P, K = self.equation.data, self.parts["P"], self.parts["K"]
        closed, cost = A - B @ K, Q + K.T @ R @ K - N @ K - K.T @ N.T
        drift = closed.T @ P @ closed - P if self.equation.discrete else closed.T @ P + P @ closed
        found = [*self._defining, *(drift + cost), *(a - b for a, b in self.shorthand.items())]
        return [x for x in dict.fromkeys(map(self._written_out, found)) if x]

    @cached_property
    def _echelon(self) -> list[tuple[Any, Row]]:
        """Rows with the span of the consequences, each without the pivots of those before it."""
        rows: list[tuple[Any, Row]] = []
        for x in sorted(self._consequences, key=lambda x: x.size):
            if row := _reduced(x, rows):
                rows.append((next(iter(row)), row))
        return rows

    def _remainder(self, x: Scalar) -> Row:
        return _reduced(y, self._echelon) if (y := self._written_out(x)) else {}

    def _written_out(self, x: Scalar) -> Scalar:
        return replace_atoms(x, {atom: y.__pow__ for atom, y in self.formulas.items()}).numerator

    def states(self, x: Scalar) -> bool:
        """Whether x = 0 is one of the equations."""
        return _primitive(x) in self._defining

    def implies(self, x: Scalar) -> bool:
        """Whether the polynomial x is proved to vanish by the equations."""
        if not x.symbols and not enclose(x, None, 4 * BITS).contains(0):
            return False
        own = {*self.entries, *(a for M in self.equation.data for y in M for a in y.atoms)}
        wanted = [c for _, c in x.collect(lambda atom: atom not in own)]
        return all(self.states(y) or not self._remainder(y) for y in wanted)


@cached(64)
def solution(equation: Equation) -> Solution:
    """Raises Undecided where the balls do not show that there is one."""
    A, B, Q, R, N = equation.data
    n, m = B.shape
    if (A.shape, Q.shape, R.shape, N.shape) != ((n, n), (n, n), (m, m), (n, m)) or (Q.T, R.T) != (Q, R):
        raise MathError("a Riccati equation needs matrices that fit, and symmetric weights")
    if any(x.symbols or is_complex(x) for M in equation.data for x in M):
        raise Undecided("only the solution of an equation in real numbers can be named")
    return Solution(equation)


def _is_compound(x: Scalar) -> bool:
    return x.size > 1 or sum(bool(atom.source) for atom in x.atoms) > 1


def _primitive(x: Scalar) -> Scalar:
    return x.numerator / rational(x.content())


def _reduced(x: Scalar, rows: list[tuple[Any, Row]]) -> Row:
    left = {tuple((atom.key, e) for atom, e in m.items()): c for c, m in x.terms()}
    for pivot, row in rows:
        if times := left.get(pivot, 0) / row[pivot]:
            left |= {monomial: left.get(monomial, 0) - times * c for monomial, c in row.items()}
    return {monomial: c for monomial, c in left.items() if c}
