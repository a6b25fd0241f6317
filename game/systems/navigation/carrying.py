"""A wheelchair user with no lift waits at the stairs until others carry them. All figures are assumed."""

import math

import numpy as np

from game.components.flights import Flights, along_and_across, is_on_a_stairway
from game.components.navigation import Guidance, Manoeuvre, Move, propose, propose_standing
from game.components.people import (
    NOWHERE,
    Burden,
    Course,
    Flags,
    Health,
    Identity,
    Intent,
    Ints,
    Memory,
    Passage,
    Perception,
    Position,
    Posture,
    Progress,
    Traits,
)
from game.components.station import Steward
from game.engine.calling import call
from game.engine.chance import Purpose, draw
from game.engine.jit import inline, kernel, scratch
from game.engine.rows import Rows, row_of
from game.engine.spatial.geometry import length
from game.engine.spatial.neighbours import MOST_NEIGHBOURS, Neighbours, gather
from game.engine.spatial.walls import Walls
from game.engine.system import System
from game.engine.world import each, single
from game.level.model import Level
from game.routes.fields import Routes
from game.routes.network import RouteNetwork
from game.routes.query import field_for, follow
from game.systems.navigation.helping import ARMS_LENGTH, can_help, helping_chance
from game.systems.outcomes.radio import note
from game.systems.station.closures import closed_flights
from game.systems.station.staff import give_order

_STOPPING_SHORT = 2.0  # m before the stairs
_ASKED_WITHIN, _STAFF_WITHIN, _AT_HAND = 4.0, 7.0, 1.6  # m
_BEARERS = 2  # passengers; a member of staff, with an evacuation chair, counts for both
_ASKING_TIME = 1.0  # s of waiting in which the chance that each passer-by helps grows by IMPACT's figure
_MAKING_READY = 15.0  # s
_CARRYING_SPEED = 0.3  # m/s on the stairs
_CALLING_AFTER = 20.0  # s of waiting, after which they call staff
_OTHER_FLOOR = 30.0  # m that staff on another floor are taken to be further away


class Carrying(System):
    @classmethod
    def is_needed(cls) -> bool:
        return single(RouteNetwork).wheeled is not None and bool(single(Level).flights)

    def process(self) -> None:
        clock, passage, position, ids = self.clock, single(Passage), single(Position), single(Identity).id
        call(_wait_for_bearers, self.seed, clock.time, self.parameters.helping, ids, closed_flights())
        call(_bear, clock.time, ids)
        if clock.tick % self.parameters.ticks_in(1.0) == 0:
            forlorn = (clock.time > passage.stranded_at + _CALLING_AFTER) & (passage.borne_from == np.inf)
            for row in np.flatnonzero(forlorn)[: len(single(Level).staff)].tolist():
                _call_staff(float(position.x[row]), float(position.y[row]), int(position.deck[row]))


def _call_staff(x: float, y: float, floor: int) -> None:
    """The nearest who has nothing else to do comes, unless one is on the way."""

    def distance(place: tuple[float, float, int] | None) -> float:
        return (
            math.hypot(place[0] - x, place[1] - y) + _OTHER_FLOOR * (place[2] != floor) if place else math.inf
        )

    on_duty = [steward for steward in each(Steward) if steward.whereabouts]
    helping = [steward for steward in on_duty if steward.task == "help"]
    if any(distance(s.goal if s.arrived_at is None else s.whereabouts) < _STAFF_WITHIN for s in helping):
        return
    busy = set(single(Traits).steward[single(Intent).carrying != NOWHERE].tolist())
    free = [
        s for s in on_duty if s.task in ("post", "help") and s.arrived_at is not None and s.index not in busy
    ]
    if free:
        steward = min(free, key=lambda one: distance(one.whereabouts))
        give_order(steward.index, "help", None, (x, y, floor), ARMS_LENGTH)
        note("called_to_wheelchair", steward.place.name)


@inline
def _faces_stairs(flights: Flights, closed: Flags, position: Position, guidance: Guidance, i: int) -> bool:
    for flight in range(len(flights.x)):
        along, across = along_and_across(flights, flight, position.x[i], position.y[i])
        onward = guidance.route_x[i] * flights.way_x[flight] + guidance.route_y[i] * flights.way_y[flight]
        at_start = along < 0.5 * flights.length[flight]
        before, facing = (-along, onward) if at_start else (along - flights.length[flight], -onward)
        near = -0.3 < before < _STOPPING_SHORT and abs(across) < flights.half_width[flight] + 0.5
        same_floor = flights.decks[flight, 0 if at_start else 2] == position.deck[i]
        climbable = flights.belt[flight] == 0.0 and not (flights.step_free[flight] or closed[flight])
        if near and same_floor and facing > 0.2 and climbable:
            return True
    return False


@kernel
def _wait_for_bearers(
    seed: int,
    now: float,
    passengers_help: bool,
    ids: Ints,
    closed: Flags,
    flights: Flights,
    neighbours: Neighbours,
    walls: Walls,
    position: Position,
    traits: Traits,
    health: Health,
    perception: Perception,
    intent: Intent,
    passage: Passage,
    progress: Progress,
    guidance: Guidance,
    manoeuvre: Manoeuvre,
) -> None:
    found = scratch(MOST_NEIGHBOURS, np.int32)
    for chair in range(len(ids)):
        if traits.burden[chair] != Burden.WHEELCHAIR:
            continue
        if is_on_a_stairway(flights, position, chair) and now >= passage.borne_from[chair]:
            way_x, way_y = guidance.way_x[chair], guidance.way_y[chair]
            propose(manoeuvre, chair, Move.CARRYING, way_x, way_y, 0.0, _CARRYING_SPEED)
            continue
        needs_carrying = progress.needs_carrying[chair]
        if not (needs_carrying and _faces_stairs(flights, closed, position, guidance, chair)):
            # Those who are jostled a little way off keep their helpers.
            if (
                not needs_carrying
                or now >= passage.borne_from[chair] + _MAKING_READY
                or passage.borne_from[chair] == np.inf
            ):
                passage.stranded_at[chair] = passage.borne_from[chair] = np.inf
            continue
        if now >= passage.borne_from[chair]:
            continue
        passage.stranded_at[chair] = min(passage.stranded_at[chair], now)
        propose_standing(manoeuvre, chair, Move.CARRYING)

        promised, at_hand, volunteer, nearest = 0, 0, NOWHERE, np.inf
        for i in found[: gather(neighbours, walls, position, chair, _STAFF_WITHIN, found)]:
            apart, is_staff = (
                length(position.x[i] - position.x[chair], position.y[i] - position.y[chair]),
                traits.steward[i] != NOWHERE,
            )
            if intent.carrying[i] == ids[chair]:
                promised += _BEARERS if is_staff else 1
                at_hand += (_BEARERS if is_staff else 1) * (apart < _AT_HAND)
            elif (
                intent.carrying[i] == NOWHERE
                and apart < nearest
                and (is_staff or (passengers_help and apart < _ASKED_WITHIN))
            ):
                chance = helping_chance(traits, i, chair)
                chance *= 1.0 + (now - passage.stranded_at[chair]) / _ASKING_TIME
                willing = draw(seed, int(ids[i]), ids[chair], Purpose.HELP, 1) < chance
                can_come = (is_staff or position.flight[i] == NOWHERE) and traits.walking_speed[i] > 0.0
                if willing and can_come and can_help(health, perception, i):
                    volunteer, nearest = i, apart
        if promised < _BEARERS and volunteer != NOWHERE:
            intent.carrying[volunteer] = ids[chair]
        passage.borne_from[chair] = (
            min(passage.borne_from[chair], now + _MAKING_READY) if at_hand >= _BEARERS else np.inf
        )


@kernel
def _bear(
    now: float,
    ids: Ints,
    table: Rows,
    routes: Routes,
    walls: Walls,
    position: Position,
    traits: Traits,
    health: Health,
    memory: Memory,
    passage: Passage,
    intent: Intent,
    course: Course,
    manoeuvre: Manoeuvre,
) -> None:
    """Helpers come to the chair, wait by it, and then go its way at its pace."""
    for i in range(len(ids)):
        chair = NOWHERE if intent.carrying[i] == NOWHERE else row_of(table, intent.carrying[i])
        if chair == NOWHERE or passage.stranded_at[chair] == np.inf or health.posture[i] != Posture.UPRIGHT:
            intent.carrying[i] = NOWHERE
            continue
        x, y = position.x[i], position.y[i]
        dx, dy = position.x[chair] - x, position.y[chair] - y
        speed = traits.walking_speed[i] if length(dx, dy) > 0.7 * _AT_HAND else 0.0
        to_x, to_y = np.float64(dx), np.float64(dy)
        if now >= passage.borne_from[chair] and intent.destination[chair] != NOWHERE:
            field = field_for(routes, memory, traits, chair, intent.destination[chair])
            route = follow(routes, walls, field, position.deck[i], x, y)
            to_x, to_y = np.float64(route.way_x), np.float64(route.way_y)
            speed = course.speed[chair] * (0.5 if -(dx * to_x + dy * to_y) > _AT_HAND else 1.3)
        propose(manoeuvre, i, Move.CARRYING, to_x * (speed > 0.0), to_y * (speed > 0.0), speed, speed)
