"""Letters of known range that stand in for functions of a state, and so leave a rational function."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import partial

from . import atoms
from .facts import NONNEGATIVE, POSITIVE, Fact, known
from .functions import atan, conjugate, cos, log, real_part, sin, substitute
from .scalar import ONE, ZERO, J, Scalar, rational, replace_atoms, symbol
from .signs import is_complex

# For an angle a the letter is sin(a), cos(a), sin(a)^power/a, or 2(1 - cos(a))/a^2.
SINE, COSINE, SLOPE, BEND = "sine", "cosine", "slope", "bend"
# These are log(1 + a)/a and atan(a)/a, which are positive, and 1 at a = 0. Each has the name of its function.
LOG, ATAN = "log", "atan"
_LETTERS = {SINE: "S", COSINE: "C", SLOPE: "sigma", BEND: "rho", LOG: "lambda", ATAN: "kappa"}


@dataclass(frozen=True)
class StandIn:
    name: str
    kind: str
    angle: Scalar
    power: int = 1

    @property
    def meaning(self) -> Scalar:
        if self.kind in (LOG, ATAN):
            return (log(self.angle + 1) if self.kind == LOG else atan(self.angle)) / self.angle
        if self.kind == SLOPE:
            return sin(self.angle) ** self.power / self.angle
        if self.kind == BEND:
            return (1 - cos(self.angle)) * 2 / self.angle**2
        return sin(self.angle) if self.kind == SINE else cos(self.angle)

    @property
    def at_zero(self) -> Scalar:
        """Its limit as the angle tends to 0."""
        return ZERO if self.kind == SINE or self.power > 1 else ONE

    @property
    def facts(self) -> list[Fact]:
        """A slope or a bend is only ever multiplied by its angle, so at the angle 0 it may be taken as 0."""
        x = symbol(self.name)
        if self.kind in (LOG, ATAN):
            return [(x, POSITIVE)]
        if self.kind == BEND:
            return [(x, NONNEGATIVE), (1 - x, POSITIVE)]
        allowed = POSITIVE if self.kind == SLOPE else NONNEGATIVE
        return [(1 + x, allowed), (1 - x, allowed)]


def with_stand_ins(
    x: Scalar, states: tuple[str, ...], is_global: bool
) -> Iterator[tuple[tuple[StandIn, ...], Scalar]]:
    """Each way to write x. Near the origin a logarithm or an arctangent is left to its Taylor series."""
    for made, form in _without_waves(x, states, is_global):
        yield made, form
        slow = [
            a for a in form.atoms if a.name in (LOG, ATAN) and a.args and not a.symbols.isdisjoint(states)
        ]
        if slow and is_global and all(_is_rational(a.args[0], states) for a in slow):
            letters = _Letters(x.symbols.union(form.symbols, states, *(y.symbols for y, _ in known())))
            for atom in slow:
                inside = atom.args[0] - 1 if atom.name == LOG else atom.args[0]
                form = replace_atoms(form, {atom: (letters(atom.name, inside) * inside).__pow__})
            yield (*made, *letters.made), form


def _is_rational(x: Scalar, states: tuple[str, ...]) -> bool:
    return all(a.kind == atoms.SYMBOL or a.symbols.isdisjoint(states) for a in x.atoms)


def _without_waves(
    x: Scalar, states: tuple[str, ...], is_global: bool
) -> Iterator[tuple[tuple[StandIn, ...], Scalar]]:
    """Near the origin only slopes and bends serve, since they tend to 1."""
    waves = [a for a in x.atoms if a.kind == atoms.EXP and not a.symbols.isdisjoint(states)]
    waves = [a for a in waves if not is_complex(a.args[0] / J)]
    if not waves:
        yield (), x
        return
    if not is_global and any(substitute(a.args[0], dict.fromkeys(states, ZERO)) for a in waves):
        return
    taken = x.symbols.union(states, *(y.symbols for y, _ in known()))
    ways = ((SINE, COSINE), (SLOPE, BEND), (SLOPE, COSINE)) if is_global else ((SLOPE, BEND),)
    cuts = (1, 2) if len(waves) == 1 else (1,)  # the square of a sine is held as a double angle
    for parts, kinds in itertools.product(cuts, ways):
        letters = _Letters(taken)
        form = x
        for wave in waves:
            form = _without(form, wave, letters, kinds, parts)
        yield tuple(y for y in letters.made if y.name in form.symbols), form


class _Letters:
    def __init__(self, taken: frozenset[str]) -> None:
        self.taken = taken
        self.made: list[StandIn] = []

    def __call__(self, kind: str, angle: Scalar, power: int = 1) -> Scalar:
        found = next((y for y in self.made if (y.kind, y.angle, y.power) == (kind, angle, power)), None)
        if not found:
            used, letter = self.taken | {y.name for y in self.made}, _LETTERS[kind]
            names = itertools.chain([letter], (f"{letter}_{i}" for i in itertools.count(2)))
            found = StandIn(next(name for name in names if name not in used), kind, angle, power)
            self.made.append(found)
        return symbol(found.name)


def _without(x: Scalar, wave: atoms.Atom, letters: _Letters, kinds: tuple[str, str], parts: int) -> Scalar:
    """x with letters in place of one exponential, whose least angle is cut into so many parts."""
    above, below = x.numerator, x.denominator
    if wave in below.atoms:  # the normal form has shifted its powers, which were symmetric
        powers = [m.get(wave, 0) for _, m in below.terms()]
        middle = Fraction(max(powers) + min(powers)) / 2
        shift = cos(wave.args[0] / J * rational(middle)) - J * sin(wave.args[0] / J * rational(middle))
        above, below = above * shift, below * shift
    if is_complex(below):
        above, below = above * conjugate(below), below * conjugate(below)
    powers = [Fraction(m.get(wave, 0)) for side in (above, below) for _, m in side.terms()]
    step = Fraction(math.gcd(*(e.numerator for e in powers)), math.lcm(*(e.denominator for e in powers)))
    if not step:
        return x
    step /= parts
    angle, S, C = wave.args[0] / J * rational(step), symbol("?sine"), symbol("?cosine")

    def turned(e: Fraction) -> Scalar:
        return (C + J * S if e > 0 else C - J * S) ** int(abs(e) / step)

    def sine(e: int) -> Scalar:
        if kinds == (SLOPE, COSINE):
            return letters(SLOPE, angle, e) * angle
        return (letters(SINE, angle) if SINE in kinds else letters(SLOPE, angle) * angle) ** e

    def cosine(e: int) -> Scalar:
        return (letters(COSINE, angle) if COSINE in kinds else 1 - letters(BEND, angle) * angle**2 / 2) ** e

    def rewritten(side: Scalar) -> Scalar:
        side = real_part(replace_atoms(side, {wave: turned}))
        side = replace_atoms(side, {C.atoms[0]: partial(_by_pythagoras, C, S)})
        return replace_atoms(side, {S.atoms[0]: sine, C.atoms[0]: cosine})

    return rewritten(above) / rewritten(below)


def _by_pythagoras(C: Scalar, S: Scalar, e: int) -> Scalar:
    return C ** (e % 2) * (1 - S * S) ** (e // 2)
