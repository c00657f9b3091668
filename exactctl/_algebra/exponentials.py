"""Real exponentials of a state, gathered into tanh, into sinh and cosh, or into powers of one of them."""

from __future__ import annotations

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from . import atoms
from .functions import exp
from .scalar import ONE, ZERO, Scalar, rational, replace_atoms, symbol, total
from .signs import is_complex, never_zero

Powers = dict[int, Scalar]  # the coefficient of each power of one exponential


class Applied(NamedTuple):
    function: str  # tanh, sinh, cosh or exp
    angle: Scalar

    @property
    def value(self) -> Scalar:
        up, down = exp(self.angle), exp(-self.angle)
        if self.function == "tanh":
            return (up - down) / (up + down)
        return up if self.function == "exp" else (up + down if self.function == "cosh" else up - down) / 2


def in_functions(x: Scalar, states: Sequence[str]) -> tuple[Scalar, dict[atoms.Atom, Applied]]:
    """x as a polynomial in new symbols, and what these stand for. It has none where that is impossible."""
    real = [a for a in x.atoms if a.kind == atoms.EXP and not is_complex(a.args[0])]
    real = [a for a in real if not a.symbols.isdisjoint(states)]
    below = (f for f, _ in x.denominator.factors()[1] if not f.symbols.isdisjoint(states))
    if not real or not all(map(never_zero, below)):
        return x, {}
    meanings: dict[atoms.Atom, Applied] = {}
    form = x
    for group in [real] if _in_powers(x, real) else [[a] for a in real]:
        if found := _in_powers(form, group):
            form = _gathered(*found, meanings)
    if any(a in meanings for a in form.denominator.atoms):
        return x, {}
    return form, meanings


def _by_exponent(x: Scalar, group: list[atoms.Atom]) -> dict[Scalar, Scalar]:
    """The coefficient of each e^a. Two terms may share an a, as when one has it in partial fractions."""
    found: dict[Scalar, Scalar] = {}
    for monomial, c in x.collect(group.__contains__):
        exponent = total(atom.args[0] * rational(e) for atom, e in monomial.items())
        found[exponent] = found.get(exponent, ZERO) + c
    return found


def _in_powers(x: Scalar, group: list[atoms.Atom]) -> tuple[Scalar, Powers, Powers] | None:
    """An angle a, with the numerator and the denominator by powers of e^a, if these atoms allow it."""
    above, below = (_by_exponent(side, group) for side in (x.numerator, x.denominator))
    start = next(iter(below))
    rates = [rate - start for rate in (*above, *below) if rate != start]
    ratios = [(rate / rates[0]).q for rate in rates]
    if not rates or None in ratios:
        return None
    step = Fraction(math.gcd(*(int(q.p) for q in ratios if q)), math.lcm(*(int(q.q) for q in ratios if q)))
    angle = rates[0] * rational(step)
    if (len(below) > 1 or any(q < 0 for q in ratios if q)) and angle.content() < 0:
        angle = -angle
    top, bottom = ({((r - start) / angle).integer or 0: c for r, c in y.items()} for y in (above, below))
    return angle, top, bottom


def _gathered(angle: Scalar, above: Powers, below: Powers, meanings: dict[atoms.Atom, Applied]) -> Scalar:
    def named(function: str, of: Scalar) -> Scalar:
        letter = symbol(f"?{function}{len(meanings)}")
        meanings[letter.atoms[0]] = Applied(function, of)
        return letter

    if len(below) > 1:
        T = named("tanh", angle / 2)
        top, bottom = (total(c * ((1 + T) / (1 - T)) ** n for n, c in y.items()) for y in (above, below))
        return top / bottom
    if min(above) >= 0:
        E = named("exp", angle)
        return total(c * E**n for n, c in above.items()) / below[0]

    def hyperbolic(parts: int) -> Scalar:
        S, C = named("sinh", angle / parts), named("cosh", angle / parts)
        top = total(c * (C + S if n > 0 else C - S) ** abs(n * parts) for n, c in above.items())
        return replace_atoms(top, {C.atoms[0]: lambda e: C ** (e % 2) * (ONE + S * S) ** (e // 2)}) / below[0]

    cuts = (1, 2) if abs(angle.content()) >= 2 else (1,)  # the square of a sinh is held as a double angle
    return min(map(hyperbolic, cuts), key=lambda form: form.size)
