"""The exact meaning of the operators on the step response of a stable G whose final value is not zero."""

from __future__ import annotations

from ..._algebra.facts import remembered
from ..._algebra.functions import substitute
from ..._algebra.poly import Poly
from ..._algebra.scalar import ONE, ZERO, Scalar, rational, symbol
from ..._algebra.stability import is_stable
from ..._algebra.transients import Transient
from ..._algebra.truth import TRUE
from ..._algebra.zero import constant_sign
from ..._base.errors import MathError, Undecided
from ..._search import transients as search
from ..certificates import transients as certificates
from ..certificates.evidence import certify
from ..values import Value, scalar, variable
from .registry import OPERATORS, certified
from .transfer import sides


@remembered
def in_numbers(G: Scalar, name: str) -> tuple[Scalar, Scalar] | None:
    """H with unit gain at DC, and a rate c, such that G(s) is a multiple of H(s/c) and H has no parameters.

    None if the parameters change the shape of the response. The rate is positive where G is stable.
    """
    H = G / substitute(G, {name: rational(int(name == "z"))})
    if H.symbols <= {name}:
        return H, ONE
    below = sides(H, name)[1]
    if name == "z" or not (rate := below[below.degree - 1]):
        return None
    H = substitute(H, {name: symbol(name) * rate})
    return (H, rate) if H.symbols <= {name} else None


@remembered
def transient(G: Scalar, name: str) -> tuple[Transient, Scalar]:
    """With it, the rate by which its times are to be divided."""
    if (found := in_numbers(G, name)) is None:
        raise Undecided("the times of a step response need values for the parameters")
    (H, rate), discrete = found, name == "z"
    above, below = sides(H, name)
    if above.degree > below.degree or is_stable(below, discrete) != TRUE:
        raise MathError("only a stable, proper system settles")
    step = Poly([-ONE if discrete else ZERO, ONE])
    rest = ((above + below.scaled(-ONE)) // step).expression(name) / below.expression(name)  # (H - 1)/step
    if discrete:
        error = OPERATORS["iztrans"].function(rest * symbol(name), name, "k")
    else:
        error = OPERATORS["ilaplace"].function(rest, name, "t")
    return Transient(error, above, below, discrete=discrete), rate


def _share(x: Scalar) -> Scalar:
    if x.symbols or constant_sign(x) <= 0 or constant_sign(1 - x) <= 0:
        raise MathError("a share of the final value is a number between 0 and 1")
    return x


@certified("reaching_time", scalar, variable, scalar)
@remembered
def _reaching_time(G: Scalar, name: str, share: Scalar) -> Scalar:
    """The first at which the response has reached this share of its final value."""
    e, rate = transient(G, name)
    time = search.first_time(e, _share(share) - 1)
    certify(certificates.is_first(e, share - 1, time), "a first crossing")
    return time / rate


@certified("settling_time", scalar, variable, scalar)
@remembered
def _settling_time(G: Scalar, name: str, band: Scalar) -> Scalar:
    e, rate = transient(G, name)
    time = search.settling_time(e, _share(band))
    certify(certificates.is_settled(e, band, time), "a settling time")
    return time / rate


@remembered
def _peak(G: Scalar, name: str) -> Scalar | None:
    e, _ = transient(G, name)
    time = search.peak_time(e)
    certify(certificates.is_peak(e, time), "a peak time")
    return time


@certified("peak_time", scalar, variable)
def _peak_time(G: Scalar, name: str) -> Value:
    time = _peak(G, name)
    return None if time is None else time / transient(G, name)[1]


@certified("overshoot", scalar, variable)
@remembered
def _overshoot(G: Scalar, name: str) -> Scalar:
    """In percent."""
    time = _peak(G, name)
    return ZERO if time is None else transient(G, name)[0].at(time) * 100
