"""Threads that share a kernel's rows.

numba's own `parallel=True` takes several times as long to compile, and its thread count and
threading layer belong to the process, not to a simulation.
"""

import contextlib
import itertools
import os
import sys
import threading
import weakref
from collections.abc import Callable
from queue import Empty, SimpleQueue
from typing import Any

from game.engine.calling import bound
from game.engine.world import entered

_SMALLEST_SHARE = 1500  # people: for fewer, waking a thread costs more than it saves
_NICENESS = 10  # well below the window and the display server; lower would starve on a busy machine
_ALIGNMENT = 16  # rows: shares end on a cache line, and vector loops split the same way
_SHIFT = 0.04  # of the share that ended last, which goes to the one that ended first
_WORTH_WAKING = 0.15  # of a kernel's rows, for all the other threads together
_TRIED_EVERY = 20  # calls, of a kernel that was not worth it

# The code, its arguments, the number of the share, and where to report that with any failure.
_Task = tuple[Callable[..., None], tuple[object, ...], int, SimpleQueue[tuple[int, Exception | None]]]


def available_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def give_way() -> None:
    """Lower this thread's priority, and that of those it starts. Only on Linux has a thread its own."""
    if sys.platform == "linux":
        with contextlib.suppress(OSError):
            os.nice(_NICENESS)


class _Split:
    """How one kernel's rows are shared. Rows cost more where it is crowded, and threads take time to wake."""

    def __init__(self, shares: int) -> None:
        self.parts = [1 / shares] * shares  # the first is the calling thread's
        self._calls = 0

    def is_worth_it(self) -> bool:
        self._calls += 1
        return self.parts[0] <= 1 - _WORTH_WAKING or self._calls % _TRIED_EVERY == 0

    def ranges(self, rows: int) -> list[tuple[int, int]]:
        cuts = (
            round(rows * part / _ALIGNMENT) * _ALIGNMENT for part in itertools.accumulate(self.parts[:-1])
        )
        return list(itertools.pairwise([0, *(min(cut, rows) for cut in cuts), rows]))

    def learn(self, first: int, last: int) -> None:
        """From which shares ended first and last. None dwindles so far that it could not soon recover."""
        shifted = min(_SHIFT * self.parts[last], self.parts[last] - _WORTH_WAKING / len(self.parts))
        self.parts[first] += shifted
        self.parts[last] -= shifted


class Workers:
    """A kernel run here writes only its own rows, so the result does not depend on how they are shared."""

    def __init__(self, threads: int) -> None:
        self.threads = threads
        self.shares = 1
        self._splits: dict[object, _Split] = {}
        self._tasks: SimpleQueue[_Task | None] = SimpleQueue()
        self._helpers: list[threading.Thread] = []
        self._dismiss = weakref.finalize(self, self._tasks.put, None)

    def expect(self, crowd_size: int) -> None:
        shares = max(min(self.threads, crowd_size // _SMALLEST_SHARE), 1)
        if shares != self.shares:
            self.shares, self._splits = shares, {}

    def run(self, kernel: Callable[..., None], rows: int, *given: object) -> None:
        """`call(kernel, start, stop, *given)` over `range(rows)`."""
        world: Any = entered.innermost
        known = world.calls.get(kernel)
        if known and not rows:  # the first call is always made, so that a rehearsal compiles it
            return
        code, components = known or bound(kernel, 0, rows, *given)
        if self.shares > 1 and rows > _ALIGNMENT:
            split = self._splits.get(kernel) or self._splits.setdefault(kernel, _Split(self.shares))
            if split.is_worth_it():
                self._share(code, split, rows, given + components)
                return
        code(*(0, rows) + given + components)  # noqa: RUF005  (unpacking each takes twice as long)

    def _share(self, code: Callable[..., None], split: _Split, rows: int, rest: tuple[object, ...]) -> None:
        while len(self._helpers) < self.shares - 1:
            helper = threading.Thread(target=_serve, args=(self._tasks,), name="wayout-worker", daemon=True)
            helper.start()
            self._helpers.append(helper)
        ended: SimpleQueue[tuple[int, Exception | None]] = SimpleQueue()
        own, *others = [(code, span + rest, share, ended) for share, span in enumerate(split.ranges(rows))]
        for task in others:
            self._tasks.put(task)
        _carry_out(own)
        with contextlib.suppress(Empty):  # a share that no thread has woken for is not waited for
            while ended.qsize() < self.shares and (unclaimed := self._tasks.get_nowait()):
                _carry_out(unclaimed)
        reports = [ended.get() for _ in range(self.shares)]
        split.learn(reports[0][0], reports[-1][0])
        for _, failure in reports:
            if failure:
                raise failure

    def close(self) -> None:
        self._dismiss()
        for helper in self._helpers:
            helper.join()


def _serve(tasks: SimpleQueue[_Task | None]) -> None:
    while task := tasks.get():
        _carry_out(task)
        del task  # or it would keep a closed world's columns
    tasks.put(None)  # for the next thread


def _carry_out(task: _Task) -> None:
    code, arguments, share, ended = task
    try:
        code(*arguments)
    except Exception as error:  # raised by the calling thread, once no share is still at work
        ended.put((share, error))
    else:
        ended.put((share, None))
