"""The angle of a point in the plane, and unknowns that are angles."""

from __future__ import annotations

from collections.abc import Iterable

from .facts import NEGATIVE, NONNEGATIVE, POSITIVE
from .functions import acos, atan, sqrt, substitute
from .poly import in_named_numbers
from .scalar import PI_VALUE, Scalar, symbol
from .signs import signs


def principal(across: Scalar, up: Scalar) -> Scalar:
    """The angle in (-pi, pi] of a point other than the origin."""
    side, height = signs(across), signs(up)
    if side == POSITIVE or (side == NEGATIVE and (height <= NONNEGATIVE or height == NEGATIVE)):
        slope = up / across
        if not in_named_numbers(slope) and any(a.degree for a in slope.atoms) and len(signs(slope)) == 1:
            slope = min(slope, sqrt(slope * slope) * min(signs(slope)), key=lambda x: (x.size, len(x.atoms)))
        if side == POSITIVE:
            return atan(slope)
        return atan(slope) - PI_VALUE if height == NEGATIVE else atan(slope) + PI_VALUE
    size = sqrt(across * across + up * up)
    if height <= NONNEGATIVE or height == NEGATIVE:
        return acos(across / size) * (-1 if height == NEGATIVE else 1)
    return atan(up / (size + across)) * 2


def is_angle(name: str, equations: Iterable[Scalar]) -> bool:
    """Whether a whole turn of this unknown leaves the equations as they are."""
    return all(substitute(x, {name: symbol(name) + PI_VALUE * 2}) == x for x in equations)
