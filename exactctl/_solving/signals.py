"""Typed signals and their transforms."""

from __future__ import annotations

from collections.abc import Container

from .._algebra.functions import has_steps
from .._algebra.scalar import Scalar, symbol
from .._algebra.transforms import delayed_parts
from .._base.errors import MathError
from .._base.terms import Term
from .._syntax.grammar import Called

_STEPS = ("u", "u_s", "us", "H", "step", "theta")
_WORDS = ("step", "ramp", "impulse", "dirac", "DiracDelta")


def split_time(name: str) -> list[str]:
    """te^(-t) holds t."""
    return ["t", "e"] if name == "te" else [name]


def delays_in(x: Scalar) -> list[Scalar]:
    """The times at which the unit steps of a signal start, or the delays of a transform in s."""
    if has_steps(x):
        return [symbol("t") - atom.args[0] for atom in x.atoms if atom.name == "heaviside"]
    return list(delayed_parts(x, "s")) if "s" in x.symbols else []


def refuse_unknown_signals(formula: Term, declared: Container[str]) -> None:
    """u(t - 1) would be read as a parameter times t - 1."""
    for x in formula.walk():
        if x.op != "sym" or x.data in declared:
            continue
        is_called = isinstance(x.data, Called)
        if x.data in _WORDS or (is_called and x.data in (*_STEPS, "delta")):
            raise MathError(
                f"{x.data} is no signal here; write heaviside(t - T) for a unit step, delta(k - n) for a "
                f"pulse in a sequence, and {x.data}*(...) for a product",
                x.at,
            )
