"""The soft forces of the papers: the drive, herding, an exit's pull, zones, and flight from danger."""

import math

import numpy as np

from game.components.hazards import Hazards
from game.components.people import (
    DANGERS,
    Bytes,
    Course,
    Floats,
    Health,
    Identity,
    Ints,
    Passage,
    Position,
    Posture,
    Progress,
    Radius,
    Steering,
    Traits,
    Velocity,
)
from game.components.station import Turns
from game.engine.chance import Purpose, draw
from game.engine.crowd import crowd_size
from game.engine.jit import inline, kernel_on_demand, scratch
from game.engine.spatial.geometry import length, unit
from game.engine.spatial.neighbours import MOST_NEIGHBOURS, Neighbours, gather
from game.engine.spatial.walls import REACH, Walls, entries_near, facing, is_solid
from game.engine.system import System
from game.engine.world import single
from game.models.parameters import Parameters
from game.systems.social_force.spacing import CLOSE_BY, HERD_RANGE, note_progress, turn_body

_FURTHEST_ATTRACTION = 25.0  # m: across any of the papers' rooms
_MOST_ATTRACTING = 16_384  # room for that circle at 8 people/m²; with less, its far side would be left out


class PublishedSensing(System):
    """What changes slowly: the density, the herd's velocity and the attraction of those further off."""

    def process(self) -> None:
        rows = single(Turns).looking
        self.workers.run(_sense, len(rows), rows, single(Radius).metres, single(Health).posture)


class PublishedForces(System):
    def process(self) -> None:
        bodies = single(Identity).id, single(Radius).metres, single(Traits).mass, single(Health).posture
        largest_radius, permits = single(Turns).largest_radius, single(Passage).permits
        self.workers.run(_steer, crowd_size(), self.seed, self.clock.tick, largest_radius, *bodies, permits)


@inline
def zone_force(tuning: Parameters, gap: float, cosine: float) -> float:
    """Shiwakoti et al. (2011), eqs. 8 and 9, in N towards the other, who is at `cosine` to the heading."""
    beyond = gap - tuning.repulsion_zone
    strength = tuning.zone_repulsion if beyond < 0.0 else tuning.zone_attraction
    if tuning.attracted_from_afar and beyond >= 0.0 and gap <= tuning.attraction_zone:
        return 0.0
    weight = 1.0 - (0.5 * (1.0 - cosine)) ** 2
    return strength * weight * beyond / (beyond * beyond + tuning.attraction_zone**2)


@kernel_on_demand
def _sense(
    start: int,
    stop: int,
    rows: Ints,
    radius: Floats,
    posture: Bytes,
    tuning: Parameters,
    neighbours: Neighbours,
    walls: Walls,
    position: Position,
    velocity: Velocity,
    steering: Steering,
) -> None:
    found = scratch(_MOST_ATTRACTING, np.int32)
    reach = _FURTHEST_ATTRACTION if tuning.zone_attraction else HERD_RANGE if tuning.panic_level else CLOSE_BY
    for i in rows[start:stop]:
        close_by, herd, herd_x, herd_y = 1, 1, float(velocity.x[i]), float(velocity.y[i])
        pull_x = pull_y = 0.0
        for j in found[: gather(neighbours, walls, position, i, reach, found)]:
            if posture[j] != Posture.UPRIGHT:
                continue
            dx, dy = position.x[j] - position.x[i], position.y[j] - position.y[i]
            distance = length(dx, dy)
            close_by += distance < CLOSE_BY
            if distance < HERD_RANGE:
                herd, herd_x, herd_y = herd + 1, herd_x + float(velocity.x[j]), herd_y + float(velocity.y[j])
            gap = distance - radius[i] - radius[j]
            if gap > tuning.repulsion_zone:
                cosine = (dx * steering.heading_x[i] + dy * steering.heading_y[i]) / distance
                pull = zone_force(tuning, gap, cosine) / distance
                pull_x, pull_y = pull_x + pull * dx, pull_y + pull * dy
        steering.density[i] = close_by / (math.pi * CLOSE_BY * CLOSE_BY)
        steering.herd_x[i], steering.herd_y[i] = herd_x / herd, herd_y / herd
        steering.pull_x[i], steering.pull_y[i] = pull_x, pull_y


@kernel_on_demand
def _steer(
    start: int,
    stop: int,
    seed: int,
    tick: int,
    largest_radius: float,
    ids: Ints,
    radius: Floats,
    mass: Floats,
    posture: Bytes,
    permits: Bytes,
    tuning: Parameters,
    hazards: Hazards,
    neighbours: Neighbours,
    walls: Walls,
    position: Position,
    velocity: Velocity,
    course: Course,
    progress: Progress,
    steering: Steering,
) -> None:
    found = scratch(MOST_NEIGHBOURS, np.int32)
    for i in range(start, stop):
        speed, x, y = float(course.speed[i]), position.x[i], position.y[i]
        wanted_x, wanted_y = speed * course.x[i], speed * course.y[i]
        force_x = force_y = 0.0
        if posture[i] == Posture.UPRIGHT and speed > 0.0 and not course.carried[i]:
            if tuning.exit_sight <= progress.metres[i] < np.inf:
                wanted_x = wanted_y = 0.0
            panic = tuning.panic_level
            wanted_x = (1.0 - panic) * wanted_x + panic * steering.herd_x[i]
            wanted_y = (1.0 - panic) * wanted_y + panic * steering.herd_y[i]
            for index in range(len(hazards.rows)):
                danger = hazards.rows[index]
                dx, dy = x - danger.x, y - danger.y
                near = danger.floor == position.deck[i] and length(dx, dy) < tuning.flight_range
                if near and danger.bit & DANGERS:
                    away_x, away_y = unit(dx, dy)
                    wanted_x += tuning.flight_drive * speed * away_x
                    wanted_y += tuning.flight_drive * speed * away_y

            to_go = np.float32(np.inf) if progress.barred[i] else progress.metres[i]
            pull = tuning.exit_pull * math.exp((radius[i] - to_go) / tuning.exit_pull_range)
            noise = tuning.drive_noise * (2.0 * draw(seed, ids[i], tick, Purpose.DRIVE) - 1.0)
            noise *= mass[i] / tuning.relaxation_time
            drag = 1.0 if tuning.drag else 0.0
            force_x = steering.pull_x[i] + pull * course.x[i] + noise * (wanted_x - drag * velocity.x[i])
            force_y = steering.pull_y[i] + pull * course.y[i] + noise * (wanted_y - drag * velocity.y[i])
            if tuning.zone_repulsion:
                reach = radius[i] + largest_radius + tuning.repulsion_zone
                count = gather(neighbours, walls, position, i, reach, found)
                zone_x, zone_y = _zone_repulsion(
                    tuning, walls, position, radius, posture, permits, steering, i, found[:count]
                )
                force_x, force_y = force_x + zone_x, force_y + zone_y
        steering.desired_x[i], steering.desired_y[i] = wanted_x, wanted_y
        steering.force_x[i], steering.force_y[i] = force_x, force_y
        advance = velocity.x[i] * course.x[i] + velocity.y[i] * course.y[i]
        note_progress(tuning, i, advance, speed, steering)
        way_x, way_y = unit(wanted_x, wanted_y)
        turn_body(tuning, i, way_x, way_y, steering)


@inline
def _zone_repulsion(
    tuning: Parameters,
    walls: Walls,
    position: Position,
    radius: Floats,
    posture: Bytes,
    permits: Bytes,
    steering: Steering,
    i: int,
    near: Ints,
) -> tuple[float, float]:
    """From people and, as the paper says without giving constants, likewise from walls."""
    x, y, heading_x, heading_y = position.x[i], position.y[i], steering.heading_x[i], steering.heading_y[i]
    force_x = force_y = 0.0
    for j in near:
        dx, dy = position.x[j] - x, position.y[j] - y
        gap = length(dx, dy) - radius[i] - radius[j]
        if gap < tuning.repulsion_zone and posture[j] == Posture.UPRIGHT:
            to_x, to_y = unit(dx, dy)
            force = zone_force(tuning, gap, to_x * heading_x + to_y * heading_y)
            force_x, force_y = force_x + force * to_x, force_y + force * to_y
    first, last = entries_near(walls, position.deck[i], x, y, min(radius[i] + tuning.repulsion_zone, REACH))
    for segment in walls.listed[first:last]:
        distance, nx, ny = facing(walls, segment, x, y)
        if distance - radius[i] < tuning.repulsion_zone and is_solid(walls, segment, permits, i):
            force = zone_force(tuning, distance - radius[i], -nx * heading_x - ny * heading_y)
            force_x, force_y = force_x - force * nx, force_y - force * ny
    return force_x, force_y
