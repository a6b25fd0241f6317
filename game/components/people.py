"""The crowd's components. Each field is a column with one row a person.

Rows move as people leave and are re-sorted; only `Identity.id` is stable. They are named tuples so
that a kernel can take one whole.
"""

from enum import IntEnum
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from game.engine.jit import inline
from game.engine.registry import STATE, Kind, component

Floats = NDArray[np.float32]
Ints = NDArray[np.int32]
Bytes = NDArray[np.uint8]
Flags = NDArray[np.bool_]

NOWHERE = -1  # in place of the index of an exit, a destination, a group or a person


class Age(IntEnum):
    CHILD = 0
    ADULT = 1
    ELDERLY = 2


class Burden(IntEnum):
    NONE = 0
    LUGGAGE = 1
    WHEELCHAIR = 2


class Posture(IntEnum):
    UPRIGHT = 0
    FALLEN = 1  # will get up
    COLLAPSED = 2  # alive, but stays down
    DEAD = 3


class Activity(IntEnum):
    WAITING = 0  # stands until Intent.until
    STROLLING = 1  # walks straight to Intent.goal_x, goal_y
    ERRAND = 2  # follows the route to a zone
    LEAVING = 3  # follows the route to an exit
    ON_DUTY = 4  # staff: stands, or follows the route to where they were sent


class Stage(IntEnum):
    """Of a journey."""

    NONE = 0  # staff, and those who only wander
    PLANNING = 1
    TO_STOP = 2  # a shop, a desk or a board
    AT_STOP = 3
    TO_PLATFORM = 4  # and along it
    ON_PLATFORM = 5
    BOARDING = 6
    TO_EXIT = 7
    TO_ENTRANCE = 8  # in the street
    GOING_AWAY = 9  # likewise: they have left the station, or given up on it


class Instruction(IntEnum):
    """What an announcement asks of people, as bits. Commands name these in lower case."""

    EVACUATE = 1
    CALM = 2
    INFORM = 4  # says what is happening, and how long it will take
    STAND_STILL = 8
    STAY_INSIDE = 16
    MOVE_ALONG = 32
    USE_STAIRS = 64
    USE_ENTRANCE = 128
    KEEP_AWAY = 256


WHETHER_TO_GO = 31  # the bits of the instructions that rule one another out; the rest steer


class Permit(IntEnum):
    """To pass a solid, in rising order of right of way."""

    NONE = 0
    APPROACHING = 1
    PASSING = 2


class ExitKnowledge(IntEnum):
    UNKNOWN = 0
    SEEN = 1  # but nothing has told them that it is a way out for them
    TRUSTED = 2


class Cause(IntEnum):
    CRUSH = 0
    TRAMPLING = 1
    HEAT = 2
    GAS = 3
    TRACK = 4  # a fall from a platform
    ILLNESS = 5  # that nobody attended to


class Severity(IntEnum):
    UNHURT = 0
    INJURED = 1
    COLLAPSED = 2
    DEAD = 3


# Memory.hazards has a bit for each of seven separate fires, after which they are reused; one for staff who
# hold a cordon; one for the places that announcements say to keep away from; and one for scares.
FIRE_BITS, ANY_FIRE, CORDONS, OFF_LIMITS, SCARES = 7, 0x7F, 0x80, 0x100, 0x200
TAPED_OFF, CORE = 0x400, 0x800  # the whole of a taped cordon, and its middle
DANGERS = ~(CORDONS | OFF_LIMITS | TAPED_OFF | CORE)  # the bits of all that gives people cause to leave

HURT_BELOW = 0.8  # Health.level under which a person counts as injured; our assumption
COLLAPSE_BELOW = 0.3  # Health.level under which they cannot move; our assumption


CROWD_COMPONENTS: list[type[Any]] = []


def _of_the_crowd(kind: Kind) -> Kind:
    CROWD_COMPONENTS.append(kind)
    return component(STATE, shown=True)(kind)


@_of_the_crowd
class Identity(NamedTuple):
    id: Ints


@_of_the_crowd
class Position(NamedTuple):
    x: Floats  # m
    y: Floats
    previous_x: Floats  # one tick ago
    previous_y: Floats
    deck: Ints  # index into Level.decks: a floor, or a plane of flights
    flight: Ints  # the stairs or escalator they are on, or NOWHERE
    also_on: Ints  # near the end of a flight, the other deck from which they are seen and felt; else NOWHERE


@_of_the_crowd
class Velocity(NamedTuple):
    x: Floats  # m/s
    y: Floats


@_of_the_crowd
class Radius(NamedTuple):
    metres: Floats


@_of_the_crowd
class Emotion(NamedTuple):
    """IMPACT's states of mind, and the urgency that fear gives. All run from 0 to 1."""

    belief: Floats  # that there is danger
    fear: Floats
    desire_to_leave: Floats
    desire_to_stay: Floats
    urgency: Floats  # 0 queues, 1 runs and pushes
    readiness: Floats  # how far they have got with making ready; they leave at 1
    eagerness: Floats  # as it is now, after waits, trains and what they have been told
    impatience: Floats  # from waiting


@_of_the_crowd
class Health(NamedTuple):
    level: Floats  # 1 unhurt, 0 dead
    posture: Bytes  # Posture
    load: Floats  # N/m: body forces over the circumference, over the last tick; see docs/models.md
    down_until: Floats  # s: the earliest a fallen person gets up
    topples_at: Floats  # s at which another's fall brings them down; infinite otherwise
    astride: Flags  # steps over those on the ground, or lies on top of them
    harm: Floats  # [person, Cause]: health lost
    severity: Bytes  # Severity, as last noted


@_of_the_crowd
class Traits(NamedTuple):
    """What does not change about a person."""

    age: Bytes  # Age
    female: Flags
    burden: Bytes  # Burden
    mass: Floats  # kg
    walking_speed: Floats  # m/s
    compliance: Floats  # 0 to 1
    eagerness: Floats  # 0 to 1: how much they want to get where they are going
    familiar: Flags  # knows every exit
    girth: Ints  # which of the route network's passage widths they need
    only_exit: Ints  # the exit the map assigns, or NOWHERE
    drill_delay: Floats  # s
    milling: Floats  # s that they take to get going, with nothing to hurry them
    tolerance: Floats  # the dose of gas, heat or pressure at which they collapse; 1 at the median
    cluster: Bytes  # index into CLUSTERS
    speaks_english: Flags
    walks_escalators: Flags
    group: Ints  # or NOWHERE
    steward: Ints  # index into Level.staff, or NOWHERE for a passenger


@_of_the_crowd
class Perception(NamedTuple):
    """What a person last took in."""

    sees_danger: Flags
    sees_fallen: Flags
    gravity: Floats  # 0 to 1: how serious the worst danger that they know of seems to them
    hears_bell: Flags  # an alarm sounds where they are
    heard_alarm: Flags  # and they take it seriously
    instructions: Ints  # bits of those that they follow, while they are repeated
    from_afar: Flags  # has only just come into view up a street, but was within earshot before
    looks_until: Floats  # s: they stop to look at something new
    gaze_x: Floats  # unit vector that they face while they stand; zero for none
    gaze_y: Floats
    told_to_leave: Flags  # by an announcement they understood, or by staff
    reassured: Flags  # by an announcement they understood
    with_staff: Flags
    smoke: Floats  # 1/m: extinction where they stand
    threat: Floats  # 0 to 1: flames, thick smoke, a crush or a blocked escape at hand
    others_belief: Floats  # means over those in sight, self included
    others_fear: Floats
    others_leaving: Floats  # share
    popular_exit: Ints  # the one that most of them make for, or NOWHERE
    popular_share: Floats
    informant: Ints  # the row of someone who passes on what they know this tick, or NOWHERE


@inline
def obeys(perception: Perception, i: int, instruction: int) -> bool:
    return bool(perception.instructions[i] & instruction)


@_of_the_crowd
class Memory(NamedTuple):
    hazards: Ints  # those that they know of, as bits
    news: Ints  # [person, way]: how many of each door's and exit's changes they know of; see Ways
    exits: Bytes  # [person, exit]: ExitKnowledge
    advised_exit: Ints  # named by staff or an announcement, or NOWHERE
    outlook: Ints  # which set of route fields matches what they believe


@_of_the_crowd
class Intent(NamedTuple):
    activity: Bytes  # Activity
    destination: Ints  # as RouteNetwork numbers them, or NOWHERE
    goal_x: Floats
    goal_y: Floats
    until: Floats  # s: when waiting ends, or a stroll or an errand is given up
    decided_at: Floats  # s: when they chose to leave; -1 before
    bypass: Flags  # a queue has sent them another way than the shortest
    follows: Flags  # leaves the choosing to their group's leader
    pace: Floats  # m/s that they hold to, so that their companions can keep up; infinite otherwise
    helping: Ints  # the id of the fallen person they are helping, or NOWHERE
    helping_until: Floats  # s
    passed_by: Ints  # the id of the last fallen person they thought of helping
    carrying: Ints  # the id of the wheelchair user whom they help on stairs, or NOWHERE


@_of_the_crowd
class Journey(NamedTuple):
    """What a passenger is in the station for, on an ordinary day."""

    stage: Bytes  # Stage
    party: Ints  # the id that their choices are drawn by, so that companions choose alike
    departs: Flags  # bound for a train, and not for the street
    outside: Flags  # in a street
    came_in_by: Ints  # an exit, or NOWHERE; in the street, the one that they make for
    came_from: Ints  # a platform, or NOWHERE
    platform: Ints  # that they are bound for; NOWHERE until chosen
    exit: Ints  # likewise
    moved: Flags  # their train has been moved to that platform, and has yet to leave
    stop: Ints  # the zone that they are at or bound for
    visited: NDArray[np.int64]  # a bit for each purpose of stop
    along: Floats  # m along the platform at which they mean to wait; negative until they are on it
    until: Floats  # s: when they leave a stop


@_of_the_crowd
class Progress(NamedTuple):
    """How far a person has to go to their goal. See Route."""

    metres: Floats
    barred: Flags
    needs_carrying: Flags
    closest: Floats  # the least rank that their route has lately had
    fruitless: Floats  # m that they could have walked since


OPENINGS_NOTED = 6


@_of_the_crowd
class Itinerary(NamedTuple):
    """The next part of a person's route. Waypoints and crossings are those of routes/graph.py."""

    waypoint: Ints  # that they make for
    beyond: Floats  # the rank of their route, less the metres to that
    openings: Ints  # [person, slot]: the crossings that come next, in order; then NOWHERE
    metres_to: Floats  # [person, slot]
    serial: Ints  # what it was made for: the field, the destination, and the floor or flight
    destination: Ints
    ground: Ints
    switches: Bytes  # times that a queue has changed their mind on this floor
    floors: NDArray[np.int64]  # a bit for each that they have been on, on the way to this destination
    left: Ints  # the crossing whose queue they last left, or NOWHERE


@inline
def is_within(progress: Progress, i: int, metres: float) -> bool:
    return bool(progress.metres[i] < metres and not progress.barred[i])


@_of_the_crowd
class Course(NamedTuple):
    """The way a person would go if they were alone. Only the constraints system writes it."""

    x: Floats  # unit vector; zero for those who stand
    y: Floats
    speed: Floats  # m/s
    route_x: Floats  # the direction of their route or manoeuvre, before any detour
    route_y: Floats
    caution: Floats  # what their time gap is multiplied by
    room: Floats  # m more that they leave to someone ahead who is held up
    halted: Floats  # 0 to 1: how plainly they are held up themselves
    carried: Flags  # by an escalator, at the velocity of this course
    stride: Floats  # m/s that they would add to that by walking
    edging: Floats  # m/s to the right of their route, whatever is ahead
    oncoming: Floats  # as in Steering, for others to read
    merging: Floats  # likewise
    depth: Floats  # likewise


@_of_the_crowd
class Steering(NamedTuple):
    """How a person means to move; the social force system writes it and collision carries it out."""

    heading_x: Floats  # unit vector: the way they face
    heading_y: Floats
    detour: Floats  # rad that the course is off the route, clockwise, to go round a crowd
    chosen_detour: Floats
    oncoming: Floats  # m of the floor's width that those who come the other way could use
    leeway: Floats  # m from them to the strip that they leave for those; infinite if they leave none
    hand: Floats  # 1 where they keep right, -1 left; a zero with that sign where they keep to no side
    counterflow: Floats  # 0 to 1: a stream passes them the other way
    crossflow: Floats  # -1 to 1: a stream crosses ahead, to their right
    on_the_left: Floats  # people for each metre of the stream who walk beside them
    on_the_right: Floats
    side_x: Floats  # unit vector to their own place across the way; zero if their route leads there
    side_y: Floats
    edging: Floats  # see Course
    swerve: Floats  # rad that they walk off their course, clockwise, to pass someone
    chosen_swerve: Floats
    merging: Floats  # 0 to 1: the courses of those around converge, as before a door
    density: Floats  # people/m² close by
    depth: Floats  # m of crowd between them and its front
    felt_load: Floats  # N/m: their load, over the last few tenths of a second
    sway_x: Floats  # m/s: the velocity of those near, over the last seconds
    sway_y: Floats
    drift_x: Floats  # m/s: the same over longer
    drift_y: Floats
    herd_x: Floats  # m/s: mean velocity of those near
    herd_y: Floats
    pull_x: Floats  # N: Shiwakoti's attraction to those further off
    pull_y: Floats
    held_up: Floats  # s of wanting to move and barely moving
    desired_x: Floats  # m/s
    desired_y: Floats
    force_x: Floats  # N: repulsion from people and walls, and pushing
    force_y: Floats


@_of_the_crowd
class Passage(NamedTuple):
    """A person's dealings with doors, gates, lifts, stairs and counters."""

    permits: Bytes  # [person, solid]: Permit
    counted: Flags  # [person, counter]
    lane: Ints  # the gate that they queue for or pass, or NOWHERE
    inwards: Flags  # the way that they pass it
    in_line_for: Ints  # the crossing onto an escalator whose queue they have joined, or NOWHERE
    landing: Ints  # where they wait for a lift or ride in it, or NOWHERE
    lift_to: Ints  # the landing that they want
    stranded_at: Floats  # s since when a wheelchair user has waited at stairs; infinite otherwise
    borne_from: Floats  # s at which their helpers are ready; likewise
    turn: Floats  # s at which they came to a lift, which sets their turn; likewise
    waits_at: Ints  # the place where they wait for it, or NOWHERE; see WaitingPlaces
