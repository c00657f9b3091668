"""The roots of transcendental equations. Like numbered roots, they are named and enclosed by the algebra."""

from __future__ import annotations

from ..._algebra import isolation
from ..values import scalar, variable
from .registry import primitive

primitive("root_between", scalar, variable, scalar)(isolation.root_between)
primitive("roots_between", scalar, variable, scalar)(isolation.roots_between)
