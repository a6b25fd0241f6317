"""A copy of all that the window reads of a world, made between two ticks."""

import dataclasses
from typing import Any

from game.components.records import Survey
from game.components.station import (
    Clock,
    Standstill,
)
from game.engine.registry import REGISTRY
from game.engine.world import Components, each, single
from game.simulation.simulation import Simulation
from game.simulation.state import copy_of


@dataclasses.dataclass(frozen=True)
class Snapshot:
    tick: int
    ended: str | None
    stuck: bool  # nobody inside is getting out, whatever may still befall them
    over: bool  # not while people are stuck and there is time left: the player may yet open a door for them
    components: Components


def take_snapshot(simulation: Simulation, earlier: Snapshot | None = None) -> Snapshot:
    """The survey grows with the run but changes only once a second, so an `earlier` copy may serve."""
    with simulation.world:
        kinds = [kind for kind, entry in REGISTRY.items() if entry.shown]
        components: dict[type, list[Any]] = {}
        if earlier and len(earlier.components[Survey][0].rows) == len(single(Survey).rows):
            components[Survey] = list(earlier.components[Survey])
        components |= {kind: list(map(copy_of, each(kind))) for kind in kinds if kind not in components}
        ended = simulation.ended
        over = ended == "empty" or simulation.is_out_of_time
        return Snapshot(single(Clock).tick, ended, single(Standstill).stuck, over, components)
