"""A wide matrix of decimal polynomials in s or z, or of quotients with one denominator, made narrower."""

from __future__ import annotations

from typing import TYPE_CHECKING

from .._algebra.matrix import Matrix
from .._algebra.poly import Poly
from .._algebra.scalar import ONE, Scalar
from .._base.terms import Term, add, const, matrix, mul, sym, term
from .decimals import over_monic

if TYPE_CHECKING:
    from .present import Presenter

_MOST_TERMS_A_ROW = 5
_MOST_OUTPUTS = 3  # of a transfer matrix, which is read entry by entry


def narrower(presenter: Presenter, M: Matrix, shared: Scalar) -> Term | None:
    """With the denominator outside, and if that is not enough as z^2 I + z M_1 + M_0.

    `shared` is the denominator that the exact form has outside.
    """
    if M.symbols not in ({"s"}, {"z"}) or any(len(x.atoms) > 1 or x.frame.exponential for x in M):
        return None
    if any(x.atoms and not x.symbols for x in M):
        return None
    name = min(M.symbols)
    if presenter.digits and any(x.denominator != 1 for x in M):
        shared = over_monic(max(M, key=lambda x: Poly.of(x.denominator, name).degree))[1]
    tops = M * shared
    if any(x.denominator != 1 or any(atom.args for atom in x.atoms) for x in tops):
        return None
    outside = [term(1) / presenter(shared)] if shared != ONE else []
    is_narrow = sum(max(x.size for x in column) for column in tops.columns()) <= _MOST_TERMS_A_ROW
    if M.cols == 1 or is_narrow or (outside and M.rows <= _MOST_OUTPUTS):
        return mul(*outside, presenter(tops)) if outside and presenter.digits else None
    if M.rows == 1:
        return None
    rows, pieces = [[Poly.of(x, name) for x in row] for row in tops.entries], []
    for power in range(max(p.degree for row in rows for p in row), -1, -1):
        part = Matrix([p[power] for p in row] for row in rows)
        is_identity = M.rows == M.cols and all(x == int(i % (M.cols + 1) == 0) for i, x in enumerate(part))
        if any(part):
            body = const("I") if is_identity else matrix(map(presenter.scalar, row) for row in part.entries)
            pieces.append(mul(sym(name) ** power, body) if power else body)
    return mul(*outside, add(*pieces))
