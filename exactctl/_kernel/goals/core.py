"""The goals of the core tasks."""

from __future__ import annotations

import itertools

from ..._algebra.flows import are_named
from ..._algebra.stability import lyapunov_pivot
from ..._algebra.truth import FALSE
from ..._base.errors import Rejected
from ..._base.terms import Term, add, call, literal, matrix, ref, sym, term
from ..notation import (
    block,
    both,
    charpoly,
    ctrb,
    degree,
    det,
    diff,
    distinct_roots,
    divides,
    either,
    eq,
    exp,
    eye,
    from_roots,
    generic,
    hidden_polynomial,
    integral,
    invertible,
    ne,
    negation,
    provided,
    quotient,
    rank,
    real,
    same,
    same_bag,
    series,
    stable,
    subs,
    t,
)
from ..posed import varying
from ..record import Question
from ..values import INFINITY, Value, items, scalars_in, symbols_in, whole
from . import varying as in_time
from .present_state import null_controllable_subspace, unreconstructible_subspace
from .riccati import Riccati, symmetric
from .setting import A, B, C, Claims, D, Goal, Setting

Q, R = map(ref, "QR")


def _charpoly(g: Setting) -> Claims:
    yield same(g["polynomial"], charpoly(A, g.s))
    yield same(g["minimal_polynomial"], call("minimal_polynomial", A, g.s))
    yield same_bag(g["eigenvalues"], call("eig", A))


def interpolates(alpha: Term, chi: Term, s: Term, n: int) -> list[Term]:
    """With these coefficients, the sum of alpha_k M^k is e^(Mt) for every M with chi(M) = 0."""
    row = block(alpha, 0, 1, 0, n)
    return [
        same(subs(alpha, t, 0), block(eye(n), 0, 1, 0, n)),
        same(diff(row, t), row * call("companion", chi, s, 0)),
    ]


def _expm(g: Setting) -> Claims:
    if "alpha" in g.answers and are_named(scalars_in(g.value(g["alpha"]))):
        chi = charpoly(A, g.s)
        yield from interpolates(g["alpha"], chi, g.s, g.n)
        yield same(call("polyval", chi, g.s, A), 0)
        yield same(g["Phi"], call("power_sum", g["alpha"], A, g.n - 1))
        return
    yield same(subs(g["Phi"], t, 0), eye(g.n))
    yield same(diff(g["Phi"], t), A * block(g["Phi"], 0, g.n, 0, g.n))
    by_structure = "structure" in g.question.options
    if g.option("method") == "cayley-hamilton" and ("alpha" in g.answers or not by_structure):
        yield same(g["Phi"], call("power_sum", g["alpha"], A, g.n - 1))
        yield same(g["alpha"], block(g["alpha"], 0, 1, 0, g.n))


WORDS = {
    "B": ("controllable", "stabilizable", "uncontrollable_modes"),
    "C": ("observable", "detectable", "unobservable_modes"),
}


def _pair(side: str) -> tuple[Term, Term]:
    return (A, B) if side == "B" else (A.T, C.T)


def _modes(g: Setting, side: str) -> Claims:
    full, weak, modes = WORDS[side]
    hidden, W = hidden_polynomial(*_pair(side), g.s), ctrb(*_pair(side))
    yield same(g[full], eq(rank(W), g.n))
    # Floats cannot refute a full rank, so a second test, which counts no rank by cases, must agree.
    if not symbols_in(g.value(W)):
        yield same(g[full], divides(hidden, term(1), g.s))
    elif g.value(W).cols == g.n:
        yield same(g[full], invertible(W))
    yield same(g[weak], stable(hidden, g.s))
    yield same_bag(g[modes], distinct_roots(generic(hidden), g.s))


def _controllability(g: Setting) -> Claims:
    if varying(g.question):
        yield from in_time.controllability(g)
        return
    W, basis = ctrb(A, B), g["basis"]
    yield from (same(g["matrix"], W), same(g["rank"], rank(W)), *_modes(g, "B"))
    size = g.count(rank(W))
    yield same(basis, block(basis, 0, g.n, 0, size))
    yield both(same(generic(rank(basis)), size), same(generic(rank(matrix([[basis, W]]))), size))
    if g.question.discrete:
        yield same(g["null_controllable"], divides(hidden_polynomial(A, B, g.s), g.s**g.n, g.s))
    if g.option("subspace") == "null-controllable":
        yield from null_controllable_subspace(g)


def _observability(g: Setting) -> Claims:
    W, basis = ctrb(A.T, C.T).T, g["basis"]
    yield from (same(g["matrix"], W), same(g["rank"], rank(W)), *_modes(g, "C"))
    size = g.n - g.count(rank(W))
    yield same(basis, block(basis, 0, g.n, 0, size))
    yield both(same(generic(rank(basis)), size), same(W * basis, 0))
    if g.option("subspace") == "unreconstructible":
        yield from unreconstructible_subspace(g)


def _pbh(g: Setting) -> Claims:
    for side in filter(g.has, "BC"):
        yield from _modes(g, side)


def _similar(g: Setting) -> Claims:
    T, forward = g["T"], g.option("coordinates") == "x = Tz"
    yield provided(both(invertible(T), real(T)))
    yield same(A * T, T * g["A"]) if forward else same(T * A, g["A"] * T)
    if g.has("B"):
        yield same(B, T * g["B"]) if forward else same(T * B, g["B"])
    if g.has("C"):
        yield same(C * T, g["C"]) if forward else same(C, g["C"] * T)
    if g.has("D"):
        yield same(D, g["D"])


def _canonical_form(g: Setting) -> Claims:
    yield from _similar(g)
    form, top = g.option("form"), int(g.option("companion") == "top")
    if form == "modal":
        yield from (call("real_jordan_form", g["A"]), provided(real(g["A"])))
    else:
        yield call(
            "controller_form", *((g["A"], g["B"]) if form == "controllable" else (g["A"].T, g["C"].T)), top
        )


def _no_canonical_form(g: Setting) -> Claims:
    if g.option("form") != "modal":
        yield ne(rank(ctrb(*_pair("B" if g.option("form") == "controllable" else "C"))), g.n)


def wanted_source(question: Question) -> str:
    return next(name for name in ("poles", "zeros", "polynomial") if name in question.givens)


def wanted_polynomial(question: Question) -> Term:
    s, source = sym(question.variable), wanted_source(question)
    return call("monic", ref(source), s) if source == "polynomial" else from_roots(ref(source), s)


def placed_polynomial(g: Setting, A: Term, B: Term, n: int) -> Term:
    """The n wanted poles, with the modes that cannot move where they are not among them."""
    wanted = wanted_polynomial(g.question)
    if g.count(degree(wanted, g.s)) == n:
        return wanted
    fixed = generic(hidden_polynomial(A, B, g.s))
    return wanted * fixed if g.count(degree(wanted * fixed, g.s)) == n else call("lcm", wanted, fixed, g.s)


def unplaceable(g: Setting, A: Term, B: Term, n: int, modes: str) -> Claims:
    """The n poles leave no room for the uncontrollable modes of the pair, which are the answer `modes`."""
    hidden, target = hidden_polynomial(A, B, g.s), placed_polynomial(g, A, B, n)
    yield same_bag(g[modes], distinct_roots(generic(hidden), g.s))
    too_many = g.count(degree(target, g.s)) > n
    yield provided(call("gt", degree(target, g.s), n) if too_many else negation(divides(hidden, target, g.s)))


def _place(g: Setting) -> Claims:
    K = g["K"]
    yield same(K, block(K, 0, g.question.givens["B"].cols, 0, g.n))
    yield same(g["closed_loop"], A - B * K if g.question.negative else A + B * K)
    yield same(g["polynomial"], charpoly(g["closed_loop"], g.s))
    yield same(g["polynomial"], placed_polynomial(g, A, B, g.n))
    yield provided(real(K))


def _no_placement(g: Setting) -> Claims:
    return unplaceable(g, A, B, g.n, "uncontrollable_modes")


def _gramian_pair(g: Setting) -> tuple[Term, Term]:
    return _pair("B" if g.option("of") == "controllability" else "C")


def _converges(g: Setting) -> Term:
    F, G = _gramian_pair(g)
    return stable(quotient(charpoly(F, g.s), hidden_polynomial(F, G, g.s), g.s), g.s)


def _gramian(g: Setting) -> Claims:
    (F, G), W, T, discrete = _gramian_pair(g), g["W"], ref("horizon"), g.question.discrete
    k, varies = sym("k" if discrete else "t"), varies_in_time(g.question)
    operator = F * W * F.T - W if discrete else F * W + W * F.T
    horizon: Value = g.value(T)
    if varies:
        remaining = T - k - 1 if discrete else T - k
        elapsed = k if g.option("of") == "observability" else remaining
        if horizon != INFINITY and discrete and (steps := horizon.integer) is not None:
            moved = [F ** whole(g.value(subs(elapsed, k, i))) * subs(G, k, i) for i in range(steps)]
            yield same(W, add(*(x * x.T for x in moved)))
        else:
            x = (F**elapsed if discrete else exp(F * elapsed)) * G
            yield same(
                W,
                series(x * x.T, k, 0, T if horizon == INFINITY else T - 1)
                if discrete
                else integral(x * x.T, k, 0, T),
            )
        yield same(g["positive_definite"], ne(det(W), 0))
        return
    reach = ctrb(F, G)
    if horizon == INFINITY:
        yield from (provided(_converges(g)), same(operator, -(G * G.T)), same(W, W.T))
        yield same(generic(rank(matrix([[reach, W]]))), generic(rank(reach)))
    elif discrete and (steps := horizon.integer) is not None:
        yield same(W, add(*(F**i * G * (F**i * G).T for i in range(steps))))
    elif g.value(invertible(literal(lyapunov_pivot(g.value(F), discrete)))) != FALSE:
        end = (F**T if discrete else exp(F * T)) * G  # this Lyapunov equation has one solution
        yield same(operator, end * end.T - G * G.T)
    else:
        x = (F ** sym("_k") if discrete else exp(F * sym("_k"))) * G
        yield same(
            W, series(x * x.T, sym("_k"), 0, T - 1) if discrete else integral(x * x.T, sym("_k"), 0, T)
        )
    yield same(g["positive_definite"], full_gramian_rank(g.question, reach, g.n))


def varies_in_time(question: Question) -> bool:
    """Whether the B or C of a Gramian depends on t, or in discrete time on k."""
    side = question.givens["B" if question.options["of"] == "controllability" else "C"]
    name = "k" if question.discrete else "t"
    return name in symbols_in(side) and name not in symbols_in(question.givens["A"]) | symbols_in(
        question.assume
    )


def full_gramian_rank(question: Question, reach: Term, n: int) -> Term:
    """A Gramian is definite when the controllability matrix has full rank, within the horizon's steps."""
    horizon = question.givens["horizon"]
    if not question.discrete or horizon == INFINITY:
        return eq(rank(reach), n)
    width = (
        question.givens["B"].cols
        if question.options["of"] == "controllability"
        else question.givens["C"].rows
    )
    within = (eq(rank(block(reach, 0, n, 0, i * width)), n) for i in range(1, n + 1))
    return either(*(both(call("ge", ref("horizon"), i), full) for i, full in enumerate(within, 1)))


def _no_gramian(g: Setting) -> Claims:
    if g.value(ref("horizon")) != INFINITY or varies_in_time(g.question):
        raise Rejected("only a constant system over an infinite horizon can be without a Gramian")
    yield provided(negation(_converges(g)))


def _kalman_decomposition(g: Setting) -> Claims:
    yield from _similar(g)
    of, n = g.option("of"), g.n
    sizes = [whole(size) for size in items(g.value(g["sizes"]))]
    if len(sizes) != (4 if of == "both" else 2) or sum(sizes) != n:
        raise Rejected("the block sizes do not add up")
    spans = list(itertools.pairwise([0, *itertools.accumulate(sizes)]))
    reachable, observable = ([0, 1], [0, 2]) if of == "both" else ([0], [0])
    others = range(len(sizes))
    yield same(g["sizes"], call("list", *sizes))
    if of != "observability":
        count = sum(sizes[i] for i in reachable)
        yield provided(eq(rank(ctrb(A, B)), count))
        yield same(block(g["A"], count, n, 0, count), 0)
        yield same(block(g["B"], count, n, 0, g.question.givens["B"].cols), 0)
    if of != "controllability":
        yield provided(eq(rank(ctrb(A.T, C.T)), sum(sizes[i] for i in observable)))
        for j in (j for j in others if j not in observable):
            yield same(block(g["C"], 0, g.question.givens["C"].rows, *spans[j]), 0)
            yield from (same(block(g["A"], *spans[i], *spans[j]), 0) for i in observable)


def _equation(g: Setting) -> Riccati:
    return Riccati(A, B, symmetric(Q), symmetric(R), g.question.discrete)


def _riccati(g: Setting) -> Claims:
    yield from _equation(g).solved_by(g.value, g["P"])
    yield from _scalar_roots(g)


def _scalar_roots(g: Setting) -> Claims:
    if g.n == 1:
        residual = _equation(g).residual(sym("_p"))
        if "roots" in g.answers or g.value(residual)[0, 0]:
            yield same_bag(g["roots"], call("real_roots", call("numerator", residual), sym("_p")))


def _no_riccati(g: Setting) -> Claims:
    yield from _scalar_roots(g)
    yield from _equation(g).unsolvable(g.value)


GOALS: dict[tuple[str, str], Goal] = {
    ("charpoly", "solved"): _charpoly,
    ("expm", "solved"): _expm,
    ("controllability", "solved"): _controllability,
    ("observability", "solved"): _observability,
    ("pbh", "solved"): _pbh,
    ("canonical-form", "solved"): _canonical_form,
    ("canonical-form", "impossible"): _no_canonical_form,
    ("place", "solved"): _place,
    ("place", "impossible"): _no_placement,
    ("gramian", "solved"): _gramian,
    ("gramian", "impossible"): _no_gramian,
    ("kalman-decomposition", "solved"): _kalman_decomposition,
    ("riccati", "solved"): _riccati,
    ("riccati", "impossible"): _no_riccati,
}
