"""The goals of the quadratic regulator, the Kalman filter, and the two together."""

from __future__ import annotations

from contextlib import suppress

from ..._algebra.flows import are_named
from ..._algebra.truth import FALSE, TRUE
from ..._base.errors import MathError, Rejected
from ..._base.terms import Term, call, literal, matrix, ref, sym, term
from ..evaluate import Evaluator
from ..notation import block, charpoly, diff, exp, eye, gt, inv, invertible, provided, same, subs, t
from ..posed import varying
from ..record import Question
from ..values import INFINITY
from . import finite_lqg
from .cheap_control import cheap_control
from .riccati import Riccati, symmetric
from .setting import A, B, C, Claims, D, Goal, Setting, sized, transfer
from .varying import at_all_times, without_poles

HORIZON, X0, BW, Y, U = map(ref, ("horizon", "x0", "Bw", "y", "u"))


def semidefinite(M: Term) -> Term:
    return call("ge", M, 0)


def bryson(bounds: Term) -> Term:
    return call("diag", bounds) ** -2


def joint_weight(equation: Riccati) -> Term:
    """With a definite R, the running cost is never negative just when this matrix is semidefinite."""
    N = equation.cross
    return matrix([[equation.Q, N], [N.T, equation.R]]) if N else equation.Q


def sample(signal: Term, rows: int, k: int) -> Term:
    return block(signal, 0, rows, k, k + 1)


def input_at(question: Question, k: int) -> Term | None:
    """A single column is an input that stays constant."""
    u = question.givens.get("u", "zero")
    return None if isinstance(u, str) else sample(U, u.rows, k if u.cols > 1 else 0)


def _control(g: Setting) -> Riccati:
    Q = bryson(ref("x_max")) if g.has("x_max") else symmetric(ref("Q"))
    R = bryson(ref("u_max")) if g.has("u_max") else symmetric(ref("R"))
    N = ref("cross") if g.has("cross") else None
    if g.option("weights") == "output":
        if g.has("D") and any(g.value(D)):
            R, N = R + D.T * Q * D, C.T * Q * D + N if N else C.T * Q * D
        Q = C.T * Q * C
    return Riccati(A, B, Q, R, g.question.discrete, N)


def _covariance(g: Setting, name: str, weight: str) -> Term:
    return symmetric(ref(name)) if g.has(name) else inv(symmetric(ref(weight)))


def _estimation(g: Setting) -> Riccati:
    W = BW * _covariance(g, "Qw", "Ro") * BW.T
    return Riccati(A.T, C.T, W, _covariance(g, "Rv", "Qo"), g.question.discrete, dual=True)


def _noises(g: Setting) -> Claims:
    yield from (provided(semidefinite(_covariance(g, *names))) for names in (("Qw", "Ro"), ("Rv", "Qo")))


def noises_in_time(question: Question, value: Evaluator) -> Claims:
    """From t = 0 on. Only the process noise may be singular."""
    for name in (x for x in ("Qw", "Ro", "Rv", "Qo") if x in question.givens):
        relation, M = "ge" if name == "Qw" else "gt", symmetric(ref(name))
        is_constant = name not in varying(question)
        yield provided(call(relation, M, 0)) if is_constant else at_all_times(value, relation, M, name)


def _gain(g: Setting) -> Term:
    """K of u = -Kx."""
    return g.question.signed(g["K"])


def _steady(g: Setting, equation: Riccati, P: Term) -> Claims:
    """With a definite pivot, completing the square shows that the stabilizing solution is the optimum."""
    yield from (*equation.solved_by(g.value, P), provided(gt(equation.pivot(P), 0)))


def flow_matrix(equation: Riccati) -> Term:
    """The H with which P = Y X^-1 turns the differential equation into Z' = HZ, for Z = [X; Y]."""
    if not equation.dual:
        return equation.hamiltonian()
    return matrix([[-equation.A, equation.B * inv(equation.R) * equation.B.T], [equation.Q, equation.A.T]])


def _obeys_flow(g: Setting, equation: Riccati, P: Term, start: Term) -> Term:
    """The differential equation. In named numbers its products are too long, so its linear form is used."""
    if are_named(g.value(P)) or not any(x.frame.abridged for x in g.value(P)):
        return same(diff(P, t) if equation.dual else -diff(P, t), equation.residual(P))
    n, flow = g.n, call("named", exp(flow_matrix(equation) * t))
    Z = (flow if equation.dual else subs(flow, t, t - HORIZON)) * matrix([[eye(n)], [start]])
    return same(P, call("right_quotient", block(Z, n, 2 * n, 0, n), block(Z, 0, n, 0, n)))


def _bounded(equation: Riccati, P: Term, start: Term, time: Term, at: Term) -> Claims:
    """P starts as it should, and such weights keep the solution from escaping."""
    yield from (same(subs(P, time, at), start), provided(call("regular_at", P, time, at)))
    yield from (provided(semidefinite(M)) for M in (joint_weight(equation), start))
    yield provided(gt(equation.R, 0))


def flows_back(g: Setting, equation: Riccati, P: Term, final: Term) -> Claims:
    """P(t) solves the regulator's differential equation, back from the horizon."""
    yield _obeys_flow(g, equation, P, final)
    yield from _bounded(equation, P, final, t, HORIZON)


def _lqr(g: Setting) -> Claims:
    equation, P, horizon = _control(g), g["P"], g.value(HORIZON)
    ahead, first, final = P, P, symmetric(ref("terminal"))
    yield from (sized(P, g.n, g.n), sized(g["K"], g.m, g.n))
    if horizon == INFINITY:
        yield from _steady(g, equation, P)
        yield same(g["polynomial"], charpoly(A - B * _gain(g), g.s))
    elif not g.question.discrete:
        first = subs(P, t, 0)
        yield from flows_back(g, equation, P, final)
    elif horizon.integer is None:
        ahead = subs(P, HORIZON, HORIZON - 1)
        yield same(P - ahead, equation.residual(ahead))
        yield from _bounded(equation, P, final, HORIZON, term(0))
    else:
        for _ in range(horizon.integer):
            ahead, final = final, literal(g.value(final + equation.residual(final)))
            yield provided(gt(equation.pivot(ahead), 0))
        yield same(P, final)
    yield same(_gain(g), equation.gain(ahead))
    if g.has("x0"):
        yield same(g["cost"], X0.T * first * X0)


def _unsolvable(g: Setting, *equations: Riccati) -> Claims:
    """One of the equations has no stabilizing solution."""
    proofs = []
    for equation in equations:
        with suppress(MathError):
            claims = list(equation.unsolvable(g.value))
            if FALSE not in (outcomes := [g.value(claim) for claim in claims]):
                proofs.append((set(outcomes) == {TRUE}, claims))
    if not proofs:
        raise Rejected("nothing rules out a stabilizing solution")
    yield from max(proofs, key=lambda proof: proof[0])[1]


def _no_lqr(g: Setting) -> Claims:
    if g.value(HORIZON) != INFINITY:
        raise Rejected("a finite horizon needs no stabilizing solution")
    return _unsolvable(g, _control(g))


def _filter_gain(g: Setting, equation: Riccati, P: Term) -> Claims:
    yield from (sized(P, g.n, g.n), sized(g["L"], g.n, g.p), same(g["L"] * equation.pivot(P), P * C.T))


def _kalman_bucy(g: Setting) -> Claims:
    """With such data the Riccati equation has one solution for all t >= 0."""
    if not g.has("P0"):
        raise Rejected("data that depends on t has no steady gain")
    equation, P, start = _estimation(g), g["P"], symmetric(ref("P0"))
    yield from (*without_poles(g.question, g.value), *noises_in_time(g.question, g.value))
    yield from (same(diff(P, t), equation.residual(P)), *_filter_gain(g, equation, P))
    yield from (
        same(subs(P, t, 0), start),
        provided(call("regular_at", P, t, 0)),
        provided(semidefinite(start)),
    )


def _kalman_gain(g: Setting) -> Claims:
    if varying(g.question):
        yield from _kalman_bucy(g)
        return
    equation, P = _estimation(g), g["P"]
    if g.has("Mo"):
        yield from _from_initial_weight(g, equation, P)
        return
    yield from (*_noises(g), *_filter_gain(g, equation, P))
    if g.has("P0") and not g.question.discrete:
        yield _obeys_flow(g, equation, P, symmetric(ref("P0")))
        yield from _bounded(equation, P, symmetric(ref("P0")), t, term(0))
    else:
        yield from _steady(g, equation, P)
    if g.question.discrete:
        yield same(g["L_prediction"], A * g["L"])


def _no_kalman_gain(g: Setting) -> Claims:
    if varying(g.question) or (g.has("P0") and not g.question.discrete):
        raise Rejected("a filter that starts from P0 needs no stabilizing solution")
    if g.has("Mo"):
        raise Rejected("an observer that starts from Mo needs no stabilizing solution")
    return _unsolvable(g, _estimation(g))


def _kalman_filter(g: Setting) -> Claims:
    """Each update is the conditional mean and covariance of the state, given the measurement."""
    equation, x, P, count = _estimation(g), X0, symmetric(ref("P0")), g.value(Y).cols

    def now(M: Term, k: int) -> Term:
        return subs(M, sym("k"), k) if varying(g.question) else M

    yield from (provided(semidefinite(P)), sized(g["estimates"], g.n, count))
    for name, used in (("Qw", max(count - 1, 1)), ("Rv", count)):
        steps = range(used if name in varying(g.question) else 1)
        yield from (provided(semidefinite(now(symmetric(ref(name)), k))) for k in steps)
    for k in range(count):
        if k:
            u = input_at(g.question, k - 1)
            x, P = A * x + B * u if u else A * x, A * P * A.T + now(equation.Q, k - 1)
        u = input_at(g.question, k) if g.has("D") and any(g.value(D)) else None
        S = C * P * C.T + now(equation.R, k)
        yield provided(invertible(S))
        L = literal(g.value(P * C.T * inv(S)))
        x = literal(g.value(x + L * (sample(Y, g.p, k) - (C * x + D * u if u else C * x))))
        P = literal(g.value(P - L * C * P))
        yield same(sample(g["estimates"], g.n, k), x)
    yield from (same(g["P"], P), same(g["L"], L))


def _from_initial_weight(g: Setting, equation: Riccati, P: Term) -> Claims:
    weight = symmetric(ref("Mo"))
    yield from (*_noises(g), provided(gt(weight, 0)))
    if g.question.discrete:
        yield from finite_lqg.observer_steps(g, equation, inv(weight))
        return
    yield from (_obeys_flow(g, equation, P, inv(weight)), *_filter_gain(g, equation, P))
    yield from _bounded(equation, P, inv(weight), t, term(0))


def _has_horizon(g: Setting) -> bool:
    return g.has("horizon") and g.value(HORIZON) != INFINITY


def _finite_lqg(g: Setting) -> Claims:
    control, estimation, start = _control(g), _estimation(g), finite_lqg.START
    yield from _noises(g)
    if g.question.discrete:
        yield from finite_lqg.by_steps(g, control, estimation)
        return
    yield from flows_back(g, control, g["Pc"], finite_lqg.FINAL)
    yield _obeys_flow(g, estimation, g["Pe"], start)
    yield from (*_bounded(estimation, g["Pe"], start, t, term(0)), *_filter_gain(g, estimation, g["Pe"]))
    yield from finite_lqg.in_time(g, control, estimation)


def _lqg(g: Setting) -> Claims:
    if _has_horizon(g):
        yield from _finite_lqg(g)
        return
    control, estimation, K, L = _control(g), _estimation(g), _gain(g), g["L"]
    Pc, Pe, discrete = g["Pc"], g["Pe"], g.question.discrete
    yield from (*_steady(g, control, Pc), sized(Pc, g.n, g.n), same(K, control.gain(Pc)))
    yield from (*_noises(g), *_steady(g, estimation, Pe), *_filter_gain(g, estimation, Pe))
    direct = D if g.has("D") else call("zeros", g.p, g.m)
    into, at_once = (A * L, L) if discrete else (L, call("zeros", g.n, g.p))
    kept, from_u, loop = eye(g.n) - at_once * C, B - into * direct, eye(g.m) - K * at_once * direct
    yield provided(invertible(loop))
    H, J = -(inv(loop) * K * kept), -(inv(loop) * K * at_once)
    yield same(g["controller"], transfer(A - into * C + from_u * H, into + from_u * J, H, J, g.s))
    missed = call("trace", kept * Pe * K.T * control.pivot(Pc) * K)
    yield same(g["cost"], call("trace", Pc * estimation.Q) + missed)


def _no_lqg(g: Setting) -> Claims:
    if _has_horizon(g):
        raise Rejected("a finite horizon needs no stabilizing solution")
    return _unsolvable(g, _control(g), _estimation(g))


GOALS: dict[tuple[str, str], Goal] = {
    ("lqr", "solved"): _lqr,
    ("lqr", "impossible"): _no_lqr,
    ("cheap-control", "solved"): cheap_control,
    ("kalman-gain", "solved"): _kalman_gain,
    ("kalman-gain", "impossible"): _no_kalman_gain,
    ("kalman-filter", "solved"): _kalman_filter,
    ("lqg", "solved"): _lqg,
    ("lqg", "impossible"): _no_lqg,
}
