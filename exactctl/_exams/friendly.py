"""A transfer function G or a matrix M for `random`, built from numbers that are easy to work with by hand."""

from __future__ import annotations

import math
from dataclasses import dataclass

from .._algebra import linear
from .._algebra.matrix import Matrix, eye
from .._algebra.scalar import ZERO, rational
from .._base.errors import Faults, bad_input
from .._catalog import TIME, Input
from .._syntax.document import Node
from .._syntax.problems import choice, known_keys
from .dice import Dice
from .recipe import whole_number

_MOST = 5  # poles, rows or columns
_TRIES, _LARGEST_ENTRY = 200, 9
_GAINS = (1, 2, 3, 4, 5, 6, 8, 10)
_SINGULAR_VALUES = Input("singular_values", "choice", "", choices=("integer",))
_TRANSFER_KEYS = ("poles", "zeros", "integrators", "pairs", "unstable", "size", "time")
_MATRIX_KEYS = ("rows", "columns", "rank", "singular_values")


@dataclass(frozen=True)
class TransferRecipe:
    """The first five count the factors of one entry, by kind."""

    integrators: int
    pairs: int
    unstable: int
    lags: int
    zeros: int
    size: int
    discrete: bool

    def typed(self, dice: Dice) -> str:
        rows = [", ".join(self._entry(dice) for _ in range(self.size)) for _ in range(self.size)]
        return rows[0] if self.size == 1 else f"[{'; '.join(rows)}]"

    def _entry(self, dice: Dice) -> str:
        if self.discrete:
            at_dc = "(z - 1)"
            stable = [f"(z - 0.{a})" for a in range(1, 10)] + ["(z + 0.5)"]
            growing = [f"(z - {a})" for a in (1.2, 1.5, 2, 2.5, 3)]
            parts = [(a / 10, b / 10) for a in range(1, 8) for b in range(2, 7)]
            pairs = [f"(z^2 - {2 * a:g}z + {a * a + b * b:g})" for a, b in parts]
        else:
            at_dc = "s"
            stable = [f"(s + {a})" for a in range(1, max(6, self.lags + self.zeros) + 1)]
            growing = [f"(s - {a})" for a in range(1, max(3, self.unstable) + 1)]
            pairs = [f"(s^2 + {2 * a}s + {a * a + b * b})" for a in (1, 2, 3) for b in (1, 2, 3)]
        stable = dice.shuffled(stable)
        below = [f"{at_dc}^{self.integrators}"] if self.integrators > 1 else [at_dc] * self.integrators
        below += sorted(dice.shuffled(growing)[: self.unstable]) + sorted(stable[: self.lags])
        below += sorted(dice.shuffled(pairs)[: self.pairs])
        gain, zeros = dice.choice(_GAINS), "".join(sorted(stable[self.lags : self.lags + self.zeros]))
        above = zeros if gain == 1 and zeros else f"{gain}{zeros}"
        return f"{above}/({''.join(below)})" if len(below) > 1 else f"{above}/{below[0]}"


@dataclass(frozen=True)
class MatrixRecipe:
    rows: int
    columns: int
    rank: int
    has_whole_singular_values: bool

    def drawn(self, dice: Dice) -> Matrix | None:
        """None if no try had small whole entries, the rank, and no row or column of zeros."""
        for _ in range(_TRIES):
            M = self._rotated(dice) if self.has_whole_singular_values else self._product(dice)
            is_small = all(x.integer is not None and abs(x.integer) <= self._largest for x in M)
            is_filled = all(map(any, (*M.entries, *M.T.entries))) and sum(map(bool, M)) > self.rank
            if is_small and (is_filled or M.shape == (1, 1)) and linear.rank(M) == self.rank:
                return M
        return None

    @property
    def _largest(self) -> int:
        return 3 * _LARGEST_ENTRY if self.has_whole_singular_values else _LARGEST_ENTRY

    def _product(self, dice: Dice) -> Matrix:
        """Its rank is at most the inner size of its two factors."""
        left = Matrix.build(self.rows, self.rank, lambda *_: rational(dice.choice((-1, 0, 1, 1, 2))))
        return left @ Matrix.build(self.rank, self.columns, lambda *_: rational(dice.choice((-1, 0, 1, 2))))

    def _rotated(self, dice: Dice) -> Matrix:
        """U Sigma V' with rational U and V, times the least number that makes it whole."""
        values = dice.shuffled(range(1, _MOST + 2))[: self.rank]
        Sigma = Matrix.build(
            self.rows, self.columns, lambda i, j: rational(values[i]) if i == j < self.rank else ZERO
        )
        M = _reflection(self.rows, dice) @ Sigma @ _reflection(self.columns, dice)
        return M * math.lcm(*(int(x.q.q) for x in M))


def _reflection(n: int, dice: Dice) -> Matrix:
    """Householder's orthogonal matrix for a short vector of whole numbers, with its rows shuffled."""
    v = Matrix.build(n, 1, lambda i, _: rational(dice.choice((1, 1, -1, 2) if i == 0 else (0, 1, 1, -1, 2))))
    H = eye(n) - v @ v.T * (rational(2) / (v.T @ v)[0, 0])
    return Matrix(dice.shuffled(H.entries))


def read_friendly(node: Node, given: dict[str, Node], faults: Faults) -> TransferRecipe | MatrixRecipe | None:
    """None unless `random` names G or M."""
    asked = node.pairs or {node.text or "": Node(node.place, pairs={})}
    name = next((x for x in "GM" if x in asked), None)
    if name is None:
        return None
    if other := next((x for key, x in asked.items() if key != name), None):
        raise bad_input(other.key_place, f"beside {name}, 'random' takes nothing; its keys go inside {name}")
    for clash in (x for x in (("G", "A", "ode") if name == "G" else ("M",)) if x in given):
        faults.add(given[clash].key_place, f"'random' draws {name}, so {clash} cannot also be given")
    keys = known_keys(
        asked[name], f"a random {name}", _TRANSFER_KEYS if name == "G" else _MATRIX_KEYS, faults
    )

    def count(key: str, default: int, least: int, most: int) -> int:
        return whole_number(keys[key], least, most) if key in keys else default

    if name == "M":
        rows, columns = (count(key, 3, 1, _MOST) for key in ("rows", "columns"))
        is_whole = "singular_values" in keys and bool(choice(keys["singular_values"], _SINGULAR_VALUES))
        return MatrixRecipe(rows, columns, count("rank", min(rows, columns), 1, min(rows, columns)), is_whole)
    integrators, pairs, unstable = (count(key, 0, 0, _MOST) for key in ("integrators", "pairs", "unstable"))
    special = integrators + 2 * pairs + unstable
    poles = count("poles", min(max(special, 2), _MOST), 1, _MOST)
    if special > poles:
        raise bad_input(
            asked[name].place,
            f"its integrators, pairs and unstable poles are {special} poles, but G has {poles}",
        )
    time = keys.get("time") or given.get("time")
    discrete = bool(time and choice(time, TIME) == "discrete")
    zeros, size = count("zeros", 0, 0, poles), count("size", 1, 1, 3)
    return TransferRecipe(integrators, pairs, unstable, poles - special, zeros, size, discrete)
