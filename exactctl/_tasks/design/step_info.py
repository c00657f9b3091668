"""The final value, the overshoot, and the rise, peak and settling times of a step response."""

from __future__ import annotations

from ..._algebra.functions import absolute, approximate
from ..._algebra.scalar import ONE, Scalar, rational
from ..._algebra.signs import is_complex
from ..._algebra.truth import FALSE, TRUE, witness
from ..._base.terms import Term, add, applied, call, literal, sym, term
from ..._kernel.goals.design import (
    NONE,
    PI,
    TRANSIENT,
    oscillates,
    standard_denominator,
    time_constants,
)
from ..._kernel.notation import coefficient, diff, exp, gt, negation, provided, same, subs
from ..._kernel.operators.transfer import sides
from ..._kernel.operators.transients import in_numbers, transient
from ..._kernel.record import Level, Look, Measure
from ..derivation import Answers, Derivation, Impossible, Unanswerable
from ..shared.arithmetic import dot, terminates
from ..shared.delayed_transforms import transformed_back
from ..shared.factor_by_factor import briefly
from ..shared.partial_fractions import round_if_untidy
from ..shared.pole_zero_map import typed_lead
from ..shared.quantities import quantity, require_band, rounded, split_off_gain, with_numbers
from ..shared.sample_delay import delay_steps, shift_back, without_delay
from ..shared.stability import decide_stability
from ..shared.step_estimates import estimate_for_lag, estimate_for_pair
from ..shared.step_peak import peak_of_swing
from ..shared.step_samples import BAND, response_at, show_samples, transient_times
from ..shared.transfer_function import plant
from ..shared.transforms import inverse_transform


def solve(d: Derivation) -> Answers:
    if (d.m, d.p) != (1, 1):
        given = next(name for name in ("G", "B" if d.m > 1 else "C") if d.has(name))
        raise Unanswerable(given, "step-info needs one input and one output; give one entry of G")
    require_band(d)
    G = d.call(plant)
    _made_monic(d, G)
    _require_stable(d, G)
    final = quantity(
        d,
        "y_ss",
        subs(G, d.s, int(d.discrete)),
        "transient-final",
        answer="final_value",
        spellings="y_inf y_f",
        numbers=_at_dc(d, G),
    )
    answers = {"final_value": final}
    if not d[final]:
        look = Look.QUIET | Look.VERDICT
        none = d.let(None, NONE, "transient-no-final", name="undefined", level=Level.ANSWER, look=look)
        return answers | dict.fromkeys(TRANSIENT, none)
    if below := standard_denominator(G, d.s, d.evaluate):
        answers |= _standard_form(d, below)
    is_numeric = in_numbers(d[G], d.s.data) is not None
    if below and d[oscillates(below, d.s)] != FALSE:
        answers |= _standard_peak(d, below, answers)
    if not is_numeric:
        d.say(
            "transient-no-form",
            about={"some": "overshoot" in answers},
            level=Level.ANSWER,
            look=Look.PARAGRAPH,
        )
        return answers
    steps = 0 if d.question.keeps_released_steps else delay_steps(d, d[G])
    y = _delayed_response(d, G, steps) if steps else _response(d, G, answers)
    if d.discrete:
        show_samples(d, G, y, final)
    if "overshoot" not in answers:
        answers |= _peak(d, G, y, final)
    start, end, answers["rise_time"] = _rise(d, G, final)
    answers["settling_time"] = _settling(d, G, final, answers)
    if below:
        estimate_for_pair(d, answers)
    elif _is_single(d, G) and not sides(d[G], "s")[0].degree:
        lag = sides(d[G], "s")[1]
        estimate_for_lag(d, answers, lag[1] / lag[0])
    first = call("at_infinity", G, d.s)
    d.claim(
        "transient-check", same(subs(y, d.t, 0), first), about={"first": briefly(d[first])}, look=Look.CHECK
    )
    times = {"start": start, "end": end, "peak": answers["peak_time"], "settling": answers["settling_time"]}
    d.figure("step-info", {"G": G, "final": final, "band": BAND, **times})
    return answers


def _made_monic(d: Derivation, G: Term) -> None:
    """The working is with a monic denominator. If G was typed with another, this leads to it."""
    if lead := typed_lead(d, G):
        above, below = sides(d[G], d.s.data)
        monic = literal(above.expression(d.s.data)) / literal(below.expression(d.s.data))
        d.aside("transient-monic", same(G, monic), about={"divisor": lead}, look=Look.CLAIMS)


def _at_dc(d: Derivation, G: Term) -> Term | None:
    """The numerator over the denominator at DC, where there is something to divide."""
    above, below = (p(rational(int(d.discrete))) for p in sides(d[G], d.s.data))
    is_plain = terminates(above) and terminates(below)
    return literal(above) / literal(below) if above and below != 1 and is_plain else None


def _require_stable(d: Derivation, G: Term) -> None:
    bounded, is_proper = call("bounded", G, d.s), d[call("proper", G, d.s)] != FALSE
    below = sides(d[G], d.s.data)[1]
    if is_proper and below.degree:
        formula = call("entry", call("denominators", G, d.s), 0, 0)
        with d.unmarked():
            decide_stability(d, d.let("a(s)", formula, "transient-poles", look=Look.VALUE), in_decimals=True)
    if not witness(d[bounded]):
        claim, about = provided(negation(bounded)), {"proper": is_proper}
        d.claim("transient-unstable", claim, about=about, level=Level.ANSWER, look=Look.VERDICT, marks=1)
        raise Impossible


def _unit(d: Derivation) -> Measure:
    return Measure.NUMBER if d.discrete else Measure.SECONDS


def _standard_form(d: Derivation, below: Term) -> Answers:
    square, middle = (coefficient(below, d.s, i) for i in (0, 1))
    w = quantity(
        d,
        "omega_n",
        call("sqrt", square),
        "transient-standard",
        answer="natural_frequency",
        measure=Measure.PER_SECOND,
        slips={"no-square-root": square},
    )
    zeta = quantity(
        d,
        "zeta",
        middle / (2 * w),
        answer="zeta",
        numbers=literal(d[middle]) / with_numbers(d, 2 * w),
        slips={"zeta-not-halved": middle / w},
    )
    return {"natural_frequency": w, "zeta": zeta}


def _standard_peak(d: Derivation, below: Term, found: Answers) -> Answers:
    """By the formulas of the underdamped pair, which hold with parameters too."""
    zeta, w = found["zeta"], found["natural_frequency"]
    root, underdamped = call("sqrt", term(1) - zeta**2), d[oscillates(below, d.s)]
    about = {"condition": None if underdamped == TRUE else literal(underdamped)}
    formula, plain = w * root, call("sqrt", w**2 - (zeta * w) ** 2)
    sigma = literal(d[zeta * w])
    # Roots of letters may not multiply under one sign, and a σ without letters needs none of them.
    is_usual = not d[plain].symbols or (d[formula] == d[plain] and bool(d[sigma].symbols))
    damped = quantity(
        d,
        "omega_d",
        formula if is_usual else plain,
        "transient-damped",
        about=about,
        measure=Measure.PER_SECOND,
        numbers=None if is_usual else call("sqrt", literal(d[w**2]) - sigma**2),
    )
    exponent = PI * zeta / root if is_usual else zeta * w * PI / damped
    time = quantity(
        d,
        "t_p",
        PI / damped,
        "transient-standard-peak",
        answer="peak_time",
        measure=Measure.SECONDS,
        slips={"undamped-frequency": PI / w},
        spellings="T_p",
    )
    numbers = None if is_usual else 100 * exp(-(sigma * PI / literal(d[damped])))
    overshoot = _overshoot(d, 100 * exp(-exponent), "transient-standard-overshoot", numbers=numbers)
    return {"peak_time": time, "overshoot": overshoot}


def _overshoot(
    d: Derivation,
    formula: Term,
    key: str,
    about: dict[str, str] | None = None,
    numbers: Term | None = None,
    near: Term | None = None,
) -> Term:
    return quantity(
        d,
        "M_p",
        formula,
        key,
        about=about,
        answer="overshoot",
        numbers=formula if near else numbers,  # a named root allows no exact comparison
        near=(near,) if near else (),
        measure=Measure.PERCENT,
        slips={"overshoot-as-fraction": formula / 100} if d[formula] else {},
        spellings="OS PO",
    )


def _standard_response(d: Derivation, found: Answers) -> tuple[Term, ...]:
    """The table's entry for an underdamped pair with the numbers put in, unless that is the result."""
    zeta, w = found["zeta"], found["natural_frequency"]
    sigma, damped = (
        split_off_gain(d[x]) or briefly(d[x]) for x in (zeta * w, w * call("sqrt", term(1) - zeta**2))
    )
    if d[found["final_value"]] == 1 and d[damped].q is not None:
        return ()
    share = briefly(d[sigma / damped]) if d[w].symbols or d[found["final_value"]].symbols else sigma / damped
    waves = call("cos", damped * d.t) + share * call("sin", damped * d.t)
    return (briefly(d[found["final_value"]]) * (term(1) - exp(-(sigma * d.t)) * waves),)


def _response(d: Derivation, G: Term, found: Answers) -> Term:
    s, op = d.s, "iztrans" if d.discrete else "ilaplace"
    formula = G * s / (s - 1) if d.discrete else G / s
    look = Look.NO_NUMBERS | Look.PARAGRAPH
    Y = d.let("Y(s)", formula, "transient-transform", look=look, marks=1, spellings="Y")
    round_if_untidy(d, d[Y])
    is_standard = "overshoot" in found
    if is_standard:
        signal: Term | None = call(op, Y, s, d.t)
    else:
        with d.unmarked():
            signal = inverse_transform(d, Y, s, d.t, op=op)
        d.steps[-1].level = Level.HIDDEN
    assert signal, "a number has one inverse transform"
    filled = _standard_response(d, found) if is_standard else ()
    is_final = filled and d[G].symbols != {s.data}  # multiplied out, its surds would not be rounded
    return d.let(
        applied("y", d.t),
        signal,
        "transient-response",
        name="y",
        spellings="y",
        before=() if is_final else filled,
        after=filled if is_final else (),
        about={"standard": is_standard},
        look=Look.VALUE | Look.ALWAYS_BEFORE | (Look.AS_AFTER if is_final else Look.DECIMALS),
        marks=1,
    )


def _delayed_response(d: Derivation, G: Term, steps: int) -> Term:
    z, k = d.s, d.t
    Y = d.let("Y(s)", G * z / (z - 1), level=Level.HIDDEN, spellings="Y")
    formula = without_delay(d, d[G], steps, marks=0) * z / (z - 1)
    Y0 = d.let("Y_0(s)", formula, "transient-transform", look=Look.NO_NUMBERS, marks=1, spellings="Y_0")
    round_if_untidy(d, d[Y0])
    with d.unmarked():
        signal = transformed_back(d, Y0)
    look, about = Look.VALUE | Look.DECIMALS, {"standard": False}
    early = d.let(applied("y_0", k), signal, "transient-response", about=about, look=look, marks=1)
    y = d.let(applied("y", k), call("iztrans", Y, z, k), name="y", spellings="y", level=Level.HIDDEN)
    shift_back(d, y, early, steps, level=Level.BRIEF, look=Look.PLAIN)
    return y


def _balanced(d: Derivation, G: Term) -> tuple[Term, Term] | None:
    """The equation for the time at which the slopes of two real exponentials cancel, and that time."""
    e, rate = transient(d[G], d.s.data)
    if d.discrete or rate != 1 or len(e.modes) != 2 or any(x.power or is_complex(x.pole) for x in e.modes):
        return None
    fast, slow = sorted(e.modes, key=lambda x: approximate(x.pole).real)
    ratio = -(fast.size * fast.pole) / (slow.size * slow.pole)
    gap, logarithm = slow.pole - fast.pole, call("log", briefly(ratio))
    equation = call("eq", exp(briefly(gap) * d.t), briefly(ratio))
    return equation, logarithm if gap == 1 else logarithm / briefly(gap)


def _modes_at(d: Derivation, G: Term, final: Term, time: Scalar) -> Term:
    """A response of real exponentials, with the time put in."""
    found = [briefly(d[final])]
    for mode in sorted(transient(d[G], d.s.data)[0].modes, key=lambda x: -approximate(x.pole).real):
        size, pace = mode.size * d[final], -mode.pole
        fall = exp(-(briefly(time) if pace == 1 else briefly(pace) * briefly(time)))
        piece = fall if size * size == 1 else briefly(absolute(size)) * fall
        found.append(piece if size == absolute(size) else -piece)
    return add(*found)


def _logarithm(d: Derivation, G: Term, time: Term, share: Term) -> Term | None:
    """For one exponential, the time at which it has fallen to this share of the final value."""
    if not _is_single(d, G) or not d[time]:
        return None
    e, rate = transient(d[G], d.s.data)
    (mode,) = e.modes
    size, pace = literal(absolute(mode.size)), -mode.pole * rate
    fall = call("log", size / literal(d[share]))
    if pace == 1:
        return fall
    return fall / literal(pace) if pace.integer else literal(ONE / pace) * fall


def _peak(d: Derivation, G: Term, y: Term, final: Term) -> Answers:
    formula = call("peak_time", G, d.s)
    if d[formula] and not d.discrete:
        look = Look.VALUE | Look.DECIMALS | Look.PARAGRAPH
        d.let(call("prime", sym("y"), d.t), diff(y, d.t), "transient-slope", name="slope", look=look)
    if d[formula] is None:
        time = d.let(None, formula, name="peak_time", level=Level.HIDDEN)
        why = "single" if sides(d[G], d.s.data)[1].degree == 1 else "damped" if "zeta" in d.values else ""
        none = _overshoot(d, call("overshoot", G, d.s), "transient-no-peak", {"why": why})
        return {"peak_time": time, "overshoot": none}
    closed = _balanced(d, G) if d[formula] else None
    swing = peak_of_swing(d, G, d[formula]) if d[formula] else None
    about = {"at_once": d[formula] == 0, "balance": closed and closed[0], "plain": d[formula].q is not None}
    about["swing"] = swing and swing[0]
    time = quantity(
        d,
        f"{d.t.data}_p",
        formula,
        "transient-peak",
        answer="peak_time",
        about=about,
        measure=_unit(d),
        spellings="T_p t_p",
        near=(closed or swing or ())[1:],
    )
    height = literal(response_at(d, G, final, d[time]))
    near: tuple[Term, ...] = (_modes_at(d, G, final, d[time]),) if closed and not d[height].symbols else ()
    numbers = None
    if d[height].q is None and not d[height].symbols and not d[final].symbols:
        # Rounded, the height would hide the digits of its excess.
        sign = 1 if d.holds(gt(final, 0)) else -1
        excess, level = rounded(d[height - final] * sign), briefly(d[final] * sign)
        near += (level + excess if sign > 0 else -level - excess,)
        numbers = dot(term(100), excess)
        numbers = numbers if d[final * sign] == 1 else numbers / level
    top = quantity(
        d, "y_p", height, "transient-height", written=applied("y", time), spellings="y_max", near=near
    )
    overshoot = _overshoot(d, 100 * (top - final) / final, "transient-overshoot", near=numbers)
    return {"peak_time": time, "overshoot": overshoot}


def _level(d: Derivation, final: Term, share: Term) -> Term:
    """This share of the final value. Only a number or a lone letter is multiplied out."""
    is_plain = not d[final].symbols or d[final].atom
    return briefly(d[final * share]) if is_plain else briefly(d[share]) * final


def _rise(d: Derivation, G: Term, final: Term) -> tuple[Term, Term, Term]:
    first, last, *_ = transient_times(G, d.s)
    about = {
        "low": _level(d, final, term(1) / 10),
        "high": _level(d, final, term(9) / 10),
        "jumps": sum(d[x] == 0 for x in (first, last)),
        "single": _is_single(d, G),
    }
    d.say("transient-levels", about=about, look=Look.PARAGRAPH)
    start = quantity(
        d, f"{d.t.data}_10", first, measure=_unit(d), numbers=_logarithm(d, G, first, term(9) / 10)
    )
    end = quantity(d, f"{d.t.data}_90", last, measure=_unit(d), numbers=_logarithm(d, G, last, term(1) / 10))
    rise = quantity(
        d,
        f"{d.t.data}_r",
        end - start,
        "transient-rise",
        answer="rise_time",
        measure=_unit(d),
        slips={"rise-from-zero": end} if d[start] else {},
        spellings="T_r t_r",
    )
    return start, end, rise


def _is_single(d: Derivation, G: Term) -> bool:
    """Whether the transient is one exponential, so that its times are logarithms."""
    return not d.discrete and sides(d[G], d.s.data)[1].degree == 1


def _settling(d: Derivation, G: Term, final: Term, found: Answers) -> Term:
    formula, slips = transient_times(G, d.s)[3], {}
    low, high = (_level(d, final, term(1) + sign * BAND) for sign in (-1, 1))
    about: dict[str, object] = {
        "low": low,
        "high": high,
        "always": d[formula] == 0,
        "single": _is_single(d, G),
    }
    if d[formula] and not d.discrete:
        e, rate = transient(d[G], d.s.data)
        about["edge"] = high if d.holds(gt(literal(e.at(d[formula] * rate)), 0)) else low
    if "zeta" in found:
        slips["settling-estimate"] = time_constants(d.question) / (found["zeta"] * found["natural_frequency"])
    d.say("transient-band", about=about | {"percent": briefly(d[100 * BAND])}, look=Look.PARAGRAPH)
    return quantity(
        d,
        f"{d.t.data}_s",
        formula,
        "transient-settling",
        answer="settling_time",
        about=about,
        measure=_unit(d),
        slips=slips,
        spellings="T_s t_s",
        numbers=_logarithm(d, G, formula, BAND),
    )
