"""The tasks about transient specifications and classical compensators."""

from __future__ import annotations

from dataclasses import replace

from .signature import PERIOD, G, Input, Task, choice, wanted_poles

TITLE = "Transients and compensators"

TASKS = (
    Task(
        "step-info",
        "overshoot, and the rise, peak and settling times of a step response",
        ("G|A+B+C",),
        "D",
        (
            G,
            Input(
                "band",
                "scalar",
                "for settling, as a share of the final value",
                default="1/50",
                symbol="delta",
            ),
        ),
        {
            "final_value": "the gain at DC; if it is 0, the next four are null",
            "overshoot": "in percent of the final value; 0 if none",
            "peak_time": "of the greatest overshoot; null with none",
            "rise_time": "from first reaching 10% to first reaching 90%",
            "settling_time": "from which on the response stays within the band",
            "zeta": "in s, for two poles and no zero: the damping ratio",
            "natural_frequency": "and the natural frequency",
        },
        {"G": "4/(s^2 + 2s + 4)"},
        reserves=("k",),
    ),
    Task(
        "pole-region",
        "where a dominant pair of poles meets limits on the step response",
        (),
        "",
        (
            Input("overshoot", "scalar", "the most, in percent", sign="nonnegative", symbol="M_p"),
            Input("settling_time", "scalar", "the longest, as 4/sigma", sign="positive", symbol="t_s"),
            Input("band", "scalar", "for settling, if not 0.02; 0.05 gives 3/sigma", symbol="delta"),
            Input("peak_time", "scalar", "the longest", sign="positive", symbol="t_p"),
            Input("rise_time", "scalar", "the longest, as 1.8/omega_n", sign="positive", symbol="t_r"),
            Input("h", "scalar", "a sampling period, for the region in z", sign="positive"),
        ),
        {
            "zeta": "the least damping ratio that the overshoot allows",
            "sigma": "the least rate of decay that the settling time allows",
            "damped_frequency": "the least that the peak time allows",
            "natural_frequency": "the least that the rise time allows",
            "poles": "with two limits: where their edges meet, or null",
            "radius": "with h and a settling time: the largest size of a pole in z",
            "z_poles": "with h: those poles in z",
        },
        {"overshoot": "10", "settling_time": "2"},
    ),
    Task(
        "compensator",
        "a controller from wanted poles, or a lead or a lag",
        ("G|A+B+C",),
        "D",
        (
            G,
            choice(
                "kind",
                "of design",
                "poles lead lag",
                poles="unknowns controller poles|polynomial",
                lead="phase_margin crossover+h?",
                lag="crossover+h? factor",
            ),
            Input("unknowns", "names", "the letters in the controller that are to be found"),
            Input("controller", "transfer", "its form, under negative feedback", "mp", symbol="G_c"),
            *wanted_poles(""),
            Input(
                "phase_margin",
                "scalar",
                "for a lead, in degrees",
                sign="positive",
                symbol="PM",
                in_degrees=True,
            ),
            Input("crossover", "scalar", "the gain crossover frequency", sign="positive", symbol="omega_c"),
            Input("factor", "scalar", "by which a lag raises the gain at DC", sign="positive", symbol="beta"),
            replace(PERIOD, about="for a lead or a lag in z, the sampling period; else 1"),
        ),
        {
            "controller": "in series with G; each unknown is an answer too, under its own name",
            "polynomial": "of the closed loop, monic and with nothing cancelled",
            "stable": "whether the closed loop is",
        },
        {
            "G": "1/(s(s + 2))",
            "controller": "K(s + a)/(s + b)",
            "unknowns": "[K, a, b]",
            "poles": "[-3 ± 3j, -4]",
        },
        rounds_samples=True,
    ),
)
