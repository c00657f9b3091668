"""The phase of a transfer function at a frequency, as the sum of the angles of its factors."""

from __future__ import annotations

from collections.abc import Callable

from ..._algebra.band import Band
from ..._algebra.scalar import PI_VALUE, ZERO, Scalar
from ..._algebra.signs import signs
from ..._algebra.zero import is_zero
from ..._base.terms import Term, add, call, literal
from ..._kernel.notation import same, subs
from ..._search.angles import nearest
from ..derivation import Derivation
from .factor_by_factor import J, briefly, factors, is_by_hand, tidy_factors


def _angle(radians: Scalar) -> Term:
    return call("in_degrees", literal(radians))


def _angle_of(across: Scalar, up: Scalar) -> Term:
    """By the arctangent, with half a turn for a point in the left half-plane."""
    if is_zero(across):
        return _angle(PI_VALUE / 2 * min(signs(up)))
    left = signs(across) == {-1}
    if is_zero(up):
        return _angle(PI_VALUE if left else ZERO)
    run = -across if left else across
    turn = call("atan", briefly(up) if run == 1 else briefly(up) / briefly(run))
    return call("paren", _angle(PI_VALUE) - turn) if left else turn


def _place(d: Derivation, w: Term) -> tuple[Scalar, Scalar]:
    """The variable of the band and the height at a frequency."""
    if w.op != "acos":
        return Band(d.discrete).place(d[w])
    x = d[w.args[0]]
    return x, d[call("sqrt", literal(1 - x * x))]


def factor_values(
    d: Derivation, G: Term, w: Term, *, monic: bool = False, key: str = "factor-values"
) -> None:
    """The complex numbers whose angles are summed, unless they can be read off G."""
    if not is_by_hand(d, G) or d[G].symbols != {d.s.data} or d[w].symbols:
        return
    found = [f for f, _ in (factors if monic else tidy_factors)(d, G)[1]]
    if not d.discrete and all(f.degree == 1 and f[1] ** 2 == 1 for f in found):
        return
    x, height = _place(d, w)
    point = J * literal(height) + literal(x if d.discrete else ZERO)
    claims, values = [], []
    for f in found:
        across, up = (part(x) for part in Band(d.discrete).parts(f))
        factor, number = literal(f.expression(d.s.data)), _complex(across, up * height)
        claims.append(same(subs(factor, d.s, point), number))
        values.append(call("eq", factor, number))
    d.aside(key, *claims, about={"values": values})


def on_circle(d: Derivation, w: Term) -> Term:
    """e^(jw) by its real and imaginary parts."""
    return _complex(*_place(d, w))


def _complex(across: Scalar, up: Scalar) -> Term:
    pieces = [briefly(across)] if not is_zero(across) or is_zero(up) else []
    if not is_zero(up):
        falls = signs(up) == {-1}
        size = J if up * up == 1 else briefly(-up if falls else up) * J
        pieces.append(-size if falls else size)
    return add(*pieces)


def angle_sums(
    d: Derivation, G: Term, w: Term, total: Scalar, start: Scalar = ZERO, *, monic: bool = False
) -> tuple[Term, ...]:
    """`total` as `start` and the angles of G's factors at w: first by arctangents, and then in degrees."""
    if not is_by_hand(d, G) or d[G].symbols != {d.s.data} or d[w].symbols:
        return ()
    band, (gain, found) = Band(d.discrete), (factors if monic else tidy_factors)(d, G)
    x, height = _place(d, w)
    angles = [(_angle(start), 1)] if start else []
    angles += [(_angle(PI_VALUE), -1)] if signs(gain) == {-1} else []
    if not angles and len(found) == 1 and found[0][1] < 0:
        angles.append((_angle(ZERO), 1))  # of the numerator, from which the only other angle is subtracted
    for f, times in sorted(found, key=lambda pair: pair[1] < 0):
        across, up = (part(x) for part in band.parts(f))
        side = -1 if signs(up * height) == {-1} else 1  # below the real axis, the angle is subtracted
        angles.append((_angle_of(across, up * height * side), times * side))

    def summed(write: Callable[[Term], Term]) -> Term:
        multiples = ((write(y) if abs(k) == 1 else abs(k) * write(y), k) for y, k in angles)
        return add(*(y if k > 0 else -y for y, k in multiples))

    so_far = d[summed(lambda y: y)]
    if turns := d[literal((nearest(so_far, total) - so_far) / PI_VALUE / 2)].integer:
        angles.append((_angle(PI_VALUE * 2), turns))
    return summed(lambda y: y), summed(lambda y: _angle(d[y]))


def in_arctangents(d: Derivation, G: Term, w: Term, phase: Term) -> Term | None:
    """The phase with atan2 for each quadratic factor, whose angle passes 90 degrees."""
    if d.discrete or not is_by_hand(d, G) or not d[w].symbols:
        return None
    pieces, found = [], factors(d, G)[1]
    for f, times in found:
        angle = call("phase", literal(f.expression(d.s.data)), d.s, w)
        if f.degree > 2 or (f.degree == 2 and not d.holds(call("stable", angle.args[0], d.s))):
            return None
        angle = angle if f.degree == 2 else literal(d[angle])
        multiple = angle if abs(times) == 1 else abs(times) * angle
        pieces.append(multiple if times > 0 else -multiple)
    rest = d[phase - add(*pieces)]
    if rest.symbols or all(f.degree == 1 for f, _ in found):
        return None
    return add(*pieces, literal(rest)) if rest else add(*pieces)


def phase_by_factors(d: Derivation, G: Term, w: Term) -> Term | None:
    """The phase as a function of w, where it is a sum of angles that can be read off the factors."""
    if any(f.degree > 2 for f, _ in factors(d, G)[1]):
        return None
    phase = call("phase", G, d.s, w)
    return in_arctangents(d, G, w, phase) or literal(d[phase])
