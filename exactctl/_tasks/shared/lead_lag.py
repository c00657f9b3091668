"""A lead or a lag from its crossover frequency. In z it is designed in the w-plane."""

from __future__ import annotations

from ..._algebra.functions import absolute
from ..._algebra.truth import FALSE
from ..._base.terms import Term, add, applied, call, const, literal, mul, ref, sym, term
from ..._kernel.goals.design import PI, is_below_nyquist, lead_suffices
from ..._kernel.goals.stability import plant
from ..._kernel.goals.w_plane import period, warped
from ..._kernel.notation import eq, gt, is_near, lt, negation, provided, same, subs
from ..._kernel.record import Level, Look, Measure
from ..derivation import Answers, Derivation, Impossible, Unanswerable
from . import w_plane
from .arithmetic import dot
from .factor_angles import angle_sums, factor_values, on_circle
from .factor_by_factor import (
    briefly,
    factors,
    is_by_hand,
    point_at,
    response,
    sizes,
    substituted,
    tidy_factors,
)
from .quantities import quantity, short_polynomial
from .series_loop import (
    closed_loop,
    controller_step,
    loop_stability,
    plant_sides,
)
from .stability_tables import shown
from .transfer_function import plant as plant_step

CROSSOVER, MARGIN, FACTOR = map(ref, ("crossover", "phase_margin", "factor"))
_SHORT = 2  # terms of a number that is worth keeping in surds


def _angle(d: Derivation) -> Term:
    """The crossover frequency; in z, per sample."""
    return CROSSOVER * ref("h") if d.has("h") else CROSSOVER


def _sizes(d: Derivation, G: Term, *, monic: bool) -> Term:
    """The gain at the crossover, factor by factor."""
    gain, found = (factors if monic else tidy_factors)(d, G)
    above, below = [] if gain in (1, -1) else [briefly(absolute(gain))], list[Term]()
    for f, times in found:
        size = sizes(d, literal(f.expression(d.s.data)), _angle(d))[0].args[0]
        size = briefly(d[size]) if d.discrete else size  # the factors have just been given
        (above if times > 0 else below).append(size ** abs(times))
    return dot(*above) / dot(*below) if below else dot(*above)


def _at_crossover(d: Derivation, G: Term, name: str, key: str, *, monic: bool = False) -> tuple[Term, Term]:
    """The steps for the gain and the phase of G there, both from the factors that the page gives it."""
    w = _angle(d)
    at = response(d, name, w)
    magnitude, phase = (call(op, G, d.s, w) for op in ("magnitude", "phase"))
    if d[phase] is None:
        raise Unanswerable("crossover", "the plant has a pole or a zero at this frequency; choose another")
    numbers = _sizes(d, G, monic=monic)
    if d.discrete:
        point = point_at(d, w), on_circle(d, w)
        d.aside("crossover-point", same(*point), about={"point": eq(*point)}, look=Look.PARAGRAPH)
    factor_values(d, G, w, monic=monic, key="factor-values" if d.discrete else "crossover-factors")
    exact, near = (None, (numbers,)) if d.discrete else (numbers, ())  # roots of sines do not multiply out
    gain = quantity(d, f"M_{name[-1]}", magnitude, key, written=call("abs", at), numbers=exact, near=near)
    letter = d.fresh(f"theta_{name[-1]}")
    angle = d.let(
        letter,
        phase,
        look=Look.VALUE | Look.DECIMAL_PART,
        written=call("angle_of", at),
        spellings=letter,
        measure=Measure.ANGLE,
        near=angle_sums(d, G, w, d[phase], monic=monic),
        marks=1,
    )
    return gain, angle


def _degrees(d: Derivation, radians: Term) -> Term:
    return call("in_degrees", shown(d, radians))


def _missing_phase(d: Derivation, angle: Term) -> Term:
    margin, half = MARGIN * PI / 180, call("in_degrees", PI)
    formula = margin - PI - angle
    possible = d[lead_suffices(d.question)] != FALSE
    turns = d[call("floor", formula / (2 * PI))].integer if possible and not d[formula].symbols else 0
    whole = [-_degrees(d, 2 * turns * PI)] if turns else []
    phi = d.let(
        d.fresh("phi_m", "phi_max"),
        formula - 2 * turns * PI,
        "phase-lead-phase",
        about={"turns": bool(turns), "angle": angle},
        look=Look.VALUE | Look.ALWAYS_BEFORE | Look.DECIMAL_PART,
        before=(add(_degrees(d, margin), -half, -_degrees(d, angle), *whole),),
        measure=Measure.ANGLE,
        marks=1,
        spellings="phi phi_m phi_max",
        slips={"lead-is-margin": margin},
    )
    if not possible:
        claim, about = provided(negation(lead_suffices(d.question))), {"much": d.holds(gt(phi, 0))}
        d.claim("phase-lead-impossible", claim, about=about, level=Level.ANSWER, look=Look.VERDICT, marks=1)
        raise Impossible
    return phi


def _variable(d: Derivation) -> Term:
    """That of the design."""
    return w_plane.letters(d)[0] if d.discrete else d.s


def _letters(d: Derivation) -> dict[str, Term]:
    """Of the gain, the zero and the pole, and the variable."""
    return {x: sym(d.fresh(x, f"{x}_0")) for x in "Kab"} | {"x": _variable(d)}


def _require_below_nyquist(d: Derivation) -> None:
    if d[is_below_nyquist(d.question)] == FALSE:
        limit = "π/h" if d.has("h") else "π rad/sample; for one in rad/s, give the period h"
        raise Unanswerable("crossover", f"in z the crossover frequency must be below {limit}")


def _crossover(d: Derivation) -> Term:
    """The frequency that the corners are set by."""
    if not d.discrete:
        return CROSSOVER
    w_plane.introduce(d, d.option("kind"))
    w_plane.name_in_w(d, plant(d.question)[0], "G")
    symbol = f"{w_plane.letters(d)[1].data}_c"
    formula = warped(d.question, CROSSOVER)
    return quantity(d, symbol, formula, "crossover-warped", slips={"crossover-not-warped": CROSSOVER})


def _controller(d: Derivation, K: Term, zero: Term, pole: Term) -> tuple[Term, Term, Term]:
    """The step for K(s + zero)/(s + pole), or for that taken back to z, and its two sides."""
    if d.discrete:
        return _back_in_z(d, K, zero, pole)
    above, below = mul(K, d.s + zero) if d[K] != 1 else d.s + zero, d.s + pole
    return controller_step(d, above / below, _in_short(d, K, d.s + zero, below)), above, below


def _in_short(d: Derivation, gain: Term, above: Term, below: Term) -> Term:
    top, bottom = (short_polynomial(d, x) for x in (above, below))
    return top / bottom if d[gain] == 1 else briefly(d[gain]) * top / bottom


def _back_in_z(d: Derivation, K: Term, zero: Term, pole: Term) -> tuple[Term, Term, Term]:
    c, w = literal(d[term(2) / period(d.question)]), _variable(d)
    design = _in_short(d, K, d.s + zero, d.s + pole).rewrite({d.s: w}.get)
    about = {"design": eq(applied("G_c", w), design), "rule": eq(w, c * (d.s - 1) / (d.s + 1))}
    top = K * (c + zero) if d[K] != 1 else c + zero
    gain = quantity(d, "K_d", top / (c + pole), "back-in-z", about=about)
    z_0, z_p = (quantity(d, name, (c - x) / (c + x)) for name, x in (("z_0", zero), ("z_p", pole)))
    above, below = gain * (d.s - z_0), d.s - z_p
    controller = controller_step(d, above / below, _in_short(d, gain, d.s - z_0, below))
    w_plane.name_in_w(d, controller, "G_c", "C", "D", "G_D")
    return controller, above, below


def _figure(d: Derivation, controller: Term) -> None:
    drawn = {"G": plant(d.question)[0], "controller": controller, "crossover": _angle(d)}
    drawn |= {"h": ref("h")} if d.has("h") else {}
    d.figure("compensated-bode", drawn | ({"margin": MARGIN} if d.has("phase_margin") else {}))


def lead(d: Derivation) -> Answers:
    if d[lt(MARGIN, 180)] == FALSE:
        raise Unanswerable("phase_margin", "a phase margin is less than 180 degrees")
    _require_below_nyquist(d)
    G = d.call(plant_step)
    if is_by_hand(d, G) and not d.discrete:
        substituted(d, G, "G", "phase-lead-factors", multiplied=False)
    gain, angle = _at_crossover(d, G, "G", "phase-lead-plant")
    phi = _missing_phase(d, angle)
    w = _crossover(d)
    sine, cosine = (call(op, phi) for op in ("sin", "cos"))
    if d[sine].size > _SHORT or d[sine].frame.exponential:
        sine, cosine = (call("named", x) for x in (sine, cosine))
    sine = d.let(None, sine, name="sine", written=call("sin", phi), level=Level.HIDDEN)
    ratio = (term(1) - sine) / (term(1) + sine)
    slips = {"lead-ratio-inverted": term(1) / ratio}
    alpha = quantity(d, "alpha", ratio, "phase-lead-ratio", about=_letters(d), slips=slips)
    root = d.let(
        None, (term(1) - sine) / cosine, name="root", written=call("sqrt", alpha), level=Level.HIDDEN
    )
    zero = quantity(
        d, "a", w * root, "phase-lead-corners", slips={"lead-no-root": w * alpha}, spellings="z z_c"
    )
    pole = quantity(d, "b", w / root, slips={"lead-no-root": w / alpha}, spellings="p p_c")
    K = quantity(
        d,
        "K",
        term(1) / (root * gain),
        "phase-lead-gain",
        slips={"lead-gain-alone": term(1) / gain},
        spellings="K_c",
    )
    controller, above, below = _controller(d, K, zero, pole)
    polynomial = closed_loop(d, plant_sides(d), above, below, checks=False)
    settles = loop_stability(d, polynomial)
    if d[controller].symbols == {d.s.data}:
        _check_lead(d, [briefly(d[x]) for x in (w, K, zero, pole, gain)], MARGIN * PI / 180 - PI - phi)
    _figure(d, controller)
    return {"controller": controller, "polynomial": polynomial, "stable": settles}


def _check_lead(d: Derivation, numbers: list[Term], angle: Term) -> None:
    w, K, zero, pole, gain = numbers
    above, below = (call("sqrt", w**2 + x**2) for x in (zero, pole))
    size = dot(K, above, gain) / below
    margin = add(call("in_degrees", PI), _degrees(d, angle), call("atan", w / zero), -call("atan", w / pole))
    wanted = _degrees(d, MARGIN * PI / 180)
    claims = is_near(size, term(1)), is_near(call("cos", margin), call("cos", wanted))
    about = {"displayed": [call("eq", size, 1), call("eq", margin, wanted)]}
    d.claim("phase-lead-check", *claims, about=about, look=Look.CHECK)


def _cost_in_w(d: Derivation, *steps: Term) -> None:
    """The gain and the phase of a lag at the crossover, from that frequency, its zero and its pole."""
    w, zero, pole = (briefly(d[x]) for x in steps)
    at = applied("G_c", const("j") * sym(f"{w_plane.letters(d)[1].data}_c"))
    size = call("sqrt", zero**2 + w**2) / call("sqrt", pole**2 + w**2)
    look = Look.NO_NUMBERS | Look.DECIMALS
    d.let(None, size, "lag-cost", written=call("abs", at), look=look, measure=Measure.NUMBER)
    angle = call("atan", w / zero) - call("atan", w / pole)
    d.let(None, angle, written=call("angle_of", at), look=look, measure=Measure.ANGLE)


def lag(d: Derivation) -> Answers:
    if d[gt(FACTOR, 1)] == FALSE:
        raise Unanswerable("factor", "a lag raises the gain at DC, so its factor must be above 1")
    _require_below_nyquist(d)
    w = _crossover(d)
    zero = quantity(
        d,
        "a",
        w / 10,
        "lag-zero",
        about=_letters(d),
        slips={"lag-decade-above": 10 * w},
        spellings="z z_c",
    )
    pole = quantity(
        d, "b", zero / FACTOR, "lag-pole", slips={"lag-pole-above": zero * FACTOR}, spellings="p p_c"
    )
    controller, above, below = _controller(d, term(1), zero, pole)
    polynomial = closed_loop(d, plant_sides(d), above, below, checks=False)
    settles = loop_stability(d, polynomial)
    ratio = briefly(d[zero]) / briefly(d[pole])
    about = {"ratio": call("eq", ratio, shown(d, FACTOR))}
    d.claim("lag-check", same(subs(controller, d.s, int(d.discrete)), FACTOR), about=about, look=Look.CHECK)
    if d[controller].symbols == {d.s.data}:
        with d.unmarked():
            if d.discrete:
                _cost_in_w(d, w, zero, pole)
            else:
                _at_crossover(d, controller, "G_c", "lag-cost", monic=True)
    _figure(d, controller)
    return {"controller": controller, "polynomial": polynomial, "stable": settles}
