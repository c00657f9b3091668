"""The tasks about frequency responses, margins and norms."""

from __future__ import annotations

from .signature import KIND, LOOP, G, Input, L, Task

TITLE = "Frequency response and robustness"
_PLANT = ("G|A+B+C",)

TASKS = (
    Task(
        "frequency-response",
        "magnitude, phase and bandwidth",
        _PLANT,
        "D",
        (
            G,
            Input(
                "w",
                "scalar",
                "the frequency; if left out, the variable w",
                sign="nonnegative",
                symbol="omega",
            ),
        ),
        {
            "magnitude": "|G|",
            "phase": "in radians",
            "bandwidth": "where the power is half that at DC, or null",
            "value": "G(jw), or in discrete time G(e^(jw)); null at a pole",
            "magnitude_db": "in decibels; null where the magnitude is 0",
            "phase_degrees": "the phase in degrees",
        },
        {"G": "4/(s^2 + 2s + 4)"},
        reserves=("w",),
        takes_delay=True,
    ),
    Task(
        "margins",
        "gain, phase and delay margins",
        (),
        "D",
        LOOP,
        {
            "gain_margin": "the factor up to which the loop stays stable",
            "lower_gain_margin": "and that down to which it does",
            "phase_margin": "in degrees; oo with no crossover",
            "crossover": "the frequency of that margin",
            "delay_margin": "the least delay that makes the loop unstable",
            "gain_margin_db": "the gain margin in decibels",
            "phase_crossover": "the frequency of the gain margin",
        },
        {"G": "1/(s(s + 1)(s + 2))", "controller": "sqrt(10)"},
        takes_delay=True,
    ),
    Task(
        "nyquist",
        "the Nyquist plot, and stability by its criterion",
        (),
        "D",
        LOOP,
        {
            "P": "the number of unstable poles of the open loop",
            "N": "the clockwise turns round -1; null if the plot passes through it",
            "Z": "N + P, the number of unstable poles of the closed loop",
            "stable": "whether the closed loop is",
            "crossings": "the finite values of L on the real axis, above frequency zero",
        },
        {"G": "4/(s(s + 1)(s + 3))"},
        takes_delay=True,
        sketches=True,
        rounds_samples=True,
    ),
    Task(
        "norm",
        "the H-infinity and H2 norms",
        _PLANT,
        "D",
        (G,),
        {"hinf": "the peak gain", "peak_frequency": "where it is reached", "h2": "the H2 norm"},
        {"G": "1/(s^2 + s + 1)"},
    ),
    Task(
        "small-gain",
        "robust stability by the small-gain theorem",
        _PLANT,
        "D",
        (G, Input("uncertainty", "transfer", "a stable system in feedback with G", "mp", symbol="Delta")),
        {
            "margin": "one over the peak gain of G",
            "gain": "with an uncertainty: the peak gain of G times it",
            "guaranteed": "whether that is below 1",
        },
        {"G": "2/(s + 1)", "uncertainty": "-s/(s + 10)"},
    ),
    Task(
        "observer-noise",
        "how measurement noise reaches an observer's error",
        ("A", "C", "L"),
        "",
        (L, KIND),
        {"G": "from the noise to x - estimate", "bandwidth": "for one state: that of G"},
        {"A": "[0 1; 0 0]", "C": "[1 0]", "L": "[11; 30]"},
    ),
)
