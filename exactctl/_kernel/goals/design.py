"""The goals of the tasks about transient specifications and classical compensators."""

from __future__ import annotations

from ..._algebra.poly import Poly
from ..._algebra.scalar import Scalar, rational
from ..._algebra.truth import FALSE
from ..._base.errors import Undecided
from ..._base.terms import Term, call, const, literal, ref, sym, term
from ..evaluate import Evaluator
from ..notation import (
    both,
    coefficient,
    degree,
    diff,
    divides,
    either,
    entry,
    exp,
    gt,
    listed,
    lt,
    ne,
    negation,
    provided,
    same,
    same_bag,
    stable,
    subs,
)
from ..operators.transfer import sides
from ..operators.transients import in_numbers
from ..record import Question
from ..values import names, scalar
from .core import wanted_polynomial
from .setting import Claims, Goal, Setting
from .stability import plant
from .w_plane import in_w, period, warped

PI, J, NONE = const("pi"), const("j"), const("none")
TRANSIENT = ("overshoot", "peak_time", "rise_time", "settling_time")
LIMITS = ("overshoot", "settling_time", "peak_time", "rise_time")
_TIME_CONSTANTS = {rational(1, 100): "4.6", rational(1, 50): "4", rational(1, 20): "3"}  # by the band
RISE = Term("num", data="1.8")  # the rise time times the natural frequency, by the rule of thumb
CONTROLLER = entry(ref("controller"), 0, 0)


def standard_denominator(G: Term, s: Term, value: Evaluator) -> Term | None:
    """The monic one, if G is in s and has two poles and no zero."""
    above, below = sides(scalar(value(G)), s.data)
    is_standard = s.data == "s" and (above.degree, below.degree) == (0, 2)
    return entry(call("denominators", G, s), 0, 0) if is_standard else None


def _step_info(g: Setting) -> Claims:
    G, s = plant(g.question)[0], g.s
    yield provided(call("bounded", G, s))
    yield same(g["final_value"], final := subs(G, s, int(g.question.discrete)))
    if g.holds(same(final, 0)):
        yield from (same(g[name], NONE) for name in TRANSIENT)
        return
    if not g.holds(ne(final, 0)):
        yield provided(ne(final, 0))
    if below := standard_denominator(G, s, g.value):
        zeta, w = g["zeta"], g["natural_frequency"]
        yield same(w, call("sqrt", coefficient(below, s, 0)))
        yield same(2 * zeta * w, coefficient(below, s, 1))
    if in_numbers(scalar(g.value(G)), s.data):
        start, end = (call("reaching_time", G, s, term(tenths) / 10) for tenths in (1, 9))
        yield from (same(g[name], call(name, G, s)) for name in ("overshoot", "peak_time"))
        yield same(g["rise_time"], end - start)
        yield same(g["settling_time"], call("settling_time", G, s, ref("band")))
    elif below and g.value(oscillates(below, s)) != FALSE:
        rate = coefficient(below, s, 1) / 2
        yield provided(oscillates(below, s))
        yield same(g["peak_time"] * call("sqrt", coefficient(below, s, 0) - rate**2), PI)
        yield same(g["overshoot"], 100 * exp(-rate * g["peak_time"]))


def oscillates(quadratic: Term, s: Term) -> Term:
    return lt(coefficient(quadratic, s, 1) ** 2, 4 * coefficient(quadratic, s, 0))


def _no_step_info(g: Setting) -> Claims:
    yield provided(negation(call("bounded", plant(g.question)[0], g.s)))


def time_constants(question: Question) -> Term:
    """How many it takes an exponential to enter the settling band, as textbooks round it."""
    band = question.givens.get("band", rational(1, 50))
    digits = _TIME_CONSTANTS.get(band)
    return Term("num", data=digits) if digits else call("log", term(1) / literal(band))


def edges_meet(question: Question, value: Evaluator) -> Term:
    """The condition under which the edges of two limits meet."""
    given = question.givens
    if {"overshoot", "peak_time"} <= given.keys() and not given["overshoot"]:
        return const("false")
    if "rise_time" not in given or "overshoot" in given:
        return const("true")
    least = PI / ref("peak_time")
    if "settling_time" in given:
        least = time_constants(question) / ref("settling_time")
    return literal(value(call("ge" if "settling_time" in given else "gt", RISE / ref("rise_time"), least)))


def _pole_region(g: Setting) -> Claims:
    overshoot, settling, peak, rise = map(ref, LIMITS)
    decay = call("log", term(100) / overshoot)  # in half a period
    is_flat = g.has("overshoot") and g.holds(same(overshoot, 0))
    if is_flat:
        yield same(g["zeta"], 1)
    elif g.has("overshoot"):
        yield provided(both(gt(overshoot, 0), lt(overshoot, 100)))
        yield same(g["zeta"] * call("sqrt", PI**2 + decay**2), decay)
    products = {
        "sigma": (settling, time_constants(g.question)),
        "damped_frequency": (peak, PI),
        "natural_frequency": (rise, RISE),
    }
    yield from (same(g[name] * time, x) for name, (time, x) in products.items() if g.has(time.data))
    if g.has("h") and g.has("settling_time"):
        yield same(g["radius"], exp(-g["sigma"] * ref("h")))
    if sum(map(g.has, LIMITS)) != 2:
        return
    if g.value(meet := edges_meet(g.question, g.value)) == FALSE:
        yield same(g["poles"], NONE)
        return
    yield provided(meet)
    upper = entry(g["poles"], 0, 0)
    across, up = -call("re", upper), call("im", upper)
    yield same_bag(g["poles"], listed(upper, call("conj", upper)))
    if g.has("overshoot"):
        yield same(up, 0) if is_flat else same(across * PI, up * decay)
    if g.has("settling_time"):
        yield same(across * settling, time_constants(g.question))
    if g.has("peak_time"):
        yield same(up * peak, PI) if g.value(up) != g.value(-PI / peak) else same(-up * peak, PI)
    if g.has("rise_time"):
        yield same((across**2 + up**2) * rise**2, RISE**2)
        yield provided(gt(across, 0))
    if g.has("h"):
        yield same_bag(g["z_poles"], listed(*(exp(entry(g["poles"], 0, i) * ref("h")) for i in (0, 1))))


class Matching:
    """The closed loop of a controller with unknowns, as polynomials in them."""

    def __init__(self, question: Question, value: Evaluator) -> None:
        self.s, self.names = question.variable, names(question.givens["unknowns"])
        G, denominator = map(value, plant(question))
        written = question.givens["controller_denominator"][0, 0]
        scale = (value(CONTROLLER) * written.numerator).denominator
        self.below = written.numerator * scale
        self.above = value(CONTROLLER) * self.below
        self.open = Poly.of(denominator * self.below, self.s)
        self.closed = self.open + Poly.of(G * denominator * self.above, self.s)
        self.wanted = Poly.of(value(wanted_polynomial(question)), self.s)

    def is_sound(self, values: Term) -> Term:
        """Whether the controller keeps its order at these values, and the loop is well posed."""
        unknowns = listed(*map(sym, self.names))

        def is_nonzero(p: Poly, power: int) -> Term:
            return ne(call("evaluated", literal(p[power]), unknowns, values), 0)

        order = self.open.degree
        posed = (is_nonzero(self.closed, i) for i in range(order, max(order, self.closed.degree) + 1))
        return both(is_nonzero(self.open, order), either(*posed))

    def reduced(self, x: Scalar) -> Scalar:
        """The equation x = 0 without the factors that no sound values make zero, as T_i of a PID."""
        lead = self.open[self.open.degree].numerator
        nonzero = [f for f, _ in lead.factors()[1] if f.symbols and f.symbols <= set(self.names)]
        for factor, power in x.numerator.factors()[1] if x and nonzero else ():
            if factor in nonzero:
                x /= factor**power
        return x

    def out_of_reach(self, value: Evaluator) -> Term:
        """The condition under which no sound values leave the closed loop a multiple of the wanted one."""
        if self.closed.degree < self.wanted.degree:
            return lt(self.closed.degree, self.wanted.degree)
        rest = [self.reduced(x).numerator for x in (self.closed % self.wanted).coefficients if x]
        fixed = either(const("false"), *(ne(literal(x), 0) for x in rest if x.symbols.isdisjoint(self.names)))
        if value(fixed) != FALSE:
            return fixed
        if any(x.symbols - set(self.names) for x in rest):
            raise Undecided("whether these poles can be reached depends on the parameters; give them values")
        rows = value(call("solutions", literal(tuple(rest)), listed(*map(sym, self.names)))).entries
        return both(const("true"), *(negation(self.is_sound(literal(tuple(row)))) for row in rows))


def needed_response(question: Question) -> Term:
    """The value of a controller at the crossover that gives the loop its phase margin there."""
    G, s = plant(question)[0], sym(question.variable)
    return -exp(J * ref("phase_margin") * PI / 180) / subs(G, s, _crossover_point(question))


def _crossover_point(question: Question) -> Term:
    point = J * ref("crossover")
    return exp(point * period(question)) if question.discrete else point


def is_below_nyquist(question: Question) -> Term:
    """In z the crossover must lie below half the sampling frequency."""
    return lt(ref("crossover") * period(question), PI) if question.discrete else const("true")


def lead_suffices(question: Question) -> Term:
    """One lead has a phase between 0 and 90 degrees."""
    return both(*(gt(call(part, needed_response(question)), 0) for part in ("re", "im")))


def _in_continuous_time(g: Setting) -> tuple[Term, Term, Term]:
    """The controller, its variable and the crossover frequency. In z they are those of the w-plane."""
    s, controller = sym("s"), g["controller"]
    controller = in_w(g.question, controller, s) if g.question.discrete else controller
    return controller, s, warped(g.question, ref("crossover"))


def _lead(g: Setting) -> Claims:
    """K(s + a)/(s + b) has its greatest phase where the square of the frequency is ab."""
    controller, s, w = _in_continuous_time(g)
    below = entry(call("denominators", controller, s), 0, 0)
    above = call("lowest_terms", controller * below, s)
    yield provided(both(is_below_nyquist(g.question), lead_suffices(g.question)))
    yield from (same(degree(x, s), 1) for x in (above, below))
    yield same(subs(above * below, s, 0), diff(above, s) * w**2)
    yield same(subs(controller, s, J * w), needed_response(g.question))


def _lag(g: Setting) -> Claims:
    controller, s, w = _in_continuous_time(g)
    yield provided(both(is_below_nyquist(g.question), gt(ref("factor"), 1)))
    yield same(controller * (s + w / 10 / ref("factor")), s + w / 10)


def _compensator(g: Setting) -> Claims:
    (G, denominator), s, controller = plant(g.question), g.s, g["controller"]
    below = entry(call("denominators", controller, s), 0, 0)
    if g.option("kind") == "lead":
        yield from _lead(g)
    elif g.option("kind") == "lag":
        yield from _lag(g)
    else:
        loop = Matching(g.question, g.value)
        unknowns, values = ref("unknowns"), listed(*(g[name] for name in loop.names))
        below = call("evaluated", literal(loop.below), unknowns, values)
        yield provided(both(call("real", values), loop.is_sound(values)))
        yield same(controller * below, call("evaluated", literal(loop.above), unknowns, values))
        yield divides(wanted_polynomial(g.question), g["polynomial"], s)
    above = call("lowest_terms", G * denominator, s) * call("lowest_terms", controller * below, s)
    yield same(g["polynomial"], call("monic", denominator * below + above, s))
    yield same(g["stable"], stable(g["polynomial"], s))


def _no_compensator(g: Setting) -> Claims:
    if g.option("kind") == "lead":
        yield provided(negation(lead_suffices(g.question)))
    elif g.option("kind") == "poles":
        yield provided(Matching(g.question, g.value).out_of_reach(g.value))


GOALS: dict[tuple[str, str], Goal] = {
    ("step-info", "solved"): _step_info,
    ("step-info", "impossible"): _no_step_info,
    ("pole-region", "solved"): _pole_region,
    ("compensator", "solved"): _compensator,
    ("compensator", "impossible"): _no_compensator,
}
