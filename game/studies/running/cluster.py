"""Does jobs on a Dask cluster. Each travels whole, so the workers need no shared disk."""

import collections
import concurrent.futures
import contextlib
import logging
import pickle
import platform
import socket
import time
import warnings
from collections.abc import Callable, Sequence
from typing import Any

from game.studies.processes import POLLING, Lost
from game.studies.running.job import ENGINE, Job, OtherEngineError, check_engine, compile_once, run_job
from game.studies.running.outcome import Outcome
from game.support.errors import InputError
from game.support.extras import how_to_install
from game.support.fields import show

_PYTHON = platform.python_version_tuple()[:2]  # releases that differ only after these work together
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
        _hush_dask()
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
        self._threads: dict[str, int] | None = None  # of each worker, by its address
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
        try:
            if self._client.status != "running":
                raise self._lost_scheduler()
            if time.monotonic() - self._counted_at >= _CENSUS:
                self._count_workers()
            while self._waiting and len(self._running) < _AHEAD * max(sum((self._threads or {}).values()), 1):
                packed = pickle.dumps(_Call(_PYTHON, ENGINE, pickle.dumps(self._waiting[0])))
                future = self._executor.submit(pickle.loads, packed)
                self._running[future] = self._waiting.popleft()
        except Exception as error:
            if isinstance(error, OSError) or self._client.status != "running":
                raise self._lost_scheduler() from None
            raise

    def _count_workers(self) -> None:
        before, now = self._threads, self._client.nthreads()
        if newcomers := [worker for worker in now if worker not in (before or ())]:
            self._check_python(newcomers)
        self._threads = now
        self._counted_at = time.monotonic()
        if not now and before != {}:
            self._tell(
                f"The cluster has no workers. Waiting for one: dask worker {self._address} --nthreads 1"
            )
        if max(now.values(), default=1) > 1 >= max((before or {}).values(), default=1):
            self._tell("A worker's threads take turns. For speed, use: dask worker --nworkers N --nthreads 1")

    def _check_python(self, workers: list[str]) -> None:
        """Any Python can answer this, even one that could not import Wayout."""
        found = self._client.run(platform.python_version_tuple, workers=workers, on_error="ignore")
        for worker, version in found.items():
            try:
                _compare_python(version[:2], _PYTHON)
            except OtherEngineError as error:
                raise self._unfit_worker(f"at {worker}, {error}") from None

    def _mishap(self, future: concurrent.futures.Future[Any]) -> tuple[Job, Lost] | None:
        job = self._running.pop(future)
        error = None if future.cancelled() else future.exception()
        if isinstance(error, ImportError | OtherEngineError):
            raise self._unfit_worker(str(error))
        # Dask blames a death on every job that the worker held, and cancels all when the scheduler goes.
        if (job.key, job.seed) not in self._given_another_try:
            self._given_another_try.add((job.key, job.seed))
            self._waiting.append(job)
            return None
        return job, Lost(f"The cluster gave it up: {error or 'it was cancelled'}")

    def _unfit_worker(self, reason: str) -> InputError:
        return InputError(
            f"--scheduler {show(self._address)}: a worker cannot take part: {reason.rstrip('.')}. "
            f"Install the same Python, Wayout and libraries on every worker as here. {_AGAIN}"
        )

    def _lost_scheduler(self) -> InputError:
        return InputError(f"--scheduler {show(self._address)}: the connection was lost. {_AGAIN}")


class _Call:
    """Unpickling it does the job, so Dask need only call `pickle.loads`.

    The scheduler then imports no Wayout, and no bytecode travels, which would crash another Python.
    """

    def __init__(self, *arguments: object) -> None:
        self._arguments = arguments

    def __reduce__(self) -> tuple[Callable[..., bytes], tuple[object, ...]]:
        return _on_worker, self._arguments


def _hush_dask() -> None:
    """It logs tracebacks of what we report in a line, and warns of versions that we check ourselves."""
    for name in list(logging.root.manager.loggerDict):
        if name.partition(".")[0] == "distributed":  # several have levels of their own
            logging.getLogger(name).setLevel(logging.CRITICAL)
    warnings.filterwarnings("ignore", "Mismatched versions found")


def _compare_python(found: Sequence[str], wanted: Sequence[str]) -> None:
    if tuple(found) != tuple(wanted):
        raise OtherEngineError(f"Python is {'.'.join(found)}, but the study began with {'.'.join(wanted)}.")


def _on_worker(python: Sequence[str], engine: dict[str, str], job: bytes) -> bytes:
    try:
        _compare_python(_PYTHON, python)  # it may have joined since the last count
        check_engine(engine)  # before the job is unpacked, which another version might not manage
    except OtherEngineError as error:
        raise OtherEngineError(f"on {socket.gethostname()}, {error}") from None
    compile_once()
    return pickle.dumps(run_job(pickle.loads(job)))
