"""The goals of the root locus and of the straight-line Bode plot."""

from __future__ import annotations

from collections.abc import Generator

from ..._algebra.scalar import Scalar
from ..._base.errors import Rejected
from ..._base.terms import Term, add, call, const, literal, matrix, ref, sym, term
from ..notation import (
    both,
    charpoly,
    coefficient,
    degree,
    diff,
    either,
    entry,
    gt,
    listed,
    lt,
    ne,
    provided,
    quotient,
    real,
    roots,
    same,
    same_bag,
    stable,
    subs,
)
from ..record import Question
from ..values import items
from .models import plant
from .setting import A, Claims, Goal, Setting
from .w_plane import in_w

K, NONE, PI = sym("K"), const("none"), const("pi")


def open_polynomial(question: Question) -> Term:
    """The denominator of the plant, with nothing cancelled."""
    if "G" in question.givens:
        return entry(ref("G_denominator"), 0, 0)
    return charpoly(A, sym(question.variable))


def sides_of(G: Term, s: Term) -> tuple[Term, Term]:
    """N and D of a number G = N/D in lowest terms, with a monic D."""
    D = entry(call("denominators", G, s), 0, 0)
    return call("lowest_terms", G * D, s), D


def direction(own: Term, other: Term, s: Term, root: Term, times: int) -> Term:
    """The angle of (s - root)^times on the locus, beside a root of `own`, which is N or D.

    There own/other is negative, and `own` is the first term of its Taylor series.
    """
    for _ in range(times):
        own = diff(own, s)
    return call("arg", -subs(other, s, root) * call("conj", subs(own, s, root)))


def _plant(g: Setting) -> tuple[Term, Term, Term]:
    if (g.m, g.p) != (1, 1):
        raise Rejected("a sketch needs one input and one output")
    G = entry(call("lowest_terms", plant(g.question), g.s), 0, 0)
    return G, *sides_of(G, g.s)


def _each(g: Setting, numbers: Term) -> list[Term]:
    return list(map(literal, items(g.value(numbers))))


def _real_roots(g: Setting, p: Term, x: Term) -> list[Term]:
    return _each(g, call("real_roots", p, x)) if g.value(p) else []


def _is_negative(g: Setting, x: Term) -> Generator[Term, None, bool]:
    """It claims the outcome, which must not depend on the parameters."""
    is_negative = g.holds(lt(x, 0))
    yield both(real(x), call("lt" if is_negative else "ge", x, 0))
    return is_negative


def _asymptotes(g: Setting, N: Term, D: Term) -> Claims:
    """Far out G is c/(s - centroid)^(n - m) up to the second order, and is negative along each of them."""
    s, n, m = g.s, g.count(degree(D, g.s)), g.count(degree(N, g.s))
    if n == m:
        yield from (same(g["centroid"], NONE), same(g["asymptotes"], listed()))
        return
    more, fewer = (D, N) if n > m else (N, D)
    far = (s - g["centroid"]) ** abs(n - m) * call("monic", fewer, s)
    yield same(coefficient(call("monic", more, s) - far, s, max(n, m) - 1), 0)
    is_reversed = yield from _is_negative(g, coefficient(N, s, m))
    half_turns = range(0 if is_reversed else 1, 2 * abs(n - m), 2)
    yield same_bag(g["asymptotes"], listed(*(term(180 * k) / abs(n - m) for k in half_turns)))


def _breakaway(g: Setting, G: Term, N: Term, D: Term) -> Claims:
    """A multiple root of 1 + K G is a point where G is stationary, and negative."""
    found = []
    for point in _real_roots(g, call("numerator", diff(G, g.s)), g.s):
        yield real(point)
        if (yield from _is_negative(g, subs(N * D, g.s, point))):
            found.append(point)
    yield same_bag(g["breakaway"], listed(*found))


def _crossings(g: Setting, G: Term, N: Term, D: Term) -> Claims:
    """G is real and negative there. The variable x is the square of the frequency, or its cosine."""
    x, discrete = sym("?x"), g.question.discrete
    across = call("real_response", G, g.s, x)
    size = call("squared_gain", D, g.s, x)
    found: list[tuple[Term, Term]] = []
    for root in _real_roots(g, call("numerator", call("imaginary_response", G, g.s, x) * size), x):
        yield real(root)
        is_inside = yield from _is_negative(g, root * root - 1 if discrete else -root)
        if is_inside and (yield from _is_negative(g, subs(across * size, x, root))):
            found.append((call("acos" if discrete else "sqrt", root), subs(across, x, root)))
    if discrete and (yield from _is_negative(g, subs(N * D, g.s, -1))):
        found.append((PI, subs(G, g.s, -1)))
    yield same_bag(g["crossings"], listed(*(w for w, _ in found)))
    yield same(g["crossing_gains"], listed(*(entry(g["crossing_gains"], 0, i) for i in range(len(found)))))
    for i, w in enumerate(_each(g, g["crossings"])):
        gain = entry(g["crossing_gains"], 0, i)
        yield either(*(same(gain * value, -1) for place, value in found if g.holds(same(w, place))))


def _is_principal(angle: Term) -> Term:
    return both(gt(angle, -180), call("le", angle, 180))


def _angles(g: Setting, name: str, own: Term, other: Term) -> Claims:
    found, every = [], _each(g, roots(own, g.s))
    for root in dict.fromkeys(every):
        if (yield from _is_negative(g, -call("im", root))):
            times = every.count(root)
            whole = call("deg", direction(own, other, g.s, root, times))
            options = ((whole + 360 * k) / times for k in range(-times, times + 1))
            inside = [whole] if times == 1 else [x for x in options if g.holds(_is_principal(x))]
            yield same(len(inside), times)
            found += inside
    yield same_bag(g[name], listed(*found))


def _gain(g: Setting, N: Term, D: Term) -> Claims:
    above, below = (subs(p, g.s, ref("point")) for p in (N, D))
    along = above * call("conj", below)
    if not g.holds(same(call("im", along), 0)):
        yield both(ne(call("im", along), 0), same(g["gain"], NONE))
    elif (yield from _is_negative(g, call("re", along))):
        yield same(below + g["gain"] * above, 0)
    else:
        yield same(g["gain"], NONE)


def _root_locus(g: Setting) -> Claims:
    G, N, D = _plant(g)
    yield from _asymptotes(g, N, D)
    yield from _breakaway(g, G, N, D)
    yield from _crossings(g, G, N, D)
    yield from _angles(g, "departure_angles", D, N)
    yield from _angles(g, "arrival_angles", N, D)
    cancelled = quotient(open_polynomial(g.question), D, g.s)
    yield same(g["stable"], stable(cancelled * (D + K * N), g.s))
    if g.has("point"):
        yield from _gain(g, N, D)


def _bode(g: Setting) -> Claims:
    (G, N, D), s = _plant(g), sym("s")
    if g.question.discrete:
        G = in_w(g.question, G, s)
        N, D = sides_of(G, s)
    integrators = g.value(g["integrators"])
    if not isinstance(integrators, Scalar) or integrators.integer is None:
        raise Rejected("the number of integrators is a whole number")
    yield same(g["gain"], subs(call("lowest_terms", G * s ** g["integrators"], s), s, 0))
    yield provided(ne(g["gain"], 0))
    squares = [
        (root * call("conj", root), change)
        for p, change in ((N, 20), (D, -20))
        for root in _each(g, roots(p, s))
        if not g.holds(same(root, 0))
    ]
    corners = _each(g, g["corners"])
    slopes, met = [-20 * g["integrators"]], 0
    for i, lower in enumerate([term(0), *corners][:-1]):
        corner = entry(g["corners"], 0, i)
        changes = [term(change) for square, change in squares if g.holds(same(square, corner**2))]
        yield both(gt(corner, lower), gt(len(changes), 0))
        slopes.append(add(slopes[-1], *changes))
        met += len(changes)
    yield both(same(met, len(squares)), same(g["corners"], listed(*corners)))
    yield same(g["slopes"], matrix([slopes]))


GOALS: dict[tuple[str, str], Goal] = {("root-locus", "solved"): _root_locus, ("bode", "solved"): _bode}
