"""The facts that proofs assume, and how far small instances bear them out."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache
from pathlib import Path

from .._kernel.logic.book import Book
from .._kernel.logic.nodes import Node


@cache
def untried() -> frozenset[str]:
    """The facts of the library that `tried` does not reach in full. The tests keep the list true."""
    return frozenset(Path(__file__).with_name("untried.txt").read_text("utf-8").split())


def _claims(hypotheses: list[Node], x: Node) -> Iterator[tuple[list[Node], Node]]:
    """Each single claim with its hypotheses, and with its variables free."""
    if x.op == "implies":
        yield from _claims([*hypotheses, x.args[0]], x.args[1])
    elif x.op in ("all", "and"):
        for y in x.args:
            yield from _claims(hypotheses, y)
    else:
        yield hypotheses, x


def tried(book: Book, name: str, count: int) -> tuple[bool, dict[str, str] | None]:
    """Whether each claim of a fact was met by one of so many instances, and an instance that refutes one."""
    from .trials import Trials

    outcomes = [Trials(book).outcome(*claim, count) for claim in _claims([], book.meaning(name)[0])]
    return all(met for met, _ in outcomes), next((example for _, example in outcomes if example), None)
