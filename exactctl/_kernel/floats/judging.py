"""Comparing an exact result with NumPy's, and knowing when floats cannot tell.

A difference counts only if it is far larger than what rounding can do. To learn that, the comparison is
repeated with every number shaken in its last digits.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..._base.errors import MathError
from .values import Floats

Verdict = bool | None  # None: floats cannot tell
Comparison = tuple[str, Any, Any]  # what it is about, the exact result, and NumPy's
TOLERANCE = 1e-7
_NEAR_ZERO = 1e-11
_MARGIN = 1000  # a difference must be this many times what shaking does
_SHAKES = 3


class CannotTell(Exception):
    """A numerical method did not settle."""


FAILURES = (CannotTell, ArithmeticError, ValueError, MathError, np.linalg.LinAlgError)


@dataclass(frozen=True)
class Unsure:
    """NumPy's result near a border, such as a rank or a sign. It can confirm, but not refute."""

    value: Any


def verdicts(check: Callable[[Floats], Iterable[Comparison]], floats: Floats) -> list[tuple[str, Verdict]]:
    """Of each comparison that a check makes, with the name of what it is about."""
    comparisons = _gathered(check, floats)
    shaken: list[list[Comparison]] = []
    found: list[tuple[str, Verdict]] = []
    for i, (name, exact, numerical) in enumerate(comparisons):
        if _agree(exact, numerical.value if isinstance(numerical, Unsure) else numerical):
            found.append((name, True))
            continue
        if isinstance(numerical, Unsure):  # no repetition could make it refute
            found.append((name, None))
            continue
        shaken = shaken or [_gathered(check, floats.shaken(seed)) for seed in range(_SHAKES)]
        if any(len(run) <= i or run[i][0] != name for run in shaken):
            found.append((name, None))
        else:
            found.append((name, _despite_noise([(exact, numerical), *(run[i][1:] for run in shaken)])))
    return found


def _gathered(check: Callable[[Floats], Iterable[Comparison]], floats: Floats) -> list[Comparison]:
    """Those that are made before a method fails."""
    found: list[Comparison] = []
    try:
        with np.errstate(all="ignore"):
            for comparison in check(floats):
                found.append(comparison)
    except FAILURES:
        pass
    return found


def _is_discrete(x: Any) -> bool:
    return x is None or isinstance(x, bool | np.bool_ | str)


def _size(x: Any) -> float:
    return float(np.abs(x).max(initial=0.0))


def _difference(exact: Any, numerical: Any) -> Any:
    """A number is also a 1 by 1 matrix, a list also a row or a column, and 0 has any size."""
    a, b = np.squeeze(exact), np.squeeze(numerical)
    if a.shape != b.shape and b.shape:
        return None
    with np.errstate(all="ignore"):
        return np.where(a == b, 0.0, a - b)


def _agree(exact: Any, numerical: Any) -> bool:
    if _is_discrete(exact) or _is_discrete(numerical):
        return _is_discrete(exact) and _is_discrete(numerical) and bool(exact == numerical)
    if (difference := _difference(exact, numerical)) is None:
        return False
    sizes = _size(exact), _size(numerical)
    return _size(difference) <= (TOLERANCE * min(sizes) if all(sizes) else _NEAR_ZERO)


def _despite_noise(runs: list[tuple[Any, Any]]) -> Verdict:
    """The verdict on a comparison that failed, given its repetitions."""
    if any(isinstance(numerical, Unsure) for _, numerical in runs):
        return None
    if any(_is_discrete(x) for run in runs for x in run):
        return None if any(_agree(*run) for run in runs) else False
    first, *others = (_difference(*run) for run in runs)
    if first is None or any(x is None or x.shape != first.shape for x in others):
        return False if first is None and all(x is None for x in others) else None
    with np.errstate(all="ignore"):
        noise = max(_size(first - x) for x in others)
    has_no_digits = noise > 1e-4 * _size(runs[0][1]) > TOLERANCE**2
    if not np.isfinite(noise + _size(first)) or has_no_digits:
        return None
    if _size(first) > _MARGIN * noise:
        return False
    return True if _size(first) <= TOLERANCE else None
