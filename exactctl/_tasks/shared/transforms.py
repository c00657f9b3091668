"""Laplace and z transforms as they are done by hand: partial fractions, and pairs from the table."""

from __future__ import annotations

from ..._algebra import functions
from ..._algebra.scalar import Scalar, product, symbol, total
from ..._algebra.signals import waves
from ..._algebra.signs import is_complex
from ..._algebra.spectrum import spectrum
from ..._algebra.transforms import delayed_parts, ratio
from ..._base.terms import Term, add, applied, call, const, literal, mul, sym, term
from ..._kernel.notation import same, subs
from ..._kernel.record import Look
from ..._kernel.values import matrix
from ..._values.names import has_named
from ..derivation import Derivation
from .partial_fractions import is_simple_fraction, partial_fractions
from .working import worked


def _polar_pairs(d: Derivation, F: Term, z: Term) -> None:
    """The table of z-transforms gives a complex pair by its radius and its angle."""
    below = ratio(d[F], z.data)[1]
    for pole in spectrum(below) if below.degree else ():
        if pole.side > 0 and not pole.value.symbols and not has_named([pole.value]):
            sigma, omega = (literal(d[call(part, literal(pole.value))]) for part in ("re", "im"))
            radius = call("sqrt", sigma**2 + omega**2)
            angle = literal(d[call("arg", literal(pole.value))])
            if d[sigma]:
                angle = call("atan", omega / sigma)
                angle = angle if d.holds(call("gt", sigma, 0)) else const("pi") + angle
            about = {"sigma": sigma, "omega": omega, "variable": z}
            lines = (sym("rho"), radius), (sym("theta"), angle)
            worked(d, "table-polar", *lines, about=about, look=Look.DECIMALS)


def _from_table(d: Derivation, op: str, pieces: list[Term], source: Term, target: Term) -> list[Term]:
    """The transform of each piece, as a row of the table."""
    pairs = [call(op, x, source, target) for x in pieces]
    found = [literal(d[x]) for x in pairs]
    look = Look.CLAIMS | Look.ROUNDED_ALIKE
    d.claim("table-pairs", *map(same, pairs, found), about={"count": len(pairs)}, look=look, marks=1)
    return found


def inverse_transform(d: Derivation, F: Term, s: Term, t: Term, *, op: str) -> Term | None:
    """`op` is ilaplace or iztrans. For a matrix there is the working of each entry."""
    value = d[F]
    if any(any(delayed_parts(x, s.data)) for x in matrix(value)):
        return None
    if not isinstance(value, Scalar):
        d.say("entry-by-entry")
        for x in dict.fromkeys(x for x in matrix(value) if x):
            d.call(_inverse, literal(x), s, t, op)
        return None
    if F.op != "ref" and F.names("ref"):
        F = d.let(applied(d.fresh("F", "X", "F_1"), s), F, "own-operand", look=Look.FILLED)
    return d.call(_inverse, F, s, t, op)


def _inverse(d: Derivation, F: Term, s: Term, t: Term, op: str) -> Term:
    """In z it is F/z that is expanded, since each pair of the table has a factor z."""
    first, formula = len(d.steps), call(op, F, s, t)
    if not d[F]:
        return d.let(None, formula)
    over = s if op == "iztrans" else term(1)
    terms = _typed_entries(d, F, over, s)
    pieces = [
        y for x in terms or [F] for y in _entries(d, x, s, over_z=op == "iztrans", as_typed=bool(terms))
    ]
    if len(pieces) > 1 and any(map(_has_fraction_below, pieces)):
        pieces = list(map(_number_in_front, pieces))
    about = {"stepped": op == "iztrans", "variable": s, "squared": len(d.steps) == first}
    if len(pieces) == 1 and len(d.steps) == first:
        if _needs_square(d[F], s.data):
            d.aside("fractions-found", same(F, pieces[0]), about=about, look=Look.CLAIMS)
        if op == "iztrans":
            _polar_pairs(d, F, s)
        return d.let(None, formula, "table-pair", look=Look.FILLED, marks=1)
    is_named = has_named(d[x] for x in pieces)
    if is_named and not d.question.decimal and len(d.steps) > first:  # in exact roots the sum is unreadable
        d.claim("fractions-named", same(F, add(*pieces)), about=about)
    elif terms and not any(_needs_square(d[x / over], s.data) for x in terms):
        d.say("inverse-termwise")
    else:
        d.claim("fractions-found", same(F, add(*pieces)), about=about, look=Look.CLAIMS)
    if not is_named:
        if op == "iztrans":
            _polar_pairs(d, F, s)
        _from_table(d, op, [x.args[0] if x.op == "neg" else x for x in pieces], s, t)
    return d.let(None, formula, "inverse-sum", about={"since": call("ge", t, 0)}, look=Look.DECIMALS, marks=1)


def _typed_entries(d: Derivation, F: Term, over: Term, s: Term) -> tuple[Term, ...]:
    """The terms of F, if it was typed as a sum of entries of the table."""
    typed = d.question.typed.get("F") if d.question.task == "inverse-laplace" else None
    if not typed or typed.op != "add" or not all(isinstance(d[x], Scalar) for x in typed.args):
        return ()
    if not functions.equal(d[typed], d[F]):
        return ()
    if any(any(delayed_parts(d[x], s.data)) for x in typed.args):
        return ()
    return typed.args if all(is_simple_fraction(d[x / over], s.data) for x in typed.args) else ()


def _entries(d: Derivation, F: Term, s: Term, *, over_z: bool, as_typed: bool) -> list[Term]:
    """F as a sum of entries of the table. One with a real pole may stay as it was typed."""
    expanded = F / s if over_z else F
    if as_typed and not spectrum(ratio(d[expanded], s.data)[1])[0].side:
        return [F]
    pieces = partial_fractions(d, expanded, s.data, over_z=over_z).pieces
    return [_times(x, s) if over_z else x for x in pieces]


def _needs_square(F: Scalar, variable: str) -> bool:
    below = ratio(F, variable)[1]
    return bool(below.degree == 2 and below[1] and spectrum(below)[0].side)


def _has_fraction_below(piece: Term) -> bool:
    """As 1/(z - 1/3) has."""
    values = (y.data for x in piece.walk() if x.op == "div" for y in x.args[1].walk() if y.op == "value")
    return any(x.symbols and x.size > 1 and any(c.q != 1 for c, _ in x.terms()) for x in values)


def _number_in_front(piece: Term) -> Term:
    """(3/2) z/(z - 1/3) for 3z/(2(z - 1/3))."""
    if piece.op == "neg":
        return -_number_in_front(piece.args[0])
    if piece.op != "div" or piece.args[1].op != "mul":
        return piece
    tops, bottoms = (x.args if x.op == "mul" else (x,) for x in piece.args)

    def is_number(x: Term) -> bool:
        return x.op == "value" and x.data.q is not None

    if not any(map(is_number, bottoms)):
        return piece
    top, bottom = (product(x.data for x in side if is_number(x)) for side in (tops, bottoms))
    above, below = (mul(*(x for x in side if not is_number(x))) for side in (tops, bottoms))
    return Term("mul", (literal(top / bottom), above / below), "dot")


def _times(piece: Term, factor: Term) -> Term:
    if piece.op == "neg":
        return -_times(piece.args[0], factor)
    if piece.op == "div" and piece.args[1].op == "pow" and piece.args[1].args[0].data == symbol(factor.data):
        return piece.args[0] / factor ** (int(piece.args[1].args[1].data) - 1)
    if piece.op == "div" and (z := literal(symbol(factor.data))) in (piece.args[1], *piece.args[1].args):
        below = piece.args[1]
        if below == z:
            return piece.args[0]
        if below.op == "mul":
            return piece.args[0] / mul(*(x for x in below.args if x != z))
    if piece.op != "div":
        return piece * factor
    above, below = piece.args
    *sizes, last = above.args if above.op == "mul" else (above,)
    if last.op != "value" or factor.data not in last.data.symbols:
        return above * factor / below
    if last.data.size == 1:
        return mul(*sizes, literal(last.data * symbol(factor.data))) / below
    return mul(*sizes, factor, last) / below


def transform(d: Derivation, f: Term, t: Term, s: Term, *, op: str) -> Term | None:
    """`op` is laplace or ztrans."""
    value, formula = d[f], call(op, f, t, s)
    if not isinstance(value, Scalar) or functions.has_steps(value):
        return None
    pieces = _signals(value, t.data)
    if len(pieces) < 2:
        return d.let(None, formula, "table-pair", look=Look.FILLED, marks=1)
    found = _from_table(d, op, list(map(literal, pieces)), t, s)
    look = Look.NO_NUMBERS | Look.ALWAYS_BEFORE
    return d.let(None, formula, "transform-sum", before=(add(*found),), look=look, marks=1)


def _signals(f: Scalar, time: str) -> list[Scalar]:
    """f as a sum of real powers, exponentials, cosines and sines."""
    smooth, _ = functions.pulses(f)
    found, seen = [f - smooth], set[tuple[Scalar, Scalar]]()
    for wave, rate, base, p in waves(smooth, time):
        is_turning = is_complex(rate) or is_complex(base)
        if is_turning and (functions.conjugate(rate), functions.conjugate(base)) in seen:
            continue
        seen.add((rate, base))
        for n, c in enumerate(p.coefficients):
            power = symbol(time) ** n
            if not is_turning:
                found.append(c * power * wave)
                continue
            found.append(functions.real_part(c) * functions.real_part(wave) * power * 2)
            found.append(functions.imaginary_part(c) * functions.imaginary_part(wave) * power * -2)
    return [x for x in found if x] if functions.equal(total(found), f) else [f]


def held_and_sampled(d: Derivation, G: Term, period: Term) -> Term | None:
    """A transfer function behind a zero-order hold, from the samples of its step response."""
    if not isinstance(d[G], Scalar) or "k" in d[G].symbols | d[period].symbols:
        return None
    s, t, k, z = map(sym, "stkz")
    letter = d.fresh("h", "y_s", "g")
    Y = d.let(applied(letter.capitalize(), s), G / s, "held-step", name="step_transform", look=Look.FILLED)
    response = d.call(_inverse, Y, s, t, "ilaplace")
    time = literal(d[period] * symbol("k"))
    samples = d.let(
        applied(letter, k), subs(response, t, time), "held-samples", about={"time": time}, look=Look.VALUE
    )
    formula = (z - 1) / z * (transform(d, samples, k, z, op="ztrans") or call("ztrans", samples, k, z))
    return d.let(applied("G_d", z), formula, "held-result", name="held", look=Look.DECIMALS, marks=1)
