"""What a role knows of fires, and how far a fire's flames can reach before a wall."""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import shapely

from game.components.station import Door, Fire
from game.engine.spatial.geometry import Doubles
from game.engine.world import each
from game.level.model import Level
from game.simulation.observation.roles import Role

_REACH_STEP = 3.0  # m


class SeenFire(NamedTuple):
    x: float  # m
    y: float
    floor: int
    radius: float  # m
    incident: int  # shared with those that it lit. Counted among those seen, so that it tells of no other.
    power: float | None  # kW; None for a role that cannot know
    started_at: float | None  # s; likewise


def seen_fires(role: Role, in_sight: Sequence[Fire] | None) -> tuple[SeenFire, ...]:
    """None stands for every fire."""
    numbers: dict[int, int] = {}
    return tuple(
        SeenFire(
            fire.x,
            fire.y,
            fire.floor,
            fire.radius,
            numbers.setdefault(fire.incident, len(numbers)),
            fire.power if role.knows_incidents else None,
            fire.started_at if role.knows_incidents else None,
        )
        for fire in (each(Fire) if in_sight is None else in_sight)
    )


def shut_doors() -> list[Door]:
    return [door for door in each(Door) if not (door.open or door.obstructed)]


class Clearance:
    """The metres from a fire to a wall or a shut door, along each of so many rays."""

    def __init__(self, level: Level, rays: int) -> None:
        angles = np.linspace(0, math.tau, rays, endpoint=False)
        self.rays = np.column_stack([np.cos(angles), np.sin(angles)])
        self._level = level
        self._door_bounds = [door.area.bounds for door in level.doors]
        self._measured = lru_cache(maxsize=4096)(self._measure)
        # Flames stand on fuel too, though it may be a kiosk that nobody can walk through.
        self._edges = [
            shapely.union_all([floor.walkable, *(f.area for f in level.fuel if f.floor == index)]).boundary
            for index, floor in enumerate(level.floors)
        ]

    def of(self, fire: Fire | SeenFire, reach: float, shut: list[Door]) -> Doubles:
        """Up to `reach` at least. Measured afresh when that grows by a step, or a door within it moves."""
        reach, near = _REACH_STEP * math.ceil(reach / _REACH_STEP), []
        for door in shut:
            left, top, right, bottom = self._door_bounds[door.index]
            within = left - reach < fire.x < right + reach and top - reach < fire.y < bottom + reach
            if within and door.place.floor == fire.floor:
                near.append(door.index)
        return self._measured(fire.floor, fire.x, fire.y, reach, tuple(near))

    def _measure(self, floor: int, x: float, y: float, reach: float, shut: tuple[int, ...]) -> Doubles:
        around = shapely.box(x - reach, y - reach, x + reach, y + reach)
        edges = [self._edges[floor], *(self._level.doors[door].area.boundary for door in shut)]
        near = shapely.union_all(shapely.intersection(edges, around))
        rays = shapely.linestrings(np.stack([0 * self.rays, reach * self.rays], axis=1) + np.array([x, y]))
        hits = shapely.distance(shapely.Point(x, y), shapely.intersection(rays, near))
        return np.asarray(np.nan_to_num(hits, nan=reach))
