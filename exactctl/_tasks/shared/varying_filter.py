"""Kalman filters whose data depend on time: the noises at a step, and the closed forms of Kalman and Bucy."""

from __future__ import annotations

from ..._algebra.scalar import Scalar
from ..._algebra.truth import FALSE
from ..._base.errors import MathError, Undecided
from ..._base.terms import Term, applied, call, literal, matrix, ref, sym, term
from ..._kernel.goals.regulators import flow_matrix, noises_in_time, semidefinite
from ..._kernel.goals.riccati import Riccati, symmetric
from ..._kernel.notation import I, block, diff, eye, inv, same, subs, t, tau
from ..._kernel.posed import varying
from ..._kernel.record import Level, Look
from ..derivation import Answers, Derivation, Unanswerable
from .filter_gain import filter_gain
from .flow import EXPONENTIAL
from .matrix_exponential import exponential, speak_of
from .riccati_entries import riccati_by_entries
from .varying import antiderivative, between_limits, require_finite, transition, transition_within
from .weights import estimation_equation, symmetric_part

A, C = ref("A"), ref("C")
_NO_FORM = (
    "no closed form was found for this Riccati equation; there is one with no process noise, with noises "
    "that share one factor in t, or with a Hamiltonian matrix that is triangular or whose values commute"
)


def noise_at(d: Derivation, name: str, M: Term, k: int) -> Term:
    """The value at step k of M, which is the covariance `name` or is made of it."""
    if name not in varying(d.question):
        return M
    try:
        signed = d[semidefinite(subs(symmetric(ref(name)), d.t, k))]
    except MathError:
        raise Unanswerable(name, f"{name} is not defined at k = {k}; k counts from 0") from None
    if signed == FALSE:
        raise Unanswerable(name, f"{name} must be positive semidefinite, but at k = {k} it is not")
    letter = f"{name[0]}_{name[1]}" if ref(name) == M or name == "Rv" else "W"
    return d.let(applied(letter, k), subs(M, d.t, k), level=Level.HIDDEN)


def kalman_bucy(d: Derivation) -> Answers:
    if not d.has("P0"):
        name = varying(d.question)[0]
        raise Unanswerable(name, f"{name} depends on t, so there is no steady gain; give the covariance P0")
    require_finite(d)
    d.aside("", *noises_in_time(d.question, d.evaluate), level=Level.HIDDEN)
    equation, start = estimation_equation(d), symmetric_part(d, "P0", "P_s")
    about = {"dual": True, "start": start, "at": term(0)}
    d.say("lqr-differential", about=about | {"right": equation.residual(sym("P"))})
    riccati_by_entries(d, equation)
    P = _by_hamiltonian(d, equation, start) if any(d[equation.Q]) else _by_information(d, equation, start)
    d.box(P)
    L = filter_gain(d, equation, P, "L(t)", look=Look.BOX | Look.NO_NUMBERS)
    claims = same(diff(P, t), equation.residual(P)), same(subs(P, t, 0), start)
    d.claim("lqr-flow-check", *claims, about=about, look=Look.CHECK)
    return {"P": P, "L": L}


def _by_information(d: Derivation, equation: Riccati, start: Term) -> Term:
    """With no process noise the filter only learns the initial state."""
    letter = d.fresh("M", "N")
    d.say("bucy-information", about={"start": start, "noise": equation.R, "letter": sym(letter)})
    flow = transition(d)(t)
    seen = d.let(None, C * flow, "bucy-seen", marks=1)
    rate = d.let(None, seen.T * inv(equation.R) * seen, look=Look.VALUE, marks=1)
    formula = between_limits(d, antiderivative(d, rate, t), t, t)
    M = d.let(applied(letter, t), formula, "accumulate-limits", look=Look.NO_NUMBERS, marks=1)
    spread = d.let(None, I + M * start, "bucy-spread", look=Look.VALUE, marks=1)
    return d.let("P(t)", flow * start * inv(spread) * flow.T, look=Look.NO_NUMBERS, marks=2)


def _common_factor(d: Derivation, equation: Riccati) -> Scalar | None:
    """A g(t), with g(0) = 1, for which P/g obeys an equation with constant coefficients."""
    first = literal(next(x for x in d[equation.Q] if x))
    if not d[subs(first, t, 0)]:
        return None
    g = literal(d[first / subs(first, t, 0)])
    return None if "t" in d[flow_matrix(_scaled(equation, g))].symbols else d[g]


def _scaled(equation: Riccati, g: Term) -> Riccati:
    return equation._replace(A=equation.A - diff(g, t) / (2 * g) * I, Q=equation.Q / g, R=equation.R / g)


def _by_hamiltonian(d: Derivation, equation: Riccati, start: Term) -> Term:
    n, factor = d.n, _common_factor(d, equation)
    g = None
    if factor is not None and factor != 1:
        g = d.let(applied(d.fresh("g", "gamma"), t), literal(factor), "bucy-factor", look=Look.VALUE, marks=1)
    about = {"start": start, "factor": g}
    formula, look = (
        (flow_matrix(_scaled(equation, g)), Look.VALUE) if g else (flow_matrix(equation), Look.PLAIN)
    )
    H = d.let("H", formula, "bucy-linear", about=about, look=look, cuts=((n,), (n,)), marks=1)
    Z = _flow_of(d, H) * matrix([[eye(n)], [start]])
    X = d.let("X(t)", block(Z, 0, n, 0, n), "bucy-blocks", about=about, look=Look.VALUE, marks=1)
    Y = d.let("Y(t)", block(Z, n, 2 * n, 0, n), look=Look.VALUE, marks=1)
    quotient = g * Y * inv(X) if g else Y * inv(X)
    return d.let("P(t)", quotient, "lqr-flow-quotient", look=Look.NO_NUMBERS, marks=2)


def _flow_of(d: Derivation, H: Term) -> Term:
    """The transition matrix of H from time 0."""
    first = len(d.steps)
    if "t" not in d[H].symbols:
        with d.unmarked():
            flow = exponential(d, H)
        speak_of(d.steps[first:], H, EXPONENTIAL)
        return flow
    try:
        Phi = transition_within(d, H)
    except Undecided:
        raise Undecided(_NO_FORM) from None
    for step in d.steps[first:]:
        step.level, step.marks = Level.HIDDEN, 0
    earlier = subs(H, t, tau)
    if d.holds(same(H * earlier, earlier * H)):
        dummy = sym(d.fresh("sigma", "theta"))
        then = d.let(applied("H", dummy), subs(H, t, dummy), level=Level.HIDDEN)
        F = antiderivative(d, then, dummy, Level.HIDDEN)
        written = call("integral", then, dummy, 0, t)
        d.let(written, between_limits(d, F, dummy, t), "bucy-commutes", name="area", look=Look.VALUE, marks=1)
    return d.let(
        applied("Phi", t, 0),
        subs(Phi, tau, 0),
        "bucy-exponential" if d.steps[-1].key == "bucy-commutes" else "bucy-triangular",
        claims=lambda X: EXPONENTIAL.defines(X, H),
        look=Look.VALUE,
        marks=1,
    )
