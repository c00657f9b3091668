"""Subspaces, least squares and singular values."""

from .writing import problem

PROBLEMS = {
    "subspaces-deficient": problem("subspaces, M: [1 3 1; 2 6 3; 1 3 2]"),
    "least-squares-line": problem("least-squares, M: [1 1; 1 2; 1 3], b: [1; 2; 2]"),
    "svd-square": problem("svd, M: [3 0; 4 5]"),
    "svd-complex": problem("svd, G: '[2/(s + 1), 1]', w: 1"),
    "svd-at-a-pole": problem("svd, G: '[1/(s^2 + 1), 1]', w: 1"),
}
