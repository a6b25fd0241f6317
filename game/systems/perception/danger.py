"""What each person makes out of flames and smoke, and the threat that they feel.

All figures are assumed, but for the 5 m within which IMPACT's people always see a fire.
"""

import math
from typing import TYPE_CHECKING

import numpy as np

from game.air.contents import EXTINCTION, LIT, Air, air_cell, can_see
from game.components.people import (
    ANY_FIRE,
    CORDONS,
    Health,
    Ints,
    Memory,
    Perception,
    Position,
    Posture,
    Steering,
)
from game.engine.chance import Purpose, draw
from game.engine.jit import inline, kernel
from game.engine.spatial.geometry import Doubles, cell_at, clamp, length
from game.engine.spatial.walls import Walls, in_sight
from game.systems.hazards.fire import FLOOR, INCIDENT, POWER, RADIUS, X, Y

if TYPE_CHECKING:
    from game.models.parameters import Parameters

_ALWAYS_SEEN = 5.0  # m from the flames
_SEEN_PER_ROOT_KW = 2.0  # m/√kW further: brightness falls with the square of distance
_THREAT_RANGE = 4.0  # m over which the threat of a small fire falls by e
_THREAT_RANGE_PER_RADIUS = 5.0
_SMALL_FIRE_THREAT, _FULL_THREAT_POWER = 0.45, 500.0  # share; kW
_SMELLED, _SEEN_FROM_AFAR, _THICK = (
    0.05,
    0.2,
    4.0,
)  # 1/m of smoke: noticed where one stands; ahead; a full threat
_GLANCE = 20.0  # m
_FORGETTING = 0.2  # chance a second
_HELD_UP_FULLY = 5.0  # s without progress, by which an escape feels blocked
_BLOCKED_THREAT = 0.05  # of a blocked escape from a fire that is out of sight
_FALLEN_THREAT = 0.05  # of seeing someone down, in a fire
_CRUSH_THREAT, _CRUSH_THREAT_LOAD = 0.4, 4000.0  # of a crush; N/m above the harmless load at which it is full
_OTHER_FLOOR = 1e4  # m: smoke is put down to a fire on one's own floor first


@kernel
def see_danger(
    start: int,
    stop: int,
    rows: Ints,
    tuning: "Parameters",
    seed: int,
    tick: int,
    air: Air,
    walls: Walls,
    ids: Ints,
    position: Position,
    health: Health,
    fires: Doubles,
    steering: Steering,
    memory: Memory,
    perception: Perception,
) -> None:
    for i in rows[start:stop]:
        if health.posture[i] == Posture.DEAD:
            continue
        x, y, floor = position.x[i], position.y[i], position.floor[i]
        heedlessness = draw(seed, ids[i], tick, Purpose.NOTICE_FIRE)
        sees_fire, flames, nearest, nearest_incident, burning = False, 0.0, np.inf, 0, 0
        for fire in range(len(fires)):
            fire_x, fire_y, incident = fires[fire, X], fires[fire, Y], int(fires[fire, INCIDENT])
            beyond = max(length(x - fire_x, y - fire_y) - fires[fire, RADIUS], 0.0)
            burning |= incident
            apart = beyond + _OTHER_FLOOR * (fires[fire, FLOOR] != floor)
            if apart < nearest:
                nearest, nearest_incident = apart, incident
            # Far flames take longer to be noticed.
            visible = min(_ALWAYS_SEEN + _SEEN_PER_ROOT_KW * math.sqrt(fires[fire, POWER]), tuning.sight)
            noticed = (
                memory.hazards[i] & incident or heedlessness * (visible - _ALWAYS_SEEN) <= visible - beyond
            )
            if not noticed or beyond > visible or fires[fire, FLOOR] != floor:
                continue
            limit = np.inf if beyond < _ALWAYS_SEEN else LIT  # that close, they feel it
            if makes_out(tuning, air, walls, limit, floor, x, y, fire_x, fire_y):
                sees_fire = True
                memory.hazards[i] |= incident
                size = min(math.sqrt(fires[fire, POWER] / _FULL_THREAT_POWER), 1.0)
                closeness = math.exp(
                    -beyond / (_THREAT_RANGE + _THREAT_RANGE_PER_RADIUS * fires[fire, RADIUS])
                )
                flames = max(flames, closeness * (_SMALL_FIRE_THREAT + (1.0 - _SMALL_FIRE_THREAT) * size))
        perception.sees_fire[i] = sees_fire
        if not tuning.needs_cues:
            memory.hazards[i] |= burning

        smoke = perception.smoke[i] - tuning.ambient_smoke
        if smoke > _SMELLED or (
            air.ledger[0] > 0.0 and _glimpses_smoke(tuning, seed, ids[i], tick, air, walls, floor, x, y)
        ):
            if not memory.hazards[i] & burning:
                memory.hazards[i] |= max(nearest_incident, 1)
        elif draw(seed, ids[i], tick, Purpose.FORGET) < _FORGETTING:
            memory.hazards[i] &= burning | CORDONS  # word gets round that a fire is out

        danger = max(flames, smoke / _THICK)
        if memory.hazards[i] & ANY_FIRE:
            blocked = clamp(steering.held_up[i] / _HELD_UP_FULLY, 0.0, 1.0)
            danger += blocked * (danger + _BLOCKED_THREAT) + _FALLEN_THREAT * perception.sees_fallen[i]
        crush = _CRUSH_THREAT * min((health.load[i] - tuning.harmless_load) / _CRUSH_THREAT_LOAD, 1.0)
        perception.threat[i] = clamp(max(danger, crush), 0.0, 1.0)


@inline
def makes_out(
    tuning: "Parameters",
    air: Air,
    walls: Walls,
    limit: float,
    floor: int,
    x: float,
    y: float,
    at_x: float,
    at_y: float,
) -> bool:
    limit = limit if tuning.smoke_hides else np.inf
    return can_see(air, walls, tuning.ambient_smoke, limit, floor, x, y, at_x, at_y)


@inline
def _glimpses_smoke(
    tuning: "Parameters",
    seed: int,
    person: int,
    tick: int,
    air: Air,
    walls: Walls,
    floor: int,
    x: float,
    y: float,
) -> bool:
    """One glance a second, at a spot taken at random."""
    bearing = 2.0 * math.pi * draw(seed, person, tick, Purpose.GLANCE)
    distance = min(_GLANCE, tuning.sight) * draw(seed, person, tick, Purpose.GLANCE, 1)
    at_x, at_y = x + distance * math.cos(bearing), y + distance * math.sin(bearing)
    smoke = EXTINCTION * air.burnt[air.of_node[cell_at(air.grid, floor, at_x, at_y)]]
    if smoke <= _SEEN_FROM_AFAR or not in_sight(walls, floor, x, y, at_x, at_y):
        return False
    # The nearest node may lie beyond a thin wall.
    return bool(EXTINCTION * air.burnt[air_cell(air, walls, floor, at_x, at_y)] > _SEEN_FROM_AFAR)
