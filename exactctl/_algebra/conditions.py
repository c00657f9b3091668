"""What a condition on the parameters is made of."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from .facts import Signs
from .scalar import Scalar


@dataclass(frozen=True)
class Sign:
    """The polynomial has one of the allowed signs."""

    poly: Scalar
    allowed: Signs


@dataclass(frozen=True)
class Junction:
    """All of the parts hold, or any of them. With no parts: true, or false."""

    every: bool
    parts: tuple[Truth, ...] = ()


Truth = Sign | Junction


def leaves(condition: Truth) -> Iterator[Sign]:
    if isinstance(condition, Sign):
        yield condition
    else:
        for part in condition.parts:
            yield from leaves(part)


def junction(every: bool, parts: list[Truth]) -> Truth:
    """The parts joined as they are."""
    return parts[0] if len(parts) == 1 else Junction(every, tuple(parts))
