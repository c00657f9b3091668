"""Named functions of time: solutions of two differential equations whose closed forms are too long to hold.

Each is an atom whose first argument is the time and whose others are real constants. Its value at 0 and
its derivative are exact, and it has a ball at any time.

A coefficient is alpha_k of e^(Mt) = alpha_0 I + alpha_1 M + ..., for the companion matrix M of a monic
polynomial: the first row of e^(Mt). A Riccati entry is one of Y X^-1, where [X; Y] = e^(Ht) [I; start].
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from functools import lru_cache

from . import atoms, enclosing
from .abridging import named_number
from .atoms import Atom
from .scalar import ONE, ZERO, Scalar, from_atom, total

Rows = list[list[Scalar]]


def coefficients(lower: Sequence[Scalar], time: Scalar) -> list[Scalar]:
    """Those of the monic polynomial with these lower coefficients."""
    return [member(atoms.COEFFICIENT, (time, *lower), k) for k in range(len(lower))]


def riccati(H: Sequence[Scalar], start: Sequence[Scalar], time: Scalar) -> Rows:
    """Y X^-1, from the entries of H and of the start, row by row."""
    args, n = (time, *H, *start), math.isqrt(len(start))
    return _square([member(atoms.RICCATI, args, index) for index in range(n * n)])


@enclosing.cached(4096)
def member(name: str, args: tuple[Scalar, ...], index: int) -> Scalar:
    """At a fixed time it is a named number."""
    time = args[0]
    if name == atoms.RICCATI:
        _, start = riccati_data(args)
        i, j = divmod(index, len(start))
        if not time:
            return start[i][j]
        if i > j and _stays_symmetric(args[1:]):
            return member(name, args, j * len(start) + i)
    elif not time:
        return ZERO if index else ONE
    function = from_atom(Atom(atoms.FLOW, *args, name=name, index=index))
    return function if time.symbols else named_number(function)


def are_named(scalars: Iterable[Scalar]) -> bool:
    """Whether any of them holds a named function."""
    return any(atom.kind == atoms.FLOW for x in scalars for atom in x.atoms)


def riccati_data(args: Sequence[Scalar]) -> tuple[Rows, Rows]:
    """H and the start. H has four times as many entries."""
    size = (len(args) - 1) // 5
    return _square(args[1:-size]), _square(args[-size:])


def slope(atom: Atom) -> Scalar:
    """The derivative by its time."""
    if atom.name == atoms.COEFFICIENT:
        k, lower = atom.index, atom.args[1:]
        before = from_atom(atom.sibling(k - 1)) if k else ZERO
        return before - lower[k] * from_atom(atom.sibling(len(lower) - 1))
    H, start = riccati_data(atom.args)
    n = len(start)
    i, j = divmod(atom.index, n)
    P = _square([member(atom.name, atom.args, index) for index in range(n * n)])
    # Column j of H [I; P] holds those of X' X^-1 and Y' X^-1, and P' = Y' X^-1 - P X' X^-1.
    moved = [row[j] + total(row[n + k] * P[k][j] for k in range(n)) for row in H]
    return moved[n + i] - total(P[i][k] * moved[k] for k in range(n))


@lru_cache(64)
def _stays_symmetric(data: tuple[Scalar, ...]) -> bool:
    """Whether H is Hamiltonian and the start is symmetric."""
    H, start = riccati_data((ZERO, *data))
    n = len(start)
    return all(
        start[i][j] == start[j][i]
        and H[i][j] == -H[n + j][n + i]
        and H[i][n + j] == H[j][n + i]
        and H[n + i][j] == H[n + j][i]
        for i in range(n)
        for j in range(n)
    )


def _square(entries: Sequence[Scalar]) -> Rows:
    n = math.isqrt(len(entries))
    return [list(entries[i * n : (i + 1) * n]) for i in range(n)]
