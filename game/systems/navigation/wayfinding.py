"""Turns each person's intent into a course: the direction and speed they would take if they were alone."""

from typing import TYPE_CHECKING

import numpy as np

from game.air.contents import speed_in_smoke
from game.components.flights import Flights
from game.components.people import (
    ANY_FIRE,
    COLLAPSE_BELOW,
    CORDONS,
    HURT_BELOW,
    NOWHERE,
    Activity,
    Burden,
    Bytes,
    Course,
    Emotion,
    Health,
    Intent,
    Journey,
    Memory,
    Perception,
    Position,
    Posture,
    Radius,
    Stage,
    Steering,
    Traits,
)
from game.components.station import Alert
from game.engine.crowd import crowd_size
from game.engine.jit import called, inline, kernel
from game.engine.rows import Rows, row_of
from game.engine.spatial.geometry import Doubles, clamp, length, unit, veered
from game.engine.spatial.walls import Walls, clearance, in_sight
from game.engine.system import System
from game.engine.world import single
from game.routes.corners import feel_the_way, round_corners
from game.routes.fields import Routes, follow
from game.routes.marching import BLOCKED
from game.routes.network import NO_ROUTE
from game.systems.collision.decks import on_a_flight
from game.systems.decision.errands import ARRIVED
from game.systems.hazards.fire import FLOOR, INCIDENT, RADIUS, X, Y, fire_table
from game.systems.navigation.helping import ARMS_LENGTH
from game.systems.station.staff import cordon_table

if TYPE_CHECKING:
    from game.models.parameters import Parameters

_INTENTION = 0.9  # share of a desire; from IMPACT's program
# All the rest are assumed.
_SLOWING_TIME = 0.7  # s before reaching a spot
_HOOKED_AFTER, _FEELING_FOR = (
    3.0,
    1.2,
)  # m of fruitless walking, after which people feel their way; and for how long
_PROGRESS, _NEW_ROUTE = 0.2, 2.0  # m nearer that is progress; further, that is another route
_ALONE = 1.0  # people/m², below which walls and not a queue must be what holds them
_ROOM = 0.5  # m ahead that a detour must have free
_DETOUR_TIME = 0.6  # s to take up a detour
_LIMPING = 0.3  # share of their speed left to those about to collapse
_WHEELING_FAST = 1.5  # a wheelchair's top speed over its usual one
_SCORCHING = 0.3  # m from the flames: people step straight back
_TOO_HOT, _TOO_HOT_PER_RADIUS = 1.0, 2.0  # m: the same for those who have no way round, and must wait
_HALTING = 0.7  # m further out, at which they stop
_PATIENCE, _LEAST_PATIENCE = (
    240.0,
    0.25,
)  # s at a standstill over which a queue closes up; share of its room left
_HELD_ROOM = 0.4  # m: those who know that the way is shut have no reason to press
_HALTED_AFTER = 1.0  # s held up
_BREAKS_CORDON = 0.8  # urgency


class Wayfinding(System):
    def process(self) -> None:
        self.workers.run(
            _set_courses, crowd_size(), self.tuning, single(Alert).drill, single(Routes),
            single(Walls), single(Flights),
            fire_table(), cordon_table(), single(Rows), single(Perception), single(Position),
            single(Radius), single(Traits), single(Emotion), single(Health), single(Memory), single(Intent),
            single(Steering), single(Journey).stage, single(Course),
        )  # fmt: skip


@kernel
def _set_courses(
    start: int,
    stop: int,
    tuning: "Parameters",
    drill: bool,
    routes: Routes,
    walls: Walls,
    flights: Flights,
    fires: Doubles,
    cordons: Doubles,
    table: Rows,
    perception: Perception,
    position: Position,
    radius: Radius,
    traits: Traits,
    emotion: Emotion,
    health: Health,
    memory: Memory,
    intent: Intent,
    steering: Steering,
    stage: Bytes,
    course: Course,
) -> None:
    for i in range(max(start, 0), stop):
        x, y, floor = position.x[i], position.y[i], position.floor[i]
        fastest = _WHEELING_FAST if traits.burden[i] == Burden.WHEELCHAIR else tuning.running_factor
        speed = traits.walking_speed[i] * (1.0 + (fastest - 1.0) * emotion.urgency[i])
        if tuning.speed_by_intention and traits.steward[i] == NOWHERE:
            leaving = intent.activity[i] == Activity.LEAVING
            # The decision is for good, so the intention stays at least what it takes to decide.
            resolve = max(emotion.desire_to_leave[i], 0.5 * traits.compliance[i])
            desire = fastest * resolve if leaving else emotion.desire_to_stay[i]
            speed = traits.walking_speed[i] * (1.0 if drill else _INTENTION * desire)  # a drill is walked
        fitness = (health.level[i] - COLLAPSE_BELOW) * (1.0 / (HURT_BELOW - COLLAPSE_BELOW))
        if not tuning.lethal_load:  # Speckens's ants run until they die
            speed *= _LIMPING + (1.0 - _LIMPING) * clamp(fitness, 0.0, 1.0)

        if tuning.smoke_slows:
            speed *= speed_in_smoke(perception.smoke[i])
        speed = min(speed, intent.pace[i])

        way_x = way_y = course.route_x[i] = course.route_y[i] = 0.0
        distance = np.inf if intent.activity[i] == Activity.LEAVING else 0.0
        if intent.activity[i] == Activity.STROLLING:
            distance = length(intent.goal_x[i] - x, intent.goal_y[i] - y)
            if distance > 0.6 * ARRIVED:
                way_x, way_y = unit(intent.goal_x[i] - x, intent.goal_y[i] - y)
                speed = min(speed, distance / _SLOWING_TIME)
        elif intent.destination[i] != NOWHERE:
            field = routes.field[memory.outlook[i], traits.girth[i], intent.destination[i]]
            way_x, way_y, distance = follow(routes, walls, field, traits.girth[i], floor, x, y)
            if intent.bypass[i] != NO_ROUTE:
                way_x, way_y, _ = follow(routes, walls, intent.bypass[i], 0, floor, x, y)
            course.route_x[i], course.route_y[i] = way_x, way_y
            way_x, way_y = round_corners(walls, floor, x, y, radius.metres[i], way_x, way_y, distance)
            if _is_hooked(course, i, distance, speed * tuning.tick) and steering.density[i] < _ALONE:
                felt_x, felt_y = feel_the_way(
                    routes, walls, field, traits.girth[i], floor, x, y, radius.metres[i]
                )
                way_x, way_y = (felt_x, felt_y) if felt_x != 0.0 or felt_y != 0.0 else (way_x, way_y)
            steering.detour[i] += (
                (steering.chosen_detour[i] - steering.detour[i]) * tuning.tick * (1.0 / _DETOUR_TIME)
            )
            if abs(steering.detour[i]) > 1e-3:
                aside_x, aside_y = veered(way_x, way_y, steering.detour[i])
                if clearance(walls, floor, x + _ROOM * aside_x, y + _ROOM * aside_y, _ROOM) > 0.6 * _ROOM:
                    way_x, way_y = aside_x, aside_y
                else:  # it has led them to a wall or a door post
                    steering.detour[i] = steering.chosen_detour[i] = 0.0
            else:
                steering.detour[i] = 0.0
            if distance == 0.0 and intent.activity[i] == Activity.ERRAND:
                way_x, way_y = course.x[i], course.y[i]  # on into the zone, until they pick a spot
            exit_news = memory.news.shape[1] - memory.exits.shape[1] + intent.destination[i]
            if intent.activity[i] == Activity.LEAVING and memory.news[i, exit_news] & 1:
                distance += BLOCKED  # they know that their exit is shut, and wait there as at a shut door
        fallen = NOWHERE if intent.helping[i] == NOWHERE else row_of(table, intent.helping[i])
        if fallen != NOWHERE:
            way_x, way_y = unit(position.x[fallen] - x, position.y[fallen] - y)
            apart = length(position.x[fallen] - x, position.y[fallen] - y)
            speed = min(speed, apart / _SLOWING_TIME) if apart > ARMS_LENGTH else 0.0
        if memory.hazards[i] & CORDONS and emotion.urgency[i] < _BREAKS_CORDON:
            for cordon in range(len(cordons)):
                way_x, way_y = _keep_off(
                    walls, cordons, cordon, 0.0, floor, x, y, way_x, way_y, distance >= BLOCKED
                )
        for fire in range(len(fires) if memory.hazards[i] & ANY_FIRE else 0):
            if memory.hazards[i] & int(fires[fire, INCIDENT]):
                trapped = distance >= BLOCKED
                berth = _TOO_HOT + _TOO_HOT_PER_RADIUS * fires[fire, RADIUS] if trapped else _SCORCHING
                way_x, way_y = _keep_off(walls, fires, fire, berth, floor, x, y, way_x, way_y, trapped)
        if health.posture[i] != Posture.UPRIGHT or speed == 0.0 or (way_x == 0.0 and way_y == 0.0):
            way_x = way_y = speed = 0.0
        flight, caution, belt = position.flight[i], 1.0, 0.0
        if flight != NOWHERE:
            speed, caution, belt = on_a_flight(tuning, flights, flight, x, y, way_x, way_y, speed)
            if belt != 0.0:
                way_x, way_y = flights.way_x[flight] * belt / speed, flights.way_y[flight] * belt / speed
        everyday = stage[i] != Stage.NONE and intent.activity[i] != Activity.LEAVING and flight == NOWHERE
        room = tuning.queueing_room * max(1.0 - steering.held_up[i] * (1.0 / _PATIENCE), _LEAST_PATIENCE)
        course.room[i] = (_HELD_ROOM if distance >= BLOCKED else room) * (1.0 - emotion.urgency[i]) * everyday
        course.halted[i] = min(steering.held_up[i] / _HALTED_AFTER, 1.0)
        course.caution[i], course.carried[i] = caution, belt != 0.0
        course.x[i], course.y[i], course.speed[i], course.distance[i] = way_x, way_y, speed, distance


@inline
def _is_hooked(course: Course, i: int, distance: float, stride: float) -> bool:
    """True by turns while someone gets no nearer, so that they try both the route and their own sense."""
    course.fruitless[i] += stride
    if not (
        course.closest[i] - _PROGRESS < distance < course.closest[i] + _NEW_ROUTE
        and ARRIVED < distance < BLOCKED
    ):
        course.closest[i], course.fruitless[i] = distance, 0.0
    if course.fruitless[i] >= _HOOKED_AFTER + _FEELING_FOR:
        course.fruitless[i] -= _HOOKED_AFTER + _FEELING_FOR
    return bool(course.fruitless[i] > _HOOKED_AFTER)


@called
def _keep_off(
    walls: Walls,
    circles: Doubles,
    circle: int,
    berth: float,
    floor: int,
    x: float,
    y: float,
    way_x: float,
    way_y: float,
    no_way_round: bool,
) -> tuple[float, float]:
    """Nobody walks into flames or a cordon, even where the only route runs through them."""
    centre_x, centre_y = circles[circle, X], circles[circle, Y]
    beyond = length(x - centre_x, y - centre_y) - circles[circle, RADIUS] - berth
    if (
        beyond < _HALTING
        and circles[circle, FLOOR] == floor
        and in_sight(walls, floor, x, y, centre_x, centre_y)
    ):
        away_x, away_y = unit(x - centre_x, y - centre_y)
        if beyond < 0.0:
            return (away_x, away_y) if away_x != 0.0 or away_y != 0.0 else (1.0, 0.0)
        if no_way_round and way_x * away_x + way_y * away_y < 0.0:
            return 0.0, 0.0
    return way_x, way_y
