"""A transfer function at a frequency, written factor by factor as it is worked by hand."""

from __future__ import annotations

import math

from ..._algebra.band import Band
from ..._algebra.poly import Poly
from ..._algebra.scalar import ONE, Scalar, rational
from ..._algebra.signs import signs
from ..._algebra.stability import real_factors
from ..._base.terms import Term, add, applied, call, const, literal, mul, sym, term
from ..._kernel.notation import exp, same, subs
from ..._kernel.operators.frequency import sides
from ..._kernel.record import Look
from ..._values.typed_scale import integral_times, typed_factors, written_lead
from ..derivation import Derivation
from .arithmetic import terminates

J = const("j")
MOST_DEGREE = 6  # past this nobody works by hand
_LARGEST_LEAD = 100  # of a denominator that decimal data are scaled to
_LARGEST_SCALE = 1000  # by which a factor in decimal data is cleared of its fractions
_LARGEST_SCALED = 10**6  # coefficient


def omega(d: Derivation, index: str = "") -> Term:
    return sym(d.fresh(f"omega_{index}", f"Omega_{index}") if index else d.fresh("omega", "Omega"))


def point_at(d: Derivation, w: Term) -> Term:
    return exp(J * w) if d.discrete else J * w


def response(d: Derivation, name: str, w: Term | None = None) -> Term:
    """The symbol G(jω)."""
    w = w or omega(d)
    if d.discrete and w == const("pi"):
        return applied(name, -1)
    return applied(name, int(d.discrete) if w == term(0) else point_at(d, w))


def briefly(x: Scalar) -> Term:
    """A value to put into a formula: in decimals, if its exact form is long."""
    return call("in_short", literal(x))


def in_both_units(angle: Scalar) -> tuple[Term, Term]:
    """For a sentence: in degrees, and in radians."""
    return call("in_degrees", literal(angle)), briefly(angle)


def is_by_hand(d: Derivation, G: Term) -> bool:
    if not isinstance(d[G], Scalar) or not d[G]:
        return False
    return 0 < max(p.degree for p in sides(d[G], d.s.data)) <= MOST_DEGREE


def factors(d: Derivation, G: Term) -> tuple[Scalar, list[tuple[Poly, int]]]:
    """The gain, and the real factors with their powers, which are negative below the line.

    They are monic, but for one like 2 - s, which takes up the sign of a negative gain.
    """
    above, below = sides(d[G], d.s.data)
    found = [
        (f.monic(), sign * times)
        for p, sign in ((above, 1), (below, -1))
        for f, times in (real_factors(p) if p.degree else ())
    ]
    found.sort(key=lambda pair: (pair[0].degree, bool(pair[0][0])))
    gain = above[above.degree]
    for i, (f, times) in enumerate(found):
        if not d.discrete and f.degree == 1 and times % 2 and signs(gain) == signs(f[0]) == {-1}:
            gain, found[i] = -gain, (f.scaled(-ONE), times)
    return gain, found


def tidy_factors(d: Derivation, G: Term) -> tuple[Scalar, list[tuple[Poly, int]]]:
    """The same without fractions: 3s + 5 in place of 3(s + 5/3)."""
    gain, found = factors(d, G)
    is_alone = [times for _, times in found if times > 0] == [1]
    typed = _typed_scales(d, [f for f, _ in found])
    for i, (f, times) in sorted(enumerate(found), key=lambda pair: pair[1][1]):  # the numerator last
        if (scale := typed.get(i) or _letters_below(d, f)) != 1:
            gain, found[i] = gain / scale**times, (f.scaled(scale), times)
            continue
        numbers = [c for c in f.coefficients if c.q is not None]
        if len(numbers) <= f.degree or all(
            terminates(c) if d.question.decimal else c.q.q == 1 for c in numbers
        ):
            continue
        scale = rational(math.lcm(*(int(c.q.q) for c in numbers)))
        if d.question.decimal and (scale.q > _LARGEST_SCALE or not _is_copyable(scale, f)):
            scale = gain if is_alone and times > 0 and gain.q is not None else ONE
        if d.question.decimal and not d.discrete and signs(f[0]) == {1}:
            scale = _decimal_scale(f) or scale
        if is_alone and times > 0 and d.question.decimal and gain.q is not None and gain.q > 0:
            scale = gain
        gain, found[i] = gain / scale**times, (f.scaled(scale), times)
    return gain, found


def _typed_scales(d: Derivation, monic: list[Poly]) -> dict[int, Scalar]:
    """By place, what takes each factor back to how it was typed, unless all are monic in decimals."""
    if d.discrete or all(terminates(c) for f in monic for c in f.coefficients if c.q is not None):
        return {}
    typed = typed_factors(d.question)
    scales = ((i, x / f.expression("s")) for i, f in enumerate(monic) for x in typed)
    return {i: scale for i, scale in scales if scale.q is not None and scale.q > 0}


def _letters_below(d: Derivation, p: Poly) -> Scalar:
    """The positive letters that a monic p was divided by, as T in s + 1/T; or else 1."""
    below = p.expression(d.s.data).denominator
    return below if below.symbols and signs(below) == {1} and not d.question.keeps_released_steps else ONE


def _decimal_scale(*polynomials: Poly) -> Scalar | None:
    """1, or else what makes the last coefficient of the first 1, as in 0.3s + 1, if that leaves decimals."""
    numbers = [c for p in polynomials for c in p.coefficients if c]
    return next((x for x in (ONE, ONE / numbers[0]) if all(terminates(c * x) for c in numbers)), None)


def whole_sides(d: Derivation, G: Term) -> tuple[Poly, Poly]:
    """The numerator and the denominator, scaled so that they have no fractions where the data have none."""
    above, below = sides(d[G], d.s.data)
    letters, gain = ONE, above[above.degree]  # a gain in letters is no reason to keep fractions
    if gain.symbols and not (d.question.decimal and all(map(terminates, below.coefficients))):
        letters = gain / rational(gain.content())
    numbers = [c.q for c in (*above.scaled(ONE / letters).coefficients, *below.coefficients)]
    if d.question.keeps_released_steps or any(q is None for q in numbers):
        scale = _letters_below(d, below)
        return above.scaled(scale), below.scaled(scale)
    scale = rational(math.lcm(*(int(q.q) for q in numbers)))
    if d.question.decimal:
        scale = _scale_for_decimals(d, above.scaled(ONE / letters), below, scale)
    return above.scaled(scale), below.scaled(scale)


def _scale_as_written(d: Derivation, above: Poly, below: Poly) -> Scalar | None:
    """What leads the denominator as the page writes it, if that scale leaves decimals."""
    typed, times = typed_factors(d.question), integral_times(d.question)
    if not typed and not times:
        return None
    lead = written_lead(below.expression("s").numerator, typed)
    scales = (lead * T for T in (ONE, *times))
    numbers = (*above.coefficients, *below.coefficients)
    return next((x for x in scales if all(terminates(c * x) for c in numbers)), None)


def _scale_for_decimals(d: Derivation, above: Poly, below: Poly, whole: Scalar) -> Scalar:
    """One that leaves decimals; failing that the `whole` scale, if it is small: 9z - 5, and not z - 5/9."""
    found = _decimal_scale(below, above)
    if found == 1:
        return ONE
    for scale in () if d.discrete else (_scale_as_written(d, above, below), found):
        if scale and _is_copyable(scale, above, below):
            return scale
    return whole if whole.q <= _LARGEST_LEAD and _is_copyable(whole, above, below) else ONE


def _is_copyable(scale: Scalar, *polynomials: Poly) -> bool:
    """Whether this scale leaves no coefficient in the millions."""
    return all(abs((c * scale).q) < _LARGEST_SCALED for p in polynomials for c in p.coefficients)


def has_several_factors(d: Derivation, G: Term) -> bool:
    """Whether its numerator or its denominator is a product."""
    powers = [times for _, times in factors(d, G)[1]]
    return sum(k for k in powers if k > 0) > 1 or sum(k for k in powers if k < 0) < -1


def _quotient(gain: Scalar, pieces: list[tuple[Term, int]]) -> Term:
    if gain.q is not None and gain.q < 0:
        return -_quotient(-gain, pieces)
    pieces = [(x, times) for x, times in pieces if x != literal(ONE)]
    above = [x**times for x, times in pieces if times > 0]
    below = [x**-times for x, times in pieces if times < 0]
    top = mul(*above) if gain == 1 else mul(literal(gain), *above)
    return top / mul(*below) if below else top


def in_monic_factors(d: Derivation, G: Term) -> Term:
    above = sides(d[G], d.s.data)[0]
    pieces = [(polynomial_at(f.monic(), d.s), times) for f, times in factors(d, G)[1]]
    return _quotient(above[above.degree], pieces)


def polynomial_at(p: Poly, x: Term) -> Term:
    """With x put in, by falling powers."""
    pieces = []
    for i, c in reversed(list(enumerate(p.coefficients))):
        if c:
            negative = not c.symbols and signs(c) == {-1}
            size = -c if negative else c
            piece = literal(size) if not i else x**i
            if i and size != 1:
                piece = Term("mul", (literal(size), piece), None if x.op == "sym" else "dot")
            pieces.append(-piece if negative else piece)
    if len(pieces) == 2 and pieces[0].op == "neg" and pieces[1].op != "neg":
        pieces.reverse()
    return add(*pieces)


def ratio_with(f: Scalar, name: str, x: Term) -> Term:
    """A rational function with x put in for its variable."""
    above, below = (polynomial_at(Poly.of(side, name), x) for side in (f.numerator, f.denominator))
    return above if f.denominator == 1 else above / below


def put_in(f: Scalar, x: Term, number: Scalar) -> Term:
    """f in the form that the page gives it, with a number for x."""
    return subs(literal(f), x, briefly(number)) if x.data in f.symbols else literal(f)


def in_parts(d: Derivation, p: Poly, w: Term) -> Term:
    """p at the frequency, as its real part and j times its imaginary part."""
    band = Band(d.discrete)
    across, up = (part(band.place(d[w])[0]) for part in band.parts(p))
    height = call("sin", w) if d.discrete else w
    if not d.discrete and w.op == "sym" and up.symbols == {w.data} and up.size == 1:
        power = Poly.of(up, w.data).degree
        height, up = w ** (power + 1), Poly.of(up, w.data)[power]
    falls = not up.symbols and signs(up) == {-1}
    up = -up if falls else up
    imaginary = [literal(up), J, height] if not up.symbols else [J, height, literal(up)]
    pieces = [literal(across)] if across else []
    if up:
        size = mul(*(x for x in imaginary if x != literal(ONE)))
        pieces.append(-size if falls else size)
    return add(*pieces)


def substituted(d: Derivation, G: Term, name: str, key: str, *, multiplied: bool) -> None:
    """The step that forms G(jω) in factors, and if asked multiplies them out."""
    gain, found = tidy_factors(d, G)
    above, below = (in_parts(d, p, omega(d)) for p in whole_sides(d, G))
    product = _quotient(gain, [(in_parts(d, f, omega(d)), times) for f, times in found])
    point, symbol = point_at(d, omega(d)), d.fresh(f"{name}_w", f"{name}_v")
    d.let(
        symbol,
        above / below if multiplied and has_several_factors(d, G) else product,
        key,
        written=response(d, name),
        spellings=symbol,
        before=(product,),
        claims=lambda value: [same(value, subs(G, d.s, point))],
        about={"point": point},
        look=Look.FORMULA | Look.ALWAYS_BEFORE | Look.PARAGRAPH,
    )


def squared_factors(d: Derivation, G: Term, x: Term) -> tuple[Term, ...]:
    """|G|^2 as the product of the squared sizes of its factors, in the variable of the band."""
    if not is_by_hand(d, G):
        return ()
    band, (gain, found) = Band(d.discrete), tidy_factors(d, G)

    def squared(f: Poly) -> Term:
        across, up = (part(d[x]) for part in band.parts(f))
        if d.discrete or f.degree == 1 or not up:
            return literal(band.power(f)(d[x]))
        return literal(across) ** 2 + (literal(up**2 * d[x]) if f.degree == 2 else x * literal(up) ** 2)

    if d.discrete and not has_several_factors(d, G) and squared_sides(d, G, x):
        return ()
    pieces = [(x if squared(f) == literal(d[x]) else squared(f), times) for f, times in found]
    return (_quotient(gain**2, pieces),)


def squared_sides(d: Derivation, G: Term, x: Term) -> tuple[Poly, Poly] | None:
    """|N|^2 and |D|^2, unscaled, if they are the sides of |G|^2 in lowest terms.

    In continuous time they are given only where the page would scale decimals away.
    """
    if not is_by_hand(d, G) or not (d.discrete or d.question.decimal):
        return None
    above, below = (Band(d.discrete).power(p) for p in whole_sides(d, G))
    lowest = Poly.of((above(d[x]) / below(d[x])).denominator, x.data)
    is_whole = all(c.integer is not None for c in below.coefficients)
    is_whole = is_whole and all(q.q == 1 for c in above.coefficients for q in c.coefficients())
    numbers = [rational(q) for c in above.coefficients if c.symbols for q in c.coefficients()]
    numbers += [c for c in above.coefficients if not c.symbols or c.denominator != 1]
    if not d.discrete and (is_whole or not all(map(terminates, (*numbers, *below.coefficients)))):
        return None
    return (above, below) if 0 < below.degree == lowest.degree else None


def is_measured(d: Derivation, *polynomials: Poly) -> bool:
    """Whether decimal data gave irrational coefficients, which the page has to round all together."""
    numbers = [c for p in polynomials for c in p.coefficients]
    return d.question.decimal and not any(c.symbols for c in numbers) and any(c.q is None for c in numbers)


def quotient_at(pair: tuple[Poly, Poly], x: Term) -> Term:
    gain = pair[0][0]
    if not pair[0].degree and gain.symbols and gain.size == 1 and all(q < 0 for q in gain.coefficients()):
        return -quotient_at((pair[0].scaled(-ONE), pair[1]), x)
    above, below = (polynomial_at(p, x) for p in pair)
    return -(above.args[0] / below) if above.op == "neg" else above / below


def squared_parts(d: Derivation, p: Poly, w: Term) -> Term:
    """The square of the real part of p at a frequency, plus that of its imaginary part."""
    band = Band(d.discrete)
    x, height = band.place(d[w])
    across, up = (part(x) for part in band.parts(p))
    return add(*(literal(y) ** 2 for y in (across, up * height) if y))


def sizes(d: Derivation, G: Term, w: Term, *, whole: bool = False) -> tuple[Term, ...]:
    """|G| as the length of its numerator over that of its denominator, which may be the `whole_sides`."""
    band = Band(d.discrete)
    x, height = band.place(d[w])

    def size(p: Poly) -> Term:
        across, up = (part(x) for part in band.parts(p))
        if not p.degree and across.q is not None:
            return literal(across if across.q > 0 else -across)
        only = across + up * height
        if not p.degree and signs(across) == {1}:
            return literal(across)
        if not p.degree and across.symbols:
            return literal(d[call("sqrt", literal(across**2))])
        if not (across and up * height) and not only.symbols:
            return briefly(-only if signs(only) == {-1} else only)
        return call("sqrt", add(*(briefly(y) ** 2 for y in (across, up * height) if y)))

    above, below = whole_sides(d, G) if whole else sides(d[G], d.s.data)
    return (size(above) / size(below),)


def factor_sizes(d: Derivation, G: Term, w: Term) -> Term:
    """|G| at a frequency above zero in continuous time, as the product of the lengths of its factors."""
    gain, found = tidy_factors(d, G)

    def size(f: Poly) -> Term:
        across, up = (part(d[w] ** 2) for part in Band(False).parts(f))
        legs = [briefly(y * min(signs(y))) for y in (across, up * d[w]) if y]
        return legs[0] if len(legs) == 1 else call("sqrt", legs[0] ** 2 + legs[1] ** 2)

    return _quotient(gain * min(signs(gain)), [(size(f), times) for f, times in found])
