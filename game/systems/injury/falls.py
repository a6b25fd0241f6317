"""Falls, and the health that contact load and trampling take. The figures are our assumptions."""

import math
from typing import TYPE_CHECKING

import numpy as np

from game.components.people import (
    NOWHERE,
    Age,
    Burden,
    Cause,
    Course,
    Emotion,
    Flags,
    Floats,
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
from game.components.station import Clock, Tally
from game.engine.chance import Purpose, draw
from game.engine.jit import inline, kernel, scratch
from game.engine.spatial.geometry import clamp, length
from game.engine.spatial.neighbours import MOST_NEIGHBOURS, Neighbours, gather
from game.engine.spatial.walls import Walls
from game.engine.system import Context, System
from game.engine.world import single

if TYPE_CHECKING:
    from game.models.parameters import Parameters

# Death after 5 minutes at 2,060 N/m or 15 s at 11,600: chest loads of 1,100 and 6,200 N, doubled for
# the sum all round, over an adult's circumference. The two points are unverified.
_SLOW_CRUSH_LOAD, _SLOW_CRUSH_TIME, _CRUSH_EXPONENT = 2060.0, 300.0, 1.75
_DISABLED = 0.25  # the health of those whom Helbing calls injured: alive, and down for good
_BORNE = 0.4  # share of her limit that does no harm; Speckens
_TRAMPLING = 0.004  # health a second, for each person on top at full urgency

_DENSE = 2.0, 4.0  # people/m² at which rushing starts to cause falls, and fully does; IMPACT has over 4
_RUSHING = 3.0  # m/s; IMPACT
_TOPPLING_LOAD = 12000.0  # N/m above the harmless load that is as risky as a dense rush
_TRIPPING = 3.0  # times the fall rate, when stepping on someone at full urgency
_ON_STEPS = 3.0  # times the risk, on stairs and escalators
_FRAILTY = 1.5, 1.0, 3.0  # of children, adults and the elderly
_ROOM_TO_RISE = 0.02  # m of overlap with those standing that still lets one get up


class Injury(System):
    def __init__(self, context: Context, interval: float | None = None) -> None:
        by_a_threshold = context.parameters.injuring_load or context.parameters.lethal_load
        super().__init__(context, None if by_a_threshold else interval)  # it must see every peak

    def process(self) -> None:
        clock, health = single(Clock), single(Health)
        seconds = self.period * self.parameters.tick
        ids, position, emotion = single(Identity).id, single(Position), single(Emotion)
        underfoot = np.zeros(len(ids), np.bool_)
        _lie_and_rise(
            self.tuning, clock.time, seconds, single(Neighbours), single(Walls), position, single(Radius),
            emotion, health, underfoot,
        )  # fmt: skip
        single(Tally).falls += _hurt_and_topple(
            self.tuning, self.seed, clock.tick, clock.time, seconds, ids,
            position, single(Velocity), single(Traits), emotion, single(Steering),
            single(Course).speed, underfoot, health,
        )  # fmt: skip


@kernel
def _lie_and_rise(
    tuning: "Parameters",
    now: float,
    seconds: float,
    neighbours: Neighbours,
    walls: Walls,
    position: Position,
    radius: Radius,
    emotion: Emotion,
    health: Health,
    underfoot: Flags,
) -> None:
    """Those on the ground are trampled, or get up; those who stand over them are marked."""
    found = scratch(MOST_NEIGHBOURS, np.int32)
    for i in range(len(underfoot)):
        if health.posture[i] == Posture.UPRIGHT:
            continue
        has_room = True
        for k in range(gather(neighbours, walls, position, i, 1.4, found)):
            j = found[k]
            apart = length(position.x[j] - position.x[i], position.y[j] - position.y[i])
            overlap = radius.metres[i] + radius.metres[j] - apart
            if health.posture[j] == Posture.UPRIGHT and overlap > _ROOM_TO_RISE:
                has_room = False
                if overlap > radius.metres[i]:
                    underfoot[j] = tuning.tripping
                    if tuning.injuries:
                        take_harm(health, i, Cause.TRAMPLING, _TRAMPLING * emotion.urgency[j] * seconds)
        if has_room and health.posture[i] == Posture.FALLEN and now >= health.down_until[i]:
            health.posture[i] = Posture.UPRIGHT


@inline
def crush_rate(tuning: "Parameters", load: float) -> float:
    """Health lost a second under a contact load."""
    if load <= tuning.harmless_load:
        return 0.0
    return float((load / _SLOW_CRUSH_LOAD) ** _CRUSH_EXPONENT / _SLOW_CRUSH_TIME)


@inline
def crush_harm(tuning: "Parameters", load: float, level: float, seconds: float) -> float:
    """Health lost in one step, by the model's law."""
    if tuning.injuring_load:
        return level - _DISABLED if load > tuning.injuring_load else 0.0
    if tuning.lethal_load:
        return level - _health_under_pressure(load / tuning.lethal_load, level)
    return crush_rate(tuning, load) * seconds


@inline
def _health_under_pressure(share_of_limit: float, level: float) -> float:
    """Speckens (2013), eqs. 15-17, on a scale to 1 instead of 10."""
    excess = min(share_of_limit, 1.0) - _BORNE
    if excess <= 0.0:
        return level
    loss = 2.0 ** math.floor(10.0 * excess + 0.5) / 64.0
    if level > 1.0 - loss:
        return float(1.0 - loss)
    return level * (1.0 - excess) if level > 1.0 - 2.0 * loss else level


@inline
def take_harm(health: Health, i: int, cause: int, harm: float) -> None:
    if harm > 0.0:
        health.harm[i, cause] += min(harm, health.level[i])
        health.level[i] = max(health.level[i] - harm, 0.0)


@kernel
def _hurt_and_topple(
    tuning: "Parameters",
    seed: int,
    tick: int,
    now: float,
    seconds: float,
    ids: Ints,
    position: Position,
    velocity: Velocity,
    traits: Traits,
    emotion: Emotion,
    steering: Steering,
    wanted_speed: Floats,
    underfoot: Flags,
    health: Health,
) -> int:
    """Return the number of falls."""
    falls = 0
    for i in range(len(ids)):
        if tuning.injuries:
            take_harm(health, i, Cause.CRUSH, crush_harm(tuning, health.load[i], health.level[i], seconds))
        at_risk = emotion.urgency[i] > 0.0 or health.load[i] > tuning.harmless_load
        if tuning.falls_by_rule:
            at_risk = steering.density[i] > _DENSE[1] and wanted_speed[i] > _RUSHING
        if (
            tuning.falls
            and at_risk
            and health.posture[i] == Posture.UPRIGHT
            and traits.burden[i] != Burden.WHEELCHAIR
        ):
            dense = clamp((steering.density[i] - _DENSE[0]) / (_DENSE[1] - _DENSE[0]), 0.0, 1.0)
            rush = dense * length(velocity.x[i], velocity.y[i]) / _RUSHING
            risk = emotion.urgency[i] * (rush + _TRIPPING * underfoot[i])
            risk += max(health.load[i] - tuning.harmless_load, 0.0) / _TOPPLING_LOAD
            risk *= 1.0 if position.flight[i] == NOWHERE else _ON_STEPS
            if tuning.frailty:
                age = traits.age[i]
                risk *= _FRAILTY[0] if age == Age.CHILD else _FRAILTY[1] if age == Age.ADULT else _FRAILTY[2]
            length_of_fall = 0.5 + draw(seed, ids[i], tick, Purpose.FALL, 1)
            if tuning.falls_by_rule:
                risk = length_of_fall = 1.0
            if draw(seed, ids[i], tick, Purpose.FALL) < tuning.fall_rate * risk * seconds:
                health.posture[i] = Posture.FALLEN
                health.down_until[i] = now + tuning.fall_time * length_of_fall
                falls += 1
    return falls
