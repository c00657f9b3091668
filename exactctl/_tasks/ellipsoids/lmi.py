"""State feedback from a linear matrix inequality: a solution, or a proof that there is none."""

from __future__ import annotations

import math
from collections.abc import Iterable

from ..._algebra import linear
from ..._algebra.functions import approximate
from ..._algebra.matrix import Matrix, eye, hstack, vstack, zeros
from ..._algebra.poly import Poly
from ..._algebra.scalar import ZERO, Scalar, rational
from ..._algebra.structure import is_diagonal
from ..._algebra.truth import FALSE
from ..._base.errors import Undecided
from ..._base.terms import Term, add, call, literal, ref, sym, word
from ..._kernel.goals.ellipsoids import (
    DECAY,
    X0,
    decay_claims,
    decay_side,
    dual_claims,
    dual_form,
    fed_back,
    limited,
    lmi_claims,
    movable,
    peaks,
    shifted_by_decay,
    stacked_limits,
)
from ..._kernel.goals.setting import A, B
from ..._kernel.notation import (
    charpoly,
    distinct_roots,
    hidden_polynomial,
    inv,
    invertible,
    lt,
    negation,
    provided,
    same,
    stable,
)
from ..._kernel.record import Level, Look
from ..._kernel.values import scalar, symbols_in
from ..derivation import Answers, Cell, Derivation, Impossible, Unanswerable
from ..shared.arithmetic import BY_HAND
from ..shared.barrier import roundings
from ..shared.duality import Pair
from ..shared.eigenvalues import has_plain_roots
from ..shared.hidden_modes import hidden_modes_of
from ..shared.lmi_candidates import Proposer, floats
from ..shared.lyapunov_equation import leading_minors, solve_lyapunov
from ..shared.scalar_lmi import by_hand, in_entries, input_too_small
from ..shared.several_inputs import is_much_smaller, smallest_design
from ..shared.working import control_law, numbers, vector, worked

_RADII = (4.0, 40.0, 1e3, 1e5, 1e7)  # of the balls in which Q and Y are sought, with x0 of length 1


def solve(d: Derivation) -> Answers:
    _require_sense(d)
    d.say("lmi-meaning", about={"decays": bool(d[DECAY])})
    fixed = call("generic", hidden_polynomial(shifted_by_decay(d.question, A), B, d.s))
    if d[stable(fixed, d.s)] == FALSE:
        hidden = hidden_modes_of(d, Pair(A, B))
        modes = d.let(None, distinct_roots(hidden, d.s), name="uncontrollable_modes", level=Level.HIDDEN)
        stuck = provided(negation(movable(d.question)))
        d.claim(
            "lmi-too-slow",
            stuck,
            about={"modes": modes, "decays": bool(d[DECAY])},
            level=Level.ANSWER,
            look=Look.VERDICT,
            marks=2,
        )
        raise Impossible(uncontrollable_modes=modes)
    Q, K = _within_limits(d) if limited(d.question) else _by_lyapunov(d)
    searched = bool(limited(d.question))
    look = Look.BOX | Look.VALUE if searched else Look.BOX
    Y = d.let("Y", K * Q, "" if searched else "lmi-product", level=Level.ANSWER, look=look, marks=1)
    if searched:
        gain = sym("K"), numbers(d, Y) * numbers(d, inv(Q))
        worked(d, "lmi-recovered", gain, level=Level.ANSWER, look=Look.BOX)
    control_law(d, "lmi-law", K)
    _prove(d, Q, Y, K)
    if d.n == 2:
        drawn = {name: ref(name) for name in limited(d.question)}
        drawn |= {name[0]: fed_back(d.question, x, u * K) for name, (x, u) in limited(d.question).items()}
        if d.has("x0"):
            drawn["start"] = X0
        d.figure("ellipse", {"shape": Q, "closed": fed_back(d.question, A, B * K), **drawn})
    return {"Q": Q, "Y": Y, "K": K}


def _require_sense(d: Derivation) -> None:
    for name in limited(d.question):
        if not d.has("x0"):
            raise Unanswerable(name, "a limit needs x0, the state that the motion starts from")
    if d.has("y_max") and not d.has("C"):
        raise Unanswerable("y_max", "a limit on the outputs needs C")
    if d.discrete and d[lt(DECAY, 1)] == FALSE:
        raise Unanswerable(
            "decay",
            "in discrete time the poles get moduli below 1 - decay, so decay must be less than 1",
        )


def _fast_gain(d: Derivation) -> Matrix:
    """A gain of u = -Kx that moves every mode that can move.

    The chains b, Ab, ... of the inputs make A block triangular, and Ackermann's formula places each block.
    Where Luenberger's form gives the same poles with a much smaller gain, that one is taken.
    """
    F, n = d[A], d.n
    if not any(d[B]) or d.holds(stable(charpoly(shifted_by_decay(d.question, A), d.s), d.s)):
        return zeros(d.m, n)
    columns, spans = list[Matrix](), []
    for column in d[B].columns():
        start = len(columns)
        while len(columns) < n and linear.rank(hstack([*columns, column])) > len(columns):
            columns.append(column)
            column = F @ column
        spans.append(range(start, len(columns)))
    T = hstack([*columns, linear.extension(hstack(columns), eye(n))])
    back = linear.inverse(T)
    edge = d[DECAY] if d[DECAY].symbols else rational(math.floor(approximate(d[DECAY]).real))

    def pole(k: int) -> Scalar:
        return ZERO if d.discrete else -edge - k - 1

    def row(span: range) -> Matrix:
        wanted = Poly.from_roots([pole(k) for k in range(len(span))])
        return wanted.at_matrix((back @ F @ T).take(span, span)).take([len(span) - 1]) @ back.take(span)

    chained = vstack([row(span) if span else zeros(1, n) for span in spans])
    if d.m == 1 or len(columns) < n or chained.symbols or F.symbols or d[B].symbols:
        return chained
    wanted = Poly.from_roots([pole(k) for span in spans for k in range(len(span))])
    shared = smallest_design(F, d[B], wanted).gain
    return shared if is_much_smaller(shared, chained) else chained


def _by_lyapunov(d: Derivation) -> tuple[Term, Term]:
    """Without limits any gain that is fast enough will do, and its Lyapunov equation gives Q."""

    def loop(K: Term) -> Term:
        return shifted_by_decay(d.question, fed_back(d.question, A, B * K))

    def fast(K: Term) -> list[Term]:
        return [provided(stable(charpoly(loop(K), d.s), d.s))]

    exact = gain = d.question.signed(_fast_gain(d))
    if exact.domain is None and not any(d[x].symbols for x in (A, B, DECAY)):
        gain = next((K for K in roundings(floats(exact)) if _all_hold(d, fast(literal(K)))), exact)
    about: dict[str, object] = {
        "decays": bool(d[DECAY]),
        "needless": not any(exact),
        "rounded": gain != exact,
    }
    poles = literal(d[charpoly(fed_back(d.question, A, B * literal(exact)), d.s)])
    if any(exact) and d.m == 1 and d.n < BY_HAND:
        loop_of = fed_back(d.question, A, B * vector(d, "k", d.n).T)
        about["general"] = general = numbers(d, charpoly(loop_of, d.s))
        d.aside("", same(charpoly(loop_of, d.s), general), level=Level.HIDDEN)
        all_move = not symbols_in(d[hidden_polynomial(A, B, d.s)])
        if all_move and d[poles].symbols == {d.s.data} and has_plain_roots(d, poles):
            about["chosen"] = distinct_roots(poles, d.s)
        about["gains"] = numbers(d, vector(d, "k", d.n).T)
    K = d.choose(
        "K",
        gain,
        fast,
        "lmi-gain",
        about=about | {"polynomial": poles},
        level=Level.ANSWER,
        look=Look.BOX,
        marks=2,
    )
    X = _lyapunov_solution(d, d.let("F", loop(K), "lmi-loop"))
    if not any(d[x].symbols for x in (X, A, B, DECAY)) and _denominator(d[X]) is None:
        X = _rounded(d, X, K)
    factor = rational(_denominator(d[X]) or 1)
    if d.has("x0"):
        needed = scalar(d[X0.T * inv(X) * X0]) / factor
        if needed.symbols:
            factor *= needed + 1
        elif not d.holds(call("le", literal(needed), 1)):
            factor *= needed.integer or math.floor(approximate(needed).real * (1 + 1e-9)) + 1
    return d.let(
        "Q",
        literal(factor) * X,
        "lmi-scaled",
        about={"scaled": factor != 1},
        level=Level.ANSWER,
        look=Look.BOX | Look.NO_NUMBERS,
        marks=2,
    ), K


def _lyapunov_solution(d: Derivation, F: Term) -> Term:
    """X for the right side -I. In discrete time it is a series, which a deadbeat gain cuts short."""
    identity = call("eye", d.n)
    if not d.discrete or d.question.keeps_released_steps or d.n == 1 or not d.holds(same(F**d.n, 0)):
        return solve_lyapunov(d, "X", F, identity, look=Look.DECIMALS)
    powers = [F**k if k > 1 else F for k in range(1, d.n)]
    return d.let(
        "X",
        add(identity, *(M * M.T for M in powers)),
        "lmi-series",
        claims=lambda X: [same(F**d.n, 0), same(X - F * X * F.T, identity)],
        look=Look.DECIMALS,
        marks=2,
    )


def _denominator(M: Matrix) -> int | None:
    """The common one, if it is small."""
    common = math.lcm(*(int(x.q.q) for x in M)) if M.domain is not None else None
    return common if common and common <= 1000 else None


def _rounded(d: Derivation, X: Term, K: Term) -> Term:
    """A matrix of short fractions near X that still proves the decay, or else X."""

    def claims(Q: Term) -> list[Term]:
        return decay_claims(d.question, d.evaluate, Q, K * Q, K)

    for M in roundings(floats(d[X]), definite=True)[1::2]:
        if linear.determinant(M) and _all_hold(d, claims(literal(M))):
            return d.choose("X_r", M, claims, "lmi-rounded")
    return X


def _all_hold(d: Derivation, claims: Iterable[Term]) -> bool:
    return all(map(d.holds, claims))


def _solves(d: Derivation, Q: Term, K: Term) -> bool:
    return d.holds(invertible(Q)) and _all_hold(d, lmi_claims(d.question, d.evaluate, Q, K * Q, K))


def _proposed(d: Derivation, shape: Matrix, gain: Matrix) -> tuple[Term, Term]:
    key = "lmi-proposed"
    if d.n == d.m == 1:
        by_hand(d, shape[0, 0], (gain @ shape)[0, 0])
        key = "lmi-scalar-chosen"
    elif d.n <= BY_HAND and d.m == 1:
        in_entries(d, shape, gain @ shape)
    Q = d.choose("Q", shape, lambda Q: [call("gt", Q, 0)], key, level=Level.ANSWER, look=Look.BOX, marks=2)
    return Q, d.choose(
        "K",
        gain,
        lambda K: lmi_claims(d.question, d.evaluate, Q, K * Q, K),
        level=Level.ANSWER,
        look=Look.QUIET,
        marks=2,
    )


def _within_limits(d: Derivation) -> tuple[Term, Term]:
    """Q and K from a numerical search, rounded until they meet the inequalities exactly."""
    if any(map(symbols_in, d.question.givens.values())):
        raise Undecided("an LMI with limits is searched numerically, so its parameters need 'values'")
    d.say("lmi-limits", look=Look.PARAGRAPH)
    proposer = Proposer(d)
    _refute(d, proposer.plain_certificates())
    for radius in _RADII:
        for shape, gain in proposer.solutions(radius):
            if _solves(d, literal(shape), literal(d.question.signed(gain))):
                return _proposed(d, shape, d.question.signed(gain))
    _refute(d, proposer.certificates())
    raise Undecided(
        "neither a solution nor a proof that there is none was found; "
        "the limits may be at the very edge of what is possible, so try looser or tighter ones"
    )


def _prove(d: Derivation, Q: Term, Y: Term, K: Term) -> None:
    """The steps that show Q, Y and K to meet every inequality."""
    look = Look.CHECK if d.n <= 2 and not d.discrete and not d[Q].symbols else Look.CHECK | Look.NO_NUMBERS
    formula = decay_side(d.question, Q, Y)
    if d.discrete and d.n < BY_HAND and not d[formula].symbols:
        side = _discrete_side(d, Q, Y)
    else:
        side = d.let("M", formula, "lmi-check", look=look)
    key, by_minors = "lmi-holds", not d[Q].symbols
    if by_minors and d.n == 1:
        key = "lmi-scalar-holds"
    elif by_minors and is_diagonal(d[side]) and not (d[side].symbols or d.question.keeps_released_steps):
        key, by_minors = "lmi-diagonal-holds", not is_diagonal(d[Q])
        if by_minors:
            leading_minors(d, Q, "lmi-minors")
    elif by_minors:
        leading_minors(d, Q, "lmi-minors")
        leading_minors(d, -side, "lmi-more-minors", "mu")
    d.claim(key, *decay_claims(d.question, d.evaluate, Q, Y, K), about={"by_minors": by_minors})
    if d.has("x0"):
        d.let(
            None,
            X0.T * inv(Q) * X0,
            "lmi-start",
            claims=lambda x: [provided(call("le", x, 1))],
            look=Look.PLAIN if d.n <= 2 else Look.NO_NUMBERS,
        )
    if found := peaks(d.question, Q, K):
        _show_peaks(d, Q, K)
        rows: list[list[Cell]] = [
            [f"{_signal(d, letter, i)}^2", peak, most] for letter, i, peak, most in found
        ]
        claims = tuple(call("le", peak, most) for _, _, peak, most in found)
        labels: list[Cell] = [None, word("largest"), word("limit")]
        if len(found) == 1:
            d.claim("lmi-one-within", *claims, about={"most": numbers(d, found[0][3])})
        else:
            d.table("lmi-within", list(zip(labels, *rows)), ((1,), (1,)), claims=claims)


def _discrete_side(d: Derivation, Q: Term, Y: Term) -> Term:
    """The left side of the inequality, with its product written out."""
    loop = fed_back(d.question, A * Q, B * Y)
    in_numbers = fed_back(d.question, numbers(d, A) * numbers(d, Q), numbers(d, B) * numbers(d, Y))
    worked(d, "lmi-check-loop", (loop, in_numbers), look=Look.CHECK)
    product = numbers(d, loop) * numbers(d, inv(Q)) * numbers(d, loop.T)
    side = decay_side(d.question, Q, Y)
    rest = numbers(d, product - side)
    lines = product - rest, numbers(d, product) - rest
    return d.let("M", side, "lmi-check-side", before=lines, look=Look.NO_NUMBERS)


def _signal(d: Derivation, letter: str, i: int) -> str:
    """The name of a limited entry, which needs no index if it is the only one."""
    return f"{letter}_{i + 1}" if d[ref(f"{letter}_max")].rows > 1 else letter


def _show_peaks(d: Derivation, Q: Term, K: Term) -> None:
    """For each limited signal hx, its row h and its largest square."""
    h = sym("h")
    for name, (x, u) in limited(d.question).items():
        for i, entries in enumerate(d[fed_back(d.question, x, u * K)].entries):
            row = literal(Matrix([entries]))
            peak = row * numbers(d, Q) * numbers(d, row.T)
            about = {"signal": sym(_signal(d, name[0], i)), "row": row}
            look = Look.PLAIN if d.n < BY_HAND else Look.VALUE
            worked(d, "lmi-peak", (h * sym("Q") * h.T, peak), about=about, look=look)


def _refute(d: Derivation, candidates: Iterable[tuple[Matrix, Matrix, Matrix]]) -> None:
    """Ends the derivation if one of them is a certificate."""
    found = next((x for x in candidates if _all_hold(d, dual_claims(d.question, *map(literal, x)))), None)
    if found is None:
        return
    input_too_small(d)
    signals, limits = stacked_limits(d.question)
    H = d.let("H", signals, "lmi-stacked", look=Look.VALUE)
    b = d.let(d.fresh("b"), limits, look=Look.VALUE)
    Z, W, weights = (
        d.choose(
            name,
            value,
            lambda M: [call("ge", M, 0)],
            "lmi-multipliers" if name == "Z" else "",
            level=Level.ANSWER,
            look=Look.BOX,
            marks=1,
        )
        for name, value in zip(("Z", "W", "Lambda"), found)
    )
    d.let("S", dual_form(d.question, Z, W, weights, H), "lmi-dual-form", look=Look.NO_NUMBERS)
    strict = any(d[Z])
    needed = d.let(None, X0.T * W * X0, "lmi-dual-trace", about={"strict": strict}, look=Look.NO_NUMBERS)
    allowed = d.let(None, b.T * weights * b, look=Look.NO_NUMBERS)
    d.claim(
        "lmi-infeasible",
        *dual_claims(d.question, Z, W, weights),
        about={"needed": needed, "allowed": allowed},
        level=Level.ANSWER,
        look=Look.VERDICT,
        marks=1,
    )
    raise Impossible(Z=Z, W=W, Lambda=weights)
