"""The states in which a nonlinear model looks the same everywhere, and whether one gain tracks them."""

from __future__ import annotations

from ..._algebra.scalar import ZERO
from ..._base.errors import MathError, Undecided
from ..._base.terms import Term, call, literal, matrix, sym, term
from ..._kernel.goals.models import F, Motion, states, symbols
from ..._kernel.notation import (
    block,
    both,
    distinct_roots,
    eq,
    eye,
    generic,
    hidden_polynomial,
    listed,
    negation,
    real,
    same,
    stable,
)
from ..._kernel.record import Level, Look
from ..._values.names import has_named
from ..derivation import Answers, Derivation, Unanswerable
from ..shared.arithmetic import by_hand
from ..shared.duality import INPUT, rank_test
from ..shared.equations_of_motion import column, first_order, introduce, jacobian, nearest_rest, state_letter
from ..shared.hidden_modes import hidden_modes

_MOST_UNKNOWNS = 2  # that may differ from zero at the equilibrium, since each set of them is tried


def _shift_tests(motion: Motion, i: int) -> tuple[Term, Term]:
    """By derivatives: that state i does not enter the motion, and that it moves the outputs by a constant."""
    n, own = len(motion.states), symbols(motion.states[i : i + 1])
    kept = block(eye(n), 0, n, i, i + 1) if motion.question.discrete else term(0)
    moved = call("jacobian", motion.outputs, own)
    constant = same(call("jacobian", moved, symbols(motion.states + motion.inputs)), 0)
    return same(call("jacobian", call("explicit", F, states), own), kept), constant


def solve(d: Derivation) -> Answers:
    motion = introduce(d)
    try:
        f = first_order(d)
    except MathError as error:
        raise Unanswerable("ode", str(error)) from None
    jacobian(d, f, d.fresh("f", "f_0"), motion.states, "x", "trackable-dynamics")
    if d.has("outputs"):
        jacobian(d, motion.outputs, d.fresh("h", "g", "eta"), motion.states, "x", "trackable-outputs")
    found = []
    for i, name in enumerate(motion.states):
        tests = _shift_tests(motion, i)
        moves, bends = (not d.holds(test) for test in tests)
        if not moves and not bends:
            found.append(i + 1)
        claim = negation(both(*tests)) if moves or bends else both(*tests)
        d.claim(
            "trackable-state",
            claim,
            about={"state": sym(name), "number": i + 1, "moves": moves, "bends": bends},
            marks=1,
        )
    indices = d.let(None, listed(*found) if found else literal(()), name="indices", level=Level.HIDDEN)
    named = [sym(motion.states[i - 1]) for i in found]
    d.say(
        "trackable-verdict",
        about={"named": named, "indices": indices},
        level=Level.ANSWER,
        look=Look.VERDICT,
        marks=1,
    )
    if found:
        with d.unmarked():
            _test_feedback(d, motion, f)
    return {"indices": indices}


def _test_feedback(d: Derivation, motion: Motion, f: Term) -> None:
    """One gain holds these states only if it stabilizes the linearization, so test for such a gain."""
    about = {"x": sym(state_letter(d)), "goal": sym(f"{state_letter(d)}_des"), "driven": bool(motion.inputs)}
    d.say("trackable-condition", about=about, look=Look.PARAGRAPH)
    if not motion.inputs:
        return
    model = _linearized(d, motion, f)
    if model is None:
        d.say("trackable-untested")
        return
    W, found = rank_test(d, INPUT, *model)
    about = {"general": bool(d[W].symbols)}
    if d.count(found) == d.n:
        d.claim("trackable-controllable", same(generic(found), d.n), about=about)
        _conclude(d, eq(found, d.n), general=False)
        return
    hidden = generic(hidden_polynomial(*model, d.s))
    stuck = [sym(name) for name, row in zip(motion.states, d[W].entries) if not any(row)]
    if len(stuck) < d.n - d.count(found) and by_hand(d[model[0]]):  # the modes cannot be read off
        d.call(hidden_modes, INPUT, *model)
    about |= {"modes": distinct_roots(hidden, d.s), "stuck": stuck}
    stabilizable = d.let(None, stable(hidden, d.s), "trackable-stabilizable", about=about, look=Look.QUIET)
    _conclude(d, stabilizable, general=bool(d[W].symbols))


def _conclude(d: Derivation, stabilizable: Term, *, general: bool) -> None:
    about = {"possible": stabilizable, "general": general}
    d.aside("trackable-held", about=about, level=Level.ANSWER, look=Look.VERDICT)


def _linearized(d: Derivation, motion: Motion, f: Term) -> tuple[Term, Term] | None:
    """The steps for A and B at an equilibrium near the origin, if one is found and f is smooth there."""
    conditions = d[motion.at_rest(F, {})]
    variables = (*motion.inputs, *motion.positions)
    try:
        found = nearest_rest(
            list(conditions), [x for x in variables if x in conditions.symbols], _MOST_UNKNOWNS
        )
        if found is None:
            return None
        point = dict.fromkeys(variables, ZERO) | found[0]
        x, u = (motion.at_rest(column(group), point) for group in (motion.states, motion.inputs))
        A, B = (motion.near(call("jacobian", f, symbols(by)), x, u) for by in (motion.states, motion.inputs))
        if not d.holds(real(matrix([[x], [u]]))) or has_named([*d[A], *d[B]]):
            return None
    except (MathError, Undecided):
        return None
    x = d.let(f"{state_letter(d)}_eq", x, "trackable-rest", look=Look.VALUE)
    u = d.let("u_eq", u, look=Look.VALUE)
    d.claim("", *motion.is_equilibrium(x, u), level=Level.HIDDEN)
    return d.let("A", A, "trackable-linearized", look=Look.VALUE), d.let("B", B, look=Look.VALUE)
