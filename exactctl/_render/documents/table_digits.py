"""The tables of Routh and Jury, in as many digits as their polynomial needs to keep its roots."""

from __future__ import annotations

from contextlib import suppress

from ..._base.errors import MathError
from ..._kernel.record import Step
from ..._values.decimals import in_rationals
from ..._values.poles import digits_of_polynomial
from ..maths.notation import Notation

_MOST_DIGITS = 10


def digits_of_tables(write: Notation, steps: list[Step]) -> dict[int, int]:
    """By identity, for the steps from the rule of a table to the table itself, if they need more."""
    found, usual, digits = dict[int, int](), write.presenter.style.digits, 0
    for step in steps:
        if step.key in ("jury-rule", "routh-rule") and "polynomial" in step.about:
            with suppress(MathError):
                p = write.evaluate(step.about["polynomial"])
                if len(p.symbols) == 1:
                    digits = min(digits_of_polynomial(in_rationals(p), usual), _MOST_DIGITS)
        if digits > usual:
            found[id(step)], write.adds_digits = digits, True
        if "cells" in step.about or "column" in step.about:
            digits = 0
    return found
