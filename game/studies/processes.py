"""Does tasks side by side, each core in a process of its own.

Not a ProcessPoolExecutor: one process that dies fails all its tasks, and it cannot stop a running one.
"""

import collections
import contextlib
from collections.abc import Callable
from dataclasses import dataclass
from multiprocessing.connection import Connection
from typing import Any, Generic, TypeVar

from game.support.processes import SPAWNING, ready_among, start_process

Task = TypeVar("Task")
Result = TypeVar("Result")

POLLING = 0.2  # s between a caller's looks at whether to stop


@dataclass(frozen=True)
class Lost:
    """Stands for the result of a task whose process died."""

    reason: str


class Processes(Generic[Task, Result]):
    """Tasks start in the order given. A process is started only when there is work for it."""

    def __init__(self, work: Callable[[Task], Result], count: int) -> None:
        self._work, self._count = work, count
        self._waiting: collections.deque[Task] = collections.deque()
        self._idle: list[_Worker] = []
        self._busy: dict[object, tuple[_Worker, Task]] = {}

    @property
    def unfinished(self) -> int:
        return len(self._waiting) + len(self._busy)

    def submit(self, task: Task) -> None:
        self._waiting.append(task)

    def collect(self) -> list[tuple[Task, Result | Lost]]:
        """The tasks that have ended, after a short wait if none has."""
        while self._waiting and len(self._busy) < self._count:
            worker, task = self._idle.pop() if self._idle else _Worker(), self._waiting.popleft()
            self._busy[worker.connection] = worker, task
            with contextlib.suppress(OSError):  # a dead process shows when it is read
                worker.connection.send((self._work, task))
        ended = []
        for connection in ready_among([worker.connection for worker, _ in self._busy.values()], POLLING):
            worker, task = self._busy[connection]
            ended.append((task, worker.receive()))
            del self._busy[connection]
            if not worker.connection.closed:
                self._idle.append(worker)
        return ended

    def close(self) -> None:
        for worker in (*self._idle, *(worker for worker, _ in self._busy.values())):
            worker.close()


class _Worker:
    def __init__(self) -> None:
        self.connection, theirs = SPAWNING.Pipe()
        self._process = start_process(_serve, theirs)
        theirs.close()

    def receive(self) -> Any:  # noqa: ANN401
        try:
            return self.connection.recv()
        except (EOFError, OSError):
            self._process.join(POLLING)
            self.close()
            return Lost(f"Its process ended with status {self._process.exitcode}.")

    def close(self) -> None:
        self._process.kill()
        self._process.join()
        self.connection.close()


def _serve(connection: Connection) -> None:
    with contextlib.suppress(EOFError, ConnectionError):  # the command itself has gone
        while True:
            work, task = connection.recv()
            connection.send(work(task))
