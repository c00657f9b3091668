"""The transfer function of a model, with its poles, zeros and DC gain."""

from __future__ import annotations

import math

from ..._algebra import linear
from ..._algebra.poly import Poly
from ..._algebra.scalar import Scalar
from ..._algebra.truth import generic
from ..._base.terms import Term, applied, call, literal, matrix, ref, term
from ..._kernel.notation import (
    I,
    distinct_roots,
    entry,
    hidden_polynomial,
    inv,
    quotient,
    rank,
    roots,
    same,
    subs,
)
from ..._kernel.record import Level, Look
from ..._values.names import has_named
from ..derivation import Answers, Derivation
from ..shared.arithmetic import BY_HAND, by_hand, in_factors, terminates
from ..shared.difference_equation import difference_equation, with_several_inputs
from ..shared.duality import INPUT, OUTPUT
from ..shared.transfer_by_solving import by_solving
from ..shared.transfer_function import (
    MOST_MINORS,
    cancels,
    factored,
    from_equations,
    plant,
    poles_by_minors,
    typed_lead,
)

A = ref("A")
_SHORT = 3  # terms of a numerator or a denominator in letters that is worth writing out


def solve(d: Derivation) -> Answers:
    solves = d.option("method") == "solve" and not d.has("G")
    direct = None if solves else from_equations(d)
    G, s = by_solving(d) if solves else direct or d.call(plant), d.s
    single = isinstance(d[G], Scalar)
    poles = (
        d.let("p(s)", call("pole_polynomial", G, s), level=Level.HIDDEN) if single else poles_by_minors(d, G)
    )
    formula = call("zero_polynomial", G, poles, s)
    if single:
        zeros = d.let("n(s)", formula, level=Level.HIDDEN)
    else:
        zeros = d.let(
            "n(s)",
            formula,
            "transfer-zero-polynomial",
            after=in_factors(d, d[formula]),
            about={"rank": linear.rank(d[G]), "numerators": _numerators(d, G, poles)},
            marks=1,
        )
    if not d.has("G") and not direct and Poly.of(d[poles], s.data).degree < d.n:
        lost = d.let(
            None, roots(quotient(call("charpoly", A, s), poles, s), s), name="lost", level=Level.HIDDEN
        )
        d.say("transfer-hidden", about={"modes": lost, "causes": _causes(d)})
    answers = {
        "G": G,
        "poles": d.let(None, roots(poles, s), name="poles", level=Level.HIDDEN),
        "zeros": d.let(None, roots(zeros, s), name="zeros", level=Level.HIDDEN),
    }
    if not d.has("G") or cancels(d):
        d.box(G)
        if not single and d[G].symbols == {s.data}:
            _entry_by_entry(d, G)
    if single and not (d.has("G") and cancels(d)):
        _factor(d, G, poles)
    if single:
        _quadratics(d, G, poles, zeros)
    is_whole = single and not d.has("G") and not direct and Poly.of(d[poles], s.data).degree == d.n
    lowest = (d.has("G") and not cancels(d)) or (
        is_whole and bool(d[zeros].symbols) and d[G].symbols == {s.data}
    )
    d.say(
        "transfer-roots",
        about={"lowest": lowest, **answers},
        level=Level.ANSWER,
        look=Look.VERDICT,
        marks=2,
    )
    point = int(d.discrete)
    exists = generic(d[call("gain_at", G, s, point)]) is not None
    answers["dc_gain"] = d.let(
        applied("G", point),
        call("gain_at", G, s, point),
        "transfer-dc" if exists else "transfer-no-dc",
        name="dc_gain",
        before=_at_point(d, G, poles, point) if single and exists else (),
        level=Level.ANSWER,
        look=Look.BOX if exists else Look.QUIET | Look.PARAGRAPH,
        marks=int(exists),
    )
    if single and exists and not d.has("G") and not direct:
        _check(d, answers["dc_gain"])
    if single and d.discrete and d.has("G") and d[G]:
        difference_equation(d, d[G])
    elif d.discrete and d.has("G") and d.p == 1 < d.m and any(d[G]):
        with_several_inputs(d, list(d[G]), d[poles])
    d.figure("pole-zero", {"poles": poles, "zeros": zeros})
    return answers


def _entry_by_entry(d: Derivation, G: Term) -> None:
    """Give a transfer matrix with each entry in lowest terms, and not over a common denominator."""

    def in_lowest_terms(x: Scalar) -> Term:
        below = d[call("denominators", matrix([[literal(x)]]), d.s)][0, 0]
        above = Poly.of(x * below, d.s.data).expression(d.s.data)
        return literal(x) if below == 1 else factored(d, above) / factored(d, below)

    if max(d[G].shape) <= BY_HAND and not has_named(d[G]):
        step = d.step_of(G)
        step.after = (matrix(list(map(in_lowest_terms, row)) for row in d[G].entries),)
        step.look |= Look.AS_AFTER


def _quadratics(d: Derivation, G: Term, poles: Term, zeros: Term) -> None:
    """The discriminant of a numerator or denominator of degree two that has no rational factors."""
    for kind, p in (("poles", poles), ("zeros", zeros)):
        line = Poly.of(d[p], d.s.data)
        if line.degree != 2 or any(x.q is None for x in line.coefficients) or in_factors(d, d[p]):
            continue
        if not all(map(terminates, line.coefficients)):
            line = Poly.of(
                d[poles if kind == "poles" else G * poles] * typed_lead(d.question, d[poles], d.s), d.s.data
            )
        if line[1]:
            outer = [literal(line[2]), literal(line[0])] if line[2] != 1 else [literal(line[0])]
            formula = literal(line[1]) ** 2 - Term("mul", (term(4), *outer), "dot")
            about = {"kind": kind, "quadratic": call("eq", literal(line.expression(d.s.data)), 0)}
            d.aside("transfer-quadratic", same(formula, literal(d[formula])), about=about)


def _check(d: Derivation, gain: Term) -> None:
    """The DC gain once more, from the state at which a unit input holds the model."""
    B, C, D = map(ref, "BCD")
    M = I - A if d.discrete else -A
    if d.n > 3 or any(d[x].symbols or not by_hand(d[x]) for x in (A, B, C)) or d.count(rank(M)) < d.n:
        return
    x = literal(d[inv(M) * B])
    output = C * x + D if any(d[D]) else C * x
    about = {"state": x, "direct": any(d[D]), "gain": gain}
    d.aside("transfer-check", same(M * x, B), same(entry(output, 0, 0), gain), about=about, look=Look.CHECK)


def _numerators(d: Derivation, G: Term, poles: Term) -> list[Term]:
    """Those of the largest minors over the pole polynomial, if they are few."""
    size = linear.rank(d[G])
    found = d[call("minors", G, size)] if size else ()
    return [literal(x * d[poles]) for x in found] if len(found) <= MOST_MINORS else []


def _factor(d: Derivation, G: Term, poles: Term) -> None:
    """G in factors, unless the page shows them already."""
    above, typed = d[G] * d[poles], d.question.typed.get("G")
    if not above or (typed and not any(x.op == "pow" and x.args[0] == d.s for x in typed.walk())):
        return
    if in_factors(d, d[call("monic", literal(above), d.s)]) or (d.has("G") and in_factors(d, d[poles])):
        written = factored(d, above) / factored(d, d[poles]) if d[poles] != 1 else factored(d, above)
        d.aside("transfer-factors", same(G, written), about={"heads": (applied("G", d.s),)})


def _causes(d: Derivation) -> list[Term]:
    """The uncontrollable modes and the unobservable ones, for a small model in numbers."""
    if not by_hand(d[A]) or any(d[ref(x)].symbols for x in "ABC"):
        return []
    hidden = (distinct_roots(hidden_polynomial(*side.pair, d.s), d.s) for side in (INPUT, OUTPUT))
    return [d.let(None, modes, name="hidden", level=Level.HIDDEN) for modes in hidden]


def _at_point(d: Derivation, G: Term, poles: Term, point: int) -> tuple[Term, ...]:
    """The numerator over the denominator, each at the point."""
    lead = typed_lead(d.question, d[poles], d.s)
    if not (d.has("G") or d.question.decimal) and d[poles].symbols == {d.s.data}:
        lead *= math.lcm(*(int(c.q) for c in d[poles].coefficients()))  # G is written with no inner fractions
    above, below = (d[subs(x, d.s, point)] * lead for x in (G * poles, poles))
    has_one_value = isinstance(d[call("gain_at", G, d.s, point)], Scalar)
    is_short = all(x.q is not None or (x.symbols and x.size <= _SHORT) for x in (above, below))
    plain = has_one_value and is_short and below not in (0, 1)
    return (literal(above) / literal(below),) if plain else ()
