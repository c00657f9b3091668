"""The line of one parameter, cut at the real roots of some polynomials into cells of fixed signs."""

from __future__ import annotations

import itertools
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

import flint

from .._base.errors import MathError
from . import atoms
from .balls import BITS, Ball, Point, enclose, midpoint, sign_of_ball
from .enclosing import cached
from .facts import knowing
from .functions import equal
from .linear import rationalized
from .poly import Poly
from .scalar import Scalar, from_atom
from .signs import is_complex
from .spectrum import irreducible_factors, spectrum

_PRECISION = 4 * BITS


class Cell(NamedTuple):
    """An open interval, or a point if its ends agree. An end that is None lies at infinity."""

    low: Scalar | None
    high: Scalar | None
    signs: dict[Scalar, int]

    @property
    def is_point(self) -> bool:
        return self.low is not None and self.low is self.high


@lru_cache(16384)
def parameter_of(x: Scalar) -> str | None:
    """The one symbol that x is a real polynomial in, if there is one."""
    if len(x.symbols) != 1 or x.denominator.symbols or is_complex(x):
        return None
    return min(x.symbols) if all(a.kind == atoms.SYMBOL or not a.symbols for a in x.atoms) else None


@cached(4096)
def real_roots(p: Poly) -> list[Scalar]:
    """The distinct ones, in no order, for coefficients that are numbers written without j."""
    if p.degree == 1:
        return [rationalized(-p[0] / p[1])]
    found = []
    for f, _ in irreducible_factors(p):
        if f.degree < 3 or (f.degree == 4 and not f[1] and not f[3]):
            found += [root.value for root in spectrum(f)]
        else:
            lower = f.coefficients[:-1]
            found += [from_atom(atoms.Atom(atoms.ROOT, *lower, index=i)) for i in range(f.degree)]
    real = [root for root in found if not is_complex(root)]
    if any(enclose(root).imag.contains(0) for root in found if root not in real):
        raise MathError("a root may or may not be real")
    return real


def cells(polys: Iterable[Scalar], name: str) -> list[Cell] | None:
    """From left to right; None where the roots cannot be put in order."""
    return _cells(tuple(dict.fromkeys(polys)), name)


@cached(4096)
def _cells(polys: tuple[Scalar, ...], name: str) -> list[Cell] | None:
    try:
        with knowing((), only=True), flint.ctx.workprec(_PRECISION):
            return _cut(polys, name)
    except MathError:
        return None


def _cut(polys: tuple[Scalar, ...], name: str) -> list[Cell]:
    """The line, cut at the real roots of the polynomials, with their signs on each point and interval."""
    roots = [(enclose(r, None, _PRECISION).real, r, p) for p in polys for r in real_roots(Poly.of(p, name))]
    balls, ends, vanishing = list[Ball](), list[Scalar](), list[set[Scalar]]()
    for ball, root, p in sorted(roots, key=lambda found: found[0].mid()):
        if not balls or balls[-1] < ball:
            balls, ends, vanishing = [*balls, ball], [*ends, root], [*vanishing, set()]
        elif root != ends[-1] and not equal(root, ends[-1]):
            raise MathError("two roots could not be told apart")
        vanishing[-1].add(p)
    edges = [balls[0] - abs(balls[0]) - 1, *balls, balls[-1] + abs(balls[-1]) + 1] if balls else [0, 0]
    found = []
    for i, (a, b) in enumerate(itertools.pairwise(map(flint.arb, edges))):
        middle = ((a + b) / 2).mid()
        point = Point(0, ((name, midpoint(middle)),))
        here = {p: sign_of_ball(enclose(p, point, _PRECISION)) or 0 for p in polys}
        if 0 in here.values() or (balls and not a < middle < b):
            raise MathError("the sign between two roots is in doubt")
        found.append(Cell(ends[i - 1] if i else None, ends[i] if i < len(ends) else None, here))
        if i < len(ends):
            found.append(Cell(ends[i], ends[i], here | dict.fromkeys(vanishing[i], 0)))
    return found
