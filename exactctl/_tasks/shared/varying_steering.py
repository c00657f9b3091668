"""Controllability of a model whose matrices depend on time, and its input of least energy."""

from __future__ import annotations

from ..._algebra import linear
from ..._algebra.functions import has_steps
from ..._algebra.truth import Cases
from ..._algebra.zero import is_zero
from ..._base.errors import Undecided
from ..._base.terms import Term, add, applied, literal, matrix, ref
from ..._kernel.goals.varying import HORIZON, TARGET, X0, rank_in_time, require_analytic
from ..._kernel.notation import det, diff, eq, inv, ne, provided, rank, same, subs, t
from ..._kernel.record import Level, Look
from ..derivation import Answers, Derivation, Impossible, Unanswerable
from .arithmetic import determinant, inverse, rank_of, row_reduce
from .varying import (
    Transition,
    antiderivative,
    between_limits,
    final_time,
    given_at,
    require_finite,
    transition,
)

A, B = ref("A"), ref("B")
_SHOWN_STEPS = 6


def varying_controllability(d: Derivation) -> Answers:
    if d.discrete:
        require_finite(d)
        W = _side_by_side(d, "W_c", _effects(d)[::-1], "varying-reach")
        count = rank_of(d, W)
    else:
        W, count = _rank_in_time(d)
    verdict = d.let(
        None,
        eq(count, d.n),
        "varying-controllable",
        name="controllable",
        about={"poles": any("t" in x.denominator.symbols for x in (*d[A], *d[B]))},
        level=Level.ANSWER,
        look=Look.VERDICT | Look.QUIET,
        marks=1,
    )
    return {"matrix": W, "rank": count, "controllable": verdict}


def _side_by_side(d: Derivation, symbol: str, blocks: list[Term], key: str) -> Term:
    cuts = (), tuple(range(d.m, len(blocks) * d.m, d.m)) if d.m > 1 else ()
    look = Look.VALUE if len(blocks) > _SHOWN_STEPS else Look.PLAIN
    return d.let(symbol, matrix([blocks]), key, cuts=cuts, look=look, marks=2)


def _rank_in_time(d: Derivation) -> tuple[Term, Term]:
    """The matrix of Silverman and Meadows, and its rank at all but isolated times."""
    require_analytic(d.question)
    blocks = [d.let("M_0", B, "varying-rank-test")]
    for i in range(1, d.n):
        rate = d.let(f"Mdot_{i - 1}", diff(blocks[-1], t), level=Level.HIDDEN)
        blocks.append(d.let(f"M_{i}", A * blocks[-1] - rate, marks=1))
    W = _side_by_side(d, "W_c(t)", blocks, "varying-blocks")
    is_full, minor = linear.rank(d[W]) == d.n, W
    if is_full and d.m > 1:
        pivots = linear.pivots(d[W])
        minor = literal(d[W].take(cols=pivots))
        d.aside("varying-columns", about={"columns": [j + 1 for j in pivots]})
    if d.m == 1 or is_full:
        determinant(d, minor, "varying-determinant" if d.m == 1 else "", marks=1)
    if not is_full and any(d[W]):
        row_reduce(d, W, reduced=False)
    formula = rank_in_time(d.evaluate, d[W])
    about = {"by_cases": isinstance(d[formula], Cases), "full": is_full}
    about["constant"] = is_full and "t" not in d[det(minor)].symbols
    return W, d.let(rank(W), formula, "varying-rank", name="rank", about=about, look=Look.VALUE, marks=1)


def _effects(d: Derivation) -> list[Term]:
    """For each step, the matrix by which its input reaches the final state."""
    steps = d[HORIZON].integer
    if steps is None:
        raise Unanswerable("horizon", "B is taken step by step, so the horizon must be a number")
    d.say("varying-effects", about={"steps": steps})
    level, found = Level.BRIEF if steps <= _SHOWN_STEPS else Level.HIDDEN, []
    for i in range(steps):
        age, now = steps - 1 - i, given_at(d, "B", i)
        found.append(d.let(f"M_{i}", A**age * now if age else now, level=level))
    return found


def varying_steer(d: Derivation) -> Answers:
    require_finite(d)
    answers = _in_steps(d) if d.discrete else _in_time(d)
    d.figure("input", {"u": answers["u"], "horizon": HORIZON})
    return answers


def _in_steps(d: Derivation) -> Answers:
    effects = _effects(d)
    look = Look.VALUE if len(effects) > _SHOWN_STEPS else Look.PLAIN
    W = d.let("W", add(*(x * x.T for x in effects)), "varying-gramian-sum", look=look, marks=2)
    gap = _gap(d, d.let(None, A**HORIZON, level=Level.HIDDEN))
    if _blind_direction(d, W, gap):
        raise Impossible
    eta = _multiplier(d, W, gap)
    inputs = matrix([[x.T * eta for x in effects]])
    u = d.let("u", inputs, "varying-input-steps", about={"eta": eta}, look=look, marks=2)
    d.box(u)
    return {"u": u, "energy": _energy(d, W, eta, gap)}


def _in_time(d: Derivation) -> Answers:
    if any(map(has_steps, (*d[A], *d[B]))):
        raise Undecided("A and B must hold no unit step; steer over each stretch of time by itself")
    T = final_time(d)
    name = applied(d.fresh("M", "N"), t)
    d.say("varying-steer", about={"end": T, "moved": name})
    Phi = transition(d)
    back = Phi(T, t)
    moved = d.let(name, back * B, "varying-moved", marks=1)
    integrand = d.let(None, moved * moved.T, "varying-square", look=Look.VALUE, marks=1)
    F = antiderivative(d, integrand, t)
    W = d.let("W", between_limits(d, F, t, T), "varying-gramian", look=_numbers(d, F), marks=2)
    gap = _gap(d, Phi(T))
    if w := _blind_direction(d, W, gap):
        raise Impossible(costate=d.let("costate", back.T * w, level=Level.HIDDEN))
    eta = _multiplier(d, W, gap)
    u = d.let("u(t)", moved.T * eta, "steer-input", about={"eta": eta}, look=_numbers(d, W), marks=2)
    d.box(u)
    answers = {"u": u, "energy": _energy(d, W, eta, gap)}
    costate = d.let("costate", back.T * eta, level=Level.HIDDEN)
    return answers | {"x": _on_the_way(d, Phi, (F - subs(F, t, 0)) * eta), "costate": costate}


def _on_the_way(d: Derivation, Phi: Transition, added: Term) -> Term:
    """The state at time t, from what the input has `added` to the final state by then."""
    return d.let("x(t)", Phi(t) * X0 + Phi(t, final_time(d)) * added, level=Level.HIDDEN)


def _numbers(d: Derivation, W: Term) -> Look:
    """Nobody writes the quotients of long sums of numbers such as e^-2 exactly."""
    is_long = d[W].symbols <= {"t"} and d.n > 1 and any(x.size > 2 and x.frame.exponential for x in d[W])
    return Look.DECIMALS | Look.NO_NUMBERS if is_long else Look.PLAIN


def _gap(d: Derivation, flow: Term) -> Term:
    """What the input has to add to the free motion."""
    if not any(d[X0]):
        d.say("steer-from-rest")
        return TARGET
    slips = {"steer-no-drift": TARGET - X0}
    return d.let(d.fresh("d", "g", "xi"), TARGET - flow * X0, "steer-gap", marks=1, slips=slips)


def _blind_direction(d: Derivation, W: Term, gap: Term) -> Term | None:
    """The steps that show the target to be out of reach, if it is."""
    for normal in linear.null_space(d[W]).columns():
        if not is_zero(d[literal(normal).T * gap][0, 0]):
            w = d.choose(d.fresh("w", "q"), normal, lambda w: [same(W * w, 0)], "varying-normal", marks=1)
            d.let(None, w.T * gap, "steer-component", look=Look.NONZERO, marks=1)
            claim = provided(ne(w.T * gap, 0))
            d.claim("steer-impossible", claim, level=Level.ANSWER, look=Look.VERDICT, marks=1)
            return w
    return None


def _multiplier(d: Derivation, W: Term, gap: Term) -> Term:
    name, look = d.fresh("eta", "nu"), _numbers(d, W)
    if linear.rank(d[W]) < d.n:
        found = linear.solve(d[W], d[gap])
        return d.choose(name, found, lambda eta: [same(W * eta, gap)], "steer-singular", marks=1)
    undone = inv(W) if look or d.n == 1 else inverse(d, W)
    return d.let(name, undone * gap, "steer-multiplier", about={"gap": gap}, look=look, marks=1)


def _energy(d: Derivation, W: Term, eta: Term, gap: Term) -> Term:
    """With the closing check."""
    energy = d.let(
        "E",
        gap.T * eta,
        "steer-energy",
        name="energy",
        value=d[gap.T * eta][0, 0],
        about={"eta": eta},
        level=Level.ANSWER,
        look=Look.BOX | _numbers(d, W),
        marks=1,
        spellings="E J",
    )
    d.claim("steer-check", same(W * eta, gap), about={"started": any(d[X0])}, look=Look.CHECK)
    return energy
