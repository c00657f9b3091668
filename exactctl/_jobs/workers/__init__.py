"""Jobs in processes that can be stopped, so that a time limit holds in any thread and in compiled code.

running   gives jobs to workers and watches their clocks
pool      keeps workers between calls, and shares them among threads
process   one worker, as its parent sees it
serving   what a worker does
packed    a value that goes between processes, and is unpickled only where it is needed
"""

from .packed import Packed, pack
from .pool import cores
from .running import Lost, run, run_all, run_in_each

__all__ = ["Lost", "Packed", "cores", "pack", "run", "run_all", "run_in_each"]
