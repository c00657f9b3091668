"""The tasks that are sketched by rules."""

from __future__ import annotations

from dataclasses import replace

from .signature import PERIOD, G, Input, Task

TITLE = "Sketches by rules"
_PLANT = ("G|A+B+C",)

TASKS = (
    Task(
        "root-locus",
        "the roots of 1 + K G = 0 for K > 0, rule by rule",
        _PLANT,
        "D",
        (
            replace(G, about="the open loop; a factor K in it is taken as the gain"),
            Input("point", "scalar", "to test by the angle condition", symbol="p_0", is_complex=True),
        ),
        {
            "centroid": "where the asymptotes meet; null if there are none",
            "asymptotes": "their angles, in degrees from 0 up to 360",
            "breakaway": "the real points where branches meet, break-in points too",
            "crossings": "the frequencies above 0 at which a branch meets the stability boundary",
            "crossing_gains": "K at each of them",
            "departure_angles": "from the poles above the real axis, in degrees above -180 and up to 180",
            "arrival_angles": "likewise, at the zeros above the real axis",
            "stable": "the condition on K for a stable closed loop",
            "gain": "with a point: K there, or null if the point is off the locus",
        },
        {"G": "1/(s(s + 2)(s + 4))"},
        reserves=("K",),
        positive=("K",),
        sketches=True,
        rounds_samples=True,
    ),
    Task(
        "bode",
        "the straight-line Bode plot; for a G in z, that in the w-plane",
        _PLANT,
        "D",
        (G, PERIOD),
        {
            "gain": "of the time-constant form",
            "integrators": "the number of poles at 0; negative for zeros there",
            "corners": "the distinct moduli of the other poles and zeros, rising",
            "slopes": "in dB a decade, from low frequency up",
        },
        {"G": "100(s + 1)/(s(s + 10))"},
        sketches=True,
        rounds_samples=True,
        stateless=True,
        takes_delay=True,
    ),
)
