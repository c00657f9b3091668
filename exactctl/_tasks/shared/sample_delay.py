"""A delay of whole samples, taken out of G(z) before its response is found and put back afterwards."""

from __future__ import annotations

from ..._algebra.scalar import Scalar
from ..._algebra.transforms import ratio
from ..._base.terms import Term, applied, call, literal
from ..._kernel.notation import same, subs
from ..._kernel.record import Level, Look
from ..derivation import Derivation

_SHORTEST_DELAY = 3  # steps of a delay that is worth taking out


def delay_steps(d: Derivation, G: Scalar) -> int:
    """The steps by which G delays its input; 0 if they are few."""
    if not d.discrete or not G:
        return 0
    above, below = ratio(G, d.s.data)
    at_zero = next(i for i, c in enumerate(below.coefficients) if c)
    steps = min(at_zero, below.degree - above.degree)
    return steps if steps >= _SHORTEST_DELAY else 0


def without_delay(d: Derivation, G: Scalar, steps: int, *, marks: int) -> Term:
    look = Look.VALUE | Look.STATELESS
    return d.let(
        "G_0(s)", d.s**steps * literal(G), "delay-split", about={"steps": steps}, look=look, marks=marks
    )


def shift_back(d: Derivation, y: Term, early: Term, steps: int, *, level: Level, look: Look) -> None:
    """Claims that y is the response `early`, so many steps later."""
    claims = same(subs(y, d.t, d.t + steps), early), *(same(subs(y, d.t, i), 0) for i in range(steps))
    about = {"steps": steps, "shifted": call("eq", applied("y", d.t), applied("y_0", d.t - steps))}
    d.claim("delay-shift", *claims, about=about, level=level, look=look)
