"""Slow work, on one other thread, so that the window can be moved, resized and closed meanwhile."""

from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Generic, TypeVar

Result = TypeVar("Result")


class AbandonedError(Exception):
    """Nobody waits for this work any more."""


class Progress:
    """What the working thread tells the screen."""

    def __init__(self, title: str) -> None:
        self.title, self.detail = title, ""
        self.fraction: float | None = None
        self.abandoned = False

    def begin(self, title: str, detail: str = "") -> None:
        self.title, self.detail = title, detail
        self.report(None)

    def report(self, fraction: float | None) -> None:
        """Also where abandoned work stops: killing a thread inside the compiler could crash the process."""
        if self.abandoned:
            raise AbandonedError
        self.fraction = fraction


class Job(Generic[Result]):
    def __init__(self, progress: Progress, future: Future[Result], vital: bool = False) -> None:
        self.progress, self.future, self._vital = progress, future, vital

    def abandon(self, dispose: Callable[[Result], object] | None = None) -> None:
        """`dispose` is given the result, should there be one after all."""

        def finished(future: Future[Result]) -> None:
            if dispose and not future.cancelled() and future.exception() is None:
                dispose(future.result())

        self.progress.abandoned = True
        if not self._vital:
            self.future.cancel()
        self.future.add_done_callback(finished)


class Worker:
    """Jobs run in turn, so two never import or compile at once."""

    def __init__(self) -> None:
        self._pool = ThreadPoolExecutor(1, "wayout-loading")
        self._unfinished: list[tuple[Progress, Callable[[], bool]]] = []

    def start(self, title: str, work: Callable[[Progress], Result], *, vital: bool = False) -> Job[Result]:
        """`vital` work is done even if the window is closed first."""
        progress = Progress(title)

        def unless_abandoned() -> Result:
            if not vital:
                progress.report(None)
            return work(progress)

        future = self._pool.submit(unless_abandoned)
        self._unfinished.append((progress, future.done))
        return Job(progress, future, vital)

    def afterwards(self, tidy: Callable[[], object]) -> None:
        """Once the jobs started so far have stopped."""
        self._pool.submit(tidy)

    @property
    def busy_with(self) -> Progress | None:
        self._unfinished = [(progress, done) for progress, done in self._unfinished if not done()]
        return self._unfinished[0][0] if self._unfinished else None

    def close(self) -> None:
        for progress, _ in self._unfinished:
            progress.abandoned = True
        self._pool.shutdown()
