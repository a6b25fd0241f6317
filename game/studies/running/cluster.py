"""Does jobs on a Dask cluster. Each travels whole, so the workers need no shared disk."""

import collections
import concurrent.futures
import contextlib
import logging
import pickle
import socket
import time
from collections.abc import Callable
from typing import Any

from game.studies.processes import POLLING, Lost
from game.studies.running.job import ENGINE, Job, OtherEngineError, check_engine, compile_once, run_job
from game.studies.running.outcome import Outcome
from game.support.errors import InputError
from game.support.extras import how_to_install
from game.support.fields import show

_CENSUS = 2.0  # s between counts of the workers
_AHEAD = 2  # jobs handed over for each thread: more would only fill the scheduler's memory
_AGAIN = "The runs so far are saved: run the same command to go on."


class Cluster:
    """Dask gives a dead worker's jobs to the others."""

    def __init__(self, address: str, tell: Callable[[str], None]) -> None:
        try:
            import distributed
        except ImportError:
            raise InputError(f"--scheduler needs Dask. {how_to_install('distributed', 'cluster')}") from None
        if not address.strip():  # Dask would start a cluster of its own
            raise InputError("--scheduler is empty. Give an address, as in tcp://HOST:8786.")
        logging.getLogger("distributed").setLevel(logging.CRITICAL)  # it logs tracebacks of what we report
        try:
            self._client: Any = distributed.Client(address.strip(), set_as_default=False)  # type: ignore[no-untyped-call]
        except (OSError, ValueError, TypeError, RuntimeError) as error:
            raise InputError(
                f"--scheduler {show(address)}: cannot connect ({error}). Check that `dask scheduler` is "
                "running, and give the address that it prints, as in tcp://HOST:8786."
            ) from None
        self._address, self._tell = address, tell
        self._executor = self._client.get_executor(pure=False)  # type: ignore[no-untyped-call]
        self._waiting: collections.deque[Job] = collections.deque()
        self._running: dict[concurrent.futures.Future[Any], Job] = {}
        self._given_another_try: set[tuple[str, int]] = set()
        self._threads: list[int] | None = None  # of each worker
        self._counted_at = -_CENSUS

    def submit(self, job: Job) -> None:
        self._waiting.append(job)

    def collect(self) -> list[tuple[Job, Outcome | Lost]]:
        """The jobs that have ended, after a short wait if none has."""
        if not any(future.done() for future in self._running):  # what has ended is saved before any trouble
            self._hand_over()
        done, _ = concurrent.futures.wait(self._running, POLLING, concurrent.futures.FIRST_COMPLETED)
        good = [future for future in done if not future.cancelled() and future.exception() is None]
        if good:
            return [(self._running.pop(future), pickle.loads(future.result())) for future in good]
        return [lost for future in done if (lost := self._mishap(future))]

    def close(self) -> None:
        with contextlib.suppress(OSError):
            self._client.close(timeout=_CENSUS)  # which also withdraws the jobs

    def _hand_over(self) -> None:
        # Defined here so that it is sent by value, and the scheduler need not import Wayout.
        def call(packed: bytes) -> object:
            function, *arguments = pickle.loads(packed)
            return function(*arguments)

        try:
            if self._client.status != "running":
                raise self._lost_scheduler()
            if time.monotonic() - self._counted_at >= _CENSUS:
                self._count_workers()
            while self._waiting and len(self._running) < _AHEAD * max(sum(self._threads or ()), 1):
                packed = pickle.dumps((_on_worker, ENGINE, pickle.dumps(self._waiting[0])))
                future = self._executor.submit(call, packed)
                self._running[future] = self._waiting.popleft()
        except Exception as error:
            if isinstance(error, OSError) or self._client.status != "running":
                raise self._lost_scheduler() from None
            raise

    def _count_workers(self) -> None:
        before, self._threads = self._threads, list(self._client.nthreads().values())
        self._counted_at = time.monotonic()
        if not self._threads and before != []:
            self._tell(
                f"The cluster has no workers. Waiting for one: dask worker {self._address} --nthreads 1"
            )
        if max(self._threads, default=1) > 1 >= max(before or (), default=1):
            self._tell("A worker's threads take turns. For speed, use: dask worker --nworkers N --nthreads 1")

    def _mishap(self, future: concurrent.futures.Future[Any]) -> tuple[Job, Lost] | None:
        job = self._running.pop(future)
        error = None if future.cancelled() else future.exception()
        if isinstance(error, ImportError | OtherEngineError):
            raise InputError(
                f"--scheduler {show(self._address)}: a worker cannot take part: {str(error).rstrip('.')}. "
                f"Install the same Wayout and libraries on every worker as here. {_AGAIN}"
            )
        # Dask blames a death on every job that the worker held, and cancels all when the scheduler goes.
        if (job.key, job.seed) not in self._given_another_try:
            self._given_another_try.add((job.key, job.seed))
            self._waiting.append(job)
            return None
        return job, Lost(f"The cluster gave it up: {error or 'it was cancelled'}")

    def _lost_scheduler(self) -> InputError:
        return InputError(f"--scheduler {show(self._address)}: the connection was lost. {_AGAIN}")


def _on_worker(engine: dict[str, str], job: bytes) -> bytes:
    try:
        check_engine(engine)  # before the job is unpacked, which another version might not manage
    except OtherEngineError as error:
        raise OtherEngineError(f"on {socket.gethostname()}, {error}") from None
    compile_once()
    return pickle.dumps(run_job(pickle.loads(job)))
