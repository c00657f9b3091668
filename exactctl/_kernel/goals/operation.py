"""The goals of the tasks that put a finished design to work."""

from __future__ import annotations

from ..._base.terms import Term, add, call, literal, matrix, ref, term
from ..notation import (
    block,
    charpoly,
    entry,
    exp,
    eye,
    gt,
    integral,
    inv,
    provided,
    rank,
    same,
    stable,
    subs,
    t,
    tau,
)
from ..values import scalars_in
from .finite_lqg import number_of_steps
from .regulators import X0, Y, flows_back, input_at, sample, semidefinite
from .riccati import Riccati, symmetric
from .setting import A, B, C, Claims, D, Goal, Setting, sized, transfer

K, KI, L, N, R, LIMIT = map(ref, ("K", "Ki", "L", "feedforward", "reference", "u_max"))


def _run_observer(g: Setting) -> Claims:
    """Each prediction is the free motion of the observer plus the convolution of what drives it."""
    count, is_current = g.value(Y).cols, g.option("kind") == "current"
    into, driving, measured = A * L if is_current else L, [], []
    for k in range(count):
        y, u = sample(Y, g.p, k), input_at(g.question, k)
        measured.append(y - D * u if u else y)
        driving.append(into * measured[k] + B * u if u else into * y)
    powers = [eye(g.n)]
    for _ in range(count):
        powers.append(literal(g.value((A - into * C) * powers[-1])))
    columns = [
        add(powers[k] * X0, *(powers[k - 1 - i] * driving[i] for i in range(k))) for k in range(count + 1)
    ]
    yield same(g["predictions"], matrix([columns]))
    if is_current:
        before = block(g["predictions"], 0, g.n, 0, count)
        yield same(g["estimates"], (eye(g.n) - L * C) * before + L * matrix([measured]))


def _reference_loop(g: Setting) -> Claims:
    """G comes from the equations of plant, integrator and control law side by side, with u kept."""
    n, m, p, dc = g.n, g.m, g.p, term(int(g.question.discrete))
    gain, on_xi = g.question.signed(K), g.question.signed(KI)
    forward = N if g.has("feedforward") else g["N"]
    if not g.has("feedforward"):  # some constant x and u go with y = r and xi = 0
        rest = matrix([[A - dc * eye(n), B], [C, D], [gain, eye(m)]])
        wider = matrix([[rest, matrix([[call("zeros", n, p)], [eye(p)], [forward]])]])
        yield from (sized(forward, m, p), provided(call("eq", rank(wider), rank(rest))))
    loop = matrix([[g.s * eye(n) - A, 0, -B], [-C, (g.s - dc) * eye(p), -D], [gain, on_xi, eye(m)]])
    driven = matrix([[call("zeros", n, p)], [-eye(p)], [forward]])
    is_named = any(x.frame.abridged for x in scalars_in(g.value(g["G"])))  # A, B, C and D then fix G
    if not is_named:
        yield same(g["G"], matrix([[C, call("zeros", p, p), D]]) * inv(loop) * driven)
    yield same(g["A"], matrix([[A - B * gain, -(B * on_xi)], [C - D * gain, dc * eye(p) - D * on_xi]]))
    yield same(g["B"], matrix([[B * forward], [D * forward - eye(p)]]))
    yield from (same(g["C"], matrix([[C - D * gain, -(D * on_xi)]])), same(g["D"], D * forward))
    yield same(g["G"], transfer(g["A"], g["B"], g["C"], g["D"], g.s))
    yield same(g["polynomial"], charpoly(g["A"], g.s) if is_named else call("det", loop))
    yield same(g["stable"], stable(g["polynomial"], g.s))


def _freeze_integrator(g: Setting) -> Claims:
    yield sized(B, g.n, 1)
    yield from _frozen_steps(g) if g.question.discrete else _frozen_start(g)


def _frozen_steps(g: Setting) -> Claims:
    """The plant receives the point of the interval that is nearest to the demand."""
    count, X, XI, V, limit = number_of_steps(g, "steps"), g["x"], g["xi"], g["v"], entry(LIMIT, 0, 0)
    yield from (sized(X, g.n, count + 1), sized(XI, g.p, count + 1), sized(V, 1, count))
    yield from (same(sample(X, g.n, 0), X0), same(sample(XI, g.p, 0), 0))
    for k in range(count):
        x, xi, v = sample(X, g.n, k), sample(XI, g.p, k), entry(V, 0, k)
        cut = entry(N * R - g.question.signed(K * x + KI * xi), 0, 0) - v
        yield from (call("le", v**2, limit**2), same(sample(X, g.n, k + 1), A * x + B * v))
        if g.holds(same(cut, 0)):
            yield from (same(cut, 0), same(sample(XI, g.p, k + 1), xi + C * x + D * v - R))
        else:
            yield from (same(v**2, limit**2), gt(cut * v, 0), same(sample(XI, g.p, k + 1), xi))


def _frozen_start(g: Setting) -> Claims:
    """One state under a constant input moves one way, so the demand meets the limit only once."""
    first, v = (entry(N * R - g.question.signed(K * x), 0, 0) for x in (X0, g["x"]))
    yield from (sized(A, 1, 1), sized(g["x"], 1, 1), gt(g["release"], 0))
    yield from (same(v**2, entry(LIMIT, 0, 0) ** 2), gt((first - v) * v, 0))
    x = literal(g.value(exp(A * t) * X0 + integral(exp(A * tau) * B * v, tau, 0, t)))
    yield same(g["x"], subs(x, t, g["release"]))
    yield same(g["windup"], integral(C * x + D * v - R, t, 0, g["release"]))


def _receding_horizon(g: Setting) -> Claims:
    equation = Riccati(A, B, symmetric(ref("Q")), symmetric(ref("R")), g.question.discrete)
    gain, final = g.question.signed(g["K"]), symmetric(ref("terminal"))
    yield from (sized(g["P"], g.n, g.n), sized(g["K"], g.m, g.n))
    if g.question.discrete:
        yield from _best_plan(g, equation, final)
        yield same(-gain, block(g["plan"], 0, g.m, 0, g.n))
    else:
        yield from flows_back(g, equation, g["P"], final)
        yield same(gain, equation.gain(subs(g["P"], t, 0)))
    yield same(g["polynomial"], charpoly(A - B * gain, g.s))
    yield same(g["stable"], stable(g["polynomial"], g.s))
    if g.has("steps"):
        count = number_of_steps(g, "steps")
        now = block(g["x"], 0, g.n, 0, count)
        yield from (same(g["u"], -(gain * now)), same(g["x"], matrix([[X0, A * now + B * g["u"]]])))


def _best_plan(g: Setting, equation: Riccati, final: Term) -> Claims:
    """The cost is convex in the inputs, and its gradient, which the costates give, is zero at the plan."""
    count, Q, weight = number_of_steps(g, "horizon"), equation.Q, equation.R
    yield from map(provided, (semidefinite(Q), semidefinite(final), semidefinite(weight)))
    yield sized(g["plan"], count * g.m, g.n)
    inputs = [block(g["plan"], k * g.m, (k + 1) * g.m, 0, g.n) for k in range(count)]
    states = [eye(g.n)]
    for u in inputs:
        states.append(literal(g.value(A * states[-1] + B * u)))
    costate = final * states[-1]
    for k in reversed(range(count)):
        yield same(weight * inputs[k] + B.T * costate, 0)
        costate = literal(g.value(Q * states[k] + A.T * costate))
    yield same(g["P"], costate)


GOALS: dict[tuple[str, str], Goal] = {
    ("run-observer", "solved"): _run_observer,
    ("reference-loop", "solved"): _reference_loop,
    ("freeze-integrator", "solved"): _freeze_integrator,
    ("receding-horizon", "solved"): _receding_horizon,
}
