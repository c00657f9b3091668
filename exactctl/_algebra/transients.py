"""What is left of a step response once its final value is taken off, and bounds on its tail."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import flint
from flint import acb, arb

from .._base.errors import Undecided
from .balls import enclose, sharp
from .functions import conjugate, pulses, real_part, sqrt, substitute
from .poly import Poly
from .scalar import ZERO, Rational, Scalar, inner_products
from .signals import pulse_position, waves
from .zero import constant_sign

BITS = 256
MOST_SAMPLES = 100_000
_MOST_RECURSED = 1000  # samples, whose digits grow with each
_MOST_STRETCHES = 400  # of a horizon, each by an eighth


@dataclass(frozen=True)
class Mode:
    """size * t^power * e^(pole t), or size * k^power * pole^k."""

    size: Scalar
    power: int
    pole: Scalar


class Transient:
    """The relative error e = y/y(oo) - 1 of the step response of the stable system above/below."""

    def __init__(self, error: Scalar, above: Poly, below: Poly, *, discrete: bool) -> None:
        self.error, self.above, self.below, self.discrete = error, above, below, discrete
        self.time = "k" if discrete else "t"
        smooth, heights = pulses(error)
        self.pulses_end = max((pulse_position(pulse, "k") + 1 for pulse, _ in heights), default=0)
        self.modes = [
            Mode(c * substitute(wave, {self.time: ZERO}), power, base if discrete else rate)
            for wave, rate, base, p in waves(smooth, self.time)
            for power, c in enumerate(p.coefficients)
            if c
        ]
        self._balls = [
            (enclose(x.size, None, BITS), x.power, enclose(x.pole, None, BITS)) for x in self.modes
        ]
        self._samples: list[Scalar] = []

    def at(self, time: Scalar) -> Scalar:
        """Samples come from the difference equation, which needs no poles, unless that takes too long."""
        if not self.discrete or time.q > _MOST_RECURSED:
            return substitute(self.error, {self.time: time})
        n, y = self.below.degree, self._samples
        for k in range(len(y), int(time.q) + 1):
            back = range(1, min(k, n) + 1)
            earlier = inner_products([[self.below[n - i] for i in back]], [[y[k - i] for i in back]])[0][0]
            y.append(sum((self.above[n - i] for i in back), self.above[n]) - earlier)
        return y[int(time.q)] - 1

    def side(self, k: int, level: Scalar) -> int:
        """The sign of e(k) - level."""
        with flint.ctx.workprec(BITS):
            sample = sum((c * k**n * pole**k for c, n, pole in self._balls), acb(0))
            gap = (sample - sharp(level)).real
        if k < self.pulses_end or gap.contains(0):
            return constant_sign(self.at(Scalar(Rational(k))) - level)
        return 1 if gap > 0 else -1

    def within_from(self, bound: Scalar, start: Any) -> Any:
        """A time past `start` from which on |e| stays below the bound."""
        with flint.ctx.workprec(BITS):
            terms = [(abs(c), n, self._growth(pole)) for c, n, pole in self._balls]
            return self._horizon(terms, sharp(bound).real, start)

    def negative_from(self) -> Any:
        """A time from which on the slowest mode outweighs all the others and is negative, or else None."""
        if not self.modes:
            return Rational(self.pulses_end)
        with flint.ctx.workprec(BITS):
            plain = [i for i, x in enumerate(self._balls) if self._is_plain(i)]
            if not plain:
                return None
            first = max(plain, key=lambda i: (self._growth(self._balls[i][2]).mid(), self.modes[i].power))
            if constant_sign(self.modes[first].size) > 0:
                return None
            size, power, pole = self._balls[first]
            others = [(i, x) for i, x in enumerate(self._balls) if i != first]
            terms = [(abs(c), n - power, self._lead(i, first)) for i, (c, n, _) in others]
            start = Rational(1) if self.discrete else _rational_above(1 / abs(pole))
            return self._horizon(terms, abs(size), start)

    def is_outweighed(self) -> bool:
        """Whether one negative mode is at all times as large as all that can be positive put together.

        Past its pulses the error is then never positive, though it may touch zero again and again.
        """
        with flint.ctx.workprec(BITS):
            indices = range(len(self.modes))
            negative = [i for i in indices if self._is_plain(i) and constant_sign(self.modes[i].size) < 0]
            others = [i for i in indices if i not in negative]
            return any(self._outweighs(first, others) for first in negative)

    def _outweighs(self, first: int, others: list[int]) -> bool:
        if not all(self.modes[i].power == self.modes[first].power for i in others):
            return False
        if not all(self._lead(i, first) <= 0 for i in others):
            return False
        excess = sum((abs(self._balls[i][0]) for i in others), self._balls[first][0].real)
        if not excess.contains(0):
            return bool(excess < 0)
        sizes = (self.modes[i].size for i in others)
        return constant_sign(sum((sqrt(c * conjugate(c)) for c in sizes), self.modes[first].size)) <= 0

    def _is_plain(self, i: int) -> bool:
        """Whether a mode keeps its sign."""
        exact, pole = self.modes[i].pole, self._balls[i][2]
        return conjugate(exact) == exact and (not self.discrete or bool(pole.real > 0))

    def _growth(self, pole: Any) -> Any:
        return abs(pole).log() if self.discrete else pole.real

    def _lead(self, i: int, other: int) -> Any:
        """By how much one mode grows faster than another. A tie is settled exactly."""
        lead = self._growth(self._balls[i][2]) - self._growth(self._balls[other][2])
        if not lead.contains(0):
            return lead
        a, b = self.modes[i].pole, self.modes[other].pole
        gap = a * conjugate(a) - b * conjugate(b) if self.discrete else real_part(a - b)
        return lead if constant_sign(gap) else arb(0)

    def _horizon(self, terms: list[tuple[Any, int, Any]], bound: Any, start: Any) -> Any:
        """A time at which the terms c t^n e^(gt) add up to less than the bound, and none grows later."""
        time = max(start, Rational(self.pulses_end))
        for _ in range(_MOST_STRETCHES):
            time = _rational_above(arb(time) * 1.125)
            t = arb(time)
            falls = all(g <= 0 and n + g * t <= 0 for _, n, g in terms)
            if falls and sum((c * t**n * (g * t).exp() for c, n, g in terms), arb(0)) < bound:
                if self.discrete and time > MOST_SAMPLES:
                    break
                return time
        raise Undecided("the tail of the step response could not be bounded")


def _rational_above(x: Any) -> Any:
    return Rational(*(float(x.upper()) * 1.001).as_integer_ratio())
