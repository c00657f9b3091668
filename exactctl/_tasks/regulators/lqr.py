"""The linear quadratic regulator."""

from __future__ import annotations

from ..._algebra.matrix import Matrix
from ..._base.terms import Term, add, equalities, literal
from ..._kernel.goals.regulators import HORIZON, X0
from ..._kernel.goals.riccati import Riccati
from ..._kernel.notation import same, subs, t
from ..._kernel.record import Level, Look
from ..._kernel.values import INFINITY
from ..derivation import Answers, Derivation
from ..shared.compensator import A, B
from ..shared.finite_horizon import gain_look, recursion_table, riccati_flow, riccati_power
from ..shared.pole_placement import closed_loop, feedback_pair
from ..shared.regulator_gain import optimal_gain
from ..shared.riccati_equation import stable_loop
from ..shared.stepping import backward_pass, state_recursion
from ..shared.weights import control_equation, steady_solution, symmetric_part
from ..shared.working import are_decimals, control_law, is_short


def solve(d: Derivation) -> Answers:
    equation = control_equation(d)
    answers = _forever(d, equation) if d[HORIZON] == INFINITY else _until_the_horizon(d, equation)
    if d.has("x0"):
        P = answers["P"]
        if not d.discrete and d[HORIZON] != INFINITY:
            P = d.let("P_0", subs(P, t, 0), "lqr-at-the-start", look=Look.VALUE)
        formula = X0.T * P * X0
        answers["cost"] = d.let(
            "J",
            formula,
            "lqr-cost",
            name="cost",
            value=d[formula][0, 0],
            level=Level.ANSWER,
            look=Look.BOX | Look.PARAGRAPH,
            marks=1,
            spellings="J V J_min",
            slips={"cost-halved": formula / 2},
        )
    return answers


def _forever(d: Derivation, equation: Riccati) -> Answers:
    P = steady_solution(d, equation)
    K = optimal_gain(d, equation, P, "K", "lqr-gain", level=Level.ANSWER, look=Look.BOX)
    closed = d.let(
        None,
        closed_loop(d, A, B, K),
        "lqr-closed-loop",
        name="closed_loop",
        look=Look.DECIMALS if are_decimals(d, K) else Look.NO_NUMBERS | Look.DECIMALS,
    )
    polynomial = stable_loop(d, equation, P, closed)
    d.box(P, polynomial)
    if "polynomial" not in d.question.ask:
        d.step_of(polynomial).look &= ~Look.BOX
    control_law(d, "lqr-law", K)
    gain, pivot = feedback_pair(d, A, B).signed(K), equation.pivot(P)
    drift, push = (A.T * P * A - P, A.T * P * B) if d.discrete else (A.T * P + P * A, P * B)
    square, mixed = K.T * pivot * K, gain.T * pivot
    push = push + equation.cross if equation.cross else push
    about: dict[str, object] = {"pivot": pivot}
    if d.n == d.m == 1 and is_short(d, P) and d[P][0, 0].size == 1:
        pieces = [d[x][0, 0] for x in (drift, equation.Q)]
        sums = [add(*map(literal, pieces))] if all(pieces) else []
        sides = (drift + equation.Q, *sums, literal(d[square]), square)
        about["in_numbers"] = [
            equalities(*sides),
            equalities(push, literal(d[mixed]), mixed),
        ]
    d.claim("lqr-square", same(drift + equation.Q, square), same(push, mixed), about=about, look=Look.CHECK)
    d.figure("poles", {"plant": A, "closed": closed})
    return {"P": P, "K": K, "polynomial": polynomial}


def _until_the_horizon(d: Derivation, equation: Riccati) -> Answers:
    final = symmetric_part(d, "terminal", "P_fs")
    if not d.discrete:
        P = riccati_flow(d, equation, final)
        return {
            "P": P,
            "K": optimal_gain(d, equation, P, "K(t)", "lqr-gain", level=Level.ANSWER, look=gain_look(d, P)),
        }
    if d[HORIZON].integer is None:
        state_recursion(d, equation, final)
        P, ahead = riccati_power(d, equation, final)
        K = optimal_gain(
            d, equation, ahead, "K_0", "lqr-first-gain", level=Level.ANSWER, look=Look.BOX | Look.NO_NUMBERS
        )
        return {"P": P, "K": K}
    return _backwards(d, equation, final)


def _backwards(d: Derivation, equation: Riccati, final: Term) -> Answers:
    """The Riccati recursion, from the final weight back to step 0."""
    costs, gains = backward_pass(d, equation, final, d[HORIZON].integer)
    rows = [(k, [P, K]) for k, (P, K) in reversed(list(enumerate(zip(costs, [*gains, None]))))]
    P, K = costs[0], gains[0]
    recursion_table(d, "lqr-table", ("P_k", "K_k"), rows)
    history = Matrix(list(d[row[0]]) for _, row in reversed(rows) if row[0])
    d.figure("riccati-steps", {"history": literal(history)})
    return {
        "P": d.let(
            "P",
            P,
            "lqr-first-step",
            level=Level.ANSWER,
            look=Look.BOX | Look.NO_NUMBERS | Look.DECIMALS,
            marks=1,
        ),
        "K": d.let("K", K, level=Level.ANSWER, look=Look.BOX | Look.NO_NUMBERS | Look.DECIMALS, marks=1),
    }
