"""Gramians over a finite horizon, as an integral or a sum."""

from __future__ import annotations

from ..._algebra import linear
from ..._algebra.matrix import Matrix
from ..._algebra.poly import Poly
from ..._algebra.scalar import ZERO, Scalar
from ..._algebra.spectrum import spectrum
from ..._algebra.stability import lyapunov_pivot
from ..._algebra.truth import FALSE
from ..._base.terms import Term, add, applied, call, literal, ref, sym
from ..._kernel.notation import (
    exp,
    integral,
    same,
    series,
    subs,
    t,
)
from ..._kernel.record import Level, Look
from ..._kernel.values import INFINITY, symbols_in
from ..._values.names import has_named
from ..derivation import Derivation
from .arithmetic import BY_HAND
from .duality import INPUT, Side
from .eigenvalues import eigenvalues
from .lyapunov_equation import solve_lyapunov
from .matrix_exponential import exponential

A, T = ref("A"), ref("horizon")
_MAX_SHOWN_STEPS = 6
_MOST_TERMS_SQUARED = 3  # in an entry of a large e^(At) B whose outer square is written


def reachability(d: Derivation) -> Term:
    """The controllability Gramian over a finite horizon for another task."""
    W = gramian_sum(d, INPUT, False) if d.discrete else gramian_integral(d, INPUT, False)
    d.steps[-1].look, d.steps[-1].level = d.steps[-1].look & ~Look.BOX, Level.BRIEF
    return W


def outer_square(side: Side, x: Term) -> Term:
    """xx', or on the output side x'x."""
    return x.T * x if side.dual else x * x.T


def _telescopes(d: Derivation) -> bool:
    """Whether the roots are named ones, whose products nobody would integrate, and there is a way round."""
    named = has_named(root.value for root in spectrum(Poly(linear.characteristic(d[A]))))
    return named and d[call("invertible", literal(lyapunov_pivot(d[A], d.discrete)))] != FALSE


def _by_lyapunov(d: Derivation, side: Side, end: Term) -> Term:
    """W = X - EXE', where X solves the Lyapunov equation and E is the flow at the `end`."""
    d.say("gramian-by-lyapunov", about={"dual": side.dual})
    X = solve_lyapunov(d, "X", side.pair[0], d.let(None, outer_square(side, ref(side.given))))
    return d.let(
        "W",
        X - side.turned(end) * X * side.turned(end).T,
        "gramian-telescoped",
        level=Level.ANSWER,
        look=Look.BOX,
        marks=2,
    )


def gramian_integral(d: Derivation, side: Side, varies: bool) -> Term:
    B = ref(side.given)
    d.say("gramian-integral", about={"dual": side.dual, "varies": varies})
    Phi = exponential(d, A)
    if not varies and _telescopes(d):
        return _by_lyapunov(d, side, d.let(exp(A * T), subs(Phi, t, T), level=Level.HIDDEN))
    variable = t if "t" not in symbols_in(d[T]) else sym(d.fresh("tau", "theta"))
    if varies and not side.dual:
        Phi = d.let(exp(A * (T - t)), subs(Phi, t, T - t), look=Look.VALUE)
    elif variable != t:
        Phi = d.let(exp(A * variable), subs(Phi, t, variable), level=Level.HIDDEN)
    moved = d.let(None, side.times(Phi, B), "gramian-integrand", marks=1)
    integrand = d.let(None, outer_square(side, moved), look=Look.VALUE, marks=1)
    if d[integrand].rows >= BY_HAND and max(x.size for x in d[moved]) > _MOST_TERMS_SQUARED:
        d.steps[-1].look = Look.QUIET  # a matrix for each pair of modes
    by_hand = d[T] != INFINITY and d[integrand].symbols == {variable.data} and d[integrand].rows < BY_HAND
    ends = _antiderivative(d, integrand, variable) if by_hand and not has_named(d[integrand]) else ()
    return d.let(
        "W",
        integral(integrand, variable, 0, T),
        "gramian-integrated",
        before=ends,
        about={"by_ends": bool(ends)},
        level=Level.ANSWER,
        look=Look.BOX | Look.VALUE | Look.ALWAYS_BEFORE if ends else Look.BOX,
        marks=2,
    )


def _antiderivative(d: Derivation, integrand: Term, variable: Term) -> tuple[Term, ...]:
    """Shows the one with no constant term, and returns the difference of its values at the ends."""
    end = sym("upper")
    from_zero = d[subs(integral(integrand, variable, 0, end), end, variable)]

    def varying(x: Scalar) -> Scalar:
        parts = x.collect(lambda atom: variable.data in atom.symbols)
        return x - sum((c for powers, c in parts if not powers), ZERO) / x.denominator

    F = literal(Matrix([varying(x) for x in row] for row in from_zero.entries))
    about = {"antiderivative": F, "function": applied("F", variable), "scalar": d.n == 1}
    d.aside("gramian-antiderivative", same(call("diff", F, variable), integrand), about=about)
    return (literal(d[subs(F, variable, T)]) - literal(d[subs(F, variable, 0)]),)


def gramian_sum(d: Derivation, side: Side, varies: bool) -> Term:
    B, k = ref(side.given), sym("k" if varies else d.fresh("k", "l"))
    steps = None if d[T] == INFINITY else d[T].integer
    d.say("gramian-sum", about={"dual": side.dual, "varies": varies, "steps": steps})
    if steps is not None and (varies or steps <= _MAX_SHOWN_STEPS):
        blocks: list[Term] = []
        is_tested = not varies and d.n > 1 and any(step.key == "krylov" for step in d.steps)
        for i in range(steps):
            age = steps - 1 - i if varies and not side.dual else i
            now = subs(B, k, i) if varies else B
            head = side.times(A**age, now)
            if age and is_tested:
                formula = side.times(A, call("paren", blocks[-1]))
                blocks.append(d.let(head, formula, level=Level.HIDDEN if age < d.n else Level.BRIEF))
            else:
                blocks.append(d.let(None, head, look=Look.VALUE) if age or varies else B)
        return d.let(
            "W",
            add(*(outer_square(side, x) for x in blocks)),
            "gramian-summed",
            level=Level.ANSWER,
            look=Look.BOX,
            marks=2,
        )
    if steps is not None:
        return d.let(
            "W",
            add(*(outer_square(side, side.times(A**i, B)) for i in range(steps))),
            level=Level.ANSWER,
            look=Look.BOX | Look.VALUE,
            marks=2,
        )
    k = k if varies or k.data not in d[T].symbols else sym("l")
    d.call(eigenvalues, A)
    if not varies and _telescopes(d):
        return _by_lyapunov(d, side, d.let(None, A**T, level=Level.HIDDEN))
    power = d.let(
        None,
        A ** (T - k - 1 if varies and not side.dual else k),
        "matrix-power",
        about={"singular": d[call("invertible", A)] == FALSE},
        look=Look.VALUE,
        marks=1,
    )
    term = d.let(None, outer_square(side, d.let(None, side.times(power, B), marks=1)), look=Look.VALUE)
    return d.let(
        "W",
        series(term, k, 0, T if d[T] == INFINITY else T - 1),
        "gramian-geometric",
        level=Level.ANSWER,
        look=Look.BOX,
        marks=2,
    )
