"""A copy of all that the window reads of a world, made between two ticks."""

import dataclasses
import functools
from array import array
from typing import Any

import numpy as np

from game.air.cells import AirCells
from game.air.contents import Air
from game.components.flights import Flights
from game.components.gates import Gates
from game.components.people import CROWD_COMPONENTS
from game.components.records import Journal, Survey
from game.components.service import Barrier, Entrance, Gateline, Lift, Platform
from game.components.station import (
    Alert,
    Broadcast,
    Clock,
    Detector,
    Door,
    Escalator,
    Exit,
    Fire,
    Steward,
    Tally,
)
from game.engine.spatial.walls import Walls
from game.engine.world import Components, each, single
from game.level.model import Level
from game.models.parameters import Parameters
from game.simulation.simulation import Simulation
from game.systems.outcomes.ending import Standstill

_SHARED: tuple[type[Any], ...] = (Level, Parameters, AirCells)  # they never change
_COPIED: tuple[type[Any], ...] = (
    *CROWD_COMPONENTS,
    *(Clock, Alert, Tally, Journal, Gates, Flights),
    *(Barrier, Broadcast, Detector, Door, Entrance, Escalator, Exit, Fire, Gateline, Lift, Platform, Steward),
)
_COPIED_IN_PART: dict[Any, tuple[str, ...]] = {  # the rest of these is large, and never changes
    Air: ("burnt", "heat", "ledger"),
    Walls: ("door_state",),
}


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
        components: dict[type, list[Any]] = {kind: each(kind) for kind in _SHARED}
        components |= {kind: [_copy(component) for component in each(kind)] for kind in _COPIED}
        survey, copies = single(Survey), earlier.components[Survey] if earlier else []
        components[Survey] = [copy for copy in copies if len(copy.rows) == len(survey.rows)] or [
            _copy(survey)
        ]
        for kind, fields in _COPIED_IN_PART.items():
            whole = single(kind)
            components[kind] = [whole._replace(**{name: getattr(whole, name).copy() for name in fields})]
        ended = simulation.ended
        over = ended == "empty" or simulation.is_out_of_time
        return Snapshot(single(Clock).tick, ended, single(Standstill).stuck, over, components)


def _copy(value: Any) -> Any:  # noqa: ANN401
    """As deep as anything changes. copy.deepcopy would take in the level, and longer than a tick."""
    kind = type(value)
    if kind in (np.ndarray, list, dict):
        return value.copy()
    if kind is array:
        return value[:]
    if isinstance(value, tuple):
        return kind._make(map(_copy_if_it_changes, value))
    twin = object.__new__(kind)
    vars(twin).update({name: _copy_if_it_changes(part) for name, part in vars(value).items()})
    return twin


def _copy_if_it_changes(value: object) -> object:
    kind: Any = type(value)
    return _copy(value) if _changes(kind) else value


@functools.cache
def _changes(kind: Any) -> bool:  # noqa: ANN401
    if dataclasses.is_dataclass(kind):
        return not vars(kind)["__dataclass_params__"].frozen
    return kind in (np.ndarray, list, dict, array)
