"""Taylor coefficients of a function of one variable, enclosed over a whole ball of that variable."""

from __future__ import annotations

import math
from typing import Any

import flint
from flint import acb, acb_series, arb, arb_series

from .._base.errors import Undecided
from . import atoms
from .atoms import Atom
from .balls import enclose
from .scalar import Rational, Scalar, total
from .signs import is_complex

Interval = Any  # flint.arb
SURE_BITS = 256  # at which the signs at the ends of a root's interval show
_GUARD_BITS = 64


class Function:
    """A real scalar in one symbol. Its constants are enclosed once, to the given precision."""

    def __init__(self, f: Scalar, bits: int) -> None:
        self.f, self.bits = f, bits
        self._terms: dict[Scalar, list[tuple[Any, dict[Atom, Any]]]] = {}

    def taylor(self, x: Interval, count: int) -> list[Interval]:
        """f, f', f''/2, ... on all of x. They are infinite unless f is analytic there."""
        cap, flint.ctx.cap = flint.ctx.cap, count
        try:
            with flint.ctx.workprec(self.bits):
                series = self._series(self.f, acb_series([acb(x), 1]), {})
        except ZeroDivisionError:
            series = None
        finally:
            flint.ctx.cap = cap
        if series is None or not all(series[i].is_finite() for i in range(count)):
            return [arb(0, math.inf)] * count
        return [series[i].real for i in range(count)]

    def __call__(self, x: Interval) -> Interval:
        return self.taylor(x, 1)[0]

    def _series(self, y: Scalar, x: Any, known: dict[tuple[Atom, Any], Any]) -> Any:
        if y not in self._terms:
            varying = y.collect(lambda atom: bool(atom.symbols))
            self._terms[y] = [(enclose(c, None, self.bits), _joined(monomial)) for monomial, c in varying]
        value = acb_series([])
        for c, monomial in self._terms[y]:
            product = acb_series([c])
            for power in monomial.items():
                if power not in known:
                    known[power] = self._power(*power, x, known)
                product *= known[power]
            value += product
        if y.denominator == 1:
            return value
        below = self._series(y.denominator, x, known)
        if below[0].contains(0):
            raise ZeroDivisionError
        return value / below

    def _power(self, atom: Atom, e: Any, x: Any, known: dict[tuple[Atom, Any], Any]) -> Any:
        if atom.kind == atoms.SYMBOL:
            return math.prod([x] * e)
        if atom.kind == atoms.EXP:
            return (self._series(atom.args[0], x, known) * acb(Rational(e.numerator, e.denominator))).exp()
        if not (atom.kind == atoms.RADICAL or atom.name in ("atan", "log")) or is_complex(atom.args[0]):
            raise Undecided("the roots of a function of this kind cannot be enclosed")
        inside = arb_series([c.real for c in self._series(atom.args[0], x, known).coeffs()])
        if atom.name != "atan" and not inside[0] > 0:
            raise ZeroDivisionError
        outside = inside.atan() if atom.name == "atan" else inside.log()
        if atom.kind == atoms.RADICAL:
            outside = (outside / atom.index).exp()
        return math.prod([acb_series(outside.coeffs())] * e)


def _joined(monomial: dict[Atom, Any]) -> dict[Atom, Any]:
    """With its exponentials as one: over a wide ball, e^(-10t) e^(9.99t) has no useful bound."""
    growing = [atom for atom in monomial if atom.kind == atoms.EXP]
    if len(growing) < 2:
        return monomial
    shares = (Rational(monomial[atom].numerator, monomial[atom].denominator) for atom in growing)
    exponent = total(atom.args[0] * Scalar(share) for atom, share in zip(growing, shares))
    return {atom: e for atom, e in monomial.items() if atom not in growing} | {Atom(atoms.EXP, exponent): 1}


def narrowed(f: Scalar, low: Any, high: Any, bits: int) -> Interval:
    """The one root of f between two rationals, where f changes sign: by interval Newton steps, or by cuts."""
    function = Function(f, bits + _GUARD_BITS)
    with flint.ctx.workprec(function.bits):
        rises = Function(f, max(function.bits, SURE_BITS))(arb(high)) > 0
        left, right = arb(low).lower(), arb(high).upper()
        while (x := left.union(right)).rel_accuracy_bits() < bits:
            cut = (left + (right - left) * 0.46875).mid()  # off centre, where a tidy root does not lie
            value = function(cut)
            newton = cut - value / function.taylor(x, 2)[1]
            if newton.is_finite() and newton.rad() < x.rad() / 2:
                left, right = max(left, newton.lower()), min(right, newton.upper())
            elif value.contains(0):
                break
            elif (value > 0) == rises:
                right = cut
            else:
                left = cut
        return x
