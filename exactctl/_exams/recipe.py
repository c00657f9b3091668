"""What `random` asks for, read and found to be possible before anything is drawn."""

from __future__ import annotations

import re
from dataclasses import dataclass

from .._algebra.functions import conjugate, imaginary_part, real_part
from .._algebra.scalar import Scalar
from .._base.errors import Faults, MathError, bad_input
from .._catalog import TIME, Input
from .._kernel.values import items, same_bag
from .._solving.scope import Scope
from .._syntax.data import placed, read_term
from .._syntax.document import Node
from .._syntax.problems import choice, known_keys, switch

MOST_STATES = 8
KINDS = Input("eigenvalues", "choice", "", choices=("integer", "complex", "repeated", "defective"))
_WEIGHTS = Input("weights", "choice", "", choices=("rational",))
_KEYS = (
    "states", "inputs", "outputs", "eigenvalues", "stable", "controllable_rank", "observable_rank", "sizes",
    "time", "weights", "G", "M",
)  # fmt: skip


@dataclass(frozen=True)
class Recipe:
    """`sizes` are the Kalman blocks: reachable and observable, reachable only, observable only, neither."""

    sizes: tuple[int, ...]
    inputs: int
    outputs: int
    eigenvalues: str | tuple[Scalar, ...]
    stable: bool | None
    discrete: bool
    weights: bool  # also Q and R, for which the Riccati solution is rational

    @property
    def states(self) -> int:
        return sum(self.sizes)


def whole_number(node: Node, least: int, most: int) -> int:
    if not re.fullmatch(r"[0-9]{1,18}", node.text or "") or not least <= int(node.text or 0) <= most:
        raise bad_input(node.place, f"this must be a whole number from {least} to the limit of {most}")
    return int(node.text or 0)


def read_recipe(node: Node, given: dict[str, Node], faults: Faults) -> Recipe:
    keys = known_keys(node, "'random'", _KEYS, faults)

    def count(name: str, default: int, least: int = 0, most: int = MOST_STATES) -> int:
        return whole_number(keys[name], least, most) if name in keys else default

    eigenvalues = _eigenvalues(keys.get("eigenvalues"))
    listed = [whole_number(x, 0, MOST_STATES) for x in keys["sizes"].as_list()] if "sizes" in keys else []
    n = count("states", sum(listed) or (len(eigenvalues) if isinstance(eigenvalues, tuple) else 2), 1)
    if "sizes" in keys and (len(listed) != 4 or sum(listed) != n or not 0 < n <= MOST_STATES):
        raise bad_input(keys["sizes"].place, f"give the four Kalman block sizes, adding up to the {n} states")
    reachable = count("controllable_rank", sum(listed[:2]) if listed else n, 0, n)
    observable = count("observable_rank", sum(listed[::2]) if listed else n, 0, n)
    shared = listed[0] if listed else max(reachable + observable - n, min(1, reachable, observable))
    sizes = (shared, reachable - shared, observable - shared, n - reachable - observable + shared)
    if listed and list(sizes) != listed:
        raise bad_input(keys["sizes"].place, "these block sizes do not give the ranks that are asked for")
    time = keys.get("time") or given.get("time")
    recipe = Recipe(
        sizes,
        count("inputs", 1, 1),
        count("outputs", 1, 1),
        eigenvalues,
        switch(keys["stable"]) if "stable" in keys else None,
        bool(time and choice(time, TIME) == "discrete"),
        "weights" in keys and bool(choice(keys["weights"], _WEIGHTS)),
    )
    if reason := _impossible(recipe):
        raise bad_input(keys.get("eigenvalues", node).place, f"random: {reason}")
    for name in "ABCQR" if recipe.weights else "ABC":
        if name in given:
            faults.add(given[name].key_place, f"'random' draws {name}, so it cannot also be given")
    return recipe


def _eigenvalues(node: Node | None) -> str | tuple[Scalar, ...]:
    """Their kind, or their values."""
    if node is None or re.fullmatch("[A-Za-z]{3,}", node.text or ""):
        return choice(node, KINDS) if node else KINDS.default_choice
    with placed(node, "eigenvalues"):
        found = items(Scope([], {}, {}).evaluate(read_term(node)))
        if any(part(x).q is None for x in found for part in (real_part, imaginary_part)):
            raise MathError("their real and imaginary parts must be whole numbers or fractions")
        if not same_bag(found, tuple(map(conjugate, found))):
            raise MathError("a complex one needs its conjugate; a pair is written -1 ± 2j")
    return found


def is_stable_value(x: Scalar, discrete: bool) -> bool:
    return bool((x * conjugate(x)).q < 1 if discrete else real_part(x).q < 0)


def _impossible(recipe: Recipe) -> str:
    """Why no system fits the recipe; empty if one may."""
    wanted, pairs = recipe.eigenvalues, sum(size // 2 for size in recipe.sizes)
    if isinstance(wanted, str):
        if wanted == "complex" and not pairs:
            return "a complex pair needs a Kalman block of two states at least"
        if wanted != "integer" and recipe.states < 2:
            return f"{wanted} eigenvalues need two states at least"
        return ""
    if len(wanted) != recipe.states:
        return f"{len(wanted)} eigenvalues are listed for {recipe.states} states"
    if sum(x.q is None for x in wanted) > 2 * pairs:
        return "a complex pair cannot be split between Kalman blocks, and these blocks are too small"
    stable = all(is_stable_value(x, recipe.discrete) for x in wanted)
    if recipe.stable in (None, stable):
        return ""
    return "the listed eigenvalues are stable" if stable else "the listed eigenvalues are not stable"
