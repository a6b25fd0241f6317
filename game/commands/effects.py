"""What commands do to the current world, once `orders` has checked them and looked up their names."""

import math

import esper
import numpy as np

from game.commands.definitions import (
    OrderTrain,
    SetEntrance,
    StartFire,
    StartSurge,
)
from game.components.flights import Flights, belt_speed
from game.components.people import FIRE_BITS, Memory
from game.components.records import Journal
from game.components.service import Entrance, Gateline, Platform, Surge
from game.components.station import Alert, Clock, Door, Escalator, Exit, Fire, Ways
from game.engine.world import each, single
from game.level.model import Level
from game.level.numbering import Numbering
from game.models.parameters import Parameters
from game.systems.hazards.fire import GROWTH, SMALLEST_RADIUS
from game.systems.station.interlocks import set_gates
from game.systems.station.trains import next_in_timetable


def start_fire(command: StartFire, floor: int) -> None:
    alert, now, peak = single(Alert), single(Clock).time, single(Parameters).fire_peak
    burning = {fire.incident for fire in each(Fire)}
    bits = [1 << (alert.incidents + later) % FIRE_BITS for later in range(FIRE_BITS)]
    incident = next((bit for bit in bits if bit not in burning), bits[0])
    if incident not in burning:
        single(Memory).hazards[:] &= ~np.uint8(incident)  # what was known of an earlier fire
    alert.incidents += 1
    if single(Journal).fire_at is None:
        single(Journal).fire_at = now
    esper.create_entity(
        Fire(command.x, command.y, floor, now, GROWTH[command.growth], peak, incident, radius=SMALLEST_RADIUS)
    )
    if alert.first_cue_at is None:
        alert.first_cue_at = now


def set_open(index: int, is_open: bool) -> None:
    """`index` counts the doors, then the exits."""
    doors = each(Door)
    ways: list[Door | Exit] = [*doors, *each(Exit)]
    way = ways[index]
    if isinstance(way, Exit) and way.blocked:
        is_open = False
    way.open = is_open
    single(Ways).set(
        index if index < len(doors) else single(Numbering).exit_ways[index - len(doors)], not is_open
    )


def run_escalator(index: int, running: int) -> None:
    level, escalator = single(Level), each(Escalator)[index]
    for end, against in enumerate((-1, 1)):  # nobody may enter where it delivers
        single(Ways).set(single(Numbering).escalator_ways[2 * index + end], running == against)
    escalator.running, escalator.last_ran = running, running or escalator.last_ran
    single(Flights).belt[level.flights.index(escalator.place)] = belt_speed(escalator.place, running)


def set_gatelines(indexes: list[int], mode: str) -> None:
    for index in indexes:
        set_gates(each(Gateline)[index], mode)


def set_entrances(indexes: list[int], command: SetEntrance) -> None:
    for index in indexes:
        entrance = each(Entrance)[index]
        entrance.exit_only, entrance.meter, entrance.allowance = (
            command.mode == "exit_only",
            command.rate,
            0.0,
        )
        set_open(len(single(Level).doors) + entrance.exit, command.mode != "closed")


def start_surge(index: int, command: StartSurge) -> None:
    each(Entrance)[index].surges.append(
        Surge(command.people / command.over, single(Clock).time + command.over)
    )


def order_trains(indexes: list[int], command: OrderTrain) -> None:
    for index in indexes:
        platform = each(Platform)[index]
        if command.by is not None and platform.train:
            platform.train.departs_at = max(platform.train.departs_at, single(Clock).time) + command.by
        elif command.by is not None:
            platform.due_at = max(platform.due_at, single(Clock).time) + command.by
        elif command.order == "extra":
            platform.extra.append(
                platform.place.alighting if command.alighting is None else command.alighting
            )
        elif command.order != "cancel":
            platform.stopping = command.order == "stop"
        elif platform.due_at < math.inf:
            platform.missed, platform.cancelled = platform.missed + 1, platform.cancelled + 1
            next_in_timetable(platform)
