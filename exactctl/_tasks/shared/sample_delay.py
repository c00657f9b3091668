"""A delay of whole samples, taken out of a function of z before it is inverted and put back afterwards."""

from __future__ import annotations

from ..._algebra.scalar import Scalar
from ..._algebra.transforms import ratio
from ..._base.terms import Term, applied, call, literal
from ..._kernel.notation import same, subs
from ..._kernel.record import Level, Look
from ..derivation import Derivation

_SHORTEST_DELAY = 3  # steps of a delay that is worth taking out


def delay_steps(d: Derivation, G: Scalar, *, for_table: bool = False) -> int:
    """The steps by which G delays its input; 0 if they are few. `for_table` leaves a z above the line."""
    if not d.discrete or not G:
        return 0
    above, below = ratio(G, d.s.data)
    at_zero = next(i for i, c in enumerate(below.coefficients) if c)
    steps = min(at_zero + for_table, below.degree - above.degree)
    return steps if steps >= _SHORTEST_DELAY else 0


def without_delay(d: Derivation, G: Scalar, steps: int, *, marks: int) -> Term:
    look = Look.VALUE | Look.STATELESS
    return d.let(
        "G_0(s)", d.s**steps * literal(G), "delay-split", about={"steps": steps}, look=look, marks=marks
    )


def shift_back(
    d: Derivation, y: Term, early: Term, steps: int, *, level: Level, look: Look, letter: str = "y"
) -> None:
    """Claims that y is the sequence `early`, so many steps later."""
    claims = same(subs(y, d.t, d.t + steps), early), *(same(subs(y, d.t, i), 0) for i in range(steps))
    own, moved = applied(letter, d.t), applied(f"{letter}_0", d.t - steps)
    about = {"steps": steps, "shifted": call("eq", own, moved), "idle": call("eq", own, 0)}
    d.claim("delay-shift", *claims, about=about, level=level, look=look)
