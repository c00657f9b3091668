"""NumPy on LQG and the optimal observer over a finite time."""

from __future__ import annotations

import numpy as np
from numpy.linalg import inv

from .. import methods
from ..methods import symmetric
from ..riccati import Riccati
from ..sample import Comparisons, Sample
from ..values import Array


def finite_lqg(x: Sample, control: Riccati, estimation: Riccati) -> Comparisons:
    return (_by_steps if x.discrete else _in_time)(x, control, estimation)


def optimal_observer(x: Sample, estimation: Riccati) -> Comparisons:
    start = inv(symmetric(x["Mo"]))
    if x.discrete:
        count = round(float(x["steps"]))
        yield "filter_gains", x.answer("filter_gains"), np.hstack(_filter_gains(estimation, start, count))
        yield "P", x.answer("P"), estimation.after(count - 1, start)
    else:
        yield "P", x.answer("P"), (P := estimation.after(x.t, start))
        yield "L", x.answer("L"), estimation.gain(P).T


def _filter_gains(estimation: Riccati, start: Array, count: int) -> list[Array]:
    covariances = (estimation.after(k, start) for k in range(count))
    return [P @ estimation.B @ inv(estimation.pivot(P)) for P in covariances]


def _in_time(x: Sample, control: Riccati, estimation: Riccati) -> Comparisons:
    T, final, start, x0 = float(x["horizon"]), symmetric(x["terminal"]), symmetric(x["Sigma0"]), x["x0"]
    Pc, Pe = control.after(2 * T / 3, final), estimation.after(T / 3, start)
    for name, M in (("Pc", Pc), ("Pe", Pe), ("K", x.gain(control.gain(Pc))), ("L", estimation.gain(Pe).T)):
        yield name, x.answer_on(name, "t", np.array([T / 3])), M

    def rate(time: float) -> Array:
        """By the dual formula: the cost of the error, and that of the innovations."""
        P = estimation.after(time, start)
        L = estimation.gain(P).T
        return np.trace(control.Q @ P + control.after(T - time, final) @ L @ estimation.R @ L.T)

    if "cost" in x.answers:
        ends = np.trace(x0.T @ control.after(T, final) @ x0) + np.trace(final @ estimation.after(T, start))
        yield "cost", x.answer("cost"), ends + methods.integral(np.vectorize(rate), 0.0, T)


def _by_steps(x: Sample, control: Riccati, estimation: Riccati) -> Comparisons:
    """The cost comes from the second moments of the state and its prediction in the closed loop."""
    A, B, C, n, count = x["A"], x["B"], x["C"], x.n, round(float(x["horizon"]))
    final, start, none = symmetric(x["terminal"]), symmetric(x["Sigma0"]), np.zeros((x.n, x.n))
    gains = [control.gain(control.after(count - 1 - k, final)) for k in range(count)]
    filters = _filter_gains(estimation, start, count)
    yield "gains", x.gain(x.answer("gains")), np.vstack(gains)
    yield "filter_gains", x.answer("filter_gains"), np.hstack(filters)
    mean, weight = np.vstack([x["x0"]] * 2), np.block([[control.Q, control.N], [control.N.T, control.R]])
    moments, cost = mean @ mean.T + np.block([[start, none], [none, none]]), 0.0
    for K, L in zip(gains, filters):
        beside = np.zeros((2 * n, x.p))
        joint = np.block([[moments, beside], [beside.T, estimation.R]])  # with the measurement's noise
        state, estimate = np.eye(n, 2 * n + x.p), np.hstack([L @ C, np.eye(n) - L @ C, L])
        weighed = np.vstack([state, -K @ estimate])
        cost += np.trace(weight @ weighed @ joint @ weighed.T)
        ahead = np.vstack([A @ state - B @ K @ estimate, (A - B @ K) @ estimate])
        moments = ahead @ joint @ ahead.T + np.block([[estimation.Q, none], [none, none]])
    yield "cost", x.answer("cost"), cost + np.trace(final @ moments[:n, :n])
