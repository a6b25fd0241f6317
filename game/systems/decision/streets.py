"""People in the street: they come in, go round to another entrance, or give up. All figures are assumed.

Those who have left the station walk on to the far end, where they go out of view.
"""

from typing import NamedTuple

import numpy as np

from game.components.people import (
    NOWHERE,
    Activity,
    Emotion,
    Flags,
    Health,
    Instruction,
    Intent,
    Ints,
    Journey,
    Memory,
    Perception,
    Position,
    Posture,
    Stage,
    Steering,
    Traits,
    Velocity,
    obeys,
)
from game.components.service import Entrance
from game.components.station import Alert, Shapes, Tally
from game.engine.calling import call
from game.engine.chance import Purpose, draw
from game.engine.crowd import crowd_size
from game.engine.jit import called, inline, kernel
from game.engine.spatial.geometry import length
from game.engine.spatial.outlines import Outlines, covers, distance_to_area
from game.engine.spatial.walls import Walls
from game.engine.system import System
from game.engine.world import each, single
from game.level.model import Level
from game.routes.fields import Routes
from game.routes.network import RouteNetwork
from game.routes.query import route_for
from game.systems.contagion import would_rather_leave
from game.systems.outcomes.counting import take_away
from game.systems.social_force.pressing import blindness
from game.systems.station.arrivals import is_in_service
from game.systems.station.meters import admits

# Chances a second.
_GIVING_UP = 0.01  # at full impatience, for someone with no eagerness of their own
_TURNED_AWAY = 0.04  # while the station is being evacuated
_ROUND_IF_TOLD, _ROUND_IF_SHUT, _ROUND_IF_SLOW = (
    0.3,
    0.02,
    0.002,
)  # the last two for those who know the station
_A_LONG_WAIT = 0.025  # impatience, after about a minute
_HELD_UP = 1.0  # s
_WALKING = 0.6  # share of their own speed, above which they are not queueing
_ROOMY = 1.0  # people/m², below which someone may be slow by choice: setting off, or waiting for a companion
_COMING, _ENTERED, _GAVE_UP, _ON_THE_MOVE = range(4)  # the columns of a count by exit


class _Moment(NamedTuple):
    seed: int
    tick: int
    seconds: float
    evacuating: bool
    first_far_end: int  # among the destinations


class Streets(System):
    @classmethod
    def is_needed(cls) -> bool:
        return is_in_service() and bool(single(Level).doorways)

    def process(self) -> None:
        level, shapes, entrances = single(Level), single(Shapes), each(Entrance)
        exits, admitting = (
            np.array([way.exit for way in level.doorways], np.int32),
            np.zeros(len(level.exits), bool),
        )
        admitting[[entrance.exit for entrance in entrances if admits(entrance)]] = True
        evacuating = single(Alert).evacuating_since is not None
        moment = _Moment(
            self.seed, self.clock.tick, self.seconds, evacuating, single(RouteNetwork).first_far_end
        )
        counts, gone = np.zeros((len(level.exits), 4), np.int32), np.empty(crowd_size(), np.int32)
        count = call(
            _use_the_street,
            moment,
            shapes.streets,
            shapes.far_ends,
            shapes.exits,
            exits,
            admitting,
            counts,
            gone,
        )
        single(Tally).total += int(counts[:, _ENTERED].sum())
        for entrance in entrances:
            if entrance.exit in exits:
                coming, entered, gave_up, entrance.walking = counts[entrance.exit].tolist()
                entrance.entered, entrance.gave_up = (
                    max(entrance.entered + entered, 0),
                    entrance.gave_up + gave_up,
                )
                entrance.diverted = entrance.appeared - entrance.entered - coming
        if count:
            take_away(gone[:count])


@kernel
def _use_the_street(
    moment: _Moment,
    streets: Outlines,
    far_ends: Outlines,
    exit_areas: Outlines,
    exits: Ints,
    admitting: Flags,
    counts: Ints,
    gone: Ints,
    routes: Routes,
    walls: Walls,
    position: Position,
    velocity: Velocity,
    traits: Traits,
    emotion: Emotion,
    health: Health,
    perception: Perception,
    memory: Memory,
    steering: Steering,
    journey: Journey,
    intent: Intent,
) -> int:
    """`exits` has that of each doorway. List those who go out of view, and return their number."""
    count = 0
    for i in range(len(gone)):
        x, y, deck = position.x[i], position.y[i], position.deck[i]
        if journey.stage[i] == Stage.GOING_AWAY:
            doorway = intent.destination[i] - moment.first_far_end
            if health.posture[i] == Posture.UPRIGHT and distance_to_area(far_ends, doorway, x, y) == 0.0:
                gone[count] = i
                count += 1
            continue
        outside = False
        for street in range(len(streets.deck) if traits.steward[i] == NOWHERE else 0):
            outside |= streets.deck[street] == deck and covers(streets, street, x, y)
        if outside != journey.outside[i] and health.posture[i] != Posture.DEAD:
            way_in = exits[_nearest_doorway(exit_areas, exits, deck, x, y)]
            counts[way_in, _ENTERED] += -1 if outside else 1
            journey.outside[i], journey.came_in_by[i], journey.along[i], journey.until[i] = (
                outside,
                way_in,
                -1.0,
                0.0,
            )
            journey.stage[i] = Stage.TO_ENTRANCE if outside else Stage.PLANNING
            intent.activity[i] = Activity.ERRAND if outside else Activity.WAITING
            intent.destination[i] = way_in if outside else NOWHERE
        if not journey.outside[i] or health.posture[i] == Posture.DEAD:
            continue
        own = journey.came_in_by[i]
        if health.posture[i] == Posture.UPRIGHT:
            if _gives_up(moment, traits, emotion, steering, journey, i):
                counts[own, _GAVE_UP] += 1
                journey.stage[i] = Stage.GOING_AWAY
                intent.destination[i] = moment.first_far_end + np.searchsorted(exits, own)
                continue
            luck = draw(moment.seed, journey.party[i], moment.tick, Purpose.GO_ROUND) / moment.seconds
            if luck < _chance_of_going_round(
                admitting[own], traits, emotion, perception, memory, steering, i, own
            ):
                own = _other_entrance(
                    routes, walls, exits, admitting, position, traits, perception, memory, i, own
                )
                journey.came_in_by[i] = intent.destination[i] = own
        counts[own, _COMING] += 1
        walks = length(velocity.x[i], velocity.y[i]) > _WALKING * traits.walking_speed[i]
        counts[own, _ON_THE_MOVE] += walks or (steering.held_up[i] == 0.0 and steering.density[i] < _ROOMY)
    return count


@inline
def _nearest_doorway(exit_areas: Outlines, exits: Ints, deck: int, x: float, y: float) -> int:
    best, nearest = 0, np.inf
    for doorway in range(len(exits)):
        apart = distance_to_area(exit_areas, exits[doorway], x, y)
        if exit_areas.deck[exits[doorway]] == deck and apart < nearest:
            best, nearest = doorway, apart
    return best


@inline
def _gives_up(
    moment: _Moment, traits: Traits, emotion: Emotion, steering: Steering, journey: Journey, i: int
) -> bool:
    chance = (
        _GIVING_UP * emotion.impatience[i] * (1.0 - traits.eagerness[i]) * (steering.held_up[i] > _HELD_UP)
    )
    chance += _TURNED_AWAY * moment.evacuating
    luck = draw(moment.seed, journey.party[i], moment.tick, Purpose.GIVE_UP)
    return would_rather_leave(emotion, i) or bool(luck < chance * moment.seconds)


@inline
def _chance_of_going_round(
    admitted: bool, traits: Traits, emotion: Emotion, perception: Perception, memory: Memory,
    steering: Steering, i: int, own: int,
) -> float:  # fmt: skip
    """Those at the back cannot see that the door is shut."""
    told_to = memory.advised_exit[i]
    if (
        obeys(perception, i, Instruction.USE_ENTRANCE)
        and told_to != own
        and (told_to != NOWHERE or not admitted or emotion.impatience[i] > 0.0)
    ):
        return _ROUND_IF_TOLD
    if not traits.familiar[i] or steering.held_up[i] < _HELD_UP:
        return 0.0
    if not admitted and blindness(steering, i) == 0.0:
        return _ROUND_IF_SHUT
    return _ROUND_IF_SLOW if emotion.impatience[i] > _A_LONG_WAIT else 0.0


@called
def _other_entrance(
    routes: Routes, walls: Walls, exits: Ints, admitting: Flags, position: Position, traits: Traits,
    perception: Perception, memory: Memory, i: int, own: int,
) -> int:  # fmt: skip
    """The one that they are told to use, or else the nearest that lets people in; failing both, their own."""
    told = obeys(perception, i, Instruction.USE_ENTRANCE)
    best, nearest = own, np.inf
    for way_in in exits:
        named = told and way_in == memory.advised_exit[i]
        if way_in != own and (admitting[way_in] or named):
            route = route_for(routes, walls, position, memory, traits, i, way_in)
            if not route.barred and route.metres * (not named) < nearest:
                best, nearest = way_in, route.metres * (not named)
    if told:
        memory.advised_exit[i] = best  # they have done as they were told
    return int(best)
