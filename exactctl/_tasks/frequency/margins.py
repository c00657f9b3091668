"""The gain, phase and delay margins of a loop with one channel."""

from __future__ import annotations

from contextlib import suppress

from ..._algebra.band import Band
from ..._algebra.poly import in_named_numbers
from ..._algebra.scalar import PI_VALUE, Scalar
from ..._algebra.truth import TRUE, Cases, witness
from ..._algebra.zero import is_zero
from ..._base.errors import MathError
from ..._base.terms import Term, applied, call, const, literal, ref, sym, term
from ..._kernel.goals.frequency import GAIN_MARGINS, PHASE_MARGINS, has_closed_form
from ..._kernel.goals.readings import Readings
from ..._kernel.notation import gt, lt, negation, provided, subs
from ..._kernel.operators.frequency import sides
from ..._kernel.record import Level, Look, Measure
from ..._kernel.values import symbols_in
from ..derivation import Answers, Derivation, Impossible, Unanswerable
from ..shared import dead_time, working
from ..shared.factor_angles import angle_sums, factor_values
from ..shared.factor_by_factor import briefly, in_both_units, omega, response
from ..shared.frequency_response import (
    answer,
    frequency_of,
    from_root,
    from_working,
    has_parameters,
    level_equation,
    line,
    on_line,
    rate,
    real_and_imaginary,
    real_part_at,
    solved,
    squared_gain,
    worked,
)
from ..shared.readings import draw_margins, gain_margin_besides, unstable_readings
from ..shared.unity_feedback import closed_loop, loop_of

PI = const("pi")
_SIMPLE_FRACTION = 100  # the largest denominator that is kept, even in decimal data


def solve(d: Derivation) -> Answers:
    L = d.call(loop_of)
    if not isinstance(d[L], Scalar):
        given = next((name for name in "KG" if d.has(name)), "C")
        raise Unanswerable(
            given, "margins need a loop with one channel; for several, take the norm of the sensitivity"
        )
    if not d[L]:
        zero = next((x for x in ("controller", "K", "G") if d.has(x) and not any(d[ref(x)])), "C")
        raise Unanswerable(zero, "the loop transfer function is zero, so it has no crossover and no margins")
    if d.has("delay"):
        return _delayed(d, L)
    stable = d.call(closed_loop)[1]
    if not witness(d[stable]):
        raise Impossible(**_unstable(d, L, stable))
    if d[stable] != TRUE:
        d.claim("margins-provided", provided(stable))
    formulas = {name: call(name, L, d.s, stable) for name in (*GAIN_MARGINS, *PHASE_MARGINS)}
    answers, where = _gain_margins(d, L, formulas)
    frequency = call("phase_crossover", L, d.s, stable)
    answers |= gain_margin_besides(
        d, answers["gain_margin"], where if where and d[where] == d[frequency] else frequency
    )
    if not has_closed_form(d.evaluate, formulas["crossover"]):
        d.say("margins-no-form", level=Level.ANSWER, look=Look.PARAGRAPH)
        return answers
    answers |= _phase_margins(d, L, formulas)
    _summary(d, answers, where)
    draw_margins(d, L, answers)
    return answers


def _delayed(d: Derivation, L: Term) -> Answers:
    if not d[L]:
        raise Unanswerable("controller", "this loop is zero, so it has no margins")
    answers = dead_time.margins(d, L)
    if "crossover" in answers:
        where = answers["phase_crossover"]
        _summary(d, answers, where if isinstance(d[where], Scalar) else None)
        draw_margins(d, L, answers)
    return answers


def _unstable(d: Derivation, L: Term, stable: Term) -> Answers:
    """The verdict, and without parameters the readings of the plot."""
    found = {}
    if not has_parameters(d, L):
        with suppress(MathError):
            found = Readings(d.question, d.evaluate).of_unstable_loop()
    d.claim(
        "margins-unstable",
        provided(negation(stable)),
        about={"read": bool(found)},
        level=Level.ANSWER,
        look=Look.VERDICT,
        marks=1,
    )
    if not found:
        return {}
    with d.unmarked():
        gains = _critical_gains(d, L)
        angles = []
        if d[call("gain_crossovers", L, d.s)]:
            roots = _crossover_roots(d, L)
            for i, root in enumerate(roots, 1):
                index = str(i) if len(roots) > 1 else ""
                w = frequency_of(d, root)
                worked(d, f"omega_c{index}", w, "delay-crossover", measure=rate(d), before=from_root(d, w))
                angles.append(_angle(d, L, root, index) * 180 / PI)
    for name, worked_out in (("gain_margin", gains), ("phase_margin", angles)):
        found[name] = next((x for x in worked_out if d[x] == d[found[name]]), found[name])
    leading = next((x for x in angles if d[x - 360] == d[found["phase_margin"]]), None)
    as_lag = leading and call("in_degrees", literal(d[leading * PI / 180])) - call("in_degrees", 2 * PI)
    return unstable_readings(d, L, found, as_lag)


def _summary(d: Derivation, answers: Answers, where: Term | None) -> None:
    if any(isinstance(d[x], Cases) or symbols_in(d[x]) for x in answers.values()):
        return
    about = {
        "where": where,
        "bounded": d[answers["gain_margin"]] != "oo",
        "floor": d[answers["lower_gain_margin"]] != 0,
        "crosses": d[answers["crossover"]] is not None,
    }
    d.say("margins-summary", about=answers | about, look=Look.PARAGRAPH)


def _critical_gain(
    d: Derivation, L: Term, U: Term, point: Term, at: Term, number: int
) -> tuple[Term, Term | None]:
    """The factor that takes L to -1 at a point where it is real, and the frequency there if it is finite."""
    x, frequency = line(d), None
    gain, real = call("critical_gain", U, x, point), call("ratio_at", U, x, point)
    if point != const("oo"):
        w = frequency_of(d, point)
        key = "margins-at-root" if point.op == "ref" else "margins-at-end"
        frequency = worked(d, f"w_p{number}", w, key, marks=0, written=at, measure=rate(d))
    numbers = (real_part_at(d, L, U, point),) if frequency and d[point] else ()
    is_simple = isinstance(d[real], Scalar) and d[real].q is not None and d[real].q.q <= _SIMPLE_FRACTION
    size = literal if is_simple else briefly
    value = worked(
        d,
        f"U_{number}",
        real,
        "" if frequency else "margins-at-end",
        marks=0,
        written=response(d, "L", at),
        before=numbers,
        measure=None if is_simple else Measure.NUMBER,
    )
    step = worked(
        d,
        f"g_{number}",
        gain,
        "margins-gain",
        about={"point": call("eq", x, point), "first": number == 1},
        slips={} if in_named_numbers(d[gain]) else {"gain-not-inverted": term(1) / gain},
        before=(-(term(1) / value), term(1) / size(-d[value])) if isinstance(d[gain], Scalar) else (),
    )
    return step, frequency


def _idle_ends(d: Derivation, L: Term, U: Term, ends: list[Term]) -> None:
    """Why an end of the frequency range sets no limit on the gain."""
    if has_parameters(d, L):
        return
    claims, poles, values = [], [], []
    for point, w in zip(ends, (term(0), PI if d.discrete else const("oo"))):
        if _is_pole(d, L, point):
            poles.append(call("eq", omega(d), w))
            continue
        real = call("ratio_at", U, line(d), point)
        if d.holds(call("ge", real, 0)):
            claims.append(call("ge", real, 0))
            values.append(call("eq", applied("L", point), literal(d[real])))
    if poles or values:
        d.aside("margins-idle-ends", *claims, about={"infinite_at": poles, "values": values})


def _critical_gains(d: Derivation, L: Term) -> dict[Term, Term | None]:
    """The step for each gain that takes L to -1, with that for its frequency if this is finite."""
    x, (U, equation) = line(d), real_and_imaginary(d, L)
    solvable = x.data in d[equation].symbols
    ends = [term(1), term(-1)] if d.discrete else [term(0), const("oo")]
    d.say(
        "margins-critical",
        about={
            "x": x,
            "equation": call("eq", literal(d[equation]), 0),
            "solvable": solvable,
            "flat": not d[equation],
            "unbounded": any(_is_pole(d, L, point) for point in ends),
        },
    )
    roots = solved(d, equation, "p", "pc") if solvable else []
    _idle_ends(d, L, U, ends)
    points = [(ends[0], omega(d, "0"))]
    points += [
        (root, omega(d, f"pc{i}" if len(roots) > 1 else "pc"))
        for i, root in enumerate(roots, 1)
        if d[root] != -1
    ]
    points.append((ends[1], omega(d, "N") if d.discrete else const("oo")))
    places: dict[Term, Term | None] = {}
    for point, name in points:
        if not _is_pole(d, L, point) and d[call("critical_gain", U, x, point)] is not None:
            gain, frequency = _critical_gain(d, L, U, point, name, len(places) + 1)
            places[gain] = frequency
        elif point in roots and not has_parameters(d, L) and not _is_pole(d, L, point):
            real = call("ratio_at", U, x, point)
            value = call("eq", response(d, "L", name), briefly(d[real]))
            d.aside("margins-idle-root", call("ge", real, 0), about={"value": value})
    return places


def _gain_margins(d: Derivation, L: Term, formulas: dict[str, Term]) -> tuple[Answers, Term | None]:
    """With them, the frequency at which the upper one is reached."""
    places = _critical_gains(d, L)
    gains = list(places)
    above = below = gains
    if not has_parameters(d, L):
        above = [gain for gain in gains if d.holds(gt(gain, 1))]
        below = [gain for gain in gains if gain not in above]
    upper = from_working(d, formulas["gain_margin"], above, const("oo"))
    lower = from_working(d, formulas["lower_gain_margin"], below, term(0))
    answers = {
        "gain_margin": answer(
            d,
            "g_max",
            upper,
            "margins-upper",
            name="gain_margin",
            about={"some": bool(gains)},
            spellings="GM g_m k_max",
            written=sym(d.fresh("GM", "g_max")),
            measure=Measure.GAIN,
        ),
        "lower_gain_margin": answer(
            d,
            "g_min",
            lower,
            "margins-lower",
            name="lower_gain_margin",
            about={"zero": d[lower] == 0},
            spellings="k_min",
            written=sym(d.fresh("GM_low", "g_min")),
            measure=Measure.GAIN,
        ),
    }
    return answers, places.get(upper)


def _is_pole(d: Derivation, L: Term, point: Term) -> bool:
    """Whether L has a pole at the frequency that the point stands for."""
    above, below = sides(d[L], d.s.data)
    if point == const("oo"):
        return bool(above.degree > below.degree)
    return is_zero(Band(d.discrete).power(below)(d[point]))


def _crossover(d: Derivation, formula: Term, frequencies: list[Term], several: bool) -> Term:
    found = from_working(d, formula, frequencies)
    return answer(
        d,
        "omega_c",
        found,
        "margins-crossover",
        name="crossover",
        about={"several": several, "x": line(d)},
        spellings="w_c",
        measure=rate(d),
        before=from_root(d, found),
    )


def _angle(d: Derivation, L: Term, root: Term, number: str) -> Term:
    """From -1 to L, at the crossover that has this number, or at the only one."""
    angle = call("angle_from_minus_one", L, d.s, root)
    phase = call("angle_of", response(d, "L", omega(d, f"c{number}")))
    factor_values(d, L, frequency_of(d, root))
    return worked(
        d,
        f"theta_{number}" if number else "theta",
        angle,
        "" if number else "margins-angle",
        written=Term("measured", (term(180),), "°") + phase,
        measure=Measure.ANGLE,
        near=angle_sums(d, L, frequency_of(d, root), d[angle], PI_VALUE),
    )


def _crossover_roots(d: Derivation, L: Term) -> list[Term]:
    F = squared_gain(d, L, "L", "F", "margins-power")
    return solved(d, level_equation(d, L, F, term(1), "margins-equation"), "c", "c")


def _angle_by_parts(d: Derivation, L: Term) -> None:
    """With parameters the quadrants of the factors are open, so the angle is read from Re L and Im L."""
    x, w, theta = line(d), omega(d, "c"), sym(d.fresh("theta", "psi"))
    real, imaginary = (
        subs(literal(d[call(part, L, d.s, x)]), x, on_line(d, w))
        for part in ("real_response", "imaginary_response")
    )
    imaginary *= call("sin", w) if d.discrete else w
    lines = [(call("cos", theta), -real)]
    if d[real]:
        lines.append((call("tan", theta), imaginary / real))
    about = {"angle": theta, "loop": response(d, "L", w), "tangent": len(lines) > 1}
    working.worked(d, "margins-angle-by-parts", *lines, about=about, look=Look.VALUE)


def _phase_margins(d: Derivation, L: Term, formulas: dict[str, Term]) -> Answers:
    s, roots = d.s, _crossover_roots(d, L)
    several, answers = len(roots) > 1, Answers()
    frequencies, turns, delays = [], [], []
    quotients: dict[Term, tuple[Term, ...]] = {}
    lags: dict[Term, tuple[Term, Term]] = {}
    for i, root in enumerate(roots if not any(d[root].symbols for root in roots) else (), 1):
        w = frequency_of(d, root)
        if several:
            w = worked(d, f"omega_c{i}", w, "margins-angles" if i == 1 else "", measure=rate(d))
        elif not d.question.keeps_released_steps:  # a stored rubric counts it after the angle
            answers["crossover"] = _crossover(d, formulas["crossover"], [w], several)
        angle = _angle(d, L, root, str(i) if several else "")
        leads = d.holds(lt(angle, 0))
        frequencies.append(w)
        turns.append(literal(d[term(180) / PI]) * (-angle if leads else angle))
        lag = angle + 2 * PI if leads else angle
        delays.append(call("time_per_radian", root, s) * lag)
        if not has_parameters(d, L):
            quotients[delays[-1]] = (briefly(d[lag]) / briefly(d[w]),)
            lags[delays[-1]] = in_both_units(d[lag])
    if not answers:
        answers["crossover"] = _crossover(d, formulas["crossover"], frequencies, several)
    turn = from_working(d, formulas["phase_margin"], turns, const("oo"))
    by_parts = not turns and d[answers["crossover"]] is not None
    if by_parts:
        _angle_by_parts(d, L)
    delay = formulas["delay_margin"]
    if d[delay] != 0:  # zero comes of the gain at high frequencies, and of no crossover
        delay = from_working(d, delay, delays, const("oo"))
    slips = {"radians": turn * PI / 180} if turn in turns else {}
    answers["phase_margin"] = answer(
        d,
        "phi_m",
        turn,
        "margins-phase",
        name="phase_margin",
        about={"shown_angle": bool(turns), "by_parts": by_parts},
        spellings="PM",
        written=sym(d.fresh("PM", "phi_m")),
        measure=Measure.DEGREES,
        slips=slips,
    )
    slips = {"delay-in-degrees": delay * 180 / PI} if delay in delays else {}
    answers["delay_margin"] = answer(
        d,
        "tau_m",
        delay,
        "margins-delay",
        name="delay_margin",
        about={"several": several, "zero": d[delay] == 0, "lag": lags.get(delay)},
        spellings="DM tau_max",
        measure=Measure.SAMPLES if d.discrete else Measure.SECONDS,
        near=quotients.get(delay, ()),
        slips=slips,
    )
    return answers
