"""Temporary barriers: put up along any line, seen over, and solid once those on the line have stepped off."""

import math

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from game.components.people import Passage, Permit
from game.components.service import Barrier
from game.components.station import Clock, Happening, Tally, Ways
from game.engine.spatial.shapes import shapes_of
from game.engine.spatial.walls import DoorState, Walls, build_walls
from game.engine.world import each, replace, single
from game.level import geometry
from game.level.model import Area, Level, Point
from game.level.numbering import Numbering

SHORTEST, LONGEST = 0.5, 60.0  # m
_THICKNESS = 0.1  # m
_CLOSES_UP = 0.8  # m: a smaller gap at an end is closed, since routes would lead bodies into it
_MEANT = 3.0  # m from a barrier within which a point means it


def put_up(start: Point, end: Point, floor: int) -> None:
    barriers, level = each(Barrier), single(Level)
    free = next((barrier for barrier in barriers if barrier.line is None), None)
    if free is None:
        single(Tally).log.append(Happening(single(Clock).time, "no_barrier_left", ""))
        return
    others = [b.place.area for b in barriers if b.place and b.place.floor == floor]
    solid = shapely.union_all([level.floors[floor].walkable.boundary, *others])
    free.line = _reaching(start, end, solid), _reaching(end, start, solid)
    shape = shapely.LineString(free.line).buffer(_THICKNESS / 2, cap_style="flat")
    name = f"Barrier {free.index + 1}"
    free.place = Area(name=name, label=name, floor=floor, area=geometry.snapped(shape))
    _rebuild(free)


def take_down(at: Point | None, floor: int) -> None:
    """The nearest to a point, or all of them."""
    standing = {b.index: b.place for b in each(Barrier) if b.place and (at is None or b.place.floor == floor)}
    if at is not None:
        apart = {index: place.area.distance(shapely.Point(at)) for index, place in standing.items()}
        standing = {k: standing[k] for k in sorted(apart, key=apart.__getitem__)[:1] if apart[k] < _MEANT}
    for index in standing:
        barrier = each(Barrier)[index]
        barrier.line = barrier.place = None
        _rebuild(barrier)


def _reaching(end: Point, other: Point, solid: BaseGeometry) -> Point:
    """An end, moved into whatever solid is just beyond or beside it."""
    way = (np.array(end) - other) / math.dist(end, other)
    ahead = shapely.LineString([end, end + _CLOSES_UP * way]).intersection(solid)
    nearest = solid if ahead.is_empty else ahead
    if nearest.distance(shapely.Point(end)) > _CLOSES_UP:
        return end
    touch = np.array(shapely.shortest_line(nearest, shapely.Point(end)).coords[0])
    if math.dist(touch, other) < SHORTEST:
        return end
    x, y = (touch + _THICKNESS * (touch - other) / math.dist(touch, other)).round(6).tolist()
    return x, y


def _rebuild(changed: Barrier) -> None:
    level, numbering = single(Level), single(Numbering)
    places = [barrier.place for barrier in each(Barrier)]
    standing = {solid: place for solid, place in zip(numbering.barrier_solids, places, strict=True) if place}
    walls, solid = build_walls(level, barriers=standing), numbering.barrier_solids[changed.index]
    walls.door_state[:] = single(Walls).door_state
    walls.door_state[solid], single(Passage).permits[:, solid] = DoorState.OPEN, Permit.NONE
    replace(walls)
    replace(shapes_of(level, places))
    single(Ways).set(numbering.barrier_ways[changed.index], changed.line is not None)
