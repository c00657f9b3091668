"""The margins as they are read off a plot: in decibels, with their frequencies, and of an unstable loop."""

from __future__ import annotations

from ..._algebra.scalar import Scalar
from ..._base.terms import Term, call, ref, sym, term
from ..._kernel.goals.readings import NONE
from ..._kernel.notation import gt
from ..._kernel.record import Level, Look, Measure
from ..derivation import Answers, Derivation
from .factor_by_factor import briefly
from .frequency_response import answer, rate


def besides(d: Derivation, name: str, formula: Term, spellings: str, measure: Measure | None) -> Term:
    """An answer that the page gives beside another, and by itself only if it is asked for."""
    d.asides += 1
    symbol = d.fresh(spellings.split()[0])
    return d.let(symbol, formula, name=name, level=Level.HIDDEN, spellings=spellings, measure=measure)


def gain_margin_besides(d: Derivation, margin: Term, w: Term) -> Answers:
    return {
        "gain_margin_db": besides(d, "gain_margin_db", call("decibels", margin), "GM_dB", Measure.DECIBELS),
        "phase_crossover": besides(d, "phase_crossover", w, "w_pc omega_pc w_180 omega_180", rate(d)),
    }


def draw_margins(d: Derivation, L: Term, answers: Answers) -> None:
    marked = {"L": L, "crossover": answers["crossover"], "most": answers["gain_margin"]}
    marked["least"] = answers.get("lower_gain_margin", NONE)
    if d.has("delay"):
        marked["delay"] = ref("delay")
    d.figure("loop-bode", marked)
    d.figure("nyquist", marked)


def unstable_readings(d: Derivation, L: Term, found: dict[str, Term], angles: Term | None = None) -> Answers:
    """The answers, from their formulas. `angles` is the sum that gives the phase margin, if it is new."""
    marks = int(not d.question.keeps_released_steps)
    gain, turn = found["gain_margin"], found["phase_margin"]
    exists = isinstance(d[gain], Scalar)
    margin = answer(
        d,
        "g_max",
        gain,
        "margins-read-gain",
        name="gain_margin",
        about={"rises": exists and d.holds(gt(gain, 1)), "edge": d[gain] == 1},
        marks=marks,
        spellings="GM g_m",
        written=sym(d.fresh("GM", "g_max")),
        measure=Measure.GAIN,
        near=(term(1) / briefly(d[term(1) / gain]),) if exists and d.has("delay") else (),
        slips={"gain-not-inverted": term(1) / gain} if exists and d[gain] != 1 else {},
    )
    answers = {"gain_margin": margin} | gain_margin_besides(d, margin, found["phase_crossover"])
    answers["crossover"] = besides(d, "crossover", found["crossover"], "w_c omega_c", rate(d))
    answers["phase_margin"] = answer(
        d,
        "phi_m",
        turn,
        "margins-read-phase",
        name="phase_margin",
        about={"sum": angles},
        marks=marks,
        spellings="PM",
        written=sym(d.fresh("PM", "phi_m")),
        measure=Measure.DEGREES,
        slips={"margin-sign": -turn} if d[turn] else {},
    )
    if exists or d[turn] is not None:
        about = {"bounded": exists, "crosses": d[turn] is not None}
        d.say("margins-read-summary", about=answers | about, level=Level.ANSWER, look=Look.PARAGRAPH)
    draw_margins(d, L, answers)
    return answers
