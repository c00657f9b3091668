"""The systems of SymPy and python-control as A, B, C and D, and back.

Reading imports neither library: an object of one can only exist once the caller has loaded it.
"""

from __future__ import annotations

import importlib
import sys
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import sympy as sp

from .. import _limits
from .._algebra.poly import Poly
from .._algebra.scalar import ONE, ZERO, Scalar
from .._errors import MathError
from .._kernel.evaluate import Evaluator
from .._kernel.values import scalar
from .._syntax.maths import parse
from .._terms import Term, add, literal, matrix
from .symbolic import from_python

_SYMPY = "sympy.physics.control.lti"
_NO_STATES = "this system is a constant gain, which has no states"
_Ratio = tuple[Poly, Poly]  # numerator and denominator


@dataclass(frozen=True)
class System:
    """`dt` is python-control's: 0 in continuous time, a period or True in discrete time, None if open."""

    matrices: dict[str, Term]
    dt: Any
    in_z: bool = False  # it is written in z, which suggests discrete time


def _is(x: object, module: str, *names: str) -> bool:
    kinds = (getattr(sys.modules.get(module), name, None) for name in names)
    return any(isinstance(kind, type) and isinstance(x, kind) for kind in kinds)


def is_state_space(x: object) -> bool:
    return _is(x, _SYMPY, "StateSpace") or _is(x, "control", "StateSpace")


def read_system(x: Any, symbols: dict[str, Any], *, top: bool) -> System:
    """A transfer function is realized, with its coefficients in the `top` row or else the bottom one."""
    if is_state_space(x):
        if not x.A.shape[0]:
            raise MathError(_NO_STATES)
        found = {name: getattr(x, name) for name in "ABCD"}
        terms = {name: from_python(M, symbols) for name, M in found.items() if 0 not in M.shape}
        return System(terms, getattr(x, "dt", None))
    reader = _Reader(symbols)
    if _is(x, "control", "TransferFunction"):
        rows = [[reader.listed(*pair) for pair in zip(*row)] for row in zip(x.num, x.den)]
        return System(_realized(rows, top, reader.decimal), x.dt)
    if _is(x, _SYMPY, "TransferFunction", "TransferFunctionMatrix"):
        entries = x.args[0] if _is(x, _SYMPY, "TransferFunctionMatrix") else [[x]]
        rows = [[reader.written(entry) for entry in row] for row in entries]
        return System(_realized(rows, top, reader.decimal), None, x.var.name == "z")
    raise _no_system(x)


def _no_system(x: object) -> MathError:
    if _is(x, _SYMPY, "LinearTimeInvariant"):
        return MathError(f"SymPy's {type(x).__name__} is not one system yet; call its doit() first")
    return MathError(
        f"a StateSpace or a TransferFunction of SymPy or python-control is needed, not {type(x).__name__}; "
        "give matrices by name, as A= and B="
    )


class _Reader:
    """Floats become exact before any arithmetic is done on them."""

    def __init__(self, symbols: dict[str, Any]) -> None:
        self.symbols, self.decimal = symbols, False

    def _exact(self, x: Any) -> Scalar:
        term = from_python(x, self.symbols)
        if term.names("sym"):  # SymPy's symbols are values by now, so this is a float's "inf"
            raise MathError("the coefficients must be finite")
        self.decimal |= any(node.op == "num" and not node.data.isdigit() for node in term.walk())
        return scalar(Evaluator()(term))

    def listed(self, numerator: Any, denominator: Any) -> _Ratio:
        return Poly(map(self._exact, numerator[::-1])), Poly(map(self._exact, denominator[::-1]))

    def written(self, G: Any) -> _Ratio:
        if not _is(G, _SYMPY, "TransferFunction"):
            raise _no_system(G)
        if any(x.name == "s" and x != G.var for x in G.num.free_symbols | G.den.free_symbols):
            raise MathError(
                f"it holds a symbol s that is not its variable {G.var}; use one symbol, or rename it"
            )
        above, below = (self._exact(x.xreplace({G.var: sp.Symbol("s")})) for x in (G.num, G.den))
        self.symbols.pop("s", None)
        inner = [x.denominator if "s" in x.denominator.symbols else ONE for x in (above, below)]
        try:
            numerator, denominator = (Poly.of(x * inner[0] * inner[1], "s") for x in (above, below))
        except MathError:
            raise MathError(f"this is not a ratio of polynomials in {G.var}") from None
        return numerator, denominator


def _realized(rows: list[list[_Ratio]], top: bool, decimal: bool) -> dict[str, Term]:
    """One companion block for each input, of the least common multiple of its column's denominators."""
    for i, row in enumerate(rows, 1):
        for j, (numerator, denominator) in enumerate(row, 1):
            which = f"entry ({i}, {j})" if len(rows) * len(row) > 1 else "this transfer function"
            if denominator.degree < 0:
                raise MathError(f"{which} has the denominator zero")
            if numerator.degree > denominator.degree:
                raise MathError(
                    f"{which} is improper, so it has no state-space model: its numerator has degree "
                    f"{numerator.degree} and its denominator degree {denominator.degree}"
                )
    columns = list(zip(*rows))
    commons = [_common_denominator(column) for column in columns]
    n, m, p = sum(common.degree for common in commons), len(columns), len(rows)
    if not n:
        raise MathError(_NO_STATES)
    if n > _limits.STATES:
        raise MathError(f"its model has {n} states, which is past the limit of {_limits.STATES}")
    A, B, C, D = (
        [[ZERO] * width for _ in range(height)] for height, width in ((n, n), (n, m), (p, n), (p, m))
    )
    start = 0
    for j, (column, common) in enumerate(zip(columns, commons)):
        states = range(start, start + common.degree)[:: -1 if top else 1]  # from the lowest power up
        start += common.degree
        for state, following in zip(states, states[1:]):
            A[state][following] = ONE
        for power, state in enumerate(states):
            A[states[-1]][state], B[states[-1]][j] = -common[power], ONE
        for i, (numerator, denominator) in enumerate(column):
            direct, rest = divmod(numerator * (common // denominator), common)
            D[i][j] = direct[0]
            for power, state in enumerate(states):
                C[i][state] = rest[power]

    def entry(x: Scalar) -> Term:
        """Data typed with decimal points is answered with them, so the model must show one too."""
        return add(literal(x), parse("0.0")) if decimal else literal(x)

    return {name: matrix(map(entry, row) for row in M) for name, M in zip("ABCD", (A, B, C, D))}


def _common_denominator(column: tuple[_Ratio, ...]) -> Poly:
    common = Poly([ONE])
    for _, denominator in column:
        common = (common * (denominator // common.gcd(denominator))).monic()
    return common


def sympy_system(matrices: Mapping[str, Any], dt: Any) -> Any:
    """SymPy's class knows no discrete time, so the object is given a `dt`, which `read_system` finds."""
    system = importlib.import_module(_SYMPY).StateSpace(*(matrices[name] for name in "ABCD"))
    system.dt = dt
    return system


def control_system(matrices: Mapping[str, Any], dt: Any) -> Any:
    try:
        control = importlib.import_module("control")
    except ModuleNotFoundError as error:
        if error.name != "control":
            raise
        message = 'to_control() needs python-control; install it with: pip install "exactctl[control]"'
        raise ModuleNotFoundError(message, name="control") from None
    if free := sorted({x.name for M in matrices.values() for x in M.free_symbols}):
        raise MathError(f"python-control takes only numbers; give {', '.join(free)} in values=")
    arrays = [np.array(matrices[name].evalf(40), float) for name in "ABCD"]
    if not all(np.isfinite(M).all() for M in arrays):
        raise MathError("an entry of the model is too large for a float")
    return control.StateSpace(*arrays, dt, remove_useless_states=False)
