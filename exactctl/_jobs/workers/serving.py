"""What a worker does: it cuts its ties to the host program, and then runs one job after another."""

from __future__ import annotations

import contextvars
import gc
import math
import mmap
import multiprocessing.connection
import os
import pickle
import signal
import sys
import threading
import time
import traceback
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple, NoReturn

from ..._base.clock import Board, Stopped, Watcher, watched_by

Pipe = Any  # an end of multiprocessing.Pipe, whose class depends on the system
IDLE_SECONDS = 60.0  # then a worker ends, since a forked one holds on to the memory that its parent had
_WORKER_BYTES = 6 << 30


class Order(NamedTuple):
    """One run of a job. The worker answers with any number of "stopped", then "result" or "error"."""

    function: Callable[[Any], Any]
    given: Any
    seconds: float
    stopped: Stopped
    folder: Path | None  # the caller's working directory, unless that has been deleted


def serve_forked(pipe: Pipe, lifeline: Pipe, board: Board) -> NoReturn:
    """It never returns into the host program, and runs none of that program's clean-up."""
    try:
        gc.freeze()  # what was inherited is neither searched for garbage nor finalized
        _release_files(keep={2, pipe.fileno(), lifeline.fileno()})
        for number in signal.valid_signals():
            if signal.getsignal(number) != signal.SIG_IGN:
                with suppress(OSError):  # some cannot be handled at all
                    signal.signal(number, signal.SIG_DFL)
        contextvars.Context().run(_serve, pipe, lifeline, board)
    finally:
        os._exit(0)


def serve_fresh(pipe: int, lifeline: int) -> NoReturn:
    """A new interpreter is given the numbers of its two pipes, and the board's file as standard input."""
    if sys.platform == "win32":
        connection = multiprocessing.connection.PipeConnection
    else:
        connection = multiprocessing.connection.Connection
    board = Board.from_buffer(mmap.mmap(os.dup(0), 0))
    _serve(connection(pipe), connection(lifeline, writable=False), board)
    os._exit(0)


def _release_files(keep: set[int]) -> None:
    """Inherited objects still know their numbers, so these are pointed at the null device, not freed."""
    null = os.open(os.devnull, os.O_RDWR)
    for number in {int(path.name) for path in Path("/proc/self/fd").iterdir()} - keep:
        os.dup2(null, number)


def _serve(pipe: Pipe, lifeline: Pipe, board: Board) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to act on
    if sys.platform != "win32":
        signal.pthread_sigmask(signal.SIG_SETMASK, [])
    _end_with_parent(lifeline)
    _limit_memory()
    gc.enable()
    gc.set_threshold(1_000_000)  # the imports alone make some hundred thousand objects, and no garbage
    with suppress(EOFError, ConnectionError):
        while True:
            os.chdir(os.sep)  # an idle worker keeps no folder in use
            if not pipe.poll(IDLE_SECONDS):
                return
            pipe.send_bytes(_answer(pipe.recv_bytes(), pipe, board))


def _answer(message: bytes, pipe: Pipe, board: Board) -> bytes:
    try:
        order: Order = pickle.loads(message)  # which imports the job's code
        if order.folder:
            os.chdir(order.folder)
        watched_by(Watcher(board, order.stopped, lambda stopped: pipe.send(("stopped", stopped))))
        _limit_processor_time(order.seconds)
        board.began = time.monotonic()
        return pickle.dumps(("result", order.function(order.given)))
    except BaseException as error:
        try:
            return pickle.dumps(("error", error))
        except Exception:  # it holds something that cannot be pickled
            return pickle.dumps(("error", RuntimeError(traceback.format_exception_only(error)[0].strip())))


def _end_with_parent(lifeline: Pipe) -> None:
    """Nothing is ever sent on the lifeline. Its other end closes when the parent ends, however that is."""
    if sys.platform == "linux":
        import fcntl

        # The kernel then sends SIGKILL. PR_SET_PDEATHSIG would send it when the starting *thread* ends.
        fcntl.fcntl(lifeline, fcntl.F_SETOWN, os.getpid())
        fcntl.fcntl(lifeline, fcntl.F_SETSIG, signal.SIGKILL)
        fcntl.fcntl(lifeline, fcntl.F_SETFL, os.O_ASYNC)
        if lifeline.poll():
            os._exit(0)
    else:
        threading.Thread(target=_exit_at_end_of, args=(lifeline,), daemon=True).start()


def _exit_at_end_of(lifeline: Pipe) -> None:
    with suppress(EOFError, OSError):
        lifeline.recv_bytes()
    os._exit(0)


def _limit_processor_time(seconds: float) -> None:
    """Where a thread watches the lifeline, this ends an orphan whose compiled code lets no thread run."""
    if sys.platform not in ("linux", "win32"):
        signal.setitimer(signal.ITIMER_PROF, 0 if seconds == math.inf else 2 * seconds + 1)


def _limit_memory() -> None:
    """What a forked worker inherits from a large program is not counted."""
    if sys.platform == "linux":
        import resource

        data_pages = int(Path("/proc/self/statm").read_text().split()[5])
        most = data_pages * mmap.PAGESIZE + _WORKER_BYTES
        with suppress(ValueError):  # a lower limit holds already
            resource.setrlimit(resource.RLIMIT_DATA, (most, most))
