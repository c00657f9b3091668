"""A quotient of exponentials in cosh, sinh and tanh, as the solutions of Riccati equations are written."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

from .._algebra import functions
from .._algebra.scalar import ONE, ZERO, Scalar, rational, symbol, total
from .._algebra.signs import is_complex
from .._algebra.zero import modes
from .._base.terms import Term, add, call

if TYPE_CHECKING:
    from .present import Presenter

Factors = tuple[tuple[str, Scalar], ...]  # functions with their arguments
Sum = dict[Factors, Scalar]
_ODD = ("sinh", "sin")


def _varies_below(x: Scalar) -> bool:
    """Whether the denominator holds an exponential of the time."""
    return any(atom.is_exponential and "t" in atom.symbols for atom in x.denominator.atoms)


def hyperbolic(write: Presenter, x: Scalar) -> Term | None:
    """None unless the exponentials pair up. A constant is rewritten only if it is a multiple of one tanh."""
    found = modes(x.denominator)
    if any(mode.bases for mode in (*found, *modes(x.numerator))) or write.names.used_in([x]):
        return None
    rates = {mode.rate for mode in found}
    middle = total(rates) / len(rates)
    if {2 * middle - rate for rate in rates} != rates:
        return None
    centre = functions.exp(middle)
    centre *= found[0].coefficient if is_complex(found[0].coefficient) else ONE
    above, below = (_paired(write, side / centre) for side in (x.numerator, x.denominator))
    if not above or not below or not any(name.endswith("h") for key in below for name, _ in key):
        return None
    keys = {*above, *below}
    if all(len(key) == 1 and key[0][0].endswith("h") for key in keys) and len({k[0][1] for k in keys}) == 1:
        above, below = _over_cosh(above), _over_cosh(below)
    if not _varies_below(x) and (list(below) != [()] or () in above):
        return None
    if list(below) == [()]:
        return _written(write, above, below[()])
    contents = [c.content() for c in (*below.values(), *above.values())]
    scale = rational(math.gcd(*(int(c.p) for c in contents)), math.lcm(*(int(c.q) for c in contents)))
    scale *= -1 if contents[0] < 0 else 1
    return _written(write, above, scale) / _written(write, below, scale)


def _oriented(x: Scalar) -> Scalar:
    """x or -x: a multiple of T - t rather than of t - T."""
    start = functions.substitute(x, {"t": ZERO})
    return -x if (start or x).content() < 0 else x


def _paired(write: Presenter, x: Scalar) -> Sum | None:
    found: Sum = {}
    for (rate, _), waves in write.waves(x).items():
        for wave, c in waves.items():
            if is_complex(c):
                return None
            for name in ("cosh", "sinh") if rate else ("",):
                factors = [(name, rate)] if rate else []
                if wave:
                    factors.append(wave)
                flips = sum(f in _ODD and _oriented(y) != y for f, y in factors)
                key = tuple((f, _oriented(y)) for f, y in factors)
                found[key] = found.get(key, ZERO) + c * (-1) ** flips
    return {key: found[key] for key in sorted(found, key=bool) if found[key]}


def _over_cosh(x: Sum) -> Sum:
    return {() if name == "cosh" else (("tanh", y),): c for ((name, y),), c in x.items()}


def _argument(write: Presenter, x: Scalar) -> Term:
    start, slope = functions.substitute(x, {"t": ZERO}), -functions.derivative(x, "t")
    if not slope or "t" in slope.symbols:
        return write.scalar(x)
    if not start:
        return write.times(-slope, write.scalar(symbol("t")))
    left = write.scalar(start / slope) - write.scalar(symbol("t"))
    return left if slope == 1 else write.times(slope, left)


def _written(write: Presenter, x: Sum, scale: Scalar) -> Term:
    pieces = [
        write.times(c / scale, *(call(name, _argument(write, y)) for name, y in key)) for key, c in x.items()
    ]
    return add(*pieces)
