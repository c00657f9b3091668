"""The full-order observer: pole placement on the output side."""

from __future__ import annotations

from ..._kernel.record import Look
from ..derivation import Answers, Derivation
from ..shared.compensator import A, C, error_matrix, is_current, write_out
from ..shared.duality import OUTPUT, Pair
from ..shared.pole_placement import confirmed, place_poles


def solve(d: Derivation) -> Answers:
    current = is_current(d)
    seen = d.let("C_A", C * A, "observer-current", marks=1) if current else C
    d.say("observer-needs-rank", about={"current": current})
    L = place_poles(d, Pair(A, seen, OUTPUT), "L", "observer-impossible")
    d.box(L)
    slips = {"observer-sign": A + (A * L if current else L) * C} | (
        {"observer-kind": A - L * C} if current else {}
    )
    error = d.let(
        None, error_matrix(d, L), "observer-check", name="error_dynamics", look=Look.CHECK, slips=slips
    )
    polynomial = confirmed(d, error)
    d.share("error", error)
    write_out(d, "observer-law", {"L": L}, polynomial)
    d.figure("observer-poles", {"plant": A, "error": error})
    d.figure("estimate", {"plant": A, "error": error})
    return {"L": L, "error_dynamics": error, "polynomial": polynomial}
