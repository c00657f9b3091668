"""How many roots of a polynomial lie beyond the boundary of the stable region, and how many on it."""

from __future__ import annotations

import itertools
from collections.abc import Sequence

import flint

from .._base.errors import MathError, Undecided
from .balls import BITS, MAX_BITS, Point, root_balls
from .facts import remembered
from .poly import Poly
from .scalar import ONE, Scalar
from .signs import signs
from .spectrum import formal_factors
from .stability import to_half_plane


def sign_changes(numbers: Sequence[Scalar]) -> int:
    found = [signs(x) for x in numbers]
    if any(len(possible) > 1 or 0 in possible for possible in found):
        raise MathError("changes of sign are counted among numbers that are not zero")
    return sum(a != b for a, b in itertools.pairwise(found))


@remembered
def root_counts(p: Poly, discrete: bool) -> tuple[int, int]:
    """The roots beyond the boundary, by enclosing them, and those on it, by Sturm's theorem."""
    if p.symbols or p.degree < 0:
        raise MathError("roots are counted for a nonzero polynomial without parameters")
    q = (to_half_plane(p) if discrete else p).monic()
    beyond, on = 0, p.degree - q.degree
    while q.degree > 0:
        repeated = q.gcd(q.derivative())
        simple, q = q // repeated, repeated
        here = _on_axis(simple)
        beyond, on = beyond + _to_the_right(simple, here), on + here
    return beyond, on


def _on_axis(p: Poly) -> int:
    paired = p.gcd(p.mirrored())
    chain = [Poly(-c if i % 4 > 1 else c for i, c in enumerate(paired.coefficients))]
    following = chain[0].derivative()
    while following.coefficients:
        chain.append(following)
        following = (chain[-2] % following).scaled(-ONE)
    left, right = ([f[f.degree] * side**f.degree for f in chain] for side in (-1, 1))
    return sign_changes(left) - sign_changes(right)


def _to_the_right(p: Poly, on_axis: int) -> int:
    """Of a monic polynomial without repeated roots. Those of its factors are quicker to isolate."""
    factors = [f for f, _ in formal_factors(p)] if p.is_rational else [p]
    bits = BITS
    while bits <= MAX_BITS:
        with flint.ctx.workprec(bits):
            parts = [root.real for f in factors for root in root_balls(f.coefficients[:-1], Point(), bits)]
            if sum(x.contains(0) for x in parts) == on_axis:
                return sum(x > 0 for x in parts)
        bits *= 2
    raise Undecided("a root lies too near the boundary to tell on which side it is")
