"""Moves people, in substeps: Helbing's body force and sliding friction, and the guarantee against walls.

Relaxation, friction and damping are taken implicitly, one 2x2 solve a person, with the neighbours'
velocities from the substep before. That is stable at 0.01 s, and each thread writes only its own rows.
"""

import math

import numpy as np

from game.components.people import (
    Bytes,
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
from game.engine.jit import inline, kernel, scratch
from game.engine.jit.vectors import WIDTH, batch, keep, root, take
from game.engine.spatial.geometry import length
from game.engine.spatial.neighbours import MOST_NEIGHBOURS, Neighbours, gather
from game.engine.spatial.walls import Walls, entries_near, facing, is_solid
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

_MOST_CONTACTS = 15
_MOVED = -1  # in place of a number of contacts: this person needs no substeps
_CONTACT_MARGIN = 0.04  # m for changes of velocity within a tick


class Collision(System):
    @classmethod
    def own_components(cls) -> list[object]:
        return [no_motion(_MOST_CONTACTS)]

    def process(self) -> None:
        size, health, turns = crowd_size(), single(Health), single(Turns)
        before, after, contacts = room_to_move(size)
        radius, mass = single(Radius).metres, single(Traits).mass
        buffers = before, after, contacts, health.load
        extremes = turns.top_speed, turns.largest_radius
        self.workers.run(_list_contacts, size, radius, health.posture, mass, *extremes, *buffers)
        bodies = (
            single(Identity).id,
            single(Position).deck,
            radius,
            mass,
            health.posture,
            single(Passage).permits,
        )
        for _ in range(self.parameters.substeps):
            self.workers.run(_substep, size, *bodies, contacts, before, after, health.load)
            before, after = after, before
        call(store_motion, before)


@kernel
def _list_contacts(
    start: int,
    stop: int,
    radius: Floats,
    posture: Bytes,
    mass: Floats,
    top_speed: float,
    largest_radius: float,
    before: Floats,
    after: Floats,
    contacts: Ints,
    load: Floats,
    tuning: Parameters,
    neighbours: Neighbours,
    walls: Walls,
    position: Position,
    velocity: Velocity,
    steering: Steering,
) -> None:
    """List those each person may touch during this tick, and move all who can touch nothing.

    People step over those on the ground.
    """
    found = scratch(MOST_NEIGHBOURS, np.int32)
    step = tuning.tick / tuning.substeps
    # What the substeps make of a velocity's excess over the one that it tends to: what is left; its sum.
    kept = 1.0 / (1.0 + step / tuning.relaxation_time)
    left = kept**tuning.substeps
    carried_for = tuning.relaxation_time * (1.0 - left)
    for i in range(max(start, 0), stop):
        x, y, vx, vy = position.x[i], position.y[i], velocity.x[i], velocity.y[i]
        before[i, X], before[i, Y], before[i, VELOCITY_X], before[i, VELOCITY_Y] = x, y, vx, vy
        load[i] = contacts[i, 0] = 0
        if posture[i] != Posture.UPRIGHT:
            continue
        reach = radius[i] + largest_radius + _CONTACT_MARGIN + 2.0 * top_speed * tuning.tick
        near, count = gather(neighbours, walls, position, i, reach, found), 0
        for k in range(0, near, WIDTH):
            j, real = batch(found, k, near, i)
            dx, dy = take(position.x, j) - x, take(position.y, j) - y
            closing_x, closing_y = take(velocity.x, j) - vx, take(velocity.y, j) - vy
            closing = root(closing_x * closing_x + closing_y * closing_y)
            within = take(radius, j) + radius[i] + _CONTACT_MARGIN + closing * tuning.tick
            upright = take(posture, j) == Posture.UPRIGHT.value
            count = keep(j, real & upright & (dx * dx + dy * dy < within * within), found, count)
        contacts[i, 0] = min(count, _MOST_CONTACTS)
        for k in range(contacts[i, 0]):
            contacts[i, k + 1] = found[k]

        ease = tuning.relaxation_time / mass[i]
        goal_x = steering.desired_x[i] + ease * steering.force_x[i]
        goal_y = steering.desired_y[i] + ease * steering.force_y[i]
        fastest = max(abs(goal_x) + abs(goal_y), abs(vx) + abs(vy))  # or more
        sweep = max(radius[i], SKIN) + fastest * tuning.tick
        first, last = entries_near(walls, position.deck[i], x, y, sweep)
        if count == 0 and first == last and fastest < TOP_SPEED:
            contacts[i, 0] = _MOVED
            before[i, X] = after[i, X] = x + goal_x * tuning.tick + (vx - goal_x) * carried_for
            before[i, Y] = after[i, Y] = y + goal_y * tuning.tick + (vy - goal_y) * carried_for
            before[i, VELOCITY_X] = after[i, VELOCITY_X] = goal_x + (vx - goal_x) * left
            before[i, VELOCITY_Y] = after[i, VELOCITY_Y] = goal_y + (vy - goal_y) * left


@inline
def _touch(
    tuning: Parameters, sums: Resistance, overlap: float, nx: float, ny: float, vx: float, vy: float
) -> Resistance:
    return touch(sums, tuning.stiffness * overlap, tuning.damping, tuning.friction * overlap, nx, ny, vx, vy)


@kernel
def _substep(
    start: int,
    stop: int,
    ids: Ints,
    floor: Ints,
    radius: Floats,
    mass: Floats,
    posture: Bytes,
    permits: Bytes,
    contacts: Ints,
    before: Floats,
    after: Floats,
    load: Floats,
    tuning: Parameters,
    walls: Walls,
    steering: Steering,
) -> None:
    step = tuning.tick / tuning.substeps
    per_step, per_relaxation = 1.0 / step, 1.0 / tuning.relaxation_time
    for i in range(max(start, 0), stop):
        if contacts[i, 0] == _MOVED:
            continue
        x, y = before[i, X], before[i, Y]
        if posture[i] != Posture.UPRIGHT:
            vx, vy = steering.desired_x[i], steering.desired_y[i]  # zero, but on an escalator
            after[i, X], after[i, Y] = x + vx * step, y + vy * step
            after[i, VELOCITY_X], after[i, VELOCITY_Y] = vx, vy
            continue
        sums = Resistance(0.0, 0.0, 0.0, 0.0, 0.0, 0.0)
        for k in range(1, contacts[i, 0] + 1):
            j = contacts[i, k]
            dx, dy = x - before[j, X], y - before[j, Y]
            distance = length(dx, dy)
            overlap = radius[i] + radius[j] - distance
            if overlap > 0.0:
                nx, ny = (dx / distance, dy / distance) if distance > 0.0 else parting(ids[i], ids[j])
                sums = _touch(tuning, sums, overlap, nx, ny, before[j, VELOCITY_X], before[j, VELOCITY_Y])
        first, last = entries_near(walls, floor[i], x, y, max(radius[i], SKIN + TOP_SPEED * step))
        for entry in range(first, last):
            distance, nx, ny = facing(walls, walls.listed[entry], x, y)
            if distance < radius[i] and is_solid(walls, walls.listed[entry], permits, i):
                sums = _touch(tuning, sums, radius[i] - distance, nx, ny, 0.0, 0.0)

        inertia, relaxing = mass[i] * per_step, mass[i] * per_relaxation
        force_x = steering.force_x[i] + inertia * before[i, VELOCITY_X] + relaxing * steering.desired_x[i]
        force_y = steering.force_y[i] + inertia * before[i, VELOCITY_Y] + relaxing * steering.desired_y[i]
        vx, vy = balance(sums, inertia + relaxing, force_x, force_y, TOP_SPEED)
        if first < last:
            vx, vy = keep_out_of_walls(walls, first, last, permits, i, x, y, vx, vy, step)
        after[i, X], after[i, Y], after[i, VELOCITY_X], after[i, VELOCITY_Y] = (
            x + vx * step,
            y + vy * step,
            vx,
            vy,
        )
        if sums.load > 0.0:
            load[i] += sums.load / (2.0 * math.pi * radius[i] * tuning.substeps)
