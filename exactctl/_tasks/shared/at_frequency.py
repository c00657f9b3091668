"""A transfer matrix, and its value at the given frequency."""

from __future__ import annotations

from ..._algebra.functions import imaginary_part, real_part
from ..._algebra.matrix import Matrix
from ..._algebra.poly import Poly
from ..._algebra.scalar import ONE, Scalar
from ..._algebra.truth import FALSE
from ..._base.terms import Term, call, literal, matrix, ref
from ..._kernel.goals.matrices import frequency_point, is_finite
from ..._kernel.notation import provided, subs
from ..._kernel.operators.transfer import sides
from ..._kernel.record import Level, Look
from ..derivation import Derivation, Unanswerable
from .arithmetic import by_hand, terminates
from .transfer_function import plant


def transfer_matrix(d: Derivation) -> Term:
    """The step for G, as a matrix also where it has one entry."""
    G = plant(d) if d.has("G") else d.call(plant)
    return G if isinstance(d[G], Matrix) else d.let("G(s)", matrix([[G]]), level=Level.HIDDEN)


def require_square(d: Derivation) -> None:
    if d.m != d.p:
        needs = f"{d.question.task} needs as many inputs as outputs"
        raise Unanswerable("G" if d.has("G") else "B", f"{needs}, but G is {d.p} by {d.m}")


def has_pole(d: Derivation, G: Term) -> bool:
    """At the given frequency, whatever the parameters."""
    return bool(d[is_finite(d.evaluate, d.question, G)] == FALSE)


def point(d: Derivation) -> Term:
    """The value of s or z at the given frequency, as the page writes it."""
    return frequency_point(d.question) if d[ref("w")] else literal(d[frequency_point(d.question)])


def value_at_frequency(d: Derivation, G: Term, symbol: str | None, key: str = "at-frequency") -> Term:
    """The step for G there, by way of each numerator and denominator."""
    at = point(d)
    if not d.holds(finite := is_finite(d.evaluate, d.question, G)):
        d.aside("at-frequency-finite", provided(finite))

    formula = subs(G, d.s, at)
    has_sines = any(x.frame.exponential for x in d[formula]) and not d[formula].symbols
    is_worked = bool(d[at]) and not has_sines and by_hand(d[formula]) and d.s.data in d[G].symbols
    number = call("in_short", at) if d.discrete and not d[at].symbols else None
    typed = d.question.typed.get("G")
    is_plain = not typed or (typed.op == "matrix" and d.s.data not in typed.names("sym"))
    is_given = key == "at-frequency" and d.has("G") and is_plain and d.s.data not in d[G].symbols
    about = {
        "is_given": is_given,
        "point": at,
        "number": number,
        "steady": not d[ref("w")],
        "constant": d.s.data not in d[G].symbols,
    }
    look = Look.NO_FRACTIONS | (Look.DECIMAL_PART if _has_complex_fractions(d[formula]) else Look.PLAIN)
    return d.let(
        symbol,
        formula,
        key,
        name="" if symbol else "G_at",
        value=d[call("named", formula)] if has_sines else None,
        before=(matrix((_put_in(d, x, at) for x in row) for row in d[G].entries),) if is_worked else (),
        about=about,
        look=look | Look.QUIET if is_given else look,
        marks=1,
        slips={"frequency-real": subs(G, d.s, ref("w"))} if d[ref("w")] and not d.discrete else {},
    )


def _has_complex_fractions(value: Matrix) -> bool:
    """Whether it reads better as 0.5 - 0.5j than with a fraction in each part."""
    parts = [part(x) for x in value for part in (real_part, imaginary_part)]
    return any(parts[1::2]) and all(x.q is not None for x in parts) and any(x.integer is None for x in parts)


def _lead_of_entry(d: Derivation, below: Poly) -> Scalar | None:
    """The number that leads this monic denominator in the entry of G where it was typed."""
    typed = d.question.typed.get("G")
    bottoms = (d[x.args[1]] for x in (typed.walk() if typed else ()) if x.op == "div")
    leads = (x / below.expression(d.s.data) for x in bottoms if isinstance(x, Scalar) and x.symbols)
    return next((x for x in leads if x and x.q is not None), None)


def _put_in(d: Derivation, x: Scalar, at: Term) -> Term:
    """Its numerator over its denominator, scaled as it would be typed: 2s + 1, or 16.7s + 1."""
    above, below = sides(x, d.s.data)
    scale = Scalar(below.expression(d.s.data).content())
    if d.question.decimal:
        is_short = all(map(terminates, below.coefficients))
        scale = ONE if is_short else next(c for c in below.coefficients if c)
        if not d.discrete and (lead := _lead_of_entry(d, below)):
            scale = ONE / lead
    top, bottom = (p(d[at]) / scale for p in (above, below))
    if bottom == 1:
        return literal(top)
    return (
        -(literal(-top) / literal(bottom))
        if top.q is not None and top.q < 0
        else literal(top) / literal(bottom)
    )
