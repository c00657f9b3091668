"""LQG over a finite horizon: the regulator backwards, the filter forwards, and the expected cost."""

from __future__ import annotations

from ..._base.errors import MathError
from ..._base.terms import Term, add, call, matrix
from ..._kernel.goals.regulators import HORIZON, X0
from ..._kernel.goals.riccati import Riccati
from ..._kernel.notation import integral, subs, t
from ..._kernel.record import Level, Look
from ..._kernel.values import INFINITY
from ..derivation import Answers, Derivation, Unanswerable
from .compensator import is_direct
from .filter_gain import filter_gain
from .finite_horizon import gain_look, recursion_table, riccati_flow
from .regulator_gain import optimal_gain
from .stepping import ANSWER, backward_pass, forward_pass, prominence, side_by_side, step_count
from .weights import control_equation, estimation_equation, symmetric_part
from .working import numbers


def has_horizon(d: Derivation) -> bool:
    return d.has("horizon") and d[HORIZON] != INFINITY


def finite_lqg(d: Derivation) -> Answers:
    if not d.has("Sigma0"):
        raise Unanswerable(
            "horizon", "over a finite horizon lqg needs Sigma0, the covariance of the first state"
        )
    d.say("finite-lqg-idea", look=Look.ROUNDED_PART if d.discrete and not d.question.symbols else Look.PLAIN)
    return (_by_steps if d.discrete else _in_time)(
        d, control_equation(d), symmetric_part(d, "terminal", "P_fs")
    )


def _trace(M: Term) -> Term:
    return call("trace", M)


def _first_cost(d: Derivation, P: Term, start: Term) -> Term:
    formula = X0.T * P * X0 + _trace(P * start) if any(d[X0]) else _trace(P * start)
    before = (numbers(d, X0.T * P * X0) + numbers(d, _trace(P * start)),) if any(d[X0]) else ()
    value = d[_trace(P * (X0 * X0.T + start))]
    look = Look.PARAGRAPH | Look.DECIMALS | Look.NO_NUMBERS
    return d.let("J_0", formula, "finite-lqg-start", value=value, before=before, look=look, marks=1)


def _total(d: Derivation, *parts: Term) -> Term:
    look = Look.BOX | Look.DECIMALS
    return d.let("J", add(*parts), "lqg-total", name="cost", level=Level.ANSWER, look=look, marks=1)


def _by_steps(d: Derivation, control: Riccati, final: Term) -> Answers:
    costs, gains = backward_pass(d, control, final, step_count(d, "horizon"))
    d.say("finite-lqg-filter", about={"direct": is_direct(d)}, look=Look.PARAGRAPH)
    estimation, count = estimation_equation(d), len(gains)
    start = symmetric_part(d, "Sigma0", "P_s")
    _, filters, missed = forward_pass(d, estimation, start, count)
    if prominence(count, count)[0] == Level.HIDDEN:
        rows = [(k, [costs[k], gains[k], filters[k], missed[k]]) for k in range(count)]
        recursion_table(d, "lqr-table", ("P_k", "K_k", "L_k", "Phat_k"), rows)
    stacked = d.let(
        "K", matrix(zip(gains)), "finite-lqg-gains", name="gains", level=Level.ANSWER, look=ANSWER, marks=1
    )
    answers = {"gains": stacked, "filter_gains": side_by_side(d, "L", "filter_gains", filters)}
    first = _first_cost(d, costs[0], start)
    noise = [_trace(P * estimation.Q) for P in costs[1:]]
    error = [_trace(M * K.T * control.pivot(P) * K) for M, K, P in zip(missed, gains, costs[1:])]
    sums = [
        d.let(
            symbol,
            add(*terms),
            key,
            before=(Term("add", tuple(numbers(d, x) for x in terms)),) if count > 1 else (),
            about={"W": estimation.Q, "R": control.R},
            look=Look.VALUE | Look.ALWAYS_BEFORE | Look.DECIMALS,
            marks=1,
        )
        for symbol, key, terms in (("J_c", "finite-lqg-noise", noise), ("J_e", "finite-lqg-error", error))
    ]
    return answers | {"cost": _total(d, first, *sums)}


def _in_time(d: Derivation, control: Riccati, final: Term) -> Answers:
    Pc = _flow(d, control, final, "c")
    K = optimal_gain(d, control, Pc, "K(t)", "lqr-gain", level=Level.ANSWER, look=gain_look(d, Pc))
    d.say("finite-lqg-filter", look=Look.PARAGRAPH)
    estimation, start = estimation_equation(d), symmetric_part(d, "Sigma0", "P_s")
    Pe = _flow(d, estimation, start, "e")
    answers = {"Pc": Pc, "Pe": Pe, "K": K, "L": filter_gain(d, estimation, Pe, "L(t)", look=gain_look(d, Pe))}
    d.say("finite-lqg-law", about={"direct": is_direct(d)}, look=Look.PARAGRAPH)
    at_start = d.let("P_c(0)", subs(Pc, t, 0), name="Pc_first", level=Level.HIDDEN)
    first = _first_cost(d, at_start, start)
    formula = integral(_trace(Pc * estimation.Q + Pe * K.T * control.R * K), t, 0, HORIZON)
    if not _is_elementary(d, formula):
        d.say("finite-lqg-integral", about={"integral": formula}, level=Level.ANSWER)
        return answers
    rest = d.let("J_1", formula, "finite-lqg-running", look=Look.NO_NUMBERS | Look.DECIMALS, marks=1)
    return answers | {"cost": _total(d, first, rest)}


def _is_elementary(d: Derivation, formula: Term) -> bool:
    """Whether the integral is found. With several states it is not tried."""
    try:
        return d.n == 1 and d[formula] is not None
    except MathError:
        return False


def _flow(d: Derivation, equation: Riccati, start: Term, subscript: str) -> Term:
    """The two solutions need a symbol each."""
    first, symbol = len(d.steps), f"P_{subscript}"
    P = riccati_flow(d, equation, start)
    for step in d.steps[first:]:
        if step.symbol and step.symbol.op == "apply" and step.symbol.data == "P":
            step.symbol = Term("apply", step.symbol.args, symbol)
    return P
