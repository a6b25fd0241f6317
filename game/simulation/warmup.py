"""Compiles every kernel, or loads it from the cache, by running tiny levels."""

import contextlib
import functools
import gc
import os
import subprocess
import sys
import tempfile
import threading
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import shapely
from numba.core import event

from game.commands.alarms import SoundAlarm
from game.commands.hazards import StartFire
from game.commands.inflow import SetEntrance
from game.commands.staff import SendStaff
from game.components.navigation import room_to_navigate
from game.components.records import Survey
from game.engine import world
from game.engine.crowd import crowd_size, remove
from game.engine.indexing import Indexing
from game.engine.jit import KERNELS, cache_folder, cache_root
from game.engine.spatial.geometry import cell_count
from game.engine.workers import available_cores
from game.engine.world import single
from game.level.model import (
    CounterLine,
    CrowdArea,
    DetectorSpot,
    DoorArea,
    ExitArea,
    Floor,
    FuelArea,
    Level,
    Spot,
)
from game.level.sketch import Sketch
from game.models import DEFAULT_MODEL, MODELS
from game.scenario.loading import load_scenario
from game.scenario.model import Event, Scenario
from game.simulation.simulation import Simulation
from game.systems.hazards.table import HazardTable
from game.systems.outcomes.ending import without_a_way_out
from game.systems.outcomes.surveillance import mark_seen, watchers, within_sight_of
from game.training.director import Director

_MOST_PROCESSES = 4  # each must compile what builds a world, so more would gain little
_WORTH_SHARING = 8  # kernels
_PROGRESS_INTERVAL = 0.5  # s
_MOST_PEOPLE = 10_000  # far more than fit on the tiny levels
_NEEDED_BY_THE_OTHERS = Director.__name__, Indexing.__name__, HazardTable.__name__


def is_compiled() -> bool:
    """Whether every kernel is in the cache."""
    return _missing() == 0


def warm_up(report: Callable[[float], None] | None = None) -> None:
    """Compile what the cache lacks, or else load all from it. `report` is called with the share done."""

    def progress() -> None:
        if report:
            report(1 - _missing() / len(KERNELS))

    shared = available_cores() > 1 and _missing() >= _WORTH_SHARING
    if shared:
        _share_out(progress)
    if not (shared and is_compiled()):
        with before_each_compile(progress):
            _rehearse(lambda _system: True)
    if report:
        report(1.0)


def _missing() -> int:
    return sum(not any(cache_folder(k.__module__).rglob(f"*.{k.__name__}-*.nbi")) for k in KERNELS)


def _share_out(progress: Callable[[], None]) -> None:
    """numba compiles on one core, so other processes fill the cache. What they leave is compiled here."""
    program = f"import sys; sys.path[:] = {sys.path!a}; import {__name__} as w; w.take_a_share(sys.argv[1])"
    with tempfile.TemporaryDirectory() as claims, contextlib.ExitStack() as stack:
        helpers = []
        with contextlib.suppress(OSError):
            for _ in range(min(available_cores(), _MOST_PROCESSES)):
                helper = subprocess.Popen(
                    [sys.executable, "-c", program, claims],
                    env=os.environ | {"NUMBA_CACHE_DIR": str(cache_root().parent)},
                    stdin=subprocess.PIPE,
                    stdout=subprocess.DEVNULL,
                    stderr=subprocess.DEVNULL,
                )
                helpers.append(stack.enter_context(helper))
                stack.callback(helper.kill)
        for helper in helpers:
            while helper.poll() is None:
                progress()
                with contextlib.suppress(subprocess.TimeoutExpired):
                    helper.wait(_PROGRESS_INTERVAL)


def take_a_share(claims: str) -> None:
    """Compile each system that no other process has reached first."""

    def end_with_the_parent(pipe: int) -> None:
        os.read(pipe, 1)
        os._exit(1)

    @functools.cache
    def is_mine(system: str) -> bool:
        try:
            Path(claims, system).mkdir()
        except FileExistsError:
            return system in _NEEDED_BY_THE_OTHERS
        return True

    gc.disable()  # it would go through numba's heap again and again, in a process that is soon to end
    # On Windows a library that loads can wait for ever on a standard input that a thread is reading.
    pipe = os.dup(0)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    threading.Thread(target=end_with_the_parent, args=(pipe,), daemon=True).start()
    _rehearse(is_mine)
    os._exit(0)  # freeing all that LLVM has made takes seconds


def _rehearse(runs: Callable[[str], bool]) -> None:
    for scenario, seconds in ((_tiny_station(), 4.0), (_tiny_scenario(), 5.0)):
        with Simulation(scenario, threads=1) as simulation:
            with simulation.world:  # wayfinding makes this room, but may be another process's to compile
                for room in room_to_navigate(_MOST_PEOPLE):
                    world.replace(room)
            for system in simulation.systems:
                _run_only_if(runs, system)
            simulation.run(seconds)
            if runs("the window"):
                with simulation.world:
                    grid = single(Survey).grid
                    mark_seen(grid, watchers()[1], np.zeros(cell_count(grid), bool))
                    within_sight_of(0, 0, 0, 1)
            if runs("the end"):  # which these runs do not reach
                with simulation.world:
                    without_a_way_out(np.zeros(crowd_size(), bool))
                    remove(np.empty(0, np.int32))


def _run_only_if(runs: Callable[[str], bool], system: Any) -> None:  # noqa: ANN401
    system.process = lambda: runs(type(system).__name__) and type(system).process(system)


def before_each_compile(call: Callable[[], None]) -> contextlib.AbstractContextManager[object]:
    listening: contextlib.AbstractContextManager[object] = event.install_listener(
        "numba:compile", _Listener(call)
    )
    return listening


class _Listener(event.Listener):
    def __init__(self, progress: Callable[[], None]) -> None:
        self._progress = progress

    def on_start(self, _event: event.Event) -> None:
        self._progress()

    def on_end(self, _event: event.Event) -> None:
        """Nothing to add: the kernel counts as done only once the next one starts."""


def _tiny_station() -> Scenario:
    sketch = Sketch(floors={"low": 0.0, "high": 4.0})
    sketch.box("walkable", 0, 1, 16, 6, floor="low").box("walkable", 0, 1, 16, 6, floor="high")
    sketch.box("street", 0, 6, 8, 12, floor="low").box("wall", 1, 5.9, 9, 6.1, floor="low")
    sketch.box("entrance", 0, 1, 1, 6, floor="low", demand=300).box("lift", 14, 4, 16, 6, floor="low")
    sketch.line("gateline", 4, 1, 4, 6, floor="low", inside="east")
    sketch.line("stairs", 8, 5, 11, 5, floor="low", to="high", width=1.5)
    sketch.line("escalator", 8, 3, 11, 3, floor="low", to="high")
    sketch.line("platform", 7, 1, 13, 1, floor="low", timetable=2)
    with tempfile.TemporaryDirectory() as folder:
        scenario = load_scenario(sketch.save(Path(folder, "warm-up.tmx")), start="normal")
    return replace(scenario, events=(Event(0.0, SetEntrance(mode="exit_only")),))


def _tiny_scenario() -> Scenario:
    def box(left: float, right: float) -> shapely.MultiPolygon:
        return shapely.MultiPolygon([shapely.box(left, 0, right, 2)])

    level = Level(
        path=Path("warm-up"),
        bounds=(0.0, 0.0, 12.0, 2.0),
        floors=(Floor(name="", elevation=0.0, walkable=box(0, 12), walls=shapely.MultiPolygon()),),
        exits=(ExitArea(name="exit", label="", floor=0, area=box(11, 12)),),
        doors=(DoorArea(name="door", label="", floor=0, area=box(8, 8.2), max_flow=1.0),),
        crowds=(CrowdArea(name="crowd", label="", floor=0, area=box(0, 2), count=2, group="pair"),),
        staff=(Spot(name="staff", label="", floor=0, x=5.0, y=1.0),),
        detectors=(DetectorSpot(name="detector", label="", floor=0, x=10.0, y=1.0),),
        fuel=(FuelArea(name="fuel", label="", floor=0, area=box(6, 7)),),
        counters=(CounterLine(name="counter", label="", floor=0, start=(9.0, 0.0), end=(9.0, 2.0)),),
    )
    return Scenario(
        name="warm-up",
        level=level,
        model=DEFAULT_MODEL,
        parameters=MODELS[DEFAULT_MODEL],
        start="normal",
        events=(
            Event(0.0, SoundAlarm()),
            Event(0.0, StartFire(x=3.0, y=1.0)),
            Event(0.0, SendStaff(who="staff", task="calm", x=6.0, y=1.0)),
        ),
    )
