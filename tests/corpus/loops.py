"""Feedback loops and least values."""

from .writing import problem

INTEGRATOR = 'ode: "x\' = u", inputs: u'

PROBLEMS = {
    "feedback": problem("feedback, G: 1/(s(s + 2)), controller: 4(s + 1)/(s + 3)"),
    "feedback-cancelled": problem("feedback, G: 1/(s - 1), controller: (s - 1)/(s + 1)"),
    "feedback-gain": problem("feedback, G: 1/(z - 1/2), controller: g", assume="g > 0"),
    "feedback-state": problem("feedback, A: [0 1; 0 0], B: [0; 1], K: [2 3]"),
    "bode-integral": problem("bode-integral, G: 3/(s - 1)"),
    "bode-integral-state": problem("bode-integral, A: 2, B: 1, K: 3/2, time: discrete"),
    "bode-integral-impossible": problem("bode-integral, G: 1/(s - 2)"),
    "minimize": problem(
        "minimize, cost: u^2 + 3x^2 - 2u x + 2u + 2x + 6, variables: [u, x], constraints: u + x = 3"
    ),
    "minimize-valleys": problem("minimize, cost: 3u^4 + 4u^3 - 12u^2, variables: u"),
    "minimize-impossible": problem("minimize, cost: u^3 - 3u, variables: u"),
    "hjb": problem(f"hjb, {INTEGRATOR}, cost: u^2, value: x^2/(3 - t), horizon: 2, terminal: x^2"),
    "hjb-discrete": problem(f"hjb, {INTEGRATOR}, cost: x^2 + u^2 + 2x u, value: 2x^2, time: discrete"),
}
