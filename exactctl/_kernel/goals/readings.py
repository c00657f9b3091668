"""The margins of a loop with dead time, and those of an unstable one, as they are read off its plot."""

from __future__ import annotations

import itertools
from dataclasses import dataclass
from functools import cmp_to_key

from ..._algebra.dead_time import rational_near
from ..._algebra.poly import Poly
from ..._algebra.truth import TRUE
from ..._algebra.zero import constant_sign
from ..._base.errors import Undecided
from ..._base.terms import Term, call, const, literal, ref, term
from ..evaluate import Evaluator
from ..notation import I, both, det, either, entry, eq, ne, stable
from ..operators.nyquist import unit_loop
from ..record import Question
from ..values import same, scalars_in
from .loops import Loop

PI, NONE, INFINITE = const("pi"), const("none"), const("oo")


@dataclass(frozen=True)
class Plot:
    """The Nyquist plot of a question's loop. With several channels it is that of det(I + L) - 1."""

    question: Question
    gain: Term | None = None  # a factor that is taken out of the loop

    @property
    def loop(self) -> Loop:
        return Loop(self.question)

    @property
    def L(self) -> Term:
        whole = det(I + self.loop.L) - 1
        return whole / self.gain if self.gain else whole

    @property
    def T(self) -> Term:
        return ref("delay") if "delay" in self.question.givens else term(0)

    def of(self, op: str) -> Term:
        return call(op, self.L, self.loop.s, self.T)

    @property
    def hidden(self) -> Term:
        """The polynomial of the poles that do not show in L."""
        s = self.loop.s
        return call("quotient", self.loop.open_polynomial, call("pole_polynomial", self.loop.L, s), s)

    @property
    def is_stable(self) -> Term:
        if "delay" not in self.question.givens:
            return self.loop.internally_stable
        return both(self.of("stable_with_delay"), stable(self.hidden, self.loop.s))

    def verdict(self, value: Evaluator) -> Term:
        """Stable, and not at a gain that makes 1 + L vanish, which a monic polynomial need not show."""
        s = self.loop.s
        if "delay" in self.question.givens:
            return self.is_stable
        if value(call("proper", self.L, s)) != TRUE:
            return self._of_improper_loop(value)
        return both(self.is_stable, ne(call("at_infinity", self.L, s), -1))

    def _of_improper_loop(self, value: Evaluator) -> Term:
        """Where the leading coefficients of its closed loop vanish, the lower terms decide."""
        s, opened = self.loop.s, self.loop.open_polynomial
        closed = Poly.of(value(call("lowest_terms", opened * (self.L + 1), s)), s.data)
        if not closed[closed.degree].symbols or len(list(scalars_in(value(self.loop.L)))) > 1:
            return self.is_stable
        verdict = const("false")
        for n in range(Poly.of(value(opened), s.data).degree, closed.degree + 1):
            if closed[n]:
                top, p = literal(closed[n]), literal(Poly(closed.coefficients[: n + 1]).expression(s.data))
                verdict = either(both(ne(top, 0), stable(p, s)), both(eq(top, 0), verdict))
        return verdict


Reading = tuple[Term, Term]  # a gain or an angle, and its frequency


class Readings:
    """Those of a stable loop have, beside the answers, the `lower_crossover` of the lower gain margin."""

    def __init__(self, question: Question, value: Evaluator, gain: Term | None = None) -> None:
        self.plot, self.value = Plot(question, gain), value

    def _entries(self, whole: Term) -> list[Term]:
        return [entry(whole, 0, i) for i in range(len(self.value(whole)))]

    def _sign(self, x: Term) -> int:
        return constant_sign(self.value(x))

    def _ascending(self, found: list[Reading]) -> list[Reading]:
        """Of equal ones only the first is kept."""

        def order(a: Reading, b: Reading) -> int:
            return self._sign(a[0] - b[0])

        ordered = sorted(found, key=cmp_to_key(order))
        return [x for i, x in enumerate(ordered) if not i or order(x, ordered[i - 1])]

    def _gains(self) -> list[Reading]:
        gains, frequencies = (
            self._entries(self.plot.of(x)) for x in ("critical_gains", "critical_frequencies")
        )
        return self._ascending(list(zip(gains, [*frequencies, INFINITE])))

    def _angles(self) -> list[Reading]:
        """180 degrees plus the phase at each gain crossover, up to whole turns."""
        L, s = self.plot.L, self.plot.loop.s
        found = []
        for x in self._entries(call("gain_crossovers", L, s)):
            w = call("acos" if self.plot.question.discrete else "sqrt", x)
            found.append((call("angle_from_minus_one", L, s, x) - w * self.plot.T, w))
        return found

    def _within_a_turn(self, angle: Term) -> Term:
        """From 0 up."""
        return angle - 2 * PI * literal(self.value(call("floor", angle / (2 * PI))))

    def of_stable_loop(self) -> dict[str, Term]:
        if self.value(self.plot.L).symbols - {"s"}:
            return self._of_gain_in_letters()
        gains = self._gains()
        upper, where = next((x for x in gains if self._sign(x[0] - 1) > 0), (INFINITE, NONE))
        lower, low_where = next((x for x in reversed(gains) if self._sign(x[0] - 1) < 0), (term(0), NONE))
        lags = [(self._within_a_turn(angle), w) for angle, w in self._angles()]
        sizes = [(2 * PI - lag if self._sign(lag - PI) > 0 else lag, w) for lag, w in lags]
        delays = self._ascending([(lag / w, w) for lag, w in lags])
        turn, crossover = self._ascending(sizes)[0] if sizes else (INFINITE, NONE)
        return {
            "gain_margin": upper,
            "phase_crossover": where,
            "lower_gain_margin": lower,
            "lower_crossover": low_where,
            "phase_margin": turn * 180 / PI if sizes else turn,
            "crossover": crossover,
            "delay_margin": delays[0][0] if delays else INFINITE,
        }

    def _of_gain_in_letters(self) -> dict[str, Term]:
        """The gain margins, from the ends of the one range in which the loop is stable."""
        gain = literal(unit_loop(self.value(self.plot.L), "s", self.value(self.plot.T))[1])
        unit = Readings(self.plot.question, self.value, gain)
        ranges = itertools.pairwise([(term(0), NONE), *unit._gains()])
        found = [(low, high) for low, high in ranges if unit._is_stable_between(low[0], high[0])]
        if len(found) != 1:
            raise Undecided("the loop is stable in several ranges of its gain; give that a value")
        ((lower, low_where), (upper, where)) = found[0]
        return {
            "gain_margin": upper / gain,
            "phase_crossover": where,
            "lower_gain_margin": lower / gain,
            "lower_crossover": low_where,
        }

    def _is_stable_between(self, low: Term, high: Term) -> bool:
        plot, s = self.plot, self.plot.loop.s
        gain = literal(rational_near(self.value((low + high) / 2)))
        poles = call("unstable_poles", call("pole_polynomial", plot.L, s), s)
        return same(self.value(call("encirclements", gain * plot.L, s, plot.T)), self.value(-poles))

    def _way_to_stability(self) -> Reading:
        """The nearest critical gain past which the loop is stable, a reduction first; or just the nearest."""
        gains = self._gains()
        edges = [term(0), *(gain for gain, _ in gains)]
        edges += [] if "delay" in self.plot.question.givens else [edges[-1] * 2]
        down = [(x, edges[i : i + 2]) for i, x in enumerate(gains) if self._sign(x[0] - 1) <= 0]
        up = [(x, edges[i + 1 : i + 3]) for i, x in enumerate(gains) if self._sign(x[0] - 1) > 0]
        options = [*reversed(down), *up]
        if len(options) < 2:
            return gains[0] if gains else (NONE, NONE)
        helping = (x for x, beyond in options if len(beyond) == 2 and self._is_stable_between(*beyond))
        return next(helping, options[0][0])

    def of_unstable_loop(self) -> dict[str, Term]:
        """The phase margin is the angle by which the nearest crossover has passed -1, so not above 0."""
        gain, where = self._way_to_stability()
        passed = [(x - 2 * PI if self._sign(x) > 0 else x, w) for x, w in self._angles()]
        turn, crossover = self._ascending(passed)[-1] if passed else (NONE, NONE)
        return {
            "gain_margin": gain,
            "phase_crossover": where,
            "phase_margin": turn * 180 / PI if passed else turn,
            "crossover": crossover,
        }
