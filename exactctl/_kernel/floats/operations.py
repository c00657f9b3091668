"""Each operator that the exact check applied, repeated in floats.

Operands and result are evaluated at one sample point, and their residual is scaled by the size of
the terms that went into it.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import cache, partial

import numpy as np

from ..._algebra import atoms
from ..._algebra.balls import Point
from ..._algebra.matrix import Matrix
from ..._algebra.scalar import Scalar
from ..._base.errors import Rejected
from ..evaluate import Application
from ..operators.registry import OPERATORS, Trust
from ..values import INFINITY, Identity, Value, scalars_in
from . import methods
from .formulas import FORMULAS
from .judging import FAILURES, Verdict, verdicts
from .values import Array, Floats

STEP_TOLERANCE = 1e-9


def close(a: Array, b: Array, scale: float) -> Verdict:
    residual = float(np.abs(a - b).max(initial=0.0))
    return bool(residual <= STEP_TOLERANCE * scale + 1e-290) if math.isfinite(residual + scale) else None


def _like(f: Floats, value: Value, other: Value) -> tuple[Array, float]:
    """An identity takes the size of the other value."""
    array, bound = f(value)
    if isinstance(value, Identity) and isinstance(other, Matrix):
        array = array * np.eye(other.rows)
    return array, bound


def _add(f: Floats, result: Value, *args: Value) -> Verdict:
    parts = [_like(f, arg, result) for arg in args]
    return close(sum(x for x, _ in parts), f(result)[0], sum(size for _, size in parts) + f(result)[1])


def _mul(f: Floats, result: Value, a: Value, b: Value) -> Verdict:
    (x, left), (y, right) = f(a), f(b)
    if x.ndim == y.ndim == 2 and x.shape[1] == y.shape[0]:
        return close(x @ y, f(result)[0], left * right * max(len(y), 1) + f(result)[1])
    return close(x * y, f(result)[0], left * right + f(result)[1])


def _div(f: Floats, result: Value, a: Value, b: Value) -> Verdict:
    return _mul(f, a, result, b) if isinstance(b, Scalar) else None


def _inv(f: Floats, result: Value, M: Value) -> Verdict:
    x, y = (np.atleast_2d(f(value)[0]) for value in (M, result))
    return close(x @ y, np.eye(len(x)), f(M)[1] * f(result)[1] * len(x))


def _pow(f: Floats, result: Value, base: Value, exponent: Value) -> Verdict:
    if not isinstance(exponent, Scalar):
        return _exp(f, result, exponent)
    if (n := exponent.integer) is None:
        return _real_power(f, result, base, exponent)
    x = np.atleast_2d(f(base)[0])
    bound = np.max(np.linalg.matrix_power(np.abs(x), abs(n))) + f(base)[1] ** abs(n) + f(result)[1]
    found = close(np.linalg.matrix_power(x, n), f(result)[0], bound)
    return found or (None if n < 0 else found)


def _real_power(f: Floats, result: Value, base: Value, exponent: Scalar) -> Verdict:
    """An exponent that is a symbol may stand for a whole number only, and is tried at one."""
    if exponent.symbols and exponent.atom and exponent.atom.kind == atoms.SYMBOL:
        found, size = f.along(exponent.atom.name, np.array(3.0)[()])(result)
        x = np.atleast_2d(f.along(exponent.atom.name, np.array(3.0)[()])(base)[0])
        return close(np.linalg.matrix_power(x, 3), found, size) or None
    if not isinstance(base, Scalar):
        return None
    x = f(base)[0]
    agrees = close((x + 0j) ** f(exponent)[0], f(result)[0], f(result)[1])
    return agrees or (False if x.real > 0 and abs(x - 1) > 1e-3 and agrees is False else None)


def _det(f: Floats, result: Value, M: Matrix) -> Verdict:
    x, size = f(M)
    rows = np.linalg.norm(x, axis=1) + 1e-6 * size
    return close(np.linalg.det(x), f(result)[0], float(np.prod(rows)) + f(result)[1])


def _rank(f: Floats, result: Value, M: Matrix) -> Verdict:
    x, size = f(M)
    if not x.size or not size:
        return bool(f(result)[0] == 0)
    clear, exact = (
        int(np.sum(np.linalg.svd(x, compute_uv=False) > STEP_TOLERANCE * size * max(M.shape))),
        f(result)[0],
    )
    return None if clear < exact else bool(clear == exact)


def _coefficientwise(found: Array, exact: Array, radius: float) -> Verdict:
    """Coefficients are compared, not roots: a repeated root is far more sensitive than they are."""
    if len(found) != len(exact):
        return False
    n, radius = len(exact) - 1, max(radius, 1e-30)
    scale = np.cumprod([1.0, *(radius * (n - k) / (k + 1) for k in range(n))])  # those of (s + radius)^n
    return close(found / scale, exact / scale, 1.0)


def _charpoly(f: Floats, result: Scalar, A: Matrix, name: str) -> Verdict:
    x, size = f(A)
    return _coefficientwise(np.poly(x), f.coefficients(result, name)[0], size * A.rows) if A.rows else None


def _from_roots(f: Floats, p: Scalar, roots: tuple[Scalar, ...], name: str) -> Verdict:
    if not roots:
        return None
    exact = f.coefficients(p, name)[0]
    return _coefficientwise(np.atleast_1d(np.poly(f(roots)[0])), exact / exact[0], f(roots)[1])


def _polyval(f: Floats, result: Matrix, p: Scalar, name: str, A: Matrix) -> Verdict:
    (coefficients, size), x = f.coefficients(p, name), f(A)[0]
    value, bound = np.zeros(A.shape), 0.0
    for c in coefficients:
        value, bound = value @ x + c * np.eye(A.rows), bound * f(A)[1] * A.rows + size
    return close(value, f(result)[0], bound)


def _exp(f: Floats, result: Value, x: Value) -> Verdict:
    M, size = np.atleast_2d(f(x)[0]), f(x)[1]
    found = close(methods.expm(M), _like(f, result, x)[0], f(result)[1])
    return None if not found and size * len(M) > 32 else found


def _derivative(f: Floats, result: Value, x: Value, name: str) -> Verdict:
    """Cauchy's formula on a small circle."""
    turns, radius = np.exp(2j * np.pi * np.arange(16) / 16), 1e-4
    values, size = f.along(name, float(f.point[name]) + radius * turns)(x)
    if values.ndim == f(x)[0].ndim:
        return close(0.0 * values, f(result)[0], 1.0)
    return close(np.mean(values / turns, axis=-1) / radius, f(result)[0], size + f(result)[1])


def _subs(f: Floats, result: Value, x: Value, name: str, value: Scalar) -> Verdict:
    found, size = f.along(name, f.precisely(value)[()])(x)
    return close(found, f(result)[0], size + f(result)[1])


@cache
def _gauss(order: int) -> tuple[Array, Array]:
    return np.polynomial.legendre.leggauss(order)


def _integral(f: Floats, result: Value, x: Value, name: str, low: Scalar, high: Value) -> Verdict:
    if high == INFINITY:
        return _improper_integral(f, result, x, name, low)
    a, b, estimates = f(low)[0], f(high)[0], []
    for order in (24, 48):
        nodes, weights = _gauss(order)
        values, size = f.along(name, a + (b - a) * (nodes + 1) / 2)(x)
        values = values if values.ndim > f(x)[0].ndim else values[..., None]
        estimates.append(np.sum(values * weights, axis=-1) * (b - a) / 2)
    ends = f.along(name, np.array([a, b]))(x)[0].reshape(*values.shape[:-1], -1)
    if np.any(np.abs(ends).max(axis=-1) > 100 * np.abs(values).max(axis=-1) + STEP_TOLERANCE * size):
        return None  # the integrand lives in a layer at one end, which no node reaches
    scale = size * float(abs(b - a)) + f(result)[1]
    return close(estimates[1], f(result)[0], scale) if close(estimates[0], estimates[1], scale / 10) else None


def _improper_integral(f: Floats, result: Value, x: Value, name: str, low: Scalar) -> Verdict:
    """On panels that double in length. A slow decay or a fast wave defeats it, so it only confirms."""
    nodes, weights = _gauss(48)
    edges = f(low)[0] + np.array([0.0, *2.0 ** np.arange(-4, 8)])
    widths = np.diff(edges)[:, None] / 2
    values, size = f.along(name, (edges[:-1, None] + widths * (nodes + 1)).ravel())(x)
    if values.ndim == f(x)[0].ndim:
        return None
    return (
        close(np.sum(values * (widths * weights).ravel(), axis=-1), f(result)[0], size + f(result)[1]) or None
    )


def _jacobian(f: Floats, result: Matrix, F: tuple[Scalar, ...], by: tuple[str, ...]) -> Verdict:
    found = {_derivative(f, result[i, j], x, name) for i, x in enumerate(F) for j, name in enumerate(by)}
    if False in found:
        return False
    return None if None in found else True


def _transfer(f: Floats, G: Matrix, A: Matrix, B: Matrix, C: Matrix, D: Value, name: str) -> Verdict:
    pencil = float(f.point[name]) * np.eye(A.rows) - f(A)[0]
    if np.linalg.cond(pencil) > 1e12:
        return None
    moved = np.linalg.solve(pencil, f(B)[0])
    size = f(C)[1] * np.max(np.abs(moved)) * np.linalg.cond(pencil) * A.rows
    return close(f(C)[0] @ moved + f(D)[0], f(G)[0], size + f(G)[1])


def _by_formula(f: Floats, result: Value, *args: Value, op: str) -> Verdict:
    found = verdicts(lambda floats: [(op, *FORMULAS[op](floats, result, *args))], f)
    return found[0][1] if found else None


CHECKS: dict[str, Callable[..., Verdict]] = {
    "add": _add,
    "mul": _mul,
    "div": _div,
    "inv": _inv,
    "pow": _pow,
    "det": _det,
    "rank": _rank,
    "rowops": lambda f, result, M, E: _mul(f, result, E, M),
    "charpoly": _charpoly,
    "from_roots": _from_roots,
    "roots": lambda f, result, p, name: _from_roots(f, p, result, name),
    "polyval": _polyval,
    "exp": _exp,
    "diff": _derivative,
    "partial": _derivative,
    "jacobian": _jacobian,
    "subs": _subs,
    "integral": _integral,
    "transfer": _transfer,
}
CHECKS |= {op: partial(_by_formula, op=op) for op in FORMULAS}


def _verdict(application: Application, floats: Floats) -> Verdict:
    try:
        found = CHECKS[application.op](floats, application.result, *application.args)
        if found is False and not _is_in_the_domain(floats, [*application.args, application.result]):
            return None
    except FAILURES:
        return None
    return found


def _is_in_the_domain(f: Floats, values: list[Value]) -> bool:
    """Whether what stands under each root or logarithm of the symbols is positive at the point."""
    held = {atom for value in values for x in scalars_in(value) for atom in x.frame.closed.atoms}
    inner = [a.args[0] for a in held if a.symbols and (a.kind == atoms.RADICAL or a.name == "log")]
    return all(f(x)[0].real > 1e-3 * f(x)[1] for x in inner)


def all_confirmed(applied: list[Application], floats: Floats) -> bool:
    """Whether NumPy confirms every one of these operations that computes anything."""
    computing = (x for x in applied if OPERATORS[x.op].trust is not Trust.PRIMITIVE)
    return all(x.op in CHECKS and _verdict(x, floats) for x in computing)


def cross_check(applied: list[Application], point: Point | None) -> tuple[int, int]:
    """How many operations NumPy confirms, and how many it cannot judge. Raises Rejected on a difference."""
    floats, found = Floats(point or Point()), list[Verdict]()
    with np.errstate(all="ignore"):
        for application in {id(x): x for x in applied if x.op in CHECKS}.values():
            found.append(_verdict(application, floats))
            if found[-1] is False:
                raise Rejected(f"NumPy does not agree with the exact result of '{application.op}'")
    return found.count(True), found.count(None)
