"""The tasks, one module a topic. Each writes its derivation into a record; the kernel then checks it."""

from __future__ import annotations

from collections.abc import Callable

from . import canonical, controllability, exponential, gramian, kalman, placement, riccati, spectrum
from .derivation import Answers, Derivation

SOLVERS: dict[str, Callable[[Derivation], Answers]] = {
    "charpoly": spectrum.charpoly_task,
    "expm": exponential.expm,
    "controllability": controllability.controllability,
    "observability": controllability.observability,
    "pbh": controllability.pbh,
    "canonical-form": canonical.canonical_form,
    "place": placement.place,
    "gramian": gramian.gramian,
    "kalman-decomposition": kalman.kalman_decomposition,
    "riccati": riccati.riccati,
}
