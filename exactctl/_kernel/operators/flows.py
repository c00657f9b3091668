"""The named functions of time. `_algebra.flows` defines them."""

from __future__ import annotations

from collections.abc import Iterable

from ..._algebra import flows
from ..._algebra.matrix import Matrix
from ..._algebra.scalar import Scalar
from ..._algebra.signs import is_complex
from ..._base import limits
from ..._base.errors import MathError
from ..values import items, matrix, scalar
from .registry import primitive


def _require_real(data: Iterable[Scalar], time: Scalar) -> None:
    if is_complex(time) or any(x.symbols or is_complex(x) for x in data):
        raise MathError("a named function needs a real time, and real numbers as its data")


@primitive("flow_coefficients", items, scalar)
def _flow_coefficients(lower: tuple[Scalar, ...], time: Scalar) -> tuple[Scalar, ...]:
    """The first row of e^(Mt), for the companion matrix M of the polynomial with these lower coefficients."""
    _require_real(lower, time)
    if not 0 < len(lower) <= limits.STATES:
        raise MathError(f"the degree must be from 1 to {limits.STATES}")
    return tuple(flows.coefficients(lower, time))


@primitive("riccati_flow", matrix, matrix, scalar)
def _riccati_flow(H: Matrix, start: Matrix, time: Scalar) -> Matrix:
    """Y X^-1, where [X; Y] = e^(Ht) [I; start]."""
    _require_real([*H, *start], time)
    if not start.rows or H.square() != 2 * start.square():
        raise MathError("H must be twice the size of the start")
    return Matrix(flows.riccati(list(H), list(start), time))
