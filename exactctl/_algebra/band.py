"""The band of frequencies as a line, on which x is w^2, or in discrete time cos w.

There a real polynomial has the value a(x) + j h b(x), where the height h is w or sin w. So each
question about a frequency response is one about the real roots of a polynomial in x.
"""

from __future__ import annotations

from dataclasses import dataclass

from .._base.errors import Undecided
from .facts import remembered
from .functions import acos, cos, sin, sqrt
from .linear import rationalized
from .poly import Poly
from .scalar import ONE, ZERO, Scalar

X = Poly([ZERO, ONE])


class NoClosedForm(Undecided):
    """A frequency is a root that radicals cannot follow as the parameters change."""


def minus(p: Poly, q: Poly) -> Poly:
    return p + q.scaled(-ONE)


def ratio(above: Scalar, below: Scalar) -> Scalar:
    return rationalized(above / below)


@dataclass(frozen=True)
class Band:
    discrete: bool

    @property
    def start(self) -> Scalar:
        """The value of x at frequency zero, which is also that of s or z."""
        return ONE if self.discrete else ZERO

    @property
    def squared_height(self) -> Poly:
        return Poly([ONE, ZERO, -ONE]) if self.discrete else X

    def frequency(self, x: Scalar) -> Scalar:
        return acos(x) if self.discrete else sqrt(x)

    def place(self, w: Scalar) -> tuple[Scalar, Scalar]:
        """x and the height at a frequency."""
        return (cos(w), sin(w)) if self.discrete else (w * w, w)

    @remembered
    def parts(self, p: Poly) -> tuple[Poly, Poly]:
        """a and b, by Horner's rule."""
        a = b = Poly([])
        across = X if self.discrete else Poly([])
        for c in reversed(p.coefficients):
            a, b = minus(a * across + Poly([c]), b * self.squared_height), a + b * across
        return a, b

    @remembered
    def product(self, p: Poly, q: Poly) -> tuple[Poly, Poly]:
        """The parts of p times the conjugate of q."""
        (a, b), (c, d) = self.parts(p), self.parts(q)
        return a * c + b * d * self.squared_height, minus(b * c, a * d)

    def power(self, p: Poly) -> Poly:
        return self.product(p, p)[0]
