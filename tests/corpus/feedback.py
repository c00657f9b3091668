"""Observers, references and integral action."""

from .writing import HIDDEN, OTHER_CONVENTIONS, PLANT, problem

_CART = "A: [0 1; 0 0], B: [0; 1], C: [1 0]"
_STEPS = "A: [1 1; 0 1], B: [1/2; 1], C: [1 0], time: discrete"
_LAG = "A: -1, B: 2, C: 3"
_BLOCKED = "A: [0 1; -2 -3], B: [0; 1], C: [0 1]"
PROBLEMS = {
    "observer-ackermann": problem(f"observer, {PLANT}, poles: [-5, -6]"),
    "observer-ccf": problem(
        f"observer, method: ccf, {PLANT}, poles: [-5, -6]", conventions=OTHER_CONVENTIONS
    ),
    "observer-matching": problem("observer, method: matching, A: [0 1; 0 0], C: [c 0], poles: [-1, -2]"),
    "observer-current": problem(f"observer, kind: current, {_STEPS}, poles: [1/2, 1/4]"),
    "observer-outputs": problem("observer, A: diag(1, 1), C: [1 1; 0 1], poles: [-2, -3]"),
    "observer-partial": problem("observer, A: [-1 0; 1 -2], C: [1 0], poles: [-4]"),
    "observer-impossible": problem(f"observer, {HIDDEN}, poles: [-4, -5, -6]"),
    "reduced-observer": problem("reduced-observer, A: [0 1; -2 -3], B: [0; 1], C: [3 1], D: 2, poles: [-5]"),
    "reduced-observer-impossible": problem("reduced-observer, A: diag(-1, 2), C: [1 0], poles: [-5]"),
    "separation": problem(f"separation, {_CART}, K: [2 3], L: [11; 30]"),
    "separation-current": problem(f"separation, kind: current, {_STEPS}, K: [1 3/2], L: [1; 1]"),
    "separation-integrator": problem(
        f"separation, {_LAG}, K: -2, Ki: -1, L: l", conventions=OTHER_CONVENTIONS
    ),
    "tracking": problem(f"tracking, {PLANT}, K: [3 1]"),
    "tracking-inputs": problem("tracking, A: 1/2, B: [1 2], C: 3, K: [1/4; 0], time: discrete"),
    "tracking-impossible": problem(f"tracking, {_BLOCKED}, K: [1 1]"),
    **{
        f"integral-action-{method}": problem(f"integral-action, method: {method}, {_LAG}, poles: [-2, -5]")
        for method in ("ackermann", "ccf", "matching")
    },
    "integral-action-weights": problem("integral-action, A: 0, B: 1, C: 1, Q: diag(5, 4), R: 1"),
    "integral-action-zero": problem(f"integral-action, {_BLOCKED}, poles: [-1, -2, -3]"),
    "integral-action-hidden": problem(
        "integral-action, A: diag(-1, 2), B: [1; 0], C: [1 1], poles: [-1, -2, -3]"
    ),
    "zero-assignment": problem(f"zero-assignment, {_CART}, K: [2 3], L: [9; 20], zeros: [-4, -6]"),
    "zero-assignment-current": problem(
        "zero-assignment, kind: current, A: 1/2, B: 2, C: 3, K: 1/8, L: 1/4, zeros: [1/3], time: discrete"
    ),
    "zero-assignment-at-dc": problem(f"zero-assignment, {_LAG}, K: 2, L: 4, zeros: [0]"),
    "zero-assignment-hidden": problem(f"zero-assignment, {_LAG}, K: 0, L: 4, zeros: [-2]"),
    "anti-windup": problem(f"anti-windup, {_LAG}, K: 2, Ki: 1, L: 3, poles: [-5, -6]"),
    "anti-windup-current": problem(
        "anti-windup, kind: current, A: 1/2, B: 1, C: 1, time: discrete, "
        "K: 3/2, Ki: 1, L: 1/2, poles: [0, 1/2]"
    ),
    "anti-windup-impossible": problem(f"anti-windup, {_LAG}, K: 2, Ki: 0, L: 3, poles: [-5, -6]"),
}
