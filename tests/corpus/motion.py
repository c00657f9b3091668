"""The tasks about how the state moves."""

from .writing import SAMPLED, problem

_CART = "A: [0 1; 0 0], B: [0; 1]"
_STEPPED = "A: [1 1; 0 1], B: [0; 1], time: discrete"
PROBLEMS = {
    "response-varying": problem("response, A: -1/(t + 1), B: 2t, C: 3, x0: 2, u: step"),
    "steer-varying": problem("steer, A: [0 1; 0 0], B: [0; t], x0: [0; 1], target: [1; 0], horizon: 2"),
    "steer-varying-blind": problem("steer, A: [0 1; 0 0], B: [t; 1], target: [1; 0], horizon: 1"),
    "reconstruct-gramian": problem(
        "reconstruct, A: [0 1; 0 0], C: [1 0], y: 3 + 2t, method: gramian, horizon: 1"
    ),
    "eigen-defective": problem("eigen, A: [1 1 0; 0 1 0; 0 1 2]"),
    "eigen-complex": problem("eigen, A: [0 1; -5 -2]"),
    "power-singular": problem("power, A: [1 1; 1 1]"),
    "power-laplace": problem("power, method: laplace, A: [1 -1; 1 1]"),
    "power-jordan": problem("power, method: jordan, A: [0 1; -1/4 1]"),
    "power-series": problem("power, method: series, A: [2 1; 0 2]"),
    "power-blocks": problem("power, A: [2 0 1 0; 0 0 0 0; 0 0 3 0; 0 0 0 2]"),
    "power-triangular": problem("power, A: [2 1 0; 0 3 1; 0 0 0]"),
    "response-delayed": problem("response, G: z^-3 (z + 1)/(2z - 1), u: step"),
    "transition-commuting": problem("transition, A: [-1 t; -t -1]"),
    "transition-triangular": problem("transition, A: [0 0; t -1]"),
    "transition-discrete": problem("transition, A: [1 k; 0 1], time: discrete"),
    "response-step": problem("response, A: [-1 1; 0 -2], B: [2; 4], C: [1 0], D: 2, x0: [1; 3], u: step"),
    "response-resonance": problem("response, A: [0 1; -1 0], B: [0; 1], u: 2 sin(t)"),
    "response-pulse": problem(f"response, {SAMPLED}, u: impulse"),
    "steer-cart": problem(f"steer, {_CART}, x0: [0; 1], target: [1; 0], horizon: 2"),
    "steer-discrete": problem(f"steer, {_STEPPED}, target: [1; 0], horizon: 3"),
    "steer-out-of-reach": problem("steer, A: [1 0; 0 2], B: [1; 0], target: [0; 1], horizon: 1"),
    "reconstruct-driven": problem(f"reconstruct, {_CART}, C: [1 0], y: 3 + 2t + t^2/2, u: step"),
    "reconstruct-samples": problem(f"reconstruct, {_STEPPED}, C: [1 0], y: [1 3 6], u: [1 0 0]"),
    "reconstruct-hidden": problem("reconstruct, A: [0 1; 0 0], C: [0 1], y: 2"),
}
