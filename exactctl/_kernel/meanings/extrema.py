"""The exact meaning of the operators on least values."""

from __future__ import annotations

from ..._algebra import extrema
from ..._algebra.matrix import Matrix
from ..._algebra.scalar import Scalar
from ..operators import operator
from ..values import Value, items, names, scalar

operator("least_value", scalar, items, names)(extrema.least_value)
operator("vanishes_everywhere", scalar, names)(extrema.vanishes_everywhere)


@operator("feasible_plane", items, names)
def _feasible_plane(constraints: tuple[Scalar, ...], variables: tuple[str, ...]) -> Value:
    """Each variable in those that are left free, or none."""
    plane = extrema.feasible_plane(constraints, variables)
    return plane and Matrix([plane[x]] for x in variables)
