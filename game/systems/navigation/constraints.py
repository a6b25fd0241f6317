"""The one writer of each person's course: their manoeuvre or else their guidance, and then what limits it.

Hazards, posture and flights come last, so no manoeuvre can take anyone past them. All figures are assumed.
"""

import math

import numpy as np

from game.components.flights import Flights, along_and_across, is_on_a_stairway
from game.components.hazards import Hazard, Hazards
from game.components.navigation import Guidance, Manoeuvre, Move
from game.components.people import (
    NOWHERE,
    Activity,
    Course,
    Emotion,
    Health,
    Instruction,
    Intent,
    Itinerary,
    Journey,
    Memory,
    Perception,
    Position,
    Posture,
    Progress,
    Stage,
    Steering,
    Traits,
    Velocity,
    obeys,
)
from game.engine.crowd import crowd_size
from game.engine.jit import called, inline, kernel
from game.engine.spatial.geometry import clamp, length, unit
from game.engine.spatial.walls import Walls, in_sight
from game.engine.system import System
from game.models.parameters import Parameters
from game.routes.fields import Routes
from game.routes.lines import Kind
from game.systems.navigation.itineraries import next_opening
from game.systems.social_force.pressing import pressing

_HALTING = 0.7  # m outside a hazard's berth, at which people stop
_LAST_STEP = 1.0  # m from its aim, within which a manoeuvre is not given up for the route
_PATIENCE, _LEAST_PATIENCE = 240.0, 0.25  # s at a standstill over which a queue closes up; its room left
_HELD_ROOM = 0.4  # m: those who know that the way is shut have no reason to press
_HURRYING = 0.3  # urgency at which anyone walks on an escalator
_OFF_THE_RAIL, _SIDESTEP = 0.24, 0.5  # m at which people ride from its edge; s in which they get there
# m before a flight between which people leave room in its queue. Any nearer, gaps would starve it.
_AT_ITS_MOUTH, _QUEUE_REACH = 4.0, 15.0
_WALKING, _SHUFFLING = 0.6, 0.3  # m/s between which someone comes to count as standing in that queue
_HALTED_AFTER = 1.0  # s held up
_UNDER_THREAT = 0.3
_SHORT_OF_THE_EXIT = 15.0  # m at which those stop who are told to stay inside
_MEAN_WALKING_SPEED = 1.2  # m/s of our adults, to whom Fruin's stair speeds apply


class Constraints(System):
    def process(self) -> None:
        self.workers.run(_set_courses, crowd_size(), self.clock.time)


@kernel
def _set_courses(
    start: int,
    stop: int,
    now: float,
    tuning: Parameters,
    walls: Walls,
    routes: Routes,
    flights: Flights,
    hazards: Hazards,
    position: Position,
    traits: Traits,
    emotion: Emotion,
    perception: Perception,
    health: Health,
    memory: Memory,
    intent: Intent,
    journey: Journey,
    steering: Steering,
    velocity: Velocity,
    itinerary: Itinerary,
    progress: Progress,
    guidance: Guidance,
    manoeuvre: Manoeuvre,
    course: Course,
) -> None:
    for i in range(max(start, 0), stop):
        move, own_speed, barred = manoeuvre.move[i], guidance.speed[i], progress.barred[i]
        # The car of a lift shuts its riders off from the floor.
        heeded = (
            _heeded(hazards, memory, emotion, i) if memory.hazards[i] and move != Move.RIDING_A_LIFT else 0
        )
        if (
            heeded
            and move != Move.NONE
            and _yields_to_the_route(walls, hazards, heeded, position, manoeuvre, i)
        ):
            move = np.uint8(Move.NONE.value)
        way_x, way_y, speed = guidance.way_x[i], guidance.way_y[i], own_speed
        course.route_x[i], course.route_y[i] = guidance.route_x[i], guidance.route_y[i]
        if move <= Move.QUEUEING_AT_A_GATE and _keeps_still(
            now, flights, position, perception, intent, journey, progress, i
        ):
            way_x, way_y, move = 0.0, 0.0, np.uint8(Move.NONE.value)
        if move != Move.NONE:
            way_x, way_y = manoeuvre.way_x[i], manoeuvre.way_y[i]
            speed = clamp(own_speed, manoeuvre.slowest[i], manoeuvre.fastest[i])
            if _is_on_their_route(move) and manoeuvre.reach[i] > 0.0 and health.posture[i] == Posture.UPRIGHT:
                course.route_x[i], course.route_y[i] = way_x, way_y

        for index in range(len(hazards.rows) if heeded else 0):
            hazard = hazards.rows[index]
            if hazard.bit & heeded:
                berth = hazard.waiting_berth if barred else hazard.berth
                looks_on = intent.activity[i] <= Activity.STROLLING and hazard.onlookers_berth > 0.0
                berth = max(berth, hazard.onlookers_berth * looks_on)
                away_x, away_y, beyond = _clearance_from(walls, hazard, berth, position, i)
                if beyond < 0.0 and own_speed > 0.0:
                    way_x, way_y, speed = away_x, away_y, own_speed
                elif beyond < _HALTING and way_x * away_x + way_y * away_y < 0.0:
                    aims_through = (
                        move != Move.NONE and _passes(walls, hazard, position, manoeuvre, i) < hazard.berth
                    )
                    if barred or aims_through or looks_on:  # nothing is leading them round it
                        way_x = way_y = 0.0
        if health.posture[i] != Posture.UPRIGHT or (way_x == 0.0 and way_y == 0.0):
            way_x = way_y = speed = own_speed = 0.0
        flight, caution, belt, stride = position.flight[i], 1.0, 0.0, 0.0
        edging = steering.edging[i] * (move == Move.NONE and speed > 0.0)
        if flight != NOWHERE:
            x, y = position.x[i], position.y[i]
            pace, caution, belt = _on_a_flight(tuning, flights, flight, x, y, way_x, way_y, own_speed)
            speed = pace if move == Move.NONE or belt != 0.0 else min(speed, pace)
            if belt != 0.0:
                way_x, way_y = flights.way_x[flight] * belt / speed, flights.way_y[flight] * belt / speed
                walks = traits.walks_escalators[i] or emotion.urgency[i] > _HURRYING
                side = math.copysign(
                    flights.half_width[flight] - _OFF_THE_RAIL,
                    -tuning.keep_right if walks else tuning.keep_right,
                )
                astray = side - along_and_across(flights, flight, x, y)[1] * np.sign(belt)
                # Those who would stand, but are on the walkers' side, go on up to a free step.
                stride = _stair_pace(tuning, flights, flight, belt, own_speed) * (
                    walks or abs(astray) > _OFF_THE_RAIL
                )
                edging = astray * (abs(astray) > 0.03 and own_speed > 0.0) / _SIDESTEP

        everyday = journey.stage[i] != Stage.NONE and intent.activity[i] != Activity.LEAVING
        to_a_flight = next_opening(routes, Kind.MOUTH, itinerary, i)[1] if everyday else np.inf
        for_a_flight = _AT_ITS_MOUTH < to_a_flight < _QUEUE_REACH
        waits = barred or journey.stage[i] == Stage.TO_ENTRANCE  # with no telling for how long
        queues = everyday and flight == NOWHERE and (waits or for_a_flight or move == Move.QUEUEING_AT_A_GATE)
        room = tuning.queueing_room * max(1.0 - steering.held_up[i] * (1.0 / _PATIENCE), _LEAST_PATIENCE)
        manners = 1.0 - max(float(emotion.urgency[i]), pressing(emotion, i))
        course.room[i] = (_HELD_ROOM if waits else room) * manners * queues
        shuffling = (
            (_WALKING - length(velocity.x[i], velocity.y[i])) / (_WALKING - _SHUFFLING)
            if for_a_flight
            else 0.0
        )
        course.halted[i] = min(max(steering.held_up[i] / _HALTED_AFTER, shuffling), 1.0)
        course.edging[i], course.stride[i] = edging, stride
        course.oncoming[i], course.merging[i] = steering.oncoming[i], steering.merging[i]
        course.depth[i] = steering.depth[i]
        course.caution[i], course.carried[i] = caution, belt != 0.0
        course.x[i], course.y[i], course.speed[i] = way_x, way_y, speed


@inline
def _keeps_still(
    now: float,
    flights: Flights,
    position: Position,
    perception: Perception,
    intent: Intent,
    journey: Journey,
    progress: Progress,
    i: int,
) -> bool:
    """To look at something, or because they are told to. Nobody stops on a flight, or under a threat."""
    if now >= perception.looks_until[i] and not perception.instructions[i]:
        return False
    if (
        is_on_a_stairway(flights, position, i)
        or perception.threat[i] > _UNDER_THREAT
        or intent.activity[i] == Activity.ON_DUTY
    ):
        return False
    leaving = intent.activity[i] == Activity.LEAVING
    near_the_end = progress.metres[i] < _SHORT_OF_THE_EXIT
    about_to_go_out = (leaving or journey.stage[i] == Stage.TO_EXIT) and near_the_end
    return (
        (now < perception.looks_until[i] and not leaving)
        or obeys(perception, i, Instruction.STAND_STILL)
        or (obeys(perception, i, Instruction.STAY_INSIDE) and bool(about_to_go_out))
    )


@inline
def _is_on_their_route(move: int) -> bool:
    return move != Move.HELPING and move != Move.CARRYING


@inline
def _heeded(hazards: Hazards, memory: Memory, emotion: Emotion, i: int) -> int:
    """The bits of those that they know of, and are calm enough to keep out of."""
    bits = 0
    for index in range(len(hazards.rows)):
        if emotion.urgency[i] < hazards.rows[index].broken_from:
            bits |= hazards.rows[index].bit & memory.hazards[i]
    return bits


@called
def _yields_to_the_route(
    walls: Walls, hazards: Hazards, heeded: int, position: Position, manoeuvre: Manoeuvre, i: int
) -> bool:
    """A manoeuvre goes straight to its aim. Where that passes a hazard, the route to it knows a way round."""
    if not _is_on_their_route(manoeuvre.move[i]) or manoeuvre.reach[i] < _LAST_STEP:
        return False
    for index in range(len(hazards.rows)):
        hazard = hazards.rows[index]
        if (
            hazard.bit & heeded
            and _passes(walls, hazard, position, manoeuvre, i) < hazard.waiting_berth + _HALTING
        ):
            return True
    return False


@called
def _passes(walls: Walls, hazard: Hazard, position: Position, manoeuvre: Manoeuvre, i: int) -> float:
    """How near its edge a manoeuvre will take them; infinite if it leads away, or a wall is between."""
    x, y, way_x, way_y = position.x[i], position.y[i], manoeuvre.way_x[i], manoeuvre.way_y[i]
    along = min((hazard.x - x) * way_x + (hazard.y - y) * way_y, manoeuvre.reach[i])
    near_x, near_y = x + along * way_x, y + along * way_y
    nears = along > 0.0 and hazard.floor == position.deck[i]
    if nears and in_sight(walls, hazard.floor, near_x, near_y, hazard.x, hazard.y):
        return length(near_x - hazard.x, near_y - hazard.y) - hazard.radius
    return np.inf


@called
def _clearance_from(
    walls: Walls, hazard: Hazard, berth: float, position: Position, i: int
) -> tuple[float, float, float]:
    """The direction away from it, and how far outside its berth they are; infinite if that is no matter."""
    x, y, deck = position.x[i], position.y[i], position.deck[i]
    beyond = length(x - hazard.x, y - hazard.y) - hazard.radius - berth
    if beyond >= _HALTING or hazard.floor != deck or not in_sight(walls, deck, x, y, hazard.x, hazard.y):
        return 0.0, 0.0, np.inf
    away_x, away_y = unit(x - hazard.x, y - hazard.y)
    return (away_x, away_y, beyond) if away_x != 0.0 or away_y != 0.0 else (1.0, 0.0, beyond)


@inline
def _stair_pace(tuning: Parameters, flights: Flights, flight: int, onward: float, speed: float) -> float:
    climbing = (onward > 0.0) == flights.rises[flight]
    return speed * (tuning.stair_speed_up if climbing else tuning.stair_speed_down) / _MEAN_WALKING_SPEED


@inline
def _on_a_flight(
    tuning: Parameters,
    flights: Flights,
    flight: int,
    x: float,
    y: float,
    way_x: float,
    way_y: float,
    speed: float,
) -> tuple[float, float, float]:
    """Someone's speed, what their time gap is multiplied by, and the belt's speed if it carries them."""
    belt, onward = flights.belt[flight], way_x * flights.way_x[flight] + way_y * flights.way_y[flight]
    if flights.ramp_pace[flight, 0] > 0.0:
        return speed * flights.ramp_pace[flight, int(onward > 0.0)], 1.0, 0.0
    if belt == 0.0:
        return _stair_pace(tuning, flights, flight, onward, speed), tuning.stair_caution, 0.0
    along, _ = along_and_across(flights, flight, x, y)
    boarded = along if belt > 0.0 else flights.length[flight] - along
    if boarded < flights.seam[flight]:
        return min(speed, 1.5 * abs(belt)), tuning.escalator_caution, 0.0
    return abs(belt), 1.0, belt
