"""Runs cases side by side, each core in a process of its own."""

import contextlib
import functools
import threading
import time
import traceback
from collections.abc import Generator, Iterable
from dataclasses import dataclass, replace

from game.studies.processes import Lost, Processes
from game.studies.validation.case import Case, Finding
from game.studies.validation.trial import Trial
from game.support.errors import InputError


@dataclass(frozen=True)
class Outcome:
    case: Case
    finding: Finding  # with no checks, and so failed, if the case did not finish
    seconds: float
    error: str | None = None  # why it did not finish, in brief
    traceback: str | None = None


def run_case(case: Case, trial: Trial) -> Outcome:
    """The case's maps go in a folder of its name, inside the trial's. Its seeds are the rule's."""
    started = time.perf_counter()
    try:
        finding = case.run(replace(trial, folder=trial.folder / case.name, seeds=range(1, case.seeds + 1)))
    except Exception as error:
        details = None if isinstance(error, InputError) else traceback.format_exc()
        brief = f"{type(error).__name__}: {error}" if details else str(error)
        return Outcome(case, Finding([]), time.perf_counter() - started, brief, details)
    return Outcome(case, finding, time.perf_counter() - started)


def run_cases(
    cases: Iterable[Case], trial: Trial, processes: int, stop: threading.Event
) -> Generator[Outcome]:
    """Start the cases in order and yield each as it ends, until all have or `stop` is set."""
    with contextlib.closing(Processes(functools.partial(run_case, trial=trial), processes)) as pool:
        for case in cases:
            pool.submit(case)
        while pool.unfinished and not stop.is_set():
            for case, ended in pool.collect():
                if not stop.is_set():  # a request to terminate may have reached the worker too
                    yield Outcome(case, Finding([]), 0.0, ended.reason) if isinstance(ended, Lost) else ended
