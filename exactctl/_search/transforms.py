"""Inverse Laplace and z transforms, by partial fractions."""

from __future__ import annotations

from typing import Any

from .._algebra.facts import NONPOSITIVE
from .._algebra.functions import heaviside, substitute
from .._algebra.poly import Poly
from .._algebra.scalar import ONE, ZERO, Scalar, symbol, total
from .._algebra.signs import signs
from .._algebra.spectrum import spectrum
from .._algebra.stability import is_stable
from .._algebra.transforms import delayed_parts, limit_at, pole_polynomial, ratio
from .._algebra.truth import FALSE, TRUE, all_of, piecewise, vanishes
from .._algebra.zero import is_zero
from .._base.errors import Undecided
from .motion import residues, time_function


def inverse_laplace(F: Scalar, s: str, t: str) -> Scalar:
    pieces = []
    for delay, R in delayed_parts(F, s).items():
        above, below = ratio(R, s)
        if above.degree >= below.degree:
            raise Undecided("the inverse transform holds an impulse")
        if delay and (t != "t" or signs(delay) <= NONPOSITIVE):
            raise Undecided("a factor e^(-Ts) must delay a function of t, by a positive T")
        f, since = _from_partial_fractions(above, below, t, discrete=False), symbol(t) - delay
        pieces.append(substitute(f, {t: since}) * heaviside(since) if delay else f)
    return total(pieces)


def final_value(F: Scalar, name: str) -> Any:
    """By the final value theorem; None where a pole breaks its hypothesis. Parameters give cases."""
    discrete = name == "z"
    point = ONE if discrete else ZERO
    poles, own = pole_polynomial(F, name), Poly.from_roots([point])
    if not poles.degree:
        return ZERO
    rest = poles // own
    settles = is_stable(rest, discrete) if rest.degree else TRUE
    if is_zero(poles(point)):
        if settles == FALSE:
            return None
        return piecewise([(settles, limit_at(F * (symbol(name) - point), name, point)), (TRUE, None)])
    branches = [(is_stable(poles, discrete), ZERO)]
    if (lands := all_of([vanishes(poles(point)), settles])) != FALSE:
        branches.append((lands, limit_at(F * poles.expression(name), name, point) / rest(point)))
    return piecewise([*branches, (TRUE, None)])


def inverse_z_transform(F: Scalar, z: str, k: str) -> Scalar:
    """By the partial fractions of F/z."""
    above, below = ratio(F / symbol(z), z)
    if above.degree >= below.degree:
        raise Undecided("this is not the transform of a sequence that starts at 0")
    return _from_partial_fractions(above, below, k, discrete=True)


def _from_partial_fractions(above: Poly, below: Poly, time: str, *, discrete: bool) -> Scalar:
    return total(
        c * time_function(root.value, order, symbol(time), discrete)
        for root in spectrum(below)
        for order, c in enumerate(residues(above, below, root))
    )
