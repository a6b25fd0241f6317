"""Whether to leave, and by which exit: the utility of Lefkopoulos, Qi and Signer (2017), eq. 6."""

import math
from typing import TYPE_CHECKING

import numpy as np
import shapely

from game.air.contents import UNLIT
from game.components.people import (
    NOWHERE,
    Activity,
    Course,
    Emotion,
    ExitKnowledge,
    Floats,
    Health,
    Identity,
    Intent,
    Ints,
    Memory,
    Perception,
    Position,
    Posture,
    Steering,
    Traits,
    Velocity,
)
from game.components.station import Alert, Clock, Exit, Tally, Turns, Ways, believes_shut
from game.engine.chance import Purpose, draw
from game.engine.jit import inline, kernel
from game.engine.spatial.geometry import Doubles
from game.engine.spatial.walls import Walls
from game.engine.system import Context, System
from game.engine.world import each, single
from game.routes.fields import Routes, follow
from game.routes.marching import BLOCKED

if TYPE_CHECKING:
    from game.models.parameters import Parameters

_RING = 0.25  # m: congestion radii are found to this precision
_RINGS = 400
# Assumed.
_FINDING_ANOTHER_WAY = 0.1  # chance a second, for someone with no usable exit in mind
_IN_NEED, _TRUST_IN_NEED = 20.0, 0.8  # s held up, by which an exit that was only seen is worth this much
_DOORWAY_SEEN = 15.0  # m of route within which the way to an exit is plain, even if the exit is out of sight
_FOLLOWING_RATE = 0.1  # chance a second of coming to trust the exit that all around make for
_HERDING = 3.0  # times as much following, at full urgency


class Congestion(System):
    """Measures each exit's congestion radius, from the people bound for it."""

    def __init__(self, context: Context, interval: float | None = None) -> None:
        super().__init__(context, None if context.parameters.chooses_every_tick else interval)
        self._middles = shapely.get_coordinates([way_out.place.area.centroid for way_out in each(Exit)])

    def process(self) -> None:
        exits, intent, distance = each(Exit), single(Intent), single(Course).distance
        bound = (intent.activity == Activity.LEAVING) & (intent.destination != NOWHERE)
        bound &= (distance < _RING * _RINGS) & (single(Health).posture < Posture.COLLAPSED)
        velocity = single(Velocity)
        bound &= velocity.x**2 + velocity.y**2 < self.parameters.congestion_speed**2
        chosen, density = intent.destination[bound], self.parameters.congestion_density
        if self.parameters.congestion_unbroken:
            position, middles = single(Position), self._middles[chosen]
            apart = np.hypot(position.x[bound] - middles[:, 0], position.y[bound] - middles[:, 1])
            radii = np.array([unbroken_radius(apart[chosen == k], density) for k in range(len(exits))])
        else:
            radii = congestion_radii(chosen, distance[bound], len(exits), density)
        for way_out, radius in zip(exits, radii.tolist(), strict=True):
            way_out.congestion_radius = radius


def unbroken_radius(distances: Doubles, density: float) -> float:
    """The paper's Algorithm 1, with the pi that its program has: outwards, until the crowd is too thin."""
    radii = np.sort(distances)
    dense = np.arange(1, len(radii) + 1) >= density * math.pi * radii**2 / 2
    return float(radii[np.logical_and.accumulate(dense)].max(initial=0.0))


def congestion_radii(chosen: Ints, distance: Floats, exits: int, density: float) -> Doubles:
    """The largest half circle round each exit that reaches a person and holds at least `density`.

    This is the definition in the paper's text. Its algorithm gives zero for an exit at the end of a passage.
    """
    ring = (distance / _RING).astype(np.intp)
    people = np.bincount(chosen * _RINGS + ring, minlength=exits * _RINGS).reshape(exits, _RINGS)
    radius = _RING * np.arange(1, _RINGS + 1)
    congested = (people > 0) & (people.cumsum(axis=1) >= density * math.pi * radius**2 / 2)
    radii: Doubles = (congested * radius).max(axis=1)
    return radii


class Decision(System):
    def process(self) -> None:
        clock, intent, exits, tally = single(Clock), single(Intent), each(Exit), single(Tally)
        traits, health, ids = single(Traits), single(Health), single(Identity).id
        rows = np.empty_like(ids)
        thinking = single(Turns).thinking
        if self.parameters.chooses_every_tick:
            thinking = np.arange(len(ids), dtype=np.int32)
        choosing, decided = _decide_to_leave(
            thinking, self.tuning, clock.time, single(Alert).drill, traits, health,
            single(Emotion), intent, rows,
        )  # fmt: skip
        tally.decisions += decided
        tally.decision_time_sum += decided * clock.time
        radii = np.array([way_out.congestion_radius for way_out in exits])
        self.workers.run(
            _choose_exits, choosing, rows, self.tuning, self.seed, clock.tick, radii, single(Ways),
            single(Routes), single(Walls), ids, single(Position), traits, single(Emotion), single(Perception),
            single(Course), single(Steering), single(Memory), intent,
        )  # fmt: skip


@kernel
def _decide_to_leave(
    thinking: Ints,
    tuning: "Parameters",
    now: float,
    drill: bool,
    traits: Traits,
    health: Health,
    emotion: Emotion,
    intent: Intent,
    rows: Ints,
) -> tuple[int, int]:
    """List those who are to choose an exit now; return their number, and how many have just decided."""
    choosing = decided = turn = 0
    for i in range(len(rows)):
        thinks = turn < len(thinking) and thinking[turn] == i
        turn += thinks
        if intent.activity[i] >= Activity.LEAVING:
            if intent.activity[i] == Activity.LEAVING and (thinks or intent.decided_at[i] < 0.0):
                intent.decided_at[i] = now if intent.decided_at[i] < 0.0 else intent.decided_at[i]
                rows[choosing] = i
                choosing += 1
            continue
        convinced = emotion.readiness[i] >= 1.0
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
    tuning: "Parameters", distance: float, radius: float, largest_radius: float, cosine: float
) -> float:
    """Eq. 6c. `cosine` is that of the angle between the person's course and the way to this exit."""
    if cosine < math.cos(math.pi * (1.0 - 0.5 * tuning.excitement)) - 1e-9:
        return 0.0
    crowding = (radius / max(largest_radius, tuning.congestion_scale)) ** tuning.congestion_exponent
    walk = distance if tuning.judges_queue_ahead else max(distance - radius, 0.0)
    nearness = math.exp(-tuning.distance_weight * walk * tuning.excitement)
    return float(nearness * (1.0 - tuning.congestion_weight * crowding))


@inline
def _liking(
    tuning: "Parameters",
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
    tuning: "Parameters",
    seed: int,
    tick: int,
    radii: Doubles,
    ways: Ways,
    routes: Routes,
    walls: Walls,
    ids: Ints,
    position: Position,
    traits: Traits,
    emotion: Emotion,
    perception: Perception,
    course: Course,
    steering: Steering,
    memory: Memory,
    intent: Intent,
) -> None:
    doors, largest_radius = len(ways.changes) - len(radii), 0.0
    for radius in radii:
        largest_radius = max(largest_radius, radius)
    for i in rows[start:stop]:
        current, girth, popular = intent.destination[i], traits.girth[i], perception.popular_exit[i]
        usable = (
            current != NOWHERE
            and not believes_shut(ways, memory, i, doors + current)
            and course.distance[i] < BLOCKED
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
        for way_out in range(len(radii)):
            field = routes.field[memory.outlook[i], girth, way_out]
            x, y, distance = follow(
                routes, walls, field, girth, position.floor[i], position.x[i], position.y[i]
            )
            if distance < last_resort_distance:
                last_resort, last_resort_distance = way_out, distance
            if distance >= BLOCKED or believes_shut(ways, memory, i, doors + way_out):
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
            cosine = x * course.x[i] + y * course.y[i] if blinkered else 1.0
            radius = radii[way_out]
            if tuning.judges_queue_ahead:
                radius = min(radius, distance) if distance - radius < tuning.sight else 0.0
            utility = exit_utility(tuning, distance, radius, largest_radius, cosine)
            utility *= _liking(
                tuning, seed, ids[i], i, way_out, steering.held_up[i], emotion, perception, memory
            )
            utility *= 1.0 + tuning.loyalty * (way_out == current)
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
