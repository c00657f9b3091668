"""The loop that state feedback closes through an observer."""

from __future__ import annotations

from ..._algebra.poly import Poly
from ..._base.terms import Term, call, literal, matrix, term
from ..._kernel.goals.setting import transfer
from ..._kernel.notation import I, both, charpoly, stable
from ..._kernel.record import Level, Look
from ..._values.names import has_named
from ..derivation import Answers, Derivation
from ..shared.arithmetic import BY_HAND, in_factors, terminates
from ..shared.compensator import (
    KI,
    A,
    B,
    C,
    K,
    L,
    applied_gain,
    augmented,
    controller,
    error_matrix,
    first_order,
    is_current,
    require_well_posed,
    zeros,
)
from ..shared.eigenvalues import characteristic
from ..shared.pole_placement import closed_loop
from ..shared.transfer_function import factored


def solve(d: Derivation) -> Answers:
    require_well_posed(d)
    plant, inputs, gain, current = A, B, K, is_current(d)
    if d.has("Ki"):
        plant, inputs = augmented(d, "separation-integrator")
        gain = d.let("K_a", matrix([[K, KI]]), cuts=((), (d.n,)))
    size = d[plant].rows
    loop = closed_loop(d, plant, inputs, gain)
    placed, observed = d.source("closed loop", loop), d.source("error", error_matrix(d, L))
    control = _block(
        d, loop, "separation-state", placed, {"feedback-sign": closed_loop(d, plant, inputs, -gain)}
    )
    missed = inputs * K * (I - L * C) if current else inputs * K
    slips = {"observer-kind": -applied_gain(d, inputs * K)} if current else {}
    coupling = d.let(
        None, d.question.signed(missed), about={"row_name": "row-coupling"}, marks=1, slips=slips
    )
    error = _block(d, error_matrix(d, L), "separation-error", observed, {})
    closed = d.let(
        "A_cl",
        matrix([[control, coupling], [zeros(d.n, size), error]]),
        "separation-loop",
        name="closed_loop",
        level=Level.ANSWER,
        look=Look.BOX,
        cuts=((size,), (size,)),
        marks=1,
    )
    first = _polynomial(d, control, "chi_K(s)", "separation-blocks", placed)
    second = _polynomial(d, error, "chi_L(s)", "separation-second" if placed else "", observed)
    plain = not any(atom.degree for atom in d[first * second].atoms)
    polynomial = d.let(
        "chi(s)",
        first * second,
        "separation-polynomial",
        name="polynomial",
        after=in_factors(d, d[first * second]) if plain else (),
        level=Level.ANSWER,
        look=Look.BOX | Look.NO_NUMBERS,
        marks=1,
    )
    verdict = d.let(
        None,
        both(stable(first, d.s), stable(second, d.s)),
        "separation-stable",
        name="stable",
        level=Level.ANSWER,
        look=Look.QUIET | Look.VERDICT,
        marks=1,
    )
    answers = {"closed_loop": closed, "polynomial": polynomial, "stable": verdict}
    if not d.has("Ki"):
        answers["controller"] = _transfer_function(d)
    if not d.has("Ki") and d.n < BY_HAND and not has_named(d[closed]):
        identity = call("eye", d.n)
        swap = matrix([[identity, zeros(d.n, d.n)], [identity, -identity]])  # its own inverse
        d.let(None, swap * closed * swap, name="on_estimate", level=Level.HIDDEN)
    d.figure("separation-poles", {"plant": A, "control": control, "error": error})
    return answers


def _block(d: Derivation, formula: Term, key: str, source: str, slips: dict[str, Term]) -> Term:
    """A diagonal block of the loop, which is only quoted if the part `source` found it."""
    if source:
        return d.let(None, formula, key, about={"source": source}, look=Look.VALUE, slips=slips)
    return d.let(None, formula, key, about={"source": ""}, marks=1, slips=slips)


def _polynomial(d: Derivation, block: Term, symbol: str, key: str, source: str) -> Term:
    if not source:
        return characteristic(d, block, symbol, key)
    if key == "separation-blocks":
        d.aside("separation-triangular")
    chi = charpoly(block, d.s)
    return d.let(symbol, chi, after=in_factors(d, d[chi]) if d[chi].size > 1 else (), recalled=source)


def _by_adjugate(d: Derivation, F: Term, from_y: Term, H: Term, J: Term | None) -> tuple[Term]:
    """The steps for the controller's numerator and denominator, and their quotient in numbers."""
    with d.unmarked():
        below = characteristic(d, F, None, "separation-inverse")
    adjugate = d.let(None, call("resolvent_adjugate", F, d.s))
    above = d.let(None, H * adjugate * from_y)
    top, bottom = literal(d[above]), literal(d[below])
    ratio = top / bottom if d[above].shape == (1, 1) else term(1) / bottom * top
    return (applied_gain(d, ratio + literal(d[J]) if J else ratio),)


def _factored(d: Derivation, G: Term) -> tuple[Term, ...]:
    """A single transfer function in numbers, with its numerator in factors if it has several."""
    if d[G].shape != (1, 1) or d[G].symbols != {d.s.data} or has_named(d[G]):
        return ()
    below = d[call("denominators", G, d.s)][0, 0]
    above = Poly.of(d[G][0, 0] * below, d.s.data).expression(d.s.data)
    monic = d[call("monic", literal(above), d.s)]
    is_awkward = d.question.decimal and not all(map(terminates, Poly.of(monic, d.s.data).coefficients))
    return (factored(d, above) / factored(d, below),) if in_factors(d, monic) and not is_awkward else ()


def _transfer_function(d: Derivation) -> Term:
    F, from_y, H, J = controller(d)
    formula = transfer(F, from_y, applied_gain(d, H), applied_gain(d, J) if J else zeros(d.m, d.p), d.s)
    working = _by_adjugate(d, F, from_y, H, J) if 1 < d.n <= BY_HAND and not has_named(d[F]) else ()
    if d.n == d.m == d.p == 1:
        working = first_order(d, F, from_y, H, J)
    return d.let(
        "G_c(s)",
        formula,
        "separation-controller",
        name="controller",
        before=working,
        after=_factored(d, formula),
        level=Level.ANSWER,
        look=Look.BOX,
        marks=2,
        spellings="G_c D_c",
    )
