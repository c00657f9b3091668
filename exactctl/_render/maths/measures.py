"""Gains, angles and frequencies as a course writes them: short, and with their units."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

from ..._algebra.atoms import FUNCTION, PI, RADICAL, SYMBOL
from ..._algebra.scalar import PI_VALUE, ZERO, Scalar, product, rational
from ..._algebra.truth import Cases
from ..._base.errors import Rejected
from ..._base.terms import Term, add, call, literal
from ..._kernel.record import Measure
from ..._kernel.values import Value, scalar
from ..._values.decimals import Rounded, is_rounded
from ..._values.forms import in_decimals
from ..._values.minus_signs import scaled
from ..._values.names import certified, has_named
from ..._values.present import Presenter, length

_LONGEST = 16  # of an exact form that still tells a reader something
_MOST_FIGURES = 7  # of a decimal that is not rounded
_FINEST_ANGLE = 12  # parts of π
_ANGLES = ("atan", "acos")
_UNITS = {
    Measure.DECIBELS: "dB",
    Measure.PER_SECOND: "rad/s",
    Measure.PER_SAMPLE: "rad/sample",
    Measure.SECONDS: "s",
    Measure.SAMPLES: "samples",
    Measure.PERCENT: "%",
}


def is_constant(value: Value) -> bool:
    return isinstance(value, Scalar) and not value.symbols


def with_unit(x: Term, unit: str) -> Term:
    return -with_unit(x.args[0], unit) if x.op == "neg" else Term("measured", (x,), unit)


def _decimals(presenter: Presenter, x: Scalar) -> Term:
    return next(iter(in_decimals(presenter, x)), None) or presenter.confirmed(x)


def short(presenter: Presenter, x: Scalar) -> Term:
    """The exact form of a constant if that is short, and else its decimals."""
    is_logarithm = any(atom.kind == FUNCTION and atom.name == "log" for atom in x.denominator.atoms)
    is_unwanted = presenter.style.numbers == "decimal" and x.frame.exponential
    if has_named([x]) or is_unwanted or is_logarithm:  # one to the base 10 is held as a quotient
        return _decimals(presenter, x)
    exact = presenter.confirmed(x)
    has_angle = any(node.op in _ANGLES for node in exact.walk())
    is_nested = any(y.op == "sqrt" and y.args[0].args for y in exact.walk()) and length(exact) > 6
    half_turns = (x / PI_VALUE).q
    if half_turns is not None and half_turns.q <= _FINEST_ANGLE:
        return replace(presenter, decimal=False).confirmed(x)
    leaves_decimals = presenter.decimal and any(
        y.op in ("div", "sqrt", "log") or y.data == "pi" for y in exact.walk()
    )
    is_long_decimal = any(
        y.op == "num" and "." in y.data and len(y.data.replace(".", "").strip("0")) > _MOST_FIGURES
        for y in exact.walk()
    ) or (presenter.decimal and x.integer is not None and abs(x.integer) >= 10**_MOST_FIGURES)
    if length(exact) > _LONGEST or is_long_decimal or has_angle or is_nested or leaves_decimals:
        return _decimals(presenter, x)
    return exact


def operand(presenter: Presenter, x: Scalar, *, is_rounded: bool = False) -> Term:
    """As it is put into a formula, where even a short sum or a sine is in the way."""
    form = short(presenter, x)
    is_in_the_way = any(y.op in ("add", "sin", "cos") for y in form.walk())
    return _decimals(presenter, x) if is_rounded or is_in_the_way else form


def _to_places(presenter: Presenter, x: Scalar, places: int) -> Term:
    """With so many decimal places, or more if it would keep fewer than two digits."""
    if x.integer is not None:
        return presenter.confirmed(x)
    digits = max(certified(x, 20)[0].adjusted() + 1 + places, 2)
    form = _decimals(replace(presenter, style=replace(presenter.style, digits=digits)), x)

    def padded(y: Term) -> Term | None:
        if not isinstance(y.data, Rounded) or not y.data.replace(".", "").isdigit() or places <= 0:
            return None
        whole, _, fraction = y.data.partition(".")
        return Term("num", data=Rounded(f"{whole}.{fraction.ljust(places, '0')}"))

    return form.rewrite(padded)


def degrees(presenter: Presenter, x: Scalar) -> Term:
    """An angle that is in degrees already."""
    return with_unit(_to_places(presenter, x, presenter.style.digits - 3), "°")


def in_degrees(presenter: Presenter, radians: Scalar, more_places: int = 0) -> Term:
    style = replace(presenter.style, digits=presenter.style.digits + more_places)
    return degrees(replace(presenter, style=style) if more_places else presenter, radians * 180 / PI_VALUE)


def in_letters(presenter: Presenter, value: Value) -> Term | None:
    """Degrees that depend on a parameter, as 180° - arctan(k) and not as 180(π - arctan(k))/π."""
    if isinstance(value, Cases):
        angles = [in_letters(presenter, x) for _, x in value.branches]
        rows = (
            (angle or presenter.confirmed(x), presenter.confirmed(where))
            for angle, (where, x) in zip(angles, value.branches)
        )
        return call("cases", *(x for row in rows for x in row)) if any(angles) else None
    if not isinstance(value, Scalar) or not value.symbols or value.denominator != PI_VALUE:
        return None
    radians = value * PI_VALUE / 180
    whole = next((c for m, c in radians.collect(lambda atom: atom.kind == PI) if m), ZERO)
    rest = radians - whole * PI_VALUE
    if whole.q is None or any(atom.kind != FUNCTION or atom.name not in _ANGLES for atom in rest.atoms):
        return None
    return add(*([degrees(presenter, whole * 180)] if whole else []), presenter.confirmed(rest))


def with_places_to_add_up(presenter: Presenter, form: Term, evaluate: Callable[[Term], Value]) -> Term:
    """A sum of angles, with further decimal places if its rounded terms would not give its rounded value."""
    ops = {node.op for node in form.walk()}
    if "in_degrees" not in ops or "atan" in ops or not is_constant(evaluate(form)):
        return form
    places = max(presenter.style.digits - 3, 0)

    def rounded(angle: Term, places: int) -> Term:
        value = scalar(evaluate(angle)) * 180 / PI_VALUE
        units = round(certified(value, places + 20)[0].scaleb(places)) if value else 0
        return literal(rational(units) / 10**places)

    def adds_up(more: int) -> bool:
        total = form.rewrite(lambda x: rounded(x, places + more) if x.op == "in_degrees" else None)
        shown = scalar(evaluate(rounded(form, places)))
        error = ((scalar(evaluate(total)) - shown) * 2 * 10**places).q
        return error is not None and (
            -1 < error < 1 or (abs(error) == 1 and error * shown.q < 0)
        )  # 5 rounds up

    more = next(filter(adds_up, range(4)), 0)
    return (
        form.rewrite(lambda x: Term(x.op, x.args, more) if x.op == "in_degrees" else None) if more else form
    )


def from_its_square(presenter: Presenter, gain: Scalar) -> Term | None:
    """A rounded magnitude as one root over another, where its normal form has several roots.

    A factor such as the frequency stays outside, since under the root it would lose its sign.
    """
    if sum(atom.kind == RADICAL and bool(atom.symbols) for atom in gain.atoms) < 2:
        return None
    outside = product(f**power for f, power in gain.factors()[1] if f.atom and f.atom.kind == SYMBOL)
    square = next(iter(in_decimals(presenter, (gain / outside) ** 2)), None)
    if square is None or any(x.op == "sqrt" for x in square.nodes()):
        return None
    above, below = map(presenter.polynomial, (outside.numerator, outside.denominator))
    form = scaled(above, call("sqrt", square))
    form = form if outside.denominator == 1 else form / below
    with suppress(Rejected):  # some other factor is positive only by what was assumed
        return replace(presenter, digits=presenter.style.digits).confirm(form, gain)
    return None


def _decibels(presenter: Presenter, gain: Scalar) -> Term:
    level = 20 * certified(gain, presenter.style.digits + 20)[0].log10()
    digits = f"{abs(level):.{max(presenter.style.digits - 2, 1)}f}".rstrip("0").removesuffix(".")
    size = Term("num", data=digits)
    return with_unit(-size if level < 0 else size, "dB")


def measured(presenter: Presenter, x: Scalar, measure: Measure) -> list[Term]:
    """The ways to write a constant, of which the first is the answer and any other its decimals."""
    exact = presenter.style.numbers == "exact"
    if measure == Measure.DEGREES:
        rounded = degrees(presenter, x)
        return [with_unit(presenter.confirmed(x), "°")] if exact and is_rounded(rounded) else [rounded]
    if measure == Measure.DECIBELS and not exact:
        return [with_unit(_to_places(presenter, x, presenter.style.digits - 2), _UNITS[measure])]
    if measure == Measure.ANGLE and not exact:
        return [in_degrees(presenter, x)]
    forms = [presenter.confirmed(x) if exact else short(presenter, x)]
    is_long = x.q is None or (forms[0].op != "num" and x.q.q > 20)
    if is_long and not exact and not is_rounded(forms[0]):
        forms += filter(is_rounded, in_decimals(presenter, x)[:1])
    if measure == Measure.GAIN and x:
        forms[-1] = call("aside", forms[-1], _decibels(presenter, x))
    if measure == Measure.RADIANS and x:
        forms = [with_unit(form, "rad") for form in forms]
        forms[-1] = call("aside", forms[-1], in_degrees(presenter, x))
    return [with_unit(form, _UNITS[measure]) for form in forms] if measure in _UNITS else forms
