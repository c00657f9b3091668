"""Frequency responses."""

from __future__ import annotations

import numpy as np

from ...._algebra.scalar import Scalar
from ...values import INFINITY, Value
from .. import methods
from ..judging import Unsure
from ..values import Array, Floats
from .table import Pair, formula, numbers, value_at, variable


@formula("critical_gain")
def _critical_gain(f: Floats, result: Value, x: Scalar, name: str, point: Value) -> Pair:
    here = 1e30 if point == INFINITY else numbers(f, point)
    value = value_at(f, x, name, here).real
    if result is None:
        return False, Unsure(bool(value < -methods.CLEAR))
    return numbers(f, result), -1 / value


def _on_the_band(f: Floats, result: Value, G: Value, name: str, x: str) -> tuple[Array, Array, float]:
    """A result in x at one frequency, the response there, and the height that `_algebra.band` speaks of."""
    w = 0.8
    point, place, height = (np.exp(1j * w), np.cos(w), np.sin(w)) if name == "z" else (1j * w, w * w, w)
    return value_at(f, result, x, place), value_at(f, G, name, point), height


@formula("squared_gain")
def _squared_gain(f: Floats, result: Value, G: Value, name: str, x: str) -> Pair:
    exact, response, _ = _on_the_band(f, result, G, name, x)
    return exact, np.sum(np.abs(response) ** 2)


@formula("real_response")
def _real_response(f: Floats, result: Value, G: Value, name: str, x: str) -> Pair:
    exact, response, _ = _on_the_band(f, result, G, name, x)
    return exact, response.real


@formula("imaginary_response")
def _imaginary_response(f: Floats, result: Value, G: Value, name: str, x: str) -> Pair:
    exact, response, height = _on_the_band(f, result, G, name, x)
    return exact, response.imag / height


@formula("singular_polynomial")
def _singular_polynomial(f: Floats, result: Value, G: Value, name: str, x: str, power: str) -> Pair:
    exact, response, _ = _on_the_band(f, result, G, name, x)
    return exact, np.prod(variable(f, power) - np.linalg.svd(response, compute_uv=False) ** 2)


@formula("sensitivity_integral")
def _sensitivity_integral(f: Floats, result: Value, L: Value, instability: Value, name: str) -> Pair:
    """Only the formula: the check of the answer takes the integral."""
    leading = 0.0 if name == "z" else np.trace(value_at(f, L, name, 1e20)) * 1e20
    return f(result)[0] + 1, np.pi * (f(instability)[0] - leading / 2) + 1


@formula("decibels")
def _decibels(f: Floats, result: Value, size: Value) -> Pair:
    if size is None or result is None:
        return True, size is None or not np.all(numbers(f, size))
    return 10 ** (numbers(f, result) / 20), numbers(f, size)
