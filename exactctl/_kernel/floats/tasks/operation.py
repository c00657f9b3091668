"""NumPy on the tasks that put a finished design to work."""

from __future__ import annotations

import numpy as np
from numpy.linalg import solve

from .. import methods
from ..sample import Check, Comparisons, Sample
from .shared import plain_riccati


def _run_observer(x: Sample) -> Comparisons:
    A, C, L, Y = x["A"], x["C"], x["L"], x["y"]
    driven, is_current = x.has("u") and not isinstance(x["u"], str), x.option("kind") == "current"
    predictions, estimates = [x["x0"]], []
    for k in range(Y.shape[1]):
        u = x["u"][:, [min(k, x["u"].shape[1] - 1)]] if driven else None
        correction = L @ (Y[:, [k]] - C @ predictions[k] - (x["D"] @ u if driven else 0))
        estimates.append(predictions[k] + correction)
        ahead = A @ estimates[k] if is_current else A @ predictions[k] + correction
        predictions.append(ahead + (x["B"] @ u if driven else 0))
    yield "predictions", x.answer("predictions"), np.hstack(predictions)
    if is_current:
        yield "estimates", x.answer("estimates"), np.hstack(estimates)


def _reference_loop(x: Sample) -> Comparisons:
    """The integrator is closed as an outer loop round the plant under state feedback."""
    K, Ki, unit = x.gain(x["K"]), x.gain(x["Ki"]), np.eye(x.p)
    A, B, C, D = x["A"] - x["B"] @ K, x["B"], x["C"] - x["D"] @ K, x["D"]
    N = x["feedforward"] if x.has("feedforward") else x.answer("N")
    if not x.has("feedforward"):
        rest = solve(np.block([[A - x.dc * np.eye(x.n), B], [C, D]]), np.eye(x.n + x.p)[:, x.n :])
        yield "N", N, rest[x.n :]
    inner, summing = methods.transfer(A, B, C, D, x.s), Ki / (x.s - x.dc)
    yield "G", x.answer("G"), solve(unit + inner @ summing, inner @ (N + summing))
    closed = np.block([[A, -B @ Ki], [C, x.dc * unit - D @ Ki]])
    model = closed, np.vstack([B @ N, D @ N - unit]), np.hstack([C, -D @ Ki]), D @ N
    yield from ((name, x.answer(name), M) for name, M in zip("ABCD", model))
    yield "polynomial", x.answer("polynomial"), x.charpoly(closed)
    yield "stable", x.answer("stable"), x.is_stable(closed)


def _freeze_integrator(x: Sample) -> Comparisons:
    A, B, C, D, r = (x[name] for name in (*"ABCD", "reference"))
    K, Ki, limit, forward = x.gain(x["K"]), x.gain(x["Ki"]), x["u_max"], x["feedforward"] @ r
    if not x.discrete:
        v = np.clip(forward - K @ x["x0"], -limit, limit)
        whole = np.zeros((x.p + 2, x.p + 2))  # on the state, the running integral and the constant 1
        whole[:-1, :1], whole[:-1, -1:] = np.vstack([A, C]), np.vstack([B @ v, D @ v - r])
        end = methods.expm(whole * x.answer("release")) @ np.vstack([x["x0"], 0 * r, [[1]]])
        yield "release", forward - K @ end[:1], v
        yield "x", x.answer("x"), end[:1]
        yield "windup", x.answer("windup"), end[1:-1]
        return
    states, sums, inputs = [x["x0"]], [0 * r], []
    for k in range(round(float(x["steps"]))):
        u = forward - K @ states[k] - Ki @ sums[k]
        inputs.append(np.clip(u, -limit, limit))
        is_free = abs(u) <= limit * (1 + 1e-12)  # a demand at the very limit is within it
        sums.append(sums[k] + is_free * (C @ states[k] + D @ inputs[k] - r))
        states.append(A @ states[k] + B @ inputs[k])
    for name, columns in (("x", states), ("xi", sums), ("v", inputs)):
        yield name, x.answer(name), np.hstack(columns)


def _receding_horizon(x: Sample) -> Comparisons:
    A, B, T, final = x["A"], x["B"], float(x["horizon"]), methods.symmetric(x["terminal"])
    equation = plain_riccati(x, A, B, x["Q"], x["R"])
    if x.discrete:
        state, plan = np.eye(x.n), []
        for left in reversed(range(round(T))):
            plan.append(-equation.gain(equation.after(left, final)) @ state)
            state = A @ state + B @ plan[-1]
        yield "plan", x.answer("plan"), np.vstack(plan)
        yield "P", x.answer("P"), equation.after(T, final)
        K = -plan[0]
    else:
        yield "P", x.answer_on("P", "t", np.array([T / 3])), equation.after(2 * T / 3, final)
        K = equation.gain(equation.after(T, final))
    yield "K", x.gain(x.answer("K")), K
    yield "polynomial", x.answer("polynomial"), x.charpoly(A - B @ K)
    yield "stable", x.answer("stable"), x.is_stable(A - B @ K)
    if x.has("steps"):
        states = np.hstack([x.flow(A - B @ K, k) @ x["x0"] for k in range(round(float(x["steps"])) + 1)])
        yield "x", x.answer("x"), states
        yield "u", x.answer("u"), -K @ states[:, :-1]


CHECKS: dict[tuple[str, str], Check] = {
    ("run-observer", "solved"): _run_observer,
    ("reference-loop", "solved"): _reference_loop,
    ("freeze-integrator", "solved"): _freeze_integrator,
    ("receding-horizon", "solved"): _receding_horizon,
}
