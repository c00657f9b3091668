"""Balls of the named functions of time that `flows` defines, at the working precision."""

from __future__ import annotations

import math
from typing import Any

from flint import acb_mat, arb

Ball = Any  # flint.acb


def coefficients(lower: list[Ball], time: Ball) -> list[Ball]:
    """In a unit of time that brings the companion matrix's entries down to 1, which saves many squarings."""
    n = len(lower)
    rate = max((c.abs_upper() + 1).root(n - k).upper() for k, c in enumerate(lower))
    shift = [[int(j == i + 1) for j in range(n)] for i in range(n - 1)]
    companion = acb_mat([*shift, [-c / rate ** (n - k) for k, c in enumerate(lower)]])
    return [x / rate**k for k, x in enumerate((companion * (rate * time)).exp().tolist()[0])]


def riccati(data: list[Ball], time: Ball) -> list[Ball]:
    """Y X^-1 by doubling a short step, since in e^(Ht) itself the fast modes swamp the slow ones.

    A step takes P to Q + FP(I + GP)^-1 E, and two such steps make another.
    """
    n = math.isqrt(len(data) // 5)
    H, start = acb_mat(2 * n, 2 * n, data[: -n * n]) * time, acb_mat(n, n, data[-n * n :])
    identity = acb_mat([[int(i == j) for j in range(n)] for i in range(n)])

    def inverse(M: Any) -> Any:
        return M.solve(identity, nonstop=True)

    size = sum((x.abs_upper() for x in H.entries()), arb(0))
    doublings = int(size.upper().ceil().unique_fmpz()).bit_length() if size.is_finite() else 0
    step = (H / 2**doublings).exp().tolist()
    a, b, c, d = (acb_mat([row[j : j + n] for row in step[i : i + n]]) for i in (0, n) for j in (0, n))
    E = inverse(a)
    F, G, Q = d - c * E * b, E * b, c * E
    for _ in range(doublings):
        W = inverse(identity + G * Q)
        E, F, G, Q = E * W * E, F * (identity - Q * W * G) * F, G + E * W * G * F, Q + F * Q * W * E
    return list((Q + F * start * inverse(identity + G * start) * E).entries())
