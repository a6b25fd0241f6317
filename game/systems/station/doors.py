"""Doors open and shut, and those with a `max_flow` let people by one at a time.

Both work by permits: a guarded door is solid to all who have none. A door that is told to shut gives
one to each person in the doorway, and is shut once they have cleared it, so nobody is flung.
"""

import math

import numpy as np

from game.components.people import (
    Activity,
    Bytes,
    Course,
    Health,
    Intent,
    Ints,
    Passage,
    Permit,
    Position,
    Posture,
    Radius,
)
from game.components.station import Clock, Door, Exit, Shapes, Ways
from game.engine.calling import call
from game.engine.crowd import crowd_size
from game.engine.jit import kernel
from game.engine.spatial.geometry import length
from game.engine.spatial.neighbours import Neighbours, gather_around
from game.engine.spatial.outlines import Outlines, distance_to_area, first_crossing
from game.engine.spatial.walls import DoorState, Walls
from game.engine.system import System
from game.engine.world import each, single
from game.level.numbering import Numbering

_OPEN = int(DoorState.OPEN)
_ASKING_RANGE = 1.2  # m before a metered door: far enough that a free walker need not slow
_LAPSE_RANGE = 1.8  # m from it, beyond which an unused permit lapses
_ON_THRESHOLD = 0.1  # m: a centre this close counts as in the doorway, however thin the door
_PERMITS_AHEAD = 1.5  # s of flow that may be approaching with permits
_STEPPED_IN = 0.02  # m of a body in the doorway, from which on a permit is not handed on
_OFF_CENTRE = 0.1  # m further back in the line, for each metre from the door's middle


class Doors(System):
    @classmethod
    def is_needed(cls) -> bool:
        return bool(each(Door))

    def process(self) -> None:
        states = single(Walls).door_state
        before = states.tolist()
        for door in each(Door):
            if door.open and door.place.max_flow is None:
                if before[door.index] != _OPEN:
                    states[door.index], door.obstructed = DoorState.OPEN, False
            elif door.open or before[door.index] != DoorState.SHUT:
                states[door.index] = self._guard(door, was_open=before[door.index] == _OPEN)

    def _guard(self, door: Door, *, was_open: bool) -> DoorState:
        now, flow = single(Clock).time, door.place.max_flow
        holders, approaching, next_in_line = _review(door.index, is_open=door.open, was_open=was_open)
        door.obstructed = not door.open and holders > 0
        if not door.open:
            return DoorState.GUARDED if holders else DoorState.SHUT
        if (
            flow
            and next_in_line >= 0
            and now >= door.next_permit_at
            and approaching < math.ceil(flow * _PERMITS_AHEAD)
        ):
            single(Passage).permits[next_in_line, door.index] = Permit.APPROACHING
            door.next_permit_at = max(door.next_permit_at, now - self.parameters.tick) + 1 / flow
        return DoorState.GUARDED


def set_open(index: int, is_open: bool) -> None:
    """`index` counts the doors, then the exits. A blocked exit stays shut."""
    doors = each(Door)
    ways: list[Door | Exit] = [*doors, *each(Exit)]
    way = ways[index]
    if isinstance(way, Exit) and way.blocked:
        is_open = False
    way.open = is_open
    single(Ways).set(
        index if index < len(doors) else single(Numbering).exit_ways[index - len(doors)], not is_open
    )


def _review(solid: int, *, is_open: bool, was_open: bool) -> tuple[int, int, int]:
    permits, found = single(Passage).permits, np.empty(crowd_size(), np.int32)
    if was_open:
        permits[:, solid] = Permit.NONE.value
    return call(_review_permits, single(Shapes).solids, solid, is_open, was_open, found, permits)


@kernel
def _review_permits(
    outlines: Outlines,
    door: int,
    is_open: bool,
    was_open: bool,
    found: Ints,
    permits: Bytes,
    neighbours: Neighbours,
    position: Position,
    radius: Radius,
    course: Course,
    health: Health,
    intent: Intent,
) -> tuple[int, int, int]:
    """Return how many hold a permit, how many of them have yet to arrive, and who is next (or -1).

    An unused permit goes to whoever gets ahead of its holder, who could not get past them.
    """
    box = outlines.boxes
    middle_x, middle_y = 0.5 * (box[door, 0] + box[door, 2]), 0.5 * (box[door, 1] + box[door, 3])
    last_holder, furthest = -1, 0.0
    holders = approaching = 0
    next_in_line, nearest = -1, np.inf
    for k in range(gather_around(neighbours, outlines, door, _LAPSE_RANGE + 1.0, found)):
        i = found[k]
        x, y, permit = position.x[i], position.y[i], permits[i, door]
        distance = distance_to_area(outlines, door, x, y)
        touching = distance < radius.metres[i]
        if (touching and was_open) or (permit != Permit.NONE and distance < _ON_THRESHOLD):
            permit = Permit.PASSING.value
        ahead_x, ahead_y = x + _ASKING_RANGE * course.x[i], y + _ASKING_RANGE * course.y[i]
        asks = first_crossing(outlines, door, x, y, ahead_x, ahead_y) >= 0.0
        # Those who came through keep theirs on the way out, for a queue on that side to make way.
        if not touching and ((permit == Permit.PASSING and asks) or not is_open or distance > _LAPSE_RANGE):
            permit = Permit.NONE.value
        upright = health.posture[i] == Posture.UPRIGHT
        if permit == Permit.APPROACHING and not touching and not upright:
            permit = Permit.NONE.value
        permits[i, door] = permit
        holders += permit != Permit.NONE
        approaching += permit == Permit.APPROACHING and upright
        if permit != Permit.NONE and intent.activity[i] == Activity.WAITING:
            intent.until[i] = 0.0  # they move out of the way
        place = distance + _OFF_CENTRE * length(x - middle_x, y - middle_y)
        if permit == Permit.APPROACHING and distance > radius.metres[i] - _STEPPED_IN and place > furthest:
            last_holder, furthest = i, place
        if permit == Permit.NONE and upright and asks and place < nearest:
            next_in_line, nearest = i, place
    if is_open and nearest < furthest:
        permits[last_holder, door], permits[next_in_line, door] = Permit.NONE, Permit.APPROACHING
        next_in_line = -1
    return holders, approaching, next_in_line
