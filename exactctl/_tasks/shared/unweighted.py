"""The modes that a cost does not see, or that a noise does not excite."""

from __future__ import annotations

from ..._algebra import linear
from ..._algebra.truth import Cases
from ..._base.terms import Term, call, literal, matrix, sym
from ..._kernel.goals.riccati import Riccati
from ..._kernel.notation import ctrb, eq, generic, gt, hidden_polynomial, rank, same, subs
from ..._kernel.record import Level, Look
from ..derivation import About, Answers, Derivation, Impossible
from .working import excess, is_short, unstable_roots, worked

_MOST_STATES = 3  # for which the matrix of the test is shown


def _unseen_states(d: Derivation, F: Term, Q: Term) -> list[Term]:
    """The states that span the unobservable subspace, if single states do."""
    seen = d[ctrb(F.T, Q)]
    unseen = [i for i, row in enumerate(seen.entries) if not any(row)]
    if len(unseen) != seen.rows - linear.rank(seen):
        return []
    return [sym(f"x_{i + 1}" if seen.rows > 1 else "x") for i in unseen]


def detectability_test(d: Derivation, equation: Riccati) -> About:
    """Shows the rank test of the state matrix with the weight, and returns what it found."""
    F, Q = equation.uncrossed()
    n, hidden = d[F].rows, generic(hidden_polynomial(F.T, Q, d.s))
    if d.holds(gt(Q, 0)):
        return {"test": "definite"}
    if n > _MOST_STATES or not is_short(d, F, Q):
        return {"test": ""}
    if equation.dual:
        blocks = matrix([[Q, *(F.T**k * Q for k in range(1, n))]])
    else:
        blocks = matrix([[Q], *([Q * F**k] for k in range(1, n))])
    found, varies = d.count(rank(blocks)), isinstance(d[rank(blocks)], Cases)
    if n > 1:
        worked(d, "lqr-weight-test", (blocks, blocks), about={"dual": equation.dual}, look=Look.VALUE)
        d.aside("lqr-weight-rank", eq(generic(rank(blocks)), found), about={"rank": found, "varies": varies})
    if varies:
        return {"test": ""}
    if found == n:
        return {"test": "full"}
    return {"test": "modes", "modes": literal(d[call("distinct_roots", hidden, d.s)])}


def needs_weight(d: Derivation, equation: Riccati, answers: Answers) -> None:
    """Ends the derivation as impossible if a mode on the boundary of stability has no weight."""
    if d.question.keeps_released_steps or not d.holds(gt(equation.R, 0)):
        return
    F, Q = equation.uncrossed()
    if d[F].symbols or d[Q].symbols or not d.holds(call("ge", Q, 0)):
        return
    hidden = hidden_polynomial(F.T, Q, d.s)
    modes = tuple(x for x in unstable_roots(d, hidden) if d.holds(same(excess(d, x), 0)))
    if not modes:
        return
    if d.question.task == "riccati":  # the other tasks have shown this among their hypotheses
        detectability_test(d, equation)
    d.claim(
        "riccati-unweighted",
        *(same(subs(hidden, d.s, literal(x)), 0) for x in modes),
        *(same(excess(d, x), 0) for x in modes),
        about={"modes": literal(modes), "unseen": _unseen_states(d, F, Q), "dual": equation.dual, "Q": Q},
        level=Level.ANSWER,
        look=Look.VERDICT,
        marks=2,
    )
    raise Impossible(**answers)
