"""The quadratic regulator, the Kalman filter, and the two together."""

from .writing import OTHER_CONVENTIONS, problem

_CART = "A: [0 1; 0 0], B: [0; 1], C: [1 0]"
_WALK = "A: 1, B: 1, C: 1, time: discrete"
PROBLEMS = {
    "kalman-filter-varying": problem("kalman-filter, A: 1, C: 1, Qw: k + 1, Rv: 2^k, x0: 0, P0: 1, y: [1 2]"),
    "kalman-bucy": problem("kalman-gain, A: 0, C: t, Qw: 0, Rv: 1, P0: 2"),
    "lqr-bryson": problem(f"lqr, {_CART}, x_max: [1/2, 2], u_max: 2, x0: [1; 2]"),
    "lqr-output": problem(
        "lqr, weights: output, A: 1, B: 1, C: 2, D: 1, Q: 1, R: 1", conventions=OTHER_CONVENTIONS
    ),
    "lqr-horizon": problem("lqr, A: 1, B: 1, Q: 6, R: 2, horizon: 2, terminal: 1, x0: 3"),
    "lqr-steps": problem(f"lqr, {_WALK}, Q: 3, R: 2, cross: 1, horizon: 4, terminal: 1"),
    "lqr-impossible": problem("lqr, A: [-1 0; 0 1], B: [1; 0], Q: eye(2), R: 1"),
    "kalman-gain-weights": problem(f"kalman-gain, {_CART}, Qo: 4, Ro: [4 0; 0 1/4]"),
    "kalman-gain-discrete": problem("kalman-gain, A: 2, C: 1, Qw: 1, Rv: 3, time: discrete"),
    "kalman-gain-in-time": problem("kalman-gain, A: 0, C: 1, Qw: 0, Rv: r, P0: 2", assume="r > 0"),
    "kalman-gain-impossible": problem("kalman-gain, A: [-1 0; 0 2], C: [1 0], Qw: eye(2), Rv: 1"),
    "kalman-filter": problem(f"kalman-filter, {_WALK}, Qw: 1, Rv: 2, x0: 1, P0: 6, y: [4 5 3], u: [2 -1 0]"),
    "lqg-continuous": problem("lqg, A: 1, B: 1, C: 1, Q: 6, R: 2, Qw: 24, Rv: 3"),
    "lqg-discrete": problem(f"lqg, weights: output, {_WALK}, Q: 1, R: 2, Qw: 4, Rv: 3"),
    "lqg-steps": problem(
        f"lqg, {_WALK}, Q: 1, R: 2, Qw: 4, Rv: 3, x0: 2, Sigma0: 1, terminal: 2, horizon: 2"
    ),
    "lqg-horizon": problem(
        "lqg, A: 0, B: 1, C: 1, Q: 0, R: 2, Qw: 0, Rv: 3, Sigma0: 1, terminal: 2, horizon: 1"
    ),
    "kalman-gain-initial-weight": problem(f"kalman-gain, {_WALK}, Qo: 1/2, Ro: 1, Mo: 1/6, steps: 2"),
    "cheap-control": problem("cheap-control, A: [0 1; -2 -3], B: [0; 1], C: [-4 1]"),
    "cheap-control-discrete": problem("cheap-control, A: [0 1; -1/2 1], B: [0; 1], C: [2 1], time: discrete"),
    "lqg-impossible": problem("lqg, A: [0 1; 0 0], B: [0; 1], C: [0 1], Q: eye(2), R: 1, Qw: eye(2), Rv: 1"),
}
