"""Random systems, constructed: a triangular model with the structure asked for, behind a unimodular basis."""

from __future__ import annotations

from functools import cache

from .._algebra import linear
from .._algebra.functions import conjugate, imaginary_part, real_part
from .._algebra.matrix import Matrix, eye, krylov
from .._algebra.parametric import adjugate_divisor
from .._algebra.poly import Poly
from .._algebra.scalar import ZERO, J, Scalar, rational
from .._algebra.stability import is_positive_definite, is_stable
from .._algebra.truth import TRUE
from .._base.errors import MathError
from .._search.motion import lyapunov
from .dice import Dice
from .recipe import Recipe, is_stable_value

_TRIES, _BASES = 60, 3
_SHARED, _REACHABLE, _OBSERVABLE, _NEITHER = range(4)
# In this order of the blocks the Kalman form is upper triangular, and these blocks are driven by those.
_ORDER = (_REACHABLE, _SHARED, _NEITHER, _OBSERVABLE)
_DRIVEN_BY = {
    _REACHABLE: _ORDER,
    _SHARED: (_SHARED, _OBSERVABLE),
    _NEITHER: _ORDER[2:],
    _OBSERVABLE: _ORDER[3:],
}
Cell = tuple[int, Scalar]  # a block, and an eigenvalue that stands for its conjugate too


def constructed(recipe: Recipe, dice: Dice, reach: int) -> dict[str, Matrix] | None:
    """A, B, C and, if asked, Q and R. `reach` bounds the eigenvalues. None if no try had the structure."""
    must_grow = recipe.stable is False and isinstance(recipe.eigenvalues, str)
    for attempt in range(_TRIES):
        cells = _in_blocks(recipe, _spectrum(recipe, dice, reach), dice)
        A, B, C = _triangular(recipe, cells, dice)
        if must_grow and not any(_grows(x, recipe.discrete) for _, x in cells):
            continue
        if not _has_structure(recipe, A, B, C, is_strict=attempt < _TRIES // 2):
            continue
        for _ in range(_BASES):
            T = _unimodular(recipe.states, dice)
            undone = linear.inverse(T)
            model = {"A": T @ A @ undone, "B": T @ B, "C": C @ undone}
            if attempt >= _TRIES - 10 or _is_presentable(model, reach):
                break
        else:
            continue
        weights = _weights(model["A"], model["B"], recipe.discrete, dice) if recipe.weights else {}
        if weights is not None:
            return model | weights
    return None


def _spectrum(recipe: Recipe, dice: Dice, reach: int) -> list[Scalar]:
    """One of each conjugate pair, and every real eigenvalue."""
    n, kind = recipe.states, recipe.eigenvalues
    if isinstance(kind, tuple):
        return [x for x in kind if imaginary_part(x).q >= 0]
    stable = recipe.stable or (recipe.stable is None and not recipe.discrete and dice.below(2))
    reals, pairs = _pools(max(reach, n), recipe.discrete, bool(stable))
    pair = dice.choice(pairs)  # also where none is wanted, since a seed must keep giving the same exam
    reals = dice.shuffled(reals)
    if kind == "complex":
        return [pair, *reals[: n - 2]]
    if kind in ("repeated", "defective"):
        return [*reals[: n - 1], reals[0]]
    return reals[:n]


@cache
def _pools(reach: int, discrete: bool, stable: bool) -> tuple[list[Scalar], list[Scalar]]:
    """The real and the complex eigenvalues to choose from."""
    if discrete and stable:  # no whole number but 0 is stable
        reals = list(dict.fromkeys(rational(p, q) for q in range(2, reach + 1) for p in range(1 - q, q)))
        pairs = [(J * b + a) / q for q in range(2, reach) for a in range(-q, q) for b in range(1, q)]
    else:
        reals = [rational(k) for k in range(-reach, reach)]
        pairs = [J * b + a for a in range(1 - reach, reach - 1) for b in range(1, reach)]
    reals, pairs = (
        [x for x in pool if not stable or is_stable_value(x, discrete)] for pool in (reals, pairs)
    )
    return reals, pairs


def _in_blocks(recipe: Recipe, spectrum: list[Scalar], dice: Dice) -> list[Cell]:
    """Each eigenvalue in a Kalman block that has room for it."""
    room, cells = list(recipe.sizes), []
    for x in sorted(dice.shuffled(spectrum), key=lambda x: x.q is not None):
        size = 1 if x.q is not None else 2
        block = dice.choice([block for block in range(4) if room[block] >= size])
        room[block] -= size
        cells.append((block, x))
    return sorted(cells, key=lambda cell: _ORDER.index(cell[0]))


def _triangular(recipe: Recipe, cells: list[Cell], dice: Dice) -> tuple[Matrix, Matrix, Matrix]:
    """A, B and C in Kalman's form, with these eigenvalues and random couplings."""
    owners = [k for k, (_, x) in enumerate(cells) for _ in range(1 if x.q is not None else 2)]
    blocks = [cells[k][0] for k in owners]

    def entry(i: int, j: int) -> Scalar:
        x = cells[owners[i]][1]
        if owners[i] == owners[j]:
            return real_part(x) if i == j else imaginary_part(x) * (j - i)
        coupled = i < j and blocks[j] in _DRIVEN_BY[blocks[i]]
        return rational(dice.choice((0, 0, 1, -1))) if coupled else ZERO

    def gain(block: int, own: int) -> Scalar:
        return rational(dice.choice((0, 1, 1, -1, 2))) if block in (_SHARED, own) else ZERO

    n = recipe.states
    B = Matrix.build(n, recipe.inputs, lambda i, _: gain(blocks[i], _REACHABLE))
    return (
        Matrix.build(n, n, entry),
        B,
        Matrix.build(recipe.outputs, n, lambda _, j: gain(blocks[j], _OBSERVABLE)),
    )


def _has_structure(recipe: Recipe, A: Matrix, B: Matrix, C: Matrix, *, is_strict: bool) -> bool:
    """The zeros of the form bound the ranks from above; the drawn entries must also reach them."""
    shared = recipe.sizes[_SHARED]
    reached, seen = shared + recipe.sizes[_REACHABLE], shared + recipe.sizes[_OBSERVABLE]
    reach = krylov(A, B)
    if linear.rank(reach) != reached:
        return False
    sight = krylov(A.T, C.T).T
    if linear.rank(sight) != seen or linear.rank(sight @ reach) != shared:
        return False
    if is_strict and (linear.rank(B) < min(B.cols, reached) or linear.rank(C) < min(C.rows, seen)):
        return False
    if recipe.eigenvalues not in ("repeated", "defective"):
        return True
    diagonalizable = adjugate_divisor(A, "s") != 1  # just one eigenvalue is double
    if recipe.eigenvalues == "defective":
        return not diagonalizable
    return not is_strict or diagonalizable == (recipe.states > 2)


def _grows(x: Scalar, discrete: bool) -> bool:
    return bool((x * conjugate(x)).q > 1 if discrete else real_part(x).q > 0)


def _unimodular(n: int, dice: Dice) -> Matrix:
    """A matrix of whole numbers whose inverse is one too."""
    rows = dice.shuffled([int(i == j) for j in range(n)] for i in range(n))
    for _ in range(n - 1 + dice.below(2) if n > 1 else 0):
        i, j = dice.shuffled(range(n))[:2]
        sign = dice.choice((1, -1))
        rows[i] = [a + b * sign for a, b in zip(rows[i], rows[j])]
    return Matrix(map(rational, row) for row in rows)


def _is_presentable(model: dict[str, Matrix], reach: int) -> bool:
    """Small entries, and an A whose eigenvalues cannot be read off its diagonal."""
    A = model["A"]
    below = [(i, j) for i in range(A.rows) for j in range(i)]
    is_triangular = not any(A[i, j] for i, j in below) or not any(A[j, i] for i, j in below)
    if is_triangular and A.rows > 1:
        return False
    return all(abs(x.q) <= reach + 3 for M in model.values() for x in M)


def _weights(A: Matrix, B: Matrix, discrete: bool, dice: Dice) -> dict[str, Matrix] | None:
    """Choose the solution P, and let the Riccati equation give Q, which must come out semidefinite."""
    R = eye(B.cols)
    for P in _solutions(A, B, discrete, dice):
        K = linear.inverse(R + B.T @ P @ B) @ B.T @ P @ A if discrete else B.T @ P
        Q = P - A.T @ P @ (A - B @ K) if discrete else -(A.T @ P + P @ (A - B @ K))
        if (
            any(Q)
            and all(Q[i, i].q >= 0 for i in range(Q.rows))
            and is_positive_definite(Q, strictly=False) == TRUE
            and is_stable(Poly(linear.characteristic(A - B @ K)), discrete) == TRUE
        ):
            return {"Q": Q, "R": R}
    return None


def _solutions(A: Matrix, B: Matrix, discrete: bool, dice: Dice) -> list[Matrix]:
    """A few small definite matrices, then the solutions that mirror the poles about a line or a circle."""
    n, found = A.rows, []

    def lower_entry(i: int, j: int) -> Scalar:
        drawn = dice.choice((1, 2) if i == j else (0, 1, -1))  # also above the diagonal, for the seed's sake
        return rational(drawn) if j <= i else ZERO

    for _ in range(12 if n < 4 else 0):
        L = Matrix.build(n, n, lower_entry)
        found.append(L @ L.T)
    for shift in range(1, 9):
        try:
            if discrete:
                back = linear.inverse(A)
                Y = lyapunov(
                    back * rational(1, shift + 1),
                    back @ B @ B.T @ back.T * rational(1, (shift + 1) ** 2),
                    True,
                )
            else:
                Y = lyapunov(-(A + eye(n) * shift), B @ B.T, False)
            if is_positive_definite(Y) == TRUE:
                found.append(linear.inverse(Y))
        except MathError:
            continue
    return found
