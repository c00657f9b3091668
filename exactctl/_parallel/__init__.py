"""Time limits, and the processes that enforce them.

`clock` is the side of the work, which is interrupted by a signal when its time is up. `workers` is the side
that watches: compiled code sees no signal, so its process is killed and the job run again without that piece.
"""

from .clock import OutOfTime, advance, at_step, begin, time_limit

__all__ = ["OutOfTime", "advance", "at_step", "begin", "time_limit"]
