"""Balancing, directions and pairings."""

from .writing import problem

PROBLEMS = {
    "balance-truncated": problem("balance, A: [-1 0; 0 -2], B: [2 0; 0 1], C: [3 0; 0 4], order: 1"),
    "balance-already": problem("balance, A: [-1/4 -1/3; -1/3 -1/2], B: [1; 1], C: [1 1], order: 1"),
    "balance-unstable": problem("balance, A: 2, B: 1, C: 1"),
    "directions-one-zero": problem("directions, G: '[(s - 3)/(s + 1), 2/(s + 1); 0, 1]'"),
    "rga-crossed": problem("rga, G: '[1/(s + 1), -6/(s + 2); 2/(s + 1), 1/(s + 1)]'"),
    "rga-singular": problem("rga, G: '[1/(s + 1), 2; 1, 4/(s + 2)]'"),
}
