"""Checks commands against a level, and carries them out on the current world."""

import math
from collections.abc import Callable, Mapping, Sequence
from functools import partial

import shapely

from game.commands import effects as deeds
from game.commands.definitions import (
    Announce,
    Close,
    Command,
    Open,
    OrderTrain,
    PutUpBarrier,
    RunEscalator,
    RunLift,
    SendStaff,
    SetEntrance,
    SetGates,
    Silence,
    SoundAlarm,
    StartFire,
    StartSurge,
    TakeDownBarrier,
    TripDetector,
)
from game.components.service import Lift
from game.components.station import Broadcast, Clock, Detector
from game.engine.world import each, single
from game.level.geometry import nearest_on_floor
from game.level.model import Floor, Level, Place, Point
from game.models.parameters import Parameters
from game.population.cultures import language_bits
from game.support.errors import InputError, suggest
from game.support.text import name_key
from game.systems.hazards.fire import start_fire
from game.systems.outcomes.ending import Standstill
from game.systems.station import barriers
from game.systems.station.alarms import silence, start_broadcast, trip
from game.systems.station.doors import set_open
from game.systems.station.escalators import run_escalator
from game.systems.station.interlocks import run_lift
from game.systems.station.staff import give_order

_BESIDE_A_WAY = 4.0  # m short of a door or an exit at which staff stop, so as not to stand in it; assumed


def check(command: Command, level: Level) -> None:
    """Raise InputError if the command makes no sense on this level."""
    _resolve(command, level)


def check_names(fields: Mapping[str, object], level: Level, where: str) -> None:
    """The same for part of a command: whatever it names must exist."""
    ways = "door or exit", (*level.doors, *level.exits)
    targets: dict[object, tuple[str, Sequence[Place]]] = {
        "staff": ("zone, door or exit", (*ways[1], *level.zones)),
        "detector": ("detector", level.detectors),
        "escalator": ("escalator", level.escalators),
        "lift": ("lift", level.lifts),
        "gates": ("gateline", level.gatelines),
        "entrance": ("entrance", level.entrances),
        "surge": ("entrance", level.entrances),
        "train": ("platform", level.platforms),
    }
    named: dict[str, tuple[str, Sequence[Place | Floor]]] = {
        "target": targets.get(fields.get("do"), ways),
        "zone": ("zone", level.zones),
        "exit": ("exit", level.exits),
        "who": ("member of staff", level.staff),
        "floor": ("floor", level.floors),
    }
    try:
        for key, (kind, places) in named.items():
            if isinstance(name := fields.get(key), str):
                _index(kind, name, places)
        if isinstance(languages := fields.get("languages"), tuple):
            language_bits(languages)
    except InputError as error:
        raise InputError(f"{where}: {error}") from None


def carry_out(command: Command) -> None:
    _resolve(command, single(Level))()
    standstill = single(Standstill)
    standstill.since, standstill.stuck = single(Clock).time, False


def _resolve(command: Command, level: Level) -> Callable[[], None]:
    """Look up what the command names, and return its deed."""
    match command:
        case StartFire():
            floor = _floor(command.floor, level)
            _check_on_floor("A fire cannot start at", command.x, command.y, level.floors[floor])
            return partial(start_fire, command.x, command.y, floor, command.growth)
        case SoundAlarm():
            return partial(start_broadcast, Broadcast("alarm", _optional("zone", command.zone, level.zones)))
        case Announce():
            zone, way_out = (
                _optional("zone", command.zone, level.zones),
                _optional("exit", command.exit, level.exits),
            )
            return partial(
                start_broadcast, Broadcast(command.message, zone, way_out, language_bits(command.languages))
            )
        case Silence():
            return partial(silence, _optional("zone", command.zone, level.zones))
        case TripDetector():
            detector = _index("detector", command.target, level.detectors)
            return lambda: trip(each(Detector)[detector], sounds=single(Parameters).detectors)
        case SendStaff():
            who, way_out = (
                _index("member of staff", command.who, level.staff),
                _optional("exit", command.exit, level.exits),
            )
            _goes_with(
                'The task "direct"', command.task == "direct", '"exit": the one to send people to', way_out
            )
            return partial(give_order, who, command.task, way_out, *_goal(command, level))
        case RunEscalator():
            running = {"forward": 1, "stop": 0, "reverse": -1}[command.run]
            return partial(run_escalator, _index("escalator", command.target, level.escalators), running)
        case RunLift():
            lift = _index("lift", command.target, level.lifts)
            return lambda: run_lift(each(Lift)[lift], command.run == "start")
        case SetGates():
            return partial(
                deeds.set_gatelines, _one_or_all("gateline", command.target, level.gatelines), command.mode
            )
        case SetEntrance():
            _goes_with(
                'The mode "meter"', command.mode == "meter", '"rate", in people a minute', command.rate
            )
            return partial(
                deeds.set_entrances, _one_or_all("entrance", command.target, level.entrances), command
            )
        case StartSurge():
            return partial(deeds.start_surge, _index("entrance", command.target, level.entrances), command)
        case OrderTrain():
            _goes_with('The order "delay"', command.order == "delay", '"by", in seconds', command.by)
            if command.alighting is not None and command.order != "extra":
                raise InputError('Only the order "extra" takes "alighting". Remove it.')
            return partial(
                deeds.order_trains, _one_or_all("platform", command.target, level.platforms), command
            )
        case PutUpBarrier():
            floor, ends = _floor(command.floor, level), ((command.x, command.y), (command.to_x, command.to_y))
            _check_barrier(ends, level.floors[floor])
            return partial(barriers.put_up, *ends, floor)
        case TakeDownBarrier():
            if command.x is None or command.y is None:
                if (command.x, command.y, command.floor) != (None, None, None):
                    raise InputError(
                        'Say which barrier with both "x" and "y", or give nothing to clear them all.'
                    )
                return partial(barriers.take_down, None, 0)
            return partial(barriers.take_down, (command.x, command.y), _floor(command.floor, level))
        case Open() | Close():
            way = _index("door or exit", command.target, (*level.doors, *level.exits))
            return partial(set_open, way, isinstance(command, Open))


def _goal(command: SendStaff, level: Level) -> tuple[tuple[float, float, int] | None, float]:
    """Where a member of staff is sent, and how far short of it they stop."""
    if (command.x is None) != (command.y is None) or (command.target is not None and command.x is not None):
        raise InputError('Say where with "target", or with both "x" and "y".')
    if command.x is not None and command.y is not None:
        floor = _floor(command.floor, level)
        _check_on_floor("Staff cannot go to", command.x, command.y, level.floors[floor])
        return (command.x, command.y, floor), 0.0
    if command.floor is not None:
        _floor(command.floor, level)
    if command.target is None:
        return None, 0.0
    places = (*level.doors, *level.exits, *level.zones)
    place = places[_index("zone, door or exit", command.target, places)]
    middle = (
        place.area.centroid if place.area.contains(place.area.centroid) else place.area.point_on_surface()
    )
    spot = nearest_on_floor(middle, level.floors[place.floor].walkable) or middle
    goes_right_there = command.task == "cordon" or any(place is zone for zone in level.zones)
    return (spot.x, spot.y, place.floor), 0.0 if goes_right_there else _BESIDE_A_WAY


def _goes_with(choice: str, chosen: bool, field: str, value: object) -> None:
    if chosen != (value is not None):
        raise InputError(f"{choice}, and no other, takes {field}.")


def _check_barrier(ends: tuple[Point, Point], floor: Floor) -> None:
    if not barriers.SHORTEST <= math.dist(*ends) <= barriers.LONGEST:
        raise InputError(
            f"That barrier would be {math.dist(*ends):.3g} m long. Make it {barriers.SHORTEST:g} to "
            f"{barriers.LONGEST:g} m."
        )
    line = shapely.LineString(ends)
    if not line.intersects(floor.walkable):
        raise InputError("That barrier lies wholly in a wall or off the floor. Put it where people can walk.")
    if line.intersection(floor.flight_area).length > 0.05:
        raise InputError("A barrier cannot stand on stairs or an escalator. Put it on the landing.")


def _one_or_all(kind: str, name: str | None, places: Sequence[Place]) -> list[int]:
    if not places:
        raise InputError(f"This map has no {kind}. Draw one in Tiled, or leave the command out.")
    return list(range(len(places))) if name is None else [_index(kind, name, places)]


def _check_on_floor(refusal: str, x: float, y: float, floor: Floor) -> None:
    if not shapely.contains_xy(floor.walkable, x, y):
        raise InputError(
            f"{refusal} x {x:g}, y {y:g} m: that is in a wall or off the floor. "
            "Choose a spot where people can walk."
        )


def _index(kind: str, name: str, places: Sequence[Place | Floor]) -> int:
    for index, place in enumerate(places):
        if name_key(place.name) == name_key(name):
            return index
    raise InputError(f'No {kind} is named "{name}". {suggest(name, [place.name for place in places])}')


def _optional(kind: str, name: str | None, places: Sequence[Place]) -> int | None:
    return None if name is None else _index(kind, name, places)


def _floor(name: str | None, level: Level) -> int:
    if name is None and len(level.floors) > 1:
        names = ", ".join(floor.name for floor in level.floors)
        raise InputError(f'This map has several floors. Add "floor", one of: {names}.')
    return 0 if name is None else _index("floor", name, level.floors)
