"""Controllers and observers at work."""

from .writing import OTHER_CONVENTIONS, problem

_LAG = "A: -1, B: 1, C: 1"
PROBLEMS = {
    "run-observer": problem(
        "run-observer, A: [1 1; 0 1], B: [0; 1], C: [1 0], L: [2; 1], y: [1 3], u: [2 -1]"
    ),
    "run-observer-current": problem("run-observer, kind: current, A: 2, C: 1, L: 3/4, x0: 1, y: [5 4]"),
    "reference-loop": problem(f"reference-loop, {_LAG}, K: -4, Ki: -6", conventions=OTHER_CONVENTIONS),
    "freeze-integrator": problem(
        f"freeze-integrator, {_LAG}, K: 4, Ki: 6, feedforward: 5, u_max: 2, reference: 1"
    ),
    "freeze-integrator-steps": problem(
        "freeze-integrator, time: discrete, A: 1, B: 1, C: 1, K: 1, Ki: 1/4, u_max: 2, "
        "reference: 3, x0: -3, steps: 2"
    ),
    "receding-horizon": problem(
        "receding-horizon, time: discrete, A: 2, B: 1, Q: 1, R: 1, terminal: 1, horizon: 2, x0: 4, steps: 2"
    ),
}
