"""Running jobs in workers. One that crashes or never ends costs only itself, or only one piece of itself.

A piece is the work under one `time_limit`. If it does not stop by itself, its worker is killed and the job
is run again, and that piece then ends at once. So a job must have no effect but its result.
"""

from __future__ import annotations

import math
import os
import sys
import time
from collections import deque
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from multiprocessing.connection import wait
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from ..._base.clock import Board, OutOfTime, Stopped
from ..._base.errors import Unfinished
from ..progress import Progress
from .pool import POOL, cores
from .process import Worker, can_fork
from .serving import Order

Given = TypeVar("Given")
Result = TypeVar("Result")

_GRACE_SECONDS = 1.0  # for a piece that is out of time to stop by itself
_LOOK_SECONDS = 0.1


class Lost(NamedTuple):
    """What stands for the result of a job whose process had to be stopped, or died."""

    out_of_time: bool


def stays_here() -> bool:
    """A debugger or a tracer must see the work, and a frozen program has no interpreter to start."""
    if os.environ.get("EXACTCTL_DEBUG") or sys.gettrace():
        return True
    return getattr(sys, "frozen", False) and not can_fork()


def run(
    function: Callable[[Given], Result], given: Given, unit: str = "", seconds: float = math.inf
) -> Result:
    """One job, which its pieces and `seconds` limit. `unit` is what it counts with `clock.advance`."""
    (result,) = run_all(function, [given], unit, seconds)
    if isinstance(result, Lost) and result.out_of_time and seconds < math.inf:
        raise Unfinished(f"this went past the time limit of {seconds:g} s, and was stopped")
    if isinstance(result, Lost):
        raise Unfinished("the run went out of memory or crashed, and nothing was written")
    return result


def run_all(
    function: Callable[[Given], Result], givens: Sequence[Given], unit: str, seconds: float = math.inf
) -> list[Result | Lost]:
    """A job for each of the givens, on all cores, each within `seconds`. A job's exception is raised here.

    The function, the givens and the results go between processes by pickle.
    """
    if stays_here():
        return [function(given) for given in givens]
    return _finish(_Batch(function, [_Job(given, seconds) for given in givens], Progress(unit)))


def run_in_each(function: Callable[[Given], object], given: Given, spares: int) -> None:
    """The same job in a worker for each core and in some spare ones, which loads them and keeps them."""
    if not stays_here():
        count = cores() + spares
        _finish(_Batch(function, [_Job(given, math.inf) for _ in range(count)], Progress(""), count))


def _finish(batch: _Batch) -> list[Any]:
    try:
        while batch.waiting or batch.running:
            batch.hand_out()
            wait([worker.pipe for worker in batch.running], _LOOK_SECONDS)
            for worker, job in list(batch.running.items()):
                batch.look_at(worker, job)
            batch.show_progress()
    finally:
        POOL.discard_all_of(batch)
        batch.progress.close()
    return [job.result for job in batch.jobs]


@dataclass
class _Job:
    given: Any
    seconds: float  # that are left to it
    stopped: Stopped = field(default_factory=dict)
    result: Any = None


class _Batch:
    """The jobs of one call. It may use `at_least` so many workers, however few the cores are."""

    def __init__(
        self, function: Callable[[Any], Any], jobs: list[_Job], progress: Progress, at_least: int = 0
    ) -> None:
        self.function, self.jobs, self.progress, self.at_least = function, jobs, progress, at_least
        self.waiting = deque(jobs)
        self.running: dict[Worker, _Job] = {}
        self.folder: Path | None = None
        with suppress(FileNotFoundError):
            self.folder = Path.cwd()

    def hand_out(self) -> None:
        """While it has workers to watch, it cannot wait for another."""
        while self.waiting and len(self.running) < max(cores(), self.at_least):
            worker = POOL.lend(self, wait=not self.running, at_least=self.at_least)
            if worker is None:
                return
            job = self.running[worker] = self.waiting.popleft()
            worker.board.began = worker.board.total = 0
            with suppress(ConnectionError):  # a worker that has died shows as a closed pipe later
                worker.pipe.send(Order(self.function, job.given, job.seconds, job.stopped, self.folder))

    def look_at(self, worker: Worker, job: _Job) -> None:
        while message := _received(worker):
            kind, content = message
            if kind == "stopped":
                job.stopped = content
                continue
            if kind == "died":
                self._give_up(worker, job, out_of_time=False)
                return
            self._release(worker)
            if kind == "error":
                raise content
            job.result = content
            return
        piece_is_stuck = 0 < worker.board.deadline < time.monotonic() - _GRACE_SECONDS
        if piece_is_stuck or _spent(worker) > job.seconds:
            self._give_up(worker, job, out_of_time=True)

    def _release(self, worker: Worker) -> None:
        """A piece that was cut short may have left a cache half written, so that worker is not kept."""
        del self.running[worker]
        if worker.board.interrupted:
            POOL.discard(worker)
        else:
            POOL.take_back(worker)

    def _give_up(self, worker: Worker, job: _Job, *, out_of_time: bool) -> None:
        """Run the job again without the piece that it was at. If it was at none, it is lost."""
        board = Board.from_buffer_copy(worker.board)
        job.seconds -= _spent(worker)
        del self.running[worker]
        POOL.discard(worker)
        if board.deadline and board.piece not in job.stopped and job.seconds > 0:
            step = board.step.decode(errors="ignore")
            job.stopped[board.piece] = OutOfTime(step) if out_of_time else MemoryError(step)
            self.waiting.appendleft(job)
        else:
            job.result = Lost(out_of_time)

    def show_progress(self) -> None:
        if len(self.jobs) > 1:
            done = len(self.jobs) - len(self.waiting) - len(self.running)
            self.progress.show(done, len(self.jobs), "")
            return
        for worker in self.running:
            board = worker.board
            doing = ": ".join(x.decode(errors="ignore") for x in (board.piece, board.step) if x)
            self.progress.show(board.done, board.total, doing)


def _received(worker: Worker) -> tuple[str, Any] | None:
    try:
        return worker.pipe.recv() if worker.pipe.poll() else None
    except (EOFError, OSError):
        return "died", None


def _spent(worker: Worker) -> float:
    """The seconds of its present job. Starting the worker and loading the code do not count."""
    began = worker.board.began
    return time.monotonic() - began if began else 0
