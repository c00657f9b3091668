"""Least values, and the Hamilton-Jacobi-Bellman equation."""

from .writing import problem

INTEGRATOR = 'ode: "x\' = u", inputs: u'

PROBLEMS = {
    "minimize-elimination": problem(
        "minimize, cost: x^2 + 2y^2, variables: [x, y], constraints: [x + y = 3], method: elimination"
    ),
    "minimize": problem(
        "minimize, cost: u^2 + 3x^2 - 2u x + 2u + 2x + 6, variables: [u, x], constraints: u + x = 3"
    ),
    "minimize-valleys": problem("minimize, cost: 3u^4 + 4u^3 - 12u^2, variables: u"),
    "minimize-impossible": problem("minimize, cost: u^3 - 3u, variables: u"),
    "hjb": problem(f"hjb, {INTEGRATOR}, cost: u^2, value: x^2/(3 - t), horizon: 2, terminal: x^2"),
    "hjb-discrete": problem(f"hjb, {INTEGRATOR}, cost: x^2 + u^2 + 2x u, value: 2x^2, time: discrete"),
    "hjb-found": problem("hjb, ode: x' = x + u, inputs: u, cost: 6x^2 + 2u^2"),
}
