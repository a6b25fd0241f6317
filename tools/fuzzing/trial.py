"""One damaged file given to its reader, and a process that does so under a watchdog."""

import time
import traceback
import warnings
from dataclasses import dataclass
from multiprocessing.connection import Connection
from pathlib import Path
from random import Random

import psutil

from game.support.errors import InputError
from game.support.processes import SPAWNING, start_process
from tools.fuzzing.targets import TARGETS

ACCEPTED, REFUSED, FAULT = "accepted", "refused", "fault"

MOST_SECONDS, MOST_BYTES = 20.0, 1.5e9  # of processor time and of memory, for one file
_MOST_WAITING = 300.0  # s by the wall clock, for a hang that uses no processor
_LONGEST_MESSAGE = 1500


@dataclass(frozen=True)
class Outcome:
    verdict: str
    kind: str = ""  # the same for faults with the same cause
    detail: str = ""


def try_one(name: str, seed: int, folder: Path) -> Outcome:
    """The files are left in `folder`, which must not exist yet."""
    target, chance = TARGETS[name], Random(f"{name} {seed}")
    path = target.prepare(folder, chance)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("error", RuntimeWarning)  # NumPy's, which a user would see
            target.use(path, chance)
    except InputError as error:
        files = [file.name for file in folder.iterdir()]
        for problem in error.problems:
            if not any(file in problem for file in files) or len(problem) > _LONGEST_MESSAGE:
                return Outcome(FAULT, f"a message names no file or is too long ({_place(error)})", problem)
        return Outcome(REFUSED)
    except Exception as error:
        return Outcome(FAULT, f"{type(error).__name__} in {_place(error)}", traceback.format_exc())
    return Outcome(ACCEPTED)


def _place(error: Exception) -> str:
    frames = traceback.extract_tb(error.__traceback__)
    last = [frame for frame in frames if {"game", "fuzzing"} & set(Path(frame.filename).parts)][-1]
    return f"{Path(last.filename).name}, line {last.lineno}"


class Watched:
    """Tries files in another process, which is replaced if it hangs, swells or dies."""

    def __init__(self) -> None:
        self._start()

    def try_one(self, name: str, seed: int, folder: Path) -> Outcome:
        watch = psutil.Process(self._process.pid)
        spent, began = watch.cpu_times().user, time.monotonic()
        self._connection.send((name, seed, folder))
        try:
            while not self._connection.poll(0.1):
                if watch.memory_info().rss > MOST_BYTES:
                    return self._replace(f"{name}: it took over {MOST_BYTES / 1e9:g} GB")
                if watch.cpu_times().user - spent > MOST_SECONDS or time.monotonic() - began > _MOST_WAITING:
                    return self._replace(f"{name}: it hung")
            outcome: Outcome = self._connection.recv()
        except (EOFError, OSError, psutil.Error):
            return self._replace(f"{name}: the process died")
        return outcome

    def close(self) -> None:
        self._process.kill()
        self._process.join()
        self._connection.close()

    def _start(self) -> None:
        self._connection, theirs = SPAWNING.Pipe()
        self._process = start_process(_serve, theirs)
        theirs.close()
        self._connection.recv()

    def _replace(self, why: str) -> Outcome:
        self.close()
        self._start()
        return Outcome(FAULT, why)


def _serve(connection: Connection) -> None:
    from game.cli.headless import compile_if_needed

    compile_if_needed()  # or that would count as the first file's hang
    connection.send(None)
    while True:
        connection.send(try_one(*connection.recv()))
