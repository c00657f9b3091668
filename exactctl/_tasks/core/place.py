"""The state feedback that gives the wanted poles."""

from __future__ import annotations

from ..._base.terms import Term, add, literal, ref, sym
from ..._kernel.notation import eq
from ..._kernel.record import Look
from ..derivation import Answers, Derivation
from ..shared.arithmetic import by_hand
from ..shared.pole_placement import closed_loop, confirmed, feedback_pair, place_poles

A, B = ref("A"), ref("B")


def _laws(d: Derivation, K: Term) -> list[Term]:
    """Each input in terms of the states."""
    gain = d[feedback_pair(d, A, B).signed(K, flipped=True)]

    def numbered(letter: str, count: int) -> list[Term]:
        return [sym(f"{letter}_{i + 1}" if count > 1 else letter) for i in range(count)]

    return [
        eq(u, add(*(literal(c) * x for c, x in zip(row, numbered("x", d.n)))))
        for u, row in zip(numbered("u", gain.rows), gain.entries)
    ]


def solve(d: Derivation) -> Answers:
    d.say("place-needs-rank")
    K = place_poles(d, feedback_pair(d, A, B), "K")
    d.box(K)
    if by_hand(d[K]):
        d.say("place-law", about={"laws": _laws(d, K)})
    closed = d.let(None, closed_loop(d, A, B, K), "place-check", name="closed_loop", look=Look.CHECK)
    polynomial = confirmed(d, closed)
    d.share("closed loop", closed)
    d.figure("poles", {"plant": A, "closed": closed})
    return {"K": K, "closed_loop": closed, "polynomial": polynomial}
