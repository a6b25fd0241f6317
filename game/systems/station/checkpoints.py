"""Lets people over the sills of doorways, past barriers that are filters or one-way, and off closed stairs.

Like doors they work by permits. Where the exercise says so, a control lapses while no member of staff is at
it, and gives way to a crowd that presses harder than they can hold. All figures are assumed.
"""

from typing import NamedTuple

import numpy as np

from game.components.flights import Closure
from game.components.people import (
    Bytes,
    Course,
    Health,
    Ints,
    Journey,
    Passage,
    Permit,
    Position,
    Posture,
    Radius,
    Stage,
    Steering,
)
from game.components.service import Barrier, Entrance, Gateline
from game.components.station import Exit, Shapes
from game.engine.calling import call
from game.engine.crowd import crowd_size
from game.engine.jit import kernel
from game.engine.spatial.neighbours import Neighbours, gather_around
from game.engine.spatial.outlines import Outlines, distance_to_area, first_crossing
from game.engine.spatial.walls import DoorState, Walls
from game.engine.system import System
from game.engine.world import each, single
from game.level.model import Area, Level
from game.level.numbering import Numbering, gate_areas
from game.models.parameters import Parameters
from game.systems.outcomes.radio import note
from game.systems.station.barriers import free_standing
from game.systems.station.closures import keep_closed
from game.systems.station.interlocks import set_gates
from game.systems.station.meters import EVERYBODY, may_enter, run_meter
from game.systems.station.staff import staff_at

_OPEN, _GUARDED = int(DoorState.OPEN), int(DoorState.GUARDED)  # NumPy is slow to take an enum
_ASKING_RANGE = 1.2  # m: far enough that a free walker need not slow
_FRONT_ROW = 0.35  # m between a body and the checkpoint, within which someone can be next
_ACROSS = 0.05  # m: a centre this close is passing
_HELD_BY_EACH, _HOLDERS = 900.0, 3  # N/m on the front row that a member of staff can hold; how many can help
_A_FRONT_ROW = 4  # people: fewer are no crowd
_SUPERVISED_EVERY = 1.0  # s


class _Rule(NamedTuple):
    """Those who are not going the way in are going the way out."""

    allowance: int  # who may go in
    lets_out: bool
    was_open: bool
    x: float = 0.0  # of a barrier: a point on it, and the way in. At a sill, it is those from the street.
    y: float = 0.0
    way_x: float = 0.0
    way_y: float = 0.0


class Checkpoints(System):
    def process(self) -> None:
        if (
            self.parameters.controls_need_staff
            and self.clock.tick % self.parameters.ticks_in(_SUPERVISED_EVERY) == 0
        ):
            _supervise()
        numbering, level = single(Numbering), single(Level)
        if level.doorways:
            entrances = {entrance.exit: entrance for entrance in each(Entrance)}
            for solid, doorway in zip(numbering.sill_solids, level.doorways, strict=True):
                self._keep_the_door(solid, each(Exit)[doorway.exit], entrances.get(doorway.exit))
        if numbering.barrier_solids:
            for barrier in free_standing():
                if barrier.line:
                    self._keep_the_barrier(numbering.barrier_solids[barrier.index], barrier)
            for closure in each(Closure):
                keep_closed(closure)

    def _keep_the_door(self, solid: int, way_out: Exit, entrance: Entrance | None) -> None:
        allowance = may_enter(entrance, self.seconds) if entrance else 0
        if allowance == EVERYBODY:
            single(Walls).door_state[solid] = _OPEN
        elif allowance or way_out.open or _is_in_use(solid):
            passed = _guard(solid, _Rule(allowance, way_out.open, _is_open(solid)), entrance)
            if entrance and entrance.meter is not None:
                entrance.allowance = max(entrance.allowance - passed, 0)

    def _keep_the_barrier(self, solid: int, barrier: Barrier) -> None:
        assert barrier.line and barrier.place
        if not barrier.attended:
            single(Walls).door_state[solid] = _OPEN
        elif barrier.towards or _is_in_use(solid):
            is_a_filter = barrier.meter is not None
            allowance = run_meter(barrier, self.seconds) if is_a_filter else EVERYBODY * bool(barrier.towards)
            rule = _Rule(
                allowance, is_a_filter, _is_open(solid), *barrier.line[0], *(barrier.towards or (1.0, 0.0))
            )
            passed = _guard(solid, rule, barrier if is_a_filter else None)
            barrier.allowance = max(barrier.allowance - passed, 0)


def _is_open(solid: int) -> bool:
    return single(Walls).door_state.item(solid) == _OPEN


def _is_in_use(solid: int) -> bool:
    return _is_open(solid) or bool(single(Passage).permits[:, solid].any())


def _guard(solid: int, rule: _Rule, control: Entrance | Barrier | None) -> int:
    """Return how many have just gone in."""
    permits, found = single(Passage).permits, np.empty(crowd_size(), np.int32)
    if rule.was_open:
        permits[:, solid] = Permit.NONE
    single(Walls).door_state[solid] = _GUARDED
    passed, load = call(_check, single(Shapes).solids, solid, *rule, found, permits)
    if control and load > _HELD_BY_EACH and single(Parameters).controls_need_staff:
        _strain(control, load)
    return int(passed)


def _strain(control: Entrance | Barrier, load: float) -> None:
    """One that gives way lets everybody by, until it is ordered again."""
    assert control.place
    if _is_worked_by_hand(control) and load > _HELD_BY_EACH * min(staff_at(control.place), _HOLDERS):
        note("gave_way", control.place.name)
        if isinstance(control, Entrance):
            control.meter, control.exit_only = None, False
        else:
            control.meter, control.batch = float(EVERYBODY), 1


def _is_worked_by_hand(control: Entrance | Barrier) -> bool:
    if isinstance(control, Barrier):
        return control.meter is not None and control.meter < EVERYBODY
    return (control.exit_only or control.meter is not None) and each(Exit)[control.exit].open


def _supervise() -> None:
    controls: list[Entrance | Barrier] = [*each(Entrance), *each(Barrier)]
    for control in controls:
        if control.place:
            _attend(control, control.place, _is_worked_by_hand(control))
    if any(gateline.mode == "hold" or not gateline.attended for gateline in each(Gateline)):
        for gateline, place in zip(each(Gateline), gate_areas(single(Level)), strict=True):
            before = gateline.attended
            _attend(gateline, place, gateline.mode == "hold")
            if gateline.attended != before and gateline.mode == "hold":
                set_gates(gateline, "hold")


def _attend(control: Entrance | Barrier | Gateline, place: Area, needs_staff: bool) -> None:
    attended = not needs_staff or staff_at(place) > 0
    if control.attended != attended and needs_staff:
        note("attended" if attended else "unattended", place.name)
    control.attended = attended


@kernel
def _check(
    outlines: Outlines,
    solid: int,
    allowance: int,
    lets_out: bool,
    was_open: bool,
    at_x: float,
    at_y: float,
    way_x: float,
    way_y: float,
    found: Ints,
    permits: Bytes,
    neighbours: Neighbours,
    position: Position,
    radius: Radius,
    course: Course,
    health: Health,
    journey: Journey,
    steering: Steering,
) -> tuple[int, float]:
    """Return how many have just gone in, and the mean load on those who wait in the front row.

    Only someone who goes in holds an APPROACHING permit. It counts against the allowance until used.
    """
    passed = promised = waiting = 0
    next_in_line, nearest, load = -1, np.inf, 0.0
    for i in found[: gather_around(neighbours, outlines, solid, _ASKING_RANGE + 1.0, found)]:
        x, y, permit = position.x[i], position.y[i], permits[i, solid]
        distance = distance_to_area(outlines, solid, x, y)
        gap, ahead_x, ahead_y = (
            distance - radius.metres[i],
            _ASKING_RANGE * course.x[i],
            _ASKING_RANGE * course.y[i],
        )
        asks = (
            health.posture[i] == Posture.UPRIGHT
            and first_crossing(outlines, solid, x, y, x + ahead_x, y + ahead_y) >= 0.0
        )
        if way_x == 0.0 and way_y == 0.0:
            goes_in = journey.stage[i] == Stage.TO_ENTRANCE
        else:
            goes_in = (x - at_x) * way_x + (y - at_y) * way_y < 0.0
        free = allowance == EVERYBODY if goes_in else lets_out
        if permit == Permit.APPROACHING and distance < _ACROSS:
            permit, passed = Permit.PASSING.value, passed + 1
        elif (gap < 0.0 and was_open) or (free and asks and permit == Permit.NONE):
            permit = Permit.PASSING.value
        elif gap >= 0.0 and not (asks and (free or (permit == Permit.APPROACHING and allowance > 0))):
            permit = Permit.NONE.value
        permits[i, solid] = permit
        promised += permit == Permit.APPROACHING
        if goes_in and permit == Permit.NONE and gap < _FRONT_ROW:
            waiting, load = waiting + 1, load + steering.felt_load[i]
            if asks and gap < nearest:
                next_in_line, nearest = i, gap
    if next_in_line >= 0 and promised + passed < allowance:
        permits[next_in_line, solid] = Permit.APPROACHING
    return passed, load / max(waiting, _A_FRONT_ROW)
