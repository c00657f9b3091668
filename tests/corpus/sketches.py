"""The root locus and the straight-line Bode plot."""

from .writing import problem

PROBLEMS = {
    "root-locus-complex-poles": problem("root-locus, G: s/(s^2 - 2s + 2), point: -1"),
    "root-locus-discrete": problem("root-locus, G: (z + 1)/(z(z - 1))"),
    "bode-resonant-delayed": problem("bode, G: 50(s - 2)*exp(-s/10)/(s(s^2 + 2s + 25))"),
    "bode-discrete": problem("bode, G: 1/(z - 1/3), h: 1/2"),
}
