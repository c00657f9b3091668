"""The workers of this process. They are kept for a while, with their code loaded and their caches warm.

Callers are served in the order of their coming. There is a worker for each core, and a job that takes
long stops counting against the cores, so that a spare worker can serve the short ones behind it.
"""

from __future__ import annotations

import atexit
import os
import threading
import time
from collections import deque
from typing import NamedTuple

from ..._base.errors import Unfinished
from .process import Worker
from .serving import IDLE_SECONDS

_SPARE_WORKERS = 6
_SHORT_SECONDS = 0.5  # a job that has taken longer is a long one
_LOADING_SECONDS = 3.0  # the same for a worker's first job, which imports the mathematics
_LOOK_SECONDS = 0.1
_FRESH_SECONDS = IDLE_SECONDS * 0.75  # a worker that has been idle for longer might end just as it is lent


def cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


class _Loan(NamedTuple):
    borrower: object
    short_until: float


class Pool:
    def __init__(self) -> None:
        self._empty()

    def _empty(self) -> None:
        self._changed = threading.Condition()
        self._idle: list[Worker] = []
        self._lent: dict[Worker, _Loan] = {}
        self._queue: deque[object] = deque()
        self._is_closed = False

    def lend(self, borrower: object, *, wait: bool, at_least: int = 0) -> Worker | None:
        """The worker that was used last, or a new one. None if the borrower will not `wait` for its turn.

        There is room for `at_least` so many workers, however few the cores are.
        """
        with self._changed:
            self._queue.append(borrower)
            try:
                while self._queue[0] is not borrower or not (self._has_room() or len(self._lent) < at_least):
                    if not wait:
                        return None
                    self._changed.wait(_LOOK_SECONDS)
                if self._is_closed:
                    raise Unfinished("exactctl is stopping")
                if self._idle:
                    worker, seconds = self._idle.pop(), _SHORT_SECONDS
                else:
                    worker, seconds = Worker(), _LOADING_SECONDS
                self._lent[worker] = _Loan(borrower, time.monotonic() + seconds)
                return worker
            finally:
                self._queue.remove(borrower)
                self._changed.notify_all()

    def _has_room(self) -> bool:
        now = time.monotonic()
        for worker in [x for x in self._idle if now - x.idle_since > _FRESH_SECONDS or x.has_died()]:
            self._idle.remove(worker)
            worker.stop()
        if self._idle:
            return True
        short = sum(now < loan.short_until for loan in self._lent.values())
        return short < cores() and len(self._lent) < cores() + _SPARE_WORKERS

    def take_back(self, worker: Worker) -> None:
        with self._changed:
            del self._lent[worker]
            worker.idle_since = time.monotonic()
            self._idle.append(worker)
            self._changed.notify_all()

    def discard(self, worker: Worker) -> None:
        with self._changed:
            del self._lent[worker]
            worker.stop()
            self._changed.notify_all()

    def discard_all_of(self, borrower: object) -> None:
        with self._changed:
            for worker in [x for x, loan in self._lent.items() if loan.borrower is borrower]:
                self.discard(worker)

    def stop(self) -> None:
        """End every worker. One that is at work seems to its borrower to have crashed."""
        with self._changed:
            while self._idle:
                self._idle.pop().stop()
            for worker in self._lent:
                worker.process.kill()

    def close(self) -> None:
        """End every job, and take no more."""
        with self._changed:
            self._is_closed = True
            self.stop()

    def leave_to_parent(self) -> None:
        """In a copy of this process, which must neither use these workers nor keep them alive."""
        for worker in [*self._idle, *self._lent]:
            worker.let_go()
        self._empty()


POOL = Pool()
atexit.register(POOL.stop)
if hasattr(os, "register_at_fork"):
    os.register_at_fork(  # under the lock, so that the copy knows of every pipe that it inherits
        before=lambda: POOL._changed.acquire(),
        after_in_parent=lambda: POOL._changed.release(),
        after_in_child=POOL.leave_to_parent,
    )
