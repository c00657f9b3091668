"""The Laplace and z transforms, and the responses that rest on them."""

from .writing import problem

PROBLEMS = {
    "laplace-rules": problem("laplace, f: t exp(-2t) + 3 sin(2t) + t heaviside(t - 1)"),
    "laplace-samples": problem("laplace, f: 2t, h: 1/2"),
    "inverse-laplace-delays": problem("inverse-laplace, F: (1 - exp(-2s))/(s(s + 1))"),
    "inverse-laplace-unsettled": problem("inverse-laplace, F: z/((z - 2)(z - 1))"),
    "response-dead-time": problem("response, G: exp(-s)/(s + 2), u: step, method: state"),
    "response-resolvent": problem(
        "response, A: 1/2, B: 1, C: 2, x0: 1, u: step, time: discrete, method: laplace, samples: 3"
    ),
}
