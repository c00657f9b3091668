"""The tasks that make one form of a model from another."""

from .writing import HIDDEN, OTHER_CONVENTIONS, PLANT, problem

PENDULUM = "ode: \"q'' + q' + 3 sin(q) = tau\", inputs: [tau]"
CART = "ode: [\"2x'' + cos(q) q'' - sin(q) q'^2 = f\", \"q'' + cos(q) x'' - g sin(q) = 0\"], inputs: [f]"
BIPROPER = "G: (2s^2 + 3s + 7)/(s^2 + 3s + 2)"

PROBLEMS = {
    "discretize-block": problem("discretize, A: [0 1; 0 0], B: [0; 2], h: 1/2, route: block"),
    "discretize-inverse": problem("discretize, A: [-1 0; 0 -2], B: [1; 3], h: h, route: inverse"),
    "transfer-solved": problem("transfer-function, A: [0 1; -2 -3], B: [0; 1], C: [3 1], method: solve"),
    "linearize": problem(f"linearize, {PENDULUM}, outputs: [2 q + tau], at: {{q: pi/3}}"),
    "linearize-implicit": problem(f"linearize, {CART}"),
    "linearize-discrete": problem(
        'linearize, ode: "x(k+1) = x(k)^2 + u(k)", inputs: u, at: {x: 2}, time: discrete'
    ),
    "linearize-impossible": problem(f"linearize, {PENDULUM}, at: {{tau: 5}}"),
    "linearize-first": problem(f"controllability, {PENDULUM}"),
    "equilibria": problem("equilibria, ode: \"q'' + q' - q + q^2 = 0\""),
    "trackable-states": problem('trackable-states, ode: ["x\' = cos(q)", "q\' = r"], inputs: r, outputs: 2x'),
    "transfer-function": problem(f"transfer-function, {PLANT}, D: 2"),
    "transfer-function-matrix": problem('transfer-function, G: "[1/s, 2/(s + 3); 1/s, 1/(s + 1)]"'),
    "transfer-function-parameter": problem("transfer-function, G: (z + 2)/(z + a)"),
    **{
        f"realize-{form}": problem(f"realize, form: {form}, {BIPROPER}") for form in ("controllable", "modal")
    },
    **{
        f"realize-{form}": problem(f"realize, form: {form}, {BIPROPER}", conventions=conventions)
        for form, conventions in (("observable", OTHER_CONVENTIONS), ("markov", ""))
    },
    "realize-equation": problem("realize, ode: \"y'' + 3y' + 2y = u' + 4u\", inputs: u"),
    "realize-improper": problem("realize, G: (s^2 + 1)/(s + 1)"),
    "realize-first": problem("observability, G: (s + 1)/((s + 1)(s + 2))"),
    "minimal": problem(f"minimal, {HIDDEN}"),
    "transform": problem(f"transform, {PLANT}, T: [2 1; 1 1]"),
    **{
        f"discretize-{method}": problem(
            f"discretize, method: {method}, A: [0 1; 0 -2], B: [0; 1], C: [1 0], h: 1/2"
        )
        for method in ("zoh", "euler", "tustin")
    },
    "discretize-dead-time": problem("discretize, G: 2exp(-0.3s)/(s + 1), h: 0.5"),
    "discretize-backward": problem("discretize, method: backward, G: 3(s + 1)/(s + 4), h: 1/2"),
    "discretize-foh": problem("discretize, method: foh, G: 1/(s + 1), h: 1/2"),
    "discretize-matched": problem("discretize, method: matched, G: (s + 1)/(s + 3), h: 1/2"),
    "discretize-impossible": problem("discretize, method: tustin, A: 4, h: 1/2"),
}
