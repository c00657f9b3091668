"""Gramians over a finite or an infinite horizon."""

from __future__ import annotations

from ..._algebra import linear
from ..._algebra.truth import witness
from ..._base.terms import Term, add, call, literal, ref
from ..._kernel.goals.core import full_gramian_rank, varies_in_time
from ..._kernel.notation import (
    charpoly,
    hidden_polynomial,
    ne,
    negation,
    provided,
    quotient,
    same,
    stable,
)
from ..._kernel.record import Level, Look
from ..._kernel.values import INFINITY
from ..derivation import Answers, Derivation, Impossible
from ..shared.arithmetic import determinant
from ..shared.duality import INPUT, OUTPUT, Side, rank_test
from ..shared.eigenvalues import characteristic, eigenvalues
from ..shared.gramian import gramian_integral, gramian_sum, outer_square
from ..shared.lyapunov_equation import solve_lyapunov
from ..shared.working import is_short, numbers, unstable_roots, worked

A, T = ref("A"), ref("horizon")


def solve(d: Derivation) -> Answers:
    side = INPUT if d.option("of") == "controllability" else OUTPUT
    varies = varies_in_time(d.question)
    if d[T] == INFINITY and not varies:
        W = _infinite(d, side)
    else:
        W = gramian_sum(d, side, varies) if d.discrete else gramian_integral(d, side, varies)
    if varies or not (d[W].symbols or d[W].domain is None):
        formula = ne(determinant(d, W, "gramian-determinant", look=Look.DECIMALS, marks=1), 0)
    else:
        d.say("gramian-by-rank", about={"dual": side.dual, "limited": d.discrete and d[T] != INFINITY})
        formula = full_gramian_rank(d.question, side.turned(rank_test(d, side)[0]), d.n)
    definite = d.let(
        None,
        formula,
        "gramian-definite",
        name="positive_definite",
        about={"dual": side.dual},
        level=Level.ANSWER,
        look=Look.VERDICT | Look.QUIET,
    )
    if d[T] == INFINITY and not varies and d.n == 2 and not d[W].symbols and is_short(d, A, W):
        _check(d, side, W)
    return {"W": W, "positive_definite": definite}


def _check(d: Derivation, side: Side, W: Term) -> None:
    """W put back into its Lyapunov equation."""
    F, source = side.pair[0], outer_square(side, ref(side.given))
    if d.discrete:
        left, terms = F * W * F.T - W + source, (numbers(d, F * W * F.T), -numbers(d, W))
    else:
        left, terms = F * W + W * F.T + source, (numbers(d, F * W), numbers(d, W * F.T))
    total = add(*terms, numbers(d, source))
    d.aside("", same(left, 0), level=Level.HIDDEN)
    worked(d, "gramian-check", (left, total), look=Look.CHECK)


def _infinite(d: Derivation, side: Side) -> Term:
    """By a Lyapunov equation; for an unstable A, by that of the reachable or observable part."""
    F, G = side.pair
    s, B = d.s, ref(side.given)
    chi = d.call(characteristic, A)
    converges = stable(quotient(charpoly(F, s), hidden_polynomial(F, G, s), s), s)
    if witness(d[stable(chi, s)]):
        d.claim(
            "gramian-stable",
            provided(stable(chi, s)),
            about={"dual": side.dual, "modes": d.call(eigenvalues, A)},
            marks=1,
        )
        return solve_lyapunov(
            d, "W", F, d.let(None, outer_square(side, B)), level=Level.ANSWER, look=Look.BOX, marks=2
        )
    d.call(eigenvalues, A)
    d.say("gramian-unstable", about={"dual": side.dual})
    span = linear.column_space(d[side.turned(rank_test(d, side)[0])])
    if not span.cols:
        return d.let(
            "W",
            call("zeros", d.n, d.n),
            "gramian-zero",
            about={"dual": side.dual},
            level=Level.ANSWER,
            look=Look.BOX,
            marks=2,
        )
    if span.cols < d.n:
        V = d.choose("V", span, lambda V: [provided(ne(V, 0))], "gramian-subspace", about={"dual": side.dual})
        F = d.choose(
            "A_r",
            linear.solve(span, d[F * V]),
            lambda M: [same(side.pair[0] * V, V * M)],
            "gramian-restricted",
        )
        G = d.choose("B_r", linear.solve(span, d[G]), lambda M: [same(side.pair[1], V * M)])
        chi = characteristic(d, F, "chi_r(s)")
    if not witness(d[stable(chi, s)]):
        modes = d.let(None, call("distinct_roots", chi, s), level=Level.HIDDEN)
        d.claim(
            "gramian-diverges",
            provided(negation(converges)),
            about={"modes": modes, "lasting": literal(unstable_roots(d, chi)), "dual": side.dual},
            level=Level.ANSWER,
            look=Look.VERDICT,
            marks=2,
        )
        raise Impossible
    d.claim("gramian-restricted-stable", provided(stable(chi, s)), marks=1)
    X = solve_lyapunov(d, "X", F, d.let(None, G * G.T))
    return d.let("W", V * X * V.T, "gramian-lifted", level=Level.ANSWER, look=Look.BOX, marks=2)
