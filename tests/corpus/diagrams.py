"""Block diagrams."""

from .writing import problem

PROBLEMS = {
    "blocks": problem(
        "blocks, signals: [e = r - y, u = g*e, y = (u + d)/(s + 3)], inputs: [r, d], outputs: y"
    ),
    "blocks-mason": "    given: {G1: 2/z, H1: 3}\n"
    + problem(
        "blocks, signals: [x = G1*(r - H1*x), y = (x - y)/z + 2r], inputs: r, outputs: y, method: mason"
    ),
}
