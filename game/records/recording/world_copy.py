"""A game as it was between two ticks, from which it can be played on."""

from dataclasses import dataclass
from typing import Self

from game.components.station import Clock
from game.engine.world import entities, single
from game.scenario.model import Scenario
from game.simulation.simulation import Simulation
from game.simulation.state import Entities, copy_entities


@dataclass(frozen=True, eq=False)
class WorldCopy:
    """What a fork is made of. It is never written to and needs no closing, so games can share it."""

    tick: int
    scenario: Scenario
    entities: Entities

    @classmethod
    def of(cls, simulation: Simulation) -> Self:
        with simulation.world:
            return cls(single(Clock).tick, simulation.scenario, copy_entities(entities()))
