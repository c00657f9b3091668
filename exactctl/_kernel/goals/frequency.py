"""The goals of the tasks about frequency responses, margins and norms."""

from __future__ import annotations

from ..._algebra.band import NoClosedForm
from ..._algebra.matrix import Matrix
from ..._algebra.scalar import ONE, ZERO
from ..._base.terms import Term, call, const, literal, ref, sym, term
from ..evaluate import Evaluator
from ..notation import I, both, exp, lt, ne, negation, provided, same, same_bag, subs
from ..record import Question
from ..values import INFINITY
from .loops import Loop
from .models import plant
from .readings import NONE, PI, Plot, Readings
from .setting import A, C, Claims, Goal, Setting, transfer

GAIN_MARGINS = ("gain_margin", "lower_gain_margin")
PHASE_MARGINS = ("phase_margin", "crossover", "delay_margin")


def frequency(question: Question) -> Term:
    return ref("w") if "w" in question.givens else sym("w")


def has_closed_form(value: Evaluator, formula: Term) -> bool:
    try:
        value(formula)
    except NoClosedForm:
        return False
    return True


def _bandwidth(g: Setting, G: Term) -> Claims:
    if has_closed_form(g.value, formula := call("bandwidth", G, g.s)):
        yield same(g["bandwidth"], formula)


def response_of(question: Question, G: Term, value: Evaluator) -> dict[str, Term]:
    """The answers at a frequency. Format 1 may have only the magnitude and the phase."""
    s, w = sym(question.variable), frequency(question)
    magnitude, phase = call("magnitude", G, s, w), call("phase", G, s, w)
    at = const("j") * w
    number = subs(G, s, exp(at) if question.discrete else at)
    if "delay" in question.givens:
        number *= exp(-at * ref("delay"))
        if value(phase) is not None:
            lags = value(G).map(lambda x: ONE if x else ZERO) if isinstance(value(G), Matrix) else ONE
            phase -= w * ref("delay") * literal(lags)
    return {
        "magnitude": magnitude,
        "phase": phase,
        "value": NONE if value(magnitude) == INFINITY else number,
        "magnitude_db": call("decibels", magnitude),
        "phase_degrees": NONE if value(phase) is None else phase * 180 / PI,
    }


def _frequency_response(g: Setting) -> Claims:
    G = plant(g.question)
    found = response_of(g.question, G, g.value)
    for name in found if "value" in g.answers or g.has("delay") else ("magnitude", "phase"):
        yield same(g[name], found[name])
    if (g.m, g.p) == (1, 1):
        yield from _bandwidth(g, G)


def _read_off(g: Setting, readings: dict[str, Term]) -> Claims:
    yield from (same(g[name], reading) for name, reading in readings.items() if name != "lower_crossover")
    yield same(g["gain_margin_db"], call("decibels", g["gain_margin"]))


def _margins(g: Setting) -> Claims:
    """Format 1 may have neither the gain margin in decibels nor its frequency."""
    if g.has("delay"):
        yield provided(Plot(g.question).is_stable)
        yield from _read_off(g, Readings(g.question, g.value).of_stable_loop())
        return
    loop = Loop(g.question)
    yield provided(stable := loop.internally_stable)
    found = {name: call(name, loop.L, g.s, stable) for name in (*GAIN_MARGINS, *PHASE_MARGINS)}
    for name in found if has_closed_form(g.value, found["crossover"]) else GAIN_MARGINS:
        yield same(g[name], found[name])
    if "phase_crossover" in g.answers:
        yield from _read_off(g, {"phase_crossover": call("phase_crossover", loop.L, g.s, stable)})


def _no_margins(g: Setting) -> Claims:
    yield provided(negation(Plot(g.question).is_stable))
    if g.answers:
        yield from _read_off(g, Readings(g.question, g.value).of_unstable_loop())


def _nyquist(g: Setting) -> Claims:
    plot = Plot(g.question)
    yield same(g["P"], call("unstable_poles", plot.loop.open_polynomial, g.s))
    if has_closed_form(g.value, turns := plot.of("encirclements")):
        yield same(g["N"], turns)
        yield same(g["Z"], call("count_plus", g["N"], g["P"]))
    yield same(g["stable"], plot.verdict(g.value))
    crossings = plot.of("axis_crossings")
    is_list = g.value(crossings) is not None and g.value(g["crossings"]) is not None
    yield (same_bag if is_list else same)(g["crossings"], crossings)


def _bounded(g: Setting) -> Term:
    systems = [plant(g.question)]
    if g.has("uncertainty"):
        systems.append(ref("uncertainty"))
    return both(*(call("bounded", G, g.s) for G in systems))


def unless(condition: Term, value: Term) -> Term:
    """Infinite under the condition, and otherwise the value."""
    return call("cases", const("oo"), condition, value, const("true"))


def _norm(g: Setting) -> Claims:
    G = plant(g.question)
    yield provided(_bounded(g))
    yield same(g["hinf"], call("peak_gain", G, g.s))
    yield same(g["peak_frequency"], call("peak_frequency", G, g.s))
    h2 = call("sqrt", call("mean_power", G, g.s))
    yield same(g["h2"], h2 if g.question.discrete else unless(ne(call("at_infinity", G, g.s), 0), h2))


def _small_gain(g: Setting) -> Claims:
    G = plant(g.question)
    yield provided(_bounded(g))
    yield same(g["margin"], call("reciprocal", call("peak_gain", G, g.s)))
    if g.has("uncertainty"):
        loop = G * ref("uncertainty")
        yield same(g["gain"], call("peak_gain", loop, g.s))
        yield same(g["guaranteed"], lt(call("peak_power", loop, g.s), 1))


def _unbounded(g: Setting) -> Claims:
    yield provided(negation(_bounded(g)))


def _observer_noise(g: Setting) -> Claims:
    L = ref("L")
    if g.option("kind") == "current":
        G = g.s * transfer((I - L * C) * A, -L, call("eye", g.n), term(0), g.s)
    else:
        G = transfer(A - L * C, -L, call("eye", g.n), term(0), g.s)
    yield same(g["G"], G)
    if g.n == 1:
        yield from _bandwidth(g, G)


GOALS: dict[tuple[str, str], Goal] = {
    ("frequency-response", "solved"): _frequency_response,
    ("margins", "solved"): _margins,
    ("margins", "impossible"): _no_margins,
    ("nyquist", "solved"): _nyquist,
    ("norm", "solved"): _norm,
    ("norm", "impossible"): _unbounded,
    ("small-gain", "solved"): _small_gain,
    ("small-gain", "impossible"): _unbounded,
    ("observer-noise", "solved"): _observer_noise,
}
