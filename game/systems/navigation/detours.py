"""People bend their way round dense crowds.

Once a second each traces their route some way ahead, and tries a few sidetracks beside it against a map of
crowd density. Solving the route fields again with density in them would do the same, at a cost that
grows with the floor area and the number of exits.
"""

import math

import numpy as np

from game.components.people import (
    NOWHERE,
    Course,
    Floats,
    Intent,
    Ints,
    Memory,
    Position,
    Progress,
    Steering,
    Traits,
)
from game.components.station import Crowding, Turns
from game.engine.calling import call
from game.engine.indexing import THINKING_INTERVAL
from game.engine.jit import inline, kernel, scratch
from game.engine.spatial.geometry import (
    Doubles,
    Grid,
    cell_at,
    cell_centre,
    cell_count,
    cell_number,
    column_at,
    length,
    row_at,
    unit,
)
from game.engine.spatial.walls import REACH, Walls, entries_near, in_sight, open_floor
from game.engine.system import System
from game.engine.world import single
from game.models.parameters import Parameters
from game.routes.fields import NO_ROUTE, Routes, cost_at, direction_at
from game.routes.marching import DIRECTION_SCALE
from game.routes.query import field_for, is_open_at

# All assumed, but for the slowing, which is read off the measured speeds of `wayout validate`.
_SIDETRACKS = np.array([-6.0, -3.0, -1.5, 1.5, 3.0, 6.0])  # m to the right of the route
_BEARINGS = np.radians([-60.0, -40.0, -20.0, 20.0, 40.0, 60.0])  # on which each is joined
_SLOPES = np.abs(np.tan(_BEARINGS))
_STEP = 0.75  # m
_STEPS = 24
_X, _Y, _WAY_X, _WAY_Y, _ROOM, _TRAIL = range(0, 6 * _STEPS, _STEPS)  # where each part of a trail starts
_ELBOW = 0.4  # m that a sidetrack keeps from a wall
_FOOTPRINT = 0.7  # m round a person over which they count towards density
_FREE_DENSITY = 1.0  # people/m² that slow nobody
_SLOWING = 0.6  # extra time per metre, at 1 person/m² more; it grows with the square
_WORST_SLOWING = 10.0
_WORTH_IT = 0.7, 0.12  # a new detour must save this many metres, and this share of the delay


class Detours(System):
    @classmethod
    def is_needed(cls) -> bool:
        return single(Parameters).detours

    @classmethod
    def own_components(cls) -> list[object]:
        return [Crowding(np.zeros(cell_count(single(Routes).grid), np.float32))]

    def process(self) -> None:
        rows, density = single(Turns).thinking, single(Crowding).density
        if self.clock.tick % self.parameters.ticks_in(THINKING_INTERVAL) == 0:
            density.fill(0)
            call(spread_people, single(Routes).grid, density, single(Position))
        self.workers.run(_choose_detours, len(rows), rows, density)


@kernel
def spread_people(grid: Grid, density: Floats, position: Position, walls: Walls) -> None:
    share = 1.0 / (math.pi * _FOOTPRINT * _FOOTPRINT)
    for i in range(len(position.x)):
        x, y, deck = position.x[i], position.y[i], position.deck[i]
        start, stop = entries_near(walls, deck, x, y, _FOOTPRINT)
        for row in range(row_at(grid, y - _FOOTPRINT), row_at(grid, y + _FOOTPRINT) + 1):
            for column in range(column_at(grid, x - _FOOTPRINT), column_at(grid, x + _FOOTPRINT) + 1):
                node_x, node_y = cell_centre(grid, row, column)
                covered = (node_x - x) ** 2 + (node_y - y) ** 2 < _FOOTPRINT * _FOOTPRINT
                if start < stop and covered:
                    covered = in_sight(walls, deck, x, y, node_x, node_y)
                density[cell_number(grid, deck, row, column)] += share * covered


@inline
def _slowing(density: Floats, node: int) -> float:
    excess = max(density[node] - _FREE_DENSITY, 0.0)
    return float(min(_SLOWING * excess * excess, _WORST_SLOWING))


@inline
def _trace(
    routes: Routes, walls: Walls, density: Floats, field: int, deck: int, x: float, y: float, trail: Doubles
) -> tuple[int, float]:
    """Write the place, direction and open floor at each step of the route; return how many, and the delay
    in metres.
    """
    delay = 0.0
    for step in range(_STEPS):
        node = cell_at(routes.grid, deck, x, y)
        way_x, way_y = unit(
            float(direction_at(routes, field, node)[0]), float(direction_at(routes, field, node)[1])
        )
        if way_x == 0.0 and way_y == 0.0:
            return step, delay
        room = open_floor(walls, deck, x, y)
        trail[_X + step], trail[_Y + step], trail[_ROOM + step] = x, y, room
        trail[_WAY_X + step], trail[_WAY_Y + step] = way_x, way_y
        delay += _STEP * _slowing(density, node) * (step > 0)
        if room >= REACH:
            x, y = x + _STEP * way_x, y + _STEP * way_y
            continue
        for _ in range(3):  # in lattice steps, so as not to cut a corner
            x, y = x + _STEP / 3.0 * way_x, y + _STEP / 3.0 * way_y
            node = cell_at(routes.grid, deck, x, y)
            if cost_at(routes, field, node) < np.inf:
                way_x = direction_at(routes, field, node)[0] * (1.0 / DIRECTION_SCALE)
                way_y = direction_at(routes, field, node)[1] * (1.0 / DIRECTION_SCALE)
    return _STEPS, delay


@inline
def _cost_of_sidetrack(
    routes: Routes,
    walls: Walls,
    density: Floats,
    field: int,
    deck: int,
    trail: Doubles,
    steps: int,
    sidetrack: int,
    limit: float,
) -> float:
    """In metres that could have been walked instead, to the route's end. Infinite if it is over `limit`."""
    cost, aside, side = 0.0, 0.0, math.copysign(1.0, _SIDETRACKS[sidetrack])
    last_x, last_y, node = trail[_X], trail[_Y], 0
    for step in range(1, steps):
        on_x, on_y = trail[_X + step], trail[_Y + step]
        out_x, out_y = -side * trail[_WAY_Y + step], side * trail[_WAY_X + step]
        aside = min(aside + _STEP * _SLOPES[sidetrack], abs(_SIDETRACKS[sidetrack]))
        while True:
            x, y = on_x + aside * out_x, on_y + aside * out_y
            node = cell_at(routes.grid, deck, x, y)
            if aside == 0.0 or (
                is_open_at(routes, field, node)
                and (
                    aside + _ELBOW < trail[_ROOM + step]
                    or in_sight(walls, deck, on_x, on_y, x + _ELBOW * out_x, y + _ELBOW * out_y)
                )
            ):
                break
            if step == 1:
                return np.inf
            aside = 0.6 * aside if aside > 0.3 else 0.0
        cost += length(x - last_x, y - last_y) * (1.0 + _slowing(density, node))
        if cost + cost_at(routes, field, node) > limit + routes.grid.cell:  # even with nobody further on
            return np.inf
        last_x, last_y = x, y
    return cost + float(cost_at(routes, field, node))


@kernel
def _choose_detours(
    start: int,
    stop: int,
    rows: Ints,
    density: Floats,
    routes: Routes,
    walls: Walls,
    position: Position,
    traits: Traits,
    memory: Memory,
    intent: Intent,
    course: Course,
    progress: Progress,
    steering: Steering,
) -> None:
    trail = scratch(_TRAIL, np.float64)
    for i in rows[start:stop]:
        current, steering.chosen_detour[i] = steering.chosen_detour[i], 0.0
        if (
            intent.destination[i] == NOWHERE
            or course.speed[i] == 0.0
            or progress.barred[i]
            or position.flight[i] != NOWHERE
            or intent.bypass[i] != NO_ROUTE
        ):
            continue
        x, y, deck = float(position.x[i]), float(position.y[i]), position.deck[i]
        field = field_for(routes, memory, traits, i, intent.destination[i])
        steps, delay = _trace(routes, walls, density, field, deck, x, y, trail)
        hurdle = _WORTH_IT[0] + _WORTH_IT[1] * delay
        if delay <= hurdle or steps < 3:
            continue
        end = cell_at(routes.grid, deck, trail[_X + steps - 1], trail[_Y + steps - 1])
        best = delay + _STEP * (steps - 1) + cost_at(routes, field, end)
        for sidetrack in range(len(_SIDETRACKS)):
            toll = 0.3 * hurdle if _BEARINGS[sidetrack] * current > 0.0 else hurdle
            cost = toll + _cost_of_sidetrack(
                routes, walls, density, field, deck, trail, steps, sidetrack, best - toll
            )
            if cost < best:
                best, steering.chosen_detour[i] = cost, _BEARINGS[sidetrack]
