"""Pole placement: three methods for one input, and the reductions of every other case to it.

On the output side each formula is written transposed, so that an observer is designed in its own terms.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ..._algebra import linear
from ..._algebra.matrix import Matrix, eye, hstack, zeros
from ..._algebra.poly import Poly
from ..._algebra.scalar import ONE, Scalar, symbol
from ..._algebra.truth import polynomials
from ..._base.terms import Term, applied, call, literal, matrix, mul, ref, sym, term
from ..._kernel.goals.core import wanted_polynomial, wanted_source
from ..._kernel.notation import (
    I,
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
    ne,
    negation,
    polyval,
    provided,
    quotient,
    rank,
    same,
)
from ..._kernel.record import Level, Look
from ..derivation import Derivation, Impossible, Unanswerable, in_unknowns
from .arithmetic import at_matrix, in_factors, inverse, rank_of
from .companion_form import companion_krylov, is_in_form, say_in_form
from .duality import Pair, krylov, rank_test, subspace
from .eigenvalues import characteristic
from .hidden_modes import hidden_modes_of
from .several_inputs import by_luenberger_form, is_much_smaller, smallest_design


def place_poles(d: Derivation, pair: Pair, name: str, refusal: str = "cannot-place") -> Term:
    """The gain `name` that gives the pair's loop the part's wanted poles, from the rank test on.

    If hidden modes rule them out, the sentence `refusal` says so, and the modes are the answer.
    """
    n = d[pair.A].rows
    if not d.question.fixed and d[pair.B].shape == (1, 1) and not any(d[pair.B]):
        about = {"loop": pair.closed(sym(name)), "own": pair.A}
        d.claim("place-scalar-hidden", same(pair.B, 0), about=about, marks=1)
        return _around_fixed_modes(d, pair, wanted(d), charpoly(pair.A, d.s), name, refusal)
    if _is_scalar(d, pair):
        d.claim(
            "place-scalar-rank", ne(pair.B, 0), about={"dual": pair.side.dual, "partial": n < d.n}, marks=1
        )
        found = term(1)
    else:
        _, found = rank_test(d, pair.side, pair.A, pair.B)
    p = wanted(d)
    count = d.count(degree(p, d.s))
    if d.count(found) < n:
        return _around_fixed_modes(d, pair, p, hidden_modes_of(d, pair), name, refusal)
    if count != n:
        amount = (
            f"all {n} poles can move"
            if count < n
            else f"there {'is 1 pole' if n == 1 else f'are {n} poles'} to place"
        )
        raise Unanswerable(wanted_source(d.question), f"{amount}, so give {n}, not {count}")
    return _gain(d, pair, p, name)


def confirmed(d: Derivation, closed: Term) -> Term:
    """The polynomial of a closed loop, with its factors."""
    value = d[charpoly(closed, d.s)]
    return d.let(
        None,
        charpoly(closed, d.s),
        "place-check-polynomial",
        name="polynomial",
        value=value,
        after=in_factors(d, value),
        look=Look.VALUE,
    )


def feedback_pair(d: Derivation, A: Term, B: Term) -> Pair:
    return Pair(A, B, negative=d.question.negative)


def closed_loop(d: Derivation, A: Term, B: Term, K: Term) -> Term:
    return feedback_pair(d, A, B).closed(K)


def wanted(d: Derivation) -> Term:
    """The step for the polynomial that the part asks for."""
    source = wanted_source(d.question)
    poles = () if source == "polynomial" else d.question.givens[source]
    return wanted_step(d, wanted_polynomial(d.question), poles)


def wanted_step(d: Derivation, formula: Term, poles: Sequence[Scalar]) -> Term:
    """The wanted polynomial, multiplied out from its factors if the poles were given."""
    if not poles:
        return d.let("p(s)", formula, "wanted-polynomial", look=Look.VALUE, marks=1)
    factors = [literal(d[d.s] - pole) ** poles.count(pole) for pole in dict.fromkeys(poles)]
    return d.let(
        "p(s)",
        formula,
        "wanted-polynomial",
        before=(mul(*factors),),
        look=Look.VALUE | Look.ALWAYS_BEFORE,
        marks=1,
    )


def _gain(d: Derivation, pair: Pair, p: Term, name: str) -> Term:
    """The gain for a pair with no hidden modes."""
    method, side = _METHODS[d.question.options.get("method", "ackermann")], pair.side
    A, B = (d[x] for x in pair.columns)
    if _is_scalar(d, pair):
        return _scalar_gain(d, pair, p, name)
    if B.cols == 1:
        return method(d, pair, p, name)
    choice, wanted = _single_input(d, A, B), Poly.of(d[p], d.s.data)
    if not (d.question.fixed or A.symbols or B.symbols or wanted.symbols):
        design = smallest_design(A, B, wanted)
        if is_much_smaller(design.gain, _through_one_input(A, B, wanted, *choice)):
            return by_luenberger_form(d, pair, p, name, design)
    F, g = (d[side.turned(literal(x))] for x in choice)
    direction = d.choose(
        "g", g, lambda g: [same(generic(rank(g)), 1)], "one-input", about={"dual": side.dual}, marks=1
    )
    single, first = pair._replace(B=d.let(side.given.lower(), side.times(pair.B, direction))), None
    if any(F):
        derived = not d.question.keeps_released_steps
        if derived:
            _show_heymann(d, pair, single.B, choice[1])
        first = d.choose(
            f"{name[0]}_0",
            d[pair.signed(literal(F))],
            lambda K: [provided(invertible(ctrb(*single._replace(A=pair.closed(K)).columns)))],
            "heymann-gain" if derived else "heymann",
            about={"dual": side.dual, "negative": pair.negative},
            marks=1,
        )
        single = single._replace(A=d.let("A_0", pair.closed(first)))
    if _is_scalar(d, single):
        method = _scalar_gain
    else:
        rank_of(d, d.call(krylov, side, single.A, single.B, "W_g" if side.dual else "W_b"))
    spread = side.times(direction, method(d, single, p, name[0].lower()))
    return d.let(name, first + spread if first else spread, "all-inputs", about={"dual": side.dual}, marks=1)


def _is_scalar(d: Derivation, pair: Pair) -> bool:
    """Whether the pair is two numbers, with a pole that moves, and no method is asked for."""
    return not d.question.fixed and d[pair.B].shape == (1, 1) and d.holds(ne(pair.B, 0))


def _scalar_gain(d: Derivation, pair: Pair, p: Term, name: str) -> Term:
    pole = literal(d[-coefficient(p, d.s, 0)])
    a, b = (literal(d[x][0, 0]) for x in (pair.A, pair.B))
    return d.let(
        name,
        pair.signed(inv(pair.B) * (pair.A - pole * I)),
        "place-scalar",
        before=(pair.signed((a - pole) / b),),
        about={"loop": pair.closed(sym(name)), "pole": pole, "zero": d.question.task == "zero-assignment"},
        look=Look.VALUE | Look.ALWAYS_BEFORE,
        marks=2,
    )


def _show_heymann(d: Derivation, pair: Pair, b: Term, g: Matrix) -> None:
    """The vectors from which the first gain is made."""
    side, (A, B) = pair.side, pair.columns
    states, inputs = _heymann_chain(d[A], d[B], g)
    alone = d.let(None, generic(rank(ctrb(A, side.turned(b)))), name="alone", level=Level.HIDDEN)
    about = {"dual": side.dual, "rank": alone, "short": d.count(alone) < states.rows, "A": A, "B": B}
    U = d.let("U", literal(inputs), level=Level.HIDDEN)
    last = states.rows - 1

    def follows(X: Term) -> list[Term]:
        n, moved = states.rows, A * X + B * U
        return [same(block(X, 0, n, 1, n), block(moved, 0, n, 0, last)), provided(invertible(X))]

    X = d.let("X", literal(states), claims=follows, level=Level.HIDDEN)
    d.say("heymann-chain", X, U, about=about)


def _through_one_input(A: Matrix, B: Matrix, p: Poly, F: Matrix, g: Matrix) -> Matrix:
    """The gain that F and g lead to."""
    first = A - B @ F
    last = linear.inverse(hstack([first**k @ B @ g for k in range(A.rows)])).take([A.rows - 1])
    return F + g @ last @ p.at_matrix(first)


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
    states, inputs = _heymann_chain(A, B, g)
    return -inputs @ linear.inverse(states)


def _heymann_chain(A: Matrix, B: Matrix, g: Matrix) -> tuple[Matrix, Matrix]:
    """Follow x -> Ax from Bg, and add a column of B wherever that gives nothing new: the x and the u."""
    states, inputs, none = [B @ g], [], zeros(B.cols, 1)
    while len(states) < A.rows:
        choices = (u for u in (none, *eye(B.cols).columns()))
        inputs.append(
            next(u for u in choices if linear.rank(hstack([*states, A @ states[-1] + B @ u])) > len(states))
        )
        states.append(A @ states[-1] + B @ inputs[-1])
    return hstack(states), hstack([*inputs, none])


def _krylov_of(d: Derivation, pair: Pair) -> Term:
    """The pair's controllability or observability matrix, from an earlier step if there is one."""
    earlier = (
        result
        for key, result in reversed(d.done.items())
        if key[0] is krylov and (key[2], key[3][0], key[4][0]) == (pair.side, d[pair.A], d[pair.B])
    )
    return next(earlier, None) or d.call(krylov, pair.side, pair.A, pair.B, "W_r")


def last_row(n: int) -> Term:
    """[0 ... 0 1]."""
    return matrix([[int(j == n - 1) for j in range(n)]])


def ackermann(d: Derivation, pair: Pair, p: Term, name: str) -> Term:
    A, times, W = pair.A, pair.side.times, _krylov_of(d, pair)
    at_A = d.let(
        _at(d, p, A), at_matrix(d, p, A), "polynomial-at-matrix", name="pA", about={"matrix": A}, marks=2
    )
    last = pair.side.stacked(list(last_row(d[A].rows).args[0].args))
    return d.let(name, pair.signed(times(times(last, inverse(d, W)), at_A)), "ackermann", marks=2)


def _at(d: Derivation, p: Term, A: Term) -> Term:
    """The symbol p(A), with the letter that p is written by."""
    step = d.step_of(p)
    return applied(step.symbol.data if step.symbol else "p", A)


def _by_companion_form(d: Derivation, pair: Pair, p: Term, name: str) -> Term:
    A, side, W = pair.A, pair.side, _krylov_of(d, pair)
    n, dual = d[A].rows, side.dual
    target = None
    if is_in_form(d, side, A, pair.B):
        say_in_form(d, side, A, pair.B, "companion-already")
        letter = "chi(s)" if ref("A") == A else "chi_0(s)"
        chi = d.let(
            letter, charpoly(A, d.s), "companion-read-off", about={"dual": dual}, look=Look.VALUE, marks=1
        )
    else:
        chi = d.call(characteristic, A) if ref("A") == A else characteristic(d, A, "chi_0(s)")
        target = companion_krylov(d, side, chi, n)
    order = range(n)[:: -1 if d.option("companion") == "top" else 1]
    new, old = (p, chi) if pair.negative else (chi, p)
    gaps = side.stacked([coefficient(new, d.s, k) - coefficient(old, d.s, k) for k in order])
    gain = d.let(
        f"{name[0].upper()}_{side.subscript}" if target else name,
        gaps,
        "companion-gain",
        about={"dual": dual, "wanted_first": pair.negative},
        look=Look.KEEP_ZEROS,
        marks=2,
    )
    if not target:
        return gain
    symbol = inv(sym("T")) if (d.option("coordinates") == "x = Tz") != dual else sym("T")
    formula = side.times(target, inverse(d, W))
    into = d.let(
        symbol, formula, "companion-coordinates", name="into_companion", about={"dual": dual}, marks=1
    )
    return d.let(name, side.times(gain, into), "companion-gain-back", marks=1)


def _by_matching(d: Derivation, pair: Pair, p: Term, name: str) -> Term:
    (A, B), side = pair.columns, pair.side
    n = d[A].rows
    names = [d.fresh(f"{name[0].lower()}_{i}", f"f_{i}", f"kappa_{i}") for i in range(1, n + 1)]
    unknown = literal(d[side.stacked([literal(symbol(x)) for x in names])])
    closed = d.let(
        pair.closed(sym(name)),
        pair.closed(unknown),
        "matching",
        about={"gain": unknown, "letter": sym(name), "dual": side.dual},
        look=Look.VALUE,
    )
    chi = Poly.of(d[characteristic(d, closed, None, "matching-polynomial")], d.s.data)
    solution = last_row(n) * inv(ctrb(A, B)) * polyval(p, d.s, A)

    def equations(*gains: Term) -> list[Term]:
        return [
            same(in_unknowns(chi[i], dict(zip(names, gains))), coefficient(p, d.s, i))
            for i in reversed(range(n))
        ]

    *gains, _ = d.unknowns(names, pair.signed(solution), equations, "gains")
    direct = {chi[i] for i in range(n)} == set(map(symbol, names))  # the equations are their own solution
    look, outcome = (Look.PLAIN, {"outcome": tuple(equations(*gains))}) if direct else (Look.CLAIMS, {})
    d.claim("matching-equations", *equations(*gains), about=outcome, look=look, marks=2)
    d.say("matching-solved", *gains, about={"single": n == 1, "direct": direct}, marks=1)
    return d.let(name, side.stacked(gains), marks=1)


_METHODS = {"ackermann": ackermann, "ccf": _by_companion_form, "matching": _by_matching}


def _around_fixed_modes(d: Derivation, pair: Pair, p: Term, hidden: Term, name: str, refusal: str) -> Term:
    """The gain for a pair with hidden modes: the rest of the poles are placed on the part that can move."""
    s, n, side = d.s, d[pair.A].rows, pair.side
    size, width, dual = n - d.count(degree(hidden, s)), d[pair.columns[1]].cols, side.dual
    modes = d.let(None, distinct_roots(hidden, s), name=side.words[2], level=Level.HIDDEN)
    count, together = d.count(degree(p, s)), d.count(degree(call("lcm", p, hidden, s), s))
    if count <= n < together and count != size:
        proof = provided(negation(divides(hidden, p, s)))
        d.claim(refusal, proof, about={"modes": modes}, level=Level.ANSWER, look=Look.VERDICT, marks=2)
        raise Impossible(**{side.words[2]: modes})
    if count != size and together != n:
        raise Unanswerable(
            wanted_source(d.question),
            f"{size} of the {n} poles can move, so give {size}, or all {n}; not {count}",
        )
    movable = p if count == size else quotient(p if count == n else call("lcm", p, hidden, s), hidden, s)
    target = d.let(
        f"p_{side.subscript}(s)",
        movable,
        "movable-polynomial",
        about={"modes": modes, "listed": count != size, "dual": dual},
        marks=1,
    )

    def none(states: int) -> Term:
        return call("zeros", states, width) if dual else call("zeros", width, states)

    if not size:
        return d.let(name, none(n), "nothing-moves")
    part, back = _split(d, pair, size)
    gain = _gain(d, part, target, f"{name[0]}_r")
    padded = side.stacked([gain, none(n - size)])
    about = {"dual": dual, "unmoved": back is None}
    return d.let(name, side.times(padded, back) if back else padded, "gain-back", about=about, marks=1)


def _split(d: Derivation, pair: Pair, size: int) -> tuple[Pair, Term | None]:
    """The reachable or observable part, and any matrix that takes a gain back from its coordinates."""
    A, B, side, dual = pair.A, pair.B, pair.side, pair.side.dual
    V = d.call(subspace, side, rank_test(d, side, A, B)[0])
    rest = d.choose(
        "V_o" if dual else "V_u",
        linear.extension(d[V], eye(d[A].rows)),
        lambda U: [provided(invertible(matrix([[V, U]])))],
        level=Level.HIDDEN,
    )
    columns = matrix([[rest, V] if dual else [V, rest]])
    if d[columns] == eye(d[A].rows) and not d.question.keeps_released_steps:
        d.say("split-already", about={"dual": dual})
        return _leading_pair(d, pair, A, B, size), None
    basis = d.let(
        "S", columns, "split-basis", about={"dual": dual}, look=Look.VALUE, cuts=((), (size,)), marks=1
    )
    undone = inverse(d, basis)
    new_A = d.let(None, undone * A * basis, "split-model", about={"dual": dual}, cuts=((size,), (size,)))
    new_B = (
        d.let(None, B * basis, cuts=((), (size,))) if dual else d.let(None, undone * B, cuts=((size,), ()))
    )
    return _leading_pair(d, pair, new_A, new_B, size), basis if dual else undone


def _leading_pair(d: Derivation, pair: Pair, A: Term, B: Term, size: int) -> Pair:
    dual = pair.side.dual
    rows, cols = (d[B].rows, size) if dual else (size, d[B].cols)
    A_r = d.let("A_r", block(A, 0, size, 0, size), "reachable-pair", about={"dual": dual}, look=Look.VALUE)
    B_r = d.let(f"{pair.side.given}_r", block(B, 0, rows, 0, cols), look=Look.VALUE)
    return pair._replace(A=A_r, B=B_r)
