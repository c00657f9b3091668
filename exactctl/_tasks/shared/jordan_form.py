"""Jordan chains, and the Jordan form with the basis that gives it."""

from __future__ import annotations

import math
from typing import NamedTuple

from ..._algebra import linear
from ..._algebra.functions import approximate, conjugate, imaginary_part, real_part
from ..._algebra.matrix import Matrix, block_diagonal, hstack, vstack
from ..._algebra.poly import Poly
from ..._algebra.scalar import ONE, ZERO, Scalar, rational
from ..._algebra.spectrum import Eigenvalue, real_root_and_pair
from ..._base.terms import Term, add, call, literal, matrix, sym
from ..._kernel.notation import charpoly, generic, ne, rank, same
from ..._kernel.record import Level, Look
from ..._values.legibility import has_untidy_surd
from ..._values.names import has_named
from ..derivation import About, Derivation
from .arithmetic import by_hand, row_reduce
from .eigenvalues import distinct, shifted

_HIGHEST_ELIMINATED = 10  # the degree of a root up to which its eigenvector is found by elimination


class JordanBasis(NamedTuple):
    columns: Term  # the formula that sets the vectors side by side
    J: Matrix
    blocks: list[tuple[Eigenvalue, int]]  # each chain's eigenvalue and length
    inverse: Matrix | None  # from left eigenvectors, where roots are named and elimination would swell

    @property
    def cuts(self) -> tuple[tuple[int, ...], tuple[int, ...]]:
        sizes = [length * (2 if root.side else 1) for root, length in self.blocks]
        ends = tuple(sum(sizes[:i]) for i in range(1, len(sizes))) if max(sizes) > 1 else ()
        return ends, ends


def chains(N: Matrix, multiplicity: int) -> list[list[Matrix]]:
    """Chains v1, v2, ... with N v1 = 0 and N v(i+1) = v(i), the longest first."""
    kernels = [Matrix([()] * N.rows)]
    while kernels[-1].cols < multiplicity:
        kernels.append(linear.null_space(N ** len(kernels)))
    found: list[list[Matrix]] = []
    for level in range(len(kernels) - 1, 0, -1):
        found = [[N @ chain[0], *chain] for chain in found]
        known = hstack([kernels[level - 1], *(chain[0] for chain in found)])
        found += [[top] for top in linear.extension(known, kernels[level]).columns()]
    return found


def jordan_basis(d: Derivation, A: Term, *, real: bool = True) -> JordanBasis:
    """Unless the form is to be `real`, a complex chain is followed by its conjugate."""
    columns: list[Term] = []
    blocks: list[tuple[Eigenvalue, int]] = []
    rows, number = [], 0
    spectrum = distinct(d, A)
    split = real_root_and_pair(Poly(linear.characteristic(d[A]))) if real else None
    if split:
        spectrum = split
        _say_one_real_root(d, A, *(root.value for root in split[:2]))
    first = len(d.steps)
    named = real and not split and has_named(root.value for root in spectrum)
    for root in (root for root in spectrum if root.side >= 0):
        is_high = any(x.degree > _HIGHEST_ELIMINATED for x in root.value.atoms)
        by_adjugate = root.multiplicity == 1 and (is_high or bool(split))
        is_rounded = d.question.decimal and not d[A].symbols and has_untidy_surd(root.value)
        N = d.let(
            None,
            shifted(A, root),
            "eigenvectors",
            about={"root": literal(root.value), "paired": bool(root.side), "first": not blocks},
            level=Level.HIDDEN if by_adjugate else Level.BRIEF,
            look=Look.VALUE | Look.ROUNDED_PART if is_rounded else Look.VALUE,
        )
        if by_adjugate:
            d.say("eigenvector-by-adjugate", about={"root": literal(root.value), "matrix": A})
        if by_hand(d[N]) and d.n > 2 and not by_adjugate:
            row_reduce(d, N)
        found = [[_adjugate_column(d[A], root.value)]] if by_adjugate else chains(d[N], root.multiplicity)
        if len(found) < root.multiplicity:
            claim = same(generic(rank(N)), d.n - len(found))
            d.claim("defective", claim, about={"count": len(found), "multiplicity": root.multiplicity})
        for chain in found:
            vectors: list[Term] = []
            from_end = len(chain) > 1 and len(found) > 1
            if from_end:
                _say_chain_end(d, N, chain)
            for vector in chain:
                number += 1
                about: About = {"from_end": from_end, "further": chain is not found[0]}
                below = vectors[-1] if vectors else None
                about = {**about, **_chain_working(d[N], chain, len(vectors), is_shown=not from_end)}
                vectors.append(_vector(d, f"v_{number}", vector, N, below, about))
            if root.side and not real:
                columns += [*vectors, *(call("conj", v) for v in vectors)]
                pair = (root.value, conjugate(root.value))
                blocks += [(Eigenvalue(x, root.multiplicity), len(chain)) for x in pair]
            else:
                columns += [call(op, v) for v in vectors for op in ("re", "im")] if root.side else vectors
                blocks.append((root, len(chain)))
        rows += _dual_rows(d[N], root, found) if named else []
    if not split:
        _recall_vectors(d, A, first)
    J = block_diagonal([real_block(root, length) for root, length in blocks])
    return JordanBasis(matrix([columns]), J, blocks, vstack(rows) if named else None)


def _recall_vectors(d: Derivation, A: Term, first: int) -> None:
    """Where an earlier part found the vectors, the steps from `first` on only cite them."""
    label = d.source("eigenvectors", A)
    if not label:
        d.share("eigenvectors", A)
        return
    for step in d.steps[first:]:
        step.recalled, step.marks = label, 0
        step.level = Level.BRIEF if step.key in ("eigenvector", "chain-vector") else Level.HIDDEN


def _say_one_real_root(d: Derivation, A: Term, root: Scalar, upper: Scalar) -> None:
    quadratic = literal(d[d.s] ** 2 - real_part(upper) * 2 * d[d.s] + upper * conjugate(upper))
    claim = same(charpoly(A, d.s), (d.s - literal(root)) * quadratic)
    d.aside("one-real-root", claim, about={"root": literal(root), "quadratic": quadratic})


def _adjugate_column(A: Matrix, root: Scalar) -> Matrix:
    """An eigenvector of a simple root with no division, since (root I - A) adj(root I - A) = 0."""
    powers = Matrix([root**k] for k in range(A.rows))
    columns = (
        hstack([M.column(j) for M in linear.resolvent(A)[1]]) @ powers for j in reversed(range(A.cols))
    )
    vector = next(v for v in columns if any(v))
    digits = 0 if vector.symbols else round(math.log10(max(abs(approximate(x)) for x in vector)))
    return vector * rational(10) ** -digits


def _say_chain_end(d: Derivation, N: Term, chain: list[Matrix]) -> None:
    """Among several eigenvectors, the one that starts a chain is found from the chain's last vector."""
    end, length, w = literal(chain[-1]), len(chain), sym(d.fresh("w", "q"))
    about = {
        "matrix": N,
        "length": length,
        "end": call("eq", w, end),
        "vanishes": call("eq", N**length * w, 0),
        "remains": ne(N ** (length - 1) * w, 0),
    }
    claims = same(N**length * end, 0), same(N ** (length - 1) * end, literal(chain[0]))
    d.aside("chain-end", *claims, about=about)


def _chain_working(N: Matrix, chain: list[Matrix], place: int, *, is_shown: bool) -> About:
    """Why a chain's eigenvector has a common factor, or the equations for a later vector, row by row."""
    nothing: About = {"factor": None, "rows": [], "unknowns": []}
    if not is_shown or len(chain) == 1 or not by_hand(N) or any(x.q is None for x in N):
        return nothing
    if not place:
        is_whole = all(x.integer is not None for vector in chain for x in vector)
        factor = math.gcd(*(x.integer or 0 for x in chain[0])) if is_whole else 1
        return {**nothing, "factor": factor if factor > 1 else None}
    unknowns = [sym(letter) for letter in "abcd"[: N.cols]]
    rows = [
        call("eq", add(*(literal(x) * y for x, y in zip(row, unknowns) if x)), literal(right))
        for row, right in zip(N.entries, chain[place - 1])
        if any(row)
    ]
    return {**nothing, "rows": list(dict.fromkeys(rows)), "unknowns": unknowns}


def _vector(d: Derivation, symbol: str, value: Matrix, N: Term, below: Term | None, about: About) -> Term:
    def claims(v: Term) -> list[Term]:
        return [same(N * v, below or 0), call("provided", ne(v, 0))]

    return d.choose(
        symbol,
        value,
        claims,
        "chain-vector" if below else "eigenvector",
        about=about,
        level=Level.BRIEF,
        marks=1,
    )


def real_block(root: Eigenvalue, length: int) -> Matrix:
    """The Jordan block of one chain; a complex pair has cells of 2 by 2."""
    a, b = (real_part(root.value), imaginary_part(root.value)) if root.side else (root.value, ZERO)
    cell = Matrix([[a, b], [-b, a]] if root.side else [[a]])
    size = cell.rows * length
    return block_diagonal([cell] * length) + Matrix.build(
        size, size, lambda i, j: ONE if j == i + cell.rows else ZERO
    )


def _dual_rows(N: Matrix, root: Eigenvalue, found: list[list[Matrix]]) -> list[Matrix]:
    """The rows of the inverse basis that belong to one eigenvalue, or to one conjugate pair."""
    V = hstack([vector for chain in found for vector in chain])
    W = linear.null_space((N**root.multiplicity).T).T
    rows = [row.T for row in (linear.inverse(W @ V) @ W).T.columns()]
    if not root.side:
        return rows
    return [x for row in rows for x in (row + row.map(conjugate), row.map(imaginary_part) * -2)]
