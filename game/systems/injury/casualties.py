"""People collapse and die as their health falls; each casualty is noted with cause, time and place."""

import numpy as np
import shapely

from game.components.flights import Flights, nearest_floors
from game.components.people import (
    COLLAPSE_BELOW,
    HURT_BELOW,
    NOWHERE,
    Cause,
    Health,
    Identity,
    Ints,
    Position,
    Posture,
    Severity,
)
from game.components.station import Casualty, Clock, Tally
from game.engine.jit import kernel
from game.engine.system import System
from game.engine.world import single
from game.level.model import Level

_CLOSE_BY = 8.0  # m from an exit or a door, within which it names the place


class Casualties(System):
    def process(self) -> None:
        health, position, ids, level = single(Health), single(Position), single(Identity).id, single(Level)
        rows = np.empty_like(ids)
        worse = rows[: _worsen(health, 0.0 if self.parameters.lethal_load else COLLAPSE_BELOW, rows)]
        if not len(worse):
            return
        floors = nearest_floors(single(Flights), position)
        for row in worse.tolist():
            x, y, floor = float(position.x[row]), float(position.y[row]), int(floors[row])
            single(Tally).casualties[int(ids[row])] = Casualty(
                id=int(ids[row]),
                severity=Severity(health.severity[row]).name.lower(),
                cause=Cause(int(health.harm[row].argmax())).name.lower(),
                time_s=round(single(Clock).time, 3),
                x=round(x, 2),
                y=round(y, 2),
                floor=level.floors[floor].name,
                place=level.flights[position.flight[row]].name
                if position.flight[row] != NOWHERE
                else place_name(level, floor, shapely.Point(x, y)),
            )


def place_name(level: Level, floor: int, point: shapely.Point) -> str | None:
    zones = [
        (zone.area.area, zone.name) for zone in level.zones if zone.floor == floor and zone.area.covers(point)
    ]
    ways = [
        (way.area.distance(point), way.name) for way in (*level.exits, *level.doors) if way.floor == floor
    ]
    close_by = [way for way in ways if way[0] < _CLOSE_BY]
    return min(zones or close_by, default=(0, None))[1]


@kernel
def _worsen(health: Health, collapse_below: float, rows: Ints) -> int:
    """List those whose severity has just risen; return their number."""
    count = 0
    for i in range(len(rows)):
        level = health.level[i]
        severity = 3 if level <= 0.0 else int(level < HURT_BELOW) + int(level < collapse_below)
        if severity > health.severity[i]:
            health.severity[i], rows[count] = severity, i
            count += 1
            if severity >= Severity.COLLAPSED:
                health.posture[i] = Posture.DEAD if severity == Severity.DEAD else Posture.COLLAPSED
    return count
