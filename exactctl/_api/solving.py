"""`solve`, `solve_file` and `prove`, and Python's values as their inputs."""

from __future__ import annotations

import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import sympy as sp

from .._base.errors import MathError, Place, bad_input
from .._base.limits import PART_SECONDS
from .._catalog import TIME
from .._jobs import solve as solving
from .._jobs.requests import FileRequest, Given, TaskRequest, TheoremRequest
from .._syntax.problems import choice
from .._values.symbolic import from_python
from .._values.systems import is_state_space, is_system, read_system
from .options import Location, file_or_text, seconds
from .solution import Solution, Solutions

_ASSUMPTIONS = {"positive": ">", "negative": "<", "nonnegative": ">=", "nonpositive": "<=", "nonzero": "!="}


def solve(
    task: str,
    /,
    system: object = None,
    *,
    G: object = None,
    timeout: float = PART_SECONDS,
    digits: int | None = None,
    numbers: str | None = None,
    **inputs: Any,
) -> Solution:
    """Solve one task, such as `solve("place", A="[0 1; 0 0]", B=[0, 1], poles=[-1, -2])`.

    Inputs are typed maths, numbers, lists, NumPy arrays or SymPy objects; a float is read as the
    shortest decimal that gives it. In place of A, B, C and D there may be a `system` of SymPy or
    python-control, a transfer function `G`, or equations `ode`. `time`, `assume`, `values`, `conventions`,
    `notation`, `digits` and `numbers` are as in a problem file. After `timeout` seconds the task fails.
    Raises InputError for input that makes no sense.
    """
    symbols: dict[str, Any] = {}
    givens = _givens(inputs, symbols) | _style(digits, numbers)
    dt = None
    if G is not None:
        if system is not None:
            raise bad_input(Place("G"), "give a system or G, not both")
        if is_state_space(G):
            raise bad_input(Place("G"), "G is a transfer function; give a StateSpace as system=")
        if is_system(G):
            dt = _add_system(G, "G", givens, symbols)
        else:
            givens["G"] = _given("G", G, symbols)
    elif system is not None:
        dt = _add_system(system, "system", givens, symbols)
    stated = [givens["assume"]] if "assume" in givens else []
    givens["assume"] = Given("assume", [*stated, *_declared_signs(symbols)])
    solved = _solved(TaskRequest(str(task), givens, seconds(timeout)))
    return Solution(solved, solved.outcomes[0], symbols=symbols, dt=dt)


def solve_file(
    file: Location, /, *, timeout: float = PART_SECONDS, digits: int | None = None, numbers: str | None = None
) -> Solutions:
    """Solve every part of a problem file, which is a path or else the text itself.

    `digits` and `numbers` override those of the file. After `timeout` seconds a part fails.
    Raises InputError with all the faults of the file.
    """
    text, inputs = file_or_text(file, "problem")
    return Solutions(_solved(FileRequest(text, seconds(timeout), _style(digits, numbers))), inputs)


def prove(
    theorem: str = "all",
    /,
    *,
    conventions: Mapping[str, str] | None = None,
    notation: Mapping[str, str] | str | None = None,
) -> Solutions:
    """Prove a theorem of the library for matrices of any size, or all of them, or those of a `.proof` file.

    `conventions` and `notation` are as in a problem file.
    """
    givens = _givens({"conventions": conventions, "notation": notation}, {})
    return Solutions(_solved(TheoremRequest.of(str(theorem), givens)), [])


def _style(digits: int | None, numbers: str | None) -> dict[str, Given]:
    chosen = {"digits": digits, "numbers": numbers}
    return {name: Given(name, str(x)) for name, x in chosen.items() if x is not None}


def _solved(request: solving.Request) -> solving.Solved:
    solved = solving.solve(request)
    for warning in solved.warnings:
        warnings.warn(warning, stacklevel=3)
    return solved


def _declared_signs(symbols: dict[str, Any]) -> Iterator[Given]:
    """The strongest sign that each of SymPy's symbols was declared with."""
    for name, symbol in symbols.items():
        signs = [sign for word, sign in _ASSUMPTIONS.items() if getattr(symbol, f"is_{word}")]
        if signs:
            yield Given(name, f"{name} {signs[0]} 0")


def _add_system(x: object, source: str, givens: dict[str, Given], symbols: dict[str, Any]) -> Any:
    """Put its matrices and its kind of time among the inputs, and return its dt."""
    place = Place(source)
    if twice := [name for name in "ABCD" if name in givens]:
        raise bad_input(place, f"it brings its own {', '.join(twice)}; give a system or matrices, not both")
    stated = next((given.node() for name, given in givens.items() if name.lower() == TIME.name), None)
    with _at(place):
        system = read_system(x, symbols, time=choice(stated, TIME) if stated else None)
    givens |= {name: Given(source, term) for name, term in system.matrices.items()}
    own = "discrete" if system.dt or system.in_z else "continuous"
    if stated is None:
        givens[TIME.name] = Given(source, own)
    elif system.dt is not None and choice(stated, TIME) != own:
        raise bad_input(stated.place, f"the system is in {own} time, since its dt is {system.dt}")
    return system.dt


@contextmanager
def _at(place: Place) -> Iterator[None]:
    try:
        yield
    except MathError as error:
        raise bad_input(place, str(error)) from None
    except RecursionError:
        raise bad_input(place, "nested deeper than the limit") from None


def _givens(inputs: Mapping[str, Any], symbols: dict[str, Any]) -> dict[str, Given]:
    return {name: _given(name, value, symbols) for name, value in inputs.items() if value is not None}


def _given(name: str, value: Any, symbols: dict[str, Any]) -> Given:
    """The SymPy symbols in the value are noted in `symbols`."""
    if isinstance(value, str):
        return Given(name, str.__str__(value))  # a subclass of the caller's could not be unpickled
    if isinstance(value, Mapping):
        keys = [key.name if isinstance(key, sp.Symbol) else str(key) for key in value]
        return Given(name, {key: _given(name, x, symbols) for key, x in zip(keys, value.values())})
    if name in ("assume", "ask") and isinstance(value, list | tuple | sp.And):
        items = value.args if isinstance(value, sp.And) else value
        return Given(name, [_given(name, item, symbols) for item in items])
    with _at(Place(name)):
        return Given(name, from_python(value, symbols))
