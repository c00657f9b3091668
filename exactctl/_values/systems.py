"""The systems of SymPy and python-control as the inputs of a task, and back.

Reading imports neither library: an object of one can only exist once the caller has loaded it.
"""

from __future__ import annotations

import importlib
import sys
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import sympy as sp

from .._algebra.matrix import Matrix, eye, zeros
from .._algebra.poly import Poly
from .._algebra.scalar import ONE, Scalar
from .._base.errors import MathError
from .._base.terms import Term, literal, matrix
from .._catalog import TASKS
from .._kernel.check import assumptions
from .._kernel.evaluate import Evaluator
from .._kernel.record import Part
from .._kernel.values import Value, scalar
from .._syntax.maths import parse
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


def is_system(x: object) -> bool:
    return _is(x, _SYMPY, "LinearTimeInvariant") or _is(x, "control", "InputOutputSystem")


def is_state_space(x: object) -> bool:
    return _is(x, _SYMPY, "StateSpace") or _is(x, "control", "StateSpace")


def read_system(x: Any, symbols: dict[str, Any], *, time: str | None) -> System:
    """A stated kind of `time` tells the variable of a transfer function that has no dt."""
    if is_state_space(x):
        if not x.A.shape[0]:
            raise MathError(_NO_STATES)
        found = {name: getattr(x, name) for name in "ABCD"}
        terms = {name: from_python(M, symbols) for name, M in found.items() if 0 not in M.shape}
        return System(terms, getattr(x, "dt", None))
    reader = _Reader(symbols)
    if _is(x, "control", "TransferFunction"):
        rows = [[reader.listed(*pair) for pair in zip(*row)] for row in zip(x.num, x.den)]
        discrete = time == "discrete" if x.dt is None else bool(x.dt)
        return System(_as_written(rows, "z" if discrete else "s", reader.decimal), x.dt)
    if _is(x, _SYMPY, "TransferFunction", "TransferFunctionMatrix"):
        entries = x.args[0] if _is(x, _SYMPY, "TransferFunctionMatrix") else [[x]]
        rows = [[reader.written(entry) for entry in row] for row in entries]
        in_z = time == "discrete" if time else x.var.name == "z"
        return System(_as_written(rows, "z" if in_z else "s", reader.decimal), None, in_z)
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


def _as_written(rows: list[list[_Ratio]], name: str, decimal: bool) -> dict[str, Term]:
    """G with its common factors still in it."""

    def entry(numerator: Poly, denominator: Poly) -> Term:
        if denominator.degree < 0:
            raise MathError("this transfer function has the denominator zero")
        ratio = literal(numerator.expression(name)) / literal(denominator.expression(name))
        return ratio * parse("1.0") if decimal else ratio  # decimal data is answered in decimals

    return {"G": matrix([entry(*pair) for pair in row] for row in rows)}


def require_model(part: Part) -> None:
    """Raises MathError for a part that failed, or whose own model is impossible."""
    if not part.question:
        raise MathError("there is no model, since this part has no task that works on one")
    task = part.question.task
    if part.status == "failed":
        raise MathError(f"there is no model, since {task} failed: {part.message}")
    if part.status != "solved" and {"A", "closed_loop"} & TASKS[task].answers.keys():
        raise MathError(f"there is no model, since {task} is impossible here")


def resulting_model(part: Part, given: Callable[[], Mapping[str, Value]]) -> dict[str, Matrix]:
    """A, B, C and D: of the model that the part produced, of its closed loop, or else as `given`.

    Without B nothing drives the model, and without C it shows its state.
    """
    assert part.question
    answers = part.answer_values()
    model = answers if "A" in answers else given()
    A = model["A"]
    B = model.get("B", zeros(A.rows, 1))
    C = model.get("C", eye(A.rows))
    D = model.get("D", zeros(C.rows, B.cols))
    if "closed_loop" in answers:  # under u = v - Kx, y = (C - DK)x + Dv
        with assumptions(part.question):
            A, C = answers["closed_loop"], C - D @ part.question.signed(answers["K"])
    return {"A": A, "B": B, "C": C, "D": D}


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
        message = "to_control() needs python-control; install it with: pip install control"
        raise ModuleNotFoundError(message, name="control") from None
    if free := sorted({x.name for M in matrices.values() for x in M.free_symbols}):
        raise MathError(f"python-control takes only numbers; give {', '.join(free)} in values=")
    arrays = [np.array(matrices[name].evalf(40), float) for name in "ABCD"]
    if not all(np.isfinite(M).all() for M in arrays):
        raise MathError("an entry of the model is too large for a float")
    return control.StateSpace(*arrays, dt, remove_useless_states=False)
