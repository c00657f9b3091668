"""Anti-windup by conditional integration: the integrator is held while the input saturates."""

from __future__ import annotations

from dataclasses import dataclass

from ..._base.errors import Undecided
from ..._base.terms import Term, call, literal, sym
from ..._kernel.goals.operation import LIMIT, N, R
from ..._kernel.goals.regulators import X0
from ..._kernel.notation import entry, exp, gt, integral, lt, same, subs, t
from ..._kernel.record import Level, Look, Measure
from ..derivation import Answers, Derivation, Unanswerable
from ..shared.compensator import KI, A, B, C, D, K, applied_gain, is_direct, zeros
from ..shared.finite_horizon import recursion_table
from ..shared.stepping import side_by_side, step_count
from ..shared.working import numbers


@dataclass
class _Run:
    x: list[Term]
    xi: list[Term]
    u: list[Term]
    v: list[Term]
    y: list[Term]
    sides: list[int]


def solve(d: Derivation) -> Answers:
    if d.m > 1:
        raise Unanswerable("B", "freeze-integrator takes a plant with one input")
    if d.discrete != d.has("steps"):
        message = "give the number of steps to run, as steps" if d.discrete else "steps needs time: discrete"
        raise Unanswerable("steps", message)
    return _step_by_step(d) if d.discrete else _until_released(d)


def _demand(d: Derivation, x: Term, xi: Term | None = None) -> Term:
    u = applied_gain(d, K * x) + applied_gain(d, KI * xi) if xi else applied_gain(d, K * x)
    return u + N * R if any(d[N]) else u


def _output(d: Derivation, x: Term, v: Term) -> Term:
    return C * x + D * v if is_direct(d) else C * x


def _side(d: Derivation, u: Term) -> tuple[int, Term]:
    """1 above the limits, -1 below and 0 within them, with the claim that says so."""
    for side, claim in ((1, gt(u, LIMIT)), (-1, lt(u, -LIMIT)), (0, call("le", u**2, LIMIT**2))):
        if d.holds(claim):
            return side, claim
    raise Undecided("whether the input saturates depends on the parameters; give them values")


def _step_by_step(d: Derivation) -> Answers:
    count = step_count(d, "steps")
    d.say(
        "freeze-rule",
        about={"direct": is_direct(d)},
        look=Look.PLAIN if d.question.symbols else Look.ROUNDED_PART,
    )
    run = _run(d, count, frozen=True)
    rows = [(k, [run.x[k], run.xi[k], run.u[k], run.v[k], run.y[k]]) for k in range(count)]
    recursion_table(d, "run-table", ["x_k", "xi_k", "u_k", "v_k", "y_k"], rows)
    answers = {
        "x": side_by_side(d, "X", "x", run.x, "freeze-result"),
        "xi": side_by_side(d, "Xi", "xi", run.xi),
        "v": side_by_side(d, "V", "v", run.v),
    }
    if not any(run.sides):
        d.say("freeze-never")
        return answers
    plain = _run(d, count, frozen=False)
    rows = [(k, [plain.x[k], plain.xi[k], plain.u[k], plain.v[k], plain.y[k]]) for k in range(count)]
    recursion_table(d, "freeze-compared", ["x_k", "xi_k", "u_k", "v_k", "y_k"], rows)
    with_rule, without = (sum(map(abs, x.sides)) for x in (run, plain))
    d.say("freeze-counts", about={"frozen": with_rule, "running": without, "count": count})
    return answers


def _run(d: Derivation, count: int, *, frozen: bool) -> _Run:
    """The page works the first two steps, and the first that differs from them in its saturation."""

    def named(letter: str, k: int) -> str | None:
        """The run for comparison leaves the names to the one that is asked for."""
        return f"{letter}_{k}" if frozen else None

    run = _Run([X0], [d.let(named("xi", 0), zeros(d.p, 1), level=Level.HIDDEN)], [], [], [], [])
    for k in range(count):
        x, xi = run.x[k], run.xi[k]
        side, claim = _side(d, _demand(d, x, xi))
        shown = frozen and (k < 2 or side not in run.sides)
        level, marks = Level.BRIEF if shown else Level.HIDDEN, int(shown)
        u = d.let(named("u", k), _demand(d, x, xi), "freeze-demand", about={"k": k}, level=level, marks=marks)
        limited = u if not side else LIMIT if side > 0 else -LIMIT
        d.aside("", claim, level=Level.HIDDEN)
        v = d.let(
            named("v", k), limited, "freeze-applied", about={"side": side}, level=level, look=Look.QUIET
        )
        run.x.append(d.let(named("x", k + 1), A * x + B * v, level=level, marks=marks))
        summed = xi + _output(d, x, v) - R
        formula, slips = (xi, {"integrator-runs": summed}) if frozen and side else (summed, {})
        run.xi.append(d.let(named("xi", k + 1), formula, level=level, marks=marks, slips=slips))
        run.y.append(d.let(named("y", k), _output(d, x, v), level=Level.HIDDEN))
        run.u.append(u)
        run.v.append(v)
        run.sides.append(side)
    return run


def _until_released(d: Derivation) -> Answers:
    """The first stretch of a loop that starts in saturation."""
    if d.n > 1:
        raise Unanswerable("A", "in continuous time the plant must have one state; discretize a larger one")
    d.say("freeze-rule", about={"direct": is_direct(d)})
    side, claim = _side(d, _demand(d, X0))
    if not side:
        raise Unanswerable("u_max", "the input starts within its limit; to follow the loop, discretize it")
    d.let("u_0", _demand(d, X0), "freeze-start", claims=lambda _: [claim], marks=1)
    v = d.let("v", LIMIT if side > 0 else -LIMIT, "freeze-held", look=Look.QUIET, marks=1)
    rest = d.let("x_e", -(B * v) / A, "freeze-rest", look=Look.FILLED) if any(d[A]) else None
    motion = _motion(d, v, rest)
    if not any(d[K]):
        raise Unanswerable("K", "with K = 0 and a frozen integrator the input never leaves its limit")
    formula = d.question.signed(N * R - v if any(d[N]) else -v) / K
    last = d.let("x_1", formula, "freeze-boundary", name="x", level=Level.ANSWER, look=Look.BOX, marks=1)
    release = _release(d, v, last, rest)
    d.aside("", same(subs(motion, t, release), last), level=Level.HIDDEN)
    error = numbers(d, _output(d, motion, v) - R)
    windup = d.let(
        "xi_w",
        integral(error, t, 0, release),
        "freeze-windup",
        name="windup",
        before=_integrated(d, v, last, rest, release) if rest else (),
        about={"ramp": not rest},
        level=Level.ANSWER,
        look=Look.BOX | Look.DECIMALS | Look.BY_HAND,
        marks=2,
    )
    slope = applied_gain(d, K * (A * last + B * v)) + applied_gain(d, KI * (_output(d, last, v) - R))
    slope = d.let("udot", slope, "freeze-slope", look=Look.PARAGRAPH)
    for leaves, outcome in ((True, lt(slope * v, 0)), (False, gt(slope * v, 0))):
        if d.holds(outcome):
            d.claim("freeze-leaves", outcome, about={"leaves": leaves})
    return {"x": last, "release": release, "windup": windup}


def _integrated(d: Derivation, v: Term, last: Term, rest: Term, release: Term) -> tuple[Term, ...]:
    """The integral of the constant part of y - r, plus that of its exponential part."""
    steady, passing = _output(d, rest, v) - R, C * (last - X0) / A
    return steady * release + passing, numbers(d, steady) * release + numbers(d, passing)


def _motion(d: Derivation, v: Term, rest: Term | None) -> Term:
    if not rest:
        return d.let("x(t)", X0 + B * v * t, "freeze-ramp", name="motion", marks=1)
    formula = rest + (X0 - rest) * exp(literal(d[A][0, 0]) * t)
    return d.let("x(t)", formula, "freeze-motion", name="motion", look=Look.NO_NUMBERS, marks=1)


def _release(d: Derivation, v: Term, last: Term, rest: Term | None) -> Term:
    """The time from x_0 to `last`. The state gets there just if it moves that way at both ends."""
    for x in (X0, last):
        if not d.holds(gt((A * x + B * v) * (last - X0), 0)):
            raise Unanswerable(
                "u_max", "under this limit the state is not shown to get where the input leaves it"
            )
    if not rest:
        formula = entry((last - X0) / (B * v), 0, 0)
        written = numbers(d, formula)
        before = numbers(d, last - X0) / numbers(d, B * v)
    else:
        ratio, rate = entry((A * last + B * v) / (A * X0 + B * v), 0, 0), entry(A, 0, 0)
        formula = call("log", ratio) / rate
        if not d.holds(gt(formula, 0)):
            raise Undecided("the release time is a logarithm in the parameters; give them values")
        decay = exp(numbers(d, rate) * sym("t_1"))
        share = d.let(decay, (last - rest) / (X0 - rest), "freeze-share", name="share", look=Look.FILLED)
        before = call("log", numbers(d, share)) / numbers(d, rate)
        if d.holds(lt(rate, 0)):
            ratio, rate = ratio**-1, -rate
        written = call("log", numbers(d, ratio))
        written = written if d[rate] == 1 else written / numbers(d, rate)
    return d.let(
        "t_1",
        formula,
        "freeze-release",
        name="release",
        about={"ramp": not rest},
        before=(before,),
        after=(written,),
        level=Level.ANSWER,
        look=Look.BOX | Look.VALUE | Look.ALWAYS_BEFORE | Look.AS_AFTER,
        measure=Measure.NUMBER,
        marks=2,
    )
