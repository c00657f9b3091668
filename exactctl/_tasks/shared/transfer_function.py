"""The transfer function of a model."""

from __future__ import annotations

from ..._algebra.matrix import Matrix, eye
from ..._algebra.poly import Poly
from ..._algebra.scalar import ONE, Scalar, symbol
from ..._algebra.structure import is_diagonal
from ..._base.errors import MathError
from ..._base.terms import Term, add, applied, call, equalities, literal, matrix, mul, ref, sym, term
from ..._kernel.evaluate import Evaluator
from ..._kernel.goals.models import Motion, transformed
from ..._kernel.goals.setting import transfer
from ..._kernel.notation import I, det, entry, inv, same
from ..._kernel.record import Level, Look, Question
from ..derivation import About, Derivation
from .arithmetic import BY_HAND, by_hand, expansion, in_factors, inverse
from .eigenvalues import characteristic
from .working import fills_a_page, worked

A, B, C, D = map(ref, "ABCD")
MOST_MINORS = 6  # that a sentence lists
_POLYNOMIAL = ("num", "add", "neg", "mul", "pow", "paren")


def plain(d: Derivation, M: Term) -> Term:
    """A 1 by 1 matrix as its entry."""
    return entry(M, 0, 0) if isinstance(d[M], Matrix) and d[M].shape == (1, 1) else M


def from_model(
    d: Derivation, A: Term, B: Term, C: Term, D: Term, name: str = "G", s: Term | None = None
) -> Term:
    """C(sI - A)^-1 B + D, by the adjugate over the determinant. `s` is needed where it is not the model's."""
    s, n = s or d.s, d[A].rows
    head, formula = applied(name, s), call("lowest_terms", transfer(A, B, C, D, s), s)
    written: tuple[Term, ...] = (transfer(A, B, C, D if any(d[D]) else term(0), s),) if n == 1 else ()
    if n == 1 and d[D].shape == (1, 1):
        a, b, c, direct = (literal(d[x][0, 0]) for x in (A, B, C, D))
        fraction = Term("mul", (c, b), "dot") / (s - a if d[a] else s)
        written += (fraction + direct if d[direct] else fraction,)
    if n > 1:
        d.say(
            "transfer-formula",
            about={"whole": transfer(A, B, C, D if any(d[D]) else term(0), s), "head": head},
        )
    if 1 < n <= 2 * BY_HAND:
        pencil = d.let(None, s * I - A, "transfer-pencil", level=Level.FULL, look=Look.VALUE)
        if s == d.s:
            chi = d.call(characteristic, A) if ref("A") == A else characteristic(d, A, None, "")
        else:
            chi = d.let(None, call("charpoly", A, s), before=expansion(d[pencil]), marks=1)
        level = Level.BRIEF if n <= BY_HAND else Level.HIDDEN
        whole = call("resolvent_adjugate", A, s)
        is_aside = n == BY_HAND and d.question.task != "transfer-function" and fills_a_page(d, whole, B)
        if not d.question.keeps_released_steps and not is_aside:
            d.say("transfer-adjugate", about={"size": n}, level=level)
        look = Look.QUIET if is_aside else Look.PLAIN
        adjugate = d.let(None, whole, level=level, look=look, marks=int(n <= BY_HAND))
        if is_aside:
            worked(d, "transfer-adjugate-column", (whole * B, adjugate * B), look=Look.VALUE)
        look = Look.PLAIN if n <= BY_HAND else Look.VALUE
        if n == 2 and s != d.s and any(x.frame.exponential and not x.symbols for x in d[B]):
            look = Look.FILLED  # the entries go in although the result is rounded
        above = d.let(None, C * adjugate * B, about={"row_name": "row-numerator"}, look=look, marks=1)
        ratio = plain(d, above) / chi if d[above].shape == (1, 1) else term(1) / chi * above
        formula = call("lowest_terms", ratio + D if any(d[D]) else ratio, s)
        if d[above].shape == (1, 1) and s != d.s and not d.question.keeps_released_steps:
            _name_common_factor(d, d[above][0, 0], d[chi], s)
        if d[above].shape == (1, 1) and by_hand(d[pencil]):
            written = _divided(d, d[above][0, 0], d[chi], D, s)
    slips = {"no-feedthrough": plain(d, transfer(A, B, C, term(0), s))} if any(d[D]) else {}
    slips["sign-pencil"] = plain(d, transfer(-A, B, C, D, s))
    key = "transfer-result" if n > 1 else "transfer-direct"
    return d.let(
        head,
        plain(d, formula),
        key,
        name=name,
        before=written,
        about={"direct": any(d[D])},
        look=Look.VALUE | Look.ALWAYS_BEFORE,
        marks=2,
        spellings=name,
        slips=slips,
    )


def _name_common_factor(d: Derivation, above: Scalar, chi: Scalar, s: Term) -> None:
    """Unmarked: the factor that the division is about to cancel, if there is one."""
    left = call("denominators", matrix([[literal(above / chi)]]), s)
    if above and d[left][0, 0] != chi:
        factor = literal(chi / d[left][0, 0])
        d.aside("transfer-common", same(factor * entry(left, 0, 0), literal(chi)), about={"factor": factor})


def _divided(d: Derivation, above: Scalar, chi: Scalar, D: Term, s: Term) -> tuple[Term, ...]:
    """The quotient before the feedthrough is added, and in factors if some of them cancel."""
    left = d[call("denominators", matrix([[literal(above / chi)]]), s)][0, 0]
    cancelling: tuple[Term, ...] = ()
    if above and s == d.s and left != chi:
        cancelling = (uncancelled(d, above, chi),)
    if not any(d[D]):
        return cancelling
    reduced = (literal(above / chi),) if cancelling else ()
    return tuple(x + literal(d[D][0, 0]) for x in (literal(above) / literal(chi), *cancelling, *reduced))


def with_numbers(d: Derivation, A: Term, B: Term, C: Term, D: Term) -> tuple[Term, ...]:
    """C(sI - A)^-1 B + D with its numbers put in, for a single fraction of one or two states."""
    n, through = d[A].rows, transfer(A, B, C, term(0), d.s)
    if n not in (1, 2) or d[through].shape != (1, 1) or not all(by_hand(d[x]) for x in (A, B, C)):
        return ()
    b, c, chi = literal(d[B]), literal(d[C]), literal(d[call("charpoly", A, d.s)])
    if n == 1:
        fraction = (literal(d[C * B]) if d[B][0, 0] == 1 else Term("mul", (c, b), "dot")) / chi
    else:
        factors = (C, call("resolvent_adjugate", A, d.s), B)
        fraction = mul(term(1) / chi, *(matrix(map(literal, row) for row in d[M].entries) for M in factors))
    return (fraction + literal(d[D]) if term(0) != D and any(d[D]) else fraction,)


def uncancelled(d: Derivation, above: Scalar, below: Scalar) -> Term:
    """A quotient in monic factors, so that those which cancel can be seen."""

    def in_monic_factors(p: Scalar) -> Term:
        line = Poly.of(p, d.s.data)
        is_scaled = line.degree == 1 and line[1] != 1 and bool(line[0])
        return mul(literal(line[1]), literal(p / line[1])) if is_scaled else factored(d, p)

    return in_monic_factors(above) / in_monic_factors(below)


def factored(d: Derivation, p: Scalar) -> Term:
    """A polynomial as its leading coefficient times its monic factors."""
    monic = d[call("monic", literal(p), d.s)]
    factors = in_factors(d, monic)
    if not factors:
        return literal(p)
    return factors[0] if p == monic else mul(literal(p / monic), *factors)


def poles_by_minors(d: Derivation, G: Term) -> Term:
    """The step for the pole polynomial of a transfer matrix."""
    sizes = range(2, min(d[G].shape) + 1)
    d.say("transfer-minors", about={"larger": bool(sizes)})
    for size in sizes:
        found = d.let(None, call("minors", G, size), name="minors", level=Level.HIDDEN)
        if d[G].shape == (size, size) and (lines := expansion(d[G])):
            sides = (det(G), *lines, literal(d[det(G)]))
            about = {"size": size, "displayed": [equalities(*sides)]}
            d.claim("transfer-determinant", *(same(det(G), x) for x in lines), about=about)
            continue
        d.say(
            "transfer-minors-of-size",
            about={"size": size, "minors": found},
            level=Level.BRIEF if len(d[found]) <= MOST_MINORS else Level.FULL,
        )
    formula = call("pole_polynomial", G, d.s)
    return d.let("p(s)", formula, "transfer-pole-polynomial", after=in_factors(d, d[formula]), marks=1)


def cancels(d: Derivation) -> bool:
    """Whether G was written with a common factor. A zero in a matrix over one denominator has none."""
    lowest, written = call("denominators", ref("G"), d.s), ref("G_denominator")
    if d.question.keeps_released_steps or not any(d[ref("G")]):
        return not d.holds(same(lowest, written))
    pairs = (pair for x, *pair in zip(d[ref("G")], d[lowest], d[written]) if x)
    return not all(d.holds(same(*map(literal, pair))) for pair in pairs)


def _as_typed(d: Derivation) -> tuple[Term, ...]:
    """A single G with its numerator and denominator in factors, and nothing cancelled."""
    G, below = d[ref("G")], d[ref("G_denominator")]
    if G.shape != (1, 1) or not any(G):
        return ()
    return (uncancelled(d, G[0, 0] * below[0, 0], below[0, 0]),)


def typed_lead(question: Question, below: Scalar, s: Term) -> Scalar:
    """The number by which the denominator of G, as it was typed, differs from `below`; or else 1."""
    typed = question.typed.get("G")
    if not typed or typed.op != "div" or not all(x == s or x.op in _POLYNOMIAL for x in typed.args[1].walk()):
        return ONE
    lead: Scalar = Evaluator({})(typed.args[1]) / below
    return ONE if lead.q is None else lead


def transformed_equation(question: Question, P: Matrix, Q: Matrix) -> About:
    """What is said of P(s) V(s) = Q(s) U(s). One equation is written out, in its own letters."""
    motion, s = Motion(question), sym(question.variable)
    single = None
    if P.shape == Q.shape == (1, 1):
        own, held = (applied(x[0].upper() + x[1:], s) for x in (*motion.positions, *motion.inputs))
        single = call("eq", literal(P[0, 0]) * own, literal(Q[0, 0]) * held)
    typed = question.typed.get("ode")
    is_advanced = bool(typed and any(x.op == "apply" for x in typed.walk()))
    return {
        "single": single,
        "advanced": is_advanced,
        "variables": literal(Matrix([symbol(x)] for x in motion.positions)),
    }


def from_equations(d: Derivation) -> Term | None:
    """G by transforming the linear equations that the model was made of; None if there are none."""
    origin = d.question.origin.question if d.question.origin else None
    if not origin or "ode" not in origin.givens or d.question.keeps_released_steps:
        return None
    try:
        P, Q, R, S = map(Evaluator(dict(origin.givens)), transformed(origin))
        formula = literal(R) * inv(literal(P)) * literal(Q) + literal(S)
        if d[formula].shape != (d.p, d.m) or not d.holds(same(formula, transfer(A, B, C, D, d.s))):
            return None
    except MathError:
        return None
    direct = eye(P.rows) == R and not any(S)
    about = dict(transformed_equation(origin, P, Q))
    if not direct:
        about["single"] = None
    d.say("transfer-of-equations", about=about, look=Look.STATELESS)
    before: tuple[Term, ...]
    output, cancelled = None, False
    if about["single"]:
        common = (Q[0, 0] / P[0, 0]).denominator
        cancelled = Poly.of(common, d.s.data).degree < Poly.of(P[0, 0], d.s.data).degree
        before = (literal(Q[0, 0]) / literal(P[0, 0]),)
        before += (uncancelled(d, Q[0, 0], P[0, 0]),) if cancelled and any(Q) else ()
    else:
        left, right = d.let("P(s)", literal(P), marks=1), d.let("Q(s)", literal(Q), marks=1)
        solved = inverse(d, left) * right
        before = (solved,)
        if not direct:
            output = literal(R) * applied("V", d.s)
            output = output + literal(S) * applied("U", d.s) if any(S) else output
            before = (literal(R) * solved + literal(S) if any(S) else literal(R) * solved,)
    G = d.let(
        "G(s)",
        plain(d, call("lowest_terms", transfer(A, B, C, D, d.s), d.s)),
        "transfer-solved",
        before=before,
        about={"output": output, "cancels": cancelled},
        look=Look.VALUE | Look.ALWAYS_BEFORE,
        marks=4,
        spellings="G",
    )
    d.share("transfer function", A, B, C, G)
    return G


def _has_lone_modes(d: Derivation) -> bool:
    """Whether the model is small, with one input, one output and states that move alone."""
    is_small = 1 < d.n <= BY_HAND and d[D].shape == (1, 1) and by_hand(d[A])
    return is_small and is_diagonal(d[A]) and not d.question.keeps_released_steps


def _mode_by_mode(d: Derivation) -> Term:
    """G for a diagonal A, as a sum with one fraction for each state."""
    s, direct = d.s, [literal(x) for x in d[D] if x]
    whole = transfer(A, B, C, D if direct else term(0), s)
    d.say("transfer-diagonal", about={"whole": whole, "head": applied("G", s)})
    fractions = [
        Term("mul", (literal(c), literal(b)), "dot") / literal(d[s] - d[A][i, i])
        for i, (c, b) in enumerate(zip(d[C], d[B]))
    ]
    slips = {"no-feedthrough": plain(d, transfer(A, B, C, term(0), s))} if direct else {}
    slips["sign-pencil"] = plain(d, transfer(-A, B, C, D, s))
    return d.let(
        "G(s)",
        plain(d, call("lowest_terms", transfer(A, B, C, D, s), s)),
        before=(add(*fractions, *direct),),
        look=Look.VALUE | Look.ALWAYS_BEFORE,
        marks=4,
        spellings="G",
        slips=slips,
    )


def plant(d: Derivation) -> Term:
    """The model's transfer function: a number for one input and one output, else a matrix."""
    if not d.has("G"):
        G = _mode_by_mode(d) if _has_lone_modes(d) else from_model(d, A, B, C, D)
        d.share("transfer function", A, B, C, G)
        return G
    formula = plain(d, call("lowest_terms", ref("G"), d.s))
    if cancels(d):
        return d.let(
            "G(s)",
            formula,
            "transfer-cancelled",
            before=_as_typed(d),
            about={"vanishes": not any(d[ref("G")])},
            look=Look.VALUE | Look.ALWAYS_BEFORE,
            marks=1,
        )
    return d.let("G(s)", formula, level=Level.HIDDEN)
