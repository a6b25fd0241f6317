"""Whether to leave, and by which exit: the utility of Lefkopoulos, Qi and Signer (2017), eq. 6."""

import math

import numpy as np

from game.air.contents import UNLIT
from game.components.people import (
    NOWHERE,
    Activity,
    Course,
    Emotion,
    ExitKnowledge,
    Health,
    Identity,
    Intent,
    Ints,
    Journey,
    Memory,
    Perception,
    Position,
    Posture,
    Progress,
    Steering,
    Traits,
)
from game.components.station import Alert, Congestion, Tally, Turns, Ways, believes_shut
from game.engine.calling import call
from game.engine.chance import Purpose, draw
from game.engine.jit import inline, kernel
from game.engine.spatial.geometry import Doubles
from game.engine.spatial.walls import Walls
from game.engine.system import System
from game.engine.world import single
from game.models.parameters import Parameters
from game.routes.fields import Routes
from game.routes.query import beeline, field_for, route_for

# Assumed.
_FINDING_ANOTHER_WAY = 0.1  # chance a second, for someone with no usable exit in mind
_IN_NEED, _TRUST_IN_NEED = 20.0, 0.8  # s held up, by which an exit that was only seen is worth this much
_DOORWAY_SEEN = 15.0  # m of route within which the way to an exit is plain, even if the exit is out of sight
_FOLLOWING_RATE = 0.1  # chance a second of coming to trust the exit that all around make for
_HERDING = 3.0  # times as much following, at full urgency


class ExitChoice(System):
    def process(self) -> None:
        now, ids = self.clock.time, single(Identity).id
        rows = np.empty_like(ids)
        choosing, decided = call(_decide_to_leave, single(Turns).thinking, now, single(Alert).drill, rows)
        if decided:
            single(Tally).decisions += decided
            single(Tally).decision_time_sum += decided * now
        self.workers.run(
            _choose_exits, choosing, rows, self.seed, self.clock.tick, single(Congestion).radii, ids
        )


@kernel
def _decide_to_leave(
    thinking: Ints,
    now: float,
    drill: bool,
    rows: Ints,
    tuning: Parameters,
    traits: Traits,
    health: Health,
    emotion: Emotion,
    journey: Journey,
    intent: Intent,
) -> tuple[int, int]:
    """List those who are to choose an exit now; return their number, and how many have just decided."""
    choosing = decided = turn = 0
    for i in range(len(rows)):
        thinks = turn < len(thinking) and thinking[turn] == i
        turn += thinks
        thinks |= tuning.chooses_every_tick
        if intent.activity[i] >= Activity.LEAVING:
            if intent.activity[i] == Activity.LEAVING and (thinks or intent.decided_at[i] < 0.0):
                intent.decided_at[i] = now if intent.decided_at[i] < 0.0 else intent.decided_at[i]
                rows[choosing] = i
                choosing += 1
            continue
        convinced = emotion.readiness[i] >= 1.0 and not journey.outside[i]
        if (convinced or (drill and now >= traits.drill_delay[i] - 1e-4)) and health.posture[
            i
        ] != Posture.DEAD:
            intent.activity[i], intent.destination[i], intent.decided_at[i] = Activity.LEAVING, NOWHERE, now
            intent.follows[i] = False
            emotion.urgency[i] = max(emotion.urgency[i], tuning.urgency)
            rows[choosing] = i
            choosing += 1
            decided += 1
    return choosing, decided


@inline
def exit_utility(
    tuning: Parameters, distance: float, radius: float, largest_radius: float, cosine: float
) -> float:
    """Eq. 6c. `cosine` is that of the angle between the person's course and the way to this exit."""
    if cosine < math.cos(math.pi * (1.0 - 0.5 * tuning.excitement)) - 1e-9:
        return 0.0
    crowding = (radius / max(largest_radius, tuning.congestion_scale)) ** tuning.congestion_exponent
    return float(_nearness(tuning, distance, radius) * (1.0 - tuning.congestion_weight * crowding))


@inline
def _nearness(tuning: Parameters, distance: float, radius: float) -> float:
    walk = distance if tuning.judges_queue_ahead else max(distance - radius, 0.0)
    return math.exp(-tuning.distance_weight * walk * tuning.excitement)


@inline
def _liking(
    tuning: Parameters,
    seed: int,
    person: int,
    i: int,
    way_out: int,
    held_up: float,
    emotion: Emotion,
    perception: Perception,
    memory: Memory,
) -> float:
    """What an exit is worth to this person, beside its utility."""
    liking = 1.0
    if memory.exits[i, way_out] != ExitKnowledge.TRUSTED:
        liking = max(tuning.stranger_trust, _TRUST_IN_NEED * min(held_up / _IN_NEED, 1.0))
    if way_out == memory.advised_exit[i]:
        liking *= 1.0 + tuning.advice_weight
    if way_out == perception.popular_exit[i]:
        liking *= 1.0 + tuning.following * perception.popular_share[i] * (1.0 + _HERDING * emotion.urgency[i])
    return float(
        liking
        * (1.0 + tuning.exit_preference * (2.0 * draw(seed, person, way_out, Purpose.PREFERENCE) - 1.0))
    )


@inline
def _hear_of_openings(ways: Ways, memory: Memory, i: int) -> None:
    """Someone who is shut in keeps trying doors, and so finds in the end one that has been opened."""
    for way in range(len(ways.changes)):
        if ways.shut_at_start[way] == bool(ways.changes[way] & 1):
            memory.news[i, way] = ways.changes[way]


@kernel
def _choose_exits(
    start: int,
    stop: int,
    rows: Ints,
    seed: int,
    tick: int,
    radii: Doubles,
    ids: Ints,
    tuning: Parameters,
    ways: Ways,
    routes: Routes,
    walls: Walls,
    position: Position,
    traits: Traits,
    emotion: Emotion,
    perception: Perception,
    course: Course,
    progress: Progress,
    steering: Steering,
    memory: Memory,
    intent: Intent,
) -> None:
    doors, largest_radius = len(ways.changes) - len(radii), 0.0
    for radius in radii:
        largest_radius = max(largest_radius, radius)
    for i in rows[start:stop]:
        current, popular = intent.destination[i], perception.popular_exit[i]
        usable = (
            current != NOWHERE
            and not believes_shut(ways, memory, i, doors + current)
            and not progress.barred[i]
        )
        searches = not usable and draw(seed, ids[i], tick, Purpose.SEARCH) < _FINDING_ANOTHER_WAY
        if searches and current != NOWHERE:
            _hear_of_openings(ways, memory, i)
        if traits.only_exit[i] != NOWHERE:
            intent.destination[i] = traits.only_exit[i]
        if traits.only_exit[i] != NOWHERE or (intent.follows[i] and usable):
            continue
        shown = _FOLLOWING_RATE * perception.popular_share[i] * (1.0 + _HERDING * emotion.urgency[i])
        if tuning.following > 0.0 and popular != NOWHERE and draw(seed, ids[i], tick, Purpose.FOLLOW) < shown:
            memory.exits[i, popular] = ExitKnowledge.TRUSTED

        best, best_utility, best_distance = NOWHERE, -1.0, np.inf
        other, other_distance = NOWHERE, np.inf  # the nearest that is usable, known or not
        last_resort, last_resort_distance = NOWHERE, np.inf
        for turn in range(len(radii)):
            way_out = (max(current, 0) + turn) % len(radii)  # their own first, which is the hardest to beat
            worth = _liking(
                tuning, seed, ids[i], i, way_out, steering.held_up[i], emotion, perception, memory
            )
            worth *= 1.0 + tuning.loyalty * (way_out == current)
            if best != NOWHERE:  # routes take most of the time, so none is traced that could not matter
                field = field_for(routes, memory, traits, i, way_out)
                at_least = beeline(routes, field, position.x[i], position.y[i])
                if memory.exits[i, way_out] == ExitKnowledge.UNKNOWN:
                    if at_least > _DOORWAY_SEEN:
                        continue
                elif (
                    tuning.weighs_exits and worth * _nearness(tuning, at_least, radii[way_out]) < best_utility
                ):
                    continue
            route = route_for(routes, walls, position, memory, traits, i, way_out)
            distance = route.rank  # so that a wheelchair is carried only where it must be
            if distance < last_resort_distance:
                last_resort, last_resort_distance = way_out, distance
            if route.barred or believes_shut(ways, memory, i, doors + way_out):
                continue
            if distance < other_distance:
                other, other_distance = way_out, distance
            if memory.exits[i, way_out] == ExitKnowledge.UNKNOWN:
                if distance > _DOORWAY_SEEN or distance * perception.smoke[i] * tuning.smoke_hides > UNLIT:
                    continue
                memory.exits[i, way_out] = ExitKnowledge.SEEN
            # Only someone who is getting somewhere is blind to the exits behind them.
            blinkered = (
                usable
                and tuning.field_of_view
                and way_out not in (current, memory.advised_exit[i])
                and steering.held_up[i] < tuning.looks_round_after
            )
            cosine = route.way_x * course.x[i] + route.way_y * course.y[i] if blinkered else 1.0
            radius = radii[way_out]
            if tuning.judges_queue_ahead:
                radius = min(radius, distance) if distance - radius < tuning.sight else 0.0
            utility = worth * exit_utility(tuning, distance, radius, largest_radius, cosine)
            if not tuning.weighs_exits:  # ties go to the nearest
                utility = 1.0 * (
                    perception.told_to_leave[i] or memory.exits[i, way_out] == ExitKnowledge.TRUSTED
                )
            if utility > best_utility or (utility == best_utility and distance < best_distance):
                best, best_utility, best_distance = way_out, utility, distance

        if best == NOWHERE and other != NOWHERE and (current == NOWHERE or searches):
            best, memory.exits[i, other] = other, ExitKnowledge.SEEN
        if best == NOWHERE:
            best = last_resort if current == NOWHERE else current
        intent.destination[i] = best
