"""The Nyquist plot of a loop, and its stability by the turns round -1."""

from __future__ import annotations

from ..._algebra.band import Band
from ..._algebra.functions import approximate
from ..._algebra.poly import Poly
from ..._algebra.scalar import ONE, ZERO, Scalar, rational
from ..._algebra.signs import signs
from ..._algebra.truth import FALSE, TRUE, Cases, Truth, assuming, exclusive
from ..._base.terms import Term, add, applied, call, const, literal, sym, term
from ..._kernel.goals.readings import PI, Plot
from ..._kernel.goals.sampling import order_at_origin
from ..._kernel.notation import I, det, eq, listed, lt, same, subs
from ..._kernel.operators.frequency import sides
from ..._kernel.operators.nyquist import first_crossing, unit_loop
from ..._kernel.record import Look
from ..._kernel.values import symbols_in
from ..._search import contour
from ..derivation import Answers, Derivation, Unanswerable
from ..shared import dead_time
from ..shared.arithmetic import expansion
from ..shared.factor_by_factor import briefly, omega, put_in, response
from ..shared.frequency_response import (
    answer,
    frequency_of,
    has_parameters,
    line,
    rate,
    real_and_imaginary,
    real_part_at,
    solved,
    worked,
)
from ..shared.nyquist_criterion import conclusion, count, poles_of, unstable_poles
from ..shared.quantities import split_off_gain
from ..shared.sample_values import with_sample_values
from ..shared.unity_feedback import loop_of


def solve(d: Derivation) -> Answers:
    L = _plotted(d)
    P = unstable_poles(d)
    if d.has("delay") and d[L]:
        _course(d, L)
        crossings = _first_crossing(d, L)
        if has_parameters(d, L):
            answers = {"P": P, "stable": dead_time.stable_gains(d, L)}
        else:
            answers = conclusion(d, P, dead_time.turns(d, L)[0])
    else:
        crossings = _crossings(d, L)
        answers = conclusion(d, P, _turns(d, L))
        _check(d, answers["Z"])
    _draw(d, L, crossings)
    return answers | {"crossings": crossings}


def _one_channel(d: Derivation, L: Term) -> Term:
    """The loop whose turns round -1 are those of det(I + L) round 0."""
    difference = d.let(None, I + L, "nyquist-difference", name="return_difference", look=Look.VALUE)
    d.let(
        None,
        det(difference),
        name="determinant",
        before=expansion(d[difference]),
        look=Look.VALUE | Look.ALWAYS_BEFORE,
    )
    return d.let(
        "L_e(s)", det(I + L) - 1, "nyquist-channels", look=Look.VALUE, marks=1, written=applied("L", d.s)
    )


def _plotted(d: Derivation) -> Term:
    L = d.call(loop_of)
    if not isinstance(d[L], Scalar):
        if d.has("delay"):
            raise Unanswerable("G", "with dead time, the Nyquist plot needs a loop with one channel")
        L = _one_channel(d, L)
    above, below = sides(d[L], d.s.data)
    if d.discrete and above.degree > below.degree:
        given = "G" if d.has("G") else "controller"
        raise Unanswerable(given, "this loop is not causal, so Nyquist's criterion does not apply")
    return L


def _in_short(x: Scalar) -> Term:
    return split_off_gain(x) or briefly(x)


def _crossings_answer(d: Derivation, formula: Term, key: str, marks: int = 0) -> Term:
    """Where it only gathers values of the working, those have the marks."""
    values = d[formula] or ()
    look = Look.VALUE if symbols_in(values) else Look.VALUE | Look.ROUNDED_PART
    return answer(
        d,
        "crossings",
        formula,
        key,
        name="crossings",
        about={"number": len(values)},
        look=look if values else Look.QUIET,
        written=response(d, "L"),
        marks=marks,
        measure=None,
        form=listed(*map(_in_short, values)) if any(map(split_off_gain, values)) else None,
    )


def _crossings(d: Derivation, L: Term) -> Term:
    """The values of L where its imaginary part is zero."""
    x, formula = line(d), call("axis_crossings", L, d.s, 0)
    if d.s.data not in d[L].symbols:
        return _crossings_answer(d, formula, "nyquist-constant")
    U, equation = real_and_imaginary(d, L)
    if d[formula] is None:
        return _crossings_answer(d, formula, "nyquist-crossings")
    solvable = x.data in d[equation].symbols
    d.say("nyquist-real", about={"condition": call("eq", literal(d[equation]), 0), "solvable": solvable})
    roots = [root for root in (solved(d, equation, "", "") if solvable else []) if d[root] != -1]
    size, values = Band(d.discrete).power(sides(d[L], d.s.data)[1]), []
    for i, root in enumerate(roots, 1):
        if not d.holds(same(literal(size(d[root])), 0)):
            at, w = omega(d, str(i)), frequency_of(d, root)
            worked(d, f"w_{i}", w, "nyquist-at-root", written=at, measure=rate(d))
            values.append(_real_value(d, L, U, root, f"U_{i}", at, ""))
    if d.discrete and size(-ONE):
        values.append(_real_value(d, L, U, term(-1), "U_N", PI, "nyquist-at-pi"))
    return _crossings_answer(d, listed(*values) if values else formula, "nyquist-crossings")


def _real_value(d: Derivation, L: Term, U: Term, point: Term, symbol: str, w: Term, key: str) -> Term:
    x = line(d)
    numbers = (real_part_at(d, L, U, point),) if d[point] else ()
    if w == PI:
        numbers = (put_in(d[L], d.s, -ONE),)
    value = call("ratio_at", U, x, point)
    return worked(
        d, symbol, value, key, written=response(d, "L", w), before=numbers, form=split_off_gain(d[value])
    )


def _frequency(d: Derivation, x: Scalar | None) -> Term:
    return const("oo") if x is None else briefly(Band(d.discrete).frequency(x))


def _directions(d: Derivation, L: Term) -> None:
    """The angles at which the plot comes in from infinity and enters the origin, from the leading terms."""
    above, below = sides(d[L], d.s.data)
    rest = int(d.discrete)
    poles = order_at_origin(Poly.of(d[subs(literal(below.expression(d.s.data)), d.s, d.s + rest)], d.s.data))
    ends = []
    if poles:
        power = (d.s - 1 if d.discrete else d.s) ** poles
        ends.append((True, poles, power, call("limit", power * L, d.s, rest)))
    if not d.discrete and not d.has("delay") and (excess := below.degree - above.degree) > 0:
        ends.append((False, excess, d.s**excess, call("at_infinity", d.s**excess * L, d.s)))
    for is_start, order, power, limit in ends:
        gain = d[limit]
        if signs(gain) in ({1}, {-1}):
            angle = -((90 * order + (180 if signs(gain) == {-1} else 0)) % 360)
            about = {
                "start": is_start,
                "leading": literal(gain / d[power]),
                "angle": call("in_degrees", term(angle) * PI / 180),
            }
            d.aside("nyquist-direction", same(limit, literal(gain)), about=about)


def _describe(d: Derivation, L: Term, found: list[contour.Pass], where: Truth) -> list[contour.Pass]:
    """A sentence for each arc and for each pass of the negative real axis. Returns those that count."""
    start, end = (None if x.value is None else _in_short(x.value) for x in (found[0], found[-1]))
    if start and d.s.data in d[L].symbols:
        start = eq(applied("L", int(d.discrete)), start)
    ends = {"start": start, "end": end, "where": None if where == TRUE else literal(where)}
    d.say("nyquist-ends", about=ends, look=Look.PARAGRAPH)
    _directions(d, L)
    counted = []
    for x in found:
        about = {"w": _frequency(d, x.x), "turns": x.turns, "end": x.is_end, "rises": x.to_above}
        if x.value is None:
            place = {None: "infinity", Band(d.discrete).start: "rest"}.get(x.x, "other")
            d.say("nyquist-arc", about=about | {"order": x.order, "place": place, "from_above": x.from_above})
            counted.append(x)
        elif -1 in signs(x.value):
            is_left = lt(literal(x.value), -1)
            side = {"left": is_left, "value": _in_short(x.value)}
            d.say("nyquist-pass", about=about | side, look=Look.PARAGRAPH)
            counted += [x] if d[is_left] != FALSE else []
    if all(x.value is not None and -1 not in signs(x.value) for x in found):
        d.say("nyquist-no-pass")
    elif right := [x.value for x in found if x.value and not x.is_end and signs(x.value) == {1}]:
        d.aside("nyquist-positive-passes", about={"values": [_in_short(x) for x in right]})
    return counted


def _total(found: list[contour.Pass]) -> Term:
    turns = [literal(rational(x.turns)) for x in found if x.turns]
    return add(*turns) if turns else term(0)


def _gather_gains(d: Derivation, L: Term, turns: Term) -> None:
    """What the cases of the count hold beyond the plots for a positive and for a negative gain."""
    above, found = sides(d[L], d.s.data)[0], d[turns]
    gain = above[above.degree]
    can_vanish = 0 in signs(gain) and not gain.symbols & above.monic().symbols
    zero = call("eq", literal(gain / rational(gain.content())), 0) if can_vanish else None
    undefined = isinstance(found, Cases) and any(number is None for _, number in exclusive(found))
    if zero or undefined:
        d.aside("nyquist-other-gains", about={"zero": zero, "undefined": undefined}, look=Look.PARAGRAPH)


def _turns(d: Derivation, L: Term) -> Term:
    band, (above, below) = Band(d.discrete), sides(d[L], d.s.data)
    formula, counted = call("encirclements", L, d.s, 0), []
    kinds = contour.by_sign_of_gain(band, above, below) if d.s.data in d[L].symbols else []
    is_flat = not band.product(above, below)[1].coefficients
    if kinds and d[formula] is not None:
        d.say("nyquist-rule", about={"flat": is_flat}, look=Look.PARAGRAPH)
        for where, found in kinds:
            with assuming(where):
                counted += _describe(d, L, found, where)
        if has_parameters(d, L):
            _gather_gains(d, L, formula)
    if has_parameters(d, L) or d[formula] is None:
        return count(d, "N", formula, "nyquist-turns", {}, {}, marks=2)
    slips = {
        "anticlockwise": -_total(counted),
        "no-arcs": _total([x for x in counted if x.value is not None]),
    }
    if all(x.turns % 2 == 0 for x in counted):
        slips["half-contour"] = _total(counted) / 2
    return count(d, "N", _total(counted), "nyquist-turns", {}, slips, marks=2)


def _check(d: Derivation, Z: Term) -> None:
    """By the poles of the closed loop, where they are numbers."""
    p = Plot(d.question).loop.closed_polynomial
    if isinstance(d[Z], Scalar) and d[p].symbols == {d.s.data}:
        claim = same(call("unstable_roots", literal(d[p]), d.s), Z)
        if d.holds(call("proper", term(1) / (Plot(d.question).L + 1), d.s)):
            about = {"p": literal(d[p]), "number": d.count(Z), **poles_of(d, literal(d[p]))}
            d.claim("nyquist-check", claim, about=about, look=Look.CHECK)


def _course(d: Derivation, L: Term) -> None:
    """Where a plot with dead time starts, and how it winds."""
    above, below = sides(d[L], d.s.data)
    start = _in_short(above[0] / below[0]) if below[0] else None
    about = {"start": eq(applied("L", 0), start) if start else None, "excess": below.degree - above.degree}
    claims = [same(subs(L, d.s, 0), start)] if start else []
    d.claim("nyquist-spiral", *claims, about=about, look=Look.PARAGRAPH)
    _directions(d, L)


def _first_crossing(d: Derivation, L: Term) -> Term:
    w, value = first_crossing(unit_loop(d[L], d.s.data, d[dead_time.T])[0])
    if not value:
        d.say("nyquist-through-origin", about={"w": briefly(w)})
        return _crossings_answer(d, listed(0), "nyquist-first")
    size = dead_time.real_at(d, L, w, "1", "nyquist-first-real")[1]
    return _crossings_answer(d, listed(size if signs(value) == {1} else -size), "nyquist-first", 1)


def _visible_gain(d: Derivation, letter: Term, gain: int, on_axis: list[Term]) -> int:
    """This gain, or a round multiple of it if the plot would be a speck beside the point -1."""

    def points(k: int) -> list[float]:
        values = (d[subs(x, letter, k)] for x in on_axis)
        return [approximate(x).real for x in values if not x.symbols]

    if not 0 < max(map(abs, points(gain)), default=0) < 0.25:
        return gain
    for k in (gain * digit * 10**power for power in range(10) for digit in (1, 2, 5)):
        is_allowed = 0 in signs(d[letter - k])
        if is_allowed and -1 not in (found := points(k)) and (min(found) <= -0.25 or max(found) >= 2):
            return k
    return gain


def _draw(d: Derivation, L: Term, crossings: Term) -> None:
    """A gain in letters is drawn at a small whole number at which the plot is visible and misses -1."""
    above, below = sides(d[L], d.s.data)
    letters = sorted(above[above.degree].symbols)
    drawn = {"L": L, "crossings": crossings, "delay": Plot(d.question).T}
    if below.symbols or above.monic().symbols or len(letters) > 1:
        drawn = with_sample_values(d, drawn)
        if "chosen" not in drawn:
            return
        above, below = sides(d[drawn["L"]], d.s.data)
    elif letters:
        letter = sym(letters[0])
        step = -1 if signs(d[letter]) == {-1} else 1
        ends = [above(x) / below(x) for x in ((ONE, -ONE) if d.discrete else (ZERO,)) if below(x)]
        on_axis = [literal(x) for x in (*(d[crossings] or ()), *ends)]
        gains = (step * n for n in range(1, len(on_axis) + 2))
        at = next((k for k in gains if all(d[subs(x, letter, k)] != -1 for x in on_axis)), step)
        drawn |= {"letter": letter, "at": term(_visible_gain(d, letter, at, on_axis))}
    if above.coefficients and any(x.order for x in contour.passes(Band(d.discrete), above.monic(), below)):
        drawn["arcs"] = const("true")
    d.sketch("nyquist", drawn)
