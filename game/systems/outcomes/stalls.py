"""Notices people who mean to go somewhere and get nowhere: they stand on one spot, or go round in circles.

Standing is no sign by itself, as the back of a long queue may not move for minutes. So a jam is judged by
its front. All limits are assumed.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace

import numpy as np
import shapely
from numpy.typing import NDArray

from game.components.flights import Flights, nearest_floors
from game.components.people import (
    NOWHERE,
    Activity,
    Course,
    Flags,
    Health,
    Identity,
    Instruction,
    Intent,
    Journey,
    Passage,
    Perception,
    Position,
    Posture,
    Progress,
    Stage,
    Traits,
    Velocity,
)
from game.components.station import Standstill
from game.engine.registry import STATE, component
from game.engine.system import System
from game.engine.tables import Table
from game.engine.world import single
from game.level.model import Level
from game.systems.outcomes.whereabouts import spot_in_phrase

Rows = NDArray[np.intp]

PATIENCE = 60.0  # s on one spot, at the front of a queue that nobody has left in that time
_BETWEEN_LOOKS = 5.0  # s
_ON_THE_SPOT = 1.0  # m
_SLOW = 1.5  # m between two looks, under which someone is held up
_IN_FRONT, _CONE = 1.5, 0.3  # m to someone ahead in a queue; the cosine of the angle within which they stand
_THE_SAME_FRONT = 2.5  # m
_SPANS = np.array([12, 36, 120])  # looks over which a path is judged, so that small circles are found soon
_STRIDING = 0.5  # m/s; slower movement is jostling, and no part of a path
_SHORTEST_LOOP, _WINDING = 30.0, 4.0  # m; a path's length over its extent, and over the ground that it gains
_THE_SAME_PLACE = 12.0  # m
_HOLDING = Instruction.STAND_STILL | Instruction.STAY_INSIDE

_SPOT = [("at", "c8"), ("deck", "i4"), ("flight", "i4")]  # `at` is x + iy
_GETAWAY = np.dtype([*_SPOT, ("time", "f8")])
_WALKER = np.dtype(
    [
        *_SPOT,
        ("id", "i4"),
        ("held", "?"),
        ("arrived", "?"),  # they have been on their platform
        ("anchor", "c8"),  # the spot that they have stayed by
        ("since", "f8"),  # s
        ("path", "f4", len(_SPANS)),  # m walked in each span
        ("to_go", "f4", len(_SPANS)),  # m, at its start
        ("began", "f8", len(_SPANS)),  # s
        ("box", "f4", (len(_SPANS), 4)),  # the greatest x, y, -x and -y
    ]
)


@dataclass(frozen=True)
class Stall:
    kind: str  # "stalled" or "circling"
    where: str  # as "near Gates"
    floor: str
    x: float  # m
    y: float
    from_s: float
    until_s: float  # when it was last seen
    people: int  # the most at once
    way_shut: bool  # those at its front knew of no open way to where they were going

    def in_words(self, moment: Callable[[float], str], with_floor: bool) -> str:
        who = "1 person" if self.people == 1 else f"Up to {self.people:,} people"
        what = "stalled" if self.kind == "stalled" else "went round in circles"
        place = f"{self.floor}, " * with_floor + f"x {self.x:.0f}, y {self.y:.0f} m"
        when = f"from {moment(self.from_s)} to {moment(self.until_s)}"
        return f"{who} {what} {self.where} ({place}) {when}." + " Their way was shut." * self.way_shut


@component(STATE, hashed=False)
@dataclass
class Stalls:
    found: list[Stall] = field(default_factory=list)
    walkers: Table = field(default_factory=lambda: np.zeros(0, _WALKER))  # at the last look, by rising id
    getaways: Table = field(default_factory=lambda: np.zeros(0, _GETAWAY))  # from being held up, of late
    looked_at: float = -math.inf  # s
    looks: int = 0
    was_stuck: bool = False


class StallWatch(System):
    """Runs after Ending: a run that is stuck may end before anybody has stood for long."""

    @classmethod
    def own_components(cls) -> list[object]:
        return [Stalls()]

    def process(self) -> None:
        stalls, now, stuck = single(Stalls), self.clock.time, single(Standstill).stuck
        newly_stuck, stalls.was_stuck = stuck and not stalls.was_stuck, stuck
        if now < stalls.looked_at + _BETWEEN_LOOKS - 1e-6 and not newly_stuck:
            return
        rows = np.flatnonzero(_on_their_way())
        rows = rows[np.argsort(single(Identity).id[rows])]
        if len(rows) or len(stalls.walkers):
            _look(stalls, rows, now)
            _find_jams(stalls, rows, now, stuck)
            _find_loops(stalls, rows, now)
        stalls.looked_at, stalls.looks = now, stalls.looks + 1


def _on_their_way() -> Flags:
    """Not those who wait for a train or a companion, shop, help, or stand because they are told to."""
    intent, journey = single(Intent), single(Journey)
    on_an_errand = (intent.activity == Activity.ERRAND.value) & (journey.stage != Stage.BOARDING.value)
    going = (on_an_errand | (intent.activity == Activity.LEAVING.value)) & ~journey.outside
    going &= (intent.helping == NOWHERE) & (np.minimum(intent.pace, single(Traits).walking_speed) > 0)
    going &= single(Health).posture == Posture.UPRIGHT.value
    return np.asarray(going & (single(Perception).instructions & _HOLDING == 0))


def _look(stalls: Stalls, rows: Rows, now: float) -> None:
    position, velocity, before = single(Position), single(Velocity), stalls.walkers
    ids, x, y = single(Identity).id[rows], position.x[rows], position.y[rows]
    places = np.minimum(before["id"].searchsorted(ids), len(before) - 1)
    walkers = before[places] if len(before) else np.full(len(ids), np.array(NOWHERE).astype(_WALKER))
    known, at = walkers["id"] == ids, x + 1j * y
    walkers["held"] = known & (abs(at - walkers["at"]) < _SLOW)
    moved_on = ~known | (abs(at - walkers["anchor"]) >= _ON_THE_SPOT)
    walkers["anchor"][moved_on], walkers["since"][moved_on] = at[moved_on], now
    walkers["id"], walkers["at"] = ids, at
    walkers["deck"], walkers["flight"] = position.deck[rows], position.flight[rows]

    got_away = before["held"].copy()
    got_away[places[walkers["held"]]] = False
    getaways = np.zeros(np.count_nonzero(got_away), _GETAWAY)
    for name, _ in _SPOT:
        getaways[name] = before[name][got_away]
    getaways["time"] = now
    stalls.getaways = np.concatenate([stalls.getaways[stalls.getaways["time"] > now - PATIENCE], getaways])

    speed, corner = np.hypot(velocity.x[rows], velocity.y[rows]), np.column_stack([x, y, -x, -y])[:, None]
    # On their platform people get a new goal, further off, and often turn back beside the stairs for it.
    arrived, before_now = single(Journey).along[rows] >= 0, known & walkers["arrived"]
    walkers["arrived"] = arrived | before_now
    afresh = (~known | arrived & ~before_now)[:, None] | (stalls.looks % _SPANS == 0)
    stride = speed * (speed > _STRIDING) * min(now - stalls.looked_at, _BETWEEN_LOOKS)
    walkers["path"] = np.where(afresh, 0, walkers["path"] + stride[:, None])
    walkers["to_go"] = np.where(afresh, single(Progress).metres[rows, None], walkers["to_go"])
    walkers["began"][afresh] = now
    walkers["box"] = np.where(afresh[..., None], corner, np.maximum(walkers["box"], corner))
    stalls.walkers = walkers


def _find_jams(stalls: Stalls, rows: Rows, now: float, stuck: bool) -> None:
    walkers = stalls.walkers
    long_there = walkers["since"] <= now - (_BETWEEN_LOOKS if stuck else PATIENCE)
    if not long_there.any():
        return
    held = np.flatnonzero(walkers["held"] | long_there)
    walkers, rows, long_there = walkers[held], rows[held], long_there[held]
    course, barred = single(Course), single(Progress).barred[rows]
    # A queue for a lift stands still between one load and the next.
    at_the_front = long_there & ((single(Passage).landing[rows] == NOWHERE) | barred)
    if not stuck:
        one, other = _pairs(walkers[at_the_front], walkers, _IN_FRONT)
        one = np.flatnonzero(at_the_front)[one]
        way, apart = course.x[rows] + 1j * course.y[rows], walkers["at"][other] - walkers["at"][one]
        theirs = np.where(way[other] == 0, way[one], way[other])
        ahead = np.minimum((apart * way[one].conj()).real, (apart * theirs.conj()).real) > _CONE * abs(apart)
        at_the_front[one[ahead]] = False
        fronts = np.flatnonzero(at_the_front)
        at_the_front[fronts[_pairs(walkers[fronts], stalls.getaways, _THE_SAME_FRONT)[0]]] = False
    if not at_the_front.any():
        return
    jams = _joined(len(rows), *_pairs(walkers, walkers, _IN_FRONT))
    for jam in np.unique(jams[at_the_front]).tolist():
        fronts = np.flatnonzero(at_the_front & (jams == jam))
        first = fronts[walkers["since"][fronts].argmin()]
        people = int(np.count_nonzero(jams == jam))
        _note(
            stalls, "stalled", rows[first], walkers["since"][first], now, people, bool(barred[fronts].any())
        )


def _find_loops(stalls: Stalls, rows: Rows, now: float) -> None:
    walkers = stalls.walkers
    path, box = walkers["path"], walkers["box"]
    extent = np.hypot(box[..., 0] + box[..., 2], box[..., 1] + box[..., 3])
    loops = (path >= _SHORTEST_LOOP) & (path >= _WINDING * extent)
    if not loops.any():
        return
    with np.errstate(invalid="ignore"):  # those with no route have an infinite way to go
        loops &= ~(_WINDING * (walkers["to_go"] - single(Progress).metres[rows, None]) > path)
    circling = np.flatnonzero(loops.any(axis=1))
    span = loops[circling].argmax(axis=1)
    middles = (box[circling, span, :2] - box[circling, span, 2:]) / 2 @ (1, 1j)
    while len(circling):
        together = abs(middles - middles[0]) < _THE_SAME_PLACE
        began = walkers["began"][circling[together], span[together]].min()
        reach = float(extent[circling[0], span[0]])
        _note(stalls, "circling", rows[circling[0]], began, now, int(together.sum()), False, reach)
        circling, span, middles = circling[~together], span[~together], middles[~together]


def _pairs(some: Table, others: Table, reach: float) -> tuple[Rows, Rows]:
    """The rows of each two that are so close, on one deck or one flight."""
    here, there = (np.asarray(shapely.points(t["at"].real, t["at"].imag)) for t in (some, others))
    one, other = shapely.STRtree(there).query(here, "dwithin", distance=reach)
    flight = some["flight"][one]
    together = (some["deck"][one] == others["deck"][other]) | (
        (flight != NOWHERE) & (flight == others["flight"][other])
    )
    return one[together], other[together]


def _joined(count: int, one: Rows, other: Rows) -> Rows:
    """For each row, the lowest that a chain of pairs leads to. SciPy would take longer to import."""
    lowest = np.arange(count)
    while (lowest[one] != lowest[other]).any():
        np.minimum.at(lowest, one, lowest[other])
        lowest = lowest[lowest]
    return lowest


def _note(
    stalls: Stalls, kind: str, row: int, since: float, now: float, people: int, shut: bool, reach: float = 0.0
) -> None:
    """As part of one that was lately seen within `reach` of the same place, if there is one."""
    level, position = single(Level), single(Position)
    x, y = round(float(position.x[row]), 1), round(float(position.y[row]), 1)
    floor = int(nearest_floors(single(Flights), position)[row])
    for index, old in enumerate(stalls.found):
        close = math.hypot(old.x - x, old.y - y) < _THE_SAME_PLACE + reach
        same_floor = old.floor == level.floors[floor].name or kind == "circling"  # a loop may take stairs
        if old.kind == kind and old.until_s >= since - PATIENCE and close and same_floor:
            stalls.found[index] = replace(old, until_s=now, people=max(old.people, people))
            return
    flight = position.flight[row]
    where = spot_in_phrase(level, floor, x, y) if flight == NOWHERE else f"on {level.flights[flight].name}"
    stalls.found.append(Stall(kind, where, level.floors[floor].name, x, y, float(since), now, people, shut))
