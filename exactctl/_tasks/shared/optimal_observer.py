"""The optimal observer with a weight on its first error: a Kalman filter from that weight's inverse."""

from __future__ import annotations

from ..._algebra.truth import FALSE
from ..._base.terms import Term
from ..._kernel.goals.riccati import Riccati
from ..._kernel.notation import gt
from ..._kernel.record import Level, Look
from ..derivation import Answers, Derivation, Unanswerable
from .arithmetic import inverse
from .filter_gain import filter_gain
from .finite_horizon import gain_look, recursion_table, riccati_flow
from .stepping import ANSWER, forward_pass, prominence, side_by_side, step_count
from .weights import symmetric_part


def from_initial_weight(d: Derivation, equation: Riccati) -> Answers:
    if d.has("P0"):
        raise Unanswerable("Mo", "give P0 or Mo, not both")
    if d.discrete != d.has("steps"):
        raise Unanswerable("Mo", "with Mo, give the number of steps in discrete time, and only there")
    weight = symmetric_part(d, "Mo", "M_os")
    if d[gt(weight, 0)] == FALSE:
        raise Unanswerable("Mo", "Mo must be positive definite")
    d.say("initial-weight-idea", about={"weighted": d.has("Qo") and d.has("Ro")}, look=Look.PARAGRAPH)
    with d.unmarked():
        undone = inverse(d, weight) if d.n > 1 else weight**-1
    slips = {"weight-as-covariance": weight}
    start = d.let("Pbar_0" if d.discrete else "P_0", undone, "initial-weight", marks=1, slips=slips)
    if d.discrete:
        return _by_steps(d, equation, start)
    P = riccati_flow(d, equation, start)
    L = filter_gain(d, equation, P, "L(t)", look=gain_look(d, P))
    d.say("initial-weight-observer")
    return {"P": P, "L": L}


def _by_steps(d: Derivation, equation: Riccati, start: Term) -> Answers:
    count = step_count(d, "steps")
    d.say("initial-weight-steps", look=Look.PLAIN if d.question.symbols else Look.ROUNDED_PART)
    predicted, gains, updated = forward_pass(d, equation, start, count)
    if prominence(count, count)[0] == Level.HIDDEN:
        recursion_table(
            d, "kalman-table", ("Pbar_k", "L_k", "Phat_k"), list(enumerate(zip(predicted, gains, updated)))
        )
    return {
        "filter_gains": side_by_side(d, "L", "filter_gains", gains, "initial-weight-gains"),
        "P": d.let("P", predicted[-1], level=Level.ANSWER, look=ANSWER, marks=1),
    }
