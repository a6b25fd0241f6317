"""What the tests of minds, staff and fire share."""

import numpy as np
from scenes import ADULTS, read

from game.components.people import Intent, Memory
from game.components.station import Fire, Steward
from game.engine.indexing import Indexing
from game.engine.world import each, single
from game.level.sketch import Sketch
from game.systems.contagion import Contagion
from game.systems.decision.exit_choice import ExitChoice
from game.systems.hazards.fire import FireGrowth
from game.systems.hazards.fire_spread import FireSpread
from game.systems.hazards.smoke import Smoke
from game.systems.hazards.table import HazardTable
from game.systems.injury.exposure import Exposure
from game.systems.perception.danger import Danger
from game.systems.perception.hearing import Hearing
from game.systems.perception.other_people import OtherPeople
from game.systems.perception.sight import Seeing
from game.systems.station.alarms import Detectors
from game.systems.station.doors import Doors
from game.systems.station.staff import Staff
from game.training.director import Director

SEEDS = (1, 2, 3)
ALONE = {"groups": 0, "visitors": 0, **ADULTS}
UNSWAYED = {"contagion": False, "following": 0, **ALONE}  # each person is a sample of their own
AIR = (FireGrowth, FireSpread, Smoke, Detectors, Doors, HazardTable)
MINDS = (*AIR, Indexing, Staff, OtherPeople, Danger, Seeing, Hearing, Contagion, ExitChoice, Exposure)


def only(simulation, *kinds):
    """Stops all other systems after the first tick. A still crowd needs no bodies, and smoke no people."""
    for system in simulation.systems:
        if not isinstance(system, (Director, *kinds)):
            system.process = lambda system=system: system.clock.tick or type(system).process(system)
    return simulation


def advance(simulation, until):
    """Steps to a time, even past the end of the run."""
    simulation.step(round((until - simulation.time) / simulation.scenario.parameters.tick))
    return simulation


def two_exits(length=20, width=6, **west):
    """A corridor with the exits "west" and "east" across its ends."""
    sketch = Sketch().box("walkable", 0, 0, length, width).box("exit", 0, 0, 0.5, width, "west", **west)
    return sketch.box("exit", length - 0.5, 0, length, width, "east")


def light(simulation, x, y, power=None, growth="fast"):
    """Starts a fire; with `power`, one that gives so many kW from the start."""

    simulation.send("fire", x=x, y=y, growth=growth)
    with simulation.world:
        fire = each(Fire)[-1]
    if power:
        fire.started_at, fire.peak = -1e4, power
    return fire


def the(simulation, kind):
    with simulation.world:
        return single(kind)


def every(simulation, kind):
    with simulation.world:
        return each(kind)


def steward(simulation, index=0):
    return every(simulation, Steward)[index]


def logged(simulation):
    return [entry["what"] for entry in simulation.summary()["log"]]


def taken(summary, name):
    return summary["exits"][name]["count"]


def bound_for(simulation, way_out):
    """The share of those inside who make for an exit, by its index."""
    return float(np.mean(read(simulation, Intent).destination == way_out))


def know_of_fire(simulation):
    return read(simulation, Memory).hazards & 0x7F
