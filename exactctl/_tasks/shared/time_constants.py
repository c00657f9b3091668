"""The time-constant form of a transfer function, in which each factor but the powers of s is 1 at s = 0."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from ..._algebra.functions import conjugate, real_part, sqrt
from ..._algebra.poly import Poly, in_named_numbers
from ..._algebra.scalar import ONE, Scalar, rational
from ..._algebra.signs import signs
from ..._base.errors import MathError
from ..._base.terms import Term, add, applied, call, literal, mul, ref, term
from ..._kernel.notation import eq, exp, is_near, roots, same, subs
from ..._kernel.record import Level, Look, Measure
from ..derivation import Answers, Derivation
from .arithmetic import dot
from .factor_by_factor import briefly
from .pole_zero_map import PoleZeroMap, Root, side_of, sign

_SHORT_DECIMAL = 10**4  # the denominators of short decimals divide it


@dataclass(frozen=True)
class Factor:
    """A real root or a complex pair, as a polynomial whose constant term is 1."""

    form: Term
    corner: Scalar
    power: int  # negative below the line
    order: int
    damping: Scalar  # 1 for a root in the left half-plane, and -1 for one in the right

    @property
    def slope(self) -> int:
        return 20 * self.order * self.power

    @property
    def phase(self) -> int:
        """In all, in degrees. An undamped pair counts as the limit of damped ones."""
        return 90 * self.order * self.power * (sign(self.damping) or 1)


def factor_of(root: Root, s: Term) -> Factor:
    x = root.value
    if not root.side:
        corner = x * sign(x)
        piece = _over(s, corner)
        return Factor(term(1) + (piece if sign(x) < 0 else -piece), corner, root.power, 1, rational(-sign(x)))
    square, across = x * conjugate(x), real_part(x)
    pieces = [term(1), _over(s**2, square)]
    if way := sign(across):
        size = across * 2 * way / square
        middle = _over(s, ONE / size) if size.symbols or size == 1 else briefly(size) * s
        pieces.insert(1, middle if way < 0 else -middle)
    return Factor(add(*pieces), sqrt(square), root.power, 2, -across / sqrt(square))


def _over(x: Term, divisor: Scalar) -> Term:
    """x/divisor, as a product where the reciprocal is the simpler number."""
    if divisor == 1:
        return x
    if divisor.q is None:
        is_product = bool(divisor.denominator.symbols)
    else:
        is_product = divisor.q.q > 1 and (
            _SHORT_DECIMAL % divisor.q.p == 0 or _SHORT_DECIMAL % divisor.q.q != 0
        )
    return briefly(ONE / divisor) * x if is_product else x / briefly(divisor)


def _lowest(p: Poly) -> tuple[int, Scalar]:
    return next((i, c) for i, c in enumerate(p.coefficients) if c)


def _pieces(x: Term, power: int = 1) -> Iterator[tuple[Term, int]]:
    """The factors of a formula as it is written, with their powers."""
    if x.op in ("mul", "div", "paren"):
        for i, y in enumerate(x.args):
            yield from _pieces(y, -power if i and x.op == "div" else power)
    elif x.op == "pow" and x.args[1].op == "num" and x.args[1].data.isdigit():
        yield from _pieces(x.args[0], power * int(x.args[1].data))
    elif x.op == "neg":
        yield from ((term(-1), power), *_pieces(x.args[0], power))
    else:
        yield x, power


def _lowest_coefficients(d: Derivation, written: Term, s: Term) -> Term | None:
    """The formula with each factor's lowest coefficient in its place. None unless they are polynomials."""
    above, below, is_negative = list[Term](), list[Term](), False
    for x, power in _pieces(written):
        try:
            c = _lowest(Poly.of(d[x], s.data))[1] if isinstance(d[x], Scalar) else None
        except MathError:
            c = None
        if c is None:
            return None
        if c == -1:
            is_negative ^= bool(power % 2)
        elif c != 1:
            (above if power > 0 else below).append(briefly(c) ** abs(power))
    size = dot(*above) / dot(*below) if below else dot(*above)
    return -size if is_negative else size


def _factorize(d: Derivation, plant: PoleZeroMap, written: Term | None) -> None:
    """The roots of each written polynomial that has more than one real root or one complex pair."""
    s, pieces = plant.s, [literal(p(d[plant.s])) for p in (plant.N, plant.D)]
    if written and _lowest_coefficients(d, written, s):
        pieces = [x for x, _ in _pieces(written)]
    for piece in pieces:
        p = Poly.of(d[piece], s.data)
        if p.degree - _lowest(p)[0] < 2:
            continue
        every = roots(literal(d[piece]), s)
        found = d[every]
        if p.degree > 2 or not side_of(found[0]):
            about = {"polynomial": piece, "roots": [eq(s, briefly(x)) for x in found]}
            d.aside("bode-roots", same(every, literal(found)), about=about)


def _is_in_form(d: Derivation, written: Term | None, s: Term, factors: list[Factor]) -> bool:
    """Whether it is written in these very factors."""
    if not written or not _lowest_coefficients(d, written, s):
        return False
    known = {d[s], *(d[x.form] for x in factors)}
    return all(d[x] in known for x, _ in _pieces(written) if s.data in d[x].symbols)


def _gain(d: Derivation, plant: PoleZeroMap, written: Term | None, integrators: Term) -> Term:
    s, sides = plant.s, None
    numbers = written and _lowest_coefficients(d, written, s)
    if not numbers:
        sides = literal(plant.N(d[s])) / literal(plant.D(d[s]))
        numbers = _lowest_coefficients(d, sides, s)
    return d.let(
        d.fresh("K_B", "K_0"),
        subs(call("lowest_terms", plant.G * s ** d[integrators].integer, s), s, 0),
        "bode-gain",
        name="gain",
        about={"sides": sides},
        before=(numbers,) if numbers and numbers.op in ("mul", "div", "neg", "pow") else (),
        level=Level.ANSWER,
        look=Look.VALUE | Look.BOX | Look.ALWAYS_BEFORE | Look.DECIMAL_PART,
        measure=Measure.NUMBER,
        marks=2,
        spellings="K_B K_0",
        slips={"pole-zero-gain": literal(plant.lead)},
    )


def time_constant_form(
    d: Derivation, plant: PoleZeroMap, written: Term | None, factors: list[Factor]
) -> Answers:
    """Its gain is read from the form that the page has `written` for the plant, if that is in factors."""
    s, count = plant.s, _lowest(plant.D)[0] - _lowest(plant.N)[0]
    integrators = d.let(
        d.fresh("r", "q"),
        term(count),
        "bode-integrators",
        name="integrators",
        about={"number": count, "x": s},
        level=Level.ANSWER,
        look=Look.VALUE | Look.BOX,
        marks=1,
        spellings="r",
    )
    gain = _gain(d, plant, written, integrators)
    above, below = ([x.form ** abs(x.power) for x in factors if x.power * way > 0] for way in (1, -1))
    claims = []
    for forms, p in ((above, plant.N), (below, plant.D)):
        power, c = _lowest(p)
        product, whole = mul(*forms), literal(p(d[s]) / c / d[s] ** power)
        is_named = in_named_numbers(*(x.corner for x in factors))
        claims.append(is_near(subs(product, s, 1), subs(whole, s, 1)) if is_named else same(product, whole))
    is_negative = signs(d[gain]) == {-1}
    size = -d[gain] if is_negative else d[gain]
    above = [*([] if size == 1 else [briefly(size)]), *([s**-count] if count < 0 else []), *above]
    below = [s**count, *below] if count > 0 else below
    form = mul(*above) / mul(*below) if below else mul(*above)
    form = form * exp(-(briefly(d[ref("delay")]) * s)) if d.has("delay") else form
    _factorize(d, plant, written)
    whole_form = eq(applied("G_w" if d.discrete else "G", s), -form if is_negative else form)
    about = {"displayed": [whole_form], "as_given": _is_in_form(d, written, s, factors)}
    d.claim("bode-form", *claims, about=about)
    return {"gain": gain, "integrators": integrators}
