"""The goals of the tasks in `_catalog.motion`."""

from __future__ import annotations

from ..._algebra import linear
from ..._algebra.functions import has_steps
from ..._algebra.signals import equation_order
from ..._base.errors import MathError, Rejected, Undecided
from ..._base.terms import Term, add, call, literal, matrix, ref, sym, term
from ..evaluate import Evaluator
from ..notation import (
    block,
    ctrb,
    diff,
    entry,
    eq,
    exp,
    eye,
    gt,
    integral,
    inv,
    invertible,
    lt,
    provided,
    rank,
    same,
    same_bag,
    subs,
    t,
    tau,
)
from ..posed import varying
from ..record import Question
from ..values import scalars_in, whole
from . import varying as in_time
from .setting import A, B, C, Claims, D, Goal, Setting, sized

k, X0, HORIZON, DELAY = sym("k"), ref("x0"), ref("horizon"), ref("delay")


def is_diagonal(J: Term, n: int) -> Term:
    return same(J, call("diag", *(entry(J, i, i) for i in range(n))))


def _eigen(g: Setting) -> Claims:
    T, J = g["T"], g["J"]
    yield same_bag(g["eigenvalues"], call("eig", A))
    yield from (sized(T, g.n, g.n), sized(J, g.n, g.n), provided(invertible(T)), same(A * T, T * J))
    yield call("real_jordan_form", J)  # with no block of a pair, which makes it the complex form
    yield from (same(entry(J, i + 1, i), 0) for i in range(g.n - 1))
    yield same(g["diagonalizable"], is_diagonal(J, g.n))


def _advanced(g: Setting, x: Term) -> Term:
    return subs(x, k, k + 1) if g.question.discrete else diff(x, t)


def _power(g: Setting) -> Claims:
    Phi = g["Phi"]
    yield from (sized(Phi, g.n, g.n), same(subs(Phi, k, 0), eye(g.n)), same(_advanced(g, Phi), A * Phi))


def transition_equation(Phi: Term, discrete: bool) -> Term:
    """In discrete time the steps are counted from tau, before which it need not hold."""
    if discrete:
        return same(subs(Phi, k, tau + k + 1), subs(A * Phi, k, tau + k))
    return same(diff(Phi, t), A * Phi)


def _transition(g: Setting) -> Claims:
    yield from (sized(g["Phi"], g.n, g.n), same(subs(g["Phi"], sym(g.question.time), tau), eye(g.n)))
    yield transition_equation(g["Phi"], g.question.discrete)


def signal(question: Question) -> Term:
    """The input. A word acts on every input; a continuous impulse is over once t > 0."""
    u = question.givens["u"]
    if not isinstance(u, str):
        return ref("u")
    pulse = call("delta", k) if question.discrete else term(0)
    return matrix(
        [[{"zero": term(0), "step": term(1), "ramp": sym(question.time), "impulse": pulse}[u]]]
        * question.sizes[1]
    )


def jump(question: Question) -> Term:
    """What a continuous impulse adds to the state at once."""
    if question.discrete or question.givens.get("u") != "impulse":
        return call("zeros", question.sizes[0], 1)
    return (subs(B, t, 0) if "B" in varying(question) else B) * matrix([[1]] * question.sizes[1])


def is_delayed(question: Question) -> bool:
    """Whether the plant has dead time, or its input a unit step after t = 0."""
    return "delay" in question.givens or any(map(has_steps, scalars_in(question.givens.get("u"))))


def has_switches(question: Question) -> bool:
    """Whether the input is delayed, or B is switched by a unit step."""
    return is_delayed(question) or any(map(has_steps, scalars_in(question.givens.get("B"))))


def arriving(question: Question) -> Term:
    """The input once it has passed the dead time."""
    if "delay" not in question.givens:
        return signal(question)
    return subs(signal(question), t, t - DELAY) * call("heaviside", t - DELAY)


def _delayed_response(g: Setting) -> Claims:
    """The state equation and the initial state in one, as transforms, since x has no derivative at a step."""
    if "A" in varying(g.question):
        raise Rejected("transforms need a constant A")
    x, u = g["x"], arriving(g.question)
    X, driving = (call("laplace", y, t, g.s) for y in (x, B * u))
    struck = jump(g.question) * exp(-DELAY * g.s) if g.has("delay") else jump(g.question)
    yield from (sized(x, g.n, 1), same(g.s * X - X0, A * X + driving + struck))
    if g.has("C"):
        yield same(g["y"], C * x + D * u)


def _first_samples(g: Setting) -> Term:
    """By running the state equation."""
    state, found = X0, []
    for i in range(whole(g.value(ref("samples")))):
        u = subs(signal(g.question), k, i) if g.has("B") else None
        seen = C * state if g.has("C") else state
        found.append(literal(g.value(subs(seen + D * u if u and g.has("C") else seen, k, i))))
        state = literal(g.value(subs(A * state + B * u if u else A * state, k, i)))
    return matrix([found])


def _response(g: Setting) -> Claims:
    if g.has("samples"):
        if not g.question.discrete:
            raise Rejected("only a discrete response has samples")
        yield same(g["samples"], _first_samples(g))
    yield from in_time.without_poles(g.question, g.value)
    if has_switches(g.question):
        yield from _delayed_response(g)
        return
    x, driven = g["x"], g.has("B")
    yield from (sized(x, g.n, 1), same(subs(x, sym(g.question.time), 0), X0 + jump(g.question)))
    yield same(_advanced(g, x), A * x + B * signal(g.question) if driven else A * x)
    if g.has("C"):
        yield same(g["y"], C * x + D * signal(g.question) if driven else C * x)


def _steering(g: Setting) -> tuple[Term, Term]:
    """A matrix whose columns span all that the input can add, and what it has to add."""
    if not g.question.discrete:
        return ctrb(A, B), ref("target") - exp(A * HORIZON) * X0
    steps = whole(g.value(HORIZON))
    return block(ctrb(A, B), 0, g.n, 0, min(steps, g.n) * g.m), ref("target") - A**steps * X0


def _steer(g: Setting) -> Claims:
    """Of the inputs that reach the target, the least is the one in the range of the adjoint map."""
    if varying(g.question):
        yield from in_time.steer(g)
        return
    reach, gap = _steering(g)
    if g.question.discrete:
        effects = [literal(g.value(A**i * B)) for i in reversed(range(whole(g.value(HORIZON))))]
        W = add(*(x * x.T for x in effects))
    else:
        moved = literal(g.value(exp(A * t) * B))
        effects, W = [subs(moved, t, HORIZON - t)], integral(moved * moved.T, t, 0, HORIZON)
    if g.value(W).symbols and g.count(rank(reach)) == g.n:  # elimination in parameters swells
        found = g.value(inv(W) * gap)
    elif (found := linear.solve(g.value(W), g.value(gap))) is None:
        raise Rejected("the target is out of reach")
    eta = literal(found)
    yield from (same(W * eta, gap), same(g["u"], matrix([[x.T * eta for x in effects]])))
    yield from (same(g["energy"], gap.T * eta), provided(eq(rank(reach), g.count(rank(reach)))))


def _no_steering(g: Setting) -> Claims:
    if varying(g.question):
        yield from in_time.no_steering(g)
        return
    reach, gap = _steering(g)
    yield provided(gt(rank(matrix([[reach, gap]])), rank(reach)))


def is_sampled(question: Question) -> bool:
    """Whether y is a list of samples, and not a function of time."""
    y = question.givens["y"]
    return question.discrete and (y.cols > 1 or "k" not in y.symbols)


def sample_count(question: Question, value: Evaluator) -> int:
    """How many samples, or derivatives at 0, settle whether an initial state fits.

    The misfit obeys a linear equation of at most this order, so it vanishes if it starts with so many zeros.
    """
    if is_sampled(question):
        return int(question.givens["y"].cols)
    signals = [*question.givens["y"], *(value(signal(question)) if "B" in question.givens else ())]
    return question.sizes[0] + sum(equation_order(x, question.time) for x in set(signals))


def samples(question: Question, value: Evaluator, x: Term, count: int) -> list[Term]:
    """The first values of a signal, or in continuous time its first derivatives at 0."""
    rows, cols = value(x).shape
    if cols > 1:
        return [subs(block(x, 0, rows, i, i + 1), k, i) for i in range(min(cols, count))]
    if question.discrete:
        return [subs(x, k, i) for i in range(count)]
    found = []
    for _ in range(count):
        found.append(subs(x, t, 0))
        x = literal(value(diff(x, t)))
    return found


def _observed(g: Setting, count: int) -> tuple[Term, Term]:
    """O and Y of the equations O x0 = Y, one block for each sample or derivative."""
    question, state = g.question, jump(g.question)
    inputs = samples(question, g.value, signal(question), count) if g.has("B") else []
    if g.has("B") and len(inputs) < (count if any(question.givens["D"]) else count - 1):
        raise MathError("there are too few samples of u")
    seen, rows, free = C, [], []
    for i, y in enumerate(samples(question, g.value, ref("y"), count)):
        rows.append([seen])
        free.append([y - C * state - D * inputs[i] if i < len(inputs) else y - C * state])
        seen = literal(g.value(seen * A))
        state = literal(g.value(A * state + B * inputs[i] if i < len(inputs) else A * state))
    return matrix(rows), matrix(free)


def _reconstruct(g: Setting) -> Claims:
    seen, free = _observed(g, sample_count(g.question, g.value))
    first = block(seen, 0, min(g.value(seen).rows, g.n * g.p), 0, g.n)
    yield from (sized(g["x0"], g.n, 1), same(seen * g["x0"], free), provided(eq(rank(first), g.n)))


def _no_reconstruction(g: Setting) -> Claims:
    count = min(g.n, sample_count(g.question, g.value)) if is_sampled(g.question) else g.n
    first = block(ctrb(A.T, C.T), 0, g.n, 0, count * g.p)
    if g.count(rank(first)) < g.n:
        yield lt(rank(first), g.n)
        return
    try:
        count = sample_count(g.question, g.value)
    except Undecided:  # y is no sum of exponentials; a misfit in any number of equations is a proof
        count = 2 * g.n + 4
    seen, free = _observed(g, count)
    yield provided(call("or", lt(rank(first), g.n), gt(rank(matrix([[seen, free]])), g.n)))


GOALS: dict[tuple[str, str], Goal] = {
    ("eigen", "solved"): _eigen,
    ("power", "solved"): _power,
    ("transition", "solved"): _transition,
    ("response", "solved"): _response,
    ("steer", "solved"): _steer,
    ("steer", "impossible"): _no_steering,
    ("reconstruct", "solved"): _reconstruct,
    ("reconstruct", "impossible"): _no_reconstruction,
}
