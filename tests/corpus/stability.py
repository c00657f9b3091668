"""Stability, the tables of Routh and Jury, and PID control."""

from .writing import PLANT, problem

PROBLEMS = {
    "stability-hidden": problem("stability, A: [-1 0; 0 1], B: [1; 0], C: [1 1]"),
    "stability-blocks": problem("stability, A: [0 0 1; 0 0 2; 0 0 -3]"),
    "stability-parameter": problem("stability, A: [a 1; 0 1/2], time: discrete"),
    "routh-zero-row": problem("routh, polynomial: s^4 + s^3 + 5s^2 + 4s + 4"),
    "routh-zero-pivot": problem("routh, polynomial: s^4 + s^3 + 2s^2 + 2s + 3"),
    "routh-range": problem("routh, polynomial: s^3 + k s^2 + k s + 2"),
    "jury-counts": problem("jury, polynomial: z^2 - 2z + 1/2"),
    "jury-singular": problem("jury, polynomial: z^2 - 2.5z + 1"),
    "jury-range": problem("jury, polynomial: z^2 - z + g"),
    "pid-poles": problem("pid, G: 1/(s + 1)^2, poles: [-2, -3, -4], h: 1/2"),
    "pid-discrete": problem("pid, G: 1/(z - 1/2), poles: [0, 1/4], terms: pi"),
    "pid-impossible": problem("pid, G: 1/s^3, poles: [-1, -2, -3], terms: pd"),
    "pid-gains": problem(f"pid, {PLANT}, kp: g"),
}
