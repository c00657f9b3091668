"""The loop that plans over a finite horizon, applies the start of the plan, and plans again."""

from __future__ import annotations

from ..._algebra.truth import FALSE
from ..._base.terms import Term, matrix, ref
from ..._kernel.goals.regulators import X0, semidefinite
from ..._kernel.goals.riccati import Riccati
from ..._kernel.notation import subs, t
from ..._kernel.record import Level, Look
from ..derivation import Answers, Derivation, Unanswerable
from ..shared.compensator import A, B, applied_gain
from ..shared.eigenvalues import characteristic
from ..shared.finite_horizon import recursion_table, riccati_flow
from ..shared.pole_placement import closed_loop
from ..shared.regulator_gain import optimal_gain
from ..shared.stability import stability_verdict
from ..shared.stepping import ANSWER, backward_pass, prominence, side_by_side, step_count
from ..shared.weights import control_equation, symmetric_part


def solve(d: Derivation) -> Answers:
    if d.has("steps") and not (d.discrete and d.has("x0")):
        raise Unanswerable("steps", "a run of some steps needs x0 and time: discrete")
    if d[semidefinite(ref("Q") + ref("Q").T)] == FALSE:
        raise Unanswerable("Q", "Q must be positive semidefinite")
    equation, final = control_equation(d), symmetric_part(d, "terminal", "P_fs")
    d.say("receding-idea")
    answers = _by_steps(d, equation, final) if d.discrete else _in_time(d, equation, final)
    formula = closed_loop(d, A, B, answers["K"])
    closed = d.let("A_cl", formula, "lqr-closed-loop", look=Look.DECIMALS, marks=1)
    answers["polynomial"] = chi = characteristic(d, closed, key="tracking-polynomial")
    d.box(chi)
    answers["stable"] = stability_verdict(d, chi, "receding-stable")
    return answers | (_run(d, answers["K"]) if d.has("steps") else {})


def _by_steps(d: Derivation, equation: Riccati, final: Term) -> Answers:
    costs, gains = backward_pass(d, equation, final, step_count(d, "horizon"))
    is_long = prominence(len(gains), len(gains))[0] == Level.HIDDEN
    if is_long:
        rows = [(k, [costs[k], gains[k]]) for k in reversed(range(len(gains)))]
        recursion_table(d, "lqr-table", ("P_k", "K_k"), rows)
    return {
        "P": d.let("P", costs[0], "receding-cost", level=Level.ANSWER, look=ANSWER),
        "plan": _plan(d, gains, is_long=is_long),
        "K": d.let(
            "K",
            gains[0],
            "receding-gain",
            level=Level.ANSWER,
            look=Look.BOX | Look.NO_NUMBERS | Look.DECIMALS,
            marks=1,
        ),
    }


def _plan(d: Derivation, gains: list[Term], *, is_long: bool) -> Term:
    """Each planned input as a gain on the present state, through the matrix that predicts its own state."""
    inputs, moved = [applied_gain(d, gains[0])], None
    for k in range(1, len(gains)):
        loop = closed_loop(d, A, B, gains[k - 1])
        moved = d.let(
            f"Phi_{k}",
            loop * moved if moved else loop,
            "" if moved else "receding-predicted",
            level=Level.HIDDEN if is_long else Level.BRIEF,
            look=Look.NO_NUMBERS | Look.DECIMALS,
        )
        inputs.append(applied_gain(d, gains[k] * moved))
    look = Look.DECIMALS | (Look.VALUE if is_long else Look.NO_NUMBERS)
    return d.let("U", matrix(zip(inputs)), "receding-plan", name="plan", about={"long": is_long}, look=look)


def _in_time(d: Derivation, equation: Riccati, final: Term) -> Answers:
    P = riccati_flow(d, equation, final)
    shown = (ref(step.name) for step in d.steps if step.key == "lqr-flow-first")
    look = Look.VALUE | Look.DECIMALS | Look.PARAGRAPH
    first = next(shown, None) or d.let("P_0", subs(P, t, 0), "receding-start", look=look, marks=1)
    look = Look.BOX | Look.DECIMALS
    return {
        "P": P,
        "K": optimal_gain(d, equation, first, "K", "receding-gain", level=Level.ANSWER, look=look),
    }


def _run(d: Derivation, K: Term) -> Answers:
    count, states, inputs = step_count(d, "steps"), [X0], []
    for k in range(count):
        level, marks = prominence(k, count)
        look = Look.PLAIN if k else Look.PARAGRAPH
        inputs.append(
            d.let(
                f"u_{k}",
                applied_gain(d, K * states[k]),
                "receding-step",
                about={"k": k},
                level=level,
                look=look,
                marks=marks,
            )
        )
        states.append(d.let(f"x_{k + 1}", A * states[k] + B * inputs[k], level=level, marks=marks))
    return {"x": side_by_side(d, "X", "x", states, "receding-run"), "u": side_by_side(d, "U_cl", "u", inputs)}
