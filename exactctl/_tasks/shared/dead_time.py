"""A loop L_0(s) e^(-Ts): its crossovers, its turns round -1 and its margins, from its gain and its phase."""

from __future__ import annotations

import itertools
from dataclasses import dataclass

from ..._algebra.dead_time import Delayed, rational_near
from ..._algebra.scalar import PI_VALUE, ZERO, Scalar, rational
from ..._algebra.truth import TRUE, witness
from ..._base.terms import Term, add, call, literal, ref, sym, term
from ..._kernel.goals.readings import PI, Plot, Readings
from ..._kernel.notation import negation, provided, same
from ..._kernel.operators.frequency import sides
from ..._kernel.operators.nyquist import unit_loop
from ..._kernel.record import Level, Look, Measure
from ..._search import dead_time
from ..derivation import Answers, Derivation, Impossible
from .factor_angles import angle_sums, factor_values, phase_by_factors
from .factor_by_factor import briefly, factor_sizes, in_both_units, is_by_hand, omega, response
from .frequency_response import (
    answer,
    frequency_of,
    from_root,
    has_parameters,
    level_equation,
    line,
    rate,
    solved,
    squared_gain,
    worked,
)
from .nyquist_criterion import conclusion, count, unstable_poles, verdict
from .pole_zero_map import rising
from .readings import gain_margin_besides, unstable_readings

T = ref("delay")


@dataclass(frozen=True)
class Crossover:
    """The steps for a frequency at which |L| is 1, and for the phase there."""

    w: Term
    phase: Term


def _degrees(radians: Scalar) -> Term:
    return call("in_degrees", literal(radians))


def _lag_in_numbers(d: Derivation, w: Term) -> Term:
    """wT, turned into degrees unless the page keeps its angles exact."""
    unit = () if d.question.style.numbers == "exact" else (_degrees(PI_VALUE) / PI,)
    return Term("mul", (briefly(d[w]), literal(d[T]), *unit), "dot")


def _phase_sums(d: Derivation, L: Term, w: Term, phase: Scalar) -> tuple[Term, ...]:
    """The phase as the angles of the factors less the lag: first with the numbers put in, then in degrees."""
    lag = d[w * T]
    by_arctangents, in_degrees = angle_sums(d, L, w, phase + lag) or [_degrees(phase + lag)] * 2
    return by_arctangents - _lag_in_numbers(d, w), in_degrees - _degrees(lag)


def _phase_step(d: Derivation, L: Term, w: Term, index: str, formula: Term, key: str, marks: int) -> Term:
    factor_values(d, L, w)
    return worked(
        d,
        f"phi_{index}",
        formula,
        key,
        marks=marks,
        written=call("angle_of", response(d, "L", omega(d, index))),
        measure=Measure.ANGLE,
        near=_phase_sums(d, L, w, d[formula]),
        slips={"no-lag": formula + w * T} if marks else {},
    )


def gain_crossovers(d: Derivation, L: Term, loop: Delayed) -> list[Crossover]:
    if not loop.gain_slope.coefficients:
        d.say("delay-flat-gain", about={"size": call("magnitude", L, d.s, 1)}, look=Look.PARAGRAPH)
        return []
    F = squared_gain(d, L, "L", "F", "delay-power")
    p = level_equation(d, L, F, term(1), "margins-equation")
    roots, found = solved(d, p, "c", "c"), []
    for i, root in enumerate(roots, 1):
        index, formula = f"c{i}" if len(roots) > 1 else "c", frequency_of(d, root)
        w = worked(
            d, f"omega_{index}", formula, "delay-crossover", measure=rate(d), before=from_root(d, formula)
        )
        angle = call("angle_from_minus_one", L, d.s, root) - w * T
        rest = dead_time.phase_at(loop, d[root]) - d[angle]
        found.append(Crossover(w, _phase_step(d, L, w, index, angle + literal(rest), "delay-phase", 1)))
    return found


def turns(d: Derivation, L: Term) -> tuple[Term, list[Crossover]]:
    """N, from the change of the phase over each range of frequencies on which |L| > 1."""
    loop, formula = Delayed(*sides(d[L], d.s.data), d[T]), call("encirclements", L, d.s, T)
    found = gain_crossovers(d, L, loop)
    if not isinstance(d[formula], Scalar):
        about = {"high": dead_time.final_excess(loop)}
        return count(d, "N", formula, "delay-no-count", about, {}), found
    stretches = dead_time.stretches(loop)
    d.say("delay-stretches", about={"some": bool(stretches)}, look=Look.PARAGRAPH)
    names = {d[x.w * x.w]: x.w for x in found}
    for x in stretches:
        ends = {"start": names.get(x.start), "end": names.get(x.end), "indented": not loop.below[0]}
        phases = {"first": _degrees(x.first), "last": _degrees(x.last), "turns": x.turns}
        d.say("delay-stretch", about=ends | phases)
    total = add(*(literal(rational(x.turns)) for x in stretches)) if stretches else term(0)
    return count(d, "N", total, "nyquist-turns", {}, {"anticlockwise": -total}, marks=2), found


def real_at(d: Derivation, L: Term, w: Scalar, index: str, key: str) -> tuple[Term, Term]:
    """The steps for a frequency at which the loop is real, and for its gain there."""
    unit, _ = unit_loop(d[L], d.s.data, d[T])
    plain = L if d[L].symbols <= {"s"} else literal(unit.above.expression("s") / unit.below.expression("s"))
    at, target = omega(d), PI_VALUE * dead_time.half_turns(unit, w)
    rational_part = phase_by_factors(d, plain, at) or call("angle_of", response(d, "L_0"))
    lag = literal(d[T] * d[at])
    equation = call("eq", -lag if rational_part == literal(ZERO) else rational_part - lag, literal(target))
    about = {"condition": equation, "target": _degrees(target), "closed": not w.atom or not w.atom.definition}
    frequency = worked(d, f"omega_{index}", literal(w), key, about=about, measure=rate(d))
    _phase_step(d, plain, frequency, index, literal(target), "delay-phase-check", 0)
    size = worked(
        d,
        f"M_{index}",
        call("magnitude", L, d.s, frequency),
        "delay-size",
        written=call("abs", response(d, "L", omega(d, index))),
        near=(factor_sizes(d, L, frequency),) if is_by_hand(d, L) else (),
    )
    return frequency, size


def _critical_gain(d: Derivation, L: Term, gain: Term, w: Term, index: str) -> tuple[Term, Term]:
    """A reading as it is worked by hand, and its frequency."""
    if not isinstance(d[w], Scalar) or not d[w]:
        if d[w] is not None:
            d.say("delay-at-end", about={"infinite": bool(d[w]), "size": briefly(d[term(1) / gain])})
        return gain, w
    frequency, size = real_at(d, L, d[w], index, "delay-phase-crossover")
    return term(1) / size, frequency


def _gain_margins(d: Derivation, L: Term, found: dict[str, Term]) -> Answers:
    d.say("delay-critical", about={"stable": True}, look=Look.PARAGRAPH)
    upper, where = _critical_gain(d, L, found["gain_margin"], found["phase_crossover"], "pc")
    margin = answer(
        d,
        "g_max",
        upper,
        "delay-upper",
        name="gain_margin",
        about={"finite": d[where] != "oo"},
        spellings="GM g_m k_max",
        written=sym(d.fresh("GM", "g_max")),
        measure=Measure.GAIN,
        near=(term(1) / briefly(d[term(1) / upper]),),
        slips={"gain-not-inverted": term(1) / upper},
    )
    lower = _critical_gain(d, L, found["lower_gain_margin"], found["lower_crossover"], "pl")[0]
    least = answer(
        d,
        "g_min",
        lower,
        "delay-lower",
        name="lower_gain_margin",
        about={"zero": not d[lower]},
        spellings="k_min",
        written=sym(d.fresh("GM_low", "g_min")),
        measure=Measure.GAIN,
    )
    return {"gain_margin": margin, "lower_gain_margin": least} | gain_margin_besides(d, margin, where)


def _from_phase(d: Derivation, degrees: Term, crossover: Crossover) -> tuple[Term, Term]:
    """A phase margin as 180 degrees plus the phase and any whole turns: its formula, and that in numbers."""
    gaps = {sign: d[sign * degrees / 180 - 1 - crossover.phase / PI].integer for sign in (1, -1)}
    sign, whole = next((sign, gap) for sign, gap in gaps.items() if gap is not None and gap % 2 == 0)
    angle = PI + crossover.phase + whole * PI
    shown = _degrees(PI_VALUE) + call("paren", _degrees(d[crossover.phase]))
    if whole:
        shown = shown + _degrees(PI_VALUE * whole) if whole > 0 else shown - _degrees(PI_VALUE * -whole)
    return (angle * 180 / PI, shown) if sign > 0 else (-angle * 180 / PI, -call("paren", shown))


def _phase_margins(d: Derivation, found: dict[str, Term], crossovers: list[Crossover]) -> Answers:
    several, turn, delay = len(crossovers) > 1, found["phase_margin"], found["delay_margin"]
    own = next((x for x in crossovers if d[x.w] == d[found["crossover"]]), None)
    about = {"several": several, "x": line(d)}
    w = own.w if own else found["crossover"]
    crossover = answer(
        d,
        "omega_c",
        w,
        "delay-chosen",
        name="crossover",
        about=about,
        marks=0,
        spellings="w_c",
        measure=rate(d),
    )
    if own:
        turn, shown = _from_phase(d, turn, own)
        about["sum"] = shown
    margin = answer(
        d,
        "phi_m",
        turn,
        "delay-phase-margin",
        name="phase_margin",
        about=about,
        spellings="PM",
        written=sym(d.fresh("PM", "phi_m")),
        measure=Measure.DEGREES,
        slips={"radians": turn * PI / 180} if own else {},
    )
    lags = [(d[delay * x.w], d[x.w]) for x in crossovers if not several]
    quotients = [briefly(lag) / briefly(w) for lag, w in lags]
    extra = answer(
        d,
        "tau_m",
        delay,
        "delay-further",
        name="delay_margin",
        about={"several": several, "lag": in_both_units(lags[0][0]) if lags else None},
        spellings="DM tau_max",
        measure=Measure.SECONDS,
        near=tuple(quotients),
        slips={"delay-in-degrees": delay * 180 / PI} if own else {},
    )
    return {"crossover": crossover, "phase_margin": margin, "delay_margin": extra}


def stable_gains(d: Derivation, L: Term) -> Term:
    """The condition for stability on a gain in letters, for which N has no end of cases."""
    unit, gain = unit_loop(d[L], d.s.data, d[T])
    scale = rational(gain.content())
    critical = [k for k, _ in dead_time.critical_points(unit)]
    limits = [call("eq", literal(gain / scale), briefly(k / scale)) for k in critical]
    ranges, claims = [], []
    for low, high in itertools.pairwise([ZERO, *rising(critical)]):
        turns = call("encirclements", literal(d[L] / gain * rational_near((low + high) / 2)), d.s, T)
        left, right = rising([low / scale, high / scale])  # the letter may be negative
        span = Term("chain", (briefly(left), literal(gain / scale), briefly(right)), ("lt", "lt"))
        ranges.append((span, literal(d[turns])))
        claims.append(same(turns, literal(d[turns])))
    about = {"limits": limits, "ranges": ranges}
    d.claim("delay-critical-gains", *claims, about=about, look=Look.PARAGRAPH)
    return verdict(d, Plot(d.question).is_stable, {"counted": True, "vanishes": False, "varies": False})


def _margins_in_letters(d: Derivation, L: Term) -> Answers:
    stable = stable_gains(d, L)
    if not witness(d[stable]):
        d.claim(
            "margins-unstable", provided(negation(stable)), level=Level.ANSWER, look=Look.VERDICT, marks=1
        )
        raise Impossible
    if d[stable] != TRUE:
        d.claim("margins-provided", provided(stable))
    answers = _gain_margins(d, L, Readings(d.question, d.evaluate).of_stable_loop())
    d.say("delay-needs-values", level=Level.ANSWER, look=Look.PARAGRAPH)
    return answers


def margins(d: Derivation, L: Term) -> Answers:
    """Raises Impossible for an unstable loop."""
    P = unstable_poles(d)
    if has_parameters(d, L) or d[T].symbols:
        return _margins_in_letters(d, L)
    N, crossovers = turns(d, L)
    readings = Readings(d.question, d.evaluate)
    if d[conclusion(d, P, N)["stable"]] == TRUE:
        found = readings.of_stable_loop()
        return _gain_margins(d, L, found) | _phase_margins(d, found, crossovers)
    d.say("margins-unstable", about={"read": True}, level=Level.ANSWER, look=Look.VERDICT)
    found = readings.of_unstable_loop()
    d.say("delay-critical", about={"stable": False}, look=Look.PARAGRAPH)
    found["gain_margin"], found["phase_crossover"] = _critical_gain(
        d, L, found["gain_margin"], found["phase_crossover"], "pc"
    )
    shown = None
    if own := next((x for x in crossovers if d[x.w] == d[found["crossover"]]), None):
        found["crossover"], (found["phase_margin"], shown) = own.w, _from_phase(d, found["phase_margin"], own)
    raise Impossible(**unstable_readings(d, L, found, shown))
