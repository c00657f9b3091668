"""The response of a state-space model by transforms, and to an input that arrives late."""

from __future__ import annotations

from ..._algebra import functions
from ..._algebra.matrix import Matrix
from ..._algebra.scalar import ONE, ZERO, Scalar
from ..._base.errors import Undecided
from ..._base.terms import Term, add, applied, call, literal, matrix, ref, sym
from ..._kernel.goals.motion import DELAY, arriving, is_delayed, jump, signal
from ..._kernel.notation import I, entry, exp, integral, same, subs
from ..._kernel.record import Level, Look
from ..._values.names import has_named
from ..derivation import About, Answers, Derivation
from .arithmetic import inverse
from .delayed_transforms import delayed_inverse, has_delays, inverse_operator, is_direct
from .forced_response import is_driven, is_impulse
from .matrix_exponential import exponential

A, B, C, D, X0 = map(ref, ("A", "B", "C", "D", "x0"))


def by_resolvent(d: Derivation) -> Answers:
    """X = (sI - A)^-1 (x0 + BU), and back entry by entry."""
    s, driven, started = d.s, is_driven(d), any(d[X0])
    about = {"driven": driven, "started": started, "late": d.has("delay")}
    d.say("resolvent-equation", about=about)
    M = d.let(None, s * I - A, look=Look.VALUE)
    resolvent = inverse(d, M)
    sources = [s * X0 if d.discrete else X0] if started or not driven else []
    if driven:
        U = d.let("U(s)", input_transforms(d), "response-transform", look=Look.VALUE, marks=1, spellings="U")
        sources.append(B * U * exp(-(DELAY * s)) if d.has("delay") else B * U)
    X = d.let("X(s)", resolvent * add(*sources), "resolvent-state", marks=1, spellings="X")
    for i in (i for i, x in enumerate(d[X]) if x):
        tag, key = (f"_{i + 1}", "resolvent-row") if d.n > 1 else ("", "")
        own = d.let(f"X{tag}(s)", entry(X, i, 0), key, look=Look.QUIET | Look.PARAGRAPH)
        formula, slips = delayed_inverse(d, own, d.fresh("g_1", "w_1")[0])
        key = "inverse-shifted" if not d.discrete and has_delays(d[own]) else "inverse-result"
        if d.n == 1:
            return _with_output(d, matrix([[formula]]), key, Look.VALUE, {"direct": is_direct(d)}, slips)
        d.let(
            applied(f"x_{i + 1}", d.t),
            formula,
            key,
            about={"direct": is_direct(d)},
            look=Look.VALUE,
            marks=1,
            slips=slips,
        )
    return _with_output(d, call(inverse_operator(d), X, s, d.t), "inverse-together", Look.VALUE)


def input_transforms(d: Derivation) -> Term:
    if is_impulse(d):
        return literal(Matrix([[ONE]] * d.m))
    formula = call("ztrans" if d.discrete else "laplace", signal(d.question), d.t, d.s)
    try:
        d[formula]
    except Undecided:
        raise Undecided(
            f"the table has no transform of this input: it must be a sum of powers of {d.t.data} "
            "times exponentials, sines and cosines"
        ) from None
    return formula


def by_superposition(d: Derivation) -> Answers:
    """Each piece of the input has the response that it would have from t = 0, delayed."""
    d.say("superposition-plan", about={"late": d.has("delay"), "started": any(d[X0])})
    Phi, t = exponential(d, A), d.t
    terms = []
    if any(d[X0]):
        terms.append(d.let(applied("x_free", t), Phi * X0, "response-free", marks=1, spellings="xzi xh"))
    for i, (start, u) in enumerate(_pieces(d).items(), 1):
        about = {"start": literal(start), "signal": literal(u), "struck": is_impulse(d)}
        formula = Phi * (B if d.m == 1 else jump(d.question))
        if not is_impulse(d):
            tau = sym(d.fresh("tau", "sigma", "theta"))
            aged = d.let(exp(A * (t - tau)), subs(Phi, t, t - tau), level=Level.HIDDEN)
            formula = integral(aged * B * literal(d[subs(literal(u), t, tau)]), tau, 0, t)
        own = d.let(
            applied(f"{d.fresh('w_1', 'v_1')[0]}_{i}", t),
            formula,
            "superposition-piece",
            about=about,
            marks=1,
        )
        since = t - literal(start)
        terms.append(subs(own, t, since) * call("heaviside", since) if start else own)
    return _with_output(d, add(*terms) if terms else X0, "superposition-sum", Look.NO_NUMBERS)


def _pieces(d: Derivation) -> dict[Scalar, Matrix]:
    """For each time at which a piece of the input reaches the plant, that piece in the time since then."""
    delay: Scalar = d[DELAY] if d.has("delay") else ZERO
    u: Matrix = d[signal(d.question)]
    if is_impulse(d):
        return {delay: u}
    split = [functions.switched(x) for x in u]
    starts = sorted(
        {start for x in split for start in x}, key=lambda x: (functions.approximate(x).real, x.key)
    )
    return {start + delay: Matrix([x.get(start, ZERO)] for x in split) for start in starts}


def _with_output(
    d: Derivation,
    state: Term,
    key: str,
    look: Look,
    about: About | None = None,
    slips: dict[str, Term] | None = None,
) -> Answers:
    rounded = Look.DECIMALS if has_named(d[state]) else Look.PLAIN
    x = d.let(
        f"x({d.t.data})",
        state,
        key,
        about=about,
        level=Level.ANSWER,
        look=Look.BOX | look | rounded,
        marks=2,
        slips=slips,
    )
    answers = {"x": x}
    if d.has("C"):
        formula, direct = C * x, is_driven(d) and any(d[D])
        passes = direct and is_impulse(d)
        if direct and not passes:
            time = d.t - DELAY if d.has("delay") else d.t
            formula += D * d.let(applied("u", time), arriving(d.question), level=Level.HIDDEN)
        answers["y"] = d.let(
            f"y({d.t.data})",
            formula,
            "superposition-passes" if passes and d.has("delay") else "response-output",
            about={"passes": passes},
            level=Level.ANSWER,
            look=Look.BOX | Look.NO_NUMBERS | rounded,
            marks=1,
        )
    if not is_delayed(d.question):
        start = X0 + jump(d.question) if is_impulse(d) else X0
        d.claim("resolvent-check", same(subs(x, d.t, 0), start), about={"start": start}, look=Look.CHECK)
    d.figure("response", answers)
    return answers
