"""Letters of known range that stand in for functions of a state, and so leave a rational function."""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from typing import NamedTuple

from . import atoms
from .exponentials import Applied, in_functions
from .facts import NONNEGATIVE, POSITIVE, Fact, known
from .functions import atan, conjugate, cos, exp, log, real_part, sin, substitute
from .scalar import ONE, ZERO, J, Scalar, rational, replace_atoms, symbol
from .signs import is_complex

# For an angle a the letter is sin(a), cos(a), sin(a)^power/a, or 2(1 - cos(a))/a^2.
SINE, COSINE, SLOPE, BEND = "sine", "cosine", "slope", "bend"
TANH = "tanh"  # tanh(a)
LOG, ATAN, LOG_COSH = "log", "atan", "log-cosh"
TANH_SLOPE, SINH_SLOPE, COSH_BEND = "tanh-slope", "sinh-slope", "cosh-bend"
EXP_SLOPE, EXP_BEND = "exp-slope", "exp-bend"
_HYPERBOLIC = (TANH, SINH_SLOPE, COSH_BEND)


class Ratio(NamedTuple):
    """A function of a over its leading term a^order/order!. It is at least 1/(1 + |a|), and tends to 1."""

    letter: str
    function: Callable[[Scalar], Scalar]
    order: int
    above: int = 0  # it exceeds this
    is_below_one: bool = False


RATIOS = {
    LOG: Ratio("lambda", lambda a: log(a + 1), 1),
    ATAN: Ratio("kappa", atan, 1),
    LOG_COSH: Ratio("lambda", lambda a: log(Applied("cosh", a).value), 2),
    TANH_SLOPE: Ratio("tau", lambda a: Applied("tanh", a).value, 1, is_below_one=True),
    SINH_SLOPE: Ratio("sigma", lambda a: Applied("sinh", a).value, 1, above=1),
    COSH_BEND: Ratio("rho", lambda a: Applied("cosh", a).value - 1, 2, above=1),
    EXP_SLOPE: Ratio("eta", lambda a: exp(a) - 1, 1),
    EXP_BEND: Ratio("rho", lambda a: exp(a) - 1 - a, 2),
}
_LETTERS = {SINE: "S", COSINE: "C", SLOPE: "sigma", BEND: "rho", TANH: "T"}
_LETTERS |= {kind: ratio.letter for kind, ratio in RATIOS.items()}


@dataclass(frozen=True)
class StandIn:
    name: str
    kind: str
    angle: Scalar
    power: int = 1

    @property
    def meaning(self) -> Scalar:
        if ratio := RATIOS.get(self.kind):
            return ratio.function(self.angle) * math.factorial(ratio.order) / self.angle**ratio.order
        if self.kind == TANH:
            return Applied("tanh", self.angle).value
        if self.kind == SLOPE:
            return sin(self.angle) ** self.power / self.angle
        if self.kind == BEND:
            return (1 - cos(self.angle)) * 2 / self.angle**2
        return sin(self.angle) if self.kind == SINE else cos(self.angle)

    @property
    def at_zero(self) -> Scalar:
        """Its limit as the angle tends to 0."""
        return ZERO if self.kind in (SINE, TANH) or self.power > 1 else ONE

    @property
    def facts(self) -> list[Fact]:
        """A ratio is only ever multiplied by its angle, so at the angle 0 it may take any value."""
        x = symbol(self.name)
        if ratio := RATIOS.get(self.kind):
            return [(x - ratio.above, POSITIVE), *([(1 - x, POSITIVE)] if ratio.is_below_one else [])]
        if self.kind == BEND:
            return [(x, NONNEGATIVE), (1 - x, POSITIVE)]
        if self.kind == TANH:
            return [(1 + x, POSITIVE), (1 - x, POSITIVE), (1 - x**2, POSITIVE)]
        allowed = POSITIVE if self.kind == SLOPE else NONNEGATIVE
        return [(1 + x, allowed), (1 - x, allowed)]


def with_stand_ins(
    x: Scalar, states: tuple[str, ...], is_global: bool
) -> Iterator[tuple[tuple[StandIn, ...], Scalar]]:
    """Each way to write x. Near the origin all but sines and cosines are left to their Taylor series."""
    for made, form in _without_waves(x, states, is_global):
        if not is_global or _is_rational(form, states):
            yield made, form
            continue
        letters = _Letters(x.symbols.union(form.symbols, states, *(y.symbols for y, _ in known())))
        plain = _without_logarithms(form, states, letters)
        ways = [form, plain, *_without_exponentials(plain, states, letters)]
        if any(y.kind in _HYPERBOLIC for y in letters.made):  # as exponentials these are harder to read
            ways = ways[2:] + ways[:2]
        for way in dict.fromkeys(ways):
            yield (*made, *(y for y in letters.made if y.name in way.symbols)), way


def _without_logarithms(x: Scalar, states: tuple[str, ...], letters: _Letters) -> Scalar:
    """And without arctangents."""
    for atom in [a for a in x.atoms if a.name in (LOG, ATAN) and a.args and not a.symbols.isdisjoint(states)]:
        inside = atom.args[0]
        if _is_rational(inside, states):
            angle = inside - 1 if atom.name == LOG else inside
            x = replace_atoms(x, {atom: (letters(atom.name, angle) * angle).__pow__})
            continue
        for found in in_functions(inside, states)[1].values():
            if atom.name == LOG and found.function == "cosh" and inside == found.value:
                x = replace_atoms(x, {atom: (letters(LOG_COSH, found.angle) * found.angle**2 / 2).__pow__})
    return x


def _without_exponentials(x: Scalar, states: tuple[str, ...], letters: _Letters) -> Iterator[Scalar]:
    """In two ways: with tanh^2 kept or not, and with e^a taken to the first order or to the second."""
    form, meanings = in_functions(x, states)

    def power(found: Applied, is_finer: bool, e: int) -> Scalar:
        function, a = found
        if function == "tanh":
            kept = 0 if is_finer else e - e % 2
            return letters(TANH, a) ** kept * (letters(TANH_SLOPE, a) * a) ** (e - kept)
        if function == "sinh":
            return (letters(SINH_SLOPE, a) * a) ** e
        if function == "cosh":
            return (1 + letters(COSH_BEND, a) * a**2 / 2) ** e
        return (1 + a + letters(EXP_BEND, a) * a**2 / 2 if is_finer else 1 + letters(EXP_SLOPE, a) * a) ** e

    for is_finer in (False, True):
        yield replace_atoms(form, {atom: partial(power, y, is_finer) for atom, y in meanings.items()})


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
