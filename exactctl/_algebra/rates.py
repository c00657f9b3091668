"""The names of time derivatives: q' is the symbol qdot, and x1'' is xddot1."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

_PARTS = re.compile(r"([A-Za-z]+?)(d*dot)?([0-9]*(?:_.*)?)")
_TWO_LETTERS = ("mu", "nu", "xi", "pi", "Xi", "Pi")


def rate(name: str) -> str:
    found = _PARTS.fullmatch(name)
    letters, dots, rest = found.groups("") if found else (name, "", "")
    if len(letters) == 2 and letters[1].islower() and letters not in _TWO_LETTERS and not dots + rest:
        letters, rest = letters[0], f"_{letters[1]}"  # the dot of vc stands over the v
    return f"{letters}{'d' + dots if dots else 'dot'}{rest}"


def rates(name: str, count: int) -> Iterator[str]:
    """A name and its derivatives, `count` in all."""
    for _ in range(count):
        yield name
        name = rate(name)


def highest(states: Sequence[str]) -> list[str]:
    """The derivatives that the equations of motion must give, since they are not states."""
    return [rate(name) for name in states if rate(name) not in states]
