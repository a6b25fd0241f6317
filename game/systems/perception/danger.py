"""What each person makes out of hazards and smoke, and the threat that they feel. All figures are assumed."""

import math

import numpy as np

from game.air.contents import EXTINCTION, LIT, Air, air_cell, can_see
from game.components.hazards import Hazards
from game.components.people import (
    ANY_FIRE,
    DANGERS,
    NOWHERE,
    Health,
    Identity,
    Ints,
    Memory,
    Perception,
    Position,
    Posture,
    Steering,
    Traits,
)
from game.components.station import Turns
from game.engine.chance import Purpose, draw
from game.engine.jit import inline, kernel
from game.engine.spatial.geometry import cell_at, clamp, length, unit
from game.engine.spatial.walls import Walls, in_sight
from game.engine.system import System
from game.engine.world import single
from game.models.parameters import Parameters

_SMELLED, _SEEN_FROM_AFAR = 0.05, 0.2  # 1/m of smoke that is noticed: where one stands; ahead
_THICK = 4.0  # 1/m of smoke that is a full threat
_GLANCE = 20.0  # m
_FORGETTING = 0.2  # chance a second
_HELD_UP_FULLY = 5.0  # s without progress, by which an escape feels blocked
_BLOCKED_THREAT = 0.05  # of a blocked escape from a fire that is out of sight
_FALLEN_THREAT = 0.05  # of seeing someone down, in a fire
_CRUSH_THREAT, _CRUSH_THREAT_LOAD = 0.4, 4000.0  # of a crush; N/m above the harmless load at which it is full
_GRAVE_SMOKE = 0.3  # 1/m round them that leaves no doubt
_GLIMPSED_SMOKE = 0.7  # how serious it seems from afar
_NERVE = 0.4  # share by which a danger seems more or less serious to some than to most
_LOOKING = 2.0, 7.0  # s for which people stop to look at something new
_OTHER_FLOOR = 1e4  # m: smoke is put down to a fire on one's own floor first


class Danger(System):
    def process(self) -> None:
        rows, clock = single(Turns).thinking, self.clock
        self.workers.run(_see_danger, len(rows), rows, self.seed, clock.tick, clock.time, single(Identity).id)


@kernel
def _see_danger(
    start: int,
    stop: int,
    rows: Ints,
    seed: int,
    tick: int,
    now: float,
    ids: Ints,
    tuning: Parameters,
    air: Air,
    walls: Walls,
    position: Position,
    health: Health,
    traits: Traits,
    hazards: Hazards,
    steering: Steering,
    memory: Memory,
    perception: Perception,
) -> None:
    for i in rows[start:stop]:
        if health.posture[i] == Posture.DEAD:
            continue
        x, y, deck = position.x[i], position.y[i], position.deck[i]
        heedlessness = draw(seed, ids[i], tick, Purpose.NOTICE_FIRE)
        in_view, seen_threat, nearest, nearest_incident = False, 0.0, np.inf, 0
        memory.hazards[i] &= hazards.bits | DANGERS  # it is plain when a cordon has gone
        if now >= perception.looks_until[i]:
            perception.gaze_x[i] = perception.gaze_y[i] = 0.0
        for index in range(len(hazards.rows)):
            hazard = hazards.rows[index]
            beyond = max(length(x - hazard.x, y - hazard.y) - hazard.radius, 0.0)
            apart = beyond + _OTHER_FLOOR * (hazard.floor != deck)
            if hazard.bit & ANY_FIRE and apart < nearest:
                nearest, nearest_incident = apart, hazard.bit
            faint = heedlessness * (hazard.seen_within - hazard.plain_within) > hazard.seen_within - beyond
            if (faint and not memory.hazards[i] & hazard.bit) or beyond > hazard.seen_within:
                continue
            if hazard.floor != deck or not (hazard.heeded_by_staff or traits.steward[i] == NOWHERE):
                continue
            limit = np.inf if beyond < hazard.felt_within else LIT
            if makes_out(tuning, air, walls, limit, deck, x, y, hazard.x, hazard.y):
                if tuning.curiosity and hazard.bit & DANGERS and not in_view:
                    perception.gaze_x[i], perception.gaze_y[i] = gaze = unit(hazard.x - x, hazard.y - y)
                    if not memory.hazards[i] & hazard.bit:
                        stop_to_look(seed, ids[i], tick, now, gaze[0], gaze[1], i, perception)
                in_view |= hazard.bit & DANGERS != 0
                memory.hazards[i] |= hazard.bit
                seen_threat = max(seen_threat, math.exp(-beyond / hazard.threat_range) * hazard.threat)
        perception.sees_danger[i] = in_view
        if not tuning.needs_cues:
            memory.hazards[i] |= hazards.bits & DANGERS

        smoke = perception.smoke[i] - tuning.ambient_smoke
        glimpsed = air.ledger[0] > 0.0 and _glimpses_smoke(tuning, seed, ids[i], tick, air, walls, deck, x, y)
        if smoke > _SMELLED or glimpsed:
            if not memory.hazards[i] & hazards.bits & ANY_FIRE:
                memory.hazards[i] |= max(nearest_incident, 1)
        elif draw(seed, ids[i], tick, Purpose.FORGET) < _FORGETTING:
            memory.hazards[i] &= hazards.bits  # word gets round that a fire is out

        gravity = max(smoke / _GRAVE_SMOKE * (smoke > _SMELLED), _GLIMPSED_SMOKE * glimpsed)
        for index in range(len(hazards.rows)):
            if hazards.rows[index].bit & memory.hazards[i]:
                gravity = max(gravity, hazards.rows[index].gravity)
        if gravity > 0.0:
            gravity *= 1.0 + _NERVE * (2.0 * draw(seed, ids[i], 0, Purpose.NERVE) - 1.0)
        perception.gravity[i] = min(gravity, 1.0)

        danger = max(seen_threat, smoke / _THICK)
        if memory.hazards[i] & DANGERS:
            blocked = clamp(steering.held_up[i] / _HELD_UP_FULLY, 0.0, 1.0)
            danger += blocked * (danger + _BLOCKED_THREAT) + _FALLEN_THREAT * perception.sees_fallen[i]
        crush = _CRUSH_THREAT * min((health.load[i] - tuning.harmless_load) / _CRUSH_THREAT_LOAD, 1.0)
        perception.threat[i] = clamp(max(danger, crush), 0.0, 1.0)


@inline
def stop_to_look(
    seed: int,
    person: int,
    tick: int,
    now: float,
    gaze_x: float,
    gaze_y: float,
    i: int,
    perception: Perception,
) -> None:
    seconds = _LOOKING[0] + (_LOOKING[1] - _LOOKING[0]) * draw(seed, person, tick, Purpose.LOOK)
    perception.looks_until[i], perception.gaze_x[i], perception.gaze_y[i] = now + seconds, gaze_x, gaze_y


@inline
def makes_out(
    tuning: Parameters,
    air: Air,
    walls: Walls,
    limit: float,
    deck: int,
    x: float,
    y: float,
    at_x: float,
    at_y: float,
) -> bool:
    limit = limit if tuning.smoke_hides else np.inf
    return can_see(air, walls, tuning.ambient_smoke, limit, deck, x, y, at_x, at_y)


@inline
def _glimpses_smoke(
    tuning: Parameters,
    seed: int,
    person: int,
    tick: int,
    air: Air,
    walls: Walls,
    deck: int,
    x: float,
    y: float,
) -> bool:
    """One glance a second, at a spot taken at random."""
    bearing = 2.0 * math.pi * draw(seed, person, tick, Purpose.GLANCE)
    distance = min(_GLANCE, tuning.sight) * draw(seed, person, tick, Purpose.GLANCE, 1)
    at_x, at_y = x + distance * math.cos(bearing), y + distance * math.sin(bearing)
    smoke = EXTINCTION * air.burnt[air.of_node[cell_at(air.grid, deck, at_x, at_y)]]
    if smoke <= _SEEN_FROM_AFAR or not in_sight(walls, deck, x, y, at_x, at_y):
        return False
    # The nearest node may lie beyond a thin wall.
    return bool(EXTINCTION * air.burnt[air_cell(air, walls, deck, at_x, at_y)] > _SEEN_FROM_AFAR)
