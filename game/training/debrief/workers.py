"""One run in a process of its own. It goes as far as it has been told to, and can then be told more.

Not game.studies.processes, whose tasks neither show progress nor take further word.
"""

import contextlib
import ctypes
import multiprocessing
import os
import queue
import sys
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from multiprocessing.connection import Connection
from multiprocessing.queues import Queue
from typing import Any

from game.components.records import Journal, Order
from game.engine.world import single
from game.records.recording.bookmarks import is_managing
from game.records.recording.rerunning import Rerun
from game.scenario.model import Scenario
from game.simulation.simulation import Simulation
from game.support.processes import SPAWNING, start_process
from game.systems.outcomes.ending import harm_may_come
from game.training.debrief.model import OWN, Run
from game.training.debrief.runs import read_run

_LOOKING = 0.5  # s between an idle process's looks at whether the game is still there
_NICENESS, _BELOW_NORMAL = 10, 0x4000  # the second for Windows. Lower would starve on a busy machine.


@dataclass(frozen=True)
class Leg:
    tick: int  # to go to
    orders: Sequence[Order] = ()  # to give on the way
    hashes: Mapping[int, str] = field(default_factory=dict)  # that must be met
    last: bool = False
    latest: int = 0  # a tick that it goes on to, beyond that, for as long as harm may come


@dataclass(frozen=True)
class Diverged:
    time: float  # s


@dataclass(frozen=True)
class Failed:
    reason: str


Result = Run | Diverged | Failed


class Worker:
    def __init__(self, key: str, scenario: Scenario, seed: int, *, background: bool) -> None:
        self._legs: Queue[Any] = SPAWNING.Queue()  # which, unlike a pipe, never makes the game wait
        self._legs.cancel_join_thread()
        self._tick = SPAWNING.RawValue("q", 0)
        self.connection, theirs = SPAWNING.Pipe(duplex=False)
        self._process = start_process(_serve, self._legs, theirs, self._tick)
        theirs.close()
        if background:
            _lower_priority(self._process.pid or 0)
        self._legs.put((key, scenario, seed))

    @property
    def tick(self) -> int:
        return int(self._tick.value)

    def send(self, leg: Leg) -> None:
        self._legs.put(leg)

    def receive(self) -> Result:
        try:
            result: Result = self.connection.recv()
        except (EOFError, OSError):
            return Failed("its process was ended")
        return result

    def close(self) -> None:
        self._process.kill()
        self._process.join()
        self._legs.close()
        self.connection.close()


def _lower_priority(process: int) -> None:
    """From outside, so that it holds while the process imports too."""
    if sys.platform == "win32":
        kernel = ctypes.windll.kernel32
        if handle := kernel.OpenProcess(0x200, False, process):  # the right to set information
            kernel.SetPriorityClass(handle, _BELOW_NORMAL)
            kernel.CloseHandle(handle)
    else:
        with contextlib.suppress(OSError):
            os.setpriority(os.PRIO_PROCESS, process, _NICENESS)


def _serve(legs: "Queue[Any]", connection: Connection, tick: ctypes.c_longlong) -> None:
    try:
        result = _run(legs, tick)
    except Exception as error:  # the debrief goes on without this run, and says why
        result = Failed(f"{type(error).__name__}: {error}")
    with contextlib.suppress(OSError):
        connection.send(result)


def _run(legs: "Queue[Any]", tick: ctypes.c_longlong) -> Result:
    key, scenario, seed = _next(legs)
    with Simulation(scenario, seed, threads=1) as simulation:
        rerun, leg = Rerun(simulation, ()), Leg(0)
        with simulation.world:
            journal = single(Journal)
        while not leg.last:
            leg = _next(legs)
            rerun.orders.extend(leg.orders)
            while True:
                # A comparison is bound to the recording only until its own plan gives an order.
                if not rerun.agrees_with(leg.hashes) and (
                    key == OWN or not any(map(is_managing, journal.orders))
                ):
                    return Diverged(simulation.time)
                if rerun.clock.tick >= leg.tick and not (
                    rerun.clock.tick < leg.latest and _in_danger(simulation)
                ):
                    break
                if key != OWN and not rerun.orders and simulation.ended in ("empty", "stuck"):
                    break
                rerun.step()
                tick.value = rerun.clock.tick
                if tick.value % 100 == 0:
                    _end_if_orphaned()
        rerun.give_due()
        with simulation.world:
            return read_run(key, scenario, simulation.ended)


def _in_danger(simulation: Simulation) -> bool:
    with simulation.world:
        return harm_may_come()


def _next(legs: "Queue[Any]") -> Any:  # noqa: ANN401
    while True:
        with contextlib.suppress(queue.Empty):
            return legs.get(timeout=_LOOKING)
        _end_if_orphaned()


def _end_if_orphaned() -> None:
    if (parent := multiprocessing.parent_process()) and not parent.is_alive():
        raise SystemExit
