"""Compiles every kernel, or loads it from the cache, by running tiny levels."""

import tempfile
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import numpy as np
import shapely
from numba.core import event

from game.commands import Close, SendStaff, StartFire
from game.components.records import Survey
from game.engine.geometry import cell_count
from game.engine.jit import KERNELS, cache_folder
from game.engine.watching import mark_seen, watchers
from game.engine.world import single
from game.level.model import CounterLine, CrowdArea, DoorArea, ExitArea, Floor, FuelArea, Level, Spot
from game.level.sketch import Sketch
from game.loading import load_scenario
from game.models import DEFAULT_MODEL, MODELS
from game.scenario import Event, Scenario
from game.simulation import Simulation


def is_compiled() -> bool:
    """Whether every kernel is in the cache."""
    return all(any(cache_folder(kernel.__module__).rglob(f"*.{kernel.__name__}-*.nbi")) for kernel in KERNELS)


def warm_up(report: Callable[[float], None] | None = None) -> None:
    """`report` is called with the share of kernels done."""
    fire = _tiny_scenario()
    # With the door shut the run ends stuck, which takes kernels of its own.
    shut_in = replace(fire, start="evacuate", events=(Event(0.0, Close(target="door")),))
    with event.install_listener("numba:compile", _Progress(report)):
        for scenario, seconds in ((fire, 5.0), (shut_in, 30.0), (_tiny_station(), 4.0)):
            with Simulation(scenario, threads=1) as simulation:
                simulation.run(seconds)
                with simulation.world:  # only the window asks for this
                    grid = single(Survey).grid
                    mark_seen(grid, watchers()[1], np.zeros(cell_count(grid), bool))
    if report:
        report(1.0)


class _Progress(event.Listener):
    def __init__(self, report: Callable[[float], None] | None) -> None:
        self._report = report

    def on_start(self, _event: event.Event) -> None:
        if self._report:
            self._report(sum(bool(kernel.signatures) for kernel in KERNELS) / len(KERNELS))

    def on_end(self, _event: event.Event) -> None:
        """Nothing to add: the kernel counts as done only once the next one starts."""


def _tiny_station() -> Scenario:
    sketch = Sketch(floors={"low": 0.0, "high": 4.0})
    sketch.box("walkable", 0, 1, 16, 6, floor="low").box("walkable", 0, 1, 16, 6, floor="high")
    sketch.box("entrance", 0, 1, 1, 6, floor="low", demand=300).box("lift", 14, 4, 16, 6, floor="low")
    sketch.line("gateline", 4, 1, 4, 6, floor="low", inside="east")
    sketch.line("stairs", 8, 5, 11, 5, floor="low", to="high", width=1.5)
    sketch.line("platform", 7, 1, 13, 1, floor="low", timetable=2)
    with tempfile.TemporaryDirectory() as folder:
        return load_scenario(sketch.save(Path(folder, "warm-up.tmx")), start="normal")


def _tiny_scenario() -> Scenario:
    def box(left: float, right: float) -> shapely.MultiPolygon:
        return shapely.MultiPolygon([shapely.box(left, 0, right, 2)])

    level = Level(
        path=Path("warm-up"),
        bounds=(0.0, 0.0, 12.0, 2.0),
        floors=(Floor(name="", elevation=0.0, walkable=box(0, 12), walls=shapely.MultiPolygon()),),
        exits=(ExitArea(name="exit", label="", floor=0, area=box(11, 12)),),
        doors=(DoorArea(name="door", label="", floor=0, area=box(8, 8.2), max_flow=1.0),),
        crowds=(CrowdArea(name="crowd", label="", floor=0, area=box(0, 2), count=2),),
        staff=(Spot(name="staff", label="", floor=0, x=5.0, y=1.0),),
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
            Event(0.0, StartFire(x=3.0, y=1.0)),
            Event(0.0, SendStaff(who="staff", task="calm", x=6.0, y=1.0)),
        ),
    )
