"""The tasks on a state-space model, at the usual size and at a large one."""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from typing import Any

import sympy as sp
from measuring import GIGABYTE, Rows, Settings, Timing, ours, verdict
from systems import columns, complex_modes, dense, integer_modes, irreducible, scattered

import exactctl
from exactctl._catalog import TASKS, Task

TARGET = 1.0  # seconds, for any part with four states
CAP = 5.0  # after which such a part is stopped
LARGE = 30
AT_THIRTY = """charpoly controllability observability pbh canonical-form place gramian kalman-decomposition
    transfer-function minimal transform stability lyapunov observer reduced-observer tracking
    integral-action eigen expm""".split()


def plant(A: sp.Matrix, m: int = 1) -> dict[str, Any]:
    """All that a task may need, for a stable A with m inputs and outputs."""
    n, B, C = A.rows, columns(A, m), columns(A.T, m).T
    poles = [-2 + 3 * sp.I, -2 - 3 * sp.I, *range(-3, -n - 1, -1)]
    K = exactctl.solve("place", A=A, B=B, poles=poles).answers["K"]
    L = exactctl.solve("observer", A=A, C=C, poles=poles).answers["L"]
    model = {"A": A, "B": B, "C": C, "K": K, "L": L, "poles": poles, "zeros": poles, "h": "1/2", "u_max": 1}
    weights = {"Q": sp.eye(n), "R": sp.eye(m), "Bw": B, "Qw": sp.eye(m), "Rv": sp.eye(m)}
    return model | weights | {"T": sp.ones(n).upper_triangular(), "x0": B[:, 0], "u": "step", "decay": 1}


def inputs(task: Task, data: dict[str, Any]) -> dict[str, Any]:
    """The inputs that the task's example has, with a model in place of its transfer function."""
    found = {x: data[x] for name in task.example for x in ("ABC" if name == "G" else [name]) if x in data}
    if task.name == "gramian":
        found["C"] = data["C"]
    if task.name == "reduced-observer":
        found["poles"] = data["poles"][: data["A"].rows - data["C"].rows]
    if task.name == "integral-action":
        found["poles"] = data["poles"] + [-1] * data["C"].rows
    return found


def variants(data: dict[str, Any]) -> Iterator[tuple[Task, dict[str, Any]]]:
    """The tasks that this data is enough for. One of the core comes with each of its choices."""
    for task in TASKS.values():
        if task.example.keys() <= {"G", *data} and task.name not in ("pid", "realize", "transition"):
            core = task.inputs if task.topic == "core" else ()
            choices = [[(i.name, choice) for choice in i.choices] for i in core if i.choices]
            for chosen in map(dict, itertools.product(*choices)):
                yield task, chosen
                if any(i.kind == "horizon" and not i.goes_with for i in core):
                    yield task, chosen | {"horizon": 1}


def four_states(settings: Settings) -> Rows:
    """Dense systems with four states: the slowest system of each task"""
    systems = {"integer eigenvalues": plant(integer_modes(4))}
    if settings.full:
        systems |= {
            "complex pairs": plant(complex_modes()),
            "Jordan block": plant(dense(sp.diag(sp.Matrix.jordan_block(3, -1), -2))),
            "complex pairs, two inputs and outputs": plant(complex_modes(), 2),
            "irreducible quartic": plant(irreducible(4, 7, 5, 2)),
        }
    yield "task", "slowest system", "exactctl", f"under {TARGET:g} s"
    for task, chosen in variants(systems["integer eigenvalues"]):
        names = [x for x in systems if task.topic == "core" or "two inputs" not in x]
        timings = ours(task.name, *(inputs(task, systems[name]) | chosen for name in names), cap=CAP)
        timing, name = max(zip(timings, names), key=lambda pair: _badness(pair[0]))
        label = ", ".join([task.name, *(f"{key}: {value}" for key, value in chosen.items())])
        yield label, name, str(timing), verdict(_badness(timing) < (False, TARGET))


def _badness(timing: Timing) -> tuple[bool, float]:
    """A part that failed ranks above any that was merely slow. A proof of impossibility is a result."""
    return timing.error not in ("", "impossible"), timing.seconds


def thirty_states(settings: Settings) -> Rows:
    """Tasks with 30 states"""
    data = plant(scattered(LARGE, shift=40))
    yield "task", "exactctl", "peak memory", "under 1 GB"
    for name in AT_THIRTY if settings.full else AT_THIRTY[:3]:
        (timing,) = ours(name, inputs(TASKS[name], data))
        met = timing.answered and timing.megabytes < GIGABYTE
        yield name, str(timing), f"{timing.megabytes:.0f} MB", verdict(met)
