"""The relations among roots of unity, which the normal form knows only for multiples of π/12."""

from __future__ import annotations

import itertools
import math
from fractions import Fraction

from flint import fmpz_poly

from . import atoms
from .atoms import Atom
from .scalar import J_ATOM, PI_VALUE, J, Scalar, from_atom, rational, replace_atoms, total

_HALF_TURN = Atom(atoms.EXP, J * PI_VALUE)
_MOST_PARTS_OF_PI = 3600


def cancels_on_the_circle(x: Scalar) -> bool:
    """Whether x, as a polynomial in some e^(jπ/n), is a multiple of the minimal one. If so, x is zero."""
    x = _with_twins_joined(x.numerator)
    if _HALF_TURN not in x.atoms:
        return not x
    pairs = _with_surds_on_the_circle(x).collect(_HALF_TURN.__eq__)
    angles = [Fraction(monomial.get(_HALF_TURN, 0)) for monomial, _ in pairs]
    n = math.lcm(*(angle.denominator for angle in angles))
    if n > _MOST_PARTS_OF_PI:
        return False
    minimal = fmpz_poly.cyclotomic(2 * n)
    powers = [fmpz_poly([0, 1]) ** int(angle % 2 * n) % minimal for angle in angles]
    return not any(
        total(c * int(power[i]) for power, (_, c) in zip(powers, pairs)) for i in range(minimal.degree())
    )


def _with_surds_on_the_circle(x: Scalar) -> Scalar:
    """j = e^(jπ/2), √2 = 2 cos(π/4) and √3 = 2 cos(π/6)."""
    images = {J_ATOM: from_atom(_HALF_TURN, Fraction(1, 2))}
    for square, angle in ((2, Fraction(1, 4)), (3, Fraction(1, 6))):
        surd = Atom(atoms.RADICAL, rational(square), index=2)
        images[surd] = from_atom(_HALF_TURN, angle) + from_atom(_HALF_TURN, 2 - angle)
    return replace_atoms(x, {atom: image.__pow__ for atom, image in images.items()})


def _with_twins_joined(x: Scalar) -> Scalar:
    """A number in roots of unity has several forms, and so its root or its arctangent has several atoms."""
    held = [a for a in x.atoms if a.kind == atoms.RADICAL or (a.kind, a.name) == (atoms.FUNCTION, "atan")]
    for a, b in itertools.combinations(held, 2):
        if (a.kind, a.index) == (b.kind, b.index) and cancels_on_the_circle(a.args[0] - b.args[0]):
            x = replace_atoms(x, {b: from_atom(a).__pow__})
    return x
