"""Ordinary coursework on random plants with decimal entries, with parts that build on each other."""

from __future__ import annotations

import random
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
import yaml
from measuring import NoAnswer, Rows, Settings, timed, verdict

import exactctl

QUICK, SLOW, CAP = 2.0, 10.0, 30.0  # seconds
MOST_LINES = 250
Part = dict[str, Any]


@dataclass(frozen=True)
class Problem:
    """Its last part is the one that is measured. The others only make its data."""

    name: str
    given: dict[str, str]
    parts: list[Part]


def typed(M: Any) -> str:
    return "[" + "; ".join(" ".join(f"{x:g}" for x in row) for row in np.atleast_2d(M)) + "]"


def plant(draw: random.Random, n: int, *, discrete: bool) -> dict[str, str]:
    """Stable, controllable and observable, with one decimal in each entry."""
    largest = 9 if discrete else 30
    while True:
        A, B, C = (
            np.array([[draw.randint(-largest, largest) / 10 for _ in range(cols)] for _ in range(rows)])
            for rows, cols in ((n, n), (n, 1), (1, n))
        )
        poles, powers = np.linalg.eigvals(A), [np.linalg.matrix_power(A, i) for i in range(n)]
        is_stable = max(abs(poles)) < 0.95 if discrete else max(poles.real) < -0.1
        tests = np.hstack([M @ B for M in powers]), np.vstack([C @ M for M in powers])
        if is_stable and all(np.linalg.matrix_rank(M) == n for M in tests):
            return {
                "A": typed(A),
                "B": typed(B),
                "C": typed(C),
                "time": "discrete" if discrete else "continuous",
            }


def chains(n: int, *, discrete: bool) -> Iterator[list[Part]]:
    in_disc, on_the_left = [0.2, 0.35, 0.5, 0.65][:n], [-1.5, -2.5, -3.2, -4][:n]
    poles = in_disc if discrete else on_the_left
    x0, weights = typed([[1], [-2], [0.5], [0]][:n]), {"Q": f"eye({n})", "R": 0.5}
    noise = {"Qw": f"eye({n})", "Rv": 0.1}
    place, lqr = {"task": "place", "poles": poles}, {"task": "lqr"} | weights
    plain = "eigen controllability pbh transfer-function stability lyapunov gramian norm frequency-response"
    yield from ([{"task": task}] for task in [*plain.split(), "power" if discrete else "expm"])
    yield [{"task": "canonical-form", "form": "modal"}]
    yield [{"task": "response", "x0": x0, "u": "step"}]
    yield [{"task": "steer", "target": x0, "horizon": n + 1 if discrete else 1}]
    yield [{"task": "kalman-gain"} | noise]
    yield [{"task": "lqg"} | weights | noise]
    yield from ([place], [lqr], [lqr | {"horizon": 3}])
    yield [place, {"task": "observer", "poles": poles}, {"task": "separation"}]
    yield [lqr, {"task": "response", "A": "A - B*a.K", "x0": x0}]
    yield from ([lqr, {"task": task}] for task in ("margins", "tracking"))
    observer, gains = {"task": "observer", "poles": poles}, {"K": "a.K", "L": "b.L"}
    faster = [*poles, 0.1 if discrete else -5]
    yield [{"task": "reduced-observer", "poles": poles[1:]}]
    yield [place, observer, {"task": "zero-assignment", "zeros": faster[1:]} | gains]
    yield [place, observer, {"task": "anti-windup", "Ki": 1.5, "poles": faster} | gains]
    yield [{"task": "balance", "order": n - 1}]
    if not discrete:
        sample, sampled = {"task": "discretize", "h": 0.2}, {"system": "a"}
        yield [sample]
        yield [sample, place | sampled | {"poles": in_disc}]
        yield [sample, lqr | sampled]
        yield [sample, {"task": "response", "u": "step"} | sampled]
        yield [sample, {"task": "feedback", "controller": 0.1} | sampled]


def problems(seed: int, sizes: tuple[int, ...]) -> Iterator[Problem]:
    draw = random.Random(seed)
    for n in sizes:
        for discrete in (False, True):
            given = plant(draw, n, discrete=discrete)
            for parts in chains(n, discrete=discrete):
                tasks = " > ".join(part["task"] for part in parts)
                yield Problem(f"seed {seed}, {n} states, {given['time']}: {tasks}", given, parts)


def work(problem: Problem) -> None:
    """Solve, check and write it. A page past the limit is reported as the job's error."""
    unused = {"C"} if all(part["task"] in ("eigen", "expm", "power") for part in problem.parts) else set()
    given = {name: x for name, x in problem.given.items() if name not in unused}
    text = yaml.safe_dump({"problems": [{"given": given, "parts": problem.parts}]})
    last = list(exactctl.solve_file(text).values())[-1]
    if last.status != "solved":
        raise NoAnswer(last.status)
    if (lines := last.text().count("\n")) >= MOST_LINES:
        raise NoAnswer(f"{lines} lines")


def sweep(settings: Settings) -> Rows:
    """Untidy numbers: random plants of two to four states"""
    seeds, sizes = ((1, 2), (2, 3, 4)) if settings.full else ((1,), (2,))
    waiting = [problem for seed in seeds for problem in problems(seed, sizes)]
    warm_up, done = partial(work, waiting[0]), []
    while waiting:
        timings = timed(warm_up, *(partial(work, problem) for problem in waiting), cap=CAP)
        done += zip(waiting, timings)
        waiting = waiting[len(timings) :]
    quick = sum(timing.seconds < QUICK for _, timing in done)
    slowest = max(timing.seconds for _, timing in done)
    long = sum(timing.error.endswith("lines") for _, timing in done)
    failed = sum(not timing.answered for _, timing in done) - long
    yield "measure", "found", "target met"
    yield "solved", f"{len(done) - failed} of {len(done)}", verdict(not failed)
    yield f"under {QUICK:g} s", f"{quick} of {len(done)}", verdict(quick >= 0.99 * len(done))
    yield "slowest", f"{slowest:.1f} s", verdict(slowest <= SLOW)
    yield f"pages of {MOST_LINES} lines or more", str(long), verdict(not long)
    for problem, timing in done:
        if not timing.answered or timing.seconds >= QUICK:
            yield problem.name, str(timing), ""
