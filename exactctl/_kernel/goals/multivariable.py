"""The goals of balancing, of directions and of pairings."""

from __future__ import annotations

import itertools

from ..._algebra.atoms import ROOT
from ..._algebra.matrix import Matrix
from ..._algebra.scalar import Scalar
from ..._algebra.truth import FALSE, TRUE
from ..._base.errors import Rejected
from ..._base.terms import Term, add, call, const, literal, matrix, ref, sym
from ..evaluate import Evaluator
from ..notation import (
    block,
    both,
    charpoly,
    ctrb,
    det,
    distinct_roots,
    entry,
    eq,
    generic,
    gt,
    inv,
    ne,
    negation,
    provided,
    rank,
    same,
    same_bag,
    stable,
    subs,
)
from ..record import Question
from ..values import items, whole
from .matrices import at_frequency, falling_values, is_finite
from .models import plant
from .setting import A, B, C, Claims, D, Goal, Setting, sized

MOST_PAIRED = 6  # outputs, since every pairing is tried
Pairing = tuple[int, ...]  # the input of each output, counted from 0


def _can_be_balanced(g: Setting) -> Term:
    is_minimal = both(eq(rank(ctrb(A, B)), g.n), eq(rank(ctrb(A.T, C.T)), g.n))
    return both(stable(charpoly(A, g.s), g.s), is_minimal)


def _balance(g: Setting) -> Claims:
    """Both Gramians become the diagonal matrix of the values. That also gives the inverse of T."""
    n, values, T = g.n, g["hankel_values"], g["T"]
    r = g.count(ref("order")) if g.has("order") else n
    yield provided(_can_be_balanced(g))
    yield from falling_values(values, n)
    yield sized(T, n, n)
    Sigma = call("diag", values)
    W_c, W_o = call("lyapunov", A, B * B.T, g.s), call("lyapunov", A.T, C.T * C, g.s)
    if g.option("coordinates") == "x = Tz":
        yield from (same(T.T * W_o * T, Sigma), same(T * Sigma * T.T, W_c))
        into, back = inv(Sigma) * T.T * W_o, T
    else:
        yield from (same(T * W_c * T.T, Sigma), same(T.T * Sigma * T, W_o))
        into, back = T, W_c * T.T * inv(Sigma)
    into, back = block(into, 0, r, 0, n), block(back, 0, n, 0, r)
    yield from (same(g["A"], into * A * back), same(g["B"], into * B), same(g["C"], C * back))
    yield same(g["D"], D)
    yield same(g["bound"], 2 * add(*(entry(values, i, 0) for i in range(r, n))))


def _not_balanced(g: Setting) -> Claims:
    yield provided(negation(_can_be_balanced(g)))


def over_one_denominator(value: Evaluator, G: Term, s: Term) -> tuple[Term, Term]:
    """N and d of G = N/d, for the least d. At a pole, N is a multiple of the leading residue."""
    by_column = call("column_multiples", call("denominators", G, s), s)
    below = entry(call("column_multiples", by_column.T, s), 0, 0)
    return literal(value(call("lowest_terms", below * G, s))), literal(value(below))


def in_short_form(x: Scalar) -> Term:
    """A numbered root goes by a name, since its powers make long numbers."""
    is_numbered = any(atom.kind == ROOT for atom in x.atoms) and not x.symbols
    return call("named", literal(x)) if is_numbered else literal(x)


def is_in_range(x: Term, R: Term) -> Term:
    return same(generic(rank(matrix([[R, x]]))), generic(rank(R)))


def _directions(g: Setting) -> Claims:
    """Where G has no value at a zero, the directions are those of the pole that its inverse has there."""
    G, s, n = plant(g.question), g.s, g.m
    poles = call("pole_polynomial", G, s)
    yield from (sized(G, n, n), same(generic(rank(G)), n))
    yield same_bag(g["poles"], distinct_roots(poles, s))
    yield same_bag(g["zeros"], distinct_roots(call("zero_polynomial", G, poles, s), s))
    N, below = over_one_denominator(g.value, G, s)
    for kind, prefix in (("zeros", ""), ("poles", "pole_")):
        points = items(g.value(g[kind]))
        inputs, outputs = g[f"{prefix}input_directions"], g[f"{prefix}output_directions"]
        for X in (inputs, outputs):
            yield sized(X, n, len(points)) if points else same(X, call("zeros", n, 0))
        for i, point in enumerate(map(in_short_form, points)):
            u, y = (block(X, 0, n, i, i + 1) for X in (inputs, outputs))
            yield from (provided(ne(u, 0)), provided(ne(y, 0)))
            if kind == "poles":
                R = subs(N, s, point)
                yield from (provided(ne(R, 0)), is_in_range(y, R), is_in_range(call("conj", u), R.T))
            elif g.holds(same(subs(below, s, point), 0)):
                R = subs(over_one_denominator(g.value, inv(G), s)[0], s, point)
                yield from (is_in_range(u, R), is_in_range(call("conj", y), R.T))
            else:
                yield provided(ne(subs(below, s, point), 0))
                yield from (same(subs(N, s, point) * u, 0), same(call("conj", y).T * subs(N, s, point), 0))


def relative_gains(G: Term) -> Term:
    return call("times", G, inv(G).T)


def _has_relative_gains(value: Evaluator, question: Question) -> Term:
    """At a pole of G they are a limit."""
    G = plant(question)
    if value(is_finite(value, question, G)) != FALSE:
        return both(is_finite(value, question, G), ne(det(at_frequency(question, G)), 0))
    if value(same(det(G), 0)) == TRUE:
        return const("false")
    s = sym(question.variable)
    return is_finite(value, question, call("lowest_terms", relative_gains(G), s))


def positive_pairings(value: Evaluator, gains: Matrix) -> list[Pairing]:
    """Those in which every relative gain has a positive real part."""
    is_positive = [[value(gt(call("re", literal(x)), 0)) == TRUE for x in row] for row in gains.entries]
    orders = itertools.permutations(range(gains.rows))
    return [order for order in orders if all(is_positive[i][j] for i, j in enumerate(order))]


def pairing_of_two(value: Evaluator, gains: Term) -> Term:
    """The diagonal has the distances 2|λ - 1|, and the other pairing 2|λ|."""
    gain = entry(gains, 0, 0)
    is_diagonal = both(call("ge", 2 * call("re", gain), 1), ne(literal(value(gain).denominator), 0))
    return call("cases", matrix([[1, 2]]), is_diagonal, matrix([[2, 1]]), const("true"))


def _best_pairing(g: Setting, gains: Matrix) -> Claims:
    allowed, n = positive_pairings(g.value, gains), gains.rows
    if not allowed:
        yield same(g["pairing"], const("none"))
        return
    yield sized(g["pairing"], 1, n)
    chosen = tuple(whole(x) - 1 for x in items(g.value(g["pairing"])))
    if chosen not in allowed:
        raise Rejected("the pairing has a relative gain that is not positive")
    distances = g.value(call("abs", literal(gains) - call("ones", n)))

    def cost(pairing: Pairing) -> Term:
        return add(*(literal(distances[spot]) for spot in enumerate(pairing)))

    yield from (call("le", cost(chosen), cost(other)) for other in allowed if other != chosen)


def _rga(g: Setting) -> Claims:
    G = plant(g.question)
    yield provided(_has_relative_gains(g.value, g.question))
    if g.value(is_finite(g.value, g.question, G)) == FALSE:
        formula = at_frequency(g.question, relative_gains(G))
    else:
        formula = relative_gains(at_frequency(g.question, G))
    yield same(g["rga"], formula)
    gains: Matrix = g.value(formula)
    if gains.symbols and gains.rows == 2:
        yield same(g["pairing"], pairing_of_two(g.value, formula))
    elif not gains.symbols and gains.rows <= MOST_PAIRED:
        yield from _best_pairing(g, gains)


def _no_rga(g: Setting) -> Claims:
    yield provided(negation(_has_relative_gains(g.value, g.question)))


GOALS: dict[tuple[str, str], Goal] = {
    ("balance", "solved"): _balance,
    ("balance", "impossible"): _not_balanced,
    ("directions", "solved"): _directions,
    ("rga", "solved"): _rga,
    ("rga", "impossible"): _no_rga,
}
