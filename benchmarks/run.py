"""Print the benchmarks as Markdown tables: `python benchmarks/run.py [--quick] [SECTION ...]`.

docs/benchmarks.md describes the method. A section is a function that yields rows, named in SECTIONS.
"""

from __future__ import annotations

import argparse
import csv
import itertools
import multiprocessing
import os
import platform
import random
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from importlib.metadata import version
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any

import sympy as sp

import exactctl
from exactctl._catalog import TASKS

ROOT = Path(__file__).resolve().parents[1]
OUR_CAP = 60.0
TARGET = 1.0  # seconds, for any part with four states
CLASS_SIZE, CLASS_TARGET = 200, 20  # submissions, and the most imports of SymPy that they may cost
VERSIONS, EXAM_TARGET = 100, 60
Job = Callable[[], Any]
Rows = Iterator[tuple[str, ...]]


@dataclass(frozen=True)
class Settings:
    cap: float  # seconds that SymPy is given
    runs: int  # of each whole process
    every_system: bool


FULL, QUICK = Settings(20.0, 7, True), Settings(1.0, 1, False)


# Measuring


@dataclass(frozen=True)
class Timing:
    seconds: float
    capped: bool = False
    error: str = ""

    @property
    def answered(self) -> bool:
        return not (self.capped or self.error)

    def __str__(self) -> str:
        if self.capped:
            return f"> {self.seconds:g} s"
        return f"{self.seconds:.3f} s" + f" ({self.error})" * bool(self.error)


class NoAnswer(Exception):
    """The job ended without what was asked for."""


def _child(pipe: Connection, warm_up: Job, job: Job) -> None:
    warm_up()
    pipe.send("ready")
    error, start = "", time.perf_counter()
    try:
        job()
    except Exception as fault:
        error = str(fault) if isinstance(fault, NoAnswer) else type(fault).__name__
    pipe.send(Timing(time.perf_counter() - start, error=error))


def timed(warm_up: Job, job: Job, cap: float) -> Timing:
    """Wall time of one job in a new interpreter. The clock and the cap start after the warm-up."""
    context = multiprocessing.get_context("spawn")
    receiver, sender = context.Pipe(duplex=False)
    child = context.Process(target=_child, args=(sender, warm_up, job))
    child.start()
    sender.close()
    try:
        receiver.recv()
        return receiver.recv() if receiver.poll(cap) else Timing(cap, capped=True)
    finally:
        child.kill()
        child.join()


def worked_solution(task: str, inputs: dict[str, Any]) -> str:
    solution = exactctl.solve(task, **inputs)
    if solution.status != "solved":
        raise NoAnswer(solution.status)
    return solution.markdown()


def ours(task: str, inputs: dict[str, Any]) -> Timing:
    """Derive, verify and render. The task's own small example loads the code and the templates."""
    warm_up = partial(worked_solution, task, TASKS[task].example)
    return timed(warm_up, partial(worked_solution, task, inputs), OUR_CAP)


# Systems, the same on every run


def dense(J: sp.Matrix) -> sp.Matrix:
    """An integer matrix that is similar to J and has no zero entry."""
    draw, n = random.Random(0), J.rows
    while True:
        L, U = (
            sp.Matrix(n, n, lambda i, k: draw.choice((-1, 1)) if i > k else int(i == k)) for _ in range(2)
        )
        A = L * U.T * J * U.T.inv() * L.inv()
        if all(A):
            return A


def columns(A: sp.Matrix, count: int = 1) -> sp.Matrix:
    """Small positive integers, such that the first column alone controls A."""
    draw = random.Random(1)
    while True:
        B = sp.Matrix(A.rows, count, lambda i, k: draw.randint(1, 3))
        if krylov(A, B[:, 0]).to_DM().to_field().rank() == A.rows:
            return B


def krylov(A: sp.Matrix, B: sp.Matrix) -> sp.Matrix:
    return sp.Matrix.hstack(*itertools.accumulate(range(A.rows - 1), lambda x, _: A * x, initial=B))


def integer_modes(n: int) -> sp.Matrix:
    return dense(sp.diag(*range(-1, -n - 1, -1)))


def complex_modes() -> sp.Matrix:
    return dense(sp.diag(sp.Matrix([[-1, 2], [-2, -1]]), sp.Matrix([[-2, 1], [-1, -2]])))


def irreducible(*coefficients: int) -> sp.Matrix:
    polynomial = sp.Poly([1, *coefficients], sp.Symbol("s"))
    assert polynomial.is_irreducible
    return dense(sp.Matrix.companion(polynomial))


# The bare answers, as a user of SymPy would ask for them


def symmetric_unknown(n: int) -> tuple[sp.Matrix, list[sp.Symbol]]:
    X = sp.Matrix(n, n, lambda i, k: sp.Symbol(f"x_{min(i, k)}_{max(i, k)}"))
    return X, upper(X)


def upper(M: sp.Matrix) -> list[sp.Expr]:
    return [M[i, k] for i in range(M.rows) for k in range(i, M.cols)]


def sympy_expm(A: sp.Matrix) -> sp.Matrix:
    return (A * sp.Symbol("t", real=True)).exp()


def sympy_rank(A: sp.Matrix, B: sp.Matrix) -> int:
    return krylov(A, B).rank()


def sympy_lyapunov(A: sp.Matrix, B: sp.Matrix) -> sp.Matrix:
    W, unknowns = symmetric_unknown(A.rows)
    (values,) = sp.linsolve(upper(A * W + W * A.T + B * B.T), unknowns)
    return W.xreplace(dict(zip(unknowns, values)))


def sympy_gramian(A: sp.Matrix, B: sp.Matrix, horizon: int) -> sp.Matrix:
    response = sympy_expm(A) * B
    return (response * response.T).expand().integrate((sp.Symbol("t", real=True), 0, horizon))


def sympy_riccati(A: sp.Matrix, B: sp.Matrix, Q: sp.Matrix, R: sp.Matrix) -> list[Any]:
    """Every symmetric solution. Picking the stabilizing one is not asked of it."""
    P, unknowns = symmetric_unknown(A.rows)
    found = sp.solve(upper((A.T * P + P * A - P * B * R.inv() * B.T * P + Q).expand()), unknowns, dict=True)
    if not found:
        raise NoAnswer("no solution found")
    return found


# Sections


def beside_sympy(settings: Settings) -> Rows:
    """Derive, verify and render, beside plain SymPy's bare answer"""

    def plant(A: sp.Matrix, **more: Any) -> dict[str, Any]:
        return {"A": A, "B": columns(A)} | more

    draw, cubic = random.Random(2), irreducible(3, 2, 1)
    large = sp.Matrix(20, 20, lambda i, k: draw.randint(-5, 5))
    riccati = plant(cubic, Q=sp.eye(3), R=sp.eye(1))
    cases = [
        ("e^(At), n = 4, complex pairs", "expm", sympy_expm, {"A": complex_modes()}),
        ("e^(At), n = 10, integer eigenvalues", "expm", sympy_expm, {"A": integer_modes(10)}),
        ("e^(At), n = 3, irreducible cubic", "expm", sympy_expm, {"A": cubic}),
        ("controllability, n = 20", "controllability", sympy_rank, plant(large)),
        ("Lyapunov (infinite Gramian), n = 10", "gramian", sympy_lyapunov, plant(integer_modes(10))),
        ("finite Gramian, n = 3", "gramian", sympy_gramian, plant(integer_modes(3), horizon=1)),
        ("Riccati, n = 3", "riccati", sympy_riccati, riccati),
    ]
    one_state = {"A": -sp.eye(1), "B": sp.eye(1), "Q": sp.eye(1), "R": sp.eye(1), "horizon": 2}
    yield "case", "exactctl", "SymPy", "SymPy / exactctl"
    ratios = []
    for label, task, bare, inputs in cases:
        mine = ours(task, inputs)
        warm_up = partial(bare, **{name: one_state[name] for name in inputs})
        theirs = timed(warm_up, partial(bare, **inputs), settings.cap)
        if not mine.answered:
            raise SystemExit(f"exactctl did not solve {label}: {mine}")
        ratios.append((theirs.seconds / mine.seconds, theirs.answered))
        yield label, str(mine), str(theirs), _mean(ratios[-1:])
    yield "geometric mean", "", "", _mean(ratios)
    yield "geometric mean where SymPy answers", "", "", _mean([pair for pair in ratios if pair[1]])


def _mean(ratios: list[tuple[float, bool]]) -> str:
    """A ratio is only a lower bound where SymPy gave no answer."""
    if not ratios:
        return "none"
    bound = "" if all(answered for _, answered in ratios) else "> "
    return f"{bound}{statistics.geometric_mean(ratio for ratio, _ in ratios):.2f}"


def variants() -> Iterator[tuple[str, dict[str, Any]]]:
    """Each task with each of its choices, and the Gramians over a finite horizon too."""
    for task in TASKS.values():
        choices = [[(i.name, choice) for choice in i.choices] for i in task.inputs if i.choices]
        for chosen in map(dict, itertools.product(*choices)):
            yield task.name, chosen
            if any(i.kind == "horizon" for i in task.inputs):
                yield task.name, chosen | {"horizon": 1}


def four_states(settings: Settings) -> Rows:
    """Every task and method on dense four-state systems: the slowest system of each"""
    systems = {"irreducible quartic": (irreducible(4, 7, 5, 2), 1)}
    if settings.every_system:
        systems |= {
            "integer eigenvalues": (integer_modes(4), 1),
            "complex pairs": (complex_modes(), 1),
            "Jordan block": (dense(sp.diag(sp.Matrix.jordan_block(3, -1), -2)), 1),
            "complex pairs, two inputs and outputs": (complex_modes(), 2),
        }
    yield "task", "slowest system", "exactctl", f"under {TARGET:g} s"
    slowest = []
    for task, chosen in variants():
        taken = {"A", "B", "C", *(i.name for i in TASKS[task].inputs)}
        timings = []
        for name, (A, m) in systems.items():
            data = {"A": A, "B": columns(A, m), "C": columns(A.T, m).T, "Q": sp.eye(4), "R": sp.eye(m)}
            data["poles"] = "-3, -4, -2 ± 3j"
            timings.append((ours(task, {key: x for key, x in data.items() if key in taken} | chosen), name))
        label = ", ".join([task, *(f"{key}: {value}" for key, value in chosen.items())])
        timing, name = max(timings, key=lambda pair: _badness(pair[0]))
        slowest.append((timing, f"{label}; {name}"))
        yield label, name, str(timing), _on_target(timing)
    timing, name = max(slowest, key=lambda pair: _badness(pair[0]))
    yield "slowest of all", name, str(timing), _on_target(timing)


def _badness(timing: Timing) -> tuple[bool, float]:
    """A part that failed ranks above any that was merely slow. A proof of impossibility is a result."""
    return timing.error not in ("", "impossible"), timing.seconds


def _on_target(timing: Timing) -> str:
    return "yes" if _badness(timing) < (False, TARGET) else "NO"


def seconds(*arguments: str | Path, status: int = 0) -> float:
    """Wall time of a Python process, which must end with this status."""
    start = time.perf_counter()
    done = subprocess.run([sys.executable, *arguments], cwd=ROOT, check=False, stdout=subprocess.DEVNULL)
    if (found := done.returncode) != status:
        raise SystemExit(f"python {' '.join(map(str, arguments))} ended with status {found}")
    return time.perf_counter() - start


def whole_process(settings: Settings) -> Rows:
    """Whole process, from start to exit"""
    with tempfile.TemporaryDirectory() as folder:
        solve = ("-m", "exactctl", "solve", "examples/homework.yaml", "-o", Path(folder, "homework.tex"))
        pairs = [(seconds(*solve), seconds("-c", "import sympy")) for _ in range(settings.runs)]
    mine, floor = map(statistics.median, zip(*pairs))
    yield "case", "exactctl", "import sympy", "exactctl / import"
    yield "examples/homework.yaml to LaTeX", f"{mine:.3f} s", f"{floor:.3f} s", f"{mine / floor:.2f}"


CLASS_PROBLEM = """\
problems:
  - id: plant
    given: {A: [1 2 0; 0 -1 1; 1 0 3], B: [0; 0; 1]}
    parts:
      - {task: charpoly, points: 3}
      - {task: controllability, points: 3}
      - {task: place, poles: [-1, -2, -3], points: 6}
"""


def class_statements() -> list[tuple[str, str, Any]]:
    """A right solution of CLASS_PROBLEM by plain SymPy: the part, left side and value of each line."""
    A, B, s = sp.Matrix([[1, 2, 0], [0, -1, 1], [1, 0, 3]]), sp.Matrix([0, 0, 1]), sp.Symbol("s")
    W, one, last = krylov(A, B), sp.eye(3), sp.Matrix([[0, 0, 1]])
    wanted = A**3 + 6 * A**2 + 11 * A + 6 * one
    K = last * W.inv() * wanted
    closed = A - B * K
    parts = {
        "a": {"sI - A": s * one - A, "trace(A)": A.trace(), "det(A)": A.det(), "adj(A)": A.adjugate()}
        | {"inv(A)": A.inv(), "A'": A.T, "A - I": A - one, "det(A - I)": (A - one).det()}
        | {"det(sI - A)": (s * one - A).det().expand()},
        "b": {"AB": A * B, "A^2 B": A**2 * B, "Wc = [B AB A^2B]": W, "det(Wc)": W.det(), "rank(Wc)": 3}
        | {"adj(Wc)": W.adjugate(), "inv(Wc)": W.inv()},
        "c": {"p(s) = (s + 1)(s + 2)(s + 3)": s**3 + 6 * s**2 + 11 * s + 6, "A^2": A**2, "A^3": A**3}
        | {"6A^2": 6 * A**2, "11A": 11 * A, "11A + 6I": 11 * A + 6 * one, "p(A)": wanted}
        | {"[0 0 1] inv(ctrb(A, B))": last * W.inv(), "K": K, "BK": B * K, "A - BK": closed}
        | {"trace(A - BK)": closed.trace(), "det(A - BK)": closed.det()}
        | {"det(sI - A + BK)": (s * one - closed).det().expand()},
    }
    return [(part, left, value) for part, lines in parts.items() for left, value in lines.items()]


def submission(statements: list[tuple[str, str, Any]], number: int) -> str:
    """Each is typed in its own way, and two in three have slips: one or two lines with a number off."""
    draw, lines = random.Random(number), list[str]()
    slips = draw.sample(range(len(statements)), number % 3)
    for i, (part, left, value) in enumerate(statements):
        lines += [f"## plant ({part})"] * (i == 0 or statements[i - 1][0] != part)
        grid = sp.Matrix(value) if isinstance(value, sp.MatrixBase) else sp.Matrix([value])
        grid[draw.randrange(len(grid))] += draw.randint(1, 9) * (i in slips)
        rows = [[str(x).replace(" ", "").replace("**", "^") for x in row] for row in grid.tolist()]
        typed = "; ".join(map(draw.choice((" ", ", ", ",")).join, rows))
        lines.append(f"{left} = [{typed}]" if isinstance(value, sp.MatrixBase) else f"{left} = {typed}")
    return "\n".join(lines) + "\n"


def whole_class(settings: Settings) -> Rows:
    """Checking a class, whole process"""
    statements = class_statements()
    texts = [submission(statements, number) for number in range(CLASS_SIZE)]
    assert len(set(texts)) == CLASS_SIZE
    with tempfile.TemporaryDirectory() as folder:
        works, problem, marks = (Path(folder, name) for name in ("class", "problem.yaml", "marks.csv"))
        works.mkdir()
        problem.write_text(CLASS_PROBLEM, "utf-8")
        for number, text in enumerate(texts):
            (works / f"{number:03}.txt").write_text(text, "utf-8")
        check = ("-m", "exactctl", "check", works, "--problem", problem, "--format", "csv", "-o", marks)
        pairs = [(seconds(*check, status=1), seconds("-c", "import sympy")) for _ in range(settings.runs)]
        rows = list(csv.DictReader(marks.read_text("utf-8").splitlines()))
    for number, row in enumerate(rows):
        if row["unchecked"] != "0" or bool(row["first_error"]) != bool(number % 3):
            raise SystemExit(f"submission {number} was misjudged: {row}")
    mine, floor = map(statistics.median, zip(*pairs))
    met = "yes" if mine < CLASS_TARGET * floor else "NO"
    case = f"{len(rows)} submissions of {len(statements)} lines to CSV"
    yield "case", "exactctl", "import sympy", "exactctl / import", f"under {CLASS_TARGET}"
    yield case, f"{mine:.3f} s", f"{floor:.3f} s", f"{mine / floor:.2f}", met


def many_versions(settings: Settings) -> Rows:
    """Writing an exam, whole process"""
    pairs = []
    for _ in range(min(settings.runs, 3)):
        with tempfile.TemporaryDirectory() as folder:
            exam = ("-m", "exactctl", "exam", "examples/midterm.yaml", "-o", folder, "--format", "markdown")
            pairs.append((seconds(*exam, "--versions", str(VERSIONS)), seconds("-c", "import sympy")))
            assert len(list(Path(folder).glob("key-*.md"))) == VERSIONS
    mine, floor = map(statistics.median, zip(*pairs))
    met = "yes" if mine < EXAM_TARGET * floor else "NO"
    yield "case", "exactctl", "import sympy", "exactctl / import", f"under {EXAM_TARGET}"
    yield (
        f"{VERSIONS} versions of the midterm in Markdown",
        f"{mine:.3f} s",
        f"{floor:.3f} s",
        f"{mine / floor:.2f}",
        met,
    )


SECTIONS: dict[str, Callable[[Settings], Rows]] = {
    "sympy": beside_sympy,
    "four-states": four_states,
    "process": whole_process,
    "class": whole_class,
    "exam": many_versions,
}


def main() -> None:
    parser = argparse.ArgumentParser(description="Print the benchmarks as Markdown tables.")
    parser.add_argument(
        "sections", nargs="*", metavar="SECTION", help=f"of {', '.join(SECTIONS)}; default: all"
    )
    parser.add_argument("--quick", action="store_true", help="a low cap and fewer runs, to see that it works")
    args = parser.parse_args()
    if unknown := [name for name in args.sections if name not in SECTIONS]:
        parser.error(f"no section '{unknown[0]}'; choose from {', '.join(SECTIONS)}")
    settings = QUICK if args.quick else FULL
    libraries = ", ".join(f"{name} {version(name)}" for name in ("sympy", "python-flint", "numpy"))
    print(f"{platform.machine()}, {os.cpu_count()} cores; Python {platform.python_version()}, {libraries}")
    for section in (SECTIONS[name] for name in args.sections or SECTIONS):
        print(f"\n## {section.__doc__}\n")
        for number, row in enumerate(section(settings)):
            print(f"| {' | '.join(row)} |" + f"\n{'|---' * len(row)}|" * (number == 0), flush=True)


if __name__ == "__main__":
    main()
