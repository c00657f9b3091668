"""exactctl beside the bare answers, as a user of SymPy would ask for them."""

from __future__ import annotations

import statistics
from collections.abc import Callable
from functools import partial
from typing import Any

import sympy as sp
from measuring import NoAnswer, Rows, Settings, Timing, ours, timed
from systems import columns, complex_modes, integer_modes, irreducible, krylov, scattered

SHORT = 2.0  # seconds


def symmetric_unknown(n: int) -> tuple[sp.Matrix, list[sp.Symbol]]:
    X = sp.Matrix(n, n, lambda i, k: sp.Symbol(f"x_{min(i, k)}_{max(i, k)}"))
    return X, upper(X)


def upper(M: sp.Matrix) -> list[sp.Expr]:
    return [M[i, k] for i in range(M.rows) for k in range(i, M.cols)]


def sympy_expm(A: sp.Matrix) -> sp.Matrix:
    return (A * sp.Symbol("t", real=True)).exp()


def sympy_rank(A: sp.Matrix, B: sp.Matrix) -> int:
    return krylov(A, B).rank()


def sympy_lyapunov(A: sp.Matrix, B: sp.Matrix) -> sp.Matrix:
    W, unknowns = symmetric_unknown(A.rows)
    (values,) = sp.linsolve(upper(A * W + W * A.T + B * B.T), unknowns)
    return W.xreplace(dict(zip(unknowns, values)))


def sympy_gramian(A: sp.Matrix, B: sp.Matrix, horizon: int) -> sp.Matrix:
    response = sympy_expm(A) * B
    return (response * response.T).expand().integrate((sp.Symbol("t", real=True), 0, horizon))


def sympy_riccati(A: sp.Matrix, B: sp.Matrix, Q: sp.Matrix, R: sp.Matrix) -> list[Any]:
    """Every symmetric solution. Picking the stabilizing one is not asked of it."""
    P, unknowns = symmetric_unknown(A.rows)
    found = sp.solve(upper((A.T * P + P * A - P * B * R.inv() * B.T * P + Q).expand()), unknowns, dict=True)
    if not found:
        raise NoAnswer("no solution found")
    return found


def beside_sympy(settings: Settings) -> Rows:
    """Derive, verify and render, beside plain SymPy's bare answer"""

    def plant(A: sp.Matrix, **more: Any) -> dict[str, Any]:
        return {"A": A, "B": columns(A)} | more

    cubic, large = irreducible(3, 2, 1), scattered(20)
    riccati = plant(cubic, Q=sp.eye(3), R=sp.eye(1))
    cases = [
        ("e^(At), n = 4, complex pairs", "expm", sympy_expm, {"A": complex_modes()}),
        ("e^(At), n = 10, integer eigenvalues", "expm", sympy_expm, {"A": integer_modes(10)}),
        ("e^(At), n = 3, irreducible cubic", "expm", sympy_expm, {"A": cubic}),
        ("controllability, n = 20", "controllability", sympy_rank, plant(large)),
        ("Lyapunov (infinite Gramian), n = 10", "gramian", sympy_lyapunov, plant(integer_modes(10))),
        ("finite Gramian, n = 3", "gramian", sympy_gramian, plant(integer_modes(3), horizon=1)),
        ("Riccati, n = 3", "riccati", sympy_riccati, riccati),
    ]
    one_state = {"A": -sp.eye(1), "B": sp.eye(1), "Q": sp.eye(1), "R": sp.eye(1), "horizon": 2}
    yield "case", "exactctl", "SymPy", "SymPy / exactctl"
    ratios = []
    for label, task, bare, inputs in cases:
        mine = _typical(partial(ours, task, inputs), settings)
        warm_up = partial(bare, **{name: one_state[name] for name in inputs})
        theirs = _typical(partial(timed, warm_up, partial(bare, **inputs), cap=settings.cap), settings)
        if not mine.answered:
            raise SystemExit(f"exactctl did not solve {label}: {mine}")
        ratios.append((theirs.seconds / mine.seconds, theirs.answered))
        yield label, str(mine), str(theirs), _mean(ratios[-1:])
    yield "geometric mean", "", "", _mean(ratios)
    yield "geometric mean where SymPy answers", "", "", _mean([pair for pair in ratios if pair[1]])


def _typical(run: Callable[[], list[Timing]], settings: Settings) -> Timing:
    """The median of several runs, unless the first is long."""
    found = run()
    for _ in range(min(settings.runs, 5) - 1 if found[0].seconds < SHORT else 0):
        found += run()
    return sorted(found, key=lambda timing: timing.seconds)[len(found) // 2]


def _mean(ratios: list[tuple[float, bool]]) -> str:
    """A ratio is only a lower bound where SymPy gave no answer."""
    if not ratios:
        return "none"
    bound = "" if all(answered for _, answered in ratios) else "> "
    return f"{bound}{statistics.geometric_mean(ratio for ratio, _ in ratios):.2f}"
