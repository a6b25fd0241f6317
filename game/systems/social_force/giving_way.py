"""What two people do who have held each other up face to face. All figures are assumed.

Where there is room both step to their own side, which sorts a jam into lanes. Where there is none, one
backs off. Forces alone would leave them leaning on each other for good.
"""

import math

from game.components.people import Activity, Bytes, Course, Intent, Journey, Position, Stage, Traits
from game.engine.jit import called, inline
from game.engine.spatial.walls import REACH, Walls, entries_near, facing, is_solid
from game.systems.social_force.spacing import SAME_WAY

FACE_TO_FACE = 0.3  # m between two bodies
MAKING_WAY_SPEED = 0.5  # m/s
_ASIDE = 1.2  # rad off the course
_ROOM_TO_PASS = 0.15  # m beyond the width of both bodies


@called
def way_to_make(
    walls: Walls,
    position: Position,
    course: Course,
    intent: Intent,
    journey: Journey,
    traits: Traits,
    permits: Bytes,
    i: int,
    j: int,
    radii: float,
    wedged: bool,
    hand: float,
) -> float:
    """The angle off their course at which person i steps out of j's way; 0 if they do not.

    Those who come out of a gate or a passage go before those who wait to enter it. Inside, the wider
    body goes first, then the earlier destination: that order is the same for a whole file and all along
    the passage, so nobody is sent back and forth. Those who board a train let out anyone whom they have
    hemmed in: against its side there is no stepping aside, and new boarders keep coming.
    """
    dx, dy = position.x[j] - position.x[i], position.y[j] - position.y[i]
    face_to_face = (
        course.x[i] * course.x[j] + course.y[i] * course.y[j] < SAME_WAY
        and dx * course.x[i] + dy * course.y[i] > 0.0
        and dx * course.x[j] + dy * course.y[j] < 0.0
    )
    same_route = intent.destination[i] == intent.destination[j] and traits.girth[i] == traits.girth[j]
    if same_route or not face_to_face:
        return 0.0
    boards = _steps_up_to_a_train(intent, journey, i)
    if boards != _steps_up_to_a_train(intent, journey, j) and course.halted[j if boards else i] == 1.0:
        return math.pi if boards else 0.0
    own_permit = their_permit = 0
    for door in range(permits.shape[1]):
        own_permit, their_permit = max(own_permit, permits[i, door]), max(their_permit, permits[j, door])
    if own_permit == their_permit and not wedged:  # at a gate it is plain at once whose turn it is
        return 0.0
    needed = 2.0 * radii + _ROOM_TO_PASS
    hemmed_in = _passage_width(walls, position, course, permits, i) < needed
    they_are_hemmed_in = _passage_width(walls, position, course, permits, j) < needed
    if own_permit != their_permit:
        backs_off = own_permit < their_permit
    elif hemmed_in != they_are_hemmed_in:
        backs_off = they_are_hemmed_in
    elif not hemmed_in:
        return math.copysign(_ASIDE, hand)
    elif traits.girth[i] != traits.girth[j]:
        backs_off = traits.girth[i] < traits.girth[j]
    else:
        backs_off = intent.destination[i] > intent.destination[j]
    return math.pi if backs_off else 0.0


@inline
def _steps_up_to_a_train(intent: Intent, journey: Journey, i: int) -> bool:
    return bool(journey.stage[i] == Stage.BOARDING and intent.activity[i] == Activity.STROLLING)


@called
def _passage_width(walls: Walls, position: Position, course: Course, permits: Bytes, i: int) -> float:
    """From the nearest wall on a person's left to the nearest on their right."""
    x, y = position.x[i], position.y[i]
    left = right = REACH
    start, stop = entries_near(walls, position.deck[i], x, y, REACH)
    for segment in walls.listed[start:stop]:
        distance, normal_x, normal_y = facing(walls, segment, x, y)
        if is_solid(walls, segment, permits, i):
            to_the_right = normal_y * course.x[i] - normal_x * course.y[i]
            if to_the_right > 0.5:
                left = min(left, distance)
            elif to_the_right < -0.5:
                right = min(right, distance)
    return left + right
