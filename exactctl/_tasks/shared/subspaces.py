"""Echelon forms, null spaces, column spaces, pseudoinverses and singular values, as found by hand."""

from __future__ import annotations

from ..._algebra import linear
from ..._algebra.matrix import Matrix
from ..._algebra.scalar import Scalar
from ..._algebra.signs import is_complex
from ..._base.terms import Term, add, call, literal, matrix, sym
from ..._kernel.notation import inv, same
from ..._kernel.record import Level, Look
from ..derivation import About, Derivation
from .arithmetic import by_hand, inverse, row_reduce
from .eigenvalues import eigenvalues


def echelon_form(d: Derivation, M: Term) -> Term:
    """The reduced one, after the row operations that lead to it."""
    formula = call("rref", M)
    if not by_hand(d[M]):
        return d.let(None, formula, name="reduced", marks=1)
    last = row_reduce(d, M)
    about = {"already": last == M}
    return d.let(
        None, formula, "echelon-form", name="reduced", claims=lambda R: [same(R, last)], about=about, marks=1
    )


def read_rows(R: Matrix, letter: str) -> About:
    """What the rows of a reduced echelon form say of the entries of a null vector, and which are free."""
    pivots = linear.pivots(R)
    x = [sym(f"{letter}_{j + 1}") for j in range(R.cols)]
    free = [j for j in range(R.cols) if j not in pivots]
    rows = [
        call("eq", x[pivot], add(*(literal(-R[i, j]) * x[j] for j in free if R[i, j])))
        for i, pivot in enumerate(pivots)
    ]
    return {"vector": sym(letter), "rows": rows, "free": [x[j] for j in free]}


def null_space(d: Derivation, M: Term) -> Term:
    """A basis in columns: one for each free entry of x in Mx = 0."""
    about = {"matrix": M, **read_rows(d[d.call(echelon_form, M)], d.fresh("x", "v", "w"))}
    formula, free = call("null", M), about["free"]
    claims = (lambda N: [same(M * N, 0)]) if free else None
    look = Look.PLAIN if free else Look.QUIET
    return d.let(None, formula, "null-space", name="basis", claims=claims, about=about, look=look, marks=1)


def column_space(d: Derivation, M: Term) -> Term:
    """The basis that the echelon form of the transpose gives, which equal subspaces share."""
    has_surds = any(x.q is None and not x.symbols and not is_complex(x) for x in d[M])
    if min(d[M].shape) > 1 and any(d[M]) and by_hand(d[M]) and not (has_surds and max(d[M].shape) > 3):
        row_reduce(d, d.let(None, M.T, "column-space-rows", about={"matrix": M}, level=Level.FULL))
    return d.let(None, call("span", M), "column-space", name="basis", about={"matrix": M}, marks=1)


def gram_schmidt(d: Derivation, M: Term) -> Term:
    """An orthonormal basis: each independent column, less its projections on those before it."""
    value: Matrix = d[M]
    pivots = linear.pivots(value)
    column_letter, letter = (d.fresh(*(f"{x}_1" for x in options))[:-2] for options in ("acm", "uvp"))
    d.say(
        "gram-schmidt", about={"matrix": M, "skipped": [j + 1 for j in range(value.cols) if j not in pivots]}
    )
    columns = [
        d.let(f"{column_letter}_{j + 1}", literal(value.take(cols=[j])), look=Look.VALUE) for j in pivots
    ]
    found: list[Term] = []
    for i, a in enumerate(columns):
        shares = [(_inner(d, u, a) / _inner(d, u, u), u) for u in found]
        formula = add(a, *(-(share * u) for share, u in shares))
        in_numbers = (add(a, *(_less(d[share], u) for share, u in shares)),) if shares else ()
        key = "" if found else "gram-schmidt-projected"
        found.append(
            d.let(
                f"{letter}_{i + 1}", formula, key, before=in_numbers, look=Look.NO_NUMBERS, marks=int(i > 0)
            )
        )
    lengths = [d.let(None, call("norm", u), "" if i else "gram-schmidt-lengths") for i, u in enumerate(found)]
    scaled = matrix([[u / length for u, length in zip(found, lengths)]])
    about, look = {"matrix": M}, Look.DECIMALS
    return d.let(
        None, call("orth", M), "gram-schmidt-scaled", before=(scaled,), about=about, look=look, marks=1
    )


def _less(share: Scalar, u: Term) -> Term:
    is_negative = share.q is not None and share.q < 0
    return literal(-share) * u if is_negative else -(literal(share) * u)


def _inner(d: Derivation, u: Term, v: Term) -> Term:
    return call("entry", _adjoint(d, u) * v, 0, 0)


def by_elimination(d: Derivation, M: Term, b: Term) -> Term:
    """The one solution of Mx = b, where there are more equations than unknowns and they agree."""
    cuts = ((), (d[M].cols,))
    row_reduce(d, d.let(None, matrix([[M, b]]), "augmented", look=Look.NO_NUMBERS, cuts=cuts, marks=1))
    return d.let(None, call("mldivide", M, b), "augmented-read", look=Look.VALUE | Look.DECIMALS, marks=1)


def _adjoint(d: Derivation, M: Term) -> Term:
    return call("conj", M).T if any(map(is_complex, d[M])) else M.T


def pseudoinverse(d: Derivation, M: Term) -> Term:
    """By the normal equations where the rank is full, and else from factors of full rank."""
    value: Matrix = d[M]
    pivots, symbol = linear.pivots(value), call("pinv", M)
    if not pivots or not by_hand(value):
        return d.let(None, symbol, marks=1)
    if len(pivots) == value.rows == value.cols:
        return d.call(inverse, M)
    if len(pivots) in value.shape:
        is_tall, other = len(pivots) == value.cols, _adjoint(d, M)
        gram = d.let(None, other * M if is_tall else M * other, "pseudoinverse-full", about={"tall": is_tall})
        formula = inverse(d, gram) * other if is_tall else other * inverse(d, gram)
        return d.let(symbol, formula, "own-hence", marks=1)
    R: Matrix = d[d.call(echelon_form, M)]
    about: About = {"matrix": M, "single": len(pivots) == 1}
    F = d.let(d.fresh("F", "U"), literal(value.take(cols=pivots)), "pseudoinverse-factors", about=about)
    rows = literal(R.take(rows=range(len(pivots))))
    G = d.let(d.fresh("G", "V"), rows, claims=lambda G: [same(F * G, M)])
    left, right = _adjoint(d, G), _adjoint(d, F)
    about = {"formula": left * inv(right * M * left) * right}
    core = d.let(None, right * M * left, "pseudoinverse-core", about=about)
    return d.let(symbol, left * inverse(d, core) * right, "own-hence", marks=1)


def singular_values(d: Derivation, M: Term) -> Term:
    """In falling order, from the eigenvalues of the smaller Gram matrix."""
    other = _adjoint(d, M)
    formula = other * M if d[M].cols <= d[M].rows else M * other
    d.call(eigenvalues, d.let(None, formula, "singular-gram", about={"matrix": M}, marks=1))
    return d.let("sigma", call("svd", M), "singular-values", look=Look.VALUE | Look.DECIMALS, marks=1)
