"""Inverse transforms of sums of delayed terms, and of terms with impulses."""

from __future__ import annotations

from ..._algebra.scalar import Scalar, symbol
from ..._algebra.transforms import delayed_parts, ratio
from ..._base.terms import Term, add, applied, call, literal, sym, term
from ..._kernel.notation import exp, same, subs
from ..._kernel.record import Level, Look
from ..._values.minus_signs import scaled
from ..._values.names import has_named
from ..derivation import Derivation
from .transform_rules import Table
from .transforms import inverse_transform


def inverse_operator(d: Derivation) -> str:
    return "iztrans" if d.discrete else "ilaplace"


def transformed_back(d: Derivation, F: Term) -> Term:
    """The steps up to the pairs of the table. The caller writes their sum, under its own symbol."""
    count = len(d.steps)
    found = inverse_transform(d, F, d.s, d.t, op=inverse_operator(d))
    assert found, "a number has one inverse transform"
    if len(d.steps) > count:
        d.steps[-1].level, d.steps[-1].marks = Level.HIDDEN, 0
    return found


def is_direct(d: Derivation) -> bool:
    """Whether the latest inverse transform was a single pair of the table."""
    return d.steps[-1].key == "table-pair"


def has_delays(F: Scalar) -> bool:
    return any(delayed_parts(F, "s"))


def impulses_of(d: Derivation, F: Scalar) -> Term | None:
    """The signal of the polynomial part of F, with its delays. None if there is none, or it is past δ'."""
    found = []
    for delay, R in delayed_parts(F, "s").items():
        above, below = ratio(R, "s")
        whole, since = above // below, d.t - literal(delay) if delay else d.t
        shapes = [applied("delta", since), call("prime", sym("delta"), since)]
        if whole.degree >= len(shapes):
            return None
        found += [scaled(Table.factor(c), x) for c, x in zip(whole.coefficients, shapes) if c]
    return add(*found) if found else None


def without_impulses(d: Derivation, F: Term, letter: str) -> Term:
    """The strictly proper part of a ratio of polynomials in s, after long division."""
    above, below = ratio(d[F], "s")
    if above.degree < below.degree or not d[F]:
        return F
    whole = above // below
    rest = literal(d[F] - whole.expression("s"))
    d.claim(
        "inverse-division",
        same(F, add(literal(whole.expression("s")), rest)),
        about={"whole": literal(whole.expression("s")), "impulses": impulses_of(d, d[F])},
        marks=1,
    )
    return d.let(applied(letter, d.s), rest, "inverse-proper", name="proper", look=Look.VALUE)


def delayed_inverse(d: Derivation, F: Term, letter: str) -> tuple[Term, dict[str, Term]]:
    """The formula for the signal, and slips. Terms that differ only by a number are inverted once."""
    if d.discrete:
        return _finite(d, F) or transformed_back(d, F), {}
    if not has_delays(d[F]):
        return transformed_back(d, without_impulses(d, F, f"{letter.upper()}_p")), {}
    shapes: list[Scalar] = []
    terms = []
    for delay, R in delayed_parts(d[F], "s").items():
        index = next((i for i, x in enumerate(shapes) if "s" not in (R / x).symbols), len(shapes))
        if index == len(shapes):
            shapes.append(-R if R.content() < 0 else R)
        terms.append((delay, Table.factor(R / shapes[index]), index))
    names = [f"{letter}_{i}" for i in range(1, len(shapes) + 1)]
    parts = [
        d.let(applied(name.capitalize(), d.s), literal(R), name="undelayed", level=Level.HIDDEN)
        for name, R in zip(names, shapes)
    ]
    split = add(*(scaled(c, _delay(T), parts[i]) for T, c, i in terms))
    d.claim("inverse-delays", same(F, split), about={"several": len(parts) > 1}, look=Look.CLAIMS, marks=1)
    signals: list[Term] = []
    for name, part in zip(names, parts):
        d.say("inverse-part", part, about={"first": not signals, "several": len(parts) > 1})
        proper = without_impulses(d, part, f"{name.capitalize()}p")
        look = Look.VALUE | (Look.DECIMALS if has_named([d[proper]]) else Look.PLAIN)
        formula = transformed_back(d, proper)
        about = {"direct": is_direct(d)}
        signals.append(
            d.let(
                applied(name, d.t),
                formula,
                "inverse-undelayed",
                name="early",
                about=about,
                look=look,
                marks=1,
            )
        )
    right, unshifted = [], []
    for T, c, i in terms:
        since = d.t - literal(T)
        step = call("heaviside", since) if T else term(1)
        right.append(scaled(c, subs(signals[i], d.t, since) if T else signals[i], step))
        unshifted.append(scaled(c, signals[i], step))
    return add(*right), {"step-unshifted": add(*unshifted)}


def _finite(d: Derivation, F: Term) -> Term | None:
    """A polynomial in 1/z needs no partial fractions."""
    above, below = ratio(d[F], "z")
    n = below.degree
    if not n or any(below.coefficients[:-1]):
        return None
    heights = [(above[n - i] / below[n], d.s**-i if i else term(1)) for i in range(n + 1)]
    powers = add(*(scaled(Table.factor(c), power) for c, power in heights if c))
    d.claim("inverse-finite", same(F, powers), look=Look.CLAIMS, marks=1)
    return call("iztrans", F, d.s, d.t)


def _delay(T: Scalar) -> Term:
    return exp(literal(-T * symbol("s"))) if T else term(1)
