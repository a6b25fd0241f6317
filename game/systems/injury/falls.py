"""Falls, pile-ups and getting up again, and the harm that crowding does. The figures are our assumptions."""

import numpy as np

from game.components.flights import Flights, is_on_steps
from game.components.people import (
    Age,
    Burden,
    Cause,
    Course,
    Emotion,
    Flags,
    Health,
    Identity,
    Ints,
    Position,
    Posture,
    Radius,
    Steering,
    Traits,
    Velocity,
)
from game.components.station import Tally
from game.engine.calling import call
from game.engine.chance import Purpose, draw
from game.engine.jit import called, inline, kernel, scratch
from game.engine.spatial.geometry import clamp, length
from game.engine.spatial.neighbours import MOST_NEIGHBOURS, Neighbours, gather
from game.engine.spatial.walls import Walls
from game.engine.system import System
from game.engine.world import single
from game.models.parameters import Parameters
from game.systems.injury.harm import crush_harm, take_harm
from game.systems.social_force.pressing import pressing, squeeze

_TRAMPLING = 0.004  # health a second, for each person on top who hurries, is pressed on, or has fallen too
_DENSE = 2.0, 4.0  # people/m² at which rushing starts to cause falls, and fully does; IMPACT has over 4
_RUSHING = 3.0  # m/s; IMPACT
_TOPPLING_LOAD = 150_000.0  # N/m above the harmless load that is as risky as a dense rush
_TRIPPING = 3.0  # times the fall rate, when stepping on someone at full urgency
_ON_STEPS = 3.0  # times the risk on a flight
_PRESSING_ON_STEPS = 0.1  # the urgency that pressing is worth there
_FRAILTY = 1.5, 1.0, 3.0  # of children, adults and the elderly
_ROOM_TO_RISE = 0.02  # m of overlap with those on top that still lets one get up
_NEAR = 1.4  # m between centres: all whom a body can touch
_A_STEP = 0.15  # m from a body, within which people step over it or are caught by its fall
_LOST_SUPPORT = 24_000.0  # N/m at which a neighbour's fall would surely bring someone down
_KNOCKED_OFF_A_STEP = 0.5  # chance of that on a dense flight
_STAGGERING = 1.0  # s from one fall to those that it causes


class Falls(System):
    def process(self) -> None:
        clock, ids = self.clock, single(Identity).id
        underfoot, by_a_body = np.zeros((2, len(ids)), np.bool_)
        call(_lie_and_rise, clock.time, self.seconds, underfoot, by_a_body)
        moment = self.seed, clock.tick, clock.time, self.seconds
        single(Tally).falls += call(_hurt_and_topple, *moment, ids, underfoot, by_a_body)


@inline
def _gap(position: Position, radius: Radius, i: int, j: int) -> float:
    apart = length(position.x[j] - position.x[i], position.y[j] - position.y[i])
    return float(apart - radius.metres[i] - radius.metres[j])


@kernel
def _lie_and_rise(
    now: float,
    seconds: float,
    underfoot: Flags,
    by_a_body: Flags,
    tuning: Parameters,
    neighbours: Neighbours,
    walls: Walls,
    position: Position,
    radius: Radius,
    emotion: Emotion,
    steering: Steering,
    health: Health,
) -> None:
    """Those on the ground are trampled, or get up. Mark who treads on one, and who is to be astride one."""
    found = scratch(MOST_NEIGHBOURS, np.int32)
    for i in range(len(underfoot)):
        if health.posture[i] == Posture.UPRIGHT:
            continue
        has_room = squeeze(steering, i) < 1.0
        for j in found[: 0 if health.astride[i] else gather(neighbours, walls, position, i, _NEAR, found)]:
            upright, gap = health.posture[j] == Posture.UPRIGHT, _gap(position, radius, i, j)
            lifts_their_feet = upright and squeeze(steering, j) == 0.0 and gap < _A_STEP
            on_top = gap < 0.0 and (health.astride[j] or (upright and not tuning.fallen_take_room))
            by_a_body[j] |= tuning.fallen_take_room and (lifts_their_feet or on_top)
            has_room &= not (on_top and gap < -_ROOM_TO_RISE)
            if on_top and gap < -radius.metres[i]:
                underfoot[j] = tuning.tripping
                weight = max(float(emotion.urgency[j]), squeeze(steering, j)) if upright else 1.0
                take_harm(health, i, Cause.TRAMPLING, tuning.injuries * _TRAMPLING * weight * seconds)
        if has_room and health.posture[i] == Posture.FALLEN and now >= health.down_until[i]:
            health.posture[i] = Posture.UPRIGHT


@inline
def _denseness(steering: Steering, i: int) -> float:
    return clamp((steering.density[i] - _DENSE[0]) / (_DENSE[1] - _DENSE[0]), 0.0, 1.0)


@inline
def _frailty(tuning: Parameters, traits: Traits, i: int) -> float:
    """0 for those who cannot fall."""
    if traits.burden[i] == Burden.WHEELCHAIR:
        return 0.0
    age = traits.age[i] if tuning.frailty else Age.ADULT.value
    return _FRAILTY[0] if age == Age.CHILD else _FRAILTY[1] if age == Age.ADULT else _FRAILTY[2]


@kernel
def _hurt_and_topple(
    seed: int,
    tick: int,
    now: float,
    seconds: float,
    ids: Ints,
    underfoot: Flags,
    by_a_body: Flags,
    tuning: Parameters,
    neighbours: Neighbours,
    walls: Walls,
    flights: Flights,
    position: Position,
    velocity: Velocity,
    radius: Radius,
    traits: Traits,
    emotion: Emotion,
    course: Course,
    steering: Steering,
    health: Health,
) -> int:
    """Return the number of falls."""
    falls = 0
    for i in range(len(ids)):
        health.astride[i] = by_a_body[i]
        if tuning.injuries:
            harm = crush_harm(tuning, health.load[i], health.level[i], traits.tolerance[i], seconds)
            take_harm(health, i, Cause.CRUSH, harm)
        if not tuning.falls or health.posture[i] != Posture.UPRIGHT:
            continue
        on_steps = is_on_steps(flights, position, i)
        haste = max(emotion.urgency[i], _PRESSING_ON_STEPS * pressing(emotion, i) * on_steps)
        risk = max(health.load[i] - tuning.harmless_load, 0.0) / _TOPPLING_LOAD
        if haste > 0.0 or underfoot[i]:
            dense = _denseness(steering, i)
            risk += haste * dense * length(velocity.x[i], velocity.y[i]) / _RUSHING
            risk += _TRIPPING * underfoot[i] * max(haste, squeeze(steering, i), dense * on_steps)
        risk *= _ON_STEPS if on_steps else 1.0
        if tuning.falls_by_rule:
            risk = 1.0 * (steering.density[i] > _DENSE[1] and course.speed[i] > _RUSHING)
        chance = tuning.fall_rate * risk * seconds * _frailty(tuning, traits, i) if risk > 0.0 else 0.0
        if now >= health.topples_at[i] or (chance > 0.0 and draw(seed, ids[i], tick, Purpose.FALL) < chance):
            length_of_fall = 1.0 if tuning.falls_by_rule else 0.5 + draw(seed, ids[i], tick, Purpose.FALL, 1)
            health.posture[i], health.down_until[i] = Posture.FALLEN, now + tuning.fall_time * length_of_fall
            health.topples_at[i] = np.inf
            falls += 1
            if tuning.tripping:
                _unbalance(
                    seed, tick, now, ids, tuning, neighbours, walls, flights, position, radius, traits,
                    steering, i, health,
                )  # fmt: skip
    return falls


@called
def _unbalance(
    seed: int, tick: int, now: float, ids: Ints, tuning: Parameters, neighbours: Neighbours, walls: Walls,
    flights: Flights, position: Position, radius: Radius, traits: Traits, steering: Steering, fallen: int,
    health: Health,
) -> None:  # fmt: skip
    """Those who were pressed against someone lose that support; on a flight they are knocked over."""
    found = scratch(MOST_NEIGHBOURS, np.int32)
    for i in found[: gather(neighbours, walls, position, fallen, _NEAR, found)]:
        on_steps = is_on_steps(flights, position, i)
        if health.posture[i] == Posture.UPRIGHT and _gap(position, radius, fallen, i) < _A_STEP * (
            1 + on_steps
        ):
            knocked = _KNOCKED_OFF_A_STEP * _denseness(steering, i) * on_steps
            chance = float(steering.felt_load[i] / _LOST_SUPPORT + knocked)
            luck = draw(seed, int(ids[i]), tick, Purpose.KNOCKED_DOWN, ids[fallen] & 255)
            chance *= _frailty(tuning, traits, i)
            if luck < chance:
                topples_at = now + _STAGGERING * (0.5 + luck / chance)
                health.topples_at[i] = min(float(health.topples_at[i]), topples_at)
