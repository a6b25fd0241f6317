"""Lifts are called, loaded and ridden. All times are assumed.

The car is solid to all who have no permit. Riders stand in it for the length of the ride, and then are
on the other floor.
"""

from typing import NamedTuple

import numpy as np
import shapely

from game.components.people import (
    NOWHERE,
    Burden,
    Course,
    Health,
    Intent,
    Ints,
    Memory,
    Passage,
    Permit,
    Position,
    Posture,
    Radius,
    Traits,
)
from game.components.service import Lift
from game.components.station import Clock, Shapes, Turns
from game.engine.jit import inline, kernel
from game.engine.spatial.geometry import Doubles, cell_at, length, unit
from game.engine.spatial.outlines import Outlines, distance_to_area
from game.engine.system import Context, System
from game.engine.world import each, single
from game.level.model import Level
from game.level.numbering import Numbering
from game.routes.fields import Routes, step_along
from game.routes.network import NO_ROUTE
from game.routes.portals import LIFT_TOLL

_DOORS = 8.0  # s for them to shut and open again
_SHORTEST_LOADING, _LONGEST_LOADING = 3.0, 15.0  # s
_LONGEST_UNLOADING = 20.0  # s
_CHAIR = 4  # places that a wheelchair takes
_CALLING_RANGE, _KEEPING_BACK = 6.0, 2.0  # m from the car
_TRACED = 32  # steps of a route
_RIDING, _LEAVING = int(Permit.APPROACHING), int(Permit.PASSING)


class _Landings(NamedTuple):
    floor: Ints
    first: Ints  # its lift has the landings from `first` up to `last`
    last: Ints
    middle: Doubles  # [landing]: x, y of the car
    outside: Doubles
    back: Doubles  # the spot in the car furthest from its door


class Lifts(System):
    def __init__(self, context: Context, interval: float | None = None) -> None:
        super().__init__(context, interval)
        self._lifts, self._first_solid = each(Lift), single(Numbering).landing_solids.start
        self._landings = _landings_of(self._lifts)

    def process(self) -> None:
        if not self._lifts:
            return
        cars, passage = single(Shapes).solids, single(Passage)
        common = self._landings, cars, self._first_solid, single(Position), single(Traits)
        _call(single(Turns).thinking, *common, single(Routes), single(Memory), single(Intent), passage)
        _step_in_and_out(*common, single(Radius), single(Health), passage, single(Course))


class LiftControl(System):
    """Before people are indexed, since it moves them between floors."""

    def __init__(self, context: Context, interval: float | None = None) -> None:
        super().__init__(context, interval)
        self._lifts, self._first_solid = each(Lift), single(Numbering).landing_solids.start

    def process(self) -> None:
        now = single(Clock).time
        for lift in self._lifts:
            permits = single(Passage).permits[:, self._first_solid + lift.at]
            if lift.phase == "idle" and (now > lift.since + _LONGEST_UNLOADING or _LEAVING not in permits):
                self._answer(lift, now)
            elif lift.phase == "loading":
                if now < lift.since + _LONGEST_LOADING / 2:
                    self._let_in(lift)
                self._shut_doors(lift, now)
            elif lift.phase == "moving" and now >= lift.since + _ride_time(lift):
                self._arrive(lift, now)

    def _answer(self, lift: Lift, now: float) -> None:
        if self._let_in(lift):
            lift.phase, lift.since = "loading", now
        elif lift.running:
            waiting_at = single(Passage).landing[single(Health).posture == Posture.UPRIGHT]
            if calls := [landing for landing in _in_turn(lift) if landing in waiting_at]:
                lift.phase, lift.since, lift.bound_for = "moving", now, calls[0]

    def _let_in(self, lift: Lift) -> bool:
        """The nearest, as far as there is room. Return whether it has any riders."""
        passage, position = single(Passage), single(Position)
        permits = passage.permits[:, self._first_solid + lift.at]
        calling = (permits == Permit.NONE) & (single(Health).posture == Posture.UPRIGHT)
        here = np.flatnonzero((passage.landing == lift.at) & (calling | (permits == _RIDING)))
        if len(here) and lift.running:
            x, y = lift.place.area.centroid.coords[0]
            here = here[np.lexsort((np.hypot(position.x[here] - x, position.y[here] - y), calling[here]))]
            places = np.where(single(Traits).burden[here] == Burden.WHEELCHAIR, _CHAIR, 1).cumsum()
            permits[here[: max(np.count_nonzero(places <= lift.place.capacity), 1)]] = _RIDING
        return _RIDING in permits

    def _shut_doors(self, lift: Lift, now: float) -> None:
        passage, position = single(Passage), single(Position)
        permits = passage.permits[:, self._first_solid + lift.at]
        riders = np.flatnonzero(permits == _RIDING)
        spots = shapely.points(position.x[riders], position.y[riders])
        inside = shapely.contains(lift.place.area, spots)
        inside &= shapely.distance(lift.place.area.boundary, spots) > single(Radius).metres[riders] - 0.03
        if now < lift.since + (_SHORTEST_LOADING if inside.all() else _LONGEST_LOADING):
            return
        permits[riders[~inside]] = _LEAVING
        wanted = [landing for landing in _in_turn(lift) if landing in passage.lift_to[riders[inside]]]
        lift.phase, lift.since, lift.bound_for = (
            ("moving", now, wanted[0]) if wanted else ("idle", now, lift.at)
        )

    def _arrive(self, lift: Lift, now: float) -> None:
        passage, position = single(Passage), single(Position)
        riders = np.flatnonzero(passage.permits[:, self._first_solid + lift.at] == _RIDING)
        passage.permits[riders, self._first_solid + lift.at] = Permit.NONE
        lift.at, lift.phase, lift.since = lift.bound_for, "idle", now
        position.floor[riders] = lift.place.landings[lift.at - lift.landings.start].floor
        there = (passage.lift_to[riders] == lift.at) | (not lift.running)
        passage.permits[riders, self._first_solid + lift.at] = np.where(there, _LEAVING, _RIDING)
        passage.landing[riders], passage.lift_to[riders[there]] = lift.at, NOWHERE
        lift.carried += int(there.sum())


def _in_turn(lift: Lift) -> list[int]:
    """Its other landings: upwards from where it is, then from the bottom."""
    return [*range(lift.at + 1, lift.landings.stop), *range(lift.landings.start, lift.at)]


def _ride_time(lift: Lift) -> float:
    floors, stops = single(Level).floors, lift.place.landings
    here, there = (
        floors[stops[landing - lift.landings.start].floor] for landing in (lift.at, lift.bound_for)
    )
    return _DOORS + abs(there.elevation - here.elevation) / lift.place.speed


def _landings_of(lifts: list[Lift]) -> _Landings:
    numbers, points = [], []
    for lift in lifts:
        car = lift.place.area
        for landing in lift.place.landings:
            far = shapely.Point(2 * np.array(car.centroid.coords[0]) - landing.outside)
            back = shapely.shortest_line(car.buffer(-0.3), far).coords[0]
            numbers.append((landing.floor, lift.landings.start, lift.landings.stop))
            points.append((car.buffer(-0.4).point_on_surface().coords[0], landing.outside, back))
    floor, first, last = np.array(numbers, np.int32).reshape(-1, 3).T.copy()
    middle, outside, back = np.array(points, float).reshape(-1, 3, 2).transpose(1, 0, 2).copy()
    return _Landings(floor, first, last, middle, outside, back)


@inline
def _route_from(routes: Routes, landings: _Landings, field: int, landing: int) -> float:
    node = cell_at(
        routes.grid, landings.floor[landing], landings.middle[landing, 0], landings.middle[landing, 1]
    )
    return float(routes.distance[field, node])


@inline
def _wanted_landing(
    routes: Routes,
    landings: _Landings,
    cars: Outlines,
    car: int,
    landing: int,
    field: int,
    x: float,
    y: float,
) -> int:
    """Where someone's route leaves the lift; NOWHERE if it does not take it."""
    best, shortest = NOWHERE, _route_from(routes, landings, field, landing) - 0.9 * LIFT_TOLL
    for other in range(landings.first[landing], landings.last[landing]):
        distance = _route_from(routes, landings, field, other)
        best, shortest = (other, distance) if distance < shortest else (best, shortest)
    for _ in range(_TRACED if best != NOWHERE else 0):
        if distance_to_area(cars, car, x, y) == 0.0:
            return best
        x, y = step_along(routes, field, landings.floor[landing], x, y)
    return NOWHERE


@kernel
def _call(
    rows: Ints,
    landings: _Landings,
    cars: Outlines,
    first_solid: int,
    position: Position,
    traits: Traits,
    routes: Routes,
    memory: Memory,
    intent: Intent,
    passage: Passage,
) -> None:
    for i in rows:
        if (
            passage.landing[i] != NOWHERE
            and passage.permits[i, first_solid + passage.landing[i]] != Permit.NONE
        ):
            continue
        passage.landing[i] = NOWHERE
        x, y = float(position.x[i]), float(position.y[i])
        for landing in range(len(landings.floor) if intent.destination[i] != NOWHERE else 0):
            car = first_solid + landing
            if (
                landings.floor[landing] == position.floor[i]
                and distance_to_area(cars, car, x, y) < _CALLING_RANGE
            ):
                field = routes.field[memory.outlook[i], traits.girth[i], intent.destination[i]]
                field = intent.bypass[i] if intent.bypass[i] != NO_ROUTE else field
                wanted = _wanted_landing(routes, landings, cars, car, landing, field, x, y)
                if wanted != NOWHERE:
                    passage.landing[i], passage.lift_to[i] = landing, wanted


@kernel
def _step_in_and_out(
    landings: _Landings,
    cars: Outlines,
    first_solid: int,
    position: Position,
    traits: Traits,
    radius: Radius,
    health: Health,
    passage: Passage,
    course: Course,
) -> None:
    for i in range(len(position.x)):
        landing, x, y = passage.landing[i], position.x[i], position.y[i]
        if landing == NOWHERE:
            continue
        car = first_solid + landing
        permit, apart = passage.permits[i, car], distance_to_area(cars, car, x, y)
        if permit == _LEAVING and apart > radius.metres[i]:
            passage.permits[i, car], passage.landing[i] = Permit.NONE, NOWHERE
        elif permit == Permit.NONE:
            if apart < _KEEPING_BACK:
                course.x[i] = course.y[i] = course.speed[i] = 0.0
        elif health.posture[i] == Posture.UPRIGHT and (
            permit == _LEAVING or apart < 0.3 or course.speed[i] == 0.0
        ):
            aim = landings.outside if permit == _LEAVING else landings.back
            dx, dy = aim[landing, 0] - x, aim[landing, 1] - y
            course.x[i], course.y[i] = unit(dx, dy)
            course.speed[i] = min(traits.walking_speed[i], 0.7) if length(dx, dy) > 0.15 else 0.0
            course.route_x[i], course.route_y[i] = course.x[i], course.y[i]
