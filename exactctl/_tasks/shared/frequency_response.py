"""What the tasks in frequency share: their variable, its roots, their answers and the bandwidth."""

from __future__ import annotations

from collections.abc import Sequence

from ..._algebra.band import Band
from ..._algebra.poly import Poly
from ..._algebra.scalar import ONE, Scalar, rational
from ..._algebra.truth import TRUE, Cases, generic
from ..._base.terms import Term, add, call, const, literal, sym
from ..._kernel.goals.frequency import has_closed_form
from ..._kernel.notation import either, is_near, same
from ..._kernel.operators.frequency import sides
from ..._kernel.record import Level, Look, Measure
from ..._kernel.values import symbols_in
from ..._search.frequencies import band_roots
from ..._values.decimals import has_irrational
from ..derivation import About, Answers, Derivation
from .arithmetic import terminates
from .factor_by_factor import (
    briefly,
    is_by_hand,
    is_measured,
    omega,
    polynomial_at,
    put_in,
    quotient_at,
    response,
    squared_factors,
    squared_parts,
    squared_sides,
    substituted,
    whole_sides,
)

_NONE = const("none")
_LARGEST_WHOLE = 10**4  # coefficient of an equation from decimal data


def line(d: Derivation) -> Term:
    """The variable that stands for the square of the frequency, or for its cosine."""
    return sym(d.fresh("x", "u", "v"))


def on_line(d: Derivation, w: Term) -> Term:
    """What that variable stands for, at a frequency."""
    return call("cos", w) if d.discrete else w**2


def rate(d: Derivation) -> Measure:
    return Measure.PER_SAMPLE if d.discrete else Measure.PER_SECOND


def worked(
    d: Derivation,
    symbol: str,
    formula: Term,
    key: str = "",
    *,
    about: About | None = None,
    look: Look = Look.VALUE | Look.DECIMALS,
    marks: int = 1,
    slips: dict[str, Term] | None = None,
    written: Term | None = None,
    measure: Measure | None = Measure.NUMBER,
    before: tuple[Term, ...] = (),
    near: tuple[Term, ...] = (),
    form: Term | None = None,
) -> Term:
    """A marked step, whose name keeps clear of the parameters and is firm in a hand derivation.

    The page calls it `written`, if that is given, and writes the variable of `line` in the frequency.
    It gives the value as `form`, if there is one.
    """
    symbol = d.fresh_or_numbered(symbol)
    return d.let(
        symbol,
        formula,
        key,
        written=written,
        about={"x": line(d), **(about or {})},
        look=look | Look.ALWAYS_BEFORE | (Look.AS_AFTER if form else Look.PLAIN),
        after=(form,) if form else (),
        marks=marks,
        spellings=symbol,
        slips=slips,
        measure=measure,
        before=before,
        near=near,
        readings={line(d).data: on_line(d, omega(d))},
    )


def squared_gain(
    d: Derivation, G: Term, name: str, symbol: str, key: str, about: About | None = None
) -> Term:
    """The step for |G(jω)|^2, where the page calls G by `name`."""
    unscaled = squared_sides(d, G, line(d))
    return worked(
        d,
        symbol,
        call("squared_gain", G, d.s, line(d)),
        key,
        about=about,
        look=Look.VALUE | Look.PARAGRAPH,
        written=call("abs", response(d, name)) ** 2,
        before=squared_factors(d, G, line(d)),
        form=_quotient(d, unscaled) if unscaled else None,
    )


def _quotient(d: Derivation, pair: tuple[Poly, Poly]) -> Term:
    x = line(d)
    if is_measured(d, *pair):
        return literal(pair[0](d[x])) / literal(pair[1](d[x]))
    return quotient_at(pair, x)


def real_and_imaginary(d: Derivation, L: Term) -> tuple[Term, Term]:
    """The step for the real part of L(jω), and the polynomial that is zero with its imaginary part."""
    x, s, at = line(d), d.s, response(d, "L")
    if is_by_hand(d, L):
        substituted(d, L, "L", "margins-response", multiplied=True)
        _squared_denominator(d, L)
    real, imaginary = call("real_response", L, s, x), call("imaginary_response", L, s, x)
    forms = [_unscaled(d, L, part) for part in (real, imaginary)]
    before = () if forms[0] else _uncancelled(d, L, real)
    U = worked(
        d, "U", real, "margins-parts", look=Look.VALUE, written=call("re", at), before=before, form=forms[0]
    )
    height = call("sin", omega(d)) if d.discrete else omega(d)
    # In z the imaginary part ends in lowest terms, from which its roots are read.
    before = _uncancelled(d, L, imaginary) if d.discrete and forms[1] else ()
    V = worked(
        d, "V", imaginary, written=call("im", at) / height, before=before, form=None if before else forms[1]
    )
    equation, pair = call("cleared", V, x), _over_size(d, L, V)
    if has_irrational(d[equation]) and d[equation].symbols == {x.data}:
        return U, call("monic", equation, x)
    scaled = in_scale_of(d, equation, pair[0]) if pair else equation
    is_long = d[scaled].symbols == {x.data} and any(abs(c) > _LARGEST_WHOLE for c in d[scaled].coefficients())
    return U, call("monic", equation, x) if d.question.decimal and is_long else scaled


def _squared_denominator(d: Derivation, L: Term) -> None:
    """The denominator of L(jω) times its conjugate, where it has both a real and an imaginary part."""
    band, w, below = Band(d.discrete), omega(d), whole_sides(d, L)[1]
    squares, size = squared_parts(d, below, w), band.power(below)
    if squares.op == "add":
        x = line(d)
        whole = literal(size(d[w] ** 2))
        if d.discrete and is_measured(d, size):
            whole = put_in(size(d[x]), x, d[on_line(d, w)])
        elif d.discrete:
            whole = polynomial_at(size, x).rewrite({x: on_line(d, w)}.get)
        d.aside("conjugate-product", same(squares, whole), look=Look.CLAIMS)


def _over_size(d: Derivation, L: Term, part: Term) -> tuple[Poly, Poly] | None:
    """A part of L over the squared size of its denominator, for decimal data."""
    x = line(d)
    squared = squared_sides(d, L, x)
    is_decimal = d.question.decimal or d.question.style.numbers == "decimal"
    if not squared or not is_decimal or not d[part]:
        return None
    if squared[1].symbols:
        return None
    if not d.discrete:
        top, bottom = (p.scaled(squared[1].coefficients[-1]) for p in sides(d[part], x.data))
        return top, bottom
    above = d[part] * squared[1](d[x])
    return None if above.denominator.symbols else (Poly.of(above, x.data), squared[1])


def _unscaled(d: Derivation, L: Term, part: Term) -> Term | None:
    pair = _over_size(d, L, part)
    if pair and is_measured(d, *pair):
        return _quotient(d, pair)
    return _with_gain_outside(pair, line(d)) if pair else None


def real_part_at(d: Derivation, L: Term, U: Term, point: Term) -> Term:
    """The real part U in the form that the page gives it, with a number put in."""
    pair = _over_size(d, L, U)
    return _with_gain_outside(pair, briefly(d[point])) if pair else put_in(d[U], line(d), d[point])


def level_equation(
    d: Derivation, G: Term, F: Term, level: Term, key: str, about: About | None = None
) -> Term:
    """The step for the polynomial that is zero where the squared gain F has this level."""
    x = line(d)
    formula, squared = call("cleared", F - level, x), squared_sides(d, G, x)
    if squared and d.question.decimal and not has_parameters(d, G):
        whole = Poly.of(squared[1](d[x]) * d[level] - squared[0](d[x]), x.data)
        formula = in_scale_of(d, formula, whole)
    p = Poly.of(d[formula], x.data)
    is_led_by_number = p.degree > 0 and p[p.degree].q is not None
    if not (has_parameters(d, G) and is_led_by_number):
        return worked(d, "q", formula, key, about=about, look=Look.VANISHES)
    if p[p.degree].q < 0:
        formula, p = -formula, p.scaled(-ONE)
    form = add(polynomial_at(Poly.of(d[formula] - p[0], x.data), x), *([literal(p[0])] if p[0] else []))
    return worked(d, "q", formula, key, about=about, look=Look.VANISHES, form=form)


def in_scale_of(d: Derivation, formula: Term, whole: Poly) -> Term:
    """A polynomial in whole numbers, scaled back to the decimals of the working that it comes from."""
    p = Poly.of(d[formula], line(d).data)
    if d.question.keeps_released_steps or p.degree != whole.degree or p.degree < 1:
        return formula
    scale = whole[p.degree] / p[p.degree]
    if scale.q is None or not all(map(terminates, whole.coefficients)):
        return formula
    return literal(scale if scale.q > 0 else -scale) * formula


def _uncancelled(d: Derivation, L: Term, part: Term) -> tuple[Term, ...]:
    """A part of a discrete L over the squared size of its denominator, if something then cancels."""
    x = line(d)
    squared = squared_sides(d, L, x)
    if not squared or not d[part] or Poly.of(d[part].denominator, x.data).degree == squared[1].degree:
        return ()
    above = Poly.of(d[part] * squared[1](d[x]), x.data)
    return (_with_gain_outside((above, squared[1]), x),)


def _with_gain_outside(pair: tuple[Poly, Poly], x: Term) -> Term:
    """The quotient at x, with letters that all terms above the line share in front of them."""
    above, below = pair
    gain = above[above.degree] / rational(above[above.degree].content())
    if gain.symbols and above.degree and not above.monic().symbols:
        top = literal(gain) * call("paren", polynomial_at(above.scaled(ONE / gain), x))
        return top / polynomial_at(below, x)
    return quotient_at(pair, x)


def frequency_of(d: Derivation, x: Term) -> Term:
    """The frequency that a value of the variable of `line` stands for."""
    return call("acos" if d.discrete else "sqrt", x)


def solved(d: Derivation, p: Term, letter: str = "", index: str = "") -> list[Term]:
    """The steps for those roots of p that stand for a frequency, which has the subscript `index`."""
    x = line(d)
    found = band_roots(Band(d.discrete), Poly.of(d[p], x.data))
    unsure = [literal(where) for where, _ in found if where != TRUE]
    linear = Poly.of(d[p], x.data).degree == 1
    d.say("band-roots", about={"number": len(found), "unsure": unsure, "x": x, "linear": linear})
    return [
        worked(
            d,
            f"{x.data}_{letter}{i + 1 if len(found) > 1 or not letter else ''}",
            call("band_root", p, x, d.s, i),
            written=on_line(d, omega(d, f"{index}{i + 1 if len(found) > 1 or not index else ''}")),
        )
        for i in range(len(found))
    ]


def from_root(d: Derivation, w: Term) -> tuple[Term, ...]:
    """A frequency with the number put in, if it comes from a root of the working."""
    if w.op not in ("sqrt", "acos") or not d[w]:
        return ()
    return (frequency_of(d, briefly(d[w.args[0]])),)


def has_parameters(d: Derivation, G: Term) -> bool:
    return bool(symbols_in(d[G]) - {d.s.data})


def from_working(d: Derivation, formula: Term, candidates: Sequence[Term], if_none: Term = _NONE) -> Term:
    """The candidate that has the value of an operator on a system, so that a slip in it is followed through.

    Failing that, the operator itself. Its value must then be a candidate in another form, or `if_none` where
    there are no candidates; otherwise the step that says so is false, and the kernel rejects the part.
    With parameters the two hold under different conditions, so they are not compared.
    """
    value = d[formula]
    for x in candidates:
        if d[x] == value:
            return x
    if has_parameters(d, formula.args[0]):
        return formula
    if candidates and isinstance(value, Scalar):
        agrees = either(*(is_near(x, formula) for x in candidates))
    else:
        agrees = same(formula, candidates[0] if candidates else if_none)
    if not d.holds(agrees):
        d.let(None, formula, name=formula.op, claims=lambda _: [agrees], level=Level.HIDDEN)
    return formula


def answer(
    d: Derivation,
    symbol: str,
    formula: Term,
    key: str,
    *,
    name: str,
    about: About | None = None,
    marks: int = 1,
    spellings: str = "",
    slips: dict[str, Term] | None = None,
    written: Term | None = None,
    measure: Measure | None = Measure.NUMBER,
    before: tuple[Term, ...] = (),
    near: tuple[Term, ...] = (),
    look: Look = Look.VALUE,
    readings: dict[str, Term] | None = None,
    form: Term | None = None,
) -> Term:
    """A boxed answer, or a sentence where no such value exists."""
    value = d[formula]
    about = {
        "exists": value is not None,
        "varies": isinstance(value, Cases),
        "infinite": value == "oo",
        **(about or {}),
    }
    look |= Look.BOX | Look.DECIMALS | Look.ALWAYS_BEFORE | (Look.AS_AFTER if form else Look.PLAIN)
    if measure in (Measure.SECONDS, Measure.SAMPLES) and symbols_in(value):  # decimals would not shorten it
        look &= ~Look.DECIMALS
    if value is None:
        look, marks = Look.QUIET | Look.PARAGRAPH, 0
    symbol = d.fresh_or_numbered(symbol)
    return d.let(
        symbol,
        formula,
        key,
        written=written,
        measure=measure,
        before=before,
        near=near,
        readings=readings,
        after=(form,) if form else (),
        name=name,
        about=about,
        level=Level.ANSWER,
        look=look,
        marks=marks,
        spellings=f"{symbol} {spellings}",
        slips=slips,
    )


def bandwidth(d: Derivation, G: Term) -> Answers:
    """The least frequency with half the power at DC; no answer if it has no closed form."""
    x, formula, start = line(d), call("bandwidth", G, d.s), int(d.discrete)
    if not has_closed_form(d.evaluate, formula):
        d.say("bandwidth-no-form", level=Level.ANSWER, look=Look.PARAGRAPH)
        return {}
    at_rest = call("gain_at", G, d.s, start)
    usable = generic(d[at_rest]) is not None and not d.holds(same(at_rest, 0))
    roots, slips = [], {}
    if usable:
        F = squared_gain(d, G, "G", "F", "bandwidth-power")
        half = call("ratio_at", F, x, start) / 2
        about = {"half": literal(d[half]), "whole": literal(d[half] * 2)}
        p = level_equation(d, G, F, half, "bandwidth-equation", about)
        roots = solved(d, p, "", "B")
    found = from_working(d, formula, [frequency_of(d, root) for root in roots])
    if found != formula:
        slips = {"frequency-variable": found.args[0]}
    return {
        "bandwidth": answer(
            d,
            "omega_B",
            found,
            "bandwidth-result",
            name="bandwidth",
            about={"usable": usable, "several": len(roots) > 1, "x": x, "zero": d[at_rest] == 0},
            spellings="w_B w_b omega_b",
            measure=rate(d),
            before=from_root(d, found),
            slips=slips,
        )
    }
