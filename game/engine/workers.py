"""Threads that share a kernel's rows.

numba's own `parallel=True` takes several times as long to compile, and its thread count and
threading layer belong to the process, not to a simulation.
"""

import contextlib
import os
import sys
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Concatenate, ParamSpec

Arguments = ParamSpec("Arguments")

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
        self._crowd_size = 0

    def expect(self, crowd_size: int) -> None:
        self._crowd_size = crowd_size

    def run(
        self,
        kernel: Callable[Concatenate[int, int, Arguments], None],
        rows: int,
        /,
        *arguments: Arguments.args,
        **keywords: Arguments.kwargs,
    ) -> None:
        """Call `kernel(start, stop, *arguments)` over `range(rows)`."""
        shares = min(self.threads, self._crowd_size // _SMALLEST_SHARE)
        if shares <= 1 or rows == 0:
            kernel(0, rows, *arguments, **keywords)
            return
        size = -(-rows // (shares * _ALIGNMENT)) * _ALIGNMENT
        others = [
            self._pool.submit(kernel, start, min(start + size, rows), *arguments, **keywords)
            for start in range(size, rows, size)
        ]
        kernel(0, min(size, rows), *arguments, **keywords)
        for other in others:
            other.result()

    def close(self) -> None:
        self._pool.shutdown()
