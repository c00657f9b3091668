"""Variables that are written with their time, as in x(t), y(k + 1) and u(k - 2)."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace

from .._base import limits
from .._base.errors import bad_input
from .._base.terms import Term
from .._syntax.data import entries
from .._syntax.document import Node
from .._syntax.functions import FUNCTIONS

_NAME = r"([^\W\d]\w*'*)"
_AT_A_TIME = re.compile(rf"{_NAME}[(\[] *t() *[)\]]")
_AT_A_STEP = re.compile(rf"{_NAME}[(\[] *k(?: *([-+−] *[0-9]{{1,9}}))? *[)\]]")
_DERIVATIVE = re.compile(r"['′]|dot|dt\b|diff")


def _texts(node: Node) -> Iterator[str]:
    yield node.text or ""
    for item in node.items or ():
        yield from _texts(item)


def _shift(found: re.Match[str]) -> int:
    return int((found[2] or "0").replace(" ", "").replace("−", "-"))


def _timed(node: Node) -> list[tuple[str, int]]:
    """Each name that is written with its step, and its shift."""
    found = (x for text in _texts(node) for x in _AT_A_STEP.finditer(text))
    return [(x[1], _shift(x)) for x in found if x[1] not in FUNCTIONS]


def is_recursion(node: Node) -> bool:
    """Whether these can only be difference equations."""
    return any(shift for _, shift in _timed(node)) and not any(map(_DERIVATIVE.search, _texts(node)))


def with_primes(node: Node, discrete: bool, lead: int = 0) -> Node:
    """x(k + 1) as x', and x(t) as x, each `lead` steps later. The text keeps its length where it can."""

    def primed(found: re.Match[str]) -> str:
        if found[1] in FUNCTIONS:
            return found[0]
        if (count := _shift(found) + lead) < 0:
            raise bad_input(node.place, f"{found[0]} is an earlier value, which only an equation may hold")
        if count > limits.STATES:
            raise bad_input(node.place, f"this shift is past the limit of {limits.STATES} states")
        return (found[1] + "'" * count).rjust(len(found[0]))

    if node.items is not None:
        return replace(node, items=[with_primes(item, discrete, lead) for item in node.items])
    pattern = _AT_A_STEP if discrete else _AT_A_TIME
    return replace(node, text=pattern.sub(primed, node.text)) if node.text else node


def advanced(node: Node, inputs: Iterable[str]) -> list[tuple[Node, Term, int]]:
    """Difference equations in primes, each advanced by its own longest delay, which is given with it."""
    timed = _timed(node)
    lead = max([0, *(-shift for _, shift in timed)])
    if not lead:
        return [(item, formula, 0) for item, formula in entries(with_primes(node, True))]
    variables = {*inputs, *(name.rstrip("'") for name, _ in timed)}
    found = []
    for item, formula in entries(with_primes(_all_timed(node, variables), True, lead)):
        spare = min([lead, *_orders(formula, variables)])
        found.append((item, _lowered(formula, variables, spare), lead - spare))
    return found


def _all_timed(node: Node, variables: set[str]) -> Node:
    """With u(k) for a bare u."""

    def timed(found: re.Match[str]) -> str:
        is_bare = found[1].rstrip("'") in variables and not _AT_A_STEP.match(found.string, found.start())
        return f"{found[0]}(k)" if is_bare else found[0]

    if node.items is not None:
        return replace(node, items=[_all_timed(item, variables) for item in node.items])
    return replace(node, text=re.sub(_NAME, timed, node.text)) if node.text else node


def _order(x: Term, variables: set[str]) -> int | None:
    """The number of primes, if this is a variable."""
    count = 0
    while x.op == "transpose":
        x, count = x.args[0], count + 1
    return count if x.op == "sym" and x.data in variables else None


def _orders(x: Term, variables: set[str]) -> list[int]:
    order = _order(x, variables)
    return [order] if order is not None else [n for arg in x.args for n in _orders(arg, variables)]


def _lowered(formula: Term, variables: set[str], count: int) -> Term:
    def lowered(x: Term) -> Term | None:
        if _order(x, variables) is None:
            return None
        for _ in range(count):
            x = x.args[0]
        return x

    return formula.rewrite(lowered)
