"""The table of Laplace and z transforms, and the rules that lead from it to other signals."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import partial

from ..._algebra import functions
from ..._algebra.poly import Poly
from ..._algebra.scalar import ONE, ZERO, Scalar, rational, symbol
from ..._algebra.signals import pulse_position
from ..._algebra.zero import constant_sign
from ..._base.terms import Term, add, applied, call, literal, mul, sym, term
from ..._kernel.notation import diff, exp, subs
from ..._kernel.record import Look
from ..._values.minus_signs import negated, scaled
from ..._values.names import Names, has_named
from ..._values.waves import in_waves
from ..derivation import Derivation
from .arithmetic import terminates


@dataclass(frozen=True)
class Signal:
    """t^power e^(rate t) wave(frequency t), or in k with base^k; or a pulse; or else any `other`."""

    power: int = 0
    growth: Scalar | None = None  # the rate, or of a sequence the base
    wave: str = ""
    frequency: Scalar = ZERO
    pulse: int | None = None
    other: Scalar | None = None


_POWER = call("factorial", sym("n")) / sym("s") ** (sym("n") + 1)
Terms = list[tuple[Scalar, Signal]]


class Table:
    """Writes each pair once, and gives its transform in the form that the table has."""

    def __init__(self, d: Derivation, *, is_sequence: bool) -> None:
        self.d, self.is_sequence = d, is_sequence
        self.time, self.variable = map(sym, "kz" if is_sequence else "ts")
        self.forms: dict[Signal, Term] = {}
        self.slips: dict[Term, dict[str, Term]] = {}  # what is written in place of a form
        self.delays, self.rules = 0, list[str]()  # in the order of their use

    def of(self, f: Term) -> Term:
        return call("ztrans" if self.is_sequence else "laplace", f, self.time, self.variable)

    def terms(self, f: Scalar) -> Terms:
        """f as a sum of numbers times real signals. A phase is taken out by the addition formulas."""
        if has_named([f]):
            return [(ONE, Signal(other=f))]
        name, (smooth, pulses) = self.time.data, functions.pulses(f)
        found: dict[Signal, Scalar] = {}
        for (exponent, bases), waves in in_waves(smooth, Names(), real=True).items():
            rate, size = functions.derivative(exponent, name), self._at_zero(functions.exp(exponent))
            base = dict(bases).get(symbol(name), ONE) * functions.exp(rate)
            for variable, constant in (pair for pair in bases if pair[0] != symbol(name)):
                size *= functions.power(constant, variable)
            growth: Scalar | None = base if self.is_sequence else rate
            if base == 1:
                growth = None
            for wave, polynomial in waves.items():
                for share, plain in self._without_phase(wave):
                    for power, c in enumerate(Poly.of(polynomial, name).coefficients):
                        signal = replace(plain, power=power, growth=growth)
                        found[signal] = found.get(signal, ZERO) + c * share * size
        found |= {Signal(pulse=pulse_position(pulse, name)): height for pulse, height in pulses}
        found = dict(sorted(found.items(), key=lambda pair: -1 if pair[0].pulse is None else pair[0].pulse))
        return [(c, signal) for signal, c in found.items() if c]

    def _at_zero(self, x: Scalar) -> Scalar:
        return functions.substitute(x, {self.time.data: ZERO})

    def _without_phase(self, wave: tuple[str, Scalar] | None) -> Terms:
        if not wave:
            return [(ONE, Signal())]
        frequency, phase = functions.derivative(wave[1], self.time.data), self._at_zero(wave[1])
        cos, sin = functions.cos(phase), functions.sin(phase)
        even, odd = (cos, -sin) if wave[0] == "cos" else (sin, cos)
        if not frequency:
            return [(even, Signal())]
        if frequency.content() < 0:
            frequency, odd = -frequency, -odd
        return [
            (even, Signal(wave="cos", frequency=frequency)),
            (odd, Signal(wave="sin", frequency=frequency)),
        ]

    def written(self, x: Signal) -> Term:
        time = self.time
        if x.other is not None:
            return literal(x.other)
        if x.pulse is not None:
            return call("delta", time - x.pulse if x.pulse else time)
        factors = [time**x.power] if x.power else []
        if x.growth is not None:
            now = symbol(time.data)
            factors.append(
                literal(functions.power(x.growth, now) if self.is_sequence else functions.exp(x.growth * now))
            )
        if x.wave:
            wave = call(x.wave, literal(x.frequency * symbol(time.data)))
            factors.append(literal(self.d[wave]) if self.is_sequence and x.frequency.symbols else wave)
        return mul(*factors)

    @staticmethod
    def factor(c: Scalar) -> Term:
        """With its sign in front."""
        is_negative = c.numerator.size == 1 and c.content() < 0
        size = -c if is_negative else c
        written = term(1) if size == 1 else literal(size)
        return -written if is_negative else written

    def summed(self, terms: Terms) -> Term:
        return add(*(self._times(c, self.transform(x)) for c, x in terms))

    def _times(self, c: Scalar, form: Term) -> Term:
        """With a plain number above the line of the fraction."""
        factor = self.factor(c)
        size, sign = (-c, -term(1)) if factor.op == "neg" else (c, term(1))
        is_rounded = self.d.question.decimal and not c.symbols and bool(c.frame.exponential)
        if form.op != "div":
            return scaled(sign, call("in_short", literal(size)), form) if is_rounded else scaled(factor, form)
        above, below = form.args
        lead, rest = self._leading_number(above)
        if is_rounded and self.is_sequence and not (height := self.d[above / self.variable]).symbols:
            lead, rest = height, (self.variable,)
        turn = -ONE if lead.q is not None and lead.q < 0 else ONE  # its sign goes before the fraction
        merged = size * lead * turn
        if size == 1 and turn == 1:
            return scaled(factor, form)
        are_numbers = not size.symbols and not lead.symbols and lead != 1
        is_whole = are_numbers and merged.size == 1 and rational(merged.content()).integer is not None
        is_surd = merged.q is None and (merged * merged).q is not None
        is_rounded |= self.d.question.decimal and are_numbers and is_surd and not is_whole
        if is_rounded and not merged.symbols:
            if constant_sign(merged) < 0:
                merged, turn = -merged, -turn
            found = scaled(call("in_short", literal(merged)), *rest) / below
        elif is_rounded:
            return scaled(sign, call("in_short", literal(size)), form)
        elif is_whole or (size.size == 1 and size.content() == 1) or any(map(self._is_plain, (size, merged))):
            found = scaled(self.factor(merged), *rest) / below
        elif are_numbers:
            found = literal(merged) * (mul(*rest) / below)
        else:
            return scaled(factor, form)
        self.slips[found] = {kind: literal(size * turn) * x for kind, x in self.slips[form].items()}
        return scaled(sign if turn == 1 else negated(sign), found)

    def _is_plain(self, c: Scalar) -> bool:
        return c.integer is not None or (self.d.question.decimal and terminates(c))

    def _leading_number(self, above: Term) -> tuple[Scalar, tuple[Term, ...]]:
        """The constant in front of a numerator, and its other factors."""
        value = self.d[above]
        if self.variable.data not in value.symbols:
            return value, ()
        if above.op == "mul" and self.variable.data not in self.d[above.args[0]].symbols:
            return self.d[above.args[0]], above.args[1:]
        if above.op == "value" and value.size == 1:
            lead = rational(value.content())
            if lead.content() > 0 and value.symbols == {self.variable.data} and not value.frame.exponential:
                lead = functions.substitute(value, {self.variable.data: ONE})  # with any surd
            return lead, (literal(value / lead),)
        return ONE, (above,)

    def transform(self, x: Signal) -> Term:
        if x not in self.forms:
            rule, form, working, slips = self._rule(x)
            self.forms[x], self.slips[form] = form, slips
            about = {"rule": rule, "sequence": self.is_sequence, "count": x.power or x.pulse or 0}
            about |= {"again": self.rules[-1:] == [rule], "stated": rule in self.rules, "power": _POWER}
            about |= self._letters()
            self.rules.append(rule)
            self.d.let(
                None,
                self.of(self.written(x)),
                "laplace-rule",
                name="pair",
                before=working,
                after=(form,),
                about=about | {"growth": literal(x.growth or ZERO), "frequency": literal(x.frequency)},
                look=Look.AS_AFTER | Look.NO_NUMBERS | Look.ALWAYS_BEFORE,
                marks=1,
                slips=slips,
            )
        return self.forms[x]

    def _letters(self) -> dict[str, Term]:
        """In which the rules are stated. None of them is a parameter of the signal."""
        turning = ("theta", "phi", "psi") if self.is_sequence else ("omega", "beta", "nu")
        return {"a": sym(self.d.fresh("a", "b", "c", "p")), "w": sym(self.d.fresh(*turning))}

    def _rule(self, x: Signal) -> tuple[str, Term, tuple[Term, ...], dict[str, Term]]:
        """The name of the last rule that x needs, the result, the working for it, and slips."""
        s = self.variable
        if x.other is not None:
            return "modes", literal(self.d[self.of(literal(x.other))]), (), {}
        if x.pulse is not None:
            return "pulse", term(1) / s**x.pulse if x.pulse else term(1), (), {}
        if self.is_sequence:
            return self._rule_in_z(x)
        if x.growth is not None and (x.power or x.wave):
            plain = self.transform(replace(x, growth=None))
            shifted, wrong = (plain.rewrite({s: literal(symbol("s") + a)}.get) for a in (-x.growth, x.growth))
            return "shift", shifted, (), {"shift-sign": wrong}
        if x.growth is not None:
            right, wrong = (term(1) / literal(symbol("s") + a) for a in (-x.growth, x.growth))
            return "exponential", right, (), {"shift-sign": wrong}
        if x.wave and x.power:
            slope = -diff(self.transform(replace(x, power=x.power - 1)), s)
            below = (s**2 + literal(x.frequency**2)) ** (x.power + 1)
            form = _in_s(self.d[slope * below]) / below
            return "times", form, (slope,), {"derivative-sign": -form}
        if x.wave:
            cos, sin = (top / (s**2 + literal(x.frequency**2)) for top in (s, literal(x.frequency)))
            right, wrong = (cos, sin) if x.wave == "cos" else (sin, cos)
            return x.wave, right, (), {"sine-for-cosine": wrong}
        below = s ** (x.power + 1)
        slips = {"no-factorial": term(1) / below} if x.power > 1 else {}
        return "power" if x.power else "step", term(math.factorial(x.power)) / below, (), slips

    def _rule_in_z(self, x: Signal) -> tuple[str, Term, tuple[Term, ...], dict[str, Term]]:
        z, base = symbol("z"), x.growth or ONE
        cos, sin = base * functions.cos(x.frequency), base * functions.sin(x.frequency)
        below = literal(z * z - cos * z * 2 + base * base if x.wave else z - base)
        if x.power:
            slope = -(self.variable * diff(self.transform(replace(x, power=x.power - 1)), self.variable))
            below **= x.power + 1
            form = literal(self.d[slope * below]) / below
            return "times", form, (slope,), {"derivative-sign": -form}
        if not x.wave:
            return (
                "step" if x.growth is None else "exponential",
                self.variable / below,
                (),
                {"no-factor-z": term(1) / below},
            )
        even, odd = literal(z * (z - cos)) / below, literal(z * sin) / below
        right, wrong = (even, odd) if x.wave == "cos" else (odd, even)
        if x.growth is None:
            return x.wave, right, (), {"sine-for-cosine": wrong}
        self.transform(replace(x, growth=None))
        w = self.variable * literal(ONE / base) if base.frame.exponential else self.variable / literal(base)
        scaled_down = _scaled_wave(x, w)
        return "shift", right, (scaled_down,), {"sine-for-cosine": wrong}

    def impulse(self, factor: Scalar, time: Scalar) -> Term:
        """The transform of an impulse at that time, times a factor that may vary."""
        weight = functions.substitute(factor, {"t": time})
        delay = (exp(literal(-time * symbol("s"))),) if time else ()
        form = scaled(self.factor(weight), *delay)
        pulse = call("dirac", self.time - literal(time) if time else self.time)
        self.d.let(
            None,
            self.of(scaled(self.factor(factor), pulse)),
            "laplace-impulse",
            name="pair",
            after=(form,),
            about={"time": literal(time), "delayed": bool(time), "sifted": weight != factor}
            | {"at_step": any(start == time for start in functions.switched(factor) if start)},
            look=Look.AS_AFTER | Look.NO_NUMBERS,
            marks=1,
        )
        return form

    def delayed(self, g: Scalar, start: Scalar, terms: Terms, advanced: Term | None = None) -> Term:
        """The transform of g, switched on at `start`. `advanced` is g before it is multiplied out."""
        d, s, since = self.d, self.variable, self.time - literal(start)
        self.delays += 1
        terms = sorted(terms, key=lambda pair: -pair[1].power)
        name = f"{d.fresh('g_1', 'w_1')[0]}_{self.delays}"
        written = add(*(scaled(self.factor(c), self.written(x)) for c, x in terms))
        piece = applied(name, since) * call("heaviside", since)
        late = d.let(
            applied(name, self.time),
            literal(g),
            "laplace-delayed",
            name="delayed",
            before=(advanced,) if advanced else (),
            after=(written,),
            about={"start": literal(start), "piece": piece, "sequence": self.is_sequence},
            look=Look.VALUE | Look.AS_AFTER | Look.ALWAYS_BEFORE,
            marks=1,
        )
        plain = self.summed(terms)
        factor = s ** -literal(start) if self.is_sequence else exp(literal(-start * symbol("s")))
        if plain.op == "add" and all(x.op == "neg" for x in plain.args):
            plain = -add(*map(negated, plain.args))
        form = scaled(plain, factor)
        unshifted = self.of(subs(literal(g), self.time, since)) * factor
        self.slips[form] = {"delay-unshifted": unshifted}
        d.let(
            None,
            self.of(subs(late, self.time, since) * call("heaviside", since)),
            "laplace-time-shift",
            name="shifted",
            after=(form,),
            about={"sequence": self.is_sequence, "again": self.delays > 1},
            look=Look.AS_AFTER | Look.NO_NUMBERS,
            marks=1,
            slips=self.slips[form],
        )
        return form

    def slips_in(self, whole: Term) -> dict[str, Term]:
        """The result with each kind of slip made wherever it can be."""
        kinds = dict.fromkeys(kind for slips in self.slips.values() for kind in slips)
        found = {kind: whole.rewrite(partial(self._slipped, kind)) for kind in kinds}
        return {kind: x for kind, x in found.items() if x != whole}

    def _slipped(self, kind: str, x: Term) -> Term | None:
        if x in self.slips:
            return self.slips[x].get(kind, x)
        return None


def _scaled_wave(x: Signal, w: Term) -> Term:
    """The table's entry for a sampled cosine or sine, with w in the place of z."""
    cos, sin = functions.cos(x.frequency), functions.sin(x.frequency)

    def less(count: int) -> list[Term]:
        factor = Table.factor(-cos * count) if cos.size == 1 else -scaled(term(count), literal(cos))
        return [scaled(factor, w)] if cos else []

    above = add(w**2, *less(1)) if x.wave == "cos" else scaled(Table.factor(sin), w)
    return above / add(w**2, *less(2), term(1))


def _in_s(p: Scalar) -> Term:
    """A polynomial with s as a symbol of its own, so that a shift can be written into it."""
    pieces = []
    for n, c in enumerate(Poly.of(p, "s").coefficients):
        number = rational(c.content()) if c and c.size == 1 and c.denominator == 1 else ONE
        factors = Table.factor(c / number), sym("s") ** n if n else term(1)
        pieces += [scaled(Table.factor(number), *factors)] if c else []
    return add(*reversed(pieces))
