"""What can go wrong, and how it is told to the user."""

from __future__ import annotations

import difflib
from collections.abc import Iterable
from typing import NamedTuple


class Place(NamedTuple):
    """A position in the user's input. A flag or an argument has a source and no line."""

    source: str = ""
    line: int = 0
    column: int = 0

    def __str__(self) -> str:
        return f"{self.source}:{self.line}:{self.column}" if self.line else self.source


class Fault(NamedTuple):
    place: Place
    message: str

    def __str__(self) -> str:
        return f"{self.place}: {self.message}" if str(self.place) else self.message


class InputError(ValueError):
    """The input makes no sense. The message has one line for each fault, with its place."""

    def __init__(self, *faults: Fault) -> None:
        super().__init__(*faults)
        self._faults = faults

    def __str__(self) -> str:
        return "\n".join(map(str, self._faults))


def bad_input(place: Place, message: str) -> InputError:
    return InputError(Fault(place, message))


class Faults:
    """Collects the faults of a whole file: `with faults:` swallows an InputError and keeps it."""

    def __init__(self) -> None:
        self.found: set[Fault] = set()

    def add(self, place: Place, message: str) -> None:
        self.found.add(Fault(place, message))

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: object, error: BaseException | None, trace: object) -> bool:
        if isinstance(error, InputError):
            self.found.update(error._faults)
        return isinstance(error, InputError)

    def raise_any(self) -> None:
        if self.found:
            raise InputError(*sorted(self.found))


class Unfinished(RuntimeError):
    """Work that has no result at all. Each argument is a line that says why."""

    def __str__(self) -> str:
        return "\n".join(self.args)


class MathError(Exception):
    """A formula has no value: sizes that do not fit, a division by zero. `at` is an offset in its text."""

    def __init__(self, message: str, at: int = -1) -> None:
        super().__init__(message)
        self.at = at


class Undecided(MathError):
    """Neither a normal form nor an interval settles the question."""


class SizeError(MathError):
    """The sizes of two matrices do not fit."""


class RenderError(Exception):
    """The typesetter refused a document."""


class Rejected(Exception):
    """The kernel does not accept a step, a goal or a saved record."""


def no_such(what: str, name: str, known: Iterable[str]) -> str:
    """The message for an unknown name, with the likely fix."""
    known = list(known)
    lowered = {option.lower(): option for option in reversed(known)}
    if close := difflib.get_close_matches(name.lower(), lowered, n=1):
        return f"no {what} '{name}', did you mean '{lowered[close[0]]}'?"
    return f"no {what} '{name}'" + (f"; choose from {', '.join(known)}" if known else "")
