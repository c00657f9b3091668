"""Frequency responses, margins and norms."""

from .writing import PLANT, problem

PROBLEMS = {
    "frequency-response-resonant": problem("frequency-response, G: 4/(s^2 + 2s + 4)"),
    "frequency-response-discrete": problem("frequency-response, G: 1/(2z - 1), w: pi/3"),
    "frequency-response-parameter": problem("frequency-response, G: 1/(s + g)", assume="g > 0"),
    "margins-integrator": problem("margins, G: 1/(s(s + 1)(s + 2)), controller: sqrt(10)"),
    "margins-state": problem("margins, A: 1, B: 1, K: 2, loop: state"),
    "margins-discrete": problem("margins, G: 1/(z - 1)"),
    "margins-unstable": problem("margins, G: 1/(2s - 4)"),
    "margins-dead-time": problem("margins, G: 2exp(-s/2)/s"),
    "nyquist-integrator": problem("nyquist, G: 6/(s(s + 1)^2)"),
    "nyquist-state": problem("nyquist, A: 1, B: 1, K: 2, loop: state"),
    "nyquist-gain": problem("nyquist, G: g/(z - 2)", assume="g > 0"),
    "norm-resonant": problem("norm, G: 1/(s^2 + s + 1)"),
    "norm-matrix": problem("norm, A: [-1 0; 0 -1], B: [1 1; 0 1], C: [1 0; 0 1]"),
    "norm-unstable": problem("norm, G: 1/(s - 1)"),
    "small-gain-lag": problem("small-gain, G: 2/(s + 1), uncertainty: -s/(s + 4)"),
    "small-gain-unstable": problem("small-gain, G: 1/(z - 2)"),
    "observer-noise-prediction": problem(f"observer-noise, {PLANT}, L: [2; 1]"),
    "observer-noise-current": problem("observer-noise, A: 1, C: 1, L: 1/2, time: discrete, kind: current"),
}
