"""Threads that share a kernel's rows.

numba's own `parallel=True` takes several times as long to compile, and its thread count and
threading layer belong to the process, not to a simulation.
"""

import contextlib
import os
import sys
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any

from game.engine.calling import bound
from game.engine.world import entered

_SMALLEST_SHARE = 1500  # people: for fewer, waking a thread costs more than it saves
_NICENESS = 10  # well below the window and the display server; lower would starve on a busy machine
_ALIGNMENT = 16  # rows: shares end on a cache line, and vector loops split the same way


def available_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def give_way() -> None:
    """Lower this thread's priority, and that of those it starts. Only on Linux has a thread its own."""
    if sys.platform == "linux":
        with contextlib.suppress(OSError):
            os.nice(_NICENESS)


class Workers:
    """A kernel run here writes only its own rows, so the result does not depend on the thread count."""

    def __init__(self, threads: int) -> None:
        self.threads = threads
        self._pool = ThreadPoolExecutor(max(1, threads - 1), "wayout-worker")
        self.shares = 1

    def expect(self, crowd_size: int) -> None:
        self.shares = max(min(self.threads, crowd_size // _SMALLEST_SHARE), 1)

    def run(self, kernel: Callable[..., None], rows: int, *given: object) -> None:
        """`call(kernel, start, stop, *given)` over `range(rows)`."""
        world: Any = entered.innermost
        code, components = world.calls.get(kernel) or bound(kernel, 0, rows, *given)
        if self.shares == 1 or rows == 0:
            code(0, rows, *given, *components)
            return
        size = -(-rows // (self.shares * _ALIGNMENT)) * _ALIGNMENT
        others = [
            self._pool.submit(code, start, min(start + size, rows), *given, *components)
            for start in range(size, rows, size)
        ]
        code(0, min(size, rows), *given, *components)
        for other in others:
            other.result()

    def close(self) -> None:
        self._pool.shutdown()
