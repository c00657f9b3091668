"""The goals of the tasks in `_catalog.ellipsoids`."""

from __future__ import annotations

from ..._algebra.stability import lyapunov_pivot
from ..._algebra.truth import FALSE, TRUE
from ..._base.terms import Term, call, const, literal, matrix, ref, sym, term
from ..evaluate import Evaluator
from ..notation import (
    I,
    block,
    both,
    charpoly,
    distinct_roots,
    either,
    entry,
    eye,
    generic,
    gt,
    hidden_polynomial,
    inv,
    invertible,
    lt,
    ne,
    negation,
    provided,
    real,
    same,
    same_bag,
    stable,
)
from ..record import Question
from .setting import A, B, C, Claims, D, Goal, Setting, sized

Q, K, X0, U_MAX, DECAY = map(ref, ("Q", "K", "x0", "u_max", "decay"))


def fed_back(question: Question, M: Term, through: Term) -> Term:
    """A - BK and the like, with the sign of the convention."""
    return M - through if question.negative else M + through


def change(question: Question, F: Term, P: Term) -> Term:
    """The matrix of the change in x'Px along the motion of F."""
    return F.T * P * F - P if question.discrete else F.T * P + P * F


def solvable(question: Question) -> Term:
    """The Lyapunov equation of A has just one solution."""
    return invertible(literal(lyapunov_pivot(question.givens["A"], question.discrete)))


def definite(question: Question, value: Evaluator, P: Term, F: Term, loss: Term) -> Term:
    """P > 0, for a symmetric P whose change along F is -loss.

    With a definite loss this says that F is stable, which is the plainer condition on parameters.
    """
    if value(P).symbols and value(gt(loss, 0)) == TRUE:
        return stable(charpoly(F, sym(question.variable)), sym(question.variable))
    return gt(P, 0)


def _lyapunov(g: Setting) -> Claims:
    P = g["P"]
    yield from (provided(solvable(g.question)), sized(P, g.n, g.n), same(P, P.T))
    yield same(change(g.question, A, P), -Q)
    yield same(g["positive_definite"], definite(g.question, g.value, P, A, Q))


def _no_lyapunov(g: Setting) -> Claims:
    yield provided(negation(solvable(g.question)))


def radius_of_attraction(question: Question, value: Evaluator) -> Term:
    """For one state. A single input holds an unstable plant as far out as it can match the drift."""
    if question.sizes[1] > 1:
        gain = question.signed(K)
        return call("attraction_radius", A, B, gain, U_MAX, sym(question.variable))
    a, push = entry(A, 0, 0), call("abs", entry(B, 0, 0)) * entry(U_MAX, 0, 0)
    grows = either(gt(a, 1), lt(a, -1)) if question.discrete else gt(a, 0)
    s = sym(question.variable)
    if value(both(grows, stable(charpoly(fed_back(question, A, B * K), s), s))) == FALSE:
        return const("oo")
    finite = push / (call("abs", a) - 1 if question.discrete else a)
    return finite if value(grows) == TRUE else call("cases", finite, grows, const("oo"), const("true"))


def _saturation(g: Setting) -> Claims:
    P, F = g["P"], fed_back(g.question, A, B * K)
    yield provided(both(stable(charpoly(F, g.s), g.s), call("ge", Q, 0)))
    yield from (sized(P, g.n, g.n), same(P, P.T), same(change(g.question, F, P), -Q))
    yield provided(definite(g.question, g.value, P, F, Q))
    rows = {i: block(K, i, i + 1, 0, g.n) for i in range(g.m)}
    levels = [
        entry(U_MAX, i, 0) ** 2 / entry(k * inv(P) * k.T, 0, 0) for i, k in rows.items() if any(g.value(k))
    ]
    yield same(g["level"], call("least", *levels) if levels else const("oo"))
    if g.n == 1:
        yield same(g["radius"], radius_of_attraction(g.question, g.value))


def _no_saturation(g: Setting) -> Claims:
    yield provided(negation(stable(charpoly(fed_back(g.question, A, B * K), g.s), g.s)))


def shifted_by_decay(question: Question, F: Term) -> Term:
    """A matrix that is stable just when F decays faster than is asked."""
    if not question.givens["decay"]:
        return F
    return F / (term(1) - DECAY) if question.discrete else F + DECAY * I


def decay_side(question: Question, Q: Term, Y: Term) -> Term:
    """What must be negative definite. In discrete time it is the Schur complement of the inequality."""
    decays = bool(question.givens["decay"])
    if question.discrete:
        moved = fed_back(question, A * Q, B * Y)
        return moved * inv(Q) * moved.T - ((term(1) - DECAY) ** 2 * Q if decays else Q)
    side = fed_back(question, fed_back(question, A * Q + Q * A.T, B * Y), Y.T * B.T)
    return side + 2 * DECAY * Q if decays else side


def decay_claims(question: Question, value: Evaluator, Q: Term, Y: Term, K: Term) -> list[Term]:
    side, F = decay_side(question, Q, Y), shifted_by_decay(question, fed_back(question, A, B * K))
    in_range = [lt(DECAY, 1)] if question.discrete else []
    return [same(Q, Q.T), provided(both(*in_range, lt(side, 0), definite(question, value, Q, F, -side)))]


def limited(question: Question) -> dict[str, tuple[Term, Term]]:
    """For each limit that is given, the matrices that make its signal of x and of u."""
    n, m, p = question.sizes
    signals = {
        "x_max": (eye(n), call("zeros", n, m)),
        "u_max": (call("zeros", m, n), eye(m)),
        "y_max": (C, D if "D" in question.givens else call("zeros", p, m)),
    }
    return {name: pair for name, pair in signals.items() if name in question.givens}


def peaks(question: Question, Q: Term, K: Term) -> list[tuple[str, int, Term, Term]]:
    """Each limited entry: its letter, its index, its largest square on the ellipsoid, its limit squared."""
    found = []
    for name, (of_x, of_u) in limited(question).items():
        H = fed_back(question, of_x, of_u * K)
        for i in range(question.givens[name].rows):
            found.append((name[0], i, entry(H * Q * H.T, i, i), entry(ref(name), i, 0) ** 2))
    return found


def lmi_claims(question: Question, value: Evaluator, Q: Term, Y: Term, K: Term) -> Claims:
    yield from decay_claims(question, value, Q, Y, K)
    if "x0" in question.givens:
        yield provided(call("le", X0.T * inv(Q) * X0, 1))
    yield from (provided(call("le", peak, most)) for _, _, peak, most in peaks(question, Q, K))


def _lmi(g: Setting) -> Claims:
    Q, Y, K = g["Q"], g["Y"], g["K"]
    yield from (sized(Q, g.n, g.n), sized(K, g.m, g.n), same(Y, K * Q), provided(both(real(Q), real(K))))
    yield from lmi_claims(g.question, g.value, Q, Y, K)


def stacked_limits(question: Question) -> tuple[Term, Term]:
    """H and b, such that the entries of H[x; u] are limited by those of b."""
    pairs = limited(question)
    return matrix(pairs.values()), matrix([ref(name)] for name in pairs)


def dual_form(question: Question, Z: Term, W: Term, weights: Term, H: Term) -> Term:
    """In x and u: the growth of x'Zx beyond the decay, plus the signals' weighted squares, less x'Wx."""
    decays, m = bool(question.givens["decay"]), question.sizes[1]
    if question.discrete:
        kept = (term(1) - DECAY) ** 2 * Z if decays else Z
        rows = [[A.T * Z * A - kept - W, A.T * Z * B], [B.T * Z * A, B.T * Z * B]]
    else:
        growth = A.T * Z + Z * A + 2 * DECAY * Z if decays else A.T * Z + Z * A
        rows = [[growth - W, Z * B], [B.T * Z, call("zeros", m, m)]]
    return matrix(rows) + H.T * weights * H


def dual_claims(question: Question, Z: Term, W: Term, weights: Term) -> Claims:
    """Why no Q and K exist.

    With u = -Kx, the trace of the dual form against Q gives tr(WQ) <= b'(weights)b, strictly unless Z = 0.
    But x0 in the ellipsoid gives x0'Wx0 <= tr(WQ).
    """
    n, (H, b) = question.sizes[0], stacked_limits(question)
    count = sum(question.givens[name].rows for name in limited(question))
    yield from (sized(Z, n, n), sized(W, n, n), sized(weights, count, count))
    yield same(weights, call("diag", *(entry(weights, i, i) for i in range(count))))
    yield from (call("ge", M, 0) for M in (Z, W, weights, dual_form(question, Z, W, weights, H)))
    needed, allowed = X0.T * W * X0, b.T * weights * b
    yield either(gt(needed, allowed), both(call("ge", needed, allowed), ne(Z, 0)))


def movable(question: Question) -> Term:
    """Every mode that feedback cannot move decays fast enough."""
    s = sym(question.variable)
    return stable(hidden_polynomial(shifted_by_decay(question, A), B, s), s)


def _no_lmi(g: Setting) -> Claims:
    if "Z" in g.answers and limited(g.question):
        yield from dual_claims(g.question, g["Z"], g["W"], g["Lambda"])
        return
    yield same_bag(g["uncontrollable_modes"], distinct_roots(generic(hidden_polynomial(A, B, g.s)), g.s))
    yield provided(negation(movable(g.question)))


def free_motion(question: Question) -> Term:
    """The f of x' = f(x), with every input at zero."""
    f, count = call("explicit", ref("ode"), ref("states")), len(question.givens["inputs"])
    return call("evaluated", f, ref("inputs"), call("zeros", count, 1)) if count else f


def _lyapunov_function(g: Setting) -> Claims:
    f, V, states = free_motion(g.question), entry(ref("V"), 0, 0), ref("states")
    if g.question.discrete:
        yield same(g["Vdot"] + V, call("evaluated", V, states, f))
    else:
        yield same(g["Vdot"], call("jacobian", V, states) * f)
    yield same(call("evaluated", f, states, call("zeros", g.n, 1)), 0)
    yield same(g["verdict"], call("direct_verdict", f, V, states, g.s))


GOALS: dict[tuple[str, str], Goal] = {
    ("lyapunov", "solved"): _lyapunov,
    ("lyapunov", "impossible"): _no_lyapunov,
    ("lyapunov-function", "solved"): _lyapunov_function,
    ("saturation", "solved"): _saturation,
    ("saturation", "impossible"): _no_saturation,
    ("lmi", "solved"): _lmi,
    ("lmi", "impossible"): _no_lmi,
}
