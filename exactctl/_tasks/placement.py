"""Pole placement: three methods for one input, and the reductions of every other case to it."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from .._algebra import linear
from .._algebra.matrix import Matrix, eye, hstack, zeros
from .._algebra.poly import Poly
from .._algebra.scalar import ONE, symbol
from .._algebra.truth import polynomials
from .._kernel.goals.core import wanted_polynomial
from .._kernel.notation import (
    block,
    charpoly,
    coefficient,
    ctrb,
    degree,
    distinct_roots,
    divides,
    generic,
    inv,
    invertible,
    negation,
    polyval,
    provided,
    quotient,
    rank,
    same,
)
from .._kernel.record import Level
from .._terms import Term, applied, call, literal, matrix, mul, ref, sym
from .arithmetic import at_matrix, in_factors, inverse, rank_of
from .canonical import companion_krylov
from .controllability import hidden_modes
from .derivation import Answers, Derivation, Impossible, Unanswerable, in_unknowns
from .sides import INPUT, krylov, rank_test, subspace
from .spectrum import characteristic

A, B = ref("A"), ref("B")
_FINAL: dict[str, Any] = {"level": Level.ANSWER, "look": "box"}


def place(d: Derivation) -> Answers:
    d.say("place-needs-rank")
    W, found = rank_test(d, INPUT)
    p = _wanted(d)
    count = d.count(degree(p, d.s))
    if d.count(found) < d.n:
        K = _around_fixed_modes(d, p, W, d.count(found))
    elif count < d.n:
        raise Unanswerable(_source(d), f"all {d.n} poles can move, so give {d.n}, not {count}")
    else:
        K = _gain(d, A, B, p, "K", _FINAL)
    closed = d.let(None, closed_loop(d, A, B, K), "place-check", name="closed_loop", look="check")
    value = d[charpoly(closed, d.s)]
    polynomial = d.let(
        None,
        charpoly(closed, d.s),
        "place-check-polynomial",
        name="polynomial",
        value=value,
        after=in_factors(d, value),
        look="value",
    )
    d.figure("poles", plant=A, closed=closed)
    return {"K": K, "closed_loop": closed, "polynomial": polynomial}


def _source(d: Derivation) -> str:
    return "poles" if d.has("poles") else "polynomial"


def closed_loop(d: Derivation, A: Term, B: Term, K: Term) -> Term:
    return A - B * K if d.option("feedback") == "negative" else A + B * K


def _signed(d: Derivation, x: Term) -> Term:
    return x if d.option("feedback") == "negative" else -x


def _wanted(d: Derivation) -> Term:
    poles = d.question.givens.get("poles", ())
    factors = [literal(d[d.s] - pole) ** poles.count(pole) for pole in dict.fromkeys(poles)]
    formula = wanted_polynomial(d.question)
    written = {"before": (mul(*factors),), "look": "value always-before"} if poles else {"look": "value"}
    return d.let("p(s)", formula, "wanted-polynomial", marks=1, **written)


def _gain(d: Derivation, A: Term, B: Term, p: Term, name: str, look: dict[str, Any]) -> Term:
    """The gain for a controllable pair."""
    method = _METHODS[d.option("method")]
    if d[B].cols == 1:
        return method(d, A, B, p, name, look)
    F, g = _single_input(d, d[A], d[B])
    direction = d.choose(
        "g", g, lambda g: [same(generic(rank(g)), 1)], "one-input", needs_feedback=any(F), marks=1
    )
    b, first = d.let("b", B * direction), None
    if any(F):
        first = d.choose(
            "K_0",
            d[_signed(d, literal(F))],
            lambda K: [provided(invertible(ctrb(closed_loop(d, A, B, K), b)))],
            "heymann",
            marks=1,
        )
        A = d.let("A_0", closed_loop(d, A, B, first))
    rank_of(d, d.call(krylov, INPUT, A, b, "W_b"))
    k = method(d, A, b, p, "k", {})
    return d.let(name, first + direction * k if first else direction * k, "all-inputs", marks=1, **look)


def _single_input(d: Derivation, A: Matrix, B: Matrix) -> tuple[Matrix, Matrix]:
    """F and g that make (A - BF, Bg) controllable, for as many values of the parameters as can be."""
    n, units = A.rows, eye(B.cols).columns()
    options = [(zeros(B.cols, n), g) for g in (*units, Matrix([[ONE]] * B.cols))]
    best: tuple[int, Matrix, Matrix] | None = None

    def candidates() -> Iterator[tuple[Matrix, Matrix]]:
        yield from options
        yield from ((_heymann(A, B, g), g) for g in units if any(B @ g))

    for F, g in candidates():
        condition = d[invertible(ctrb(literal(A - B @ F), literal(B @ g)))]
        cost = sum(x.size for x in polynomials(condition))
        if (cost or d.holds(literal(condition))) and (best is None or cost < best[0]):
            best = cost, F, g
            if not cost:
                break
    assert best, "Heymann's lemma gives one for every input that is not zero"
    return best[1], best[2]


def _heymann(A: Matrix, B: Matrix, g: Matrix) -> Matrix:
    """Follow x -> Ax from Bg, and add a column of B wherever that gives nothing new."""
    states, inputs, none = [B @ g], [], zeros(B.cols, 1)
    while len(states) < A.rows:
        choices = (u for u in (none, *eye(B.cols).columns()))
        inputs.append(
            next(u for u in choices if linear.rank(hstack([*states, A @ states[-1] + B @ u])) > len(states))
        )
        states.append(A @ states[-1] + B @ inputs[-1])
    return -hstack([*inputs, none]) @ linear.inverse(hstack(states))


def _controllability_matrix(d: Derivation, A: Term, B: Term) -> Term:
    earlier = (
        result
        for key, result in reversed(d.done.items())
        if key[0] is krylov and key[3][0] == d[A] and key[4][0] == d[B]
    )
    return next(earlier, None) or d.call(krylov, INPUT, A, B, "W_r")


def last_row(n: int) -> Term:
    return matrix([[int(j == n - 1) for j in range(n)]])


def ackermann(d: Derivation, A: Term, B: Term, p: Term, name: str, look: dict[str, Any]) -> Term:
    n, W = d[A].rows, _controllability_matrix(d, A, B)
    at_A = at_matrix(d, _at(d, p, A), p, A, "polynomial-at-matrix", name="pA", marks=2, matrix=A)
    return d.let(name, _signed(d, last_row(n) * inverse(d, W) * at_A), "ackermann", marks=2, **look)


def _at(d: Derivation, p: Term, A: Term) -> Term:
    step = next(step for step in d.steps if step.name == p.data)
    return applied(step.symbol.data if step.symbol else "p", A)


def _by_companion_form(d: Derivation, A: Term, B: Term, p: Term, name: str, look: dict[str, Any]) -> Term:
    n, W = d[A].rows, _controllability_matrix(d, A, B)
    chi = d.call(characteristic, A) if ref("A") == A else characteristic(d, A, "chi_0(s)")
    target = companion_krylov(d, INPUT, chi, n)
    order = range(n)[:: -1 if d.option("companion") == "top" else 1]
    new, old = (p, chi) if d.option("feedback") == "negative" else (chi, p)
    gaps = matrix([[coefficient(new, d.s, k) - coefficient(old, d.s, k) for k in order]])
    gain = d.let("K_c", gaps, "companion-gain", look="keep-zeros", marks=2)
    symbol = inv(sym("T")) if d.option("coordinates") == "x = Tz" else sym("T")
    into = d.let(symbol, target * inverse(d, W), "companion-coordinates", name="into_companion", marks=1)
    return d.let(name, gain * into, "companion-gain-back", marks=1, **look)


def _by_matching(d: Derivation, A: Term, B: Term, p: Term, name: str, look: dict[str, Any]) -> Term:
    n = d[A].rows
    names = [d.fresh(f"k_{i}", f"f_{i}", f"kappa_{i}") for i in range(1, n + 1)]
    unknown = literal(Matrix([map(symbol, names)]))
    closed = d.let(
        closed_loop(d, A, B, sym(name)),
        closed_loop(d, A, B, unknown),
        "matching",
        look="value",
        gain=unknown,
        letter=sym(name),
    )
    chi = Poly.of(d[characteristic(d, closed, None, "matching-polynomial")], d.s.data)
    solution = last_row(n) * inv(ctrb(A, B)) * polyval(p, d.s, A)

    def equations(*gains: Term) -> list[Term]:
        return [
            same(in_unknowns(chi[i], dict(zip(names, gains))), coefficient(p, d.s, i))
            for i in reversed(range(n))
        ]

    *gains, _ = d.unknowns(names, _signed(d, solution), equations, "gains")
    d.claim("matching-equations", *equations(*gains), look="claims", marks=2)
    d.say("matching-solved", *gains, marks=1)
    return d.let(name, matrix([gains]), marks=1, **look)


_METHODS = {"ackermann": ackermann, "ccf": _by_companion_form, "matching": _by_matching}


def _around_fixed_modes(d: Derivation, p: Term, W: Term, size: int) -> Term:
    s, n, hidden = d.s, d.n, d.call(hidden_modes, INPUT)
    modes = d.let(None, distinct_roots(hidden, s), name="uncontrollable_modes", level=Level.HIDDEN)
    count, together = d.count(degree(p, s)), d.count(degree(call("lcm", p, hidden, s), s))
    if count != size and together > n:
        proof = provided(negation(divides(hidden, p, s)))
        d.claim("cannot-place", proof, level=Level.ANSWER, look="verdict", modes=modes, marks=2)
        raise Impossible(uncontrollable_modes=modes)
    if count != size and together < n:
        raise Unanswerable(
            _source(d), f"{size} of the {n} poles can move, so give {size}, or all {n}; not {count}"
        )
    movable = p if count == size else quotient(p if count == n else call("lcm", p, hidden, s), hidden, s)
    target = d.let("p_c(s)", movable, "movable-polynomial", modes=modes, listed=count != size, marks=1)
    if not size:
        return d.let("K", call("zeros", d[B].cols, n), "nothing-moves", **_FINAL)
    V = d.call(subspace, INPUT, W)
    rest = d.choose(
        "V_u",
        linear.extension(d[V], eye(n)),
        lambda U: [provided(invertible(matrix([[V, U]])))],
        level=Level.HIDDEN,
    )
    basis = d.let("S", matrix([[V, rest]]), "split-basis", look="value", cuts=((), (size,)), marks=1)
    undone = inverse(d, basis)
    new_A = d.let(None, undone * A * basis, "split-model", cuts=((size,), (size,)))
    new_B = d.let(None, undone * B, cuts=((size,), ()))
    A_r = d.let("A_r", block(new_A, 0, size, 0, size), "reachable-pair", look="value")
    B_r = d.let("B_r", block(new_B, 0, size, 0, d[B].cols), look="value")
    gain = _gain(d, A_r, B_r, target, "K_r", {})
    return d.let(
        "K", matrix([[gain, call("zeros", d[B].cols, n - size)]]) * undone, "gain-back", marks=1, **_FINAL
    )
