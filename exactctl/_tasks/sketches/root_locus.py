"""The root locus of 1 + K G = 0 for K > 0, rule by rule."""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from dataclasses import dataclass

from ..._algebra.band import Band, minus
from ..._algebra.functions import conjugate, imaginary_part, real_part
from ..._algebra.poly import Poly
from ..._algebra.scalar import ONE, ZERO, Scalar
from ..._algebra.zero import is_zero
from ..._base.terms import Term, add, applied, call, const, equalities, literal, mul, sym, term
from ..._kernel.goals.sketches import NONE, PI, K, sides_of
from ..._kernel.notation import diff, distinct_roots, eq, gt, listed, lt, same, subs
from ..._kernel.record import Level, Look, Measure
from ..derivation import Answers, Derivation, Unanswerable
from ..shared.angle_condition import end_angles, gain_at_point
from ..shared.arithmetic import in_factors
from ..shared.factor_by_factor import briefly, omega, point_at, polynomial_at
from ..shared.frequency_response import frequency_of, line, on_line, rate
from ..shared.pole_zero_map import (
    PoleZeroMap,
    in_degrees,
    list_answer,
    map_of,
    rising,
    side_of,
    sign,
    single_plant,
    typed_lead,
)
from ..shared.quantities import rounded
from ..shared.sample_values import with_sample_values
from ..shared.stability_tables import shown
from ..shared.stable_gains import stable_gains


def solve(d: Derivation) -> Answers:
    plant = map_of(d, single_plant(d), d.s)
    if not plant.roots:
        raise Unanswerable("G" if d.has("G") else "C", "a constant gain has no poles, and so no root locus")
    above, below = sides_of(plant.G, d.s)
    about = {"divisor": typed_lead(d, plant.G)}
    N = d.let("N(s)", above, "locus-sides", name="numerator", about=about, look=Look.VALUE)
    D = d.let("D(s)", below, name="denominator", after=in_factors(d, d[below]), look=Look.VALUE)
    p = d.let("p(s)", D + K * N, "locus-polynomial", name="polynomial", look=Look.NO_NUMBERS)
    _branches(d, plant)
    _real_axis(d, plant, N, D)
    answers = _asymptotes(d, plant)
    answers["breakaway"], off_axis = _breakaway(d, plant, N, D)
    answers["departure_angles"] = end_angles(d, plant, N, D, of_poles=True)
    answers["arrival_angles"] = end_angles(d, plant, N, D, of_poles=False)
    answers |= _crossings(d, plant, N, D, p)
    answers["stable"] = stable_gains(d, p, D, answers["crossing_gains"], _real_edges(d, plant))
    if d.has("point"):
        answers["gain"] = gain_at_point(d, plant, N, D)
    _check(d, p, answers["crossing_gains"])
    drawn = {name: answers[name] for name in ("centroid", "asymptotes", "breakaway", "crossings")}
    point = literal(d.values["point"]) if d.has("point") else NONE
    drawn = {"N": N, "D": D, **drawn, "gains": answers["crossing_gains"], "point": point}
    drawn |= {"off_axis": listed(*off_axis)} if off_axis else {}
    d.sketch("root-locus", with_sample_values(d, drawn))
    return answers


def _branches(d: Derivation, plant: PoleZeroMap) -> None:
    poles = [(briefly(x.value), -x.power) for x in plant.roots if x.power < 0]
    zeros = [(briefly(x.value), x.power) for x in plant.roots if x.power > 0]
    n, m = plant.D.degree, plant.N.degree
    lost = eq(K, briefly(-ONE / plant.lead)) if n == m and sign(plant.lead) < 0 else None
    about = {"poles": poles, "zeros": zeros, "n": n, "m": m, "lost": lost}
    d.say("locus-branches", about=about, look=Look.PARAGRAPH)


def _segment(d: Derivation, low: Scalar | None, high: Scalar | None) -> Term:
    """An end that is None lies at infinity."""
    ends = [briefly(x) for x in (low, high) if x is not None]
    if len(ends) == 1:
        return call("le" if low is None else "ge", d.s, ends[0])
    return Term("chain", (ends[0], d.s, ends[1]), ("le", "le"))


def _real_axis(d: Derivation, plant: PoleZeroMap, N: Term, D: Term) -> None:
    """G changes sign only at a real pole or zero of odd multiplicity."""
    ends = rising(x.value for x in plant.roots if not x.side and x.power % 2)
    stops = rising(x.value for x in plant.roots if not x.side)
    is_reversed = sign(plant.lead) < 0
    segments, claims = [], []
    for i, (low, high) in enumerate(itertools.pairwise([None, *ends, None])):
        is_on = (len(ends) - i) % 2 == (0 if is_reversed else 1)
        if is_on and ends:
            segments.append(_segment(d, low, high))
        if low is None:
            inside = stops[0] - 1 if stops else ZERO
        else:
            inside = (low + [*stops, low + 1][stops.index(low) + 1]) / 2
        claims.append((lt if is_on else gt)(subs(N * D, d.s, literal(inside)), 0))
    about = {"segments": segments, "reversed": is_reversed}
    d.say("locus-real-axis-rule", about=about, look=Look.PARAGRAPH)
    d.claim("locus-real-axis", *claims, about=about, level=Level.ANSWER, marks=1)


def _asymptotes(d: Derivation, plant: PoleZeroMap) -> Answers:
    n, m = plant.D.degree, plant.N.degree
    is_reversed, count = sign(plant.lead) < 0, abs(n - m)
    odd, even = (listed(*(term(180 * k) / count for k in range(i, 2 * count, 2))) for i in (1, 0))
    own, other = (even, odd) if is_reversed else (odd, even)
    index = sym(d.fresh("l", "q"))
    turns = in_degrees(360) * index if is_reversed else in_degrees(180) + in_degrees(360) * index
    about = {"rule": turns / count if count > 1 else turns, "index": index, "improper": m > n}
    d.say("locus-asymptote-rule", about=about | {"number": count}, look=Look.PARAGRAPH)
    angles = list_answer(
        d,
        "theta_a",
        own.args,
        "locus-asymptotes",
        name="asymptotes",
        measure=Measure.DEGREES,
        spellings="phi_a phi_A theta_A",
        slips={"other-locus": other},
    )
    if not count:
        return {"centroid": d.let("sigma_a", NONE, name="centroid", level=Level.HIDDEN), "asymptotes": angles}
    poles, zeros = (briefly(-p[p.degree - 1] / p[p.degree]) for p in (plant.D, plant.N))

    def spelled(way: int) -> Term:
        parts = [briefly(real_part(x.value)) for x in plant.roots for _ in range(x.power * way)]
        return call("paren", add(*parts)) if len(parts) > 1 else add(*parts)

    slips = {"centroid-sign": (zeros - poles) / (n - m)}
    slips |= {"centroid-zeros-added": (poles + zeros) / (n - m)} if m else {}
    working = (spelled(-1) - spelled(1)) / Term("add", (term(n), -term(m)))
    centroid = d.let(
        d.fresh("sigma_a", "sigma_a0"),
        (poles - zeros) / (n - m),
        "locus-centroid",
        name="centroid",
        about={"number": count, "complex": any(x.side for x in plant.roots)},
        near=(working,),
        level=Level.ANSWER,
        look=Look.VALUE | Look.BOX,
        measure=Measure.NUMBER,
        marks=1,
        spellings="sigma_a sigma_A sigma alpha",
        slips=slips,
    )
    return {"centroid": centroid, "asymptotes": angles}


def _meeting(plant: PoleZeroMap, slope: Poly, x: Scalar) -> tuple[str, Scalar]:
    """What a root of D'N - DN' is on the locus, and K there."""
    above, below = plant.N(x), plant.D(x)
    if is_zero(above * below):
        return "zero" if is_zero(above) else "pole", ZERO
    if side_of(x):
        along = below * conjugate(above)
        is_on = not sign(imaginary_part(along)) and sign(real_part(along)) < 0
        return "off-axis" if is_on else "complex", -below / above
    if sign(above * below) > 0:
        return "negative", -below / above
    return {1: "away", -1: "in", 0: "several"}[sign(slope.derivative()(x))], -below / above


def _product(d: Derivation, a: Term, b: Term) -> Term:
    """Of their values, with no factor 1."""
    factors = [call("paren", shown(d, x)) for x in (a, b) if d[x] != 1]
    return mul(*factors)


def _breakaway(d: Derivation, plant: PoleZeroMap, N: Term, D: Term) -> tuple[Term, list[Term]]:
    """The step for the real points where branches meet, and those above the axis."""
    s, formula = d.s, diff(D, d.s) * N - D * diff(N, d.s)
    slope = Poly.of(d[formula], s.data)
    letter = d.fresh("q", "r")
    working = _product(d, diff(D, s), N) - _product(d, D, diff(N, s))
    equation = d.let(
        applied(letter, s),
        formula,
        "locus-stationary",
        name="stationary",
        about={"letter": sym(letter)},
        before=(working,) if plant.N.degree else (),
        look=Look.NO_NUMBERS | Look.PARAGRAPH | Look.ALWAYS_BEFORE,
        marks=1,
        slips={"product-rule": diff(D, s) * N + D * diff(N, s)} if plant.N.degree else {},
    )
    d.say("locus-candidates" if slope.degree > 0 else "locus-no-candidate")
    kept, real, off_axis = [], [], []
    for x in d[distinct_roots(equation, s)]:
        kind, gain = _meeting(plant, slope, x)
        place = briefly(x)
        real += [] if side_of(x) else [place]
        kept += [place] if kind in ("away", "in", "several") else []
        off_axis += [place] if kind == "off-axis" and side_of(x) > 0 else []
        if side_of(x) >= 0:
            size = briefly(gain) if x.q is not None else rounded(gain)
            about = {"kind": kind, "place": eq(s, place), "gain": eq(K, size)}
            claims = [same(subs(D + literal(gain) * N, s, place), 0)] if gain else []
            d.claim("locus-candidate", *claims, about=about)
    points = list_answer(
        d,
        f"{s.data}_b",
        kept,
        "locus-breakaway",
        name="breakaway",
        measure=Measure.NUMBER,
        spellings="sigma_b",
        slips={"candidate-kept": listed(*real)},
    )
    return points, off_axis


@dataclass(frozen=True)
class Crossing:
    x: Term  # the square of the frequency, or its cosine
    frequency: Term
    gain: Term


def _with_gain(d: Derivation, u: Poly, v: Poly, x: Term) -> Term:
    """u + K v, with K outside v if that is a sum."""
    pieces = [polynomial_at(u, x)] if u.coefficients else []
    if sum(map(bool, v.coefficients)) > 1:
        pieces.append(K * call("paren", polynomial_at(v, x)))
    elif v.coefficients:
        pieces.append(literal(d[K] * v(d[x])))
    return add(*pieces)


def _never_vanishes(u: Poly, v: Poly) -> bool:
    """Whether u + K v is a constant other than zero."""
    return u.degree == 0 and not v.coefficients


def _boundary_equations(d: Derivation, plant: PoleZeroMap, p: Term) -> list[tuple[Poly, Poly]]:
    """The real and the imaginary part of p on the boundary, each as the u and v of u(x) + K v(x)."""
    band, x, w = Band(d.discrete), line(d), omega(d)
    pairs = list(zip(band.parts(plant.D), band.parts(plant.N)))
    across, up = (u(d[x]) + d[K] * v(d[x]) for u, v in pairs)
    height = call("sin", w) if d.discrete else w
    whole = subs(literal(across) + const("j") * height * literal(up), x, on_line(d, w))
    equations = [eq(_with_gain(d, u, v, x), 0) for u, v in pairs if max(u.degree, v.degree) >= 0]
    about = {"x": x, "height": height, "point": point_at(d, w), "displayed": equations, "odd": bool(up)}
    about |= {"meaning": on_line(d, w), "order": max(plant.N.degree, plant.D.degree)}
    if constant := next((pair for pair in pairs if _never_vanishes(*pair)), None):
        about |= {"displayed": [], "constant": literal(constant[0][0]), "real": constant is pairs[0]}
    claim = same(subs(p, d.s, point_at(d, w)), whole)
    d.claim(
        "locus-boundary-missed" if constant else "locus-boundary", claim, about=about, look=Look.PARAGRAPH
    )
    return pairs


def _frequency_at(d: Derivation, formula: Term) -> Term:
    """With its value, unless that is the formula itself."""
    value = briefly(d[formula])
    if d[formula] == d[formula.args[0]]:
        return eq(omega(d), value)
    is_plain = not d.discrete and d[formula].q is None and d[formula.args[0]].integer is not None
    return eq(omega(d), formula) if is_plain or d[formula].symbols else equalities(omega(d), formula, value)


def _crossings_off_axis(d: Derivation, pairs: list[tuple[Poly, Poly]], left: Poly) -> Iterator[Crossing]:
    """`left` is what the two equations leave without K."""
    x, places = line(d), []
    imaginary, with_gain = pairs[1]
    is_free = not with_gain.coefficients and imaginary.degree > 0  # the second equation holds no K
    left = imaginary if is_free else left
    equation = literal(left(d[x]))
    if left.degree > 0:
        places = [y for y in d[distinct_roots(equation, x)] if not side_of(y)]
        places = rising(y for y in places if sign(1 - y * y if d.discrete else y) > 0)
        equation = literal(d[call("monic" if d.question.decimal else "cleared", equation, x)])
    about = {
        "equation": eq(equation, 0),
        "order": left.degree,
        "number": len(places),
        "x": x,
        "free": is_free,
    }
    d.say("locus-eliminated", about=about)
    for y in reversed(places) if d.discrete else places:
        gain = next((-u(y) / v(y) for u, v in pairs if not is_zero(v(y))), None)
        kind = "zero" if gain is None else {1: "kept", 0: "pole", -1: "negative"}[sign(gain)]
        frequency = frequency_of(d, briefly(y))
        about = {"kind": kind, "place": eq(x, briefly(y)), "gain": eq(K, briefly(gain or ZERO))}
        d.say("locus-crossing", about=about | {"frequency": _frequency_at(d, frequency), "free": is_free})
        if kind == "kept":
            yield Crossing(briefly(y), frequency, literal(gain))


def _crossings_on_axis(d: Derivation, N: Term, D: Term) -> Iterator[Crossing]:
    """Of the real points of the boundary, only z = -1 has a frequency above zero."""
    for end in (1, -1) if d.discrete else (0,):
        if sign(d[subs(N * D, d.s, end)]) < 0:
            gain = -subs(D, d.s, end) / subs(N, d.s, end)
            there = subs(D + K * N, d.s, end)
            about = {"end": end, "gain": eq(K, briefly(d[gain])), "equation": eq(literal(d[there]), 0)}
            d.claim("locus-real-crossing", gt(gain, 0), same(there, literal(d[there])), about=about)
            if end == -1:
                yield Crossing(term(-1), PI, gain)


def _crossings(d: Derivation, plant: PoleZeroMap, N: Term, D: Term, p: Term) -> Answers:
    (a, c), (b, e) = pairs = _boundary_equations(d, plant, p)
    left = minus(b * c, a * e)
    found = [] if any(_never_vanishes(*pair) for pair in pairs) else [*_crossings_off_axis(d, pairs, left)]
    found += _crossings_on_axis(d, N, D)
    frequencies = list_answer(
        d,
        "omega_x",
        (x.frequency for x in found),
        "locus-crossings",
        name="crossings",
        measure=rate(d),
        about={"along": left.degree < 0, "at_rest": sign(d[subs(N * D, d.s, int(d.discrete))]) < 0},
        spellings="omega w omega_c w_c",
        slips={"frequency-variable": listed(*(x.x for x in found))},
    )
    gains = list_answer(
        d,
        "K_x",
        (x.gain for x in found),
        "",
        name="crossing_gains",
        about={"frequencies": frequencies},
        measure=Measure.NUMBER,
        spellings="K_c K_cr K_crit K_u K_max",
    )
    return {"crossings": frequencies, "crossing_gains": gains}


def _real_edges(d: Derivation, plant: PoleZeroMap) -> list[Scalar]:
    """The gains at which a root passes the point of frequency zero, or passes through infinity."""
    start = Band(d.discrete).start
    pairs = [(plant.D(start), plant.N(start))]
    pairs += [(ONE, plant.lead)] if plant.N.degree == plant.D.degree else []
    return [-below / above for below, above in pairs if sign(above * below) < 0]


def _check(d: Derivation, p: Term, gains: Term) -> None:
    """At a crossing with a plain gain, the polynomial shows its factor on the boundary."""
    gain = next((x for x in d[gains] if x.q is not None), None)
    if gain is not None:
        there = call("monic", subs(p, K, literal(gain)), d.s)
        form = next(iter(in_factors(d, d[there])), shown(d, there))
        is_single = d.discrete and d.holds(same(subs(there, d.s, -1), 0))
        about = {"gain": eq(K, briefly(gain)), "factors": form, "single": is_single}
        d.claim("locus-check", same(there, form), about=about, look=Look.CHECK)
