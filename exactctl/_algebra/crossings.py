"""The gains k at which D + kN has a root on the stability boundary. Between two of them no root can cross."""

from __future__ import annotations

from . import atoms
from .band import Band
from .cells import real_roots
from .poly import Poly
from .scalar import ONE, Scalar, from_atom
from .signs import distinct_rising, is_complex
from .zero import constant_sign, is_zero


def affine_in_gain(p: Poly) -> tuple[Scalar, Poly, Poly] | None:
    """k, D and N, if p is D + kN with numbers written without j, and a degree that no k lowers."""
    if any(map(is_complex, p.coefficients)):
        return None
    varying = {atom for c in p.coefficients for atom in c.atoms if atom.symbols}
    if len(varying) != 1 or p[p.degree].symbols or any(c.denominator.symbols for c in p.coefficients):
        return None
    gain = varying.pop()
    lines = [Poly.of(c, gain.name) for c in p.coefficients] if gain.kind == atoms.SYMBOL else []
    if max((line.degree for line in lines), default=0) != 1:
        return None
    D, N = (Poly(line[power] for line in lines) for power in (0, 1))
    return from_atom(gain), D, N


def crossing_gains(band: Band, D: Poly, N: Poly) -> list[Scalar] | None:
    """In rising order. They are -D/N where that is real; None if it is so all along the boundary."""
    (across, up), size = band.product(D, N), band.power(N)
    if up.degree < 0:
        return None
    places = [band.start, *([-ONE] if band.discrete else [])]
    places += [x for x in real_roots(up) if constant_sign(band.squared_height(x)) > 0]
    gains = [-across(x) / size(x) for x in places if not is_zero(size(x))]
    return distinct_rising(gains, constant_sign)
