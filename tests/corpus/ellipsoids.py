"""Lyapunov equations, saturation and linear matrix inequalities."""

from .writing import OTHER_CONVENTIONS, problem

PROBLEMS = {
    "lyapunov-integral": problem("lyapunov, A: [-1 0; 0 -2], Q: [2 1; 1 3], method: integral"),
    "lyapunov": problem("lyapunov, A: [0 1; -2 -3]"),
    "lyapunov-parameter": problem("lyapunov, A: [0 1; -1 -c]"),
    "lyapunov-singular": problem("lyapunov, A: [2 1; 0 1/2], time: discrete"),
    "lyapunov-function-lasalle": problem(
        'lyapunov-function, ode: ["x1\' = x2", "x2\' = -x1^3 - 2x2"], V: x1^4 + 2x2^2'
    ),
    "lyapunov-function-discrete": problem(
        'lyapunov-function, ode: ["x1\' = x2", "x2\' = -x1"], V: x1^2 + x2^2, time: discrete'
    ),
    "lyapunov-function-unstable": problem('lyapunov-function, ode: ["x\' = x^3"], V: x^2'),
    "saturation-inputs": problem("saturation, A: [0 1; 0 0], B: [1 0; 0 1], K: [1 0; 1 2], u_max: [1, 2]"),
    "saturation-scalar": problem(
        "saturation, A: 2, B: 1, K: -3/2, u_max: 3, time: discrete", conventions=OTHER_CONVENTIONS
    ),
    "saturation-unstable": problem("saturation, A: [0 1; 2 0], B: [0; 1], K: [1 1], u_max: 1"),
    "lmi-decay": problem("lmi, A: [0 1; 2 0], B: [0; 1], decay: 1"),
    "lmi-limits": problem("lmi, A: [0 1; 0 0], B: [0; 1], x0: [1; 0], u_max: 1, x_max: 2"),
    "lmi-stuck": problem("lmi, A: [1 0; 0 2], B: [1; 0]"),
    "lmi-infeasible": problem("lmi, A: 2, B: 1, x0: 2, u_max: 1, time: discrete"),
}
