"""The stiff forces of the papers, in substeps: exponential repulsion, and each one's law of contact."""

import math

import numpy as np

from game.components.people import (
    Bytes,
    Course,
    Floats,
    Health,
    Identity,
    Ints,
    Passage,
    Position,
    Posture,
    Radius,
    Steering,
    Traits,
    Velocity,
)
from game.components.station import Turns
from game.engine.calling import call
from game.engine.crowd import crowd_size
from game.engine.jit import inline, kernel_on_demand, scratch
from game.engine.spatial.geometry import length
from game.engine.spatial.neighbours import MOST_NEIGHBOURS, Neighbours, gather
from game.engine.spatial.walls import REACH, Walls, entries_near, facing, is_solid
from game.engine.system import System
from game.engine.world import single
from game.models.parameters import Parameters
from game.systems.collision.contacts import (
    SKIN,
    TOP_SPEED,
    VELOCITY_X,
    VELOCITY_Y,
    Resistance,
    X,
    Y,
    balance,
    keep_out_of_walls,
    no_motion,
    parting,
    room_to_move,
    store_motion,
    touch,
)

MOST_NEIGHBOURS_FELT = 63
_RANGES_FELT = 7.0  # repulsion ranges, beyond which it is under a thousandth and taken as zero
_DEEPEST = 4.0  # repulsion ranges of overlap, beyond which it grows no more: two may start on one point
_MARGIN = 0.25  # m for changes of velocity within a tick, which are abrupt among stiff bodies
_CREEP = 0.01  # m/s of sliding, below which dry friction fades out


class PublishedCollision(System):
    @classmethod
    def own_components(cls) -> list[object]:
        return [no_motion(MOST_NEIGHBOURS_FELT)]

    def process(self) -> None:
        size, health, turns, radius = crowd_size(), single(Health), single(Turns), single(Radius).metres
        before, after, near = room_to_move(size)
        extremes = turns.top_speed, turns.largest_radius
        self.workers.run(_list_near, size, radius, health.posture, *extremes, before, near, health.load)
        course, steering = single(Course), single(Steering)
        bodies = single(Identity).id, single(Position).deck, radius, single(Traits).mass, health.posture
        drive = course.x, course.y, course.speed, steering.desired_x, steering.desired_y
        constant = (
            *bodies,
            *drive,
            steering.force_x,
            steering.force_y,
            single(Passage).permits,
            near,
            health.load,
        )
        for _ in range(self.parameters.substeps):
            self.workers.run(_substep, size, *constant, before, after)
            before, after = after, before
        call(store_motion, before)


@inline
def _felt(tuning: Parameters) -> float:
    """The gap within which there is any force."""
    return _RANGES_FELT * tuning.repulsion_range if tuning.repulsion or tuning.wall_repulsion else 0.0


@kernel_on_demand
def _list_near(
    start: int,
    stop: int,
    radius: Floats,
    posture: Bytes,
    top_speed: float,
    largest_radius: float,
    motion: Floats,
    near: Ints,
    load: Floats,
    tuning: Parameters,
    neighbours: Neighbours,
    walls: Walls,
    position: Position,
    velocity: Velocity,
) -> None:
    found = scratch(MOST_NEIGHBOURS, np.int32)
    for i in range(start, stop):
        motion[i, X], motion[i, Y] = position.x[i], position.y[i]
        motion[i, VELOCITY_X], motion[i, VELOCITY_Y] = velocity.x[i], velocity.y[i]
        load[i] = 0.0
        reach = radius[i] + largest_radius + max(_felt(tuning), _MARGIN + 2.0 * top_speed * tuning.tick)
        candidates = gather(neighbours, walls, position, i, reach, found)
        count = 0
        # Those who may touch come first, should there be no room for all.
        for touching in (True, False):
            for j in found[:candidates]:
                gap = (
                    length(position.x[j] - position.x[i], position.y[j] - position.y[i])
                    - radius[i]
                    - radius[j]
                )
                closing = length(velocity.x[j] - velocity.x[i], velocity.y[j] - velocity.y[i])
                may_touch = gap < _MARGIN + closing * tuning.tick
                wanted = may_touch if touching else not may_touch and gap < _felt(tuning)
                if (
                    wanted
                    and (tuning.bodies_block or posture[j] == Posture.UPRIGHT)
                    and count < MOST_NEIGHBOURS_FELT
                ):
                    count += 1
                    near[i, count] = j
        near[i, 0] = count


@inline
def _repulsion(tuning: Parameters, strength: float, overlap: float, cosine: float) -> float:
    """In N. `cosine` is that between the course and the way to what repels."""
    if strength == 0.0:
        return 0.0
    force = strength * math.exp(min(overlap / tuning.repulsion_range, _DEEPEST))
    return force * max(cosine, 0.0) if tuning.repelled_ahead_only else force


@inline
def _touch(
    tuning: Parameters,
    sums: Resistance,
    overlap: float,
    nx: float,
    ny: float,
    own: tuple[float, float],
    other: tuple[float, float],
    shear: float,
) -> Resistance:
    """Helbing's eq. 2 and Shiwakoti's eq. 14 are the same law with other terms at zero.

    `shear` is the share of Shiwakoti's two terms against sliding that acts.
    """
    slip = max(abs((other[0] - own[0]) * ny - (other[1] - own[1]) * nx), _CREEP)
    sliding = overlap * tuning.friction + shear * (
        tuning.shear_damping + overlap * tuning.shear_friction / slip
    )
    return touch(sums, tuning.stiffness * overlap, tuning.damping, sliding, nx, ny, other[0], other[1])


@kernel_on_demand
def _substep(
    start: int,
    stop: int,
    ids: Ints,
    floor: Ints,
    radius: Floats,
    mass: Floats,
    posture: Bytes,
    course_x: Floats,
    course_y: Floats,
    free_speed: Floats,
    desired_x: Floats,
    desired_y: Floats,
    steady_x: Floats,
    steady_y: Floats,
    permits: Bytes,
    near: Ints,
    load: Floats,
    before: Floats,
    after: Floats,
    tuning: Parameters,
    walls: Walls,
) -> None:
    step, felt = tuning.tick / tuning.substeps, _felt(tuning)
    for i in range(start, stop):
        x, y, own = before[i, X], before[i, Y], (float(before[i, VELOCITY_X]), float(before[i, VELOCITY_Y]))
        sums = Resistance(0.0, 0.0, 0.0, 0.0, 0.0, 0.0)
        force_x, force_y = float(steady_x[i]), float(steady_y[i])
        for k in range(1, near[i, 0] + 1):
            j = near[i, k]
            dx, dy = x - before[j, X], y - before[j, Y]
            radii = radius[i] + radius[j] * (tuning.dead_size if posture[j] == Posture.DEAD else 1.0)
            if dx * dx + dy * dy >= (radii + felt) ** 2:
                continue
            distance = length(dx, dy)
            nx, ny = (dx / distance, dy / distance) if distance > 0.0 else parting(ids[i], ids[j])
            push = _repulsion(
                tuning, tuning.repulsion, radii - distance, -nx * course_x[i] - ny * course_y[i]
            )
            force_x, force_y = force_x + push * nx, force_y + push * ny
            if distance < radii:
                other = float(before[j, VELOCITY_X]), float(before[j, VELOCITY_Y])
                sums = _touch(tuning, sums, radii - distance, nx, ny, own, other, 1.0)
        reach = min(max(radius[i] + felt, SKIN + TOP_SPEED * step), REACH)
        first, last = entries_near(walls, floor[i], x, y, reach)
        for segment in walls.listed[first:last]:
            distance, nx, ny = facing(walls, segment, x, y)
            overlap = radius[i] - distance
            if overlap > -felt and is_solid(walls, segment, permits, i):
                push = _repulsion(
                    tuning, tuning.wall_repulsion, overlap, -nx * course_x[i] - ny * course_y[i]
                )
                force_x, force_y = force_x + push * nx, force_y + push * ny
                if overlap > 0.0:
                    sums = _touch(tuning, sums, overlap, nx, ny, own, (0.0, 0.0), tuning.wall_shear)

        vx, vy = float(desired_x[i]), float(desired_y[i])  # those on the ground: zero, but on an escalator
        if posture[i] == Posture.UPRIGHT:
            inertia, relaxing = mass[i] / step, mass[i] / tuning.relaxation_time
            force_x, force_y = (
                force_x + inertia * own[0] + relaxing * vx,
                force_y + inertia * own[1] + relaxing * vy,
            )
            if tuning.drag or free_speed[i] == 0.0:  # with no drag, those who stand would drift for ever
                vx, vy = balance(sums, inertia + relaxing, force_x, force_y, TOP_SPEED)
            else:
                vx, vy = balance(sums, inertia, force_x, force_y, min(free_speed[i], TOP_SPEED))
            first, last = entries_near(walls, floor[i], x, y, SKIN + TOP_SPEED * step)
            vx, vy = keep_out_of_walls(walls, first, last, permits, i, x, y, vx, vy, step)
        after[i, X], after[i, Y], after[i, VELOCITY_X], after[i, VELOCITY_Y] = (
            x + vx * step,
            y + vy * step,
            vx,
            vy,
        )
        pressure = sums.load
        if tuning.load_is_net:
            pressure = length(sums.x - sums.xx * vx - sums.xy * vy, sums.y - sums.xy * vx - sums.yy * vy)
        if posture[i] != Posture.DEAD:
            load[i] = max(load[i], pressure / (2.0 * math.pi * radius[i]))
