"""The exact meaning of the verdict of Lyapunov's direct method."""

from __future__ import annotations

from ..._algebra.direct_method import System
from ..._algebra.scalar import Scalar
from ..._base.errors import MathError
from ..._search import direct_method
from ..certificates import direct_method as certificates
from ..values import Value, items, names, scalar, variable
from .registry import certified


@certified("direct_verdict", items, scalar, names, variable)
def _direct_verdict(f: tuple[Scalar, ...], V: Scalar, states: tuple[str, ...], name: str) -> Value:
    """The strongest that V proves of the origin; for the variable z in discrete time. None if undecided."""
    if len(f) != len(states):
        raise MathError("each state needs one equation")
    system = System(f, states, name == "z")
    found = direct_method.findings(system, V)
    certificates.findings(system, V, found)
    return found.verdict
