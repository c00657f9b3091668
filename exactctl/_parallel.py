"""Many jobs on all cores, where one that crashes or never ends costs only itself."""

from __future__ import annotations

import gc
import multiprocessing
import os
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from multiprocessing.connection import wait
from typing import Any

from tqdm import tqdm

_WORKER_BYTES = 6 << 30


class OutOfTime(BaseException):
    """Not an Exception, so that no handler on the way mistakes it for a fault in the mathematics."""


@dataclass(frozen=True)
class Lost:
    """What stands for the result of a job whose process had to be stopped, or died."""

    out_of_time: bool


@contextmanager
def time_limit(seconds: float) -> Iterator[None]:
    """Interrupts Python code. Compiled code is stopped only with its process, by `run_all`."""
    if not hasattr(signal, "setitimer") or threading.current_thread() is not threading.main_thread():
        yield
        return

    def interrupt(*_: object) -> None:
        raise OutOfTime

    previous = signal.signal(signal.SIGALRM, interrupt)
    signal.setitimer(signal.ITIMER_REAL, seconds)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, previous)


def _serve(function: Callable[[Any], Any], pipe: Any, unused: Any, seconds: float) -> None:
    unused.close()
    gc.freeze()  # what was inherited need not be searched for garbage
    gc.set_threshold(20_000)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    with suppress(ImportError, ValueError, OSError):
        import resource

        resource.setrlimit(resource.RLIMIT_DATA, (_WORKER_BYTES, _WORKER_BYTES))
    with suppress(EOFError, BrokenPipeError):
        while True:
            job = pipe.recv()
            if hasattr(signal, "setitimer"):  # ends a stuck worker even if its parent has been killed
                signal.signal(signal.SIGPROF, signal.SIG_DFL)
                signal.setitimer(signal.ITIMER_PROF, 2 * seconds + 1)
            try:
                pipe.send((function(job), None))
            except Exception as error:
                pipe.send((None, error))


class _Worker:
    def __init__(self, function: Callable[[Any], Any], seconds: float, fresh: bool) -> None:
        context: Any = multiprocessing.get_context(
            "fork" if sys.platform == "linux" and not fresh else "spawn"
        )
        self.pipe, theirs = context.Pipe()
        self.process = context.Process(
            target=_serve, args=(function, theirs, self.pipe, seconds), daemon=True
        )
        self.process.start()
        theirs.close()
        self.job, self.deadline = -1, 0.0

    def stop(self) -> None:
        self.process.kill()
        self.process.join()
        self.pipe.close()


def run_all(
    function: Callable[[Any], Any], jobs: Sequence[Any], seconds: float, unit: str, *, fresh: bool = False
) -> list[Any]:
    """The results in the order of the jobs. An exception in a job is raised here.

    `fresh` workers are new interpreters, even where they could be forked.
    """
    if multiprocessing.current_process().daemon:  # a worker of the caller's own pool may start no process
        return [function(job) for job in jobs]
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    results: list[Any] = [None] * len(jobs)
    waiting, busy, idle = list(range(len(jobs)))[::-1], list[_Worker](), list[_Worker]()
    tqdm.monitor_interval = 0  # no thread may be running when a worker is forked
    try:
        with tqdm(
            total=len(jobs), unit=f" {unit}", disable=None if len(jobs) > 1 else True, leave=False
        ) as bar:
            while waiting or busy:
                while waiting and len(busy) < cores:
                    busy.append(worker := idle.pop() if idle else _Worker(function, seconds, fresh))
                    worker.job, worker.deadline = waiting.pop(), time.monotonic() + seconds
                    with suppress(OSError):  # a worker that has died shows as a closed pipe below
                        worker.pipe.send(jobs[worker.job])
                left = min(w.deadline for w in busy) - time.monotonic()
                ready = wait([w.pipe for w in busy], min(max(0, left), 3600))
                for worker in [w for w in busy if w.pipe in ready or w.deadline <= time.monotonic()]:
                    results[worker.job], error = _outcome(worker, worker.pipe in ready)
                    if error:
                        raise error
                    busy.remove(worker)
                    idle += [] if isinstance(results[worker.job], Lost) else [worker]
                    bar.update()
    finally:
        for worker in busy + idle:
            worker.stop()
    return results


def _outcome(worker: _Worker, answered: bool) -> tuple[Any, Exception | None]:
    if answered:
        with suppress(EOFError, OSError):
            return worker.pipe.recv()
    worker.stop()
    return Lost(out_of_time=not answered), None
