"""Anti-windup: an observer gain for the controller's own state, and the circle test of the result."""

from __future__ import annotations

from ..._algebra.poly import Poly
from ..._algebra.scalar import ONE
from ..._algebra.transforms import ratio
from ..._algebra.truth import FALSE
from ..._base.terms import Term, applied, call, const, literal, matrix, sym, term
from ..._kernel.notation import I, both, charpoly, entry, eye, gt, inv, negation, roots, same, stable, subs
from ..._kernel.record import Level, Look
from ..derivation import Answers, Derivation, in_unknowns
from ..shared.arithmetic import BY_HAND, by_hand
from ..shared.compensator import (
    KI,
    A,
    B,
    C,
    D,
    L,
    applied_gain,
    at_once,
    controller,
    feedthrough,
    is_current,
    is_direct,
    zeros,
)
from ..shared.duality import OUTPUT, Pair
from ..shared.factor_by_factor import briefly, polynomial_at
from ..shared.pole_placement import confirmed, place_poles
from ..shared.transfer_function import from_model
from ..shared.working import fills_a_page, worked

_PRODUCT, _SIZE = sym("a") * sym("c") + sym("b") * sym("d"), sym("c") ** 2 + sym("d") ** 2
_MOST_TERMS_REPEATED = 5  # of a numerator that is shown before its quotient too
_HIGHEST_REPEATED = 8  # degree of c^2 + d^2, up to which it is written out again


def solve(d: Derivation) -> Answers:
    n, p = d.n, d.p
    inner, from_y, H, J = controller(d, "F_0")
    on_xi, into = at_once(d, KI), A * L if is_current(d) else L
    from_u = B - into * D if is_direct(d) else B
    rows = [[inner, applied_gain(d, from_u * on_xi)], [zeros(p, n), eye(p) if d.discrete else zeros(p, p)]]
    F = d.let(
        "F",
        matrix(rows),
        "windup-controller",
        about={"current": is_current(d)},
        level=Level.ANSWER,
        look=Look.BOX,
        cuts=((n,), (n,)),
        marks=1,
    )
    gain = d.let("K_a", matrix([[H, on_xi]]), "windup-output", cuts=((), (n,)), marks=1)
    pair = Pair(F, gain, OUTPUT, negative=d.option("feedback") != "negative")
    d.say("windup-as-poles", about={"loop": pair.closed(sym("M"))})
    M = place_poles(d, pair, "M", "windup-impossible")
    d.box(M)
    saturated = d.let(None, pair.closed(M), "windup-check", look=Look.CHECK)
    chi = confirmed(d, saturated)
    first, own = len(d.steps), charpoly(A, d.s)
    G = d.let("B_y", matrix([[from_y], [eye(p)]]), "windup-loop", look=Look.PARAGRAPH, cuts=((n,), ()))
    loop = _cut_loop(d, pair, M, G, J, chi)
    if d[stable(own, d.s)] == FALSE:
        for step in d.steps[first:]:  # the page has no use for the cut loop, but a writer may give it
            step.level = Level.HIDDEN
        about = {"poles": roots(own, d.s)}
        d.claim("windup-no-test", negation(stable(own, d.s)), about=about, look=Look.PARAGRAPH)
    else:
        _circle_test(d, loop, chi)
    return {"F": F, "M": M}


def _cut_loop(d: Derivation, pair: Pair, M: Term, G: Term, J: Term | None, chi: Term) -> Term:
    """The loop is cut at the saturation, and runs from sat(u) to -u. `chi` is the controller's polynomial."""
    d.say("windup-through-plant")
    with d.unmarked():
        plant = from_model(d, A, B, C, feedthrough(d), "G_p")
    saturated = pair.closed(M)
    from_y = Pair(G, J, OUTPUT, pair.negative).closed(M) if J else G

    def whole(controlled: Term) -> Term:
        formula = controlled + J * plant if J else controlled
        return -formula if pair.negative else formula

    formula = whole(pair.B * inv(d.s * I - saturated) * (from_y * plant + M))
    if d.m > 1 or d.p > 1 or not by_hand(d[saturated]):
        return d.let("G_s(s)", formula, "windup-cut", look=Look.NO_NUMBERS)
    adjugate = d.let(None, call("resolvent_adjugate", saturated, d.s), "windup-adjugate", level=Level.FULL)
    row = d.let(None, pair.B * adjugate, "windup-row", look=Look.VALUE)
    if d[saturated].rows >= BY_HAND and fills_a_page(d, adjugate, M):
        d.step_of(adjugate).level = d.step_of(row).level = Level.HIDDEN
        d.aside("windup-numerators")
    on_y, on_v = (literal(d[d.let(None, row * x, look=Look.VALUE)]) for x in (from_y, M))
    numbers = whole((on_y * literal(d[plant]) + on_v) / literal(d[chi]))
    if not J and not (d[plant].symbols | d[saturated].symbols | d[on_y].symbols) - {d.s.data}:
        numbers = whole(_numerator(d, on_y, on_v, plant, chi))
    return d.let("G_s(s)", formula, "windup-cut", before=(numbers,), look=Look.NO_NUMBERS)


def _numerator(d: Derivation, on_y: Term, on_v: Term, plant: Term, chi: Term) -> Term:
    """The cut loop over one denominator, after the steps for its numerator and the factor that cancels."""
    above, below = (literal(p.expression(d.s.data)) for p in _sides(d, entry(plant, 0, 0)))
    total = entry(on_y, 0, 0) * above + entry(on_v, 0, 0) * below
    common = literal(d[chi]) * below
    factor = literal(d[common / literal(_sides(d, total / common)[1].expression(d.s.data))])
    if d[factor].symbols or d[total].size <= _MOST_TERMS_REPEATED:  # or else G_s alone shows it
        worked(d, "windup-numerator", (applied("n", d.s), total), about={"below": common})
    if d[factor].symbols:
        divides = (call("divides", factor, x, d.s) for x in (total, common))
        d.aside("windup-cancels", *divides, about={"factor": factor})
    lead = Poly.of(d[total], d.s.data).coefficients[-1].q if d[total] else None
    return -(literal(-d[total]) / common) if lead is not None and lead < 0 else literal(d[total]) / common


def _sides(d: Derivation, G: Term) -> tuple[Poly, Poly]:
    """The numerator and the monic denominator."""
    above, below = ratio(d[G], d.s.data)
    return above.scaled(ONE / below[below.degree]), below.monic()


def _real_part(d: Derivation, loop: Term, on_axis: Term, w: Term) -> Term:
    """The working for Re G_s, as that of (a + jb)/(c + jd), and the result as a quotient."""
    s, jw = sym("s"), const("j") * w
    sides = _sides(d, loop)
    parts = []
    for side in sides:
        p = literal(side.expression(d.s.data))
        p = subs(p, d.s, (s + 1) / (-s + 1)) * (-s + 1) ** sides[1].degree if d.discrete else p
        even, odd = (p + subs(p, s, -s)) / 2, (p - subs(p, s, -s)) / (2 * s)
        parts += [literal(d[subs(even, s, jw)]), literal(d[subs(odd, s, jw) * w])]
    a, b, c, e = parts
    d.aside("", same(subs(on_axis, s, jw) * (c + const("j") * e), a + const("j") * b), level=Level.HIDDEN)
    about = {"factor": (term(1) - jw) ** sides[1].degree}
    claims = (same(x, polynomial_at(Poly.of(d[x], w.data), w) if d[x] else x) for x in parts)
    d.aside("windup-parts", *claims, about=about | {"heads": tuple(map(sym, "abcd"))}, look=Look.VALUE)
    above, below = a * c + b * e, c**2 + e**2
    claims = (same(x, _expanded(d, x, w)) for x in (above, below))
    d.aside("windup-products", *claims, about={"heads": (_PRODUCT, _SIZE)})
    return _expanded(d, above + below, w) / _expanded(d, below, w)


def _expanded(d: Derivation, p: Term, w: Term) -> Term:
    return in_unknowns(d[p], {w.data: w})


def _circle_test(d: Derivation, loop: Term, chi: Term) -> None:
    d.say("windup-circle")
    own = charpoly(A, d.s)
    poles = stable(own * chi, d.s)
    if d[poles] == FALSE:
        about = {"of_plant": False, "poles": roots(chi, d.s)}
        d.claim("windup-poles-unstable", negation(poles), about=about)
    elif d.m == 1 and d.holds(poles) and all(atom.key == d.s.data for atom in d[loop][0, 0].atoms):
        d.claim("windup-poles-stable", poles, about={"plant": roots(own, d.s), "own": roots(chi, d.s)})
        _stays_right(d, entry(loop, 0, 0))


def _squared_roots(d: Derivation, even: Term, w: Term) -> list[Term]:
    """For a sentence: an equation for each value of w^2 at which an even polynomial is zero."""
    in_square = Poly(Poly.of(d[even], w.data).coefficients[::2])
    if in_square.degree < 1:
        return []
    found = call("distinct_roots", literal(in_square.expression(w.data)), w)
    return [call("eq", w**2, briefly(x)) for x in d[found]]


def _stays_right(d: Derivation, loop: Term) -> None:
    """Whether 1 + Re G_s is positive at the highest frequency, and zero at none.

    In continuous time it is 1 at the highest frequency.
    """
    s, w = sym("s"), sym("nu" if d.discrete else "omega")
    on_axis = subs(loop, d.s, (s + 1) / (-s + 1)) if d.discrete else loop
    even = (on_axis + subs(on_axis, s, -s)) / 2 + 1
    head = applied("f", w) if d.discrete else term(1) + call("re", applied("G_s", const("j") * w))
    quotient = _real_part(d, loop, on_axis, w)
    look = Look.VALUE | Look.AS_AFTER
    total = d.let(head, subs(even, s, const("j") * w), "windup-sum", after=(quotient,), look=look)
    above, below = quotient.args
    if Poly.of(d[below], w.data).degree > _HIGHEST_REPEATED:
        d.step_of(total).level = Level.HIDDEN
        claim, heads = same(total * below, literal(d[above])), (_SIZE + _PRODUCT,)
        d.aside("windup-sum-above", claim, about={"heads": heads, "sum": head}, look=Look.VALUE)
    test = negation(call("touches_axis", call("numerator", even), s))
    test = both(test, gt(subs(loop, d.s, -1) + 1, 0)) if d.discrete else test
    signs = [c.q for side in quotient.args for c in Poly.of(d[side], w.data).coefficients]
    about = {"evident": all(q is not None and q >= 0 for q in signs), "frequency": w}
    about["squares"] = [] if about["evident"] else _squared_roots(d, quotient.args[0], w)
    d.let(None, test, "windup-real-part-sign", about=about, look=Look.QUIET)
