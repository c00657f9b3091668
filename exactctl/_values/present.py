"""A value as a term in the form that a person would write: falling powers, real sines, tidy roots."""

from __future__ import annotations

import math
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import lru_cache
from typing import Any

from .._algebra import atoms, facts, functions
from .._algebra.atoms import Atom
from .._algebra.matrix import Matrix
from .._algebra.poly import Poly
from .._algebra.scalar import J_ATOM, ONE, ZERO, Rational, Scalar, from_atom, product, rational
from .._algebra.signs import is_complex, signs
from .._algebra.spectrum import formal_factors
from .._algebra.truth import Cases, Truth
from .._algebra.zero import is_zero
from .._base.terms import Term, add, call, const, matrix, mul, sym, term
from .._kernel.readback import read_back
from .._kernel.record import Style
from .._kernel.values import INFINITY, Identity, Value, scalars_in
from .conditions import condition
from .decimals import decimal_term, in_rationals, over_monic
from .exponents import angle_of, rate_then_time
from .factors import MAX_DECIMAL_DIGITS, as_ratio, main_variable
from .hyperbolic import hyperbolic
from .minus_signs import negated, scaled, sign_outside, signed_quotient, signed_sum
from .names import Names
from .poles import about_one, digits_of_polynomial, kept_apart
from .products import MAX_FACTORED_SIZE, factored
from .sines import Power, over_sines
from .surds import by_powers, under_one_sign
from .waves import Envelope, Waves, beside_j, centre, in_waves, with_lowered_power

_MAX_EXPANDED_POWERS = 10
_LONGEST_SWITCHED = 70  # sum that stands in brackets before a unit step
_FINEST_ANGLE = 12  # parts of π
_ONE = term(1)


def _power_of(name: str, power: int) -> Term:
    return sym(name) ** power if power else _ONE


def length(x: Term) -> int:
    return sum([len(node.data) if node.op == "num" else 1 for node in x.nodes()])


@dataclass(frozen=True)
class Presenter:
    names: Names = field(default_factory=Names)
    decimal: bool = False  # a rational that terminates is written as a decimal
    style: Style = field(default_factory=Style)  # when a page turns to decimals, and to how many
    digits: int = 0  # if not 0, constants are rounded to that many
    rounds_fractions: bool = False  # those with more than one digit below the line
    rounds_all: bool = False  # and then the others too
    in_fractions: bool = False  # coefficients are fractions, while exponents and bases stay decimals
    real: bool = True  # a complex root is written by its two parts
    joins_nested_roots: bool = True  # under one sign; read again, they would be a new and unrelated root
    factors_waves: bool = False  # 2 e^t (cos t + sin t), for a page; as an answer it would be another tree
    typed_factors: tuple[Scalar, ...] = ()  # such as 4.2s + 1, which keep their scale below the line
    integral_times: tuple[Scalar, ...] = ()  # as in 1/(3.5s), which stay there if that leaves decimals
    cosine: str = ""  # the variable that stands for cos(ω)

    def __call__(self, value: Value) -> Term:
        if isinstance(value, Scalar):
            return self.scalar(value)
        if isinstance(value, Matrix):
            if 0 in value.shape:
                return call("zeros", *value.shape)
            return matrix(map(self.scalar, row) for row in value.entries)
        if isinstance(value, tuple):
            return call("list", *map(self, value))
        if isinstance(value, Truth):
            return condition(self, value)
        if isinstance(value, Cases):
            return call("cases", *(self(x) for where, branch in value.branches for x in (branch, where)))
        if isinstance(value, Identity):
            return scaled(self.scalar(value.factor), const("I"))
        if value is None:
            return const("none")
        return const("oo") if value == INFINITY else Term("word", data=value)

    def confirm(self, form: Term, value: Value) -> Term:
        """The form, once the kernel has read it back as this value."""
        read_back(form, value, self.names.meanings(form, scalars_in(value)), self.digits)
        return form

    def confirmed(self, value: Value) -> Term:
        return self.confirm(self(value), value)

    def number(self, q: Any) -> Term:
        return _number(q.p, q.q, self.decimal and not self.in_fractions, self.digits)

    def scalar(self, x: Scalar) -> Term:
        return self.number(x.q) if x.q is not None else self._with_atoms(x)

    @facts.remembered
    def _with_atoms(self, x: Scalar) -> Term:
        if functions.has_steps(x) and not functions.has_steps(x.denominator):
            return signed_sum([self.delayed(g, start) for start, g in functions.switched(x).items()])
        if self.digits and (x := in_rationals(x)).q is not None:
            return self.number(x.q)
        if any(atom.name == "delta" and atom.kind == atoms.FUNCTION for atom in x.atoms):
            regular, heights = functions.pulses(x)
            heights.sort(key=lambda pair: -functions.approximate(pair[0].atoms[0].args[0]).real)
            pulses = [scaled(self.scalar(h), self.atom(pulse.atoms[0])) for pulse, h in heights if h]
            return add(self.scalar(regular), *pulses) if regular else add(*pulses)
        if x.frame.exponential and (ratio := as_ratio(x)):
            return self.in_powers(*ratio)
        if _is_long_in_a_complex_root(x):
            root = self.scalar(from_atom(x.atoms[0]))
            return signed_sum([self.times(Scalar(c), *[root**e for e in m.values()]) for c, m in x.terms()])
        if not x.frame.exponential:
            return self.algebraic(self.names.renamed(x, real=self.real))
        den = x.denominator
        if den.frame.exponential:
            if self.real and not self.digits and (paired := hyperbolic(self, x)):
                return paired
            if self.real and not self.digits and (quotient := over_sines(x)):
                return self.over_powers(*quotient)
            balance = centre(den)
            first = next(c for waves in self.waves(den / balance).values() for c in waves.values())
            balance *= first if is_complex(den) and not first.symbols else ONE
            sides = x.numerator / balance, den / balance
            sizes = (c.content() for y in sides for waves in self.waves(y).values() for c in waves.values())
            whole = ONE if self.decimal else rational(math.lcm(*(int(size.q) for size in sizes)))
            if self.digits:
                heights_below = (c for waves in self.waves(sides[1]).values() for c in waves.values())
                whole = ONE / rational(max(abs(size) for c in heights_below for size, _ in c.terms()))
            return signed_quotient(*(self.scalar(y * whole) for y in sides))
        found = self.waves(x)
        below = {c.denominator for waves in found.values() for c in waves.values()}
        if len(found) > 1 and below == {den} != {ONE} and not any(a.degree and a.symbols for a in x.atoms):
            scale = over_monic(x)[1] / den if self.digits else rational(x.content().q)
            return signed_quotient(self.scalar(x.numerator * scale), self.scalar(den * scale))
        return signed_sum([self.group(envelope, waves) for envelope, waves in found.items()])

    def delayed(self, g: Scalar, start: Scalar) -> Term:
        """g(t - T) times the unit step at T, in the time since then."""
        if not start:
            return self.scalar(g)
        since = sym("t") - self.scalar(start)
        moved = self.scalar(g).rewrite(lambda x: call("paren", since) if x == sym("t") else None)
        step = call("heaviside", since)
        if moved.op == "add" and length(moved) > _LONGEST_SWITCHED:  # so that it can break over lines
            return add(*(scaled(x, step) for x in moved.args))
        return scaled(sign_outside(moved), step)

    def over_powers(self, above: Scalar, powers: list[Power]) -> Term:
        sizes = (c.content() for waves in self.waves(above).values() for c in waves.values())
        scale = above.denominator * rational(math.lcm(*(int(size.q) for size in sizes)))
        waves = (call(name, self.scalar(angle)) ** exponent for name, angle, exponent in powers)
        return signed_quotient(self.scalar(above * scale), scaled(self.scalar(scale), *waves))

    def in_powers(self, name: str, above: Poly, below: Poly) -> Term:
        """A transfer function whose coefficients are sums themselves, over a monic denominator."""

        def written(p: Poly) -> Term:
            terms = [
                scaled(sign_outside(self.scalar(c)), _power_of(name, i))
                for i, c in enumerate(p.coefficients)
                if c and i
            ]
            terms = [self.scalar(p[0]), *terms] if p[0] else terms
            return add(*reversed(terms))

        if not below.degree:
            return written(above)
        factors = [(below, 1)] if self.digits else formal_factors(below)
        if not all(is_zero(functions.imaginary_part(c)) for f, _ in factors for c in f.coefficients):
            factors = [(below, 1)]
        return signed_quotient(written(above), mul(*(written(f) ** power for f, power in factors)))

    def waves(self, x: Scalar) -> dict[Envelope, Waves]:
        return in_waves(x, self.names, real=self.real)

    @facts.remembered
    def envelope(self, envelope: Envelope) -> list[Term]:
        if self.in_fractions:
            return replace(self, in_fractions=False).envelope(envelope)
        rate, bases = envelope
        exponents: dict[Scalar, Scalar] = {}
        for variable, base in bases:  # a^k (1/a)^tau is a^(k - tau)
            size, step = (ONE / base, -variable) if ONE / base in exponents else (base, variable)
            exponents[size] = exponents.get(size, ZERO) + step
        powers = [self.scalar(base) ** self.scalar(exponent) for base, exponent in exponents.items()]
        if not rate:
            return powers
        return [const("e") if rate == 1 else call("exp", rate_then_time(rate, self.scalar)), *powers]

    @facts.remembered
    def _wave(self, name: str, angle: Scalar) -> Term:
        return call(name, angle_of(angle, replace(self, in_fractions=False).scalar))

    def wave(self, wave: tuple[str, Scalar] | None) -> list[Term]:
        return [self._wave(*wave)] if wave else []

    def group(self, envelope: Envelope, waves: Waves) -> Term:
        envelope, waves = with_lowered_power(envelope, waves)
        outer = self.envelope(envelope)
        if len(waves) == 1:
            ((wave, c),) = waves.items()
            return self.times(c, *outer, *self.wave(wave))
        if self.factors_waves and outer and (size := _shared_size(waves)) != 1:
            outer, waves = [self.scalar(size), *outer], {w: c / size for w, c in waves.items()}
        pieces = [self.times(c, *self.wave(w)) for w, c in waves.items()]
        if not outer:
            return signed_sum(pieces)
        if all(piece.op == "neg" for piece in pieces):
            return -mul(*outer, add(*map(negated, pieces)))
        return mul(*outer, signed_sum(pieces))

    def times(self, c: Scalar, *factors: Term) -> Term:
        written = self.algebraic(c)
        return scaled(sign_outside(written) if factors else written, *factors)

    def algebraic(self, x: Scalar) -> Term:
        """A rational function of symbols and radicals."""
        if x.q is not None:
            return self.number(x.q)
        den = x.denominator
        is_polynomial = x.symbols & {"s", "z"} and not den.symbols & {"s", "z"}
        if self.digits and den.symbols and not is_polynomial and not _is_over_a_root(x):
            return signed_quotient(*map(self.algebraic, over_monic(x)))
        if self.digits and len(x.symbols) == 1 and (careful := self.keeping_roots(x)):
            return careful
        main = main_variable(x)
        if main and main not in den.atoms:
            by_power = x.collect(main.__eq__)[:: 1 if main.name in "sz" else -1]
            pieces = [self.monomial_in(c / den, main, m.get(main, 0)) for m, c in by_power]
            return add(*pieces) if main.name in "sz" else signed_sum(pieces)
        if J_ATOM in x.atoms and not is_complex(den):
            across, up = beside_j(x)
            imaginary = self.algebraic(up)
            first = any(node.op not in ("num", "div", "neg") for node in imaginary.walk())
            size = negated(imaginary) if imaginary.op == "neg" else imaginary
            written = scaled(const("j"), size) if first else scaled(size, const("j"))
            written = -written if imaginary.op == "neg" else written
            return add(self.algebraic(across), written) if across else written
        if (p := by_powers(x)) and any(c.size > 1 for c in p.coefficients[1:]):  # (1 + √5) a, not √5 a + a
            falling = list(enumerate(p.coefficients))[::-1]
            return add(*(self.times(c, *[sym(min(x.symbols)) ** i][:i]) for i, c in falling if c))
        options = [self.expanded(x)] if den == 1 else []
        small = 1 < x.size <= MAX_FACTORED_SIZE and not self.digits and x.symbols
        if den != 1 or (small and sum(power for _, power in x.factors()[1]) > 1):
            options.append(factored(self, x, whole_numerator=bool(main)))
        return min(options, key=length)

    def keeping_roots(self, p: Scalar) -> Term | None:
        """A polynomial whose rounded coefficients would mislead, in a form that does not."""
        if p.symbols == {self.cosine}:
            gap, falling = _ONE - sym(self.cosine), list(enumerate(about_one(p, self.digits)))[::-1]
            return add(*(self.times(c, *[gap**i][:i]) for i, c in falling if c)) if falling else None
        if factors := kept_apart(p, self.digits):
            gain = product(f for f, _ in factors if not f.symbols)
            return self.times(gain, *(self.algebraic(f) ** power for f, power in factors if f.symbols))
        digits = digits_of_polynomial(p, self.digits)
        return replace(self, digits=digits).algebraic(p) if digits > self.digits else None

    def monomial_in(self, c: Scalar, variable: Atom, power: int) -> Term:
        factor = sym(variable.name) ** power
        written = self.times(c, factor) if power else self.times(c)
        size = written.args[0] if written.op == "neg" else written
        if (
            variable.name not in "sz"
            and size.op == "mul"
            and len(size.args) == 2
            and size.args[0].op == "div"
        ):
            inside = scaled(size.args[0].args[0], factor) / size.args[0].args[1]  # t/2 rather than (1/2)t
            return -inside if written.op == "neg" else inside
        return written

    def expanded(self, x: Scalar) -> Term:
        """A polynomial, term by term."""
        terms = sorted(
            x.terms(), key=lambda pair: (-_degree(pair[1]), bool(pair[1])) if x.symbols else bool(pair[1])
        )
        common = math.lcm(*(int(c.q) for c, _ in terms))
        shared = common > 1 and len(terms) > 1 and (not x.symbols or all(c.q == common for c, _ in terms))
        if shared and not self.digits and any(self.number(abs(c)).op == "div" for c, _ in terms):
            return signed_quotient(self.expanded(x * common), self.number(rational(common).q))
        return signed_sum([self.monomial(c, monomial) for c, monomial in terms])

    def monomial(self, c: Any, monomial: dict[Atom, Any]) -> Term:
        size, factors = self.number(abs(c)), self.powers(monomial)
        if joined := under_one_sign(abs(c), monomial, decimal=self.decimal and size.op == "num"):
            size, factors = self.number(joined[0]), [call("sqrt", self.scalar(joined[1]))]
        is_surd = [x.op for x in factors] == ["sqrt"] and not any(atom.symbols for atom in monomial)
        if c.q == 2 and not self.digits and is_surd:
            size = term(abs(int(c.p))) / term(2)  # √3/2, also among decimals
        if 1 < c.q <= _FINEST_ANGLE and not self.digits and any(a.kind == atoms.PI for a in monomial):
            size = term(abs(int(c.p))) / term(int(c.q))  # and so is π/4
        if size.op == "div" and factors:
            written = scaled(size.args[0], *factors) / size.args[1]
        else:
            written = scaled(size, *factors)
        return -written if c < 0 else written

    def powers(self, monomial: dict[Atom, Any]) -> list[Term]:
        """The factors of a monomial, with roots of one base gathered and square roots under one sign."""
        exponents: dict[Scalar, Fraction] = {}
        for atom, e in monomial.items():
            base, power = from_atom(atom), Fraction(e)
            while (inner := base.atom) and inner.kind == atoms.RADICAL and inner != J_ATOM:
                base, power = inner.args[0], power / inner.index
            exponents[base] = exponents.get(base, Fraction(0)) + power
        front: list[Term] = []
        back: list[Term] = []
        under = {False: [ONE], True: [ONE]}
        for base, power in exponents.items():
            bars = self.absolute(base) if power.denominator == 2 else None
            if power.denominator > 2:
                back.append(self.scalar(base) ** self.number(rational(power).q))
            elif bars or power >= 1:
                place = back if base.symbols else front
                place.append(bars or (self.atom(base.atom) if base.atom else self.scalar(base)) ** int(power))
            if power.denominator == 2 and not bars:
                is_nested = any(atom.kind == atoms.RADICAL or not base.symbols for atom in base.atoms)
                kept_apart = is_nested and not self.joins_nested_roots
                if kept_apart or is_complex(base) or (base.symbols and -1 in signs(base)):
                    back.append(call("sqrt", self.scalar(base)))
                else:
                    under[bool(base.symbols)].append(base)
        numbers, letters = (
            [call("sqrt", self.scalar(product(found)))] if len(found) > 1 else [] for found in under.values()
        )
        return [*numbers, *front, *sorted(back, key=lambda x: x.op not in ("sym", "pow")), *letters]

    def absolute(self, radicand: Scalar) -> Term | None:
        unit, factors = radicand.factors()
        if unit == 1 and len(factors) == 1 and factors[0][1] == 2:
            return call("abs", self.scalar(factors[0][0]))
        return None

    def atom(self, atom: Atom) -> Term:
        if atom.kind == atoms.FUNCTION:
            return call(atom.name, self.scalar(atom.args[0]))
        if atom.kind == atoms.SYMBOL:
            return sym(atom.name)
        if atom.kind == atoms.PI:
            return const("pi")
        return const("j") if atom == J_ATOM else self.scalar(from_atom(atom))

    def polynomial(self, x: Scalar) -> Term:
        return self.algebraic(x) if main_variable(x) or J_ATOM in x.atoms else self.expanded(x)


@lru_cache(8192)
def _number(p: Any, q: Any, decimal: bool, digits: int) -> Term:
    """The fraction p/q: rounded to `digits` if they are given, and else exact."""
    if p < 0:
        return -_number(-p, q, decimal, digits)
    if digits and p:
        return decimal_term(Rational(p, q), digits)
    if q == 1:
        return Term("num", data=str(p))
    places = next((k for k in range(MAX_DECIMAL_DIGITS + 1) if 10**k % q == 0), 0) if decimal else 0
    figures = str(p * 10**places // q).zfill(places + 1)
    if places and len(figures) <= MAX_DECIMAL_DIGITS + 1:
        return Term("num", data=f"{figures[:-places]}.{figures[-places:]}")
    return Term("num", data=str(p)) / Term("num", data=str(q))


def _is_over_a_root(x: Scalar) -> bool:
    """Whether it is one term over a root, which the normal form holds as sqrt(r)/r."""
    radicands = [atom.args[0] for atom in x.atoms if atom.kind == atoms.RADICAL]
    if not radicands or x.numerator.size > 1:
        return False
    return x.denominator.size == 1 or any((x * r).denominator.size == 1 for r in radicands)


def _is_long_in_a_complex_root(x: Scalar) -> bool:
    """Multiplied out in the two parts of the root, such a polynomial would have hundreds of terms."""
    if x.size <= _MAX_EXPANDED_POWERS or x.symbols or x.denominator != 1:
        return False
    return [atom.kind for atom in x.atoms] == [atoms.ROOT] and is_complex(x)


def _shared_size(waves: Waves) -> Scalar:
    """The number to take out of a sine and a cosine: their one size, or a whole factor of both."""
    if any(c.q is None for c in waves.values()):
        return ONE
    sizes = {abs(c.q) for c in waves.values()}
    if len(sizes) == 1:
        return rational(sizes.pop())
    return rational(math.gcd(*(int(q.p) for q in sizes))) if all(q.q == 1 for q in sizes) else ONE


def _degree(monomial: dict[Atom, Any]) -> int:
    return sum(e for atom, e in monomial.items() if atom.kind == atoms.SYMBOL)
