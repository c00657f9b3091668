"""A ratio of polynomials times e^(-Ts) on the imaginary axis, where x stands for w^2."""

from __future__ import annotations

import itertools
from dataclasses import dataclass
from functools import cached_property

from .._base.errors import Undecided
from .balls import enclose, midpoint
from .band import Band, X, minus
from .functions import cos, sin
from .isolation import roots_between
from .poly import Poly
from .scalar import PI_VALUE, ZERO, Scalar, rational, symbol
from .zero import constant_sign

AXIS = Band(False)
_MOST_HALF_TURNS = 1000  # of lag, over the frequencies that are searched


def rational_near(x: Scalar) -> Scalar:
    """A short fraction within a part in 10^12, as a point to test something at."""
    return Scalar(midpoint(enclose(x).real, 42))


@dataclass(frozen=True)
class Delayed:
    above: Poly
    below: Poly
    T: Scalar

    @cached_property
    def direction(self) -> tuple[Poly, Poly]:
        """a and b, which are never both zero, such that above/below is a real multiple of a + jwb."""
        across, up = AXIS.product(self.above, self.below)
        shared = across.gcd(up)
        return across // shared, up // shared

    @cached_property
    def phase_slope(self) -> Poly:
        """It has the sign of the derivative of the phase."""
        a, b = self.direction
        turning = a * b + (X * minus(a * b.derivative(), b * a.derivative())).scaled(rational(2))
        return minus(turning, (a * a + X * b * b).scaled(self.T))

    @cached_property
    def gain_slope(self) -> Poly:
        """It has the sign of the derivative of the gain."""
        top, bottom = AXIS.power(self.above), AXIS.power(self.below)
        return minus(top.derivative() * bottom, top * bottom.derivative())

    def real_frequencies(self, high: Scalar) -> tuple[Scalar, ...]:
        """All w with 0 < w < high at which the phase is a multiple of pi, ascending."""
        if constant_sign(high * self.T - PI_VALUE * _MOST_HALF_TURNS) > 0:
            raise Undecided("the dead time turns the phase too often for each crossover to be found")
        a, b = self.direction
        if not a.coefficients or not b.coefficients:
            first = PI_VALUE if a.coefficients else PI_VALUE / 2
            spaced = ((first + PI_VALUE * i) / self.T for i in itertools.count())
            return tuple(itertools.takewhile(lambda w: constant_sign(high - w) > 0, spaced))
        w = symbol("w")
        return roots_between(w * b(w * w) * cos(w * self.T) - a(w * w) * sin(w * self.T), "w", ZERO, high)

    @cached_property
    def first_real_frequency(self) -> Scalar:
        high = rational_near(rational(4) / self.T)
        while not (found := self.real_frequencies(high)):
            high *= 2
        return found[0]

    def side(self, w: Scalar) -> int:
        """The sign of the real part."""
        across, up = AXIS.product(self.above, self.below)
        return constant_sign(across(w * w) * cos(w * self.T) + w * up(w * w) * sin(w * self.T))
