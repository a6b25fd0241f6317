"""Moves people, in substeps: soft bodies, Helbing's sliding friction, and the guarantee against walls.

Relaxation, friction and damping are taken implicitly, one 2x2 solve a person, with the neighbours'
velocities from the substep before. That is stable at 0.01 s, and each thread writes only its own rows.
"""

import math

import numpy as np

from game.components.people import (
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
_DRAGGING = 0.5 * 9.81  # m/s² of friction on a body that lies; assumed
_CREEPING = 0.01  # m/s at which that holds it; assumed
_FIRM = 100.0  # N, from which on a contact is damped in full; assumed
_CONTACT_MARGIN = 0.04  # m for changes of velocity within a tick


class Collision(System):
    @classmethod
    def own_components(cls) -> list[object]:
        return [no_motion(_MOST_CONTACTS)]

    def process(self) -> None:
        size, turns = crowd_size(), single(Turns)
        before, after, contacts = room_to_move(size)
        self.workers.run(_list_contacts, size, turns.top_speed, turns.largest_radius, before, after, contacts)
        for _ in range(self.parameters.substeps):
            self.workers.run(_substep, size, before, after, contacts)
            before, after = after, before
        call(store_motion, before)


@kernel
def _list_contacts(
    start: int,
    stop: int,
    top_speed: float,
    largest_radius: float,
    before: Floats,
    after: Floats,
    contacts: Ints,
    tuning: Parameters,
    neighbours: Neighbours,
    walls: Walls,
    position: Position,
    velocity: Velocity,
    radii: Radius,
    traits: Traits,
    health: Health,
    course: Course,
    steering: Steering,
) -> None:
    """List those each person may touch during this tick, and move all who can touch nothing.

    Those on the ground are solid, but not to anyone who is astride them.
    """
    radius, mass, posture, load = radii.metres, traits.mass, health.posture, health.load
    found = scratch(MOST_NEIGHBOURS, np.int32)
    step = tuning.tick / tuning.substeps
    # What the substeps make of a velocity's excess over the one that it tends to: what is left; its sum.
    kept = 1.0 / (1.0 + step / tuning.relaxation_time)
    left = kept**tuning.substeps
    margin = _CONTACT_MARGIN + tuning.padding
    carried_for = tuning.relaxation_time * (1.0 - left)
    for i in range(max(start, 0), stop):
        x, y, vx, vy = position.x[i], position.y[i], velocity.x[i], velocity.y[i]
        before[i, X], before[i, Y], before[i, VELOCITY_X], before[i, VELOCITY_Y] = x, y, vx, vy
        load[i] = contacts[i, 0] = 0
        down = posture[i] != Posture.UPRIGHT
        if down and (course.carried[i] or not tuning.fallen_take_room):
            vx, vy = steering.desired_x[i], steering.desired_y[i]  # zero, but on an escalator
            _move(i, x + vx * tuning.tick, y + vy * tuning.tick, vx, vy, before, after, contacts)
            continue
        reach = radius[i] + largest_radius + margin + 2.0 * top_speed * tuning.tick
        near, count = gather(neighbours, walls, position, i, reach, found), 0
        for k in range(0, near, WIDTH):
            j, real = batch(found, k, near, i)
            dx, dy = take(position.x, j) - x, take(position.y, j) - y
            closing_x, closing_y = take(velocity.x, j) - vx, take(velocity.y, j) - vy
            closing = root(closing_x * closing_x + closing_y * closing_y)
            within = take(radius, j) + radius[i] + margin + closing * tuning.tick
            solid, astride = take(posture, j) == Posture.UPRIGHT.value, take(health.astride, j) != 0
            if health.astride[i]:
                solid |= astride
            elif tuning.fallen_take_room:
                solid = ~astride if down else real
            count = keep(j, real & solid & (dx * dx + dy * dy < within * within), found, count)
        contacts[i, 0] = min(count, _MOST_CONTACTS)
        for k in range(contacts[i, 0]):
            contacts[i, k + 1] = found[k]

        ease = tuning.relaxation_time / mass[i]
        goal_x = steering.desired_x[i] + ease * steering.force_x[i]
        goal_y = steering.desired_y[i] + ease * steering.force_y[i]
        fastest = max(abs(goal_x) + abs(goal_y), abs(vx) + abs(vy))  # or more
        sweep = max(radius[i], SKIN) + fastest * tuning.tick
        first, last = entries_near(walls, position.deck[i], x, y, sweep)
        if count == 0 and first == last and fastest < TOP_SPEED and not down:
            x += goal_x * tuning.tick + (vx - goal_x) * carried_for
            y += goal_y * tuning.tick + (vy - goal_y) * carried_for
            _move(
                i, x, y, goal_x + (vx - goal_x) * left, goal_y + (vy - goal_y) * left, before, after, contacts
            )


@inline
def _move(
    i: int, x: float, y: float, vx: float, vy: float, before: Floats, after: Floats, contacts: Ints
) -> None:
    """To the end of the tick, with no substeps."""
    contacts[i, 0] = _MOVED
    before[i, X], before[i, Y], before[i, VELOCITY_X], before[i, VELOCITY_Y] = x, y, vx, vy
    after[i, X], after[i, Y], after[i, VELOCITY_X], after[i, VELOCITY_Y] = x, y, vx, vy


@inline
def body_force(tuning: Parameters, overlap: float) -> float:
    """Newtons. The stiffness grows in step with the overlap until the body has no more give."""
    if overlap < tuning.give:
        return 0.5 * tuning.stiffness * overlap * overlap / tuning.give
    return tuning.stiffness * (overlap - 0.5 * tuning.give)


@inline
def _touch(
    tuning: Parameters, sums: Resistance, force: float, nx: float, ny: float, vx: float, vy: float
) -> Resistance:
    damping = tuning.damping * (min(force / _FIRM, 1.0) if tuning.give else 1.0)
    return touch(sums, force, damping, tuning.friction * force / tuning.stiffness, nx, ny, vx, vy)


@kernel
def _substep(
    start: int,
    stop: int,
    before: Floats,
    after: Floats,
    contacts: Ints,
    tuning: Parameters,
    walls: Walls,
    identity: Identity,
    position: Position,
    radii: Radius,
    traits: Traits,
    health: Health,
    steering: Steering,
    passage: Passage,
) -> None:
    ids, floor, radius, mass = identity.id, position.deck, radii.metres, traits.mass
    posture, load, permits = health.posture, health.load, passage.permits
    step = tuning.tick / tuning.substeps
    per_step, per_relaxation = 1.0 / step, 1.0 / tuning.relaxation_time
    for i in range(max(start, 0), stop):
        if contacts[i, 0] == _MOVED:
            continue
        x, y = before[i, X], before[i, Y]
        sums = Resistance(0.0, 0.0, 0.0, 0.0, 0.0, 0.0)
        for k in range(1, contacts[i, 0] + 1):
            j = contacts[i, k]
            dx, dy = x - before[j, X], y - before[j, Y]
            distance = length(dx, dy)
            overlap = radius[i] + radius[j] + tuning.padding - distance
            if overlap > 0.0:
                nx, ny = (dx / distance, dy / distance) if distance > 0.0 else parting(ids[i], ids[j])
                force = body_force(tuning, overlap)
                sums = _touch(tuning, sums, force, nx, ny, before[j, VELOCITY_X], before[j, VELOCITY_Y])
        first, last = entries_near(walls, floor[i], x, y, max(radius[i], SKIN + TOP_SPEED * step))
        for entry in range(first, last):
            distance, nx, ny = facing(walls, walls.listed[entry], x, y)
            if distance < radius[i] and is_solid(walls, walls.listed[entry], permits, i):
                sums = _touch(tuning, sums, tuning.stiffness * (radius[i] - distance), nx, ny, 0.0, 0.0)

        inertia, relaxing = mass[i] * per_step, mass[i] * per_relaxation
        if posture[i] != Posture.UPRIGHT:
            relaxing = (
                mass[i] * _DRAGGING / max(length(before[i, VELOCITY_X], before[i, VELOCITY_Y]), _CREEPING)
            )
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
