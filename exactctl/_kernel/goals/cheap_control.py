"""Where the regulator's poles go as the weight on the input tends to zero."""

from __future__ import annotations

from ..._base.terms import Term, call, const, term
from ..notation import (
    charpoly,
    coefficient,
    degree,
    entry,
    from_roots,
    hidden_polynomial,
    listed,
    lt,
    ne,
    provided,
    same,
    stable,
    subs,
)
from .setting import A, B, C, Claims, D, Setting, sized, transfer


def cheap_control(g: Setting) -> Claims:
    """The finite poles are the roots of the stable factor of b(s)b(-s), for the numerator b of G."""
    s, p, discrete = g.s, g["polynomial"], g.question.discrete
    yield from (sized(B, g.n, 1), sized(C, 1, g.n))
    yield from (provided(stable(hidden_polynomial(*pair, s), s)) for pair in ((A, B), (A.T, C.T)))
    b = entry(transfer(A, B, C, D, s), 0, 0) * charpoly(A, s)
    zeros = g.count(degree(b, s))
    order = g.n if discrete else zeros
    yield from (provided(ne(coefficient(b, s, zeros), 0)), same(degree(p, s), order))
    yield from (same(coefficient(p, s, order), 1), same(from_roots(g["poles"], s), p))
    yield stable(p, s) if g.holds(stable(p, s)) else same(call("unstable_roots", p, s), 0)

    def spectrum(x: Term) -> Term:
        return call("monic", x * (subs(x, s, term(1) / s) * s**g.n if discrete else subs(x, s, -s)), s)

    yield same(spectrum(p), spectrum(b))
    if "K" in g.answers:
        yield from (sized(g["K"], 1, g.n), same(charpoly(A - B * g.question.signed(g["K"]), s), p))
    if not discrete:
        yield from _butterworth(g, g.n - zeros)


def _butterworth(g: Setting, count: int) -> Claims:
    """The directions in the left half-plane of the roots of s^(2r) = (-1)^(r + 1), each once."""
    angles = [entry(g["angles"], 0, i) for i in range(count)]
    yield same(g["angles"], listed(*angles))
    ordered = [term(90), *angles, term(270)]
    yield from (lt(a, b) for a, b in zip(ordered, ordered[1:]))
    yield from (same(call("cos", count * x * const("pi") / 90), (-1) ** (count + 1)) for x in angles)
