"""Limits, and the one-sided Laplace and z transforms of sums of powers times exponentials."""

from __future__ import annotations

import math

from .._base.errors import MathError, Undecided
from .atoms import EXP, Atom
from .facts import NONNEGATIVE, POSITIVE
from .functions import (
    approximate,
    conjugate,
    derivative,
    exp,
    has_steps,
    impulses,
    pulses,
    real_part,
    substitute,
    switched,
)
from .poly import Poly
from .scalar import ONE, ZERO, Scalar, rational, symbol, total
from .signals import pulse_position, waves
from .signs import is_complex, signs
from .simple_fractions import over_poles
from .spectrum import irreducible_factors, spectrum
from .zero import is_zero, modes

_MOST_DERIVATIVES = 12  # of l'Hôpital's rule


class Unbounded(MathError):
    """The limit is infinite."""


def ratio(x: Scalar, name: str) -> tuple[Poly, Poly]:
    """The numerator and the denominator of a rational function."""
    try:
        return Poly.of(x.numerator, name), Poly.of(x.denominator, name)
    except MathError:
        raise Undecided(f"this is not a ratio of polynomials in {name}") from None


def limit_at(x: Scalar, name: str, point: Scalar) -> Scalar:
    """By l'Hôpital's rule."""
    above, below = x.numerator, x.denominator
    for _ in range(_MOST_DERIVATIVES):
        top, bottom = substitute(above, {name: point}), substitute(below, {name: point})
        if not is_zero(bottom):
            return top / bottom
        if not is_zero(top):
            raise Unbounded("the limit is infinite")
        above, below = derivative(above, name), derivative(below, name)
    raise Undecided("the limit was not found")


def limit_at_infinity(x: Scalar, name: str) -> Scalar:
    """Of a rational function, once the exponentials that die out are dropped."""
    above, below = ratio(_lasting(x.numerator, name) / _lasting(x.denominator, name), name)
    if above.degree > below.degree:
        raise Unbounded("the limit is infinite")
    return above[below.degree] / below[below.degree]


def _lasting(x: Scalar, name: str) -> Scalar:
    if name == "t" and has_steps(x):
        x = total(substitute(g, {"t": symbol("t") - start}) for start, g in switched(x).items())
    kept = []
    for mode in modes(pulses(x)[0]):
        base, rate = mode.bases.get(symbol(name), ONE), derivative(mode.rate, name)
        if base == 1 and not rate and not mode.bases:
            kept.append(mode.coefficient * exp(mode.rate))
            continue
        if name in rate.symbols or signs(1 - base * conjugate(base) * exp(real_part(rate) * 2)) != POSITIVE:
            raise Undecided("a term is not known to die out")
    return total(kept)


def laplace(f: Scalar, t: str, s: str) -> Scalar:
    """t^n e^(at) becomes n!/(s - a)^(n + 1), and a delay by T a factor e^(-Ts)."""
    regular, factors = impulses(f)
    if factors and t == "t":
        if any(is_zero(substitute(c.denominator, {t: T})) for T, c in factors.items()):
            raise Undecided("the factor of an impulse has no value at its instant")
        sifted = (substitute(c, {t: T}) * exp(-_causal(T) * symbol(s)) for T, c in factors.items())
        return laplace(regular, t, s) + total(sifted)
    if t == "t" and has_steps(f):
        return total(laplace(g, t, s) * exp(-_causal(T) * symbol(s)) for T, g in switched(f).items())
    pieces, simple = [], []
    for wave, rate, base, p in waves(f, t):
        if base != 1:
            raise Undecided(f"write a power with {t} in its exponent as an exponential")
        start = substitute(wave, {t: ZERO})
        simple.append((rate, start * p[0]))
        for n, c in enumerate(p.coefficients[1:], 1):
            pieces.append(start * c * math.factorial(n) / (symbol(s) - rate) ** (n + 1))
    return total([*pieces, over_poles(simple, s)])


def _causal(delay: Scalar) -> Scalar:
    if is_complex(delay) or not signs(delay) <= NONNEGATIVE:
        raise Undecided("a delay must be known not to be negative")
    return delay


def delayed_parts(F: Scalar, s: str) -> dict[Scalar, Scalar]:
    """For each delay T, the factor of e^(-Ts) in F. The shortest comes first."""

    def is_delay(atom: Atom) -> bool:
        return atom.kind == EXP and s in atom.symbols

    if any(map(is_delay, F.denominator.atoms)):
        raise Undecided("a delay e^(-Ts) cannot stand in a denominator")
    found = {}
    for monomial, c in F.collect(is_delay):
        delay = -total(atom.args[0] * rational(e) for atom, e in monomial.items()) / symbol(s)
        if s in delay.symbols:
            raise Undecided(f"an exponential of {s} must be a delay e^(-T{s})")
        found[delay] = c / F.denominator
    return {T: found[T] for T in sorted(found, key=lambda T: (bool(T), approximate(T).real))}


def without_impulses(F: Scalar, s: str) -> Scalar:
    """F less its polynomial part at each delay."""
    pieces = []
    for delay, R in delayed_parts(F, s).items():
        above, below = ratio(R, s)
        pieces.append((R - (above // below).expression(s)) * exp(-delay * symbol(s)))
    return total(pieces)


def pole_polynomial(F: Scalar, s: str) -> Poly:
    """The monic denominator, less the roots that a sum of delays cancels, as 0 in (1 - e^(-s))/s."""
    below = Poly.of(F.denominator, s).monic()
    if len(delayed_parts(F, s)) < 2 or not below.degree:
        return below
    for factor, power in irreducible_factors(below):
        above, roots = F.numerator, [root.value for root in spectrum(factor)]
        for _ in range(power):
            if not all(is_zero(substitute(above, {s: root})) for root in roots):
                break
            above, below = derivative(above, s), below // factor
    return below


def z_transform(f: Scalar, k: str, z: str) -> Scalar:
    """a^k becomes z/(z - a), and each factor k acts as -z d/dz."""
    f, heights = pulses(f)
    pieces = [height / symbol(z) ** pulse_position(pulse, k) for pulse, height in heights]
    by_power: dict[int, list[tuple[Scalar, Scalar]]] = {}
    for wave, rate, base, p in waves(f, k):
        for n, c in enumerate(p.coefficients):
            by_power.setdefault(n, []).append((base * exp(rate), substitute(wave, {k: ZERO}) * c))
    for n, fractions in by_power.items():
        transformed = symbol(z) * over_poles(fractions, z)
        for _ in range(n):
            transformed = -symbol(z) * derivative(transformed, z)
        pieces.append(transformed)
    return total(pieces)
