"""Sums of c/(v - p), in which the roots of one polynomial are put over that polynomial at once."""

from __future__ import annotations

from collections.abc import Sequence

from .atoms import ROOT, Atom
from .enclosing import cached
from .poly import Poly
from .scalar import ONE, ZERO, Scalar, from_atom, inner_products, symbol, total


def over_poles(fractions: Sequence[tuple[Scalar, Scalar]], name: str) -> Scalar:
    """The sum of c/(v - p) for the pairs of p and c, where v has this name."""
    families: dict[Atom, dict[Atom, Scalar]] = {}
    pieces = []
    for pole, c in fractions:
        if (atom := pole.atom) and atom.kind == ROOT and not atom.symbols:
            residues = families.setdefault(atom.sibling(0), {})
            residues[atom] = residues.get(atom, ZERO) + c
        else:
            pieces.append(c / (symbol(name) - pole))
    for first, residues in families.items():
        if len(residues) < first.degree:
            pieces += [c / (symbol(name) - from_atom(atom)) for atom, c in residues.items()]
        else:
            below = Poly([*first.args, ONE])
            pieces.append(_numerator(below, residues).expression(name) / below.expression(name))
    return total(pieces)


def _numerator(f: Poly, residues: dict[Atom, Scalar]) -> Poly:
    """The n of n/f. At each root it is the residue times f', so one formula for all residues gives it."""
    formulas = {_in_powers(root, c) for root, c in residues.items()}
    if len(formulas) == 1 and (formula := formulas.pop()):
        return formula * f.derivative() % f
    columns = list(zip(*map(_without_root, residues)))
    return Poly(inner_products([list(residues.values())], columns)[0])


def _in_powers(root: Atom, c: Scalar) -> Poly | None:
    """c as a polynomial in the root, if it is one."""
    if c.frame.abridged or root in c.denominator.atoms:
        return None
    found = {m.get(root, 0): x / c.denominator for m, x in c.collect(root.__eq__)}
    return Poly(found.get(k, ZERO) for k in range(root.degree))


@cached(1024)
def _without_root(root: Atom) -> tuple[Scalar, ...]:
    """The coefficients of f(v)/(v - root), by Horner's rule."""
    found = [ONE]
    for c in root.args[:0:-1]:
        found.append(found[-1] * from_atom(root) + c)
    return tuple(found[::-1])
