"""Phases and magnitudes as they are meant: angles up to whole turns, and frequencies positive.

A sum of angles is compared by its *phasor*, a complex number with that argument, so no branch is chosen.
"""

from __future__ import annotations

from collections.abc import Mapping

from ..._algebra.balls import Point, enclose
from ..._algebra.functions import conjugate, equal, exp, imaginary_part, substitute
from ..._algebra.scalar import ONE, ZERO, J, Rational, Scalar
from ..._base.errors import MathError
from ..._base.terms import Term, call, literal, term
from ..sheet import Sheet
from ..sides.calculus import leading_coefficient
from ..sides.side import Side
from .radicals import agree_where_positive

FREQUENCY_LETTERS = frozenset({"omega", "w"})
_ANGLES = ("arg", "atan", "atan2")
_LOGARITHMS = ("log", "log10")
_COUNTERS = frozenset("nklmq")  # of turns, as in (2n + 1)π
_SAMPLES = (Rational(1, 101), Rational(101))  # a low frequency and a high one
_MOST_FACTORS = 8  # that a multiple of an angle stands for


def agree_as_magnitudes(sheet: Sheet, left: Side, right: Side) -> bool:
    """In |G(jω)| the frequency is positive, and so are the gains and time constants."""
    is_modulus = any(x.op in ("bars", "abs") for side in (left, right) for x in side.term.walk())
    is_of_a_frequency = any(x.startswith("omega") or x == "w" for x in left.symbols & right.symbols)
    if not is_modulus or not is_of_a_frequency:
        return False
    ours, theirs = (any(x.op in _LOGARITHMS for x in side.term.walk()) for side in (left, right))
    if not theirs:
        return bool(agree_where_positive(sheet, left.term, right.term))
    try:
        power = _power_ratio(sheet, left.term) if ours else left.term**2
        return bool(agree_where_positive(sheet, power, _power_ratio(sheet, right.term)))
    except MathError:
        return False


def _power_ratio(sheet: Sheet, level: Term) -> Term:
    """10^(level/10) of a sum of decibels, as a product without logarithms."""
    if level.op == "add":
        return call("mul", *(_power_ratio(sheet, x) for x in level.args))
    if level.op == "neg":
        return term(1) / _power_ratio(sheet, level.args[0])
    is_logarithm = level.op == "mul" and len(level.args) == 2 and level.args[1].op in _LOGARITHMS
    exponent = (_scalar(sheet, level.args[0] if is_logarithm else level) / 10).integer
    if exponent is None or abs(exponent) > _MOST_FACTORS:
        raise MathError("this is no sum of decibels")
    return (level.args[1].args[0] if is_logarithm else term(10)) ** exponent


def half_turns_apart(sheet: Sheet, left: Side, right: Side, ends: Mapping[str, bool]) -> int | None:
    """0 if two angles are the same, 1 if they are opposite, and otherwise nothing.

    `ends` has the frequencies that tend to zero or, where it says True, to infinity.
    """
    if not all(isinstance(x.true, Scalar) for x in (left, right)) or not left.symbols | right.symbols:
        return None
    gap = _written_out(sheet, left.term) - _written_out(sheet, right.term)
    angles = [x for x in gap.walk() if x.op in _ANGLES]
    if not angles:
        return None
    found = []
    for in_degrees in (False, True):
        try:
            z = _phasor(sheet, gap, in_degrees)
            for name in ends.keys() & (left.symbols ^ right.symbols):
                z = leading_coefficient(z, name, at_infinity=ends[name])
            if z and equal(imaginary_part(z), ZERO):
                found.append(0 if _is_positive_somewhere(z) else 1)
        except MathError:
            continue
    is_either_branch = any(x.op == "atan" and sheet.evaluate(x) == ZERO for x in angles)
    return 0 if found and is_either_branch else min(found, default=None)


def _written_out(sheet: Sheet, x: Term, depth: int = 3) -> Term:
    """With the formulas in place of the names of angles."""
    if x.op == "ref" and depth and x.data in sheet.formulas:
        return _written_out(sheet, sheet.formulas[x.data], depth - 1)
    if x.op in ("add", "neg"):
        return call(x.op, *(_written_out(sheet, y, depth) for y in x.args))
    return x


def _phasor(sheet: Sheet, x: Term, in_degrees: bool) -> Scalar:
    """Terms that are plain numbers may be `in_degrees`. arctan(b/a) is the angle of a + jb."""
    if x.op == "add":
        z = ONE
        for y in x.args:
            z *= _phasor(sheet, y, in_degrees)
        return z
    if x.op == "neg":
        return conjugate(_phasor(sheet, x.args[0], in_degrees))
    if x.op == "arg":
        return _scalar(sheet, x.args[0])
    if x.op in ("atan", "atan2"):
        sides = x.args[0].args if x.op == "atan" and x.args[0].op == "div" else (*x.args, literal(ONE))
        return _scalar(sheet, sides[1]) + J * _scalar(sheet, sides[0])
    if x.op == "mul" and len(x.args) == 2 and any(y.op in _ANGLES for y in x.args[1].walk()):
        times = _scalar(sheet, x.args[0]).integer
        if times is not None and abs(times) <= _MOST_FACTORS:
            return _phasor(sheet, x.args[1], in_degrees) ** times
    if any(y.op in _ANGLES for y in x.walk()):
        raise MathError("this is no sum of angles")
    angle = _scalar(sheet, call("rad", x) if in_degrees else x)
    return _on_the_unit_circle(sheet, angle)


def _on_the_unit_circle(sheet: Sheet, angle: Scalar) -> Scalar:
    """Its constant part must be a multiple of 15°, as the phase of an integrator or of a sign is."""
    counters = angle.symbols & _COUNTERS
    first, second = (substitute(angle, dict.fromkeys(counters, n)) for n in (ZERO, ONE))
    constant = substitute(first, dict.fromkeys(first.symbols, ZERO))
    constant_in_degrees, step = (_scalar(sheet, call("deg", literal(x))) for x in (constant, second - first))
    if (constant_in_degrees / 15).integer is None or (step / 360).integer is None:
        raise MathError("this is no usual phase")
    return exp(J * first)


def _scalar(sheet: Sheet, x: Term) -> Scalar:
    value = sheet.evaluate(x)
    if not isinstance(value, Scalar):
        raise MathError("an angle is that of a number")
    return value


def _is_positive_somewhere(z: Scalar) -> bool:
    """An arctangent jumps by a half turn where its denominator changes sign, which writers pass over."""
    points = (Point(0, tuple((name, x) for name in z.symbols & FREQUENCY_LETTERS)) for x in _SAMPLES)
    return any(enclose(z, point).real > 0 for point in points)
