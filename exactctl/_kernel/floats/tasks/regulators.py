"""NumPy on the quadratic regulator, the Kalman filter, and the two together."""

from __future__ import annotations

import numpy as np
from numpy.linalg import inv

from ...posed import varying
from .. import methods
from ..methods import symmetric
from ..riccati import Riccati
from ..sample import Check, Comparisons, Sample
from ..values import Array
from .cheap_control import cheap_control
from .feedback import controller
from .finite_lqg import finite_lqg, optimal_observer
from .possible import can_stabilize, ruled_out
from .shared import plain_riccati
from .varying import given_at, kalman_bucy


def _control(x: Sample) -> Riccati:
    Q = np.diag(x["x_max"][:, 0] ** -2.0) if x.has("x_max") else symmetric(x["Q"])
    R = np.diag(x["u_max"][:, 0] ** -2.0) if x.has("u_max") else symmetric(x["R"])
    N = x["cross"] if x.has("cross") else np.zeros((x.n, x.m))
    if x.option("weights") == "output":
        C, D = x["C"], x["D"]
        Q, R, N = C.T @ Q @ C, R + D.T @ Q @ D, N + C.T @ Q @ D
    return Riccati(x["A"], x["B"], Q, R, N, x.discrete)


def _estimation(x: Sample) -> Riccati:
    Qw = x["Qw"] if x.has("Qw") else inv(symmetric(x["Ro"]))
    Rv = x["Rv"] if x.has("Rv") else inv(symmetric(x["Qo"]))
    return plain_riccati(x, x["A"].T, x["C"].T, x["Bw"] @ Qw @ x["Bw"].T, Rv)


def _filter_gain(equation: Riccati, P: Array) -> Array:
    return P @ equation.B @ inv(equation.pivot(P))


def _lqr(x: Sample) -> Comparisons:
    equation, P, T, final = _control(x), x.answer("P"), x["horizon"], symmetric(x["terminal"])
    ahead = first = P
    if np.inf == T:
        yield from equation.solved_by("P", P)
        yield "polynomial", x.answer("polynomial"), x.charpoly(x["A"] - x["B"] @ equation.gain(P))
    elif x.discrete:
        ahead = equation.after(float(T) - 1, final)
        yield "P", P, equation.step(ahead)
    else:
        time = np.array([float(T) / 3])
        ahead, first = equation.after(float(T - time[0]), final), equation.after(float(T), final)
        yield "P", x.answer_on("P", "t", time), ahead
        yield "K", x.gain(x.answer_on("K", "t", time)), equation.gain(ahead)
    if np.inf == T or x.discrete:
        yield "K", x.gain(x.answer("K")), equation.gain(ahead)
    if x.has("x0"):
        yield "cost", x.answer("cost"), x["x0"].T @ first @ x["x0"]


def _kalman_gain(x: Sample) -> Comparisons:
    if varying(x.question):
        yield from kalman_bucy(x)
        return
    equation, P = _estimation(x), x.answer("P")
    if x.has("Mo"):
        yield from optimal_observer(x, equation)
        return
    yield "L", x.answer("L"), _filter_gain(equation, P)
    if x.discrete:
        yield "L_prediction", x.answer("L_prediction"), equation.gain(P).T
    if x.has("P0") and not x.discrete:
        yield "P", P, equation.after(x.t, symmetric(x["P0"]))
    else:
        yield from equation.solved_by("P", P)


def _kalman_filter(x: Sample) -> Comparisons:
    def noise(name: str, k: int) -> Array:
        return symmetric(given_at(x, name, k) if varying(x.question) else x[name])

    A, C, Bw, state, P, Y = x["A"], x["C"], x["Bw"], x["x0"], symmetric(x["P0"]), x["y"]
    driven = x.has("u") and not isinstance(x["u"], str)
    estimates = []
    for k in range(Y.shape[1]):
        u = x["u"][:, [min(k, x["u"].shape[1] - 1)]] if driven else None
        L = P @ C.T @ inv(C @ P @ C.T + noise("Rv", k))
        expected = x["C"] @ state + (x["D"] @ u if driven else 0)
        state, updated = state + L @ (Y[:, [k]] - expected), P - L @ x["C"] @ P
        estimates.append(state)
        if k + 1 < Y.shape[1]:
            state, P = (
                A @ state + (x["B"] @ u if driven else 0),
                A @ updated @ A.T + Bw @ noise("Qw", k) @ Bw.T,
            )
    yield "estimates", x.answer("estimates"), np.hstack(estimates)
    yield "P", x.answer("P"), updated
    yield "L", x.answer("L"), L


def _has_horizon(x: Sample) -> bool:
    return x.has("horizon") and bool(x["horizon"] != np.inf)


def _lqg(x: Sample) -> Comparisons:
    if _has_horizon(x):
        yield from finite_lqg(x, _control(x), _estimation(x))
        return
    control, estimation, Pc, Pe = _control(x), _estimation(x), x.answer("Pc"), x.answer("Pe")
    yield from control.solved_by("Pc", Pc)
    yield from estimation.solved_by("Pe", Pe)
    K, L = control.gain(Pc), _filter_gain(estimation, Pe)
    yield "K", x.gain(x.answer("K")), K
    yield "L", x.answer("L"), L
    yield "controller", x.answer("controller"), methods.transfer(*controller(x, K, L), x.s)
    # The dual formula: the cost of the error, and that of the innovations which drive the estimate.
    missed = Pe - L @ x["C"] @ Pe if x.discrete else Pe
    yield "cost", x.answer("cost"), np.trace(control.Q @ missed + Pc @ L @ estimation.pivot(Pe) @ L.T)


def _no_lqr(x: Sample) -> Comparisons:
    yield ruled_out(True if x["horizon"] != np.inf else can_stabilize(x, _control(x)))


def _no_kalman_gain(x: Sample) -> Comparisons:
    has_a_start = x.has("Mo") or (x.has("P0") and not x.discrete)
    yield ruled_out(has_a_start or can_stabilize(x, _estimation(x)))


def _no_lqg(x: Sample) -> Comparisons:
    gains = can_stabilize(x, _control(x)), can_stabilize(x, _estimation(x))
    yield ruled_out(_has_horizon(x) or methods.both(*gains))


CHECKS: dict[tuple[str, str], Check] = {
    ("lqr", "solved"): _lqr,
    ("lqr", "impossible"): _no_lqr,
    ("cheap-control", "solved"): cheap_control,
    ("kalman-gain", "solved"): _kalman_gain,
    ("kalman-gain", "impossible"): _no_kalman_gain,
    ("kalman-filter", "solved"): _kalman_filter,
    ("lqg", "solved"): _lqg,
    ("lqg", "impossible"): _no_lqg,
}
