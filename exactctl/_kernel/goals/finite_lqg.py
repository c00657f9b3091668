"""LQG and the optimal observer over a finite time. In continuous time `regulators` adds the equations."""

from __future__ import annotations

from ..._algebra.scalar import Scalar
from ..._base.errors import Rejected
from ..._base.terms import Term, add, call, literal, ref
from ..notation import I, block, gt, integral, provided, same, subs, t
from .riccati import Riccati, symmetric
from .setting import A, B, C, Claims, Setting, sized

FINAL, START, X0, HORIZON = symmetric(ref("terminal")), symmetric(ref("Sigma0")), ref("x0"), ref("horizon")


def number_of_steps(g: Setting, given: str) -> int:
    steps = g.question.givens.get(given)
    if not isinstance(steps, Scalar) or steps.integer is None:
        raise Rejected("the number of steps must be a number")
    return int(steps.integer)


def _trace(M: Term) -> Term:
    return call("trace", M)


def in_time(g: Setting, control: Riccati, estimation: Riccati) -> Claims:
    Pc, Pe, K = g["Pc"], g["Pe"], g.question.signed(g["K"])
    yield from (sized(Pc, g.n, g.n), sized(K, g.m, g.n), same(K, control.gain(Pc)))
    if "cost" in g.answers:
        rate = _trace(Pc * estimation.Q + Pe * K.T * control.R * K)
        yield same(g["cost"], _trace(subs(Pc, t, 0) * (X0 * X0.T + START)) + integral(rate, t, 0, HORIZON))


def _update(g: Setting, estimation: Riccati, P: Term, k: int) -> tuple[Term, Term, list[Term]]:
    """Gain k, the covariance that it leaves, and the claims that no gain leaves less."""
    L, S = block(g["filter_gains"], 0, g.n, k * g.p, (k + 1) * g.p), estimation.pivot(P)
    updated = literal(g.value((I - L * C) * P * (I - L * C).T + L * estimation.R * L.T))
    return L, updated, [provided(gt(S, 0)), same(L * S, P * C.T)]


def observer_steps(g: Setting, estimation: Riccati, P: Term) -> Claims:
    count = number_of_steps(g, "steps")
    yield sized(g["filter_gains"], g.n, count * g.p)
    for k in range(count):
        _, updated, claims = _update(g, estimation, P, k)
        yield from claims
        last, P = P, A * updated * A.T + estimation.Q
    yield same(g["P"], last)


def by_steps(g: Setting, control: Riccati, estimation: Riccati) -> Claims:
    """No gain can be bettered, given the cost to go and the covariance that the gains themselves cause.

    The cost is summed the dual way: that of the errors, and that of the innovations which move the estimate.
    """
    count, m, p = number_of_steps(g, "horizon"), g.m, g.p
    yield from (sized(g["gains"], count * m, g.n), sized(g["filter_gains"], g.n, count * p))
    to_go, N = [FINAL], control.cross
    for k in reversed(range(count)):
        K, V = g.question.signed(block(g["gains"], k * m, (k + 1) * m, 0, g.n)), to_go[0]
        yield from (provided(gt(control.pivot(V), 0)), same(K, control.gain(V)))
        running = control.Q + K.T * control.R * K
        running = running - N * K - K.T * N.T if N else running
        to_go.insert(0, literal(g.value(running + (A - B * K).T * V * (A - B * K))))
    P, costs = START, [_trace(to_go[0] * X0 * X0.T)]
    yield provided(call("ge", START, 0))
    for k in range(count):
        L, updated, claims = _update(g, estimation, P, k)
        yield from claims
        costs.append(_trace(control.Q * updated + to_go[k] * L * estimation.pivot(P) * L.T))
        P = literal(g.value(A * updated * A.T + estimation.Q))
    yield same(g["cost"], add(*costs, _trace(FINAL * P)))
