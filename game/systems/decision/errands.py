"""An ordinary day for those with no journey: they walk to a zone, find a spot, wait, and move on.

All figures are assumed.
"""

import math

import numpy as np

from game.components.people import (
    NOWHERE,
    Activity,
    Bytes,
    Course,
    Emotion,
    Identity,
    Intent,
    Ints,
    Journey,
    Memory,
    Position,
    Radius,
    Stage,
    Steering,
    Traits,
)
from game.components.station import Alert, Clock, Turns
from game.engine.chance import Purpose, draw
from game.engine.jit import called, kernel
from game.engine.spatial.geometry import Doubles, cell_at, length
from game.engine.spatial.walls import Walls, clearance, in_sight
from game.engine.system import Context, System
from game.engine.world import single
from game.level.model import Level
from game.routes.fields import Routes
from game.routes.marching import BLOCKED
from game.routes.network import EXIT_BERTH
from game.systems.contagion import would_rather_leave

_WAIT = 10.0, 70.0  # s, shortest and longest
_STROLL = 1.5, 14.0  # m
_ERRAND_SHARE = 0.6  # of moves; the rest are strolls
_SLOWEST_PROGRESS = 0.4  # m/s: a slower errand or stroll is given up
_PATIENCE = 6.0  # s of being held up, after which it is given up too
_ELBOW_ROOM = 0.4  # m between a waiting person and a wall
_ATTEMPTS = 10  # at finding a spot, in one second
ARRIVED = 0.5  # m from the spot


class Errands(System):
    def __init__(self, context: Context, interval: float | None = None) -> None:
        super().__init__(context, interval)
        areas = np.array([zone.area.area for zone in single(Level).zones], float)
        self._zone_shares = np.cumsum(areas) / max(areas.sum(), 1e-9)

    def process(self) -> None:
        if single(Alert).drill:
            return  # those with a delay stand where the map put them
        clock = single(Clock)
        _run_errands(
            single(Turns).thinking, self.seed, clock.tick, clock.time, self.parameters.waiting_scale,
            len(single(Level).exits),
            self._zone_shares, single(Routes), single(Walls), single(Identity).id, single(Position),
            single(Radius), single(Traits), single(Emotion), single(Memory), single(Course), single(Steering),
            single(Journey).stage, single(Intent),
        )  # fmt: skip


@kernel
def _run_errands(
    rows: Ints,
    seed: int,
    tick: int,
    now: float,
    waiting_scale: float,
    exits: int,
    zone_shares: Doubles,
    routes: Routes,
    walls: Walls,
    ids: Ints,
    position: Position,
    radius: Radius,
    traits: Traits,
    emotion: Emotion,
    memory: Memory,
    course: Course,
    steering: Steering,
    stage: Bytes,
    intent: Intent,
) -> None:
    for i in rows:
        if stage[i] != Stage.NONE:
            continue
        activity, x, y, floor = intent.activity[i], position.x[i], position.y[i], position.floor[i]
        if activity >= Activity.LEAVING or (activity == Activity.ERRAND and position.flight[i] != NOWHERE):
            continue
        if would_rather_leave(emotion, i):  # they stop, and gather their things
            intent.activity[i], intent.destination[i], intent.until[i] = (
                Activity.WAITING,
                NOWHERE,
                now + _PATIENCE,
            )
            continue
        if intent.follows[i] or (activity == Activity.WAITING and now < intent.until[i]):
            continue
        gives_up = now >= intent.until[i] or steering.held_up[i] > _PATIENCE or course.distance[i] >= BLOCKED
        if activity != Activity.WAITING and not gives_up and course.distance[i] > ARRIVED:
            continue
        if activity == Activity.STROLLING and not gives_up:
            wait = _WAIT[0] + (_WAIT[1] - _WAIT[0]) * draw(seed, ids[i], tick, Purpose.WAIT)
            intent.activity[i], intent.until[i] = Activity.WAITING, now + waiting_scale * wait
            if waiting_scale > 0.0:
                continue

        arrived_in = NOWHERE
        if activity == Activity.ERRAND and not gives_up:
            arrived_in = routes.field[memory.outlook[i], traits.girth[i], intent.destination[i]]
        elif len(zone_shares) > 0 and draw(seed, ids[i], tick, Purpose.ERRAND) < _ERRAND_SHARE:
            pick, zone = draw(seed, ids[i], tick, Purpose.ZONE), 0
            while zone < len(zone_shares) - 1 and pick > zone_shares[zone]:
                zone += 1
            distance = routes.distance[
                routes.field[memory.outlook[i], traits.girth[i], exits + zone],
                cell_at(routes.grid, floor, x, y),
            ]
            if ARRIVED < distance < BLOCKED:
                intent.activity[i], intent.destination[i] = Activity.ERRAND, exits + zone
                intent.until[i] = now + _PATIENCE + distance / _SLOWEST_PROGRESS
                continue

        intent.activity[i], intent.destination[i], intent.until[i] = Activity.WAITING, NOWHERE, now
        for attempt in range(_ATTEMPTS):
            bearing = 2.0 * math.pi * draw(seed, ids[i], tick, Purpose.STROLL_BEARING, attempt)
            furthest = _STROLL[1] + (_STROLL[0] - _STROLL[1]) * attempt / _ATTEMPTS
            stroll = _STROLL[0] + (furthest - _STROLL[0]) * draw(
                seed, ids[i], tick, Purpose.STROLL_LENGTH, attempt
            )
            goal_x, goal_y = x + stroll * math.cos(bearing), y + stroll * math.sin(bearing)
            if (
                arrived_in != NOWHERE
                and routes.distance[arrived_in, cell_at(routes.grid, floor, goal_x, goal_y)] > 0.0
            ):
                continue
            if is_a_clear_walk(routes, walls, floor, x, y, goal_x, goal_y, radius.metres[i]):
                intent.activity[i], intent.goal_x[i], intent.goal_y[i] = Activity.STROLLING, goal_x, goal_y
                intent.until[i] = now + _PATIENCE + stroll / _SLOWEST_PROGRESS
                break


@called
def is_a_clear_walk(
    routes: Routes, walls: Walls, floor: int, x: float, y: float, goal_x: float, goal_y: float, radius: float
) -> bool:
    """Whether a body fits along a straight line that keeps away from the exits and ends in a free spot."""
    if not in_sight(walls, floor, x, y, goal_x, goal_y):
        return False
    if clearance(walls, floor, goal_x, goal_y, radius + _ELBOW_ROOM) < radius + _ELBOW_ROOM - 0.01:
        return False
    allowed = min(routes.exit_nearness[cell_at(routes.grid, floor, x, y)], EXIT_BERTH)
    steps = int(length(goal_x - x, goal_y - y) / routes.grid.cell)
    for step in range(2, steps + 1):
        at_x, at_y = x + (goal_x - x) * step / steps, y + (goal_y - y) * step / steps
        if routes.exit_nearness[cell_at(routes.grid, floor, at_x, at_y)] < allowed:
            return False
        if clearance(walls, floor, at_x, at_y, radius) < radius - 0.01:
            return False
    return True
