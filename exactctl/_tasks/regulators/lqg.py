"""The regulator on the Kalman estimate, and its average cost."""

from __future__ import annotations

from ..._algebra.truth import FALSE
from ..._base.terms import Term, add, call, ref, sym
from ..._kernel.goals.riccati import Riccati
from ..._kernel.goals.setting import transfer
from ..._kernel.notation import I, charpoly, entry, generic, hidden_polynomial, invertible, same, stable
from ..._kernel.record import Level, Look
from ..._values.names import has_named
from ..derivation import Answers, Derivation, Unanswerable
from ..shared.arithmetic import BY_HAND
from ..shared.compensator import (
    A,
    B,
    C,
    D,
    applied_gain,
    controller,
    error_matrix,
    first_order,
    is_direct,
    zeros,
)
from ..shared.filter_gain import filter_gain
from ..shared.finite_lqg import finite_lqg, has_horizon
from ..shared.pole_placement import closed_loop
from ..shared.regulator_gain import optimal_gain
from ..shared.return_difference import has_return_difference
from ..shared.riccati_equation import confirm_poles
from ..shared.weights import control_equation, estimation_equation, steady_solution
from ..shared.working import are_decimals, is_short, numbers, worked


def solve(d: Derivation) -> Answers:
    if has_horizon(d):
        return finite_lqg(d)
    if d[stable(generic(hidden_polynomial(A.T, C.T, d.s)), d.s)] == FALSE:
        steady_solution(d, estimation_equation(d))  # it proves that there is no filter
    d.say("lqg-regulator")
    control = control_equation(d)
    Pc = _solution(d, control, "P_c")
    known_gain = has_return_difference(d) and d.question.negative
    look = Look.BOX | Look.NO_NUMBERS if known_gain else Look.BOX
    K = optimal_gain(
        d, control, Pc, "K", "lqr-gain", about={"known": known_gain}, level=Level.ANSWER, look=look
    )
    if _awaits_poles(d, Pc):
        confirm_poles(d, control, Pc, closed_loop(d, A, B, K))
    d.say("lqg-filter", look=Look.PARAGRAPH)
    estimation = estimation_equation(d)
    Pe = _solution(d, estimation, "P_e")
    L = filter_gain(d, estimation, Pe, "L")
    if _awaits_poles(d, Pe):
        confirm_poles(d, estimation, Pe, error_matrix(d, L))
    if d.discrete and is_direct(d) and d[invertible(I + applied_gain(d, K * L * D))] == FALSE:
        raise Unanswerable(
            "D", "with this D and the current estimate, the control law cannot be solved for u"
        )
    if any(x.q is None and not x.symbols for x in (*d[K], *d[L])):
        d.steps[-1].look |= Look.ROUNDED_PART
    short = is_short(d, K, L) or are_decimals(d, K, L)
    first, in_letters = len(d.steps), bool(d[K].symbols or d[L].symbols)
    F, from_y, H, J = controller(d, "A_k", "D_k")
    for step in d.steps[first:]:
        step.look |= Look.DECIMALS if short or in_letters else Look.DECIMALS | Look.NO_NUMBERS
    formula = transfer(F, from_y, applied_gain(d, H), applied_gain(d, J) if J else zeros(d.m, d.p), d.s)
    if 1 < d.n < BY_HAND and (short or not in_letters):
        _resolvent(d, F, from_y, H)
    law = d.let(
        "G_c(s)",
        formula,
        "separation-controller",
        name="controller",
        before=first_order(d, F, from_y, H, J) if d.n == d.m == d.p == 1 and not in_letters else (),
        level=Level.ANSWER,
        look=Look.BOX
        | (Look.NO_NUMBERS if d.n == 1 and not in_letters else Look.PLAIN)
        | (Look.PLAIN if in_letters else Look.DECIMALS),
        marks=2,
        spellings="G_c D_c",
        slips={"optimal-sign": -formula},
    )
    missed = d.let("P_u", (I - L * C) * Pe, "lqg-updated", look=Look.DECIMALS, marks=1) if d.discrete else Pe
    known = d.let(
        "J_c",
        call("trace", Pc * estimation.Q),
        "lqg-cost",
        before=_trace(d, Pc, estimation.Q),
        look=Look.DECIMALS,
        marks=1,
        spellings="J_c",
    )
    lost = d.let(
        "J_e",
        call("trace", missed * K.T * control.pivot(Pc) * K),
        before=_estimation_cost(d, missed, K, control.pivot(Pc)),
        look=Look.DECIMALS,
        marks=1,
        spellings="J_e",
    )
    cost = d.let(
        "J_av",
        known + lost,
        "lqg-total",
        name="cost",
        level=Level.ANSWER,
        look=Look.BOX
        if is_short(d, known, lost) or are_decimals(d, known, lost)
        else Look.BOX | Look.NO_NUMBERS | Look.DECIMALS,
        marks=1,
        spellings="" if J else "J",
    )
    _check_loop(d, F, from_y, H, J)
    d.figure(
        "separation-poles", {"plant": A, "control": closed_loop(d, A, B, K), "error": error_matrix(d, L)}
    )
    return {"K": K, "L": L, "controller": law, "cost": cost, "Pc": Pc, "Pe": Pe}


def _check_loop(d: Derivation, F: Term, from_y: Term, H: Term, J: Term | None) -> None:
    """Closing the loop by the two transfer functions gives the poles of the regulator and of the filter."""
    K, L, s = ref("K"), ref("L"), d.s
    if d.n > BY_HAND or has_named([*d[K], *d[L]]) or not (is_short(d, K, L) or are_decimals(d, K, L)):
        return
    control, error = (numbers(d, charpoly(M, s)) for M in (closed_loop(d, A, B, K), error_matrix(d, L)))
    about: dict[str, object] = {"control": control, "error": error}
    if not d.m == d.p == 1 or is_direct(d):
        d.aside("lqg-poles", about=about, look=Look.PARAGRAPH)
        return
    a, a_c = numbers(d, charpoly(A, s)), numbers(d, charpoly(F, s))
    b = numbers(d, entry(C * call("resolvent_adjugate", A, s) * B, 0, 0))
    above = H * call("resolvent_adjugate", F, s) * from_y
    b_c = numbers(d, entry(d.question.signed(above + J * a_c if J else above), 0, 0))
    loop = a * a_c + (b_c if d[b] == 1 else Term("mul", (b, b_c), "dot"))
    whole = numbers(d, loop)
    about |= {"plant": b / a, "law": numbers(d, -b_c / a_c), "loop": loop, "whole": whole}
    about |= {"product": control * error, "long": d.n > 1 and any(x.q is None for x in (*d[K], *d[L]))}
    claims = same(loop, control * error), same(transfer(A, B, C, zeros(1, 1), s), b / a)
    d.aside("lqg-check", *claims, about=about, look=Look.CHECK)


def _awaits_poles(d: Derivation, P: Term) -> bool:
    """Whether P was put together entry by entry, so that only its poles show it to be stabilizing."""
    return any(ref(step.name) == P and step.key == "riccati-assembled" for step in d.steps)


def _resolvent(d: Derivation, F: Term, from_y: Term, H: Term) -> None:
    """The denominator and the numerator of the controller."""
    adjugate = call("resolvent_adjugate", F, d.s)
    products = [charpoly(F, d.s), adjugate, adjugate * from_y]
    short = is_short(d, F, from_y, H)
    if d.n > 2 and not short and not d[F].symbols and d.p == 1:  # of nine rounded polynomials, three are used
        products.remove(adjugate)
    worked(d, "lqg-resolvent", *zip(products, products), look=Look.VALUE | Look.DECIMALS)
    above = H * adjugate * from_y, numbers(d, H) * numbers(d, adjugate * from_y)
    worked(d, "", above, look=Look.PLAIN if short else Look.VALUE | Look.DECIMALS)


def _trace(d: Derivation, M: Term, N: Term) -> tuple[Term, ...]:
    """The lines between the trace of MN and its value."""
    if d.n >= BY_HAND or not (is_short(d, M, N) or are_decimals(d, M, N)):
        return ()
    if d.n == 1:
        return (Term("mul", (entry(M, 0, 0), entry(N, 0, 0)), "dot"),)
    return call("trace", numbers(d, M) * numbers(d, N)), add(*(entry(M * N, i, i) for i in range(d.n)))


def _estimation_cost(d: Derivation, P: Term, K: Term, S: Term) -> tuple[Term, ...]:
    """The lines between the trace of PK'SK and its value."""
    if d.n == d.m == 1 and (is_short(d, P, K, S) or are_decimals(d, P, K, S)):
        return (Term("mul", (entry(P, 0, 0), entry(K, 0, 0) ** 2, entry(S, 0, 0)), "dot"),)
    return _trace(d, P, K.T * S * K)


def _solution(d: Derivation, equation: Riccati, symbol: str) -> Term:
    """The two Riccati solutions need a symbol each, in their working too."""
    start = len(d.steps)
    P = steady_solution(d, equation)
    for step in d.steps[start:] if d.fresh("P") == "P" else ():
        step.own_readings = step.own_readings | {"P": sym(symbol)}
        if step.symbol == sym("P"):
            step.written = sym(symbol)
    for step in d.steps[start:] if d.n >= BY_HAND else ():  # with two rank tests, their products fill a page
        if step.level == Level.FULL and step.formula and step.formula.op == "mul":
            step.look |= Look.NO_NUMBERS
    step = d.step_of(P)
    step.symbol, step.spellings = sym(symbol), symbol
    d.box(P)
    return P
