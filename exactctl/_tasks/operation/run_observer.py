"""A discrete observer of given gain, on given samples."""

from __future__ import annotations

from ..._base.terms import Term
from ..._kernel.goals.regulators import X0, U, Y, input_at, sample
from ..._kernel.notation import charpoly, same
from ..._kernel.record import Level, Look
from ..._kernel.values import symbols_in
from ..derivation import Answers, Derivation, Unanswerable
from ..shared.arithmetic import in_factors
from ..shared.compensator import A, B, C, D, L, error_matrix, is_current, is_direct
from ..shared.finite_horizon import recursion_table
from ..shared.stability import decide_stability
from ..shared.stepping import prominence, side_by_side


def solve(d: Derivation) -> Answers:
    count, current, driven = d[Y].cols, is_current(d), input_at(d.question, 0) is not None
    if driven and d[U].cols not in (1, count):
        raise Unanswerable("u", f"y has {count} samples, so u needs {count} columns, or one that is held")
    for name in (name for name, value in d.question.givens.items() if "k" in symbols_in(value)):
        raise Unanswerable(name, f"k counts the steps here; give {name} in numbers or in other letters")
    about = {"current": current, "driven": driven, "direct": driven and is_direct(d)}
    d.say("run-observer-equations", about=about, look=Look.PLAIN if d.question.symbols else Look.ROUNDED_PART)
    predictions, estimates, rows = [X0], [], list[tuple[int, list[Term | None]]]()
    for k in range(count):
        x, (level, marks), given = predictions[k], prominence(k, count), input_at(d.question, k)
        y = d.let(f"y_{k}", sample(Y, d.p, k), level=Level.HIDDEN)
        u = d.let(f"u_{k}", given, level=Level.HIDDEN) if given else None
        formula = y - C * x - D * u if u and is_direct(d) else y - C * x
        miss = d.let(f"nu_{k}", formula, "run-observer-step", about={"k": k}, level=level, marks=marks)
        if current:
            estimates.append(d.let(f"xhat_{k}", x + L * miss, level=level, marks=marks))
        ahead = A * (estimates[k] if current else x)
        ahead = ahead + B * u if u else ahead
        slips = {} if current else {"innovation-sign": ahead - L * miss}
        formula = ahead if current else ahead + L * miss
        predictions.append(d.let(f"xbar_{k + 1}", formula, level=level, marks=marks, slips=slips))
        rows.append((k, [y, miss, *estimates[k:], predictions[-1]]))
    if prominence(count, count)[0] == Level.HIDDEN:
        rows = [(k, [row[0], predictions[k], *row[1:-1]]) for k, row in rows]
        recursion_table(d, "run-table", ["y_k", "xbar_k", "nu_k", *["xhat_k"] * current], rows)
    answers = {"predictions": side_by_side(d, "Xbar", "predictions", predictions, "run-observer-result")}
    if current:
        answers["estimates"] = side_by_side(d, "Xhat", "estimates", estimates)
    error = d.let(None, error_matrix(d, L), "run-observer-error", look=Look.CHECK)
    formula = charpoly(error, d.s)
    chi = d.let(None, formula, "tracking-polynomial", after=in_factors(d, d[formula]), look=Look.DECIMALS)
    if d[chi] == d[d.s**d.n]:
        d.claim("run-observer-deadbeat", same(chi, d.s**d.n), about={"order": d.n})
    else:
        with d.unmarked():
            decide_stability(d, chi, "run-observer-settles")
    return answers
