"""Work is done in workers that stay alive between calls, and these do not see what a test patches.

So once a test has patched something with `monkeypatch.setattr` or `setitem`, its work is done in the
test's own process. A test that needs both a patch and a real worker asks for `forked` instead.
"""

import os
import sys

import pytest

from exactctl._jobs.workers import process, running
from exactctl._jobs.workers.pool import POOL
from exactctl._kernel.operators.registry import OPERATORS

list(OPERATORS)  # loads them all: a module that was first imported under a patch would keep the patch


class Patches(pytest.MonkeyPatch):
    """Calls `patched` after each patch."""

    def __init__(self, patched):
        super().__init__()
        self.patched = patched

    def setattr(self, *args, **keywords):
        super().setattr(*args, **keywords)
        self.patched()

    def setitem(self, mapping, name, value):
        super().setitem(mapping, name, value)
        if mapping is not os.environ:
            self.patched()


@pytest.fixture
def monkeypatch():
    with pytest.MonkeyPatch.context() as own:
        patches = Patches(lambda: own.setattr(running, "stays_here", lambda: True))
        yield patches
        patches.undo()


@pytest.fixture
def forked():
    """Like `monkeypatch`, but the work is done in workers that are forked after the latest patch."""
    if sys.platform != "linux":
        pytest.skip("only a forked worker inherits the patches")
    patches = Patches(POOL.stop)
    patches.delenv("EXACTCTL_DEBUG", raising=False)
    patches.setattr(process, "can_fork", lambda: True)  # despite the thread of pytest-xdist
    yield patches
    patches.undo()
    POOL.stop()
