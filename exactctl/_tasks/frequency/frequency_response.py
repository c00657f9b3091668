"""Magnitude, phase and bandwidth."""

from __future__ import annotations

from ..._algebra.functions import conjugate
from ..._algebra.poly import Poly
from ..._algebra.scalar import Scalar
from ..._algebra.signs import signs
from ..._base.terms import Term, applied, call, const, literal
from ..._kernel.goals.frequency import frequency, response_of
from ..._kernel.notation import same, subs
from ..._kernel.record import Level, Look, Measure
from ..derivation import Answers, Derivation
from ..shared import working
from ..shared.arithmetic import terminates
from ..shared.dead_time import T
from ..shared.factor_angles import angle_sums, factor_values, in_arctangents, on_circle
from ..shared.factor_by_factor import (
    briefly,
    factors,
    has_several_factors,
    in_parts,
    is_by_hand,
    omega,
    point_at,
    ratio_with,
    response,
    sizes,
    squared_parts,
    substituted,
    whole_sides,
)
from ..shared.frequency_response import answer, bandwidth, worked
from ..shared.readings import besides
from ..shared.transfer_function import plain, plant
from ..shared.working import page_rounds


def _on_the_circle(d: Derivation, G: Term, w: Term) -> tuple[Term, ...]:
    """The steps for |N|^2 and |D|^2 of a discrete G, and the root of their quotient."""
    squares, lines = [], []
    for letter, p in zip("ND", whole_sides(d, G)):
        formula = squared_parts(d, p, w)
        squares.append(literal(d[formula]))
        if p.degree:
            lines.append((call("abs", response(d, letter)) ** 2, formula))
    working.worked(d, "response-squares", *lines)
    return (call("sqrt", squares[0] / squares[1]),)


def _summed(d: Derivation, G: Term, quotient: Term) -> tuple[Term, ...]:
    """A quotient of lengths with the squares under each root added up, if plain or rounded."""
    numbers = [c for p in whole_sides(d, G) for c in p.coefficients if p.degree or not c.symbols]
    is_repeated = any(abs(times) > 1 or not f[0] for f, times in factors(d, G)[1])
    if any(c.symbols for c in numbers):
        return ()
    if (is_repeated or not all(map(terminates, numbers))) and not page_rounds(d, d[quotient]):
        return ()
    return (quotient.rewrite(lambda x: call("sqrt", literal(d[x.args[0]])) if x.op == "sqrt" else None),)


def _starts_a_turn_higher(d: Derivation, G: Term) -> bool:
    """Whether a negative gain counts as +180°, as it does in continuous time unless the phase first rises."""
    sides = whole_sides(d, G)
    (i, above), (j, below) = (next((k, p) for k, c in enumerate(p.coefficients) if c) for p in sides)
    if d.discrete or i > j or signs(above[i] / below[j]) != {-1}:
        return False
    return i < j or signs(above[i + 1] / above[i] - below[j + 1] / below[j]) != {1}


def _by_euler(d: Derivation, w: Term) -> None:
    """The point on the unit circle, by its real and imaginary parts."""
    angle = literal(d[w])
    point, parts = point_at(d, angle), on_circle(d, w)
    euler = call("cos", angle) + const("j") * call("sin", angle)
    claims = same(point, euler), same(point, parts)
    if all(map(d.holds, claims)):
        d.aside("response-euler", *claims, about={"euler": euler, "parts": call("eq", point, parts)})


def _has_real_roots_inside(d: Derivation, G: Term) -> bool:
    return all(f.degree == 1 and d.holds(call("lt", literal(f[0] ** 2), 1)) for f, _ in factors(d, G)[1])


def _has_scaled_zero(d: Derivation, G: Term) -> bool:
    """Whether the value of the numerator is not that of its monic factor, whose angle is taken."""
    gain, found = factors(d, G)
    return gain != 1 and any(times > 0 for _, times in found)


def _lagged(d: Derivation, rational: Term, whole: Term, w: Term) -> Term:
    """The phase with the lag of the dead time. That of the rational part becomes working."""
    step = d.steps[-1]
    step.level, step.look = Level.BRIEF, step.look & ~Look.BOX
    formula, numbers = whole, []
    if step.formula and Look.FORMULA in step.look:
        formula = step.formula - literal(d[w * T])
    elif isinstance(d[whole], Scalar):
        formula = rational - w * T
        if not (d[rational].symbols or d[w * T].symbols):
            numbers = [briefly(d[rational]) - Term("mul", (briefly(d[w]), literal(d[T])), "dot")]
    return answer(
        d,
        "phi",
        formula,
        "response-lag",
        name="phase",
        slips={"no-lag": rational} if d[w] else {},
        written=call("angle_of", response(d, "G")),
        measure=Measure.RADIANS,
        near=tuple(numbers),
        look=step.look & (Look.FORMULA | Look.VALUE),
    )


def _rationalized(d: Derivation, G: Term) -> tuple[Term, ...]:
    """N/D with both sides multiplied by the conjugate of D, where their parts are rational."""
    if d.has("delay"):
        return ()
    above, below = (p(d[point_at(d, frequency(d.question))]) for p in whole_sides(d, G))
    parts = [d[call(part, literal(x))] for x in (below, above) for part in ("re", "im")]
    if any(x.q is None for x in parts) or not parts[1]:
        return ()
    if not parts[0]:
        return (literal(above) / literal(below),)
    mirrored = literal(conjugate(below))
    top = mirrored if above == 1 else literal(above) * mirrored
    return (
        literal(above) / literal(below),
        top / literal(parts[0] ** 2 + parts[1] ** 2),
    )


def _in_other_forms(d: Derivation, G: Term, answers: Answers, value: Term, is_number: bool) -> Answers:
    """The complex number, which the page gives at a stated frequency, and the decibels and degrees."""
    phase = answers["phase"]
    d.asides += 1
    number = d.let(
        d.fresh("G_v", "G_u"),
        value,
        "response-value",
        name="value",
        written=response(d, "G"),
        before=_rationalized(d, G) if is_number else (),
        level=Level.BRIEF if is_number else Level.HIDDEN,
        look=Look.VALUE | Look.DECIMALS | Look.ALWAYS_BEFORE,
        measure=Measure.NUMBER if d.has("delay") or d.discrete else None,
    )
    degrees = phase if d[phase] is None else phase * 180 / const("pi")
    decibels = call("decibels", answers["magnitude"])
    return {
        "value": number,
        "magnitude_db": besides(d, "magnitude_db", decibels, "M_dB", Measure.DECIBELS),
        "phase_degrees": besides(d, "phase_degrees", degrees, "phi_deg", Measure.DEGREES),
    }


def solve(d: Derivation) -> Answers:
    G, w, s = d.call(plant), frequency(d.question), d.s
    single, point, at = isinstance(d[G], Scalar), point_at(d, w), response(d, "G")
    plain_name = "G_0" if d.has("delay") else "G"
    if d.has("delay"):
        d.say("response-delay")
    shown = literal(d[point]) if d.has("w") and not d.discrete else point_at(d, literal(d[w]))
    magnitude, phase = (call(name, G, s, w) for name in ("magnitude", "phase"))
    regular = is_by_hand(d, G) and isinstance(d[phase], Scalar)
    is_one_point = d.discrete and not d[w].symbols and not d.question.keeps_released_steps
    if regular and has_several_factors(d, G) and not is_one_point:
        substituted(d, G, plain_name, "response-factors", multiplied=False)
    if regular and d.discrete and not d[w].symbols:
        _by_euler(d, w)
    d.say("response-at-frequency", about={"point": shown, "single": single})
    if single:
        below = plain(d, call("denominators", G, s))
        if regular and (lead := whole_sides(d, G)[1].coefficients[-1]) != 1:
            below = literal(lead) * below
        for name, letter, side in (("n_G", "N", call("lowest_terms", G * below, s)), ("d_G", "D", below)):
            varies = s.data in d[side].symbols
            numbers = (ratio_with(d[side], s.data, shown),) if varies and regular else ()
            written = applied(letter, point_at(d, omega(d)))
            form = (
                in_parts(d, Poly.of(d[side], s.data), literal(d[w])) if numbers and not d.has("w") else None
            )
            worked(
                d, name, subs(side, s, point), marks=int(varies), written=written, before=numbers, form=form
            )
    slips = {"no-square-root": magnitude**2} if single and isinstance(d[magnitude], Scalar) else {}
    is_number = regular and not d[magnitude].symbols and not d[w].symbols and d[G].symbols == {s.data}
    lengths = sizes(d, G, w, whole=True) if regular and not d.discrete else ()
    if regular and d.discrete and not d.has("w"):
        lengths = _on_the_circle(d, G, w)
    answers = {
        "magnitude": answer(
            d,
            "M",
            magnitude,
            "response-magnitude",
            name="magnitude",
            about={"single": single},
            slips=slips,
            written=call("abs", at),
            measure=Measure.GAIN,
            readings={} if d.has("w") else {"w": omega(d)},
            before=tuple(x for x in lengths if not is_number and d[x] == d[magnitude]),
            near=sizes(d, G, w, whole=True) if is_number else (),
        )
    }
    if lengths and not d.has("w") and d.question.decimal and not d.discrete:
        lengths = _summed(d, G, lengths[0])
    if lengths and not d.has("w") and d.question.decimal and d[lengths[0]] == d[magnitude]:
        step = d.steps[-1]  # the scale of the data is kept, where the normal form would have odd fractions
        step.after, step.look, step.measure = lengths, step.look | Look.AS_AFTER, None
    slips = {"phase-sign": -phase} if single and d[phase] else {}
    by_factors = in_arctangents(d, G, w, phase) if regular else None
    if is_number and (has_several_factors(d, G) or (d.discrete and _has_scaled_zero(d, G))):
        factor_values(d, G, w)
    if regular and d.discrete and not d.has("w") and _has_real_roots_inside(d, G):
        d.say("response-factor-angle")
    is_lagged = d.has("delay") and d[phase] is not None
    answers["phase"] = answer(
        d,
        "phi_0" if is_lagged else "phi",
        by_factors or phase,
        "response-phase",
        name="rational_phase" if is_lagged else "phase",
        about={
            "single": single,
            "w": w,
            "quadratic": bool(by_factors),
            "turned": regular and _starts_a_turn_higher(d, G),
        },
        slips=slips,
        written=call("angle_of", response(d, plain_name)),
        measure=Measure.RADIANS,
        near=angle_sums(d, G, w, d[phase]) if is_number else (),
        look=Look.FORMULA if by_factors else Look.VALUE,
    )
    found = response_of(d.question, G, d.evaluate)
    if is_lagged:
        answers["phase"] = _lagged(d, answers["phase"], found["phase"], w)
    answers |= _in_other_forms(d, G, answers, found["value"], is_number)
    if is_number and d.holds(call("bounded", G, s)):
        d.say("response-meaning", about=answers)
    answers |= bandwidth(d, G) if single else {}
    drawn = {"G": G, "bandwidth": answers.get("bandwidth", const("none"))}
    d.figure("bode", drawn | ({"delay": T} if d.has("delay") else {}))
    return answers
