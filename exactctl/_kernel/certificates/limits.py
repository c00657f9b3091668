"""A final value, read off the modes of the signal and not off the poles of its transform."""

from __future__ import annotations

from ..._algebra.facts import NONNEGATIVE, Signs
from ..._algebra.functions import conjugate, equal, pulses, real_part, substitute, switched
from ..._algebra.poly import Poly
from ..._algebra.scalar import ZERO, Scalar, symbol, total
from ..._algebra.signals import waves
from ..._algebra.signs import signs
from ..._algebra.truth import Cases
from ..._algebra.zero import is_zero
from ..._base.errors import Undecided
from ..values import Value
from .evidence import Shortfall, certify, note


def certify_limit(f: Scalar, time: str, limit: Value) -> None:
    """With parameters the modes may not tell, and then only the theorem stands behind the limit."""
    if isinstance(limit, Cases):
        note(Shortfall.UNCERTIFIED)
        return
    try:
        found = _limit(f, time)
    except Undecided:
        note(Shortfall.UNCERTIFIED)
        return
    agree = found is limit if found is None or limit is None else equal(found, limit)
    certify(agree, "a final value")


def _limit(f: Scalar, time: str) -> Scalar | None:
    pieces = switched(pulses(f)[0]).items()
    late = total(substitute(g, {time: symbol(time) - start}) for start, g in pieces)
    modes: dict[tuple[Scalar, Scalar], Poly] = {}
    for wave, rate, base, p in waves(late, time):
        modes[rate, base] = modes.get((rate, base), Poly([])) + p.scaled(substitute(wave, {time: ZERO}))
    steady, is_known = ZERO, True
    for (rate, base), p in modes.items():
        if not rate and base == 1:
            steady, p = p[0], Poly(p.coefficients[1:])
        if all(map(is_zero, p.coefficients)):
            continue
        growth = _growth(rate, base)
        if growth <= NONNEGATIVE:
            return None
        is_known &= growth.isdisjoint(NONNEGATIVE)
    if not is_known:
        raise Undecided("a mode is not known to die out")
    return steady


def _growth(rate: Scalar, base: Scalar) -> Signs:
    """A mode of an inverse transform is e^(rate t), or else base^k."""
    return signs(real_part(rate) if base == 1 else base * conjugate(base) - 1)
