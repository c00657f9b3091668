"""The peak time of a step response whose transient is one damped sinusoid."""

from __future__ import annotations

import math

from ..._algebra.functions import absolute, approximate, imaginary_part, real_part
from ..._algebra.scalar import Scalar
from ..._algebra.signs import is_complex
from ..._base.terms import Term, call
from ..._kernel.goals.design import PI
from ..._kernel.operators.transients import transient
from ..derivation import Derivation
from .factor_by_factor import briefly


def peak_of_swing(d: Derivation, G: Term, peak: Scalar) -> tuple[Term, Term] | None:
    """The equation for the zeros of the slope, and the formula of the one that is this peak time."""
    e, rate = transient(d[G], d.s.data)
    if d.discrete or rate != 1 or len(e.modes) != 2 or not all(is_complex(x.pole) for x in e.modes):
        return None
    mode = max(e.modes, key=lambda x: approximate(x.pole).imag)
    omega, slope = imaginary_part(mode.pole), mode.size * mode.pole
    a, b = real_part(slope), imaginary_part(slope)  # the slope is a multiple of a cos ωt - b sin ωt
    phase = d.t if omega == 1 else briefly(omega) * d.t
    half_turns = approximate(omega * peak).real / math.pi  # only picks the root; the kernel checks it
    if not b:
        equation, angle = call("eq", call("cos", phase), 0), _times_pi(round(2 * half_turns)) / 2
    elif not a:
        equation, angle = call("eq", call("sin", phase), 0), _times_pi(round(half_turns))
    else:
        tangent = a / b
        equation = call("eq", call("tan", phase), briefly(tangent))
        angle, n = call("atan", briefly(absolute(tangent))), round(half_turns)
        if n:
            angle = _times_pi(n) + angle if tangent == absolute(tangent) else _times_pi(n) - angle
    return equation, angle if omega == 1 else angle / briefly(omega)


def _times_pi(n: int) -> Term:
    return PI if n == 1 else n * PI
