"""Transient specifications and classical compensators."""

from .writing import problem

PROBLEMS = {
    "step-info-pair": problem("step-info, G: 4/(s^2 + 2s + 4)"),
    "step-info-sampled": problem("step-info, G: 3/(4z + 2), band: 1/5"),
    "step-info-unstable": problem("step-info, G: 1/(2s - 3)"),
    "pole-region-sampled": problem("pole-region, settling_time: 2, peak_time: pi/3, h: 1/2"),
    "pole-region-band": problem("pole-region, settling_time: 2, peak_time: 1, band: 0.05"),
    "pole-region-damping": problem("pole-region, overshoot: 10, settling_time: 4, rise_time: 1"),
    "compensator-poles": problem(
        "compensator, G: 1/(s + 1), controller: g + c/s, unknowns: [g, c], poles: [-2 ± 2j]"
    ),
    "compensator-lead": problem("compensator, G: 1/s^2, kind: lead, phase_margin: 30, crossover: 3"),
    "compensator-lag": problem("compensator, G: 2/s, kind: lag, crossover: 2, factor: 4"),
    "compensator-lag-in-z": problem("compensator, G: 1/(z - 1), kind: lag, crossover: pi/2, factor: 4"),
    "compensator-too-much": problem("compensator, G: 1/s^3, kind: lead, phase_margin: 30, crossover: 1"),
}
UNTYPABLE = ("step-info-pair",)
