"""What can be worked out from the matrices of a model, and those matrices from its equations."""

from __future__ import annotations

from typing import TypeGuard

from ..._algebra.functions import derivative, equal, substitute
from ..._algebra.linear import characteristic, inverse, rank, rref
from ..._algebra.matrix import Matrix
from ..._algebra.poly import Poly
from ..._algebra.scalar import ZERO, Scalar, symbol
from ..._kernel.values import Value
from ..comparing.values import agree
from ..equations.signals import is_signal
from ..symbols import rate_of
from .data import LARGEST, Data, Found


def resolvent(A: Matrix) -> Matrix:
    return inverse(A**0 * symbol("s") - A)


def of_the_equations(data: Data, name: str, written: Value) -> Found:
    """A, B or C as the equations above give them, linearized at the origin if they are not linear."""
    if not isinstance(written, Matrix) or not any(written):
        return
    size = written.rows if name == "B" else written.cols
    vector = data.named("[xzX]")
    states = [f"x{i + 1}" for i in range(size)]
    if isinstance(vector, Matrix) and vector.shape == (size, 1) and all(x.atom and x.symbols for x in vector):
        states = [min(x.symbols) for x in vector]
    rows = data.signals.in_states(["y"] if name == "C" else [*map(rate_of, states)], states)
    if not rows or size < 2:
        return
    signals = sorted({x for row in rows for x in row.symbols if is_signal(data.sheet, x)} - {*states})
    columns, origin = signals if name == "B" else states, dict.fromkeys((*states, *signals), ZERO)
    if columns:
        jacobian = Matrix([derivative(row, x) for x in columns] for row in rows)
        yield "model-matrix", jacobian
        yield "model-matrix", jacobian.map(lambda x: substitute(x, origin))


def of_a_realization(data: Data, name: str, written: Value) -> Found:
    """C_c, if with A_c and B_c it gives a function above. B_o may come before the unit row that is C_o."""
    A = data.matrix(f"A{name[1:]}")
    if not isinstance(written, Matrix) or not A or A not in data.squares():
        return
    unit_rows = [(A**0).take([i]) for i in (0, A.rows - 1)]
    if name[0] == "C":
        pairs = [(data.matrix(f"B{name[1:]}"), written)]
    else:
        pairs = [(written, C) for C in unit_rows if written.T not in unit_rows]
    for B, C in pairs:
        fits = B is not None and B.shape == (A.rows, 1) and C.shape == (1, A.rows)
        if B and fits and (C @ resolvent(A) @ B)[0, 0] in data.functions():
            yield "realization", written


def transition(data: Data, _name: str, written: Value) -> Found:
    if not isinstance(written, Matrix):
        return
    for A in (x for x in data.squares() if x.shape == written.shape):
        if "s" in written.symbols:
            yield "resolvent", resolvent(A)
        elif "t" in written.symbols:
            start = written.map(lambda x: substitute(x, {"t": ZERO}))
            if agree(start, A**0) and agree(written.map(lambda x: derivative(x, "t")), A @ written):
                yield "transition", written


def eigenvector(data: Data, _name: str, written: Value) -> Found:
    """Or the next vector of a Jordan chain."""
    if not isinstance(written, Matrix) or written.cols != 1 or written.symbols or not any(written):
        return
    earlier = [x for _, x in data.values[:3] if isinstance(x, Matrix) and x.shape == written.shape and any(x)]
    for A in (x for x in data.squares() if x.rows == written.rows):
        if _ratio(A @ written, written) is not None:
            yield "eigenvector", written
        for v in earlier:
            shift = _ratio(A @ written - v, written)
            if shift is not None and not any((A - A**0 * shift) ** A.rows @ v):
                yield "chain-vector", written


def modal_matrix(data: Data, _name: str, written: Value) -> Found:
    if not _is_square_of_numbers(written) or _is_diagonal(written) or rank(written) < written.rows:
        return
    if any(_is_jordan(inverse(written) @ A @ written) for A in data.squares() if A.shape == written.shape):
        yield "modal-matrix", written


def canonical_form(data: Data, name: str, written: Value) -> Found:
    """A Jordan or companion matrix that is similar to one above, or has the poles of a function."""
    if not _is_square_of_numbers(written):
        return
    p = Poly(characteristic(written))
    turned = written.take(reversed(range(p.degree)), reversed(range(p.degree)))
    is_companion = p.companion() in (written, written.T, turned, turned.T)
    if name != "A" and (is_companion or _is_jordan(written)):  # a new A is a new example
        others = [A for A in data.squares() if written != A and A.shape == written.shape and not A.symbols]
        if any(_are_similar(A, written) for A in others):
            yield "similar", written
    if is_companion and any(not (G.denominator / p.expression("s")).symbols for G in data.functions()):
        yield "companion", written


def row_reduced(data: Data, _name: str, written: Value) -> Found:
    """Of the matrix before it, if the rank is low enough for that to say something."""
    before = next((x for _, x in data.values[:2] if isinstance(x, Matrix)), None)
    if not isinstance(written, Matrix) or not before or before.shape != written.shape or before == written:
        return
    if written.symbols or before.symbols or any(written[i, 0] for i in range(1, written.rows)):
        return
    if 1 < rank(before) < before.cols and rref(before)[0] == rref(written)[0]:
        yield "row-reduced", written


def gain(data: Data, _name: str, written: Value) -> Found:
    """Of a controller or an observer that gives the poles above, with either sign of the feedback."""
    A, B, C = data.state_matrix(), data.matrix("B"), data.matrix("C")
    if not A or A.symbols or not isinstance(written, Matrix) or written.symbols or not any(written):
        return
    is_observer = written.cols != A.rows
    if is_observer:
        A, B, written = A.T, C and C.T, written.T
    if not B or (B.cols, B.rows) != written.shape:
        return
    wanted = [p for p in data.wanted_polynomials() if p.degree == A.rows and p != Poly(characteristic(A))]
    gains = [written for sign in (1, -1) if Poly(characteristic(A - B @ written * sign)) in wanted]
    if wanted and not gains and B.cols == 1:  # by Ackermann's formula, in case it was rounded
        last_row = inverse(data.worked_out("ctrb", A, B)).take([A.rows - 1])
        gains = [last_row @ p.at_matrix(A) * sign for p in wanted for sign in (1, -1)]
    yield from (("placing", K.T if is_observer else K) for K in gains)


def lyapunov(data: Data, _name: str, written: Value) -> Found:
    A = data.state_matrix()
    if A and _is_square_of_numbers(written) and A.shape == written.shape:
        Q = data.matrix("Q") or A**0
        if -Q in (A.T @ written + written @ A, A.T @ written @ A - written):
            yield "lyapunov", written


def _ratio(u: Matrix, v: Matrix) -> Scalar | None:
    """The number with u = number * v, if there is one. v is not zero."""
    number = next(x / y for x, y in zip(u, v) if y)
    return number if all(equal(x, number * y) for x, y in zip(u, v)) else None


def _is_square_of_numbers(M: Value) -> TypeGuard[Matrix]:
    return isinstance(M, Matrix) and 1 < M.rows == M.cols <= LARGEST and not M.symbols


def _is_diagonal(M: Matrix) -> bool:
    return not any(M[i, j] for i in range(M.rows) for j in range(M.cols) if i != j)


def _is_jordan(M: Matrix) -> bool:
    """Diagonal, but for ones above it between equal entries."""
    places = [(i, j) for i in range(M.rows) for j in range(M.cols) if i != j and M[i, j]]
    return all(j == i + 1 and M[i, j] == 1 and M[i, i] == M[j, j] for i, j in places)


def _are_similar(A: Matrix, B: Matrix) -> bool:
    """The powers of each factor of their one characteristic polynomial leave them the same ranks."""
    if characteristic(A) != characteristic(B):
        return False
    _, factors = Poly(characteristic(A)).expression("s").factors()
    powers = (Poly.of(factor, "s") ** k for factor, count in factors for k in range(1, count))
    return all(rank(p.at_matrix(A)) == rank(p.at_matrix(B)) for p in powers)
