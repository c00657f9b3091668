"""Pole placement that shares the work among the inputs, in Luenberger's controllable form."""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from typing import NamedTuple

from ..._algebra import linear
from ..._algebra.matrix import Matrix, block_diagonal, eye, hstack, vstack
from ..._algebra.poly import Poly
from ..._algebra.scalar import ONE, Scalar, total
from ..._algebra.signs import is_positive
from ..._algebra.spectrum import irreducible_factors
from ..._base.terms import Term, literal, matrix
from ..._kernel.notation import block, charpoly, inv, invertible, provided, same
from ..._kernel.record import Look
from ..derivation import Derivation
from .duality import Pair

_MOST_SHARINGS = 12  # of the wanted poles among the chains
_WORTH = 5  # how many times smaller a gain must get for this longer working to be chosen


class Design(NamedTuple):
    indices: list[int]  # the length of each input's chain b, Ab, ...
    target: Matrix  # the closed loop in Luenberger's coordinates
    is_split: bool  # whether the target has a block for each chain
    gain: Matrix  # of u = -Kx


def _squared_size(K: Matrix) -> Scalar:
    return total(x * x for x in K)


def is_much_smaller(gain: Matrix, other: Matrix) -> bool:
    return is_positive(_squared_size(other) - _squared_size(gain) * _WORTH**2)


def smallest_design(A: Matrix, B: Matrix, p: Poly) -> Design:
    """For a controllable pair without parameters."""
    indices = _controllability_indices(A, B)
    lengths = [length for length in indices if length]
    ends = [end - 1 for end in itertools.accumulate(lengths)]
    used = eye(B.cols).take(cols=[j for j, length in enumerate(indices) if length])
    back = linear.inverse(
        hstack([A**k @ b for b, length in zip(B.columns(), indices) for k in range(length)])
    )
    T = vstack([back.take([end]) @ A**k for end, length in zip(ends, lengths) for k in range(length)])
    spread = used @ linear.inverse(T.take(ends) @ B @ used)

    def design(polynomials: list[Poly]) -> Design:
        target = block_diagonal([f.companion() for f in polynomials])
        gain = spread @ (T.take(ends) @ A - target.take(ends) @ T)
        return Design(indices, target, len(polynomials) > 1, gain)

    factors = [f for f, times in irreducible_factors(p) for _ in range(times)]
    best = design([p.monic()])
    for other in map(design, itertools.islice(_sharings(factors, lengths), _MOST_SHARINGS)):
        if is_positive(_squared_size(best.gain) - _squared_size(other.gain)):
            best = other
    return best


def _controllability_indices(A: Matrix, B: Matrix) -> list[int]:
    """How many of each input's columns are new, as B, AB, ... is read from the left."""
    kept: list[Matrix] = []
    indices = [0] * B.cols
    for power in range(A.rows):
        for j, column in enumerate(B.columns()):
            if (
                indices[j] == power
                and len(kept) < A.rows
                and linear.rank(hstack([*kept, column])) > len(kept)
            ):
                kept.append(column)
                indices[j] += 1
        B = A @ B
    return indices


def _sharings(factors: list[Poly], degrees: list[int]) -> Iterator[list[Poly]]:
    """The ways to multiply the factors into polynomials of these degrees."""
    if sum(x % 2 for x in degrees) > sum(f.degree % 2 for f in factors):
        return
    if not factors:
        yield [Poly([ONE])] * len(degrees)
        return
    *rest, last = factors
    for i in (i for i, degree in enumerate(degrees) if degree >= last.degree):
        for found in _sharings(rest, [*degrees[:i], degrees[i] - last.degree, *degrees[i + 1 :]]):
            yield [*found[:i], found[i] * last, *found[i + 1 :]]


def by_luenberger_form(d: Derivation, pair: Pair, p: Term, name: str, design: Design) -> Term:
    """On the output side the steps are those of the dual pair, and the gain is transposed at the end."""
    side, (A, B), n = pair.side, pair.columns, design.target.rows
    chains = [(j, length) for j, length in enumerate(design.indices) if length]
    ends = list(itertools.accumulate(length for _, length in chains))
    cuts = tuple(ends[:-1])
    about = {"dual": side.dual, "indices": design.indices, "ends": ends, "A": A, "B": B}
    vectors = [(A**k * B if k else B, j) for j, length in chains for k in range(length)]
    W = d.let(
        "W",
        matrix([[block(x, 0, n, j, j + 1) for x, j in vectors]]),
        "luenberger-chains",
        claims=lambda W: [provided(invertible(W))],
        about=about,
        look=Look.VALUE,
        cuts=((), cuts),
        marks=2,
    )
    back = d.let(None, inv(W), look=Look.VALUE, marks=1)
    rows = [(block(back, end - 1, end, 0, n), length) for end, (_, length) in zip(ends, chains)]
    T = d.let(
        "T",
        matrix([q * A**k if k else q] for q, length in rows for k in range(length)),
        "luenberger-coordinates",
        about=about,
        look=Look.VALUE,
        cuts=(cuts, ()),
        marks=1,
    )
    target = d.choose(
        "A_w",
        design.target,
        lambda F: [same(charpoly(F, d.s), p)],
        "luenberger-target",
        about={"split": design.is_split},
        cuts=(cuts, cuts),
        marks=1,
    )
    change = d.let(
        "Delta", T * A - target * T, "luenberger-change", about=about, look=Look.NO_NUMBERS, marks=1
    )
    push = d.let(None, T * B, look=Look.VALUE)

    def solves(K: Term) -> Term:
        return same(push * side.turned(K), pair.signed(change))

    return d.choose(
        name,
        d[pair.signed(side.turned(literal(design.gain)))],
        lambda K: [solves(K)],
        "luenberger-gain",
        about={"unused": len(chains) < len(design.indices)},
        marks=2,
    )
