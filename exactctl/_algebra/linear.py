"""Elimination, determinants and inverses, for generic values of the parameters."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator
from functools import lru_cache, partial

import flint

from .._base.errors import MathError
from . import atoms
from .balls import BITS, enclose
from .enclosing import cached
from .facts import remembered
from .matrix import Matrix, eye, from_domain, hstack, vstack
from .scalar import (
    ONE,
    ZERO,
    Scalar,
    by_name,
    from_atom,
    from_monomial,
    inner_products,
    product,
    rational,
    total,
)
from .signs import never_zero
from .zero import is_zero, with_power_sums

_MAX_EXTENSION_DEGREE, _MAX_MIXED_DEGREE = 64, 8
_PRIME = 2**31 - 1
_LARGE = 5  # rows, from which it pays to look for a shorter way


def rationalized(x: Scalar) -> Scalar:
    """x with named algebraic numbers cleared from its denominator, where their field is small."""
    den = x.denominator
    if (
        x.frame.abridged
        or den.symbols & {"s", "z"}
        or not any(atom.kind in (atoms.ROOT, atoms.STABLE) for atom in den.atoms)
    ):
        return x
    inverse = _reciprocal(den)
    return x if inverse is None else x.numerator * inverse


@cached(256)
def _reciprocal(x: Scalar) -> Scalar | None:
    """1/x in powers of its named numbers, by a linear system. None where their field is too large."""
    kinds = {atom.kind for atom in x.frame.closed.atoms}
    if atoms.ENTRY in kinds or {atoms.ROOT, atoms.STABLE} <= kinds:  # elimination over such a field is slow
        return None
    radicands = (atom.args[0] for atom in x.atoms if atom.kind == atoms.RADICAL and atom.symbols)
    if any(atom.kind == atoms.ROOT for y in radicands for atom in y.atoms):  # it is no coordinate
        return None
    named = [atom for atom in x.frame.closed.atoms if atom.kind in (atoms.ROOT, atoms.STABLE)]
    named = [atom for atom in named if atom.depth == named[-1].depth]
    is_mixed = atoms.STABLE in kinds and len(named) < len(x.frame.closed.atoms)  # not solved in rationals
    if math.prod(atom.degree for atom in named) > (_MAX_MIXED_DEGREE if is_mixed else _MAX_EXTENSION_DEGREE):
        return None
    exponents = list(itertools.product(*(range(atom.degree) for atom in named)))
    basis = [from_monomial({a: e for a, e in zip(named, powers) if e}) for powers in exponents]

    def coordinates(y: Scalar) -> list[Scalar]:
        found = {tuple(m.get(a, 0) for a in named): c for m, c in y.collect(named.__contains__)}
        return [found.get(powers, ZERO) / y.denominator for powers in exponents]

    reduced, pivots = rref(Matrix([*(coordinates(x * b) for b in basis), coordinates(ONE)]).T)
    if pivots != tuple(range(len(basis))):
        return None
    return total(reduced[i, len(basis)] * b for i, b in enumerate(basis))


def elimination(M: Matrix, *, reduced: bool = True) -> Iterator[tuple[int, Matrix, Matrix]]:
    """For each pivot its column, the row operations E, and the new matrix."""
    done = 0
    for j in range(M.cols):
        candidates = [i for i in range(done, M.rows) if not is_zero(M[i, j])]
        if not candidates:
            continue
        best = min(candidates, key=lambda i: (not never_zero(M[i, j]), M[i, j].size, M[i, j] not in (1, -1)))
        order = list(range(M.rows))
        order[done], order[best] = best, done
        scale = rationalized(ONE / M[best, j])
        rows = [[ONE if k == i else ZERO for k in range(M.rows)] for i in order]
        for row, i in list(zip(rows, order))[0 if reduced else done + 1 :]:
            row[best] = scale if i == best else -M[i, j] * scale
        E = Matrix(rows)
        M = E @ M
        yield j, E, M
        done += 1


def rref(M: Matrix) -> tuple[Matrix, tuple[int, ...]]:
    if M.domain is not None:
        reduced, count = M.domain.rep.rref()  # SymPy's own `rref` does not hand the work to FLINT
        rows = reduced.tolist()
        columns = tuple(next(j for j, q in enumerate(row) if q) for row in rows[:count])
        return Matrix(map(Scalar, row) for row in rows), columns
    steps = list(elimination(M))
    return (steps[-1][2] if steps else M).map(lambda x: ZERO if is_zero(x) else x), tuple(
        j for j, _, _ in steps
    )


@remembered
def pivots(M: Matrix) -> tuple[int, ...]:
    """The columns that do not depend on those before them."""
    if M.rows <= M.cols and _plainly_independent(M.take(cols=range(M.rows))):
        return tuple(range(M.rows))
    return rref(M)[1] if M.domain is not None else tuple(j for j, _, _ in elimination(M, reduced=False))


def rank(M: Matrix) -> int:
    wide = M if M.rows <= M.cols else M.T
    if _plainly_independent(wide):
        return wide.rows
    return len(pivots(wide)) if M.domain is None else int(M.domain.rep.rank())


def _plainly_independent(M: Matrix) -> bool:
    """Whether arithmetic modulo a prime, or in balls, shows the rows to be independent."""
    if M.domain is not None:
        return bool(flint.nmod_mat(M.domain.rep.numer_denom()[0], _PRIME).rank() == M.rows)
    if not M.rows or (M.symbols and not (M.symbols <= {"s", "z"} and any(x.frame.abridged for x in M))):
        return False
    with flint.ctx.workprec(4 * BITS):
        balls = flint.acb_mat([[enclose(x, None, 4 * BITS) for x in row] for row in M.entries])
        return not (balls * balls.conjugate().transpose()).det().contains(0)


def primitive(vector: Matrix) -> Matrix:
    """The simplest multiple of a vector: no denominators, no common factor, a positive entry first."""
    if not any(vector):
        return vector
    if vector.rows > 6 or not any(atom.degree for x in vector for atom in x.atoms):
        return _cleared(vector)
    options = [_cleared(vector * rationalized(ONE / x)) for x in vector if x]
    return min(options, key=lambda v: sum(3 + c.height_bits() + len(m) for x in v for c, m in x.terms()))


def _cleared(vector: Matrix) -> Matrix:
    for i in range(vector.rows):
        vector *= vector[i, 0].denominator
    first = next(x for x in vector if x)
    for factor, power in first.factors()[1]:
        for _ in range(power if factor.symbols and not any(a.degree for a in factor.atoms) else 0):
            if all((x / factor).denominator == 1 for x in vector):
                vector *= ONE / factor
    contents = [x.content() for x in vector if x]
    scale = rational(math.lcm(*(int(c.q) for c in contents)), math.gcd(*(int(c.p) for c in contents)))
    return vector * (scale if contents[0] > 0 else -scale)


def side_by_side(columns: list[Matrix], rows: int) -> Matrix:
    return hstack(columns) if columns else Matrix([()] * rows)


def null_space(M: Matrix) -> Matrix:
    reduced, columns = rref(M)
    vectors = []
    for free in (j for j in range(M.cols) if j not in columns):
        entries = {free: ONE} | {j: -reduced[i, free] for i, j in enumerate(columns)}
        vectors.append(primitive(Matrix([entries.get(j, ZERO)] for j in range(M.cols))))
    return side_by_side(vectors, M.cols)


def column_space(M: Matrix) -> Matrix:
    """The simplest basis: that of the echelon form of the transpose."""
    columns = pivots(M)
    if len(columns) == M.rows:
        return eye(M.rows)
    reduced = rref(M.take(cols=columns).T)[0].T
    return side_by_side([primitive(column) for column in reduced.columns()], M.rows)


def extension(basis: Matrix, candidates: Matrix) -> Matrix:
    """Columns of `candidates` that complete independent columns to a basis of the span of both."""
    chosen = [j - basis.cols for j in pivots(hstack([basis, candidates])) if j >= basis.cols]
    if (
        basis.symbols
        and math.comb(candidates.cols, len(chosen)) <= 70
        and basis.cols + len(chosen) == basis.rows
    ):
        for columns in itertools.combinations(range(candidates.cols), len(chosen)):
            if never_zero(determinant(hstack([basis, candidates.take(cols=columns)]))):
                return candidates.take(cols=columns)
    return candidates.take(cols=chosen)


def solve(M: Matrix, right: Matrix) -> Matrix | None:
    """An X with M X = right, if there is one."""
    reduced, columns = rref(hstack([M, right]))
    if columns and columns[-1] >= M.cols:
        return None
    rows = dict(zip(columns, reduced.entries))
    return Matrix(
        (rows[j][M.cols :] if j in rows else [ZERO] * right.cols for j in range(M.cols)), right.cols
    )


@cached(64)
def resolvent(A: Matrix) -> tuple[list[Scalar], list[Matrix]]:
    """The coefficients of det(sI - A) and of adj(sI - A), lowest power first (Faddeev-LeVerrier)."""
    n = A.square()
    coefficients, adjugates, current = [ONE], [], eye(n)
    for k in range(1, n + 1):
        adjugates.append(current)
        moved = A @ current
        coefficients.append(with_power_sums(-moved.trace() / k))
        current = moved + eye(n) * coefficients[-1]
    return coefficients[::-1], adjugates[::-1]


def characteristic(A: Matrix) -> list[Scalar]:
    A.square()
    if A.domain is None:
        return _of_rank_one_change(A) or [by_name(c) for c in resolvent(A)[0]]
    return list(_rational_characteristic(A))


@cached(256)
def _rational_characteristic(A: Matrix) -> tuple[Scalar, ...]:
    return tuple(map(Scalar, reversed(A.domain.charpoly())))


def _of_rank_one_change(A: Matrix) -> list[Scalar] | None:
    """det(sI - A) is linear in symbols that change a rational A by rank one, as the gains of a loop do."""
    found = list(dict.fromkeys(atom for x in A for atom in x.atoms))
    if A.rows < _LARGE or not found or any(atom.kind != atoms.SYMBOL for atom in found):
        return None
    terms = [{tuple(m.items()): Scalar(c) for c, m in x.terms()} for x in A]
    if any(x.denominator != 1 for x in A) or any(sum(e for _, e in m) > 1 for x in terms for m in x):
        return None

    def part(*monomial: tuple[atoms.Atom, int]) -> Matrix:
        return Matrix.build(A.rows, A.cols, lambda i, j: terms[i * A.cols + j].get(monomial, ZERO))

    fixed, changes = part(), [part((atom, 1)) for atom in found]
    if min(rank(hstack(changes)), rank(vstack(changes))) > 1:
        return None
    weights = [ONE - total(map(from_atom, found)), *map(from_atom, found)]
    corners = [characteristic(M) for M in (fixed, *(fixed + change for change in changes))]
    return inner_products([weights], list(zip(*corners)))[0]


@lru_cache(256)
def _large_determinant(M: Matrix) -> Scalar:
    """Remembered, since the long minors of Sylvester's test are asked for several times."""
    return Scalar(M.domain.det())


def determinant(M: Matrix) -> Scalar:
    n = M.square()
    if M.domain is not None:
        return _large_determinant(M) if n >= _LARGE else Scalar(M.domain.det())
    if all(not M[i, j] for i in range(n) for j in range(i)):
        return product(M[i, i] for i in range(n))
    if n == 2:
        return M[0, 0] * M[1, 1] - M[0, 1] * M[1, 0]
    if n < _LARGE and all(atom.kind == atoms.SYMBOL for x in M for atom in x.atoms):
        return total(x * _cofactor(M, 0, j) for j, x in enumerate(M.entries[0]) if x)
    return resolvent(M)[0][0] * (-1) ** n


def adjugate(M: Matrix) -> Matrix:
    return resolvent(M)[1][0] * (-1) ** (M.rows - 1) if M.square() else M


def _cofactor(M: Matrix, i: int, j: int) -> Scalar:
    minor = M.take([k for k in range(M.rows) if k != i], [k for k in range(M.cols) if k != j])
    return determinant(minor) * (-1) ** (i + j)


def cofactors(M: Matrix) -> Matrix:
    return Matrix.build(M.square(), M.cols, partial(_cofactor, M))


def inverse(M: Matrix) -> Matrix:
    named = [source for x in M for source in x.frame.sources] if M.domain is None else []
    for source in named:
        if source.pivot == M and "W" in source.parts:
            return source.parts["W"]
    if is_zero(det := determinant(M)):
        raise MathError("the matrix is singular, so it has no inverse")
    if M.domain is not None:
        return from_domain(M.domain.inv())
    return adjugate(M) * rationalized(ONE / det)
