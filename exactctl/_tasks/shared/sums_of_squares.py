"""A function of the state, written so that a reader can see its sign."""

from __future__ import annotations

import itertools
from collections.abc import Iterable
from dataclasses import dataclass, field, replace

from ..._algebra import stand_ins
from ..._algebra.atoms import EXP, SYMBOL, Atom
from ..._algebra.direct_method import Square, Squares, System
from ..._algebra.exponentials import in_functions
from ..._algebra.functions import derivative
from ..._algebra.scalar import ONE, J, Scalar, from_monomial, product, rational, symbol, total
from ..._algebra.stand_ins import BEND, COSINE, RATIOS, SINE, SLOPE, TANH, StandIn, with_stand_ins
from ..._base.terms import Term, add, call, literal, mul, term
from ..._search.squares import decompositions
from .arithmetic import terminates

_PLAIN_BELOW = 12  # a fraction with no more below the line reads as well as its decimal


@dataclass(frozen=True)
class Written:
    """A sum of squares. A weight in `differences` is written as that constant less that term."""

    squares: Squares
    differences: dict[Scalar, tuple[Term, Term]] = field(default_factory=dict)

    def term(self, *, is_falling: bool) -> Term:
        pieces = []
        for weight, group in itertools.groupby(self.squares.terms, lambda x: x.weight):
            roots = [literal(x.root**2) if x.root.size == 1 else literal(x.root) ** 2 for x in group]
            pieces += [
                self.weighted(weight, x)
                for x in ([add(*roots)] if self.squares.region.moves(weight) else roots)
            ]
        return add(*(-x for x in pieces)) if is_falling else add(*pieces)

    def weighted(self, weight: Scalar, squares: Term | None = None) -> Term:
        """The weight is written so that its sign can be seen: over its factors, or from its constant term."""
        region = self.squares.region
        if weight in self.differences:
            constant, less = self.differences[weight]
            return (constant - less) * squares if squares else constant - less
        below = [(f, -power) for f, power in weight.factors()[1] if power < 0 and region.moves(f)]
        above = weight * product(f**power for f, power in below)
        top = literal(above)
        if (
            not region.is_global
            and not region.stand_ins
            and above.size > 1
            and (start := region.at_origin(above))
        ):
            shared = rational(abs(above.content())) if above.content().q == 1 and start.integer else ONE
            top = term_by_term(above / shared, region.states)
            top = top if shared == 1 else literal(shared) * top
        if squares:
            top = squares if above == ONE else top * squares
        return top / mul(*(literal(f) ** power for f, power in below)) if below else top

    def where_positive(self, weights: list[Scalar]) -> Term | None:
        """For a single weight c - g(x), the condition g(x) < c."""
        region = self.squares.region
        if len(weights) != 1 or region.is_global or region.stand_ins:
            return None
        if weights[0] in self.differences:
            return call("lt", *self.differences[weights[0]][::-1])
        start = region.at_origin(weights[0])
        rest = start - weights[0]
        if (
            weights[0].denominator.symbols
            or not start
            or not rest
            or rest.frame.exponential
            or rest.content() < 0
        ):
            return None
        scale = rational(rest.content())
        return call("lt", literal(rest / scale), literal(start / scale))

    @property
    def is_evident(self) -> bool:
        """Whether it shows its sign with no square completed, and with no letter of its own."""
        squares = self.squares
        is_exact = bool(squares.terms) and not squares.orders and not squares.region.stand_ins
        return is_exact and (len(squares.terms) == 1 or all(x.root.size == 1 for x in squares.terms))

    @property
    def has_squared_waves(self) -> bool:
        """Whether its letters are sin, cos or tanh, which are only ever squared and so need no bounds."""
        letters = {y.name for y in self.squares.region.stand_ins if y.kind in (SINE, COSINE, TANH)}
        are_single = all(
            x.value.size == 1 and x.weight.symbols.isdisjoint(letters) for x in self.squares.terms
        )
        return are_single and 0 < len(letters) == len(self.squares.region.stand_ins)

    @property
    def needs_fractions(self) -> bool:
        """Whether one of its numbers has no short decimal."""
        return not all(map(terminates, self._numbers()))

    @property
    def has_long_fractions(self) -> bool:
        return any(x.q.q > _PLAIN_BELOW for x in self._numbers())

    def _numbers(self) -> list[Scalar]:
        values = (y for x in self.squares.terms for y in (x.weight, x.root) if not y.denominator.symbols)
        return [Scalar(c) for y in values for c, _ in y.terms()]


def term_by_term(x: Scalar, states: tuple[str, ...]) -> Term:
    """A polynomial by rising powers of the states, as equations of motion are written."""
    if x.denominator.symbols or x.size == 1 or any(atom.kind != SYMBOL for atom in x.atoms):
        return literal(x)
    terms = sorted(x.terms(), key=lambda pair: sum(e for atom, e in pair[1].items() if atom.name in states))
    return add(*(literal(Scalar(c) * from_monomial(m)) for c, m in terms))


def with_decimal_coefficients(x: Term) -> Term | None:
    """The value of a polynomial, term by term, if one of its numbers has no short decimal."""
    if x.op != "value" or x.data.denominator != 1 or all(terminates(Scalar(c)) for c, _ in x.data.terms()):
        return None
    pieces = []
    for c, monomial in x.data.terms():
        size = [] if abs(c) == 1 and monomial else [Term("in_short", (literal(Scalar(abs(c))),), "decimals")]
        piece = mul(*size, *([literal(from_monomial(monomial))] if monomial else []))
        pieces.append(-piece if c < 0 else piece)
    return add(*pieces)


def in_hyperbolic_functions(x: Scalar, states: tuple[str, ...]) -> Term | None:
    """x in powers of tanh, sinh and cosh, if its exponentials pair up into them."""
    form, meanings = in_functions(x, states)
    if not meanings or any(y.function == "exp" for y in meanings.values()):
        return None
    return _in_powers(form, {atom: call(y.function, literal(y.angle)) for atom, y in meanings.items()})


def meaning(letter: StandIn) -> Term:
    angle = literal(letter.angle)
    hyperbolic = {
        TANH: call("tanh", angle),
        stand_ins.TANH_SLOPE: call("tanh", angle) / angle,
        stand_ins.SINH_SLOPE: call("sinh", angle) / angle,
        stand_ins.COSH_BEND: 2 * (call("cosh", angle) - 1) / angle**2,
        stand_ins.LOG_COSH: 2 * call("log", call("cosh", angle)) / angle**2,
        stand_ins.EXP_BEND: 2 * (call("exp", angle) - 1 - angle) / angle**2,
    }
    if letter.kind in hyperbolic:
        return hyperbolic[letter.kind]
    if letter.kind == SLOPE:
        return call("sin", angle) ** letter.power / angle
    return 2 * (term(1) - call("cos", angle)) / angle**2 if letter.kind == BEND else literal(letter.meaning)


def bounds(letter: StandIn) -> str:
    """Which range the letter has, by the name that the sentences use."""
    if ratio := RATIOS.get(letter.kind):
        return "fraction" if ratio.is_below_one else "above-one" if ratio.above else "positive"
    return SLOPE if letter.kind == TANH else letter.kind


def in_single_squares(squares: Squares) -> Squares:
    """Multiplied out, if every term is then a square: x² + 2x⁴ needs no factor to show its sign."""
    value, states = squares.value, set(squares.region.states)
    is_polynomial = all(atom.kind == SYMBOL for atom in value.atoms) and not value.denominator.symbols
    if squares.orders or not is_polynomial or not value.symbols <= states:
        return squares
    terms = sorted(value.terms(), key=lambda pair: sum(pair[1].values()))
    if any(c < 0 or any(power % 2 for power in m.values()) for c, m in terms):
        return squares
    halved = (Square(Scalar(c), from_monomial({x: power // 2 for x, power in m.items()})) for c, m in terms)
    return replace(squares, terms=tuple(halved)) if any(x.weight.symbols for x in squares.terms) else squares


def by_gains(system: System, V: Scalar, found: Squares) -> Written | None:
    """V(x) - V(f(x)) state by state, where V = Σ c x² and each next state is a gain times one state."""
    region, states = found.region, list(map(symbol, system.states))
    sizes = [derivative(derivative(V, name), name) / 2 for name in system.states]
    if not system.discrete or region.stand_ins or any(map(region.moves, sizes)):
        return None
    if total(c * x**2 for c, x in zip(sizes, states)) != V:
        return None
    gains: list[list[tuple[Scalar, Scalar]]] = [[] for _ in states]
    for c, f in ((c, f) for c, f in zip(sizes, system.f) if f):
        place = next((j for j, x in enumerate(states) if (f / x).denominator == f.denominator), None)
        if place is None:
            return None
        gains[place].append((c, f / states[place]))
    terms, differences = [], {}
    for c, x, own in zip(sizes, states, gains):
        weight = c - total(size * gain**2 for size, gain in own)
        terms += [Square(weight, x)] if weight else []
        if region.moves(weight) and any(gain.size > 1 or gain.denominator.symbols for _, gain in own):
            differences[weight] = literal(c), add(*(_times_square(*pair) for pair in own))
    squares = Squares(region, tuple(terms))
    is_proved = bool(differences) and all(region.is_nonnegative(x.weight) for x in terms)
    return (
        Written(squares, differences) if is_proved and squares.is_definite() == found.is_definite() else None
    )


def _times_square(size: Scalar, gain: Scalar) -> Term:
    if gain.denominator.symbols:
        return literal(size * gain**2)
    return literal(gain) ** 2 if size == 1 else literal(size) * literal(gain) ** 2


def _angles(functions: Iterable[Scalar]) -> set[Scalar]:
    """Of their sines and cosines."""
    terms = (m for x in functions for side in (x.numerator, x.denominator) for _, m in side.terms())
    return {a.args[0] / J * rational(e) for m in terms for a, e in m.items() if a.kind == EXP}


def with_given_angles(x: Scalar, found: Squares, given: Iterable[Scalar]) -> Squares:
    """The square of a sine is held as a double angle, but its bound should be for the angle as given."""
    angles = _angles(given)

    def is_as_given(squares: Squares) -> bool:
        return all(
            y.angle in angles for y in squares.region.stand_ins if y.kind in (SINE, COSINE, SLOPE, BEND)
        )

    if is_as_given(found):
        return found
    others = decompositions(x, found.plain_region)
    return next((y for y in others if is_as_given(y) and y.is_definite() == found.is_definite()), found)


def in_given_angles(x: Scalar, states: tuple[str, ...], given: Iterable[Scalar]) -> Term | None:
    """x in powers of sines and cosines, if it would be written with a double angle that was not given."""
    angles = _angles(given)
    if x.denominator.symbols or _angles([x]) <= angles:
        return None
    for letters, form in with_stand_ins(x, states, is_global=True):
        if letters and all(y.kind in (SINE, COSINE) and y.angle in angles for y in letters):
            waves = {y.name: call("sin" if y.kind == SINE else "cos", literal(y.angle)) for y in letters}
            return _in_powers(form, {symbol(name).atoms[0]: wave for name, wave in waves.items()})
    return None


def _in_powers(form: Scalar, waves: dict[Atom, Term]) -> Term:
    pairs = form.collect(waves.__contains__)
    return add(*(_wave_term(c / form.denominator, [waves[a] ** e for a, e in m.items()]) for m, c in pairs))


def _wave_term(c: Scalar, waves: list[Term]) -> Term:
    if c.size == 1 and c.content() < 0:
        return -_wave_term(-c, waves)
    return mul(*([] if c == 1 and waves else [literal(c)]), *waves)
