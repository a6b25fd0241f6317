"""The desired velocity and the social forces of Helbing, Farkas and Vicsek (2000), once a tick.

Helbing's forces alone give no relation between speed and density, so the desired speed is also
capped by the gap to the person ahead. Urgency shortens that gap and adds a push; see also pressing.py.
"""

import math

import numpy as np

from game.components.people import (
    Bytes,
    Course,
    Emotion,
    Floats,
    Health,
    Identity,
    Intent,
    Ints,
    Journey,
    Passage,
    Perception,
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
from game.engine.jit import inline, kernel, scratch
from game.engine.jit.vectors import (
    WIDTH,
    batch,
    decay,
    greater,
    how_many,
    least,
    lesser,
    root,
    spread,
    take,
    total,
    where,
)
from game.engine.spatial.geometry import clamp, length, turned, unit, veered
from game.engine.spatial.neighbours import MOST_NEIGHBOURS, Neighbours, gather
from game.engine.spatial.walls import NO_DOOR, REACH, Walls, entries_near, facing, is_solid
from game.engine.system import System
from game.engine.world import single
from game.models.parameters import Parameters
from game.systems.social_force.giving_way import FACE_TO_FACE, MAKING_WAY_SPEED, way_to_make
from game.systems.social_force.pressing import blindness, effort, feel_load, pressing, squeeze, surge
from game.systems.social_force.riding import ride
from game.systems.social_force.spacing import (
    BARELY_MOVING,
    SAME_WAY,
    WEDGED_AFTER,
    follows,
    in_the_way,
    kept_distance,
    lane_margin,
    note_progress,
    time_gap,
    turn_body,
)

REFERENCE_MASS = 75.0  # kg: repulsion is a wish, not a force, so it moves a child no faster than an adult
RANGES_FELT = 4.0  # repulsion ranges, beyond which it is taken as zero

# Assumed, then checked against the measured crowds of `wayout validate`.
_FURTHEST_LEADER = 2.0  # m
_SWERVE_TIME = 0.25  # s to take up a chosen heading
_SETTLED = 1e-4  # rad: left to fade for ever, a swerve would reach the numbers that are slow to work with
_FOOTING = 20.0  # N of repulsion that someone standing still ignores
_CLAMBER_SPEED = 0.4  # m/s over someone on the ground
_WALL_TIME_GAP = 0.5  # s kept to a wall ahead
_EDGING_SPEED = 0.2  # m/s towards a wall that is touched, so that a body finds its way into a tight gap
_ALONE = 0.5  # people/m²: they count themselves
# Fitted to the published speeds in one-way corridors.
_STREAM_FLOW, _JAM_DENSITY, _JAM_FLOW = 2.2, 5.0, 1.05  # people/m/s; people/m²; people/m/s
# Fitted to the speeds that Zhang et al. (2012) measured in two-way corridors.
_TWO_WAY_FLOW, _UNSEEN, _SIDLING_SPEED = 1.4, 0.4, 0.55  # people/m/s; people/m² added; m/s
# Discs can lock in an arch for good; bodies twist free.
_LOCKED_AFTER, _LOCKED_SPEED = 8.0, 0.02  # s held up; m/s
_WRIGGLE, _MOST_WRIGGLE = 0.02, 0.6  # share of the contact force that acts at random: for each s; at most


class SocialForce(System):
    def process(self) -> None:
        largest_radius, columns = single(Turns).largest_radius, (single(Identity).id, single(Passage).permits)
        self.workers.run(_steer, crowd_size(), self.seed, self.clock.time, largest_radius, *columns)


@kernel
def _steer(
    start: int,
    stop: int,
    seed: int,
    now: float,
    largest_radius: float,
    ids: Ints,
    permits: Bytes,
    tuning: Parameters,
    neighbours: Neighbours,
    walls: Walls,
    position: Position,
    velocity: Velocity,
    radius: Radius,
    traits: Traits,
    emotion: Emotion,
    perception: Perception,
    health: Health,
    course: Course,
    progress: Progress,
    intent: Intent,
    journey: Journey,
    steering: Steering,
) -> None:
    found = scratch(MOST_NEIGHBOURS, np.int32)
    felt = RANGES_FELT * tuning.repulsion_range
    for i in range(max(start, 0), stop):
        feel_load(tuning, health, i, steering)
        if course.carried[i]:
            ride(tuning, neighbours, walls, position, velocity, radius, traits, course, i, found, steering)
            continue
        if health.posture[i] != Posture.UPRIGHT:
            steering.desired_x[i] = steering.desired_y[i] = steering.force_x[i] = steering.force_y[i] = 0.0
            continue
        free_speed, urgency = float(course.speed[i]), emotion.urgency[i]
        press, squeezed = pressing(emotion, i), squeeze(steering, i)
        way_x, way_y = _swerved(tuning, course, i, urgency, steering)
        gap_time, margin = (
            course.caution[i] * time_gap(tuning, steering.merging[i], urgency),
            lane_margin(tuning, steering.merging[i], press, urgency),
        )
        touching = radius.metres[i] + largest_radius
        reach = max(min(touching + free_speed * gap_time, _FURTHEST_LEADER), touching + felt)
        count = gather(neighbours, walls, position, i, reach, found)

        fastest = _speed_in_company(tuning, free_speed, max(urgency, press), i, steering)
        speed, force_x, force_y, confronted = _heed_others(
            tuning, position, velocity, radius.metres, traits, health.posture, course, progress, intent, i,
            found, count, way_x, way_y, gap_time, margin, steering.merging[i], fastest, press,
            max(press, squeezed),
        )  # fmt: skip
        wedged = steering.held_up[i] > WEDGED_AFTER
        making_way = 0.0  # rad off the course
        for j in found[: count if confronted and steering.held_up[i] > 0.0 else 0]:
            radii = radius.metres[i] + radius.metres[j]
            if length(position.x[j] - position.x[i], position.y[j] - position.y[i]) - radii < FACE_TO_FACE:
                angle = way_to_make(
                    walls, position, course, intent, journey, traits, permits, i, j, radii, wedged,
                    steering.hand[i],
                )  # fmt: skip
                making_way = angle if abs(angle) > abs(making_way) else making_way

        advance = velocity.x[i] * course.x[i] + velocity.y[i] * course.y[i]
        note_progress(tuning, i, advance, free_speed, steering)
        edging = course.edging[i]
        wanted_x, wanted_y = (
            speed * way_x - edging * course.route_y[i],
            speed * way_y + edging * course.route_x[i],
        )
        if making_way != 0.0:
            step = min(MAKING_WAY_SPEED, free_speed)
            wanted_x, wanted_y = turned(step * course.x[i], step * course.y[i], making_way)
        wanted_x, wanted_y, wall_x, wall_y, at_a_door = _meet_walls(
            tuning, walls, position, radius.metres[i], course, permits, i, wanted_x, wanted_y
        )
        force_x, force_y = force_x + wall_x, force_y + wall_y
        if free_speed == 0.0:
            share = max(1.0 - _FOOTING / max(length(force_x, force_y), 1e-9), 0.0)
            force_x, force_y = share * force_x, share * force_y
        elif wedged and not progress.barred[i] and not at_a_door:
            shuffle = 2.0 * math.pi * draw(seed, ids[i], int(now), Purpose.SHUFFLE)
            if speed > BARELY_MOVING * free_speed:
                wanted_x, wanted_y = wanted_x + 0.3 * math.cos(shuffle), wanted_y + 0.3 * math.sin(shuffle)
            locked = steering.held_up[i] > _LOCKED_AFTER and abs(advance) < _LOCKED_SPEED
            if locked and speed > BARELY_MOVING * fastest:
                share = min(_WRIGGLE * steering.held_up[i], _MOST_WRIGGLE)
                wriggle = share * health.load[i] * 2.0 * math.pi * radius.metres[i]
                force_x, force_y = (
                    force_x + wriggle * math.cos(shuffle),
                    force_y + wriggle * math.sin(shuffle),
                )

        held_back = clamp(1.0 - advance / fastest, 0.0, 1.0) if speed < fastest else 0.0
        push = max(tuning.push * urgency * math.sqrt(urgency), tuning.lean * press * blindness(steering, i))
        push *= held_back
        if squeezed > 0.0:
            able, (surge_x, surge_y) = effort(tuning, steering, i, urgency), surge(tuning, steering, i)
            wanted_x, wanted_y, push = able * wanted_x + surge_x, able * wanted_y + surge_y, able * push
        steering.force_x[i] = traits.mass[i] * (force_x * (1.0 / REFERENCE_MASS) + push * way_x)
        steering.force_y[i] = traits.mass[i] * (force_y * (1.0 / REFERENCE_MASS) + push * way_y)
        steering.desired_x[i], steering.desired_y[i] = wanted_x, wanted_y
        if free_speed == 0.0:
            way_x, way_y = perception.gaze_x[i], perception.gaze_y[i]
        turn_body(tuning, i, way_x, way_y, steering)


@inline
def _speed_in_company(
    tuning: Parameters, free_speed: float, haste: float, i: int, steering: Steering
) -> float:
    """What the density allows. Those who close ranks for a door, or who hurry or press, put up with more."""
    density = max(steering.density[i], 0.1)
    fastest = min(free_speed, tuning.densest_flow / density)
    if density < _ALONE:
        return float(fastest)
    in_a_stream = max(_STREAM_FLOW * (1.0 - density / _JAM_DENSITY), _JAM_FLOW) / density
    fastest -= (1.0 - max(steering.merging[i], haste)) * max(fastest - in_a_stream, 0.0)
    against_a_stream = max(_TWO_WAY_FLOW / (density + _UNSEEN), _SIDLING_SPEED)
    return float(fastest - steering.counterflow[i] * max(fastest - against_a_stream, 0.0))


@inline
def _heed_others(
    tuning: Parameters,
    position: Position,
    velocity: Velocity,
    radius: Floats,
    traits: Traits,
    posture: Bytes,
    course: Course,
    progress: Progress,
    intent: Intent,
    i: int,
    found: Ints,
    count: int,
    way_x: float,
    way_y: float,
    gap_time: float,
    margin: float,
    merging: float,
    fastest: float,
    press: float,
    passing_on: float,
) -> tuple[float, float, float, bool]:
    """The speed that those ahead allow, the repulsion of all, and whether anyone close comes the other
    way. Those who heed people ahead more than people behind soak up pressure; `passing_on` ends that.
    It never drives back those who stand, or a deep queue would crush its own tail.
    """
    behind = tuning.weight_behind + (1.0 - tuning.weight_behind) * passing_on
    speed, force_x, force_y, confronted = spread(fastest), spread(0.0), spread(0.0), 0
    from_both_sides = spread(0.0)  # along the way
    for k in range(0, count, WIDTH):
        j, _ = batch(found, k, count, i)  # to oneself, everything below comes to nothing
        dx, dy = take(position.x, j) - position.x[i], take(position.y, j) - position.y[i]
        distance, radii = root(dx * dx + dy * dy), take(radius, j) + radius[i]
        ahead, gap, per_distance = dx * way_x + dy * way_y, distance - radii, 1.0 / greater(distance, 1e-9)
        ranges = greater(gap, 0.0) * (1.0 / tuning.repulsion_range)
        strength = where(ranges < RANGES_FELT, tuning.repulsion * decay(-ranges), 0.0) * per_distance
        from_both_sides -= strength * ahead
        strength *= behind + (0.5 - 0.5 * behind) * (1.0 + ahead * per_distance)
        force_x, force_y = force_x - strength * dx, force_y - strength * dy

        their_x, their_y = take(course.x, j), take(course.y, j)
        agreement = their_x * course.x[i] + their_y * course.y[i]
        confronted += how_many((agreement < SAME_WAY) & (gap < FACE_TO_FACE))
        same_way = follows(progress, intent, i, j, agreement)
        queueing = course.room[i] * take(course.halted, j) if course.room[i] > 0.0 else spread(0.0)
        weight = in_the_way(where(same_way, margin + 0.5 * queueing, 0.0), radii, dy * way_x - dx * way_y)
        hinders = (ahead > 0.0) & (weight > 0.0)
        if how_many(hinders):
            kept = kept_distance(tuning, traits, j, radii, press) + queueing
            counted_on = tuning.pace_keeping * (1.0 - weight) + tuning.anticipation * merging * weight
            going = take(velocity.x, j) * way_x + take(velocity.y, j) * way_y
            allowed = greater(distance - kept, 0.0) / (gap_time * weight) + counted_on * greater(going, 0.0)
            # Of two who converge, only the later yields.
            leads = same_way & (dx * (their_x + course.x[i]) + dy * (their_y + course.y[i]) > 0.0)
            upright = take(posture, j) == Posture.UPRIGHT.value
            at_least = where(upright, where(leads, 0.0, tuning.squeeze_speed), _CLAMBER_SPEED)
            speed = where(hinders, lesser(speed, greater(allowed, at_least)), speed)
    slowest = least(speed)
    unhindered = slowest >= np.float32(fastest)  # as the lanes have rounded it
    x, y = total(force_x), total(force_y)
    furthest_back = min(total(from_both_sides), -slowest * REFERENCE_MASS / tuning.relaxation_time)
    spared = course.halted[i] * max(furthest_back - (x * way_x + y * way_y), 0.0)
    return fastest if unhindered else slowest, x + spared * way_x, y + spared * way_y, confronted > 0


@inline
def _swerved(
    tuning: Parameters, course: Course, i: int, urgency: float, steering: Steering
) -> tuple[float, float]:
    """The direction to walk: the course, turned by the swerve and drawn along with the herd."""
    left_to_do = steering.chosen_swerve[i] - steering.swerve[i]
    steering.swerve[i] += left_to_do * (tuning.tick / _SWERVE_TIME if abs(left_to_do) > _SETTLED else 1.0)
    x, y = veered(course.x[i], course.y[i], steering.swerve[i])
    panic = tuning.herding * urgency
    if panic > 0.0 and course.speed[i] > 0.0:
        own = (1.0 - panic) * course.speed[i]
        return unit(own * x + panic * steering.herd_x[i], own * y + panic * steering.herd_y[i])
    return x, y


@inline
def _meet_walls(
    tuning: Parameters,
    walls: Walls,
    position: Position,
    radius: float,
    course: Course,
    permits: Bytes,
    i: int,
    wanted_x: float,
    wanted_y: float,
) -> tuple[float, float, float, float, bool]:
    """The wanted velocity less what would run into a wall, the walls' repulsion, and if one is a door."""
    x, y, felt = position.x[i], position.y[i], RANGES_FELT * tuning.repulsion_range
    reach = min(radius + max(felt, length(wanted_x, wanted_y) * _WALL_TIME_GAP), REACH)
    force_x = force_y = 0.0
    at_a_door = False
    start, stop = entries_near(walls, position.deck[i], x, y, reach)
    for entry in range(start, stop):
        distance, normal_x, normal_y = facing(walls, walls.listed[entry], x, y)
        if distance < reach and is_solid(walls, walls.listed[entry], permits, i):
            at_a_door |= walls.door[walls.listed[entry]] != NO_DOOR
            room = max(distance - radius, 0.0)
            if room < felt:
                strength = tuning.wall_repulsion * math.exp(-room / tuning.repulsion_range)
                force_x, force_y = force_x + strength * normal_x, force_y + strength * normal_y
            # A corner that will be passed is no reason to slow.
            nearing = -(wanted_x * normal_x + wanted_y * normal_y)
            passes_by = distance * abs(wanted_x * normal_y - wanted_y * normal_x) > radius * length(
                wanted_x, wanted_y
            )
            excess = nearing - room / _WALL_TIME_GAP - _EDGING_SPEED
            if excess > 0.0 and not passes_by:
                wanted_x, wanted_y = wanted_x + excess * normal_x, wanted_y + excess * normal_y
    # Walls turn people aside but never back: a lone slow walker must get through a narrow door.
    backwards = min(force_x * course.x[i] + force_y * course.y[i], 0.0)
    return wanted_x, wanted_y, force_x - backwards * course.x[i], force_y - backwards * course.y[i], at_a_door
